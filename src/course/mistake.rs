//! What is wrong with a form of a typed derivation.

use std::ops::Range;

use itertools::Itertools;

use super::form_reader::first_unknown;
use super::readings::{replacements, symbols};
use crate::cyk::Engine;
use crate::grammar::{Nonterminal, Rule, Rules, Word};
use crate::normal::Rewritten;
use crate::support::{Budget, Result, some_of};

const STEPS_FOR_DIAGNOSIS: u64 = 50_000_000;
const MOST_RULES_LISTED: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Mistake {
    UnknownText(usize),
    NotTheStart,
    NothingToRewrite,
    NoChange,
    SeveralSteps,
    /// The step would be right if one of these nonterminals had its stretch of the form for a rule.
    MissingRule(Vec<(Nonterminal, Range<usize>)>),
    ContextChanged,
}

impl Mistake {
    /// For a form that does not follow from the one before it, or a first form that is not the start.
    pub fn of(before: Option<&Word>, after: &Word, budget: &Budget) -> Result<Self> {
        if let Some(at) = first_unknown(after) {
            return Ok(Self::UnknownText(at));
        }
        let Some(before) = before else { return Ok(Self::NotTheStart) };
        if !before.holds_nonterminal() {
            return Ok(Self::NothingToRewrite);
        }
        if before.terminals() == after.terminals() {
            return Ok(if before == after { Self::NoChange } else { Self::ContextChanged });
        }
        if budget.attempt(STEPS_FOR_DIAGNOSIS, |budget| derives(before, after, budget))? == Some(true) {
            return Ok(Self::SeveralSteps);
        }
        let candidates = replacements(before, after);
        Ok(if candidates.is_empty() { Self::ContextChanged } else { Self::MissingRule(candidates) })
    }

    /// One or two sentences. `form` is the form at fault.
    pub fn explain(&self, form: &Word) -> String {
        let grammar = form.grammar();
        match self {
            Self::UnknownText(at) => format!("`{}` is no symbol of the grammar.", form.token(*at)),
            Self::NotTheStart => format!("A derivation begins with the start symbol {} alone.", grammar.start()),
            Self::NothingToRewrite => "The form before has no nonterminal left to rewrite.".into(),
            Self::NoChange => "The step changes nothing.".into(),
            Self::SeveralSteps => {
                "This form can be derived, but it takes more than one step. Rewrite one nonterminal by one rule at a time."
                    .into()
            }
            Self::ContextChanged => {
                "A step replaces exactly one nonterminal and keeps everything around it. This one changes more.".into()
            }
            Self::MissingRule(candidates) => missing_rule(form, candidates),
        }
    }
}

/// Whether `before` ⇒* `after`.
fn derives(before: &Word, after: &Word, budget: &Budget) -> Result<bool> {
    let rules = before.grammar().rules();
    let top = Nonterminal::new(rules.nonterminal_count());
    let list = [rules.list(), &[Rule { lhs: top, rhs: symbols(before) }]].concat();
    let kept = Rewritten::new(&Rules::new(top, rules.terminal_count, top.index() + 1, list)).trimmed();
    Ok(Engine::new(&kept.rules, budget)?.check(top, after.terminals(), budget)?.is_none())
}

fn missing_rule(form: &Word, candidates: &[(Nonterminal, Range<usize>)]) -> String {
    let grammar = form.grammar();
    let result = symbols(form);
    let wanted = candidates
        .iter()
        .take(MOST_RULES_LISTED)
        .map(|(lhs, stretch)| Rule { lhs: *lhs, rhs: result[stretch.clone()].to_vec() });
    let wanted = wanted.unique().collect_vec();
    let own_rules = |lhs: Nonterminal| {
        let own = grammar.rules().of(lhs).iter().filter(|&&rule| !grammar.is_placeholder_rule(rule));
        match own.map(|&rule| grammar.rule_text(rule)).collect_vec() {
            none if none.is_empty() => format!("{} has no rules.", grammar.name(lhs)),
            texts => format!("The rules of {} are: {}.", grammar.name(lhs), some_of(texts, MOST_RULES_LISTED)),
        }
    };
    let are = if wanted.len() == 1 { "is no rule" } else { "are no rules" };
    let missing = wanted
        .iter()
        .map(|rule| format!("{} → {}", grammar.name(rule.lhs), grammar.symbols_text(&rule.rhs)))
        .join(" and ");
    format!("{missing} {are} of the grammar. {}", wanted.iter().map(|rule| rule.lhs).unique().map(own_rules).join(" "))
}
