//! Random lexers over so few characters that their rules overlap: alone, under a parser, or in a combined grammar.

use fastrand::Rng;
use itertools::Itertools;

use crate::pattern::{Case, Material, Pattern, pick, texts};

const ALPHABET: &str = "aaabbbccAB é\n😀";
const MODES: [&str; 3] = ["DEFAULT_MODE", "INNER", "OTHER"];

const ATOMS: [(&str, &[&str]); 20] = [
    ("'a'", &["a"]),
    ("'a'", &["a"]),
    ("'b'", &["b"]),
    ("'b'", &["b"]),
    ("'c'", &["c"]),
    ("'c'", &["c"]),
    ("'ab'", &["ab"]),
    ("'B'", &["B"]),
    ("'\\u00e9'", &["é"]),
    ("'a'..'c'", &["a", "b", "c"]),
    ("[ab]", &["a", "b"]),
    ("[b-cA]", &["b", "c", "A"]),
    ("[ \\n]", &[" ", "\n"]),
    ("[\\p{Lu}\\u{1F600}]", &["A", "B", "😀"]),
    ("~'a'", &["b", "c", "A"]),
    ("~[bc]", &["a", "B", "é"]),
    ("~('a' | 'c' | [ B])", &["b", "A", "😀"]),
    (".", &["a", "b", "c", "\n"]),
    (".", &["a", "b", "c", "😀"]),
    (".", &["a", "b", "c", " "]),
];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Alone,
    Split,
    Combined,
}

pub fn case(rng: &mut Rng) -> Case {
    let shape = pick(&[Shape::Alone, Shape::Split, Shape::Combined], rng);
    let modes = &MODES[..if shape == Shape::Combined { 1 } else { rng.usize(1..=MODES.len()) }];
    let tokens = (0..modes.len() * rng.usize(2..=4)).map(|index| format!("T{index}")).collect_vec();
    let names = tokens.iter().cloned().chain((0..rng.usize(..3)).map(|index| format!("F{index}"))).collect_vec();
    let material = Material { atoms: &ATOMS, rule_names: &names, calls_in_ten: 2, empty_percent: 0, end_percent: 4 };

    let (mut rules, mut lines) = (Vec::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let is_token = index < tokens.len();
        // Most tokens that can be empty make ANTLR loop, so few may.
        let may_be_empty = !is_token || rng.u8(..20) == 0;
        let count = pick(&[1, 1, 1, 2], rng);
        let drafts = std::iter::repeat_with(|| material.alternative(index, rng));
        let alternatives = drafts.filter(|draft| may_be_empty || !draft.may_vanish()).take(count).collect_vec();
        let mut body = alternatives.iter().map(Pattern::written).join(" | ");
        if is_token && rng.u8(..5) < 1 + modes.len() as u8 {
            // ANTLR allows commands only in a rule with one outer alternative.
            body = if count > 1 { format!("({body})") } else { body };
            body += &format!(" -> {}", commands(&tokens, modes, shape, rng));
        }
        let options =
            if rng.u8(..15) == 0 { format!(" options {{ caseInsensitive = {}; }}", rng.bool()) } else { "".into() };
        lines.push(format!("{}{name}{options} : {body} ;\n", if is_token { "" } else { "fragment " }));
        rules.push(Pattern::Block(alternatives));
    }
    let mut lexer = String::new();
    for (index, (mode, own)) in modes.iter().zip(lines[..tokens.len()].chunks(tokens.len() / modes.len())).enumerate() {
        lexer += &if index > 0 { format!("mode {mode};\n") } else { String::new() };
        lexer += &own.concat();
        // Without a rule for the rest, most texts would end in an error.
        lexer += &if rng.u8(..3) > 0 { format!("REST{index} : . ;\n") } else { String::new() };
    }
    lexer += &lines[tokens.len()..].concat();

    let options = if rng.u8(..5) == 0 { "options { caseInsensitive = true; }\n" } else { "" };
    let declarations = format!("{options}tokens {{ DECLARED }}\n");
    let alone = format!("lexer grammar L;\n{declarations}channels {{ ASIDE }}\n{lexer}");
    // The second alternative is a witness only if some text gives its tokens.
    let parser = |second: String| format!("s : .* EOF | {second} EOF ;\n");
    let pair = [(); 2].map(|()| pick(&tokens, rng)).join(" ");
    let files = match shape {
        Shape::Alone => vec![("L.g4", alone)],
        Shape::Split => {
            vec![
                ("P.g4", format!("parser grammar P;\noptions {{ tokenVocab = L; }}\n{}", parser(pair))),
                ("L.g4", alone),
            ]
        }
        Shape::Combined => {
            let literals = [(); 2].map(|()| pick(&["'a'", "'b'", "'ab'", "'bc'", "'B'", "'s'"], rng)).join(" ");
            vec![("G.g4", format!("grammar G;\n{options}{}{lexer}", parser(format!("{pair} | {literals}"))))]
        }
    };
    let derive = |rng: &mut Rng| {
        let text: Option<String> =
            (0..rng.usize(1..=4)).map(|_| rules[rng.usize(..tokens.len())].derive(&rules, rng)).collect();
        text.map(|text| if rng.u8(..8) == 0 { text.to_uppercase() } else { text })
    };
    Case { files, start: (shape != Shape::Alone).then_some("s"), texts: texts(ALPHABET, rng, derive) }
}

fn commands(tokens: &[String], modes: &[&str], shape: Shape, rng: &mut Rng) -> String {
    let mut fates =
        vec!["skip".into(), "more".into(), "channel(HIDDEN)".into(), format!("type({})", pick(tokens, rng))];
    if shape != Shape::Combined {
        fates.extend(["channel(ASIDE)", "type(DECLARED)"].map(String::from));
    }
    let (fate, mode) = (pick(&fates, rng), pick(modes, rng));
    let moves = [format!("pushMode({mode})"), format!("pushMode({mode})"), format!("mode({mode})"), "popMode".into()];
    match rng.u8(..6) {
        0 => format!("{fate}, {}", pick(&fates, rng)),
        _ if modes.len() == 1 => fate,
        1 => fate,
        2 => format!("{fate}, {}", pick(&moves, rng)),
        _ => pick(&moves, rng),
    }
}
