//! What the crusher is told.

use crate::stream::{BitDac, Logic, MAX_DELAY_S, RotKind};

/// The second stream of the logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Operand {
    /// The stream's own past.
    #[default]
    Delay,
    /// A second modulated input.
    Sidechain,
    /// A maximal 32-bit shift register.
    Register,
}

/// The crusher's settings, in the order of the sound.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    /// The gain into the modulator.
    pub drive: f32,
    /// Bits per second.
    pub clock_hz: f64,
    /// The modulator's order, 1..=8.
    pub order: u32,
    /// Noise before the comparator, 0..=1.
    pub dither: f64,
    /// How the stream meets the operand.
    pub logic: Logic,
    /// What it meets.
    pub operand: Operand,
    /// The bits of each 32 that the logic touches.
    pub mask: u32,
    /// The delay of the operand, and the length of the loop.
    pub delay_s: f64,
    /// Whether to loop the delay line.
    pub hold: bool,
    /// The share of bits that rot.
    pub rot_share: f64,
    /// What they become.
    pub rot_kind: RotKind,
    /// The mean length of a run of rot.
    pub burst_s: f64,
    /// The chance at each bit that the reader slips.
    pub jitter_chance: f64,
    /// How far it can slip.
    pub slip_bits: u32,
    /// The window of each 32-bit word that is heard, in place of the stream itself.
    pub dac: Option<BitDac>,
    /// The decoder's low-pass.
    pub tone_hz: f64,
    /// How closely the output's level is made to follow the input's, 0..=1.
    pub follow: f64,
    /// Whether noise goes on in silence.
    pub runs_idle: bool,
    /// Whether to skip the decoder's filters.
    pub raw: bool,
    /// The source of dither, rot, jitter and the register.
    pub seed: u64,
}

impl Settings {
    /// The operand, if it has any effect.
    pub(super) fn heard_operand(&self) -> Option<Operand> {
        (self.logic.uses_operand() && self.mask != 0).then_some(self.operand)
    }

    /// The delay in whole bits of a clock, at least one.
    pub(super) fn delay_bits(&self, clock_hz: f64) -> u64 {
        ((self.delay_s.min(MAX_DELAY_S) * clock_hz).round() as u64).max(1)
    }

    /// How long a sound can stay within the stream, unless it is held.
    pub(super) fn memory_s(&self) -> f64 {
        const WORD_DELAY_BITS: u32 = 64;
        let slip_bits = if self.jitter_chance > 0.0 { self.slip_bits } else { 0 };
        let delay_s = if self.heard_operand() == Some(Operand::Delay) { self.delay_s } else { 0.0 };
        delay_s + f64::from(slip_bits + WORD_DELAY_BITS) / self.clock_hz
    }
}
