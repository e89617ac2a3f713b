//! Encodings and line ends.

use super::*;
use crate::notation::{decode_text, decode_word};

const TEXT: &str = "Čas → den Čas\nČas → noc\n";
const OUTLINE: &str = "Čas: den <Čas> | noc";

fn read_bytes(bytes: &[u8], options: &ReadOptions) -> (String, usize) {
    let reading = Grammar::read(bytes, options).unwrap();
    (outline(&reading.grammar), reading.warnings.len())
}

#[test]
fn unicode_in_any_form_reads_the_same() {
    for mark in ["", "\u{FEFF}"] {
        for line_end in ["\n", "\r\n", "\r", "\u{2028}"] {
            let text = mark.to_owned() + &TEXT.replace('\n', line_end).replacen('Č', "C\u{30C}", 1);
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect_vec();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(read_bytes(&bytes, &ReadOptions::new()), (OUTLINE.into(), 0), "{bytes:?}");
            }
        }
    }
}

#[test]
fn a_guessed_code_page_is_told_only_where_it_touches_a_symbol() {
    let new = ReadOptions::new;
    assert_eq!(read_bytes(b"# caf\xE9\nS -> a", &new()), ("S: a".into(), 0));
    assert_eq!(read_bytes(b"S -> '\xE8'", &new()), ("S: è".into(), 1));
    assert_eq!(read_bytes(b"S -> '\xE8'", &new().encoding("cp1250")), ("S: č".into(), 0));
    assert_eq!(read_bytes("S â†’ a | Îµ".as_bytes(), &new()).0, "S: a | ε");
}

#[test]
fn what_is_not_text_is_refused() {
    let new = ReadOptions::new;
    assert!(refusal_with(b"%PDF-1.7", &new()).message().contains("PDF"));
    assert_eq!(refusal_with(b"S -> a\nS -> \0", &new()).line(), Some(2));
    assert_eq!(refusal_with(b"S -> a\nS -> \xFF", &new().encoding("utf-8")).column(), Some(6));
    assert!(refusal_with(b"S -> a", &new().encoding("morse")).message().contains("morse"));
}

#[test]
fn word_files_get_the_same_care() {
    assert_eq!(decode_text(b"\xEF\xBB\xBFab\r\ne\xCC\x81\r", None).unwrap(), ("ab\né\n".into(), Vec::new()));
    for bytes in ["č".as_bytes(), b"\xE8"] {
        assert_eq!(decode_text(bytes, Some("cp1250")).unwrap().0, "č");
    }
    let (text, warnings) = decode_text(b"ab\nx \xE9", None).unwrap();
    assert_eq!((text.as_str(), warnings[0].line(), warnings[0].column()), ("ab\nx é", Some(2), Some(3)));
}

#[test]
fn columns_count_characters_on_long_lines() {
    let warnings = read(&format!("S → {}B", "α ".repeat(300))).warnings;
    assert_eq!(warnings[0].column(), Some(605));
}

#[test]
fn a_word_keeps_its_line_ends_where_the_grammar_spells_them() {
    let decoded = |text| decode_word(b"a\r\n", None, &read(text).grammar).unwrap().0;
    assert_eq!([decoded("s = ALPHA CRLF"), decoded("s = ALPHA LF")], ["a\r\n", "a\n"]);
    assert_eq!([decoded("s ::= 'a' [#xD#xA]+"), decoded("s ::= [^b]+")], ["a\r\n", "a\n"]);
}
