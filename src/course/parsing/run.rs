//! The steps of an LL or an LR parser on a word.
//!
//! A table with conflicts is no parser, yet its run is worth seeing. For a word of the language, each conflict is
//! decided as the word's first tree needs. Every action of that tree's parse is in its cell, so the run *is* that
//! parse. Any other word follows a sentence that begins as it does, up to the token that is wrong.

use rustc_hash::FxHashSet;

use super::{Entry, Parsing};
use crate::cyk::{Engine, Parser, Rejection};
use crate::grammar::{Nonterminal, Rule, RuleId, Rules, Shortest, Symbol, Terminal, Word};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result};
use crate::tree::{Tree, Visit};

/// In the stacks of all steps together.
const MOST_SYMBOLS: usize = 4_000_000;
const LONGEST_COMPLETION: u64 = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub word: Word,
    /// The last has no entry, unless it accepts.
    pub steps: Vec<RunStep>,
    pub ending: Ending,
    pub rejection: Option<Rejection>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct RunStep {
    /// The stack, from the bottom.
    pub symbols: Vec<Symbol>,
    /// In an LR parser: the state below the first symbol, and the one above each.
    pub states: Vec<usize>,
    /// The number of tokens that have been read.
    pub position: usize,
    pub entry: Option<Entry>,
    /// Whether the entry is one of several in its cell.
    pub is_chosen: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Accepted,
    /// The cell is empty, or the token is not the one on the stack.
    Error,
    Conflict,
    /// The parser would reduce for ever. Only a table with conflicts elsewhere can make it.
    Endless,
}

/// The parse of a sentence, by which conflicts are decided.
struct Guide {
    /// By step.
    rules: Vec<Option<RuleId>>,
    /// The word and the sentence share so many.
    good_tokens: usize,
}

impl Parsing {
    pub fn run_on(&self, word: &Word, budget: &Budget) -> Result<Run> {
        let word = word.in_grammar(&self.grammar);
        let kept = Rewritten { rules: self.rules.clone(), origins: self.origins.clone() };
        let parser = Parser::of_kept(&self.grammar, kept, budget)?;
        let rejection = parser.check(&word, budget)?;
        let sentence = match &rejection {
            _ if self.disputes.is_empty() => None,
            None => Some(word.clone()),
            Some(rejection) => self.completed(&word.terminals()[..rejection.position], budget)?,
        };
        let mut guide =
            Guide { rules: Vec::new(), good_tokens: rejection.as_ref().map_or(usize::MAX, |it| it.position) };
        if let Some(sentence) = &sentence
            && let Some(tree) = parser.parse(sentence, budget)?.trees(0..1, budget)?.first()
        {
            guide.rules = self.rules_by_step(tree);
        }

        let (steps, ending) = self.steps(word.terminals(), &guide, budget)?;
        if (ending == Ending::Accepted) != rejection.is_none() {
            return Err(Error::Internal(format!("the {} table and the parser disagree on `{word}`", self.method)));
        }
        Ok(Run { word, steps, ending, rejection })
    }

    /// A sentence with this beginning. It is parsed by rules that may break off after any symbol, and what each of them
    /// leaves out is filled with a shortest word.
    ///
    /// Each A gets a twin A′ that derives the beginnings of its words. `S → a S b` gives `S′ → a`, `S′ → a S′` and
    /// `S′ → a S b`, which leave out `S b`, `b` and nothing. So `a a` is completed by `S b` and then `b`.
    fn completed(&self, beginning: &[Terminal], budget: &Budget) -> Result<Option<Word>> {
        let count = self.rules.nonterminal_count();
        let begun = |nonterminal: Nonterminal| Nonterminal::new(count + nonterminal.index());
        let (mut list, mut rests) = (self.rules.list().to_vec(), vec![&[][..]; self.rules.len()]);
        for Rule { lhs, rhs } in self.rules.list() {
            for (at, &last) in rhs.iter().enumerate() {
                budget.spend(16 + at)?;
                let last = last.nonterminal().map_or(last, |used| begun(used).into());
                list.push(Rule { lhs: begun(*lhs), rhs: [&rhs[..at], &[last]].concat() });
                rests.push(&rhs[at + 1..]);
            }
        }
        let rules = Rules::new(begun(self.rules.start), self.rules.terminal_count, 2 * count, list);
        let Rewritten { rules, origins } = Rewritten::new(&rules).trimmed();
        let engine = Engine::new(&rules, budget)?;
        let Some(leftmost) = engine.parse(rules.start, beginning, budget)?.leftmost(0..1, budget)?.pop() else {
            return Ok(None);
        };
        // The innermost rule that broke off is finished first.
        let rest: Vec<_> =
            leftmost.iter().rev().flat_map(|rule| rests[origins[rule.index()].index()]).copied().collect();
        let shortest = Shortest::new(&self.rules);
        let is_short = shortest.length_of(&rest).is_some_and(|length| length <= LONGEST_COMPLETION);
        Ok(is_short.then(|| Word::of(&self.grammar, [beginning, &shortest.word(&self.rules, &rest)].concat())))
    }

    /// For each step of the tree's parse, its rule if it has one. LL takes the nodes in preorder, and LR in postorder.
    fn rules_by_step(&self, tree: &Tree) -> Vec<Option<RuleId>> {
        let nodes = tree.root().walk().filter_map(|visit| match (visit, self.is_ll()) {
            (Visit::Enter(node), true) | (Visit::Leave(node), false) => Some(node),
            _ => None,
        });
        let in_table = |rule| self.origins.binary_search(&rule).ok().map(RuleId::new);
        nodes.map(|node| node.rule().and_then(in_table)).chain([None]).collect()
    }

    fn steps(&self, tokens: &[Terminal], guide: &Guide, budget: &Budget) -> Result<(Vec<RunStep>, Ending)> {
        let mut now = match self.is_ll() {
            true => RunStep { symbols: vec![self.rules.start.into()], ..RunStep::default() },
            false => RunStep { states: vec![0], ..RunStep::default() },
        };
        let (mut steps, mut size, mut reductions) = (Vec::new(), 0, Reductions::default());
        let ending = loop {
            size += 8 + now.symbols.len();
            budget.spend(16 + now.symbols.len())?;
            budget.hold(24 * size)?;
            if size > MOST_SYMBOLS {
                return Err(Limit::Size("the run is too long to show; `check` and `tree` take any word".into()).into());
            }
            let entries = self.entries(&now, tokens.get(now.position).copied().unwrap_or(self.end()));
            let entry = match (entries, guide.rules.get(steps.len()).filter(|_| now.position < guide.good_tokens)) {
                ([], _) => break Ending::Error,
                (_, None) if !self.is_ll() && reductions.go_round(&now) => break Ending::Endless,
                (&[only], _) => only,
                (_, rule) => match entries.iter().find(|entry| Some(&entry.rule()) == rule) {
                    Some(&entry) => entry,
                    None => break Ending::Conflict,
                },
            };
            steps.push(RunStep { entry: Some(entry), is_chosen: entries.len() > 1, ..now.clone() });
            if entry == Entry::Accept {
                return Ok((steps, Ending::Accepted));
            }
            self.take(entry, &mut now, tokens);
        };
        steps.push(now);
        Ok((steps, ending))
    }

    fn entries(&self, now: &RunStep, token: Terminal) -> &[Entry] {
        match (now.states.last(), now.symbols.last()) {
            (Some(&state), _) => self.cell(state, token),
            (_, Some(&Symbol::Nonterminal(top))) => {
                self.nonterminals.iter().position(|&row| row == top).map_or(&[], |row| self.cell(row, token))
            }
            (_, Some(&top)) if top == token.into() => &[Entry::Match],
            (_, None) if token == self.end() => &[Entry::Accept],
            _ => &[],
        }
    }

    fn take(&self, entry: Entry, now: &mut RunStep, tokens: &[Terminal]) {
        match entry {
            Entry::Expand(rule) => {
                now.symbols.pop();
                now.symbols.extend(self.rules[rule].rhs.iter().rev());
            }
            Entry::Match => {
                now.symbols.pop();
                now.position += 1;
            }
            Entry::Shift(state) => {
                now.symbols.push(tokens[now.position].into());
                now.states.push(state);
                now.position += 1;
            }
            Entry::Reduce(rule) => {
                let (lhs, height) = (self.rules[rule].lhs, now.symbols.len() - self.rules[rule].rhs.len());
                now.symbols.splice(height.., [lhs.into()]);
                now.states.splice(height + 1.., self.goto(now.states[height], lhs));
            }
            Entry::Accept => {}
        }
    }
}

/// What an LR parser has done since it last read a token.
#[derive(Default)]
struct Reductions {
    position: usize,
    stacks: FxHashSet<Vec<usize>>,
    /// The states from this height up have each been on top since then.
    lowest: usize,
}

impl Reductions {
    /// Whether the parser is where it was, or has the same state on top as when it was lower. Then it will be again.
    fn go_round(&mut self, now: &RunStep) -> bool {
        let height = now.symbols.len();
        if now.position != self.position {
            *self = Self { position: now.position, stacks: FxHashSet::default(), lowest: height };
        }
        self.lowest = self.lowest.min(height);
        !self.stacks.insert(now.states.clone()) || now.states[self.lowest..height].contains(&now.states[height])
    }
}
