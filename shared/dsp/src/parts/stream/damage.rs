//! Rot, which spoils bits, and jitter, which misplaces them.

use super::chance::Chance;
use super::{BitRing, Chunk, SILENCE, low_bits};
use crate::random::Random;

/// The furthest that the reader can slip.
pub const MAX_SLIP_BITS: u32 = 4096;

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
    slips: Chance,
    distances: Random,
    slip_bits: u32,
    lag_bits: u32,
    past: BitRing<[u64; 2 * MAX_SLIP_BITS as usize / 64]>,
}

impl Damage {
    /// Harmless until [`Self::set`] is called.
    pub fn new(mut random: Random) -> Self {
        let mut branch = || Random::new(random.word(), 0);
        Self {
            rot: Chance::new(branch()),
            slips: Chance::new(branch()),
            distances: branch(),
            slip_bits: 1,
            lag_bits: 0,
            past: BitRing::filled(SILENCE),
        }
    }

    /// Takes new settings from the next bit on.
    pub fn set(&mut self, settings: &DamageSettings) {
        self.rot.set(settings.rot_share, settings.burst_bits);
        self.slips.set(settings.jitter_chance, 0.0);
        self.slip_bits = settings.slip_bits.clamp(1, MAX_SLIP_BITS);
        self.lag_bits = if self.slips.is_off() { 0 } else { self.lag_bits.min(self.slip_bits) };
    }

    /// Damages the stream's next chunk.
    #[inline(always)]
    pub fn apply(&mut self, chunk: Chunk, bits: u64, kind: RotKind) -> Damaged {
        let rotten = self.rot.pick(chunk);
        let bits = kind.apply(bits, rotten);
        self.past.write(chunk, bits);
        Damaged { bits: if self.slips.is_off() { bits } else { self.read_slipping(chunk) }, rotten }
    }

    fn read_slipping(&mut self, chunk: Chunk) -> u64 {
        let read = |past: &BitRing<_>, lag: u32| past.read(chunk.position.wrapping_sub(lag.into()));
        let mut bits = read(&self.past, self.lag_bits);
        let mut slips = self.slips.pick(chunk);
        while slips != 0 {
            // Skipping the present lag makes every slip a real one.
            let drawn = self.distances.below(self.slip_bits as usize) as u32;
            self.lag_bits = drawn + u32::from(drawn >= self.lag_bits);
            let earlier = low_bits(slips.trailing_zeros());
            bits = bits & earlier | read(&self.past, self.lag_bits) & !earlier;
            slips &= slips - 1;
        }
        bits
    }
}
