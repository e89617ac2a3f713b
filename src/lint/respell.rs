//! Changes a sentence that has no text into one that has, and that shows the same cause.
//!
//! The searches know tokens and not the lexer, so they take `KEYWORD NAME` where a text needs `KEYWORD BLANK NAME`.
//! Where the writing gets stuck, one token is replaced or put in, of those that the parser expects there. A change is
//! kept if the writing then gets further and the cause still shows. So the tokens that are left to write grow fewer.

use std::ops::Range;

use itertools::Itertools;

use crate::cyk::Parser;
use crate::grammar::{Terminal, Word};
use crate::support::{Budget, Result};

/// Tokens that are tried at one position, for each kind of change.
const MAX_TRIES: usize = 40;

/// `shows_cause` judges each changed sentence. Tokens are put in only if it `may_grow`.
pub(super) fn respell(
    sentence: &Word,
    parser: &Parser,
    may_grow: bool,
    shows_cause: impl Fn(&Word) -> Result<bool>,
    budget: &Budget,
) -> Result<Option<Word>> {
    let mut sentence = sentence.clone();
    'writing: loop {
        let stuck = match sentence.with_text(budget)? {
            Ok(written) => return Ok(Some(written)),
            Err(stuck) => stuck,
        };
        for (range, token) in changes_at(stuck, &sentence, parser, may_grow, budget)? {
            let mut tokens = sentence.terminals().to_vec();
            tokens.splice(range, [token]);
            let changed = Word::of(sentence.grammar(), tokens);
            budget.spend(1000 + 200 * changed.len())?;
            let gets_further = |now: usize| changed.len() - now < sentence.len() - stuck;
            if parser.check(&changed, budget)?.is_none()
                && changed.with_text(budget)?.err().is_none_or(gets_further)
                && shows_cause(&changed)?
            {
                sentence = changed;
                continue 'writing;
            }
        }
        return Ok(None);
    }
}

/// Each as the positions to replace, and the token for them.
fn changes_at(
    stuck: usize,
    sentence: &Word,
    parser: &Parser,
    may_grow: bool,
    budget: &Budget,
) -> Result<Vec<(Range<usize>, Terminal)>> {
    let that_token = (stuck < sentence.len()).then(|| stuck..stuck + 1);
    let the_one_before = (stuck > 0).then(|| stuck - 1..stuck);
    let between_them = may_grow.then_some(stuck..stuck);
    let mut changes = Vec::new();
    for range in [that_token, the_one_before, between_them].into_iter().flatten() {
        let expected = parser.expected_after(&sentence.terminals()[..range.start], budget)?;
        changes.extend(makeable(sentence, expected).into_iter().map(|token| (range.clone(), token)));
    }
    Ok(changes)
}

/// Those with short names go first, since blanks and line ends have such.
fn makeable(sentence: &Word, tokens: Vec<Terminal>) -> Vec<Terminal> {
    let grammar = sentence.grammar();
    let made = tokens.into_iter().filter(|token| grammar.lexing().is_some_and(|lexing| !lexing.unmade[token.index()]));
    made.sorted_by_key(|&token| grammar.name(token).len()).take(MAX_TRIES).collect()
}
