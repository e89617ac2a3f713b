//! From a small grammar to its verdict: a witness has two trees, and a proof leaves no witness to find.
#![no_main]

use std::fmt::Write;
use std::time::Duration;

use gramlens::{AmbiguityOptions, Grammar, Limits, Parser, Verdict};

const MAX_RULES: usize = 12;
const NONTERMINALS: [&str; 4] = ["S", "A", "B", "C"];
const TERMINALS: [&str; 4] = ["'a'", "'b'", "'c'", "'d'"];
const BRACKETS: [(&str, &str); 2] = [("'('", "')'"), ("'['", "']'")];
const DIRECTIVES: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];

/// The choices that the fuzzer makes, one a byte.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, end: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % end)
    }

    fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn declarations(&mut self) -> String {
        let mut text = String::from(self.among(&["", "%define lr.type canonical-lr\n"]));
        for terminal in TERMINALS {
            if self.below(4) > 0 {
                let shares_level = text.ends_with("'\n") && self.below(3) == 0;
                let directive = if shares_level { "" } else { self.among(&DIRECTIVES) };
                writeln!(text, "{directive} {terminal}").unwrap();
            }
        }
        text
    }

    fn right_side(&mut self, symbols: &[&str], has_brackets: bool) -> String {
        let mut side: Vec<_> = (0..self.below(5)).map(|_| self.among(symbols)).collect();
        if has_brackets && self.below(2) == 0 {
            let (open, close) = self.among(&BRACKETS);
            let from = self.below(side.len() + 1);
            side.insert(from + self.below(side.len() - from + 1), close);
            side.insert(from, open);
        }
        side.join(" ")
    }

    fn grammar(&mut self) -> String {
        let (is_yacc, has_brackets) = (self.below(2) == 0, self.below(2) == 0);
        let names = &NONTERMINALS[..=self.below(NONTERMINALS.len())];
        let symbols = [names, &TERMINALS].concat();
        let mut text = if is_yacc { self.declarations() + "%%\n" } else { String::new() };
        for rule in 0..MAX_RULES {
            // Each nonterminal gets a rule, since yacc refuses one that has none.
            let left = match names.get(rule) {
                Some(name) => name,
                None if self.0.len() == 0 => break,
                None => self.among(names),
            };
            let right = self.right_side(&symbols, has_brackets);
            match is_yacc {
                true if self.below(4) == 1 => writeln!(text, "{left}: {right} %prec {};", self.among(&TERMINALS)),
                true => writeln!(text, "{left}: {right};"),
                false => writeln!(text, "{left} -> {right}"),
            }
            .unwrap();
        }
        text
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices(bytes.iter());
    let max_length = choices.below(9);
    let text = choices.grammar();
    let grammar: Grammar = text.parse().unwrap_or_else(|error| panic!("{text}{error}"));
    let limits = Limits::new().timeout(Duration::from_millis(100)).max_memory(64 << 20);
    let verdict = |proofs, max_length: usize| {
        let options = AmbiguityOptions::new().max_length(max_length as u64).proofs(proofs).limits(limits.clone());
        let verdict = grammar.ambiguity(&options).unwrap_or_else(|error| panic!("{text}{error}"));
        if let Verdict::Ambiguous(witness) = &verdict {
            let count = Parser::new(&grammar).and_then(|parser| parser.count(witness.word())).unwrap();
            assert!(count.is_ambiguous(), "{text}`{}` has {count} trees", witness.word());
            assert!(witness.word().len() <= max_length, "{text}`{}` is too long", witness.word());
        }
        verdict
    };
    if let Verdict::Unambiguous(proof) = verdict(true, max_length)
        && let Verdict::Ambiguous(witness) = verdict(false, 10)
    {
        panic!("{text}{proof:?} is refuted by `{}`", witness.word());
    }
});
