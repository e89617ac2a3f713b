//! Settles all clashes at once, by an order of the operators.

use itertools::Itertools;

use super::bans::obeying;
use super::change::{Change, named};
use super::clashes::{Clash, Kind, Owners, clashes};
use super::names::Role;
use super::order::{Operator, Order};
use super::preference::Preference;
use super::sketch::Sketch;
use super::version::Version;
use crate::ambiguity::Fault;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

/// The clashes of a version, and the order that decides them.
pub(super) struct Settlement<'a> {
    pub version: &'a Version,
    owners: Owners<'a>,
    pub clashes: Vec<Clash>,
    pub order: Order,
}

impl<'a> Settlement<'a> {
    pub fn new(version: &'a Version, preference: &Preference, budget: &Budget) -> Result<Self> {
        let clashes = clashes(&version.rules, budget)?;
        Ok(Self {
            version,
            owners: Owners::new(&version.rules),
            order: Order::of(version, &clashes, preference),
            clashes,
        })
    }

    pub fn shifts(&self, clash: Clash) -> bool {
        match clash.kind {
            Kind::Free => self.order.shifts(clash, self.version, &self.owners),
            Kind::OnlyShift | Kind::Dangling => true,
            Kind::OnlyReduce | Kind::Sign => false,
        }
    }

    /// The tier of a rule's operator.
    pub fn place(&self, rule: RuleId) -> Option<usize> {
        self.order.place(&self.operator(rule)?)
    }

    pub fn operator(&self, rule: RuleId) -> Option<Operator> {
        Operator::of(rule, self.version, &self.owners)
    }

    /// The trees that are left. Every word has one.
    pub fn trees(&self, budget: &Budget) -> Result<Rewritten> {
        let rules = &self.version.rules;
        let ban = |&clash: &Clash| clash.ban(self.shifts(clash), rules);
        budget.spend(self.clashes.len() * (16 + self.order.tiers.len()))?;
        obeying(rules, &self.clashes.iter().map(ban).collect_vec(), budget)
    }

    pub fn settled(&self, trees: &Rewritten, budget: &Budget) -> Result<Version> {
        let rules = &self.version.rules;
        let has_operators = rules.set_of(self.of_kind(Kind::Free).map(|clash| self.owners.of(clash.open)));
        let has_endings = self.of_kind(Kind::Dangling).next().is_some();
        let role = |copy: Nonterminal| match trees.source_of(copy, rules) {
            source if has_operators[source.index()] => Role::Layer,
            _ if has_endings => Role::Matched,
            _ => Role::Part,
        };
        Sketch::of_copies(self.version, trees, role).finish(budget)
    }

    /// With just the clashes that pass the test.
    pub fn only(mut self, test: impl Fn(Clash) -> bool) -> Self {
        self.clashes.retain(|&clash| test(clash));
        self
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Clash> + Clone {
        self.clashes.iter().copied().filter(move |clash| clash.kind == kind)
    }

    /// The order as text, unless there was no choice.
    pub fn assumed(&self) -> Option<String> {
        self.of_kind(Kind::Free).next().map(|_| self.order.to_string())
    }

    /// One for the operators of each nonterminal, and one for each other rule that clashes.
    pub fn changes(&self) -> Vec<Change> {
        let grammar = &self.version.grammar();
        let by_owner = self.of_kind(Kind::Free).into_group_map_by(|clash| self.owners.of(clash.open));
        let levels =
            by_owner.into_iter().sorted_by_key(|it| it.0).map(|(owner, own)| self.levels(grammar, owner, &own));
        let reaching = |rule: RuleId, edge: &str, clash: Clash| Change {
            kind: "operators",
            edit: match clash.open == clash.rival {
                true => format!("group `{}` to the {edge}", grammar.rule_text(rule)),
                false => format!("let `{}` reach as far to the {edge} as it can", grammar.rule_text(rule)),
            },
            cause: grouping_text(grammar, clash),
        };
        let has_level = |clash: &Clash| self.place(clash.open).is_some();
        let right = self
            .of_kind(Kind::OnlyShift)
            .filter(|it| !has_level(it))
            .unique_by(|it| it.open)
            .map(|it| reaching(it.open, "right", it));
        let left = self.of_kind(Kind::OnlyReduce).unique_by(|it| it.rival).map(|it| reaching(it.rival, "left", it));
        levels
            .chain(right)
            .chain(left)
            .chain(self.of_kind(Kind::Sign).map(|clash| infix_first(grammar, clash)))
            .chain(self.of_kind(Kind::Dangling).map(|clash| nearest(grammar, clash)))
            .collect()
    }

    fn levels(&self, grammar: &Grammar, owner: Nonterminal, own: &[Clash]) -> Change {
        let rules = own.iter().flat_map(|clash| [clash.open, clash.rival]).sorted().dedup().collect_vec();
        let edit = match rules[..] {
            [only] if self.shifts(own[0]) => {
                format!("group `{}` to the right", grammar.rule_text(only))
            }
            [only] => format!("group `{}` to the left", grammar.rule_text(only)),
            _ => {
                let signs = rules.iter().filter_map(|&rule| self.operator(rule)).map(|it| it.sign).unique().join(" ");
                format!("put the operators of {} in levels: {signs}", grammar.name(owner))
            }
        };
        let example = own.iter().find(|clash| self.place(clash.open) != self.place(clash.rival)).unwrap_or(&own[0]);
        Change { kind: "operators", edit, cause: grouping_text(grammar, *example) }
    }
}

fn grouping_text(grammar: &Grammar, Clash { open, rival, .. }: Clash) -> String {
    let form = [&grammar.rules()[open].rhs[..], &grammar.rules()[rival].rhs[1..]].concat();
    let fault = if open == rival { Fault::Associativity } else { Fault::Precedence };
    named(fault, &format!("`{}` groups in two ways", grammar.symbols_text(&form)))
}

fn infix_first(grammar: &Grammar, Clash { open, rival, .. }: Clash) -> Change {
    let [application, prefix] = [open, rival].map(|rule| &grammar.rules()[rule].rhs);
    let form = grammar.symbols_text(&[&application[..1], prefix].concat());
    Change {
        kind: "operators",
        edit: format!("read `{}` after an operand as the infix operator", grammar.symbol_text(prefix[0])),
        cause: named(Fault::Precedence, &format!("`{form}` is also an application")),
    }
}

fn nearest(grammar: &Grammar, Clash { open, rival, .. }: Clash) -> Change {
    let (short, long) = (&grammar.rules()[open].rhs, &grammar.rules()[rival].rhs);
    let text = |parts: &[&[Symbol]]| grammar.symbols_text(&parts.concat());
    let (ending, nested) = (text(&[&long[short.len()..]]), text(&[&short[..short.len() - 1], long]));
    Change {
        kind: "dangling",
        edit: format!("give `{ending}` to the nearest `{}`", text(&[short])),
        cause: named(Fault::DanglingSuffix, &format!("in `{nested}` the ending fits twice")),
    }
}

/// Settles only the dangling endings. `None` if there are none.
pub(super) fn settle_endings(version: &Version, budget: &Budget) -> Result<Option<Version>> {
    let mut settlement = Settlement::new(version, &Preference::default(), budget)?;
    settlement.clashes.retain(|clash| clash.kind == Kind::Dangling);
    if settlement.clashes.is_empty() {
        return Ok(None);
    }
    settlement.settled(&settlement.trees(budget)?, budget).map(Some)
}
