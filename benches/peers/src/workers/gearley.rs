//! gearley as a recogniser, which builds no forest.

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

use crate::rules::{Rules, START};

pub struct Parser {
    grammar: InternalGrammar,
    /// For each symbol, whether set-up kept it. gearley panics on a lookahead that it dropped as useless.
    is_kept: Vec<bool>,
    looks_ahead: bool,
}

impl Parser {
    pub fn new(rules: &Rules, looks_ahead: bool) -> Self {
        let mut grammar = Grammar::new();
        let symbols: Vec<Symbol> = rules.symbols.iter().map(|_| grammar.sym()).collect();
        for (lhs, rhs) in &rules.rules {
            grammar.rule(symbols[*lhs]).rhs(rhs.iter().map(|&symbol| symbols[symbol]).collect::<Vec<_>>());
        }
        grammar.set_start(symbols[START]);
        // The steps of `InternalGrammar::from_grammar`, which does not tell what it kept.
        let (mut binary, nulling) = grammar.binarize().make_proper().eliminate_nulling();
        binary.wrap_start();
        let (binary, mapping) = binary.remap_symbols();
        let is_kept = mapping.to_internal.iter().map(Option::is_some).collect();
        let grammar = InternalGrammar::from_processed_grammar_with_maps(binary, mapping, &nulling);
        Self { grammar, is_kept, looks_ahead }
    }

    pub fn accepts(&self, word: &[usize]) -> bool {
        let mut recognizer = Recognizer::new(&self.grammar, NullForest);
        for (place, &token) in word.iter().enumerate() {
            recognizer.begin_earleme();
            if self.looks_ahead {
                let next = word.get(place + 1).copied();
                if next.is_some_and(|next| !self.is_kept[next]) {
                    return false;
                }
                recognizer.lookahead_hint(next.map(Symbol::from));
            }
            recognizer.scan(Symbol::from(token), ());
            if !recognizer.end_earleme() {
                return false;
            }
        }
        recognizer.is_finished()
    }
}
