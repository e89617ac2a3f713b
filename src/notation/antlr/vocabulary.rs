//! The kinds of token of a grammar, and which of them a literal in a parser rule means.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::characters;
use super::sources::Sources;
use super::syntax::{Alternative, At, Atom, Element, Role, Rule, Specification, is_token_name};
use crate::lexer::TokenType;
use crate::support::{Code, Result};

pub(super) const EOF: &str = "EOF";

#[derive(Default)]
pub(super) struct Vocabulary {
    /// By token type. The name of a literal with no rule is its text.
    pub names: IndexSet<String, FxBuildHasher>,
    /// By the literal as it is written. `None` if several rules are just that literal.
    literals: FxHashMap<String, Option<TokenType>>,
    /// The rules that a combined grammar's literals get, which go before its own.
    pub implicit_rules: Vec<Rule>,
}

impl Vocabulary {
    /// The tokens of `lexer`, in the order in which ANTLR numbers them, and then those that only `parser` has.
    pub fn new(parser: &Specification, lexer: Option<&Specification>, sources: &Sources) -> Result<Self> {
        let mut vocabulary = Self::default();
        let own_rules = || lexer.iter().flat_map(|it| &it.rules).filter(|it| it.name.is_token() && !it.is_fragment);
        for rule in own_rules() {
            if let Some(literal) = only_literal(rule) {
                // For now only whether it has one rule. Its type follows.
                vocabulary.literals.entry(literal.to_owned()).and_modify(|only| *only = None).or_insert(Some(0));
            }
        }
        let is_open_to_literals = lexer.is_none_or(|lexer| lexer.role == Role::Combined);
        if is_open_to_literals {
            vocabulary.add_implicit_rules(lexer.unwrap_or(parser), sources)?;
        }
        let declared = |it: &Specification| it.tokens.iter().map(|name| name.text.clone()).collect_vec();
        vocabulary.names.extend(lexer.filter(|lexer| lexer.role == Role::Lexer).into_iter().flat_map(declared));
        let (renamed, plain): (Vec<_>, Vec<_>) = own_rules().partition(|rule| has_no_type_of_its_own(rule));
        for rule in plain.into_iter().chain(renamed) {
            let (kind, _) = vocabulary.names.insert_full(rule.name.text.clone());
            if let Some(Some(only)) = only_literal(rule).and_then(|literal| vocabulary.literals.get_mut(literal)) {
                *only = kind;
            }
        }
        vocabulary.names.extend(lexer.into_iter().chain([parser]).flat_map(declared));
        vocabulary.names.extend(token_names(parser).map(String::from));
        Ok(vocabulary)
    }

    fn add_implicit_rules(&mut self, grammar: &Specification, sources: &Sources) -> Result<()> {
        let rule_names = grammar.rules.iter().map(|rule| &rule.name).chain(&grammar.tokens).map(|name| &*name.text);
        let taken: IndexSet<&str, FxBuildHasher> = rule_names.chain(token_names(grammar)).chain([EOF]).collect();
        for element in parser_elements(grammar) {
            let Atom::Literal(literal) = &element.atom else { continue };
            if self.literals.contains_key(literal) {
                continue;
            }
            let text = text_of(literal).map_err(|message| sources.error(Code::BadCharacters, element.at, message))?;
            let is_taken = is_token_name(&text) && taken.contains(&*text) || self.names.contains(&text);
            let mut name = if is_taken { literal.clone() } else { text };
            while self.names.contains(&name) {
                name = format!("'{name}'");
            }
            self.literals.insert(literal.clone(), Some(self.names.insert_full(name.clone()).0));
            self.implicit_rules.push(Rule::implicit(name, element.at, vec![element.clone()]));
        }
        Ok(())
    }

    /// The token that a name or a literal in a parser rule means. `None` for `EOF`.
    pub fn token(&self, element: &Element, sources: &Sources) -> Result<Option<TokenType>> {
        let (message, help) = match &element.atom {
            Atom::Name(name) if name == EOF => return Ok(None),
            Atom::Name(name) if is_token_name(name) => return Ok(self.names.get_index_of(name)),
            Atom::Literal(literal) => match self.literals.get(literal) {
                Some(&Some(kind)) => return Ok(Some(kind)),
                Some(None) => (format!("several lexer rules are just {literal}"), "write the name of one of them"),
                None => (format!("no lexer rule is just {literal}"), "add one, or write the name of its token"),
            },
            _ => {
                let help = "characters belong in lexer rules, whose names begin with a capital";
                return Err(sources.advised_error(Code::Syntax, element.at, format!("`{element}` is no token"), help));
            }
        };
        Err(sources.advised_error(Code::UnknownName, element.at, message, help))
    }

    /// Each token that a parser rule writes as a name or a literal, and where. Faulty ones are left out.
    pub fn uses(&self, parser: &Specification) -> impl Iterator<Item = (TokenType, At)> {
        parser_elements(parser).filter_map(|element| {
            let kind = match &element.atom {
                Atom::Name(name) if is_token_name(name) && name != EOF => self.names.get_index_of(name),
                Atom::Literal(literal) => self.literals.get(literal).copied().flatten(),
                _ => None,
            };
            Some((kind?, element.at))
        })
    }

    /// Each literal that has a token, as it is written, in the order of the tokens.
    pub fn literals(&self) -> impl Iterator<Item = (TokenType, &str)> {
        self.literals.iter().filter_map(|(literal, &kind)| Some((kind?, literal.as_str()))).sorted_unstable()
    }
}

pub(super) fn text_of(literal: &str) -> std::result::Result<String, String> {
    let character = |point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER);
    Ok(characters::literal(literal)?.into_iter().map(character).collect())
}

pub(super) fn parser_rules(grammar: &Specification) -> impl Iterator<Item = &Rule> {
    grammar.rules.iter().filter(|rule| !rule.name.is_token())
}

pub(super) fn parser_elements(grammar: &Specification) -> impl Iterator<Item = &Element> {
    parser_rules(grammar).flat_map(Rule::elements)
}

/// Those that parser rules use.
fn token_names(grammar: &Specification) -> impl Iterator<Item = &str> {
    parser_elements(grammar).filter_map(|element| match &element.atom {
        Atom::Name(name) if is_token_name(name) && name != EOF => Some(name.as_str()),
        _ => None,
    })
}

/// The literal that a rule is, with at most one piece of code after it, or two commands of which at most one has an
/// argument. Those are the shapes that ANTLR looks for.
fn only_literal(rule: &Rule) -> Option<&str> {
    let [Alternative { elements, commands, .. }] = &rule.alternatives[..] else { return None };
    let (first, rest) = elements.split_first()?;
    let is_plain = match rest {
        [] => commands.len() <= 2 && commands.iter().filter(|command| command.argument.is_some()).count() <= 1,
        [code] => code.is_code() && commands.is_empty(),
        _ => false,
    };
    match &first.atom {
        Atom::Literal(literal) if is_plain && rule.options.0.is_empty() => Some(literal),
        _ => None,
    }
}

fn has_no_type_of_its_own(rule: &Rule) -> bool {
    let first = rule.alternatives.iter().find(|alternative| !alternative.commands.is_empty());
    first.is_some_and(|first| first.commands.iter().any(|command| matches!(&*command.name.text, "type" | "more")))
}
