//! Runs passes one after another.

use super::del::{EmptyWord, del};
use super::names::FreshNames;
use super::{Form, Pass, Step, pad, self_loops, split, start, term, trim, unit};
use crate::grammar::Grammar;
use crate::support::{Budget, Result};

/// What to do to a grammar.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    goal: Goal,
    drops_empty_word: bool,
    keeps_steps: bool,
}

#[derive(Debug, Clone)]
enum Goal {
    Form(Form),
    Passes(Vec<Pass>),
}

#[derive(Debug, Clone)]
pub(crate) struct Normalized {
    pub grammar: Grammar,
    /// One for each pass, if the plan keeps them.
    pub steps: Vec<Step>,
    /// Whether the language of the result has no word.
    pub is_empty: bool,
    pub dropped_empty_word: bool,
}

impl Plan {
    pub fn to(form: Form) -> Self {
        Self { goal: Goal::Form(form), drops_empty_word: false, keeps_steps: false }
    }

    pub fn of(passes: Vec<Pass>) -> Self {
        Self { goal: Goal::Passes(passes), drops_empty_word: false, keeps_steps: false }
    }

    pub fn drop_empty_word(self, drops_empty_word: bool) -> Self {
        Self { drops_empty_word, ..self }
    }

    pub fn keep_steps(self, keeps_steps: bool) -> Self {
        Self { keeps_steps, ..self }
    }

    pub fn run(&self, original: &Grammar, budget: &Budget) -> Result<Normalized> {
        let had_empty_word = has_empty_word(original);
        let passes = match &self.goal {
            Goal::Form(form) => form.passes(self.drops_empty_word && had_empty_word),
            Goal::Passes(passes) => passes,
        };
        let mut names = FreshNames::new(original);
        let mut grammar = original.without_precedence();
        let mut steps = Vec::new();
        for (index, &pass) in passes.iter().enumerate() {
            let draft = match pass {
                Pass::SelfLoops => self_loops::self_loops(&grammar),
                Pass::Productive => trim::productive(&grammar),
                Pass::Reachable => trim::reachable(&grammar),
                Pass::Start => start::start(&grammar, &mut names),
                Pass::Del => del(&grammar, self.empty_word(grammar.start() != original.start()), &mut names, budget)?,
                Pass::Unit => unit::unit(&grammar, !self.keeps_steps && trims_next(&passes[index + 1..]), budget)?,
                Pass::Term => term::term(&grammar, &mut names),
                Pass::Bin => split::bin(&grammar, &mut names),
                Pass::Pad => pad::pad(&grammar, &mut names),
            };
            let after = draft.finish(budget)?;
            if self.keeps_steps {
                steps.push(Step { pass, before: grammar, after: after.clone() });
            }
            grammar = after;
        }
        let is_empty = !grammar.rules().productive()[grammar.rules().start.index()];
        Ok(Normalized { dropped_empty_word: had_empty_word && !has_empty_word(&grammar), is_empty, grammar, steps })
    }

    fn empty_word(&self, start_is_fresh: bool) -> EmptyWord {
        match (self.drops_empty_word, start_is_fresh) {
            (true, _) => EmptyWord::Dropped,
            (false, true) => EmptyWord::AtPresentStart,
            (false, false) => EmptyWord::AtFreshStart,
        }
    }
}

fn has_empty_word(grammar: &Grammar) -> bool {
    grammar.rules().nullable()[grammar.rules().start.index()]
}

/// Whether what is unreachable now will be dropped before it can have any effect.
fn trims_next(upcoming: &[Pass]) -> bool {
    upcoming.iter().find(|pass| !matches!(pass, Pass::SelfLoops | Pass::Productive)) == Some(&Pass::Reachable)
}

impl Normalized {
    /// What the reader must know about the language of the result, a sentence each.
    pub fn notes(&self) -> Vec<&'static str> {
        let dropped = "The empty word was dropped: this grammar derives every word of the original but ε.";
        let empty = "The language is empty: the start symbol derives no word.";
        [(self.dropped_empty_word, dropped), (self.is_empty, empty)]
            .into_iter()
            .filter_map(|(applies, note)| applies.then_some(note))
            .collect()
    }
}
