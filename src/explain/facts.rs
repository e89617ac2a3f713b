//! A grammar's properties in words, short however large the grammar.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::course::{Extent, Known, Properties, Recursion, Useless};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::lr::ClassVerdict;
use crate::support::{counted, shortened, some_of};

const MOST_NAMES: usize = 30;
const MOST_LINES: usize = 12;
const MOST_SETS: usize = 60;
const MOST_IN_SET: usize = 16;
/// Of a rule, a word or a conflict.
const MOST_CHARACTERS: usize = 300;

#[derive(Debug, Clone)]
pub(super) struct Fact {
    pub label: &'static str,
    pub lines: Vec<String>,
}

/// FIRST and FOLLOW as a table.
#[derive(Debug, Clone)]
pub(super) struct LookaheadTable {
    /// A nonterminal, its FIRST and its FOLLOW.
    pub rows: Vec<[String; 3]>,
    /// What the marks mean, and what was left out.
    pub caption: String,
}

impl Properties {
    pub(super) fn facts(&self) -> Vec<Fact> {
        let rules = self.grammar.rules();
        let facts = [
            ("Start", vec![self.name(rules.start)]),
            ("Nonterminals", vec![self.names(rules.nonterminals())]),
            ("Terminals", vec![self.names(rules.terminals())]),
            ("Precedence", self.precedence_lines()),
            ("Language", vec![self.extent_line()]),
            ("Shortest word", self.shortest_line().into_iter().collect()),
            ("Useless", first_lines(&self.useless, |&(symbol, why)| self.useless_line(symbol, why))),
            ("Nullable", vec![self.names(members(&self.nullable))]),
            ("Cycles", first_lines(&self.cycles, |cycle| self.recursion_line(cycle, ""))),
            ("Left recursion", first_lines(&self.left_recursion, |recursion| self.recursion_line(recursion, " …"))),
            ("Normal forms", self.form_lines()),
            ("Classes", lines_of(&self.classes, |classes| self.class_lines(classes))),
            ("Pumping length", lines_of(&self.cnf_nonterminals, |&count| vec![pumping_line(count)])),
        ];
        facts.into_iter().filter(|(_, lines)| !lines.is_empty()).map(|(label, lines)| Fact { label, lines }).collect()
    }

    pub(super) fn lookahead_table(&self) -> Known<LookaheadTable> {
        let (first, follow) = self.lookahead.as_ref().map_err(String::clone)?;
        let rules = self.grammar.rules();
        let end = self.grammar.end_mark();
        let set = |columns: &mut dyn Iterator<Item = usize>, has_epsilon| {
            self.grammar.set_text(&columns.map(Terminal::new).collect_vec(), has_epsilon, MOST_IN_SET)
        };
        let row = |nonterminal: Nonterminal| {
            let row = nonterminal.index();
            [
                self.name(nonterminal),
                set(&mut first.sets.ones(row), self.nullable[row]),
                set(&mut follow.sets.ones(row), false),
            ]
        };
        let mut caption = format!("The end of the input is written {end}.");
        if rules.nonterminal_count() > MOST_SETS {
            caption += &format!(" These are the first {MOST_SETS} of {} nonterminals.", rules.nonterminal_count());
        }
        if !self.larger_follow.is_empty() {
            let added = self.larger_follow.iter().map(|(nonterminal, columns)| {
                format!("{} to FOLLOW({})", set(&mut columns.iter().copied(), false), self.name(*nonterminal))
            });
            caption += &format!(
                " The textbook's algorithm also reads the rules that the start never reaches, and so adds {}.",
                some_of(added, MOST_LINES)
            );
        }
        Ok(LookaheadTable { rows: rules.nonterminals().take(MOST_SETS).map(row).collect(), caption })
    }

    fn name(&self, symbol: impl Into<Symbol>) -> String {
        self.grammar.member_text(symbol.into()).into_owned()
    }

    fn names(&self, symbols: impl Iterator<Item = impl Into<Symbol>>) -> String {
        let symbols = symbols.map_into::<Symbol>().collect_vec();
        if symbols.is_empty() {
            return "none".into();
        }
        some_of(symbols.iter().map(|&symbol| self.name(symbol)), MOST_NAMES)
    }

    fn precedence_lines(&self) -> Vec<String> {
        let Some(precedence) = self.grammar.precedence() else { return Vec::new() };
        let levels = precedence.levels.iter().take(MOST_SETS);
        let mut lines =
            vec!["from the loosest to the tightest; all properties below are those of the bare rules".into()];
        lines.extend(levels.map(|level| format!("{} {}", level.associativity.directive(), level.names.join(" "))));
        lines.extend(rest_line(precedence.levels.len(), MOST_SETS));
        lines
    }

    fn form_lines(&self) -> Vec<String> {
        verdicts(self.forms.iter().map(|&(name, flaw)| (name.into(), flaw.map(|flaw| flaw.text(&self.grammar)))))
    }

    fn class_lines(&self, classes: &[ClassVerdict]) -> Vec<String> {
        let verdict = |class: &ClassVerdict| (class.name.to_uppercase(), class.obstacle.clone());
        let mut lines = verdicts(classes.iter().map(verdict));
        if !self.useful.is_full() {
            lines.push("(judged without the useless rules)".into());
        }
        if !self.lost_classes.is_empty() {
            lines.push("with them, as the textbook's tables are made, it is".into());
            lines.extend(verdicts(self.lost_classes.iter().map(verdict)));
        }
        lines
    }

    fn extent_line(&self) -> String {
        match self.extent {
            Extent::Empty => format!("empty: the start {} derives no word", self.grammar.start()),
            Extent::Finite { longest } => format!("finite: the longest word has {}", tokens(longest)),
            Extent::Infinite { pumped } => {
                format!("infinite: {} derives itself with more tokens around it", self.name(pumped))
            }
        }
    }

    fn shortest_line(&self) -> Option<String> {
        let shortest = self.shortest.as_ref()?;
        Some(match &shortest.word {
            Some(word) if word.is_empty() => "ε".into(),
            Some(word) => format!("{}  ({})", shortened(&word.to_string(), MOST_CHARACTERS), tokens(shortest.length)),
            None => format!("too long to show: {}", tokens(shortest.length)),
        })
    }

    fn useless_line(&self, symbol: Symbol, why: Useless) -> String {
        let name = self.name(symbol);
        match why {
            Useless::DerivesNoWord => format!("{name} derives no word"),
            Useless::NeverReached => format!("{name} is never reached from the start"),
            Useless::Both => format!("{name} derives no word, and is never reached from the start"),
            Useless::OnlyBeside { rule, blocker } => format!(
                "{name} is reached only beside a symbol that derives no word: {} in {}",
                self.name(blocker),
                shortened(&self.grammar.rule_text(rule), MOST_CHARACTERS)
            ),
        }
    }

    /// `A ⇒⁺ B ⇒⁺ A`, with `tail` after each form but the first.
    fn recursion_line(&self, Recursion { members, path }: &Recursion, tail: &str) -> String {
        let name = |&member: &Nonterminal| self.name(member);
        let stops = path[1..].iter().take(MOST_LINES).map(|member| format!("{}{tail}", name(member)));
        let gap = (path.len() > MOST_LINES + 1).then(|| format!("({} more)", path.len() - MOST_LINES - 1));
        let trip = [name(&path[0])].into_iter().chain(stops).chain(gap).chain([name(&path[0]) + tail]).join(" ⇒⁺ ");
        if members.len() == path.len() {
            return trip;
        }
        let on_path: rustc_hash::FxHashSet<_> = path.iter().collect();
        format!("{trip}; likewise {}", self.names(members.iter().filter(|member| !on_path.contains(member)).copied()))
    }
}

fn members(set: &FixedBitSet) -> impl Iterator<Item = Nonterminal> {
    set.ones().map(Nonterminal::new)
}

fn first_lines<T>(items: &[T], line: impl Fn(&T) -> String) -> Vec<String> {
    if items.is_empty() {
        return vec!["none".into()];
    }
    items.iter().take(MOST_LINES).map(line).chain(rest_line(items.len(), MOST_LINES)).collect()
}

fn rest_line(count: usize, shown: usize) -> Option<String> {
    (count > shown).then(|| format!("… ({} more)", count - shown))
}

fn lines_of<T>(property: &Known<T>, lines: impl Fn(&T) -> Vec<String>) -> Vec<String> {
    property.as_ref().map_or_else(|why| vec![format!("not worked out: {why}")], lines)
}

/// One line for all that hold, and one for each obstacle with those that it rules out.
fn verdicts(all: impl Iterator<Item = (String, Option<String>)>) -> Vec<String> {
    let all = all.collect_vec();
    let line = |obstacle: &Option<String>| {
        let mut names = all.iter().filter(|(_, own)| own == obstacle).map(|(name, _)| name);
        match obstacle {
            None => names.join(", "),
            Some(text) => format!("not {}: {}", names.join(", not "), shortened(text, MOST_CHARACTERS)),
        }
    };
    all.iter().map(|(_, obstacle)| obstacle).unique().sorted_by_key(|obstacle| obstacle.is_some()).map(line).collect()
}

fn tokens(length: u64) -> String {
    if length == u64::MAX { "more than 10^19 tokens".into() } else { counted(length, "token") }
}

fn pumping_line(count: usize) -> String {
    let value = if count < 32 { format!(" = {}", 1u32 << count) } else { String::new() };
    format!("2^{count}{value}, as the CNF has {}", counted(count, "nonterminal"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Budget;
    use crate::testing::spaced;

    fn of(text: &str) -> Properties {
        Properties::of(&spaced(text), &Budget::default())
    }

    fn lines(properties: &Properties, label: &str) -> Vec<String> {
        properties.facts().into_iter().find(|fact| fact.label == label).unwrap().lines
    }

    #[test]
    fn the_kinds_of_useless_are_told_apart() {
        let properties = of("S -> a | B D; A -> a; B -> a B; C -> a C; D -> d");
        let beside = "is reached only beside a symbol that derives no word: B in S → B D";
        let wanted = [
            "A is never reached from the start",
            "B derives no word",
            "C derives no word, and is never reached from the start",
            &format!("D {beside}"),
            &format!("d {beside}"),
        ];
        assert_eq!(lines(&properties, "Useless"), wanted);
    }

    #[test]
    fn it_says_where_useless_rules_change_the_textbooks_result() {
        let properties = of("S -> A b; A -> a | ε; U -> A a");
        assert!(properties.lookahead_table().unwrap().caption.ends_with("adds {a} to FOLLOW(A)."));
        assert!(lines(&properties, "Classes").last().unwrap().starts_with("not SLR(1): "));
        let harmless = of("S -> a; U -> b");
        assert_eq!((harmless.larger_follow.len(), harmless.lost_classes.len()), (0, 0));
    }

    #[test]
    fn recursion_is_seen_through_nullable_symbols() {
        let properties = of("S -> N A b | c; A -> S a | B; B -> N A N; N -> ε");
        assert_eq!(lines(&properties, "Cycles"), ["A ⇒⁺ B ⇒⁺ A"]);
        assert_eq!(lines(&properties, "Left recursion"), ["S ⇒⁺ A … ⇒⁺ S …; likewise B"]);
    }

    #[test]
    fn linear_and_greibach_forms_are_recognised() {
        let holding = |text| lines(&of(text), "Normal forms").remove(0);
        assert_eq!(
            holding("S -> a S | b"),
            "reduced, epsilon-free, unit-free, greibach, non-left-recursive, left-factored, right-linear"
        );
        assert_eq!(holding("S -> S a b | ε"), "reduced, unit-free, left-factored, left-linear");
    }

    #[test]
    fn a_huge_shortest_word_is_not_built() {
        let properties = of(&(0..100).map(|level| format!("N{level} -> N{0} N{0}", level + 1)).join(";"));
        assert_eq!(lines(&properties, "Shortest word"), ["too long to show: more than 10^19 tokens"]);
    }
}
