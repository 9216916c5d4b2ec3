//! The decoder's movable low-pass. It runs at the cell rate, so that its curve is the same at
//! every host rate.

use crate::filter::{Svf, SvfTuning};
use crate::math::{frames_from_seconds, pow};
use crate::ramp::Ramp;

/// The setting at which the tone filter is out of the way.
pub const TOP_TONE_HZ: f64 = 20_000.0;
const BUTTERWORTH_QUALITIES: [f64; 2] = [0.541_196_100_146_197, 1.306_562_964_876_377];
const HIGHEST_CORNER_HZ: f64 = 70_000.0;
/// The filter falls by 146 dB in so many periods of its corner.
const RINGING_PERIODS: f64 = 7.0;
const FADE_S: f64 = 0.005;

#[derive(Clone, Debug)]
pub(super) struct ToneFilter {
    rate_hz: f64,
    tone_hz: f64,
    tunings: [SvfTuning; 2],
    stages: [Svf; 2],
    share: Ramp,
}

impl ToneFilter {
    pub fn new(rate_hz: f64) -> Self {
        let (tunings, stages) = Default::default();
        Self { rate_hz, tone_hz: TOP_TONE_HZ, tunings, stages, share: Ramp::at(0.0) }
    }

    pub fn set(&mut self, tone_hz: f64) {
        if std::mem::replace(&mut self.tone_hz, tone_hz) == tone_hz {
            return;
        }
        if !self.is_on() {
            self.stages = Default::default();
        }
        // Near the top the corner runs off upwards, so the knob arrives at "flat" without a step.
        let room = (1.0 - pow(tone_hz / TOP_TONE_HZ, 16.0)).max(0.0);
        let corner_hz = (tone_hz / room.sqrt().sqrt()).min(HIGHEST_CORNER_HZ);
        self.tunings =
            BUTTERWORTH_QUALITIES.map(|quality| SvfTuning::new(corner_hz, quality, self.rate_hz));
        self.share.aim(f32::from(room > 0.0), frames_from_seconds(FADE_S, self.rate_hz));
    }

    /// How long it can go on after its input has ended.
    pub fn ringing_s(&self) -> f64 {
        if self.is_on() { RINGING_PERIODS / self.tone_hz } else { 0.0 }
    }

    /// Lets so many cells of silence pass, once it has stopped ringing.
    pub fn rest(&mut self, cells: usize) {
        self.stages = Default::default();
        self.share.skip(cells);
    }

    fn is_on(&self) -> bool {
        !self.share.rests_at(0.0)
    }

    /// Takes on another's corner and fade, and is empty.
    pub fn clear_like(&mut self, other: &Self) {
        *self = Self { stages: Default::default(), ..*other };
    }

    pub fn clear(&mut self) {
        self.stages = Default::default();
        self.share.settle();
    }

    pub fn run(&mut self, cells: &mut [f32]) {
        if !self.is_on() {
            return;
        }
        let ([mut first, mut second], mut share) = (self.stages, self.share);
        for cell in cells {
            let filtered =
                second.step(&self.tunings[1], first.step(&self.tunings[0], *cell).low).low;
            let share = share.advance();
            *cell = filtered * share + *cell * (1.0 - share);
        }
        (self.stages, self.share) = ([first, second], share);
    }
}
