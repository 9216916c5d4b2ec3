//! Additive synthesis.
