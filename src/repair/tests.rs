use fastrand::Rng;
use itertools::Itertools;

use super::candidates::{automata, candidates};
use super::change::{Edited, Trail};
use super::clashes::Kind;
use super::edit::Edit;
use super::judge::{Judge, seem_same};
use super::operators::Settlement;
use super::version::Version;
use super::{Preference, Repair, Text, Warrant, route};
use crate::ambiguity::Glance;
use crate::equivalence::has_all_shapes;
use crate::grammar::{Grammar, RuleId, Rules, Word};
use crate::lr::kept_rules;
use crate::support::Budget;
use crate::testing::{all_words, count_trees, random_grammars, spaced};

fn repaired(grammar: &Grammar, order: &str) -> Repair {
    Repair::of(grammar, &Preference::read(order, grammar).unwrap(), false, &Budget::default()).unwrap()
}

fn rules_text(text: &str, order: &str) -> String {
    let repair = repaired(&spaced(text), order);
    assert!(repair.proof.is_some() && repair.warrant == Warrant::Proved, "{text}");
    repair.grammar.to_string().replace('\n', "; ")
}

fn first_version(grammar: &Grammar) -> Option<Version> {
    let (budget, rules) = (Budget::default(), grammar.rules());
    let trail = route::beginning(grammar, &kept_rules(grammar, &budget).unwrap(), &budget);
    rules.productive()[rules.start.index()].then(|| Version::clone(&trail.unwrap().version))
}

fn assert_same_words(one: &Rules, other: &Rules, longest: usize, text: &str) {
    for word in all_words(one.terminal_count, longest) {
        assert_eq!(count_trees(one, &word) > 0, count_trees(other, &word) > 0, "{text} on {word:?}");
    }
}

#[test]
fn textbook_grammars_get_the_textbook_answers() {
    let cases = [
        ("E -> E + E | E * E | ( E ) | id", "E → E + T | T; T → T * F | F; F → ( E ) | id"),
        (
            "Expr -> Expr * Expr | Expr - Expr | n | x",
            "Expr → Expr - Term | Term; Term → Term * Factor | Factor; Factor → n | x",
        ),
        ("E -> E Op E | a | b; Op -> * | +", "E → E + T | T; T → T * F | F; F → a | b"),
        ("E -> E + T | E - E | T; T -> a | b", "E → E + T | E - T | T; T → a | b"),
        ("E -> Sum | a; Sum -> E + E", "E → Sum | a; Sum → E + a"),
        ("S -> i S | i S e S | x", "S → i S | i M e S | x; M → i M e M | x"),
        ("S -> i S O | x; O -> e S | ε", "S → i M e S | i S | x; M → i M e M | x"),
        ("S -> S S | ( S ) | ε", "S → ( S ) S | ε"),
        ("S -> a S | S a | a", "S → a S | a"),
        ("S -> A | B; A -> a A | ε; B -> b B | ε", "S → a A | B; A → ε | a A; B → b B | ε"),
    ];
    for (text, expected) in cases {
        assert_eq!(rules_text(text, ""), expected);
    }
}

#[test]
fn the_assumed_order_reads_back_and_another_is_obeyed() {
    let text = "E -> E or E | E and E | not E | E - E | - E | E E | E ! | fun x . E | x";
    let repair = repaired(&spaced(text), "");
    let assumed = repair.assumed.unwrap();
    assert_eq!(assumed, "prefix fun; left or; left and; prefix not; left -; prefix -; left application; postfix !");
    assert_eq!(repaired(&spaced(text), &assumed).grammar.to_string(), repair.grammar.to_string());
    assert_eq!(rules_text("E -> E + E | E * E | a | b", "left *; right +"), "E → E * T | T; T → F + T | F; F → a | b");
    let partial = repaired(&spaced("E -> E + E | E - E | E * E | E ^ E | a"), "right '+'");
    assert_eq!(partial.assumed.as_deref(), Some("right + -; left *; right ^"));
    for bad in ["nonassoc +", "left plus"] {
        assert!(Preference::read(bad, &spaced(text)).is_err(), "{bad}");
    }
}

/// Rules with operands at their ends, and some that are the beginnings of others.
fn operator_text(rng: &mut Rng) -> String {
    let shapes = ["X t X", "X t X", "t X", "X t", "X X", "X", "a X", "a X b X", "a X b", "X a X b X", "t"];
    let mut rule = |lhs: &str| {
        let sides = (0..rng.usize(1..4)).map(|_| {
            let symbols = shapes[rng.usize(..shapes.len())].split(' ').map(|symbol| match symbol {
                "X" => [lhs, lhs, "S", "A", "B"][rng.usize(..5)],
                "t" => ["a", "b", "c"][rng.usize(..3)],
                _ => symbol,
            });
            symbols.format(" ").to_string()
        });
        format!("{lhs} -> {} | {}", sides.collect_vec().join(" | "), ["c", "c", "A", "B", "ε"][rng.usize(..5)])
    };
    ["S", "A", "B"].map(&mut rule).join("; ")
}

#[test]
fn settling_clashes_loses_no_word_in_any_order() {
    let (mut rng, budget, mut kinds) = (Rng::with_seed(19), Budget::default(), Vec::new());
    for _ in 0..150 {
        let text = operator_text(&mut rng) + if rng.u8(..8) == 0 { "; S -> S S | a S | S a S" } else { "" };
        let Some(version) = first_version(&spaced(&text)) else { continue };
        let mut settlement = Settlement::new(&version, &Preference::default(), &budget).unwrap();
        rng.shuffle(&mut settlement.order.tiers);
        let Some(trees) = budget.attempt(3_000_000, |part| settlement.trees(part)).unwrap() else { continue };
        kinds.extend(settlement.clashes.iter().map(|clash| clash.kind));
        let [before, after] = [version.grammar(), settlement.settled(&trees, &budget).unwrap().grammar()];
        assert!(seem_same(&before, &after, &budget).unwrap(), "{text}");
    }
    assert!(
        [Kind::Free, Kind::OnlyShift, Kind::OnlyReduce, Kind::Dangling, Kind::Sign]
            .iter()
            .all(|kind| kinds.contains(kind))
    );
}

#[test]
fn an_edit_with_no_doubt_keeps_the_language() {
    let (budget, mut kinds) = (Budget::default(), Vec::new());
    let rarer =
        ["S -> S S | a S | ε", "S -> S b | a S b | ε", "S -> A | a; A -> S | b"].map(|it| (spaced(it), it.to_owned()));
    for (grammar, text) in random_grammars(120).chain(rarer) {
        let Some(version) = first_version(&grammar) else { continue };
        let Some(Glance { witness, .. }) = Glance::at(&version.grammar(), 30_000, &budget).unwrap() else { continue };
        for edit in [candidates(&version.rules, &witness), automata(&witness)].concat() {
            if let Some(edited) = edit.apply(&version, &budget).unwrap().filter(|edited| edited.doubt.is_none()) {
                assert_same_words(&version.rules, &edited.version.rules, 4, &format!("{text} by {edit:?}"));
                kinds.push(std::mem::discriminant(&edit));
            }
        }
    }
    assert!(kinds.iter().unique().count() == 7);
}

#[test]
fn a_repair_has_one_tree_for_each_word_of_the_language_and_no_other() {
    let mut mended = 0;
    for (grammar, text) in random_grammars(18) {
        let work = |part: &Budget| Repair::of(&grammar, &Preference::default(), false, part);
        let repair = Budget::default().attempt(15_000_000, work).unwrap();
        let Some(repair) = repair.filter(|repair| !repair.changes.is_empty()) else { continue };
        for word in all_words(grammar.rules().terminal_count, 5) {
            let same = Word::of(&grammar, word.iter().copied()).in_grammar(&repair.grammar);
            let trees = count_trees(repair.grammar.rules(), same.terminals());
            assert_eq!(trees > 0, count_trees(grammar.rules(), &word) > 0, "{text} on {same}");
            assert!(trees <= 1 || repair.proof.is_none(), "{text} on {same}");
        }
        mended += usize::from(repair.proof.is_some());
    }
    assert!(mended >= 1, "{mended}");
}

#[test]
fn an_inherent_ambiguity_remains_and_the_rest_is_mended() {
    let text = "S -> X C | A Y | ( E ); X -> a X b | ε; Y -> b Y c | ε; A -> a A | ε; C -> c C | ε; E -> E + E | n";
    let work = |part: &Budget| Repair::of(&spaced(text), &Preference::default(), false, part);
    let repair = Budget::default().attempt(20_000_000, work).unwrap().unwrap();
    assert_eq!((repair.proof, repair.changes.len()), (None, 1));
    assert!(matches!(&repair.remaining[..], [only] if only.contains("has two trees at S")), "{:?}", repair.remaining);
}

#[test]
fn nonterminals_that_hide_each_other_are_not_written_out_for_ever() {
    // With so many rules, none is dropped first.
    let atoms = (0..60).map(|number| format!("x{number}")).join(" | ");
    let endings = format!("S -> i S O | {atoms}; O -> e S P | ε; P -> f S O | ε");
    let signs = format!("E -> E O E | {atoms}; O -> P | +; P -> O | *");
    for text in [endings, signs] {
        let version = first_version(&spaced(&text)).unwrap();
        let judge = Judge::new(&version);
        let work = |part: &Budget| route::prepared(Trail::at(version), &Preference::default(), &judge, part);
        let trail = Budget::default().attempt(20_000_000, work).unwrap();
        assert!(trail.is_some_and(|trail| trail.changes.is_empty()), "{text}");
    }
}

#[test]
fn a_proof_about_a_namesake_warrants_nothing() {
    let budget = Budget::default();
    let before = first_version(&spaced("S -> a A | b B; A -> a | b; B -> a | b")).unwrap();
    let changed = before.find("A").unwrap();
    let mut after = Edit::Drop(RuleId::new(2)).apply(&before, &budget).unwrap().unwrap().version;
    assert!(before.hands_on("A", &after));
    // A has lost a word, and its name goes to a nonterminal that has them all.
    after.labels[1].name = Some("C".into());
    after.labels[2].name = Some("A".into());
    let judge = Judge::new(&before);
    let trail = Trail::at(before).then(Edited { version: after, doubt: Some(changed) }, Vec::new());
    assert_eq!(judge.warrant(&trail, &budget).unwrap(), None);
}

#[test]
fn trees_of_another_shape_are_noticed() {
    let [any, left, right] = ["E -> E + E | a", "E -> E + T | a; T -> a", "E -> T + E | a; T -> a"].map(spaced);
    let has = |wider: &Grammar, narrower: &Grammar| {
        has_all_shapes(wider.rules(), narrower.rules(), &Budget::default()).unwrap()
    };
    assert!(has(&any, &left) && has(&any, &right) && has(&left, &left));
    assert!(!has(&left, &any) && !has(&left, &right));
}

fn amended_text(file: &[u8]) -> Vec<u8> {
    let repair = repaired(&Grammar::read(file, &Default::default()).unwrap().grammar, "");
    let Text::Amended(amended) = repair.text else { panic!("{}", repair.grammar) };
    assert!(repair.proof.is_some() && repair.warrant == Warrant::Proved, "{}", amended.text);
    amended.bytes
}

#[test]
fn a_yacc_file_gains_declarations_and_keeps_every_other_byte() {
    let cases: [(&[u8], &[u8]); 5] = [
        (
            b"/* caf\xE9 */\r\n%%\r\ne: e '*' e | e '-' e | '-' e[x] { f(); } | 'n';\r\n",
            b"/* caf\xE9 */\r\n%left '-'\r\n%left '*'\r\n%precedence UMINUS\r\n%%\r\n\
              e: e '*' e | e '-' e | '-' e[x] %prec UMINUS { f(); } | 'n';\r\n",
        ),
        (
            b"%left '-' // sums\n%%\ne: e '+' e | e '-' e | e ',' e | 'n';",
            b"%left ','\n%left '-' '+' // sums\n%%\ne: e '+' e | e '-' e | e ',' e | 'n';",
        ),
        (
            b"%token IF THEN ELSE\n%expect 1\n%nonassoc '<'\n%%\ns: IF e THEN s | IF e THEN s ELSE s | ';';\ne: e '<' e | 'n';",
            b"%token IF THEN ELSE\n%expect 0\n%precedence THEN\n%precedence ELSE\n%nonassoc '<'\n%%\n\
              s: IF e THEN s | IF e THEN s ELSE s | ';';\ne: e '<' e | 'n';",
        ),
        (
            b"%token IF ELSE\n%%\ns: IF s rest | 'x';\nrest: | ELSE s;",
            b"%token IF ELSE\n%precedence NO_ELSE\n%precedence ELSE\n%%\ns: IF s rest | 'x';\nrest: %prec NO_ELSE | ELSE s;",
        ),
        (b"%%\ne: e e | e '|' e | 'a';", b"%left '|'\n%left 'a'\n%%\ne: e e %prec 'a' | e '|' e | 'a';"),
    ];
    for (file, expected) in cases {
        assert_eq!(amended_text(file).escape_ascii().to_string(), expected.escape_ascii().to_string());
    }
}

#[test]
#[ignore = "slow unless optimised"]
fn precedence_that_would_lose_a_word_is_not_added() {
    // With `if` above `;`, the table would reduce `if x` before it saw the `else` of `if x ; x else x`.
    let grammar: Grammar = "%token IF ELSE\n%%\ns: s ';' s | IF s | IF s ELSE s | 'x';".parse().unwrap();
    let repair = repaired(&grammar, "");
    let mended: Grammar = match &repair.text {
        Text::YaccRules(text) => text.parse().unwrap(),
        other => panic!("{other:?}"),
    };
    assert_same_words(grammar.rules(), mended.rules(), 6, "the rules as yacc");
}
