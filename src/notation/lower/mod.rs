//! From a [`Draft`] to a [`Grammar`].
//!
//! Each operator becomes a helper nonterminal, named by its source text, with exactly one tree
//! for each way in which the operator can match. Operators with the same text share one helper, whose
//! rules have their places in the first of them.
//!
//! `s ::= 'a'* | 'b' 'a'*` becomes `s → H | b H` and `H → ε | H a`, where H is named `'a'*`.
//!
//! | file | job |
//! | --- | --- |
//! | `exception`, `difference`, `automaton`, `ends` | `a - b`, which is taken out of the draft first |
//! | `operators` | groups, options, repetitions and lists |
//! | `terminals` | literals, classes and tokens |

mod automaton;
mod difference;
mod ends;
mod exception;
mod operators;
mod terminals;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::exception::resolve as resolve_exceptions;
use self::terminals::Alphabet;
use super::draft::{Alternative, Draft, Item, Kind};
use super::limits::MAX_EXPANSION;
use super::quoting::closers;
use super::source::{Source, Span};
use super::spelling::single_spaced;
use crate::grammar::{Grammar, GrammarBuilder, Intent, Nonterminal, NonterminalInfo, Symbol};
use crate::support::{Code, Diagnostic, Result};

/// Characters of source text in a helper's name, after which it is cut short.
const MAX_HELPER_NAME: usize = 120;

/// What a helper stands for. Helpers are shared only within one role, since a text may have several.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// A group, an option, a repetition or a list.
    Operator,
    /// One turn of a repetition, where that has no text of its own. The name `({a | b}+)` is made up for it,
    /// and the author may write just that around the repetition.
    Operand,
    /// In one text, `[ab]` may be a class before a `+` and an option elsewhere.
    Class,
}

struct Lowering<'d> {
    source: &'d Source<'d>,
    builder: GrammarBuilder,
    /// The author's nonterminals.
    names: FxHashMap<&'d str, Nonterminal>,
    /// By role and source text.
    helpers: FxHashMap<(Role, String), Nonterminal>,
    helper_names: FxHashSet<String>,
    /// On characters, the alternatives so far as they were written.
    written: Option<FxHashSet<(Nonterminal, String)>>,
    alphabet: Alphabet<'d>,
    expansion: usize,
    keeps_repeats: bool,
}

/// `start` overrules the draft's own start symbol.
pub(super) fn lower(source: &Source, draft: &mut Draft, start: Option<&str>) -> Result<Grammar> {
    resolve_exceptions(source, draft)?;
    let mut lowering = Lowering {
        source,
        builder: GrammarBuilder::with_capacity(draft.alternatives().count()),
        names: FxHashMap::default(),
        helpers: FxHashMap::default(),
        helper_names: FxHashSet::default(),
        written: draft.on_characters.then(FxHashSet::default),
        alphabet: Alphabet::new(draft)?,
        expansion: 0,
        keeps_repeats: draft.keeps_repeats,
    };
    let sides: Vec<_> = draft.definitions.iter().map(|it| lowering.declare(&it.name, it.is_helper)).collect();
    let start = lowering.start(draft, start)?;
    for (level, _) in &draft.levels {
        lowering.builder.level(level.clone());
    }
    for (definition, lhs) in draft.definitions.iter().zip(sides) {
        definition.alternatives.iter().try_for_each(|alternative| lowering.alternative(lhs, &[], alternative))?;
    }
    lowering.finish_terminals(draft)?;
    let starts = draft.starts.iter().filter_map(|&name| lowering.names.get(name).copied());
    let further_starts = starts.filter(|&other| other != start).collect();
    lowering.builder.intent = Intent { expected_conflicts: draft.expected_conflicts, further_starts };
    lowering.builder.marks.end = draft.end.as_deref().and_then(|name| lowering.names.get(name)).copied();
    Ok(lowering.builder.finish(start))
}

impl<'d> Lowering<'d> {
    fn declare(&mut self, name: &'d str, is_helper: bool) -> Nonterminal {
        let add = || self.builder.nonterminal_like(&NonterminalInfo { name: name.to_owned(), is_helper });
        *self.names.entry(name).or_insert_with(add)
    }

    fn start(&self, draft: &Draft, chosen: Option<&str>) -> Result<Nonterminal> {
        let first = draft.definitions.first().ok_or_else(|| Diagnostic::new(Code::NoRules, "there are no rules"))?;
        let (name, span) = match (chosen, &draft.start) {
            (Some(name), _) => (name, None),
            (None, Some((name, span))) => (name.as_ref(), Some(*span)),
            (None, None) => (first.name.as_ref(), None),
        };
        let unbracketed = name.trim_start_matches(['<', '⟨']).trim_end_matches(['>', '⟩']);
        self.names.get(name).or_else(|| self.names.get(unbracketed)).copied().ok_or_else(|| {
            let names = draft.definitions.iter().map(|definition| definition.name.as_ref());
            unknown_start(name, names, span.map(|span| (self.source, span))).into()
        })
    }

    /// Adds `lhs → prefix alternative`.
    fn alternative(&mut self, lhs: Nonterminal, prefix: &[Symbol], alternative: &'d Alternative) -> Result<()> {
        let mut rhs = Vec::with_capacity(prefix.len() + alternative.items.len());
        rhs.extend(prefix);
        alternative.items.iter().try_for_each(|item| self.item(item, &mut rhs))?;
        let span = alternative.span;
        let spare = self.is_new_spelling(lhs, prefix, alternative).then(|| rhs[prefix.len()..].to_vec());
        let place = Some(self.source.place(span));
        let added = match self.keeps_repeats {
            true => Some(self.builder.rule_or_repeat(lhs, rhs, place)),
            false => self.builder.rule(lhs, rhs, place),
        };
        match (added, spare) {
            (Some(rule), _) => {
                alternative.level.into_iter().for_each(|level| self.builder.set_rule_level(rule, level));
                self.builder.marks.operators.extend(alternative.operator.map(|operator| (rule, operator)));
                if alternative.is_guarded {
                    self.builder.marks.guarded.grow_and_insert(rule.index());
                }
            }
            // `"ab" | "a" "b"` are two ways to the same characters, which a set of rules would merge.
            (None, Some(rhs)) => {
                let helper = self.fresh_helper(&source_text(self.source, span));
                self.rule(helper, rhs, span);
                self.rule(lhs, [prefix, &[helper.into()]].concat(), span);
            }
            (None, None) => self.source.warn(
                Code::DuplicateRule,
                span,
                "this rule is written twice, and counts once",
                "remove one of them",
            ),
        }
        Ok(())
    }

    /// Whether the grammar works on characters, and `lhs` has no alternative yet that is written like this one.
    fn is_new_spelling(&mut self, lhs: Nonterminal, prefix: &[Symbol], alternative: &Alternative) -> bool {
        let Some(written) = &mut self.written else { return false };
        let parts = alternative.items.iter().map(|item| match &item.kind {
            Kind::Literal(text) => format!("{text:?}"),
            _ => source_text(self.source, item.span),
        });
        written.insert((lhs, format!("{} {}", prefix.len(), itertools::join(parts, " "))))
    }

    fn rule(&mut self, lhs: Nonterminal, rhs: Vec<Symbol>, span: Span) {
        self.builder.rule(lhs, rhs, Some(self.source.place(span)));
    }

    /// Appends the symbols that stand for `item`.
    fn item(&mut self, item: &'d Item, rhs: &mut Vec<Symbol>) -> Result<()> {
        match &item.kind {
            Kind::Nonterminal(name) => rhs.push(self.declare(name, false).into()),
            Kind::Name(name) => match self.names.get(name.as_ref()) {
                Some(&defined) => rhs.push(defined.into()),
                None => rhs.push(self.token(name, item.span).into()),
            },
            Kind::Prose(text) => rhs.push(self.token(text, item.span).into()),
            Kind::Bare(text) | Kind::Literal(text) => self.literal(text, rhs),
            Kind::Caseless(text) => self.caseless(text, item.span, rhs),
            Kind::Class(members) => rhs.push(self.class(members, item.span)?),
            Kind::Group(alternatives) => rhs.push(self.group(alternatives, item.span)?.into()),
            Kind::Repeat(inner, count) => rhs.push(self.repeat(inner, *count, item.span)?.into()),
            Kind::List(inner, count, separator) => rhs.push(self.list(inner, *count, separator, item.span)?.into()),
            Kind::Except(_) => unreachable!("exceptions are resolved first"),
        }
        Ok(())
    }

    /// The helper for `text`. `define` gives it its rules when it is first met.
    fn helper(
        &mut self,
        role: Role,
        text: String,
        define: impl FnOnce(&mut Self, Nonterminal) -> Result<()>,
    ) -> Result<Nonterminal> {
        let key = (role, text);
        if let Some(&known) = self.helpers.get(&key) {
            return Ok(known);
        }
        let helper = self.fresh_helper(&key.1);
        self.helpers.insert(key, helper);
        define(self, helper)?;
        Ok(helper)
    }

    fn fresh_helper(&mut self, text: &str) -> Nonterminal {
        let mut name = shortened(text);
        while name.is_empty() || self.names.contains_key(name.as_str()) || self.helper_names.contains(&name) {
            name = format!("{name}#{}", self.helper_names.len() + 1);
        }
        self.helper_names.insert(name.clone());
        self.builder.nonterminal_like(&NonterminalInfo { name, is_helper: true })
    }

    /// Counts symbols that the text does not spell out.
    fn expand(&mut self, symbols: usize, span: Span) -> Result<()> {
        self.expansion = self.expansion.saturating_add(symbols);
        if self.expansion > MAX_EXPANSION {
            let message = format!("repetitions and classes expand past the limit of {MAX_EXPANSION} symbols");
            return Err(self.source.error(Code::TooLarge, span, message));
        }
        Ok(())
    }
}

/// The text of `span` on one line. Blanks stay as they are wherever they could be quoted.
fn source_text(source: &Source, span: Span) -> String {
    let lines = source.slice(span).lines().map(|line| {
        if line.contains(|c| closers(c).is_some() || c == '[' || c == '`') {
            line.trim().into()
        } else {
            single_spaced(line)
        }
    });
    itertools::join(lines, " ")
}

/// `names` are the left sides, in their order.
pub(super) fn unknown_start<'n>(
    name: &str,
    mut names: impl Iterator<Item = &'n str> + Clone,
    at: Option<(&Source, Span)>,
) -> Diagnostic {
    let message = format!("the start symbol `{name}` has no rule");
    let likeness = |other: &str| strsim::jaro(&name.to_lowercase(), &other.to_lowercase());
    let nearest = names.clone().filter(|other| other.len().max(name.len()) < 100).find(|other| likeness(other) > 0.85);
    let help = match nearest {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("the first left side is `{}`", names.next().unwrap_or_default()),
    };
    match at {
        Some((source, span)) => source.diagnostic(Code::UnknownStart, span, message).with_help(help),
        None => Diagnostic::new(Code::UnknownStart, message).with_help(help),
    }
}

/// A long text as the name of a helper: its beginning and its end.
pub(super) fn shortened(text: &str) -> String {
    if text.len() <= MAX_HELPER_NAME {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(MAX_HELPER_NAME / 2)];
    format!("{head}…{}", &text[text.ceil_char_boundary(text.len() - MAX_HELPER_NAME / 4)..])
}
