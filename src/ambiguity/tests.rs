use super::fault::Fault;
use super::overlap::OverlapProof;
use super::probe::Probe;
use super::prover::Prover;
use super::search::{Order, Search};
use super::{AmbiguityOptions, Proof, Verdict, Witness, explain_conflicts};
use crate::cyk::Parser;
use crate::grammar::{Grammar, Word};
use crate::language::{Language, Multiplicity};
use crate::lr::{Resolved, kept_rules};
use crate::support::Budget;
use crate::testing::{
    all_words, bracketed_grammars, count_trees, random_grammars, repeating_grammars, spaced, with_a_repeat,
};

/// The length of a shortest witness, from the whole language with nothing left out.
fn shortest_witness(grammar: &Grammar, longest: u64) -> Option<u64> {
    let budget = Budget::default();
    let mut language = Language::new(grammar.rules(), Multiplicity::Marked, &budget).unwrap();
    (0..=longest).find(|&length| {
        let words = language.sentences(length, &budget).unwrap();
        language.pool().has_many(words)
    })
}

fn witness_of(text: &str) -> Box<Witness> {
    match spaced(text).ambiguity(&AmbiguityOptions::new()).unwrap() {
        Verdict::Ambiguous(witness) => witness,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn a_bounded_verdict_agrees_with_the_oracle() {
    for (grammar, text) in random_grammars(60).chain(repeating_grammars(15)) {
        let rules = grammar.rules();
        let first = all_words(rules.terminal_count, 5).into_iter().find(|word| count_trees(rules, word) > 1);
        match grammar.ambiguity(&AmbiguityOptions::new().max_length(5)).unwrap() {
            Verdict::Ambiguous(witness) => {
                assert_eq!(Some(witness.word().len()), first.map(|word| word.len()), "{text}");
                assert!(witness.is_shortest() && count_trees(rules, witness.word().terminals()) > 1, "{text}");
            }
            Verdict::Undecided(undecided) => assert_eq!((first, undecided.searched_to), (None, Some(5)), "{text}"),
            Verdict::Unambiguous(_) => assert_eq!(first, None, "{text}"),
        }
    }
}

#[test]
fn the_search_loses_no_shortest_witness_to_its_shortcuts() {
    let budget = Budget::default();
    for ((grammar, text), order) in bracketed_grammars(600)
        .chain(bracketed_grammars(60).map(with_a_repeat))
        .zip([Order::BySentence, Order::ByPhrase].into_iter().cycle())
    {
        let mut search = Search::new(&kept_rules(&grammar, &budget).unwrap(), &budget).unwrap();
        while search.step(order, 10, &budget).unwrap() {}
        let best = search.best().filter(|best| best.sentence_length <= 10);
        assert_eq!(best.map(|best| best.sentence_length), shortest_witness(&grammar, 10), "{text}");
        assert!(best.is_none_or(|best| count_trees(grammar.rules(), &search.sentence(best)) > 1), "{text}");
    }
}

#[test]
fn no_method_proves_an_ambiguous_grammar() {
    let (budget, mut proofs) = (Budget::default(), Vec::new());
    let repeating = repeating_grammars(100).chain(bracketed_grammars(100).map(with_a_repeat));
    for (grammar, text) in random_grammars(1000).chain(bracketed_grammars(1000)).chain(repeating) {
        let kept = kept_rules(&grammar, &budget).unwrap();
        // On its own, with no help from the LR methods.
        let overlap = OverlapProof::new(&kept, &kept.rules.set_of([]), &budget).unwrap();
        let alone = overlap.and_then(|mut proof| budget.attempt(30_000, |budget| proof.run(budget)).unwrap());
        let in_turn = Prover::new(&kept).advance(30_000, &budget).unwrap();
        if alone == Some(true) || in_turn.is_some() {
            assert_eq!(shortest_witness(&grammar, 12), None, "{in_turn:?} for\n{text}");
            proofs.extend(in_turn);
        }
    }
    for proof in [Proof::Lr1, Proof::MirroredLr1, Proof::NoOverlap] {
        assert!(proofs.iter().filter(|&&used| used == proof).count() > 10, "{proof} was hardly tested");
    }
}

#[test]
fn each_method_settles_a_grammar_that_those_before_it_do_not() {
    let cases = [
        ("S -> a S b | ε", Proof::Lr1),
        ("S -> A a b | B a c; A -> a; B -> a", Proof::MirroredLr1),
        ("S -> a S a | b S b | ε", Proof::NoOverlap),
    ];
    for (text, wanted) in cases {
        let verdict = spaced(text).ambiguity(&AmbiguityOptions::new()).unwrap();
        assert!(matches!(verdict, Verdict::Unambiguous(proof) if proof == wanted), "{text}: {verdict:?}");
    }
    let searched = spaced("S -> a b | b a").ambiguity(&AmbiguityOptions::new().proofs(false)).unwrap();
    assert!(matches!(searched, Verdict::Unambiguous(Proof::Finite)));
}

#[test]
fn the_probe_finds_and_shrinks_only_true_witnesses() {
    let (budget, mut found) = (Budget::default(), 0);
    for (grammar, text) in bracketed_grammars(200) {
        let kept = kept_rules(&grammar, &budget).unwrap();
        let mut probe = Probe::new(&kept.rules, 1000, &budget).unwrap();
        budget.attempt(30_000, |budget| probe.run(budget)).unwrap();
        if let Some(sentence) = probe.best {
            assert!(
                Parser::new(&grammar).unwrap().count(&Word::of(&grammar, sentence)).unwrap().is_ambiguous(),
                "{text}"
            );
            found += 1;
        }
    }
    assert!(found > 50);
}

#[test]
fn known_faults_are_named() {
    let cases = [
        ("E -> E + E | a", Some(Fault::Associativity)),
        ("E -> E E | a", Some(Fault::Associativity)),
        ("E -> - E | E ! | a", Some(Fault::Precedence)),
        ("S -> i S | i S e S | x", Some(Fault::DanglingSuffix)),
        ("S -> I | x; I -> i S O; O -> e S | ε", Some(Fault::DanglingSuffix)),
        ("S -> A x; A -> B | ε; B -> ε", Some(Fault::TwoWaysToBeEmpty)),
        ("S -> A | x; A -> S", Some(Fault::Cycle)),
        ("S -> x y | A y; A -> x | z", Some(Fault::CoveredAlternative)),
        ("S -> get Name | Name Name z | Name Name; Name -> get | id", Some(Fault::CoveredAlternative)),
        ("S -> get A | Name B; Name -> get | id; A -> x; B -> x", Some(Fault::KeywordAsName)),
        ("S -> A | B; A -> x; B -> x", Some(Fault::TwoRoutes)),
        ("S -> S L | L; L -> L x | x", Some(Fault::NestedList)),
        ("S -> A B; A -> x | ε; B -> x | ε", Some(Fault::AdjacentParts)),
        ("S -> g O | G x; G -> g O; O -> x | ε", Some(Fault::OptionalPart)),
        ("S -> ( L ) | ( L x ); L -> L x | y", Some(Fault::CoveredAlternative)),
        ("S -> ( L ) | ( L A ); L -> L x | y; A -> x", Some(Fault::OpenEndedList)),
        ("S -> a S b S | b S a S | ε", None),
    ];
    for (text, wanted) in cases {
        assert_eq!(witness_of(text).fault(), wanted, "{text}");
    }
}

#[test]
fn unrelated_ambiguities_are_named_and_their_users_are_not() {
    let witness = witness_of("S -> x E | y T; E -> E + E | a; T -> [ L ]; L -> L , L | b");
    let others: Vec<_> = witness.others.iter().map(|other| witness.word().grammar().name(other.nonterminal)).collect();
    assert_eq!((witness.nonterminal(), others), ("E", vec!["L"]));
}

#[test]
fn each_other_phrase_has_two_trees_under_its_nonterminal() {
    let mut checked = 0;
    for (grammar, text) in bracketed_grammars(80) {
        let options = AmbiguityOptions::new().max_length(8).proofs(false);
        let Verdict::Ambiguous(witness) = grammar.ambiguity(&options).unwrap() else { continue };
        for other in witness.others.iter().filter(|other| other.phrase.len() < 12) {
            let mut rules = grammar.rules().clone();
            rules.start = other.nonterminal;
            assert!(count_trees(&rules, other.phrase.terminals()) > 1, "{other:?} in\n{text}");
            checked += 1;
        }
    }
    assert!(checked > 4);
}

#[test]
fn a_witness_whose_tree_is_huge_is_named_at_once() {
    let doublings: String = (0..60).map(|level| format!("A{} -> A{level} A{level};", level + 1)).collect();
    let verdict = spaced(&format!("S -> A60 a | a; A0 -> ε; {doublings}")).ambiguity(&AmbiguityOptions::new());
    let Verdict::Undecided(undecided) = verdict.unwrap() else { panic!() };
    assert!(undecided.limit.unwrap().to_string().contains("`a` is ambiguous"));
}

#[test]
fn a_conflict_gets_a_sentence_exactly_if_the_grammar_is_ambiguous() {
    let (budget, mut spurious) = (Budget::default(), 0);
    for (grammar, text) in random_grammars(300).chain(repeating_grammars(75)) {
        let resolved = Resolved::new(&grammar, &budget).unwrap();
        let report = explain_conflicts(&grammar, &resolved, Some(9), &budget).unwrap();
        let parser = Parser::new(&grammar).unwrap();
        assert!(report.sentences.iter().flatten().all(|word| parser.count(word).unwrap().is_ambiguous()), "{text}");
        assert!(report.sentences.iter().any(Option::is_some) || shortest_witness(&grammar, 3).is_none(), "{text}");
        spurious += report.sentences.iter().filter(|sentence| sentence.is_none()).count();
    }
    assert!(spurious > 0);
}
