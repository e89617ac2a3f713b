//! The recognizer and the counter on one thread and on two, and the row kernel beside a bare vector loop.
//!
//! `GRAMLENS_PORTABLE=1 cargo bench --bench parser` runs the same on the portable kernels.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use fastrand::Rng;
use gramlens::{Grammar, Parser, Word};

#[path = "../src/cyk/kernel.rs"]
mod kernel;

use kernel::{Kernel, VECTOR_BLOCKS};

const BALANCED: &str = "S -> SS | aSb | bSa | ε";

fn dyck_word(length: usize, rng: &mut Rng) -> String {
    let mut depth = 0;
    let next = |left: usize| {
        let opens = depth == 0 || (depth < left && rng.bool());
        depth = if opens { depth + 1 } else { depth - 1 };
        if opens { '(' } else { ')' }
    };
    (1..=length).rev().map(next).collect()
}

fn palindrome(length: usize, rng: &mut Rng) -> String {
    let half: Vec<_> = (0..length / 2).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    half.iter().chain(half.iter().rev()).collect()
}

fn balanced_word(length: usize) -> String {
    let mut tokens: Vec<_> = "ab".repeat(length / 2).chars().collect();
    Rng::with_seed(1).shuffle(&mut tokens);
    tokens.into_iter().collect()
}

fn prepared(rules: &str, text: &str) -> (Parser, Word) {
    let grammar: Grammar = rules.parse().unwrap();
    (Parser::new(&grammar).unwrap(), grammar.word(text).unwrap())
}

fn recognize(criterion: &mut Criterion) {
    let mut rng = Rng::with_seed(1);
    let palindromes = include_str!("../fixtures/palindromes.txt");
    let cases = [
        ("catalan", "S -> SS | a", "a".repeat(2000)),
        ("expressions", include_str!("../fixtures/expressions.txt"), "id+id*".repeat(500) + "id"),
        ("even palindrome", palindromes, "a".repeat(4000)),
        ("dyck", "S -> (S)S | ε", dyck_word(100_000, &mut rng)),
        ("random palindrome", palindromes, palindrome(100_000, &mut rng)),
        ("layered", include_str!("../fixtures/layered-expressions.txt"), "id*(id+id)+".repeat(125_000) + "id"),
        ("balanced", BALANCED, balanced_word(4000)),
    ];
    let mut group = criterion.benchmark_group("recognize");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, rules, text) in cases {
        let (parser, word) = prepared(rules, &text);
        group.throughput(Throughput::Elements(word.len() as u64));
        group.bench_function(name, |bencher| bencher.iter(|| assert!(parser.accepts(&word).unwrap())));
    }
}

/// The work that is shared among threads. The second grammar is the first without its shortcut for `S → S S`.
fn shared(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("shared");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let cases = [
        ("long balanced", BALANCED, balanced_word(40_000), false),
        ("long balanced, indirect", "S -> SA | aSb | bSa | ε; A -> S", balanced_word(40_000), false),
        ("count of catalan", "S -> SS | a", "a".repeat(1000), true),
    ];
    for (name, rules, text, is_counted) in cases {
        let (parser, word) = prepared(rules, &text);
        let ask = || match is_counted {
            true => assert!(parser.count(&word).unwrap().to_u128().is_none()),
            false => assert!(parser.accepts(&word).unwrap()),
        };
        for threads in [1, 2] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            group.bench_function(format!("{name}/{threads}"), |bencher| bencher.iter(|| pool.install(ask)));
        }
    }
}

/// Rows as large as those that the chart of a balanced word stores, and for each column the rows that it
/// ORs together. S derives the tokens between two positions exactly if they have the same surplus of a over b.
fn balanced_rows(word: &str) -> (Vec<Vec<u64>>, Vec<Vec<usize>>) {
    let step =
        |surplus: &mut i32, token| Some(std::mem::replace(surplus, *surplus + if token == 'a' { 1 } else { -1 }));
    let surplus: Vec<i32> = word.chars().chain(['a']).scan(0, step).collect();
    let origins = |end: usize| (0..end).filter(|&origin| surplus[origin] == surplus[end]).collect::<Vec<_>>();
    let origins: Vec<_> = (0..surplus.len()).map(origins).collect();
    let vector_bits = VECTOR_BLOCKS * u64::BITS as usize;
    let row = |origins: &Vec<usize>| {
        let (Some(first), Some(last)) = (origins.first(), origins.last()) else { return Vec::new() };
        vec![(first ^ last) as u64; (last / vector_bits - first / vector_bits + 1) * VECTOR_BLOCKS]
    };
    (origins.iter().map(row).collect(), origins)
}

/// The same ORs over the same memory: by each kernel, and by a loop that the compiler vectorises in place.
fn row_kernel(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("row kernel");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for length in [4000, 40_000] {
        let (rows, columns) = balanced_rows(&balanced_word(length));
        let mut target = vec![0u64; length / 8];
        for (name, kernel) in [("portable", Kernel::PORTABLE), ("vector", Kernel::detect())] {
            group.bench_function(format!("{name}/{length}"), |bencher| {
                bencher.iter(|| {
                    for row in columns.iter().flatten().map(|&origin| &rows[origin]) {
                        kernel.or_into(&mut black_box(&mut target)[..row.len()], row);
                    }
                });
            });
        }
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[allow(unsafe_code)]
            // SAFETY: AVX2 was just detected.
            let mut run = || unsafe { bare_loop(&mut target, &rows, &columns) };
            group.bench_function(format!("bare/{length}"), |bencher| bencher.iter(&mut run));
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn bare_loop(target: &mut [u64], rows: &[Vec<u64>], columns: &[Vec<usize>]) {
    for row in columns.iter().flatten().map(|&origin| &rows[origin]) {
        let vectors = black_box(&mut *target).as_chunks_mut::<VECTOR_BLOCKS>().0;
        for (vector, more) in vectors.iter_mut().zip(row.as_chunks::<VECTOR_BLOCKS>().0) {
            *vector = std::array::from_fn(|lane| vector[lane] | more[lane]);
        }
    }
}

fn dot_kernel(criterion: &mut Criterion) {
    let numbers: Vec<u32> = (0..336).collect();
    let mut group = criterion.benchmark_group("dot kernel");
    for (name, kernel) in [("portable", Kernel::PORTABLE), ("vector", Kernel::detect())] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| kernel.dots(black_box(&numbers), black_box([&numbers[..]; 4])))
        });
        let least_sum = || kernel.least_sum(black_box(&numbers), black_box(&numbers));
        group.bench_function(format!("{name}, least sum"), |bencher| bencher.iter(least_sum));
    }
}

fn choose_kernels(_: &mut Criterion) {
    if std::env::var_os("GRAMLENS_PORTABLE").is_some() {
        gramlens::use_portable_kernels();
        kernel::use_portable_kernels();
    }
}

criterion_group!(benches, choose_kernels, recognize, shared, row_kernel, dot_kernel);
criterion_main!(benches);
