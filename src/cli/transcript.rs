//! What a command would print, as styled lines for the report.

use super::failure::Outcome;
use super::output::{Output, Tone, toned_parts};
use crate::render::Run;
use crate::support::counted;

const MOST_LINES: usize = 400;
const LONGEST_RUN: usize = 2000;

/// Lines with no blank one between them.
pub(super) type Block = Vec<Vec<Run>>;

pub(super) fn transcript(write: impl FnOnce(&mut Output) -> Outcome<()>) -> Outcome<Vec<Block>> {
    let lines = Output::record(write)?;
    Ok(lines.split(String::is_empty).filter(|lines| !lines.is_empty()).map(block).collect())
}

fn block(lines: &[String]) -> Block {
    let mut block: Block = lines.iter().take(MOST_LINES).map(|line| runs(line)).collect();
    if lines.len() > MOST_LINES {
        block.push(vec![run(Some(Tone::Faint), &format!("… and {}", counted(lines.len() - MOST_LINES, "more line")))]);
    }
    block
}

/// One line, whose parts may be painted.
pub(super) fn runs(line: &str) -> Vec<Run> {
    toned_parts(line).filter(|(_, text)| !text.is_empty()).map(|(tone, text)| run(tone, text)).collect()
}

fn run(tone: Option<Tone>, text: &str) -> Run {
    let class = tone.map(|tone| match tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Strong => "strong",
        Tone::Faint => "faint",
        Tone::Marked => "marked",
        Tone::Token => "token",
    });
    let cut = text.char_indices().nth(LONGEST_RUN).map(|(end, _)| format!("{}…", &text[..end]));
    Run { class, text: cut.unwrap_or_else(|| text.to_owned()) }
}
