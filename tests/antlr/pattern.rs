//! The right side of a rule, in a lexer or a parser: how it is written, and random texts that it derives.

use fastrand::Rng;
use itertools::Itertools;

/// Derivations that nest deeper are given up.
const MAX_DEPTH: usize = 5;

/// A grammar, and texts to try on it.
pub struct Case {
    /// Names and contents. The first is the grammar, and a second is its lexer.
    pub files: Vec<(&'static str, String)>,
    /// A lexer grammar has none.
    pub start: Option<&'static str>,
    pub texts: Vec<String>,
}

#[derive(Clone)]
pub enum Pattern {
    /// As it is written, and some texts that it matches.
    Atom(String, Vec<&'static str>),
    /// As it is written, and the index of its rule.
    Call(String, usize),
    Sequence(Vec<Pattern>),
    Block(Vec<Pattern>),
    Repeat(Box<Pattern>, &'static str),
}

/// What random patterns are made of.
pub struct Material<'a> {
    /// As they are written, and texts that they match.
    pub atoms: &'a [(&'a str, &'a [&'static str])],
    pub rule_names: &'a [String],
    /// How many of ten elements are calls, if there is a rule to call.
    pub calls_in_ten: u8,
    /// How many of a hundred alternatives are empty.
    pub empty_percent: u8,
    /// How many of a hundred alternatives end with a choice of `EOF`.
    pub end_percent: u8,
}

pub fn pick<T: Clone>(items: &[T], rng: &mut Rng) -> T {
    items[rng.usize(..items.len())].clone()
}

impl Pattern {
    pub fn atom(written: impl Into<String>, texts: &[&'static str]) -> Self {
        Self::Atom(written.into(), texts.to_vec())
    }

    pub fn written(&self) -> String {
        match self {
            Self::Atom(written, _) | Self::Call(written, _) => written.clone(),
            Self::Sequence(parts) => parts.iter().map(Self::written).join(" "),
            Self::Block(alternatives) => format!("({})", alternatives.iter().map(Self::written).join(" | ")),
            Self::Repeat(body, operator) => body.written() + operator,
        }
    }

    /// Whether it may match the empty text; a call is taken to, since its rule may not exist yet.
    pub fn may_vanish(&self) -> bool {
        match self {
            Self::Atom(_, texts) => texts.contains(&""),
            Self::Call(..) => true,
            Self::Sequence(parts) => parts.iter().all(Self::may_vanish),
            Self::Block(alternatives) => alternatives.iter().any(Self::may_vanish),
            Self::Repeat(body, operator) => !operator.starts_with('+') || body.may_vanish(),
        }
    }

    pub fn derive(&self, rules: &[Pattern], rng: &mut Rng) -> Option<String> {
        self.derive_within(MAX_DEPTH, rules, rng)
    }

    fn derive_within(&self, depth: usize, rules: &[Pattern], rng: &mut Rng) -> Option<String> {
        match self {
            Self::Atom(_, texts) => Some(pick(texts, rng).to_owned()),
            Self::Call(_, rule) => rules[*rule].derive_within(depth.checked_sub(1)?, rules, rng),
            Self::Sequence(parts) => parts.iter().map(|part| part.derive_within(depth, rules, rng)).collect(),
            Self::Block(choices) => choices[rng.usize(..choices.len())].derive_within(depth, rules, rng),
            Self::Repeat(body, operator) => {
                let least = usize::from(operator.starts_with('+'));
                let most = if operator.starts_with('?') { 1 } else { 3 };
                (0..rng.usize(least..=most)).map(|_| body.derive_within(depth, rules, rng)).collect()
            }
        }
    }
}

impl Material<'_> {
    /// An alternative of the rule with this index. Before its first atom it calls only later rules, so there is no
    /// left recursion, which ANTLR would mostly refuse.
    pub fn alternative(&self, rule: usize, rng: &mut Rng) -> Pattern {
        self.sequence(rule + 1, 2, rng)
    }

    fn sequence(&self, mut first_callable: usize, depth: usize, rng: &mut Rng) -> Pattern {
        let length = if rng.u8(..100) < self.empty_percent { 0 } else { pick(&[1, 1, 1, 2, 2, 3], rng) };
        let mut parts = Vec::new();
        for _ in 0..length {
            let part = self.element(first_callable, depth, rng);
            if !part.may_vanish() {
                first_callable = 0;
            }
            parts.push(part);
        }
        if rng.u8(..100) < self.end_percent {
            let end = Pattern::atom("EOF", &[""]);
            let ends =
                [Pattern::Block(vec![self.atom(rng), end.clone()]), Pattern::Repeat(end.clone().into(), "?"), end];
            parts.push(pick(&ends, rng));
        }
        Pattern::Sequence(parts)
    }

    fn element(&self, first_callable: usize, depth: usize, rng: &mut Rng) -> Pattern {
        let body = if first_callable < self.rule_names.len() && rng.u8(..10) < self.calls_in_ten {
            let rule = rng.usize(first_callable..self.rule_names.len());
            Pattern::Call(self.rule_names[rule].clone(), rule)
        } else if depth > 0 && rng.u8(..4) == 0 {
            Pattern::Block((0..rng.usize(1..=3)).map(|_| self.sequence(first_callable, depth - 1, rng)).collect())
        } else {
            self.atom(rng)
        };
        if rng.u8(..3) > 0 {
            return body;
        }
        let operator = pick(&["?", "*", "+", "??", "*?", "+?"], rng);
        // ANTLR refuses a loop whose body can be empty.
        let body = if body.may_vanish() && !operator.starts_with('?') {
            Pattern::Block(vec![Pattern::Sequence(vec![body, self.atom(rng)])])
        } else {
            body
        };
        Pattern::Repeat(body.into(), operator)
    }

    fn atom(&self, rng: &mut Rng) -> Pattern {
        let (written, texts) = pick(self.atoms, rng);
        Pattern::atom(written, texts)
    }
}

/// Up to 12 texts that `derive` gives, 4 of those with one character changed, and 4 random ones.
pub fn texts(alphabet: &str, rng: &mut Rng, derive: impl Fn(&mut Rng) -> Option<String>) -> Vec<String> {
    const MAX_LENGTH: usize = 12;
    let alphabet = alphabet.chars().collect_vec();
    let derived = (0..300).filter_map(|_| derive(rng)).filter(|text| text.chars().count() <= MAX_LENGTH);
    let mut texts = derived.unique().take(12).collect_vec();
    for index in 0..texts.len().min(4) {
        let mut characters = texts[index].chars().collect_vec();
        let from = rng.usize(..=characters.len());
        let to = characters.len().min(from + rng.usize(..2));
        characters.splice(from..to, (from == to || rng.bool()).then(|| pick(&alphabet, rng)));
        texts.push(characters.into_iter().collect());
    }
    texts.extend((0..4).map(|_| (0..rng.usize(..6)).map(|_| pick(&alphabet, rng)).collect::<String>()));
    texts.into_iter().unique().collect()
}
