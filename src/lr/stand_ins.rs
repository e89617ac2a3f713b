//! Lets one variant stand in for others that have the same trees before some token.
//!
//! With n levels of operators there are n variants of E, and n kinds of next token. But before `*`, a phrase has only
//! operators on its left spine that bind at least as tightly, so it does not matter which looser ones its variant allows.
//! Without this, `refine` would make n² copies of up to n rules each, only to merge them into n.
//!
//! An alternative's **form** is the alternative with a mark in place of a first part that is its own variant. For each
//! token, the forms that can be **on the spine** are those not banned before it, and those on the spine before a token
//! that can follow the marked part of one of these. A tree of a variant before the token uses, along that spine, only
//! such forms. So two variants that have the same of them have the same trees there.
//!
//! # Example
//!
//! With `%left +` and then `%left *`, the first variant of E has the forms `□ + E`, `□ * E` and `a`, and the one after
//! `E +` has only the last two. The sum is banned before `*`, so there both have just `□ * E` and `a` on the spine.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::variants::{Alternative, VariantId, Variants};
use crate::grammar::{First, Rules, Symbol, Terminal};
use crate::support::{BLOCK_BITS, BitMatrix, Block, Budget, Lists, Result};

/// A nonterminal with fewer variants has too few copies to be worth it.
const FEWEST_VARIANTS: usize = 6;
const MARK: VariantId = VariantId::MAX;

/// A set of one nonterminal's forms, by their numbers.
type FormSet = Vec<Block>;

/// What is known of a variant of a nonterminal that has many.
struct Member {
    /// The nonterminal's index in [`StandIns::spines`].
    group: usize,
    /// Its last blocks are left out where they are empty.
    forms: FormSet,
}

#[derive(Default)]
pub(super) struct StandIns {
    /// For each nonterminal with many variants, and by token: the forms on the spine.
    spines: Vec<BitMatrix>,
    members: FxHashMap<VariantId, Member>,
    /// The first variant of a group that was met before a token with these forms on the spine.
    firsts: FxHashMap<(usize, Terminal, FormSet), VariantId>,
}

impl StandIns {
    pub fn new(rules: &Rules, first: &First, variants: &Variants, budget: &Budget) -> Result<Self> {
        let mut by_lhs = vec![Vec::new(); rules.nonterminal_count()];
        for (variant, alternatives) in (0..).zip(&variants.alternatives) {
            if let Some(any) = alternatives.first() {
                by_lhs[rules[any.rule].lhs.index()].push(variant);
            }
        }
        let mut stand_ins = Self::default();
        for (group, members) in by_lhs.into_iter().filter(|members| members.len() >= FEWEST_VARIANTS).enumerate() {
            let mut all_forms: IndexSet<Alternative, FxBuildHasher> = IndexSet::default();
            for variant in members {
                let alternatives = &variants.alternatives[variant as usize];
                budget.spend(32 * alternatives.len())?;
                let mut forms = FormSet::new();
                for alternative in alternatives {
                    let (number, _) = all_forms.insert_full(form_of(alternative, variant, rules));
                    forms.resize(all_forms.len().div_ceil(BLOCK_BITS), 0);
                    forms[number / BLOCK_BITS] |= 1 << (number % BLOCK_BITS);
                }
                stand_ins.members.insert(variant, Member { group, forms });
            }
            stand_ins.spines.push(on_spines(&all_forms.into_iter().collect_vec(), rules, first, variants, budget)?);
        }
        Ok(stand_ins)
    }

    /// A variant with the same trees before `next`.
    pub fn of(&mut self, variant: VariantId, next: Terminal) -> VariantId {
        let Some(Member { group, forms }) = self.members.get(&variant) else { return variant };
        let possible = self.spines[*group].row(next.index()).iter().enumerate();
        let on_spine = possible.map(|(at, possible)| possible & forms.get(at).unwrap_or(&0)).collect();
        *self.firsts.entry((*group, next, on_spine)).or_insert(variant)
    }
}

fn form_of(alternative: &Alternative, variant: VariantId, rules: &Rules) -> Alternative {
    let mut form = alternative.clone();
    let begins_with_part = matches!(rules[form.rule].rhs.first(), Some(Symbol::Nonterminal(_)));
    if begins_with_part && form.parts[0] == variant {
        form.parts[0] = MARK;
    }
    form
}

/// By token: the forms that can be on the spine before it.
fn on_spines(
    forms: &[Alternative],
    rules: &Rules,
    first: &First,
    variants: &Variants,
    budget: &Budget,
) -> Result<BitMatrix> {
    let tokens = rules.terminal_count + 1;
    let mut spines = BitMatrix::new(tokens, forms.len(), budget)?;
    // By token: those that can follow the marked part of a form that is reduced before it.
    let mut followers = BitMatrix::new(tokens, tokens, budget)?;
    for (number, form) in forms.iter().enumerate() {
        budget.spend(4 * tokens)?;
        for token in variants.bans[form.ban].zeroes() {
            spines.insert(token, number);
            if form.parts.first() == Some(&MARK) {
                first.add_to(&mut followers, token, &rules[form.rule].rhs[1..]);
            }
        }
    }
    let mut edges = Lists::default();
    for token in 0..tokens {
        edges.push(followers.ones(token).map(|follower| follower as u32));
    }
    spines.close(&edges, budget)?;
    Ok(spines)
}
