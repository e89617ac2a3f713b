//! Markdown tables, printed a row at a time, and the figures in them.

use std::cell::Cell;

use itertools::Itertools;

pub struct Table<const COLUMNS: usize> {
    /// Printed with the first row.
    heading: Cell<Option<[&'static str; COLUMNS]>>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(heading: [&'static str; COLUMNS]) -> Self {
        Self { heading: Cell::new(Some(heading)) }
    }

    pub fn row(&self, cells: [&str; COLUMNS]) {
        if let Some(heading) = self.heading.take() {
            println!();
            self.row(heading);
            self.row(["---"; COLUMNS]);
        }
        println!("| {} |", cells.join(" | "));
    }
}

/// With commas between thousands.
pub fn whole(number: usize) -> String {
    number.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// With two or three digits, but all those before the point.
pub fn figure(number: f64) -> String {
    match number {
        ..10.0 => format!("{number:.2}"),
        10.0..100.0 => format!("{number:.1}"),
        _ => whole(number.round() as usize),
    }
}

pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        1e-3..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}

pub fn bytes(bytes: u64) -> String {
    match bytes as f64 {
        bytes @ ..1e6 => format!("{} kB", figure(bytes / 1e3)),
        bytes @ 1e6..1e9 => format!("{} MB", figure(bytes / 1e6)),
        bytes => format!("{} GB", figure(bytes / 1e9)),
    }
}
