//! What other countries, books and programs leave in a pasted grammar.

use super::*;

const PAIR: &str = "S: x <A>; A: y | ε";

#[test]
fn debris_is_taken_off() {
    let texts = [
        "S→xA，A→y，A→ε",
        "S → xA；\nA → y｜ε。",
        "S —→ xA\nA –→ y | ǫ",
        "S : := xA\nA :: = y | ε",
        "S -> xA \\\\\nA -> y | ε \\\\",
        "S → xA (1)\nA → y | ε (2)",
        "S → xA (r1)\nA → y (r2)\nA → ε (r3)",
        "1 S → xA\n2 A → y\n3   | ε",
        "% start S\n% start here\nA -> 'y' |\nS -> 'x' A",
        "**S** → x**A**\n- **A → y | ε**",
        "\\begin{grammar}\n<S> ::= `x' <A>\n\n<A> ::= `y'\n\\alt <empty>\n\\end{grammar}",
    ];
    assert_read(&texts.map(|text| (text, PAIR)));
    assert_read(&[
        ("T → F T ′\nT ′ → ε\nF → a", "T: <F> <T′>; T′: ε; F: a"),
        ("S → aS<sub>1</sub>\nS<sub>1</sub> → b", "S: a <S_1>; S_1: b"),
        ("\\begin{grammar}\n<b> ::= `{' <b> `}' | `&'\n\\end{grammar}", "b: { <b> } | &"),
    ]);
}

#[test]
fn symbols_that_look_like_debris_stay() {
    assert_read(&[
        ("**E** → E ** E | a", "E: <E> ** <E> | a"),
        ("S → a A (1)\nA → b (1)", "S: a <A> ( 1 ); A: b ( 1 )"),
        ("1. D → 0 | 1 |\n2 | 3", "D: 0 | 1 | 2 | 3"),
        ("N → D.D | D.\nD → 0", "N: <D> . <D> | <D> .; D: 0"),
        ("⟨a **b⟩ → x", "a **b: x"),
        ("S → S，S | a", "S: <S> ， <S> | a"),
        ("S → a A①\nA① → b", "S: a <A①>; A①: b"),
    ]);
}

#[test]
fn what_may_be_misread_is_told() {
    assert_warned(&[
        ("S → aSb or ε", "S: a <S> b or", "beside other symbols"),
        ("S → aSb + ε", "S: a <S> b +", "beside other symbols"),
        ("S → aS | ab   n>0", "S: a <S> | a b n > 0", "after this gap"),
        ("S → ab S | ε", "S: ab <S> | ε", "one terminal"),
        ("S → aS | ∧", "S: a <S> | ∧", "not as ε"),
        ("S -> 'a' S | 'ε'", "S: a <S> | ε", "empty word"),
        ("S -> a S | <epsilon>", "S: a <S> | <epsilon>", "empty word"),
        ("S -> `a` S | b", "S: `a` <S> | b", "marks"),
        ("S → A\nA → a.", "S: <A>; A: a", "full stop"),
        ("<s> ::== a <t>\n<t> ::== b", "s: a <t>; t: b", "part of the arrow"),
        ("<s> ::= x  ; addition", "s: x ; addition", "after this gap"),
        ("D → 0-9", "D: 0 - 9", "range"),
        ("e ::= n | e₁ + e₂", "e: n | e₁ + e₂", "nonterminal `e`"),
        ("e ::= n | e1 + e2", "e: n | <e> 1 + <e> 2", "nonterminal `e`"),
        ("S -> a S 0.8\nS -> b 0.2", "S: a <S> | b", "weight"),
        ("E → T { + T }\nT → a", "E: <T> { + <T> }; T: a", "brackets"),
        ("sum -> x { op x }", "sum: x { op x }", "brackets"),
        ("E → T (+ T)*\nT → a", "E: <T> ( + <T> ) *; T: a", "`*` is read as a terminal"),
        ("call: f ( argsopt )\nargs: x", "call: f ( argsopt ); args: x", "`argsopt` has no rule"),
    ]);
    assert!(read("s ::= 'a'*\nwhere\nt ::= s").warnings.iter().any(|it| it.message().contains("rule above")));
    assert_refused(&[("s --> n, n.\nn --> [cat].", 2, "Prolog"), ("s: ','.s+ | 'x'", 1, "no meaning")]);
}

#[test]
fn repetitions_of_older_texts() {
    assert_trees("list = \"(\" *item \")\"\nitem = \"a\" | \"b\"", &[("()", 1), ("(ab)", 1), ("((a)", 0)]);
    assert_trees("version = 1*DIGIT | \"x\"", &[("12", 1), ("", 0)]);
    assert_trees("<n> ::= [+|-] <d>\n<d> ::= 0", &[("-0", 1), ("0", 1), ("|0", 0)]);
    assert_trees("name = x {x | y}.", &[("x y x", 1)]);
    assert_trees("sum ::= x {op x}\nop ::= + | -", &[("x + x - x", 1)]);
}

#[test]
fn yacc_is_detected_by_a_left_side_with_a_named_reference() {
    assert_read(&[("%token A\n%%\ns[result]: A;", "s: A")]);
}

const NESTED: &str = "S: a <S> b | a b";

#[test]
fn labels_before_the_first_rule() {
    let labels = "G[S]:,G[S]：,G(S): ,G[S] ,G:,G1:,G=,文法：,文法G[S]为：,Грамматика:,Grammar 2. ,Grammar 2.\n,G[S]:\n,\
        1）,（1）,1．,1、,1:,1-,[1],【1】,①,⑴,一、,a）,Ⅰ.";
    for label in labels.split(',') {
        assert_read(&[(&format!("{label}S->aSb|ab"), NESTED)]);
    }
    assert_read(&[
        ("G[S]={S->aSb,S->ab}", NESTED),
        ("P1 = { S -> aSb | ab }", NESTED),
        ("G[E]:T->a\nE->E+T|T", "E: <E> + <T> | <T>; T: a"),
        ("G[<e>]:<e>::=<e>+a|a", "e: <e> + a | a"),
        ("1.sum -> sum + x | x", "sum: <sum> + x | x"),
        ("ns:doc -> ns:a\nns:a -> x", "ns:doc: <ns:a>; ns:a: x"),
        ("G[P]:P->P;P|id:t", "P: <P> ; <P> | id : t"),
    ]);
}

#[test]
fn numbers_between_and_after_rules() {
    for (first, second) in [
        (" ... (1)", " ... (2)"),
        (" . . . (1)", " . . . (2)"),
        (" ---- [4]", " ---- [7]"),
        ("……①", "……②"),
        ("（1）", "（2）"),
        ("    (i)", "    (ii)"),
        (" (I)", " (II)"),
        ("    (a)", "    (b)"),
        (" (2.1)", " (2.2)"),
    ] {
        assert_read(&[(&format!("S -> aSb{first}\nS -> ab{second}"), NESTED)]);
        assert_read(&[(&format!("S -> aSb{first}\n  | ab{second}"), NESTED)]);
    }
    assert_read(
        &["①S→aSb②S→ab", "(1)S→aSb(2)S→ab", "1. S→aSb 2. S→ab", "（1）S→aSb； （2）S→ab"].map(|text| (text, NESTED)),
    );
}

#[test]
fn words_between_rules() {
    for joint in [" and ", ", and ", " where ", ", where ", " und ", "\nand ", "\nwhere "] {
        assert_read(&[(&format!("S -> xA{joint}A -> y | ε"), PAIR)]);
    }
    assert_read(&[("S -> aSb or S -> ab", NESTED), ("S -> C\nC -> or | and A -> a", "S: <C>; C: or | and; A: a")]);
}

#[test]
fn words_for_epsilon() {
    for word in ["empty", "EMPTY", "empty string", "(empty)", "nothing", "mot vide", "空", "ƛ"] {
        assert_read(&[(&format!("S → xA\nA → y | {word}"), PAIR)]);
    }
    assert_read(&[
        ("list -> item list | empty\nitem -> x", "list: <item> <list> | ε; item: x"),
        ("S -> sort empty | empty", "S: sort empty | empty"),
    ]);
    assert_warned(&[
        ("Adj -> full | empty", "Adj: full | empty", "not as ε"),
        ("L -> empty | cons x L", "L: empty | cons x <L>", "not as ε"),
        // This is how a grammar with the terminal `empty` may have been printed.
        ("S → a S | empty", "S: a <S> | empty", "not as ε"),
    ]);
    assert_eq!(outline(&read_with("S -> aS | 空 | #", &ReadOptions::new().epsilon("#")).grammar), "S: a <S> | 空 | ε");
}

#[test]
fn blanks_of_latex() {
    for blank in [r"\space ", r"\enspace ", r"\hspace{1em}", r"\hspace*{2pt}", r"\phantom{x}", r"\>", r"\ ", "~"] {
        assert_read(&[(&format!(r"top \to one{blank}one \newline one \to y"), "top: <one> <one>; one: y")]);
    }
}

#[test]
fn a_group_after_the_argument_of_a_latex_command_is_printed() {
    assert_read(&[
        (r"S \to \color{red}{a} S \mid \color[rgb]{1,0,0}[S] \mid b", "S: a <S> | [ <S> ] | b"),
        (r"S \to a\hspace{1em}{b} \mid c", "S: a b | c"),
        (r"\begin{array}[t]{ll} S \to a \end{array}", "S: a"),
    ]);
}

#[test]
fn apostrophes() {
    assert_read(&[
        ("NP -> NP 's N | Kim 's N\nN -> cat", "NP: <NP> 's <N> | Kim 's <N>; N: cat"),
        ("NP -> NP ’s N | Kim\nN -> cat", "NP: <NP> ’s <N> | Kim; N: cat"),
        ("NP -> NP 's N' | Kim\nN' -> cat", "NP: <NP> 's <N'> | Kim; N': cat"),
        ("Aux -> 'll | 've | n't", "Aux: 'll | 've | n't"),
        ("S -> 's' 's ' 'd x'", "S: s s  d x"),
    ]);
}

/// Each text gets a warning of this kind, whatever is read.
fn assert_told(code: &str, texts: &[&str]) {
    for text in texts {
        let warnings = read(text).warnings;
        assert!(warnings.iter().any(|warning| warning.code() == code), "{text}\n{warnings:?}");
    }
}

#[test]
fn unknown_spellings_are_told_by_their_consequences() {
    assert_told(
        "doubtful-split",
        &["★S->SS|a", "文法S->aSb|ab", "GS->aSb|ab", "II.S -> a S b | ε", "S -> aSb | blank", "S -> b. | A A\nA -> a"],
    );
    assert_told("doubtful-operator", &["S -> a(b|c)d", "E -> E (+|-) a | a", "S -> a² S | b", "S -> a^2S | b"]);
    assert_told("doubtful-epsilon", &["S -> aSb | nil", "S -> a S b | < nil >", "S -> aSb | □", "S -> aSb | void"]);
    assert_told("lookalike-letter", &["S -> аSb | b", "S -> aАb\nA -> c", "E -> E−E | -E | 1"]);
    assert_told("doubtful-comment", &["S -> aSb {1}\nS -> ab {2}", "S -> aSb (0)\nS -> ab (1)", "S->aSb(a)\nS->ab(b)"]);
    assert_told("undefined-name", &["s -> SS | a", "S -> asb | c", "expr -> Expr + x | x", "NP -> NP's x | Kim"]);
    assert_told(
        "doubtful-mark",
        &[
            "S -> AB or BA\nA -> a\nB -> b",
            "S -> aSb ; ab",
            "S -> aSb l ab",
            "S →* aSb | ab",
            "S -> aAb y A -> c",
            "S -> a | SbS is ambiguous",
        ],
    );
}

#[test]
fn ordinary_grammars_get_no_warning() {
    for text in [
        "E → TE'\nE' →+TE' | ε\nT →*T | (E) | id",
        "S -> L = R | R\nL -> * R | id\nR -> L",
        "E -> E or T | T\nT -> T and F | F\nF -> not F | (E) | p | q",
        "E -> TE'\nE' -> or TE' | ε\nT -> a",
        "B -> (BB | )",
        "S -> abcdef | Sghi | pqr",
        "S -> AB | a\nA -> aAb\nB -> b",
        "S -> aSbS",
        "S -> A 1\nA -> B 2\nB -> b",
        "S -> sA\nA -> a",
        "S_A -> aA\nA -> b",
        "NP -> N P\nN -> a\nP -> b",
        "Select -> select id from id",
        "S -> NP VP\nNP -> NP , NP | ( NP ) | kim\nVP -> runs",
        "stmt -> if ( expr ) stmt | { stmt } | id = expr ;\nexpr -> id",
        "E -> F (E) | x\nF -> sin | cos",
        "args -> id , id | num / num",
        "E -> E^E | a",
        "T -> int | void",
        "S -> аSб | аб",
        "Věta -> Část a Část\nČást -> žena | muž",
        "F -> ¬F | F∧F | p | ⊥",
    ] {
        assert_eq!(read(text).warnings, [], "{text}");
    }
}

#[test]
fn a_jflap_file_that_does_not_begin_with_s() {
    let file = |rules: [(&str, &str); 2]| {
        let rows =
            rules.map(|(left, right)| format!("<production><left>{left}</left><right>{right}</right></production>"));
        format!("<structure><type>grammar</type>{}</structure>", rows.concat())
    };
    let shuffled = file([("A", "aS"), ("S", "Ab")]);
    assert_told("doubtful-start", &[&shuffled]);
    assert_eq!(read_with(&shuffled, &ReadOptions::new().start("S")).warnings, []);
    assert_read(&[(&file([("Z", "S"), ("S", "a")]), "Z: <S>; S: a")]);
}

#[test]
fn arrows_that_a_code_page_hides() {
    let bytes = encoding_rs::GBK.encode("S → aSb | ab").0;
    assert_eq!(refusal_with(&bytes, &ReadOptions::new()).setting(), Some(&crate::support::Setting::Encoding));
}
