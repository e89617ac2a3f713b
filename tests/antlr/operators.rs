//! Random tables of operators, as one left-recursive rule. Those that use a token twice are often ambiguous.

use fastrand::Rng;
use itertools::Itertools;

use crate::pattern::{Case, Pattern, pick, texts};

const SIGNS: [&str; 12] = ["+", "-", "*", "/", "^", "!", "~", "?", ":", "<", ">", "="];

/// `e` is an operand, `o` an operator, `s` a set of two, `a` a name, and any other character itself.
const FORMS: [&str; 16] =
    ["eoe", "eoe", "eoe", "eoe", "ese", "eoeoe", "oe", "oe", "se", "oeoe", "eo", "eo", "e[e]", "eoa", "(e)", "ee"];

struct Table<'a> {
    rng: &'a mut Rng,
    /// The signs to come, last first.
    signs: Vec<&'static str>,
    has_labels: bool,
}

pub fn case(rng: &mut Rng) -> Case {
    let mut forms = (0..rng.usize(1..=5)).map(|_| pick(&FORMS, rng)).chain(["eoe"]).collect_vec();
    forms.push("a");
    // The primary need not come last.
    let mixed = forms.len() - usize::from(rng.u8(..4) > 0);
    rng.shuffle(&mut forms[..mixed]);

    let mut signs = SIGNS.to_vec();
    if rng.bool() {
        signs.fill_with(|| pick(&SIGNS[..3], rng));
    }
    let mut table = Table { has_labels: rng.u8(..3) == 0, rng, signs };
    let (lines, patterns): (Vec<_>, Vec<_>) = forms.iter().enumerate().map(|(at, form)| table.row(at, form)).unzip();

    let operand = Pattern::Call("e".into(), 0);
    let sign = pick(&SIGNS, rng);
    let (start, top) = match rng.u8(..8) {
        0 => ("e", operand),
        1 => ("s", Pattern::Repeat(operand.into(), "+")),
        2 => ("s", Pattern::Sequence(vec![operand.clone(), literal(sign), operand])),
        _ => ("s", operand),
    };
    let text = format!("grammar G;\ns : {} EOF ;\ne : {}\n  ;\nID : 'a' ;\n", top.written(), lines.join("\n  | "));
    // More names make derivations end.
    let names = vec![Pattern::atom("ID", &["a"]); patterns.len() / 2];
    let rules = [Pattern::Block([patterns, names].concat())];
    let alphabet = SIGNS.iter().filter(|sign| text.contains(&format!("'{sign}'"))).join("") + "aa";
    // It takes two operators to show precedence.
    let texts = texts(&alphabet, rng, |rng| top.derive(&rules, rng).filter(|text| text.len() > 3));
    Case { files: vec![("G.g4", text)], start: Some(start), texts }
}

impl Table<'_> {
    /// An alternative as it is written, and what it derives.
    fn row(&mut self, index: usize, form: &'static str) -> (String, Pattern) {
        let parts = (0..form.len()).map(|place| self.part(&form[place..=place])).collect_vec();
        let mut words = Vec::new();
        if self.rng.u8(..3) == 0 {
            words.push(pick(&["<assoc=right>", "<assoc=right>", "<assoc = right>", "<assoc=left>"], self.rng).into());
        }
        for (place, part) in parts.iter().enumerate() {
            let sign = if self.has_labels { pick(&["", "=", "=", "+="], self.rng) } else { "" };
            let label = if sign.is_empty() { String::new() } else { format!("x{index}_{place}{sign}") };
            words.push(label + &part.written());
        }
        if self.rng.u8(..8) == 0 {
            words.push("{ int x; }".into());
        }
        if self.has_labels {
            words.push(format!("# Row{index}"));
        }
        (words.join(" "), Pattern::Sequence(parts))
    }

    fn part(&mut self, letter: &'static str) -> Pattern {
        match letter {
            "e" => Pattern::Call("e".into(), 0),
            "a" => Pattern::atom("ID", &["a"]),
            "o" => self.sign(),
            "s" => Pattern::Block(vec![self.sign(), self.sign()]),
            bracket => literal(bracket),
        }
    }

    fn sign(&mut self) -> Pattern {
        literal(self.signs.pop().unwrap_or(SIGNS[0]))
    }
}

fn literal(text: &'static str) -> Pattern {
    Pattern::atom(format!("'{text}'"), &[text])
}
