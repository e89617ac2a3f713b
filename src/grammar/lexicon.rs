//! Every way to type each terminal of a grammar.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Grammar, Terminal, TerminalInfo, TerminalKind};
use crate::support::{only_character, push_escape};

/// Parts tokens even where the blank is a terminal.
pub(crate) const THIN_SPACE: char = '\u{2009}';

#[derive(Debug, Clone, Default)]
pub(crate) struct Lexicon {
    /// Sorted, so that those with a common prefix lie together.
    spellings: Vec<Spelling>,
    /// The ranges of the classes and of the terminals of one character, sorted.
    characters: Vec<(char, char, Terminal)>,
    /// The same for ASCII, by code.
    ascii: Vec<Option<Terminal>>,
    classes: Vec<Terminal>,
    /// The terminals whose text is also the name of a nonterminal.
    namesakes: Vec<Terminal>,
    is_blank_terminal: bool,
    /// Whether a line end may be typed as `\n`, which it may unless a backslash means something else.
    has_escapes: bool,
    /// Whether some terminal has several letters.
    pub has_words: bool,
    /// Whether some spelling holds white space.
    pub has_blanks: bool,
    /// Whether every spelling is one character.
    pub is_glued: bool,
}

impl Grammar {
    /// Built on first use, since most grammars that passes make never split a word.
    pub(crate) fn lexicon(&self) -> &Lexicon {
        self.0.lexicon.get_or_init(|| Lexicon::new(self))
    }

    /// Whether a word's tokens are written with nothing between them. Names of a lexer's tokens never are.
    pub(crate) fn joins_tokens(&self) -> bool {
        !self.has_lexer() && (self.lexicon().is_glued || !self.lexicon().is_separator(' '))
    }
}

/// A text that stands for a terminal.
type Spelling = (String, Terminal);

/// Where two terminals have one spelling, the one in the earlier list has it.
#[derive(Default)]
struct Spellings {
    names: Vec<Spelling>,
    aliases: Vec<Spelling>,
    /// `S`, for a leaf of a sentential form.
    placeholders: Vec<Spelling>,
    /// The same as `<S>` and `⟨S⟩`.
    bracketed: Vec<Spelling>,
}

impl Spellings {
    fn of(grammar: &Grammar) -> Self {
        let mut all = Self::default();
        for terminal in grammar.rules().terminals() {
            let TerminalInfo { name, aliases, kind, .. } = grammar.terminal(terminal);
            all.aliases.extend(aliases.iter().map(|alias| (alias.clone(), terminal)));
            match kind {
                TerminalKind::Literal => all.names.push((name.clone(), terminal)),
                TerminalKind::Class(_) => {}
                TerminalKind::Placeholder(_) => {
                    all.placeholders.push((name.clone(), terminal));
                    all.bracketed.extend([(format!("<{name}>"), terminal), (format!("⟨{name}⟩"), terminal)]);
                }
            }
        }
        all
    }
}

impl Lexicon {
    fn new(grammar: &Grammar) -> Self {
        let Spellings { names, aliases, placeholders, bracketed } = Spellings::of(grammar);
        let mut lexicon = Self::of_characters(grammar, &names);
        let nonterminals: FxHashSet<_> = grammar.nonterminals().collect();
        let namesakes = names.iter().filter(|(name, _)| nonterminals.contains(name.as_str()));
        lexicon.namesakes = namesakes.map(|&(_, terminal)| terminal).collect();
        let is_word = |name: &str| !name.starts_with('<') && name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        lexicon.has_words = !lexicon.is_blank_terminal && names.iter().any(|(name, _)| is_word(name));

        let plain = [names, aliases, placeholders].concat();
        let texts = || plain.iter().map(|(text, _)| text);
        lexicon.is_glued = texts().all(|text| only_character(text).is_some());
        lexicon.has_blanks = lexicon.is_blank_terminal || texts().any(|text| text.contains(char::is_whitespace));
        lexicon.has_escapes = lexicon.of_character('\\').is_none() && !texts().any(|text| text.contains('\\'));
        lexicon.spellings = lexicon.sorted_spellings(plain, bracketed);
        lexicon
    }

    /// A lexicon that knows just the terminals for single characters: the classes, and some of the `names`.
    fn of_characters(grammar: &Grammar, names: &[Spelling]) -> Self {
        let mut lexicon = Self::default();
        for terminal in grammar.rules().terminals() {
            if let TerminalKind::Class(members) = &grammar.terminal(terminal).kind {
                lexicon.classes.push(terminal);
                lexicon.characters.extend(members.ranges().map(|range| (*range.start(), *range.end(), terminal)));
            }
        }
        let singles = names.iter().filter_map(|(name, terminal)| only_character(name).map(|it| (it, it, *terminal)));
        lexicon.characters.extend(singles);
        lexicon.characters.sort_unstable();
        lexicon.ascii = ('\0'..='\x7F').map(|character| lexicon.of_character(character)).collect();
        lexicon.is_blank_terminal = lexicon.of_character(' ').is_some();
        lexicon
    }

    /// Each text once, with the escaped ones added, and without those that `characters` has.
    fn sorted_spellings(&self, mut spellings: Vec<Spelling>, mut bracketed: Vec<Spelling>) -> Vec<Spelling> {
        let escaped = spellings.iter().filter_map(|(text, terminal)| match self.shown(text) {
            Cow::Owned(escaped) => Some((escaped, *terminal)),
            Cow::Borrowed(_) => None,
        });
        spellings.extend(escaped.collect::<Vec<_>>());
        if self.of_character('<').is_some() || self.of_character('⟨').is_some() {
            // `<S>` may be three tokens here.
            bracketed.retain(|(text, _)| text.chars().count() > 3);
        }
        spellings.extend(bracketed);
        spellings.retain(|(text, _)| only_character(text).is_none_or(|it| self.of_character(it).is_none()));
        // The sort is stable, so of equal texts the earliest stays.
        spellings.sort_by(|(one, _), (other, _)| one.cmp(other));
        spellings.dedup_by(|(later, _), (earlier, _)| later == earlier);
        spellings
    }

    #[inline]
    fn of_character(&self, character: char) -> Option<Terminal> {
        if let Some(&known) = self.ascii.get(character as usize) {
            return known;
        }
        let at = self.characters.partition_point(|&(_, high, _)| high < character);
        self.characters.get(at).filter(|&&(low, ..)| low <= character).map(|&(.., terminal)| terminal)
    }

    pub fn is_also_nonterminal(&self, terminal: Terminal) -> bool {
        self.namesakes.binary_search(&terminal).is_ok()
    }

    /// Whether `character` only parts tokens.
    pub fn is_separator(&self, character: char) -> bool {
        character.is_whitespace()
            && (!self.is_blank_terminal || matches!(character, '\n' | '\r' | THIN_SPACE))
            && self.of_character(character).is_none()
    }

    /// The longest terminal that `text` begins with and whose length `accept` takes.
    pub fn longest(&self, text: &str, accept: impl Fn(usize) -> bool) -> Option<(usize, Terminal)> {
        let first = text.chars().next()?;
        let mut best = self.of_character(first).map(|it| (first.len_utf8(), it)).filter(|&(length, _)| accept(length));
        // Those that agree with the text so far. The last one left is compared whole.
        let mut candidates = &self.spellings[..];
        for (at, byte) in text.bytes().enumerate() {
            let byte_of = |(spelling, _): &(String, _)| spelling.as_bytes().get(at).copied();
            candidates = &candidates[candidates.partition_point(|it| byte_of(it) < Some(byte))..];
            candidates = &candidates[..candidates.partition_point(|it| byte_of(it) == Some(byte))];
            let Some((shortest, terminal)) = candidates.first() else { break };
            let is_match = shortest.len() == at + 1 || candidates.len() == 1 && text.starts_with(shortest.as_str());
            if is_match && accept(shortest.len()) {
                best = Some((shortest.len(), *terminal));
            }
            if candidates.len() == 1 {
                break;
            }
        }
        best
    }

    /// A token as a word shows it.
    pub fn shown<'a>(&self, token: &'a str) -> Cow<'a, str> {
        if !self.has_escapes || !token.contains(char::is_control) || !self.is_spelling(token) {
            return token.into();
        }
        let mut escaped = String::new();
        token.chars().for_each(|it| if it.is_control() { push_escape(&mut escaped, it) } else { escaped.push(it) });
        escaped.into()
    }

    /// False for a member of a class, which has no spelling of its own.
    fn is_spelling(&self, token: &str) -> bool {
        only_character(token)
            .and_then(|it| self.of_character(it))
            .is_none_or(|it| self.classes.binary_search(&it).is_err())
    }
}
