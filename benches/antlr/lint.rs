//! What `lint` costs, whether it names the ambiguities that users reported, and whether `explain` meets any others.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use itertools::Itertools;
use serde::Deserialize;

use crate::oracle::Result;
use crate::program::{Program, Run};
use crate::report::Report;

const GOAL_SECONDS: f64 = 10.0;
const GOAL_MEGABYTES: f64 = 2048.0;

/// From the issues of antlr/grammars-v4: the grammar, the rule, and symbols that the rules of the place must hold.
const REPORTED: [(&str, &str, &[&str]); 5] = [
    // `A<B> c;` is a declaration and an expression.
    ("java/java/JavaParser.g4", "blockStatement", &["localVariableDeclaration", "statement"]),
    // `A` is a class and a type variable.
    ("java/java20/Java20Parser.g4", "unannReferenceType", &["unannClassOrInterfaceType", "unannTypeVariable"]),
    // `ROLLUP (a)` is a clause and a call.
    ("sql/postgresql/PostgreSQLParser.g4", "group_by_item", &["rollup_clause", "a_expr"]),
    // `x || y` is one operation in `a_expr_qual_op`, and also `x ||` with the label `y`. Those part in `target_el`.
    ("sql/postgresql/PostgreSQLParser.g4", "target_el", &["a_expr"]),
    // In `ANALYZE x`, `x` is a schema and a table.
    ("sql/sqlite/SQLiteParser.g4", "analyze_stmt", &[]),
];

#[derive(Deserialize)]
pub struct Lint {
    pub causes: Vec<Cause>,
    open: Vec<Place>,
    places: usize,
}

#[derive(Deserialize)]
pub struct Cause {
    nonterminal: String,
    rules: BTreeSet<Rule>,
    pub start: String,
    pub word: Vec<String>,
    pub text: Option<String>,
    conditional: bool,
}

#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd)]
pub struct Place {
    nonterminal: String,
    rules: BTreeSet<Rule>,
}

#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd)]
struct Rule {
    file: Option<String>,
    line: Option<usize>,
    lhs: String,
    rhs: Vec<Symbol>,
}

#[derive(Clone, Deserialize, Eq, Ord, PartialEq, PartialOrd)]
struct Symbol {
    terminal: Option<String>,
    nonterminal: Option<String>,
}

#[derive(Deserialize)]
struct Explained {
    /// A rejected word has none.
    causes: Option<Vec<Place>>,
    accepted: Option<bool>,
}

impl Cause {
    pub fn place(&self) -> Place {
        Place { nonterminal: self.nonterminal.clone(), rules: self.rules.clone() }
    }
}

impl Rule {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.rhs.iter().filter_map(|symbol| symbol.terminal.as_deref().or(symbol.nonterminal.as_deref()))
    }
}

impl Place {
    fn is(&self, rule: &str, symbols: &[&str]) -> bool {
        self.nonterminal == rule && symbols.iter().all(|name| self.rules.iter().flat_map(Rule::names).contains(name))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let show = |rule: &Rule| format!("{} (line {})", rule.names().join(" "), rule.line.unwrap_or_default());
        write!(out, "{}: {}", self.nonterminal, self.rules.iter().map(show).join(" | "))
    }
}

pub fn measure(run: &Run<Lint>, name: &str, report: &mut Report) {
    report.greatest("lint: most seconds", run.seconds, name);
    report.greatest("lint: most megabytes", run.megabytes, name);
    let cost = format!("{:.2} s, {:.0} MB", run.seconds, run.megabytes);
    let lint = match &run.answer {
        Ok(lint) => lint,
        Err(why) => return report.shortfall("lint fails", format!("{cost}: {why}")),
    };
    report.column(format!("{} causes, {} open of {}, {cost}", lint.causes.len(), lint.open.len(), lint.places));
    report.count("lint: places", lint.places);
    report.count("lint: places open", lint.open.len());
    report.count("lint: grammars with no open place", lint.open.is_empty().into());
    report.count("lint: causes", lint.causes.len());
    report.count("lint: causes through a predicate", lint.causes.iter().filter(|cause| cause.conditional).count());
    report.count("lint: causes with no text", lint.causes.iter().filter(|cause| cause.text.is_none()).count());
    if let Some(limit) = &run.limit {
        report.shortfall("lint reaches a limit", limit);
    } else if run.seconds > GOAL_SECONDS || run.megabytes > GOAL_MEGABYTES {
        report.shortfall("lint costs too much", cost);
    } else {
        report.count(format!("lint: grammars within {GOAL_SECONDS} s and {GOAL_MEGABYTES} MB"), 1);
    }
    for (_, rule, symbols) in REPORTED.iter().filter(|(grammar, ..)| *grammar == name) {
        if let Some(cause) = lint.causes.iter().find(|cause| cause.place().is(rule, symbols)) {
            report.count("lint: reported ambiguities named", 1);
            report.column(format!("names {rule} by {:?}", cause.text.clone().unwrap_or(cause.word.join(" "))));
        } else {
            let state = if lint.open.iter().any(|place| place.is(rule, symbols)) { "open" } else { "called clear" };
            report.shortfall("reported ambiguity not named", format!("{rule} {symbols:?} is {state}"));
        }
    }
}

/// Every cause in an example must be at a place that `lint` did not call clear.
pub fn compare_with_explain(program: Program, lint: &Lint, report: &mut Report) -> Result<()> {
    let files = program.entry.examples.iter().map(PathBuf::as_path).collect_vec();
    let results = program.on_each::<Explained>("explain", &files)?;
    report.count("explain: examples skipped, past the time for the grammar", files.len() - results.len());
    let causes: BTreeSet<_> = lint.causes.iter().map(Cause::place).collect();
    let mut met = BTreeSet::new();
    for (file, result) in files.iter().zip(results) {
        let places = match result {
            Ok(Explained { causes: Some(places), accepted: None | Some(true) }) => places,
            Ok(_) => {
                report.count("explain: examples rejected", 1);
                continue;
            }
            Err(why) => {
                report.shortfall("example not explained", format!("{}: {why}", file.display()));
                continue;
            }
        };
        report.count("explain: examples explained", 1);
        for place in places.into_iter().filter(|place| met.insert(place.clone())) {
            if causes.contains(&place) {
                report.count("explain: places met that are causes of lint", 1);
            } else if lint.open.contains(&place) {
                report.count("explain: places met that lint left open", 1);
            } else {
                report.shortfall("cause at a place called clear", format!("{place}, in {}", file.display()));
            }
        }
    }
    report.column(format!("explain meets {}", met.len()));
    Ok(())
}
