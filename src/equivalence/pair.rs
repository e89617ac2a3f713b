//! Two grammars as one, over a common alphabet.
//!
//! Classes of characters are cut into **atoms**, so that two terminals are either equal or disjoint: `[a-c]` beside
//! `b` becomes a nonterminal with a rule for `[ac]` and one for `b`.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::same_rules::representatives;
use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, Rules, Symbol, Terminal, TerminalKind};
use crate::lr::kept_rules;
use crate::normal::Rewritten;
use crate::support::{Budget, CharSet, Result, only_character, subscript};

pub(super) struct Pair {
    /// Its start derives the two `starts`. A nonterminal has its own name with ₁ or ₂ after it.
    pub both: Grammar,
    /// The useful ones of those.
    pub rules: Rules,
    pub starts: [Nonterminal; 2],
}

/// The characters of a class, or of a literal that is one character.
fn characters(grammar: &Grammar, terminal: Terminal) -> Option<CharSet> {
    match &grammar.terminal(terminal).kind {
        TerminalKind::Class(members) => Some(members.clone()),
        _ => only_character(grammar.name(terminal)).map(CharSet::from),
    }
}

impl Pair {
    pub fn new(grammars: [&Grammar; 2], budget: &Budget) -> Result<Self> {
        let mut builder = GrammarBuilder::default();
        let root = builder.nonterminal("");
        let symbols = common_alphabet(grammars, &mut builder);
        let (first, second) = symbols.split_at(grammars[0].rules().terminal_count);
        let mut starts = [root; 2];
        for (side, symbols) in [first, second].into_iter().enumerate() {
            let kept = kept_rules(grammars[side], budget)?;
            let own = names(grammars[side], &kept)
                .map(|name| builder.nonterminal(&(name + &subscript(side + 1))))
                .collect_vec();
            let rename = |symbol: &Symbol| match symbol {
                Symbol::Terminal(token) => symbols[token.index()],
                Symbol::Nonterminal(used) => own[used.index()].into(),
            };
            for rule in kept.rules.list() {
                builder.rule(own[rule.lhs.index()], rule.rhs.iter().map(rename).collect(), None);
            }
            starts[side] = own[kept.rules.start.index()];
            builder.rule(root, vec![starts[side].into()], None);
        }
        let both = builder.finish(root);
        Ok(Self { rules: Rewritten::new(both.rules()).trimmed().rules, both, starts })
    }

    pub fn has_same_rules(&self, budget: &Budget) -> Result<bool> {
        let representatives = representatives(&self.rules, budget)?;
        Ok(representatives[self.starts[0].index()] == representatives[self.starts[1].index()])
    }

    /// The useful nonterminals that have one name in both grammars.
    pub fn namesakes(&self) -> Vec<[Nonterminal; 2]> {
        let with_mark = |mark: char| {
            let useful = self.rules.nonterminals().filter(|&own| !self.rules.of(own).is_empty());
            useful.filter_map(move |own| Some((self.both.name(own).strip_suffix(mark)?, own)))
        };
        let in_second: FxHashMap<_, _> = with_mark('₂').collect();
        with_mark('₁').filter_map(|(name, first)| Some([first, *in_second.get(name)?])).collect()
    }
}

/// A different name for each nonterminal of the kept rules. The copies that precedence makes of E are E, E·2 and so on.
fn names(grammar: &Grammar, kept: &Rewritten) -> impl Iterator<Item = String> {
    let (mut taken, mut copies) = (FxHashSet::default(), FxHashMap::<&str, usize>::default());
    kept.rules.nonterminals().map(move |own| {
        let source = match kept.rules.of(own) {
            [] if own == kept.rules.start => grammar.start(),
            [] => "∅",
            _ => grammar.name(kept.source_of(own, grammar.rules())),
        };
        let mut name = source.to_owned();
        while !taken.insert(name.clone()) {
            let copy = copies.entry(source).or_insert(1);
            *copy += 1;
            name = format!("{source}·{copy}");
        }
        name
    })
}

/// The symbol for each terminal of the first grammar, and then for each of the second.
fn common_alphabet(grammars: [&Grammar; 2], builder: &mut GrammarBuilder) -> Vec<Symbol> {
    let terminals =
        || grammars.into_iter().flat_map(|grammar| grammar.rules().terminals().map(move |one| (grammar, one)));
    let sets = terminals().map(|(grammar, terminal)| characters(grammar, terminal).unwrap_or_default()).collect_vec();
    let (atoms, parts) = CharSet::atoms(&sets);
    let atom_name = |atom: usize| format!("[{}…]", atoms[atom].readable().unwrap_or('?'));
    let mut symbol_for = |((grammar, terminal), parts): ((&Grammar, Terminal), &Vec<usize>)| match parts[..] {
        [] => builder.terminal(grammar.name(terminal)).into(),
        [atom] => builder.class(grammar.name(terminal), &atoms[atom]).into(),
        _ => {
            // The name has the atoms, since two classes that look alike may differ.
            let class = builder.nonterminal(&format!("{}·{}", grammar.name(terminal), parts.iter().join("·")));
            for &atom in parts {
                let member = builder.class(&atom_name(atom), &atoms[atom]);
                builder.rule(class, vec![member.into()], None);
            }
            class.into()
        }
    };
    terminals().zip(&parts).map(&mut symbol_for).collect()
}

/// For each grammar, its terminals that the other cannot spell at all or only in part.
pub(crate) fn alphabet_differences(grammars: [&Grammar; 2]) -> [Vec<&str>; 2] {
    [0, 1].map(|side| {
        let (own, other) = (grammars[side], grammars[1 - side]);
        let names: FxHashSet<&str> = other.terminals().collect();
        let sets = other.rules().terminals().filter_map(|terminal| characters(other, terminal)).collect_vec();
        let known = CharSet::new(sets.iter().flat_map(CharSet::code_points).copied());
        let is_known = |terminal: Terminal| match characters(own, terminal) {
            Some(set) => CharSet::new([set.code_points(), known.code_points()].concat()) == known,
            None => names.contains(own.name(terminal)),
        };
        own.rules().terminals().filter(|&terminal| !is_known(terminal)).map(|terminal| own.name(terminal)).collect()
    })
}
