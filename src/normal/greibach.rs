//! The pass `greibach`: makes every right side a terminal followed by nonterminals.
//!
//! The grammar has no unit rule, and no ε-rule but the start's. Its left recursion is turned, without new ε-rules.
//! Then "begins with" has no cycle, so the nonterminals can be taken from its bottom up. **Invariant:** every rule of
//! one that is done begins with a terminal, so one substitution finishes the next. Last, each terminal that is not
//! first in its rule gets a nonterminal.
//!
//! `S → S a | A b, A → c` is turned into `S → A b | A b S', S' → a | a S'`. Substituting for A and replacing b gives
//! `S → c X_b | c X_b S'`.

use itertools::Itertools;

use super::Pass;
use super::draft::Draft;
use super::left_recursion::{Tail, turned};
use super::names::FreshNames;
use super::step::Move;
use super::term::StandIns;
use super::worksheet::Worksheet;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::support::{Budget, Result};

pub(super) fn greibach<'a>(
    grammar: &'a Grammar,
    keeps_moves: bool,
    names: &mut FreshNames,
    budget: &Budget,
) -> Result<Draft<'a>> {
    let blank = || Worksheet::new(grammar, Pass::Greibach, keeps_moves);
    let sheet = turned(blank, Tail::Solid, substitute_upwards, names, budget)?;
    let is_terminal = |symbol: &Symbol| symbol.terminal().is_some();
    let mut sides = sheet.nonterminals().flat_map(|lhs| sheet.of(lhs));
    let has_later_terminal = sides.any(|side| side.symbols.iter().skip(1).any(is_terminal));
    let mut stand_ins = StandIns::new(grammar);
    let mut draft = sheet.into_draft_with(|side, draft| {
        if let Some(later) = side.symbols.get_mut(1..) {
            stand_ins.replace(later, side.source, draft, names);
        }
    });
    if keeps_moves && has_later_terminal {
        let what = "Give each terminal that is not first in its rule a nonterminal of its own".into();
        draft.moves.push(Move { what, lines: Vec::new() });
    }
    Ok(draft)
}

fn substitute_upwards(sheet: &mut Worksheet<'_>, budget: &Budget) -> Result<()> {
    let bottom_up = sheet.corner_groups().members.items().iter().map(|&it| Nonterminal::new(it as usize)).collect_vec();
    // Nothing begins with a fresh nonterminal, so those can come last, as they do in textbooks.
    let old_count = sheet.draft.old.rules().nonterminal_count();
    for lhs in bottom_up.into_iter().sorted_by_key(|lhs| (lhs.index() >= old_count).then_some(*lhs)) {
        if sheet.of(lhs).iter().any(|side| side.corner().is_some()) {
            sheet.substitute(lhs, |_| true, budget)?;
        }
    }
    Ok(())
}
