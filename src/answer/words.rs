//! Which words has this language?

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use num_traits::Zero;
use serde::Serialize;

use super::contract::{Answer, Keys, serialize_as_answer};
use super::json::Listed;
use super::options::options;
use super::stream::LastPass;
use crate::grammar::{Grammar, Word};
use crate::language::{Cursor, Diagram, Language, Multiplicity, Tally, TreeSampler};
use crate::lr::kept_rules;
use crate::support::{Budget, Diagnostic, Limit, Result};

const MAX_DRAWS: usize = 200;
const STEPS_FOR_DIAGRAM: u64 = 20_000_000;

options! {
    /// How [`Words`] is asked. By default it lists all words up to the length.
    WordsOptions {
        /// Picks the sequence of samples.
        seed: u64,
    }
    optional {
        /// Stops after so many words.
        take: u64,
        /// Draws so many words of exactly the length, with replacement, each as likely as any other.
        /// Under a lexer they come with texts, and in a large language it is each tree that is as likely.
        sample: u64,
    }
}

/// The words of a language, in order or drawn at random. They are found while they are read.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{Words, WordsOptions};
///
/// let grammar: Grammar = "S -> (S)S | ε".parse()?;
/// let words: Vec<_> = Words::ask(&grammar, 4, &WordsOptions::new())?.stream().collect::<Result<_, _>>()?;
/// assert!(words.iter().map(|word| word.to_string()).eq(["ε", "()", "(())", "()()"]));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug)]
pub struct Words {
    grammar: Grammar,
    pub(crate) length: u64,
    pub(crate) options: WordsOptions,
    pub(crate) last_pass: LastPass,
}

impl Words {
    /// The words of at most `length` tokens, or samples of exactly so many.
    pub fn ask(grammar: &Grammar, length: u64, options: &WordsOptions) -> Result<Self> {
        Ok(Self { grammar: grammar.clone(), length, options: options.clone(), last_pass: LastPass::default() })
    }

    /// Finds the words from the first on. The limits hold afresh, and one that is met is the last item.
    pub fn stream(&self) -> WordStream {
        WordStream { search: self.search(), budget: self.options.limits.start() }
    }

    pub(crate) fn stream_within(&self, budget: &Budget) -> impl Iterator<Item = Result<Word>> {
        let mut search = self.search();
        std::iter::from_fn(move || search.next(budget))
    }

    fn search(&self) -> Search {
        let WordsOptions { seed, take, sample, .. } = &self.options;
        Search {
            grammar: self.grammar.clone(),
            length: self.length,
            rng: sample.map(|_| Rng::with_seed(*seed)),
            wanted: take.iter().chain(sample).copied().min().unwrap_or(u64::MAX),
            language: None,
            next_length: Some(0),
            at_hand: AtHand::Nothing,
        }
    }
}

/// The iterator of [`Words::stream`].
pub struct WordStream {
    search: Search,
    budget: Budget,
}

struct Search {
    grammar: Grammar,
    length: u64,
    /// Present if words are drawn and not listed.
    rng: Option<Rng>,
    wanted: u64,
    /// Made for the first word.
    language: Option<Language>,
    /// The least length whose words are not yet built.
    next_length: Option<u64>,
    at_hand: AtHand,
}

/// The words of one length, which take no search to give.
enum AtHand {
    Nothing,
    Listed(Cursor),
    Sampled(Tally, Diagram),
    SampledByTrees(Box<TreeSampler>),
}

impl std::fmt::Debug for WordStream {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("WordStream").finish_non_exhaustive()
    }
}

impl WordStream {
    /// Whether the next word needs a search, which may take long.
    pub(crate) fn must_search(&self) -> bool {
        match &self.search.at_hand {
            AtHand::Nothing => true,
            AtHand::Listed(cursor) => cursor.is_done(),
            AtHand::Sampled(..) | AtHand::SampledByTrees(_) => false,
        }
    }
}

impl Search {
    fn next(&mut self, budget: &Budget) -> Option<Result<Word>> {
        self.wanted = self.wanted.checked_sub(1)?;
        let word = self.next_word(budget).transpose();
        if !matches!(word, Some(Ok(_))) {
            self.wanted = 0;
        }
        word
    }

    fn next_word(&mut self, budget: &Budget) -> Result<Option<Word>> {
        let grammar = &self.grammar;
        let language = match &mut self.language {
            Some(language) => language,
            none => none.insert(Language::new(&kept_rules(grammar, budget)?.rules, Multiplicity::Ignored, budget)?),
        };
        loop {
            let word = match (&mut self.at_hand, &mut self.rng) {
                (AtHand::Listed(cursor), _) => cursor.next(language.pool(), grammar),
                (AtHand::Sampled(tally, words), Some(rng)) => {
                    Some(with_text(|| Ok(tally.sample(language.pool(), *words, rng)), budget)?)
                }
                (AtHand::SampledByTrees(sampler), Some(rng)) => {
                    Some(with_text(|| Ok(Word::of(grammar, sampler.draw(rng, budget)?)), budget)?)
                }
                _ => None,
            };
            if let Some(word) = word {
                budget.spend(16 + 8 * word.len())?;
                return Ok(Some(word));
            }
            let (Some(next_length), Some(shortest)) = (self.next_length, language.shortest()) else { return Ok(None) };
            let length = next_length.max(if self.rng.is_some() { self.length } else { shortest });
            if length > self.length.min(language.longest().unwrap_or(u64::MAX)) {
                return Ok(None);
            }
            self.next_length = length.checked_add(1);
            if self.rng.is_some()
                && let Some(sampler) = sampler_for_large_language(grammar, length, budget)?
            {
                self.at_hand = AtHand::SampledByTrees(Box::new(sampler));
                continue;
            }
            let words = language.sentences(length, budget)?;
            if self.rng.is_none() {
                self.at_hand = AtHand::Listed(Cursor::new(language.pool(), grammar, words, false));
                continue;
            }
            let mut tally = Tally::new(grammar);
            if !tally.count(language.pool(), words, budget)?.words.is_zero() {
                self.at_hand = AtHand::Sampled(tally, words);
            }
        }
    }
}

/// The words of a programming language outgrow any diagram at a dozen tokens. Only a grammar with a lexer takes this
/// way out, since for all others each word is promised to be as likely as any other.
fn sampler_for_large_language(grammar: &Grammar, length: u64, budget: &Budget) -> Result<Option<TreeSampler>> {
    if !grammar.has_lexer() {
        return Ok(None);
    }
    let rules = kept_rules(grammar, budget)?.rules;
    let build = |budget: &Budget| Language::new(&rules, Multiplicity::Ignored, budget)?.sentences(length, budget);
    match budget.attempt(STEPS_FOR_DIAGRAM, build)? {
        Some(_) => Ok(None),
        None => TreeSampler::new(&rules, usize::try_from(length).unwrap_or(usize::MAX), budget),
    }
}

/// Under a lexer, words are drawn until one has a text. After many with none, the last is given as its tokens.
fn with_text(mut draw: impl FnMut() -> Result<Word>, budget: &Budget) -> Result<Word> {
    let mut word = draw()?.written_out(budget)?;
    for _ in 1..MAX_DRAWS {
        if !word.lacks_text() {
            break;
        }
        word = draw()?.written_out(budget)?;
    }
    Ok(word)
}

impl Iterator for WordStream {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        self.search.next(&self.budget)
    }
}

impl Answer for Words {
    fn limit(&self) -> Option<Limit> {
        self.last_pass.limit()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.grammar.warnings().to_vec()
    }
}

impl Keys for Words {
    fn keys(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct Json<List, Texts> {
            words: List,
            #[serde(skip_serializing_if = "Option::is_none")]
            texts: Option<Texts>,
        }
        // The texts are set aside while the words are written, so that both come of one pass.
        let texts = Rc::new(RefCell::new(Vec::new()));
        let has_texts = self.grammar.has_lexer() && self.options.sample.is_some();
        let kept = Rc::clone(&texts);
        let words = self.last_pass.list(move || {
            let texts = Rc::clone(&kept);
            let keep = move |word: &Word| texts.borrow_mut().extend(has_texts.then(|| word.text().map(String::from)));
            self.stream().inspect(move |word| word.iter().for_each(&keep))
        });
        Json { words, texts: has_texts.then_some(Listed(move || texts.take().into_iter())) }
    }
}

serialize_as_answer!(Words);
