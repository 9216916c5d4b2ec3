//! The numbers and keys that options take, as people type them.

use crate::report;
use bitloam_shell::{InputError, quote};
use std::ops::RangeInclusive;

/// The sample rates that the plugins promise to work at.
pub const RATES_HZ: RangeInclusive<u32> = 8000..=384_000;

pub const TIME: Quantity = Quantity {
    units: &[("s", 1.0), ("ms", 1e-3), ("min", 60.0), ("h", 3600.0)],
    holds: |time_s| (0.0..=1e6).contains(&time_s),
    help: "a time is 0 to 1000000 seconds, such as 1.5 or 250ms",
};
const TEMPO: Quantity = Quantity {
    units: &[("bpm", 1.0)],
    holds: |tempo_bpm| (1.0..=1000.0).contains(&tempo_bpm),
    help: "a tempo is 1 to 1000 beats per minute",
};
const RATE: Quantity = Quantity {
    units: &[("Hz", 1.0), ("k", 1e3), ("kHz", 1e3)],
    holds: |hz| (hz - hz.round()).abs() < 1e-6 && RATES_HZ.contains(&(hz.round() as u32)),
    help: "a sample rate is 8000 to 384000 whole Hz, such as 48000 or 44.1k",
};

pub struct Quantity {
    /// Words and their sizes. A bare number is in the first.
    units: &'static [(&'static str, f64)],
    holds: fn(f64) -> bool,
    help: &'static str,
}

impl Quantity {
    pub fn read(&self, text: &str) -> Result<f64, InputError> {
        self.readings(text).next().ok_or(InputError::new(self.help))
    }

    /// Says how a text is read, if another reading is in range too.
    pub fn doubt(&self, text: &str) -> Option<String> {
        let mut readings = self.readings(text);
        let (taken, unit) = (readings.next()?, self.units[0].0);
        let other = readings.find(|&other| other != taken)?;
        Some(format!("{} is read as {taken} {unit}, not as {other} {unit}", quote(text.trim())))
    }

    fn read_and_warn(&self, text: &str) -> Result<f64, InputError> {
        self.doubt(text).into_iter().for_each(report::warning);
        self.read(text)
    }

    /// Those in range. A comma is a decimal mark first, and then perhaps parts thousands.
    fn readings(&self, text: &str) -> impl Iterator<Item = f64> {
        let text = text.to_lowercase().replace(char::is_whitespace, "");
        let is_grouped = !text.starts_with(['0', ','])
            && (text.split(',').skip(1))
                .all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3);
        let spellings = [Some(text.replace(',', ".")), is_grouped.then(|| text.replace(',', ""))];
        let read = |text: String| {
            let mut units = self.units.iter().chain(&[("", 1.0)]);
            units.find_map(|(unit, size)| {
                Some(text.strip_suffix(&unit.to_lowercase())?.parse::<f64>().ok()? * size)
            })
        };
        spellings.into_iter().flatten().filter_map(read).filter(|&value| (self.holds)(value))
    }
}

pub fn seconds(text: &str) -> Result<f64, InputError> {
    TIME.read_and_warn(text)
}

pub fn tempo_bpm(text: &str) -> Result<f64, InputError> {
    TEMPO.read_and_warn(text)
}

pub fn rate_hz(text: &str) -> Result<u32, InputError> {
    RATE.read_and_warn(text).map(|rate_hz| rate_hz.round() as u32)
}

pub fn key(text: &str) -> Result<u8, InputError> {
    let key = text.trim().parse().ok().or_else(|| named_key(text.trim()));
    let key = key.and_then(|key| u8::try_from(key).ok()).filter(|&key| key < 128);
    key.ok_or(InputError::new("a key is 0 to 127, or a name such as F#3; C major is 60,E4,G4"))
}

fn named_key(name: &str) -> Option<i32> {
    let name = name.to_lowercase().replace('−', "-");
    let mut letters = name.chars();
    let natural = "c d ef g a b".find(letters.next()?)? as i32;
    let octave = letters.as_str().trim_start_matches(['#', '♯', 'b', '♭']);
    let signs = letters.as_str().strip_suffix(octave)?.chars();
    let shift: i32 = signs.map(|sign| if "#♯".contains(sign) { 1 } else { -1 }).sum();
    Some(12 * (i32::from(octave.parse::<i8>().ok()?) + 1) + natural + shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_named_as_in_scientific_pitch() {
        let names = ["C4", "a4", "F#3", "Bb2", "b3", "bb3", "E♭4", "C-1", "G9", "B#3", " 64"];
        let keys = [60, 69, 54, 46, 59, 58, 63, 0, 127, 60, 64];
        assert_eq!(names.map(|name| key(name).unwrap()), keys);
        assert!(
            ["H4", "C", "G#9", "Cb-1", "128", "-1", "", "C99"].iter().all(|it| key(it).is_err())
        );
    }

    #[test]
    fn a_comma_is_read_the_way_that_is_in_range() {
        assert_eq!(["44,100", "44,1k", "44,100 kHz"].map(|it| rate_hz(it).unwrap()), [44_100; 3]);
        assert_eq!(
            ["1,000", "0,250", "1,5min"].map(|it| TIME.read(it).unwrap()),
            [1.0, 0.25, 90.0]
        );
        assert_eq!(TIME.doubt("1,000").unwrap(), "'1,000' is read as 1 s, not as 1000 s");
        assert_eq!(
            [TIME.doubt("0,250"), TIME.doubt("1,5"), TEMPO.doubt("92,500")],
            [None, None, None]
        );
    }
}
