//! One-bit streams, packed 64 to a word with the earliest bit lowest.
//!
//! The methods are from "Creative use of bit-stream DSP in Faust" by Till Bovermann and Dario
//! Sanfilippo. A bit's *position* counts from the start of its stream.

mod chance;
mod clock;
mod converter;
mod dac;
mod damage;
mod formats;
mod group;
mod jitter;
mod line;
mod logic;
mod modulator;
mod player;
mod queue;
mod ring;
mod transpose;
mod upsampler;

#[cfg(test)]
mod tests;

pub use clock::MAX_CLOCK_HZ;
pub use converter::TOP_TONE_HZ;
pub use dac::BitDac;
pub use damage::RotKind;
pub use formats::{bus_from_word, low_bits, word_from_bus};
pub use jitter::MAX_SLIP_BITS;
pub use line::MAX_DELAY_S;
pub use logic::{Logic, first_set_bits};
#[doc(hidden)]
pub use player::StreamPlayer;
#[doc(hidden)]
pub use queue::{DSD_SILENCE, WordQueue};

pub(crate) use clock::{Clock, Grid, MAX_SPAN_BITS, Span};
pub(crate) use converter::{Converter, Level, OVERLAP_STEPS, Plane, RAW_LEVEL, SLOW_CLOCK_HZ};
pub(crate) use damage::{Damage, DamageSettings, Damaged};
pub(crate) use formats::{Chunk, SILENCE, chunks, for_each_chunk, word_from_bit};
pub(crate) use line::{BitLine, LoopHead};
pub(crate) use logic::StreamAdder;
pub(crate) use modulator::{Modulation, Modulator, Relay, SpanWords};
pub(crate) use ring::{BitRing, Bits, SpanRing};
pub(crate) use upsampler::Upsampler;
