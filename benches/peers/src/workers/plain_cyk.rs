//! The baseline for counting: the textbook CYK algorithm, with a big integer in each cell.

use num_bigint::BigUint;

use crate::rules::{Rules, START};

/// The rules must be in Chomsky normal form, and the word not empty.
pub fn count(rules: &Rules, word: &[usize]) -> BigUint {
    // `trees[symbol][from][to]`
    let mut trees = vec![vec![vec![BigUint::ZERO; word.len() + 1]; word.len()]; rules.symbols.len()];
    for to in 1..=word.len() {
        for from in (0..to).rev() {
            for (lhs, rhs) in &rules.rules {
                let more: BigUint = match rhs[..] {
                    [terminal] => (word[from..to] == [terminal]).into(),
                    [left, right] => (from + 1..to).map(|cut| &trees[left][from][cut] * &trees[right][cut][to]).sum(),
                    _ => panic!("the grammar is not in Chomsky normal form"),
                };
                trees[*lhs][from][to] += more;
            }
        }
    }
    trees[START][0][word.len()].clone()
}
