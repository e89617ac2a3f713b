//! Each pass keeps the language and gives its form, in any order.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::left_recursion::Tail;
use super::names::FreshNames;
use super::worksheet::Worksheet;
use super::{Form, Normalized, Pass, Plan};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::support::{Budget, Error, Limit, Result};
use crate::testing::{all_words, count_trees, random_grammars, repeating_grammars, spaced};

fn run(plan: Plan, grammar: &Grammar) -> Result<Normalized> {
    plan.run(grammar, &Budget::default())
}

fn after(passes: &[Pass], grammar: &Grammar) -> Grammar {
    run(Plan::of(passes.to_vec()), grammar).unwrap().grammar
}

/// The words of at most four tokens.
fn language(grammar: &Grammar) -> BTreeSet<String> {
    let words = all_words(grammar.rules().terminal_count, 4).into_iter();
    let accepted = words.filter(|word| count_trees(grammar.rules(), word) > 0);
    accepted.map(|word| word.iter().map(|&terminal| grammar.name(terminal)).collect()).collect()
}

fn listed(grammar: &Grammar) -> Vec<String> {
    let text = |rule: &Rule| {
        format!(
            "{} ->{}",
            grammar.name(rule.lhs),
            rule.rhs.iter().map(|&symbol| format!(" {}", grammar.name(symbol))).join("")
        )
    };
    grammar.rules().list().iter().map(text).collect()
}

/// What each pass promises, in terms that share nothing with [`Form::flaw`].
fn holds_after(pass: Pass, grammar: &Grammar) -> bool {
    let rules = grammar.rules();
    let all = |test: &dyn Fn(&Rule) -> bool| rules.list().iter().all(test);
    let start_is_unused = all(&|rule| rule.used().all(|used| used != rules.start));
    match pass {
        Pass::SelfLoops => all(&|rule| rule.rhs != [rule.lhs.into()]),
        Pass::Productive => {
            let is_bare_start = |dead| dead == rules.start.index() && rules.of(rules.start).is_empty();
            rules.productive().zeroes().all(is_bare_start)
        }
        Pass::Reachable => rules.reachable().is_full(),
        Pass::Start => start_is_unused,
        Pass::Del => all(&|rule| !rule.rhs.is_empty() || (rule.lhs == rules.start && start_is_unused)),
        Pass::Unit | Pass::Pad => all(&|rule| !matches!(rule.rhs[..], [Symbol::Nonterminal(_)])),
        Pass::Term => all(&|rule| rule.rhs.len() < 2 || rule.used().count() == rule.rhs.len()),
        Pass::Bin => all(&|rule| rule.rhs.len() <= 2),
        Pass::Greibach => {
            let has_one_terminal_first =
                |rule: &Rule| rule.rhs.iter().enumerate().all(|(at, symbol)| symbol.terminal().is_some() == (at == 0));
            holds_after(Pass::Del, grammar) && all(&has_one_terminal_first)
        }
        Pass::NonLeftRecursive => !is_left_recursive(grammar),
        Pass::LeftFactored => rules.list().iter().filter_map(|rule| Some((rule.lhs, rule.rhs.first()?))).all_unique(),
    }
}

/// Strikes out the nonterminals that can begin with none but those struck out. A recursive one stays.
fn is_left_recursive(grammar: &Grammar) -> bool {
    let (rules, nullable) = (grammar.rules(), grammar.rules().nullable());
    let mut left: BTreeSet<_> = rules.nonterminals().collect();
    loop {
        let goes_on = |rule: &&Rule| {
            let corners = rule.rhs.iter().take_while_inclusive(|symbol| symbol.is_in(&nullable));
            corners.filter_map(|symbol| symbol.nonterminal()).any(|corner| left.contains(&corner))
        };
        let staying: BTreeSet<_> = rules.list().iter().filter(goes_on).map(|rule| rule.lhs).collect();
        if staying == left {
            return !left.is_empty();
        }
        left = staying;
    }
}

/// Greibach's comes last if at all, since the oracle is slow on what further passes make of its result.
fn some_passes(rng: &mut Rng) -> Vec<Pass> {
    let mut passes = Pass::ALL.to_vec();
    rng.shuffle(&mut passes);
    passes.into_iter().take(8).take_while_inclusive(|&pass| pass != Pass::Greibach).collect()
}

fn promises(form: Form) -> &'static [Pass] {
    match form {
        Form::Reduced => &[Pass::SelfLoops, Pass::Productive, Pass::Reachable],
        Form::EpsilonFree => &[Pass::Del],
        Form::UnitFree => &[Pass::Unit],
        Form::Cnf => &[Pass::Del, Pass::Unit, Pass::Term, Pass::Bin],
        Form::CnfEpsilon => &[Pass::Unit, Pass::Term, Pass::Bin],
        Form::Greibach => &[Pass::Greibach],
        Form::NonLeftRecursive => &[Pass::NonLeftRecursive],
        Form::LeftFactored => &[Pass::LeftFactored],
    }
}

#[test]
fn each_pass_keeps_the_language_and_its_promise_in_any_order() {
    let mut rng = Rng::with_seed(1);
    for (grammar, text) in random_grammars(30).chain(repeating_grammars(8)) {
        let wanted = language(&grammar);
        let passes = some_passes(&mut rng);
        for step in run(Plan::of(passes.clone()).keep_steps(true), &grammar).unwrap().steps {
            assert_eq!(language(&step.after), wanted, "{:?} of {passes:?} on\n{text}", step.pass);
            assert!(holds_after(step.pass, &step.after), "{:?} of {passes:?} on\n{text}", step.pass);
        }
    }
}

#[test]
fn each_form_is_reached_with_and_without_the_empty_word() {
    for (grammar, text) in random_grammars(30).chain(repeating_grammars(8)) {
        for (form, drops) in Form::ALL.iter().copied().cartesian_product([false, true]) {
            let mut wanted = language(&grammar);
            let dropped = drops && wanted.remove("");
            let result = run(Plan::to(form).drop_empty_word(drops), &grammar).unwrap();
            assert_eq!((language(&result.grammar), result.dropped_empty_word), (wanted, dropped), "{form:?}\n{text}");
            assert!(promises(form).iter().all(|&pass| holds_after(pass, &result.grammar)), "{form:?}\n{text}");
            let is_reduced = Form::Reduced.flaw(result.grammar.rules()).is_none();
            assert!(is_reduced || !matches!(form, Form::Cnf | Form::Greibach), "{text}");
        }
    }
}

#[test]
fn a_flaw_is_found_exactly_where_a_promise_fails() {
    for (original, text) in random_grammars(200).chain(repeating_grammars(50)) {
        for grammar in
            Form::ALL.iter().map(|&form| original.normalize(form).unwrap()).collect_vec().iter().chain([&original])
        {
            for &form in Form::ALL {
                let holds = promises(form).iter().all(|&pass| holds_after(pass, grammar));
                assert_eq!(form.flaw(grammar.rules()).is_none(), holds, "{form:?}\n{text}");
            }
        }
    }
}

#[test]
fn keeping_the_steps_does_not_change_the_result() {
    for (grammar, text) in random_grammars(300) {
        let [plain, worked] = [false, true].map(|keeps| run(Plan::to(Form::Cnf).keep_steps(keeps), &grammar).unwrap());
        assert_eq!(listed(&plain.grammar), listed(&worked.grammar), "{text}");
    }
}

#[test]
fn the_grammar_after_each_pass_reads_back_the_same() {
    let mut rng = Rng::with_seed(2);
    let odd = ["S' -> ( S' ) + | S0 # | ε; S0 -> X_a a , | S'", "expr -> if expr => E | Z1 | ε; Z1 -> Z1"];
    for grammar in random_grammars(100).map(|(grammar, _)| grammar).chain(odd.map(spaced)) {
        let passes = some_passes(&mut rng);
        for step in run(Plan::of(passes).keep_steps(true), &grammar).unwrap().steps {
            let again: Grammar = step.after.to_string().parse().unwrap();
            let parts = |grammar: &Grammar| {
                (grammar.start().to_owned(), grammar.terminals().join(" "), BTreeSet::from_iter(listed(grammar)))
            };
            assert_eq!(parts(&again), parts(&step.after));
        }
    }
}

#[test]
fn del_adds_a_start_only_if_no_pass_has() {
    let grammar = spaced("S -> a S | ε");
    for passes in [&[Pass::Del][..], &[Pass::Start, Pass::Del], &[Pass::Del, Pass::Del]] {
        assert_eq!(listed(&after(passes, &grammar)), ["S0 -> S", "S0 ->", "S -> a S", "S -> a"]);
    }
}

#[test]
fn fresh_names_avoid_terminals_and_dropped_nonterminals() {
    let grammar = spaced("S -> a + Z1 | S | S0; X_a -> X_a; E -> E");
    let result = after(&[Pass::Productive, Pass::Start, Pass::Term, Pass::Pad, Pass::Bin], &grammar);
    assert_eq!(result.nonterminals().collect_vec(), ["S1", "S", "X_a1", "X_plus", "X_Z1", "E1", "Z2"]);
}

#[test]
fn an_order_that_blows_up_names_one_that_does_not() {
    let optional = (0..70).map(|index| format!("A{index} -> a | ε")).join("\n");
    let grammar = spaced(&format!("S -> {}\n{optional}", (0..70).map(|index| format!("A{index}")).join(" ")));
    let refusal = grammar.normalize(Form::EpsilonFree);
    assert!(matches!(refusal, Err(Error::Limit(Limit::Size(advice))) if advice.contains("`bin,del`")));
    assert!(after(&[Pass::Bin, Pass::Del], &grammar).rules().len() < 300);

    let chain = spaced(&(0..3000).map(|index| format!("N{index} -> N{} | t{index}", index + 1)).join("\n"));
    let refusal = chain.normalize(Form::UnitFree);
    assert!(matches!(refusal, Err(Error::Limit(Limit::Size(advice))) if advice.contains("`unit,reachable`")));
    assert_eq!(after(&[Pass::Unit, Pass::Reachable], &chain).rules().len(), 3001);
}

#[test]
fn copies_of_one_optional_symbol_do_not_blow_up() {
    let grammar = spaced(&format!("S -> b {}; A -> a | ε", "A ".repeat(100)));
    assert_eq!(grammar.normalize(Form::EpsilonFree).unwrap().rules().len(), 102);
}

#[test]
fn left_corners_keep_the_language_and_leave_no_left_recursion() {
    for (original, text) in random_grammars(60) {
        for (pass, tail) in [(Pass::NonLeftRecursive, Tail::Optional), (Pass::Greibach, Tail::Solid)] {
            let steps = run(Plan::of(vec![pass]).keep_steps(true), &original).unwrap().steps;
            let (prepared, budget) = (&steps.last().unwrap().before, Budget::default());
            let mut sheet = Worksheet::new(prepared, pass, false);
            sheet.turn_by_left_corners(tail, &mut FreshNames::new(prepared), &budget).unwrap();
            let (result, _) = sheet.into_draft().finish(&budget).unwrap();
            assert_eq!(language(&result), language(&original), "{pass:?}\n{text}");
            assert!(!is_left_recursive(&result), "{pass:?}\n{text}");
        }
    }
}

#[test]
fn where_substituting_would_explode_the_result_is_small_and_says_so() {
    let ring = (0..40).map(|index| format!("N{} -> N{index} a | N{index} b | c", (index + 1) % 40)).join("\n");
    let grammar = spaced(&ring);
    for form in [Form::NonLeftRecursive, Form::Greibach] {
        let result = run(Plan::to(form), &grammar).unwrap();
        assert!(result.notes()[0].contains("left-corner") && result.grammar.rules().len() < 200);
        assert_eq!((form.flaw(result.grammar.rules()), language(&result.grammar)), (None, language(&grammar)));
    }
    let optional = (0..40).map(|index| format!("A{index} -> a | ε")).join("\n");
    let hidden = spaced(&format!("S -> {} S b | c\n{optional}", (0..40).map(|index| format!("A{index}")).join(" ")));
    let result = run(Plan::to(Form::NonLeftRecursive), &hidden).unwrap();
    assert!(result.notes()[0].contains("split") && !is_left_recursive(&result.grammar));
}

#[test]
fn an_added_rule_is_made_from_a_rule_of_the_grammar_before() {
    let steps = run(Plan::to(Form::Cnf).keep_steps(true), &spaced("S -> a A b; A -> c | ε")).unwrap().steps;
    let sourced = steps.iter().flat_map(|step| {
        let line =
            |id| format!("{} from {}", step.after.rule_text(id), step.before.rule_text(step.source(id).unwrap()));
        step.added().into_iter().map(line)
    });
    let wanted = [
        "S → X_a A X_b from S → a A b",
        "X_a → a from S → a A b",
        "X_b → b from S → a A b",
        "S → X_a Z1 from S → X_a A X_b",
        "Z1 → A X_b from S → X_a A X_b",
        "Z1 → X_b from Z1 → A X_b",
        "Z1 → b from X_b → b",
    ];
    assert_eq!(sourced.collect_vec(), wanted);
}
