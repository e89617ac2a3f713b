use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::variants::Variants;
use super::{ParseTable, Resolved, classify};
use crate::cyk::Parser;
use crate::grammar::{
    Associativity, First, Grammar, GrammarBuilder, Level, Rule, RuleId, Rules, Symbol, Terminal, Word,
};
use crate::language::TreeSampler;
use crate::normal::Rewritten;
use crate::support::{BitMatrix, Budget, Error, Limit, Limits};
use crate::testing::{all_words, count_trees, random_grammars, repeating_grammars, spaced};
use crate::tree::Tree;

fn classes_of(grammar: &Grammar) -> Vec<&'static str> {
    let verdicts =
        classify(grammar, crate::normal::Rewritten::new(grammar.rules()).trimmed(), &Budget::default()).unwrap();
    verdicts.into_iter().filter(|verdict| verdict.obstacle.is_none()).map(|verdict| verdict.name).collect()
}

#[test]
fn textbook_grammars_fall_into_their_classes() {
    let all = ["ll(1)", "slr(1)", "lalr(1)", "lr(1)"];
    let cases = [
        "S -> a S b | ε",
        "S -> S a | b",
        "S -> L = R | R; L -> * R | i; R -> L",
        "S -> a A d | b B d | a B e | b A e; A -> c; B -> c",
        "S -> a S a | b S b | ε",
    ];
    for (left_out, text) in cases.into_iter().enumerate() {
        assert_eq!(classes_of(&spaced(text)), all[left_out..], "{text}");
    }
}

/// Knuth's construction, with items as (rule, dot, lookahead).
fn is_canonical_lr1(rules: &Rules) -> bool {
    let budget = Budget::default();
    let (first, end) = (First::new(rules, &budget).unwrap(), rules.terminal_count);
    let start_rule = [rules.start.into(), Terminal::new(end).into()];
    let rhs = |rule: usize| rules.list().get(rule).map_or(&start_rule[..], |rule| &rule.rhs);
    let mut kernels = vec![BTreeSet::from([(rules.len(), 0, end)])];
    let mut done = 0;
    while let Some(kernel) = kernels.get(done) {
        let (mut items, mut open) = (BTreeSet::new(), Vec::from_iter(kernel.clone()));
        while let Some((rule, dot, next)) = open.pop() {
            if let (true, Some(&Symbol::Nonterminal(awaited))) = (items.insert((rule, dot, next)), rhs(rule).get(dot)) {
                let mut after = BitMatrix::new(1, end + 1, &budget).unwrap();
                first.add_to(&mut after, 0, &[&rhs(rule)[dot + 1..], &[Terminal::new(next).into()]].concat());
                open.extend(
                    after.ones(0).flat_map(|next| rules.of(awaited).iter().map(move |id| (id.index(), 0, next))),
                );
            }
        }
        let actions: BTreeSet<_> = (items.iter())
            .filter_map(|&(rule, dot, next)| match rhs(rule).get(dot) {
                Some(symbol) => Some((symbol.terminal()?.index(), None)),
                None => Some((next, Some(rule))),
            })
            .collect();
        if actions.iter().map(|(token, _)| token).collect::<BTreeSet<_>>().len() < actions.len() {
            return false;
        }
        for symbol in items.iter().filter_map(|&(rule, dot, _)| rhs(rule).get(dot)) {
            let moved = items.iter().filter(|&&(rule, dot, _)| rhs(rule).get(dot) == Some(symbol));
            let kernel: BTreeSet<_> = moved.map(|&(rule, dot, next)| (rule, dot + 1, next)).collect();
            if !kernels.contains(&kernel) {
                kernels.push(kernel);
            }
        }
        done += 1;
    }
    true
}

/// Grammars whose two nonterminals A and B are told apart only by what surrounds them.
fn near_lr1_grammars() -> impl Iterator<Item = (Grammar, String)> {
    let mut rng = Rng::with_seed(3);
    (0..1500).map(move |_| {
        let mut pick = |options: &str| rng.choice(options.split(',').collect::<Vec<_>>()).unwrap().to_owned();
        let sides: Vec<_> = (0..4).map(|_| [pick("a,b,a b"), pick("A,B,C,D"), pick("d,e,ε,E")].join(" ")).collect();
        let (inner, tail) = (pick("c,ε,c c"), pick("d,e,ε"));
        let text =
            format!("S -> {}; A -> {inner}; B -> {inner}; C -> f A; D -> f B E; E -> ε | {tail}", sides.join(" | "));
        (spaced(&text), text)
    })
}

#[test]
fn lr1_agrees_with_the_canonical_construction() {
    let mut beyond_lalr = 0;
    for (grammar, text) in random_grammars(1500).chain(near_lr1_grammars()).chain(repeating_grammars(300)) {
        let (rules, classes) = (Rewritten::new(grammar.rules()).trimmed().rules, classes_of(&grammar));
        assert_eq!(classes.contains(&"lr(1)"), is_canonical_lr1(&rules), "{text}");
        beyond_lalr += usize::from(classes == ["lr(1)"]);
    }
    assert!(beyond_lalr > 0);
}

#[test]
fn the_first_states_show_only_conflicts_of_the_whole_table() {
    let (budget, mut seen) = (Budget::default(), 0);
    for (grammar, text) in random_grammars(500) {
        let rules = Rewritten::new(grammar.rules()).trimmed().rules;
        let all = ParseTable::lalr(&rules, &budget).unwrap().conflicts(&budget).unwrap();
        for early in ParseTable::beginning(&rules, 4, &budget).unwrap().conflicts(&budget).unwrap() {
            let whole = all.iter().find(|whole| (whole.state, whole.token) == (early.state, early.token)).expect(&text);
            assert!(early.actions.iter().all(|action| whole.actions.contains(action)), "{text}");
            seen += 1;
        }
    }
    assert!(seen > 100);
}

fn with_random_precedence(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    use Associativity::{Left, NonAssociative, Right, Unspecified};
    let mut builder = GrammarBuilder::copy_of(grammar);
    for _ in 0..3 {
        let associativity = [Left, Right, NonAssociative, Unspecified][rng.usize(..4)];
        builder.level(Level { associativity, names: Vec::new(), place: None });
    }
    grammar.rules().terminals().for_each(|terminal| builder.set_terminal_level(terminal, rng.usize(..3)));
    for rule in (0..grammar.rules().len()).filter(|rule| rule % 5 != 4) {
        builder.set_rule_level(RuleId::new(rule), rng.usize(..3));
    }
    if rng.u8(..4) == 0 {
        builder.use_lr1_tables();
    }
    builder.finish(grammar.rules().start)
}

/// Tells trees apart even where their rules look the same.
fn rules_of(tree: &Tree) -> Vec<RuleId> {
    tree.nodes().filter_map(|node| node.rule()).collect()
}

#[test]
fn a_plain_word_has_the_same_trees_as_a_sentential_form() {
    let mut rng = Rng::with_seed(5);
    for (bare, text) in random_grammars(500) {
        let grammar = with_random_precedence(&bare, &mut rng);
        let sentential = grammar.sentential();
        let (for_words, for_forms) = (Parser::new(&grammar).unwrap(), Parser::new(&sentential).unwrap());
        for tokens in all_words(bare.rules().terminal_count, 3) {
            let word = Word::of(&grammar, tokens);
            let form = word.in_grammar(&sentential);
            assert_eq!(for_words.count(&word).unwrap(), for_forms.count(&form).unwrap(), "{text}{word:?}");
        }
    }
}

#[test]
fn refined_rules_have_just_the_trees_that_the_table_keeps() {
    let (mut rng, mut dropped) = (Rng::with_seed(4), 0);
    for (bare, text) in random_grammars(240).chain(repeating_grammars(60)) {
        let grammar = with_random_precedence(&bare, &mut rng);
        let resolved = Resolved::new(&grammar, &Budget::default()).unwrap();
        let (all, kept) = (Parser::new(&bare).unwrap(), Parser::new(&grammar).unwrap());
        for tokens in all_words(bare.rules().terminal_count, if resolved.removals.is_empty() { 2 } else { 5 }) {
            if count_trees(bare.rules(), &tokens) < 200 {
                let word = Word::of(&bare, tokens);
                let trees = all.trees(&word, 0..200).unwrap();
                let wanted: BTreeSet<_> = trees.iter().filter(|tree| resolved.keeps(tree)).map(rules_of).collect();
                let kept_trees = kept.trees(&word, 0..200).unwrap();
                let got: Vec<_> = kept_trees.iter().map(rules_of).collect();
                for pair in kept_trees.into_iter().take(3).array_combinations() {
                    assert!(resolved.conflict_between(&pair).is_some(), "{text}{word:?}");
                }
                assert_eq!(got.len(), wanted.len(), "{text}{word:?}");
                assert_eq!(BTreeSet::from_iter(got), wanted, "{text}{word:?}");
                dropped += trees.len() - wanted.len();
            }
        }
    }
    assert!(dropped > 200);
}

#[test]
fn stand_ins_keep_the_trees_under_many_levels() {
    let (mut rng, budget) = (Rng::with_seed(6), Budget::default());
    let shapes = ["e T e", "e T e", "e T e", "T e", "e T", "e T e T e", "f T e", "e f T"];
    for _ in 0..60 {
        let signs = ["'+'", "'-'", "'*'", "'/'", "'^'", "'<'", "'&'", "'|'"];
        let levels =
            signs.map(|sign| format!("%{} {sign}\n", ["left", "right", "nonassoc", "precedence"][rng.usize(..4)]));
        let rules = signs.map(|sign| shapes[rng.usize(..shapes.len())].replace('T', sign)).join(" | ");
        let text = format!("{}%%\ne: {rules} | 'a';\nf: e | 'b' | %empty;", levels.concat());
        let grammar: Grammar = text.parse().unwrap();
        let bare = grammar.without_precedence();
        let resolved = Resolved::new(&grammar, &budget).unwrap();
        let (all, kept) = (Parser::new(&bare).unwrap(), Parser::new(&grammar).unwrap());
        let Some(sampler) = TreeSampler::new(&Rewritten::new(bare.rules()).trimmed().rules, 8, &budget).unwrap() else {
            continue;
        };
        for _ in 0..15 {
            let word = Word::of(&bare, sampler.draw(&mut rng, &budget).unwrap());
            let trees = all.trees(&word, 0..500).unwrap();
            let wanted = trees.iter().filter(|tree| resolved.keeps(tree)).count();
            assert!(
                trees.len() == 500 || kept.count(&word).unwrap().to_u128() == Some(wanted as u128),
                "{text}{word:?}"
            );
        }
    }
}

fn resolved(declarations: &str, rules: &str) -> Resolved {
    let grammar: Grammar = format!("{declarations}\n%%\n{rules}").parse().unwrap();
    Resolved::new(&grammar, &Budget::default()).unwrap()
}

#[test]
fn left_associativity_keeps_one_tree_and_gives_two_variants() {
    let resolved = resolved("%left '+'", "E: E '+' E | 'a';");
    assert!(resolved.conflicts.is_empty());

    let bare = spaced("E -> E + E | a");
    let trees = Parser::new(&bare).unwrap().trees(&bare.word("a + a + a").unwrap(), 0..2).unwrap();
    let kept = trees.iter().filter(|tree| resolved.keeps(tree));
    let left_operands: Vec<_> = kept.map(|tree| tree.root().children().next().unwrap().span().len()).collect();
    assert_eq!(left_operands, [3]);

    let variants = Variants::new(&resolved, &bare.rules().nullable(), &Budget::default()).unwrap();
    let rules_of = |variant: usize| variants.alternatives[variant].iter().map(|one| one.rule.index()).collect_vec();
    assert_eq!((variants.alternatives.len(), rules_of(0), rules_of(1)), (2, vec![0, 1], vec![1]));
}

#[test]
fn two_levels_are_refined_into_sums_terms_and_factors() {
    let resolved = resolved("%left '+'\n%left '*'", "E: E '+' E | E '*' E | 'a';");
    let rules = resolved.kept_rules(&Budget::default()).unwrap().rules;
    let name = |symbol: Symbol| match symbol {
        Symbol::Terminal(_) => resolved.grammar.name(symbol),
        Symbol::Nonterminal(copy) => ["F", "T", "E"][rules.of(copy).len() - 1],
    };
    let text = |rule: &Rule| format!("{} → {}", name(rule.lhs.into()), rule.rhs.iter().copied().map(name).join(" "));
    let texts = rules.list().iter().map(text).sorted().collect_vec();
    assert_eq!(texts, ["E → E + T", "E → T * F", "E → a", "F → a", "T → T * F", "T → a"]);
}

#[test]
fn nonassoc_is_blamed_at_the_second_operator() {
    let resolved = resolved("%nonassoc '<'", "E: E '<' E | 'a';");
    let word = resolved.grammar.word("a < a < a").unwrap();
    let blame = resolved.blame(word.terminals(), &Budget::default()).unwrap().unwrap();
    assert_eq!(blame, "by `%nonassoc '<'` (line 1), `<` may not follow E → E < E, at token 4");
}

#[test]
fn the_branches_of_a_blame_count_against_the_memory() {
    let rules = "S: L E; L: %empty | P L | Q L; P: 'y'; Q: 'y'; E: E '<' E | 'a';";
    let resolved = resolved("%nonassoc '<'", rules);
    let word = resolved.grammar.word(&format!("{} a < a < a", "y ".repeat(14))).unwrap();
    let blame = resolved.blame(word.terminals(), &Limits::new().max_memory(1 << 16).start());
    assert!(matches!(blame, Err(Error::Limit(Limit::Memory))));
}

#[test]
fn nonassoc_hides_two_reductions_unless_the_state_has_a_default_one() {
    let accepts = |lr_type: &str, more: &str| {
        let declarations = format!("%nonassoc 'a' %define lr.type {lr_type}");
        let rules = format!("S: T 'a' | U 'a' | V 'a' | 'c' 'a' {more}; T: 'c' %prec 'a'; U: 'c'; V: 'c';");
        let grammar = resolved(&declarations, &rules).grammar;
        Parser::new(&grammar).unwrap().accepts(&grammar.word("ca").unwrap()).unwrap()
    };
    assert!(!accepts("lalr", "") && accepts("lalr", "| U") && !accepts("lalr", "| U | 'c' error"));
    assert!(!accepts("canonical-lr", "| U"));
}

#[test]
fn the_parses_of_two_sums_part_at_the_conflict_after_the_first() {
    let resolved = resolved("%token a", "E: E '*' E | E '+' E | a;");
    let word = resolved.grammar.word("a + a * a").unwrap();
    let trees = Parser::new(&resolved.grammar).unwrap().trees(&word, 0..2).unwrap();
    let conflict = resolved.conflict_between(&[trees[0].clone(), trees[1].clone()]).unwrap();
    assert!(resolved.conflict_texts()[conflict].starts_with("after E + E, on `*`"));
    assert_eq!(resolved.conflict_between(&[trees[0].clone(), trees[0].clone()]), None);
}
