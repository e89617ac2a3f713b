//! JFLAP's XML, and JSON.

use super::*;

fn jflap7(rows: &[(&str, &str)]) -> String {
    let rows =
        rows.iter().map(|(left, right)| format!("<production><left>{left}</left><right>{right}</right></production>"));
    format!("<?xml version=\"1.0\"?><structure>\n<type>grammar</type>\n{}</structure>", rows.format("\n"))
}

#[test]
fn jflap() {
    let eight = r#"<structure type="grammar">
        <structure type="terminal_alph"><symbol>id</symbol><symbol>X</symbol></structure>
        <structure type="variable_alph"><symbol>[a]</symbol><symbol>S</symbol></structure>
        <structure type="production_set">
          <production><rhs>idX</rhs><lhs>[a]</lhs></production><production><rhs>[a] [a]</rhs><lhs>S</lhs></production>
        </structure>
        <structure type="start_var"><value>S</value></structure></structure>"#;
    assert_read(&[
        (&jflap7(&[("A", "&lt;B1"), ("B", ""), ("", ""), ("B", "id")]), "A: < <B> 1; B: ε | i d"),
        (eight, "S: <[a]> <[a]>; [a]: id X"),
    ]);
    assert_refused(&[
        (&jflap7(&[("S", "a"), ("aS", "b")]), 4, "not context-free"),
        ("<structure>\n<type>pda</type></structure>", 2, "pushdown automaton"),
        ("<structure>\n<type></structure>", 2, "XML"),
        (&format!("<structure>{}", "<a b='/>'>".repeat(100_000)), 1, "limit of 200"),
    ]);
}

#[test]
fn json_alone_or_in_an_answer() {
    let grammar = r#"{"start": "T", "rules": [{"lhs": "S", "rhs": []},
        {"lhs": "T", "rhs": [{"terminal": "S"}, {"nonterminal": "S"}]}]}"#;
    assert_read(&[
        (grammar, "T: S <S>; S: ε"),
        (&format!(r#"{{"empty": false, "grammar": {grammar}}}"#), "T: S <S>; S: ε"),
    ]);
    assert_refused(&[
        (&grammar.replace("\"terminal\"", "\"token\""), 2, "unknown variant"),
        (&grammar.replace("\"terminal\": \"S\"", "\"terminal\": \"\""), 2, "empty"),
        (&grammar.replace("\"start\": \"T\"", "\"start\": \"U\""), 1, "`U` has no rule"),
        ("{\"rules\": [\n}", 2, "JSON"),
    ]);
}
