//! Checks a certificate. Nothing else can make a [`Proof`], so no mistake of the search can give a false one.
//!
//! α ⊆ B says that each word of the form α is a word of some form in the set B. It is **known** if a form of B derives
//! α, if B is an automaton that accepts all of α, or if a permitted claim has the same α and a subset of B. A claim
//! α ⊆ B cuts α into pieces γ₁ … γₙ, each with a cover Δᵢ. It is accepted if
//!
//! 1. each γᵢ is a nonterminal whose cases are all in Δᵢ, or γᵢ ⊆ Δᵢ is known; and
//! 2. δ₁ … δₙ ⊆ B is known for each choice of δᵢ from Δᵢ.
//!
//! Earlier claims are always permitted. In 1, if α has a solid symbol outside γᵢ, so is every claim, even this one.
//!
//! # Why it is sound
//!
//! Suppose that some claim is false. Take a shortest word w that refutes one, and the first claim that it refutes. It is
//! w₁ … wₙ with each wᵢ a word of γᵢ. An earlier claim holds for wᵢ, which is no longer than w. Where a solid symbol
//! stands outside γᵢ, wᵢ is shorter than w, and then all claims hold for it. So by 1, each wᵢ is a word of some δᵢ, and
//! by 2, w is in B after all.
//!
//! # Example
//!
//! For `S → a S | ε` and `T → T a | a T | ε`, the claims are `a S ⊆ T`, cut into `a` and `S ⊆ {T}`; and `S ⊆ T`, by
//! the cases `a S` and `ε`. The first may use the second, since its `a` is solid.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::certificate::{Certificate, Claim, Form, Piece};
use super::derives::Derivations;
use super::product::accepts_all;
use crate::grammar::{Nonterminal, Symbol};
use crate::support::{Budget, Result};

/// The first's words are all words of the second.
pub(super) type Inclusion = [Nonterminal; 2];

/// Why α ⊆ B is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The form of B with this index derives α.
    Derived(usize),
    Automaton,
    Claim(usize),
    Cases,
}

/// A claim, with the reason for each piece and for each choice from their covers.
#[derive(Debug, Clone)]
pub(crate) struct Lemma {
    pub claim: Claim,
    pub pieces: Vec<Reason>,
    pub choices: Vec<(Form, Reason)>,
}

#[derive(Debug, Clone)]
pub(crate) struct Proof {
    /// With the certificate's own nonterminals.
    pub basis: Basis,
    pub lemmas: Vec<Lemma>,
    pub conclusions: Vec<(Inclusion, Reason)>,
    /// Keeps other files from making one.
    _checked: (),
}

/// `None` unless the certificate proves all that is `wanted`.
pub(super) fn check(
    basis: &Basis,
    certificate: &Certificate,
    wanted: &[Inclusion],
    budget: &Budget,
) -> Result<Option<Proof>> {
    let Some(basis) = basis.extended(certificate.fresh, &certificate.added) else { return Ok(None) };
    let claims = &certificate.claims[..];
    let mut by_form: FxHashMap<Form, Vec<usize>> = FxHashMap::default();
    for (index, claim) in claims.iter().enumerate() {
        by_form.entry(claim.form()).or_default().push(index);
    }
    let checker = Checker { nullable: basis.rules.nullable(), basis: &basis, claims, by_form, budget };

    let mut lemmas = Vec::new();
    for index in 0..claims.len() {
        let Some(lemma) = checker.lemma(index)? else { return Ok(None) };
        lemmas.push(lemma);
    }
    // Every claim is now true, so all are permitted.
    let mut conclusions = Vec::new();
    for &[part, whole] in wanted {
        let Some(reason) = checker.known(&[part.into()], &[vec![whole.into()]], claims.len())? else { return Ok(None) };
        conclusions.push(([part, whole], reason));
    }
    Ok(Some(Proof { basis, lemmas, conclusions, _checked: () }))
}

struct Checker<'a> {
    basis: &'a Basis,
    nullable: FixedBitSet,
    claims: &'a [Claim],
    /// The indexes of the claims about each α.
    by_form: FxHashMap<Form, Vec<usize>>,
    budget: &'a Budget,
}

impl Checker<'_> {
    /// `None` unless the claim meets both conditions.
    fn lemma(&self, index: usize) -> Result<Option<Lemma>> {
        let claim = &self.claims[index];
        let mut lemma = Lemma { claim: claim.clone(), pieces: Vec::new(), choices: Vec::new() };
        // Condition 1: each piece is within its cover.
        let solids_in_all = self.solids(&claim.form());
        for piece in &claim.pieces {
            let has_solid_outside = solids_in_all > self.solids(&piece.symbols);
            let permitted = if has_solid_outside { self.claims.len() } else { index };
            let reason = if self.has_all_cases(piece) {
                Some(Reason::Cases)
            } else {
                self.known(&piece.symbols, &piece.cover, permitted)?
            };
            let Some(reason) = reason else { return Ok(None) };
            lemma.pieces.push(reason);
        }
        // Condition 2: each choice from the covers is within B. With no piece there is one choice, the empty form.
        for choice in claim.pieces.iter().map(|piece| piece.cover.iter().cloned()).multi_cartesian_product() {
            let form = choice.concat();
            let Some(reason) = self.known(&form, &claim.within, index)? else { return Ok(None) };
            lemma.choices.push((form, reason));
        }
        Ok(Some(lemma))
    }

    fn solids(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().filter(|symbol| !symbol.is_in(&self.nullable)).count()
    }

    fn has_all_cases(&self, Piece { symbols, cover }: &Piece) -> bool {
        let [Symbol::Nonterminal(own)] = symbols[..] else { return false };
        let cases = &self.basis.cases;
        cases.of(own).iter().all(|&id| cover.contains(&cases[id].rhs))
    }

    /// Why `form` ⊆ `within` is known, if it is. The claims before `permitted` may be used.
    fn known(&self, form: &[Symbol], within: &[Form], permitted: usize) -> Result<Option<Reason>> {
        let derivations = Derivations::of(form, &self.basis.rules, self.budget)?;
        if let Some(index) = within.iter().position(|own| derivations.has(own, 0, form.len())) {
            return Ok(Some(Reason::Derived(index)));
        }
        for &index in self.by_form.get(form).into_iter().flatten() {
            if index < permitted && self.claims[index].within.iter().all(|own| within.contains(own)) {
                return Ok(Some(Reason::Claim(index)));
            }
        }
        let [only] = within else { return Ok(None) };
        let [Symbol::Nonterminal(initial)] = only[..] else { return Ok(None) };
        Ok(accepts_all(&self.basis.rules, initial, form, self.budget)?.then_some(Reason::Automaton))
    }
}
