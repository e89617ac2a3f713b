//! yacc and Bison files, read as Bison reads them.
//!
//! | files | job |
//! | --- | --- |
//! | `lexer`, `code`, `preprocessor` | text to tokens |
//! | `rules`, `declarations`, `directives` | tokens to rules and declarations |
//! | this one, `slips` | what their symbols mean; warnings |
//! | `amend`, `write` | the way back to a file, for a repaired grammar |

mod amend;
mod code;
mod declarations;
mod directives;
mod lexer;
mod preprocessor;
mod rules;
mod slips;
mod write;

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::amend::{Amended, Amendment, Line, Name, amended};
use self::declarations::{Declarations, Key, TableKind};
use self::lexer::{Shape, Token};
use self::rules::RuleText;
pub(crate) use self::write::written_as_yacc;
use super::draft::{Alternative, Definition, Draft, Kind};
use super::source::Source;
use crate::support::{Code, Result, Setting};

/// Tokens that Bison declares by itself.
const BUILT_IN: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

struct Reader<'a, 's> {
    source: &'s Source<'a>,
    declarations: Declarations<'a>,
    heads: FxHashSet<&'a str>,
    levels: FxHashMap<Key<'a>, usize>,
    /// The characters that rules quote, with which a string of one character must not merge.
    characters: FxHashSet<Cow<'a, str>>,
}

/// The rules, and a reader that knows their symbols.
fn parse<'a, 's>(source: &'s Source<'a>, tokens: &[Token<'a>]) -> Result<(Reader<'a, 's>, Vec<RuleText<'a>>)> {
    let (mut declarations, rules) = rules::parse(source, tokens)?;
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head).collect();
    if let Some(rule) = rules.iter().find(|rule| declarations.tokens.contains(rule.head)) {
        return Err(source.error(
            Code::SymbolClash,
            source.span_of(rule.head),
            format!("`{}` is a token, and cannot have rules", rule.head),
        ));
    }
    declarations.tokens.extend(BUILT_IN.into_iter().filter(|name| !heads.contains(name)));
    let characters = rules.iter().flat_map(|rule| &rule.symbols).filter_map(|&symbol| match Key::of(symbol)? {
        Key::Character(text) => Some(text),
        _ => None,
    });
    Ok((Reader { source, characters: characters.collect(), declarations, heads, levels: Default::default() }, rules))
}

pub(super) fn read<'a>(source: &Source<'a>) -> Result<Draft<'a>> {
    let (mut reader, rules) = parse(source, &lexer::tokens(source)?)?;
    let mut draft = Draft {
        keeps_repeats: true,
        uses_lr1: reader.declarations.table != TableKind::Lalr,
        lacks_default_reductions: !reader.declarations.has_default_reductions(),
        expected_conflicts: expected_conflicts(&reader.declarations, &rules),
        starts: reader.several_starts(),
        ..Draft::default()
    };
    reader.warn_of_slips(&rules);
    reader.add_levels(&mut draft)?;
    let start = reader.declarations.starts.first().copied().or(rules.first().map(|rule| rule.head));
    draft.start = start.map(|name| (name.into(), source.span_of(name)));
    let drops_end = reader.is_end_always_last(&rules);
    let mut actions = Vec::new();
    for rule in &rules {
        let alternative = reader.alternative(rule, drops_end, &mut actions)?;
        draft.definitions.push(Definition::new(rule.head, source.span_of(rule.head), vec![alternative]));
    }
    draft.definitions.extend(actions);
    let aliases = reader.declarations.aliases.iter().filter(|(alias, _)| !alias.is_empty());
    let owner = |token: &Key<'a>| reader.terminal(&reader.declarations.resolve(token.clone()));
    draft.aliases = aliases.map(|(alias, token)| (owner(token), alias.clone())).collect();
    if rules.iter().flat_map(|rule| &rule.symbols).any(|symbol| symbol.text == "YYerror") {
        draft.aliases.push(("error".into(), "YYerror".into()));
    }
    Ok(draft)
}

/// Whether a text for a relative of yacc is sound yacc too. Where a bar before the first alternative is only
/// layout, as in Menhir, no rule may begin so, since in yacc that is an empty alternative.
pub(super) fn is_also_yacc(text: &str, has_leading_bars: bool) -> bool {
    let source = Source::new(text);
    let Ok(tokens) = lexer::tokens(&source) else { return false };
    let is_foreign = |(token, next): (&Token, &Token)| match token.shape {
        Shape::Directive => !directives::is_known(token.text),
        Shape::Head => has_leading_bars && next.text == "|",
        _ => false,
    };
    !tokens.iter().tuple_windows().any(is_foreign) && read(&source).is_ok_and(|draft| !draft.definitions.is_empty())
}

/// Where one number is given, the other is 0. Numbers for the whole file count the conflicts of all rules.
/// Failing those, the rules' own are added up; a reduce/reduce conflict is expected by both of its rules.
fn expected_conflicts(declarations: &Declarations, rules: &[RuleText]) -> Option<[usize; 2]> {
    if declarations.expected != [None; 2] {
        return Some(declarations.expected.map(Option::unwrap_or_default));
    }
    let sum = |kind: usize| rules.iter().filter_map(|rule| rule.expected[kind]).fold(0, usize::saturating_add);
    rules.iter().any(|rule| rule.expected != [None; 2]).then(|| [sum(0), sum(1).div_ceil(2)])
}

impl<'a> Reader<'a, '_> {
    /// The start symbols if there are several, with a warning for each but the first.
    fn several_starts(&self) -> Vec<&'a str> {
        let starts = self.declarations.starts.iter().copied().unique().collect_vec();
        for other in starts.iter().skip(1) {
            self.source.warn_of_setting(
                Code::IgnoredDeclaration,
                self.source.span_of(other),
                "only the first start symbol is used",
                "choose the start symbol that you mean",
                Setting::Start,
            );
        }
        if starts.len() > 1 { starts } else { Vec::new() }
    }

    /// The token that `symbol` is, if it is one.
    fn key(&self, symbol: Token<'a>) -> Option<Key<'a>> {
        let is_token = symbol.shape != Shape::Name || !self.heads.contains(symbol.text);
        Key::of(symbol).filter(|_| is_token).map(|key| self.declarations.resolve(key))
    }

    /// A literal keeps its quotes where another token would have the same text.
    fn terminal(&self, key: &Key<'a>) -> Cow<'a, str> {
        let is_named = |text: &str| self.declarations.tokens.contains(text);
        match key {
            _ if self.declarations.is_grmtools => key.text(),
            Key::Character(text) if is_named(text) => format!("'{text}'").into(),
            Key::Text(text) if is_named(text) || self.characters.contains(text) => format!("\"{text}\"").into(),
            _ => key.text(),
        }
    }

    /// By the name of each terminal: how the first rule that has it writes it.
    fn spellings(&self, rules: &[RuleText<'a>]) -> FxHashMap<Cow<'a, str>, &'a str> {
        let symbols = rules.iter().flat_map(|rule| &rule.symbols).rev();
        symbols.filter_map(|&symbol| Some((self.terminal(&self.key(symbol)?), symbol.text))).collect()
    }

    fn add_levels(&mut self, draft: &mut Draft<'a>) -> Result<()> {
        for (index, (level, tokens)) in std::mem::take(&mut self.declarations.levels).into_iter().enumerate() {
            let mut terminals = Vec::new();
            for token in tokens {
                let Some(key) = Key::of(token) else { continue };
                let key = self.declarations.resolve(key);
                terminals.push(self.terminal(&key));
                if self.levels.insert(key, index).is_some_and(|earlier| earlier != index) {
                    let message = format!("{} is given a precedence twice", token.text);
                    return Err(self.source.error(Code::BadDeclaration, self.source.span_of(token.text), message));
                }
            }
            draft.levels.push((level, terminals));
        }
        Ok(())
    }

    fn is_undeclared(&self, symbol: Token<'a>) -> bool {
        symbol.shape == Shape::Name && !self.declarations.is_grmtools && !self.declarations.tokens.contains(symbol.text)
    }

    fn is_end(&self, symbol: Token<'a>) -> bool {
        matches!(self.key(symbol), Some(Key::Name(name)) if name == "YYEOF" || Some(name) == self.declarations.end)
    }

    /// Whether nothing can follow the end-of-input token, so that a word need not spell it. Warns if not.
    fn is_end_always_last(&self, rules: &[RuleText<'a>]) -> bool {
        let uses = || rules.iter().flat_map(|rule| &rule.symbols).filter(|&&symbol| self.is_end(symbol));
        let Some(first_use) = uses().next() else { return true };
        // The symbols that something can follow: those inside a rule, and the last ones of their rules.
        let mut followed = Vec::new();
        let mut last_of: FxHashMap<&str, Vec<Token>> = FxHashMap::default();
        for rule in rules {
            let last = rule.symbols.iter().rposition(|&it| it.shape != Shape::Code && !self.is_end(it)).unwrap_or(0);
            followed.extend(&rule.symbols[..last]);
            last_of.entry(rule.head).or_default().extend(&rule.symbols[last..]);
        }
        while let Some(symbol) = followed.pop() {
            if self.is_end(symbol) {
                let message = format!("the end of input, {}, is read as an ordinary token", first_use.text);
                let help = "the rules let other tokens follow it, so a word must spell it out";
                self.source.warn(Code::EndOfInputToken, self.source.span_of(symbol.text), message, help);
                return false;
            }
            followed.extend(last_of.remove(symbol.text).unwrap_or_default());
        }
        true
    }

    /// Each mid-rule action becomes a nonterminal with one ε-rule, added to `actions`.
    fn alternative(
        &self,
        rule: &RuleText<'a>,
        drops_end: bool,
        actions: &mut Vec<Definition<'a>>,
    ) -> Result<Alternative<'a>> {
        let mut items = Vec::with_capacity(rule.symbols.len());
        let mut last_token = None;
        for &symbol in &rule.symbols {
            let span = self.source.span_of(symbol.text);
            let key = self.key(symbol);
            let kind = match &key {
                None if symbol.shape == Shape::Code => {
                    let name = format!("$@{}", actions.len() + 1);
                    let action = Definition::new(name.clone(), span, vec![Alternative::new(Vec::new(), span)]);
                    actions.push(Definition { is_helper: true, ..action });
                    Kind::Nonterminal(name.into())
                }
                None => Kind::Nonterminal(symbol.text.into()),
                _ if self.declarations.nonterminals.contains(symbol.text) => Kind::Nonterminal(symbol.text.into()),
                Some(_) if self.is_undeclared(symbol) => Kind::Name(symbol.text.into()),
                _ if drops_end && self.is_end(symbol) => Kind::Literal("".into()),
                Some(key) => Kind::Literal(self.terminal(key)),
            };
            last_token = key.filter(|_| !matches!(kind, Kind::Nonterminal(_))).or(last_token);
            items.push(kind.at(span));
        }
        let deciding = match rule.precedence {
            Some(named) => Some(self.key(named).ok_or_else(|| {
                self.source.error(
                    Code::BadDeclaration,
                    self.source.span_of(named.text),
                    "`%prec` needs a token, and this is a nonterminal",
                )
            })?),
            None => last_token.filter(|_| !self.declarations.has_no_default_precedence),
        };
        let level = deciding.and_then(|key| self.levels.get(&key).copied());
        Ok(Alternative { level, ..Alternative::spanning(items, rule.mark) })
    }
}
