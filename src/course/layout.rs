//! Takes the wrapping off a typed derivation: LaTeX, bold type, a heading, the lines of a table, bullets, and the
//! numbers of steps.
//!
//! But for LaTeX and bold type, what is taken off becomes blanks, so that all else keeps its place.

use itertools::Itertools;

use super::annotation::{is_known_word, opens_comment};
use super::arrows::Arrows;
use super::emphasis::{stars_may_touch, without_bold};
use super::form_reader::FormReader;
use super::latex;
use crate::support::{Budget, Result};

/// A heading has one of these.
const TITLES: [&str; 9] =
    ["derivation", "dérivation", "solution", "answer", "lmd", "rmd", "leftmost", "rightmost", "exercise"];
/// What opens the items of a list, or the lines of a quotation.
pub(super) const BULLETS: [&str; 10] = ["*", "-", "+", ">", "•", "◦", "▪", "·", "–", "—"];

pub(super) struct Row {
    pub text: String,
    /// The line that it comes from, counted from 1.
    pub line: usize,
    /// Whether its bytes are where they are in that line.
    pub is_in_place: bool,
}

pub(super) struct Page {
    pub rows: Vec<Row>,
    /// Whether it had bars between its cells, which are now tabs.
    pub is_table: bool,
}

impl Page {
    pub fn new(text: &str, reader: &FormReader, budget: &Budget) -> Result<Self> {
        let is_latex = latex::is_latex(text);
        let mut rows = Vec::new();
        for (line, source) in (1..).zip(text.lines()) {
            let plain = if is_latex { latex::plain_text(source) } else { source.into() };
            rows.extend(plain.split('\n').map(|text| Row { text: text.into(), line, is_in_place: !is_latex }));
        }
        if text.contains("**") && (reader.is_free("**") || !stars_may_touch(reader.grammar, budget)?) {
            for row in &mut rows {
                if let Some(plain) = without_bold(&row.text) {
                    (row.text, row.is_in_place) = (plain, false);
                }
            }
        }
        rows.retain(|row| !row.text.trim().is_empty() && !is_ruling(row.text.trim(), reader));
        let is_table = is_table(&rows, reader);
        if is_table {
            rows.iter_mut().for_each(|row| row.text = with_tabs_for_bars(&row.text));
        }
        Ok(Self { rows, is_table })
    }

    /// Blanks what comes before the first form, such as `Leftmost derivation of ab:`.
    pub fn remove_headings(&mut self, reader: &FormReader, arrows: &Arrows) {
        for index in 0..self.rows.len() {
            let text = self.rows[index].text.as_str();
            if opens_comment(text) && !reader.spells(text) {
                continue;
            }
            let next = self.rows.get(index + 1).map_or("", |row| &row.text);
            let end = heading_end(text, next, reader, arrows);
            if !has_title(&text[..end]) || reader.spells(&text[..end]) {
                return;
            }
            let is_whole_row = end == text.len();
            blank(&mut self.rows[index].text, end);
            if !is_whole_row {
                return;
            }
        }
    }

    /// The first form is the start symbol, so a bullet before it is no terminal. Nor are those straight below that one.
    pub fn remove_bullets(&mut self) {
        let is_passed_over = |row: &&mut Row| row.text.trim().is_empty() || opens_comment(&row.text);
        let mut rows = self.rows.iter_mut().skip_while(is_passed_over).peekable();
        let Some(first) = rows.peek().and_then(|row| bullet(&row.text)).map(str::to_owned) else { return };
        for row in rows.filter(|row| bullet(&row.text) == Some(&first)) {
            blank(&mut row.text, first.len());
        }
    }

    /// Where digits are terminals, only counting tells the number of a step from the beginning of its form.
    pub fn remove_numbers(&mut self) {
        let mut next = None;
        for row in &mut self.rows {
            let text = row.text.trim_start();
            let (number, rest) = numbered(text).map_or((None, text), |(number, rest)| (Some(number), rest));
            match (number, next) {
                (Some(number @ (0 | 1)), None) => next = Some(number + 1),
                (Some(number), Some(wanted)) if number == wanted => next = Some(number + 1),
                // The head of a table comes before the first number.
                (None, None) if text.is_empty() || is_head(text) => continue,
                (_, None) => return,
                _ => continue,
            }
            let end = row.text.len() - rest.len();
            blank(&mut row.text, end);
        }
    }
}

/// The fence of a block of code, or a line drawn across a table.
fn is_ruling(text: &str, reader: &FormReader) -> bool {
    let is_drawn = |it: char| "-=+|: ".contains(it) || ('─'..='╿').contains(&it);
    text.starts_with("```") || text.len() >= 3 && text.chars().all(is_drawn) && !reader.spells(text)
}

/// The first form is the start symbol, so a bar in one of the first rows is no terminal, unless an arrow leads to it.
fn is_table(rows: &[Row], reader: &FormReader) -> bool {
    let has_bar = |row: &Row| row.text.split_once(['|', '│']).is_some_and(|(cell, _)| !cell.contains(['>', '⇒', '→']));
    if !reader.is_free("|") {
        return rows.first().is_some_and(has_bar);
    }
    rows.iter().take(3).any(has_bar) || rows.len() > 1 && rows.iter().all(|row| row.text.contains(" | "))
}

/// Markdown's `\|` is a bar inside a cell. Blanks keep every byte in its place.
fn with_tabs_for_bars(row: &str) -> String {
    row.split(r"\|").map(|part| part.replace('|', "\t").replace('│', "\t  ")).join(" |")
}

/// How much of `row` would be its heading, if it has one. `next` is the row below.
///
/// | row | heading |
/// | --- | --- |
/// | `Derivation: S ⇒ aSb`, `Derivation 1- S ⇒ aSb` | all before `S` |
/// | `Derivation from S`, above `aSb` | all before `S` |
/// | `Derivation from S`, above `S` | the whole row |
fn heading_end(row: &str, next: &str, reader: &FormReader, arrows: &Arrows) -> usize {
    let before_arrow = |text: &str| arrows.find(text).map(|(at, _)| at);
    let arrow = before_arrow(row);
    let opening = row[..arrow.unwrap_or(row.len())].trim_end();
    let after_colon = opening.rfind(':').map(|at| at + 1);
    let last_word = opening.trim_end_matches(|it: char| !it.is_whitespace()).len();
    let start_symbol = after_colon.into_iter().chain([last_word]).find(|&at| reader.is_start(&opening[at..]));
    if arrow.is_some() {
        let is_set_off = |&at: &usize| opening[..at].trim_end().ends_with(['-', '–', '—', '.', ')']);
        return start_symbol.filter(is_set_off).or(after_colon).unwrap_or(0);
    }
    let Some(at) = start_symbol else { return row.len() };
    let next_opening = &next[..before_arrow(next).unwrap_or(next.len())];
    let is_next_a_form = next_opening.trim().is_empty() || reader.spells(next_opening);
    let is_next_listed = bullet(next).is_some() || numbered(next.trim_start()).is_some();
    let is_first_form =
        !reader.is_start(next_opening) && (Some(at) == after_colon || is_next_a_form && !is_next_listed);
    if is_first_form { at } else { row.len() }
}

fn has_title(text: &str) -> bool {
    text.split(|it: char| !it.is_alphabetic()).any(|word| TITLES.contains(&word.to_lowercase().as_str()))
}

/// The bullet that opens `row`, with its indentation.
fn bullet(row: &str) -> Option<&str> {
    let rest = BULLETS.iter().find_map(|bullet| row.trim_start().strip_prefix(bullet))?;
    rest.starts_with(' ').then(|| &row[..row.len() - rest.len()])
}

/// The number of `2 …`, `2.…`, `2)…`, `(2) …`, `2- …` or `2: …`, and what follows it.
fn numbered(text: &str) -> Option<(usize, &str)> {
    let digits = text.strip_prefix(['(', '[']).unwrap_or(text);
    let after = digits.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let rest = after
        .strip_prefix([')', ']', '.', ':'])
        .or(after.strip_prefix("- "))
        .or(after.starts_with(char::is_whitespace).then_some(after))?;
    (!rest.trim().is_empty()).then_some((digits[..digits.len() - after.len()].parse().ok()?, rest))
}

fn is_head(text: &str) -> bool {
    let is_titled = text.split_whitespace().all(|word| word == "#" || is_known_word(word));
    is_titled || opens_comment(text)
}

/// Tabs stay, since they part the cells of a table.
fn blank(text: &mut String, end: usize) {
    let blanks: String = text[..end].bytes().map(|byte| if byte == b'\t' { '\t' } else { ' ' }).collect();
    text.replace_range(..end, &blanks);
}
