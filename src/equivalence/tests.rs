//! The verdicts against parsing every short word, and the checker against false and damaged certificates.

use fastrand::Rng;
use itertools::Itertools;

use super::certificate::{Certificate, Claim, Piece};
use super::checker::check;
use super::derives::Derivations;
use super::pair::Pair;
use super::problem::Problem;
use super::prover::{Progress, Prover};
use super::{Contest, Effort, Finding, Sameness};
use crate::grammar::{Grammar, Nonterminal, Rule, Rules, Symbol, Terminal, Word};
use crate::normal::Form;
use crate::support::Budget;
use crate::testing::{all_words, count_trees, random_grammars, random_text, spaced};

fn effort(longest: u64) -> Effort {
    Effort { longest: Some(longest), steps_for_search: u64::MAX, steps_for_proof: 300_000 }
}

fn compare(grammars: [&Grammar; 2], effort: Effort) -> Finding {
    let budget = Budget::default();
    Contest::new(grammars, &budget).unwrap().compare(effort, &budget).unwrap()
}

fn reason(one: &str, other: &str) -> Option<Sameness> {
    match compare([&spaced(one), &spaced(other)], Effort { steps_for_proof: 20_000_000, ..effort(6) }) {
        Finding::Proved(sameness) => Some(sameness),
        _ => None,
    }
}

/// Random grammars, each beside itself with one more rule.
fn near_pairs(count: u64) -> impl Iterator<Item = ([Grammar; 2], String)> {
    random_grammars(count).map(|(first, text)| {
        let added = random_text(text.len() as u64);
        let text = format!("{text}{}", added.lines().next().unwrap().replace(['A', 'B', 'C'], "S"));
        ([first, spaced(&text)], text)
    })
}

/// For each word over a and b of at most six tokens, whether each grammar has it.
fn truth(grammars: &[Grammar; 2]) -> Vec<(Word, [bool; 2])> {
    let alphabet = spaced("S -> a b");
    let has = |word: &Word, grammar: &Grammar| count_trees(grammar.rules(), word.in_grammar(grammar).terminals()) > 0;
    let words = all_words(2, 6).into_iter().map(|tokens| Word::of(&alphabet, tokens));
    words.map(|word| (word.clone(), grammars.each_ref().map(|grammar| has(&word, grammar)))).collect()
}

#[test]
fn comparisons_agree_with_parsing_every_word() {
    let (mut inductions, mut inclusions, budget) = (0, 0, Budget::default());
    for (grammars, text) in near_pairs(100) {
        let truth = truth(&grammars);
        let only_in =
            |side: usize| truth.iter().filter(move |(_, has)| has[side] && !has[1 - side]).map(|(word, _)| word);
        let mut contest = Contest::new([&grammars[1], &grammars[0]], &budget).unwrap();
        match contest.compare(effort(3), &budget).unwrap() {
            Finding::Word { word, only_in: side } => {
                assert_eq!((Some(&word), side), (only_in(1).next(), 0), "{text}");
                let converse = contest.converse(1, effort(3), &budget).unwrap();
                inclusions += usize::from(matches!(converse, Finding::Proved(_)));
                assert!(!matches!(converse, Finding::Word { .. }), "{text}");
            }
            Finding::Nothing => assert!(contest.searched_below == 4 && only_in(1).all(|word| word.len() > 3), "{text}"),
            Finding::Proved(sameness) => {
                assert_eq!(only_in(1).next(), None, "{text}");
                inductions += usize::from(matches!(sameness, Sameness::Induction(_)));
            }
        }
    }
    assert!(inductions > 0 && inclusions > 10, "{inductions} and {inclusions}");
}

#[test]
fn a_difference_comes_with_the_first_word_that_only_the_other_has() {
    let (grammars, budget) = ([spaced("S -> a S b | c"), spaced("S -> a S b b | c | a c b")], Budget::default());
    let mut contest = Contest::new([&grammars[0], &grammars[1]], &budget).unwrap();
    let findings = [contest.compare(effort(9), &budget), contest.converse(0, effort(9), &budget)];
    let words = findings.map(|finding| match finding.unwrap() {
        Finding::Word { word, only_in } => (word.tokens().join(""), only_in),
        other => panic!("{other:?}"),
    });
    assert_eq!(words, [("acbb".into(), 1), ("aacbb".into(), 0)]);
}

#[test]
fn sameness_is_claimed_only_with_a_reason() {
    assert!(matches!(reason("S -> a b | b", "S -> A b; A -> a | ε"), Some(Sameness::Finite)));
    assert!(matches!(reason("S -> a S b | ε", "T -> ε | a U b; U -> a T b | ε"), Some(Sameness::SameRules)));
    assert!(matches!(reason("S -> a b S | a", "S -> S b a | a"), Some(Sameness::Regular)));
    assert!(reason("S -> a S | ε", "S -> A A A; A -> ε | a | a a | a a a").is_none());
}

const EQUAL: [[&str; 2]; 6] = [
    ["S -> ( S ) S | ε", "S -> S S | ( S ) | ε"],
    ["S -> a S b S | b S a S | ε", "S -> a S b | b S a | S S | ε"],
    ["S -> a S | b S | ε", "S -> a S a | a S b | b S a | b S b | a | b | ε"],
    ["S -> a T | b S | ε; T -> a S | b T", "S -> S a S a S | S b S | ε"],
    ["E -> E + E | E * E | ( E ) | x", "E -> E + T | T; T -> T * F | F; F -> ( E ) | x"],
    ["S -> i S | i S e S | x", "S -> M | U; M -> i M e M | x; U -> i S | i M e U"],
];

#[test]
fn textbook_pairs_are_proved_by_induction() {
    for [one, other] in EQUAL {
        assert!(matches!(reason(one, other), Some(Sameness::Induction(_))), "{one}");
    }
}

#[test]
fn a_grammar_is_the_same_as_each_of_its_normal_forms() {
    for (grammar, text) in random_grammars(40) {
        for &form in Form::ALL {
            let finding = compare([&grammar, &grammar.normalize(form).unwrap()], effort(2));
            assert!(matches!(finding, Finding::Proved(_)), "{form:?}\n{text}");
        }
    }
}

#[test]
fn a_change_to_a_large_grammar_is_proved_where_it_is() {
    let statements = (0..40).map(|n| format!("S -> k{n} T{n}; T{n} -> E t{n} S | E")).join(";");
    let with = |expressions: &str| format!("{statements}; {expressions}");
    let flat = with("E -> E + E | { S } | x");
    let Some(Sameness::Induction(argument)) = reason(&flat, &with("E -> E + F | F; F -> { S } | x")) else { panic!() };
    assert!(argument.legend.unchanged.len() == 41 && argument.proof.lemmas.len() < 12);
    assert!(reason(&flat, &with("E -> F + F | F; F -> { S } | x")).is_none());
}

#[test]
fn the_same_rules_are_seen_in_a_linear_number_of_steps() {
    let chain = spaced(&(0..5000).map(|n| format!("N{n} -> a N{0} b | N{0} c", n + 1)).join(";"));
    let budget = Budget::default();
    let finding = Contest::new([&chain, &chain], &budget).unwrap().compare(effort(0), &budget).unwrap();
    assert!(matches!(finding, Finding::Proved(Sameness::SameRules)) && budget.spent() < 1000 * 5000);
}

fn problem(grammars: &[Grammar; 2]) -> Problem {
    let budget = Budget::default();
    Problem::whole(&Pair::new([&grammars[0], &grammars[1]], &budget).unwrap(), &[0, 1], &budget).unwrap()
}

fn certificate(mut prover: Prover, steps: u64) -> Option<Certificate> {
    (0..steps / 100_000).find_map(|_| match prover.advance(100_000, &Budget::default()).unwrap() {
        Progress::Found(certificate) => Some(certificate),
        _ => None,
    })
}

fn is_accepted(problem: &Problem, certificate: &Certificate) -> bool {
    check(&problem.basis, certificate, &problem.wanted, &Budget::default()).unwrap().is_some()
}

/// Whether a form derives a word, by the oracle.
fn derives(rules: &Rules, form: &[Symbol], word: &[Terminal]) -> bool {
    let start = Nonterminal::new(rules.nonterminal_count());
    let list = [rules.list(), &[Rule { lhs: start, rhs: form.to_vec() }]].concat();
    count_trees(&Rules::new(start, rules.terminal_count, start.index() + 1, list), word) > 0
}

#[test]
fn the_cases_of_a_nonterminal_have_just_its_words() {
    for (grammars, text) in near_pairs(60) {
        let (pair, basis) =
            (Pair::new([&grammars[0], &grammars[1]], &Budget::default()).unwrap(), problem(&grammars).basis);
        let with_cases = basis.cases.nonterminals().filter(|&own| !basis.cases.of(own).is_empty());
        for (own, word) in with_cases.cartesian_product(all_words(pair.rules.terminal_count, 3)) {
            let source = Nonterminal::new(own.index() % basis.given);
            let wanted = derives(&pair.rules, &[source.into()], &word) && (own == source || !word.is_empty());
            assert_eq!(
                [&basis.cases, &basis.rules].map(|rules| derives(rules, &[own.into()], &word)),
                [wanted; 2],
                "{text}"
            );
        }
    }
}

#[test]
fn derivations_agree_with_the_oracle() {
    for (grammar, text) in random_grammars(100) {
        let (rules, sentential) = (grammar.rules(), grammar.sentential());
        let symbols = rules.terminals().map_into().chain(rules.nonterminals().map_into()).collect::<Vec<Symbol>>();
        for form in (0..=3).flat_map(|length| std::iter::repeat_n(symbols.clone(), length).multi_cartesian_product()) {
            let token = |&symbol: &Symbol| {
                Terminal::new(sentential.terminals().position(|name| name == grammar.name(symbol)).unwrap())
            };
            let wanted = count_trees(sentential.rules(), &form.iter().map(token).collect_vec()) > 0;
            let derivations = Derivations::of(&form, rules, &Budget::default()).unwrap();
            assert_eq!(derivations.has(&[rules.start.into()], 0, form.len()), wanted, "{form:?}\n{text}");
        }
    }
}

fn damage(certificate: &mut Certificate, symbols: &[Symbol], rng: &mut Rng) {
    let count = certificate.claims.len();
    let (at, symbol) = (rng.usize(..count), symbols[rng.usize(..symbols.len())]);
    let Claim { pieces, within } = &mut certificate.claims[at];
    let piece = rng.usize(..pieces.len());
    match rng.u8(..7) {
        0 => drop(pieces[piece].cover.pop()),
        1 => pieces[piece].cover[0].push(symbol),
        2 => pieces[piece].symbols.push(symbol),
        3 => within[0] = vec![symbol],
        4 => drop(within.pop()),
        5 => drop(certificate.claims.remove(at)),
        _ => certificate.claims.swap(at, rng.usize(..count)),
    }
}

#[test]
fn a_damaged_certificate_is_refused_unless_all_that_it_claims_is_true() {
    let (mut rng, mut refused) = (Rng::with_seed(5), 0);
    for texts in &EQUAL[..4] {
        let problem = problem(&texts.map(spaced));
        let sound = certificate(Prover::new(&problem.basis, &problem.wanted), 20_000_000).unwrap();
        assert!(is_accepted(&problem, &sound));
        let rules = problem.basis.extended(sound.fresh, &sound.added).unwrap().rules;
        let symbols = rules.list().iter().flat_map(|rule| rule.rhs.clone()).unique().collect_vec();
        for _ in 0..100 {
            let mut damaged = sound.clone();
            damage(&mut damaged, &symbols, &mut rng);
            if !is_accepted(&problem, &damaged) {
                refused += 1;
                continue;
            }
            let changed = damaged.claims.iter().filter(|claim| {
                sound.claims.iter().all(|own| own.form() != claim.form() || own.within != claim.within)
            });
            for (claim, word) in changed.cartesian_product(all_words(2, 5)) {
                assert!(
                    !derives(&rules, &claim.form(), &word)
                        || claim.within.iter().any(|own| derives(&rules, own, &word))
                );
            }
        }
    }
    assert!(refused > 330, "{refused}");
}

#[test]
fn circular_arguments_and_rules_for_old_nonterminals_are_refused() {
    let problem = problem(&["S -> N S | a; N -> ε | b", "T -> a"].map(spaced));
    let [s, t] = problem.wanted[0].map(|own| vec![Symbol::from(own)]);
    let problem = Problem { wanted: problem.wanted[..1].to_vec(), ..problem };
    let claim = |symbols: &Vec<Symbol>, cover: &Vec<Symbol>| Claim {
        pieces: vec![Piece { symbols: symbols.clone(), cover: vec![cover.clone()] }],
        within: vec![t.clone()],
    };
    for claims in [vec![], vec![claim(&s, &t)], vec![claim(&s, &s)], vec![claim(&s, &t), claim(&s, &s)]] {
        assert!(!is_accepted(&problem, &Certificate { claims, ..Certificate::default() }));
    }
    let added = vec![Rule { lhs: problem.wanted[0][1], rhs: s.clone() }];
    assert!(!is_accepted(&problem, &Certificate { fresh: 1, added, claims: Vec::new() }));
}

#[test]
fn the_output_of_an_unsound_search_is_refused() {
    let mut false_proofs = 0;
    for (grammars, text) in
        near_pairs(24).filter(|(grammars, _)| truth(grammars).iter().any(|(_, has)| has[0] != has[1]))
    {
        let problem = problem(&grammars);
        if let Some(certificate) = certificate(Prover::unsound(&problem.basis, &problem.wanted), 100_000) {
            assert!(!is_accepted(&problem, &certificate), "{text}");
            false_proofs += 1;
        }
    }
    assert!(false_proofs > 4, "{false_proofs}");
}
