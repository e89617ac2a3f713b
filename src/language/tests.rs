use std::collections::HashMap;

use fastrand::Rng;

use super::{Language, Multiplicity, Tally};
use crate::grammar::{Grammar, Word};
use crate::support::Budget;
use crate::testing::{all_words, count_trees, random_grammars, repeating_grammars};

#[test]
fn lists_and_counts_agree_with_the_oracle() {
    let budget = Budget::default();
    for (grammar, text) in random_grammars(80).chain(repeating_grammars(20)) {
        let rules = grammar.rules();
        let truth: Vec<_> =
            all_words(rules.terminal_count, 5).into_iter().map(|word| (count_trees(rules, &word), word)).collect();
        let [mut marked, mut plain] =
            [Multiplicity::Marked, Multiplicity::Ignored].map(|kind| Language::new(rules, kind, &budget).unwrap());
        let mut tally = Tally::new(&grammar);
        for length in 0..=5 {
            let with_trees = |least: u128| -> Vec<Word> {
                let words = truth.iter().filter(|(trees, word)| *trees >= least && word.len() == length);
                words.map(|(_, word)| Word::of(&grammar, word.clone())).collect()
            };
            let words = plain.sentences(length as u64, &budget).unwrap();
            assert_eq!(plain.pool().list(&grammar, words, false).collect::<Vec<_>>(), with_trees(1), "{text}");
            let words = marked.sentences(length as u64, &budget).unwrap();
            assert_eq!(marked.pool().list(&grammar, words, true).collect::<Vec<_>>(), with_trees(2), "{text}");
            let counts = tally.count(marked.pool(), words, &budget).unwrap();
            assert_eq!([&counts.words, &counts.ambiguous], [&with_trees(1).len().into(), &with_trees(2).len().into()]);
        }
    }
}

#[test]
fn classes_are_listed_counted_and_sampled_by_their_characters() {
    let (grammar, budget): (Grammar, _) = ("s ::= [acf-g] | [b-d] | 'e'".parse().unwrap(), Budget::default());
    let mut language = Language::new(grammar.rules(), Multiplicity::Marked, &budget).unwrap();
    let words = language.sentences(1, &budget).unwrap();
    assert_eq!(
        language.pool().list(&grammar, words, false).map(|word| word.to_string()).collect::<String>(),
        "abcdefg"
    );

    let mut tally = Tally::new(&grammar);
    let counts = tally.count(language.pool(), words, &budget).unwrap();
    assert_eq!([&counts.words, &counts.ambiguous], [&7u8.into(), &1u8.into()]);
    let (mut rng, mut seen) = (Rng::with_seed(0), HashMap::new());
    (0..7000).for_each(|_| *seen.entry(tally.sample(language.pool(), words, &mut rng).to_string()).or_insert(0) += 1);
    assert!(seen.len() == 7 && seen.values().all(|times| (880..1120).contains(times)), "{seen:?}");
}
