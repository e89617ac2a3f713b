//! Writes a document as HTML, for the classes of `page.css`. Users' text enters only through [`xml`].

use std::io;

use super::document::{Block, Excerpt, Value, Writer};
use super::line::{Line, Role, Span, spans};
use crate::render::{Picture, Subject, xml};
use crate::support::{Budget, Error, Setting, counted, shortened};

/// A listing, a list or a table is cut after so many lines.
const MOST_LINES: usize = 400;
const LONGEST_SPAN: usize = 2000;

/// An element that gathers neighbouring blocks of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Group {
    Listing,
    List,
    Fields,
    Table,
    Records,
}

impl Group {
    fn tag(self) -> &'static str {
        match self {
            Self::Listing => "pre",
            Self::List => "ul",
            Self::Fields => "dl",
            Self::Table | Self::Records => "table",
        }
    }
}

/// Something that the HTML does not show.
#[derive(Debug, Clone)]
pub(super) struct Omission {
    pub what: String,
    pub why: Error,
}

#[derive(Debug, Clone)]
pub(super) struct Fragment {
    pub html: String,
    pub omissions: Vec<Omission>,
}

pub(super) struct Html<'a> {
    html: String,
    /// The group that is open, and the number of blocks that it has been given.
    group: Option<(Group, usize)>,
    is_in_part: bool,
    /// For pictures.
    budget: Budget,
    omissions: Vec<Omission>,
    on_figure: Option<&'a mut dyn FnMut(Picture<'_>)>,
}

impl<'a> Html<'a> {
    pub fn new(budget: Budget) -> Self {
        Self { html: String::new(), group: None, is_in_part: false, budget, omissions: Vec::new(), on_figure: None }
    }

    /// Hands over the picture of each `<figure>` that is written.
    pub fn watched_by(self, on_figure: &'a mut dyn FnMut(Picture<'_>)) -> Self {
        Self { on_figure: Some(on_figure), ..self }
    }

    /// Says in its place why something is missing.
    pub fn leave_out(&mut self, what: &str, why: Error) {
        let sentence = spans![format!("Left out: {what}, since "), Line::message(&why.to_string()), "."];
        self.element("p", r#" class="remark""#, &sentence);
        self.omissions.push(Omission { what: what.to_owned(), why });
    }

    pub fn finish(mut self) -> Fragment {
        self.close_parts();
        Fragment { html: self.html, omissions: self.omissions }
    }

    fn close_parts(&mut self) {
        self.close_group();
        if std::mem::take(&mut self.is_in_part) {
            self.html += "</div>\n</div>\n";
        }
    }

    fn element(&mut self, tag: &str, attributes: &str, line: &Line) {
        self.close_group();
        self.html += &format!("<{tag}{attributes}>{}</{tag}>\n", inline(line));
    }

    fn add_to(&mut self, group: Group, html: impl FnOnce() -> String) {
        if self.group.is_none_or(|(open, _)| open != group) {
            self.close_group();
            self.html += &format!("<{}>", group.tag());
        }
        let (_, blocks) = self.group.get_or_insert((group, 0));
        *blocks += usize::from(group != Group::Records);
        if *blocks <= MOST_LINES {
            self.html += &html();
        }
    }

    fn close_group(&mut self) {
        let Some((group, blocks)) = self.group.take() else { return };
        self.html += &format!("</{}>\n", group.tag());
        if blocks > MOST_LINES {
            self.html += &format!("<p class=\"remark\">… and {}</p>\n", counted(blocks - MOST_LINES, "more line"));
        }
    }
}

/// A sentence of the library as HTML: the message or the help of a [`Diagnostic`](crate::Diagnostic), a
/// [`Limit`](crate::Limit), or one of the [notes](super::Explain::notes).
///
/// Here and in the HTML of answers, words that recommend a [`Setting`] are a `<span>` whose `data-setting` is the
/// variant's name in lower case with hyphens, and whose `data-value` is its value. A page can lead from there to its
/// own control.
///
/// ```
/// use gramlens::Setting;
/// use gramlens::explain::message_html;
///
/// assert_eq!(message_html("`<b>` has no rule", None), "<code>&lt;b&gt;</code> has no rule");
/// let help = message_html("say so", Some(&Setting::Epsilon("e".into())));
/// assert_eq!(help, r#"<span data-setting="epsilon" data-value="e">say so</span>"#);
/// ```
#[doc(hidden)]
pub fn message_html(text: &str, setting: Option<&Setting>) -> String {
    let html = inline(&Line::message(text));
    match setting {
        Some(setting) => recommending(setting, &html),
        None => html,
    }
}

fn recommending(setting: &Setting, html: &str) -> String {
    let (name, value) = match setting {
        Setting::Start => ("start", None),
        Setting::Encoding => ("encoding", None),
        Setting::Notation(notation) => ("notation", Some(*notation)),
        Setting::Epsilon(text) => ("epsilon", Some(text.as_str())),
        Setting::Sentential => ("sentential", None),
        Setting::Json => ("json", None),
        Setting::Lexer => ("lexer", None),
        Setting::Include => ("include", None),
        Setting::Token => ("token", None),
        Setting::AsTokens => ("as-tokens", None),
    };
    let value = value.map(|value| format!(r#" data-value="{}""#, xml(value))).unwrap_or_default();
    format!(r#"<span data-setting="{name}"{value}>{html}</span>"#)
}

fn inline(line: &Line) -> String {
    line.0.iter().map(span).collect()
}

fn span(Span { text, role }: &Span) -> String {
    let text = xml(&shortened(text, LONGEST_SPAN));
    let class = match role {
        Role::Plain => return text,
        Role::Setting(setting) => return recommending(setting, &text),
        Role::Code | Role::Quoted => return format!("<code>{text}</code>"),
        Role::Place { line, is_in_other_file: true } => {
            return format!(r#"<span class="faint">{text}, line {line}</span>"#);
        }
        Role::Place { line, .. } => return format!(r#"<span class="faint">line {line}</span>"#),
        Role::Good => "good",
        Role::Bad => "bad",
        Role::Strong => "strong",
        Role::Faint => "faint",
        Role::Marked => "marked",
        Role::Token => "token",
    };
    format!(r#"<span class="{class}">{text}</span>"#)
}

fn row(tag: &str, cells: &[Line]) -> String {
    let cells: String = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", inline(cell))).collect();
    format!("<tr>{cells}</tr>\n")
}

fn field(label: &Line, value: Value) -> String {
    let term = if label.is_blank() { String::new() } else { format!("<dt>{}</dt>", inline(label)) };
    match value {
        Value::Prose(line) => format!("{term}<dd>{}</dd>\n", inline(&line)),
        Value::Code(line) => format!("{term}<dd class=\"aligned\">{}</dd>\n", inline(&line)),
        Value::Excerpt(Excerpt { before, marked, after, note, .. }) => {
            let [before, marked, after] = [before, marked, after].map(|text| inline(&text.into()));
            let excerpt = format!("<code>{before}<mark>{marked}</mark>{after}</code>");
            let note =
                if note.is_blank() { String::new() } else { format!("<dd class=\"pointer\">{}</dd>", inline(&note)) };
            format!("{term}<dd>{excerpt}</dd>{note}\n")
        }
    }
}

impl Writer for Html<'_> {
    fn write(&mut self, block: Block<'_>) -> io::Result<()> {
        match block {
            Block::Gap => self.close_group(),
            Block::Part(title) => {
                self.close_group();
                self.html += if self.is_in_part { "</div>\n" } else { "<div class=\"cards\">\n" };
                self.html += "<div class=\"card\">\n";
                self.is_in_part = true;
                self.element("h3", "", &title.into());
            }
            Block::Entry(text) => self.element("h3", r#" class="entry""#, &text),
            Block::Heading(text) => self.element("h3", "", &text),
            Block::Paragraph { indent: 4.., text } => self.element("p", r#" class="detail""#, &text),
            Block::Paragraph { text, .. } => self.element("p", "", &text),
            Block::Remark { text, .. } => self.element("p", r#" class="remark""#, &text),
            Block::Code { text, .. } => self.add_to(Group::Listing, || format!("<code>{}</code>", inline(&text))),
            Block::Item(word) => self.add_to(Group::List, || format!("<li>{}</li>", inline(&word.into()))),
            Block::Field { label, value, .. } => self.add_to(Group::Fields, || field(&label, value)),
            Block::Row { is_header, cells, .. } => {
                self.add_to(Group::Table, || row(if is_header { "th" } else { "td" }, &cells))
            }
            Block::Record { cells, .. } => self.add_to(Group::Records, || row("td", &cells)),
        }
        Ok(())
    }

    fn has_pictures(&self) -> bool {
        true
    }

    fn draw(&mut self, what: &str, subject: Subject<'_>) {
        self.close_group();
        match subject.svg_for_page(&self.budget) {
            Ok(svg) => {
                let width = svg.split_once(r#" width=""#).and_then(|(_, rest)| rest.split('"').next()).unwrap_or("0");
                self.html += &format!("<figure style=\"--width: {width}px\" tabindex=\"0\">\n{svg}</figure>\n");
                if let Some(on_figure) = &mut self.on_figure {
                    on_figure(Picture(subject));
                }
            }
            Err(why) => self.leave_out(what, why),
        }
    }

    fn open_fold(&mut self, title: &str) -> bool {
        self.close_parts();
        self.html += &format!("<details><summary>{}</summary>\n", xml(title));
        true
    }

    fn close_fold(&mut self) {
        self.close_parts();
        self.html += "</details>\n";
    }
}
