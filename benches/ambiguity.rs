//! Verdicts on the fixtures: witnesses, proofs, and the search alone.

use criterion::{Criterion, criterion_group, criterion_main};
use gramlens::{AmbiguityOptions, Grammar};

fn verdicts(criterion: &mut Criterion) {
    let language = include_str!("../fixtures/small-language.txt");
    let with_bare_bodies = format!("{language}If -> if ( Or ) Statement | if ( Or ) Statement else Statement");
    let (any_method, search) = (AmbiguityOptions::new(), AmbiguityOptions::new().max_length(30).proofs(false));
    let cases = [
        ("witness in expressions", include_str!("../fixtures/expressions.txt"), &any_method),
        ("witness in a small language", &with_bare_bodies, &any_method),
        ("lr(1) proof", language, &any_method),
        ("overlap proof", include_str!("../fixtures/palindromes.txt"), &any_method),
        ("search to 30 tokens", language, &search),
    ];
    let mut group = criterion.benchmark_group("ambiguity");
    group.sample_size(10);
    for (name, rules, options) in cases {
        let grammar: Grammar = rules.parse().unwrap();
        group.bench_function(name, |bencher| bencher.iter(|| grammar.ambiguity(options).unwrap()));
    }
}

criterion_group!(benches, verdicts);
criterion_main!(benches);
