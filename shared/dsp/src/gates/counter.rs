//! The counter that feeds one voice's network.

use super::network::{MAX_INPUTS, Network};
use super::settings::{SPREAD_TAPS, Tune, VoiceSettings};
use crate::song::Song;
use crate::stream::{Clock, Grid, MAX_CLOCK_HZ, Span, low_bits};

/// Positions start here, beyond any counter's bits, so that there is always a step before.
const ORIGIN: u64 = 1 << 40;
/// Hosts round positions. This keeps a count that begins exactly on a frame from slipping past it.
const ROUNDING_BEATS: f64 = 1e-8;
/// A note starts on one of so many points of the period, which keeps it in time.
const START_POINTS: f64 = 64.0;
/// So many gates cost about as much as converting one output bit.
const GATES_PER_BIT: usize = 64;

/// How often a network is worked out at most, so that sixteen voices fit in half a core.
///
/// A faster counter moves in strides of 2, 4, 8 and so
/// on, which keeps pitch and rhythm and leaves its fastest bits at 0.
pub fn step_ceiling_hz(network: &Network, is_spread: bool) -> f64 {
    let side_bits = if is_spread { network.outputs().len().min(SPREAD_TAPS) } else { 0 };
    let load = network.outputs().len() + side_bits + network.gates.len().div_ceil(GATES_PER_BIT);
    match load {
        ..=12 => MAX_CLOCK_HZ,
        13..=22 => 5_644_800.0,
        23..=44 => 2_822_400.0,
        45..=64 => 1_411_200.0,
        _ => 705_600.0,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Counter {
    clock: Clock,
    /// The stride is 2 to this power.
    pub skipped_bits: u32,
    pub rate_hz: f64,
    /// Taken when the note starts.
    first_count: Option<u64>,
}

impl Counter {
    pub fn new(grid: Grid) -> Self {
        Self { clock: Clock::new(grid), skipped_bits: 0, rate_hz: 0.0, first_count: None }
    }

    pub fn restart(&mut self) {
        self.first_count = None;
    }

    /// The next count to begin.
    pub fn count(&self) -> u64 {
        self.clock.next_position() << self.skipped_bits & low_bits(MAX_INPUTS as u32)
    }

    /// Moves on by `frames`. The song's position is read only at ticks and jumps, which fall on the
    /// same frames however the host cuts its blocks.
    pub fn advance(
        &mut self,
        network: &Network,
        VoiceSettings { pace, spread, .. }: &VoiceSettings,
        song: &Song,
        on_tick: bool,
        frames: usize,
    ) -> Span {
        self.rate_hz = pace.rate_hz(song);
        let strides =
            (self.rate_hz / step_ceiling_hz(network, *spread > 0.0)).ceil().min(u32::MAX.into());
        let skipped_bits = (strides as u64).next_power_of_two().ilog2();
        let stride = (1u64 << skipped_bits) as f64;
        let is_new = self.first_count.is_none();
        let first_count = *self.first_count.get_or_insert_with(|| {
            let point = (pace.start * START_POINTS).min(START_POINTS - 1.0).floor();
            (point / START_POINTS * (1u64 << network.inputs) as f64) as u64
        });
        let has_new_stride = skipped_bits != self.skipped_bits;
        let count = if pace.tune == Tune::Tempo && (on_tick || is_new || song.jumped) {
            let counts = (song.position_beats + ROUNDING_BEATS) * pace.counts_per_beat();
            Some((counts + first_count as f64).rem_euclid((1u64 << MAX_INPUTS) as f64))
        } else if is_new {
            Some(first_count as f64)
        } else {
            has_new_stride.then(|| self.count() as f64)
        };
        if let Some(position) = count.map(|count| count / stride) {
            self.clock.seek(ORIGIN + position as u64, position.fract());
        }
        self.skipped_bits = skipped_bits;
        self.clock.set_rate(self.rate_hz / stride);
        self.clock.advance(frames)
    }
}
