//! The lexer against the definition of a match, on random rules. `tests/antlr` holds its non-greedy loops to ANTLR.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::support::CharSet;
use crate::testing::seeds;

const RULES: usize = 6;

fn text(letters: &str) -> Pattern {
    Pattern::Sequence(letters.chars().map(|letter| Pattern::Set(letter.into())).collect())
}

fn repeat(inner: Pattern, least: u32, most: Option<u32>) -> Pattern {
    Pattern::Repeat { inner: Box::new(inner), least, most, is_greedy: true }
}

fn token(kind: TokenType, pattern: Pattern) -> TokenRule {
    TokenRule { mode: Some(0), alternatives: vec![(pattern, Effect::Emit(kind).into())], may_be_empty: true }
}

fn random_set(rng: &mut Rng) -> Pattern {
    let low = rng.u32(0x61..0x64);
    Pattern::Set(CharSet::new([(low, low + u32::from(rng.u8(..4) == 0))]))
}

fn random_pattern(rng: &mut Rng, depth: u32) -> Pattern {
    let parts = |rng: &mut Rng| (0..2).map(|_| random_pattern(rng, depth - 1)).collect();
    match rng.u8(..if depth == 0 { 4 } else { 9 }) {
        0..=2 => random_set(rng),
        3 => Pattern::Call(rng.usize(..RULES)),
        4 => Pattern::Sequence(parts(rng)),
        5 => Pattern::Choice(parts(rng)),
        _ => repeat(random_pattern(rng, depth - 1), rng.u32(..2), rng.bool().then(|| rng.u32(1..3))),
    }
}

/// Each begins with a character, so none is empty or left-recursive.
fn random_rules(rng: &mut Rng) -> Vec<TokenRule> {
    let rule = |kind| {
        let pattern = Pattern::Sequence(vec![random_set(rng), random_pattern(rng, 2)]);
        let effect = if rng.u8(..6) == 0 { Effect::Skip } else { Effect::Emit(kind) };
        let modes = (rng.u8(..5) == 0).then(|| ModeChange::Set(rng.usize(..2))).into_iter().collect();
        let mode = [Some(0), Some(0), Some(0), Some(0), Some(1), None][rng.usize(..6)];
        TokenRule {
            mode,
            alternatives: vec![(pattern, Commands { effect, is_hidden: None, modes })],
            may_be_empty: true,
        }
    };
    (0..RULES).map(rule).collect()
}

/// Where a match of the pattern that begins at one of `starts` can end.
fn ends(rules: &[TokenRule], pattern: &Pattern, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match pattern {
        _ if starts.is_empty() => starts,
        Pattern::Set(set) => {
            let fits = |&at: &usize| text.get(at).is_some_and(|&letter| set.contains(letter.into()));
            starts.into_iter().filter(fits).map(|at| at + 1).collect()
        }
        Pattern::End => starts.into_iter().filter(|&at| at == text.len()).collect(),
        Pattern::Call(rule) => ends(rules, &rules[*rule].alternatives[0].0, text, starts),
        Pattern::Sequence(parts) => parts.iter().fold(starts, |starts, part| ends(rules, part, text, starts)),
        Pattern::Choice(parts) => parts.iter().flat_map(|part| ends(rules, part, text, starts.clone())).collect(),
        Pattern::Repeat { inner, least, most, .. } => {
            let turns = std::iter::successors(Some(starts), |starts| Some(ends(rules, inner, text, starts.clone())));
            turns.take(most.map_or(text.len() + 2, |most| most as usize + 1)).skip(*least as usize).flatten().collect()
        }
    }
}

/// The rule and the bytes of each match, or `None` if some text is left over.
fn matches_by_definition(rules: &[TokenRule], text: &str) -> Option<Vec<(usize, Range<usize>)>> {
    let (mut at, mut mode, mut found) = (0, 0, Vec::new());
    while at < text.len() {
        let longest = |rule: usize| ends(rules, &Pattern::Call(rule), text.as_bytes(), [at].into()).pop_last();
        let candidates = (0..rules.len()).filter(|&rule| rules[rule].mode == Some(mode));
        let (rule, end) = candidates.filter_map(|rule| Some((rule, longest(rule)?))).rev().max_by_key(|it| it.1)?;
        if let [ModeChange::Set(next)] = rules[rule].alternatives[0].1.modes[..] {
            mode = next;
        }
        found.push((rule, at..end));
        at = end;
    }
    Some(found)
}

fn scanned(lexer: &Lexer, text: &str, budget: &Budget) -> Vec<Token> {
    let mut tokens = Vec::new();
    let keep = |token| {
        tokens.push(token);
        Ok(())
    };
    lexer.scan(text, budget, keep).unwrap();
    tokens
}

#[test]
fn tokens_fates_and_written_texts_agree_with_the_definition() {
    let budget = Budget::default();
    let (mut lexed, mut written, mut shadowed) = (0, 0, 0);
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_rules(rng);
        let lexer = Lexer::new(&rules).unwrap();
        shadowed += (0..RULES).filter(|&rule| matches!(lexer.fate(rule), Some(Fate::Shadowed { .. }))).count();
        for _ in 0..60 {
            let text: String = (0..rng.usize(..7)).map(|_| rng.char('a'..'d')).collect();
            let tokens = scanned(&lexer, &text, &budget);
            let Some(matches) = matches_by_definition(&rules, &text) else {
                assert!(tokens.iter().any(|token| token.kind.is_none()), "seed {seed}, {text}");
                continue;
            };
            assert!(matches.iter().all(|&(rule, _)| lexer.fate(rule) == Some(Fate::Alive)), "seed {seed}, {text}");
            let is_seen = |rule: usize| rules[rule].alternatives[0].1.effect != Effect::Skip;
            let seen = matches.into_iter().filter(|&(rule, _)| is_seen(rule)).collect_vec();
            let wanted = seen.iter().map(|(rule, bytes)| Token { kind: Some(*rule), bytes: bytes.clone() });
            assert_eq!(tokens, wanted.collect_vec(), "seed {seed}, {text}");

            let kinds = seen.iter().map(|&(rule, _)| rule).collect_vec();
            assert!(kinds.iter().all(|kind| lexer.possible_tokens().contains(kind)), "seed {seed}, {text}");
            lexed += 1;
            if let Ok(other) = lexer.write(&kinds, &budget).unwrap() {
                let back = matches_by_definition(&rules, &other).unwrap().into_iter().map(|(rule, _)| rule);
                assert_eq!(back.filter(|&rule| is_seen(rule)).collect_vec(), kinds, "seed {seed}, {other}");
                written += 1;
            }
        }
    }
    assert!(lexed > 600 && shadowed > 4 && 100 * written > 99 * lexed, "{lexed}, {shadowed}, {written}");
}

#[test]
fn matches_that_back_up_take_linear_steps() {
    let long = Pattern::Sequence(vec![repeat(text("a"), 1, None), text("b")]);
    let lexer = Lexer::new(&[token(0, text("a")), token(1, long)]).unwrap();
    let [small, large] = [5_000, 20_000].map(|length| {
        let budget = Budget::default();
        assert_eq!(scanned(&lexer, &"a".repeat(length), &budget).len(), length);
        budget.spent()
    });
    assert!(large < 5 * small, "{small} and {large} steps");
    assert_eq!(scanned(&lexer, &("a".repeat(100) + "c" + &"a".repeat(100) + "b"), &Budget::default()).len(), 102);
}

#[test]
fn a_deep_recursive_token_needs_no_deep_stack() {
    let nested = Pattern::Sequence(vec![text("("), repeat(Pattern::Call(0), 0, Some(1)), text(")")]);
    let lexer = Lexer::new(&[token(0, nested)]).unwrap();
    let deep = "(".repeat(100_000) + &")".repeat(100_000);
    assert_eq!(scanned(&lexer, &deep, &Budget::default()), [Token { kind: Some(0), bytes: 0..deep.len() }]);
    let tight = crate::Limits::new().max_memory(1 << 20).start();
    let fresh = Lexer::new(&[token(0, Pattern::Sequence(vec![text("("), Pattern::Call(0), text(")")]))]).unwrap();
    assert!(matches!(fresh.scan(&deep, &tight, |_| Ok(())), Err(crate::Error::Limit(crate::Limit::Memory))));
}

#[test]
fn left_recursion_is_found_behind_what_can_be_empty() {
    let hidden = Pattern::Sequence(vec![Pattern::Call(1), Pattern::Call(0), text("a")]);
    let flaw = |least| Lexer::new(&[token(0, hidden.clone()), token(1, repeat(text("b"), least, None))]).err();
    assert_eq!((flaw(0), flaw(1)), (Some(Flaw::LeftRecursive(0)), None));
    let huge = repeat(repeat(text(""), 100_000, None), 100_000, None);
    assert_eq!(Lexer::new(&[token(0, huge)]).err(), Some(Flaw::TooLarge));
}
