//! Errors and warnings on their way to `_errors.py`, which has their classes.

use std::any::Any;
use std::io;

use gramlens::{Diagnostic, Error, Setting};
use pyo3::prelude::*;
use serde_json::{Value, json};

/// The keyword that sets something, where the command would name its flag.
pub fn keyword(setting: &Setting) -> String {
    match setting {
        Setting::Start => "start=".into(),
        Setting::Encoding => "encoding=".into(),
        Setting::Notation(name) => format!("notation={}", json!(name)),
        Setting::Epsilon(text) => format!("epsilon={}", json!(text)),
        Setting::Sentential => "sentential=True".into(),
        Setting::Json => "to_json()".into(),
        Setting::Lexer => "lexer=".into(),
        Setting::Include => "include=".into(),
        Setting::Token => "token=".into(),
        Setting::AsTokens => "as_tokens=True".into(),
        _ => "an option".into(),
    }
}

fn with_keyword(diagnostic: &Diagnostic) -> Value {
    let mut keys = json!(diagnostic);
    if let (Some(help), Some(setting)) = (diagnostic.help(), diagnostic.setting()) {
        keys["help"] = format!("{help} ({})", keyword(setting)).into();
    }
    keys
}

/// The JSON of each.
pub fn warnings(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|diagnostic| with_keyword(diagnostic).to_string()).collect()
}

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let (kind, keys) = match error {
        Error::Input(diagnostic) => ("input", with_keyword(diagnostic)),
        Error::Limit(limit) => ("limit", json!(limit)),
        fault => ("internal", json!({ "message": fault.to_string() })),
    };
    let made = py.import("gramlens._errors").and_then(|it| it.call_method1("error_of", (kind, keys.to_string())));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn of_panic(payload: Box<dyn Any + Send>) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    Error::Internal(text.unwrap_or("a panic").to_owned())
}

/// Writing to memory fails only through the work behind it.
pub fn of_writing(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| Error::Internal(other.to_string()))
}
