//! Scala's scales (`.scl`) and keyboard mappings (`.kbm`), as Manuel Op de Coul specified them.
//!
//! They are read here, and not by a crate, because a pitch must come out the same on every system,
//! and a fault must name its line.

mod keymap;
mod lines;
mod scale;

use super::error::InputError;
use super::voice_params::{KEYMAP, TUNING};
use keymap::Keymap;
use scale::Scale;

const KEY_COUNT: usize = 128;

/// The pitch of every key.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    notes: [Option<f64>; KEY_COUNT],
    title: String,
}

/// Equal temperament.
impl Default for Tuning {
    fn default() -> Self {
        Self::from_fn(|key| Some(key.into()))
    }
}

impl Tuning {
    pub(crate) fn from_fn(note_of_key: impl Fn(u8) -> Option<f64>) -> Self {
        Self { notes: std::array::from_fn(|key| note_of_key(key as u8)), title: String::new() }
    }

    /// Reads the texts of a scale and a keyboard mapping. Either may be empty.
    ///
    /// ```
    /// let tuning = bitloam_shell::Tuning::from_scala("Fifths\n1\n700.0", "")?;
    /// assert_eq!(tuning.note(62), Some(74.0));
    /// # Ok::<(), bitloam_shell::InputError>(())
    /// ```
    pub fn from_scala(scale: &str, keymap: &str) -> Result<Self, InputError> {
        let scale = Scale::read(scale).map_err(|error| error.within(TUNING.id))?;
        let keymap = Keymap::read(keymap).map_err(|error| error.within(KEYMAP.id))?;
        let notes = std::array::from_fn(|key| keymap.note(&scale, key as i64));
        Ok(Self { notes, title: scale.title })
    }

    /// A key's pitch as a MIDI note with a fraction, unless the key is not mapped.
    pub fn note(&self, key: u8) -> Option<f64> {
        *self.notes.get(usize::from(key))?
    }

    /// Each key that is mapped, with its pitch.
    pub fn notes(&self) -> impl Iterator<Item = (u8, f64)> {
        (0..).zip(&self.notes).filter_map(|(key, note)| Some((key, (*note)?)))
    }

    /// What the scale says of itself.
    pub fn title(&self) -> &str {
        &self.title
    }
}
