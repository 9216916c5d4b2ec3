//! Paint as text: `7=0 12-15=1` forces gate 7 to 0, and gates 12 to 15 to 1. As for the probe, gates
//! are numbered through all the layers from 1.

use super::{MAX_GATES, Paint};
use crate::quote;
use std::fmt;
use std::str::FromStr;

/// Room for every gate by itself.
const MAX_PAINT_BYTES: usize = 16 * MAX_GATES;

impl fmt::Display for Paint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.forced().chunk_by(|a, b| (a.0 + 1, a.1) == *b).map(|run| {
            let (first, bit) = (run[0].0 + 1, u8::from(run[0].1));
            match run.len() {
                1 => format!("{first}={bit}"),
                length => format!("{first}-{}={bit}", first + length - 1),
            }
        });
        formatter.write_str(&runs.collect::<Vec<_>>().join(" "))
    }
}

impl FromStr for Paint {
    type Err = String;

    /// Where two strokes cover a gate, the later one counts.
    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() > MAX_PAINT_BYTES {
            return Err(format!("the text is over {} KiB", MAX_PAINT_BYTES >> 10));
        }
        let mut bits = vec![None; MAX_GATES];
        let is_gap = |letter: char| letter.is_whitespace() || ",\u{FEFF}".contains(letter);
        for word in text.split(is_gap).filter(|word| !word.is_empty()) {
            let (first, last, bit) = stroke(word).ok_or_else(|| {
                let word = quote(word);
                format!("{word} is not like 7=0 or 12-15=1, with gates from 1 to {MAX_GATES}")
            })?;
            bits[first - 1..last].fill(Some(bit));
        }
        let mut paint = Self::default();
        bits.into_iter().enumerate().for_each(|(number, bit)| paint.set(number, bit));
        Ok(paint)
    }
}

fn stroke(word: &str) -> Option<(usize, usize, bool)> {
    let (gates, bit) = word.split_once('=')?;
    let (first, last) = gates.split_once('-').unwrap_or((gates, gates));
    let (first, last) = (first.parse().ok()?, last.parse().ok()?);
    let bit = ["0", "1"].iter().position(|digit| *digit == bit)? == 1;
    (1 <= first && first <= last && last <= MAX_GATES).then_some((first, last, bit))
}
