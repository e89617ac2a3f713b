//! ANTLR 4: combined and split grammars, with their imports and their lexer.
//!
//! Its rules stand in several files and mean more than their symbols, so this reader makes no `Draft`.
//!
//! | files | job |
//! | --- | --- |
//! | `cursor`, `parser`, `syntax` | one file to its syntax tree |
//! | `files`, `sources` | imports and the lexer's file; places in any of them |
//! | `vocabulary` | the kinds of token |
//! | `lexer_rules`, `characters`, `unicode` | the lexer |
//! | `parser_rules` | the grammar |
//! | `review` | warnings |

mod characters;
mod cursor;
mod files;
mod lexer_rules;
mod parser;
mod parser_rules;
mod review;
mod sources;
mod syntax;
mod unicode;
mod vocabulary;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::files::Files;
use self::lexer_rules::Compiled;
use self::parser_rules::Lowering;
use self::sources::Sources;
use self::syntax::{Atom, Element, Name, Role, Rule, Specification};
use self::vocabulary::{EOF, Vocabulary, parser_elements, parser_rules, text_of};
use super::draft::Count;
use super::lower::unknown_start;
use super::{Notation, ReadOptions};
use crate::grammar::{Authorship, Grammar, Provenance};
use crate::lexer::Commands;
use crate::support::{Code, Result, Setting};

/// Stands for the tokens that a grammar with no lexer does not name, which `.` and `~` match too.
const OTHER_TOKEN: &str = "<other>";

/// Whether the text begins as an ANTLR grammar does, after any comments.
pub(super) fn has_header(text: &str) -> bool {
    let after =
        |text, word| cursor::after_layout(text).strip_prefix(word).filter(|it| it.starts_with(char::is_whitespace));
    let rest = after(text, "lexer").or(after(text, "parser")).unwrap_or(text);
    let Some(name) = after(rest, "grammar").map(cursor::after_layout) else { return false };
    let rest = name.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    rest.len() < name.len() && cursor::after_layout(rest).starts_with(';')
}

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Grammar> {
    let mut files = Files::new(options);
    let grammar = read_files(&mut files, bytes, options).map_err(|error| files.locate_error(error))?;
    let warnings = std::mem::take(&mut files.warnings).into_iter().chain(options.idle_in(Notation::Antlr));
    let warnings = warnings.map(|warning| files.locate(warning)).collect();
    let (notation, files) = (Notation::Antlr, files.into_provenance());
    Ok(grammar.with_provenance(Provenance { notation, on_characters: false, warnings, files, original: None }))
}

fn read_files(files: &mut Files, bytes: &[u8], options: &ReadOptions) -> Result<Grammar> {
    let mut parser = files.root(bytes)?;
    let other = files.lexer_of(&parser)?.filter(|lexer| lexer.role != Role::Parser);
    let sources = Sources(files.sources());
    if parser_rules(&parser).next().is_none() {
        add_rule_for_any_tokens(&mut parser, &sources)?;
    }
    let names_no_other = parser.options.get("tokenVocab").is_none() || parser.rules.iter().any(|it| it.name.is_token());
    let is_its_own_lexer = parser.role != Role::Parser && names_no_other;
    let lexer = other.as_ref().or(is_its_own_lexer.then_some(&parser));
    let is_guessed = (0..sources.0.len()).map(|file| files.is_guessed(file)).collect_vec();
    review::guessed_characters(other.iter().chain([&parser]).flat_map(|it| &it.rules), &is_guessed, &sources);
    let grammar = build(&parser, lexer, options.start.as_deref(), &sources)?;
    let warnings = sources.take_warnings();
    files.warnings.extend(warnings);
    Ok(grammar)
}

fn build(
    parser: &Specification,
    lexer: Option<&Specification>,
    start: Option<&str>,
    sources: &Sources,
) -> Result<Grammar> {
    let mut vocabulary = Vocabulary::new(parser, lexer, sources)?;
    if lexer.is_none() {
        review::missing_lexer(parser, sources);
        if parser_elements(parser).any(|element| matches!(element.atom, Atom::Any | Atom::Not(_))) {
            vocabulary.names.insert(OTHER_TOKEN.into());
        }
    }
    let compiled = lexer.map(|lexer| lexer_rules::compile(lexer, &vocabulary, sources)).transpose()?;
    let is_seen = tokens_seen(parser, compiled.as_ref(), &vocabulary);
    let rules = parser_rules(parser).collect_vec();
    let start = choose_start(&rules, start)?;
    let mut lowering = Lowering::new(&vocabulary, &is_seen, sources);
    lowering.add_rules(&rules)?;
    let mut builder = lowering.builder;
    for (kind, literal) in vocabulary.literals().filter(|&(kind, _)| is_seen[kind]) {
        let terminal = builder.terminal(&vocabulary.names[kind]);
        let aliases = text_of(literal).into_iter().chain([literal.to_owned()]);
        aliases.filter(|alias| *alias != vocabulary.names[kind]).for_each(|alias| builder.alias(terminal, &alias));
    }
    let grammar = warn_of_descent(builder.finish(lowering.names[start.name.text.as_str()]), &rules, start, sources);
    let Some(compiled) = compiled else { return Ok(grammar) };
    review::impossible_tokens(parser, &compiled, &vocabulary, sources);
    compiled.code.into_iter().for_each(|at| review::lexer_code(at, sources));
    let names = vocabulary.names.iter().collect_vec();
    Ok(grammar.with_lexer(compiled.lexer, &names, compiled.code.is_some()))
}

/// Warns where ANTLR would not parse as the grammar is read here.
fn warn_of_descent(grammar: Grammar, rules: &[&Rule], start: &Rule, sources: &Sources) -> Grammar {
    if review::can_stop_early(&grammar) {
        let Name { text, at } = &start.name;
        let message = format!(
            "the start rule `{text}` can end without EOF, so ANTLR may stop early; here it takes all the input"
        );
        let help = "end it with EOF, or choose another start rule";
        sources.of(*at).warn_of_setting(Code::MissingEof, at.span, message, help, Setting::Start);
    }
    let Some((culprit, how)) = review::endless_descent(&grammar) else { return grammar };
    let owner = Authorship::new(&grammar).owner(grammar.rules().of(culprit)[0]);
    let at = rules.get(owner.index()).unwrap_or(&start).name.at;
    let message = format!("ANTLR refuses this grammar: `{}` {how}", grammar.short_name(culprit));
    sources.warn(Code::RefusedByAntlr, at, message, "the answers are about the rules as they stand");
    grammar.without_decisions()
}

/// The first rule that holds `EOF` and that no other uses, or else the first.
fn choose_start<'r>(rules: &[&'r Rule], chosen: Option<&str>) -> Result<&'r Rule> {
    if let Some(name) = chosen {
        let unknown = || unknown_start(name, rules.iter().map(|rule| rule.name.text.as_str()), None).into();
        return rules.iter().copied().find(|rule| rule.name.text == name).ok_or_else(unknown);
    }
    let mut used = FxHashSet::default();
    for rule in rules {
        used.extend(rule.elements().filter_map(|element| match &element.atom {
            Atom::Name(name) if *name != rule.name.text => Some(name),
            _ => None,
        }));
    }
    let is_entry = |rule: &&Rule| !used.contains(&rule.name.text) && rule.elements().any(|it| it.is_name(EOF));
    Ok(rules.iter().copied().find(is_entry).unwrap_or(rules[0]))
}

/// By token type: whether the parser names it, or may get it.
fn tokens_seen(parser: &Specification, lexer: Option<&Compiled>, vocabulary: &Vocabulary) -> Vec<bool> {
    // Code may emit any token that has no rule.
    let mut is_seen = vec![lexer.is_none_or(|lexer| lexer.code.is_some()); vocabulary.names.len()];
    let rules = || lexer.iter().flat_map(|lexer| &lexer.rules).filter(|(rule, _)| !rule.is_fragment);
    let with_rule = rules().filter_map(|(rule, _)| vocabulary.names.get_index_of(&rule.name.text));
    for kind in with_rule {
        is_seen[kind] = false;
    }
    let emitted = rules().flat_map(|(_, commands)| commands).filter_map(Commands::visible_token);
    let named = vocabulary.uses(parser).map(|(kind, _)| kind);
    for kind in emitted.chain(named) {
        is_seen[kind] = true;
    }
    is_seen
}

/// Makes a lexer alone a grammar, by the rule `tokens : .* EOF`.
fn add_rule_for_any_tokens(lexer: &mut Specification, sources: &Sources) -> Result<()> {
    let at = lexer.name.at;
    if lexer.rules.is_empty() {
        return Err(sources.error(Code::NoRules, at, "there are no rules"));
    }
    let message = "this grammar has no parser rule, so its language is any list of its tokens";
    sources.warn(Code::OnlyLexer, at, message, "give the parser grammar for the language itself");
    let element = |atom| Element { atom, at, is_labelled: false };
    let any = Atom::Repeat { inner: Box::new(element(Atom::Any)), count: Count::ANY, is_greedy: true };
    let elements = vec![element(any), element(Atom::Name(EOF.into()))];
    lexer.rules.push(Rule::implicit("tokens".into(), at, elements));
    Ok(())
}
