//! Names for new nonterminals, in the style of the user's own.

use std::sync::Arc;

use crate::grammar::{Grammar, Nonterminal};
use crate::normal::FreshNames;

/// What textbooks call the levels below an expression.
const LEVELS: [&str; 3] = ["term", "factor", "primary"];

#[derive(Debug, Clone)]
pub(super) struct Label {
    pub name: Option<Arc<str>>,
    /// The user's nonterminal that this is, or is a part of.
    pub source: Nonterminal,
    pub role: Role,
}

/// Why a nonterminal is there, which decides its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It has the user's name.
    Own,
    /// A level of operators.
    Layer,
    /// The phrases in which no optional ending is left out.
    Matched,
    /// The phrases that are not empty.
    Solid,
    /// The rules that several copies have in common.
    Shared,
    Part,
}

/// A user's name that an edit has freed goes to the first of its parts.
pub(super) fn give_names(labels: &mut [Label], user: &Grammar) {
    for group in labels.chunk_by_mut(|one, other| one.source == other.source) {
        if group[0].name.is_none() && group.iter().all(|label| label.role != Role::Own) {
            group[0] = Label { name: Some(user.name(group[0].source).into()), role: Role::Own, ..group[0] };
        }
    }
    if labels.iter().all(|label| label.name.is_some()) {
        return;
    }
    let mut names = FreshNames::new(user);
    for in_use in labels.iter().filter_map(|label| label.name.as_deref()) {
        names.claim(in_use);
    }
    for group in labels.chunk_by_mut(|one, other| one.source == other.source) {
        let layers = group.iter().filter(|label| label.role == Role::Layer).count();
        for label in group.iter_mut().filter(|label| label.name.is_none()) {
            let stem = if user.is_helper(label.source) { "part" } else { user.name(label.source) };
            let first_choices = if is_letter(stem) { letters(label.role) } else { words(stem, label.role, layers) };
            let mut choices = first_choices.into_iter().chain((1..).map(|number| numbered(stem, number)));
            label.name = choices.find(|name| names.claim(name)).map(Arc::from);
        }
    }
}

/// `S`, `A2` or `E'`.
fn is_letter(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().skip(1).all(|rest| !rest.is_alphabetic())
}

fn letters(role: Role) -> Vec<String> {
    let first = match role {
        Role::Layer => "TFPQ",
        Role::Matched => "MN",
        _ => "",
    };
    first.chars().chain("ABCDGHJKLUVWXYZ".chars()).map(String::from).collect()
}

fn words(stem: &str, role: Role, layers: usize) -> Vec<String> {
    let in_same_case = |word: &str| match stem {
        _ if !stem.contains(char::is_lowercase) => word.to_uppercase(),
        _ if stem.starts_with(char::is_uppercase) => word[..1].to_uppercase() + &word[1..],
        _ => word.to_owned(),
    };
    let is_camel_case =
        stem.starts_with(char::is_uppercase) && stem.contains(char::is_lowercase) && !stem.contains('_');
    let qualified = |word: &str| vec![format!("{}{}{stem}", in_same_case(word), if is_camel_case { "" } else { "_" })];
    let is_expression = ["exp", "expr", "expression"].contains(&stem.to_lowercase().as_str());
    match role {
        Role::Layer if is_expression && layers <= LEVELS.len() => LEVELS.map(in_same_case).to_vec(),
        Role::Matched => qualified("matched"),
        Role::Solid => qualified("nonempty"),
        Role::Shared => qualified("basic"),
        _ => Vec::new(),
    }
}

/// `expr1`, or `expr2_1`.
fn numbered(stem: &str, number: usize) -> String {
    let stem = stem.trim_end_matches('\'');
    format!("{stem}{}{number}", if stem.ends_with(char::is_numeric) { "_" } else { "" })
}
