//! The JSON of `gramlens ambiguity`.

use serde::Serialize;

use super::ambiguity::Answer;
use crate::ambiguity::{ConflictReport, Listing, Uncleared, Verdict, Witness};
use crate::cli::json::{LimitJson, TreeJson, WordJson};
use crate::grammar::{Grammar, RuleId};
use crate::lr::Resolved;
use crate::notation::json::RuleJson;
use crate::support::Limit;

#[derive(Default, Serialize)]
pub(super) struct Document<'a> {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<WitnessJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    uncleared: Vec<Vec<PlacedRule<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    listed: Option<Vec<Listed<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflicts: Option<Conflicts<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<LimitJson>,
}

#[derive(Serialize)]
struct WitnessJson<'a> {
    word: WordJson<'a>,
    shortest: bool,
    trees: String,
    shown: [TreeJson<'a>; 2],
    nonterminal: &'a str,
    from: usize,
    to: usize,
    rules: Vec<PlacedRule<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<&'static str>,
    others: Vec<Other<'a>>,
}

#[derive(Serialize)]
struct PlacedRule<'a> {
    #[serde(flatten)]
    rule: RuleJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
}

#[derive(Serialize)]
struct Other<'a> {
    nonterminal: &'a str,
    phrase: WordJson<'a>,
}

#[derive(Serialize)]
struct Listed<'a> {
    word: WordJson<'a>,
    trees: String,
}

#[derive(Serialize)]
struct Conflicts<'a> {
    shift_reduce: usize,
    reduce_reduce: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<u64>,
    list: Vec<Conflict<'a>>,
}

#[derive(Serialize)]
struct Conflict<'a> {
    description: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<WordJson<'a>>,
}

fn placed<'a>(grammar: &'a Grammar, rules: impl IntoIterator<Item = RuleId>) -> Vec<PlacedRule<'a>> {
    let line = |rule| grammar.place(rule).map(|place| place.line);
    rules
        .into_iter()
        .map(|rule| PlacedRule { rule: RuleJson::new(grammar, &grammar.rules()[rule]), line: line(rule) })
        .collect()
}

impl<'a> Document<'a> {
    pub fn new(grammar: &'a Grammar, answer: &'a Answer, listing: Option<&'a Listing>, limit: Option<&Limit>) -> Self {
        let listed = listing.map(|listing| {
            listing
                .words
                .iter()
                .map(|(word, count)| Listed { word: WordJson(word), trees: count.to_string() })
                .collect()
        });
        let is_ambiguous = matches!(answer.verdict, Verdict::Ambiguous(_));
        let conflicts =
            answer.conflicts.as_ref().map(|(resolved, report)| Conflicts::new(resolved, report, is_ambiguous));
        let common = Self { listed, conflicts, limit: limit.map(LimitJson::from), ..Self::default() };
        match &answer.verdict {
            Verdict::Ambiguous(witness) => {
                Self { verdict: "ambiguous", witness: Some(WitnessJson::new(grammar, witness)), ..common }
            }
            Verdict::Unambiguous(proof) => Self { verdict: "unambiguous", proof: Some(proof.to_string()), ..common },
            Verdict::Undecided(undecided) => {
                let uncleared = undecided.uncleared.iter().map(|place| match *place {
                    Uncleared::Rules(rules) => placed(grammar, rules),
                    Uncleared::Split(rule) => placed(grammar, [rule]),
                });
                Self {
                    verdict: "undecided",
                    searched_to: undecided.searched_to,
                    uncleared: uncleared.collect(),
                    ..common
                }
            }
        }
    }
}

impl<'a> WitnessJson<'a> {
    fn new(grammar: &'a Grammar, witness: &'a Witness) -> Self {
        let others = witness.others.iter();
        Self {
            word: WordJson(witness.word()),
            shortest: witness.is_shortest(),
            trees: witness.count().to_string(),
            shown: witness.trees().each_ref().map(TreeJson),
            nonterminal: witness.nonterminal(),
            from: witness.span().start,
            to: witness.span().end,
            rules: placed(grammar, witness.parting_nodes().iter().filter_map(|node| node.rule())),
            fault: witness.fault().map(|fault| fault.name()),
            others: others
                .map(|other| Other { nonterminal: grammar.name(other.nonterminal), phrase: WordJson(&other.phrase) })
                .collect(),
        }
    }
}

impl<'a> Conflicts<'a> {
    fn new(resolved: &Resolved, report: &'a ConflictReport, was_searched: bool) -> Self {
        let [shift_reduce, reduce_reduce] = resolved.conflict_counts();
        let list = resolved
            .conflict_texts()
            .into_iter()
            .zip(&report.sentences)
            .map(|(description, sentence)| Conflict { description, word: sentence.as_ref().map(WordJson) });
        Self {
            shift_reduce,
            reduce_reduce,
            searched_to: was_searched.then_some(report.searched_to),
            list: list.collect(),
        }
    }
}
