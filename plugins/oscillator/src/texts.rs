//! Reads the two text fields.

use crate::params::{START, TAPS};
use bitloam_dsp::automaton::Row;
use bitloam_dsp::stream::word_from_bus;
use bitloam_shell::{InputError, Patch, parse_mask};

const MOST_CELLS: usize = 64;

/// The text fields, parsed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Texts {
    /// None for `maximal`.
    pub taps: Option<u32>,
    /// None to draw the row from the seed.
    pub start: Option<u64>,
}

impl Texts {
    pub fn new(patch: &Patch) -> Result<Self, InputError> {
        Ok(Self { taps: patch.read(&TAPS, read_taps)?, start: patch.read(&START, read_start)? })
    }
}

fn read_taps(text: &str) -> Result<Option<u32>, String> {
    if text.trim().is_empty() || text.trim().eq_ignore_ascii_case(TAPS.default) {
        return Ok(None);
    }
    parse_mask(text).map(Some).map_err(|error| format!("{error}, or 'maximal'"))
}

/// A row is written like a binary number, so a short one has dead cells to its left.
fn read_start(text: &str) -> Result<Option<u64>, String> {
    let row = Row::read(text, MOST_CELLS)?;
    Ok((row.cells() > 0).then(|| word_from_bus((0..row.cells()).rev().map(|cell| row.get(cell)))))
}
