//! Precedence does what it does in Bison: on random grammars, the same conflicts are left and the same trees kept.
//!
//! Run it with `cargo test --test bison -- --ignored`; `GRAMLENS_BISON_GRAMMARS=2000` makes a longer run.
#![cfg(feature = "cli")]

use std::fmt::Write;
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;
use fastrand::Rng;
use gramlens::{Grammar, Parser, ReadOptions};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::Value;

const TOKENS: [char; 3] = ['a', 'b', 'c'];
const NONTERMINALS: [char; 3] = ['S', 'T', 'U'];
const DECLARATIONS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
const MAX_WORD_LENGTH: usize = 5;
const DEFAULT_GRAMMARS: u64 = 200;

/// Each value is a list of trees, as hashes. Mere numbers would not do: with ε-rules Bison can merge one tree twice.
const PROLOGUE: &str = r"%glr-parser
%define api.value.type {struct Tree *}
%code {
#include <stdio.h>
#include <stdlib.h>
#define YYMAXDEPTH 20000
typedef struct Tree { unsigned long long hash; struct Tree *rest; } Tree;
static char line[64], *next;
static Tree *trees;
static Tree *add(unsigned long long hash, Tree *rest) {
    Tree *list = malloc(sizeof *list);
    *list = (Tree) { hash, rest };
    return list;
}
static Tree *node(int label) { return add(label, 0); }
static Tree *attach(Tree *parents, Tree *children) {
    Tree *list = 0;
    for (; parents; parents = parents->rest)
        for (Tree *child = children; child; child = child->rest) {
            unsigned long long hash = (parents->hash * 0x9e3779b97f4a7c15 + child->hash) * 0xbf58476d1ce4e5b9;
            list = add(hash ^ hash >> 29, list);
        }
    return list;
}
static Tree *unite(Tree *list, Tree *more) {
    for (Tree *old = list; more; more = more->rest) {
        Tree *same = old;
        while (same && same->hash != more->hash) same = same->rest;
        if (!same) list = add(more->hash, list);
    }
    return list;
}
static int yylex(void) { yylval = node(*next); return *next == '\n' ? 0 : *next++; }
static void yyerror(const char *message) { (void) message; }
}
%token 'a' 'b' 'c' P
";

/// Prints the number of trees of each line, or -1 where the parser's stacks overflow.
const EPILOGUE: &str = r#"%%
int main(void) {
    while ((next = fgets(line, sizeof line, stdin))) {
        int failure = yyparse(), count = 0;
        for (; trees; trees = trees->rest) count++;
        printf("%d\n", failure == 0 ? count : failure == 1 ? 0 : -1);
    }
}
"#;

/// A left side and a right side; capitals are nonterminals.
type Rule = (char, String);

/// The start symbol derives some word, since Bison refuses a grammar where it does not.
fn random_rules(rng: &mut Rng) -> Vec<Rule> {
    let nonterminals = &NONTERMINALS[..rng.usize(1..=NONTERMINALS.len())];
    let mut rules = Vec::new();
    // S comes last, because Bison 3.8 writes broken C if the last `%merge` is that of a useless nonterminal.
    for &lhs in nonterminals.iter().rev() {
        for _ in 0..rng.usize(2..=4) {
            let length = [0, 1, 1, 1, 2, 2, 2, 3, 3, 3][rng.usize(..10)];
            let symbol = |_| {
                let kind = if rng.bool() { nonterminals } else { &TOKENS };
                kind[rng.usize(..kind.len())]
            };
            rules.push((lhs, (0..length).map(symbol).collect()));
        }
    }
    if deriving_only(&TOKENS, &rules).contains(&'S') { rules } else { random_rules(rng) }
}

/// These tokens, and the nonterminals that derive a word with no others.
fn deriving_only(tokens: &[char], rules: &[Rule]) -> Vec<char> {
    let mut found = tokens.to_vec();
    while let Some((lhs, _)) =
        rules.iter().find(|(lhs, rhs)| !found.contains(lhs) && rhs.chars().all(|symbol| found.contains(&symbol)))
    {
        found.push(*lhs);
    }
    found
}

/// Whether the rules have a cycle or hidden left recursion, on which Bison's GLR parser may never end.
fn may_loop(rules: &[Rule]) -> bool {
    let nullable = deriving_only(&[], rules);
    let vanishes = |symbols: &str| symbols.chars().all(|symbol| nullable.contains(&symbol));
    // Each way for a symbol to come first in another: is it behind vanishing symbols, and can it stand alone?
    let mut corners = Vec::new();
    for (lhs, rhs) in rules {
        for (place, symbol) in rhs.char_indices().filter(|&(place, _)| vanishes(&rhs[..place])) {
            corners.push((*lhs, symbol, place > 0, vanishes(&rhs[place + 1..])));
        }
    }
    for _ in NONTERMINALS {
        let chains = corners.iter().cartesian_product(&corners).filter(|(outer, inner)| outer.1 == inner.0);
        let longer = chains.map(|(outer, inner)| (outer.0, inner.1, outer.2 || inner.2, outer.3 && inner.3));
        corners = corners.iter().copied().chain(longer).unique().collect();
    }
    corners.iter().any(|&(outer, inner, is_hidden, is_alone)| outer == inner && (is_hidden || is_alone))
}

/// The rules under random precedence, as a whole program for Bison. gramlens reads the same text.
fn yacc_text(rules: &[Rule], lr_type: &str, counts_trees: bool, rng: &mut Rng) -> String {
    let mut text = format!("{PROLOGUE}%define lr.type {lr_type}");
    let mut names = ["'a'", "'b'", "'c'", "P"];
    rng.shuffle(&mut names);
    for (place, name) in names[..rng.usize(2..=names.len())].iter().enumerate() {
        if place == 0 || rng.u8(..3) > 0 {
            write!(text, "\n{}", DECLARATIONS[rng.usize(..DECLARATIONS.len())]).unwrap();
        }
        write!(text, " {name}").unwrap();
    }
    text += if counts_trees { "\n%%\ntop: S { trees = $1; };\n" } else { "\n%start S\n%%\n" };
    for (number, rule) in (1..).zip(rules) {
        let prec = if rng.u8(..3) == 0 { format!(" %prec {}", names[rng.usize(..names.len())]) } else { String::new() };
        text += &rule_line(number, rule, &prec);
    }
    text + EPILOGUE
}

fn rule_line(number: u32, (lhs, rhs): &Rule, prec: &str) -> String {
    let spell = |symbol: char| if TOKENS.contains(&symbol) { format!("'{symbol}'") } else { symbol.to_string() };
    let symbols = if rhs.is_empty() { "%empty".to_owned() } else { rhs.chars().map(spell).join(" ") };
    let trees = (1..=rhs.len()).fold(format!("node({number})"), |trees, place| format!("attach({trees}, ${place})"));
    format!("{lhs}: {symbols}{prec} %merge <unite> {{ $$ = {trees}; }};\n")
}

fn command(program: impl AsRef<Path>, folder: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command.current_dir(folder).env("LC_ALL", "C").timeout(Duration::from_secs(60));
    command
}

/// Makes `g.c` of `g.y`, and gives the warnings. Beside a useless nonterminal Bison 3.8 can crash on LR(1) tables,
/// or drop lookaheads from them, so there it gives nothing. Nor does it where it aborts on a conflict behind `%nonassoc`.
fn run_bison(folder: &Path, is_lalr: bool) -> Option<String> {
    let run = command("bison", folder).args(["-o", "g.c", "g.y"]).assert();
    let warnings = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
    if !is_lalr && warnings.contains("useless in grammar") || warnings.contains("conflict_list_free") {
        return None;
    }
    run.success();
    Some(warnings)
}

fn conflicts_in(warnings: &str) -> [u64; 2] {
    ["shift/reduce", "reduce/reduce"].map(|kind| {
        let number = warnings.split_whitespace().tuple_windows().find(|&(_, word)| word == kind);
        number.map_or(0, |(number, _)| number.parse().unwrap())
    })
}

fn our_conflicts(folder: &Path) -> [u64; 2] {
    let mut gramlens = command(env!("CARGO_BIN_EXE_gramlens"), folder);
    let output = gramlens.args(["ambiguity", "g.y", "-n", "0", "--no-proof", "--json"]).output().unwrap();
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(answer["verdict"].is_string(), "{answer}");
    ["shift_reduce", "reduce_reduce"].map(|kind| answer["conflicts"][kind].as_u64().unwrap_or(0))
}

fn glr_counts(folder: &Path, words: &[String]) -> Vec<Option<u128>> {
    command("cc", folder).args(["-o", "glr", "g.c"]).assert().success();
    let run = command(folder.join("glr"), folder).write_stdin(words.join("\n") + "\n").assert().success();
    String::from_utf8_lossy(&run.get_output().stdout).lines().map(|count| count.parse().ok()).collect()
}

/// Whether Bison finds fewer than all `bare` trees even with no precedence. Its merging loses one now and then.
fn glr_loses_trees(folder: &Path, text: &str, word: &str, bare: u128) -> bool {
    let declares = |line: &str| DECLARATIONS.iter().any(|keyword| line.starts_with(keyword));
    fs::write(folder.join("g.y"), text.lines().filter(|line| !declares(line)).join("\n")).unwrap();
    run_bison(folder, true);
    glr_counts(folder, &[word.to_owned()])[0].is_some_and(|found| found < bare)
}

/// Compares one grammar, and says for each kind of case whether it was one.
fn compare(seed: u64, words: &[String]) -> Vec<(&'static str, bool)> {
    let mut rng = Rng::with_seed(seed);
    // Most random grammars may loop, and those serve only to compare conflicts.
    let counts_trees = !seed.is_multiple_of(4);
    let rules =
        std::iter::repeat_with(|| random_rules(&mut rng)).find(|rules| may_loop(rules) != counts_trees).unwrap();
    let lr_type = if counts_trees { ["lalr", "lalr", "lalr", "ielr", "canonical-lr"][rng.usize(..5)] } else { "lalr" };
    let text = yacc_text(&rules, lr_type, counts_trees, &mut rng);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.y"), &text).unwrap();
    let shown = format!("seed {seed}:\n{}", &text[PROLOGUE.len()..text.len() - EPILOGUE.len()]);

    let is_lalr = lr_type == "lalr";
    let Some(warnings) = run_bison(folder.path(), is_lalr) else { return Vec::new() };
    let conflicts = conflicts_in(&warnings);
    if is_lalr {
        assert_eq!(our_conflicts(folder.path()), conflicts, "conflicts, {shown}");
    }
    let mut cases = vec![
        ("shift/reduce conflicts are left", is_lalr && conflicts[0] > 0),
        ("reduce/reduce conflicts are left", is_lalr && conflicts[1] > 0),
    ];
    if !counts_trees {
        return cases;
    }

    let grammar = Grammar::read(text.as_bytes(), &ReadOptions::new().file_name("g.y")).unwrap().grammar;
    let parsers = [&grammar, &grammar.without_precedence()].map(|grammar| Parser::new(grammar).unwrap());
    for (word, expected) in words.iter().zip_eq(glr_counts(folder.path(), words)) {
        let Some(expected) = expected else { continue };
        let tokens = grammar.word(word).unwrap();
        let [kept, bare] = parsers.each_ref().map(|parser| parser.count(&tokens).unwrap().to_u128().unwrap());
        let is_excused = || 0 < expected && expected < kept && glr_loses_trees(folder.path(), &text, word, bare);
        assert!(kept == expected || is_excused(), "{word:?} has {kept} trees, in Bison {expected}; {shown}");
        assert_eq!(parsers[0].accepts(&tokens).unwrap(), expected > 0, "acceptance of {word:?}, {shown}");
        cases.extend([
            ("precedence rejects a word", kept == 0 && bare > 0),
            ("precedence picks one tree of several", kept == 1 && bare > 1),
            ("precedence keeps several trees, but not all", 1 < kept && kept < bare),
            ("precedence drops a tree by an LR(1) table", !is_lalr && kept < bare),
        ]);
    }
    cases.into_iter().unique().collect()
}

/// `%nonassoc` makes a cell an error, and two reductions are left in it. A digit stands for a rule's `%prec 'a'`.
#[test]
#[ignore = "needs Bison and a C compiler"]
fn nonassoc_beside_two_reductions_agrees_with_bison() {
    let words = ["", "a", "aa", "aaa", "aaaa", "aaaaa", "c", "ca", "cb"].map(String::from);
    let grammars = ["S: S:Ba S:a B:aS B:", "S:Ta S:Ua S:Va S:ca T:c1 U:c V:c", "S:Ta S:Ua S:Va S:ca T:c1 U:c V:c S:Ub"];
    for (lr_type, rules) in ["lalr", "ielr", "canonical-lr"].into_iter().cartesian_product(grammars) {
        let mut text = format!("{PROLOGUE}%define lr.type {lr_type}\n%nonassoc 'a'\n%%\ntop: S {{ trees = $1; }};\n");
        // A conflict of three rules leaves Bison room for the list that it would otherwise abort on.
        for (number, rule) in (1..).zip(rules.split(' ').chain(["S:bb"; 3])) {
            let (rule, prec) = rule.strip_suffix('1').map_or((rule, ""), |rule| (rule, " %prec 'a'"));
            text += &rule_line(number, &(rule.chars().next().unwrap(), rule[2..].into()), prec);
        }
        text += EPILOGUE;
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("g.y"), &text).unwrap();
        let conflicts = conflicts_in(&run_bison(folder.path(), true).unwrap());
        assert!(lr_type != "lalr" || our_conflicts(folder.path()) == conflicts, "{rules}");

        let grammar: Grammar = text.parse().unwrap();
        let parser = Parser::new(&grammar).unwrap();
        let counts = words.each_ref().map(|word| parser.count(&grammar.word(word).unwrap()).unwrap().to_u128());
        assert_eq!(counts[..], glr_counts(folder.path(), &words), "{lr_type}: {rules}");
    }
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn precedence_agrees_with_bison() {
    let grammars = env::var("GRAMLENS_BISON_GRAMMARS").map_or(DEFAULT_GRAMMARS, |number| number.parse().unwrap());
    let of_length = |length| itertools::repeat_n(TOKENS, length).multi_cartesian_product().map(String::from_iter);
    let words = (0..=MAX_WORD_LENGTH).flat_map(of_length).collect_vec();
    let cases: Vec<_> = (0..grammars).into_par_iter().flat_map_iter(|seed| compare(seed, &words)).collect();
    assert!(!cases.is_empty(), "every grammar was passed over");
    for (case, met) in cases.into_iter().map(|(case, is_one)| (case, u64::from(is_one))).into_grouping_map().sum() {
        println!("{case}: {met} grammars");
        assert!(met >= grammars / 40, "{case} in only {met} of {grammars} grammars");
    }
}
