//! Checks a typed derivation, step by step.

use super::annotation::Citation;
use super::chain::{Chain, Stop};
use super::doubt::doubt;
use super::form_reader::{FormReader, first_unknown};
use super::mistake::Mistake;
use super::readings::{Reading, deviation, symbols, tree};
use super::typed::{CitedRule, Typed, TypedForm};
use crate::grammar::{Grammar, Word};
use crate::support::{Budget, Code, Diagnostic, Result};
use crate::tree::Tree;

/// Warnings of rules that are cited wrongly, after which the rest are left out.
const MAX_WARNINGS: usize = 10;

#[derive(Debug, Clone)]
pub(crate) enum Verdict {
    Right(Box<Right>),
    Wrong(Box<Wrong>),
}

#[derive(Debug, Clone)]
pub(crate) struct Right {
    pub forms: Vec<Word>,
    /// How each step was read for `tree`: as leftmost if all can be, else as rightmost if all can be.
    pub steps: Vec<Reading>,
    /// The first step, counted from 1, that cannot be read as leftmost.
    pub not_leftmost: Option<usize>,
    pub not_rightmost: Option<usize>,
    pub tree: Tree,
    pub other: Option<OtherTree>,
    pub warnings: Vec<Diagnostic>,
}

/// A second tree that the same forms fit.
#[derive(Debug, Clone)]
pub(crate) struct OtherTree {
    /// The step, counted from 1, that is read differently for it.
    pub step: usize,
    pub reading: Reading,
    pub tree: Tree,
}

#[derive(Debug, Clone)]
pub(crate) struct Wrong {
    /// Counted from 1; 0 if the first form is not the start symbol.
    pub step: usize,
    /// The line of the form that the step leads to.
    pub line: usize,
    /// The form before the step, and the form after it.
    pub before: Option<Word>,
    pub after: Word,
    pub reason: String,
}

impl Verdict {
    /// Checks `text` against the bare rules of `grammar`. Forms and trees are over its sentential grammar.
    /// `epsilon` is a further spelling of the empty word.
    pub fn of(grammar: &Grammar, text: &str, epsilon: Option<&str>, budget: &Budget) -> Result<Self> {
        let grammar = grammar.without_precedence().sentential();
        let reader = FormReader::new(&grammar, epsilon);
        let typed = Typed::read(text, &reader, budget)?;
        let mut chain = Chain::new(&reader, budget);
        match chain.follow(&typed.forms)? {
            None => {
                let warnings = miscitations(text, &typed.cited, &chain, &grammar);
                Ok(Self::Right(Box::new(Right::new(chain.forms, &chain.steps, warnings))))
            }
            Some(Stop::SecondDerivation) => {
                let spot = &typed.forms[chain.indexes.len()].spot;
                Err(spot.refusal(text, "a second derivation begins here", "give one at a time"))
            }
            Some(Stop::DoesNotFollow) => {
                let wrong = Wrong::new(text, &typed.forms[chain.indexes.len()], &reader, chain, budget)?;
                Ok(Self::Wrong(Box::new(wrong)))
            }
        }
    }
}

impl Wrong {
    /// `typed` is the form at which `chain` stopped. Fails if it may only have been misread.
    fn new(text: &str, typed: &TypedForm, reader: &FormReader, mut chain: Chain, budget: &Budget) -> Result<Self> {
        let mut splits = reader.splits(&typed.text)?;
        let best = splits.iter().position(|form| first_unknown(form).is_none()).unwrap_or(0);
        let after = splits.swap_remove(best);
        if let Some(message) = doubt(reader, typed, &after, &chain) {
            let help =
                "a form has only the grammar's symbols, with no marks around them; cite a rule as in `(by rule 1)`";
            return Err(typed.spot.refusal(text, &message, help));
        }
        let reason = Mistake::of(chain.forms.last(), &after, budget)?.explain(&after);
        Ok(Self { step: chain.forms.len(), line: typed.spot.line, before: chain.forms.pop(), after, reason })
    }
}

fn miscitations(text: &str, cited: &[CitedRule], chain: &Chain, grammar: &Grammar) -> Vec<Diagnostic> {
    let warning = |cited: &CitedRule| {
        let message = "this is not the rule of the step before or after it";
        cited.spot.diagnostic(text, Code::MiscitedRule, message).with_help("the verdict rests on the forms alone")
    };
    cited.iter().filter(|cited| !is_applied(cited, chain, grammar)).take(MAX_WARNINGS).map(warning).collect()
}

/// Some cite a rule beside the form that it makes, and some beside the form that it rewrites.
fn is_applied(cited: &CitedRule, chain: &Chain, grammar: &Grammar) -> bool {
    let Citation(Some(rule)) = cited.citation else { return false };
    let form = chain.indexes.get(cited.form).copied().unwrap_or(chain.steps.len());
    let steps_beside = form.saturating_sub(1)..chain.steps.len().min(form + 1);
    let mut readings = chain.steps[steps_beside].iter().flatten();
    readings.any(|reading| grammar.rules()[reading.rule] == grammar.rules()[rule])
}

impl Right {
    /// Every step has a reading, and there is one more form than steps.
    fn new(forms: Vec<Word>, steps: &[Vec<Reading>], warnings: Vec<Diagnostic>) -> Self {
        let first = |readings: &Vec<Reading>| readings[0];
        let last = |readings: &Vec<Reading>| readings[readings.len() - 1];
        let (mut not_leftmost, mut not_rightmost) = (None, None);
        for (index, (form, readings)) in forms.iter().zip(steps).enumerate().rev() {
            let symbols = symbols(form);
            if symbols[..first(readings).at].iter().any(|symbol| symbol.nonterminal().is_some()) {
                not_leftmost = Some(index + 1);
            }
            if symbols[last(readings).at + 1..].iter().any(|symbol| symbol.nonterminal().is_some()) {
                not_rightmost = Some(index + 1);
            }
        }
        let is_only_rightmost = not_leftmost.is_some() && not_rightmost.is_none();
        let chosen: Vec<_> = steps.iter().map(if is_only_rightmost { last } else { first }).collect();
        let end = &forms[steps.len()];
        let other =
            deviation(end, steps, &chosen).or_else(|| by_a_repeat(end.grammar(), &chosen)).map(|(index, reading)| {
                let mut changed = chosen.clone();
                changed[index] = reading;
                OtherTree { step: index + 1, reading, tree: tree(end, &changed) }
            });
        Self { tree: tree(end, &chosen), other, steps: chosen, not_leftmost, not_rightmost, forms, warnings }
    }
}

/// The first step whose rule the grammar has twice, read as the other copy.
fn by_a_repeat(grammar: &Grammar, steps: &[Reading]) -> Option<(usize, Reading)> {
    let rules = grammar.rules();
    steps.iter().enumerate().find_map(|(index, &Reading { at, rule })| {
        let copy = rules.of(rules[rule].lhs).iter().find(|&&other| other != rule && rules[other] == rules[rule])?;
        Some((index, Reading { at, rule: *copy }))
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;
    use itertools::Itertools;

    use super::*;
    use crate::grammar::{Rules, Symbol};
    use crate::testing::{random_grammars, spaced};

    fn verdict(grammar: &str, text: &str) -> Verdict {
        Verdict::of(&spaced(grammar), text, None, &Budget::default()).unwrap()
    }

    /// Every step from `form`, by trying each rule at each position.
    fn all_steps(rules: &Rules, form: &[Symbol]) -> Vec<(Reading, Vec<Symbol>)> {
        let fitting =
            (0..form.len()).cartesian_product(rules.iter()).filter(|(at, (_, rule))| form[*at] == rule.lhs.into());
        fitting
            .map(|(at, (id, rule))| (Reading { at, rule: id }, [&form[..at], &rule.rhs, &form[at + 1..]].concat()))
            .collect()
    }

    #[test]
    fn random_derivations_agree_with_trying_every_reading() {
        let mut rng = Rng::with_seed(3);
        let erasing = std::iter::repeat_n("S -> S S | S | a | ε", 300).map(|text| (spaced(text), text.to_owned()));
        for (grammar, text) in random_grammars(400).chain(erasing) {
            let rules = grammar.rules();
            let mut forms = vec![vec![Symbol::from(rules.start)]];
            while let Some((_, next)) =
                rng.choice(all_steps(rules, &forms[forms.len() - 1])).filter(|_| forms.len() < 7)
            {
                forms.push(next);
            }
            let is_spoilt = rng.u8(..4) == 0;
            if is_spoilt {
                let spoilt = rng.usize(1..forms.len());
                forms[spoilt].push(rules.start.into());
            }
            let ways = |(before, after): (&Vec<Symbol>, &Vec<Symbol>)| {
                all_steps(rules, before).into_iter().filter(|(_, next)| next == after).map(|(way, _)| way).collect_vec()
            };
            let steps = forms.iter().tuple_windows().map(ways).collect_vec();
            let typed =
                forms.iter().map(|form| form.iter().map(|&symbol| grammar.name(symbol)).join(" ") + " ε").join(" => ");
            let right = match verdict(&text, &typed) {
                Verdict::Right(right) => right,
                Verdict::Wrong(wrong) => {
                    assert_eq!(Some(wrong.step - 1), steps.iter().position(Vec::is_empty), "{typed}\n{text}");
                    continue;
                }
            };
            let open = |form: &[Symbol]| form.iter().positions(|symbol| symbol.nonterminal().is_some()).collect_vec();
            let can_take = |pick: fn(&[usize]) -> Option<&usize>| {
                forms.iter().zip(&steps).all(|(form, ways)| ways.iter().any(|way| Some(&way.at) == pick(&open(form))))
            };
            assert_eq!(right.not_leftmost.is_none(), can_take(<[_]>::first), "{typed}\n{text}");
            assert_eq!(right.not_rightmost.is_none(), can_take(<[_]>::last), "{typed}\n{text}");
            let trees: BTreeSet<_> =
                steps.into_iter().multi_cartesian_product().map(|ways| bracketed(&grammar, &ways)).collect();
            let shown: BTreeSet<_> =
                right.other.iter().map(|other| &other.tree).chain([&right.tree]).map(Tree::to_string).collect();
            assert!(shown.is_subset(&trees) && shown.len() == trees.len().min(2), "{shown:?}\n{typed}\n{text}");
        }
    }

    /// The tree of a derivation, by writing brackets around each rewritten symbol.
    fn bracketed(grammar: &Grammar, steps: &[Reading]) -> String {
        let mut pieces = vec![grammar.start().to_owned()];
        for step in steps {
            let at = pieces.iter().positions(|piece| !piece.contains(['[', ']'])).nth(step.at).unwrap();
            let rule = &grammar.rules()[step.rule];
            let inside = rule.rhs.iter().map(|&symbol| grammar.name(symbol).to_owned());
            let close = if rule.rhs.is_empty() { "ε]" } else { "]" };
            pieces.splice(
                at..=at,
                [format!("[{}", grammar.name(rule.lhs))].into_iter().chain(inside).chain([close.into()]),
            );
        }
        pieces.join(" ").replace(" ]", "]")
    }

    #[test]
    fn many_readings_cost_no_exponential_work() {
        let typed = (1..200).map(|length| "S".repeat(length)).join(" => ");
        let Verdict::Right(right) = verdict("S -> S S | a", &typed) else { panic!() };
        assert!(right.other.is_some() && right.tree.word().holds_nonterminal());
    }

    #[test]
    fn blanks_quotes_and_marks_do_not_make_a_step_wrong() {
        for (grammar, typed) in [
            ("S -> id A b; A -> ε", "S => id Ab => idεb"),
            ("<s> ::= <a> '+' <a>\n<a> ::= 'x'", r#"<s> => <a> "+" <a> => x+<a>"#),
            ("S -> A ' ' A | A A; A -> a", "S => A A => a A"),
            ("S -> ' ' | A A; A -> a", "S => A A => a A"),
            (
                "S -> aSb | ε",
                "leftmost derivation; « » marks what is rewritten\n  «S»    S → a S b\n⇒ a «S» b    S → ε\n⇒ a b",
            ),
        ] {
            let verdict = Verdict::of(&grammar.parse().unwrap(), typed, None, &Budget::default()).unwrap();
            assert!(matches!(&verdict, Verdict::Right(right) if right.steps.len() == 2), "{typed}: {verdict:?}");
        }
    }

    #[test]
    fn a_wrong_step_is_told_why() {
        for (typed, step, reason) in [
            ("A => a", 0, "start symbol S"),
            ("S => AB => xB", 2, "`x` is no symbol"),
            ("S => AB => bB", 2, "A → b is no rule"),
            ("S => AB => ab", 2, "more than one step"),
            ("S => AB => aB => aB", 3, "changes nothing"),
            ("S => AB => aB => bb", 3, "exactly one nonterminal"),
            ("S => AB => aB => ab => abb", 4, "no nonterminal"),
        ] {
            let Verdict::Wrong(wrong) = verdict("S -> A B; A -> a; B -> b", typed) else { panic!("{typed}") };
            assert!(wrong.step == step && wrong.reason.contains(reason), "{wrong:?}");
        }
    }
}
