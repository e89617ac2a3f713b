//! The rules of a specification's tokens, as patterns for the lexer.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::draft::{Count, Definition, Item, Kind};
use super::source::Source;
use crate::lexer::Pattern;
use crate::support::{CharSet, Code, Result};

pub(super) struct Patterns<'p, 'a> {
    source: &'p Source<'p>,
    by_name: IndexMap<&'p str, Vec<&'p Definition<'a>>, FxBuildHasher>,
    /// The lexer's number for the first of them.
    first_rule: usize,
}

impl<'p, 'a> Patterns<'p, 'a> {
    pub fn new(source: &'p Source<'p>, definitions: &'p [Definition<'a>], first_rule: usize) -> Self {
        let mut by_name: IndexMap<_, Vec<_>, _> = IndexMap::default();
        definitions.iter().for_each(|definition| by_name.entry(&*definition.name).or_default().push(definition));
        Self { source, by_name, first_rule }
    }

    /// The first definition of the lexer's rule of this number, if that is one of these.
    pub fn definition(&self, rule: usize) -> Option<&'p Definition<'a>> {
        Some(self.by_name.get_index(rule.checked_sub(self.first_rule)?)?.1[0])
    }

    pub fn all(&self) -> Result<Vec<(&'p str, Pattern)>> {
        self.by_name.iter().map(|(&name, definitions)| Ok((name, self.rule(name, definitions)?))).collect()
    }

    /// BNF repeats by left recursion, which a lexer cannot follow. So `A ::= A x | y` becomes `y x*`.
    fn rule(&self, name: &str, definitions: &[&Definition]) -> Result<Pattern> {
        let (mut beginnings, mut repeats) = (Vec::new(), Vec::new());
        for alternative in definitions.iter().flat_map(|definition| &definition.alternatives) {
            match alternative.items.split_first() {
                Some((Item { kind: Kind::Name(first) | Kind::Nonterminal(first), .. }, rest)) if first == name => {
                    repeats.push(self.sequence(rest)?);
                }
                _ => beginnings.push(self.sequence(&alternative.items)?),
            }
        }
        let tail = (!repeats.is_empty()).then(|| repeat(Pattern::Choice(repeats), Count::ANY));
        Ok(Pattern::Sequence([Pattern::Choice(beginnings)].into_iter().chain(tail).collect()))
    }

    fn sequence(&self, items: &[Item]) -> Result<Pattern> {
        Ok(Pattern::Sequence(items.iter().map(|item| self.pattern(item)).try_collect()?))
    }

    fn pattern(&self, item: &Item) -> Result<Pattern> {
        if let Kind::Repeat(_, count) | Kind::List(_, count, _) = &item.kind
            && count.most.is_some_and(|most| most < count.least)
        {
            let message = "the least count of this repetition is above its greatest";
            return Err(self.source.error(Code::BadRepetition, item.span, message));
        }
        Ok(match &item.kind {
            Kind::Name(name) | Kind::Nonterminal(name) if let Some(index) = self.by_name.get_index_of(&**name) => {
                Pattern::Call(self.first_rule + index)
            }
            Kind::Bare(text) | Kind::Literal(text) => letters(text, false),
            Kind::Caseless(text) => letters(text, true),
            Kind::Class(members) => Pattern::Set(members.clone()),
            Kind::Group(group) => Pattern::Choice(group.iter().map(|it| self.sequence(&it.items)).try_collect()?),
            Kind::Repeat(inner, count) => repeat(self.pattern(inner)?, *count),
            Kind::List(inner, count, between) => self.list(inner, *count, between)?,
            _ => {
                let message = format!("`{}` is part of a token, and has no rule", self.source.slice(item.span));
                let help = "the lexer needs the characters of every token";
                return Err(self.source.error_with_help(Code::BadTokenRule, item.span, message, help));
            }
        })
    }

    fn list(&self, inner: &Item, count: Count, between: &[Item]) -> Result<Pattern> {
        if let Kind::Group(_) | Kind::Repeat(..) | Kind::List(..) = inner.kind {
            // The element is written out twice, so nested lists would double at each level.
            let message = "in a token, the element of a list must be a name, a text or a class";
            return Err(self.source.error_with_help(
                Code::BadTokenRule,
                inner.span,
                message,
                "give it a rule of its own",
            ));
        }
        let further = Count { least: count.least.saturating_sub(1), most: count.most.map(|it| it.saturating_sub(1)) };
        let one_more = Pattern::Sequence(vec![self.sequence(between)?, self.pattern(inner)?]);
        let some = Pattern::Sequence(vec![self.pattern(inner)?, repeat(one_more, further)]);
        Ok(repeat(some, Count { least: count.least.min(1), most: Some(count.most.unwrap_or(1).min(1)) }))
    }
}

fn repeat(inner: Pattern, Count { least, most }: Count) -> Pattern {
    Pattern::Repeat { inner: Box::new(inner), least, most, is_greedy: true }
}

/// A fixed text, whose ASCII letters may match in either case.
pub(super) fn letters(text: &str, is_caseless: bool) -> Pattern {
    let set = |letter: char| {
        let cases = if is_caseless { [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()] } else { [letter; 2] };
        Pattern::Set(CharSet::new(cases.map(|case| (case as u32, case as u32))))
    };
    Pattern::Sequence(text.chars().map(set).collect())
}
