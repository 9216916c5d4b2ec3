//! Values as text: shown to people, and typed by them.

use super::number::{magnitude, round_to_digits, round_to_places, split_number};
use super::{Param, Range, Unit};
use crate::settings::error::InputError;
use bitloam_dsp::quote;

const LONGEST_VALUE_BYTES: usize = 256;
const SHOWN_DIGITS: i32 = 4;

impl Param {
    /// The value at a position, as short as a label should be.
    pub fn show(&self, position: f32) -> String {
        let value = self.value_at(position);
        let places_for = |size: f64| SHOWN_DIGITS - 1 - magnitude(size);
        self.show_value(match self.range {
            Range::Linear(min, max) => round_to_places(value, places_for(max - min)),
            Range::Log(..) => round_to_digits(value, SHOWN_DIGITS),
            Range::FromZero(knee, _) => round_to_places(value, places_for(value.max(knee))),
            _ => value,
        })
    }

    /// The value at a position, with all the digits that it needs to read back the same.
    pub fn show_exactly(&self, position: f32) -> String {
        self.show_value(self.value_at(position))
    }

    /// The nearest value in range, as [`Self::show`] gives it.
    pub fn show_nearest(&self, value: f64) -> String {
        self.show(self.position_of(value))
    }

    fn show_value(&self, value: f64) -> String {
        match self.range.words() {
            Some(words) => words[value as usize].into(),
            None => self.unit.show(value),
        }
    }

    /// The position of a typed value, such as `5 kHz`, `-6dB`, `0,5` or a choice in any case.
    pub fn read(&self, text: &str) -> Result<f32, InputError> {
        let read = || {
            let value = self.read_value(text)?;
            let (min, max) = self.range.bounds();
            if !self.holds(value) {
                let (min, max) = (self.show_value(min), self.show_value(max));
                Err(InputError::new(format!("{} is outside {min} to {max}", quote(text))))
            } else if !self.fits(value) {
                Err(InputError::new(format!("{} is not a whole number", quote(text))))
            } else {
                Ok(self.position_of(value))
            }
        };
        read().map_err(|error| error.within(self.id))
    }

    /// Like [`Self::read`], but a value out of range becomes the nearest in range, as on a knob.
    pub fn read_nearest(&self, text: &str) -> Result<f32, InputError> {
        self.read_value(text).map(|value| self.position_of(value))
    }

    /// Like [`Self::read_nearest`], for a field that was showing `position`: a bare number is in
    /// the unit on show, if it is in range so.
    pub fn read_over(&self, text: &str, position: f32) -> Result<f32, InputError> {
        let shown = self.show(position);
        let with_unit = shown.split_once(' ').map(|(_, unit)| format!("{text} {unit}"));
        let is_bare = text.trim_end().ends_with(|last: char| last.is_ascii_digit());
        let as_shown = with_unit.filter(|_| is_bare && self.range.words().is_none());
        as_shown.and_then(|text| self.read(&text).ok()).map_or_else(|| self.read_nearest(text), Ok)
    }

    /// Says how a value is read, if its writer could well have meant another: `1,500` where both
    /// readings are in range, or a time with no unit.
    pub fn doubt(&self, text: &str) -> Option<String> {
        if matches!(self.unit, Unit::Custom(_)) || self.range.words().is_some() {
            return None;
        }
        let (taken, squashed) = (self.value_at(self.read(text).ok()?), squash(text));
        let readings: Vec<f64> = self.readings(&squashed).collect();
        let mut in_range = readings.iter().filter(|&&value| self.holds(value) && self.fits(value));
        let first = in_range.next()?;
        let is_bare_time =
            matches!(self.unit, Unit::Seconds) && split_number(&squashed).1.is_empty();
        let advice = match in_range.find(|&other| other != first) {
            Some(&other) => format!("not as {}", self.show_value(other)),
            None if is_bare_time && *first != readings[0] => {
                format!("since {} is out of range", self.show_value(readings[0]))
            }
            None => return None,
        };
        Some(format!(
            "{}: {} is read as {}, {advice}",
            self.id,
            quote(text),
            self.show_value(taken)
        ))
    }

    fn fits(&self, value: f64) -> bool {
        self.range.is_continuous() || (value - value.round()).abs() <= 1e-6
    }

    fn holds(&self, value: f64) -> bool {
        let (min, max) = self.range.bounds();
        (min - min.abs() * 1e-9..=max + max.abs() * 1e-9).contains(&value)
    }

    fn read_value(&self, text: &str) -> Result<f64, InputError> {
        if text.len() > LONGEST_VALUE_BYTES {
            return Err(InputError::new(format!(
                "a value has at most {LONGEST_VALUE_BYTES} letters"
            )));
        }
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{FEFF}');
        if let Unit::Custom(notation) = self.unit {
            return (notation.read)(text).map_err(InputError::new);
        }
        let squashed = squash(text);
        match (self.range, squashed.as_str()) {
            (Range::Toggle, "on" | "true" | "yes" | "1") => Ok(1.0),
            (Range::Toggle, "off" | "false" | "no" | "0") => Ok(0.0),
            (Range::Clock(_), "dsd64") => Ok(64.0 * 44_100.0),
            (Range::Clock(_), "dsd128") => Ok(128.0 * 44_100.0),
            (Range::Clock(_), "dsd256") => Ok(256.0 * 44_100.0),
            (Range::Clock(_), word) if word.starts_with(char::is_alphabetic) => {
                Err(InputError::unknown("clock", text, ["dsd64", "dsd128", "dsd256"]))
            }
            _ => match self.range.words() {
                Some(words) => (words.iter().position(|word| gist(word) == gist(&squashed)))
                    .map(|index| index as f64)
                    .ok_or_else(|| InputError::unknown("choice", text, words.iter().copied())),
                None => self.read_number(&squashed).ok_or_else(|| {
                    let example = self.show(0.5);
                    InputError::new(format!(
                        "cannot read {}; expected a value like {example}",
                        quote(text)
                    ))
                }),
            },
        }
    }

    /// Where the text could mean several things, the first that is in range wins.
    fn read_number(&self, text: &str) -> Option<f64> {
        self.readings(text).find(|&value| self.holds(value)).or(self.readings(text).next())
    }

    /// All that a squashed text could mean, likeliest first.
    fn readings(&self, text: &str) -> impl Iterator<Item = f64> {
        let (numbers, word) = split_number(text);
        let scales = self.unit.scales(word, self.range.bounds().1);
        let scaled =
            |number: f64| scales.iter().map(move |scale| round_to_digits(number * scale, 14));
        numbers.into_iter().flat_map(scaled)
    }
}

/// In lower case, with plain minus signs, and without what only parts digits or words.
fn squash(text: &str) -> String {
    let is_filler = |letter: char| letter.is_whitespace() || "_'’\u{FEFF}".contains(letter);
    text.to_lowercase().replace(is_filler, "").replace(['−', '–', '—'], "-")
}

/// What different spellings of one choice have in common: `1/8 dotted`, `1/8d` and `1/8.` agree.
fn gist(word: &str) -> String {
    let word = word.to_lowercase().replace([' ', '_', '-'], "").replace('♯', "#");
    let short_forms =
        [("dotted", "d"), (".", "d"), ("triplet", "t"), ("bars", "/1"), ("bar", "/1")];
    match word.starts_with(|letter: char| letter.is_ascii_digit()) {
        true => short_forms.iter().fold(word, |word, (long, short)| word.replace(long, short)),
        false => word,
    }
}
