//! Parameters, described by constants.
//!
//! A *value* is in plain units: seconds, hertz, decibels, a share of 1, or the index of a choice.
//! A *position* is the 0..1 that hosts store and knobs show.

mod number;
mod range;
mod sync;
mod typed;
mod unit;

pub use range::Range;
pub(crate) use sync::synced_period;
pub use unit::{Notation, Unit};

use bitloam_dsp::stream::TOP_TONE_HZ;

/// One automatable setting. Once released, its ID, range and default never change.
///
/// ```
/// use bitloam_shell::{Param, Range, Unit};
///
/// const TONE: Param =
///     Param::new("tone", "Tone", Range::Log(200.0, 20_000.0), Unit::Hertz, 20_000.0, "Darkens");
/// let position = TONE.read("5k")?;
/// assert_eq!(TONE.value_at(position), 5000.0);
/// assert_eq!(TONE.show(position), "5 kHz");
/// # Ok::<(), bitloam_shell::InputError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Param {
    /// The word by which hosts, scripts and presets know it.
    pub id: &'static str,
    /// What people see.
    pub name: &'static str,
    /// Its values, and how they lie along a knob.
    pub range: Range,
    /// How its values are shown and typed.
    pub unit: Unit,
    /// The value of a fresh plugin.
    pub default: f64,
    /// One line on what it does, in a musician's words.
    pub tip: &'static str,
    /// A hash of the ID, by which the audio thread finds it.
    pub(crate) key: u64,
}

type Words = &'static str;

impl Param {
    /// A parameter from its parts.
    pub const fn new(
        id: Words,
        name: Words,
        range: Range,
        unit: Unit,
        default: f64,
        tip: Words,
    ) -> Self {
        Self { id, name, range, unit, default, tip, key: hash(id) }
    }

    /// A share from 0 to 1, shown as a percentage.
    pub const fn percent(id: Words, name: Words, default: f64, tip: Words) -> Self {
        Self::new(id, name, Range::Linear(0.0, 1.0), Unit::Percent, default, tip)
    }

    /// A whole number from `min` to `max`.
    pub const fn whole(
        id: Words,
        name: Words,
        min: i32,
        max: i32,
        default: i32,
        tip: Words,
    ) -> Self {
        Self::new(id, name, Range::Whole(min, max), Unit::None, default as f64, tip)
    }

    /// One of a list of words, among which `default` must be.
    pub const fn choice(
        id: Words,
        name: Words,
        words: &'static [Words],
        default: Words,
        tip: Words,
    ) -> Self {
        let mut index = 0;
        while hash(words[index]) != hash(default) {
            index += 1;
        }
        Self::new(id, name, Range::Choice(words), Unit::None, index as f64, tip)
    }

    /// On or off.
    pub const fn toggle(id: Words, name: Words, default: bool, tip: Words) -> Self {
        Self::new(id, name, Range::Toggle, Unit::None, default as u8 as f64, tip)
    }

    /// `off`, or a note length. Read it with [`Values::period`](crate::Values::period).
    pub const fn sync(id: Words, name: Words, tip: Words) -> Self {
        Self::choice(id, name, &sync::WORDS, "off", tip)
    }

    /// The corner of a low-pass, which is out of the way at the top.
    pub const fn tone(tip: Words) -> Self {
        Self::new("tone", "Tone", Range::Log(200.0, TOP_TONE_HZ), Unit::Hertz, TOP_TONE_HZ, tip)
    }

    /// The same parameter with another unit.
    pub const fn in_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Stops the compiler unless these are the words of a choice or a toggle. See [`pick!`](crate::pick).
    #[doc(hidden)]
    pub const fn assert_words(&self, words: &[&str]) {
        let Some(own) = self.range.words() else { panic!("the parameter is no choice") };
        assert!(own.len() == words.len(), "each word of the choice needs one meaning");
        let mut index = 0;
        while index < own.len() {
            assert!(hash(own[index]) == hash(words[index]), "the words differ from the choice's");
            index += 1;
        }
    }

    /// The position of a value, which is first brought into range.
    pub fn position_of(&self, value: f64) -> f32 {
        self.range.position_of(value)
    }

    /// The position of the default.
    pub fn default_position(&self) -> f32 {
        self.position_of(self.default)
    }

    /// The value at a position. Of all that share the position it is the one with fewest digits,
    /// so that what was typed comes back exactly.
    pub fn value_at(&self, position: f32) -> f64 {
        self.range.tidy_value_at(position)
    }
}

const fn hash(text: &str) -> u64 {
    let (mut hash, mut index) = (0xCBF2_9CE4_8422_2325_u64, 0);
    while index < text.len() {
        hash = (hash ^ text.as_bytes()[index] as u64).wrapping_mul(0x100_0000_01B3);
        index += 1;
    }
    hash
}
