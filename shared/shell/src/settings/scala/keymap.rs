//! A keyboard mapping: which degree of the scale each key plays, and one key's frequency.

use super::lines::{Line, cut_short, lines};
use super::scale::Scale;
use crate::settings::error::InputError;
use bitloam_dsp::math::note_from_hz;
use std::ops::RangeInclusive;

const KEYS: RangeInclusive<i64> = 0..=127;
/// Programs put the first degree and the reference off the keyboard too.
const FAR_KEYS: RangeInclusive<i64> = -1024..=1024;
const DEGREES: RangeInclusive<i64> = -65_535..=65_535;
const MIDDLE_C: i64 = 60;

pub(super) struct Keymap {
    /// The keys outside keep their usual pitch.
    retuned: RangeInclusive<i64>,
    first_degree_key: i64,
    reference_key: i64,
    reference_note: f64,
    /// The degree at which the pattern repeats. 0 stands for the scale's last.
    period_degree: i64,
    /// The degree of each key in the pattern. With none, each key plays the next degree.
    pattern: Vec<Option<i64>>,
}

impl Keymap {
    pub fn read(text: &str) -> Result<Self, InputError> {
        if text.trim().is_empty() {
            return Ok(Self {
                retuned: KEYS,
                first_degree_key: MIDDLE_C,
                reference_key: MIDDLE_C,
                reference_note: MIDDLE_C as f64,
                period_degree: 0,
                pattern: Vec::new(),
            });
        }
        let mut lines = lines(text).filter(|line| !line.text.is_empty());
        let mut next = |wanted| lines.next().ok_or_else(|| cut_short(text, wanted));
        let mut whole = |wanted, range| next(wanted)?.whole(wanted, range);
        let size = whole("the size of the map", 0..=*DEGREES.end())? as usize;
        let retuned = whole("the first key", KEYS)?..=whole("the last key", KEYS)?;
        let first_degree_key = whole("the key of the first degree", FAR_KEYS)?;
        let reference = next("the reference key")?;
        let reference_key = reference.whole("the reference key", FAR_KEYS)?;
        let reference_note = read_frequency(next("the reference frequency")?)?;
        let period_degree = next("the octave's degree")?.whole("the octave's degree", DEGREES)?;
        let mut pattern = lines.take(size).map(read_degree).collect::<Result<Vec<_>, _>>()?;
        // Keys that are not mapped may be left out at the end.
        pattern.resize(size, None);
        let keymap = Self {
            retuned,
            first_degree_key,
            reference_key,
            reference_note,
            period_degree,
            pattern,
        };
        match keymap.place_of(reference_key) {
            Some(_) => Ok(keymap),
            None => {
                Err(reference.error(format!("the reference key {reference_key} is not mapped")))
            }
        }
    }

    /// How many patterns a key lies above the first, and its degree in its own.
    fn place_of(&self, key: i64) -> Option<(i64, i64)> {
        let (steps, size) = (key - self.first_degree_key, self.pattern.len() as i64);
        match size {
            0 => Some((0, steps)),
            _ => Some((steps.div_euclid(size), self.pattern[steps.rem_euclid(size) as usize]?)),
        }
    }

    /// A key's pitch as a MIDI note, unless it is not mapped.
    pub fn note(&self, scale: &Scale, key: i64) -> Option<f64> {
        if !self.retuned.contains(&key) {
            return Some(key as f64);
        }
        let period_degree =
            if self.period_degree == 0 { scale.degree_count() } else { self.period_degree };
        let cents_of = |key| {
            let (patterns, degree) = self.place_of(key)?;
            Some(patterns as f64 * scale.cents_of(period_degree) + scale.cents_of(degree))
        };
        Some(self.reference_note + (cents_of(key)? - cents_of(self.reference_key)?) / 100.0)
    }
}

/// Gives it as a MIDI note.
fn read_frequency(line: Line) -> Result<f64, InputError> {
    let hz = line.word().parse::<f64>().ok().filter(|hz| hz.is_normal() && *hz > 0.0);
    hz.map(note_from_hz).ok_or_else(|| line.expected("a frequency in Hz, such as 440.0"))
}

fn read_degree(line: Line) -> Result<Option<i64>, InputError> {
    match line.word() {
        "x" | "X" => Ok(None),
        _ => line.whole("x, or a degree of the scale", DEGREES).map(Some),
    }
}
