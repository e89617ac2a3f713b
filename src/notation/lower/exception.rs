//! `a - b`. Where both sides are choices of single characters or fixed texts, it is the choice that is left.
//! Any other goes to `difference`.
//!
//! Context-free languages are not closed under difference, so a `b` that is recursive is refused.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::difference::Difference;
use crate::notation::class;
use crate::notation::draft::{Alternative, Definition, Draft, Item, Kind};
use crate::notation::limits::MAX_NESTING;
use crate::notation::source::{Source, Span};
use crate::support::{CharSet, Code, Result, only_character};

/// Exceptions that may stand one in the first side of another.
const MAX_ROUNDS: usize = 8;
/// Steps for all the exceptions of a grammar that are no finite choices.
const MAX_STEPS: usize = 20_000_000;

/// The alternatives of each name.
pub(super) type Definitions<'a, 'd> = FxHashMap<&'d str, Vec<&'d Alternative<'a>>>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    Unsupported,
    TooLarge,
}

/// The steps spent so far.
#[derive(Default)]
pub(super) struct Effort(Cell<usize>);

impl Effort {
    /// The steps for a state, a node or a rule, so that memory is bounded as well as time.
    pub const PIECE: usize = 100;

    pub fn spend(&self, steps: usize) -> Result<(), Failure> {
        self.0.set(self.0.get().saturating_add(steps));
        if self.0.get() > MAX_STEPS { Err(Failure::TooLarge) } else { Ok(()) }
    }
}

/// A finite choice.
#[derive(Debug, Clone, Default)]
struct Members<'a> {
    characters: CharSet,
    texts: BTreeSet<Cow<'a, str>>,
    /// Names with no rule and prose, whose characters are not known.
    tokens: BTreeSet<Cow<'a, str>>,
}

struct Resolver<'a, 'd> {
    definitions: &'d Definitions<'a, 'd>,
    /// `None` for a name that is no finite choice, or that is being worked out and so is recursive.
    known: FxHashMap<&'d str, Option<Members<'a>>>,
}

/// Replaces each exception by what is left of its first side. One that holds another waits a round for that.
pub(in crate::notation) fn resolve(source: &Source, draft: &mut Draft) -> Result<()> {
    let (effort, mut serial) = (Effort::default(), 0);
    for round in 0.. {
        let mut first = None;
        for_each_exception(&mut draft.definitions, &mut |item| first = first.or(Some(item.span)));
        let Some(first) = first else { break };
        if round == MAX_ROUNDS {
            let message = format!(
                "this exception cannot be honoured: what it removes is recursive, is not known, or holds exceptions \
                 more than {MAX_ROUNDS} deep"
            );
            let help = "write out the rules for what is left";
            return Err(source.error_with_help(Code::UnsupportedException, first, message, help));
        }
        if let Some(span) = resolve_round(source, draft, &effort, &mut serial) {
            let message = format!("exceptions take more than the limit of {MAX_STEPS} steps to work out");
            return Err(source.error(Code::TooLarge, span, message));
        }
    }
    Ok(())
}

/// Resolves the exceptions that can be. Gives the place of the one at which the effort ran out, if it did.
fn resolve_round(source: &Source, draft: &mut Draft, effort: &Effort, serial: &mut usize) -> Option<Span> {
    let written = draft.definitions.clone();
    let mut definitions = Definitions::default();
    for definition in &written {
        definitions.entry(&definition.name).or_default().extend(&definition.alternatives);
    }
    let mut resolver = Resolver { definitions: &definitions, known: FxHashMap::default() };
    let (mut helpers, mut too_large) = (Vec::new(), None);
    for_each_exception(&mut draft.definitions, &mut |item| {
        let span = item.span;
        let warn = |token: &str| {
            let message = format!("this exception removes nothing from `{token}`, whose characters are not known");
            source.warn(Code::IdleException, span, message, "define it by a character class");
        };
        if let Some(members) = resolver.item(item, 0) {
            members.tokens.first().into_iter().for_each(|token| warn(token));
            item.kind = members.into_kind(span, draft.on_characters);
        } else {
            let (kept, removed) = resolver.unchained(item);
            let outcome = Difference::new(kept, &removed, &definitions, effort).and_then(|difference| {
                difference.token().into_iter().for_each(warn);
                difference.write(source, span, &mut helpers, serial)
            });
            match outcome {
                // `"if"` can be taken from `letter+` only as two letters.
                Ok(kind) => (item.kind, draft.on_characters) = (kind, true),
                Err(Failure::TooLarge) => too_large = too_large.or(Some(span)),
                Err(Failure::Unsupported) => {}
            }
        }
    });
    draft.definitions.extend(helpers);
    too_large
}

type Visit<'v, 'a> = dyn FnMut(&mut Item<'a>) + 'v;

/// Visits each exception, and those inside it if it is still one then.
fn for_each_exception<'a>(definitions: &mut [Definition<'a>], visit: &mut Visit<'_, 'a>) {
    fn within<'a>(alternatives: &mut [Alternative<'a>], visit: &mut Visit<'_, 'a>) {
        alternatives.iter_mut().flat_map(|alternative| &mut alternative.items).for_each(|item| search(item, visit));
    }
    fn search<'a>(item: &mut Item<'a>, visit: &mut Visit<'_, 'a>) {
        match &mut item.kind {
            Kind::Except(_) => visit(item),
            Kind::Group(group) => within(group, visit),
            Kind::Repeat(inner, _) | Kind::List(inner, ..) => search(inner, visit),
            _ => {}
        }
        if let Kind::Except(sides) = &mut item.kind {
            sides.iter_mut().for_each(|side| search(side, visit));
        }
    }
    definitions.iter_mut().for_each(|definition| within(&mut definition.alternatives, visit));
}

impl<'a> Resolver<'a, '_> {
    /// `a - b - c` as `a` and the items that it loses, so that a chain of any length takes one product.
    /// A beginning of the chain that is a finite choice stays whole, since that is a set.
    fn unchained<'i>(&mut self, mut kept: &'i Item<'a>) -> (&'i Item<'a>, Vec<&'i Item<'a>>) {
        let mut removed = Vec::new();
        while let Kind::Except(sides) = &kept.kind
            && self.item(kept, 0).is_none()
        {
            kept = &sides[0];
            removed.push(&sides[1]);
        }
        (kept, removed)
    }

    fn item(&mut self, item: &Item<'a>, depth: usize) -> Option<Members<'a>> {
        let mut members = Members::default();
        match &item.kind {
            _ if depth > MAX_NESTING => return None,
            Kind::Class(set) => members.characters = set.clone(),
            Kind::Bare(text) | Kind::Literal(text) => match only_character(text) {
                Some(character) => members.characters = character.into(),
                None => drop(members.texts.insert(text.clone())),
            },
            Kind::Name(name) if self.definitions.contains_key(name.as_ref()) => return self.name(name, depth),
            Kind::Name(name) | Kind::Prose(name) => drop(members.tokens.insert(name.clone())),
            Kind::Group(group) => return self.choice(group.iter(), depth),
            Kind::Except(sides) => {
                let (kept, removed) = (self.item(&sides[0], depth + 1)?, self.item(&sides[1], depth + 1)?);
                if !removed.tokens.is_subset(&kept.tokens) {
                    return None;
                }
                members.characters = class::difference(&kept.characters, &removed.characters);
                members.texts = &kept.texts - &removed.texts;
                members.tokens = &kept.tokens - &removed.tokens;
            }
            Kind::Nonterminal(_) | Kind::Caseless(_) | Kind::Repeat(..) | Kind::List(..) => return None,
        }
        Some(members)
    }

    fn name(&mut self, name: &str, depth: usize) -> Option<Members<'a>> {
        if let Some(known) = self.known.get(name) {
            return known.clone();
        }
        let (&name, alternatives) = self.definitions.get_key_value(name)?;
        let alternatives = alternatives.clone();
        self.known.insert(name, None);
        let members = self.choice(alternatives.into_iter(), depth);
        self.known.insert(name, members.clone());
        members
    }

    fn choice<'s>(&mut self, group: impl Iterator<Item = &'s Alternative<'a>>, depth: usize) -> Option<Members<'a>>
    where
        'a: 's,
    {
        let (mut all, mut sets) = (Members::default(), Vec::new());
        for alternative in group {
            match &alternative.items[..] {
                [] => drop(all.texts.insert("".into())),
                [item] => {
                    let members = self.item(item, depth + 1)?;
                    sets.push(members.characters);
                    all.texts.extend(members.texts);
                    all.tokens.extend(members.tokens);
                }
                _ => return None,
            }
        }
        Some(Members { characters: class::union(&sets), ..all })
    }
}

impl<'a> Members<'a> {
    fn into_kind(self, span: Span, on_characters: bool) -> Kind<'a> {
        if on_characters && self.texts.is_empty() && self.tokens.is_empty() {
            return Kind::Class(self.characters);
        }
        // Without classes in the grammar, the characters were all written as literals, and so are few.
        let mut choices: Vec<_> = match self.characters.len() {
            1.. if on_characters => vec![Kind::Class(self.characters)],
            _ => self.characters.ranges().flatten().map(|it| Kind::Literal(it.to_string().into())).collect(),
        };
        choices.extend(self.texts.into_iter().map(Kind::Literal).chain(self.tokens.into_iter().map(Kind::Prose)));
        let nowhere = Span::new(span.start(), span.start());
        Kind::Group(choices.into_iter().map(|kind| Alternative::new(vec![kind.at(nowhere)], span)).collect())
    }
}
