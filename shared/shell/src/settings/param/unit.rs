//! Units, and the words for them.

use super::number::round_to_digits;

/// How a value is shown and typed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Unit {
    /// A bare number.
    None,
    /// Decibels.
    Decibels,
    /// Decibels per octave.
    DecibelsPerOctave,
    /// Hertz, shown in Hz, kHz or MHz.
    Hertz,
    /// Seconds, shown in µs, ms or s.
    Seconds,
    /// A share of 1, shown in percent or, when tiny, in parts per million.
    Percent,
    /// Semitones.
    Semitones,
    /// Cents.
    Cents,
    /// So many things of a kind, named in the plural.
    Named(&'static str),
    /// A plugin's own way of writing a number.
    Custom(Notation),
}

/// A way of writing a parameter's value.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// Writes a value, in full.
    pub show: fn(f64) -> String,
    /// Reads a value, or says what is expected.
    pub read: fn(&str) -> Result<f64, String>,
}

impl Unit {
    pub(super) fn show(self, value: f64) -> String {
        let size = value.abs();
        let (scale, symbol) = match self {
            Self::Custom(notation) => return (notation.show)(value),
            Self::None => (1.0, ""),
            Self::Decibels => (1.0, "dB"),
            Self::DecibelsPerOctave => (1.0, "dB/oct"),
            Self::Hertz if size >= 1e6 => (1e6, "MHz"),
            Self::Hertz if size >= 1e3 => (1e3, "kHz"),
            Self::Hertz => (1.0, "Hz"),
            Self::Seconds if size >= 1.0 => (1.0, "s"),
            Self::Seconds if size > 0.0 && size < 1e-4 => (1e-6, "µs"),
            Self::Seconds => (1e-3, "ms"),
            Self::Percent if size > 0.0 && size < 1e-4 => (1e-6, "ppm"),
            Self::Percent => (1e-2, "%"),
            Self::Semitones => (1.0, "st"),
            Self::Cents => (1.0, "ct"),
            Self::Named(things) if size == 1.0 => (1.0, things.trim_end_matches('s')),
            Self::Named(things) => (1.0, things),
        };
        format!("{} {symbol}", round_to_digits(value / scale, 13)).trim_end().into()
    }

    /// What a lower-case word after a number could multiply it by, likeliest first.
    pub(super) fn scales(self, word: &str, greatest: f64) -> &'static [f64] {
        match (self, word) {
            (Self::Seconds, "") if greatest >= 1.0 => &[1.0, 1e-3],
            (Self::Seconds, "" | "m" | "ms" | "msec" | "millisecond" | "milliseconds") => &[1e-3],
            (Self::Seconds, "s" | "sec" | "secs" | "second" | "seconds") => &[1.0],
            (Self::Seconds, "us" | "µs" | "μs") => &[1e-6],
            (Self::Seconds, "min") => &[60.0],
            (Self::Percent, "" | "%" | "percent") => &[1e-2],
            (Self::Percent, "ppm") => &[1e-6],
            (Self::Hertz, "k" | "khz") | (Self::None | Self::Named(_), "k") => &[1e3],
            (Self::Hertz, "m" | "mhz") => &[1e6],
            (_, "")
            | (Self::None, "x" | "×")
            | (Self::Hertz, "hz")
            | (Self::Decibels, "db" | "dbfs")
            | (Self::DecibelsPerOctave, "db" | "db/oct" | "db/octave" | "dbperoctave")
            | (Self::Semitones, "st" | "semi" | "semis" | "semitone" | "semitones")
            | (Self::Cents, "c" | "ct" | "cent" | "cents") => &[1.0],
            (Self::Named(things), _) if things.trim_end_matches('s') == word || things == word => {
                &[1.0]
            }
            _ => &[],
        }
    }
}
