//! The `owlrev` command.

fn main() {}
