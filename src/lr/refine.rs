//! Writes precedence into the rules, so that every engine serves it without knowing of it.
//!
//! # Idea
//!
//! Whether a node is kept depends on the state in which it begins, which its variant captures, and on
//! the token after it. Tokens that none of a variant's trailing bans tell apart are of one **kind**. So
//! each nonterminal is copied for each variant, and for each kind of the next token.
//!
//! A right side is then built from left to right, and picks a kind for each child. That is a guess about
//! what comes later, so it leaves a **demand**: the set that the next token must be in. A terminal meets
//! the demand or not. A nonterminal meets it by a copy whose phrases begin so, or hands it on by a copy
//! whose phrases are empty. What is left at the end is met by the token after the parent.
//!
//! # Why trees stay one for one
//!
//! **Invariant:** the trees of a [`Refined`] nonterminal are those of its variant that are kept before
//! its `next` token and that have its [`Shape`], each just once.
//!
//! That follows by induction on the height. The root's own reduction is checked against its ban. For
//! the children, a given tree fits exactly one of the right sides built: the kinds of a variant are a
//! partition of all tokens, and the shapes offered for a child have no phrase in common. Each guess is
//! checked, so a right side fits only trees in which its kinds are the true ones. One token can stand for
//! its whole kind, since a child that ends with its parent has no trailing ban that the parent lacks.
//!
//! # Example
//!
//! Take `E → E + E | E * E | a`, with `%left +` and then `%left *`. After `E +` the shift of `+` is
//! removed, and after `E *` both shifts are. That gives three variants, here E, T and F. The sum has a ban
//! on `*`, so the copy of E that stands before `*` lacks that rule. It then has the rules of T, and the
//! two are merged. What remains is the textbook's grammar, with its unit rules written out:
//!
//! ```text
//! E → E + T | T * F | a
//! T → T * F | a
//! F → a
//! ```

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::resolve::Resolved;
use super::stand_ins::StandIns;
use super::variants::{Alternative, VariantId, Variants};
use crate::grammar::{First, Grammar, Rules, Symbol, Terminal, leading};
use crate::normal::{Copies, Rewritten};
use crate::support::{Block, Budget, Result};

/// The useful rules of a grammar, refined so that their trees are those that its precedence keeps.
pub(crate) fn kept_rules(grammar: &Grammar, budget: &Budget) -> Result<Rewritten> {
    match grammar.precedence() {
        Some(_) => Resolved::new(grammar, budget)?.kept_rules(budget),
        None => Rewritten::restricted(grammar, budget),
    }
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
        let mut refiner = Refiner::new(rules, &first, &variants, StandIns::new(rules, &first, &variants, budget)?);
        let end_of_input = rules.end_of_input();
        let start = refiner.copies.of(Refined { variant: variants.start, next: end_of_input, shape: Shape::Any });
        while let Some(refined) = refiner.copies.begin_next() {
            for alternative in &variants.alternatives[refined.variant as usize] {
                for rhs in refiner.right_sides(refined, alternative, budget)? {
                    refiner.copies.add(rhs, self.origins[alternative.rule.index()], budget)?;
                }
            }
        }
        refiner.copies.finish(start, rules.terminal_count).trimmed().merged(budget)
    }
}

/// An index into [`Refiner::sets`]. The end of input counts as a token.
type TokenSet = usize;
const ALL_TOKENS: TokenSet = 0;

/// Which of a nonterminal's phrases a copy of it has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Any,
    Empty,
    /// Those that are not empty, and begin with one of these tokens.
    BeginsWith(TokenSet),
}

/// A nonterminal of the refined rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Refined {
    variant: VariantId,
    /// Stands for the kind of the token after the phrase.
    next: Terminal,
    shape: Shape,
}

/// What the beginning of a right side asks of all that follows it.
#[derive(Clone, Copy)]
struct Demand {
    /// The next token must be one of these.
    tokens: TokenSet,
    /// That token must be the parent's own: its phrase must not be empty, and is so far.
    is_within_parent: bool,
}

impl Demand {
    const NONE: Self = Self { tokens: ALL_TOKENS, is_within_parent: false };
}

/// The beginning of a refined right side.
struct Prefix {
    symbols: Vec<Symbol>,
    demand: Demand,
}

/// A guess at the kind of the token after a child.
#[derive(Clone, Copy)]
struct Follower {
    /// The least token of the kind.
    next: Terminal,
    /// What must be demanded for the guess to be right.
    tokens: TokenSet,
}

struct Kinds {
    /// By token: a place in `list`.
    of_token: Vec<usize>,
    /// Each kind, after its least token.
    list: Vec<(Terminal, TokenSet)>,
}

struct Refiner<'a> {
    rules: &'a Rules,
    first: &'a First,
    variants: &'a Variants,
    sets: IndexSet<FixedBitSet, FxBuildHasher>,
    /// The kinds of token for each row of trailing bans met so far.
    kinds: FxHashMap<&'a [Block], Rc<Kinds>>,
    stand_ins: StandIns,
    copies: Copies<Refined>,
}

impl<'a> Refiner<'a> {
    fn new(rules: &'a Rules, first: &'a First, variants: &'a Variants, stand_ins: StandIns) -> Self {
        let mut all_tokens = FixedBitSet::with_capacity(rules.terminal_count + 1);
        all_tokens.insert_range(..);
        let sets = IndexSet::from_iter([all_tokens]);
        Self {
            rules,
            first,
            variants,
            sets,
            kinds: FxHashMap::default(),
            stand_ins,
            copies: Copies::beginning_with([]),
        }
    }

    fn intern(&mut self, tokens: FixedBitSet) -> TokenSet {
        self.sets.insert_full(tokens).0
    }

    fn meets(&self, token: Terminal, demand: Demand) -> bool {
        self.sets[demand.tokens][token.index()]
    }

    /// All that one alternative of its variant gives to `parent`.
    fn right_sides(&mut self, parent: Refined, alternative: &Alternative, budget: &Budget) -> Result<Vec<Vec<Symbol>>> {
        let is_reduction_banned = self.variants.bans[alternative.ban][parent.next.index()];
        if is_reduction_banned {
            return Ok(Vec::new());
        }
        let demand = match parent.shape {
            Shape::BeginsWith(tokens) => Demand { tokens, is_within_parent: true },
            Shape::Any | Shape::Empty => Demand::NONE,
        };
        let can_have_tokens = parent.shape != Shape::Empty;
        let mut prefixes = vec![Prefix { symbols: Vec::new(), demand }];
        let mut parts = alternative.parts.iter();
        let rhs = &self.rules[alternative.rule].rhs;
        for (at, &symbol) in rhs.iter().enumerate() {
            budget.spend(64 * prefixes.len())?;
            budget.hold(prefixes.len() * (at + 8) * 32)?;
            if let Symbol::Terminal(token) = symbol {
                prefixes.retain(|prefix| can_have_tokens && self.meets(token, prefix.demand));
                for prefix in &mut prefixes {
                    prefix.symbols.push(symbol);
                    prefix.demand = Demand::NONE;
                }
            } else if let Some(&variant) = parts.next() {
                let followers = self.followers(variant, &rhs[at + 1..], parent.next);
                let mut longer = Vec::new();
                for (prefix, &follower) in prefixes.iter().cartesian_product(&followers) {
                    for (shape, demand) in self.shapes(symbol, can_have_tokens, prefix.demand, follower) {
                        let variant = self.stand_ins.of(variant, follower.next);
                        let child = self.copies.of(Refined { variant, next: follower.next, shape });
                        longer.push(Prefix { symbols: [&prefix.symbols[..], &[child.into()]].concat(), demand });
                    }
                }
                prefixes = longer;
            }
        }
        prefixes.retain(|prefix| !prefix.demand.is_within_parent && self.meets(parent.next, prefix.demand));
        Ok(prefixes.into_iter().map(|prefix| prefix.symbols).collect())
    }

    /// The kinds of token that can follow a child of this variant, which stands before `rest` and then `after`.
    fn followers(&mut self, variant: VariantId, rest: &[Symbol], after: Terminal) -> Vec<Follower> {
        let mut possible = self.first_of(rest);
        if rest.iter().all(|symbol| symbol.is_in(&self.first.nullable)) {
            possible.insert(after.index());
        }
        let kinds = self.kinds_of(variant);
        let numbers = possible.ones().map(|token| kinds.of_token[token]).sorted_unstable().dedup().collect_vec();
        // A guess that cannot be wrong needs no check, which saves copies of the later children.
        let is_certain = numbers.len() == 1;
        let follower = |number: usize| {
            let (least, kind) = kinds.list[number];
            Follower { next: least, tokens: if is_certain { ALL_TOKENS } else { kind } }
        };
        numbers.into_iter().map(follower).collect()
    }

    /// The partition of all tokens by the variant's trailing bans.
    fn kinds_of(&mut self, variant: VariantId) -> Rc<Kinds> {
        let variants = self.variants;
        let row = variants.trailing_bans.row(variant as usize);
        if let Some(known) = self.kinds.get(row) {
            return Rc::clone(known);
        }
        let bans = variants.trailing_bans.ones(variant as usize).map(|ban| &variants.bans[ban]);
        let (of_token, count) = number_kinds(self.rules.terminal_count + 1, bans);
        let mut members = vec![FixedBitSet::with_capacity(of_token.len()); count];
        of_token.iter().enumerate().for_each(|(token, &kind)| members[kind].insert(token));
        let list =
            members.into_iter().map(|kind| (Terminal::new(kind.minimum().unwrap_or(0)), self.intern(kind))).collect();
        Rc::clone(self.kinds.entry(row).or_insert(Rc::new(Kinds { of_token, list })))
    }

    /// The shapes in which `child` can stand under `demand` and before `follower`, each with the demand
    /// that is left after it. No two of them have a phrase in common.
    fn shapes(
        &mut self,
        child: Symbol,
        can_have_tokens: bool,
        demand: Demand,
        follower: Follower,
    ) -> Vec<(Shape, Demand)> {
        let (first, is_nullable) = (self.first_of(&[child]), child.is_in(&self.first.nullable));
        let only_its_own = Demand { tokens: follower.tokens, is_within_parent: false };

        let is_nothing_demanded = demand.tokens == ALL_TOKENS && !demand.is_within_parent;
        let always_meets_demand = !is_nullable && first.is_subset(&self.sets[demand.tokens]);
        if can_have_tokens && (is_nothing_demanded || always_meets_demand) {
            return vec![(Shape::Any, only_its_own)];
        }
        let mut shapes = Vec::new();
        // Either the child has the demanded token,
        let beginnings = &first & &self.sets[demand.tokens];
        if can_have_tokens && !beginnings.is_clear() {
            shapes.push((Shape::BeginsWith(self.intern(beginnings)), only_its_own));
        }
        // or it is empty, and one later token must meet both demands.
        let both = &self.sets[follower.tokens] & &self.sets[demand.tokens];
        if is_nullable && !both.is_clear() {
            shapes.push((Shape::Empty, Demand { tokens: self.intern(both), ..demand }));
        }
        shapes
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

/// Gives two tokens the same number just if they are in the same `bans`. Also gives how many numbers it used.
fn number_kinds<'a>(token_count: usize, bans: impl Iterator<Item = &'a FixedBitSet>) -> (Vec<usize>, usize) {
    let (mut of_token, mut count) = (vec![0; token_count], 1);
    for ban in bans {
        // Kind k becomes the halves 2k, for its banned tokens, and 2k + 1.
        let mut has_tokens = vec![false; 2 * count];
        for (token, kind) in of_token.iter_mut().enumerate() {
            *kind = 2 * *kind + usize::from(!ban[token]);
            has_tokens[*kind] = true;
        }
        // The halves that have tokens are numbered anew, without gaps.
        let mut numbers = Vec::with_capacity(has_tokens.len());
        count = 0;
        for is_used in has_tokens {
            numbers.push(count);
            count += usize::from(is_used);
        }
        for kind in &mut of_token {
            *kind = numbers[*kind];
        }
    }
    (of_token, count)
}
