//! An LL or LR table: its rules and item sets, its conflicts, and the parser's run.

use std::io;

use itertools::Itertools;

use super::contract::{Explain, Wording};
use super::document::Document;
use super::line::{Line, Role, spans, width};
use super::rules::{bare_rules_note, more_in_json};
use super::sheet::word_sheet;
use super::word::{abridged, accepted, rejected};
use crate::answer::ParsingTable;
use crate::course::{Dispute, Entry, Nature, Parsing};
use crate::grammar::RuleId;
use crate::lr::ShownItem;
use crate::normal::Form;
use crate::render::{Exhibit, Part, Picture, Sheet, Subject};
use crate::support::{counted, shortened, some_of};

const MOST_CONFLICTS: usize = 24;
const LONGEST_RULE: usize = 80;
const MOST_ENTRIES: usize = 6;

impl Explain for ParsingTable {
    fn notes(&self) -> Vec<String> {
        bare_rules_note(&self.original).into_iter().collect()
    }

    fn picture(&self) -> Option<Picture<'_>> {
        Some(Picture(self.subject(if self.draws_automaton { Part::Automaton } else { Part::TableAndRun })))
    }
}

impl ParsingTable {
    fn subject(&self, part: Part) -> Subject<'_> {
        Subject::Parsing(Exhibit { parsing: &self.parsing, part, is_blank: self.is_blank })
    }
}

impl Wording for ParsingTable {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let parsing = &self.parsing;
        // What is too large is refused before anything is written. A page says so in the picture's place.
        let (mut table, mut run) = (None, None);
        if !document.has_pictures() {
            table = Some(Sheet::of_table(parsing, self.is_blank)?);
            run = parsing.run.as_ref().map(|run| Sheet::of_run(parsing, run, self.is_blank)).transpose()?;
            word_rules(document, parsing)?;
            if !self.is_blank {
                word_item_sets(document, parsing)?;
            }
        }
        let as_text = |sheet: Option<Sheet>| {
            move |document: &mut Document<'_>| sheet.iter().try_for_each(|sheet| word_sheet(document, sheet))
        };
        document.figure("the table", self.subject(Part::Table), as_text(table))?;
        if !self.is_blank {
            document.gap()?;
            word_conflicts(document, self)?;
        }
        if let Some(own) = &parsing.run {
            document.gap()?;
            document.figure("the run", self.subject(Part::Run), as_text(run))?;
            if !self.is_blank {
                document.gap()?;
                match &own.rejection {
                    Some(rejection) => rejected(document, &own.word, rejection)?,
                    None => accepted(document, &own.word)?,
                }
            }
        }
        if !parsing.is_ll() {
            document.figure("the automaton", self.subject(Part::Automaton), |_| Ok(()))?;
        }
        Ok(())
    }
}

fn rule_text(parsing: &Parsing, rule: RuleId) -> String {
    parsing.grammar.rule_text(parsing.origins[rule.index()])
}

fn word_rules(document: &mut Document<'_>, parsing: &Parsing) -> io::Result<()> {
    document.heading("The rules")?;
    let columns = parsing.rules.len().to_string().len() + 2;
    let added = format!("{} → {}", parsing.added_start(), parsing.grammar.symbol_text(parsing.rules.start.into()));
    let rules = [added].into_iter().chain(parsing.rules.iter().map(|(id, _)| rule_text(parsing, id))).enumerate();
    for (number, rule) in rules.skip(usize::from(parsing.is_ll())) {
        document.code(2, spans![Role::Faint.of(format_args!("{:>columns$}", format!("({number})"))), " ", rule])?;
    }
    document.gap()
}

fn item_text(parsing: &Parsing, item: &ShownItem) -> String {
    let (lhs, rhs) = parsing.sides_of(item);
    let lhs = lhs.map_or_else(|| parsing.added_start().into(), |lhs| parsing.grammar.symbol_text(lhs.into()));
    let mut symbols = rhs.into_iter().map(|symbol| parsing.grammar.symbol_text(symbol)).collect_vec();
    symbols.insert(item.dot, "•".into());
    format!("{lhs} → {}", symbols.join(" "))
}

/// Each item with its lookaheads, and the first that has a symbol after its dot with where that leads.
fn word_item_sets(document: &mut Document<'_>, parsing: &Parsing) -> io::Result<()> {
    if parsing.is_ll() {
        return Ok(());
    }
    document.heading("The item sets")?;
    let label_columns = parsing.states.len().to_string().len() + 3;
    for (number, set) in parsing.states.iter().enumerate() {
        let lookaheads = |item: &ShownItem| match &item.lookaheads[..] {
            [] => String::new(),
            tokens => format!("   {}", parsing.grammar.set_text(tokens, false, usize::MAX)),
        };
        let texts = set.items.iter().map(|item| [item_text(parsing, item), lookaheads(item)]).collect_vec();
        let columns = [0, 1].map(|column| texts.iter().map(|text| width(&text[column])).max().unwrap_or(0));
        let mut transitions = set.transitions.iter().peekable();
        for (index, (item, [text, lookaheads])) in set.items.iter().zip(texts).enumerate() {
            let after_dot = parsing.sides_of(item).1.get(item.dot).copied();
            let onward = transitions.next_if(|&&(over, _)| Some(over) == after_dot);
            let onward = onward.map(|&(over, to)| format!("    on {} go to I{to}", parsing.grammar.symbol_text(over)));
            let label = Role::Strong.of(if index == 0 { format!("I{number}") } else { String::new() });
            let item = spans![Line::from(text).padded(columns[0]), Line::from(lookaheads).padded(columns[1])];
            document.code(2, spans![label.padded(label_columns), item, Role::Faint.of(onward.unwrap_or_default())])?;
        }
        document.gap()?;
    }
    Ok(())
}

/// What a reader who compares the table with another must know.
fn word_scope(document: &mut Document<'_>, answer: &ParsingTable) -> io::Result<()> {
    let Parsing { grammar, origins, run, .. } = &answer.parsing;
    let useless = grammar.rules().iter().filter(|(id, _)| origins.binary_search(id).is_err()).collect_vec();
    if !useless.is_empty() {
        let listed =
            some_of(useless.iter().map(|&(id, _)| shortened(&grammar.rule_text(id), LONGEST_RULE)), MOST_ENTRIES);
        document.remark(format!("Left out as useless: {listed}"))?;
    }
    match grammar.end_mark() {
        "$" if run.as_ref().is_some_and(|run| run.word.tokens().last() == Some("$")) => {
            document.remark("The parser adds the $ at the end of the input itself; leave it out of the word.")
        }
        "$" => Ok(()),
        mark => {
            document.remark(format!("Since $ is a terminal here, words hold it, and the end of the input is {mark}."))
        }
    }
}

fn word_conflicts(document: &mut Document<'_>, answer: &ParsingTable) -> io::Result<()> {
    let parsing = &answer.parsing;
    let (method, disputes) = (parsing.method, &parsing.disputes);
    word_scope(document, answer)?;
    let subject = if answer.original.has_precedence() { "without its precedence, the grammar" } else { "the grammar" };
    if disputes.is_empty() {
        return document.paragraph(spans![Role::Good.of("no conflict:"), format!(" {subject} is {method}")]);
    }
    let count = Role::Bad.of(format_args!("{}:", counted(disputes.len(), "conflict")));
    document.paragraph(spans![count, format!(" {subject} is not {method}")])?;
    // Neighbouring cells of a row mostly tell one story.
    let story = |it: &Dispute| (it.row, it.nature.clone(), parsing.cell(it.row, it.token));
    let groups = disputes.chunk_by(|one, other| story(one) == story(other)).collect_vec();
    for group in groups.iter().take(MOST_CONFLICTS) {
        document.indented(2, spans![cells_line(parsing, group), ": ", entries_line(parsing, &group[0])])?;
        document.indented(4, nature_line(&group[0]))?;
    }
    match groups.iter().skip(MOST_CONFLICTS).map(|group| group.len()).sum::<usize>() {
        0 => Ok(()),
        more => document.remark(spans!["… ", more_in_json(more)]),
    }
}

fn cells_line(parsing: &Parsing, group: &[Dispute]) -> Line {
    let row = match parsing.is_ll() {
        true => parsing.grammar.symbol_text(parsing.nonterminals[group[0].row].into()).into_owned(),
        false => format!("state {}", group[0].row),
    };
    let token = |dispute: &Dispute| match dispute.token == parsing.end() {
        true => "the end".into(),
        false => Role::Quoted.of(parsing.grammar.name(dispute.token)),
    };
    spans![Role::Strong.of(row), " on ", Line::joined(group.iter().map(token), ", ")]
}

fn entries_line(parsing: &Parsing, dispute: &Dispute) -> Line {
    let entries = parsing.cell(dispute.row, dispute.token);
    let entry = |entry: &Entry| match *entry {
        Entry::Expand(rule) => Role::Code.of(rule_text(parsing, rule)),
        Entry::Reduce(rule) => spans!["reduce by ", Role::Code.of(rule_text(parsing, rule))],
        Entry::Shift(state) => format!("shift {state}").into(),
        Entry::Accept | Entry::Match => "accept".into(),
    };
    let more = (entries.len() > MOST_ENTRIES).then(|| "…".into());
    Line::joined(entries.iter().take(MOST_ENTRIES).map(entry).chain(more), ", or ")
}

fn nature_line(dispute: &Dispute) -> Line {
    let harmless = |why: String| spans![Role::Good.of("no ambiguity:"), " ", why];
    let mut line = match &dispute.nature {
        Nature::Real(word) => {
            let sentence = Role::Code.of(abridged(word));
            return spans![Role::Bad.of("a real ambiguity:"), " two parses of ", sentence, " part here"];
        }
        Nature::SettledBy(method) => harmless(format!("it needs better lookahead, and {method} settles it")),
        Nature::SettledWithin(tokens) => harmless(format!("it needs more lookahead, and {tokens} tokens settle it")),
        Nature::Unambiguous if dispute.lacks == Some(Form::NonLeftRecursive) => {
            harmless("the grammar is proved unambiguous, but no lookahead gets past left recursion".into())
        }
        Nature::Unambiguous => harmless("the grammar is proved unambiguous, but one token is too few to choose".into()),
        Nature::Unknown => spans![Role::Marked.of("undecided:"), " no ambiguity was found here, and none ruled out"],
    };
    match dispute.lacks {
        Some(Form::NonLeftRecursive) => line.push("; remove the left recursion"),
        Some(_) => line.push("; left-factor the rules"),
        None => {}
    }
    line
}
