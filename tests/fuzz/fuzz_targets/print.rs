//! A printed grammar reads back as itself.
#![no_main]

use std::collections::BTreeSet;

use gramlens::Grammar;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(grammar) = text.parse::<Grammar>() else { return };
    let printed = grammar.to_string();
    let copy: Grammar = printed.parse().unwrap_or_else(|error| panic!("{printed}\n{error}"));
    assert_eq!(copy.start(), grammar.start());
    assert!(copy.terminals().eq(grammar.terminals()), "{printed}");
    assert_eq!(BTreeSet::from_iter(copy.nonterminals()), BTreeSet::from_iter(grammar.nonterminals()));
    // Only yacc and ANTLR keep a rule twice, and it reads back once.
    let rules = |grammar: &Grammar| -> BTreeSet<_> {
        grammar.productions().map(|rule| format!("{:?}", (rule.lhs(), Vec::from_iter(rule.rhs())))).collect()
    };
    assert_eq!(rules(&copy), rules(&grammar), "{printed}");
    if rules(&grammar).len() == grammar.productions().len() {
        assert_eq!(copy.to_string(), printed);
    }
});
