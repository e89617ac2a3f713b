//! The split of the pumping lemma.

use std::io;

use super::contract::{Explain, Wording};
use super::document::Document;
use super::line::{Line, Role, spans};
use super::word::{abridged, labelled, rejected};
use crate::answer::Pumping;
use crate::course::{Pumpable, Split};
use crate::grammar::Word;
use crate::support::counted;

const PUMPED_SHOWN: usize = 4;

impl Explain for Pumping {}

impl Wording for Pumping {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        match &self.outcome {
            Pumpable::Rejected(rejection) => rejected(document, &self.word, rejection),
            Pumpable::Split(split) => word_split(document, split),
            Pumpable::NoSplit => {
                let why = "no tree of this word repeats a nonterminal on one path with tokens between the two";
                labelled(document, Role::Bad.of("no split"), why)?;
                if self.word.grammar().has_precedence() {
                    document
                        .paragraph("A repeat counts only where the precedence declarations keep the pumped trees.")?;
                }
                let comfort = "If the language is infinite, as `info` tells, every long enough word has a split.";
                document.paragraph(Line::message(comfort))
            }
        }
    }
}

fn word_split(document: &mut Document<'_>, split: &Split) -> io::Result<()> {
    let grammar = split.word.grammar();
    let [start, repeated] = [grammar.rules().start, split.nonterminal].map(|own| grammar.symbol_text(own.into()));
    let parts = split.parts();
    let [u, v, w, x, y] = &parts;
    let around = |before: &Word, after: &Word| {
        let side = |side: &Word| (!side.is_empty()).then(|| Line::from(abridged(side)));
        Line::joined([side(before), Some(Role::Marked.of(&repeated)), side(after)].into_iter().flatten(), " ")
    };
    document.heading(format!("{repeated} repeats on one path of a parse tree"))?;
    document.code(2, spans![format!("{start} ⇒* "), around(u, y)])?;
    document.code(2, spans![format!("{repeated} ⇒⁺ "), around(v, x)])?;
    document.code(2, format!("{repeated} ⇒* {}", abridged(w)))?;
    document.heading(format!("The split, in which v w x has {}", counted(v.len() + w.len() + x.len(), "token")))?;
    document.listing(2, "uvwxy".chars().zip(&parts).map(|(letter, part)| format!("{letter} = {}", abridged(part))))?;
    document.heading("So the grammar derives u vⁱ w xⁱ y for every i")?;
    document.listing(2, (0..PUMPED_SHOWN).map(|times| format!("i = {times}: {}", abridged(&split.pumped(times)))))
}
