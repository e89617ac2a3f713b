//! The JSON values that several commands share. Grammars, rules and symbols are in `notation::json`.

use std::io;

use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::json;
use serde_json::value::RawValue;

use super::failure::{Failure, Outcome};
use super::output::Output;
use crate::grammar::Word;
use crate::support::Limit;
use crate::tree::{Node, Tree, Visit};

#[derive(Debug, Clone, Copy)]
pub(super) struct WordJson<'a>(pub &'a Word);

impl Serialize for WordJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.tokens())
    }
}

/// A node of a tree without its children.
#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum LabelJson<'a> {
    Terminal(&'a str),
    Nonterminal(&'a str),
}

impl<'a> From<Node<'a>> for LabelJson<'a> {
    fn from(node: Node<'a>) -> Self {
        if node.is_terminal() { Self::Terminal(node.label()) } else { Self::Nonterminal(node.label()) }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct TreeJson<'a>(pub &'a Tree);

impl Serialize for TreeJson<'_> {
    /// Written as text, since serde would recurse once for each level.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut text = String::new();
        for visit in self.0.root().walk() {
            match visit {
                Visit::Enter(node) => {
                    text += if text.ends_with('}') { "," } else { "" };
                    let label = serde_json::to_string(&LabelJson::from(node)).map_err(S::Error::custom)?;
                    match node.rule() {
                        Some(_) => text.extend([&label[..label.len() - 1], r#","children":["#]),
                        None => text += &label,
                    }
                }
                Visit::Leave(node) => text += node.rule().map_or("", |_| "]}"),
            }
        }
        RawValue::from_string(text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// The value of the key `limit`, which every document of an exit 3 has.
#[derive(Debug, Serialize)]
pub(super) struct LimitJson {
    kind: &'static str,
    message: String,
}

impl From<&Limit> for LimitJson {
    fn from(limit: &Limit) -> Self {
        let limit = super::watchdog::true_cause(limit);
        let kind = match limit {
            Limit::Time => "time",
            Limit::Memory => "memory",
            Limit::Interrupted => "interrupted",
            Limit::Size(_) => "size",
        };
        Self { kind, message: limit.to_string() }
    }
}

/// Closes a streamed list and its document, with the limit if one cut it short.
pub(super) fn end_stream(out: &mut Output, outcome: Outcome<()>) -> Outcome<()> {
    let limit = if let Err(Failure::Limit(limit)) = &outcome { Some(LimitJson::from(limit)) } else { None };
    out.end_json_list(limit.as_ref().map(|limit| ("limit", limit)))?;
    outcome
}

/// The document of a command that ended with no answer of its own.
pub(super) fn failure(out: &mut Output, failure: &Failure) -> io::Result<()> {
    match failure {
        Failure::Input { diagnostic, origin } => {
            let mut error = json!({ "message": diagnostic.message() });
            let known = [
                ("line", json!(diagnostic.line())),
                ("column", json!(diagnostic.column())),
                ("help", json!(diagnostic.help())),
                ("file", json!(origin)),
            ];
            known.into_iter().filter(|(_, value)| !value.is_null()).for_each(|(key, value)| error[key] = value);
            out.json(&json!({ "error": error }))
        }
        Failure::Limit(limit) => out.json(&json!({ "limit": LimitJson::from(limit) })),
        Failure::Output(_) => Ok(()),
    }
}
