//! Networks of logic gates.
