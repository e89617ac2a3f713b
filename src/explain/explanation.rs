//! The causes at work in the user's own words.

use std::io;

use super::cause::{
    complaint, field, phrase_in_word, with_readings, word_both_trees, word_condition, word_cure, word_readings,
    word_sources,
};
use super::contract::{Explain, Wording};
use super::document::{Block, Document, Value};
use super::line::{Line, Role, spans};
use super::rules::more_in_json;
use super::trees::so_many_trees;
use super::word::{in_line, labelled, named, place, rejected};
use crate::answer::{CauseAtWork, ExplainedWord, Explanation};
use crate::grammar::Word;
use crate::notation::Locator;
use crate::render::{Picture, Subject};
use crate::support::{counted, shortened};

const MOST_CAUSES: usize = 40;
/// A count of more digits is cut short.
const MOST_DIGITS: usize = 60;

impl Explain for Explanation {
    /// Two trees of the first word that has two.
    fn picture(&self) -> Option<Picture<'_>> {
        self.results().iter().find_map(|result| result.trees.as_ref()).map(|trees| Picture(Subject::Witness(trees)))
    }
}

impl Wording for Explanation {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        for (index, ExplainedWord { word, count, rejection, causes, .. }) in self.results().iter().enumerate() {
            if index > 0 && !self.results()[index - 1].causes.is_empty() {
                document.gap()?;
            }
            if let Some(rejection) = rejection {
                rejected(document, word, rejection)?;
                continue;
            }
            let (trees, role) = (so_many_trees(count), if count.is_ambiguous() { Role::Bad } else { Role::Good });
            let trees = if count.is_infinite() || trees.len() <= MOST_DIGITS {
                trees
            } else {
                shortened(&trees, 12) + " trees"
            };
            let by = if causes.is_empty() { String::new() } else { format!(", by {}", counted(causes.len(), "cause")) };
            labelled(document, spans![role.of(trees), by], named(word))?;
            let locator = causes.first().and_then(|_| Locator::new(word));
            for found in causes.iter().take(MOST_CAUSES) {
                word_cause(document, word, found, locator.as_ref(), causes.len() == 1)?;
            }
            if causes.len() > MOST_CAUSES {
                document.gap()?;
                document.remark(more_in_json(causes.len() - MOST_CAUSES))?;
            }
        }
        Ok(())
    }
}

fn word_cause(
    document: &mut Document<'_>,
    word: &Word,
    CauseAtWork { cause, span, times }: &CauseAtWork,
    locator: Option<&Locator<'_>>,
    is_alone: bool,
) -> io::Result<()> {
    let often = if *times > 1 { format!(" (in {times} phrases)") } else { String::new() };
    document.gap()?;
    document.add(Block::Entry(spans![
        Role::Bad.of(cause.nonterminal()),
        ": ",
        complaint(cause.site, cause.kind),
        often
    ]))?;
    let excerpt = match locator {
        Some(locator) => {
            let location = locator.locate(span.clone());
            let note = Line::from(place(locator, &location));
            in_line(location, Role::Marked, note)
        }
        None => phrase_in_word(word, span.clone(), cause.nonterminal().into()),
    };
    field(document, "phrase", Value::Excerpt(excerpt))?;
    with_readings(cause.trees(), |readings| word_readings(document, &readings, cause.kind, cause.pick))?;
    word_condition(document, cause.trees())?;
    word_sources(document, cause.grammar(), cause.site.rules().map(|rule| (rule, "")))?;
    cause.kind.into_iter().try_for_each(|fault| word_cure(document, cause.grammar(), fault))?;
    document.figure("the trees", Subject::Witness(cause.trees()), |document| {
        if is_alone { word_both_trees(document, cause.trees()) } else { Ok(()) }
    })
}
