//! Mends a yacc file by precedence alone, where that loses no word.
//!
//! The amended text is read again, and what is claimed is shown for that reading. Declarations only remove trees. The
//! bans of `clashes` leave a tree for every word. So if the new table keeps all those trees, the language is the same.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::change::Change;
use super::clashes::{Clash, Kind};
use super::hidden::{optional_endings, unlike_signs};
use super::judge::{Warrant, warrant_between};
use super::levels::amendment;
use super::operators::Settlement;
use super::preference::Preference;
use super::sketch::Sketch;
use super::version::Version;
use crate::equivalence::has_all_shapes;
use crate::grammar::{Grammar, Rule, RuleId, Rules, Terminal};
use crate::lr::{Resolved, kept_rules};
use crate::normal::Rewritten;
use crate::notation::{Amended, Amendment, amended};
use crate::support::{Budget, Result};

const STEPS_FOR_SHAPES: u64 = 400_000_000;
/// In a larger grammar, short and random words would miss most rules.
const MOST_RULES_TO_TEST: usize = 100;

pub(super) struct Declared {
    pub file: Amended,
    pub changes: Vec<Change>,
    pub assumed: Option<String>,
    pub warrant: Warrant,
    pub has_conflicts: bool,
}

/// `None` if declarations settle nothing, or may lose a word.
pub(super) fn declared(user: &Grammar, preference: &Preference, budget: &Budget) -> Result<Option<Declared>> {
    let bare = Rewritten::new(user.rules()).trimmed();
    let endings = optional_endings(&bare.rules).into_iter().map(|rule| bare.origins[rule.index()]).collect_vec();
    let version = version_of(user, &bare, &endings);
    if !unlike_signs(&version, preference).is_empty() {
        return Ok(None);
    }
    let (settlement, table) = (Settlement::new(&version, preference, budget)?, Resolved::new(user, budget)?);
    let rules = user.rules();
    let amendment = amendment(&settlement, &table, &empty_rules(rules, &endings), budget)?;
    let is_same_but_for_precedence = |file: &Amended| {
        !file.additions.is_empty()
            && file.grammar.rules().list() == rules.list()
            && file.grammar.terminals().eq(user.terminals())
    };
    let Some(mut file) = amended(user, &amendment)?.filter(is_same_but_for_precedence) else { return Ok(None) };

    let new_table = Resolved::new(&file.grammar, budget)?;
    let kept = written_out(&new_table.kept_rules(budget)?, &endings).rules;
    let mut is_proved = has_all_settled_trees(&kept, &settlement, budget)?;
    if !is_proved && user.has_precedence() {
        // The file's own declarations may have lost words already, as `%nonassoc` does.
        let restricted = version_of(user, &kept_rules(user, budget)?, &endings);
        is_proved = has_all_settled_trees(&kept, &Settlement::new(&restricted, preference, budget)?, budget)?;
    }
    let warrant = if is_proved { Some(Warrant::Proved) } else { warrant_between(user, &file.grammar, budget)? };
    let Some(warrant) = warrant.filter(|&it| it == Warrant::Proved || rules.len() <= MOST_RULES_TO_TEST) else {
        return Ok(None);
    };

    let has_conflicts = !new_table.conflicts.is_empty();
    if !has_conflicts && user.expected_conflicts().is_some() {
        file = amended(user, &Amendment { expects_none: true, ..amendment })?.unwrap_or(file);
    }
    let open = settlement.only(was_open_in(&table, &version));
    Ok(Some(Declared { file, changes: open.changes(), assumed: open.assumed(), warrant, has_conflicts }))
}

/// The rules by which the last symbols of the `endings` are left out.
fn empty_rules(rules: &Rules, endings: &[RuleId]) -> Vec<RuleId> {
    let optional = endings.iter().filter_map(|&parent| rules[parent].rhs.last()?.nonterminal());
    optional.flat_map(|own| rules.of(own)).copied().filter(|&id| rules[id].rhs.is_empty()).collect()
}

/// Whether `kept` is shown to have each tree that the settlement leaves, and so each of its words.
fn has_all_settled_trees(kept: &Rules, settlement: &Settlement, budget: &Budget) -> Result<bool> {
    let check = |part: &Budget| has_all_shapes(kept, &settlement.trees(part)?.rules, part);
    Ok(budget.attempt(STEPS_FOR_SHAPES, check)? == Some(true))
}

/// Tells the clashes that the file's own declarations left as conflicts.
fn was_open_in(table: &Resolved, version: &Version) -> impl Fn(Clash) -> bool {
    let mut disputed: FxHashMap<RuleId, FxHashSet<Terminal>> = FxHashMap::default();
    for conflict in &table.conflicts {
        for rule in conflict.reductions() {
            disputed.entry(table.origins[rule.index()]).or_default().insert(conflict.token);
        }
    }
    move |clash| {
        // A rule that `endings` made is in none of the table's conflicts, since the empty ending is.
        let Some(own) = version.users_rule(clash.open) else { return true };
        let sign = version.rules[clash.rival].rhs.get(1).and_then(|sign| sign.terminal());
        let sign = sign.filter(|_| clash.kind == Kind::Free);
        disputed.get(&own).is_some_and(|tokens| sign.is_none_or(|sign| tokens.contains(&sign)))
    }
}

fn version_of(user: &Grammar, kept: &Rewritten, endings: &[RuleId]) -> Version {
    let mut sketch = Sketch::first(user, &written_out(kept, endings));
    sketch.trim();
    sketch.named()
}

/// With the last symbol written out in the rules that come from `endings`.
fn written_out(kept: &Rewritten, endings: &[RuleId]) -> Rewritten {
    let (mut list, mut origins) = (Vec::new(), Vec::new());
    for (rule, origin) in kept.rules.list().iter().zip(&kept.origins) {
        match rule.rhs.split_last().and_then(|(last, before)| Some((last.nonterminal()?, before))) {
            Some((last, before)) if endings.contains(origin) => {
                let sides = kept.rules.of(last).iter().map(|&id| [before, &kept.rules[id].rhs].concat());
                list.extend(sides.map(|rhs| Rule { lhs: rule.lhs, rhs }));
            }
            _ => list.push(rule.clone()),
        }
        origins.resize(list.len(), *origin);
    }
    Rewritten { rules: kept.rules.with_rules(list), origins }.trimmed()
}
