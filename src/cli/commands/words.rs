//! `gramlens words`

use std::ffi::OsString;

use fastrand::Rng;
use num_traits::Zero;
use serde::Serialize;

use crate::cli::failure::{Outcome, Status};
use crate::cli::json::{WordJson, end_stream};
use crate::cli::messages;
use crate::cli::output::{Output, Tone, paint};
use crate::cli::session::Session;
use crate::grammar::{Grammar, Word};
use crate::language::{Language, Multiplicity, Tally};
use crate::lr::kept_rules;
use crate::support::{Budget, counted};

/// List, count or sample the words of the language
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens words 'S -> (S)S | ε' -n 6")]
pub(in crate::cli) struct Words {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    grammar: OsString,
    /// Words of at most N tokens; with --sample, of exactly N
    #[arg(short = 'n', long, value_name = "N")]
    max_length: u64,
    /// Stop after K words
    #[arg(long, value_name = "K", conflicts_with_all = ["counts", "sample"])]
    limit: Option<usize>,
    /// Give the number of words of each length, and how many of them are ambiguous
    #[arg(long, conflicts_with = "sample")]
    counts: bool,
    /// Draw K words, each word of N tokens as likely as any other
    #[arg(long, value_name = "K")]
    sample: Option<usize>,
    /// The seed for --sample
    #[arg(long, value_name = "S", default_value_t = 0, requires = "sample")]
    seed: u64,
}

#[derive(Serialize)]
struct CountRow {
    length: u64,
    words: String,
    ambiguous: String,
}

/// Prints items as they come: as lines, or as the one list of a JSON document.
struct Stream<'a> {
    out: &'a mut Output,
    budget: &'a Budget,
    is_json: bool,
    items: usize,
}

impl Stream<'_> {
    fn item(&mut self, json: &impl Serialize, text: impl std::fmt::Display) -> Outcome<()> {
        self.items += 1;
        if self.is_json {
            self.out.json_item(json, self.items == 1)?
        } else {
            self.out.line(text)?
        }
        Ok(())
    }

    fn word(&mut self, word: &Word) -> Outcome<()> {
        self.budget.spend(16 + 8 * word.len())?;
        // Blanks at the ends, and a terminal spelt ε, would be taken for nothing.
        let text = word.to_string();
        let is_misleading = text.trim() != text || (text == "ε" && !word.is_empty());
        self.item(&WordJson(word), if is_misleading { format!("\"{text}\"") } else { text })
    }
}

impl Words {
    pub fn run(self, session: &mut Session) -> Outcome {
        let grammar = session.read_grammar(&self.grammar)?.grammar;
        let Session { out, budget, options, .. } = session;
        let multiplicity = if self.counts { Multiplicity::Marked } else { Multiplicity::Ignored };
        let mut language = Language::new(&kept_rules(&grammar, budget)?.rules, multiplicity, budget)?;
        if options.json {
            out.begin_json()?;
            out.begin_json_list(if self.counts { "counts" } else { "words" })?;
        }
        let mut stream = Stream { out, budget, is_json: options.json, items: 0 };
        let outcome = match self.sample {
            Some(samples) => self.draw_samples(samples, &grammar, &mut language, &mut stream),
            None if self.counts => self.count(&grammar, &mut language, &mut stream),
            None => self.list(&grammar, &mut language, &mut stream),
        };
        if outcome.is_ok() && stream.items == 0 && self.limit.or(self.sample) != Some(0) {
            let bound = if self.sample.is_some() { "exactly" } else { "at most" };
            messages::note(format!("the language has no word of {bound} {}", counted(self.max_length, "token")));
        }
        if options.json { end_stream(out, outcome) } else { outcome }.map(|()| Status::Yes)
    }

    fn list(&self, grammar: &Grammar, language: &mut Language, stream: &mut Stream<'_>) -> Outcome<()> {
        let wanted = self.limit.unwrap_or(usize::MAX);
        for length in
            language.shortest().unwrap_or(u64::MAX)..=self.max_length.min(language.longest().unwrap_or(u64::MAX))
        {
            if stream.items == wanted {
                break;
            }
            let words = language.sentences(length, stream.budget)?;
            language
                .pool()
                .list(grammar, words, false)
                .take(wanted - stream.items)
                .try_for_each(|word| stream.word(&word))?;
            stream.out.flush()?;
        }
        Ok(())
    }

    fn count(&self, grammar: &Grammar, language: &mut Language, stream: &mut Stream<'_>) -> Outcome<()> {
        let mut tally = Tally::new(grammar);
        let line = |length: &dyn std::fmt::Display, words: &str, ambiguous: &str| {
            format!("{length:>6}  {words:>12}  {ambiguous:>12}")
        };
        if !stream.is_json {
            stream.out.line(paint(Tone::Strong, line(&"length", "words", "ambiguous")))?;
        }
        for length in 0..=self.max_length {
            let words = language.sentences(length, stream.budget)?;
            let counts = tally.count(language.pool(), words, stream.budget)?;
            let row = CountRow { length, words: counts.words.to_string(), ambiguous: counts.ambiguous.to_string() };
            stream.item(&row, line(&length, &row.words, &row.ambiguous))?;
            stream.out.flush()?;
        }
        Ok(())
    }

    fn draw_samples(
        &self,
        samples: usize,
        grammar: &Grammar,
        language: &mut Language,
        stream: &mut Stream<'_>,
    ) -> Outcome<()> {
        let (words, mut tally) = (language.sentences(self.max_length, stream.budget)?, Tally::new(grammar));
        if tally.count(language.pool(), words, stream.budget)?.words.is_zero() {
            return Ok(());
        }
        let mut rng = Rng::with_seed(self.seed);
        (0..samples).try_for_each(|_| stream.word(&tally.sample(language.pool(), words, &mut rng)))
    }
}
