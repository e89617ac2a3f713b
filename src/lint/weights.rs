//! The cost of a sentence: first its length, and then how odd its tokens look.
//!
//! Of the shortest sentences for a cause, `id + id + id` is easier to read than `NULL + this + 0x0`.

use crate::grammar::{Grammar, Terminal};
use crate::support::only_character;

/// The cost of one token. No sentence that is shown has oddness enough to make up for one.
const TOKEN: u64 = 1 << 32;

/// The number of tokens of something that costs so much.
pub(super) fn tokens_in(cost: u64) -> u64 {
    cost / TOKEN
}

/// The most that so many tokens can cost.
pub(super) fn cost_limit(tokens: u64) -> u64 {
    tokens.saturating_mul(TOKEN).saturating_add(TOKEN - 1)
}

/// By terminal.
pub(super) fn token_costs(grammar: &Grammar) -> Vec<u64> {
    grammar.rules().terminals().map(|terminal| TOKEN + oddness(grammar, terminal)).collect()
}

fn oddness(grammar: &Grammar, terminal: Terminal) -> u64 {
    let text = &grammar.terminal(terminal).text;
    if grammar.lexing().is_some_and(|lexing| lexing.unmade[terminal.index()]) {
        return 100;
    }
    match only_character(text) {
        Some('a'..='z') => 0,
        Some('0'..='9') => 1,
        Some('A'..='Z' | ' ') => 2,
        Some('!'..='~') => 3,
        Some(_) => 12,
        // yacc's token for recovery is in no real input.
        None if text == "error" => 60,
        None => match text.trim_matches(|sign: char| !sign.is_alphabetic()).to_lowercase().as_str() {
            "id" | "name" | "var" | "variable" => 0,
            name if name.contains("ident")
                && !["type", "identity", "identified"].iter().any(|it| name.contains(it)) =>
            {
                0
            }
            name if ["num", "int", "constant", "literal"].iter().any(|part| name.contains(part)) => 4,
            _ => 6,
        },
    }
}
