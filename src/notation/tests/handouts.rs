//! Rules without operators, as they are typed and pasted.

use super::*;
use crate::notation::Notation;

const PAIR: &str = "S: x <A>; A: y | ε";

fn assert_all_read(texts: &[&str], wanted: &str) {
    assert_read(&texts.iter().map(|&text| (text, wanted)).collect_vec());
}

#[test]
fn arrows_bars_and_epsilons() {
    for arrow in ["->", "→", "-->", "=>", "⟶", "::=", ":=", "=", ":", "\u{F0E0}"] {
        for epsilon in ["ε", "ϵ", "λ", "Λ", "eps", "Epsilon", "''", "“”", "%empty", ""] {
            for (bar, blank) in [("|", ""), ("∣", " "), ("|", "\u{A0}"), ("|", "\t")] {
                let text = format!("S{blank}{arrow}{blank}xA\nA {arrow} y{blank}{bar}{blank}{epsilon}");
                assert_read(&[(&text, PAIR)]);
            }
        }
    }
}

#[test]
fn layouts() {
    assert_all_read(
        &[
            "S -> xA\nA -> y\n   | ε",
            "S -> xA\nA -> y |\nε",
            "S -> xA\nA -> y\n  -> ε",
            "S\n  -> xA\nA\n  -> y | ε",
            "S:\n  xA\nA:\n  y\n  ε",
            "S -> x \\\nA\nA -> y | ε",
            "1. S -> xA\n2. A -> y\n3.A -> ε",
            "(1) S → xA    (2) A → y | ε",
            "a) S -> xA\nb) A -> y | ε",
            "- S -> xA\n• A -> y | ε",
            "R1: S -> xA\nR2: A -> y | ε",
            "S → xA    (1)\nA → y | ε    (the base case)",
            "S -> xA; A -> y; A -> ε",
            "S -> xA,\nA -> y | ε.",
            "S -> xA;\nA -> y | ε",
            "S -> xA A -> y | ε",
            "S -> x A .\nA -> y .\nA -> .",
            "S -> 'x' A [1.0]\nA -> \"y\" [0.5] | [0.5]",
            "# one\n// two\n/* three\nB -> b */\nS -> xA  // four\nA -> y | ε # five and six",
            "𝑆 → 𝑥𝐴\n𝐴 → 𝑦\u{200B} | 𝜀",
        ],
        PAIR,
    );
}

#[test]
fn tuples_and_lists_of_symbols() {
    assert_all_read(
        &[
            "P = {S → xA, A → y | ε}",
            "{S->xA,A->y,A->ε}",
            "G = ({S,A},{x,y},{A→y|ε,S→xA},S)",
            "G = ({A, S}, {x, y}, S, P)\nP: A -> y | ε\n   S -> xA",
            "Let G = (V, Σ, R, S) where\nV = {S, A}\nΣ = {x, y}\nR = {\n  A → y | ε,\n  S → xA\n}",
            "Terminals:\nx y\nStart symbol: S\nA -> y | ε\nS -> xA",
            "A -> y | ε\nS -> xA\nwhere S is the start symbol.",
        ],
        PAIR,
    );
    assert_read(&[
        ("N = {S}, T = {a, B, pq}\nS -> aBS | pq", "S: a B <S> | pq"),
        ("P = {S -> {S} | a}", "S: { <S> } | a"),
    ]);
}

#[test]
fn markup() {
    assert_all_read(
        &[
            r"$S \to xA$, $A \rightarrow y \mid \varepsilon$",
            "\\begin{align*}\nS &\\to \\texttt{x}A \\\\\nA &\\to y \\\\[2pt]\n &\\mid \\lambda\n\\end{align*}",
            r"\begin{array}{lcl} S & \to & x\,A \\ A & \to & y \;|\; \epsilon \end{array}",
            "- `S -> xA`\n- `A -> y | ε`",
            "S &rarr; xA<br>A &rarr; y | &epsilon;",
        ],
        PAIR,
    );
    assert_read(&[(r"S^\prime \to \{ A_{10} \} \\ A_{10} \to \alpha", "S': { <A_10> }; A_10: α")]);
    assert_warned(&[("It maps p -> q.\n```\nS -> xA\nA -> y | ε\n```", PAIR, "skipped")]);
    let unknown = refusal_with(br"S \rightarrow a \foo", &ReadOptions::new());
    assert_eq!((unknown.column(), unknown.message().contains(r"\foo")), (Some(17), true));
    assert_eq!(read(r"S \rightarrow aB").warnings[0].column(), Some(16));
}

#[test]
fn glued_and_spaced_symbols() {
    assert_read(&[
        ("S -> Sab | 01", "S: <S> a b | 0 1"),
        ("s -> asb | ε", "s: a <s> b | ε"),
        ("E -> TE'\nE' -> +TE' | ε\nT -> (E) | id", "E: <T> <E'>; E': + <T> <E'> | ε; T: ( <E> ) | id"),
        ("S -> iS | dS | id", "S: i <S> | d <S> | i d"),
        ("S -> S1 | aS10\nS1 -> a\nS10 -> b", "S: <S1> | a <S10>; S1: a; S10: b"),
        ("S -> XaS | b\nXa -> a", "S: <Xa> <S> | b; Xa: a"),
        ("S -> SELECT E FROM S | E\nE -> x", "S: SELECT <E> FROM <S> | <E>; E: x"),
        ("S -> N N\nN -> Sam | Nick", "S: <N> <N>; N: Sam | Nick"),
        ("S -> yes | no", "S: yes | no"),
        ("Sum -> Sum+Sum | f(Sum); | if-Sum x", "Sum: <Sum> + <Sum> | f ( <Sum> ) ; | if-Sum x"),
        ("E -> E<=E | E || E | x += y", "E: <E> <= <E> | <E> || <E> | x += y"),
        ("E -> λx.E | E E | x", "E: λ x . <E> | <E> <E> | x"),
        ("E -> '('E')' | 'x'", "E: ( <E> ) | x"),
        ("S -> T # T\nT -> a", "S: <T> # <T>; T: a"),
        ("st -> id = e ;\ne -> id", "st: id = <e> ;; e: id"),
        ("Op -> -) Op.\nOp -> +=.", "Op: -) <Op> | +="),
        ("R -> R* | (R) | R '|' R | a", "R: <R> * | ( <R> ) | <R> | <R> | a"),
        ("S -> [pXq]\n[pXq] -> a[pXq] | b", "S: <[pXq]>; [pXq]: a <[pXq]> | b"),
        ("D -> 0 | 1 | ... | 4", "D: 0 | 1 | 2 | 3 | 4"),
        ("L -> A | B | … | D", "L: A | B | C | D"),
        ("<id> ::= id | <id> < <id> | <empty>", "id: id | <id> < <id> | ε"),
        ("⟨A B⟩ → ⟨A B⟩⟨A  B⟩ | the", "A B: <A B> <A B> | the"),
    ]);
}

#[test]
fn doubts_are_told() {
    assert_warned(&[
        ("Exercise 2: pairs\nS -> a", "S: a", "skipped"),
        ("S -> a\nS => a => a", "S: a", "skipped"),
        ("Consider the grammar S -> a", "S: a", "skipped"),
        ("S -> aB | a", "S: a <B> | a; B: ", "`B` has no rule"),
        ("sum -> term | trem\nterm -> 'x'", "sum: <term> | trem; term: x", "did you mean `term`"),
        ("s -> 'the' noun", "s: the noun", "`noun` has no rule"),
        ("<s> ::= <digit>", "s: <digit>", "one token"),
        ("S -> a | a", "S: a", "twice"),
        ("N -> n\nS -> S N | N", "N: n; S: <S> <N> | <N>", "not `S`"),
        ("S -> aS | e", "S: a <S> | e", "not as ε"),
        ("S -> a S b | ab", "S: a <S> b | ab", "one terminal"),
        ("S0 -> S\nS -> 1S0 | ε", "S0: <S>; S: 1 <S0> | ε", "one nonterminal"),
        ("S -> aS / b", "S: a <S> | b", "bar"),
        ("S -> aS # more", "S: a <S>", "comment"),
        ("T -> T -> T | t", "T: <T> -> <T> | t", "second arrow"),
        ("S -> a S\n     b", "S: a <S> b", "rest of the alternative"),
        ("S ->\n  | a\n  | b", "S: a | b", "layout"),
        ("<b> ::= { <b> } | x", "b: { <b> } | x", "brackets"),
    ]);
}

#[test]
fn floods_of_warnings_are_counted() {
    let warnings = read(&format!("{}S -> aB", "a title\n".repeat(500))).warnings;
    assert_eq!(warnings.len(), 12);
    assert!(warnings[10].message().contains("`B`") && warnings[11].message().starts_with("490 more"));
}

#[test]
fn refusals() {
    assert_refused(&[
        ("S -> aSb\naS -> b", 2, "not context-free"),
        ("S -> AB\nAB -> BA\nA -> a\nB -> b", 2, "not context-free"),
        ("S -> a B\na B -> b", 2, "not context-free"),
        ("S -> a\nA -> \"b", 2, "not closed"),
        ("%start T\nS -> a", 1, "`T` has no rule"),
        ("S -> a | ... | 9", 1, "dots"),
        ("only a title", 1, "no rules"),
        ("%left +\nS -> a", 1, "yacc"),
        ("start: WORD+\n%import common.WORD", 2, "Lark"),
        ("module.exports = grammar({", 1, "tree-sitter"),
        ("Sum <- Value ('+' Value)*", 1, "PEG"),
        ("S -> NP[NUM=?n] VP[NUM=?n]", 1, "feature grammar"),
    ]);
}

#[test]
fn options_overrule() {
    let outline_with = |text, options: ReadOptions| outline(&read_with(text, &options).grammar);
    let new = ReadOptions::new;
    assert_eq!(outline_with("S -> (S) | id", new().notation(Notation::Letters)), "S: ( <S> ) | i d");
    assert_eq!(outline_with("S -> aSb | (S)", new().notation(Notation::Words)), "S: aSb | (S)");
    assert_eq!(outline_with("S -> λ | # | a#", new().epsilon("#")), "S: λ | ε | a #");
    assert_eq!(outline_with("<a> ::= x\n<b> ::= <a>", new().start("<b>")), "b: <a>; a: x");
    assert!(refusal_with(b"Expr -> x", &new().start("expr")).help().unwrap().contains("`Expr`"));
    assert!(refusal_with(b"s : A", &new().file_name("T.lark")).message().contains("Lark"));
}

#[test]
fn the_notation_is_detected() {
    let texts = [
        "S -> aS | b",
        "list -> list item | item",
        "<s> ::= \"a\"",
        "s = { \"a\" } ;",
        "s = 1*DIGIT",
        "%%\ns: 'a';",
        "<structure><type>grammar</type><production><left>S</left></production></structure>",
        r#"{"rules": [{"lhs": "S", "rhs": []}]}"#,
    ];
    assert_eq!(texts.map(|text| read(text).notation), Notation::ALL[..texts.len()]);
}
