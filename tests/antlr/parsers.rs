//! Random parser rules with no left recursion, over tokens of one character. Most are ambiguous.

use fastrand::Rng;
use itertools::Itertools;

use crate::pattern::{Case, Material, Pattern, pick, texts};

const LEXER: &str = "A : 'a' ;\nB : 'b' ;\nC : 'c' ;\nD : 'd' ;\nBLANK : ' ' -> skip ;\n";

const ATOMS: [(&str, &[&str]); 15] = [
    ("A", &["a"]),
    ("A", &["a"]),
    ("'a'", &["a"]),
    ("B", &["b"]),
    ("B", &["b"]),
    ("'b'", &["b"]),
    ("C", &["c"]),
    ("C", &["c"]),
    ("D", &["d"]),
    ("';'", &[";"]),
    ("(A | B)", &["a", "b"]),
    ("(B | 'c' | ';')", &["b", "c", ";"]),
    (".", &["a", "b", "c", "d"]),
    ("~A", &["b", "c", "d"]),
    ("~(B | 'c')", &["a", "d"]),
];

pub fn case(rng: &mut Rng) -> Case {
    let names = (0..rng.usize(1..=4)).map(|index| format!("r{index}")).collect_vec();
    // An inner EOF needs a compiled parser, which is slow to make.
    let end_percent = if rng.u8(..10) == 0 { 20 } else { 0 };
    let material = Material { atoms: &ATOMS, rule_names: &names, calls_in_ten: 3, empty_percent: 8, end_percent };
    let mut text = String::from("grammar G;\n");
    let start = pick(&["s", "s", "s", "r0"], rng);
    if start == "s" {
        text += "s : r0 EOF ;\n";
    }
    let mut rules = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let alternatives = (0..rng.usize(1..=3)).map(|_| material.alternative(index, rng)).collect_vec();
        text += &format!("{name} : {} ;\n", alternatives.iter().map(Pattern::written).join(" | "));
        rules.push(Pattern::Block(alternatives));
    }
    let texts = texts("aabbccd; ", rng, |rng| rules[0].derive(&rules, rng));
    Case { files: vec![("G.g4", text + LEXER)], start: Some(start), texts }
}
