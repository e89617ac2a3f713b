//! `gramlens pump`

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use crate::cli::failure::{Outcome, Status};
use crate::cli::json::WordJson;
use crate::cli::output::{Output, Tone, paint};
use crate::cli::rejection::{self, abridged};
use crate::cli::session::Session;
use crate::cli::word_input::WordInput;
use crate::course::{Pumping, Split};
use crate::grammar::Word;
use crate::support::counted;

/// Split a word into u v w x y, as in the pumping lemma
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens pump 'S -> aSb | c' aacbb")]
pub(in crate::cli) struct Pump {
    #[command(flatten)]
    input: WordInput,
}

#[derive(Serialize)]
struct Document<'a> {
    u: WordJson<'a>,
    v: WordJson<'a>,
    w: WordJson<'a>,
    x: WordJson<'a>,
    y: WordJson<'a>,
    nonterminal: &'a str,
}

impl Pump {
    pub fn run(self, session: &mut Session) -> Outcome {
        let word = self.input.read_one(session)?;
        match Pumping::of(&word, &session.budget)? {
            Pumping::Rejected(why) => return rejection::refuse(session, &word, &why, json!({ "nonterminal": null })),
            Pumping::NoSplit if session.options.json => {
                session.out.json(&json!({ "word": WordJson(&word), "accepted": true, "nonterminal": null }))?;
            }
            Pumping::NoSplit => {
                let why = "no tree of this word repeats a nonterminal on one path with tokens between the two";
                session.out.line(format_args!("{}  {why}", paint(Tone::Bad, "no split")))?;
                if word.grammar().precedence().is_some() {
                    session
                        .out
                        .line("A repeat counts only where the precedence declarations keep the pumped trees.")?;
                }
                session
                    .out
                    .line("If the language is infinite, as `info` tells, every long enough word has a split.")?;
            }
            Pumping::Split(split) => {
                let parts = split.parts();
                if session.options.json {
                    let [u, v, w, x, y] = parts.each_ref().map(WordJson);
                    session.out.json(&Document {
                        u,
                        v,
                        w,
                        x,
                        y,
                        nonterminal: word.grammar().name(split.nonterminal),
                    })?;
                } else {
                    write_split(&mut session.out, &split, &parts)?;
                }
                return Ok(Status::Yes);
            }
        }
        Ok(Status::No)
    }
}

pub(super) fn write_split(out: &mut Output, split: &Split, parts: &[Word; 5]) -> Outcome<()> {
    let grammar = split.word.grammar();
    let [start, repeated] = [grammar.rules().start, split.nonterminal].map(|own| grammar.symbol_text(own.into()));
    let [u, v, w, x, y] = parts;
    let around = |before: &Word, after: &Word| {
        let side = |side: &Word| (!side.is_empty()).then(|| abridged(side));
        [side(before), Some(paint(Tone::Marked, &repeated).to_string()), side(after)].into_iter().flatten().join(" ")
    };
    out.line(paint(Tone::Strong, format_args!("{repeated} repeats on one path of a parse tree")))?;
    out.line(format_args!("  {start} ⇒* {}", around(u, y)))?;
    out.line(format_args!("  {repeated} ⇒⁺ {}", around(v, x)))?;
    out.line(format_args!("  {repeated} ⇒* {}", abridged(w)))?;
    let middle = counted(v.len() + w.len() + x.len(), "token");
    out.line(paint(Tone::Strong, format_args!("The split, in which v w x has {middle}")))?;
    "uvwxy"
        .chars()
        .zip(parts)
        .try_for_each(|(letter, part)| out.line(format_args!("  {letter} = {}", abridged(part))))?;
    out.line(paint(Tone::Strong, "So the grammar derives u vⁱ w xⁱ y for every i"))?;
    Ok((0..4).try_for_each(|times| out.line(format_args!("  i = {times}: {}", abridged(&split.pumped(times)))))?)
}
