//! One cycle of a pattern, kept as values so that it can be played at any pitch.

use super::cycle_finder::MAX_CYCLE_STEPS;
use crate::stream::{BitDac, Clock, Converter, Grid, Level, MAX_CLOCK_HZ, OVERLAP_STEPS};

/// A cycle that would outrun the fastest clock is averaged down to so many steps. That is still
/// enough for every audible harmonic of such a note, and plays up to 24 kHz.
const COARSE_STEPS: usize = 512;

pub(super) struct Table {
    /// The cycle, repeated for as long as a converter needs.
    values: Box<[f32]>,
    steps: usize,
    coarse: Box<[f32]>,
    mean: f32,
}

impl Table {
    pub fn new() -> Self {
        let room = |steps: usize| vec![0.0; steps + OVERLAP_STEPS].into();
        Self { values: room(MAX_CYCLE_STEPS), steps: 1, coarse: room(COARSE_STEPS), mean: 0.0 }
    }

    pub fn load(&mut self, states: &[u64], dac: BitDac, mean: f32) {
        (self.steps, self.mean) = (states.len(), mean);
        for (value, &state) in self.values.iter_mut().zip(states) {
            *value = dac.level(state);
        }
        for index in self.steps..self.repeated_steps() {
            self.values[index] = self.values[index - self.steps];
        }
        if self.steps > COARSE_STEPS {
            self.average();
        }
    }

    fn repeated_steps(&self) -> usize {
        COARSE_STEPS.next_multiple_of(self.steps) + OVERLAP_STEPS
    }

    /// Shares each step between the two nearest coarse ones, which folds far less than a plain mean.
    fn average(&mut self) {
        let ratio = COARSE_STEPS as f32 / self.steps as f32;
        self.coarse.fill(0.0);
        for (step, value) in self.values[..self.steps].iter().enumerate() {
            let place = (step as f32 + 0.5) * ratio + 0.5;
            let (later, share) = (place as usize, place - place as usize as f32);
            self.coarse[later % COARSE_STEPS] += value * ratio * share;
            self.coarse[(later + COARSE_STEPS - 1) % COARSE_STEPS] += value * ratio * (1.0 - share);
        }
        self.coarse.copy_within(..OVERLAP_STEPS, COARSE_STEPS);
    }

    /// Adds a span to a converter, from `phase` on.
    pub fn play(
        &self,
        head: &mut Head,
        (phase, pitch_hz): (Phase, f64),
        level: Level,
        converter: &mut Converter,
    ) {
        let is_fine = self.steps <= COARSE_STEPS || self.steps as f64 * pitch_hz <= MAX_CLOCK_HZ;
        let (steps, cycles) = match is_fine {
            true => (self.steps, &self.values[..self.repeated_steps()]),
            false => (COARSE_STEPS, &self.coarse[..]),
        };
        if std::mem::replace(&mut head.steps, steps) != steps {
            let place = phase.share() * steps as f64;
            head.clock.seek(steps as u64 + place as u64, place.fract());
        }
        head.clock.set_rate(steps as f64 * pitch_hz);
        let span = head.clock.advance(level.per_frame.len());
        converter.set_offset(-self.mean);
        converter.add_cycle(&span, cycles, level);
    }
}

/// How far through its cycle a note is. It outlasts any one table, so changes keep their phase.
#[derive(Clone, Copy, Default)]
pub(super) struct Phase(u64);

impl Phase {
    const WHOLE: f64 = u64::MAX as f64;

    pub fn at(share: f64) -> Self {
        Self((share.fract() * Self::WHOLE) as u64)
    }

    pub fn share(self) -> f64 {
        self.0 as f64 / Self::WHOLE
    }

    pub fn advance(&mut self, cycles_per_frame: f64, frames: usize) {
        self.0 = self.0.wrapping_add(Self::at(cycles_per_frame).0.wrapping_mul(frames as u64));
    }
}

/// Where one side of a voice is in a table.
#[derive(Clone, Copy)]
pub(super) struct Head {
    clock: Clock,
    /// The length of the cycle that the clock counts in, or 0 when it has yet to find its place.
    steps: usize,
}

impl Head {
    pub fn new(grid: Grid) -> Self {
        Self { clock: Clock::new(grid), steps: 0 }
    }

    pub fn lift(&mut self) {
        self.steps = 0;
    }
}
