//! The rules as a nondeterministic automaton whose rules call each other, and whose choices have an order.
//!
//! This is Thompson's construction, built from the end of a pattern to its beginning. `'a' B*?` becomes
//! `0: read a → 1`, `1: fork [2, 3]`, `2: return`, `3: call B → 1`. The greedy loop would have `fork [3, 2]`.
//!
//! Characters that no set tells apart are of one **class**, and all later work is on classes.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::rules::{Commands, Pattern, TokenRule};
use crate::support::{CharSet, Components, Lists};

const MAX_NODES: usize = 2_000_000;
/// The distinct sets, times their ranges.
const MAX_CLASS_WORK: usize = 50_000_000;

pub(super) type NodeId = u32;
/// An index into [`Network::endings`].
pub(super) type EndingId = usize;

/// Why some rules make no lexer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// This rule can call itself before it has read a character.
    LeftRecursive(usize),
    TooLarge,
}

#[derive(Debug, Clone)]
pub(super) enum Node {
    Read {
        set: usize,
        next: NodeId,
    },
    AtEnd {
        next: NodeId,
    },
    /// The earlier target is preferred.
    Fork {
        targets: Vec<NodeId>,
        is_non_greedy: bool,
    },
    Call {
        rule: usize,
        next: NodeId,
    },
    Return(EndingId),
}

/// The alternatives of one rule that have the same commands.
#[derive(Debug, Clone)]
pub(super) struct Ending {
    pub rule: usize,
    pub commands: Commands,
    pub may_be_empty: bool,
}

#[derive(Debug, Default)]
pub(super) struct Network {
    pub nodes: Vec<Node>,
    /// By rule.
    pub entries: Vec<NodeId>,
    pub modes: Vec<Option<usize>>,
    pub is_nullable: Vec<bool>,
    /// In the order of their rules.
    pub endings: Vec<Ending>,
    /// By set: its classes.
    pub sets: Vec<FixedBitSet>,
    /// By class: its most readable member. The classes are in that order too.
    pub members: Vec<char>,
    ascii_classes: Vec<u32>,
    /// The first character of each range, and its class. They cover all characters.
    ranges: Vec<(u32, u32)>,
}

impl Network {
    pub fn new(rules: &[TokenRule]) -> Result<Self, Flaw> {
        let mut builder = Builder::default();
        for (index, rule) in rules.iter().enumerate() {
            builder.rule(index, rule)?;
        }
        let Builder { mut network, sets } = builder;
        network.divide_characters(sets.into_iter().collect())?;
        network.left_recursive_rule().map_or(Ok(network), |rule| Err(Flaw::LeftRecursive(rule)))
    }

    #[inline]
    pub fn class_of(&self, character: char) -> usize {
        match self.ascii_classes.get(character as usize) {
            Some(&class) => class as usize,
            None => self.ranges[self.ranges.partition_point(|&(low, _)| low <= character as u32) - 1].1 as usize,
        }
    }

    /// The class after all others, which stands for the end of the text.
    pub fn end_of_text(&self) -> usize {
        self.members.len()
    }

    pub fn rules_of(&self, mode: usize) -> impl Iterator<Item = usize> {
        self.modes.iter().positions(move |&own| own == Some(mode))
    }

    pub fn endings_of(&self, rule: usize) -> std::ops::Range<EndingId> {
        self.endings.partition_point(|it| it.rule < rule)..self.endings.partition_point(|it| it.rule <= rule)
    }

    fn divide_characters(&mut self, mut sets: Vec<CharSet>) -> Result<(), Flaw> {
        sets.push(CharSet::new([(0, u32::MAX)]));
        if sets.len().saturating_mul(sets.iter().map(|set| set.code_points().len()).sum()) > MAX_CLASS_WORK {
            return Err(Flaw::TooLarge);
        }
        let (atoms, parts) = CharSet::atoms(&sets);
        let members = atoms.iter().map(most_readable).enumerate();
        let mut class_of_atom = vec![0; atoms.len()];
        for (atom, member) in members.sorted_by_key(|&(_, member)| oddness(member)) {
            class_of_atom[atom] = self.members.len();
            let class = self.members.len() as u32;
            self.ranges.extend(atoms[atom].code_points().iter().map(|&(low, _)| (low, class)));
            self.members.push(member);
        }
        self.ranges.sort_unstable();
        self.sets = parts.iter().map(|atoms| atoms.iter().map(|&atom| class_of_atom[atom]).collect()).collect();
        self.ascii_classes = ('\0'..='\x7F').map(|character| self.class_of(character) as u32).collect();
        Ok(())
    }

    /// Follows each rule from its entry for as long as nothing is read. A call is passed once its rule is known
    /// to return that way, and waits until then. This also fills `is_nullable`.
    fn left_recursive_rule(&mut self) -> Option<usize> {
        let mut is_nullable = vec![false; self.entries.len()];
        let mut waiting = vec![Vec::new(); self.entries.len()];
        let mut seen = FixedBitSet::with_capacity(self.nodes.len());
        let mut open = self.entries.iter().copied().enumerate().collect_vec();
        let mut first_calls = Vec::new();
        while let Some((owner, node)) = open.pop() {
            if seen.put(node as usize) {
                continue;
            }
            match self.nodes[node as usize] {
                Node::Read { .. } => {}
                Node::AtEnd { next } => open.push((owner, next)),
                Node::Fork { ref targets, .. } => open.extend(targets.iter().map(|&target| (owner, target))),
                Node::Call { rule, next } => {
                    first_calls.push((owner, rule as u32));
                    if is_nullable[rule] { open.push((owner, next)) } else { waiting[rule].push((owner, next)) }
                }
                Node::Return(_) => {
                    is_nullable[owner] = true;
                    open.append(&mut waiting[owner]);
                }
            }
        }
        self.is_nullable = is_nullable;
        Components::new(&Lists::grouped(self.entries.len(), first_calls)).on_cycle.minimum()
    }
}

/// Orders characters from the easiest to read and to type.
fn oddness(character: char) -> (u8, char) {
    let kind = match character {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        ' ' => 4,
        '\n' => 5,
        '\t' | '\r' => 6,
        _ if character.is_alphanumeric() => 7,
        _ if !character.is_control() => 8,
        _ => 9,
    };
    (kind, character)
}

fn most_readable(set: &CharSet) -> char {
    let some = set.ranges().flat_map(|range| range.take(256));
    some.min_by_key(|&character| oddness(character)).unwrap_or_default()
}

#[derive(Default)]
struct Builder {
    network: Network,
    sets: IndexSet<CharSet, FxBuildHasher>,
}

impl Builder {
    fn add(&mut self, node: Node) -> Result<NodeId, Flaw> {
        self.network.nodes.push(node);
        if self.network.nodes.len() > MAX_NODES { Err(Flaw::TooLarge) } else { Ok(self.network.nodes.len() as u32 - 1) }
    }

    fn rule(&mut self, index: usize, rule: &TokenRule) -> Result<(), Flaw> {
        let mut returns: Vec<(&Commands, NodeId)> = Vec::new();
        let mut targets = Vec::new();
        for alike in rule.alternatives.chunk_by(|one, other| one.1 == other.1) {
            let commands = &alike[0].1;
            let last = match returns.iter().find(|(known, _)| *known == commands) {
                Some(&(_, node)) => node,
                None => {
                    let node = self.add(Node::Return(self.network.endings.len()))?;
                    let may_be_empty = rule.may_be_empty;
                    self.network.endings.push(Ending { rule: index, commands: commands.clone(), may_be_empty });
                    returns.push((commands, node));
                    node
                }
            };
            targets.extend(self.choices(alike.iter().map(|(pattern, _)| pattern), last)?);
        }
        let entry = self.add(Node::Fork { targets, is_non_greedy: false })?;
        self.network.entries.push(entry);
        self.network.modes.push(rule.mode);
        Ok(())
    }

    /// Neighbours that are single characters become one set. Grammars list all letters so, a range at a time.
    fn choices<'p>(&mut self, choices: impl Iterator<Item = &'p Pattern>, next: NodeId) -> Result<Vec<NodeId>, Flaw> {
        let choices = choices.collect_vec();
        let runs = choices.chunk_by(|one, other| one.as_set().is_some() && other.as_set().is_some());
        let first_node = |run: &[&Pattern]| match run {
            [only] => self.pattern(only, next),
            _ => {
                let ranges = run.iter().filter_map(|it| it.as_set()).flat_map(CharSet::code_points);
                self.pattern(&Pattern::Set(CharSet::new(ranges.copied())), next)
            }
        };
        runs.map(first_node).collect()
    }

    /// The first node of the pattern, whose paths all end in `next`.
    fn pattern(&mut self, pattern: &Pattern, next: NodeId) -> Result<NodeId, Flaw> {
        match *pattern {
            Pattern::Set(ref members) => {
                let set = self.sets.get_index_of(members).unwrap_or_else(|| self.sets.insert_full(members.clone()).0);
                self.add(Node::Read { set, next })
            }
            Pattern::End => self.add(Node::AtEnd { next }),
            Pattern::Call(rule) => self.add(Node::Call { rule, next }),
            // A node even for no parts, so that the limit on nodes bounds any repetition of them.
            Pattern::Sequence(ref parts) if parts.is_empty() => {
                self.add(Node::Fork { targets: vec![next], is_non_greedy: false })
            }
            Pattern::Sequence(ref parts) => parts.iter().rev().try_fold(next, |next, part| self.pattern(part, next)),
            Pattern::Choice(ref choices) => {
                let targets = self.choices(choices.iter(), next)?;
                self.add(Node::Fork { targets, is_non_greedy: false })
            }
            Pattern::Repeat { ref inner, least, most, is_greedy } => self.repeat(inner, least, most, is_greedy, next),
        }
    }

    fn repeat(
        &mut self,
        inner: &Pattern,
        mut least: u32,
        most: Option<u32>,
        is_greedy: bool,
        exit: NodeId,
    ) -> Result<NodeId, Flaw> {
        let fork = |again| Node::Fork {
            targets: if is_greedy { vec![again, exit] } else { vec![exit, again] },
            is_non_greedy: !is_greedy,
        };
        let mut first = exit;
        if let Some(most) = most {
            for _ in least..most {
                let again = self.pattern(inner, first)?;
                first = self.add(fork(again))?;
            }
        } else {
            first = self.add(fork(exit))?;
            let again = self.pattern(inner, first)?;
            self.network.nodes[first as usize] = fork(again);
            // The body of the loop serves for one of the required turns.
            if least > 0 {
                (first, least) = (again, least - 1);
            }
        }
        (0..least).try_fold(first, |next, _| self.pattern(inner, next))
    }
}
