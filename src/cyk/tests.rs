use std::collections::HashSet;

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigUint;

use super::count::Cardinality;
use super::dense::DenseChart;
use super::forest::{Extent, Forest};
use super::kernel::{Kernel, LANES, VECTOR_BLOCKS};
use super::recognizer::Tuning;
use super::select::Selector;
use super::{Engine, Parser};
use crate::grammar::{Grammar, Nonterminal, Rule, Rules, Symbol, Terminal, Word};
use crate::language::TreeSampler;
use crate::lr::Stacks;
use crate::normal::Rewritten;
use crate::support::Budget;
use crate::testing::{ENDLESS, all_words, count_trees, random_grammars, repeating_grammars, spaced};
use crate::tree::{SharedForest, Tree};

fn assert_is_parse(tree: &Tree, word: &Word) {
    let rules = word.grammar().rules();
    for node in tree.nodes() {
        if let Some(rule) = node.rule() {
            assert_eq!(node.symbol(), rules[rule].lhs.into());
            assert!(node.children().map(|child| child.symbol()).eq(rules[rule].rhs.iter().copied()));
        }
    }
    assert!(tree.nodes().filter_map(|node| node.symbol().terminal()).eq(word.terminals().iter().copied()));
}

fn forest_count(forest: &SharedForest, node: usize) -> u128 {
    let of_family = |children: &[usize]| children.iter().map(|&child| forest_count(forest, child)).product::<u128>();
    forest.nodes[node].families.iter().map(|family| of_family(&family.children)).sum::<u128>().max(1)
}

#[test]
fn counts_trees_and_forests_agree_with_the_oracle() {
    for (grammar, text) in random_grammars(80).chain(repeating_grammars(20)) {
        let parser = Parser::new(&grammar).unwrap();
        for tokens in all_words(grammar.rules().terminal_count, 5) {
            let (wanted, word) = (count_trees(grammar.rules(), &tokens), Word::of(&grammar, tokens));
            assert_eq!(parser.count(&word).unwrap().to_u128().unwrap_or(ENDLESS), wanted, "{text}{word:?}");
            let trees = parser.trees(&word, 0..9).unwrap();
            assert_eq!(
                trees
                    .iter()
                    .map(|tree| tree.nodes().map(|node| node.rule()).collect())
                    .collect::<HashSet<Vec<_>>>()
                    .len() as u128,
                wanted.min(9),
                "{text}"
            );
            for (rank, tree) in (0..).zip(&trees) {
                assert_is_parse(tree, &word);
                assert_eq!(&parser.trees(&word, rank..rank + 1).unwrap()[0], tree, "{text}{word:?}");
            }
            if (1..1000).contains(&wanted) {
                let budget = Budget::default();
                let forest = parser.parse(&word, &budget).unwrap().shared_forest(&budget).unwrap();
                assert_eq!(forest_count(&forest, 0), wanted, "{text}{word:?}");
            }
        }
    }
}

/// The rules of the beginnings of words: a second copy of each nonterminal may stop anywhere.
fn beginnings(rules: &Rules) -> Rules {
    let count = rules.nonterminal_count();
    let cut = |nonterminal: Nonterminal| Nonterminal::new(count + nonterminal.index());
    let mut list = Rewritten::new(rules).productive().rules.list().to_vec();
    for rule in list.clone() {
        list.push(Rule { lhs: cut(rule.lhs), rhs: Vec::new() });
        for (at, &symbol) in rule.rhs.iter().enumerate() {
            let last: Symbol = symbol.nonterminal().map_or(symbol, |used| cut(used).into());
            list.push(Rule { lhs: cut(rule.lhs), rhs: [&rule.rhs[..at], &[last]].concat() });
        }
    }
    Rules::new(cut(rules.start), rules.terminal_count, 2 * count, list)
}

#[test]
fn rejections_name_the_longest_good_prefix_and_what_may_follow() {
    for (grammar, text) in random_grammars(40).chain(repeating_grammars(10)) {
        let (parser, prefixes) = (Parser::new(&grammar).unwrap(), beginnings(grammar.rules()));
        let words = all_words(grammar.rules().terminal_count, 5);
        let good: HashSet<_> =
            words.iter().map(Vec::as_slice).filter(|word| count_trees(&prefixes, word) > 0).collect();
        for tokens in words.iter().filter(|word| word.len() < 5) {
            let Some(rejection) = parser.rejection(&Word::of(&grammar, tokens.clone())).unwrap() else {
                assert!(count_trees(grammar.rules(), tokens) > 0, "{text}{tokens:?}");
                continue;
            };
            let position = (0..=tokens.len()).rfind(|&end| good.contains(&tokens[..end])).unwrap_or(0);
            let follows = |&next: &Terminal| good.contains(&[&tokens[..position], &[next]].concat()[..]);
            let expected: Vec<_> = grammar.rules().terminals().filter(follows).map(|next| grammar.name(next)).collect();
            assert_eq!(rejection.position, position, "{text}{tokens:?}");
            assert_eq!(rejection.expected, expected, "{text}{tokens:?}");
            assert_eq!(rejection.could_end, count_trees(grammar.rules(), &tokens[..position]) > 0);
        }
    }
}

/// Counts modulo 2^64 by the textbook recurrence. The rules have no ε and no unit rule.
fn plain_count(rules: &Rules, tokens: &[Terminal]) -> u64 {
    let rules = Rewritten::new(rules).split().rules;
    let mut table = vec![vec![vec![0u64; tokens.len() + 1]; tokens.len() + 1]; rules.nonterminal_count()];
    for length in 1..=tokens.len() {
        for (from, to) in (0..).zip(length..=tokens.len()) {
            for rule in rules.list() {
                let value = |symbol, from: usize, to: usize| match symbol {
                    Symbol::Terminal(token) => u64::from(to == from + 1 && tokens[from] == token),
                    Symbol::Nonterminal(used) => table[used.index()][from][to],
                };
                let trees = match rule.rhs[..] {
                    [left, right] => (from + 1..to).fold(0u64, |sum, at| {
                        sum.wrapping_add(value(left, from, at).wrapping_mul(value(right, at, to)))
                    }),
                    _ => value(rule.rhs[0], from, to),
                };
                table[rule.lhs.index()][from][to] = table[rule.lhs.index()][from][to].wrapping_add(trees);
            }
        }
    }
    table[0][0][tokens.len()]
}

fn tokens_of(grammar: &Grammar, text: &str) -> Vec<Terminal> {
    text.chars()
        .map(|token| Terminal::new(grammar.terminals().position(|name| name.starts_with(token)).unwrap()))
        .collect()
}

#[test]
fn long_words_count_alike_on_every_path() {
    let mut rng = Rng::with_seed(1);
    let mut balanced: Vec<char> = "ab".repeat(70).chars().collect();
    rng.shuffle(&mut balanced);
    let cases = [
        ("S -> S S | a", "a".repeat(140)),
        ("S -> S S | S A S | a | b; A -> a | b A", (0..100).map(|_| if rng.bool() { 'a' } else { 'b' }).collect()),
        ("S -> S S S | a", "a".repeat(131)),
        ("S -> S + S | S * S | ( S ) | a", format!("{}({}a)*a", "a+".repeat(34), "a*".repeat(35))),
        ("S -> S S | a S b | b S a | a b | b a", balanced.iter().collect()),
        ("S -> a S a | a a", "a".repeat(140)),
        ("S -> I S | b; I -> a | a I", "a".repeat(140) + "b"),
        ("S -> I S | b; I -> a c | ( S )", "ac(acb)".repeat(24) + "b"),
    ];
    let budget = Budget::default();
    for (text, word) in cases {
        let grammar = spaced(text);
        let (rules, tokens) = (grammar.rules(), tokens_of(&grammar, &word));
        let wanted = plain_count(rules, &tokens);
        let mut counts = HashSet::new();
        for kernel in [Kernel::PORTABLE, Kernel::detect()] {
            let mut engine = Engine::new(rules, &budget).unwrap();
            engine.kernel = kernel;
            assert!(engine.check(rules.start, &tokens, &budget).unwrap().is_none(), "{text}");
            let phrase = engine.parse(rules.start, &tokens, &budget).unwrap();
            counts.insert(DenseChart::new(phrase.view(), kernel).unwrap().count(&budget).unwrap().unwrap());
            if kernel == Kernel::PORTABLE && !text.contains("S S | a") && !text.contains("S A S") {
                counts.insert(Forest::read(phrase.view(), Extent::Whole, &budget).unwrap().count(&budget).unwrap());
            }
        }
        let low_bits: Vec<_> = counts.iter().map(|count| count.iter_u64_digits().next()).collect();
        assert_eq!(low_bits, [Some(wanted)], "{text}");
    }
}

#[test]
fn dense_counting_agrees_with_the_forest_on_empty_and_unit_rules() {
    let budget = Budget::default();
    let mut compared = 0;
    for (grammar, text) in random_grammars(300).chain(repeating_grammars(75)) {
        let rules = Rewritten::new(grammar.rules()).trimmed().rules;
        let engine = Engine::new(&rules, &budget).unwrap();
        for tokens in all_words(rules.terminal_count, 6).iter().skip(1) {
            let phrase = engine.parse(rules.start, tokens, &budget).unwrap();
            let Some(dense) =
                phrase.failure.is_none().then(|| DenseChart::new(phrase.view(), Kernel::detect())).flatten()
            else {
                continue;
            };
            let Cardinality::Finite(wanted) = phrase.count(&budget).unwrap() else {
                panic!("a cycle was missed in {text}")
            };
            assert_eq!(dense.count(&budget).unwrap(), Some(wanted), "{text}{tokens:?}");
            compared += 1;
        }
    }
    assert!(compared > 500);
}

#[test]
fn a_large_count_is_the_catalan_number() {
    let grammar = spaced("S -> S S | a");
    let count = Parser::new(&grammar).unwrap().count(&Word::of(&grammar, [Terminal::new(0); 300])).unwrap();
    let catalan = num_integer::binomial(BigUint::from(598u32), BigUint::from(299u32)) / 300u32;
    assert_eq!(count.to_string(), catalan.to_string());
}

/// The vector kernel, which a processor with AVX2 must be given.
fn vector_kernel() -> Kernel {
    #[cfg(target_arch = "x86_64")]
    assert_eq!(Kernel::detect() != Kernel::PORTABLE, is_x86_feature_detected!("avx2"));
    Kernel::detect()
}

#[test]
fn each_kernel_computes_its_definition() {
    let mut rng = Rng::with_seed(2);
    for (length, kernel) in (0..40).cartesian_product([Kernel::PORTABLE, vector_kernel()]) {
        let mut blocks = || (0..length * VECTOR_BLOCKS).map(|_| rng.u64(..)).collect_vec();
        let (mut row, source) = (blocks(), blocks());
        let wanted = row.iter().zip(&source).map(|(one, other)| one | other).collect_vec();
        kernel.or_into(&mut row, &source);
        assert_eq!(row, wanted);

        let mut numbers = || (0..length * LANES).map(|_| rng.u32(..1 << 27)).collect_vec();
        let (left, right) = (numbers(), numbers());
        let dot = |other: &[u32]| -> [u64; LANES] {
            let product = |at: usize| u64::from(left[at]) * u64::from(other[at]);
            std::array::from_fn(|lane| (lane..left.len()).step_by(LANES).map(product).sum())
        };
        assert_eq!(kernel.dots(&left, [&right, &left]), [dot(&right), dot(&left)]);
        let least = (0..left.len()).map(|at| left[at] + right[at]).min();
        assert_eq!(kernel.least_sum(&left, &right), least.unwrap_or(u32::MAX));
    }
}

/// Random words of about this length, some of the language and some with a slip.
fn long_words(rules: &Rules, length: usize, rng: &mut Rng) -> Vec<Vec<Terminal>> {
    let budget = Budget::default();
    let sampler = (length..length + 3).find_map(|length| TreeSampler::new(rules, length, &budget).unwrap());
    let repeated = |token: Terminal| vec![token; length];
    let mut words = rules.terminals().take(2).map(repeated).collect_vec();
    for mut word in
        sampler.iter().flat_map(|it| [(); 2].map(|()| it.draw(&mut rng.fork(), &budget).unwrap())).collect_vec()
    {
        words.push(word.clone());
        word.remove(rng.usize(..word.len()));
        words.push(word);
    }
    words
}

#[test]
fn chains_sweeps_stacks_and_sizes_change_no_answer() {
    let (budget, mut rng, mut by_stacks) = (Budget::default(), Rng::with_seed(4), 0);
    for (grammar, text) in random_grammars(50).chain(repeating_grammars(8)) {
        let rules = Rewritten::new(grammar.rules()).trimmed().rules;
        let [mut plain, mut eager] = [(); 2].map(|()| Engine::new(&rules, &budget).unwrap());
        plain.tuning = Tuning { columns_per_review: 1 << 30, ..Tuning::USUAL };
        eager.tuning = Tuning { columns_per_review: 1, work_without_chains: 0, most_unswept: 0 };
        let stacks = Stacks::new(&rules, &budget).unwrap().unwrap();
        for tokens in
            [all_words(rules.terminal_count, 3), long_words(&rules, 9, &mut rng), long_words(&rules, 50, &mut rng)]
                .concat()
        {
            let [wanted, phrase] = [&plain, &eager].map(|engine| engine.parse(rules.start, &tokens, &budget).unwrap());
            assert_eq!(format!("{:?}", phrase.failure), format!("{:?}", wanted.failure), "{text}{tokens:?}");
            let mut trees = 0;
            if wanted.failure.is_none() {
                let forest = Forest::read(wanted.view(), Extent::Whole, &budget).unwrap();
                let count = forest.cycle.is_none().then(|| forest.count(&budget).unwrap());
                let found =
                    if let Cardinality::Finite(count) = phrase.count(&budget).unwrap() { Some(count) } else { None };
                assert_eq!(found, count, "{text}{tokens:?}");
                let selector = Selector::new(forest, 2, &budget).unwrap();
                let firsts = (0..2).filter_map(|rank| selector.leftmost(rank, &budget).unwrap()).collect_vec();
                assert_eq!(phrase.leftmost(0..2, &budget).unwrap(), firsts, "{text}{tokens:?}");
                assert_eq!(phrase.leftmost(0..1, &budget).unwrap(), firsts[..1], "{text}{tokens:?}");
                trees = count.and_then(|count| usize::try_from(count).ok()).unwrap_or(usize::MAX);
            }
            if let Some(count) = stacks.count(&tokens, &budget).unwrap() {
                assert_eq!(count, trees, "{text}{tokens:?}");
                by_stacks += usize::from(count > 1);
                let only = (count == 1).then(|| wanted.leftmost(0..1, &budget).unwrap().remove(0));
                assert_eq!(stacks.only_tree(&rules, &tokens, &budget).unwrap(), only, "{text}{tokens:?}");
            }
        }
    }
    assert!(by_stacks > 10);
}

#[test]
fn whole_rows_accept_what_blocks_accept() {
    let (budget, mut rng, mut accepted, mut striped) = (Budget::default(), Rng::with_seed(5), 0, 0);
    let crowded = [
        "S -> S S | a S b | b S a | ε",
        "S -> S A | a b S b | b S a | ε; A -> S",
        "S -> S a S | S b A S | a; A -> ε | b",
    ];
    let crowded = crowded.map(|text| (spaced(text), text.to_owned()));
    for (number, (grammar, text)) in crowded.into_iter().chain(random_grammars(60)).enumerate() {
        let rules = Rewritten::new(grammar.rules()).trimmed().rules;
        let mut engine = Engine::new(&rules, &budget).unwrap();
        engine.kernel = [Kernel::PORTABLE, vector_kernel()][number % 2];
        let length = if number % 100 < 30 { 530 } else { 70 };
        let mut balanced = [Terminal::new(0), Terminal::new(rules.terminal_count.min(2) / 2)].repeat(length / 2);
        rng.shuffle(&mut balanced);
        let words = [all_words(rules.terminal_count, 4), long_words(&rules, length, &mut rng), vec![balanced]].concat();
        for tokens in words.iter().filter(|tokens| !tokens.is_empty() && rules.terminal_count > 0) {
            let wanted = engine.parse(rules.start, tokens, &budget).unwrap().failure.is_none();
            let wide = engine.wide(rules.start, tokens);
            assert_eq!(wide.accepts(&budget).unwrap(), wanted, "{text}{tokens:?}");
            for cut in (256..tokens.len()).step_by(256) {
                let in_stripes = wide.accepts_in_stripes(cut, &budget).unwrap();
                assert_ne!(in_stripes, Some(!wanted), "{text}{tokens:?} cut at {cut}");
                striped += usize::from(in_stripes == Some(true));
            }
            accepted += usize::from(wanted && tokens.len() > 500);
        }
    }
    assert!(accepted > 10 && striped > 20);
}

#[test]
fn stripes_give_up_where_one_sweep_would_be_far_quicker() {
    let mut letters = "ab".repeat(2000).into_bytes();
    Rng::with_seed(8).shuffle(&mut letters);
    let (budget, word) = (Budget::default(), String::from_utf8(letters).unwrap());
    for (text, wanted) in
        [("S -> S S | a S b | b S a | ε", Some(true)), ("S -> S S | a | b | A S a; A -> ε | b S b", None)]
    {
        let grammar = spaced(text);
        let (engine, tokens) = (Engine::new(grammar.rules(), &budget).unwrap(), tokens_of(&grammar, &word));
        let wide = engine.wide(grammar.rules().start, &tokens);
        assert_eq!(wide.accepts_in_stripes(1536, &budget).unwrap(), wanted, "{text}");
        assert!(wide.accepts(&budget).unwrap(), "{text}");
    }
}

#[test]
fn right_recursion_takes_linear_work() {
    let grammar = spaced("S -> A a; A -> a A | ε");
    let steps_for = |length: usize| {
        let (budget, word) = (Budget::default(), Word::of(&grammar, vec![Terminal::new(0); length]));
        let parser = Parser::new(&grammar).unwrap();
        assert_eq!(parser.parse(&word, &budget).unwrap().trees(0..2, &budget).unwrap().len(), 1);
        budget.spent()
    };
    assert!(steps_for(8_000) < 5 * steps_for(2_000));
}
