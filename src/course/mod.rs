//! What a formal-languages course asks beyond normal forms: properties, the CYK table, pumping and typed derivations.

mod table;

pub(crate) use table::{MarkedCell, Table};
