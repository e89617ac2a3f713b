//! EBNF and ABNF.

use fastrand::Rng;

use super::*;
use crate::notation::Notation;
use crate::testing::{ENDLESS, seeds};

/// A regular expression, whose matches can be counted from the definitions.
enum Pattern {
    Text(&'static str),
    Class(&'static str),
    Sequence(Box<[Pattern; 2]>),
    Choice(Box<[Pattern; 2]>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

impl Pattern {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let mut pair = || Box::new([(); 2].map(|()| Self::random(rng, depth.saturating_sub(1))));
        let pair = (depth > 0).then(&mut pair);
        match (pair, rng.usize(..7)) {
            (Some(pair), 0 | 1) => Self::Sequence(pair),
            (Some(pair), 2 | 3) if pair[0].text(false) != pair[1].text(false) => Self::Choice(pair),
            (Some(pair), 4..) => {
                let [inner, _] = *pair;
                let least = rng.usize(..3);
                // Endless repetition of what may be empty is tested apart.
                let is_endless = rng.bool() && inner.ways("") == 0;
                Self::Repeat(Box::new(inner), least, (!is_endless).then(|| least + rng.usize(..4)))
            }
            (_, choice) if choice < 5 => Self::Text(["a", "b", "ab", "aa", ""][choice]),
            (_, choice) => Self::Class(["a-b", "b-c"][choice - 5]),
        }
    }

    fn text(&self, is_abnf: bool) -> String {
        match self {
            Self::Text(text) => format!("{}\"{text}\"", if is_abnf { "%s" } else { "" }),
            Self::Class(range) if is_abnf => format!("%d{}-{}", range.as_bytes()[0], range.as_bytes()[2]),
            Self::Class(range) => format!("[{range}]"),
            Self::Sequence(pair) => format!("{} {}", pair[0].text(is_abnf), pair[1].text(is_abnf)),
            Self::Choice(pair) => format!("({} | {})", pair[0].text(is_abnf), pair[1].text(is_abnf)),
            Self::Repeat(inner, least, most) => {
                let (inner, most) = (inner.text(is_abnf), most.map(|most| most.to_string()).unwrap_or_default());
                match (least, most.as_str()) {
                    (0, "1") if is_abnf => format!("[{inner}]"),
                    _ if is_abnf => format!("{least}*{most}({inner})"),
                    (0, "1") => format!("({inner})?"),
                    (0, "") => format!("({inner})*"),
                    (1, "") => format!("({inner})+"),
                    _ => format!("({inner}){{{least},{most}}}"),
                }
            }
        }
    }

    fn ways(&self, word: &str) -> u128 {
        match self {
            Self::Text(text) => u128::from(word == *text),
            Self::Class(range) => u128::from(word.len() == 1 && range.contains(word)),
            Self::Sequence(pair) => {
                (0..=word.len()).map(|at| pair[0].ways(&word[..at]) * pair[1].ways(&word[at..])).sum()
            }
            Self::Choice(pair) => pair[0].ways(word) + pair[1].ways(word),
            Self::Repeat(inner, least, most) => {
                (*least..=most.unwrap_or(word.len())).map(|it| inner.power(it, word)).sum()
            }
        }
    }

    fn power(&self, times: usize, word: &str) -> u128 {
        let Some(fewer) = times.checked_sub(1) else { return u128::from(word.is_empty()) };
        let firsts = (0..=word.len()).map(|at| (at, self.ways(&word[..at]))).filter(|&(_, ways)| ways > 0);
        firsts.map(|(at, ways)| ways * self.power(fewer, &word[at..])).sum()
    }
}

#[test]
fn operators_add_no_ambiguity_and_hide_none() {
    for seed in 0..300 {
        let pattern = Pattern::random(&mut Rng::with_seed(seed), 3);
        // The class makes the EBNF grammar one of characters.
        let texts = [format!("s ::= {} | [x-z]", pattern.text(false)), format!("s = {}", pattern.text(true))];
        for (text, notation) in texts.iter().zip([Notation::Ebnf, Notation::Abnf]) {
            let grammar = read_with(text, &ReadOptions::new().notation(notation)).grammar;
            for word in ["", "a", "b", "c", "aa", "ab", "bc", "aab", "aba", "abab"] {
                assert_eq!(trees(&grammar, word), pattern.ways(word), "{word:?} in {text}");
            }
        }
    }
    assert_trees(r#"s ::= ("x"?)*"#, &[("x", ENDLESS)]);
    assert_trees(r#"s ::= ""*"#, &[("", ENDLESS)]);
    assert_trees(r#"s ::= ("x" | )?"#, &[("", 2)]);
}

#[test]
fn helpers_are_named_by_their_text() {
    let grammar = read("s ::= 'a'* ( b\n    | 'a'* )\nb ::= 'b'").grammar;
    assert!(grammar.nonterminals().eq(["s", "b", "'a'*", "( b | 'a'* )"]));
    let helpers = grammar.rules().nonterminals().map(|it| grammar.nonterminal(it).is_helper);
    assert!(helpers.eq([false, false, true, true]));
}

#[test]
fn dialects_of_ebnf() {
    let numbers = [("7", 1), ("-77", 1), ("-", 0), ("7-", 0)];
    for text in [
        "(* ISO (* nested *) *)\nwhole number = [ '-' ], a digit, { a digit } ;\na digit = '7' ;",
        "n = [sign] digit {digit} .\nsign = \"-\" .\ndigit = \"0\" … \"9\" .",
        "n\n  = ['-'], {'6' | ... | '8'}- ;",
        "[1] n ::= [+-]? [0-9]+  [WFC: Small]\n/* W3C */",
        "n ::= #x2D? [#x30-#x39]{1,3}",
        "n -> '-'? ('0'..'9')+",
        "n : '-'? [\\d]+ ;",
        "<n> ::= [ - ] <d> { <d> | x }\n<d> ::= 7",
        "; remark\n<n> ::= \"-\"? <d>+\n<d> ::= \"7\"",
    ] {
        assert_trees(text, &numbers);
    }
    assert_trees("s = 2 * 'x', [\"]\"] ;", &[("xx]", 1), ("x", 0)]);
    assert_trees("<e> ::= <t> {(+ | -) <t>}\n<t> ::= id | ( <e> )", &[("id-(id+id)", 1), ("id id", 0)]);
    assert_trees("v = 'null' | null, [ v ] ;", &[("null", 1), ("<null> null", 1)]);
}

#[test]
fn backslashes_escape_unless_the_text_shows_otherwise() {
    assert_trees(r#"s ::= '"' [^"\]* '"'"#, &[("\"a\"", 1), ("\"\\\"", 0)]);
    assert_trees(r"s ::= '\\' [\]\n]", &[("\\]", 1), ("\\\n", 1)]);
    assert_trees(r"s = '\', '\n' ;", &[(r"\\n", 1)]);
}

#[test]
fn classes_are_split_only_where_they_overlap() {
    let grammar = read(r#"s ::= '"' [^"]* '"' | [a-f] | [d-k]"#).grammar;
    assert!(grammar.terminals().eq(["\"", "[a-c]", "[d-f]", "[g-k]", "[^\"a-k]"]));
    assert_eq!([trees(&grammar, "e"), trees(&grammar, "\"é e\"")], [2, 1]);
}

#[test]
fn exceptions() {
    assert_trees("s ::= c - 'b' - 'a'\nc ::= [a-c] | 'x'", &[("a", 0), ("b", 0), ("c", 1), ("x", 1)]);
    assert_trees("s = ? any character ? - ('a' | 'b') ;", &[("a", 0), ("ж", 1)]);
    assert_trees("s ::= name - 'if'\nname ::= 'if' | 'fi' | 'x'", &[("if", 0), ("fi", 1), ("x", 1)]);
    assert_refused(&[
        ("s ::= 'x'\n  | [a-z]+ - a\na ::= '(' a ')' | 'x'", 2, "exception"),
        ("s ::= ('a' s?) - 'aa'", 1, "exception"),
        ("s ::= [a-z] - keyword", 1, "exception"),
    ]);
}

#[test]
#[ignore = "slow unless optimised"]
fn an_exception_with_a_huge_automaton_meets_its_limit() {
    assert_refused(&[
        ("s ::= [ab]* - ([ab]* 'a' [ab]{30})", 1, "limit of 20000000"),
        ("s ::= [ab]* - ([ab]* 'a' [ab]{13})", 1, "limit of 20000000"),
    ]);
}

#[test]
fn an_exception_keeps_each_tree_of_what_it_leaves() {
    let mut removals = 0;
    for seed in seeds(80) {
        let rng = &mut Rng::with_seed(seed);
        let (kept, removed) = (Pattern::random(rng, 3), Pattern::random(rng, 3));
        // The `z` keeps the sides from being finite choices, which are sets.
        let text = format!("s ::= ('z' {}) - ('z' {}) | [x-y]", kept.text(false), removed.text(false));
        let grammar = read(&text).grammar;
        for word in ["", "a", "b", "c", "aa", "ab", "bc", "aab", "aba", "abab"] {
            let is_removed = removed.ways(word) > 0;
            removals += usize::from(is_removed && kept.ways(word) > 0);
            let wanted = if is_removed { 0 } else { kept.ways(word) };
            assert_eq!(trees(&grammar, &format!("z{word}")), wanted, "{word:?} in {text}");
        }
    }
    assert!(removals > 20);
}

#[test]
fn exceptions_from_recursive_rules_and_from_other_exceptions() {
    assert_trees("s ::= e - 'a+a'\ne ::= e '+' e | [a-b]", &[("a+a", 0), ("a+b", 1), ("a+a+a", 2)]);
    assert_trees("s ::= n - 'xml'\nn ::= [a-z:]+ - (.* ':' .*)", &[("xml", 0), ("xm", 1), ("xmls", 1), ("x:m", 0)]);
    assert_trees("s = ({'i' | 'f'}-) - 'if' - 'fi' ;", &[("if", 0), ("fi", 0), ("ii", 1)]);
}

#[test]
fn lists_have_one_tree_for_each_number_of_elements() {
    for (count, least, most) in
        [("#", 0, 9), ("1#", 1, 9), ("2#", 2, 9), ("#1", 0, 1), ("#3", 0, 3), ("2#4", 2, 4), ("#0", 0, 0)]
    {
        let grammar =
            read_with(&format!("s = {count}( DIGIT / ALPHA )"), &ReadOptions::new().file_name("g.abnf")).grammar;
        for (elements, word) in ["", "1", "1,a", "1 ,\ta, 3", "1,2,3,4", "1,2,3,4,5"].into_iter().enumerate() {
            assert_eq!(trees(&grammar, word), u128::from((least..=most).contains(&elements)), "{word:?} in {count}");
        }
        assert_eq!([",", "1,", ",1", "1,,2", "1 2"].map(|word| trees(&grammar, word)), [0; 5]);
    }
}

#[test]
fn each_rule_of_a_helper_stands_at_its_operator_or_its_alternative() {
    let text = "s = 2*4t / *( t / \"k\" ) [ t t ] 1#t\nt = 2*4t %x30-39 / %x35 / 1*ALPHA\nOWS = \"\"";
    let grammar = read(text).grammar;
    let rules = grammar.rules();
    let places = |name: &str| {
        let lhs = rules.nonterminals().find(|&it| grammar.name(it) == name).unwrap_or_else(|| panic!("{name}"));
        let places = rules.of(lhs).iter().map(|&rule| grammar.place(rule).unwrap());
        places.map(|it| (it.line, it.column, it.width)).collect_vec()
    };
    assert_eq!(places("2*4t"), [(1, 5, 4); 2]);
    assert_eq!(places("t{0,1}"), [(1, 5, 4); 2]);
    assert_eq!(places("*( t / \"k\" )"), [(1, 15, 1), (1, 19, 3), (1, 12, 12)]);
    assert_eq!(places("\"k\""), [(1, 19, 3); 2]);
    assert_eq!(places("[ t t ]"), [(1, 27, 3), (1, 25, 7)]);
    assert_eq!(places("1#t"), [(1, 33, 3); 2]);
    assert_eq!(places("%x30-39"), [(2, 10, 7); 2]);
    assert_eq!(places("ALPHA"), [(2, 29, 1)]);
}

#[test]
fn abnf() {
    let text = "  Date = 2digit \"-\" month ; it's a comment\r\n  MONTH = \"jan\" /\r\n    %s\"Feb\"\r\n  month =/ %d77.97 [%x79]\r\n";
    assert_trees(text, &[("01-JaN", 1), ("01-Feb", 1), ("01-feb", 0), ("01-May", 1), ("1-jan", 0)]);
    assert_trees("s = HEXDIG LWSP DIGIT\nDIGIT = \"x\"", &[("f \r\n\tx", 1), ("f\r\nx", 0), ("f1", 0)]);
    assert!(read("s = 1*5000DIGIT").grammar.rules().list().iter().map(|rule| rule.rhs.len()).sum::<usize>() < 10_010);
}

#[test]
fn faults_and_limits() {
    let nested = format!("s ::= {}'a'{}", "(".repeat(100_000), ")".repeat(100_000));
    let starred = format!("s ::= 'a'{}", "*".repeat(100_000));
    let counted = format!("s = {}DIGIT", "1* ".repeat(100_000));
    let many = format!("s = {}", (90_000..90_020).map(|count| format!("{count}DIGIT")).join(" "));
    assert_refused(&[
        ("s = 'a' ;\nt = ( 'b' ;", 2, "not closed"),
        ("s ::= 'a'* ]", 1, "closes nothing"),
        ("s = DIGIT 2* / SP", 1, "nothing to apply to"),
        ("s ::= !'a' 'b'*", 1, "no meaning"),
        ("s ::= [a-c] [z-a]", 1, "backwards"),
        ("s = 5*2DIGIT", 1, "least count"),
        ("s = DIGIT %x7G", 1, "character value"),
        ("s = 99999999999DIGIT", 1, "limit of 100000"),
        (&nested, 1, "limit of 200"),
        (&starred, 1, "limit of 200"),
        (&counted, 1, "limit of 200"),
        (&many, 1, "limit of 1000000"),
    ]);
    assert_trees(&format!("s ::= {}'a'{}", "(".repeat(200), ")".repeat(200)), &[("a", 1)]);
}
