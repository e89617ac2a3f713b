//! JSON to Python's values. Python's own reader recurses, and so fails on a deep tree.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyString};

const VALUES_BETWEEN_LOOKS: usize = 1 << 16;

enum Open<'py> {
    List(Bound<'py, PyList>),
    /// With the key whose value comes next.
    Object(Bound<'py, PyDict>, Option<Bound<'py, PyAny>>),
}

fn malformed() -> PyErr {
    PyValueError::new_err("this is not the JSON of an answer")
}

/// Reads what the library wrote, and so checks no commas or colons. Its numbers are all integers.
#[pyfunction]
pub fn loads<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let (mut rest, mut open, mut values) = (text, Vec::new(), 0);
    loop {
        rest = rest.trim_start_matches([',', ':', ' ', '\n']);
        let first = *rest.as_bytes().first().ok_or_else(malformed)?;
        let length = match first {
            b'[' | b'{' | b']' | b'}' => 1,
            b'"' => string_length(rest).ok_or_else(malformed)?,
            _ => rest.find([',', ']', '}', '\n']).unwrap_or(rest.len()),
        };
        let token;
        (token, rest) = rest.split_at(length);
        let value = match first {
            b'[' => {
                open.push(Open::List(PyList::empty(py)));
                continue;
            }
            b'{' => {
                open.push(Open::Object(PyDict::new(py), None));
                continue;
            }
            b']' | b'}' => match open.pop().ok_or_else(malformed)? {
                Open::List(list) => list.into_any(),
                Open::Object(object, _) => object.into_any(),
            },
            _ => scalar(py, token)?,
        };
        match open.last_mut() {
            None => return Ok(value),
            Some(Open::List(list)) => list.append(value)?,
            Some(Open::Object(object, key)) => match key.take() {
                Some(key) => object.set_item(key, value)?,
                None => *key = Some(value),
            },
        }
        values += 1;
        if values % VALUES_BETWEEN_LOOKS == 0 {
            // Other threads get a turn, and so do signal handlers.
            py.detach(|| ());
            py.check_signals()?;
        }
    }
}

/// With both quotes.
fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn scalar<'py>(py: Python<'py>, token: &str) -> PyResult<Bound<'py, PyAny>> {
    Ok(match token {
        "null" => py.None().into_bound(py),
        "true" | "false" => PyBool::new(py, token == "true").to_owned().into_any(),
        _ if token.starts_with('"') => {
            PyString::new(py, &serde_json::from_str::<String>(token).map_err(|_| malformed())?).into_any()
        }
        _ => token.parse::<i128>().map_err(|_| malformed())?.into_pyobject(py)?.into_any(),
    })
}

pub fn text_of(value: &impl serde::Serialize) -> Result<String, gramlens::Error> {
    serde_json::to_string(value).map_err(|error| gramlens::Error::Internal(error.to_string()))
}
