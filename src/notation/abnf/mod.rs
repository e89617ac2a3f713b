//! ABNF, to RFC 5234 and RFC 7405, with the lists of HTTP (RFC 9110, section 5.6.1).
//!
//! `layout` or `document` finds the lines of each rule, `lexer` cuts them into parts, and this file gives the names
//! their meanings.

mod core_rules;
mod document;
mod layout;
mod lexer;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::core_rules::LIST_SPACE;
pub(super) use self::core_rules::core_name;
pub(super) use self::document::is_abnf_document;
use self::layout::RuleText;
pub(super) use self::layout::head;
use super::draft::{Alternative, Definition, Draft, Kind};
use super::expression::{self, Part};
use super::source::{Source, Span};
use super::{described, start};
use crate::support::{Code, Result};

struct Reader<'a, 's> {
    source: &'s Source<'a>,
    /// Names do not depend on case, so the keys here are in lower case. Each goes by the spelling of its first
    /// definition or use.
    spellings: FxHashMap<String, &'a str>,
    /// The names that have a rule with `=`, and those that have only rules with `=/`.
    defined: FxHashSet<String>,
    extended: FxHashSet<String>,
    /// The core rules that are needed and not defined, each with its first use.
    supplied: Vec<(&'static str, Span)>,
    has_lists: bool,
}

/// The core rules among `wanted` are supplied even if no rule uses them.
pub(super) fn read<'a>(source: &Source<'a>, wanted: &[&String]) -> Result<Draft<'a>> {
    let lines = layout::lines(source.text);
    let is_document = document::is_document(source.text, &lines);
    let rules = if is_document { document::rules(source, &lines) } else { layout::rules(source, &lines) };
    let mut reader = Reader::new(source, &rules);
    let definitions = rules.iter().map(|rule| reader.definition(rule)).try_collect()?;
    let mut draft = Draft { definitions, on_characters: true, ..Draft::default() };
    let start = if is_document {
        start::widest(&draft).inspect(|start| warn_of_extraction(source, &draft, start))
    } else {
        // Adding to a core rule does not make that the subject of the grammar.
        let is_addition = |name: &str| core_name(name).is_some() && reader.is_extended(name);
        draft.definitions.iter().find(|it| !is_addition(&it.name))
    };
    draft.start = start.map(|start| (start.name.clone(), start.span));
    for core in wanted.iter().filter_map(|name| core_name(name)) {
        reader.name(core, Span::default());
    }
    reader.supply_core_rules(&mut draft);
    Ok(draft)
}

fn warn_of_extraction(source: &Source, draft: &Draft, start: &Definition) {
    let [first, last] = [0, draft.definitions.len() - 1].map(|at| draft.definitions[at].span);
    let message = format!(
        "the ABNF is picked out of a longer text: {} of its rules, on lines {} to {}; the default start is `{}`, \
         which reaches the most",
        draft.definitions.len(),
        source.place(first).line,
        source.place(last).line,
        start.name,
    );
    source.warn(Code::ExtractedRules, first, message, "put the rules in a file of their own to be sure of them");
}

impl<'a, 's> Reader<'a, 's> {
    fn new(source: &'s Source<'a>, rules: &[RuleText<'a>]) -> Self {
        let (spellings, defined, extended, supplied, has_lists) = Default::default();
        let mut reader = Self { source, spellings, defined, extended, supplied, has_lists };
        for rule in rules {
            reader.spellings.entry(rule.name.to_lowercase()).or_insert(rule.name);
            if !rule.is_incremental() && !reader.defined.insert(rule.name.to_lowercase()) {
                let message = format!("`{}` is defined again, and has the alternatives of both rules", rule.name);
                let help = "write `=/` to add alternatives; names that differ only in case are the same";
                source.warn(Code::RedefinedRule, source.span_of(rule.name), message, help);
            }
        }
        for rule in rules {
            let (name, span) = (rule.name.to_lowercase(), source.span_of(rule.name));
            if reader.defined.contains(&name) || !reader.extended.insert(name) {
                continue;
            }
            match core_name(rule.name) {
                Some(core) => reader.supplied.push((core, span)),
                None => {
                    let message = format!("`{}` has no rule with `=`, so it has only what `=/` adds", rule.name);
                    source.warn(Code::UndefinedName, span, message, "copy in the rule that it extends");
                }
            }
        }
        reader
    }

    fn is_extended(&self, name: &str) -> bool {
        self.extended.contains(&name.to_lowercase())
    }

    /// The spelling that `name` goes by.
    fn name(&mut self, name: &str, span: Span) -> &'a str {
        self.spellings.entry(name.to_lowercase()).or_insert_with(|| {
            let core = core_name(name);
            self.supplied.extend(core.map(|core| (core, span)));
            core.unwrap_or(self.source.slice(span))
        })
    }

    fn definition(&mut self, rule: &RuleText<'a>) -> Result<Definition<'a>> {
        let source = self.source;
        let (span, arrow) = (source.span_of(rule.name), source.span_of(rule.arrow));
        let name = self.name(rule.name, span);
        let mut parts = lexer::parts(source, &rule.lines)?;
        warn_of_slips(source, &parts);
        let says_empty = described::means_empty(name) || described::means_empty(rule.lines[0]);
        if parts.is_empty() && !says_empty {
            return Ok(Definition::new(name, span, vec![described::token(source, name.into(), arrow)]));
        }
        parts.iter_mut().for_each(|(part, span)| self.resolve(part, *span));
        let mut alternatives = expression::parse(source, parts, arrow)?;
        for alternative in &mut alternatives {
            // `port = <port>` points to another document, and is no cycle.
            let is_own = matches!(&alternative.items[..], [only] if matches!(&only.kind, Kind::Name(it) if it == name));
            if is_own && source.slice(alternative.span).starts_with('<') {
                *alternative = described::token(source, name.into(), alternative.span);
            }
        }
        Ok(Definition::new(name, span, alternatives))
    }

    fn resolve(&mut self, part: &mut Part<'a>, span: Span) {
        match part {
            Part::Leaf(Kind::Name(name)) => *name = self.name(name, span).into(),
            // The name of a rule may stand in angle brackets.
            Part::Leaf(Kind::Prose(text))
                if self.spellings.contains_key(&text.to_lowercase()) || core_name(text).is_some() =>
            {
                *part = Part::Leaf(Kind::Name(self.name(text, span).into()));
            }
            Part::List(_, separator) => {
                if !self.has_lists {
                    self.begin_lists(span);
                }
                for item in separator {
                    if let Kind::Name(name) = &mut item.kind {
                        *name = self.name(name, span).into();
                    }
                }
            }
            _ => {}
        }
    }

    fn begin_lists(&mut self, span: Span) {
        self.has_lists = true;
        let message = "`#` is read as HTTP's list in the form that is sent, which has no empty elements";
        self.source.warn(Code::InexactReading, span, message, "write `x *( OWS \",\" OWS x )` to say just that");
        let key = LIST_SPACE.to_lowercase();
        if !self.defined.contains(&key) {
            self.spellings.entry(key).or_insert(LIST_SPACE);
            self.supplied.push((LIST_SPACE, span));
        }
    }

    /// A core rule has no text, and so stands at the point before its first use.
    fn supply_core_rules(&mut self, draft: &mut Draft<'a>) {
        let mut next = 0;
        while let Some(&(core, used)) = self.supplied.get(next) {
            let span = Span::new(used.start(), used.start());
            let mut alternatives = Vec::new();
            for kinds in core_rules::alternatives(core, |name| self.is_extended(name)) {
                let items = kinds.into_iter().map(|kind| match kind {
                    Kind::Name(name) => Kind::Name(self.name(&name, span).into()).at(span),
                    other => other.at(span),
                });
                alternatives.push(Alternative::new(items.collect(), span));
            }
            draft.definitions.push(Definition::new(self.name(core, span), span, alternatives));
            next += 1;
        }
    }
}

/// Warns of what has a reading, but more likely comes from another notation or from a slip.
fn warn_of_slips(source: &Source, parts: &[(Part, Span)]) {
    for (at, (part, span)) in parts.iter().enumerate() {
        let (before, after) = (parts[..at].last(), parts.get(at + 1));
        let follows_operand = before.is_some_and(|(it, _)| it.ends_operand());
        match part {
            Part::Bar if !follows_operand || matches!(after, None | Some((Part::Close(..), _))) => {
                let help = "remove the bar, or write `\"\"` if the empty word is meant";
                source.warn(Code::DoubtfulEpsilon, *span, "this bar has an empty alternative beside it", help);
            }
            Part::Prefix(_)
                if follows_operand
                    && before.is_some_and(|(_, it)| it.end() == span.start())
                    && after.is_some_and(|(_, it)| it.start() > span.end()) =>
            {
                let help = "in ABNF a count stands before what it repeats";
                source.warn(Code::DoubtfulOperator, *span, "this repeats what follows it", help);
            }
            _ => {}
        }
    }
}
