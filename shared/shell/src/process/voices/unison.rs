//! One of the copies of a note: its detuning, its place and its share of the level.

use bitloam_dsp::math::{cos, hz_from_note};
use std::f64::consts::{FRAC_PI_4, LN_2, SQRT_2};

/// When the outermost copies have drifted so many cycles from the middle, half of what the copies
/// gained by starting in step is gone.
const HALF_COHERENT_CYCLES: f64 = 0.125;

/// The gains of the two sides, at equal power, for a pan from -1 to 1.
pub(super) fn pan_gains(pan: f64) -> [f64; 2] {
    if pan == 0.0 {
        [1.0; 2]
    } else {
        [1.0 + pan, 1.0 - pan].map(|it| SQRT_2 * cos(FRAC_PI_4 * it))
    }
}

fn place(index: u32, count: u32) -> f64 {
    if count > 1 { f64::from(2 * index) / f64::from(count - 1) - 1.0 } else { 0.0 }
}

#[derive(Clone, Copy)]
pub(super) struct UnisonCopy {
    count: u32,
    /// From -1 for the first copy to 1.
    place: f64,
    reach_semitones: f64,
    spread: f64,
    /// The power of all copies while they are in step.
    coherent_power: f64,
    drift_cycles: f64,
}

impl UnisonCopy {
    pub fn new(index: u32, count: u32) -> Self {
        Self {
            count,
            place: place(index, count),
            reach_semitones: 0.0,
            spread: 0.0,
            coherent_power: (count * count).into(),
            drift_cycles: 0.0,
        }
    }

    pub fn set(&mut self, detune_cents: f64, spread: f64) {
        self.reach_semitones = detune_cents / 100.0;
        if std::mem::replace(&mut self.spread, spread) != spread {
            let left = |index| pan_gains(spread * place(index, self.count))[0];
            let sum: f64 = (0..self.count).map(left).sum();
            self.coherent_power = sum * sum;
        }
    }

    pub fn is_alone(&self) -> bool {
        self.count == 1
    }

    pub fn semitones(&self) -> f64 {
        self.place * self.reach_semitones
    }

    pub fn pan(&self) -> f64 {
        self.place * self.spread
    }

    /// Its sources start afresh, and so in step.
    pub fn restart(&mut self) {
        self.drift_cycles = 0.0;
    }

    pub fn drift(&mut self, note: f64, seconds: f64) {
        if !self.is_alone() {
            self.drift_cycles += hz_from_note(note) * self.reach_semitones * LN_2 / 12.0 * seconds;
        }
    }

    /// Copies start in step, where amplitudes add, and drift to where only powers do. This keeps
    /// the note as loud as one voice all the way, and with no detuning too.
    pub fn gain(&self) -> f64 {
        if self.is_alone() {
            return 1.0;
        }
        let (drift, count) = (self.drift_cycles / HALF_COHERENT_CYCLES, f64::from(self.count));
        1.0 / (count + (self.coherent_power - count) / (1.0 + drift * drift)).sqrt()
    }
}
