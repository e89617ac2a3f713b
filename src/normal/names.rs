//! Readable names for fresh nonterminals.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, TerminalInfo, TerminalKind};

const MOST_PRIMES: usize = 3;

/// Hands out names that no symbol has, or had before an earlier pass dropped it.
#[derive(Clone)]
pub(crate) struct FreshNames {
    taken: FxHashSet<String>,
    /// For each stem the number to try next, so that no name is tried twice.
    next: FxHashMap<String, usize>,
}

impl FreshNames {
    pub fn new(grammar: &Grammar) -> Self {
        let aliases = grammar.rules().terminals().flat_map(|terminal| &grammar.terminal(terminal).aliases);
        let names = grammar.nonterminals().chain(grammar.terminals()).chain(aliases.map(String::as_str));
        Self { taken: names.map(str::to_owned).collect(), next: FxHashMap::default() }
    }

    /// Takes the name, and says whether it was free.
    pub fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// `Z1`, `Z2` and so on.
    pub(super) fn numbered(&mut self, stem: &str) -> String {
        self.numbered_before(stem, "")
    }

    fn numbered_before(&mut self, stem: &str, ending: &str) -> String {
        let next = self.next.entry(format!("{stem}{ending}")).or_default();
        loop {
            *next += 1;
            let name = format!("{stem}{next}{ending}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// `name` if it is free, else `name` with a number.
    pub fn like(&mut self, name: &str) -> String {
        if self.claim(name) { name.to_owned() } else { self.numbered(name) }
    }

    /// `E'` for `E`, then `E''` and `E'''`, and after those `E1'`, `E2'` and so on.
    pub(super) fn primed(&mut self, name: &str) -> String {
        let stem = name.trim_end_matches('\'');
        let mut primed = (1..=MOST_PRIMES).map(|primes| stem.to_owned() + &"'".repeat(primes));
        primed.find(|name| self.claim(name)).unwrap_or_else(|| self.numbered_before(stem, "'"))
    }

    /// `S0` to stand above `S`, `S'` or `S2`.
    pub(super) fn start_above(&mut self, start: &str) -> String {
        let stem = start.trim_end_matches(|last: char| !last.is_alphabetic());
        let stem = if stem.is_empty() { "S" } else { stem };
        let name = format!("{stem}0");
        if self.claim(&name) { name } else { self.numbered(stem) }
    }

    /// `X_a` for `a`, `X_plus` for `+`, and `X1` for what has no short spelling.
    pub(super) fn for_terminal(&mut self, terminal: &TerminalInfo) -> String {
        match spelling(&terminal.name).filter(|_| !matches!(terminal.kind, TerminalKind::Class(_))) {
            Some(spelling) => self.like(&format!("X_{spelling}")),
            None => self.numbered("X"),
        }
    }
}

fn spelling(text: &str) -> Option<String> {
    if text.chars().all(|character| character.is_alphanumeric() || character == '_') {
        return Some(text.to_owned());
    }
    let marks: Option<Vec<_>> = text.chars().map(mark_name).collect();
    marks.filter(|marks| marks.len() <= 2).map(|marks| marks.join("_"))
}

fn mark_name(mark: char) -> Option<&'static str> {
    #[rustfmt::skip]
    const NAMES: [(char, &str); 30] = [
        ('+', "plus"), ('-', "minus"), ('*', "star"), ('/', "slash"), ('\\', "backslash"), ('%', "percent"),
        ('(', "lparen"), (')', "rparen"), ('[', "lbracket"), (']', "rbracket"), ('{', "lbrace"), ('}', "rbrace"),
        ('<', "lt"), ('>', "gt"), ('=', "eq"), ('!', "bang"), ('?', "query"), ('&', "amp"),
        ('|', "bar"), ('^', "caret"), ('~', "tilde"), ('.', "dot"), (',', "comma"), (':', "colon"),
        (';', "semicolon"), ('#', "hash"), ('$', "dollar"), ('@', "at"), ('"', "quote"), (' ', "blank"),
    ];
    NAMES.iter().find(|&&(known, _)| known == mark).map(|&(_, name)| name)
}
