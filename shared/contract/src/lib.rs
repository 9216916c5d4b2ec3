//! The tests that every Bitloam plugin must pass, and the tools to measure sound.
//!
//! A plugin joins with one line, [`suite!`], and is then played through real CLAP and VST3 hosts
//! with allocation checks on.

mod alone;
pub mod audible;
#[doc(hidden)]
pub mod checks;
pub mod editor;
pub mod fixtures;
pub mod measure;
mod subject;
mod suite;

pub use alone::alone;
use subject::changed;
pub use subject::{RATE_HZ, Subject, frames, run, saved_patch};

#[doc(hidden)]
pub use {bitloam_host as host, bitloam_shell as shell, nice_plug::prelude::Vst3Plugin};

/// IDs with typed values.
pub type Settings<'a> = &'a [(&'a str, &'a str)];

/// The settings of a property test: the same cases on every run, as many as `PROPTEST_CASES` says.
pub fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

/// Fails unless the value at a position comes back the same from the text that a preset keeps.
pub fn assert_saved_exactly(param: shell::Param, position: f32) {
    let saved = param.show_exactly(position);
    let read = param.read(&saved).unwrap();
    assert_eq!(param.value_at(read), param.value_at(position), "{}: {saved}", param.id);
}
