//! The feedback network.
