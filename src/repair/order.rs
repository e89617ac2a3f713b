//! The order of a grammar's operators.
//!
//! A file's own declarations come first, then the user's preference, then the usual order of known signs, and last the
//! order of the rules. The size of the result has no say, since one level for all would always win.

use std::fmt;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::bans::Edge;
use super::clashes::{Clash, Kind, Owners};
use super::preference::{APPLICATION, Preference, Word, spellings};
use super::usual::{self, Fixity, Grouping, Rank};
use super::version::Version;
use crate::grammar::{Associativity, Level, RuleId, Symbol};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Operator {
    /// The name of its first token, or else of the first symbol that is no operand.
    pub sign: String,
    pub fixity: Fixity,
}

#[derive(Debug, Clone)]
pub(super) struct Tier {
    pub grouping: Grouping,
    pub operators: Vec<Operator>,
    /// Which of the file's declarations it is.
    pub declared: Option<usize>,
}

/// From the loosest to the tightest.
#[derive(Debug, Clone, Default)]
pub(super) struct Order {
    pub tiers: Vec<Tier>,
}

/// An operator in the usual order.
struct Ranked<'a> {
    rank: Rank,
    /// 0 for a sign of that rank. Unknown ones come just above it, in the order of their rules.
    offset: usize,
    grouping: Grouping,
    operator: &'a Operator,
}

impl Ranked<'_> {
    /// The same for those of one tier, and greater for a tighter one.
    fn tier(&self) -> (Rank, usize, u8) {
        (self.rank, self.offset, self.operator.fixity as u8)
    }
}

impl Operator {
    /// `None` for a rule with no operand of its own kind.
    pub fn of(rule: RuleId, version: &Version, owners: &Owners) -> Option<Self> {
        let rhs = &version.rules[rule].rhs[..];
        // `E + T` is infix too, though only one of its operands can be in dispute.
        let is_between = matches!(rhs, [Symbol::Nonterminal(_), Symbol::Terminal(_), Symbol::Nonterminal(_)]);
        let (fixity, middle) = match [Edge::Left, Edge::Right].map(|edge| owners.recurses(rule, edge)) {
            [left, right] if left && right || is_between && left != right => (Fixity::Infix, &rhs[1..rhs.len() - 1]),
            [true, _] => (Fixity::Postfix, &rhs[1..]),
            [false, true] => (Fixity::Prefix, &rhs[..rhs.len() - 1]),
            [false, false] => return None,
        };
        let sign = middle.iter().find(|symbol| symbol.terminal().is_some()).or(middle.first());
        Some(Self { sign: sign.map_or(APPLICATION, |&sign| version.symbol_name(sign)).to_owned(), fixity })
    }
}

impl Order {
    /// That of the operators in the free clashes.
    pub fn of(version: &Version, clashes: &[Clash], preference: &Preference) -> Self {
        let owners = Owners::new(&version.rules);
        let free = clashes.iter().filter(|clash| clash.kind == Kind::Free).flat_map(|clash| [clash.open, clash.rival]);
        let with_operator = |rule| Some((Operator::of(rule, version, &owners)?, rule));
        let operators = free.sorted().dedup().filter_map(with_operator).unique_by(|it| it.0.clone()).collect_vec();
        let usual = Self::usual(version, &operators);
        usual.within(preferred(preference, &operators)).within(declared(version, &operators))
    }

    /// An unknown infix sign binds just tighter than that of the rule before it.
    fn usual(version: &Version, operators: &[(Operator, RuleId)]) -> Self {
        let signs: FxHashSet<_> = version.user.terminals().map(usual::bare).collect();
        let mut previous = usual::UNKNOWN_INFIX;
        let mut ranked = Vec::new();
        for (number, (operator, rule)) in operators.iter().enumerate() {
            let rank_of = |name: &str| usual::rank(name, operator.fixity, |other| signs.contains(other));
            let known = spellings(&operator.sign, &version.user).find_map(rank_of);
            let (rank, offset, grouping) = match (known, operator.fixity) {
                (Some((rank, grouping)), _) => (rank, 0, grouping),
                (None, Fixity::Prefix) if version.rules[*rule].rhs.len() > 2 => (usual::BINDER, 0, Grouping::Right),
                (None, Fixity::Prefix) => (usual::of_signs(), 0, Grouping::Right),
                (None, _) => (previous, number + 1, Grouping::Left),
            };
            if operator.fixity == Fixity::Infix {
                previous = rank;
            }
            ranked.push(Ranked { rank, offset, grouping, operator });
        }
        ranked.sort_by_key(Ranked::tier);
        let tiers = ranked.chunk_by(|one, other| one.tier() == other.tier()).map(|members| Tier {
            grouping: members[0].grouping,
            operators: members.iter().map(|member| member.operator.clone()).collect(),
            declared: None,
        });
        Self { tiers: tiers.collect() }
    }

    /// The `given` tiers in their order. Any other operator stays with one that shared its tier, or else goes just above
    /// all that were below it.
    fn within(self, given: Vec<Tier>) -> Self {
        let (mut order, mut lowest_free) = (Self { tiers: given }, 0);
        for tier in self.tiers {
            let (named, others): (Vec<_>, Vec<_>) =
                tier.operators.into_iter().partition(|it| order.place(it).is_some());
            let places = named.iter().filter_map(|operator| order.place(operator)).collect_vec();
            // A `-` with no `%prec` has the level of subtraction by accident, which is none for other prefix operators.
            let is_prefix = others.iter().all(|operator| operator.fixity == Fixity::Prefix);
            let has_infix = |place: usize| order.tiers[place].operators.iter().any(|it| it.fixity == Fixity::Infix);
            match places.iter().find(|&&place| others.is_empty() || !(is_prefix && has_infix(place))) {
                Some(&place) => order.tiers[place].operators.extend(others),
                None => order.tiers.insert(lowest_free, Tier { operators: others, ..tier }),
            }
            lowest_free = lowest_free.max(places.into_iter().max().unwrap_or(lowest_free) + 1);
        }
        order
    }

    pub fn place(&self, operator: &Operator) -> Option<usize> {
        self.tiers.iter().position(|tier| tier.operators.contains(operator))
    }

    /// Whether the rival of a free clash takes the operand.
    pub fn shifts(&self, clash: Clash, version: &Version, owners: &Owners) -> bool {
        let place = |rule| self.place(&Operator::of(rule, version, owners)?);
        let (Some(open), Some(rival)) = (place(clash.open), place(clash.rival)) else { return true };
        rival > open || rival == open && self.tiers[open].grouping == Grouping::Right
    }
}

/// After `left` or `right`, a sign means its infix operator if it has one.
fn preferred(preference: &Preference, operators: &[(Operator, RuleId)]) -> Vec<Tier> {
    let mut taken = FxHashSet::default();
    let tier = |(word, signs): &(Word, Vec<String>)| {
        let (grouping, fixities): (_, &[Fixity]) = match word {
            Word::Left => (Grouping::Left, &[Fixity::Infix, Fixity::Postfix, Fixity::Prefix]),
            Word::Right => (Grouping::Right, &[Fixity::Infix, Fixity::Prefix, Fixity::Postfix]),
            Word::Prefix => (Grouping::Right, &[Fixity::Prefix]),
            Word::Postfix => (Grouping::Left, &[Fixity::Postfix]),
        };
        let meant = |sign: &String| {
            let mut meanings = fixities.iter().map(|&fixity| Operator { sign: sign.clone(), fixity });
            meanings
                .find(|meaning| operators.iter().any(|(known, _)| known == meaning) && taken.insert(meaning.clone()))
        };
        Tier { grouping, operators: signs.iter().filter_map(meant).collect(), declared: None }
    };
    preference.levels.iter().map(tier).filter(|tier| !tier.operators.is_empty()).collect()
}

/// A tier for each declaration of a yacc file. A prefix operator has the level of its rule, and any other that of its sign.
fn declared(version: &Version, operators: &[(Operator, RuleId)]) -> Vec<Tier> {
    let Some(precedence) = version.user.precedence() else { return Vec::new() };
    let tier = |(index, level): (usize, &Level)| Tier {
        grouping: if level.associativity == Associativity::Right { Grouping::Right } else { Grouping::Left },
        operators: Vec::new(),
        declared: Some(index),
    };
    let mut tiers = precedence.levels.iter().enumerate().map(tier).collect_vec();
    for (operator, rule) in operators {
        let rhs = &version.rules[*rule].rhs;
        let of_sign = rhs.get(1).and_then(|sign| precedence.of_terminal(Symbol::terminal(*sign)?));
        let of_rule = version.users_rule(*rule).and_then(|own| precedence.of_rule(own));
        if let Some(level) = of_sign.filter(|_| operator.fixity != Fixity::Prefix).or(of_rule) {
            tiers[level].operators.push(operator.clone());
        }
    }
    tiers
}

/// In the form that [`Preference`] reads.
impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = |tier: &Tier| {
            let word = match (tier.operators.iter().map(|it| it.fixity).all_equal_value(), tier.grouping) {
                (Ok(Fixity::Prefix), _) => Word::Prefix,
                (Ok(Fixity::Postfix), _) => Word::Postfix,
                (_, Grouping::Left) => Word::Left,
                (_, Grouping::Right) => Word::Right,
            };
            (word, tier.operators.iter().map(|operator| operator.sign.clone()).collect())
        };
        Preference { levels: self.tiers.iter().filter(|tier| !tier.operators.is_empty()).map(level).collect() }.fmt(out)
    }
}
