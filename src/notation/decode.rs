//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::ReadOptions;
use super::limits::check_size;
use super::offsets::trace_to_file;
use super::source::{Source, Span};
use crate::grammar::{Grammar, TerminalKind};
use crate::support::{Code, Diagnostic, Error, Result, Setting};

const NAME_THE_ENCODING: &str = "save the file as UTF-8, or name its encoding";

/// How the files that people mistake for text begin.
const DOCUMENTS: [(&[u8], &str); 7] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a Word document or another zip archive"),
    (b"\xD0\xCF\x11\xE0", "a Word document"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"\x1F\x8B", "a gzip archive"),
];

/// The characters of a file, with its own line ends.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The file, with any byte-order mark.
    pub bytes: &'a [u8],
    pub mark_length: usize,
    pub method: Method,
}

/// How bytes became characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Known(&'static Encoding),
    /// UTF-8 where it is valid, and Windows-1252 for the other bytes.
    Mixed,
    /// UTF-8 that had been opened as Windows-1252 and saved again.
    EncodedTwice,
}

impl Decoded<'_> {
    /// Whether its characters beyond ASCII come from a guess at the code page.
    pub fn is_guess(&self) -> bool {
        !matches!(self.method, Method::Known(_))
    }

    fn refusal(&self, code: Code, span: Span, message: impl Into<String>) -> Error {
        let refusal = Source::new(&self.text).diagnostic(code, span, message);
        let mut refusal = refusal.with_help(NAME_THE_ENCODING).with_setting(Setting::Encoding);
        trace_to_file(std::slice::from_mut(&mut refusal), self, Cleaning::None);
        refusal.into()
    }
}

/// What is done to decoded text before it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cleaning {
    None,
    /// Every line ends in `\n`.
    LineEnds,
    /// That, and [`tidy`].
    Full,
}

impl Cleaning {
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::LineEnds if text.contains('\r') => text.replace("\r\n", "\n").replace('\r', "\n").into(),
            Self::None | Self::LineEnds => text.into(),
            Self::Full => match Self::LineEnds.apply(text) {
                Cow::Borrowed(text) => tidy(text),
                Cow::Owned(text) => tidy(&text).into_owned().into(),
            },
        }
    }
}

impl ReadOptions {
    /// The text of a file as [`Grammar::read`] decodes it, for an editor, with a warning if its characters are a guess.
    /// Its lines end in `\n`. Of the options, only the encoding and the file's name matter.
    ///
    /// ```
    /// use gramlens::ReadOptions;
    ///
    /// let (text, warnings) = ReadOptions::new().encoding("koi8-r").decode(b"S -> \xC4\xC1\r\n")?;
    /// assert_eq!((text.as_str(), warnings.len()), ("S -> да\n", 0));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the bytes are not text, or not in the encoding that is named.
    #[doc(hidden)]
    pub fn decode(&self, bytes: &[u8]) -> Result<(String, Vec<Diagnostic>)> {
        let name = self.shown_file_name();
        let decoded = decode(bytes, self.encoding.as_deref()).map_err(|error| error.about(name.as_deref()))?;
        let (text, warnings) = with_warnings(&decoded, Cleaning::LineEnds);
        Ok((text, warnings.into_iter().map(|warning| warning.about(name.as_deref())).collect()))
    }
}

/// The text of a file of words or of a derivation. Its lines end in `\n`.
pub(crate) fn decode_text(bytes: &[u8], encoding: Option<&str>) -> Result<(String, Vec<Diagnostic>)> {
    Ok(with_warnings(&decode(bytes, unless_utf8(bytes, encoding))?, Cleaning::Full))
}

/// The text of a file that is one word. A grammar that has a carriage return, as ABNF's `CRLF` does, gets it unchanged.
pub(crate) fn decode_word(
    bytes: &[u8],
    encoding: Option<&str>,
    grammar: &Grammar,
) -> Result<(String, Vec<Diagnostic>)> {
    if grammar.has_lexer() {
        return decode_exactly(bytes, encoding);
    }
    let has_return = |terminal| match &grammar.terminal(terminal).kind {
        // A class that goes on to the next character, such as `[^a]`, has it only by the way.
        TerminalKind::Class(members) => members.contains('\r') && !members.contains('\u{e}'),
        _ => grammar.name(terminal).contains('\r'),
    };
    let cleaning = if grammar.rules().terminals().any(has_return) { Cleaning::None } else { Cleaning::Full };
    Ok(with_warnings(&decode(bytes, unless_utf8(bytes, encoding))?, cleaning))
}

/// The text of a file for a lexer, which may have a rule for any character. It loses only a byte-order mark.
pub(crate) fn decode_exactly(bytes: &[u8], encoding: Option<&str>) -> Result<(String, Vec<Diagnostic>)> {
    check_size(bytes.len())?;
    let encoding = unless_utf8(bytes, encoding);
    match str::from_utf8(bytes) {
        Ok(text) if encoding.is_none() => Ok((text.strip_prefix('\u{FEFF}').unwrap_or(text).to_owned(), Vec::new())),
        _ => Ok(with_warnings(&decode(bytes, encoding)?, Cleaning::None)),
    }
}

/// The encoding is named for the grammar, and words are often typed elsewhere. A code page is hardly ever valid UTF-8.
fn unless_utf8<'e>(bytes: &[u8], encoding: Option<&'e str>) -> Option<&'e str> {
    encoding.filter(|_| bytes.contains(&0) || str::from_utf8(bytes).is_err())
}

fn with_warnings(decoded: &Decoded, cleaning: Cleaning) -> (String, Vec<Diagnostic>) {
    let text = cleaning.apply(&decoded.text).into_owned();
    let source = Source::new(&text);
    if decoded.is_guess()
        && let Some(guessed) = text.split_whitespace().find(|word| !word.is_ascii())
    {
        warn_of_guess(&source, source.span_of(guessed));
    }
    let mut warnings = source.take_warnings();
    trace_to_file(&mut warnings, decoded, cleaning);
    (text, warnings)
}

pub(super) fn warn_of_guess(source: &Source, span: Span) {
    let message = format!("the file is not sound UTF-8, and `{}` is a guess from Windows-1252", source.slice(span));
    source.warn_of_setting(Code::GuessedEncoding, span, message, NAME_THE_ENCODING, Setting::Encoding);
}

pub(super) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    check_size(bytes.len())?;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        let refusal = Diagnostic::new(Code::NotText, format!("this is {kind}, not plain text"));
        return Err(refusal.with_help("paste its text into a text file").into());
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Diagnostic::new(Code::WrongEncoding, "the file is in UTF-32").with_help("save it as UTF-8").into());
    }
    let named = label.map(named_encoding).transpose()?;
    let (encoding, mark_length) = match Encoding::for_bom(bytes) {
        Some((marked, length)) => (Some(marked), length),
        None => (named.or_else(|| unmarked_utf16(bytes)).or_else(|| xml_encoding(bytes)), 0),
    };
    let decoded = match encoding {
        Some(encoding) => decode_as(encoding, bytes, mark_length)?,
        None => {
            let (text, method) = guess(bytes);
            Decoded { text, bytes, mark_length, method }
        }
    };
    if let Some(at) = decoded.text.find('\0') {
        return Err(decoded.refusal(Code::NotText, Span::new(at, at + 1), "this is not text: it holds a zero byte"));
    }
    Ok(decoded)
}

fn named_encoding(label: &str) -> Result<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        let unknown = Diagnostic::new(Code::UnknownEncoding, format!("`{label}` is not a known encoding"));
        unknown.with_help("some are utf-8, utf-16le, latin1, windows-1250, koi8-r, shift_jis and gbk").into()
    })
}

/// Blanks and other ASCII leave zero bytes in UTF-16, nearly all on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let is_likely = bytes.len().is_multiple_of(2) && even.max(odd) > 4 * even.min(odd) + sample.len() / 20;
    is_likely.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let declared = Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())?;
    (declared != UTF_8 && declared.is_ascii_compatible()).then_some(declared)
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8], mark_length: usize) -> Result<Decoded<'a>> {
    let (text, is_faulty) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    let decoded = Decoded { text, bytes, mark_length, method: Method::Known(encoding) };
    if is_faulty && let Some(at) = decoded.text.find(char::REPLACEMENT_CHARACTER) {
        let span = Span::new(at, at + char::REPLACEMENT_CHARACTER.len_utf8());
        return Err(decoded.refusal(
            Code::WrongEncoding,
            span,
            format!("the file is not valid {} here", encoding.name()),
        ));
    }
    Ok(decoded)
}

fn guess(bytes: &[u8]) -> (Cow<'_, str>, Method) {
    if let Ok(text) = str::from_utf8(bytes) {
        return match undo_double_encoding(text) {
            Some(mended) => (mended.into(), Method::EncodedTwice),
            None => (text.into(), Method::Known(UTF_8)),
        };
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    (text.into(), Method::Mixed)
}

/// Mends UTF-8 that was opened as Windows-1252 and saved again, which shows in `→` and `ε`.
fn undo_double_encoding(text: &str) -> Option<String> {
    let is_json = text.starts_with('{');
    if text.is_ascii() || is_json || !["â†’", "Îµ", "Î»"].iter().any(|garbled| text.contains(garbled)) {
        return None;
    }
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
    String::from_utf8(bytes.into_owned()).ok().filter(|_| !is_lossy)
}

/// What an editor or a PDF viewer may put in place of a character, or between two, unseen.
pub(super) fn plain_form(character: char) -> Option<char> {
    match character {
        '\u{1A}' | '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}' => None,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        // Mathematical italics and the like.
        '\u{210E}' | '\u{1D400}'..='\u{1D7FF}' => character.nfkc().next(),
        // The Symbol and Wingdings fonts of word processors.
        '\u{F0AE}' | '\u{F0E0}' => Some('→'),
        '\u{F065}' => Some('ε'),
        '\u{F06C}' => Some('λ'),
        '\u{F07C}' => Some('|'),
        _ => Some(character),
    }
}

/// The text as it looks: in NFC, and without invisible characters.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    let is_tidy = |line: &str| line.is_ascii() || line.chars().all(|it| plain_form(it) == Some(it)) && is_nfc(line);
    let is_tidy = !text.contains('\u{1A}') && (text.is_ascii() || text.split('\n').all(is_tidy));
    if is_tidy { text.into() } else { text.chars().filter_map(plain_form).nfc().collect::<String>().into() }
}
