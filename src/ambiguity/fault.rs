//! Recognises the usual kinds of ambiguity from the two trees.

use super::witness::Witness;
use crate::grammar::{RuleId, Rules};
use crate::tree::Node;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    Associativity,
    Precedence,
    DanglingSuffix,
    TwoWaysToBeEmpty,
    Cycle,
}

impl Fault {
    pub fn name(self) -> &'static str {
        match self {
            Self::Associativity => "associativity",
            Self::Precedence => "precedence",
            Self::DanglingSuffix => "dangling suffix",
            Self::TwoWaysToBeEmpty => "two ways to be empty",
            Self::Cycle => "cycle",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Associativity => "one rule can group to the left or to the right",
            Self::Precedence => "nothing says which of two rules binds tighter",
            Self::DanglingSuffix => "an optional ending can belong to an inner or to an outer phrase",
            Self::TwoWaysToBeEmpty => "a nonterminal derives ε by two different trees",
            Self::Cycle => "a nonterminal derives itself, any number of times",
        }
    }

    pub fn cure(self) -> &'static str {
        match self {
            Self::Associativity => "recurse on one side only, as in E → E + T | T or L → L X | X",
            Self::Precedence => "give each rule its own nonterminal, so that only one can stand inside the other",
            Self::DanglingSuffix => "allow only complete (matched) phrases before the ending",
            Self::TwoWaysToBeEmpty => "keep one ε-rule, and make the other way need a token",
            Self::Cycle => "drop a rule of the cycle, or make what is repeated need a token",
        }
    }

    /// What does the same in a yacc file.
    pub fn declaration(self) -> Option<&'static str> {
        match self {
            Self::Associativity => Some("declare %left or %right, with %prec where the rule has no token"),
            Self::Precedence => Some("declare a level for each, the loosest first"),
            Self::DanglingSuffix => Some("rank the ending's token above the short rule with %precedence"),
            Self::TwoWaysToBeEmpty | Self::Cycle => None,
        }
    }
}

/// The nodes down one edge of the subtree, leaving out children that are empty.
fn spine(node: Node<'_>, is_left: bool) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), move |node| {
        let mut solid = node.children().filter(|child| !child.span().is_empty());
        if is_left { solid.next() } else { solid.last() }
    })
}

/// The lowest node over the same tokens: where something other than a unit rule happens.
fn core(node: Node<'_>) -> Node<'_> {
    spine(node, true).take_while(|lower| lower.span() == node.span() && lower.rule().is_some()).last().unwrap_or(node)
}

/// Whether the rule is applied again below `node`, along its left or its right edge.
fn has_on_edge(node: Node<'_>, rule: RuleId, is_left: bool) -> bool {
    spine(node, is_left).skip(1).any(|lower| lower.rule() == Some(rule))
}

fn derives_itself(node: Node<'_>) -> bool {
    let same_span = node.tree_nodes().filter(|lower| lower.span() == node.span());
    same_span.skip(1).any(|lower| lower.symbol() == node.symbol())
}

impl Witness {
    pub(crate) fn fault(&self) -> Option<Fault> {
        let nodes = self.parting_nodes();
        if nodes.into_iter().any(derives_itself) {
            return Some(Fault::Cycle);
        }
        if self.span().is_empty() {
            return Some(Fault::TwoWaysToBeEmpty);
        }
        let rules: &Rules = self.word().grammar().rules();
        let [one, other] = nodes.map(core);
        let (own, others) = (one.rule()?, other.rule()?);
        // Each tree has the other's top rule further down: on which edges?
        let edges = |node, rule| [true, false].map(|is_left| has_on_edge(node, rule, is_left));
        let ([left, right], [other_left, other_right]) = (edges(one, others), edges(other, own));
        let ends_empty = |node: Node<'_>| node.children().last().is_some_and(|last| last.span().is_empty());
        let begin_alike = rules[own].rhs.first() == rules[others].rhs.first();
        let has_own_ending =
            rules[own].rhs.split_last().is_some_and(|(last, before)| *last != one.symbol() && !before.contains(last));
        if own == others && has_own_ending && ends_empty(one) != ends_empty(other) && (right || other_right) {
            Some(Fault::DanglingSuffix)
        } else if (left && other_right) || (right && other_left) {
            Some(if own == others { Fault::Associativity } else { Fault::Precedence })
        } else {
            let extends = |short: RuleId, long: RuleId| rules[short].rhs.len() < rules[long].rhs.len();
            let is_dangling = begin_alike && ((right && extends(own, others)) || (other_right && extends(others, own)));
            is_dangling.then_some(Fault::DanglingSuffix)
        }
    }
}
