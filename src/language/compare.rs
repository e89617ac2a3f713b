//! Finds the first word on which two grammars differ, or a reason why there is none.
//!
//! Both grammars are built in one pool, so their sentences of one length are equal exactly if they are the same node.
//! The search goes up by length, and so finds a shortest difference. Equality is undecidable in general, and agreement
//! up to some length proves nothing. It is claimed only for a reason in [`Sameness`].

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::regular::are_equal_and_regular;
use super::sum::Multiplicity;
use super::words::Language;
use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, RuleId, Rules, Symbol, Terminal, TerminalKind, Word};
use crate::lr::kept_rules;
use crate::normal::Rewritten;
use crate::support::{Budget, CharSet, Error, Limit, Result, coarsest_partition};

/// What each way of showing sameness may cost.
const PROOF_STEPS: u64 = 30_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sameness {
    /// Both languages are finite, and were compared to the end.
    Finite,
    /// The useful rules are the same but for names and copies.
    SameRules,
    /// Both are regular, and their automata are equivalent.
    Regular,
}

#[derive(Debug, Clone)]
pub(crate) enum Comparison {
    /// The word belongs to the grammar with the index `only_in`.
    Different {
        word: Word,
        only_in: usize,
    },
    Same(Sameness),
    /// They agree on all words shorter than `agree_below`.
    Undecided {
        agree_below: u64,
        limit: Option<Limit>,
    },
}

pub(crate) fn compare(grammars: [&Grammar; 2], longest: Option<u64>, budget: &Budget) -> Result<Comparison> {
    let mut agree_below = 0;
    let mut search = || {
        let (both, starts) = side_by_side(grammars, budget)?;
        let rules = Rewritten::new(both.rules()).trimmed().rules;
        let mut language = Language::new(&rules, Multiplicity::Ignored, budget)?;
        let (mut has_tried_proofs, spent_before) = (false, budget.spent());
        loop {
            if language.longest().is_some_and(|longest| agree_below > longest) {
                return Ok(Some(Comparison::Same(Sameness::Finite)));
            }
            // Most differences are short, so the search gets a moment before the proofs.
            let is_done = longest.is_some_and(|longest| agree_below > longest);
            let is_time_to_prove = is_done || budget.spent() - spent_before > PROOF_STEPS / 100;
            if is_time_to_prove && !has_tried_proofs {
                has_tried_proofs = true;
                if let Some(sameness) = prove_same(&rules, starts, budget)? {
                    return Ok(Some(Comparison::Same(sameness)));
                }
            }
            if is_done {
                return Ok(None);
            }
            language.sentences(agree_below, budget)?;
            let sets = starts.map(|start| language.phrases(start, agree_below));
            if sets[0] != sets[1] {
                let (tokens, only_in) = language.pool().first_difference(sets);
                return Ok(Some(Comparison::Different {
                    word: Word::of(&both, tokens).in_grammar(grammars[only_in]),
                    only_in,
                }));
            }
            budget.report(agree_below);
            agree_below += 1;
        }
    };
    match search() {
        Ok(answer) => Ok(answer.unwrap_or(Comparison::Undecided { agree_below, limit: None })),
        Err(Error::Limit(limit)) => Ok(Comparison::Undecided { agree_below, limit: Some(limit) }),
        Err(error) => Err(error),
    }
}

fn prove_same(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<Option<Sameness>> {
    if budget.attempt(PROOF_STEPS, |budget| have_same_rules(rules, starts, budget))? == Some(true) {
        return Ok(Some(Sameness::SameRules));
    }
    let are_regular = budget.attempt(PROOF_STEPS, |budget| are_equal_and_regular(rules, starts, budget))?;
    Ok((are_regular == Some(true)).then_some(Sameness::Regular))
}

/// Whether the starts fall in one class, when nonterminals are put in classes so that those of a class have the same
/// right sides, reading each nonterminal as its class.
///
/// A tree of one can then be copied for any other of its class, from the root down, so they have the same words. With
/// `S → a S | ε`, `T → a U | ε` and `U → a T | ε`, all three are in one class.
fn have_same_rules(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<bool> {
    let signature = |lhs: usize, classes: &[u32]| {
        // Terminals are odd, classes are even, and 0 ends a right side.
        let code = |symbol: &Symbol| match symbol {
            Symbol::Terminal(token) => 2 * token.index() as u32 + 1,
            Symbol::Nonterminal(used) => 2 * classes[used.index()] + 2,
        };
        let side = |&id: &RuleId| rules[id].rhs.iter().map(code).chain([0]).collect_vec();
        rules.of(Nonterminal::new(lhs)).iter().map(side).sorted_unstable().dedup().concat()
    };
    let classes = coarsest_partition(vec![0; rules.nonterminal_count()], &rules.use_graph(), signature, budget)?;
    Ok(classes[starts[0].index()] == classes[starts[1].index()])
}

/// The characters of a class, or of a literal that is one character.
fn characters(grammar: &Grammar, terminal: Terminal) -> Option<CharSet> {
    match &grammar.terminal(terminal).kind {
        TerminalKind::Class(members) => Some(members.clone()),
        _ => grammar.name(terminal).chars().exactly_one().ok().map(CharSet::from),
    }
}

/// One grammar over a common alphabet, whose start derives the two given starts.
///
/// Classes of characters are cut into **atoms**, so that two terminals are either equal or disjoint: `[a-c]` beside
/// `b` becomes a nonterminal with a rule for `[ac]` and one for `b`.
fn side_by_side(grammars: [&Grammar; 2], budget: &Budget) -> Result<(Grammar, [Nonterminal; 2])> {
    let terminals =
        || grammars.into_iter().flat_map(|grammar| grammar.rules().terminals().map(move |one| (grammar, one)));
    let sets: Vec<_> =
        terminals().map(|(grammar, terminal)| characters(grammar, terminal).unwrap_or_default()).collect();
    let (atoms, parts) = CharSet::atoms(&sets);
    let mut builder = GrammarBuilder::default();
    let root = builder.nonterminal("");
    let mut symbol_for = |((grammar, terminal), parts): ((&Grammar, Terminal), &Vec<usize>)| match parts[..] {
        [] => builder.terminal(grammar.name(terminal)).into(),
        [atom] => builder.class("", &atoms[atom]).into(),
        _ => {
            let class = builder.nonterminal(&format!("{parts:?}"));
            for &atom in parts {
                let member = builder.class("", &atoms[atom]);
                builder.rule(class, vec![member.into()], None);
            }
            class.into()
        }
    };
    let symbols: Vec<Symbol> = terminals().zip(&parts).map(&mut symbol_for).collect();
    let (first, second) = symbols.split_at(grammars[0].rules().terminal_count);
    let mut starts = [root; 2];
    for (side, symbols) in [first, second].into_iter().enumerate() {
        let rules = kept_rules(grammars[side], budget)?.rules;
        let own: Vec<_> =
            rules.nonterminals().map(|one| builder.nonterminal(&format!("{side} {}", one.index()))).collect();
        let rename = |symbol: &Symbol| match symbol {
            Symbol::Terminal(token) => symbols[token.index()],
            Symbol::Nonterminal(used) => own[used.index()].into(),
        };
        for rule in rules.list() {
            builder.rule(own[rule.lhs.index()], rule.rhs.iter().map(rename).collect(), None);
        }
        starts[side] = own[rules.start.index()];
        builder.rule(root, vec![starts[side].into()], None);
    }
    Ok((builder.finish(root), starts))
}

/// For each grammar, its terminals that the other cannot spell at all or only in part.
pub(crate) fn alphabet_differences(grammars: [&Grammar; 2]) -> [Vec<&str>; 2] {
    [0, 1].map(|side| {
        let (own, other) = (grammars[side], grammars[1 - side]);
        let names: FxHashSet<&str> = other.terminals().collect();
        let sets = other.rules().terminals().filter_map(|terminal| characters(other, terminal)).collect_vec();
        let known = CharSet::new(sets.iter().flat_map(CharSet::code_points).copied());
        let is_known = |terminal: Terminal| match characters(own, terminal) {
            Some(set) => CharSet::new([set.code_points(), known.code_points()].concat()) == known,
            None => names.contains(own.name(terminal)),
        };
        own.rules().terminals().filter(|&terminal| !is_known(terminal)).map(|terminal| own.name(terminal)).collect()
    })
}
