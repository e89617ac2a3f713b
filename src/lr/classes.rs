//! Which of the classes LL(1), SLR(1), LALR(1) and LR(1) some rules are in.

use super::describe::token_text;
use super::method::ParsingMethod;
use super::table::{Conflict, ParseTable};
use crate::grammar::{First, Follow, Grammar, Rule, RuleId, Rules, Terminal};
use crate::normal::Rewritten;
use crate::support::{BLOCK_BITS, BitMatrix, Budget, Result};

const FIRST_STATES: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ClassVerdict {
    pub name: &'static str,
    /// A conflict that keeps the grammar out of the class.
    pub obstacle: Option<String>,
}

/// Judges `rules`, which are some or all of the grammar's. Precedence declarations play no part.
pub(crate) fn classify(grammar: &Grammar, rules: Rewritten, budget: &Budget) -> Result<Vec<ClassVerdict>> {
    let Rewritten { rules, origins } = rules;
    let first = First::new(&rules, budget)?;
    let follow = Follow::of_all_rules(&rules, &first, budget)?;
    let ll = ll_conflict(&rules, &first, &follow, budget)?.map(|(token, rules)| {
        let [one, other] = rules.map(|rule| grammar.distinct_rule_text(origins[rule.index()]));
        format!("on {}: expand by {one}, or by {other}", token_text(grammar, token))
    });
    let [slr, lalr, lr] = lr_obstacles(grammar, &rules, &origins, &follow, budget)?;
    let obstacles = [("ll(1)", ll), ("slr(1)", slr), ("lalr(1)", lalr), ("lr(1)", lr)];
    Ok(obstacles.into_iter().map(|(name, obstacle)| ClassVerdict { name, obstacle }).collect())
}

/// A conflict of the SLR(1), the LALR(1) and the LR(1) table, in words, for each that has one.
fn lr_obstacles(
    grammar: &Grammar,
    rules: &Rules,
    origins: &[RuleId],
    follow: &Follow,
    budget: &Budget,
) -> Result<[Option<String>; 3]> {
    let describe = |table: &ParseTable, conflict| table.describe(grammar, origins, &[conflict]).concat();
    // A conflict with a shift rules out all three classes, and in a natural language's huge table one comes early.
    let mut states = FIRST_STATES;
    loop {
        let lalr = ParseTable::beginning(rules, states, budget)?;
        let is_whole = lalr.automaton.len() < states;
        if is_whole {
            let in_slr = first_conflict(&lalr.to_slr(follow, budget)?, grammar, origins, budget)?;
            let in_lalr = first_conflict(&lalr, grammar, origins, budget)?;
            let in_lr = lalr.lr1_conflict(budget)?.map(|(table, conflict)| describe(&table, conflict));
            return Ok([in_slr, in_lalr, in_lr]);
        }
        if let Some(conflict) = lalr.conflicts(budget)?.into_iter().find(Conflict::has_shift) {
            let obstacle = Some(describe(&lalr, conflict));
            return Ok([obstacle.clone(), obstacle.clone(), obstacle]);
        }
        states *= 4;
    }
}

fn first_conflict(
    table: &ParseTable,
    grammar: &Grammar,
    origins: &[RuleId],
    budget: &Budget,
) -> Result<Option<String>> {
    let first = table.conflicts(budget)?.into_iter().next();
    Ok(first.map(|conflict| table.describe(grammar, origins, &[conflict]).concat()))
}

/// A conflict in this method's table of the useful rules, if it has one.
pub(crate) fn obstacle(grammar: &Grammar, method: ParsingMethod, budget: &Budget) -> Result<Option<String>> {
    let useful = Rewritten::new(grammar.rules()).trimmed();
    if method == ParsingMethod::Lr0 {
        return first_conflict(&ParseTable::by(method, &useful.rules, budget)?, grammar, &useful.origins, budget);
    }
    let is_asked = |class: &ClassVerdict| class.name.eq_ignore_ascii_case(&method.to_string());
    Ok(classify(grammar, useful, budget)?.into_iter().find(is_asked).and_then(|class| class.obstacle))
}

/// The tokens on which an LL(1) parser expands by `rule`: FIRST of its right side, and FOLLOW if that derives ε.
pub(crate) fn predicting_tokens(rule: &Rule, first: &First, follow: &Follow, budget: &Budget) -> Result<Vec<Terminal>> {
    let followers = follow.sets.row(rule.lhs.index());
    let mut tokens = BitMatrix::new(1, followers.len() * BLOCK_BITS, budget)?;
    if first.add_to(&mut tokens, 0, &rule.rhs) {
        tokens.add(0, followers);
    }
    Ok(tokens.ones(0).map(Terminal::new).collect())
}

/// A token that predicts two rules of one nonterminal.
fn ll_conflict(
    rules: &Rules,
    first: &First,
    follow: &Follow,
    budget: &Budget,
) -> Result<Option<(Terminal, [RuleId; 2])>> {
    // By token: the last rule that it predicted, which may be one of an earlier nonterminal.
    let mut predicted: Vec<Option<RuleId>> = vec![None; rules.terminal_count + 1];
    for lhs in rules.nonterminals() {
        for &rule in rules.of(lhs) {
            for token in predicting_tokens(&rules[rule], first, follow, budget)?.into_iter().map(Terminal::index) {
                budget.spend(1)?;
                if let Some(earlier) = predicted[token]
                    && rules[earlier].lhs == lhs
                {
                    return Ok(Some((Terminal::new(token), [earlier, rule])));
                }
                predicted[token] = Some(rule);
            }
        }
    }
    Ok(None)
}
