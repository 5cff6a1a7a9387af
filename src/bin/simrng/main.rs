//! The `simrng` command.

fn main() {}
