//! The grammars and words that are timed. Blanks part the tokens of a word.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use itertools::Itertools;

use crate::job::{Job, Task};

type Tokens = Vec<&'static str>;

/// A small grammar, with words of any length.
pub struct Family {
    pub name: &'static str,
    rules: &'static str,
    /// A word of the language with about so many tokens.
    sample: fn(usize, &mut Rng) -> Tokens,
}

const PALINDROME_RULES: &str = r#""a" S "a" | "b" S "b" | ε"#;

pub const PAIRS: Family = Family { name: "`S → SS \\| a`", rules: r#"S S | "a""#, sample: all_a };
pub const EXPRESSIONS: Family =
    Family { name: "ambiguous expressions", rules: r#"S "+" S | S "*" S | "(" S ")" | "a""#, sample: operations };
pub const EQUAL_NUMBERS: Family =
    Family { name: "as many a as b", rules: r#"S S | "a" S "b" | "b" S "a" | ε"#, sample: shuffled };
pub const FLAT_PALINDROMES: Family = Family { name: "palindrome of a alone", rules: PALINDROME_RULES, sample: all_a };
pub const PALINDROMES: Family = Family { name: "random palindrome", rules: PALINDROME_RULES, sample: mirrored };
pub const DYCK: Family = Family { name: "Dyck word", rules: r#"S "a" S "b" | ε"#, sample: balanced };

impl Family {
    /// One word of `length` tokens to time, and short ones to check, each also with one slip in it.
    pub fn job(&self, task: Task, length: usize) -> Result<Job> {
        let mut rng = Rng::with_seed(1);
        let timed = (self.sample)(length, &mut rng).join(" ");
        let mut checks = Vec::new();
        for length in (2..=16).step_by(2) {
            let word = (self.sample)(length, &mut rng);
            let (mut changed, mut shortened) = (word.clone(), word.clone());
            let place = rng.usize(..word.len());
            changed[place] = if word[place] == "a" { "b" } else { "a" };
            shortened.remove(place);
            checks.extend([word, changed, shortened].map(|tokens| tokens.join(" ")));
        }
        Job::new(task, &format!("%start S\nS -> {}\n", self.rules), &checks, &[timed])
    }
}

fn all_a(length: usize, _: &mut Rng) -> Tokens {
    vec!["a"; length]
}

/// One token more than an even `length`. It has no brackets, which would thin the chart.
fn operations(length: usize, rng: &mut Rng) -> Tokens {
    (0..length | 1).map(|place| if place % 2 == 0 { "a" } else { ["+", "*"][rng.usize(..2)] }).collect()
}

fn shuffled(length: usize, rng: &mut Rng) -> Tokens {
    let mut word = ["a", "b"].repeat(length / 2);
    rng.shuffle(&mut word);
    word
}

fn mirrored(length: usize, rng: &mut Rng) -> Tokens {
    let half = shuffled(length / 2 + 1, rng).into_iter().take(length / 2).collect_vec();
    half.iter().chain(half.iter().rev()).copied().collect()
}

/// A shuffled word, turned so that it begins where its depth is lowest.
fn balanced(length: usize, rng: &mut Rng) -> Tokens {
    let mut word = shuffled(length, rng);
    let depths = word.iter().scan(0, |depth, &token| {
        *depth += if token == "a" { 1 } else { -1 };
        Some(*depth)
    });
    let lowest = depths.position_min().map_or(0, |place| place + 1);
    word.rotate_left(lowest);
    word
}

/// NLTK's large grammars.
pub const LARGE_GRAMMARS: [&str; 2] = ["ATIS", "CommandTalk"];

/// One of the [`LARGE_GRAMMARS`] with its test sentences, these `copies` times over, and their published answers.
pub fn large_grammar(corpus: &Path, name: &str, task: Task, copies: usize) -> Result<Job> {
    let read_latin1 = |ending: &str| -> Result<String> {
        let path = corpus.join("nltk").join(name.to_lowercase() + ending);
        let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(bytes.into_iter().map(char::from).collect())
    };
    let listing = read_latin1("_sentences.txt")?;
    let (answers, sentences): (Vec<_>, Vec<_>) = listing
        .repeat(copies)
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "))
        .map(|(trees, sentence)| (if task == Task::Accept && trees != "0" { "1" } else { trees }, sentence))
        .map(|(answer, sentence)| (answer.to_owned(), sentence.to_owned()))
        .unzip();
    let job = Job::new(task, &read_latin1(".cfg")?, &[], &sentences)?;
    job.agree("the published list", &job.timed(), answers)?;
    Ok(job)
}
