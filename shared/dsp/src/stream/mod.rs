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
mod line;
mod logic;
mod modulator;
mod ring;
mod upsampler;

pub use clock::{Clock, Grid, MAX_CLOCK_HZ, MAX_SPAN_BITS, Span};
pub use converter::{Converter, Level, Plane, RAW_LEVEL, TOP_TONE_HZ};
pub use dac::BitDac;
pub use damage::{Damage, DamageSettings, Damaged, MAX_SLIP_BITS, RotKind};
pub use formats::{Chunk, SILENCE, bus_from_word, chunks, low_bits, word_from_bit, word_from_bus};
pub use line::{BitLine, LoopHead, MAX_DELAY_S};
pub use logic::{Logic, StreamAdder, first_set_bits};
pub use modulator::{Modulator, SpanWords};
pub use ring::{BitRing, Bits, SpanRing};
pub use upsampler::Upsampler;
