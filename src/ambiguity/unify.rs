//! Guesses ambiguous phrases by solving equations between sentential forms.
//!
//! Two rules of a nonterminal give an equation α = β. What both sides begin or end with is struck
//! out, and a nonterminal at an end is rewritten, until nothing is left. Small equations go
//! first, however many tokens their phrase has. Striking out loses solutions, so failure proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use crate::grammar::{First, Nonterminal, Rules, Symbol, Terminal};
use crate::support::{BitMatrix, Budget, Interner, Result};

/// In an equation between two splits of one rule: where the disputed symbol ends on each side.
const BORDER: Symbol = Symbol::Terminal(Terminal::UNKNOWN);

const EQUALS: Symbol = Symbol::Terminal(Terminal::new(Terminal::UNKNOWN.index() - 1));

/// An equation's turn comes by its number of symbols, plus this for each rewrite that led to it.
const REWRITE_COST: usize = 3;

/// Two forms that are to derive one word.
type Equation = [Vec<Symbol>; 2];

/// The symbol struck out at the front, and at the back.
type Struck = [Option<Symbol>; 2];

/// How an equation came about.
enum Origin {
    Root(Nonterminal),
    Step { parent: usize, struck: Struck },
}

/// What is known of one end of the forms. The far end is the near end of the mirrored rules.
struct End {
    first: First,
    /// By nonterminal: those that it can begin with.
    corners: BitMatrix,
}

impl End {
    fn new(rules: &Rules, budget: &Budget) -> Result<Self> {
        let (first, count) = (First::new(rules, budget)?, rules.nonterminal_count());
        let mut corners = BitMatrix::new(count, count, budget)?;
        (0..count).for_each(|nonterminal| corners.insert(nonterminal, nonterminal));
        corners.close(&rules.left_corner_graph(&first.nullable), budget)?;
        Ok(Self { first, corners })
    }
}

pub(super) struct Unifier<'a> {
    rules: &'a Rules,
    ends: [End; 2],
    seeds: Box<dyn Iterator<Item = (Nonterminal, Equation)> + Send + 'a>,
    /// Each as its two forms, with [`EQUALS`] between them.
    equations: Interner<Symbol>,
    origins: Vec<Origin>,
    /// Each equation's cost, its index, and the rewrites that led to it.
    open: BinaryHeap<Reverse<(usize, usize, usize)>>,
    scratch: BitMatrix,
}

impl<'a> Unifier<'a> {
    pub fn new(rules: &'a Rules, budget: &Budget) -> Result<Self> {
        let seeds = rules.iter().flat_map(move |(id, rule)| {
            let later = rules.of(rule.lhs).iter().filter(move |&&other| other > id);
            let choices = later.map(move |&other| [rule.rhs.clone(), rules[other].rhs.clone()]);
            let disputed = rule.rhs.iter().dropping_back(1).positions(|symbol| symbol.nonterminal().is_some());
            let splits =
                disputed.map(move |at| [(); 2].map(|()| [&rule.rhs[..=at], &[BORDER], &rule.rhs[at + 1..]].concat()));
            choices.chain(splits).map(move |equation| (rule.lhs, equation))
        });
        Ok(Self {
            rules,
            ends: [End::new(rules, budget)?, End::new(&rules.mirrored(), budget)?],
            seeds: Box::new(seeds),
            equations: Interner::default(),
            origins: Vec::new(),
            open: BinaryHeap::new(),

            scratch: BitMatrix::new(2, rules.terminal_count + 1, budget)?,
        })
    }

    /// A nonterminal and a form of it that is likely to have two trees; `None` when no equation is left.
    pub fn next_guess(&mut self, budget: &Budget) -> Result<Option<(Nonterminal, Vec<Symbol>)>> {
        loop {
            budget.spend(200)?;
            budget.hold(self.equations.bytes() + 64 * self.origins.len())?;
            let seed = self.seeds.next();
            let is_last = seed.is_none();
            if let Some((root, equation)) = seed {
                self.add(equation, Origin::Root(root), 0, budget)?;
            }
            let Some(Reverse((_, index, rewrites))) = self.open.pop() else {
                if is_last {
                    return Ok(None);
                }
                continue;
            };
            let mut forms = self.equations.lists[index].split(|&symbol| symbol == EQUALS);
            let equation: Equation = [(); 2].map(|()| forms.next().unwrap_or_default().to_vec());
            if equation.iter().flatten().all(|symbol| symbol.is_in(&self.ends[0].first.nullable)) {
                return Ok(Some(self.solution(index)));
            }
            // The end with fewer ways to go on fails soonest. A border is approached from the front.
            let mut ways = self.ways(&equation, 0);
            if ways.len() > 1 && !equation[0].contains(&BORDER) {
                ways = std::cmp::min_by_key(ways, self.ways(&equation, 1), Vec::len);
            }
            for (next, struck) in ways {
                self.add(
                    next,
                    Origin::Step { parent: index, struck },
                    rewrites + usize::from(struck == [None; 2]),
                    budget,
                )?;
            }
        }
    }

    fn add(&mut self, mut equation: Equation, origin: Origin, rewrites: usize, budget: &Budget) -> Result<()> {
        equation.sort();
        let symbols = equation.join(&EQUALS);
        if let (index, true) = self.equations.intern(&symbols, budget)? {
            self.open.push(Reverse((symbols.len() + REWRITE_COST * rewrites, index, rewrites)));
            self.origins.push(origin);
        }
        Ok(())
    }

    /// The equations that one move at this end leads to, each with what the move strikes out.
    fn ways(&mut self, equation: &Equation, end: usize) -> Vec<(Equation, Struck)> {
        let at = |form: &[Symbol]| if end == 0 { 0 } else { form.len().saturating_sub(1) };
        let outer = equation.each_ref().map(|form| form.get(at(form)).copied());
        let replaced = |side: usize, by: &[Symbol], mut equation: Equation| {
            let at = at(&equation[side]);
            equation[side].splice(at..=at, by.iter().copied());
            equation
        };
        let mut ways = Vec::new();
        match outer {
            [Some(BORDER), Some(BORDER)] => return ways,
            [Some(BORDER), _] | [_, Some(BORDER)] => {
                let without_border =
                    |form: &Vec<Symbol>| form.iter().copied().filter(|&symbol| symbol != BORDER).collect();
                return vec![(equation.each_ref().map(without_border), Struck::default())];
            }
            [Some(one), Some(other)] if one == other => {
                let mut struck = Struck::default();
                struck[end] = Some(one);
                ways.push((replaced(1, &[], replaced(0, &[], equation.clone())), struck));
            }
            _ => {}
        }
        // Before a border, equal symbols may still end at different places.
        if ways.is_empty() || equation[0].contains(&BORDER) {
            let rewritten = match outer.map(|symbol| symbol?.nonterminal()) {
                [Some(one), Some(other)] if self.ends[end].corners.contains(other.index(), one.index()) => {
                    Some((1, other))
                }
                [one, other] => one.map(|one| (0, one)).or(other.map(|other| (1, other))),
            };
            let rules = rewritten.iter().flat_map(|&(side, lhs)| self.rules.of(lhs).iter().map(move |&id| (side, id)));
            ways.extend(
                rules.map(|(side, id)| (replaced(side, &self.rules[id].rhs, equation.clone()), Struck::default())),
            );
        }
        ways.retain(|(equation, _)| self.can_agree(equation, 0) && self.can_agree(equation, 1));
        ways
    }

    /// Whether both forms can have the same token at this end, or both be empty.
    fn can_agree(&mut self, equation: &Equation, end: usize) -> bool {
        let (first, scratch) = (&self.ends[end].first, &mut self.scratch);
        let can_be_empty = [0, 1].map(|side| {
            scratch.row_mut(side).fill(0);
            let form = &equation[side];
            let mut inwards = (0..form.len()).map(|at| form[if end == 0 { at } else { form.len() - 1 - at }]);
            inwards.all(|symbol| symbol == BORDER || first.add_to(scratch, side, &[symbol]))
        });
        can_be_empty == [true; 2] || scratch.row(0).iter().zip(scratch.row(1)).any(|(one, other)| one & other != 0)
    }

    fn solution(&self, mut index: usize) -> (Nonterminal, Vec<Symbol>) {
        let mut form = std::collections::VecDeque::new();
        loop {
            match &self.origins[index] {
                Origin::Root(root) => return (*root, form.into()),
                Origin::Step { parent, struck: [before, after] } => {
                    before.iter().for_each(|&symbol| form.push_front(symbol));
                    form.extend(*after);
                    index = *parent;
                }
            }
        }
    }
}
