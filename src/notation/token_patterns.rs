//! The rules of a specification's tokens, as patterns for the lexer.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::draft::{Count, Definition, Item, Kind};
use super::limits::MAX_EXPANSION;
use super::source::Source;
use crate::lexer::Pattern;
use crate::support::{CharSet, Code, Components, Lists, Result};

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

    /// A pattern for each name, and then those of the fragments that left recursion needs.
    pub fn all(&self) -> Result<Vec<(Option<&'p str>, Pattern)>> {
        let mut corners = Lists::default();
        for rule in 0..self.by_name.len() {
            corners.push(self.sides(rule).filter_map(|side| self.corner(side)).map(|corner| corner as u32));
        }
        let circles = Components::new(&corners);
        let mut patterns = vec![Pattern::Choice(Vec::new()); self.by_name.len()];
        for members in circles.members.iter() {
            let first = members[0] as usize;
            if circles.on_cycle[first] {
                self.turn_round(&members.iter().map(|&rule| rule as usize).collect_vec(), &mut patterns)?;
            } else {
                patterns[first] = Pattern::Choice(self.sides(first).map(|side| self.sequence(side)).try_collect()?);
            }
        }
        Ok(self.by_name.keys().copied().map(Some).chain(std::iter::repeat(None)).zip(patterns).collect())
    }

    fn sides(&self, rule: usize) -> impl Iterator<Item = &'p [Item<'a>]> {
        self.by_name[rule].iter().flat_map(|definition| &definition.alternatives).map(|it| &it.items[..])
    }

    /// The rule that a right side begins with.
    fn corner(&self, side: &[Item]) -> Option<usize> {
        self.by_name.get_index_of(side.first()?.kind.name()?)
    }

    /// BNF repeats by left recursion, which a lexer cannot follow, so this is the left-corner transform of rules that
    /// begin with each other. For each goal and each member B, a new fragment matches what is left of the goal after a B.
    /// `A ::= A x | y` becomes `A ::= y R` with `R ::= x R | ε`.
    fn turn_round(&self, members: &[usize], patterns: &mut Vec<Pattern>) -> Result<()> {
        let size: usize = members.iter().flat_map(|&rule| self.sides(rule)).map(|side| 1 + side.len()).sum();
        if members.len().saturating_mul(size) + patterns.len() > MAX_EXPANSION / 10 {
            let message = "too many of the rules of tokens begin with each other";
            return Err(self.source.error(Code::TooLarge, self.by_name[members[0]][0].span, message));
        }
        for (goal_at, &goal) in members.iter().enumerate() {
            let first_rest = self.first_rule + patterns.len();
            let (mut beginnings, mut rests) = (Vec::new(), vec![Vec::new(); members.len()]);
            rests[goal_at].push(Pattern::Sequence(Vec::new()));
            for (at, &member) in members.iter().enumerate() {
                for side in self.sides(member) {
                    let (list, items) = match self.corner(side).and_then(|corner| members.binary_search(&corner).ok()) {
                        Some(corner_at) => (&mut rests[corner_at], &side[1..]),
                        None => (&mut beginnings, side),
                    };
                    list.push(Pattern::Sequence(vec![self.sequence(items)?, Pattern::Call(first_rest + at)]));
                }
            }
            patterns[goal] = Pattern::Choice(beginnings);
            patterns.extend(rests.into_iter().map(Pattern::Choice));
        }
        Ok(())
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
