//! Random ANTLR grammars against a parser that backtracks: it tries each choice in ANTLR's order, and lists every parse.

use std::fmt;

use fastrand::Rng;
use itertools::Itertools;

use super::{read, read_with};
use crate::answer::{ExplainOptions, Explanation, Lint, LintOptions};
use crate::testing::seeds;
use crate::tree::Tree;
use crate::{Grammar, Parser, ReadOptions};

const RULES: usize = 3;

#[derive(Clone, PartialEq)]
enum Part {
    Token(char),
    End,
    Call(usize),
    /// Alternatives, one of ` ?*+`, and whether it is greedy.
    Block(Vec<Vec<Part>>, char, bool),
}

/// Labels keep ANTLR from merging tokens into sets.
impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(letter) => write!(out, "x='{letter}'"),
            Self::End => write!(out, "x=EOF"),
            Self::Call(rule) => write!(out, "r{rule}"),
            Self::Block(sides, sign, is_greedy) => {
                let lazy = if *is_greedy || *sign == ' ' { "" } else { "?" };
                write!(out, "({}){sign}{lazy}", sides.iter().map(|side| side.iter().join(" ")).format(" | "))
            }
        }
    }
}

fn random_parts(rng: &mut Rng, depth: u8) -> Vec<Part> {
    let length = rng.usize(1..3);
    let part = |_| match rng.u8(..if depth == 0 { 13 } else { 20 }) {
        0..=7 => Part::Token(rng.char('a'..'d')),
        8..=11 => Part::Call(rng.usize(..RULES)),
        12 => Part::End,
        _ => {
            let sides = (0..rng.usize(1..3)).map(|_| random_parts(rng, depth - 1)).collect();
            Part::Block(sides, [' ', '?', '*', '+'][rng.usize(..4)], rng.u8(..3) > 0)
        }
    };
    (0..length).map(part).collect()
}

/// For each rule its alternatives, each with whether it associates to the right.
struct Model(Vec<Vec<(Vec<Part>, bool)>>);

/// The position after a parse, and its nodes.
type Parse = (usize, String);

impl Model {
    fn random(rng: &mut Rng, has_operators: bool) -> Self {
        let mut rules = Vec::new();
        for own in (0..RULES).map(Part::Call) {
            let mut sides = vec![(vec![Part::Token(rng.char('a'..'d'))], false)];
            for _ in 0..rng.usize(1..5) {
                let sign = Part::Token(rng.char('a'..'d'));
                let side = match rng.u8(..if has_operators { 6 } else { 2 }) {
                    0 => random_parts(rng, 1),
                    1 => [vec![sign], random_parts(rng, 1)].concat(),
                    2 => vec![sign, own.clone()],
                    3 => vec![own.clone(), sign],
                    _ => vec![own.clone(), sign, own.clone()],
                };
                sides.push((side, rng.u8(..3) == 0));
            }
            rng.shuffle(&mut sides);
            rules.push(sides);
        }
        Self(rules)
    }

    fn text(&self) -> String {
        let side = |(parts, is_right): &(Vec<Part>, bool)| {
            format!("{}{}", if *is_right { "<assoc=right> " } else { "" }, parts.iter().join(" "))
        };
        let rules =
            self.0.iter().enumerate().map(|(at, sides)| format!("r{at} : {} ;", sides.iter().map(side).join(" | ")));
        format!("grammar G;\n{}", rules.format("\n"))
    }

    fn has_operators(&self) -> bool {
        self.0.iter().enumerate().any(|(own, sides)| sides.iter().any(|(parts, _)| parts[0] == Part::Call(own)))
    }

    /// The rule as ANTLR rewrites it: an operand, and then a greedy loop over operators of level `least` or more.
    fn rule(&self, own: usize, least: usize, word: &[char], at: usize) -> Vec<Parse> {
        let is_recursive = self.0[own].iter().any(|(parts, _)| parts[0] == Part::Call(own));
        let mut parses = Vec::new();
        for (index, (parts, _)) in self.0[own].iter().enumerate().filter(|(_, it)| it.0[0] != Part::Call(own)) {
            let level = is_recursive.then_some(self.0[own].len() - index);
            for (end, nodes) in self.sequence(parts, level.map(|level| (own, level)), word, at) {
                parses.extend(self.operators(own, least, word, (end, format!("[r{own} {nodes}]"))));
            }
        }
        parses
    }

    fn operators(&self, own: usize, least: usize, word: &[char], left: Parse) -> Vec<Parse> {
        let operators = self.0[own].iter().enumerate().filter(|(_, it)| it.0[0] == Part::Call(own));
        let mut parses = Vec::new();
        for (index, (parts, is_right)) in operators.sorted_by_key(|(_, it)| it.0.last() != Some(&Part::Call(own))) {
            let level = self.0[own].len() - index;
            let next = Some((own, level + usize::from(!is_right)));
            if level < least {
                continue;
            }
            for (end, nodes) in self.sequence(&parts[1..], next, word, left.0) {
                parses.extend(self.operators(own, least, word, (end, format!("[r{own} {}{nodes}]", left.1))));
            }
        }
        [parses, vec![left]].concat()
    }

    /// `operand` is the rule that gets a level if it comes last, and that level.
    fn sequence(&self, parts: &[Part], operand: Option<(usize, usize)>, word: &[char], at: usize) -> Vec<Parse> {
        let Some((first, rest)) = parts.split_first() else { return vec![(at, String::new())] };
        let firsts = match *first {
            Part::Token(letter) => Vec::from_iter((word.get(at) == Some(&letter)).then(|| (at + 1, letter.into()))),
            Part::End => Vec::from_iter((at == word.len()).then(|| (at, String::new()))),
            Part::Call(rule) => {
                let level = operand.filter(|&(own, _)| own == rule && rest.is_empty());
                self.rule(rule, level.map_or(0, |(_, level)| level), word, at)
            }
            Part::Block(ref sides, sign, is_greedy) => {
                let again = Vec::from_iter("*+".contains(sign).then(|| Part::Block(sides.clone(), '*', is_greedy)));
                let taken = sides.iter().flat_map(|side| self.sequence(&[&side[..], &again].concat(), None, word, at));
                let skipped = "?*".contains(sign).then(|| (at, String::new())).into_iter();
                if is_greedy { taken.chain(skipped).collect() } else { skipped.chain(taken).collect() }
            }
        };
        let go_on = |(middle, nodes): Parse| {
            self.sequence(rest, operand, word, middle).into_iter().map(move |(end, more)| (end, nodes.clone() + &more))
        };
        firsts.into_iter().flat_map(go_on).collect()
    }
}

fn spelt(tree: &Tree) -> String {
    tree.flattened().to_string().replace(['ε', ' '], "")
}

/// The grammars that ANTLR takes.
fn models(has_operators: bool) -> impl Iterator<Item = (Model, Grammar)> {
    seeds(50).filter_map(move |seed| {
        let model = Model::random(&mut Rng::with_seed(seed), has_operators);
        let grammar = read_with(&model.text(), &ReadOptions::new().start("r0")).grammar;
        grammar.marks().decisions.is_some().then_some((model, grammar))
    })
}

fn words() -> impl Iterator<Item = Vec<char>> {
    (0..=5).flat_map(|length| std::iter::repeat_n('a'..'d', length).multi_cartesian_product())
}

#[test]
fn the_first_tree_is_that_of_a_parser_which_backtracks() {
    let (mut accepted, mut ambiguous) = (0, 0);
    for (model, grammar) in models(false).chain(models(true)) {
        let (parser, text) = (Parser::new(&grammar).unwrap(), model.text());
        for letters in words() {
            let mut parses = model.rule(0, 0, &letters, 0);
            parses.retain(|(end, _)| *end == letters.len());
            let word = grammar.word(&String::from_iter(&letters)).unwrap();
            let trees = parser.trees(&word, 0..3).unwrap();
            assert_eq!(trees.first().map(spelt), parses.first().map(|it| it.1.replace(' ', "")), "{word} by\n{text}");
            assert!(trees.iter().array_combinations().all(|[one, other]| one != other), "{word} by\n{text}");
            // The rewritten operators have trees that precedence does not keep, and an optional EOF counts once.
            if !model.has_operators() && !text.contains("x=EOF)?") && !text.contains("(x=EOF |") {
                assert_eq!(parser.count(&word).unwrap().to_u128(), Some(parses.len() as u128), "{word} by\n{text}");
            }
            accepted += usize::from(!trees.is_empty());
            ambiguous += usize::from(trees.len() > 1);
        }
    }
    assert!(accepted > 1000 && ambiguous > 200, "{accepted} words, {ambiguous} of them ambiguous");
}

#[test]
fn lint_has_every_cause_that_short_words_show() {
    let mut met = 0;
    for (model, grammar) in models(false).step_by(3).chain(models(true).step_by(3)) {
        let lint = Lint::ask(std::slice::from_ref(&grammar), &LintOptions::new().max_length(5)).unwrap();
        let own = lint.causes().filter(|cause| cause.grammar().start() == "r0").collect_vec();
        let words = words().map(|letters| grammar.word(&String::from_iter(letters)).unwrap());
        let explanation = Explanation::ask(words, &ExplainOptions::new()).unwrap();
        let shown = explanation.results().iter().flat_map(|result| &result.causes).map(|it| it.cause.site.both());
        let shown = shown.sorted().dedup().collect_vec();
        assert_eq!(own.iter().map(|cause| cause.site.both()).sorted().collect_vec(), shown, "{}", model.text());
        let parser = Parser::new(&grammar).unwrap();
        for cause in own {
            let (pick, built) = (cause.pick.unwrap(), parser.trees(cause.word(), 0..1).unwrap());
            assert_eq!(pick.is_built, cause.trees()[pick.side] == built[0], "{} by\n{}", cause.word(), model.text());
        }
        met += shown.len();
    }
    assert!(met > 30, "{met} causes");
}

#[test]
fn a_table_of_distinct_operators_is_proved_unambiguous() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let shapes = ["e 'S' e", "<assoc=right> e 'S' e", "'S' e", "e 'S'", "e 'S' e ':' e"];
        let sides = ('a'..'i').map(|sign| shapes[rng.usize(..shapes.len())].replace('S', &sign.to_string()));
        let text = format!("grammar G; s : e EOF ; e : {} | e 'y' | 'z' ;", sides.format(" | "));
        let verdict = read(&text).grammar.ambiguity(&Default::default()).unwrap();
        assert!(matches!(verdict, crate::Verdict::Unambiguous(_)), "{text}\n{verdict:?}");
    }
}
