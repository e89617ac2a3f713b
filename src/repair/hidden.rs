//! The nonterminals that hide a clash until they are written out.

use itertools::Itertools;

use super::bans::{Edge, Spines};
use super::clashes::Owners;
use super::preference::Preference;
use super::usual::{self, Fixity};
use super::version::Version;
use crate::grammar::{Nonterminal, RuleId, Rules, Symbol};

/// The rules like `S → if E then S Else`, where `Else → else S | ε`.
pub(super) fn optional_endings(rules: &Rules) -> Vec<RuleId> {
    let (mut spines, nullable) = (Spines::new(rules), rules.nullable());
    let is_optional = |own: Nonterminal| {
        let sides = || rules.of(own).iter().map(|&id| &rules[id].rhs);
        let is_solid = |side: &Vec<Symbol>| side.iter().any(|symbol| !symbol.is_in(&nullable));
        let is_plain = |side: &Vec<Symbol>| side.is_empty() || is_solid(side) && !side.contains(&own.into());
        sides().any(Vec::is_empty) && sides().any(is_solid) && sides().all(is_plain)
    };
    let found = rules.iter().filter(|(_, rule)| match rule.rhs[..] {
        [_, .., Symbol::Nonterminal(body), Symbol::Nonterminal(ending)] => {
            is_optional(ending) && spines.has(body, Edge::Right, rule.lhs)
        }
        _ => false,
    });
    found.map(|(id, _)| id).collect()
}

/// The rules like `E → E Op E`, where `Op → + | *`.
pub(super) fn unlike_signs(version: &Version, preference: &Preference) -> Vec<RuleId> {
    let (rules, owners) = (&version.rules, Owners::new(&version.rules));
    let is_infix = |id: RuleId| owners.recurses(id, Edge::Left) && owners.recurses(id, Edge::Right);
    let found = rules.iter().filter(|&(id, rule)| match rule.rhs[..] {
        [_, Symbol::Nonterminal(signs), _] => is_infix(id) && are_unlike(signs, version, preference),
        _ => false,
    });
    found.map(|(id, _)| id).collect()
}

/// Whether each rule of `signs` is one symbol, and these cannot share a level.
fn are_unlike(signs: Nonterminal, version: &Version, preference: &Preference) -> bool {
    let mut names = Vec::new();
    for &id in version.rules.of(signs) {
        let [sign] = version.rules[id].rhs[..] else { return false };
        names.push(version.symbol_name(sign));
    }
    let is_one_placed = names.iter().any(|name| preference.names(name));
    let usually_differ = !names.iter().map(|name| usual::rank(name, Fixity::Infix, |_| false)).all_equal();
    (is_one_placed || usually_differ) && !preference.names(version.name(signs))
}
