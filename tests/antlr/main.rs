//! ANTLR grammars mean what they mean in ANTLR: on random ones, texts have the same tokens and the same first tree.
//!
//! Run it with `cargo test --test antlr -- --ignored`; `oracle.rs` says what it needs. `GRAMLENS_ANTLR_GRAMMARS=2000`
//! makes a longer run, and `GRAMLENS_ANTLR_SEED=17` tries only that grammar.
#![cfg(feature = "cli")]

mod comparison;
mod lexers;
mod operators;
mod oracle;
mod ours;
mod parsers;
mod pattern;

use std::{env, fs};

use fastrand::Rng;
use itertools::Itertools;

use comparison::{TIME_FOR_TEXT, Tally, compare};
use oracle::{Oracle, Question};
use pattern::Case;

const DEFAULT_GRAMMARS: u64 = 100;
const SHOWN_OF_EACH_KIND: usize = 3;

/// `least` says how often each kind of case must be compared in a hundred grammars.
fn agree_on(random_case: fn(&mut Rng) -> Case, least: &[(&str, u64)]) {
    let number = |name| env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let all = 0..number("GRAMLENS_ANTLR_GRAMMARS").unwrap_or(DEFAULT_GRAMMARS);
    let seeds = number("GRAMLENS_ANTLR_SEED").map_or(all, |seed| seed..seed + 1);
    let mut oracle = Oracle::start().unwrap();
    let mut tally = Tally::default();
    for seed in seeds.clone() {
        compare(seed, &random_case(&mut Rng::with_seed(seed)), &mut oracle, &mut tally);
    }
    for (what, found) in &tally.mismatches {
        let shortest = found.iter().sorted_by_key(|description| description.len()).take(SHOWN_OF_EACH_KIND);
        shortest.for_each(|description| println!("MISMATCH, {what}; {description}\n"));
    }
    tally.met.iter().for_each(|(kind, met)| println!("{kind}: {met}"));
    let mismatches = tally.mismatches.iter().map(|(what, found)| format!("{what}: {}", found.len())).join("; ");
    assert!(mismatches.is_empty(), "{mismatches}");

    let hundreds = (seeds.end - seeds.start) / 100;
    for (kind, least) in least {
        let met = tally.met.get(kind).copied().unwrap_or(0);
        assert!(met >= least * hundreds, "only {met} {kind} were compared");
    }
}

#[test]
#[ignore = "needs ANTLR and a JDK"]
fn lexers_agree_with_antlr() {
    let texts = [("accepted texts", 900), ("texts that do not lex", 100)];
    agree_on(lexers::case, &[&texts[..], &[("grammars", 80), ("witnesses", 10)]].concat());
}

#[test]
#[ignore = "needs ANTLR and a JDK"]
fn parsers_agree_with_antlr() {
    let texts = [("accepted texts", 600), ("rejected texts", 200), ("ambiguous texts", 150)];
    let grammars = [("grammars", 80), ("grammars run as generated code", 2), ("witnesses", 30), ("proofs", 10)];
    agree_on(parsers::case, &[&texts[..], &grammars].concat());
}

#[test]
#[ignore = "needs ANTLR and a JDK"]
fn operators_agree_with_antlr() {
    let texts = [("accepted texts", 800), ("rejected texts", 300), ("ambiguous texts", 100)];
    agree_on(operators::case, &[&texts[..], &[("grammars", 80), ("witnesses", 20), ("proofs", 20)]].concat());
}

/// The other tests lean on the driver's own search for a second tree, so it is held to cases that are known.
#[test]
#[ignore = "needs ANTLR and a JDK"]
fn the_oracle_counts_trees_after_precedence() {
    let table = "s : e EOF ; e : '-' e | e '*' e | e '-' e | <assoc=right> e '=' e | A ;";
    let cases = [
        (table, "a-a*a", Some("(s (e (e A) - (e (e A) * (e A))))"), false),
        (table, "a=a=-a", Some("(s (e (e A) = (e (e A) = (e - (e A)))))"), false),
        (table, "a-", None, false),
        ("s : e+ ; e : '-' e | e '-' e | A ;", "a-a", Some("(s (e (e A) - (e A)))"), true),
        // The second tree must leave two operator loops at once.
        ("s : e ('-' A)? ; e : e '-' e | e '=' e | A ;", "a=a-a", Some("(s (e (e A) = (e (e A) - (e A))))"), true),
        ("s : A*? t ; t : A* ;", "a", Some("(s (t A))"), true),
        ("s : A A | A A ;", "aa", Some("(s A A)"), true),
        ("s : A | A A ;", "aa", Some("(s A A)"), false),
        ("s : A ;", "aa", None, false),
        ("s : A EOF? ;", "a", Some("(s A)"), false),
        ("s : A A ; B : ';' -> Skip ;", "a;a", Some("(s A A)"), false),
        ("s : t+ EOF ; t : A (';' | EOF) ;", "a;a", Some("(s (t A ;) (t A))"), false),
    ];
    let folder = tempfile::tempdir().unwrap();
    let [grammar, file] = ["G.g4", "text"].map(|name| folder.path().join(name));
    let mut oracle = Oracle::start().unwrap();
    for (rules, text, tree, has_two_trees) in cases {
        fs::write(&grammar, format!("grammar G; {rules} A : 'a' ;")).unwrap();
        fs::write(&file, text).unwrap();
        assert_eq!(oracle.load(&grammar, Some("s"), &[]).unwrap().errors, [""; 0], "{rules}");
        let reading = oracle.read(Question::Trees, &file, TIME_FOR_TEXT).unwrap();
        let found = (reading.accepted, reading.tree.as_deref(), reading.has_two_trees);
        assert_eq!(found, (tree.is_some(), tree, has_two_trees), "{text} by {rules}");
        let quick = oracle.read(Question::Tokens, &file, TIME_FOR_TEXT).unwrap();
        assert_eq!((quick.accepted, quick.word), (reading.accepted, reading.word), "{text} by {rules}");
    }
}
