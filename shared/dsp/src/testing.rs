//! What the tests of several modules share.

use proptest::test_runner::{Config, RngSeed};

/// The vectors, which come from the authors' own programs and from CellPyLib.
pub const REFERENCE: &str = include_str!("../reference.json");

/// Property tests try the same cases on every run.
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
