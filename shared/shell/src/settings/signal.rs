//! The sources of Adapt that a route's `_signal` names. The list in `_source` is released, and
//! cannot grow.

use super::error::InputError;
use bitloam_dsp::quote;
use std::fmt;

/// MIDI's numbers from here on are commands.
pub(crate) const CONTROLLER_COUNT: u8 = 120;

/// A further source of Adapt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// Rises through each cycle.
    Saw,
    /// 1 for the first half of each cycle, then 0.
    Square,
    /// Three bits of a looping shift register.
    Rungler,
    /// A voice's second envelope.
    Envelope2,
    /// One random value for each note.
    Chance,
    /// A MIDI controller, from 0 to 119.
    Controller(u8),
}

impl Signal {
    /// All but the controllers.
    pub const NAMED: &[Self] =
        &[Self::Saw, Self::Square, Self::Rungler, Self::Envelope2, Self::Chance];

    /// Every controller.
    pub fn controllers() -> impl Iterator<Item = Self> {
        (0..CONTROLLER_COUNT).map(Self::Controller)
    }

    /// Whether only an instrument has it. The others go round in the route's time.
    pub fn needs_voices(self) -> bool {
        !matches!(self, Self::Saw | Self::Square | Self::Rungler)
    }

    /// Reads the word that `Display` gives, in any case. An empty text names none.
    pub fn read(text: &str, is_instrument: bool) -> Result<Option<Self>, InputError> {
        let word = text.to_lowercase().replace(char::is_whitespace, "");
        let number = word.strip_prefix("cc").and_then(|digits| digits.parse::<u32>().ok());
        let signal = match (Self::NAMED.iter().find(|it| it.to_string() == word), number) {
            _ if word.is_empty() => return Ok(None),
            (Some(&signal), _) => signal,
            (_, Some(number)) if number < CONTROLLER_COUNT.into() => Self::Controller(number as u8),
            (_, Some(_)) => return Err(InputError::new("controllers go from cc0 to cc119")),
            _ => {
                let known = Self::NAMED.iter().chain(&[Self::Controller(1)]);
                let known = known.filter(|it| is_instrument || !it.needs_voices());
                let words: Vec<String> = known.map(Self::to_string).collect();
                return Err(InputError::unknown("signal", text, words.iter().map(String::as_str)));
            }
        };
        match is_instrument || !signal.needs_voices() {
            true => Ok(Some(signal)),
            false => Err(InputError::new(format!("only instruments have {}", quote(text)))),
        }
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Saw => "saw",
            Self::Square => "square",
            Self::Rungler => "rungler",
            Self::Envelope2 => "envelope2",
            Self::Chance => "chance",
            Self::Controller(number) => return write!(formatter, "cc{number}"),
        })
    }
}
