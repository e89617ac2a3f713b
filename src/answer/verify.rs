//! Is this typed derivation right?

use serde::Serialize;

use super::contract::{Answer, Keys, serialize_as_answer};
use super::options::options;
use crate::course::{Right, Verdict};
use crate::grammar::{Grammar, Word};
use crate::lr::{Resolved, kept_rules};
use crate::notation::decode_text;
use crate::support::{Diagnostic, Result, shortened};
use crate::tree::Tree;

/// Characters of a word in a sentence.
const MAX_QUOTED: usize = 200;

options! {
    /// How [`Verification`] is asked.
    VerifyOptions {
        /// Whether each step must rewrite the leftmost nonterminal.
        leftmost: bool,
        /// Whether each step must rewrite the rightmost nonterminal.
        rightmost: bool,
    }
    optional {
        /// The word in which the derivation must end.
        word: Word,
        /// A further spelling of the empty word.
        epsilon: String,
        /// The name of the derivation's file, for messages.
        file_name: String,
        /// The encoding of its bytes, in place of the detected one.
        encoding: String,
    }
}

/// Whether a derivation, as a student types it, follows the rules step by step.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{Answer, Verification, VerifyOptions};
///
/// let grammar: Grammar = "S -> aSb | ε".parse()?;
/// assert!(Verification::ask(&grammar, b"S => aSb => ab", &VerifyOptions::new())?.is_yes());
/// let answer = Verification::ask(&grammar, b"S => aSb => abb", &VerifyOptions::new())?;
/// assert_eq!(answer.wrong_step(), Some(2));
///
/// let of_aabb = VerifyOptions::new().word(grammar.word("aabb")?).leftmost(true);
/// let answer = Verification::ask(&grammar, b"S => aSb => ab", &of_aabb)?;
/// assert!(!answer.is_yes() && answer.wrong_step().is_none());
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Verification {
    pub(crate) verdict: Verdict,
    /// Whether the precedence declarations keep the first tree, where there are any.
    pub(crate) is_kept: Option<bool>,
    /// Of right steps: whether they end in the word, and go in the order, where those are asked for.
    ends_in_word: Option<bool>,
    is_in_order: Option<bool>,
    /// A sentence for each of the two that fails.
    pub(crate) misses: Vec<String>,
    trees: Vec<Tree>,
    warnings: Vec<Diagnostic>,
}

impl Verification {
    /// # Errors
    ///
    /// At a limit, or if `typed` cannot be read as a derivation.
    pub fn ask(grammar: &Grammar, typed: &[u8], options: &VerifyOptions) -> Result<Self> {
        let (budget, file) = (options.limits.start(), options.file_name.as_deref());
        let (text, mut warnings) =
            decode_text(typed, options.encoding.as_deref()).map_err(|error| error.about(file))?;
        let verdict =
            Verdict::of(grammar, &text, options.epsilon.as_deref(), &budget).map_err(|error| error.about(file))?;
        let (mut trees, mut is_kept) = (Vec::new(), None);
        let (mut ends_in_word, mut is_in_order, mut misses) = (None, None, Vec::new());
        if let Verdict::Right(right) = &verdict {
            let other_end = options.word.as_ref().map(|wanted| other_end(right.tree.word(), wanted));
            let other_orders = other_orders(right, options);
            ends_in_word = other_end.as_ref().map(Option::is_none);
            is_in_order = (options.leftmost || options.rightmost).then_some(other_orders.is_empty());
            misses.extend(other_end.flatten().into_iter().chain(other_orders));
            warnings.extend(right.warnings.iter().cloned());
            trees.push(right.tree.clone());
            trees.extend(right.other.as_ref().map(|other| other.tree.clone()));
            if grammar.precedence().is_some() {
                is_kept = Some(Resolved::new(&grammar.sentential(), &budget)?.keeps(&right.tree));
            } else if grammar.is_restricted() {
                let kept = kept_rules(&grammar.sentential(), &budget)?;
                is_kept = Some(right.tree.is_tree_of(&kept, &budget)?);
            }
        }
        let warnings = warnings.into_iter().map(|warning| warning.about(file));
        let of_word = options.word.iter().flat_map(Word::warnings);
        let warnings = grammar.warnings().iter().chain(of_word).cloned().chain(warnings).collect();
        Ok(Self { verdict, is_kept, ends_in_word, is_in_order, misses, trees, warnings })
    }

    /// The first wrong step, counted from 1; 0 if the first form is not the start symbol.
    pub fn wrong_step(&self) -> Option<usize> {
        match &self.verdict {
            Verdict::Right(_) => None,
            Verdict::Wrong(wrong) => Some(wrong.step),
        }
    }

    /// The tree of a right derivation, and a second one if its forms fit more than one.
    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }
}

fn other_end(last: &Word, wanted: &Word) -> Option<String> {
    // A terminal may have the name of a nonterminal.
    let is_wanted = last == wanted && last.holds_nonterminal() == wanted.holds_nonterminal();
    let [last, wanted] = [last, wanted].map(|word| shortened(&word.to_string(), MAX_QUOTED).to_string());
    (!is_wanted).then(|| format!("It ends in `{last}`, and not in `{wanted}`."))
}

fn other_orders(right: &Right, options: &VerifyOptions) -> Vec<String> {
    let sides =
        [("leftmost", options.leftmost, right.not_leftmost), ("rightmost", options.rightmost, right.not_rightmost)];
    let sentence = |(side, is_asked, step): (&str, bool, Option<usize>)| {
        step.filter(|_| is_asked)
            .map(|step| format!("It must be {side}, and step {step} passes over the {side} nonterminal."))
    };
    sides.into_iter().filter_map(sentence).collect()
}

impl Answer for Verification {
    /// Whether each step is right, and the derivation has the word and the order that were asked for.
    fn is_yes(&self) -> bool {
        self.wrong_step().is_none() && self.misses.is_empty()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.clone()
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Json<'a> {
    Right {
        valid: bool,
        leftmost: bool,
        rightmost: bool,
        /// The last form.
        word: &'a Word,
        sentential: bool,
        tree: &'a Tree,
        #[serde(skip_serializing_if = "Option::is_none")]
        other_tree: Option<&'a Tree>,
        #[serde(skip_serializing_if = "Option::is_none")]
        kept: Option<bool>,
        #[serde(skip_serializing_if = "Option::is_none")]
        ends_in_word: Option<bool>,
        #[serde(skip_serializing_if = "Option::is_none")]
        in_order: Option<bool>,
        #[serde(skip_serializing_if = "String::is_empty")]
        reason: String,
    },
    Wrong {
        valid: bool,
        wrong_step: usize,
        line: usize,
        reason: &'a str,
    },
}

impl Keys for Verification {
    fn keys(&self) -> impl Serialize {
        match &self.verdict {
            Verdict::Right(right) => Json::Right {
                valid: true,
                leftmost: right.not_leftmost.is_none(),
                rightmost: right.not_rightmost.is_none(),
                word: right.tree.word(),
                sentential: right.tree.word().holds_nonterminal(),
                tree: &right.tree,
                other_tree: self.trees.get(1),
                kept: self.is_kept,
                ends_in_word: self.ends_in_word,
                in_order: self.is_in_order,
                reason: self.misses.join(" "),
            },
            Verdict::Wrong(wrong) => {
                Json::Wrong { valid: false, wrong_step: wrong.step, line: wrong.line, reason: &wrong.reason }
            }
        }
    }
}

serialize_as_answer!(Verification);
