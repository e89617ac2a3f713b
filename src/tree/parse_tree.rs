//! Parse trees, stored flat so that no depth can overflow the stack.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, TerminalKind, Word};

/// A parse tree. It prints with brackets, as `[S a [S ε] b]`.
///
/// ```
/// use gramlens::{Grammar, Parser};
///
/// let grammar: Grammar = "S -> aSb | ε".parse()?;
/// let tree = Parser::new(&grammar)?.trees(&grammar.word("ab")?, 0..1)?.remove(0);
/// assert_eq!(tree.to_string(), "[S a [S ε] b]");
/// assert_eq!(tree.word().len(), 2);
///
/// let children: Vec<_> = tree.root().children().map(|node| (node.label(), node.span(), node.is_terminal())).collect();
/// assert_eq!(children, [("a", 0..1, true), ("S", 1..1, false), ("b", 1..2, true)]);
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    word: Word,
    /// In preorder.
    entries: Vec<Entry>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Entry {
    symbol: Symbol,
    rule: Option<RuleId>,
    from: u32,
    to: u32,
    /// The index just past this node's subtree.
    end: u32,
}

impl Tree {
    /// The tree of `word` whose leftmost derivation from the start symbol applies `rules` in turn.
    pub(crate) fn from_leftmost(word: &Word, rules: impl IntoIterator<Item = RuleId>) -> Self {
        Self::of_phrase(word, word.grammar().rules().start.into(), rules)
    }

    /// The same from any symbol.
    pub(super) fn of_phrase(word: &Word, root: Symbol, rules: impl IntoIterator<Item = RuleId>) -> Self {
        enum Task {
            Open(Symbol),
            Close(usize),
        }
        let grammar = word.grammar();
        let mut rules = rules.into_iter();
        let mut entries: Vec<Entry> = Vec::new();
        let mut position = 0;
        let mut tasks = vec![Task::Open(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Open(symbol) => {
                    let rule = symbol.nonterminal().and_then(|_| rules.next());
                    let rule = rule.filter(|&rule| !grammar.is_placeholder_rule(rule));
                    tasks.push(Task::Close(entries.len()));
                    entries.push(Entry { symbol, rule, from: position, to: 0, end: 0 });
                    match rule {
                        Some(rule) => tasks.extend(grammar.rules()[rule].rhs.iter().rev().copied().map(Task::Open)),
                        None => position += 1,
                    }
                }
                Task::Close(index) => (entries[index].to, entries[index].end) = (position, entries.len() as u32),
            }
        }
        debug_assert_eq!(position as usize, word.len());
        Self { word: word.clone(), entries }
    }

    /// The tree in which the children of some nodes take their places. `is_dropped` is asked of each
    /// node but the root, with its parent. A node's children then need not be its rule's right side.
    pub(super) fn spliced(&self, is_dropped: impl Fn(Node<'_>, Node<'_>) -> bool) -> Self {
        let mut entries: Vec<Entry> = Vec::new();
        // For each open node, its index in `entries` if it stays.
        let mut open: Vec<(Node<'_>, Option<usize>)> = Vec::new();
        for visit in self.root().walk() {
            match visit {
                Visit::Enter(node) if open.last().is_some_and(|&(parent, _)| is_dropped(node, parent)) => {
                    open.push((node, None));
                }
                Visit::Enter(node) => {
                    open.push((node, Some(entries.len())));
                    entries.push(node.entry());
                }
                Visit::Leave(_) => {
                    if let Some((_, Some(index))) = open.pop() {
                        entries[index].end = entries.len() as u32;
                    }
                }
            }
        }
        Self { word: self.word.clone(), entries }
    }

    /// The node of the start symbol.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// The word at the leaves.
    pub fn word(&self) -> &Word {
        &self.word
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.word.grammar()
    }

    /// Whether it applies a rule with a predicate.
    pub(crate) fn passes_predicate(&self) -> bool {
        let guarded = &self.grammar().marks().guarded;
        self.nodes().filter_map(Node::rule).any(|rule| guarded.contains(rule.index()))
    }

    /// The node with this number in preorder.
    pub(crate) fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }

    /// All nodes in preorder.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.entries.len()).map(|index| self.node(index))
    }
}

impl Grammar {
    /// In a sentential grammar: the rule that a nonterminal takes as a leaf.
    pub(crate) fn placeholder_rule(&self, lhs: Nonterminal) -> Option<RuleId> {
        self.rules().of(lhs).last().copied()
    }

    /// Whether the rule only lets a nonterminal stand as a leaf of a sentential form.
    pub(crate) fn is_placeholder_rule(&self, rule: RuleId) -> bool {
        matches!(self.rules()[rule].rhs[..], [Symbol::Terminal(only)]
            if matches!(self.terminal(only).kind, TerminalKind::Placeholder(_)))
    }
}

/// A node of a [`Tree`], which has an example.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

/// A step of a walk around a subtree. Every node is entered and left, leaves too.
#[derive(Clone, Copy)]
pub(crate) enum Visit<'a> {
    Enter(Node<'a>),
    Leave(Node<'a>),
}

impl<'a> Node<'a> {
    fn entry(self) -> Entry {
        self.tree.entries[self.index]
    }

    /// The nonterminal's name, or the token as [`Word::tokens`] has it.
    pub fn label(self) -> &'a str {
        match self.symbol() {
            Symbol::Terminal(_) => self.tree.word.token(self.span().start),
            nonterminal => self.tree.grammar().name(nonterminal),
        }
    }

    /// For a token that a lexer made: the text that it was made of.
    pub fn text(self) -> Option<&'a str> {
        self.symbol().terminal().and_then(|_| self.tree.word.lexeme(self.span().start))
    }

    /// The label, but a token's own text where it has one.
    pub(crate) fn shown_label(self) -> &'a str {
        if self.is_terminal() { self.tree.word.shown_token(self.span().start) } else { self.label() }
    }

    /// Whether this is a token.
    pub fn is_terminal(self) -> bool {
        self.symbol().terminal().is_some()
    }

    /// Whether a reader made this node's nonterminal for an operator such as `x*`, which the author
    /// never defined. Text and pictures put the children of such a node in its place.
    pub fn is_helper(self) -> bool {
        self.rule().is_some() && self.tree.grammar().is_helper(self.symbol())
    }

    /// The lowest node at or above this one that is no helper.
    pub(crate) fn author(self) -> Self {
        let mut above = (0..=self.index).rev().map(|index| self.tree.node(index));
        above.find(|node| node.subtree().contains(&self.index) && !node.is_helper()).unwrap_or(self)
    }

    /// The label for people: a helper's long name is cut short.
    pub(crate) fn short_label(self) -> Cow<'a, str> {
        if self.is_terminal() { self.shown_label().into() } else { self.tree.grammar().short_name(self.symbol()) }
    }

    /// The positions of the tokens under this node.
    pub fn span(self) -> Range<usize> {
        self.entry().from as usize..self.entry().to as usize
    }

    /// The children from left to right. The node of an ε-rule has none.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let inside = move |index: usize| (index < self.subtree().end).then(|| self.tree.node(index));
        std::iter::successors(inside(self.index + 1), move |child| inside(child.subtree().end))
    }

    pub(crate) fn grammar(self) -> &'a Grammar {
        self.tree.grammar()
    }

    pub(crate) fn word(self) -> &'a Word {
        &self.tree.word
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    /// The preorder numbers of this node and all below it.
    pub(crate) fn subtree(self) -> Range<usize> {
        self.index..self.entry().end as usize
    }

    /// This node and all below it, in preorder.
    pub(crate) fn tree_nodes(self) -> impl Iterator<Item = Node<'a>> {
        self.subtree().map(move |index| self.tree.node(index))
    }

    pub(crate) fn symbol(self) -> Symbol {
        self.entry().symbol
    }

    /// `None` for a token, and for a nonterminal that is a leaf of a sentential form.
    pub(crate) fn rule(self) -> Option<RuleId> {
        self.entry().rule
    }

    /// Whether an ε-rule was applied here.
    pub(crate) fn is_epsilon(self) -> bool {
        self.rule().is_some() && self.subtree().len() == 1
    }

    pub(crate) fn walk(self) -> impl Iterator<Item = Visit<'a>> {
        let mut upcoming = self.subtree().peekable();
        let mut open: Vec<Node<'a>> = Vec::new();
        std::iter::from_fn(move || {
            match upcoming.next_if(|&next| open.last().is_none_or(|parent| next < parent.subtree().end)) {
                Some(next) => {
                    open.push(self.tree.node(next));
                    Some(Visit::Enter(self.tree.node(next)))
                }
                None => open.pop().map(Visit::Leave),
            }
        })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) => {
                    let blank = if node.index == self.index { "" } else { " " };
                    let bracket = if node.rule().is_some() { "[" } else { "" };
                    write!(out, "{blank}{bracket}{}", node.label())?;
                }
                Visit::Leave(node) if node.is_epsilon() => out.write_str(" ε]")?,
                Visit::Leave(node) if node.rule().is_some() => out.write_str("]")?,
                Visit::Leave(_) => {}
            }
        }
        Ok(())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), out)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
