//! Recognises the kind of an ambiguity from the two subtrees that part.
//!
//! The faults of operators are a rotation: each tree has the other's top rule further down, along one edge.
//! In `[a + a] * a` the sum is on the left edge of the product, and in `a + [a * a]` the product is on the
//! right edge of the sum. Opposite edges mean precedence, or associativity if the rules are the same.
//!
//! The other kinds show in the nodes that both trees have, or in those that hold the tokens which move
//! from one child to another.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::fault::Fault;
use crate::grammar::{Grammar, Rule, RuleId, Symbol};
use crate::tree::Node;

/// Parts of the names that authors give to names.
const NAME_WORDS: [&str; 8] = ["id", "ident", "identifier", "name", "token", "label", "word", "keyword"];

impl Fault {
    /// `nodes` are over the same tokens, and differ in their rules or their splits.
    pub fn of(nodes: [Node<'_>; 2]) -> Option<Self> {
        let rules = nodes[0].grammar().rules();
        let [rule, other_rule] = [nodes[0].rule()?, nodes[1].rule()?];
        let either_way = |holds: fn(Node<'_>, Node<'_>) -> bool| holds(nodes[0], nodes[1]) || holds(nodes[1], nodes[0]);
        if rule != other_rule && rules[rule] == rules[other_rule] {
            Some(Self::RepeatedRule)
        } else if nodes.into_iter().any(derives_itself) {
            Some(Self::Cycle)
        } else if nodes[0].span().is_empty() {
            Some(Self::TwoWaysToBeEmpty)
        } else if let Some(fault) = of_operators(nodes) {
            Some(fault)
        } else if either_way(holds_list_in_list) {
            Some(Self::NestedList)
        } else if rule != other_rule && either_way(is_covered_by) {
            Some(Self::CoveredAlternative)
        } else if either_way(has_keyword_that_is_a_name_in) {
            Some(Self::KeywordAsName)
        } else if meet_below(nodes) {
            Some(Self::TwoRoutes)
        } else if moves_between_loose_parts(nodes) {
            Some(Self::AdjacentParts)
        } else if either_way(fills_part_left_out_of) {
            Some(Self::OptionalPart)
        } else {
            either_way(goes_on_with_list_of).then_some(Self::OpenEndedList)
        }
    }
}

#[derive(Clone, Copy)]
enum Edge {
    Left,
    Right,
}

/// The nodes down one edge of the subtree, leaving out children that are empty.
fn spine(node: Node<'_>, edge: Edge) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), move |node| {
        let mut solid = node.children().filter(|child| !child.span().is_empty());
        match edge {
            Edge::Left => solid.next(),
            Edge::Right => solid.last(),
        }
    })
}

/// The lowest node over the same tokens: where something other than a unit rule happens.
fn core(node: Node<'_>) -> Node<'_> {
    spine(node, Edge::Left)
        .take_while(|lower| lower.span() == node.span() && lower.rule().is_some())
        .last()
        .unwrap_or(node)
}

/// Whether the rule is applied again below `node`, along its left or its right edge.
fn has_on_edge(node: Node<'_>, rule: RuleId, edge: Edge) -> bool {
    spine(node, edge).skip(1).any(|lower| lower.rule() == Some(rule))
}

fn derives_itself(node: Node<'_>) -> bool {
    let same_span = node.tree_nodes().filter(|lower| lower.span() == node.span());
    same_span.skip(1).any(|lower| lower.symbol() == node.symbol())
}

fn of_operators(nodes: [Node<'_>; 2]) -> Option<Fault> {
    let rules = nodes[0].grammar().rules();
    let [one, other] = nodes.map(core);
    let (rule, other_rule) = (one.rule()?, other.rule()?);
    let (rhs, other_rhs) = (&rules[rule].rhs, &rules[other_rule].rhs);
    let one_nests = |edge| has_on_edge(one, other_rule, edge);
    let other_nests = |edge| has_on_edge(other, rule, edge);

    // One rule with an ending that may be empty, as in `S → if S Else`.
    let has_own_ending = rhs.split_last().is_some_and(|(last, before)| *last != one.symbol() && !before.contains(last));
    let ends_empty = |node: Node<'_>| node.children().last().is_some_and(|last| last.span().is_empty());
    let has_ending_moved = rule == other_rule && has_own_ending && ends_empty(one) != ends_empty(other);
    if has_ending_moved && (one_nests(Edge::Right) || other_nests(Edge::Right)) {
        return Some(Fault::DanglingSuffix);
    }
    if rule == other_rule && parts_after_shorter_rule(one, other) {
        return Some(Fault::DanglingSuffix);
    }
    let is_rotation =
        (one_nests(Edge::Left) && other_nests(Edge::Right)) || (one_nests(Edge::Right) && other_nests(Edge::Left));
    if is_rotation {
        return Some(if rule == other_rule { Fault::Associativity } else { Fault::Precedence });
    }
    // A short rule and a long one, as in `S → if S | if S else S`.
    let begin_alike = rhs.first() == other_rhs.first() && rhs.first() != Some(&one.symbol());
    let short_ends_in_long = (rhs.len() < other_rhs.len() && one_nests(Edge::Right))
        || (other_rhs.len() < rhs.len() && other_nests(Edge::Right));
    (begin_alike && short_ends_in_long).then_some(Fault::DanglingSuffix)
}

/// Whether two splits of one rule first differ where a shorter rule would end, and the longer part holds the
/// rule again. Then the inner one has taken the ending, as in `if [if x else if x] else x`.
fn parts_after_shorter_rule(one: Node<'_>, other: Node<'_>) -> bool {
    let rules = one.grammar().rules();
    let differing = one.children().zip(other.children()).find_position(|(one, other)| one.span() != other.span());
    let (Some(rule), Some((at, parts))) = (one.rule(), differing) else { return false };
    let longer = if parts.0.span().end > parts.1.span().end { parts.0 } else { parts.1 };
    let has_shorter = rules.of(rules[rule].lhs).iter().any(|&short| rules[short].rhs[..] == rules[rule].rhs[..=at]);
    at > 0 && has_shorter && longer.tree_nodes().any(|lower| lower.rule() == Some(rule))
}

/// Whether the tree of `wide` passes through the whole right side of `narrow`, so that its rule derives that.
fn is_covered_by(narrow: Node<'_>, wide: Node<'_>) -> bool {
    let below: FxHashSet<_> = wide.tree_nodes().skip(1).map(|node| (node.symbol(), node.span())).collect();
    narrow.children().all(|child| below.contains(&(child.symbol(), child.span())))
}

/// The nodes below this one that are over all its tokens.
fn unit_chain(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    spine(node, Edge::Left).take_while(move |lower| lower.span() == node.span()).skip(1)
}

/// Whether both lead, by rules that add no token, to the same symbol.
fn meet_below([one, other]: [Node<'_>; 2]) -> bool {
    let symbols: FxHashSet<Symbol> = unit_chain(one).map(Node::symbol).collect();
    one.rule() != other.rule() && unit_chain(other).any(|lower| symbols.contains(&lower.symbol()))
}

/// Whether `other` reads as a name some word that a rule of `one` spells out.
fn has_keyword_that_is_a_name_in(one: Node<'_>, other: Node<'_>) -> bool {
    let is_keyword = keyword_tokens(one);
    other.tree_nodes().skip(1).filter(|&node| is_name(node)).any(|name| {
        let text = name.tree_nodes().filter(|node| node.is_terminal()).map(Node::label).collect::<String>();
        let is_word = text.len() > 1 && text.contains(char::is_alphabetic) && !is_called_a_name(&text);
        is_word && name.span().all(|at| is_keyword[at - one.span().start])
    })
}

/// For each token of the phrase: whether a rule spells it out, and it is not part of a name.
fn keyword_tokens(phrase: Node<'_>) -> Vec<bool> {
    let offset = |span: Range<usize>| span.start - phrase.span().start..span.end - phrase.span().start;
    let mut is_keyword = vec![false; phrase.span().len()];
    for node in phrase.tree_nodes().filter(|node| node.rule().is_some() && !is_letter_of_either_case(*node)) {
        for token in node.children().filter(|child| child.is_terminal() || is_letter_of_either_case(*child)) {
            // A token is spelt out unless it is just one member of a class.
            let is_one_of_many = token.span() == node.span() && is_class(node.grammar(), node.symbol());
            is_keyword[offset(token.span())].fill(!is_one_of_many && !node.grammar().is_class(token.symbol()));
        }
    }
    for name in phrase.tree_nodes().skip(1).filter(|&node| is_name(node)) {
        is_keyword[offset(name.span())].fill(false);
    }
    is_keyword
}

fn is_name(node: Node<'_>) -> bool {
    let is_called_so = node.rule().is_some() && !node.is_helper() && is_called_a_name(node.label());
    // Where tokens are characters, any repetition can spell a name.
    is_called_so || (node.grammar().is_on_characters() && item_boundary(node).is_some())
}

fn is_called_a_name(label: &str) -> bool {
    // `typeName` is parted before its capital, as `type_name` is at its underscore.
    let mut parted = String::new();
    for sign in label.chars() {
        if sign.is_uppercase() && parted.ends_with(char::is_lowercase) {
            parted.push(' ');
        }
        parted.push(sign);
    }
    let mut words = parted.split(|sign: char| !sign.is_alphabetic());
    words.any(|word| NAME_WORDS.iter().any(|name| name.eq_ignore_ascii_case(word)))
}

/// Whether the node is ABNF's helper for a letter in a quoted string.
fn is_letter_of_either_case(node: Node<'_>) -> bool {
    let rules = node.grammar().rules();
    node.is_helper()
        && node.span().len() == 1
        && node.symbol().nonterminal().is_some_and(|lhs| rules.of(lhs).len() == 2)
        && is_class(node.grammar(), node.symbol())
}

/// Whether the symbol is a nonterminal for any one of several tokens.
fn is_class(grammar: &Grammar, symbol: Symbol) -> bool {
    let own = symbol.nonterminal().map_or(&[][..], |lhs| grammar.rules().of(lhs));
    own.len() > 1 && own.iter().all(|&rule| matches!(grammar.rules()[rule].rhs[..], [Symbol::Terminal(_)]))
}

/// Whether the rule repeats something: it begins or ends with its own nonterminal, but not both.
fn repeats(rule: &Rule) -> bool {
    match rule.rhs[..] {
        [first, .., last] => (first == rule.lhs.into()) != (last == rule.lhs.into()),
        _ => false,
    }
}

/// Whether the node's nonterminal is a list, or has an empty rule.
fn is_loose(node: Node<'_>) -> bool {
    let (rules, Some(lhs)) = (node.grammar().rules(), node.symbol().nonterminal()) else { return false };
    rules.of(lhs).iter().any(|&rule| repeats(&rules[rule]) || rules[rule].rhs.is_empty())
}

/// If the node adds an item to a list: the position between that and the other items.
fn item_boundary(node: Node<'_>) -> Option<usize> {
    let rule = &node.grammar().rules()[node.rule()?];
    if !repeats(rule) {
        None
    } else if rule.rhs[0] == node.symbol() {
        node.children().next().map(|rest| rest.span().end)
    } else {
        node.children().last().map(|rest| rest.span().start)
    }
}

/// Whether `one` is a list with a boundary between two items, across which `other` has an inner list.
fn holds_list_in_list(one: Node<'_>, other: Node<'_>) -> bool {
    let Some(boundary) = item_boundary(one) else { return false };
    let crosses = |node: &Node<'_>| node.span().start < boundary && boundary < node.span().end;
    other.tree_nodes().filter(crosses).any(|inner| inner.symbol() != one.symbol() && item_boundary(inner).is_some())
}

/// Whether some other nonterminal has tokens in `one` from a position at which it is empty in `other`.
fn fills_part_left_out_of(one: Node<'_>, other: Node<'_>) -> bool {
    let beginnings = |node: Node<'_>, is_empty: bool| -> FxHashSet<_> {
        let parts = node
            .tree_nodes()
            .skip(1)
            .filter(|part| part.symbol() != node.symbol() && part.span().is_empty() == is_empty);
        parts.map(|part| (part.symbol(), part.span().start)).collect()
    };
    let (filled, also_filled) = (beginnings(one, false), beginnings(other, false));
    beginnings(other, true).iter().any(|part| filled.contains(part) && !also_filled.contains(part))
}

/// Whether some other list has a further item in `one` at a position where it ends in `other`.
fn goes_on_with_list_of(one: Node<'_>, other: Node<'_>) -> bool {
    let boundaries = |node: Node<'_>| -> FxHashSet<_> {
        node.tree_nodes().skip(1).filter_map(|list| Some((list.symbol(), item_boundary(list)?))).collect()
    };
    let (going_on, also_going_on) = (boundaries(one), boundaries(other));
    let mut ends =
        other.tree_nodes().filter(|list| list.symbol() != other.symbol()).map(|list| (list.symbol(), list.span().end));
    ends.any(|end| going_on.contains(&end) && !also_going_on.contains(&end))
}

/// Whether one rule is split in two ways, and in both the tokens that move lie in something optional or repeated.
fn moves_between_loose_parts(nodes: [Node<'_>; 2]) -> bool {
    let [one, other] = nodes;
    let ends = one.children().zip(other.children()).map(|(one, other)| (one.span().end, other.span().end));
    let Some(moved) = ends.filter(|(one, other)| one != other).map(|(one, other)| one.min(other)).next() else {
        return false;
    };
    let holds_moved = |part: Node<'_>| part.span().contains(&moved) && is_loose(part);
    one.rule() == other.rule() && nodes.iter().all(|node| node.tree_nodes().skip(1).any(holds_moved))
}
