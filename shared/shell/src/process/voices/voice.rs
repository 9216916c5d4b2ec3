//! One sounding note.

use super::event::Note;
use crate::process::glide::Glide;
use crate::process::time::Time;
use crate::settings::Values;
use crate::settings::common::{
    ATTACK, BEND_RANGE, DECAY, FINE, GAIN, MPE, MPE_RANGE, RELEASE, SUSTAIN, TRANSPOSE, VELOCITY,
};
use crate::settings::routes::ROUTE_COUNT;
use bitloam_dsp::Frames;
use bitloam_dsp::envelope::{Envelope, Shape};
use bitloam_dsp::listen::Mapping;
use bitloam_dsp::math::gain_from_db;
use bitloam_dsp::ramp::Ramp;

/// Controllers arrive in steps, which this joins up.
const SMOOTHING_S: f64 = 0.01;
const NOTES: (f64, f64) = (-128.0, 255.0);

/// The Adapt sources that belong to a voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Expression {
    Envelope,
    Velocity,
    Key,
    Wheel,
    Pressure,
    Slide,
}

impl Expression {
    pub const ALL: [Self; 6] =
        [Self::Envelope, Self::Velocity, Self::Key, Self::Wheel, Self::Pressure, Self::Slide];
}

/// The value of each [`Expression`], 0..=1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Touch(pub [f32; Expression::ALL.len()]);

impl Touch {
    pub fn get(&self, expression: Expression) -> f32 {
        self.0[expression as usize]
    }
}

/// Where the controllers of a channel stand.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Controllers {
    pub bend: f32,
    pub wheel: f32,
    pub pressure: f32,
    pub slide: f32,
    pub pedal: bool,
}

/// What a host has said of one note alone.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inflection {
    /// In semitones: what the note was struck with, and what has been said since.
    pub detune: f32,
    pub tuning: f32,
    pub pressure: f32,
    pub slide: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Hold {
    Key,
    Pedal,
    #[default]
    Released,
}

#[derive(Clone, Copy, Debug, Default)]
struct Glides {
    key: Glide,
    own_bend: Glide,
    zone_bend: Glide,
    tuning: Glide,
    wheel: Glide,
    pressure: Glide,
    slide: Glide,
}

#[derive(Clone)]
pub(crate) struct VoiceState {
    pub(super) struck: Note,
    pub(super) velocity: f32,
    pub(super) hold: Hold,
    pub(super) inflection: Inflection,
    pub(super) envelope: Envelope,
    pub(super) release_s: f64,
    pub is_new: bool,
    pub has_own_values: bool,
    pub note: f64,
    pub key: f64,
    pub gains: Frames,
    pub mappings: [Mapping; ROUTE_COUNT],
    glides: Glides,
    shape: Shape,
    level: Ramp,
    transposition: f64,
    own_bend_range: f64,
    zone_bend_range: f64,
}

impl VoiceState {
    pub(super) fn new(struck: Note, velocity: f32) -> Self {
        let mut envelope = Envelope::default();
        envelope.trigger();
        Self {
            struck,
            velocity,
            hold: Hold::Key,
            inflection: Inflection::default(),
            envelope,
            release_s: 0.0,
            is_new: true,
            has_own_values: false,
            note: struck.key.into(),
            key: struck.key.into(),
            gains: [0.0; _],
            mappings: Default::default(),
            glides: Glides { key: Glide::resting(struck.key.into()), ..Glides::default() },
            shape: Shape::default(),
            level: Ramp::at(0.0),
            transposition: 0.0,
            own_bend_range: 0.0,
            zone_bend_range: 0.0,
        }
    }

    /// The key, or where between two keys a glide has got to.
    pub(super) fn key_at(&self, frame: u64) -> f64 {
        self.glides.key.at(frame)
    }

    pub(super) fn glide_from(&mut self, key: f64, glide_s: f64, time: Time) {
        self.glides.key = Glide::resting(key);
        self.glides.key.aim(self.struck.key.into(), time.frame, time.frames_in(glide_s));
    }

    /// Its source starts afresh. Its envelope, pitch and expression go on from `frame`.
    pub(super) fn carry_on(&mut self, frame: u64) {
        let Glides { key, own_bend, zone_bend, tuning, wheel, pressure, slide } = &mut self.glides;
        for glide in [key, own_bend, zone_bend, tuning, wheel, pressure, slide] {
            glide.count_from(frame);
        }
        self.is_new = true;
    }

    pub(super) fn release(&mut self) {
        self.hold = Hold::Released;
        self.envelope.release();
    }

    /// Heads for its channel's controllers, and for those of the MPE zone that it lies in.
    pub(super) fn follow(&mut self, own: &Controllers, zone: &Controllers, time: Time) {
        let frames = if self.is_new { 0 } else { time.frames_in(SMOOTHING_S) };
        let (glides, inflection) = (&mut self.glides, &self.inflection);
        for (glide, target) in [
            (&mut glides.own_bend, own.bend),
            (&mut glides.zone_bend, zone.bend),
            (&mut glides.tuning, inflection.detune + inflection.tuning),
            (&mut glides.wheel, own.wheel.max(zone.wheel)),
            (&mut glides.pressure, own.pressure.max(zone.pressure).max(inflection.pressure)),
            (&mut glides.slide, own.slide.max(zone.slide).max(inflection.slide)),
        ] {
            glide.aim(target.into(), time.frame, frames);
        }
    }

    pub fn touch(&self, time: Time) -> Touch {
        let Glides { key, wheel, pressure, slide, .. } = &self.glides;
        let [key, wheel, pressure, slide] =
            [key, wheel, pressure, slide].map(|glide| glide.at(time.next_tick) as f32);
        Touch([self.envelope.level() as f32, self.velocity, key / 127.0, wheel, pressure, slide])
    }

    /// Takes its own values. Of `gain` it carries what differs from the whole plugin's.
    pub fn set(&mut self, own: &Values, plugin: &Values, time: Time) {
        self.release_s = own.get(&RELEASE);
        let (attack_s, decay_s) = (own.get(&ATTACK), own.get(&DECAY));
        self.shape = Shape::new(attack_s, decay_s, own.get(&SUSTAIN), self.release_s, time.rate_hz);
        let softening = own.get(&VELOCITY) * f64::from(1.0 - self.velocity * self.velocity);
        let level = (1.0 - softening) * gain_from_db(own.get(&GAIN) - plugin.get(&GAIN));
        self.level.aim(level as f32, time.frames_to_tick());
        if self.is_new {
            self.level.settle();
        }
        self.transposition = own.get(&TRANSPOSE) + own.get(&FINE) / 100.0;
        self.zone_bend_range = own.get(&BEND_RANGE);
        let is_zone_member = own.is_on(&MPE) && self.struck.channel != 0;
        self.own_bend_range =
            if is_zone_member { own.get(&MPE_RANGE) } else { self.zone_bend_range };
    }

    /// Works out the note and the gains of the next span.
    pub fn advance(&mut self, time: Time, frames: usize) {
        let Glides { key, own_bend, zone_bend, tuning, .. } = &self.glides;
        let [key, own_bend, zone_bend, tuning] =
            [key, own_bend, zone_bend, tuning].map(|glide| glide.at(time.next_tick));
        let bend = own_bend * self.own_bend_range + zone_bend * self.zone_bend_range;
        self.key = key;
        self.note = (key + self.transposition + tuning + bend).clamp(NOTES.0, NOTES.1);
        let gains = &mut self.gains[..frames];
        self.envelope.fill(&self.shape, gains);
        if self.level.is_settled() {
            let level = self.level.value();
            gains.iter_mut().for_each(|gain| *gain *= level);
        } else {
            gains.iter_mut().for_each(|gain| *gain *= self.level.advance());
        }
    }
}
