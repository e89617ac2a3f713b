//! The commands and their own arguments.

use std::ffi::OsString;
use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap_complete::Shell;

use crate::answer::Requirement;
use crate::{Error, Form, Notation, ParsingMethod, Pass};

#[derive(Debug, clap::Subcommand)]
pub(super) enum Command {
    Check(Check),
    Count(Count),
    Tree(Tree),
    Derive(Derive),
    Table(Table),
    Pump(Pump),
    Ambiguity(Ambiguity),
    Lint(Lint),
    Explain(Explain),
    Fix(Fix),
    Normalize(Normalize),
    Info(Info),
    Words(Words),
    Compare(Compare),
    Mark(Mark),
    Report(Report),
    Completions(Completions),
}

// The arguments of the commands that take a grammar and words.
#[derive(Debug, clap::Args)]
pub(super) struct WordInput {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// Tokens, glued or parted by blanks; '' or ε is the empty word. Put -- before one that starts with -
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    pub typed: Vec<String>,
    /// Read words from this file, one a line
    #[arg(long = "words", value_name = "FILE")]
    pub list: Option<PathBuf>,
    /// Read this whole file as one word; may be repeated
    #[arg(long, value_name = "FILE")]
    pub file: Vec<PathBuf>,
    /// Let words hold nonterminals, which are then leaves
    #[arg(long)]
    pub sentential: bool,
}

/// Say whether words are in the language, and where they go wrong
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens check 'S -> aSb | ε' aabb abb")]
pub(super) struct Check {
    #[command(flatten)]
    pub input: WordInput,
}

/// Count the parse trees of words, exactly
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens count 'E -> E+E | a' a+a+a+a")]
pub(super) struct Count {
    #[command(flatten)]
    pub input: WordInput,
}

/// Show the parse trees of a word
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens tree 'E -> E+E | a' a+a+a --limit 2 -o trees.svg")]
pub(super) struct Tree {
    #[command(flatten)]
    pub input: WordInput,
    /// Show up to this many trees
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = from_one)]
    pub limit: u64,
    /// Begin with this tree, counting from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = from_one)]
    pub nth: u64,
    /// Show all trees as one shared forest
    #[arg(long, conflicts_with_all = ["limit", "nth"])]
    pub forest: bool,
    /// Also draw it: .svg, .png, .dot, .tex or .pdf
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Show a leftmost or rightmost derivation, or check one of yours
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens derive 'S -> aSb | ε' aabb\n  \
    gramlens derive 'S -> aSb | ε' --verify 'S => aSb => ab'")]
pub(super) struct Derive {
    #[command(flatten)]
    pub input: WordInput,
    /// Rewrite the leftmost nonterminal in each step, as is the default; with --verify, require that
    #[arg(long, conflicts_with = "rightmost")]
    pub leftmost: bool,
    /// Rewrite the rightmost nonterminal in each step; with --verify, require that
    #[arg(long)]
    pub rightmost: bool,
    /// Follow this tree, counting from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = from_one)]
    pub nth: u64,
    /// Check the derivation in this file, or typed here: forms parted by arrows or line ends. It must end in WORD, if given
    #[arg(long, value_name = "FILE", conflicts_with = "nth")]
    pub verify: Option<PathBuf>,
    /// Also draw it: .svg, .png, .dot, .tex or .pdf
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Fill a CYK, LL or LR table, as textbooks do
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens table 'S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a' baaba\n  \
    gramlens table 'S -> CC; C -> cC | d' cdd --method slr1")]
pub(super) struct Table {
    #[command(flatten)]
    pub input: WordInput,
    /// Make this parser's table, and with a word show its run; a conflict exits with 1 [default: CYK]
    #[arg(long, ignore_case = true, conflicts_with_all = ["steps", "cell", "sentential"])]
    #[arg(value_parser = one_of(ParsingMethod::ALL, ParsingMethod::name, ParsingMethod::description, other_method_names))]
    pub method: Option<ParsingMethod>,
    /// Say why each nonterminal is in each cell of the CYK table
    #[arg(long, conflicts_with = "cell")]
    pub steps: bool,
    /// Say that for the cell of these tokens, counting from 1, such as 2-4
    #[arg(long, value_name = "FIRST-LAST", value_parser = tokens)]
    pub cell: Option<Range<usize>>,
    /// Leave the cells empty, as an exercise
    #[arg(long, conflicts_with_all = ["steps", "cell"])]
    pub blank: bool,
    /// Have -o draw the LR automaton in place of the table
    #[arg(long, requires_all = ["method", "output"])]
    pub automaton: bool,
    /// Also draw it: .svg, .png, .dot, .tex or .pdf; or write all of it as .html
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Split a word into u v w x y, as in the pumping lemma
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens pump 'S -> aSb | c' aacbb")]
pub(super) struct Pump {
    #[command(flatten)]
    pub input: WordInput,
}

/// Find a word with two parse trees, or prove that there is none
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens ambiguity 'E -> E+E | a' -o witness.svg")]
pub(super) struct Ambiguity {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// Search all words of at most N tokens, and no longer one [default: every method, for 10 s]
    #[arg(short = 'n', long, value_name = "N")]
    pub max_length: Option<u64>,
    /// Also list the first K ambiguous words
    #[arg(long, value_name = "K")]
    pub list: Option<usize>,
    /// Only search
    #[arg(long)]
    pub no_proof: bool,
    /// Also draw the witness: .svg, .png, .dot, .tex or .pdf
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// List every cause of ambiguity once, and prove the rest clear
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens lint 'S -> if c S | if c S else S | E; E -> E + E | id'\n  \
    gramlens lint parser.y --baseline known.txt -o lint.sarif")]
pub(super) struct Lint {
    /// Files, `-` for standard input, or the rules themselves
    #[arg(value_name = "GRAMMAR", required = true, value_hint = clap::ValueHint::FilePath)]
    pub grammars: Vec<OsString>,
    /// Give just the causes with a sentence of at most N tokens, and all of those [default: a fixed effort]
    #[arg(short = 'n', long, value_name = "N")]
    pub max_length: Option<u64>,
    /// Fail only on causes that this file does not name
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write all present causes to the baseline
    #[arg(long, requires = "baseline")]
    pub accept: bool,
    /// Also write .sarif for a code host, or .html with every cause drawn
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Say why words have several trees: the causes at work, and where
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens explain 'E -> E+E | E*E | a' 'a+a*a' -o trees.svg")]
pub(super) struct Explain {
    #[command(flatten)]
    pub input: WordInput,
    /// Also draw two trees: .svg, .png, .dot, .tex or .pdf; or every cause: .html
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Make Chomsky's normal form (CNF) or another, with the working
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens normalize 'S -> aSb | ε' --to cnf --steps\n  \
    gramlens normalize 'S -> aSb | ε' --passes start,del,unit,term,bin")]
#[command(group(clap::ArgGroup::new("goal").required(true)))]
pub(super) struct Normalize {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// The form to reach
    #[arg(long, group = "goal", value_name = "FORM", ignore_case = true)]
    #[arg(value_parser = one_of(Form::ALL, Form::name, Form::description, other_form_names))]
    pub to: Option<Form>,
    /// The passes to run, in this order
    #[arg(long, group = "goal", value_name = "PASS,...", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Pass::ALL, Pass::name, Pass::description, other_form_names))]
    pub passes: Vec<Pass>,
    /// Show each pass's sets, its changes and the grammar after it
    #[arg(long)]
    pub steps: bool,
    /// Let ε leave the language, and add no start symbol for it
    #[arg(long)]
    pub drop_empty_word: bool,
    /// Write the grammar to this file; as JSON if its name ends in .json. With --steps, .tex or .html gets the working
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Make an unambiguous grammar of the same language
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  gramlens fix 'E -> E+E | E*E | (E) | a'\n  gramlens fix parser.y -o fixed.y")]
pub(super) struct Fix {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// The order of operators, loosest first, such as 'left + -; left * /; prefix -; right ^' [default: the usual one]
    #[arg(long, value_name = "ORDER")]
    pub prefer: Option<String>,
    /// Give new rules for a yacc file too, and not its own text with precedence added
    #[arg(long)]
    pub rewrite: bool,
    /// Write the grammar to this file; as JSON if its name ends in .json
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Show how a grammar was read, FIRST and FOLLOW, and its properties
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens info 'S -> aSb | A; A -> aA | ε'")]
pub(super) struct Info {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// Show how FIRST and FOLLOW are found, round by round
    #[arg(long)]
    pub steps: bool,
    /// Also draw which nonterminal uses which: .dot, or with Graphviz .svg, .png or .pdf
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// List, count or sample the words of the language
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens words 'S -> (S)S | ε' -n 6")]
pub(super) struct Words {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub grammar: OsString,
    /// Words of at most N tokens; with --sample, of exactly N
    #[arg(short = 'n', long, value_name = "N")]
    pub max_length: u64,
    /// Stop after K words
    #[arg(long, value_name = "K", conflicts_with_all = ["counts", "sample"])]
    pub limit: Option<u64>,
    /// Give the number of words of each length, and how many of them are ambiguous
    #[arg(long, conflicts_with = "sample")]
    pub counts: bool,
    /// Draw K words, each word of N tokens as likely as any other
    #[arg(long, value_name = "K")]
    pub sample: Option<u64>,
    /// The seed for --sample
    #[arg(long, value_name = "S", default_value_t = 0, requires = "sample")]
    pub seed: u64,
}

/// Find a word on which two grammars differ, or prove them equal
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens compare 'S -> aSb | ε' 'S -> aSb | SS | ε'")]
pub(super) struct Compare {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub first: OsString,
    /// Likewise
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub second: OsString,
    /// Compare all words of at most N tokens, and no longer one [default: for 10 s]
    #[arg(short = 'n', long, value_name = "N")]
    pub max_length: Option<u64>,
    /// Show the lemmas of a proof
    #[arg(long)]
    pub steps: bool,
    /// --start for the first grammar alone
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub start_first: Option<String>,
    /// --start for the second grammar alone
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub start_second: Option<String>,
    /// --notation for the first grammar alone
    #[arg(long, value_name = "NAME", help_heading = "Reading", value_parser = notation(), hide_possible_values = true)]
    pub notation_first: Option<Notation>,
    /// --notation for the second grammar alone
    #[arg(long, value_name = "NAME", help_heading = "Reading", value_parser = notation(), hide_possible_values = true)]
    pub notation_second: Option<Notation>,
    /// --epsilon for the first grammar alone
    #[arg(long, value_name = "TEXT", help_heading = "Reading")]
    pub epsilon_first: Option<String>,
    /// --epsilon for the second grammar alone
    #[arg(long, value_name = "TEXT", help_heading = "Reading")]
    pub epsilon_second: Option<String>,
}

/// Mark a class's answers against a model, each with its reason
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens mark model.txt submissions/ --require unambiguous -o marks.csv\n\n\
    --timeout holds for each answer, and --start for the model alone.")]
pub(super) struct Mark {
    /// A file, `-` for standard input, or the rules themselves
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub model: OsString,
    /// Files, folders of them, or the rules themselves
    #[arg(value_name = "ANSWER", required = true, value_hint = clap::ValueHint::AnyPath)]
    pub answers: Vec<PathBuf>,
    /// Also require this: unambiguous, a normal form such as cnf, or a class such as ll1; may be repeated
    #[arg(long, value_name = "PROPERTY", value_delimiter = ',')]
    pub require: Vec<Requirement>,
    /// Also write a spreadsheet, .csv, or a page, .html
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Put all about a grammar and some words on one HTML page
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens report 'E -> E+E | a' a+a+a -o report.html")]
pub(super) struct Report {
    #[command(flatten)]
    pub input: WordInput,
    /// Search for an ambiguous word of at most N tokens [default: every method, for 10 s]
    #[arg(short = 'n', long, value_name = "N")]
    pub max_length: Option<u64>,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    pub output: PathBuf,
}

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens completions bash > ~/.local/share/bash-completion/completions/gramlens")]
pub(super) struct Completions {
    pub shell: Shell,
}

pub(super) fn notation() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.iter().map(|notation| notation.name()))
        .try_map(|name| name.parse::<Notation>())
}

fn one_of<T: Copy + Send + Sync + FromStr<Err = Error>>(
    all: &'static [T],
    name: fn(T) -> &'static str,
    help: fn(T) -> &'static str,
    aliases: fn(&str) -> &'static [&'static str],
) -> impl TypedValueParser<Value = T> {
    let values =
        all.iter().map(|&value| PossibleValue::new(name(value)).help(help(value)).aliases(aliases(name(value))));
    PossibleValuesParser::new(values).try_map(|typed| typed.parse::<T>())
}

fn other_form_names(name: &str) -> &'static [&'static str] {
    if name == "greibach" { &["gnf"] } else { &[] }
}

fn other_method_names(name: &str) -> &'static [&'static str] {
    match name {
        "ll1" => &["ll(1)"],
        "lr0" => &["lr(0)"],
        "slr1" => &["slr(1)"],
        "lalr1" => &["lalr(1)"],
        _ => &["lr(1)"],
    }
}

/// `2-4` or `3`, as positions from 0.
fn tokens(text: &str) -> Result<Range<usize>, &'static str> {
    let (first, last) = text.split_once(['-', '–', ',']).unwrap_or((text, text));
    match (first.trim().parse::<usize>(), last.trim().parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first - 1..last),
        _ => Err("expected the numbers of a first and a last token, such as 2-4"),
    }
}

fn from_one(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("expected a whole number from 1 on, and below 2^64")
}
