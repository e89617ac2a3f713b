//! What the page can ask for.

use gramlens::Form;
use gramlens::explain::style_sheet;
use serde::Deserialize;

use crate::files::Dropped;
use crate::message::Message;
use crate::question::Inquiry;
use crate::reply::{About, Choice, Reply};
use crate::source::Source;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    /// What the build writes into the page.
    About {},
    /// Files as texts.
    Open(Dropped),
    /// How a grammar reads.
    Read(Source),
    /// The answer to a question.
    Ask(Box<Inquiry>),
}

impl Request {
    pub fn serve(self) -> Reply {
        match self {
            Self::About {} => about(),
            Self::Open(dropped) => dropped.open(),
            Self::Read(source) => read(&source),
            Self::Ask(inquiry) => inquiry.answer(),
        }
    }
}

fn about() -> Reply {
    let forms = Form::ALL.iter().map(|form| Choice { name: form.name(), description: form.description() }).collect();
    Reply { about: Some(About { style: style_sheet(), forms }), ..Reply::default() }
}

fn read(source: &Source) -> Reply {
    match source.read() {
        Ok(reading) => Reply {
            notation: Some(reading.notation.to_string()),
            start: Some(reading.grammar.start().to_owned()),
            messages: reading.warnings.iter().map(|warning| Message::warning(warning, Some(source))).collect(),
            ..Reply::default()
        },
        Err(error) => Reply { messages: vec![Message::error(&error, Some(source))], ..Reply::default() },
    }
}
