//! The text of `gramlens ambiguity`, but for the witness.

use super::ambiguity::Answer;
use crate::ambiguity::{ConflictReport, Listing, MAX_UNCLEARED, Uncleared, Undecided, Verdict};
use crate::cli::failure::Outcome;
use crate::cli::output::{Output, Tone, paint};
use crate::cli::rejection::abridged;
use crate::cli::session::Input;
use crate::cli::witness_text::{located_rule, write_witness};
use crate::lr::Resolved;
use crate::support::counted;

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
    Ok(())
}

pub(super) fn write_listing(out: &mut Output, listing: &Listing) -> Outcome<()> {
    if listing.words.is_empty() {
        return Ok(());
    }
    let cut = if listing.limit.is_some() { ", as far as the limits allowed" } else { "" };
    heading(out, format_args!("the first ambiguous words and their numbers of trees{cut}"))?;
    let columns = listing.words.iter().map(|(_, count)| count.to_string().len()).max().unwrap_or(0).min(24);
    Ok(listing.words.iter().try_for_each(|(word, count)| out.line(format_args!("  {count:>columns$}  {word}")))?)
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
    if matches!(verdict, Verdict::Ambiguous(_)) {
        let real = report.sentences.iter().flatten().count();
        out.line(format_args!("{real} of these {} shown to be real", report.sentences.len()))?;
    }
    Ok(())
}
