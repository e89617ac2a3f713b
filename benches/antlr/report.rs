//! What the benchmark prints: a line for each grammar, its shortfalls under it, and totals at the end.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::mem;

/// Of one kind, for one grammar; the totals count them all.
const MAX_SHOWN: usize = 3;

#[derive(Default)]
pub struct Report {
    columns: Vec<String>,
    shortfalls: BTreeMap<&'static str, Vec<String>>,
    totals: BTreeMap<String, usize>,
    greatest: BTreeMap<&'static str, (f64, String)>,
    /// For each kind of shortfall, its number and that of the grammars with it.
    all_shortfalls: BTreeMap<&'static str, (usize, usize)>,
}

impl Report {
    /// Adds to the line of the present grammar.
    pub fn column(&mut self, text: String) {
        self.columns.push(text);
    }

    pub fn count(&mut self, what: impl Into<String>, number: usize) {
        *self.totals.entry(what.into()).or_default() += number;
    }

    pub fn greatest(&mut self, what: &'static str, value: f64, grammar: &str) {
        if self.greatest.get(what).is_none_or(|(known, _)| value > *known) {
            self.greatest.insert(what, (value, grammar.to_owned()));
        }
    }

    pub fn shortfall(&mut self, kind: &'static str, detail: impl Display) {
        self.shortfalls.entry(kind).or_default().push(detail.to_string());
    }

    pub fn print_grammar(&mut self, name: &str) {
        println!("{name:56} {}", mem::take(&mut self.columns).join(" | "));
        for (kind, details) in mem::take(&mut self.shortfalls) {
            details.iter().take(MAX_SHOWN).for_each(|detail| println!("    ! {kind}: {detail}"));
            if details.len() > MAX_SHOWN {
                println!("    ! {kind}: and {} more", details.len() - MAX_SHOWN);
            }
            let (cases, grammars) = self.all_shortfalls.entry(kind).or_default();
            *cases += details.len();
            *grammars += 1;
        }
    }

    pub fn print_totals(&self) {
        println!("\nTotals");
        self.totals.iter().for_each(|(what, number)| println!("{number:8}  {what}"));
        self.greatest.iter().for_each(|(what, (value, grammar))| println!("{value:8.2}  {what}, for {grammar}"));
        println!("\nShortfalls{}", if self.all_shortfalls.is_empty() { ": none" } else { "" });
        for (kind, (cases, grammars)) in &self.all_shortfalls {
            println!("{cases:8}  {kind} (grammars: {grammars})");
        }
    }
}
