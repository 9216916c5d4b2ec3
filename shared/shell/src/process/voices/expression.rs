//! How one note is being played: its glide, bends and touch, each smoothed.

use super::channels::{BendRanges, Gestures};
use crate::process::glide::Glide;
use crate::process::time::Time;
use crate::settings::routes::ROUTE_COUNT;

/// Controllers arrive in steps, which this joins up.
pub(super) const SMOOTHING_S: f64 = 0.01;

/// The Adapt sources that belong to a voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VoiceSource {
    Envelope,
    Velocity,
    Key,
    Wheel,
    Pressure,
    Slide,
    Envelope2,
    Chance,
    /// The route's own MIDI controller. Its number tells one wiring from another.
    Controller(u8),
}

impl VoiceSource {
    /// Those that `_source` lists, in its order.
    pub const LISTED: [Self; 6] =
        [Self::Envelope, Self::Velocity, Self::Key, Self::Wheel, Self::Pressure, Self::Slide];
}

/// What each [`VoiceSource`] gives, 0..=1.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Readings {
    pub(super) envelopes: [f32; 2],
    pub(super) velocity: f32,
    pub(super) key: f32,
    pub(super) wheel: f32,
    pub(super) pressure: f32,
    pub(super) slide: f32,
    /// Sixteen random bits for each route.
    pub(super) chances: u64,
    pub(super) controllers: [f32; ROUTE_COUNT],
}

impl Readings {
    pub fn get(&self, source: VoiceSource, route: usize) -> f32 {
        match source {
            VoiceSource::Envelope => self.envelopes[0],
            VoiceSource::Velocity => self.velocity,
            VoiceSource::Key => self.key,
            VoiceSource::Wheel => self.wheel,
            VoiceSource::Pressure => self.pressure,
            VoiceSource::Slide => self.slide,
            VoiceSource::Envelope2 => self.envelopes[1],
            VoiceSource::Chance => f32::from((self.chances >> (16 * route)) as u16) / 65_535.0,
            VoiceSource::Controller(_) => self.controllers[route],
        }
    }
}

/// What a host has said of one note alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inflection {
    /// In semitones: what the note was struck with, and what has been said since.
    pub detune: f32,
    pub tuning: f32,
    pub pressure: f32,
    pub slide: f32,
    pub volume: f32,
    /// From -1 on the left to 1.
    pub pan: f32,
}

impl Inflection {
    pub const NONE: Self =
        Self { detune: 0.0, tuning: 0.0, pressure: 0.0, slide: 0.0, volume: 1.0, pan: 0.0 };
}

#[derive(Clone, Copy, Default)]
pub(super) struct Expression {
    pub key: Glide,
    /// How far the scale moves the key from equal temperament, in semitones.
    pub retuning: Glide,
    pub own_bend: Glide,
    pub zone_bend: Glide,
    pub tuning: Glide,
    pub volume: Glide,
    pub pan: Glide,
    wheel: Glide,
    pressure: Glide,
    slide: Glide,
    controllers: [Glide; ROUTE_COUNT],
    pub ranges: BendRanges,
}

impl Expression {
    /// The key's pitch in the scale, or where between two keys a glide has got to.
    pub fn pitch_at(&self, frame: u64) -> f64 {
        self.key.at(frame) + self.retuning.at(frame)
    }

    /// Whether all that moves its pitch, volume and pan has come to rest.
    pub fn has_arrived(&self, frame: u64) -> bool {
        let Self { key, retuning, own_bend, zone_bend, tuning, volume, pan, .. } = self;
        [key, retuning, own_bend, zone_bend, tuning, volume, pan]
            .iter()
            .all(|it| it.has_arrived(frame))
    }

    /// Heads for its channel's controllers, to arrive in `frames`.
    pub fn follow_channel(
        &mut self,
        gestures: &Gestures,
        own: &Inflection,
        time: Time,
        frames: u32,
    ) {
        self.ranges = gestures.ranges;
        let glides = [
            (&mut self.own_bend, gestures.own_bend),
            (&mut self.zone_bend, gestures.zone_bend),
            (&mut self.wheel, gestures.wheel),
            (&mut self.pressure, gestures.pressure.max(own.pressure)),
            (&mut self.slide, gestures.slide.max(own.slide)),
        ];
        let controllers = self.controllers.iter_mut().zip(gestures.watched);
        for (glide, target) in glides.into_iter().chain(controllers) {
            glide.aim(target.into(), time.frame, frames);
        }
    }

    /// The same for what only this note is told.
    pub fn follow_note(&mut self, own: &Inflection, time: Time, frames: u32) {
        for (glide, target) in [
            (&mut self.tuning, own.detune + own.tuning),
            (&mut self.volume, own.volume),
            (&mut self.pan, own.pan),
        ] {
            glide.aim(target.into(), time.frame, frames);
        }
    }

    /// Goes on as it was, where `frame` has become frame 0.
    pub fn count_from(&mut self, frame: u64) {
        let Self { key, retuning, own_bend, zone_bend, tuning, volume, pan, .. } = self;
        let others = [&mut self.wheel, &mut self.pressure, &mut self.slide];
        ([key, retuning, own_bend, zone_bend, tuning, volume, pan].into_iter())
            .chain(others)
            .chain(&mut self.controllers)
            .for_each(|glide| glide.count_from(frame));
    }

    /// Its part of a voice's readings.
    pub fn readings(&self, time: Time) -> Readings {
        let read = |glide: &Glide| glide.at(time.next_tick) as f32;
        Readings {
            key: (read(&self.key) / 127.0).clamp(0.0, 1.0),
            wheel: read(&self.wheel),
            pressure: read(&self.pressure),
            slide: read(&self.slide),
            controllers: self.controllers.each_ref().map(read),
            ..Readings::default()
        }
    }
}
