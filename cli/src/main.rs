//! The `bitloam` command.

fn main() {}
