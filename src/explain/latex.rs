//! Writes a document as a LaTeX article. Users' text enters only through [`latex`]. It has no pictures.

use std::io;

use super::document::{Block, Excerpt, Value, Writer};
use super::line::{Line, Role, Span, spans};
use crate::render::latex;

/// A line of a listing hangs, so a long rule wraps without losing its left side.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amssymb}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\newcommand{\listed}[1]{\par{\parskip=0pt\leftskip=1.5em\hangindent=4em\rightskip=0pt plus 1fil\ttfamily #1\par}}
\begin{document}
";

pub(super) struct Latex(String);

impl Latex {
    pub fn new() -> Self {
        Self(PREAMBLE.to_owned())
    }

    pub fn finish(self) -> String {
        self.0 + "\\end{document}\n"
    }
}

fn inline(line: &Line) -> String {
    let span = |Span { text, role }: &Span| match role {
        Role::Good | Role::Bad | Role::Strong | Role::Marked => format!(r"\textbf{{{}}}", latex(text)),
        Role::Code | Role::Quoted | Role::Token => format!(r"\texttt{{{}}}", latex(text)),
        Role::Place { line, .. } => format!("(line {line})"),
        Role::Plain | Role::Faint | Role::Setting(_) => latex(text),
    };
    line.0.iter().map(span).collect()
}

/// TeX would take a run of blanks for one.
fn listed(line: &Line) -> String {
    format!("\\listed{{{}}}\n", inline(line).trim_end().replace("  ", r"\ \ "))
}

impl Writer for Latex {
    fn write(&mut self, block: Block<'_>) -> io::Result<()> {
        self.0 += &match block {
            Block::Gap => "\\par\\smallskip\n".to_owned(),
            Block::Part(title) => format!("\n\\subsection*{{{}}}\n", latex(&title)),
            Block::Heading(text) | Block::Entry(text) => format!("\n\\textbf{{{}}}\\par\\nopagebreak\n", inline(&text)),
            Block::Paragraph { text, .. } | Block::Remark { text, .. } => format!("\n{}\\par\n", inline(&text)),
            Block::Code { text, .. } => listed(&text),
            Block::Item(word) => listed(&word.into()),
            Block::Row { cells, .. } | Block::Record { cells, .. } => listed(&Line::joined(cells, "  ")),
            Block::Field { label, value: Value::Prose(text) | Value::Code(text), .. } => {
                listed(&spans![label, " ", text])
            }
            Block::Field { label, value: Value::Excerpt(Excerpt { before, marked, after, note, .. }), .. } => {
                listed(&spans![label, " ", before, Role::Marked.of(marked), after, "  ", note])
            }
        };
        Ok(())
    }
}
