//! Standard output. All text passes through here, so no control character of a grammar reaches the terminal.

use std::borrow::Cow;
use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// Whether a JSON document has been begun, so that nothing starts a second one.
static HAS_JSON: AtomicBool = AtomicBool::new(false);

#[derive(Debug, Clone, Copy)]
pub(super) enum Tone {
    Good,
    Bad,
    Strong,
    Faint,
    Marked,
    Token,
}

const STYLES: [Style; 6] = [
    AnsiColor::Green.on_default().bold(),
    AnsiColor::Red.on_default().bold(),
    Style::new().bold(),
    Style::new().dimmed(),
    AnsiColor::Yellow.on_default().bold(),
    AnsiColor::Cyan.on_default(),
];

/// Tones travel inside a line as Unicode's noncharacters, which are reserved for such private use.
/// Escape codes could not be told from those in a grammar.
const TONE_MARKS: [char; 6] = ['\u{FDD0}', '\u{FDD1}', '\u{FDD2}', '\u{FDD3}', '\u{FDD4}', '\u{FDD5}'];
const END_OF_TONE: char = '\u{FDEF}';

/// `text` in a colour, once [`Output::line`] writes it to a terminal. Pad it first: the marks have a length.
pub(super) fn paint(tone: Tone, text: impl Display) -> impl Display {
    fmt::from_fn(move |out| write!(out, "{}{text}{END_OF_TONE}", TONE_MARKS[tone as usize]))
}

/// A painted line as pieces of one tone each.
pub(super) fn toned_parts(line: &str) -> impl Iterator<Item = (Option<Tone>, &str)> {
    const TONES: [Tone; 6] = [Tone::Good, Tone::Bad, Tone::Strong, Tone::Faint, Tone::Marked, Tone::Token];
    let tones =
        line.matches(is_mark).map(|mark| TONES.into_iter().find(|&tone| mark.starts_with(TONE_MARKS[tone as usize])));
    std::iter::once(None).chain(tones).zip(line.split(is_mark))
}

fn is_mark(character: char) -> bool {
    character == END_OF_TONE || TONE_MARKS.contains(&character)
}

/// Control characters, and those that reorder the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters spelt as escapes.
pub(super) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let spell = |one: char| if is_unsafe(one) { one.escape_default().to_string() } else { one.to_string() };
    Cow::Owned(text.chars().map(spell).collect())
}

/// The columns that `text` takes when written, tones or not.
pub(super) fn width(text: &str) -> usize {
    visible(text).split(is_mark).map(UnicodeWidthStr::width).sum()
}

/// `text` with blanks after it, up to so many columns.
pub(super) fn padded(text: impl Display, columns: usize) -> String {
    let text = text.to_string();
    let blanks = " ".repeat(columns.saturating_sub(width(&text)));
    text + &blanks
}

pub(super) struct Output {
    stdout: BufWriter<Stdout>,
    has_colour: bool,
    line: String,
    /// If present, lines go here and not to standard output.
    recording: Option<Vec<String>>,
}

impl Output {
    pub fn new() -> Self {
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        Self {
            stdout: BufWriter::with_capacity(1 << 16, io::stdout()),
            has_colour,
            line: String::new(),
            recording: None,
        }
    }

    /// The lines that `write` would print, with their tones.
    pub fn record<E>(write: impl FnOnce(&mut Self) -> Result<(), E>) -> Result<Vec<String>, E> {
        let mut out = Self { recording: Some(Vec::new()), ..Self::new() };
        write(&mut out).map(|()| out.recording.unwrap_or_default())
    }

    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    /// Writes one line. A line end inside it is shown as an escape.
    pub fn line(&mut self, text: impl Display) -> io::Result<()> {
        self.line.clear();
        write!(self.line, "{text}").map_err(io::Error::other)?;
        if let Some(lines) = &mut self.recording {
            lines.push(self.line.trim_end_matches(' ').to_owned());
            return Ok(());
        }
        for part in visible(self.line.trim_end_matches(' ')).split_inclusive(is_mark) {
            self.stdout.write_all(part.trim_end_matches(is_mark).as_bytes())?;
            match TONE_MARKS.iter().position(|&mark| part.ends_with(mark)) {
                Some(tone) if self.has_colour => write!(self.stdout, "{}", STYLES[tone])?,
                None if self.has_colour && part.ends_with(END_OF_TONE) => write!(self.stdout, "{}", anstyle::Reset)?,
                _ => {}
            }
        }
        self.stdout.write_all(b"\n")
    }

    /// Writes text that has its own line ends and no tones, such as a grammar.
    pub fn plain(&mut self, text: &str) -> io::Result<()> {
        if let Some(lines) = &mut self.recording {
            lines.extend(text.lines().map(String::from));
            return Ok(());
        }
        text.lines().try_for_each(|line| writeln!(self.stdout, "{}", visible(line)))
    }

    /// Writes the run's one JSON document; any later one is dropped.
    pub fn json(&mut self, document: &impl Serialize) -> io::Result<()> {
        if HAS_JSON.swap(true, Ordering::Relaxed) {
            return Ok(());
        }
        self.json_item(document, true)?;
        self.stdout.write_all(b"\n")
    }

    /// Begins a document whose last key but `limit` holds a list too long to keep.
    pub fn begin_json(&mut self) -> io::Result<()> {
        HAS_JSON.store(true, Ordering::Relaxed);
        self.stdout.write_all(b"{")
    }

    /// A key that comes before the list.
    pub fn json_entry(&mut self, key: &'static str, value: &impl Serialize) -> io::Result<()> {
        write!(self.stdout, "\"{key}\":")?;
        self.json_item(value, true)?;
        self.stdout.write_all(b",")
    }

    pub fn begin_json_list(&mut self, key: &'static str) -> io::Result<()> {
        write!(self.stdout, "\"{key}\":[")
    }

    pub fn json_item(&mut self, item: &impl Serialize, is_first: bool) -> io::Result<()> {
        self.stdout.write_all(if is_first { b"" } else { b"," })?;
        Ok(item.serialize(&mut serde_json::Serializer::with_formatter(&mut self.stdout, EscapeControls))?)
    }

    /// Ends the list and the document, which may have one more key.
    pub fn end_json_list(&mut self, entry: Option<(&'static str, &impl Serialize)>) -> io::Result<()> {
        self.stdout.write_all(b"]")?;
        if let Some((key, value)) = entry {
            write!(self.stdout, ",\"{key}\":")?;
            self.json_item(value, true)?;
        }
        self.stdout.write_all(b"}\n")
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}

/// Whether the run's JSON document is under way.
pub(super) fn has_json() -> bool {
    HAS_JSON.load(Ordering::Relaxed)
}

/// Compact JSON that also escapes the control characters which JSON would let through.
struct EscapeControls;

impl serde_json::ser::Formatter for EscapeControls {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        fragment.split_inclusive(is_unsafe).try_for_each(|part| {
            match part.chars().next_back().filter(|&last| is_unsafe(last)) {
                Some(last) => write!(out, "{}\\u{:04x}", part.trim_end_matches(is_unsafe), last as u32),
                None => out.write_all(part.as_bytes()),
            }
        })
    }

    fn write_raw_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        self.write_string_fragment(out, fragment)
    }
}
