//! An offline CLAP host.
