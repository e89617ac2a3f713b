//! `gramlens derive`

use std::path::PathBuf;

use serde::{Serialize, Serializer};
use serde_json::json;

use super::tree::trees_of_rank;
use crate::cli::arguments::from_one;
use crate::cli::failure::{Outcome, Status};
use crate::cli::json::{LabelJson, WordJson};
use crate::cli::output::{Tone, counted, paint};
use crate::cli::rejection;
use crate::cli::session::Session;
use crate::cli::steps_text::write_steps;
use crate::cli::word_input::WordInput;
use crate::cyk::Parser;
use crate::notation::json::RuleJson;
use crate::render::Picture;
use crate::support::Limit;
use crate::tree::{Derivation, Side, Step};

/// Steps times tokens: about the number of symbols in all forms together.
const MAX_SYMBOLS: usize = 200_000_000;

/// Show the leftmost or rightmost derivation of a word, or check one of yours
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens derive 'S -> aSb | ε' aabb\n  \
    gramlens derive 'S -> aSb | ε' --verify 'S => aSb => ab'")]
pub(in crate::cli) struct Derive {
    #[command(flatten)]
    input: WordInput,
    /// Rewrite the rightmost nonterminal in each step
    #[arg(long)]
    rightmost: bool,
    /// Follow this tree, counting from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = from_one)]
    nth: u64,
    /// Check the derivation in this file, or typed here: forms parted by arrows or line ends
    #[arg(long, value_name = "FILE", conflicts_with_all = ["typed", "list", "file", "rightmost", "nth"])]
    verify: Option<PathBuf>,
    /// Also draw it: .svg, .png, .dot, .tex or .pdf
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Document<'a> {
    word: WordJson<'a>,
    #[serde(serialize_with = "stream_steps")]
    steps: Derivation<'a>,
}

#[derive(Serialize)]
struct StepJson<'a> {
    form: Vec<LabelJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rewrites: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<RuleJson<'a>>,
}

fn stream_steps<S: Serializer>(derivation: &Derivation<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let grammar = derivation.tree.grammar();
    serializer.collect_seq(derivation.steps().map(|Step { form, rewrite }| StepJson {
        form: form.into_iter().map(LabelJson::from).collect(),
        rewrites: rewrite.map(|(at, _)| at),
        rule: rewrite.map(|(_, rule)| RuleJson::new(grammar, &grammar.rules()[rule])),
    }))
}

impl Derive {
    pub fn run(self, session: &mut Session) -> Outcome {
        if let Some(typed) = &self.verify {
            return super::verify::run(session, &self.input.grammar, typed, self.output.as_deref());
        }
        let word = self.input.read_one(session)?;
        session.check_picture(self.output.as_deref())?;
        let parser = Parser::prepare(word.grammar(), &session.budget)?;
        let parse = parser.parse(&word, &session.budget)?;
        if let Some(rejection) = parse.rejection() {
            return rejection::refuse(session, &word, &rejection, json!({ "steps": [] }));
        }
        let tree = &trees_of_rank(&parse, self.nth - 1..self.nth, &session.budget)?[0];
        let steps = tree.nodes().filter(|node| node.rule().is_some()).count();
        if steps.saturating_mul(word.len()) > MAX_SYMBOLS {
            let size =
                format!("{steps} forms of up to {} tokens are too many to print; `tree` shows the same", word.len());
            return Err(crate::Error::from(Limit::Size(size)).into());
        }
        let derivation = Derivation { tree, side: if self.rightmost { Side::Rightmost } else { Side::Leftmost } };
        session.draw(Picture::Derivation(derivation), self.output.as_deref())?;
        if session.options.json {
            session.out.json(&Document { word: WordJson(&word), steps: derivation })?;
        } else {
            let heading = format!(
                "{} derivation in {}; « » marks what is rewritten",
                derivation.side.name(),
                counted(steps, "step")
            );
            session.out.line(paint(Tone::Strong, heading))?;
            let lines =
                || derivation.steps().map(|step| (step.form.iter().map(|node| node.label()).collect(), step.rewrite));
            write_steps(&mut session.out, word.grammar(), lines, &session.budget)?;
        }
        Ok(Status::Yes)
    }
}
