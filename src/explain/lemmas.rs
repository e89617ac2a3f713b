//! A proof by induction, as lemmas that a teacher can follow.

use std::io;

use itertools::Itertools;

use super::document::Document;
use super::line::{Role, spans};
use super::rules::reasoned_lines;
use crate::equivalence::{Argument, Form, Lemma, Reason};
use crate::grammar::{Nonterminal, Symbol};
use crate::support::some_of;

const MOST_NAMES: usize = 12;

pub(super) fn word_argument(document: &mut Document<'_>, argument: &Argument) -> io::Result<()> {
    let writer = Writer(argument);
    writer.word_rules(document)?;
    document.gap()?;
    document.paragraph("α ⊆ β says that every word of α is a word of β. All lemmas are proved together, by induction on the length of words: each may use earlier ones, and any one for a part of a word that is shorter than the whole.")?;
    for (index, lemma) in argument.proof.lemmas.iter().enumerate() {
        let claim = writer.inclusion(&lemma.claim.form(), &lemma.claim.within);
        document.gap()?;
        document.paragraph(spans![Role::Strong.of(format_args!("Lemma {}", index + 1)), "  ", Role::Code.of(claim)])?;
        reasoned_lines(document, writer.steps(index, lemma))?;
    }
    document.gap()?;
    document.heading("Therefore")?;
    let conclusions = argument.proof.conclusions.iter().map(|&(sides, reason)| {
        let [part, whole] = sides.map(|own| vec![Symbol::from(own)]);
        let within = [whole];
        (writer.inclusion(&part, &within), writer.reason(reason, &within, usize::MAX))
    });
    reasoned_lines(document, conclusions.collect())
}

struct Writer<'a>(&'a Argument);

impl Writer<'_> {
    fn name(&self, own: Nonterminal) -> String {
        self.0.legend.name(own.into())
    }

    fn form(&self, form: &[Symbol]) -> String {
        if form.is_empty() { "ε".into() } else { form.iter().map(|&symbol| self.0.legend.name(symbol)).join(" ") }
    }

    fn forms<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> String {
        let text = forms.into_iter().map(|form| self.form(form)).join(" | ");
        if text.is_empty() { "∅".into() } else { text }
    }

    fn inclusion(&self, form: &[Symbol], within: &[Form]) -> String {
        format!("{} ⊆ {}", self.form(form), self.forms(within))
    }

    /// `user` is the index of the lemma that relies on it.
    fn reason(&self, reason: Reason, within: &[Form], user: usize) -> String {
        match reason {
            Reason::Derived(index) => format!("{} derives it", self.form(&within[index])),
            Reason::Automaton => "the automaton accepts all its words".into(),
            Reason::Claim(index) if index < user => format!("lemma {}", index + 1),
            Reason::Claim(index) => format!("lemma {}, for a shorter word", index + 1),
            Reason::Cases => "by its rules".into(),
        }
    }

    fn steps(&self, index: usize, Lemma { claim, pieces, choices }: &Lemma) -> Vec<(String, String)> {
        let covered = claim.pieces.iter().zip(pieces).filter(|(piece, _)| piece.cover != [piece.symbols.clone()]);
        let covered = covered.map(|(piece, &reason)| {
            (self.inclusion(&piece.symbols, &piece.cover), self.reason(reason, &piece.cover, index))
        });
        // A choice that is one of the forms needs no word.
        let left = choices.iter().filter(|(form, _)| !claim.within.contains(form)).enumerate().map(
            |(number, (form, reason))| {
                let lead = if number == 0 { "then" } else { " and" };
                (format!("{lead} {}", self.inclusion(form, &claim.within)), self.reason(*reason, &claim.within, index))
            },
        );
        covered.unique().chain(left).collect()
    }

    fn word_rules(&self, document: &mut Document<'_>) -> io::Result<()> {
        let (legend, basis) = (&self.0.legend, &self.0.proof.basis);
        let is_solid_copy = |own: Nonterminal| own.index() / basis.given == 1;
        document.heading("The rules, with ₁ for the first grammar and ₂ for the second")?;
        for own in basis.rules.nonterminals().filter(|&own| !is_solid_copy(own) && !basis.rules.of(own).is_empty()) {
            if own.index() == 2 * basis.given {
                document.paragraph("A finite automaton, as rules:")?;
            }
            let sides = basis.rules.of(own).iter().map(|&id| &basis.rules[id].rhs);
            let written =
                sides.filter(|side| !side.iter().filter_map(|symbol| symbol.nonterminal()).any(is_solid_copy));
            document.code(2, format!("{} → {}", self.name(own), self.forms(written)))?;
        }
        if !legend.merged.is_empty() {
            let pairs = legend.merged.iter().map(|&[own, other]| format!("{} as {}", self.name(own), self.name(other)));
            document.paragraph(format!(
                "Nonterminals with the same rules are written alike: {}.",
                some_of(pairs, MOST_NAMES)
            ))?;
        }
        if !legend.unchanged.is_empty() {
            let names = some_of(legend.unchanged.iter().map(|&own| legend.unmarked_name(own)), MOST_NAMES);
            document.paragraph(format!("These have the same rules in both grammars, and count as tokens: {names}."))?;
        }
        match basis.rules.nonterminals().find(|&own| is_solid_copy(own) && !basis.rules.of(own).is_empty()) {
            Some(_) => document.paragraph("X° stands for the words of X but the empty one."),
            None => Ok(()),
        }
    }
}
