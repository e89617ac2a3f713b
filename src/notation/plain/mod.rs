//! Rules as handouts lay them out: the `letters`, `words`, `bnf` and `phrase-structure` notations.
//!
//! | step | where | `1. S → aSb \| ε;  # pairs` becomes |
//! | --- | --- | --- |
//! | strip the wrapping of the lines | `lines`, `lexer` | `1.` `S` `→` `aSb` `\|` `ε;` |
//! | find the rules | `rules`; `declarations` for the other text | `S`: `aSb` `\|` `ε;` |
//! | strip the wrapping of the rules | `punctuation`, `empty` | `S`: `aSb` `\|` `ε` |
//! | split the symbols | `symbols`, or `phrase_structure` | `S`: `a` `S` `b` `\|` |
//!
//! A step warns only of text that it drops or joins on a guess. What no step knows becomes symbols, and
//! `lint` judges the grammar that results. So a spelling that nobody foresaw needs no case here to get a warning.

mod declarations;
mod empty;
mod lexer;
mod lines;
mod operators;
mod page;
mod phrase_structure;
mod punctuation;
mod rules;
mod symbols;

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use self::lexer::{Gap, Lexer, Shape, Token};
pub(super) use self::operators::Operators;
use self::page::{Choice, Page, RuleText};
use self::symbols::Symbols;
use super::draft::{Alternative, Definition, Draft, Item, Kind};
use super::prose::is_prose_word;
use super::quoting::{inside, unescape};
use super::source::{Source, Span};
use super::spelling::{is_ellipsis, is_epsilon, is_epsilon_letter};
use super::{Notation, class, ellipsis};
use crate::support::{Code, Diagnostic, Result, only_character};

/// The rules of a text, found but not yet split into symbols.
pub(super) struct Plain<'a>(Page<'a>);

impl<'a> Plain<'a> {
    pub fn new(source: &Source<'a>) -> Result<Self> {
        let mut page = Page::default();
        let mut lexer = Lexer::new(source.text);
        let lines = lines::read(source, &mut lexer, &mut page)?;
        rules::find(source, &lexer, lines, &mut page)?;
        if page.rules.is_empty() {
            let message = "there are no rules";
            let first = page.other_text.first();
            let found = first.map(|first| source.diagnostic(Code::NoRules, source.span_of(first), message));
            let help = "a rule has an arrow, as in `S -> aSb | ε`";
            return Err(found.unwrap_or_else(|| Diagnostic::new(Code::NoRules, message)).with_help(help).into());
        }
        punctuation::strip(source, &mut page);
        Ok(Self(page))
    }

    /// Whether the brackets and stars in the rules are those of EBNF.
    pub fn operators(&self) -> Operators<'a> {
        operators::weigh(&self.0)
    }

    /// `named` and `epsilon` are the user's options.
    pub fn read(
        self,
        source: &Source<'a>,
        named: Option<Notation>,
        epsilon: Option<&str>,
    ) -> Result<(Draft<'a>, Notation)> {
        let mut page = self.0;
        if named == Some(Notation::PhraseStructure) {
            return Ok((phrase_structure::read(source, page, epsilon)?, Notation::PhraseStructure));
        }
        let declared = declarations::read(source, &page);
        punctuation::take_slashes_for_bars(source, &mut page);
        if epsilon.is_none() {
            empty::strip(source, &mut page, &declared.terminals);
        }
        let symbols = Symbols::new(&page, &declared, named);
        let reader = Reader { source, page: &page, symbols, head_names: OnceCell::new(), epsilon };
        let runs = page.rules.chunk_by(|one, next| one.head.text == next.head.text);
        let mut draft = Draft {
            definitions: runs.map(|rules| reader.definition(rules)).collect::<Result<_>>()?,
            start: declared.start_of(source, &page),
            ..Draft::default()
        };
        let literal = |text: &'a str| Kind::Literal(text.into()).at(source.span_of(text));
        for &token in &page.alphabet {
            match token.shape {
                Shape::Run => draft.alphabet.push(literal(token.text)),
                _ => reader.token(token, true, &mut draft.alphabet)?,
            }
        }
        let listed = declared.terminals.iter().filter(|&&text| Some(text) != epsilon && !is_ellipsis(text));
        draft.alphabet.extend(listed.map(|&text| literal(text)));
        let is_bnf = page.rules[0].head.text.starts_with(['<', '⟨', '〈', '‹'])
            || page.rules[0].arrow == "::=" && reader.symbols.notation() == Notation::Words;
        Ok((draft, named.unwrap_or(if is_bnf { Notation::Bnf } else { reader.symbols.notation() })))
    }
}

/// The one symbol that any token but a run is.
fn quoted_or_bracketed<'a>(source: &Source, token: Token<'a>) -> Result<Kind<'a>> {
    let span = source.span_of(token.text);
    Ok(match token.shape {
        Shape::Quoted => Kind::Literal(unescape(inside(token.text))),
        Shape::Bracketed => Kind::Name(token.name()),
        Shape::Class => Kind::Class(
            class::parse(inside(token.text), true).map_err(|it| source.error(Code::BadCharacters, span, it))?,
        ),
        Shape::Run | Shape::Arrow | Shape::Bar => Kind::Literal(token.text.into()),
        Shape::Unclosed => {
            let help = "a quote that is itself a terminal goes in quotes of the other kind";
            return Err(source.error_with_help(Code::Unclosed, span, "this quotation is not closed", help));
        }
    })
}

/// Turns the rules of a page into those of a draft.
struct Reader<'a, 'r> {
    source: &'r Source<'a>,
    page: &'r Page<'a>,
    symbols: Symbols<'a>,
    head_names: OnceCell<FxHashSet<Cow<'a, str>>>,
    epsilon: Option<&'r str>,
}

impl<'a> Reader<'a, '_> {
    /// `rules` follow each other and have one left side.
    fn definition(&self, rules: &[RuleText<'a>]) -> Result<Definition<'a>> {
        let has_none =
            |rule: &RuleText| matches!(rule.body[..], [only] if only.is_run("∅") && self.epsilon != Some("∅"));
        let (mut alternatives, mut gaps) = (Vec::with_capacity(rules.len()), Vec::new());
        for choice in rules.iter().filter(|rule| !has_none(rule)).flat_map(RuleText::choices) {
            if matches!(choice.tokens, [only] if only.shape == Shape::Run && is_ellipsis(only.text)) {
                gaps.push(alternatives.len());
            }
            alternatives.push(self.alternative(&choice)?);
            self.warn_of_doubtful_remark(choice.aside);
        }
        let head = rules[0].head;
        let alternatives = ellipsis::fill(self.source, alternatives, &gaps, |name| self.symbols.is_name(name))?;
        Ok(Definition::new(head.name(), self.source.span_of(head.text), alternatives))
    }

    /// A remark whose only words are nonterminals may be symbols, as in `call → id  (expr , expr)`.
    fn warn_of_doubtful_remark(&self, aside: &[Token]) {
        let words = aside.iter().map(|token| token.text.trim_matches(['(', ')']));
        let mut prose = words.filter(|word| is_prose_word(word)).peekable();
        if prose.peek().is_some() && prose.all(|word| self.symbols.is_name(word)) {
            let span = self.source.span_of(lexer::text_of(self.source, aside));
            let help = "put only one blank before it if it is symbols, or `#` if it is a comment";
            self.source.warn(Code::DoubtfulComment, span, "this is read as a remark, and skipped", help);
        }
    }

    fn alternative(&self, choice: &Choice<'a, '_>) -> Result<Alternative<'a>> {
        let tokens = choice.tokens;
        if tokens.is_empty() {
            return Ok(Alternative::new(Vec::new(), self.source.span_of(choice.mark)));
        }
        let span = self.source.span_of(lexer::text_of(self.source, tokens));
        let mut items = Vec::with_capacity(tokens.len());
        if !self.is_empty(tokens, span) {
            let follows_blank = |token: &Token| token.gap > Gap::None;
            for (at, token) in tokens.iter().enumerate() {
                let is_apart = (at == 0 || follows_blank(token)) && tokens.get(at + 1).is_none_or(follows_blank);
                self.token(*token, is_apart && self.symbols.is_spaced(), &mut items)?;
            }
        }
        Ok(Alternative::new(items, span))
    }

    fn is_empty(&self, tokens: &[Token], span: Span) -> bool {
        match tokens {
            _ if self.epsilon == Some(self.source.slice(span)) => true,
            [only] if only.shape == Shape::Run => {
                is_epsilon(only.text, self.epsilon) && !self.symbols.is_name(only.text)
            }
            [only] if only.shape == Shape::Bracketed => {
                let name = only.name();
                let heads = || self.page.rules.iter().map(|rule| rule.head.name()).collect();
                (name.eq_ignore_ascii_case("empty") || is_epsilon(&name, self.epsilon))
                    && !self.head_names.get_or_init(heads).contains(&name)
            }
            _ => false,
        }
    }

    fn token(&self, token: Token<'a>, is_apart: bool, items: &mut Vec<Item<'a>>) -> Result<()> {
        let span = self.source.span_of(token.text);
        match token.shape {
            Shape::Run if self.symbols.is_name(token.text) => items.push(Kind::Nonterminal(token.text.into()).at(span)),
            Shape::Run => self.symbols.split(token.text, is_apart, |symbol| items.extend(self.symbol(symbol))),
            _ => items.push(quoted_or_bracketed(self.source, token)?.at(span)),
        }
        Ok(())
    }

    fn symbol(&self, text: &'a str) -> Option<Item<'a>> {
        let kind = match text {
            _ if self.symbols.is_name(text) => Kind::Nonterminal(text.into()),
            _ if only_character(text).is_some_and(is_epsilon_letter) => return None,
            _ if self.symbols.is_ruleless_nonterminal(text) => Kind::Nonterminal(text.into()),
            _ if self.symbols.is_declared(text) => Kind::Literal(text.into()),
            _ => Kind::Bare(text.into()),
        };
        Some(kind.at(self.source.span_of(text)))
    }
}
