//! The `gramlens` command.

fn main() {}
