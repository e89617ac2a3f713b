//! Tells words from strings of one-letter symbols.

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

/// A word as a sentence would have it.
pub(super) fn is_prose_word(text: &str) -> bool {
    text.contains(char::is_lowercase) && is_word(text)
}
