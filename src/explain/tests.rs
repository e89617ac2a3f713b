//! The two writers, on the same answers.

use super::line::{Line, Role};
use super::{Explain, TextStyle};
use crate::answer::{
    Ambiguity, Check, CheckOptions, Normalization, NormalizeOptions, TreeOptions, Trees, Words, WordsOptions,
};
use crate::grammar::Grammar;
use crate::testing::spaced;
use crate::{AmbiguityOptions, Format, Limits, Rendering};

fn check(grammar: &str, word: &str) -> Check {
    let grammar: Grammar = grammar.parse().unwrap();
    Check::ask([grammar.word(word).unwrap()], &CheckOptions::new()).unwrap()
}

/// The texts inside all elements with this tag. Parsing as XML shows that no tag is left open or let in.
fn texts_in(html: &str, tag: &str) -> Vec<String> {
    let wrapped = format!("<body>{html}</body>");
    let document = roxmltree::Document::parse(&wrapped).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name(tag));
    elements
        .map(|node| node.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect())
        .collect()
}

#[test]
fn backticks_quote_only_around_a_word() {
    let quoted = |text| {
        let spans = Line::message(text).0.into_iter().filter(|span| span.role == Role::Quoted);
        spans.map(|span| span.text).collect::<Vec<_>>()
    };
    assert_eq!(quoted("on `a`, or (`b c`)"), ["a", "b c"]);
    assert_eq!(quoted("on ```: reduce"), ["`"]);
    assert!(quoted("reduce by S → '`' x '`'").is_empty());
}

#[test]
fn no_character_of_a_grammar_is_taken_for_a_colour() {
    let answer = check("S -> 'x\u{fdd1}y' | '\u{1b}[31m'", "x\u{fdd1}y \u{1b}[31m");
    let mut bytes = Vec::new();
    answer.write_text(&mut bytes, &TextStyle::new().colours(true)).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    assert!(text.contains("x\u{fdd1}y") && text.contains(r"\u{1b}[31m"), "{text}");
    assert!(!answer.to_text().unwrap().contains('\u{1b}'));
}

#[test]
fn a_rejection_is_marked_in_both_forms() {
    let answer = check("S -> '<a>' S | b", "<a> <a> b b");
    let text = answer.to_text().unwrap();
    let [word, mark] = [0, 1].map(|line| text.lines().nth(line).unwrap());
    assert_eq!(mark.find('^'), word.rfind('b'));
    assert_eq!(texts_in(&answer.to_html().unwrap(), "mark"), ["b"]);
}

#[test]
fn a_rejection_marks_just_its_token_where_that_is_spelt_like_the_empty_word() {
    for word in ["a ε ε b", "a ε b ε"] {
        assert_eq!(texts_in(&check("S -> a 'ε' b", word).to_html().unwrap(), "mark"), ["ε"], "{word}");
    }
}

#[test]
fn a_forest_shows_the_texts_of_tokens_in_its_picture_too() {
    let grammar: Grammar = "grammar G; s: NAME EOF; NAME: [a-z]+;".parse().unwrap();
    let answer = Trees::ask(&grammar.word("xyz").unwrap(), &TreeOptions::new().forest(true)).unwrap();
    let picture = answer.picture().unwrap().render(Format::Dot, &Limits::new()).unwrap();
    let Rendering::File(dot) = picture else { panic!("DOT needs no Graphviz") };
    assert!(answer.to_text().unwrap().contains("xyz"));
    assert!(String::from_utf8(dot).unwrap().contains(r#"label="xyz""#));
}

#[test]
fn a_drawn_tree_gives_each_subtree_its_own_columns() {
    let word = spaced("S -> Long_name B c d; Long_name -> a; B -> ε").word("a c d");
    let text = Trees::ask(&word.unwrap(), &TreeOptions::new()).unwrap().to_text().unwrap();
    let wanted = ["          S", "    ┌─────┴┬──┬──┐", "Long_name  B  c  d", "    │      │", "    a      ε"];
    assert_eq!(text.lines().skip(1).collect::<Vec<_>>(), wanted);
}

#[test]
fn html_keeps_prose_out_of_code_and_has_no_marks_of_the_terminal() {
    let grammar: Grammar = "%%\ne: e '+' e | 'a' | %empty;".parse().unwrap();
    let verdict = Ambiguity::ask(&grammar, &AmbiguityOptions::new()).unwrap().to_html().unwrap();
    let steps = Normalization::ask(&grammar, &NormalizeOptions::new().steps(true)).unwrap().to_html().unwrap();
    let html = verdict + &steps;
    assert!(html.contains("line 2") && !html.contains(['`', '^', '─']), "{html}");
    let listings = texts_in(&html, "pre").concat();
    assert!(listings.contains('→') && !listings.contains("Remove") && !listings.contains("grammar"), "{listings}");
}

#[test]
fn a_long_list_is_cut_in_html_alone() {
    let words = Words::ask(&"S -> aS | bS | ε".parse().unwrap(), 8, &WordsOptions::new()).unwrap();
    assert_eq!(words.to_text().unwrap().lines().count(), 511);
    let html = words.to_html().unwrap();
    assert_eq!((texts_in(&html, "li").len(), texts_in(&html, "p")), (400, vec!["… and 111 more lines".to_owned()]));
}

#[test]
fn html_says_which_trees_are_drawn() {
    let word = "S -> SS | a".parse::<Grammar>().unwrap().word("aaaa").unwrap();
    let caption = |options| texts_in(&Trees::ask(&word, &options).unwrap().to_html().unwrap(), "p");
    assert_eq!(caption(TreeOptions::new().skip(1)), ["tree 2 of 5"]);
    assert_eq!(caption(TreeOptions::new().skip(2).take(9)), ["trees 3 to 5 of 5"]);
}

#[test]
fn html_names_the_setting_that_it_recommends() {
    let html = check("S -> aSb | ε", "aSb").to_html().unwrap();
    assert!(html.contains(r#"<span data-setting="sentential">reading it as a sentential form</span>"#), "{html}");
}

#[test]
fn wide_trees_stand_side_by_side_in_a_file_and_not_on_a_page() {
    let grammar: Grammar = "S -> if cond then S | if cond then S else S | a_long_name_for_any_other".parse().unwrap();
    let answer = Ambiguity::ask(&grammar, &AmbiguityOptions::new()).unwrap();
    let width = |svg: String| svg.split(" width=\"").nth(1).unwrap().split('"').next().unwrap().parse::<u32>().unwrap();
    let [on_page, in_file] = [answer.to_html(), answer.witness().unwrap().to_svg()].map(|svg| width(svg.unwrap()));
    assert!(3 * on_page < 2 * in_file, "{on_page} and {in_file}");
}
