//! Parts a specification into the rules over tokens and a lexer.
//!
//! The tokens are the rules after `@terminals` or those that the user names, and the literals and classes of the other
//! rules. The longest match wins, then a literal, then the earlier rule. A rule that only tokens use is a fragment.

use std::borrow::Cow;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::draft::{Alternative, Count, Definition, Draft, Item, Kind};
use super::lower::resolve_exceptions;
use super::source::{Source, Span};
use super::token_directives::{Directives, PASS};
use super::token_patterns::{Patterns, letters};
use super::{ReadOptions, class};
use crate::grammar::{Grammar, TerminalKind};
use crate::lexer::{Effect, Fate, Flaw, Lexer, Pattern, TokenRule};
use crate::support::{CharSet, Code, Diagnostic, Error, Result, Setting, escape_controls, only_character};

type Names = IndexSet<String, FxBuildHasher>;

/// What was taken out of a draft.
pub(super) struct TokenRules<'a> {
    /// In the order of the text. Only these are in the lexer.
    definitions: Vec<Definition<'a>>,
    /// For each rule that is a token, the name of its terminal.
    tokens: IndexMap<String, String, FxBuildHasher>,
    skipped: Names,
    /// The literals that match in either case.
    caseless: FxHashSet<String>,
    /// The literals and classes that are left, in the rules over tokens.
    literals: FxHashSet<String>,
}

impl<'a> TokenRules<'a> {
    /// Leaves the rules over tokens in `draft`. `None` if nothing asks for a lexer, or the start is itself a token.
    pub fn take(
        source: &Source,
        draft: &mut Draft<'a>,
        directives: &Directives,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let chosen: Names = options.tokens.iter().map(|name| defined(draft, name)).try_collect()?;
        let mut skipped: Names =
            options.skipped.iter().chain(&directives.passed).map(|it| defined(draft, it)).try_collect()?;
        // All rules that are declared to be the lexer's, whether or not a rule over tokens uses them.
        let mut named = chosen.clone();
        for Definition { name, span, .. } in &draft.definitions {
            if name == PASS && options.skipped.is_empty() {
                skipped.insert(PASS.into());
            } else if name == PASS || directives.terminals_from.is_some_and(|line| source.place(*span).line >= line) {
                named.insert(name.to_string());
            }
        }
        named.extend(skipped.iter().cloned());
        let start = start_name(draft, options, &named);
        let Some(start) = start.filter(|start| !named.is_empty() && !named.contains(start)) else {
            draft.definitions.retain(|definition| definition.name != PASS);
            return Ok(None);
        };

        // A rule is over tokens if the start, or a rule that is part of no token, leads to it without entering one.
        let inside_tokens = reached(draft, named.clone(), &Names::default());
        let roots = draft.definitions.iter().map(|it| it.name.to_string()).filter(|it| !inside_tokens.contains(it));
        let met = reached(draft, roots.chain([start]).collect(), &named);
        let is_over_tokens =
            |definition: &Definition| met.contains(&*definition.name) && !named.contains(&*definition.name);
        let mut over_tokens = draft.definitions.iter().filter(|it| is_over_tokens(it)).cloned().collect_vec();

        let used = named.iter().filter(|name| chosen.contains(*name) || met.contains(*name));
        let tokens = used.map(|name| (name.clone(), String::new())).collect();
        let mut rules = Self {
            definitions: Vec::new(),
            tokens,
            skipped,
            caseless: FxHashSet::default(),
            literals: FxHashSet::default(),
        };
        rules.rewrite(source, &mut over_tokens)?;

        rules.keep_rules_of_lexer(source, draft)?;
        rules.definitions = std::mem::replace(&mut draft.definitions, over_tokens);
        draft.on_characters = false;
        rules.make_empty_tokens_optional(source, &mut draft.definitions)?;
        let nowhere = Span::default();
        let made = rules.tokens.iter().filter(|(rule, _)| !rules.skipped.contains(*rule));
        draft.alphabet.extend(made.map(|(_, terminal)| Kind::Literal(terminal.clone().into()).at(nowhere)));
        Ok(Some(rules))
    }

    /// Leaves in `draft` only the rules that the lexer needs, with their exceptions resolved on characters.
    fn keep_rules_of_lexer(&self, source: &Source, draft: &mut Draft<'a>) -> Result<()> {
        let drop_unneeded = |draft: &mut Draft| {
            let roots = self.tokens.keys().chain(&self.skipped).cloned().collect();
            let needed = reached(draft, roots, &Names::default());
            draft.definitions.retain(|definition| needed.contains(&*definition.name));
        };
        drop_unneeded(draft);
        draft.on_characters = true;
        resolve_exceptions(source, draft)?;
        // A rule that only an exception used has done its work.
        drop_unneeded(draft);
        Ok(())
    }

    /// Makes each token and each caseless text a plain literal, of a name that no other has.
    fn rewrite(&mut self, source: &Source, definitions: &mut [Definition<'a>]) -> Result<()> {
        let mut exact = FxHashSet::default();
        for_each_item(definitions, &mut |item| {
            match &item.kind {
                Kind::Except(_) => {
                    let message = "an exception cannot stand in a rule over tokens";
                    let help = "give it a rule of its own, and make that a token";
                    return Err(source.error_with_help(Code::UnsupportedException, item.span, message, help));
                }
                Kind::Caseless(text) if text.len() == 1 => {
                    let cases = [text.to_ascii_lowercase(), text.to_ascii_uppercase()];
                    item.kind = Kind::Class(class::union(&cases.concat().chars().map(CharSet::from).collect_vec()));
                }
                Kind::Caseless(text) => {
                    self.caseless.insert(text.to_ascii_lowercase());
                    item.kind = Kind::Literal(text.to_ascii_lowercase().into());
                }
                Kind::Bare(text) | Kind::Literal(text) => drop(exact.insert(text.to_string())),
                _ => {}
            }
            Ok(())
        })?;
        let has_letter = |text: &str| text.contains(|it: char| it.is_ascii_alphabetic());
        if let Some(text) =
            exact.iter().filter(|it| has_letter(it) && self.caseless.contains(&it.to_ascii_lowercase())).min()
        {
            let message = format!("`{text}` is a token in one case, and also in either case");
            return Err(Diagnostic::new(Code::SymbolClash, message).with_help("write it one way").into());
        }
        self.literals = &exact | &self.caseless;
        for (rule, terminal) in &mut self.tokens {
            terminal.clone_from(rule);
            // One character could also be a member of a class.
            while self.literals.contains(terminal) || only_character(terminal).is_some() {
                *terminal = format!("<{terminal}>");
            }
        }
        for_each_item(definitions, &mut |item| {
            if let Some(terminal) = item.kind.name().and_then(|name| self.tokens.get(name)) {
                item.kind = Kind::Literal(Cow::Owned(terminal.clone()));
            }
            Ok(())
        })
    }

    /// A lexer makes no token of no text, so where a token's rule can be empty, the token may be left out.
    fn make_empty_tokens_optional(&self, source: &Source, definitions: &mut [Definition<'a>]) -> Result<()> {
        let (names, patterns): (Vec<_>, Vec<_>) =
            Patterns::new(source, &self.definitions, 0).all()?.into_iter().unzip();
        let fragments = patterns.into_iter().map(fragment);
        // A flaw is reported once the whole lexer is made.
        let Ok(lexer) = Lexer::new(&fragments.collect_vec()) else { return Ok(()) };
        let nullable = names.into_iter().enumerate().filter(|&(rule, _)| lexer.matches_empty(rule));
        let terminals: FxHashSet<&str> =
            nullable.filter_map(|(_, name)| Some(self.tokens.get(name?)?.as_str())).collect();
        for_each_item(definitions, &mut |item| {
            if matches!(&item.kind, Kind::Literal(name) if terminals.contains(&**name)) {
                item.kind = Kind::Repeat(Box::new(item.clone()), Count::OPTIONAL);
            }
            Ok(())
        })
    }

    /// Gives the lowered draft its lexer.
    pub fn attach(&self, source: &Source, grammar: Grammar) -> Result<Grammar> {
        let names = grammar.terminals().map(String::from).collect_vec();
        let by_name: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let of_rules: FxHashSet<&String> = self.tokens.values().collect();
        let (mut rules, mut is_open) = (Vec::new(), false);
        for (kind, terminal) in grammar.rules().terminals().enumerate() {
            let name = &names[kind];
            let pattern = match &grammar.terminal(terminal).kind {
                TerminalKind::Class(members) => Pattern::Set(members.clone()),
                _ if of_rules.contains(name) => continue,
                _ if self.literals.contains(name) || only_character(name).is_some() => {
                    letters(name, self.caseless.contains(name))
                }
                // A name with no rule is left to some other lexer.
                _ => {
                    is_open = true;
                    continue;
                }
            };
            rules.push(token(pattern, Effect::Emit(kind)));
        }
        let first_named = rules.len();
        let patterns = Patterns::new(source, &self.definitions, first_named);
        for (name, pattern) in patterns.all()? {
            let emitted =
                name.and_then(|name| self.tokens.get(name)).and_then(|terminal| by_name.get(terminal.as_str()));
            rules.push(match emitted {
                _ if name.is_some_and(|name| self.skipped.contains(name)) => token(pattern, Effect::Skip),
                Some(&kind) => token(pattern, Effect::Emit(kind)),
                None => fragment(pattern),
            });
        }
        if self.skipped.is_empty() {
            // One at a time, so that a blank which is a token wins.
            rules.push(token(Pattern::Set(CharSet::new([(0x9, 0xD), (0x20, 0x20)])), Effect::Skip));
        }
        let lexer = Lexer::new(&rules).map_err(|flaw| refusal(source, &patterns, flaw))?;
        self.warn_of_impossible_tokens(source, &patterns, &lexer, rules.len());
        Ok(grammar.with_lexer(lexer, &names, is_open))
    }

    fn warn_of_impossible_tokens(&self, source: &Source, patterns: &Patterns, lexer: &Lexer, rule_count: usize) {
        for rule in 0..rule_count {
            let Some(Definition { name, span, .. }) = patterns.definition(rule) else { continue };
            let (message, help) = match lexer.fate(rule) {
                Some(Fate::Shadowed { by, text }) => {
                    let winner = patterns.definition(by).map_or("a literal".into(), |it| format!("`{}`", it.name));
                    let example = format!("as {winner} takes `{}`", escape_controls(text));
                    (format!("`{name}` never matches: others take all its texts, {example}"), "move it above them")
                }
                Some(Fate::MatchesNothing) if !lexer.matches_empty(rule) => {
                    (format!("`{name}` matches no text"), "look at the rules that it uses")
                }
                Some(_) if self.skipped.contains(&**name) && self.tokens.contains_key(&**name) => {
                    (format!("`{name}` is skipped, so the rules that use it never get it"), "take it out of those")
                }
                _ => continue,
            };
            source.warn(Code::ImpossibleToken, *span, message, help);
        }
    }
}

fn refusal(source: &Source, patterns: &Patterns, flaw: Flaw) -> Error {
    match flaw {
        Flaw::LeftRecursive(rule) if let Some(Definition { name, span, .. }) = patterns.definition(rule) => {
            let message =
                format!("`{name}` is part of a token, and can begin with itself inside a bracket or after an option");
            source.error_with_help(Code::BadTokenRule, *span, message, "write it as a repetition")
        }
        Flaw::LeftRecursive(_) => {
            Diagnostic::new(Code::BadTokenRule, "a part of a token derives itself, with no character").into()
        }
        Flaw::TooLarge => Diagnostic::new(Code::TooLarge, "the rules of the tokens are too large").into(),
    }
}

fn token(pattern: Pattern, effect: Effect) -> TokenRule {
    TokenRule { mode: Some(0), alternatives: vec![(pattern, effect.into())], may_be_empty: false }
}

/// A rule that makes no token, and that others call.
fn fragment(pattern: Pattern) -> TokenRule {
    TokenRule { mode: None, ..token(pattern, Effect::Skip) }
}

/// The rule that the user means by `name`.
fn defined(draft: &Draft, name: &str) -> Result<String> {
    let bare = name.trim_start_matches(['<', '⟨']).trim_end_matches(['>', '⟩']);
    let names = || draft.definitions.iter().map(|definition| definition.name.as_ref());
    let found = names().find(|known| [name, bare].contains(known));
    let found = found.or_else(|| names().filter(|known| known.eq_ignore_ascii_case(bare)).dedup().exactly_one().ok());
    found.map(String::from).ok_or_else(|| {
        let unknown = Diagnostic::new(Code::UnknownName, format!("`{name}` has no rule, so the lexer cannot match it"));
        unknown.with_help("give it one, or name another token").with_setting(Setting::Token).into()
    })
}

/// The start that the user or the text names, or else the first rule that is not `of_lexer`.
fn start_name(draft: &Draft, options: &ReadOptions, of_lexer: &Names) -> Option<String> {
    let declared = draft.start.as_ref().map(|(name, _)| &**name);
    let first = draft.definitions.iter().map(|it| &*it.name).find(|name| !of_lexer.contains(*name));
    let start = options.start.as_deref().or(declared).or(first)?;
    // An unknown start is refused later, by `lower`.
    Some(defined(draft, start).unwrap_or_else(|_| start.to_owned()))
}

/// The names that `roots` lead to, without going on from any of `stops`.
fn reached(draft: &Draft, roots: Names, stops: &Names) -> Names {
    let by_name = draft.definitions.iter().into_group_map_by(|definition| definition.name.as_ref());
    let (mut names, mut done) = (roots, 0);
    while let Some(name) = names.get_index(done) {
        done += 1;
        let definitions = by_name.get(name.as_str()).filter(|_| !stops.contains(name)).into_iter().flatten();
        for item in definitions.flat_map(|it| &it.alternatives).flat_map(|alternative| &alternative.items) {
            item.for_each_leaf(&mut |leaf| names.extend(leaf.kind.name().map(String::from)));
        }
    }
    names
}

type Visit<'v, 'a> = dyn FnMut(&mut Item<'a>) -> Result<()> + 'v;

fn for_each_item<'a>(definitions: &mut [Definition<'a>], visit: &mut Visit<'_, 'a>) -> Result<()> {
    fn within<'a>(alternatives: &mut [Alternative<'a>], visit: &mut Visit<'_, 'a>) -> Result<()> {
        alternatives.iter_mut().flat_map(|alternative| &mut alternative.items).try_for_each(|item| walk(item, visit))
    }
    fn walk<'a>(item: &mut Item<'a>, visit: &mut Visit<'_, 'a>) -> Result<()> {
        match &mut item.kind {
            Kind::Group(group) => within(group, visit),
            Kind::Repeat(inner, _) => walk(inner, visit),
            Kind::List(inner, _, between) => {
                [&mut **inner].into_iter().chain(between).try_for_each(|it| walk(it, visit))
            }
            _ => Ok(()),
        }?;
        visit(item)
    }
    definitions.iter_mut().try_for_each(|definition| within(&mut definition.alternatives, visit))
}
