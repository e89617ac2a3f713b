//! The ABNF rules inside running text, such as the whole of an RFC.
//!
//! 1. Cut the text into blocks: a line `name = …`, and the lines that continue it.
//! 2. Keep the blocks that parse as ABNF, and are neither examples nor sentences.
//! 3. Of a name's definitions keep one, since an appendix often repeats them all.
//!
//! Prose is dropped in silence. Whatever looks like a rule, or like the rest of one, is kept or gets a warning.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{self, Gap, Line, RuleText, head, is_footer};
use super::lexer;
use crate::notation::draft::Kind;
use crate::notation::expression::{self, Part};
use crate::notation::source::{Source, Span};
use crate::notation::{Notation, detect};
use crate::support::{Code, Diagnostic, Error, Result};

/// Lines in which an RFC says that it is one.
const FRONT_LINES: usize = 40;
/// Paragraphs before the first rule that still pass for a title.
const TITLE_PARAGRAPHS: usize = 2;
/// Words of which few sentences have none, and few rules have two.
const COMMON_WORDS: [&str; 20] = [
    "the", "an", "is", "are", "be", "of", "to", "in", "as", "and", "or", "for", "that", "this", "it", "not", "by",
    "with", "when", "if",
];
/// How RFC 2616 announces blanks that its rules do not show.
const IMPLIED_BLANKS: &str = "implied *LWS";

fn is_rfc(text: &str) -> bool {
    let is_title = |line: &str| {
        let line = line.trim_start();
        ["Request for Comments:", "Internet-Draft ", "RFC # "].iter().any(|it| line.starts_with(it))
            && head(line).is_none()
    };
    text.lines().take(FRONT_LINES).any(is_title) || text.contains("[Page ") && text.lines().any(is_footer)
}

fn common_words<'w>(words: impl Iterator<Item = &'w str>) -> usize {
    words.filter_map(|word| COMMON_WORDS.iter().find(|it| it.eq_ignore_ascii_case(word))).unique().count()
}

/// Whether paragraphs of prose stand among the rules, or many before them.
fn has_prose(lines: &[Line]) -> bool {
    let (mut margin, mut paragraphs) = (None, 0);
    for line in lines {
        let words = || line.text.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic));
        if head(line.text).is_some() {
            margin = Some(line.indent);
        } else if line.gap > Gap::None && line.text.starts_with(char::is_alphabetic) && words().count() > 2 {
            // An indented line could go on with the rule above, unless it reads as a sentence.
            let is_sentence =
                !line.text.contains([';', '<']) && (line.text.ends_with(['.', ':']) || common_words(words()) > 1);
            paragraphs += 1;
            if margin.map_or(paragraphs > TITLE_PARAGRAPHS, |margin| line.indent <= margin || is_sentence) {
                return true;
            }
        }
    }
    false
}

/// Whether a text that is known to hold ABNF holds more than that.
pub(super) fn is_document(text: &str, lines: &[Line]) -> bool {
    is_rfc(text) || has_prose(lines)
}

/// Whether `text` is a document whose rules are ABNF.
pub(in crate::notation) fn is_abnf_document(text: &str) -> bool {
    if !text.lines().any(|line| head(line).is_some()) {
        return false;
    }
    let lines = layout::lines(text);
    if !is_document(text, &lines) {
        return false;
    }
    let source = Source::new(text);
    let blocks = blocks(&source, &lines).into_iter().filter(|rule| !is_example(&source, rule)).collect_vec();
    let has_other_arrow =
        |line: &&Line| ["->", "→", "::="].iter().any(|it| line.text.contains(it)) || line.text == "%%";
    let as_text = |rule: &RuleText| format!("{} {}{}\n", rule.name, rule.arrow, rule.lines.join("\n "));
    let is_abnf = |text: String| detect::notation(&text, "") == Some(Notation::Abnf);
    if is_rfc(text) {
        blocks.iter().any(|rule| parse(&source, rule).is_ok() && is_abnf(as_text(rule)))
    } else {
        lines.iter().filter(has_other_arrow).count() < blocks.len() && is_abnf(blocks.iter().map(as_text).collect())
    }
}

pub(super) fn rules<'a>(source: &Source<'a>, lines: &[Line<'a>]) -> Vec<RuleText<'a>> {
    if let Some(at) = source.text.find(IMPLIED_BLANKS) {
        let span = Span::new(at, at + IMPLIED_BLANKS.len());
        let message = "the blanks that this document allows between words are not read into its rules";
        source.warn(Code::InexactReading, span, message, "leave them out of words, or write them into the rules");
    }
    let sound = blocks(source, lines).into_iter().filter_map(|rule| checked(source, rule)).collect();
    // The contents name the appendices too, but before any rule.
    let mut after_first_rule = lines.iter().skip_while(|line| head(line.text).is_none());
    let appendix = after_first_rule.find(|line| line.indent == 0 && line.text.starts_with("Appendix "));
    without_repeats(source, sound, appendix.map_or(usize::MAX, |line| source.span_of(line.text).start()))
}

fn blocks<'a>(source: &Source<'a>, mut lines: &[Line<'a>]) -> Vec<RuleText<'a>> {
    let mut rules: Vec<RuleText> = Vec::new();
    let mut is_in_rule = false;
    while let Some(line) = lines.first() {
        let above = rules.last().filter(|_| is_in_rule && line.gap != Gap::Blank);
        if let Some((rule, taken)) = RuleText::begin(lines, above) {
            rules.push(rule);
            (lines, is_in_rule) = (&lines[taken..], true);
            continue;
        }
        is_in_rule = is_in_rule && rules.last().is_some_and(|rule| continues(source, rule, line));
        match rules.last_mut().filter(|_| is_in_rule) {
            Some(rule) => rule.push(line.text),
            None if is_rule_like(line.text) => {
                let (span, help) = (source.span_of(line.text), "a rule of ABNF is `name = …`, at the start of a line");
                source.warn(Code::SkippedLine, span, "this looks like a rule, but is not ABNF, and is skipped", help);
            }
            None => {}
        }
        lines = &lines[1..];
    }
    rules
}

/// `a ::= b`, `<a> = b`, or an alternative that has lost its rule.
fn is_rule_like(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match (words.next(), words.next()) {
        (Some(name), Some("=" | "=/" | ":=" | "::=")) if name.contains(char::is_alphabetic) => true,
        (first, second) => matches!(first, Some("=/" | "/")) && second.is_some(),
    }
}

/// Whether `line` goes on with `rule`. Where that is in doubt, a warning says which way it went.
fn continues<'a>(source: &Source<'a>, rule: &RuleText<'a>, line: &Line<'a>) -> bool {
    let is_deeper = line.indent > rule.margin;
    if is_deeper && (line.gap == Gap::None || line.gap == Gap::Page && rule.is_in_prose) {
        return true;
    }
    if is_example(source, rule) {
        return false;
    }
    if !lexer::parts(source, &[line.text.strip_prefix('=').unwrap_or(line.text)]).is_ok_and(|it| !is_sentence(&it)) {
        return false;
    }
    let is_aligned = is_deeper && line.indent >= rule.arrow_column;
    if rule.is_open() || line.begins_with_operator() || line.gap == Gap::Page && is_aligned {
        return true;
    }
    let span = source.span_of(line.text);
    if is_aligned || is_deeper && line.gap == Gap::Page {
        let message = format!("this line is read as part of `{}`", rule.name);
        source.warn(Code::ContinuedLine, span, message, "remove it if it is not");
        return true;
    }
    if is_deeper || line.gap == Gap::None {
        let message = format!("this line could be part of `{}`, and is skipped", rule.name);
        source.warn(Code::SkippedLine, span, message, "if it is, indent it directly under the rule");
    }
    false
}

fn is_sentence(parts: &[(Part, Span)]) -> bool {
    let names = parts.iter().filter_map(|(part, _)| match part {
        Part::Leaf(Kind::Name(name)) => Some(name.as_ref()),
        _ => None,
    });
    let names = names.collect_vec();
    common_words(names.iter().copied()) > 1
        && 2 * names.len() > parts.len()
        && !parts.iter().any(|(it, _)| matches!(it, Part::Bar | Part::Prefix(_)))
}

/// `charset="utf-8"`, with no blank beside its `=`, is from a message and not from the grammar.
fn is_example(source: &Source, rule: &RuleText) -> bool {
    source.span_of(rule.name).end() == source.span_of(rule.arrow).start()
        && rule.lines[0].starts_with(|it: char| !it.is_whitespace())
}

fn parse<'a>(source: &Source<'a>, rule: &RuleText<'a>) -> Result<Vec<(Part<'a>, Span)>> {
    let parts = lexer::parts(source, &rule.lines)?;
    expression::parse(source, parts.clone(), source.span_of(rule.arrow))?;
    Ok(parts)
}

/// A block that is ABNF.
struct Sound<'a> {
    rule: RuleText<'a>,
    /// The right side without its layout and comments.
    wording: String,
    /// Whether the right side is one quotation or prose, as in an example or a summary, or is cut short.
    is_slight: bool,
}

fn checked<'a>(source: &Source<'a>, mut rule: RuleText<'a>) -> Option<Sound<'a>> {
    let (name, span) = (rule.name, source.span_of(rule.name));
    if is_example(source, &rule) {
        let message = format!("`{name}=…` is taken for an example, and is skipped");
        source.warn(Code::SkippedLine, span, message, "put blanks around its `=` if it is a rule");
        return None;
    }
    let (mut outcome, mut is_cut) = (parse(source, &rule), false);
    if let Err(Error::Input(cause)) = &outcome
        && let Some(parts) = cut_before_remark(source, &mut rule, cause)
    {
        (outcome, is_cut) = (Ok(parts), true);
    }
    let reason = match outcome {
        Ok(parts) if !is_sentence(&parts) => {
            let word = |(part, span): &(Part, Span)| match part {
                Part::Leaf(Kind::Name(text) | Kind::Prose(text)) => text.to_lowercase().split_whitespace().join(" "),
                _ => source.slice(*span).to_owned(),
            };
            let is_slight = is_cut || matches!(parts[..], [] | [(Part::Leaf(Kind::Caseless(_) | Kind::Prose(_)), _)]);
            return Some(Sound { rule, wording: parts.iter().map(word).join(" "), is_slight });
        }
        Err(Error::Input(cause)) => cause.message().to_owned(),
        _ => "it reads as a sentence".to_owned(),
    };
    let message = format!("`{name}` looks like a rule, but is skipped: {reason}");
    source.warn(Code::SkippedLine, span, message, "mend it if it is a rule");
    None
}

/// A remark may follow a rule with no blank line between them. So a rule with a fault on a later line is cut
/// before that. Gives the parts that are left, if they are a whole right side.
fn cut_before_remark<'a>(
    source: &Source<'a>,
    rule: &mut RuleText<'a>,
    fault: &Diagnostic,
) -> Option<Vec<(Part<'a>, Span)>> {
    let is_faulty = |line: &&str| fault.line() == Some(source.place(source.span_of(line)).line as usize);
    let cut = rule.lines.iter().position(is_faulty).filter(|&cut| cut > 0)?;
    let remark = rule.lines.split_off(cut);
    let parts = parse(source, rule).ok()?;
    if !parts.last().is_some_and(|(last, _)| last.ends_operand()) {
        return None;
    }
    let message = format!("`{}` is read only up to this line: {}", rule.name, fault.message());
    source.warn(Code::SkippedLine, source.span_of(remark[0]), message, "mend the line if it is part of the rule");
    Some(parts)
}

/// Keeps one `=` for each name, and each different `=/`, in the order of the text.
///
/// The last `=` before `appendix` is the one: introductions simplify, and appendices rewrite or quote other standards.
fn without_repeats<'a>(source: &Source, rules: Vec<Sound<'a>>, appendix: usize) -> Vec<RuleText<'a>> {
    let rank = |sound: &Sound| (!sound.is_slight, source.span_of(sound.rule.name).start() < appendix);
    let mut chosen: FxHashMap<String, &Sound> = FxHashMap::default();
    for sound in rules.iter().filter(|sound| !sound.rule.is_incremental()) {
        let best = chosen.entry(sound.rule.name.to_lowercase()).or_insert(sound);
        if best.wording != sound.wording && rank(sound) >= rank(best) {
            *best = sound;
        }
    }
    let mut seen = FxHashSet::default();
    let mut kept = Vec::new();
    for Sound { rule, wording, .. } in &rules {
        let name = rule.name.to_lowercase();
        match chosen.get(&name).filter(|best| !rule.is_incremental() && best.wording != *wording) {
            Some(best) => {
                let line = source.place(source.span_of(best.rule.name)).line;
                let message = format!("`{}` is skipped here, for its different definition on line {line}", rule.name);
                source.warn(
                    Code::RedefinedRule,
                    source.span_of(rule.name),
                    message,
                    "remove the one that is not meant",
                );
            }
            None if seen.insert((name, wording)) => kept.push(rule.clone()),
            None => {}
        }
    }
    kept
}
