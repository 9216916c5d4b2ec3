//! The tests that every plugin must pass.
