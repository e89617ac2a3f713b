//! Derivations for the terminal: one form a line, with the symbol to be rewritten marked and its rule beside it.

use itertools::Itertools;

use super::failure::Outcome;
use super::output::{Output, Tone, padded, paint, width};
use crate::grammar::{Grammar, RuleId};
use crate::support::Budget;

/// The rules stand in one column unless a form is wider than this.
const MAX_ALIGNED: usize = 72;

/// The labels of a form, and the position and rule of the step that follows it.
pub(super) type Line<'a> = (Vec<&'a str>, Option<(usize, RuleId)>);

pub(super) fn form_text((labels, rewrite): &Line<'_>) -> String {
    let mut symbols = labels.iter().enumerate().map(|(at, &label)| match rewrite {
        Some((marked, _)) if *marked == at => paint(Tone::Marked, format_args!("«{label}»")).to_string(),
        _ => label.to_owned(),
    });
    if labels.is_empty() { "ε".into() } else { symbols.join(" ") }
}

/// `lines` is called twice, first to measure, since all forms together can be too large to keep.
pub(super) fn write_steps<'a, Lines: Iterator<Item = Line<'a>>>(
    out: &mut Output,
    grammar: &Grammar,
    lines: impl Fn() -> Lines,
    budget: &Budget,
) -> Outcome<()> {
    let widths = lines().map(|line| width(&form_text(&line)));
    let columns = widths.take_while(|&columns| columns <= MAX_ALIGNED).max().unwrap_or(0);
    for (number, line) in lines().enumerate() {
        budget.spend(16 * line.0.len())?;
        let arrow = if number == 0 { " " } else { "⇒" };
        match line.1 {
            Some((_, rule)) => {
                let rule = paint(Tone::Faint, grammar.rule_text(rule));
                out.line(format_args!("{arrow} {}    {rule}", padded(form_text(&line), columns)))?;
            }
            None => out.line(format_args!("{arrow} {}", form_text(&line)))?,
        }
    }
    Ok(())
}
