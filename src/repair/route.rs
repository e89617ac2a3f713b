//! What a textbook would do, with no search: drop needless rules, straighten lists, and put operators in levels.
//!
//! Every step here keeps the language by construction or by a proof, and removes an ambiguity or brings one to light.

use itertools::Itertools;

use super::change::{Change, Edited, Trail, named};
use super::edit::Edit;
use super::empty::repeats_itself;
use super::hidden::{optional_endings, unlike_signs};
use super::judge::Judge;
use super::operators::Settlement;
use super::preference::Preference;
use super::sketch::Sketch;
use crate::ambiguity::Fault;
use crate::equivalence::Derivations;
use crate::grammar::{Grammar, Rule, RuleId, Rules, Symbol};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

/// In a larger grammar a needless rule is left to the search, which looks only where a witness points.
const MOST_RULES_TO_TRY: usize = 60;
const STEPS_FOR_DROPS: u64 = 30_000_000;
/// So many nonterminals may be written out, and so many more for each rule that hides a clash at first.
const MOST_UNCOVERINGS: usize = 32;
const UNCOVERINGS_PER_RULE: usize = 8;

/// The user's useful rules, without those that are there twice or that only lead back to themselves.
pub(super) fn beginning(user: &Grammar, kept: &Rewritten, budget: &Budget) -> Result<Trail> {
    let text = |id: RuleId| user.rule_text(kept.origins[id.index()]);
    let repeats = kept.rules.iter().duplicates_by(|(_, rule)| *rule).map(|(id, _)| Change {
        kind: "drop",
        edit: format!("keep `{}` once", text(id)),
        cause: named(Fault::RepeatedRule, Fault::RepeatedRule.description()),
    });
    let loops = kept.rules.iter().filter(|(_, rule)| rule.is_self_loop()).map(|(id, _)| Change {
        kind: "drop",
        edit: format!("drop `{}`", text(id)),
        cause: named(Fault::Cycle, Fault::Cycle.description()),
    });
    let restriction = user.is_restricted().then(|| Change {
        kind: "operators",
        edit: "write what the grammar's precedence or `EOF` allows into the rules".to_owned(),
        cause: "the bare rules have more trees".to_owned(),
    });
    let changes = restriction.into_iter().chain(repeats).chain(loops).unique_by(|change| change.edit.clone()).collect();
    Ok(Trail { changes, ..Trail::at(Sketch::first(user, kept).finish(budget)?) })
}

/// All steps before the operators.
pub(super) fn prepared(mut trail: Trail, preference: &Preference, judge: &Judge, budget: &Budget) -> Result<Trail> {
    while let Some(next) = straightened(&trail, budget)? {
        trail = next;
    }
    budget.attempt(STEPS_FOR_DROPS, |budget| {
        while let Some(next) = without_a_rule(&trail, judge, budget)? {
            trail = next;
        }
        Ok(())
    })?;
    Ok(all_uncovered(trail.clone(), preference, budget)?.unwrap_or(trail))
}

/// `None` if no rules clash.
pub(super) fn with_levels(trail: &Trail, preference: &Preference, budget: &Budget) -> Result<Option<Trail>> {
    let settlement = Settlement::new(&trail.version, preference, budget)?;
    if settlement.clashes.is_empty() {
        return Ok(None);
    }
    let version = settlement.settled(&settlement.trees(budget)?, budget)?;
    let next = trail.then(Edited { version, doubt: None }, settlement.changes());
    Ok(Some(Trail { assumed: trail.assumed.clone().or(settlement.assumed()), ..next }))
}

fn edited(trail: &Trail, edit: &Edit, cause: String, budget: &Budget) -> Result<Option<Trail>> {
    let outcome = edit.apply(&trail.version, budget)?;
    Ok(outcome.map(|outcome| trail.then(outcome, vec![edit.change(&trail.version.grammar(), cause)])))
}

fn straightened(trail: &Trail, budget: &Budget) -> Result<Option<Trail>> {
    let (rules, nullable) = (&trail.version.rules, trail.version.rules.nullable());
    let Some(list) = rules.nonterminals().find(|&own| repeats_itself(rules, &nullable, own)) else { return Ok(None) };
    let name = trail.version.name(list);
    let cause = named(Fault::Cycle, &format!("`{name} {name}` groups in two ways, and either side can be empty"));
    edited(trail, &Edit::Repeat(list), cause, budget)
}

/// Later rules go first, and those that the others spell out before those that need a proof.
fn without_a_rule(trail: &Trail, judge: &Judge, budget: &Budget) -> Result<Option<Trail>> {
    let rules = &trail.version.rules;
    if rules.len() > MOST_RULES_TO_TRY {
        return Ok(None);
    }
    // `E - E` means something of its own, even where `E E` and `- E` spell it.
    let is_infix = |rule: &Rule| match rule.rhs[..] {
        [left, Symbol::Terminal(_), right] => [left, right] == [rule.lhs.into(); 2],
        _ => false,
    };
    let candidates =
        || rules.iter().rev().filter(|(_, rule)| rules.of(rule.lhs).len() > 1 && !is_infix(rule)).map(|(id, _)| id);
    let cause = |how: &str| named(Fault::CoveredAlternative, &format!("the other rules derive {how}"));
    for rule in candidates() {
        if is_derived_by_others(rules, rule, budget)? {
            let next = edited(trail, &Edit::Drop(rule), cause("its right side"), budget)?;
            return Ok(next.map(|next| Trail { doubts: trail.doubts.clone(), ..next }));
        }
    }
    for rule in candidates() {
        if let Some(next) = edited(trail, &Edit::Drop(rule), cause("every word without it"), budget)?
            && judge.proves_at_once(&trail.version, &next.version, budget)?
        {
            return Ok(Some(Trail { doubts: trail.doubts.clone(), ..next }));
        }
    }
    Ok(None)
}

pub(super) fn is_derived_by_others(rules: &Rules, rule: RuleId, budget: &Budget) -> Result<bool> {
    let others = rules.with_rules(rules.iter().filter(|&(id, _)| id != rule).map(|(_, other)| other.clone()).collect());
    let rhs = &rules[rule].rhs;
    Ok(Derivations::of(rhs, &others, budget)?.has(&[rules[rule].lhs.into()], 0, rhs.len()))
}

/// `None` if that seems to have no end. Under `O → e S P | ε, P → f S O | ε`, writing out either of the two brings the
/// other to light.
fn all_uncovered(mut trail: Trail, preference: &Preference, budget: &Budget) -> Result<Option<Trail>> {
    let hiding = optional_endings(&trail.version.rules).len() + unlike_signs(&trail.version, preference).len();
    for _ in 0..=MOST_UNCOVERINGS + UNCOVERINGS_PER_RULE * hiding {
        match uncovered(&trail, preference, budget)? {
            Some(next) => trail = next,
            None => return Ok(Some(trail)),
        }
    }
    Ok(None)
}

/// Writes out a nonterminal that hides a clash.
fn uncovered(trail: &Trail, preference: &Preference, budget: &Budget) -> Result<Option<Trail>> {
    let (version, rules) = (&*trail.version, &trail.version.rules);
    budget.spend(16 * rules.len())?;
    let (endings, signs) = (optional_endings(rules), unlike_signs(version, preference));
    let (parent, child, fault, how) = match (endings.first(), signs.first()) {
        (Some(&parent), _) => (parent, rules[parent].rhs.len() - 1, Fault::DanglingSuffix, "may be empty"),
        (None, Some(&parent)) => (parent, 1, Fault::Precedence, "has signs that do not bind alike"),
        (None, None) => return Ok(None),
    };
    let cause = named(fault, &format!("{} {how}", version.symbol_name(rules[parent].rhs[child])));
    edited(trail, &Edit::Inline { parent, child }, cause, budget)
}
