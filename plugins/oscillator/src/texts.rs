//! Reads the two text fields.

use crate::params::{START, TAPS};
use bitloam_dsp::automaton::Row;
use bitloam_dsp::stream::word_from_bus;
use bitloam_shell::{Mistake, Patch, quote};

const MOST_CELLS: usize = 64;
/// Ten decimal digits are enough for any mask, so more must be binary.
const MOST_DECIMAL_DIGITS: usize = 10;

/// The text fields, parsed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Texts {
    /// None for `maximal`.
    pub(crate) taps: Option<u32>,
    /// None to draw the row from the seed.
    pub(crate) start: Option<u64>,
}

impl Texts {
    pub(crate) fn new(patch: &Patch) -> Result<Self, Mistake> {
        Ok(Self { taps: patch.read(&TAPS, read_taps)?, start: patch.read(&START, read_start)? })
    }
}

fn read_taps(text: &str) -> Result<Option<u32>, String> {
    let is_filler = |letter: char| letter.is_whitespace() || matches!(letter, '_' | '\u{FEFF}');
    let word = text.replace(is_filler, "").to_ascii_lowercase();
    let (digits, radix) = match word.as_bytes() {
        b"" | b"maximal" => return Ok(None),
        [b'0', b'x', ..] => (&word[2..], 16),
        [b'0', b'b', ..] => (&word[2..], 2),
        digits
            if digits.len() > MOST_DECIMAL_DIGITS && digits.iter().all(|it| b"01".contains(it)) =>
        {
            (&word[..], 2)
        }
        _ => (&word[..], 10),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!("{} is neither a mask, such as 0xB400, nor 'maximal'", quote(text)));
    }
    let too_wide = |_| format!("{} has more than the limit of 32 bits", quote(text));
    u32::from_str_radix(digits, radix).map(Some).map_err(too_wide)
}

/// A row is written like a binary number, so a short one has dead cells to its left.
fn read_start(text: &str) -> Result<Option<u64>, String> {
    if text.chars().filter(|letter| matches!(letter, '0' | '1')).nth(MOST_CELLS).is_some() {
        return Err(format!("a row has at most {MOST_CELLS} cells"));
    }
    let row: Row = text.parse()?;
    Ok((row.cells() > 0).then(|| word_from_bus((0..row.cells()).rev().map(|cell| row.get(cell)))))
}
