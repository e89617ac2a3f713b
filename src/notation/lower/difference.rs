//! `a - b` for any `a` and a regular `b`, by the product construction of Bar-Hillel, Perles and Shamir.
//!
//! `a` is cut into nodes of at most two parts. The helper for `(node, p, q)` derives those texts of the node that take
//! the automaton of `b` from state `p` to state `q`. The automaton is deterministic, so each tree of `a` has one copy,
//! and the difference is as ambiguous as `a` is on what is left.
//!
//! In `[a-z]+ - 'if'`, the text `in` takes the automaton through the state after `i` into the sink, which is not final.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::{Automaton, START};
use super::ends::{Ends, Node, common};
use super::exception::{Definitions, Effort, Failure};
use super::{shortened, source_text};
use crate::notation::draft::{Alternative, Count, Definition, Item, Kind};
use crate::notation::source::{Source, Span};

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
    ends: Ends,
}

impl<'a, 'd> Difference<'a, 'd> {
    /// What `kept` matches and none of `removed` does.
    pub fn new(
        kept: &Item<'a>,
        removed: &[&Item<'a>],
        definitions: &'d Definitions<'a, 'd>,
        effort: &'d Effort,
    ) -> Result<Self, Failure> {
        let automaton = Automaton::new(removed, definitions, effort)?;
        let (nodes, names, ends) = Default::default();
        let mut this = Self { definitions, effort, automaton, nodes, names, root: 0, ends };
        this.root = this.item(kept)?;
        // A name's node is filled in only here, so that recursive rules need no recursion.
        let mut next = 0;
        while let Some((&name, &node)) = this.names.get_index(next) {
            this.nodes[node].0 = this.choice(definitions[name].iter().copied())?;
            next += 1;
        }
        this.ends = Ends::new(&this.nodes, this.root, &this.automaton, effort)?;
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
                self.repeat(inner, *count, span)?
            }
            _ => return Err(Failure::Unsupported),
        };
        self.add(node, span)
    }

    /// The choice between the numbers of turns. It must be the next node to be added, since a loop refers to it.
    fn repeat(&mut self, inner: &Item<'a>, count: Count, span: Span) -> Result<Node<'a>, Failure> {
        let once = self.item(inner)?;
        let required = self.sequence((0..count.least).map(|_| once), span)?;
        let Some(most) = count.most else {
            let whole = self.nodes.len() + 1;
            return Ok(Node::Choice(vec![required, self.add(Node::Pair(whole, once), span)?]));
        };
        let mut counts = vec![required];
        for at in 0..(most - count.least) as usize {
            counts.push(self.add(Node::Pair(counts[at], once), span)?);
        }
        Ok(Node::Choice(counts))
    }

    /// The ways in which a pair or a choice leads from one state to the other.
    fn ways(&self, (node, from, to): Triple) -> Vec<Vec<Triple>> {
        let leads = |&(node, from, to): &Triple| self.ends.of(node, from).contains(&to);
        match self.nodes[node].0 {
            Node::Pair(left, right) => {
                let seconds = self.ends.of(left, from).iter().map(|&middle| (right, middle, to)).filter(leads);
                seconds.map(|second| vec![(left, from, second.1), second]).collect()
            }
            Node::Choice(ref choices) => {
                choices.iter().map(|&it| (it, from, to)).filter(leads).map(|it| vec![it]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// How many `ways` looks at. Of very many, just one may lead there.
    fn ways_to_try(&self, (node, from, _): Triple) -> usize {
        match &self.nodes[node].0 {
            Node::Pair(left, _) => self.ends.of(*left, from).len(),
            Node::Choice(choices) => choices.len(),
            _ => 0,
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
        let mut names =
            Names { difference: self, source, serial, given: IndexMap::default(), texts: FxHashMap::default() };
        let kept = self.ends.of(self.root, START).iter().filter(|&&end| !self.automaton.is_final[end]);
        let top = kept.map(|&end| Alternative::new(vec![names.item((self.root, START, end))], span)).collect();
        // The rules of one helper name further ones.
        let mut next = 0;
        while let Some((&triple, name)) = names.given.get_index(next) {
            let (name, span) = (name.clone(), self.nodes[triple.0].1);
            self.effort.spend(self.ways_to_try(triple))?;
            let sides = self.sides(triple, &mut names);
            self.effort.spend(Effort::PIECE * sides.len())?;
            let alternatives = sides.into_iter().map(|items| Alternative::new(items, span)).collect();
            helpers.push(Definition { is_helper: true, ..Definition::new(name, span, alternatives) });
            next += 1;
        }
        Ok(Kind::Group(top))
    }

    /// The right sides of a triple's helper.
    fn sides(&self, triple: Triple, names: &mut Names<'a, '_>) -> Vec<Vec<Item<'a>>> {
        let (node, from, to) = triple;
        let (node, span) = &self.nodes[node];
        match node {
            Node::Empty => vec![Vec::new()],
            Node::Token(name) => vec![vec![Kind::Prose(name.clone()).at(*span)]],
            Node::Characters(members) => {
                // A class with no text of its own is named by its members.
                let point = Span::new(span.start(), span.start());
                let moves = self.automaton.moves[from].iter().filter(|(target, _)| *target == to);
                moves.map(|(_, on)| vec![Kind::Class(common(members, on)).at(point)]).collect()
            }
            Node::Pair(..) | Node::Choice(_) => {
                let side = |way: Vec<Triple>| way.into_iter().map(|part| names.item(part)).collect();
                self.ways(triple).into_iter().map(side).collect()
            }
        }
    }
}

/// Names each triple when it is first used, by the text of its node and a number: `[a-z]+@7`.
struct Names<'a, 'n> {
    difference: &'n Difference<'a, 'n>,
    source: &'n Source<'n>,
    serial: &'n mut usize,
    given: IndexMap<Triple, String, FxBuildHasher>,
    /// By node.
    texts: FxHashMap<usize, String>,
}

impl<'a> Names<'a, '_> {
    /// A use of the triple's helper.
    fn item(&mut self, triple: Triple) -> Item<'a> {
        let (node, ..) = triple;
        let span = self.difference.nodes[node].1;
        let name = self.given.entry(triple).or_insert_with(|| {
            let text = self.texts.entry(node).or_insert_with(|| shortened(&source_text(self.source, span)));
            loop {
                *self.serial += 1;
                let name = format!("{text}@{}", self.serial);
                if !self.difference.definitions.contains_key(name.as_str()) {
                    return name;
                }
            }
        });
        Kind::Nonterminal(name.clone().into()).at(span)
    }
}
