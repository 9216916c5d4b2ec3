//! A voice's second envelope, and the cutoff that comes of it and of the note.

use crate::process::time::Time;
use crate::settings::Values;
use crate::settings::common::{ATTACK2, DECAY2, KEY_TRACK, RELEASE2, SUSTAIN2, SWEEP};
use bitloam_dsp::envelope::{Envelope, Shape};
use bitloam_dsp::math::exp2;
use bitloam_dsp::voice_filter::{FilterMode, FilterSettings};

/// The note at which `cutoff` is what it says.
const TRACKING_NOTE: f64 = 69.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Sweep {
    /// It is a tick ahead, as all controls are.
    pub envelope: Envelope,
    /// Its level before that step.
    start_level: f64,
    shape: Shape,
    filter: FilterSettings,
    key_track: f64,
    reach_semitones: f64,
}

impl Sweep {
    pub fn new() -> Self {
        let mut sweep = Self::default();
        sweep.envelope.trigger();
        sweep
    }

    pub fn set(&mut self, values: &Values, rate_hz: f64) {
        let [attack_s, decay_s, sustain, release_s] =
            [&ATTACK2, &DECAY2, &SUSTAIN2, &RELEASE2].map(|param| values.of_stage(param));
        self.shape = Shape::new(attack_s, decay_s, sustain, release_s, rate_hz);
        self.filter = values.filter();
        (self.key_track, self.reach_semitones) =
            (values.of_stage(&KEY_TRACK), values.of_stage(&SWEEP));
    }

    /// Moves on to the next tick. A note's first frame is a step of its own, so that with no
    /// attack the filter is open from the start.
    pub fn step(&mut self, is_first: bool, time: Time) {
        if is_first {
            self.envelope.skip(&self.shape, 1);
        }
        self.start_level = self.envelope.level();
        self.envelope.skip(&self.shape, time.frames_to_tick() - u32::from(is_first));
    }

    pub fn has_filter(&self) -> bool {
        self.filter.mode != FilterMode::Off
    }

    pub fn filter_at_start(&self, note: f64) -> FilterSettings {
        self.filter_at(note, self.start_level)
    }

    pub fn filter_at_next_tick(&self, note: f64) -> FilterSettings {
        self.filter_at(note, self.envelope.level())
    }

    fn filter_at(&self, note: f64, level: f64) -> FilterSettings {
        let semitones = self.key_track * (note - TRACKING_NOTE) + self.reach_semitones * level;
        let mut filter = self.filter;
        filter.cutoff_hz *= exp2(semitones / 12.0);
        filter
    }
}
