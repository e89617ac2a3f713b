//! The findings as SARIF 2.1.0, which code hosts and editors show beside the source.

use itertools::Itertools;
use serde_json::{Value, json};

use super::cause::with_readings;
use super::line::Line;
use super::lint::summary;
use super::word::abridged;
use crate::ambiguity::Fault;
use crate::answer::{Answer, Lint, LintedFile};
use crate::grammar::RuleId;
use crate::lint::{Finding, Open, spelling};
use crate::support::{Diagnostic, counted};

const OTHER: (&str, &str) = ("ambiguity", "two trees of one sentence part here");
const OPEN: (&str, &str) = ("open-place", "neither a sentence with two trees nor a proof was found");
const MOST_RELATED: usize = 100;

impl Lint {
    /// A SARIF 2.1.0 log with a result for each finding and each open place. Accepted findings are
    /// marked as suppressed.
    ///
    /// ```
    /// use gramlens::answer::{Lint, LintOptions};
    ///
    /// let lint = Lint::ask(&["E -> E+E | a".parse()?], &LintOptions::new())?;
    /// assert!(lint.to_sarif().contains(r#""ruleId": "associativity""#));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn to_sarif(&self) -> String {
        let results = self.files.iter().flat_map(|file| {
            let findings = file.findings().into_iter().map(|finding| finding_result(file, &finding));
            findings.chain(file.open.iter().map(|open| open_result(file, open)))
        });
        let faults = Fault::ALL.iter().map(|&fault| {
            json!({ "id": rule_id(Some(fault)), "shortDescription": { "text": fault.description() }, "help": { "text": fault.cure() } })
        });
        let others = [OTHER, OPEN].map(|(id, text)| json!({ "id": id, "shortDescription": { "text": text } }));
        let rules = faults.chain(others).collect_vec();
        let stopped = self.limit().map(|limit| json!({ "level": "error", "message": message(&limit.to_string()) }));
        let notifications = self.warnings().iter().map(notification).chain(stopped).collect_vec();
        let log = json!({
            "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": { "name": "gramlens", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
                "invocations": [{ "executionSuccessful": self.limit().is_none(), "toolExecutionNotifications": notifications }],
                "columnKind": "unicodeCodePoints",
                "results": results.collect_vec(),
            }],
        });
        format!("{log:#}\n")
    }
}

fn rule_id(fault: Option<Fault>) -> String {
    fault.map_or(OTHER.0, Fault::name).replace(' ', "-")
}

/// In SARIF's messages, square brackets make links and braces hold arguments.
fn message(text: &str) -> Value {
    let escaped = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    json!({ "text": escaped.replace('{', "{{").replace('}', "}}") })
}

fn plain(line: &Line) -> String {
    line.0.iter().map(|span| span.text.as_str()).collect::<String>().split_whitespace().join(" ")
}

fn notification(warning: &Diagnostic) -> Value {
    let text = warning.file().into_iter().chain([&*warning.to_string()]).join(": ");
    json!({ "level": "warning", "descriptor": { "id": warning.code() }, "message": message(&text) })
}

fn finding_result(file: &LintedFile, finding: &Finding) -> Value {
    let first = &file.causes[finding.causes[0]];
    let [either, or] = with_readings(first.trees(), |readings| readings.bracketed(false).each_ref().map(plain));
    let (what, sentence) = (plain(&summary(file, finding)), abridged(first.word()));
    let text = format!("{}: {what}. In the sentence {sentence}, it reads either {either} or {or}", first.nonterminal());
    let rules = finding.causes.iter().flat_map(|&cause| file.causes[cause].site.rules());
    let mut locations = rules.map(|rule| location(file, rule)).unique();
    let mut result = json!({
        "ruleId": rule_id(first.kind),
        "level": "error",
        "message": message(&text),
        "locations": Vec::from_iter(locations.next()),
        "relatedLocations": locations.take(MOST_RELATED).collect_vec(),
        "partialFingerprints": { "cause/v1": spelling(&file.grammar, first.site) },
    });
    if first.is_accepted() {
        result["suppressions"] = json!([{ "kind": "external", "status": "accepted" }]);
    }
    result
}

fn open_result(file: &LintedFile, open: &Open) -> Value {
    let reach = counted(open.searched_below, "token");
    let text = format!(
        "No sentence of fewer than {reach} has two trees that part here, and there is no proof for longer ones"
    );
    json!({
        "ruleId": OPEN.0,
        "kind": "open",
        "level": "none",
        "message": message(&text),
        "locations": [location(file, open.site.both()[0])],
    })
}

fn location(file: &LintedFile, rule: RuleId) -> Value {
    let place = file.authorship.place(rule);
    let name = place.map_or(file.grammar.file_name(), |place| file.grammar.file_of(place));
    let mut physical = json!({ "artifactLocation": { "uri": uri(name.unwrap_or("-")) } });
    if let Some(place) = place {
        let end = place.column + place.width;
        physical["region"] = json!({ "startLine": place.line, "startColumn": place.column, "endColumn": end });
    }
    json!({ "physicalLocation": physical })
}

/// The file's path as a URI reference, relative if the path is.
fn uri(name: &str) -> String {
    let path = name.replace('\\', "/");
    let (scheme, path) = match path.split_once(":/") {
        Some((drive, rest)) if drive.len() == 1 => (format!("file:///{drive}:/"), rest),
        _ if path.starts_with('/') => ("file://".to_owned(), &*path),
        _ => (String::new(), path.trim_start_matches("./")),
    };
    let encoded = path.bytes().map(|byte| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    });
    scheme + &encoded.collect::<String>()
}
