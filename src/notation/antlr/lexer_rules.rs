//! The lexer rules of a grammar, as patterns and commands.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::characters;
use super::sources::Sources;
use super::syntax::{Alternative, At, Atom, Command, Element, Name, Role, Rule, Specification};
use super::vocabulary::{EOF, Vocabulary};
use crate::lexer::{Commands, Effect, Flaw, Lexer, ModeChange, Pattern, TokenRule};
use crate::notation::class;
use crate::support::{CharSet, Code, Error, Result};

/// A lexer, with what it was made of.
pub(super) struct Compiled<'g> {
    pub lexer: Lexer,
    /// By the lexer's numbers.
    pub rules: Vec<(&'g Rule, Vec<Commands>)>,
    /// Its first action or predicate, its members or its base class.
    pub code: Option<At>,
}

struct Compiler<'c> {
    numbers: FxHashMap<&'c str, usize>,
    modes: IndexSet<&'c str, FxBuildHasher>,
    channels: &'c [Name],
    vocabulary: &'c Vocabulary,
    sources: &'c Sources<'c>,
    is_caseless: bool,
}

pub(super) fn compile<'g>(
    grammar: &'g Specification,
    vocabulary: &'g Vocabulary,
    sources: &Sources,
) -> Result<Compiled<'g>> {
    let written = grammar.rules.iter().filter(|rule| rule.name.is_token());
    let rules = vocabulary.implicit_rules.iter().chain(written).collect_vec();
    let named = rules.iter().enumerate().skip(vocabulary.implicit_rules.len());
    let mut compiler = Compiler {
        numbers: named.map(|(number, rule)| (rule.name.text.as_str(), number)).collect(),
        modes: ["DEFAULT_MODE"].into_iter().chain(grammar.modes.iter().map(|mode| mode.text.as_str())).collect(),
        channels: &grammar.channels,
        vocabulary,
        sources,
        is_caseless: false,
    };
    let mut compiled = Vec::new();
    for rule in &rules {
        compiler.is_caseless =
            rule.options.is_case_insensitive().or(grammar.options.is_case_insensitive()) == Some(true);
        compiled.push(compiler.rule(rule)?);
    }
    let lexer = Lexer::new(&compiled).map_err(|flaw| match flaw {
        Flaw::LeftRecursive(rule) => {
            let Name { text, at } = &rules[rule].name;
            let message = format!("the lexer rule `{text}` can call itself before it has read a character");
            sources.advised_error(Code::BadTokenRule, *at, message, "write it with `+` or `*`")
        }
        Flaw::TooLarge => sources.error(Code::TooLarge, grammar.name.at, "the lexer's rules are too large"),
    })?;
    let base_class = grammar.options.get("superClass").filter(|_| grammar.role == Role::Lexer).map(|name| name.at);
    let action = rules.iter().flat_map(|rule| rule.elements()).find(|element| element.is_code()).map(|code| code.at);
    let commands = compiled.into_iter().map(|rule| rule.alternatives.into_iter().map(|(_, it)| it).collect());
    Ok(Compiled {
        lexer,
        code: base_class.or(grammar.lexer_members).or(action),
        rules: rules.into_iter().zip(commands).collect(),
    })
}

impl Compiler<'_> {
    fn rule(&self, rule: &Rule) -> Result<TokenRule> {
        let own_type = self.vocabulary.names.get_index_of(&rule.name.text).filter(|_| !rule.is_fragment);
        let mut alternatives = Vec::new();
        for alternative in &rule.alternatives {
            let mut commands = Commands::from(own_type.map_or(Effect::Skip, Effect::Emit));
            alternative.commands.iter().try_for_each(|command| self.command(command, &mut commands))?;
            alternatives.push((self.sequence(alternative)?, commands));
        }
        let mode = rule.mode.as_ref().and_then(|mode| self.modes.get_index_of(mode.as_str())).unwrap_or(0);
        Ok(TokenRule { mode: (!rule.is_fragment).then_some(mode), alternatives, may_be_empty: true })
    }

    fn command(&self, Command { name, argument }: &Command, commands: &mut Commands) -> Result<()> {
        let unknown = |Name { text, at }: &Name, what| {
            self.sources.error(Code::UnknownName, *at, format!("`{text}` is not a {what} of this lexer"))
        };
        let number = |name: &Name| name.text.parse::<usize>().ok();
        let mode = |name: &Name| {
            let numbered = || number(name).filter(|&mode| mode < self.modes.len());
            self.modes.get_index_of(name.text.as_str()).or_else(numbered).ok_or_else(|| unknown(name, "mode"))
        };
        // ANTLR finds a command's template by its name with a capital, so that spelling works too.
        let (initial, rest) = name.text.split_at(name.text.ceil_char_boundary(1));
        match ((initial.to_lowercase() + rest).as_str(), argument) {
            ("skip", None) => commands.effect = Effect::Skip,
            ("more", None) => commands.effect = Effect::More,
            ("popMode", None) => commands.modes.push(ModeChange::Pop),
            ("mode", Some(name)) => commands.modes.push(ModeChange::Set(mode(name)?)),
            ("pushMode", Some(name)) => commands.modes.push(ModeChange::Push(mode(name)?)),
            ("type", Some(name)) if name.text == EOF => commands.effect = Effect::Stop,
            ("type", Some(name)) => {
                let names = &self.vocabulary.names;
                let numbered = || number(name)?.checked_sub(1).filter(|&kind| kind < names.len());
                let kind = names.get_index_of(&name.text).filter(|_| name.is_token()).or_else(numbered);
                commands.effect = Effect::Emit(kind.ok_or_else(|| unknown(name, "token"))?);
            }
            ("channel", Some(name)) => {
                let is_known = name.text == "HIDDEN" || self.channels.iter().any(|known| known.text == name.text);
                let is_default = name.text == "DEFAULT_TOKEN_CHANNEL" || number(name) == Some(0);
                if !is_known && !is_default && number(name).is_none() {
                    return Err(unknown(name, "channel"));
                }
                commands.is_hidden = Some(!is_default);
            }
            _ => {
                let help = "the commands are skip, more, popMode, mode(M), pushMode(M), type(T) and channel(C)";
                return Err(self.sources.advised_error(Code::Syntax, name.at, "this is no lexer command", help));
            }
        }
        Ok(())
    }

    /// Actions are passed over, and predicates hold.
    fn sequence(&self, alternative: &Alternative) -> Result<Pattern> {
        Ok(Pattern::Sequence(alternative.symbols().map(|element| self.pattern(element)).try_collect()?))
    }

    fn pattern(&self, element: &Element) -> Result<Pattern> {
        Ok(match &element.atom {
            Atom::Name(name) if name == EOF => Pattern::End,
            Atom::Name(name) => Pattern::Call(*self.numbers.get(name.as_str()).ok_or_else(|| {
                self.sources.error(Code::UnknownName, element.at, format!("there is no lexer rule `{name}`"))
            })?),
            Atom::Literal(literal) => {
                let set = |point| characters::range(point, point, self.is_caseless).map(Pattern::Set);
                let sets = characters::literal(literal).and_then(|points| points.into_iter().map(set).collect());
                Pattern::Sequence(sets.map_err(|message| self.bad_characters(element, message))?)
            }
            Atom::Any => Pattern::Set(class::any_character()),
            Atom::Not(members) => {
                let sets: Vec<_> = members.iter().map(|member| self.set(member)).try_collect()?;
                Pattern::Set(class::complement(&class::union(&sets)))
            }
            Atom::Block(alternatives) => {
                Pattern::Choice(alternatives.iter().map(|it| self.sequence(it)).try_collect()?)
            }
            &Atom::Repeat { ref inner, count, is_greedy } => Pattern::Repeat {
                inner: Box::new(self.pattern(inner)?),
                least: count.least,
                most: count.most,
                is_greedy,
            },
            _ => Pattern::Set(self.set(element)?),
        })
    }

    fn set(&self, element: &Element) -> Result<CharSet> {
        let range =
            |low, high| characters::range(characters::single(low)?, characters::single(high)?, self.is_caseless);
        let members = match &element.atom {
            Atom::Literal(only) => range(only, only),
            Atom::Range(low, high) => range(low, high),
            Atom::Set(set) => characters::set(set, self.is_caseless),
            _ => Err(format!("`~` takes characters, and not the rule `{element}`")),
        };
        members.map_err(|message| self.bad_characters(element, message))
    }

    fn bad_characters(&self, element: &Element, message: String) -> Error {
        self.sources.error(Code::BadCharacters, element.at, message)
    }
}
