//! A word's trees, one by one or as a forest.

use std::io;

use super::contract::{Explain, Wording};
use super::document::Document;
use super::line::{Line, Role, spans};
use super::tree_drawing::tree_text;
use super::word::{cycle_note, rejected};
use crate::answer::Trees;
use crate::cyk::Count;
use crate::render::{Picture, Subject};
use crate::support::{counted, with_visible_blanks};
use crate::tree::{Family, SharedForest, flattened_together};

/// "2 trees", or "infinitely many trees" and why.
pub(super) fn so_many_trees(count: &Count) -> String {
    if count.is_infinite() { format!("infinitely many trees{}", cycle_note(count)) } else { counted(count, "tree") }
}

impl Explain for Trees {
    fn picture(&self) -> Option<Picture<'_>> {
        let subject = self.forest.as_ref().map_or(Subject::Trees(self.trees()), Subject::Forest);
        self.rejection().is_none().then_some(Picture(subject))
    }
}

impl Wording for Trees {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let count = self.count();
        if let Some(rejection) = self.rejection() {
            return rejected(document, &self.word, rejection);
        }
        if let Some(forest) = &self.forest {
            let legend = "A[i,j] covers the tokens after the i-th, up to the j-th";
            document.heading(format!("{}; {legend}", so_many_trees(count)))?;
            return forest_as_rules(document, forest);
        }
        let total =
            if count.is_infinite() { format!("infinitely many{}", cycle_note(count)) } else { count.to_string() };
        let first = u128::from(self.skipped) + 1;
        if document.has_pictures() {
            let last = first + self.trees().len() as u128 - 1;
            let shown = if last == first { format!("tree {first}") } else { format!("trees {first} to {last}") };
            document.remark(format!("{shown} of {total}"))?;
        }
        document.figure("the trees", Subject::Trees(self.trees()), |document| {
            for (number, tree) in (first..).zip(&*flattened_together(self.trees())) {
                if number > first {
                    document.gap()?;
                }
                document.heading(format!("tree {number} of {total}"))?;
                tree_text(document, tree)?;
            }
            Ok(())
        })
    }
}

/// The forest as a grammar whose nonterminals carry their spans.
fn forest_as_rules(document: &mut Document<'_>, forest: &SharedForest) -> io::Result<()> {
    let name = |index: usize| match &forest.nodes[index] {
        node if node.families.is_empty() => Role::Token.of(with_visible_blanks(&forest.short_label(node))),
        node => format!("{}[{},{}]", forest.short_label(node), node.span.start, node.span.end).into(),
    };
    for (index, node) in forest.nodes.iter().enumerate().filter(|(_, node)| !node.families.is_empty()) {
        let sides = node.families.iter().map(|Family { rule, children }| match (rule, &children[..]) {
            (None, _) => Role::Token.of(forest.label(node)),
            (_, []) => "ε".into(),
            _ => Line::joined(children.iter().map(|&child| name(child)), " "),
        });
        document.code(0, spans![name(index), " → ", Line::joined(sides, "  |  ")])?;
    }
    Ok(())
}
