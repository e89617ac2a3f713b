//! Characters that look like ASCII and are not, such as a Cyrillic `а` typed on the wrong keyboard.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Review, bare};
use crate::notation::source::Span;
use crate::support::Code;

/// Cyrillic and Greek letters and some signs, and under each the one that it looks like.
const FOREIGN: &str = "аеорсухіјѕАВЕКМНОРСТХЅІЈοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ−–∗’′";
const ASCII: &str = "aeopcyxijsABEKMHOPCTXSIJoABEZHIKMNOPTYX--*''";

fn ascii_twin(character: char) -> Option<char> {
    match character {
        _ if character.is_ascii() => None,
        // The full-width forms are ASCII, shifted.
        '！'..='～' => char::from_u32(u32::from(character) - u32::from('！') + u32::from('!')),
        _ => FOREIGN.chars().zip(ASCII.chars()).find(|&(foreign, _)| foreign == character).map(|(_, twin)| twin),
    }
}

struct Mention<'r> {
    text: &'r str,
    span: Span,
    is_terminal: bool,
}

/// Each symbol that is not quoted, at its definition or else at its first use.
fn first_mentions<'r>(review: &Review<'r>) -> Vec<Mention<'r>> {
    let heads = review.draft.definitions.iter();
    let mut mentions = heads.map(|it| Mention { text: &it.name, span: it.span, is_terminal: false }).collect_vec();
    review.draft.for_each_leaf(|leaf| {
        if let Some(text) = bare(leaf).or(leaf.kind.name()) {
            mentions.push(Mention { text, span: leaf.span, is_terminal: bare(leaf).is_some() });
        }
    });
    mentions.into_iter().unique_by(|mention| mention.text).collect()
}

/// Warns of a symbol that looks like another one, and of a stray foreign letter in a grammar of Latin letters.
pub(super) fn letters(review: &Review) {
    if review.source.text.is_ascii() {
        return;
    }
    let symbols = first_mentions(review);
    let spellings: FxHashSet<_> = symbols.iter().map(|symbol| symbol.text).collect();
    let mut letters = spellings.iter().flat_map(|text| text.chars()).filter(|it| it.is_alphabetic());
    let is_latin_terminal = |it: &Mention| it.is_terminal && it.text.contains(|it: char| it.is_ascii_alphabetic());
    let is_latin = letters.all(|it| it.is_ascii() || ascii_twin(it).is_some()) && symbols.iter().any(is_latin_terminal);
    for &Mention { text, span, is_terminal } in &symbols {
        let Some((foreign, twin)) = text.chars().find_map(|it| Some((it, ascii_twin(it)?))) else { continue };
        let look: String = text.chars().map(|it| ascii_twin(it).unwrap_or(it)).collect();
        if spellings.contains(look.as_str()) || is_terminal && is_latin && foreign.is_alphabetic() {
            let code = u32::from(foreign);
            let message = format!("`{text}` is not `{look}`: it has U+{code:04X} in place of `{twin}`");
            let help = "type the character again, or quote the symbol if it is a terminal of its own";
            review.source.warn(Code::LookalikeLetter, span, message, help);
        }
    }
}
