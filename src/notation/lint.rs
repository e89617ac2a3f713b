//! Warnings about grammars that can be read, but may not say what their authors meant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, Kind};
use super::source::{Source, Span};
use crate::grammar::{Grammar, Nonterminal};

/// Names longer than this are not checked for slips of the finger.
const LONGEST_CHECKED: usize = 40;

/// Terminals that courses and tools use for ε.
const EPSILON_LOOKALIKES: [&str; 20] = [
    "e", "E", "$", "#", "_", "^", "@", "&", "~", "?", "!", "€", "£", "Ø", "∅", "empty", "EMPTY", "null", "NULL", "nil",
];

pub(super) fn check(source: &Source, draft: &Draft, grammar: &Grammar, is_start_chosen: bool) {
    undefined_names(source, draft);
    epsilon_lookalikes(source, draft, grammar);
    if !is_start_chosen {
        short_reach(source, draft, grammar);
    }
}

fn undefined_names(source: &Source, draft: &Draft) {
    let mut seen: FxHashSet<&str> = draft.definitions.iter().map(|definition| definition.name.as_ref()).collect();
    let mut speller = None;
    draft.for_each_leaf(|leaf| {
        let (Kind::Nonterminal(name) | Kind::Name(name) | Kind::Bare(name) | Kind::Prose(name)) = &leaf.kind else {
            return;
        };
        if seen.contains(name.as_ref()) || !seen.insert(name) {
            return;
        }
        let meant = speller.get_or_insert_with(|| Speller::new(draft)).nearest(name);
        let guess = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        let (message, help) = match &leaf.kind {
            Kind::Nonterminal(_) => (
                format!("`{name}` has no rule, so it derives nothing{guess}"),
                "give it a rule, or quote it if it is a terminal",
            ),
            Kind::Prose(_) => (format!("the prose `{name}` is read as one token"), "give rules for what it describes"),
            Kind::Bare(_) if meant.is_none() => return,
            _ if meant.is_some() => {
                (format!("`{name}` has no rule, so it is a terminal{guess}"), "quote it if it is a terminal")
            }
            _ => (format!("`{name}` has no rule, so it is read as one token"), "give it a rule to spell it out"),
        };
        source.warn(leaf.span, message, help);
    });
}

/// Finds a defined name that is one slip from a given one. Two such names are the same once
/// each has lost at most one character, so no pairs of names are compared.
struct Speller<'d> {
    by_remnant: FxHashMap<String, &'d str>,
}

fn remnants(name: &str) -> Vec<String> {
    let folded = name.to_lowercase();
    let is_checked = (3..=LONGEST_CHECKED).contains(&folded.chars().count());
    let without = |(at, lost): (usize, char)| [&folded[..at], &folded[at + lost.len_utf8()..]].concat();
    if is_checked { [folded.clone()].into_iter().chain(folded.char_indices().map(without)).collect() } else { vec![] }
}

impl<'d> Speller<'d> {
    fn new(draft: &'d Draft) -> Self {
        let names = itertools::Itertools::dedup(draft.definitions.iter().rev().map(|it| it.name.as_ref()));
        Self { by_remnant: names.flat_map(|name| remnants(name).into_iter().map(move |key| (key, name))).collect() }
    }

    fn nearest(&self, name: &str) -> Option<&'d str> {
        remnants(name).iter().filter_map(|key| self.by_remnant.get(key).copied()).find(|other| is_slip(name, other))
    }
}

fn is_slip(name: &str, other: &str) -> bool {
    let is_shouted = |name: &str| !name.contains(char::is_lowercase);
    let stem = |name: &str| name.trim_end_matches(|last: char| last.is_ascii_digit()).len();
    // `NUMBER` beside `number`, `noun` beside `Noun` and `t12` beside `N12` are conventions.
    is_shouted(name) == is_shouted(other)
        && name.starts_with(char::is_uppercase) == other.starts_with(char::is_uppercase)
        && stem(name).min(stem(other)) >= 3
        && stem(name).max(stem(other)) >= 4
        && strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()) <= 1
}

/// In a grammar with no ε-rule, a lookalike that only ever stands alone is likely meant as one.
fn epsilon_lookalikes(source: &Source, draft: &Draft, grammar: &Grammar) {
    if grammar.rules().list().iter().any(|rule| rule.rhs.is_empty()) {
        return;
    }
    let mut alone: FxHashMap<&str, Option<Span>> = FxHashMap::default();
    for alternative in draft.alternatives() {
        for item in &alternative.items {
            if let Kind::Bare(text) | Kind::Nonterminal(text) = &item.kind
                && text.len() <= "empty".len()
                && EPSILON_LOOKALIKES.contains(&text.as_ref())
            {
                let first = alone.entry(text).or_insert(Some(item.span));
                *first = first.filter(|_| alternative.items.len() == 1);
            }
        }
    }
    let has_terminal = |text: &str| grammar.terminals().any(|terminal| terminal == text);
    for (text, span) in alone {
        let has_company = match text {
            "e" => {
                has_terminal("d")
                    || grammar.terminals().filter(|it| it.len() == 1 && ("f"..="w").contains(it)).count() > 2
            }
            "null" | "nil" => has_terminal("true"),
            "!" | "~" | "^" | "&" => has_terminal("-") || has_terminal("*"),
            _ => draft.definitions.iter().any(|definition| definition.name == text),
        };
        if let Some(span) = span.filter(|_| !has_company) {
            let message = format!("`{text}` is read as a symbol, not as ε; if it means ε, give --epsilon '{text}'");
            source.warn(span, message, "quote it if it is a terminal");
        }
    }
}

/// Warns where the start misses most rules, or half of them and is itself used by those.
fn short_reach(source: &Source, draft: &Draft, grammar: &Grammar) {
    let rules = grammar.rules();
    let reachable = rules.reachable();
    let is_authored = |nonterminal: &Nonterminal| !grammar.nonterminal(*nonterminal).is_helper;
    let (reached, missed): (Vec<_>, Vec<_>) =
        rules.nonterminals().filter(is_authored).partition(|it| reachable[it.index()]);
    let count = |sides: &[Nonterminal]| sides.iter().map(|&lhs| rules.of(lhs).len()).sum::<usize>();
    let (reached_rules, missed_rules) = (count(&reached), count(&missed));
    let lost = || rules.list().iter().filter(|rule| !reachable[rule.lhs.index()]);
    let is_start_used = lost().any(|rule| rule.used().any(|used| used == rules.start));
    if missed_rules <= reached_rules && !(is_start_used && missed.len() >= reached.len()) {
        return;
    }
    let used = rules.set_of(lost().flat_map(|rule| rule.used().filter(|&used| used != rule.lhs)));
    let Some(&root) = missed.iter().find(|it| !used[it.index()]).or(missed.first()) else { return };
    let (start, root, all) = (grammar.start(), grammar.name(root), reached_rules + missed_rules);
    let span = draft.definitions.iter().find(|it| it.name == start).map(|it| it.span).unwrap_or_default();
    let message = format!("the start symbol `{start}` reaches only {reached_rules} of {all} rules, and not `{root}`");
    source.warn(span, message, "choose another with --start");
}

pub(super) fn warn_of_leading_bar(source: &Source, bar: Span) {
    source.warn(bar, "this bar is read as layout, with no empty alternative before it", "write ε if one is meant");
}

pub(super) fn warn_of_skipped(source: &Source, text: &str) {
    let help = "a rule needs the same kind of arrow as the others, and a comment needs its mark";
    source.warn(source.span_of(text), "this is not a rule, and is skipped", help);
}
