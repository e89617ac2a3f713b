//! The graph of which nonterminal uses which.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::{Drawing, html, labelled, stroked};
use crate::grammar::Grammar;
use crate::normal::Rewritten;
use crate::render::figure::Look;
use crate::render::palette::{ACCENT, FAINT, INK, MUTED, SHADE};
use crate::render::text::{Role, Span, label};
use crate::render::too_large;
use crate::support::{Budget, Result};

pub(in crate::render) fn uses(grammar: &Grammar, most_edges: usize, budget: &Budget) -> Result<String> {
    let rules = grammar.rules();
    let graph = rules.use_graph();
    budget.spend(graph.items().len())?;
    let edges =
        graph.iter().enumerate().flat_map(|(from, used)| used.iter().unique().map(move |&to| (from, to as usize)));
    let edges = edges.collect_vec();
    if edges.len().max(graph.len()) > most_edges {
        let what = format!("a graph of {} nonterminals and {} uses", graph.len(), edges.len());
        return Err(too_large(&what, "write a .dot file and lay it out with Graphviz's `sfdp`"));
    }
    let (productive, reachable) = (rules.productive(), rules.reachable());
    let useful = rules.set_of(Rewritten::new(rules).trimmed().rules.list().iter().map(|rule| rule.lhs));

    let mut drawing = Drawing::default();
    for nonterminal in rules.nonterminals() {
        let (index, name, is_start) = (nonterminal.index(), grammar.name(nonterminal), nonterminal == rules.start);
        let flaw = match (productive[index], reachable[index], useful[index]) {
            (_, _, true) => None,
            (false, _, _) => Some("derives no word"),
            (_, false, _) => Some("unreachable"),
            _ => Some("only in useless rules"),
        };
        let attributes = match flaw {
            None => {
                let look = Look { text: INK, bold: is_start, fill: Some(SHADE) };
                format!("{} {}", labelled(&label(name), look), stroked((MUTED, 1.0), false))
            }
            Some(flaw) => {
                let [name, flaw] = [Span::named(name, Role::Nonterminal), Span::note(flaw)].map(|span| html(&[span]));
                let border = stroked((ACCENT, 1.5), false);
                format!(r#"label=<{name}<br/><font point-size="11">{flaw}</font>> style="rounded,dashed" {border}"#)
            }
        };
        drawing.graph.add_node(attributes + if is_start { " peripheries=2" } else { "" });
    }
    for (from, to) in edges {
        let is_useful = useful[from] && useful[to];
        let stroke = stroked((if is_useful { MUTED } else { FAINT }, 1.0), !is_useful);
        drawing.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), stroke);
    }
    drawing.state("nodesep=0.3 ranksep=0.45");
    drawing.notes(&[
        (true, "An arrow leads to each nonterminal that the rules use."),
        (true, "The start symbol has a double border."),
        (!useful.is_full(), "Dashed nonterminals are useless."),
    ]);
    Ok(drawing.finish())
}
