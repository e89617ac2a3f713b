//! `gramlens ambiguity`

use std::ffi::OsString;
use std::path::PathBuf;

use super::ambiguity_json::Document;
use crate::ambiguity::{
    AmbiguityOptions, ConflictReport, DEFAULT_TIME, Inquiry, Listing, MAX_UNCLEARED, Uncleared, Undecided, Verdict,
    explain_conflicts, list_ambiguous,
};
use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::output::{Output, Tone, counted, paint};
use crate::cli::progress::search_progress;
use crate::cli::rejection::abridged;
use crate::cli::session::{Input, Session};
use crate::cli::witness_text::{located_rule, write_witness};
use crate::lr::Resolved;
use crate::notation::Notation;
use crate::render::Picture;
use crate::support::{Budget, Error, Result};

/// Find a word with two parse trees, or prove that there is none
#[derive(Debug, Default, clap::Args)]
#[command(after_help = "Example:\n  gramlens ambiguity 'E -> E+E | a' -o witness.svg")]
pub(in crate::cli) struct Ambiguity {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    grammar: OsString,
    /// Search all words of at most N tokens, and no longer one [default: every method, for 10 s]
    #[arg(short = 'n', long, value_name = "N")]
    max_length: Option<u64>,
    /// Also list the first K ambiguous words
    #[arg(long, value_name = "K")]
    list: Option<usize>,
    /// Only search
    #[arg(long)]
    no_proof: bool,
    /// Also draw the witness: .svg, .png, .dot, .tex or .pdf
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) struct Answer {
    pub verdict: Verdict,
    pub listing: Option<Listing>,
    /// For a yacc grammar: its table, and what became of each conflict.
    pub conflicts: Option<(Resolved, ConflictReport)>,
}

impl Ambiguity {
    pub fn run(self, session: &mut Session) -> Outcome {
        let input = session.read_grammar(&self.grammar)?;
        session.check_picture(self.output.as_deref())?;
        let answer = self.answer(&input, &session.budget)?;
        let drawn = match &answer.verdict {
            Verdict::Ambiguous(witness) => {
                session.draw_known(Picture::Witness(witness.trees()), self.output.as_deref())
            }
            _ => Ok(()),
        };
        let unfinished = match &answer.verdict {
            Verdict::Undecided(undecided) => undecided.limit.clone(),
            _ => {
                answer.listing.as_ref().and_then(|listing| listing.limit.clone()).filter(|_| self.max_length.is_some())
            }
        };
        if !session.options.json {
            write_answer(&mut session.out, &input, &answer)?;
        } else if drawn.is_ok() {
            session.out.json(&Document::new(&input.grammar, &answer, unfinished.as_ref()))?;
        }
        drawn?;
        let is_ambiguous = matches!(answer.verdict, Verdict::Ambiguous(_));
        if self.output.is_some() && !is_ambiguous {
            crate::cli::messages::note("nothing is drawn, since there is no witness");
        }
        unfinished.map_or(Ok(Status::yes_if(!is_ambiguous)), |limit| Err(Failure::Limit(limit)))
    }

    /// The command with no option but `-n`.
    pub(super) fn up_to(max_length: Option<u64>) -> Self {
        Self { max_length, ..Self::default() }
    }

    pub(super) fn answer(&self, input: &Input, budget: &Budget) -> Result<Answer> {
        let budget = &match self.max_length {
            Some(_) => budget.clone(),
            None => budget.by_default_within(DEFAULT_TIME),
        };
        let (grammar, progress) = (&input.grammar, search_progress());
        let mut options = AmbiguityOptions::new().proofs(!self.no_proof);
        options.max_length = self.max_length;
        let has_table = input.notation == Notation::Yacc || grammar.precedence().is_some();
        let resolved = match has_table.then(|| Resolved::new(grammar, budget)).transpose() {
            Err(Error::Limit(_)) => None,
            resolved => resolved?,
        };
        let report_length = |length| progress.set_position(length);
        let inquiry =
            Inquiry { resolved: resolved.as_ref(), progress: &report_length, ..Inquiry::new(grammar, &options) };
        let verdict = inquiry.verdict(budget)?;

        let is_ambiguous = matches!(verdict, Verdict::Ambiguous(_));
        let conflicts = resolved.filter(|resolved| !resolved.conflicts.is_empty()).map(|resolved| {
            let report = match &verdict {
                Verdict::Ambiguous(_) => explain_conflicts(grammar, &resolved, self.max_length, budget)?,
                _ => ConflictReport::without_sentences(&resolved),
            };
            Ok::<_, Error>((resolved, report))
        });
        let conflicts = conflicts.transpose()?;
        let listing = self
            .list
            .map(|wanted| list_ambiguous(grammar, if is_ambiguous { wanted } else { 0 }, self.max_length, budget));
        Ok(Answer { verdict, listing: listing.transpose()?, conflicts })
    }
}

pub(super) fn write_answer(out: &mut Output, input: &Input, answer: &Answer) -> Outcome<()> {
    match &answer.verdict {
        Verdict::Ambiguous(witness) => write_witness(out, input, witness)?,
        Verdict::Unambiguous(proof) => {
            out.line(format_args!("{} {} (proof: {proof})", paint(Tone::Good, "unambiguous:"), proof.explanation()))?;
        }
        Verdict::Undecided(undecided) => write_undecided(out, input, undecided)?,
    }
    if let Some((resolved, report)) = &answer.conflicts {
        write_conflicts(out, resolved, report, &answer.verdict)?;
    }
    if let Some(listing) = answer.listing.as_ref().filter(|listing| !listing.words.is_empty()) {
        let cut = if listing.limit.is_some() { ", as far as the limits allowed" } else { "" };
        heading(out, format_args!("the first ambiguous words and their numbers of trees{cut}"))?;
        let columns = listing.words.iter().map(|(_, count)| count.to_string().len()).max().unwrap_or(0).min(24);
        listing.words.iter().try_for_each(|(word, count)| out.line(format_args!("  {count:>columns$}  {word}")))?;
    }
    Ok(())
}

fn heading(out: &mut Output, text: impl std::fmt::Display) -> Outcome<()> {
    out.line("")?;
    Ok(out.line(paint(Tone::Strong, text))?)
}

fn write_undecided(out: &mut Output, input: &Input, undecided: &Undecided) -> Outcome<()> {
    let reach = match undecided.searched_to {
        Some(length) => format!("no word of at most {} has two trees, and longer ones may", counted(length, "token")),
        None => "the search had not begun".into(),
    };
    out.line(format_args!("{} {reach}", paint(Tone::Marked, "undecided:")))?;
    if !undecided.uncleared.is_empty() {
        let perhaps_more = if undecided.uncleared.len() == MAX_UNCLEARED { ", and perhaps others" } else { "" };
        heading(out, format_args!("no proof cleared these places{perhaps_more}"))?;
    }
    for place in &undecided.uncleared {
        match *place {
            Uncleared::Rules([one, other]) if one != other => {
                out.line(format_args!("  the choice between {}", located_rule(input, one)))?;
                out.line(format_args!("                 and {}", located_rule(input, other)))?;
            }
            Uncleared::Rules([rule, _]) | Uncleared::Split(rule) => {
                out.line(format_args!("  the split of       {}", located_rule(input, rule)))?;
            }
        }
    }
    Ok(())
}

fn write_conflicts(out: &mut Output, resolved: &Resolved, report: &ConflictReport, verdict: &Verdict) -> Outcome<()> {
    let [shift_reduce, reduce_reduce] = resolved.conflict_counts();
    heading(
        out,
        format_args!("conflicts left in the table: {shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce"),
    )?;
    let unshown = match verdict {
        Verdict::Unambiguous(_) => "no ambiguity, by the proof above".to_owned(),
        Verdict::Undecided(_) => "no ambiguity as far as was searched".to_owned(),
        Verdict::Ambiguous(_) => {
            format!("no ambiguity within {} of stack and remaining input", counted(report.searched_to, "symbol"))
        }
    };
    for (conflict, sentence) in resolved.conflict_texts().iter().zip(&report.sentences) {
        out.line(format_args!("  {conflict}"))?;
        match sentence {
            Some(word) => out.line(format_args!("    {} {}", paint(Tone::Bad, "real:"), abridged(word)))?,
            None => out.line(format_args!("    {}", paint(Tone::Faint, &unshown)))?,
        }
    }
    Ok(())
}
