//! The layouts of typed derivations.

use itertools::Itertools;

use super::verify::Verdict;
use crate::support::{Budget, Error};
use crate::testing::seeds;

const NESTED: &str = "S -> aSb | ε";

/// The forms of a right derivation and its warnings, or the wrong step, or the place of what cannot be read.
fn outcome(grammar: &str, typed: &str) -> String {
    match Verdict::of(&grammar.parse().unwrap(), typed, None, &Budget::default()) {
        Ok(Verdict::Right(right)) => {
            let forms = right.forms.iter().map(|form| form.tokens().join(""));
            forms.chain(right.warnings.iter().map(|_| "miscited".into())).join(" ")
        }
        Ok(Verdict::Wrong(wrong)) => format!("wrong {}", wrong.step),
        Err(Error::Input(cause)) => format!("unread {}:{}", cause.line().unwrap_or(0), cause.column().unwrap_or(0)),
        Err(other) => panic!("{other}"),
    }
}

fn assert_outcomes(cases: &[(&str, &str, &str)]) {
    let differs = |&(grammar, typed, wanted): &(&str, &str, &str)| {
        Some(outcome(grammar, typed)).filter(|got| got != wanted).map(|got| format!("{typed:?}: {got}, not {wanted}"))
    };
    let failures = cases.iter().filter_map(differs).join("\n");
    assert!(failures.is_empty(), "{failures}");
}

/// `@` stands for the last form.
const LAYOUTS: &[&str] = &[
    "S ⇒ aSb ⇒ @",
    "S=>aSb->@.",
    "S --> aSb → @",
    "S\r\naSb\r\n\r\n@\r\n",
    "S =>\n  aSb =>\n  => @",
    "S => aSb\na S b => @",
    "S => aSb, aSb => @.",
    "S => aSb\nS => @",
    "S => aSb\nS => aSb => @",
    "S => aSb => @\n@",
    "# exercise 1 -> 2\n1. S\n2. aSb  // twice\n3. @",
    "1) S => aSb\n2) aSb => @",
    "(1) S -> aSb\n(2) aSb -> @",
    "Step 1: S => aSb\nStep 2: aSb => @",
    "- S => aSb\n- aSb => @",
    "* S => aSb\n* aSb => @",
    "+ 1: S\n+ 2: aSb\n+ 3: @",
    "> S\n> => aSb\n> => @",
    "1- S\n2- aSb\n3- @",
    "**1.** **S** => aSb\n**2.** **aSb => @**",
    "Derivation 1- S => aSb => @",
    "Derivation 1- S\n=> aSb => @",
    "Derivation from S\naSb\n@",
    "Derivation from: S\nS\naSb\n@",
    "S →d aSb ⇒g @",
    "Leftmost derivation of ab:\nS => aSb => @",
    "LMD: S => aSb => @ ✓",
    "```\nS => a**S**b => `@`\n```",
    "S ⇒_lm aSb ⇒ₗₘ @",
    "S =lm=> aSb =rm=> @",
    "S =1=> aSb =(2)=> @",
    "S =>lm aSb lm=> @",
    "S =>L aSb ⇒₂ @",
    "1)S=>aSb\n2)aSb=>@",
    "S => aSb: rule 1\n=> @ /* the other rule */",
    "S =>(1) aSb =>[S -> ε] @",
    "S ⇒ aSb (S → aSb)\n ⇒ @    S -> ε",
    "S => aSb (S -> aSb) => @ (S -> ε)",
    "S -> aSb [S->aSb] -> @ [S->ε]",
    "S => aSb(1) => @{2}",
    "S => aSb (Using S => aSb)\n=> @ (using production rule S -> epsilon)",
    "S => aSb (rule 1: S ::= aSb) => @ (replace S by nothing)",
    "S ⇒ aSb (by rule 1)\n ⇒ @ by S → ε",
    "S => aSb by rule 1 => @, by rule #2.",
    "S -> aSb using S -> aSb -> @ via R2",
    "S => aSb S -> aSb => @ S -> ε",
    "S => aSb ... (i)\n  => @ -- rule 2",
    "S => aSb    1\n  => @    2",
    "S => aSb  // S => aSb\n  => @  # S -> ε",
    "S -> aSb    S -> aSb\n  -> @    S -> ε",
    "S      S -> aSb\naSb    S -> ε\n@",
    "Step  Sentential form  Rule\n0  S  start\n1  aSb  S -> aSb\n2  @  S -> ε",
    "Rule\tForm\n-\tS\n1\taSb\n2\t@",
    "| # | Rule | Form |\n|---|---|---|\n| 1 | — | S |\n| 2 | S → aSb | aSb |\n| 3 | S → ε | @ |",
    "S | S -> aSb | aSb\naSb | S -> ε | @",
    r"$S \Rightarrow_{lm} a\underline{S}b \xRightarrow{S \to \epsilon} @$",
    r"S &\Rightarrow aSb && (S \to aSb) \\ &\Rightarrow @ \quad \text{by rule 2}",
    "\\begin{align*}\nS &\\to a\\,S\\,b \\\\ % first\n &\\overset{2}{\\Rightarrow} \\texttt{@}\n\\end{align*}",
];

#[test]
fn each_layout_passes_a_right_derivation_and_fails_a_wrong_one() {
    for (last, wanted) in [("ab", "S aSb ab"), ("bbb", "wrong 2")] {
        let typed = LAYOUTS.iter().map(|layout| layout.replace('@', last)).collect_vec();
        assert_outcomes(&typed.iter().map(|typed| (NESTED, typed.as_str(), wanted)).collect_vec());
    }
}

#[test]
fn no_layout_hides_a_further_step() {
    for layout in LAYOUTS.iter().filter(|layout| !layout.contains(['\\', '`'])) {
        let typed = format!("{} => bbb", layout.trim_end().replace('@', "ab"));
        let got = outcome(NESTED, &typed);
        assert!(got.starts_with("wrong") || got.starts_with("unread"), "{typed:?}: {got}");
    }
}

#[test]
fn the_empty_word_may_be_written_and_then_left_out() {
    assert_outcomes(&[
        (NESTED, "S => aSb => aεb => ab", "S aSb ab"),
        (NESTED, "S => aSb => a eps b => ab", "S aSb ab"),
        (NESTED, "S => aSb => a λ b = ab", "S aSb ab"),
        (NESTED, "S => aSb => aεb => ab => ab", "wrong 3"),
        (NESTED, "S => aSb => aεb => b", "wrong 3"),
    ]);
}

#[test]
fn marks_that_the_grammar_uses_stay_in_the_forms() {
    let (types, sums) = ("T -> T '->' T | '#' '.'", "E -> E+E | (E) | *E | 1 | 2");
    let (binary, english) = ("S -> 0S1 | 01", "S -> N P\nN -> 'the' 'rule' | 'it'\nP -> 'by' N");
    assert_outcomes(&[
        (types, "T => T -> T => #. -> T", "T T->T #.->T"),
        (types, "T\nT -> T", "T T->T"),
        (types, "T -> T -> T", "unread 0:0"),
        (sums, "E => E - E", "wrong 1"),
        (sums, "E =>*E", "E *E"),
        (sums, "E =>* 1", "unread 1:3"),
        (sums, "E => (E) (E -> (E)) => (1) (rule 4)", "E (E) (1)"),
        (sums, "E => E+E   (1)\n=> E+(E)   (2)", "E E+E E+(E)"),
        (sums, "E => E+E (1)", "unread 1:6"),
        (binary, "1 S\n2 0 S 1\n3 0 0 1 1", "S 0S1 0011"),
        (binary, "S => 0S1 by rule 1", "S 0S1"),
        (binary, "S =>lm 0 S 1 => 0 0 1 1 1", "wrong 2"),
        (binary, "S => 0S1   1", "unread 1:6"),
        (binary, "| S | |\n| 0S1 | 1 |\n| 0011 | 2 |", "S 0S1 0011"),
        (english, "S => N P => the rule P => the rule by N (by P -> by N)", "S NP theruleP therulebyN"),
        ("S -> S | a", "S => S => S", "S S S"),
    ]);
}

/// Its terminals spell bullets, numbers, punctuation and the labels of arrows.
const SIGNS: &str = "E -> E+E | E*E | E-E | E>E | E.E | E,E | E_E | (E) | 1 | 2 | 3 | d";

#[test]
fn layout_that_terminals_spell_is_read_where_it_can_be_nothing_else() {
    for layout in [
        "**E** => **E***E => @",
        "E => E***E** => **@**",
        "**E => E*E** => @",
        "* E => E*E\n* E*E => @",
        "Derivation:\n- E\n- E*E\n- @",
        "* 1: E → E*E\n* 2: E*E → @",
        "+ **Step 1:** E => E*E\n+ **Step 2:** E*E => @",
        "> E\n> => E*E\n> => @",
    ] {
        let [right, wrong] = ["E*1", "1*1"].map(|last| layout.replace('@', last));
        assert_outcomes(&[(SIGNS, &right, "E E*E E*1"), (SIGNS, &wrong, "wrong 2")]);
    }
    assert_outcomes(&[("T -> aU\nU -> *aU | ε", "T => a**U** => a*a**U**", "T aU a*aU")]);
    assert_outcomes(&[(SIGNS, "* 2: E → E+E", "E E+E")]);
}

#[test]
fn layout_that_could_be_terminals_is_refused() {
    let starred = "R -> RR | R* | a";
    assert_outcomes(&[
        (SIGNS, "*E* => E+E", "unread 1:1"),
        (SIGNS, "*E => E+E*", "unread 1:1"),
        (SIGNS, "E => E+E\n-E+E => 1+E", "unread 2:1"),
        (SIGNS, "E => *E*+E", "unread 1:6"),
        (SIGNS, "E => _E_+E", "unread 1:6"),
        (SIGNS, "E => E+E\n* E+E => 1+E", "unread 2:1"),
        (SIGNS, "E\n* => E+E", "unread 2:1"),
        (SIGNS, "E\n* 2: E → E+E", "unread 2:1"),
        (SIGNS, "1) E\n3) E+E", "unread 2:1"),
        (SIGNS, "E\n---\nE+E", "unread 2:1"),
        (SIGNS, "E →d E+E", "unread 1:4"),
        (SIGNS, "E => 1.", "unread 1:6"),
        (SIGNS, "E => E+E - rule 1", "unread 1:6"),
        ("E -> EE | E*E | a", "E => E**E => E**a", "unread 1:6"),
        (starred, "**R** => RR", "unread 1:1"),
        (starred, "R => **R**R", "unread 1:6"),
        (starred, "R => RR => R**a**", "unread 1:12"),
    ]);
}

#[test]
fn terminals_that_look_like_layout_stay_terminals() {
    assert_outcomes(&[
        ("R -> RR | R* | a", "R => R* => R** => a**", "R R* R** a**"),
        ("R -> RR | R* | a", "R => RR => R*R*", "wrong 2"),
        ("E -> *EE | a", "E\n* E E\n* a E", "E *EE *aE"),
        ("E -> *EE | a", "* E\n* * E E\n* * a E", "E *EE *aE"),
        ("E -> *EE | a", "E\n* E E\n* a a", "wrong 2"),
        (SIGNS, "E => E**E", "wrong 1"),
        (SIGNS, "E => E*E*E", "wrong 1"),
    ]);
}

#[test]
fn what_cannot_be_read_is_refused_at_its_place() {
    assert_outcomes(&[
        (NESTED, "", "unread 0:0"),
        (NESTED, "S =>", "unread 1:3"),
        (NESTED, "S => => aSb", "unread 1:6"),
        (NESTED, "S ⇒* ab", "unread 1:3"),
        (NESTED, r"S \Rightarrow^{*} ab", "unread 1:1"),
        (NESTED, r"S \overset{*}{\Rightarrow} ab", "unread 1:1"),
        (NESTED, "S => ... => ab", "unread 1:6"),
        (NESTED, "S => aSb\n=> ab and we are through", "unread 2:4"),
        (NESTED, "S => aSb (nach Regel 1) => ab", "unread 1:6"),
        (NESTED, "S => aSb => aeb", "unread 1:13"),
        (NESTED, "S => aSb by rule 1 bbb", "unread 1:20"),
        (NESTED, "S => aSb # then => bbb", "unread 1:10"),
        (NESTED, "S => aSb => ab\nS => ε", "unread 2:1"),
        (NESTED, "w = ab\nS => aSb", "unread 1:1"),
        (NESTED, "S => aSb ⇝ ab", "unread 1:6"),
        (NESTED, "S => aSb (S => bbb)", "unread 1:6"),
        (NESTED, "My homework\nS => aSb", "unread 1:1"),
    ]);
}

#[test]
fn a_rule_that_is_cited_wrongly_gets_a_warning() {
    assert_outcomes(&[
        (NESTED, "S => aSb => aaSbb (S -> ε)", "S aSb aaSbb miscited"),
        (NESTED, "S => aSb by S -> ab", "S aSb miscited"),
    ]);
}

#[test]
fn a_repeated_rule_gives_a_second_tree() {
    let grammar = "%%\ns: 'a' | 'a';".parse().unwrap();
    let verdict = Verdict::of(&grammar, "s => a", None, &Budget::default()).unwrap();
    assert!(
        matches!(verdict, Verdict::Right(right) if right.other.as_ref().is_some_and(|other| other.tree != right.tree))
    );
}

#[test]
fn any_mixture_of_marks_gets_an_answer() {
    let marks = "S aSb ab ε => -> ⇒ =lm=> = ( ) [ ] /* */ by rule 1 2. # | │ \t \n : , é \\to \\\\ derivation * ::=";
    let marks = marks.split(' ').chain([" ", " ", "  "]).collect_vec();
    let (mut rng, mut right) = (fastrand::Rng::with_seed(6), 0);
    for _ in seeds(800) {
        let start = ["", "S ", "S => "][rng.usize(..3)];
        let typed = start.to_owned() + &(0..rng.usize(..9)).map(|_| marks[rng.usize(..marks.len())]).join("");
        right += usize::from(outcome(NESTED, &typed).starts_with('S'));
    }
    assert!((20..seeds(400).count()).contains(&right), "{right}");
}
