//! `gramlens check`

use serde::Serialize;

use super::batch::Batch;
use crate::cli::failure::Outcome;
use crate::cli::json::WordJson;
use crate::cli::output::{Tone, paint};
use crate::cli::rejection::{self, RejectionJson};
use crate::cli::session::Session;
use crate::cli::word_input::WordInput;
use crate::cyk::{Parser, Rejection};
use crate::grammar::Word;
use crate::lr::Resolved;
use crate::support::{Budget, Result};

/// Say whether words are in the language, and where the others go wrong
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens check 'S -> aSb | ε' aabb abb")]
pub(in crate::cli) struct Check {
    #[command(flatten)]
    input: WordInput,
}

#[derive(Serialize)]
struct Row<'a> {
    word: WordJson<'a>,
    accepted: bool,
    #[serde(flatten)]
    rejection: Option<RejectionJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    precedence: Option<&'a str>,
}

impl Check {
    pub fn run(self, session: &mut Session) -> Outcome {
        let words = self.input.read_many(session)?;
        let batch = Batch::run(&words, &session.budget, Parser::check)?;
        let blames = blame_precedence(&words, &batch.answers, &session.budget)?;
        let results = words.iter().zip(&batch.answers).zip(&blames);
        if session.options.json {
            let rows = results.map(|((word, rejection), blame)| Row {
                word: WordJson(word),
                accepted: rejection.is_none(),
                rejection: rejection.as_ref().map(|rejection| RejectionJson::new(word, rejection)),
                precedence: blame.as_deref(),
            });
            batch.write_json(session, &rows.collect::<Vec<_>>())?;
        } else {
            let (out, rejected) = (&mut session.out, paint(Tone::Bad, "rejected").to_string());
            for ((word, rejection), blame) in results {
                match rejection {
                    None => {
                        out.line(format_args!("{}  {}", paint(Tone::Good, "accepted"), rejection::abridged(word)))?
                    }
                    Some(rejection) => rejection::explain(out, &rejected, word, rejection)?,
                }
                if let Some(blame) = blame {
                    out.line(format_args!("          the bare rules accept it, but {blame}"))?;
                }
            }
        }
        batch.finish(Option::is_none)
    }
}

/// For each word that only the precedence declarations reject, which of them does.
fn blame_precedence(words: &[Word], rejections: &[Option<Rejection>], budget: &Budget) -> Result<Vec<Option<String>>> {
    let mut blames = vec![None; rejections.len()];
    let grammar = words[0].grammar();
    if grammar.precedence().is_none() || rejections.iter().all(Option::is_none) {
        return Ok(blames);
    }
    let bare = Parser::prepare(&grammar.without_precedence(), budget)?;
    let mut resolved = None;
    for ((word, _), blame) in words.iter().zip(rejections).zip(&mut blames).filter(|((_, no), _)| no.is_some()) {
        if bare.check(word, budget)?.is_none() {
            let resolved = match &resolved {
                Some(resolved) => resolved,
                None => &*resolved.insert(Resolved::new(grammar, budget)?),
            };
            *blame = resolved
                .blame(word.terminals(), budget)?
                .or_else(|| Some("the precedence declarations keep none of its trees".into()));
        }
    }
    Ok(blames)
}
