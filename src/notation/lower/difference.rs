//! `a - b` for any `a` and a regular `b`, by the product construction of Bar-Hillel, Perles and Shamir.
//!
//! `a` is cut into nodes of at most two parts. The helper for `(node, p, q)` derives those texts of the node that take
//! the automaton of `b` from state `p` to state `q`. The automaton is deterministic, so each tree of `a` has one copy,
//! and the difference is as ambiguous as `a` is on what is left.
//!
//! In `[a-z]+ - 'if'`, the text `in` takes the automaton through the state after `i` into the sink, which is not final.

use std::borrow::Cow;
use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::Automaton;
use super::exception::{Definitions, Effort, Failure};
use super::{shortened, source_text};
use crate::notation::class;
use crate::notation::draft::{Alternative, Definition, Item, Kind};
use crate::notation::source::{Source, Span};
use crate::support::CharSet;

enum Node<'a> {
    Empty,
    Characters(CharSet),
    /// Prose or a name with no rule, which the automaton cannot look into.
    Token(Cow<'a, str>),
    Pair(usize, usize),
    Choice(Vec<usize>),
}

/// A node, the state before it and the state after it.
type Triple = (usize, usize, usize);

pub(super) struct Difference<'a, 'd> {
    definitions: &'d Definitions<'a, 'd>,
    effort: &'d Effort,
    automaton: Automaton,
    nodes: Vec<(Node<'a>, Span)>,
    /// The node of each name, in the order in which they were met.
    names: IndexMap<&'d str, usize, FxBuildHasher>,
    root: usize,
    /// For a node and a state before it, the states after it.
    ends: IndexMap<(usize, usize), BTreeSet<usize>, FxBuildHasher>,
}

impl<'a, 'd> Difference<'a, 'd> {
    pub fn new(
        [kept, removed]: &[Item<'a>; 2],
        definitions: &'d Definitions<'a, 'd>,
        effort: &'d Effort,
    ) -> Result<Self, Failure> {
        let automaton = Automaton::new(removed, definitions, effort)?;
        let (nodes, names, ends) = Default::default();
        let mut this = Self { definitions, effort, automaton, nodes, names, root: 0, ends };
        this.root = this.item(kept)?;
        let mut next = 0;
        while let Some((&name, &node)) = this.names.get_index(next) {
            this.nodes[node].0 = this.choice(definitions[name].iter().copied())?;
            next += 1;
        }
        this.find_ends()?;
        Ok(this)
    }

    /// A token of the first side, from which nothing can be removed.
    pub fn token(&self) -> Option<&str> {
        self.nodes.iter().find_map(|(node, _)| if let Node::Token(name) = node { Some(name.as_ref()) } else { None })
    }

    fn add(&mut self, node: Node<'a>, span: Span) -> Result<usize, Failure> {
        self.effort.spend(Effort::PIECE)?;
        self.nodes.push((node, span));
        Ok(self.nodes.len() - 1)
    }

    fn sequence(&mut self, parts: impl IntoIterator<Item = usize>, span: Span) -> Result<usize, Failure> {
        let mut parts = parts.into_iter();
        let Some(first) = parts.next() else { return self.add(Node::Empty, span) };
        parts.try_fold(first, |left, right| self.add(Node::Pair(left, right), span))
    }

    fn choice<'s>(&mut self, alternatives: impl Iterator<Item = &'s Alternative<'a>>) -> Result<Node<'a>, Failure>
    where
        'a: 's,
    {
        let mut choices = Vec::new();
        for alternative in alternatives {
            let parts: Vec<_> = alternative.items.iter().map(|item| self.item(item)).collect::<Result<_, _>>()?;
            choices.push(self.sequence(parts, alternative.span)?);
        }
        Ok(Node::Choice(choices))
    }

    fn item(&mut self, item: &Item<'a>) -> Result<usize, Failure> {
        let span = item.span;
        let node = match &item.kind {
            Kind::Class(members) => Node::Characters(members.clone()),
            Kind::Bare(text) | Kind::Literal(text) => {
                let parts = text.chars().map(|it| self.add(Node::Characters(it.into()), span));
                let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
                return self.sequence(parts, span);
            }
            Kind::Name(name) | Kind::Nonterminal(name) => match self.definitions.get_key_value(name.as_ref()) {
                Some((&name, _)) if self.names.contains_key(name) => return Ok(self.names[name]),
                Some((&name, _)) => {
                    self.names.insert(name, self.nodes.len());
                    Node::Choice(Vec::new())
                }
                None => Node::Token(name.clone()),
            },
            Kind::Prose(text) => Node::Token(text.clone()),
            Kind::Group(group) => self.choice(group.iter())?,
            Kind::Repeat(inner, count) if count.most.is_none_or(|most| most >= count.least) => {
                let once = self.item(inner)?;
                let required = self.sequence((0..count.least).map(|_| once), span)?;
                let Some(most) = count.most else {
                    let more = self.add(Node::Pair(self.nodes.len() + 1, once), span)?;
                    return self.add(Node::Choice(vec![required, more]), span);
                };
                let mut counts = vec![required];
                for at in 0..(most - count.least) as usize {
                    counts.push(self.add(Node::Pair(counts[at], once), span)?);
                }
                Node::Choice(counts)
            }
            _ => return Err(Failure::Unsupported),
        };
        self.add(node, span)
    }

    /// The states known so far after `node`. Asking for them has them worked out.
    fn known_ends(&mut self, node: usize, from: usize) -> Result<BTreeSet<usize>, Failure> {
        let ends = self.ends.entry((node, from)).or_default();
        self.effort.spend(1 + ends.len())?;
        Ok(ends.clone())
    }

    /// The least fixed point, over the nodes and states that the root leads to.
    fn find_ends(&mut self) -> Result<(), Failure> {
        self.known_ends(self.root, 0)?;
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut next = 0;
            while let Some((&(node, from), _)) = self.ends.get_index(next) {
                let mut ends = BTreeSet::new();
                match self.nodes[node].0 {
                    Node::Empty => ends.extend([from]),
                    Node::Token(_) => ends.extend([self.automaton.sink]),
                    Node::Characters(ref members) => {
                        let moves = &self.automaton.moves[from];
                        self.effort.spend(moves.len() * members.code_points().len())?;
                        ends.extend(moves.iter().filter(|(_, on)| common(members, on).len() > 0).map(|&(to, _)| to));
                    }
                    Node::Pair(left, right) => {
                        for middle in self.known_ends(left, from)? {
                            ends.extend(self.known_ends(right, middle)?);
                        }
                    }
                    Node::Choice(ref choices) => {
                        for choice in choices.clone() {
                            ends.extend(self.known_ends(choice, from)?);
                        }
                    }
                }
                has_grown |= ends.len() > self.ends[next].len();
                self.ends[next] = ends;
                next += 1;
            }
        }
        Ok(())
    }

    /// The ways in which a pair or a choice leads from one state to the other.
    fn ways(&self, (node, from, to): Triple) -> Vec<Vec<Triple>> {
        let leads = |&(node, from, to): &Triple| self.ends[&(node, from)].contains(&to);
        match self.nodes[node].0 {
            Node::Pair(left, right) => {
                let seconds = self.ends[&(left, from)].iter().map(|&middle| (right, middle, to)).filter(leads);
                seconds.map(|second| vec![(left, from, second.1), second]).collect()
            }
            Node::Choice(ref choices) => {
                choices.iter().map(|&it| (it, from, to)).filter(leads).map(|it| vec![it]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Adds the helpers to `helpers`, and gives what stands in place of the exception at `span`.
    /// `serial` numbers the helpers of all exceptions.
    pub fn write(
        &self,
        source: &Source,
        span: Span,
        helpers: &mut Vec<Definition<'a>>,
        serial: &mut usize,
    ) -> Result<Kind<'a>, Failure> {
        let mut triples: IndexSet<Triple, FxBuildHasher> = IndexSet::default();
        let mut names: Vec<Cow<'a, str>> = Vec::new();
        let mut texts = FxHashMap::default();
        let mut item = |triple: Triple, triples: &mut IndexSet<Triple, FxBuildHasher>| {
            let (at, is_new) = triples.insert_full(triple);
            let span = self.nodes[triple.0].1;
            if is_new {
                let text = texts.entry(triple.0).or_insert_with(|| shortened(&source_text(source, span)));
                let numbered = std::iter::repeat_with(|| {
                    *serial += 1;
                    format!("{text}@{serial}")
                });
                names.extend(numbered.filter(|it| !self.definitions.contains_key(it.as_str())).take(1).map(Cow::Owned));
            }
            (names[at].clone(), span)
        };
        let used = |(name, span)| Kind::Nonterminal(name).at(span);
        let kept = self.ends[0].iter().filter(|&&end| !self.automaton.is_final[end]);
        let top =
            kept.map(|&end| Alternative::new(vec![used(item((self.root, 0, end), &mut triples))], span)).collect();
        let mut next = 0;
        while let Some(&triple @ (node, from, to)) = triples.get_index(next) {
            let (name, span) = item(triple, &mut triples);
            // A class with no text of its own is named by its members.
            let point = Span::new(span.start(), span.start());
            let sides = match &self.nodes[node].0 {
                Node::Empty => vec![Vec::new()],
                Node::Token(name) => vec![vec![Kind::Prose(name.clone()).at(span)]],
                Node::Characters(members) => {
                    let moves = self.automaton.moves[from].iter().filter(|(target, _)| *target == to);
                    moves.map(|(_, on)| vec![Kind::Class(common(members, on)).at(point)]).collect()
                }
                Node::Pair(..) | Node::Choice(_) => (self.ways(triple).into_iter())
                    .map(|way| way.into_iter().map(|part| used(item(part, &mut triples))).collect())
                    .collect(),
            };
            self.effort.spend(Effort::PIECE * sides.len())?;
            let alternatives = sides.into_iter().map(|items| Alternative::new(items, span)).collect();
            helpers.push(Definition { is_helper: true, ..Definition::new(name, span, alternatives) });
            next += 1;
        }
        Ok(Kind::Group(top))
    }
}

fn common(one: &CharSet, other: &CharSet) -> CharSet {
    class::difference(one, &class::complement(other))
}
