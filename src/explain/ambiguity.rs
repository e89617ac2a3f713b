//! The verdict on ambiguity, but for the witness.

use std::io;

use rustc_hash::FxHashSet;

use super::contract::{Explain, Wording};
use super::document::{Block, Document, FieldLayout, Value};
use super::fix::word_pointer;
use super::line::{Line, Role, spans};
use super::rules::{idle_rules, located_rule, word_impossible_tokens};
use super::witness::word_witness;
use super::word::{abridged, visible};
use crate::ambiguity::{Listing, MAX_UNCLEARED, Uncleared, Undecided, Verdict};
use crate::answer::{Ambiguity, Conflicts};
use crate::grammar::Grammar;
use crate::notation::Notation;
use crate::render::{Picture, Subject};
use crate::support::{Setting, counted, some_of};

const MAX_UNREACHED: usize = 12;
const PLACES: FieldLayout = FieldLayout { indent: 2, label: 19 };
/// Counts of up to so many digits are aligned.
const MAX_ALIGNED: usize = 24;
/// Terminals of more characters are not tested for being spelt by others.
const MAX_SPELT: usize = 64;

impl Explain for Ambiguity {
    /// What a proof leaves unsaid, where that is likely to be taken for granted.
    fn notes(&self) -> Vec<String> {
        let (grammar, rules) = (&self.grammar, self.grammar.rules());
        let mut notes = Vec::new();
        if !matches!(self.verdict(), Verdict::Unambiguous(_)) {
            return notes;
        }
        if !rules.productive()[rules.start.index()] {
            notes.push("the language is empty, so no word has any tree; `info` shows why".into());
        } else if self.unreached().contains(&grammar.start()) {
            notes.push("the language is empty, since every sentence needs a token that no text gives".into());
        }
        // In these notations people think of texts, and not of tokens.
        if matches!(grammar.notation(), Notation::Bnf | Notation::Ebnf) && !grammar.has_lexer() {
            let texts: FxHashSet<&str> = grammar.terminals().collect();
            if let Some(text) = grammar.terminals().find(|text| is_spelt_by_others(text, &texts)) {
                notes.push(format!(
                    "the proof is about tokens; the text `{text}` is one terminal, and also several in a row"
                ));
            }
        }
        notes
    }

    fn picture(&self) -> Option<Picture<'_>> {
        self.witness().map(|witness| Picture(Subject::Witness(witness.trees())))
    }
}

fn is_spelt_by_others(text: &str, texts: &FxHashSet<&str>) -> bool {
    // The lengths of the beginnings of `text` that other terminals spell.
    let mut ends = vec![0];
    for end in (1..=text.len()).filter(|&end| text.is_char_boundary(end)).take(MAX_SPELT) {
        if ends.iter().any(|&start| end - start < text.len() && texts.contains(&text[start..end])) {
            ends.push(end);
        }
    }
    ends.last() == Some(&text.len())
}

impl Wording for Ambiguity {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let unreached = self.unreached();
        let idle = idle_rules(&self.grammar).filter(|_| self.witness().is_none());
        let idle = idle.map_or_else(Line::default, |idle| spans!["; ", Role::Marked.of(format!("but {idle}"))]);
        document.paragraph(spans![headline(self.verdict()), coverage(&self.grammar, unreached.len()), idle])?;
        if !unreached.is_empty() {
            let setting = Role::Setting(Setting::Start).of("another start symbol");
            let names = some_of(&unreached, MAX_UNREACHED);
            document.remark(spans![format!("not covered: {names}; "), setting, " gives a verdict on any of them"])?;
        }
        if self.witness().is_none() {
            word_impossible_tokens(document, &self.grammar)?;
        }
        match self.verdict() {
            Verdict::Ambiguous(witness) => word_witness(document, &self.grammar, witness)?,
            Verdict::Unambiguous(_) => {}
            Verdict::Undecided(undecided) => word_uncleared(document, &self.grammar, undecided)?,
        }
        if let Some(conflicts) = &self.conflicts {
            word_conflicts(document, conflicts, self.verdict())?;
        }
        document.flush()?;
        match self.listing()? {
            Some(listing) if !listing.words.is_empty() => word_listing(document, listing)?,
            _ => {}
        }
        if self.witness().is_some() && !document.has_pictures() {
            document.gap()?;
            word_pointer(document)?;
        }
        Ok(())
    }
}

fn word_listing(document: &mut Document<'_>, listing: &Listing) -> io::Result<()> {
    let cut = if listing.limit.is_some() { ", as far as the limits allowed" } else { "" };
    document.gap()?;
    document.heading(format!("the first ambiguous words and their numbers of trees{cut}"))?;
    let columns = listing.words.iter().map(|(_, count)| count.to_string().len()).max().unwrap_or(0).min(MAX_ALIGNED);
    document.listing(2, listing.words.iter().map(|(word, count)| format!("{count:>columns$}  {}", visible(word))))
}

fn headline(verdict: &Verdict) -> Line {
    match verdict {
        Verdict::Ambiguous(witness) => {
            let count = witness.count();
            let trees = if count.is_infinite() { "infinitely many".to_owned() } else { count.to_string() };
            let rank = if witness.is_shortest() { "no shorter word has two" } else { "not known to be shortest" };
            let length = counted(witness.word().len(), "token");
            let doubt = match (witness.word().lacks_text(), witness.is_conditional()) {
                (true, _) => "; no text was found for it",
                (_, true) => "; a predicate may rule one out",
                _ => "",
            };
            let found = format!(" a word of {length} has {trees} trees; {rank}");
            spans![Role::Bad.of("ambiguous:"), found, Role::Marked.of(doubt)]
        }
        Verdict::Unambiguous(proof) => {
            spans![Role::Good.of("unambiguous:"), format!(" {} (proof: {proof})", proof.explanation())]
        }
        Verdict::Undecided(undecided) => {
            let reach = match undecided.searched_to.map(|length| counted(length, "token")) {
                Some(length) => format!(" no word of at most {length} has two trees, and longer ones may"),
                None => " the search had not begun".into(),
            };
            spans![Role::Marked.of("undecided:"), reach]
        }
    }
}

/// The end of a headline that is about a part of the grammar.
fn coverage(grammar: &Grammar, unreached: usize) -> Line {
    if unreached == 0 {
        return Line::default();
    }
    let all = grammar.rules().nonterminals().filter(|&nonterminal| !grammar.is_helper(nonterminal)).count();
    let share = format!("this covers only {} of {all} nonterminals", all - unreached);
    spans!["; ", Role::Marked.of(share), format!(", those that {} reaches", grammar.start())]
}

fn word_uncleared(document: &mut Document<'_>, grammar: &Grammar, undecided: &Undecided) -> io::Result<()> {
    if !undecided.uncleared.is_empty() {
        let perhaps_more = if undecided.uncleared.len() == MAX_UNCLEARED { ", and perhaps others" } else { "" };
        document.gap()?;
        document.heading(format!("no proof cleared these places{perhaps_more}"))?;
    }
    let mut field = |label: &str, rule| document.field(PLACES, label, Value::Prose(located_rule(grammar, rule)));
    for place in &undecided.uncleared {
        match *place {
            Uncleared::Rules([one, other]) if one != other => {
                field("the choice between", one)?;
                field("               and", other)?;
            }
            Uncleared::Rules([rule, _]) | Uncleared::Split(rule) => field("the split of", rule)?,
        }
    }
    Ok(())
}

fn word_conflicts(document: &mut Document<'_>, conflicts: &Conflicts, verdict: &Verdict) -> io::Result<()> {
    let Conflicts { shift_reduce, reduce_reduce, searched_to, list } = conflicts;
    document.gap()?;
    document
        .heading(format!("conflicts left in the table: {shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce"))?;
    let unshown = match (verdict, searched_to) {
        (Verdict::Unambiguous(_), _) => "no ambiguity, by the proof above".to_owned(),
        (_, None) => "no ambiguity as far as was searched".to_owned(),
        (_, Some(length)) => format!("no ambiguity within {} of stack and remaining input", counted(length, "symbol")),
    };
    for conflict in list {
        document.add(Block::Paragraph { indent: 2, text: Line::message(&conflict.description) })?;
        document.add(match &conflict.word {
            Some(word) => {
                Block::Paragraph { indent: 4, text: spans![Role::Bad.of("real:"), " ", Role::Code.of(abridged(word))] }
            }
            None => Block::Remark { indent: 4, text: unshown.as_str().into() },
        })?;
    }
    if matches!(verdict, Verdict::Ambiguous(_)) {
        let real = list.iter().filter(|conflict| conflict.word.is_some()).count();
        document.paragraph(format!("{real} of these {} shown to be real", list.len()))?;
    }
    Ok(())
}
