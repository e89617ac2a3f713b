//! Tells words from strings of one-letter symbols, and knows the few words that have a meaning in a handout.

use super::spelling::is_bar;

/// Tokens that textbooks write as words even among glued symbols, as in `F → (E) | id`.
const KEYWORDS: [&str; 48] = [
    "and",
    "array",
    "begin",
    "bool",
    "case",
    "char",
    "cond",
    "const",
    "digit",
    "div",
    "do",
    "double",
    "else",
    "end",
    "expr",
    "false",
    "fi",
    "float",
    "for",
    "id",
    "ident",
    "identifier",
    "if",
    "int",
    "integer",
    "let",
    "letter",
    "mod",
    "name",
    "not",
    "null",
    "num",
    "number",
    "od",
    "op",
    "or",
    "other",
    "print",
    "real",
    "return",
    "stmt",
    "string",
    "then",
    "true",
    "type",
    "var",
    "void",
    "while",
];

pub(super) fn is_keyword(text: &str) -> bool {
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(text))
}

/// False for the letters that exercises keep to: `a` to `e`, and `x` to `z`.
pub(super) fn is_word_letter(letter: char) -> bool {
    !letter.is_ascii() || ('f'..='w').contains(&letter.to_ascii_lowercase())
}

/// Whether `text` reads as a word, which `abba` and `xyz` do not.
pub(super) fn is_word(text: &str) -> bool {
    let is_one_case = !text.chars().skip(1).any(char::is_uppercase) || !text.contains(char::is_lowercase);

    is_keyword(text)
        || text.chars().nth(2).is_some()
            && text.chars().all(|it| it.is_alphabetic() && !('Α'..='ω').contains(&it))
            && is_one_case
            && text.contains(|letter: char| !letter.is_ascii() || "aeiouy".contains(letter.to_ascii_lowercase()))
            && text.contains(is_word_letter)
}

/// Whether `text` looks like several symbols with a nonterminal among them, as `aSb` does.
pub(super) fn looks_glued(text: &str) -> bool {
    text.chars().count() > 1 && text.contains(char::is_uppercase) && !is_word(text)
}

/// A word as a sentence would have it.
pub(super) fn is_prose_word(text: &str) -> bool {
    text.contains(char::is_lowercase) && is_word(text)
}

fn is_among(list: &str, text: &str) -> bool {
    const LONGEST: usize = 32;
    if text.len() > LONGEST {
        return false;
    }
    let text = text.to_lowercase();
    list.split(", ").any(|word| word == text)
}

/// "Or" in the languages of most handouts. Words of one letter are left out, since they are as likely symbols.
pub(super) fn means_or(text: &str) -> bool {
    is_among("or, oder, ou, oppure, lub, nebo, veya, atau, hoặc, или, або, 或, 或者, または, 또는", text)
}

/// Whether `text` may stand between two rules, as in `S → aA and A → b`.
pub(super) fn is_joining_word(text: &str) -> bool {
    means_or(text)
        || is_among("and, where, with, und, wobei, mit, et, où, avec, donde, onde, dove, где, 和, 其中", text)
}

/// Whether `text` is a word for the empty word that has no other use in a grammar of formal languages.
pub(super) fn means_empty(text: &str) -> bool {
    let words = "empty, empty string, empty word, the empty string, null string, nothing, lamda, ƛ, \
        vide, mot vide, leeres wort, vacío, vacía, vazio, vuoto, пусто, 空, 空串";
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    is_among(words, bare)
}

/// Whether `text` begins with a word such as `'s` or `'ll`, whose apostrophe opens no quotation.
pub(super) fn begins_with_clitic(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['\'', '’', '‘']) else { return false };
    let ends_word = |it: char| it.is_whitespace() || is_bar(it) || ",;./)}".contains(it);
    let mut after = ["s", "d", "m", "t", "ll", "re", "ve", "em"].iter().filter_map(|word| rest.strip_prefix(word));
    after.any(|after| after.chars().next().is_none_or(ends_word))
}
