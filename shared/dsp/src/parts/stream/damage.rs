//! Rot, which spoils bits, and jitter, which misplaces them.

use super::chance::Chance;
use super::jitter::Jitter;
use super::logic::follow_on;
use super::{Chunk, SpanRing, for_each_chunk};
use crate::random::Random;
use std::ops::Range;

/// What a rotten bit becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RotKind {
    /// Zero.
    Low,
    /// Its opposite.
    #[default]
    Flip,
    /// One.
    High,
}

impl RotKind {
    /// Rots the bits that are set in `rotten`.
    #[inline]
    pub(crate) fn apply(self, bits: u64, rotten: u64) -> u64 {
        match self {
            Self::Low => bits & !rotten,
            Self::Flip => bits ^ rotten,
            Self::High => bits | rotten,
        }
    }
}

/// How much harm a stream comes to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DamageSettings {
    /// The share of bits that rot, 0..=1.
    pub rot_share: f64,
    /// The mean length of a run of rot. Up to one bit, bits rot independently.
    pub burst_bits: f64,
    /// The chance at each bit that the reader slips, 0..=1.
    pub jitter_chance: f64,
    /// A slip leaves the reader at a new distance behind the stream, from 0 to this many bits.
    pub slip_bits: u32,
}

/// A chunk after [`Damage`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Damaged {
    /// The stream.
    pub bits: u64,
    /// The bits that rot struck.
    pub rotten: u64,
}

/// Rot followed by jitter, for one stream.
#[derive(Clone, Copy, Debug)]
pub struct Damage {
    rot: Chance,
    jitter: Jitter,
}

impl Damage {
    /// Harmless until [`Self::set`] is called.
    pub fn new(mut random: Random) -> Self {
        let mut branch = || Random::new(random.word(), 0);
        Self { rot: Chance::new(branch()), jitter: Jitter::new(branch(), branch()) }
    }

    /// Takes new settings from the next bit on.
    pub fn set(&mut self, settings: &DamageSettings) {
        self.rot.set(settings.rot_share, settings.burst_bits);
        self.jitter.set(settings.jitter_chance, settings.slip_bits);
    }

    /// Damages the stream's next chunk.
    #[inline(always)]
    pub fn apply(&mut self, chunk: Chunk, bits: u64, kind: RotKind) -> Damaged {
        let rotten = self.rot.pick(chunk);
        Damaged { bits: self.jitter.pass(chunk, kind.apply(bits, rotten)), rotten }
    }

    /// [`Self::apply`] for each chunk of a span, into a ring for each half of the result.
    #[inline(always)]
    pub fn apply_to_span(
        &mut self,
        positions: Range<u64>,
        mut next_bits: impl FnMut() -> u64,
        kind: RotKind,
        [bits, rotten]: [&mut SpanRing; 2],
    ) {
        self.rot.pick_span(positions.clone(), rotten);
        for_each_chunk(
            positions,
            #[inline(always)]
            |chunk| {
                let picked = rotten.word((chunk.position / 64) as usize) >> chunk.shift();
                bits.write(chunk, self.jitter.pass(chunk, kind.apply(next_bits(), picked)));
            },
        );
    }

    /// Damages the next chunk of a stream that begins with `first_bits`, and goes on with its own
    /// result, `length` (1..64) bits later.
    pub(super) fn apply_in_loop(
        &mut self,
        chunk: Chunk,
        first_bits: u64,
        length: u32,
        kind: RotKind,
    ) -> Damaged {
        let rotten = self.rot.pick(chunk);
        // After rot, each bit is `own ^ (follows & the result a loop before)`.
        let own = kind.apply(first_bits, rotten);
        let follows = kind.apply(0, rotten) ^ kind.apply(u64::MAX, rotten);
        self.jitter.past.write(chunk, own);
        let bits = match self.jitter.is_off() {
            true => follow_on(own, follows, length),
            false => self.jitter.read_in_loop(chunk, follows, length),
        };
        self.jitter.past.write(chunk, own ^ follows & bits << length);
        Damaged { bits, rotten }
    }
}
