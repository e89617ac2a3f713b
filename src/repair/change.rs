//! What was done to a grammar, and why.

use std::cell::OnceCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::version::Version;
use crate::ambiguity::Fault;
use crate::grammar::Nonterminal;
use crate::support::shortened;
use crate::tree::Node;

/// An edit in words.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Change {
    pub kind: &'static str,
    pub edit: String,
    /// The ambiguity that it removes.
    pub cause: String,
}

/// What an edit gives.
pub(super) struct Edited {
    pub version: Version,
    /// Unless the language is the same by construction: the one nonterminal whose rules were changed.
    pub doubt: Option<Nonterminal>,
}

/// A version, and the way to it from the user's grammar.
#[derive(Clone)]
pub(super) struct Trail {
    pub version: Rc<Version>,
    pub changes: Vec<Change>,
    /// The steps that may have changed the language.
    pub doubts: Vec<Rc<Doubt>>,
    /// The order of operators that was used.
    pub assumed: Option<String>,
}

pub(super) struct Doubt {
    pub before: Rc<Version>,
    pub after: Rc<Version>,
    /// The language is the same if this nonterminal's is.
    pub changed: String,
    pub standing: OnceCell<Standing>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Proved,
    /// No word was seen to be lost or gained.
    Open,
    Refuted,
}

impl Trail {
    pub fn at(version: Version) -> Self {
        Self { version: Rc::new(version), changes: Vec::new(), doubts: Vec::new(), assumed: None }
    }

    /// One step on. A single change also tells the new names, which later ones may speak of.
    pub fn then(&self, Edited { version, doubt }: Edited, mut changes: Vec<Change>) -> Self {
        let (before, after) = (&self.version, Rc::new(version));
        let old_names: FxHashSet<&str> = before.names().collect();
        let new_names = after.names().filter(|name| !old_names.contains(name)).join(", ");
        if let [only] = &mut changes[..]
            && !new_names.is_empty()
        {
            only.edit += &format!(" (new: {new_names})");
        }
        let doubt = doubt.map(|changed| {
            let changed = before.name(changed).to_owned();
            Rc::new(Doubt { before: Rc::clone(before), after: Rc::clone(&after), changed, standing: OnceCell::new() })
        });
        Self {
            changes: [&self.changes[..], &changes].concat(),
            doubts: self.doubts.iter().cloned().chain(doubt).collect(),
            assumed: self.assumed.clone(),
            version: after,
        }
    }
}

/// For the nodes at which two trees part.
pub(super) fn cause_text(nodes: [Node<'_>; 2]) -> String {
    let phrase = shortened(&nodes[0].word().slice(nodes[0].span()).to_string(), 60);
    let text = format!("`{phrase}` has two trees at {}", nodes[0].author().short_label());
    Fault::of(nodes).map_or(text.clone(), |fault| named(fault, &text))
}

/// A cause, with the name that `lint` has for its kind.
pub(super) fn named(fault: Fault, cause: &str) -> String {
    format!("{cause} ({})", fault.name())
}
