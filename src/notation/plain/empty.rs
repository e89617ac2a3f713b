//! Decides whether a word such as `empty` stands for ε, as in `S → aSb | empty`, or is a terminal.
//!
//! It is ε where it could hardly be a terminal: it only stands alone, the text has no other ε, and no
//! alternative beside it has a word for a terminal, as `L → empty | cons x L` and `Adj → full | empty` do.

use rustc_hash::FxHashSet;

use super::lexer::{Gap, Shape, Token, text_of};
use super::page::Page;
use crate::notation::prose::{is_keyword, is_word, looks_glued, means_empty};
use crate::notation::source::Source;
use crate::notation::spelling::is_epsilon;

/// Empties the alternatives that are such a word. `terminals` are the declared ones.
pub(super) fn strip(source: &Source, page: &mut Page, terminals: &[&str]) {
    let first = page.choices().map(|it| text_of(source, it.tokens)).find(|text| means_empty(text));
    let Some(word) = first.filter(|word| !terminals.contains(word) && is_epsilon_in(source, page, word)) else {
        return;
    };
    for rule in &mut page.rules {
        let kept = rule.body.split_inclusive(Token::is_bar).flat_map(|tokens| {
            let length = tokens.iter().take_while(|token| !token.is_bar()).count();
            if text_of(source, &tokens[..length]) == word { &tokens[length..] } else { tokens }
        });
        rule.body = kept.copied().collect();
    }
}

fn is_epsilon_in(source: &Source, page: &Page, word: &str) -> bool {
    let heads = page.heads();
    // The left sides that have the word as an alternative, and the tokens of all other alternatives.
    let (mut owners, mut others) = (FxHashSet::default(), Vec::new());
    for rule in &page.rules {
        for choice in rule.choices() {
            match text_of(source, choice.tokens) {
                text if text == word => drop(owners.insert(rule.head.text)),
                text if text.is_empty() || text.contains(word) || is_epsilon(text, None) => return false,
                _ => others.extend(choice.tokens.iter().map(|token| (rule.head.text, token))),
            }
        }
    }
    let beside: Vec<_> = others.iter().filter(|(head, _)| owners.contains(head)).map(|&(_, token)| token).collect();
    let fits = if page.has_capitals() {
        let is_own_word = |piece: &str| is_word(piece) && !is_keyword(piece) && !piece.contains(char::is_uppercase);
        !beside.iter().any(|token| token.text.split(|it: char| !it.is_alphabetic()).any(is_own_word))
    } else {
        let is_nonterminal = |token: &&Token| token.shape == Shape::Bracketed || heads.contains(token.text);
        !word.contains(char::is_uppercase) && !beside.is_empty() && beside.iter().all(is_nonterminal)
    };
    fits && !heads.contains(word) && !is_printed(page, &heads)
}

/// Whether the page is laid out as a printed grammar is, in which every word is a symbol.
fn is_printed(page: &Page, heads: &FxHashSet<&str>) -> bool {
    page.rules.iter().all(|rule| rule.arrow == "→")
        && page
            .tokens()
            .all(|token| token.gap == Gap::Blank && (heads.contains(token.text) || !looks_glued(token.text)))
}
