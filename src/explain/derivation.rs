//! Derivations: one form a line, with the symbol to be rewritten marked and its rule beside it.

use std::io;

use itertools::Itertools;

use super::contract::{Explain, Wording};
use super::document::Document;
use super::line::{Line, Role, spans};
use super::word::rejected;
use crate::answer::Derivation;
use crate::grammar::{Grammar, RuleId};
use crate::render::{Picture, Subject};
use crate::support::{counted, with_visible_blanks};
use crate::tree::{self, Step};

/// The rules stand in one column unless a form is wider than this.
const MAX_ALIGNED: usize = 72;

/// A sentential form, and the position and rule of the step that follows it.
pub(super) struct Form<'a> {
    pub labels: Vec<&'a str>,
    pub rewrite: Option<(usize, RuleId)>,
}

impl<'a> From<Step<'a>> for Form<'a> {
    fn from(step: Step<'a>) -> Self {
        Self { labels: step.form.iter().map(|node| node.shown_label()).collect(), rewrite: step.rewrite }
    }
}

impl Form<'_> {
    pub fn line(&self) -> Line {
        let shown = |labels: &[&str]| labels.iter().map(|label| with_visible_blanks(label)).join(" ");
        let Some((at, _)) = self.rewrite else {
            return if self.labels.is_empty() { "ε".into() } else { shown(&self.labels).into() };
        };
        let marked = Role::Marked.of(format_args!("«{}»", self.labels[at]));
        let parts = [shown(&self.labels[..at]).into(), marked, shown(&self.labels[at + 1..]).into()];
        Line::joined(parts.into_iter().filter(|part: &Line| !part.is_blank()), " ")
    }
}

/// Writes forms one by one, since all together can be too large to keep.
pub(super) struct FormWriter<'a> {
    grammar: &'a Grammar,
    columns: usize,
    is_first: bool,
}

impl<'a> FormWriter<'a> {
    /// Looks at the first forms, to align their rules.
    pub fn new<'f>(grammar: &'a Grammar, forms: impl Iterator<Item = Form<'f>>) -> Self {
        let widths = forms.map(|form| form.line().width());
        Self { grammar, columns: widths.take_while(|&width| width <= MAX_ALIGNED).max().unwrap_or(0), is_first: true }
    }

    pub fn write(&mut self, document: &mut Document<'_>, form: &Form<'_>) -> io::Result<()> {
        let mut line = spans![if self.is_first { "  " } else { "⇒ " }, form.line().padded(self.columns)];
        self.is_first = false;
        if let Some((_, rule)) = form.rewrite {
            line.push(spans!["    ", Role::Faint.of(self.grammar.rule_text(rule))]);
        }
        document.code(0, line)
    }
}

impl Explain for Derivation {
    fn picture(&self) -> Option<Picture<'_>> {
        self.derivation().map(|derivation| Picture(Subject::Derivation(derivation)))
    }
}

impl Wording for Derivation {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let Some(derivation) = self.derivation() else {
            return self.rejection().map_or(Ok(()), |rejection| rejected(document, &self.word, rejection));
        };
        document.figure("the derivation", Subject::Derivation(derivation), |document| {
            let derivation = tree::Derivation { tree: &derivation.tree.flattened(), ..derivation };
            let steps = counted(derivation.step_count(), "step");
            document
                .heading(format!("{} derivation in {steps}; « » marks what is rewritten", derivation.side.name()))?;
            let mut writer = FormWriter::new(self.word.grammar(), derivation.steps().map(Form::from));
            self.last_pass.run(self.metered(derivation.steps()), |step| writer.write(document, &step.into()))
        })
    }
}
