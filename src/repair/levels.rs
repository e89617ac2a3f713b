//! Turns the settled clashes of a yacc grammar into declarations.
//!
//! yacc weighs a rule against the next token. So in each conflict that comes from a clash, the rule gets the level of its
//! own operator, and the token that of the rival's. A dangling ending gets a level just above its short rule. A rule
//! gets a `%prec` only where its last token would decide otherwise. Other conflicts are left alone.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::clashes::{Clash, Kind};
use super::operators::Settlement;
use super::order::Tier;
use super::preference::APPLICATION;
use super::usual::{Fixity, Grouping};
use crate::grammar::{Associativity, First, Grammar, RuleId, Terminal};
use crate::lr::Resolved;
use crate::normal::FreshNames;
use crate::notation::{Amendment, Line, Name};
use crate::support::{BitMatrix, Budget, Result};

/// The place of a declaration, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// A tier of the order. `None` is below them all.
    tier: Option<usize>,
    /// Whether it lies between that tier and the next.
    is_just_above: bool,
}

impl Rank {
    const LOOSEST: Self = Self { tier: None, is_just_above: false };

    fn of_tier(tier: usize) -> Self {
        Self { tier: Some(tier), is_just_above: false }
    }

    fn just_above(self) -> Self {
        Self { is_just_above: true, ..self }
    }
}

/// A conflict, and what is to become of it.
struct Wish {
    rule: RuleId,
    token: Terminal,
    /// `None` for the empty rule of an optional ending.
    clash: Option<Clash>,
}

impl Wish {
    /// The clash, unless it is about an ending.
    fn between_operators(&self) -> Option<Clash> {
        self.clash.filter(|clash| clash.kind != Kind::Dangling)
    }
}

struct Levels<'a> {
    user: &'a Grammar,
    settlement: &'a Settlement<'a>,
    /// The tokens that get a level.
    tokens: BTreeMap<Terminal, Rank>,
    /// Names that are there only for `%prec`.
    made_up: BTreeMap<Rank, String>,
}

/// `empty_endings` are the user's rules that leave an optional ending out.
pub(super) fn amendment(
    settlement: &Settlement,
    table: &Resolved,
    empty_endings: &[RuleId],
    budget: &Budget,
) -> Result<Amendment> {
    let mut wishes = wishes(settlement, table, empty_endings, budget)?;
    let mut levels =
        Levels { user: &settlement.version.user, settlement, tokens: BTreeMap::new(), made_up: BTreeMap::new() };
    // A token that is an operator's sign has that level, whatever else it begins.
    wishes.sort_by_key(|wish| {
        wish.clash.and_then(|it| settlement.operator(it.rival)).is_none_or(|it| it.sign == APPLICATION)
    });
    for wish in &wishes {
        levels.rank_token(wish);
    }
    let by_rule = wishes.iter().into_group_map_by(|wish| wish.rule).into_iter().sorted_by_key(|it| it.0);
    let mut names = FreshNames::new(levels.user);
    let marks = by_rule.filter_map(|(rule, own)| Some((rule, levels.mark(&own, &mut names)?))).collect();
    Ok(Amendment { lines: levels.lines(), marks, expects_none: false })
}

/// One for each rule and token of a shift-reduce conflict that a clash or an optional ending accounts for.
fn wishes(settlement: &Settlement, table: &Resolved, empty_endings: &[RuleId], budget: &Budget) -> Result<Vec<Wish>> {
    let rules = &settlement.version.rules;
    let first = First::new(rules, budget)?;
    // By clash: the tokens with which its rival can go on after the operand.
    let mut beginnings = BitMatrix::new(settlement.clashes.len(), rules.terminal_count + 1, budget)?;
    for (row, clash) in settlement.clashes.iter().enumerate() {
        first.add_to(&mut beginnings, row, clash.continuation(rules));
    }
    let by_rule = (0..settlement.clashes.len())
        .into_group_map_by(|&row| settlement.version.users_rule(settlement.clashes[row].open));
    let cells = table.conflicts.iter().filter(|conflict| conflict.has_shift());
    let pairs =
        cells.flat_map(|conflict| conflict.reductions().map(|rule| (table.origins[rule.index()], conflict.token)));
    let wish = |(rule, token): (RuleId, Terminal)| {
        if empty_endings.contains(&rule) {
            return Some(Wish { rule, token, clash: None });
        }
        let fitting = by_rule.get(&Some(rule))?.iter().filter(|&&row| beginnings.contains(row, token.index()));
        // Best is a rival that has the token itself there.
        let clash =
            fitting.map(|&row| settlement.clashes[row]).min_by_key(|it| it.continuation(rules)[0] != token.into())?;
        (!matches!(clash.kind, Kind::OnlyReduce | Kind::Sign)).then_some(Wish { rule, token, clash: Some(clash) })
    };
    Ok(pairs.unique().filter_map(wish).collect())
}

impl Levels<'_> {
    /// The rank of one of the file's own levels.
    fn rank_of_level(&self, level: usize) -> Option<Rank> {
        self.settlement.order.tiers.iter().position(|tier| tier.declared == Some(level)).map(Rank::of_tier)
    }

    fn declared_for_token(&self, token: Terminal) -> Option<Rank> {
        self.rank_of_level(self.user.precedence()?.of_terminal(token)?)
    }

    fn declared_for_rule(&self, rule: RuleId) -> Option<Rank> {
        self.rank_of_level(self.user.precedence()?.of_rule(rule)?)
    }

    fn of_token(&self, token: Terminal) -> Option<Rank> {
        self.declared_for_token(token).or(self.tokens.get(&token).copied())
    }

    fn wanted_for_rule(&self, wish: &Wish) -> Rank {
        let of_operator = wish.clash.and_then(|clash| self.settlement.place(clash.open)).map(Rank::of_tier);
        self.declared_for_rule(wish.rule).or(of_operator).unwrap_or(Rank::LOOSEST)
    }

    /// A token keeps the tier of the first operator that it begins. Else it stands above each rule that it competes with.
    fn rank_token(&mut self, wish: &Wish) {
        if self.declared_for_token(wish.token).is_some() {
            return;
        }
        let above_rule = self.wanted_for_rule(wish).just_above();
        let tier = wish.between_operators().and_then(|clash| self.settlement.place(clash.rival));
        let rank = self.tokens.entry(wish.token).or_insert(tier.map_or(above_rule, Rank::of_tier));
        if rank.is_just_above {
            *rank = above_rule.max(*rank);
        }
    }

    /// The name after the `%prec` of the rule of these wishes, if it needs one.
    fn mark(&mut self, wishes: &[&Wish], names: &mut FreshNames) -> Option<Name> {
        let (rules, rule, wanted) = (self.user.rules(), wishes[0].rule, self.wanted_for_rule(wishes[0]));
        if self.user.precedence().is_some_and(|it| it.of_rule(rule).is_some()) {
            return None;
        }
        let last_token = rules[rule].rhs.iter().rev().find_map(|symbol| symbol.terminal());
        let decides_alike = |own: Rank| {
            wishes.iter().all(|wish| self.of_token(wish.token).is_some_and(|it| it.cmp(&own) == it.cmp(&wanted)))
        };
        // `THEN` can carry the level of its rule, but a `)` that other rules have too would puzzle a reader.
        let is_private = |token: Terminal| {
            let mut users = rules.list().iter().filter(|other| other.rhs.contains(&token.into()));
            users.all(|other| other.rhs.starts_with(&rules[rule].rhs))
        };
        match last_token.map(|token| (token, self.of_token(token))) {
            Some((_, Some(own))) if decides_alike(own) => return None,
            Some((token, None)) if is_private(token) => {
                self.tokens.insert(token, wanted);
                return None;
            }
            _ => {}
        }
        if let Some(token) = rules.terminals().find(|&token| self.of_token(token) == Some(wanted)) {
            return Some(Name::Terminal(self.user.name(token).to_owned()));
        }
        let proposal = self.proposal(wishes[0]);
        Some(Name::Written(self.made_up.entry(wanted).or_insert_with(|| names.like(&proposal)).clone()))
    }

    /// `UMINUS`, `NO_ELSE` and their like.
    fn proposal(&self, wish: &Wish) -> String {
        let word = |sign: &str| match sign {
            "-" => Some("MINUS".to_owned()),
            _ => sign.chars().all(|it| it.is_ascii_alphanumeric() || it == '_').then(|| sign.to_uppercase()),
        };
        let operator = wish.between_operators().and_then(|clash| self.settlement.operator(clash.open));
        let name = match operator {
            Some(operator) if operator.fixity == Fixity::Infix => word(&operator.sign),
            Some(operator) => word(&operator.sign).map(|word| format!("U{word}")),
            None => word(self.user.name(wish.token)).map(|word| format!("NO_{word}")),
        };
        name.unwrap_or_else(|| "LEVEL".to_owned())
    }

    /// One for each rank, even if it adds no name.
    fn lines(&self) -> Vec<Line> {
        let ranks = [Rank::LOOSEST].into_iter().chain((0..self.settlement.order.tiers.len()).map(Rank::of_tier));
        ranks.flat_map(|rank| [rank, rank.just_above()]).map(|rank| self.line(rank)).collect()
    }

    fn line(&self, rank: Rank) -> Line {
        let tier = rank.tier.filter(|_| !rank.is_just_above).map(|tier| &self.settlement.order.tiers[tier]);
        let operators = tier.map_or(&[][..], |tier| &tier.operators);
        let tokens = self.tokens.iter().filter(|&(_, &own)| own == rank).map(|(&token, _)| self.user.name(token));
        let position = |name: &&str| operators.iter().position(|operator| operator.sign == *name).unwrap_or(usize::MAX);
        let mut added = tokens.sorted_by_key(position).map(|name| Name::Terminal(name.to_owned())).collect_vec();
        added.extend(self.made_up.get(&rank).cloned().map(Name::Written));
        Line {
            associativity: tier.map_or(Associativity::Unspecified, |tier| self.associativity(tier)),
            declared: tier.and_then(|tier| tier.declared),
            added,
        }
    }

    fn associativity(&self, tier: &Tier) -> Associativity {
        if let Some((level, precedence)) = tier.declared.zip(self.user.precedence()) {
            return precedence.levels[level].associativity;
        }
        let has_infix = tier.operators.iter().any(|operator| operator.fixity == Fixity::Infix);
        match tier.grouping {
            _ if !has_infix => Associativity::Unspecified,
            Grouping::Left => Associativity::Left,
            Grouping::Right => Associativity::Right,
        }
    }
}
