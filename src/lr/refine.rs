//! Writes precedence into the rules, so that every engine serves it without knowing of it.
//!
//! Whether a node is kept depends on the state in which it begins, which its variant captures, and
//! on the token after it. So each nonterminal is split by variant and by the kind of that token;
//! and since the token is the first of a later sibling, also by how its own phrase may begin.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::resolve::Resolved;
use super::variants::{Alternative, Variants};
use crate::grammar::{First, Nonterminal, Rule, Rules, Symbol, leading};
use crate::normal::Rewritten;
use crate::support::{Block, Budget, Result};

/// An index into [`Refiner::sets`].
type TokenSet = usize;
const ALL_TOKENS: TokenSet = 0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Phrase {
    Any,
    Empty,
    Beginning(TokenSet),
}

/// A nonterminal of the refined rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Refined {
    variant: u32,
    /// The least of the tokens that the variant cannot tell from the one after it.
    next: usize,
    phrase: Phrase,
}

/// The beginning of a refined right side.
#[derive(Clone)]
struct Partial {
    rhs: Vec<Symbol>,
    /// What the next token must be.
    demand: TokenSet,
    /// Whether the phrase must not be empty, and is so far.
    needs_token: bool,
}

struct Refiner<'a> {
    rules: &'a Rules,
    first: &'a First,
    variants: &'a Variants,
    sets: IndexSet<FixedBitSet, FxBuildHasher>,
    /// For some bans: the sets of tokens that they do not tell apart.
    kinds: FxHashMap<&'a [Block], Vec<TokenSet>>,
    nonterminals: IndexSet<Refined, FxBuildHasher>,
}

impl Resolved {
    /// Useful rules whose trees are, one for one, those that the precedence keeps.
    pub fn kept_rules(&self, budget: &Budget) -> Result<Rewritten> {
        let rules = self.table.rules();
        if self.removals.is_empty() {
            return Ok(Rewritten { rules: rules.clone(), origins: self.origins.clone() });
        }
        let first = First::new(rules, budget)?;
        let variants = Variants::new(self, &first.nullable, budget)?;
        let mut all_tokens = FixedBitSet::with_capacity(rules.terminal_count + 1);
        all_tokens.insert_range(..);
        let (sets, kinds, nonterminals) = (IndexSet::from_iter([all_tokens]), Default::default(), Default::default());
        let mut refiner = Refiner { rules, first: &first, variants: &variants, sets, kinds, nonterminals };
        refiner.nonterminals.insert(Refined {
            variant: variants.start,
            next: rules.terminal_count,
            phrase: Phrase::Any,
        });

        let (mut list, mut origins, mut done) = (Vec::new(), Vec::new(), 0);
        while let Some(&refined) = refiner.nonterminals.get_index(done) {
            for alternative in &variants.alternatives[refined.variant as usize] {
                let sides = refiner.right_sides(refined, alternative, budget)?;
                list.extend(sides.into_iter().map(|rhs| Rule { lhs: Nonterminal::new(done), rhs }));
                origins.resize(list.len(), self.origins[alternative.rule.index()]);
            }
            budget.hold(list.len() * 256)?;
            done += 1;
        }
        let refined = Rewritten { rules: Rules::new(Nonterminal::new(0), rules.terminal_count, done, list), origins };
        refined.trimmed().merged(budget)
    }
}

impl Refiner<'_> {
    fn right_sides(&mut self, parent: Refined, alternative: &Alternative, budget: &Budget) -> Result<Vec<Vec<Symbol>>> {
        if self.variants.bans[alternative.ban][parent.next] {
            return Ok(Vec::new());
        }
        let (demand, needs_token) = match parent.phrase {
            Phrase::Beginning(tokens) => (tokens, true),
            Phrase::Any | Phrase::Empty => (ALL_TOKENS, false),
        };
        let mut partials = vec![Partial { rhs: Vec::new(), demand, needs_token }];
        let mut parts = alternative.parts.iter();
        let rhs = &self.rules[alternative.rule].rhs;
        for (at, &symbol) in rhs.iter().enumerate() {
            budget.spend(64 * partials.len())?;
            budget.hold(partials.len() * (at + 8) * 32)?;
            if let Symbol::Terminal(token) = symbol {
                partials.retain(|partial| parent.phrase != Phrase::Empty && self.sets[partial.demand][token.index()]);
                for partial in &mut partials {
                    partial.rhs.push(symbol);
                    (partial.demand, partial.needs_token) = (ALL_TOKENS, false);
                }
            } else if let Some(&variant) = parts.next() {
                let followers = self.followers(variant, &rhs[at + 1..], parent.next);
                let mut longer = Vec::new();
                for (partial, &(next, kind)) in
                    partials.iter().flat_map(|one| followers.iter().map(move |kind| (one, kind)))
                {
                    for (phrase, demand, needs_token) in self.phrases(symbol, parent.phrase, partial, kind) {
                        let part = Nonterminal::new(self.nonterminals.insert_full(Refined { variant, next, phrase }).0);
                        longer.push(Partial { rhs: [&partial.rhs[..], &[part.into()]].concat(), demand, needs_token });
                    }
                }
                partials = longer;
            }
        }
        partials.retain(|partial| !partial.needs_token && self.sets[partial.demand][parent.next]);
        Ok(partials.into_iter().map(|partial| partial.rhs).collect())
    }

    /// The kinds of token that can follow the variant before `rest` and then `after`:
    /// each one's least member, and the demand that it makes of `rest`.
    fn followers(&mut self, variant: u32, rest: &[Symbol], after: usize) -> Vec<(usize, TokenSet)> {
        let mut possible = self.first_of(rest);
        if rest.iter().all(|symbol| symbol.is_in(&self.first.nullable)) {
            possible.insert(after);
        }
        let kinds = self.kinds_of(variant);
        let met = kinds.into_iter().filter(|&kind| !self.sets[kind].is_disjoint(&possible));
        let demand = |kind: TokenSet| if possible.is_subset(&self.sets[kind]) { ALL_TOKENS } else { kind };
        met.filter_map(|kind| Some((self.sets[kind].minimum()?, demand(kind)))).collect()
    }

    fn kinds_of(&mut self, variant: u32) -> Vec<TokenSet> {
        let (variants, sets) = (self.variants, &mut self.sets);
        let kinds = self.kinds.entry(variants.trailing_bans.row(variant as usize)).or_insert_with(|| {
            let mut kinds = vec![sets[ALL_TOKENS].clone()];
            for ban in variants.trailing_bans.ones(variant as usize).map(|ban| &variants.bans[ban]) {
                let halves = kinds.iter().flat_map(|kind| [kind & ban, kind ^ &(kind & ban)]);
                kinds = halves.filter(|half| !half.is_clear()).collect();
            }
            kinds.into_iter().map(|kind| sets.insert_full(kind).0).collect()
        });
        kinds.clone()
    }

    /// The ways in which `symbol` can continue `partial` before a token of `kind`: its phrase, and
    /// the demand and the need for a token that are left after it. No two ways share a tree.
    fn phrases(
        &mut self,
        symbol: Symbol,
        parent: Phrase,
        partial: &Partial,
        kind: TokenSet,
    ) -> Vec<(Phrase, TokenSet, bool)> {
        let (first, is_nullable) = (self.first_of(&[symbol]), symbol.is_in(&self.first.nullable));
        let is_free = partial.demand == ALL_TOKENS && !partial.needs_token;
        if parent != Phrase::Empty && (is_free || (!is_nullable && first.is_subset(&self.sets[partial.demand]))) {
            return vec![(Phrase::Any, kind, false)];
        }
        let mut ways = Vec::new();
        let beginnings = &first & &self.sets[partial.demand];
        if parent != Phrase::Empty && !beginnings.is_clear() {
            ways.push((Phrase::Beginning(self.sets.insert_full(beginnings).0), kind, false));
        }
        let both = &self.sets[kind] & &self.sets[partial.demand];
        if is_nullable && !both.is_clear() {
            ways.push((Phrase::Empty, self.sets.insert_full(both).0, partial.needs_token));
        }
        ways
    }

    fn first_of(&self, symbols: &[Symbol]) -> FixedBitSet {
        let mut tokens = FixedBitSet::with_capacity(self.rules.terminal_count + 1);
        for symbol in leading(symbols, &self.first.nullable) {
            match symbol {
                Symbol::Terminal(token) => tokens.insert(token.index()),
                Symbol::Nonterminal(used) => tokens.extend(self.first.sets.ones(used.index())),
            }
        }
        tokens
    }
}
