//! The states of a left-corner parser that works on one nonterminal, its **goal**.
//!
//! The parser reads a first token, and climbs from there towards the goal: having finished a B, it
//! may be in any rule A → B γ whose A can begin the goal. So left recursion needs no stack. A **frame**
//! is the set of all places in rules at which it may be, and a symbol leads from a frame to the next.
//!
//! With the goal E of `E → E + T | T, T → T * F | F, F → a`, the token `a` leads to the frame
//! {E → E · + T, T → T · * F}, which can also finish. From there `+` leads to {E → E + · T}.
//!
//! Two other kinds of frame serve the search. A *root* has no goal: it holds only given rules, and does
//! not climb. A *run* stands for any of some frames, any number of times.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::{First, Follow, Nonterminal, RuleId, Rules, Symbol, Terminal, leading};
use crate::support::{BLOCK_BITS, Block, Budget, Lists, Result, reached_from};

pub(super) type FrameId = u32;
/// The number of a set of tokens.
pub(super) type TokenSet = u32;
/// The number of an [`Item`].
type ItemId = u32;

/// A place in a rule, known by what is still to come. Rules that end alike share their items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Before(Symbol, ItemId),
    End(Nonterminal),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    /// `None` for a root. A run has the goal of the lowest frame that it stands for.
    pub goal: Option<Nonterminal>,
    /// All that wait for a symbol, after climbing and after skipping what can be empty. Sorted.
    items: Vec<ItemId>,
    /// Of a run, which has no items. Sorted.
    pub members: Vec<FrameId>,
    pub can_finish: bool,
}

impl Frame {
    pub fn is_run(&self) -> bool {
        !self.members.is_empty()
    }

    pub fn can_only_finish(&self) -> bool {
        self.items.is_empty() && !self.is_run()
    }
}

/// The frames met so far, each made once.
pub(super) struct Frames<'a> {
    rules: &'a Rules,
    pub first: First,
    follow: Follow,
    items: IndexSet<Item, FxBuildHasher>,
    /// By rule: its items, from the first to that of its end.
    items_of: Lists<ItemId>,
    /// By symbol: the left sides of the rules that can begin with it, each with the item after it.
    corner_uses: Lists<(Nonterminal, ItemId)>,
    corner_graph: Lists<u32>,
    /// For a goal: the nonterminals that can begin it.
    corners: FxHashMap<Nonterminal, FixedBitSet>,
    frames: IndexSet<Frame, FxBuildHasher>,
    /// For a goal and some items: the frame that closes them.
    closures: FxHashMap<(Option<Nonterminal>, Vec<ItemId>), FrameId>,
    /// By goal and token. A goal gets its row when it is first begun.
    beginnings: Vec<Vec<Option<FrameId>>>,
    token_sets: IndexSet<Vec<Block>, FxBuildHasher>,
    /// By frame, once asked for.
    edges: Vec<Option<Vec<(Symbol, FrameId)>>>,
    firsts: Vec<Option<TokenSet>>,
    follows: Vec<Option<TokenSet>>,
    /// The effort and the memory so far. Nothing here stops at a limit, so no table is ever left half made.
    pub steps: usize,
    pub bytes: usize,
}

impl<'a> Frames<'a> {
    /// The rules must all be useful.
    pub fn new(rules: &'a Rules, budget: &Budget) -> Result<Self> {
        let first = First::new(rules, budget)?;
        let follow = Follow::new(rules, &first, budget)?;
        let (mut items, mut items_of) = (IndexSet::<Item, FxBuildHasher>::default(), Lists::default());
        let mut corner_uses = Vec::new();
        for rule in rules.list() {
            budget.spend(16 * rule.rhs.len() + 16)?;
            let corners = leading(&rule.rhs, &first.nullable).len();
            let mut own = vec![items.insert_full(Item::End(rule.lhs)).0 as ItemId];
            for (at, &symbol) in rule.rhs.iter().enumerate().rev() {
                let after = own[own.len() - 1];
                if at < corners {
                    corner_uses.push((index_of(rules, symbol), (rule.lhs, after)));
                }
                own.push(items.insert_full(Item::Before(symbol, after)).0 as ItemId);
            }
            items_of.push(own.into_iter().rev());
        }
        Ok(Self {
            rules,
            follow,
            items,
            items_of,
            corner_uses: Lists::grouped(rules.nonterminal_count() + rules.terminal_count, corner_uses),
            corner_graph: rules.left_corner_graph(&first.nullable),
            first,
            corners: FxHashMap::default(),
            frames: IndexSet::default(),
            closures: FxHashMap::default(),
            beginnings: vec![Vec::new(); rules.nonterminal_count()],
            token_sets: IndexSet::default(),
            edges: Vec::new(),
            firsts: Vec::new(),
            follows: Vec::new(),
            steps: 0,
            bytes: 0,
        })
    }

    pub fn get(&self, frame: FrameId) -> &Frame {
        &self.frames[frame as usize]
    }

    /// The root frame of some rules, after their first `dot` symbols.
    pub fn root(&mut self, rules: &[RuleId], dot: usize) -> FrameId {
        self.close(None, rules.iter().map(|rule| self.items_of[rule.index()][dot]).collect())
    }

    /// The frame of a goal before its first token.
    pub fn before(&mut self, symbol: Nonterminal) -> FrameId {
        let end = self.items.insert_full(Item::End(symbol)).0 as ItemId;
        let before = self.items.insert_full(Item::Before(symbol.into(), end)).0 as ItemId;
        self.close(Some(symbol), vec![before])
    }

    /// The frame of a goal after its first token.
    pub fn begin(&mut self, goal: Nonterminal, token: Terminal) -> FrameId {
        let row = &mut self.beginnings[goal.index()];
        if row.is_empty() {
            row.resize(self.rules.terminal_count, None);
            self.bytes += size_of_val(&row[..]);
        }
        if let Some(known) = row[token.index()] {
            return known;
        }
        self.find_corners(goal);
        let (corners, uses) = (&self.corners[&goal], &self.corner_uses[index_of(self.rules, token.into())]);
        self.steps += 16 + uses.len();
        let items = uses.iter().filter(|(lhs, _)| corners[lhs.index()]).map(|&(_, item)| item).collect();
        let frame = self.close(Some(goal), items);
        self.beginnings[goal.index()][token.index()] = Some(frame);
        frame
    }

    /// The run of these frames, none of which is a run or a root.
    pub fn run(&mut self, goal: Nonterminal, members: Vec<FrameId>) -> FrameId {
        self.number(Frame { goal: Some(goal), items: Vec::new(), members, can_finish: true })
    }

    /// Each symbol that the frame waits for, with the frame after it. In a run, a symbol may lead to several.
    pub fn edges(&mut self, frame: FrameId) -> Vec<(Symbol, FrameId)> {
        if let Some(known) = &self.edges[frame as usize] {
            return known.clone();
        }
        let Frame { goal, items, members, .. } = self.get(frame).clone();
        let waiting = items.iter().filter_map(|&item| match self.items[item as usize] {
            Item::Before(symbol, after) => Some((symbol, after)),
            Item::End(_) => None,
        });
        let mut edges = Vec::new();
        for group in waiting.sorted_unstable().collect_vec().chunk_by(|one, other| one.0 == other.0) {
            edges.push((group[0].0, self.close(goal, group.iter().map(|&(_, after)| after).collect())));
        }
        members.into_iter().for_each(|member| edges.extend(self.edges(member)));
        edges.sort_unstable();
        edges.dedup();
        self.steps += 16 + 4 * (items.len() + edges.len());
        self.bytes += 12 * edges.len();
        self.edges[frame as usize].insert(edges).clone()
    }

    /// The frame that holds these items, and all that follow from them without a token.
    fn close(&mut self, goal: Option<Nonterminal>, mut items: Vec<ItemId>) -> FrameId {
        items.sort_unstable();
        items.dedup();
        self.steps += 8 + items.len();
        let key = (goal, items);
        if let Some(&known) = self.closures.get(&key) {
            return known;
        }
        if let Some(goal) = goal {
            self.find_corners(goal);
        }
        let mut reached: IndexSet<ItemId, FxBuildHasher> = key.1.iter().copied().collect();
        let mut frame = Frame { goal, items: Vec::new(), members: Vec::new(), can_finish: false };
        let mut done = 0;
        while let Some(&item) = reached.get_index(done) {
            done += 1;
            match (self.items[item as usize], goal) {
                (Item::Before(symbol, after), _) => {
                    frame.items.push(item);
                    reached.extend(symbol.is_in(&self.first.nullable).then_some(after));
                }
                (Item::End(_), None) => frame.can_finish = true,
                (Item::End(finished), Some(goal)) => {
                    frame.can_finish |= finished == goal;
                    // The climb: into each rule that begins with what is finished, and can itself begin the goal.
                    let (uses, corners) = (&self.corner_uses[finished.index()], &self.corners[&goal]);
                    reached.extend(uses.iter().filter(|(lhs, _)| corners[lhs.index()]).map(|&(_, after)| after));
                    self.steps += uses.len() / 2;
                }
            }
        }
        frame.items.sort_unstable();
        self.steps += 4 * done;
        self.bytes += 64 + 4 * key.1.len();
        let number = self.number(frame);
        self.closures.insert(key, number);
        number
    }

    fn number(&mut self, frame: Frame) -> FrameId {
        let size = frame.items.len() + frame.members.len();
        let (number, is_new) = self.frames.insert_full(frame);
        self.steps += 32 + size;
        if is_new {
            self.bytes += 160 + 4 * size;
            self.edges.push(None);
            self.firsts.push(None);
            self.follows.push(None);
        }
        number as FrameId
    }

    /// Fills in `corners` for this goal.
    fn find_corners(&mut self, goal: Nonterminal) {
        self.corners.entry(goal).or_insert_with(|| {
            let corners = reached_from(&self.corner_graph, [goal.index()]);
            self.steps += 8 * corners.count_ones(..) + self.corner_graph.len() / 64;
            self.bytes += 64 + self.corner_graph.len() / 8;
            corners
        });
    }

    /// The tokens that the frame can read next.
    pub fn first_tokens(&mut self, frame: FrameId) -> TokenSet {
        if let Some(known) = self.firsts[frame as usize] {
            return known;
        }
        let mut tokens = self.no_tokens();
        for &item in &self.get(frame).items {
            match self.items[item as usize] {
                Item::Before(Symbol::Terminal(token), _) => add_token(&mut tokens, token),
                Item::Before(Symbol::Nonterminal(used), _) => add_all(&mut tokens, self.first.sets.row(used.index())),
                Item::End(_) => {}
            }
        }
        self.steps += 2 * self.get(frame).items.len();
        for member in self.get(frame).members.clone() {
            let own = self.first_tokens(member);
            add_all(&mut tokens, self.tokens(own));
        }
        let number = self.number_tokens(tokens);
        *self.firsts[frame as usize].insert(number)
    }

    /// The tokens that can come next when a parser returns to the frame: its own, and if it can finish,
    /// those that follow its goal anywhere. Nothing follows a root.
    pub fn next_tokens(&mut self, frame: FrameId) -> TokenSet {
        if let Some(known) = self.follows[frame as usize] {
            return known;
        }
        let own = self.first_tokens(frame);
        let mut tokens = self.tokens(own).to_vec();
        if let Some(goal) = self.get(frame).goal.filter(|_| self.get(frame).can_finish) {
            add_all(&mut tokens, self.follow.sets.row(goal.index()));
        }
        let number = self.number_tokens(tokens);
        *self.follows[frame as usize].insert(number)
    }

    /// An empty set, with room for every token.
    pub fn no_tokens(&self) -> Vec<Block> {
        vec![0; self.first.sets.row(0).len()]
    }

    pub fn number_tokens(&mut self, tokens: Vec<Block>) -> TokenSet {
        self.steps += 8 + tokens.len();
        let bytes = 48 + 8 * tokens.len();
        let (number, is_new) = self.token_sets.insert_full(tokens);
        self.bytes += if is_new { bytes } else { 0 };
        number as TokenSet
    }

    pub fn tokens(&self, set: TokenSet) -> &[Block] {
        &self.token_sets[set as usize]
    }
}

/// Nonterminals come first, and then terminals.
fn index_of(rules: &Rules, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Nonterminal(nonterminal) => nonterminal.index(),
        Symbol::Terminal(terminal) => rules.nonterminal_count() + terminal.index(),
    }
}

pub(super) fn add_token(tokens: &mut [Block], token: Terminal) {
    tokens[token.index() / BLOCK_BITS] |= 1 << (token.index() % BLOCK_BITS);
}

pub(super) fn add_all(tokens: &mut [Block], more: &[Block]) {
    tokens.iter_mut().zip(more).for_each(|(block, more)| *block |= more);
}

pub(super) fn intersect(one: &[Block], other: &[Block]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}
