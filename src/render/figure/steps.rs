//! A derivation as lines of text.

use crate::render::text::{Line, Role, Span, or_epsilon, rule_line};
use crate::render::too_large;
use crate::support::{Budget, Result, counted};
use crate::tree::{Derivation, Node};

const MOST_STEPS: usize = 500;
const MOST_SYMBOLS: usize = 50_000;

/// A sentential form, and the rule applied to its underlined symbol. The last form has none.
#[derive(Debug, Clone)]
pub(in crate::render) struct Row {
    pub form: Line,
    pub rule: Line,
}

#[derive(Debug, Clone)]
pub(in crate::render) struct Steps {
    pub rows: Vec<Row>,
    pub caption: Span,
}

impl Steps {
    pub fn new(derivation: Derivation, budget: &Budget) -> Result<Self> {
        let tree = &*derivation.tree.flattened();
        let derivation = Derivation { tree, ..derivation };
        let count = derivation.step_count();
        let steps = counted(count, "step");
        let (mut rows, mut symbols) = (Vec::new(), 0);
        for step in derivation.steps() {
            budget.spend(step.form.len())?;
            symbols += step.form.len();
            if count > MOST_STEPS || symbols > MOST_SYMBOLS {
                let what = format!("a derivation of {} tokens in {steps}", tree.word().len());
                return Err(too_large(&what, "draw its tree, or take a shorter word"));
            }
            let span = |(at, node): (usize, &Node)| match step.rewrite {
                Some((rewritten, _)) if rewritten == at => Span::named(node.label(), Role::Rewritten),
                _ => {
                    Span::named(node.shown_label(), if node.is_terminal() { Role::Terminal } else { Role::Nonterminal })
                }
            };
            let form = or_epsilon(step.form.iter().enumerate().map(span).collect());
            let rule = step.rewrite.map(|(_, rule)| rule_line(tree.grammar(), rule)).unwrap_or_default();
            rows.push(Row { form, rule });
        }
        Ok(Self { rows, caption: Span::note(format!("A {} derivation in {steps}", derivation.side.name())) })
    }
}
