//! One route: a source, bent by a curve, that moves one target.

use crate::engine::SongTime;
use crate::process::time::Time;
use crate::process::voices::{Readings, VoiceSource};
use crate::settings::routes::{ROUTES, RouteParams};
use crate::settings::{Signal, Values};
use bitloam_dsp::grid_frames;
use bitloam_dsp::listen::{Curve, Feature, Listener, Lorenz, Mapping};
use bitloam_dsp::math::cos;
use bitloam_dsp::random::Random;
use bitloam_dsp::song::{Period, Song};
use std::f64::consts::TAU;

/// A route fades out over this time before it is rewired, and in again afterwards.
const FADE_S: f64 = 0.02;
const RANDOM_SLIDE_S: f64 = 0.02;
/// A source that leaps, as a synced one does when the song loops, takes this long for its range.
const FULL_SWING_S: f64 = 0.003;
const RANDOM_PURPOSE: u64 = 0xADA9_7000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    Listener(Feature),
    Lorenz,
    Lfo,
    Random,
    Saw,
    Square,
    Rungler,
    Voice(VoiceSource),
}

impl Source {
    /// The word of `_source` at a place, unless that is `off`.
    fn listed(place: usize) -> Option<Self> {
        let generators = [Self::Lorenz, Self::Lfo, Self::Random];
        (Feature::ALL.map(Self::Listener).into_iter().chain(generators))
            .chain(VoiceSource::LISTED.map(Self::Voice))
            .nth(place.checked_sub(1)?)
    }

    fn of_signal(signal: Signal) -> Self {
        match signal {
            Signal::Saw => Self::Saw,
            Signal::Square => Self::Square,
            Signal::Rungler => Self::Rungler,
            Signal::Envelope2 => Self::Voice(VoiceSource::Envelope2),
            Signal::Chance => Self::Voice(VoiceSource::Chance),
            Signal::Controller(number) => Self::Voice(VoiceSource::Controller(number)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ear {
    Input,
    Output,
    Sidechain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Connection {
    pub source: Source,
    pub ear: Ear,
    pub curve: Curve,
    pub target: Option<usize>,
    seed: u64,
}

impl Connection {
    pub fn read(
        params: &RouteParams,
        values: &Values,
        signal: Option<Signal>,
        target: Option<usize>,
    ) -> Option<Self> {
        let listed = || Source::listed(values.whole(&params.source) as usize);
        let source = signal.map(Source::of_signal).or_else(listed)?;
        // What a source does not use is left out, so that changing it disturbs nothing.
        let ear = match source {
            Source::Listener(_) => {
                pick!(@at values.whole(&params.from), ROUTES[0].from, {
                    "input" => Ear::Input, "output" => Ear::Output, "sidechain" => Ear::Sidechain,
                })
            }
            _ => Ear::Input,
        };
        let seed = if matches!(source, Source::Lorenz | Source::Random | Source::Rungler) {
            values.seed()
        } else {
            0
        };
        let curve = pick!(@at values.whole(&params.curve), ROUTES[0].curve, {
            "linear" => Curve::Linear, "power" => Curve::Power, "log" => Curve::Log,
            "parabolic" => Curve::Parabolic, "hysteresis" => Curve::Hysteresis,
        });
        Some(Self { source, ear, curve, target, seed })
    }
}

pub(super) struct Route {
    params: &'static RouteParams,
    number: u64,
    pub wanted: Option<Connection>,
    pub connection: Option<Connection>,
    pub listener: Listener,
    lorenz: Lorenz,
    mapping: Mapping,
    cycles: f64,
    weight: f64,
    /// The source's value, 0..=1.
    pub reading: f32,
    /// The depth, times the fade.
    pub reach: f64,
    pub offset: f64,
}

impl Route {
    pub fn new(params: &'static RouteParams, number: u64, rate_hz: f64) -> Self {
        Self {
            params,
            number,
            wanted: None,
            connection: None,
            listener: Listener::new(rate_hz),
            lorenz: Lorenz::new(Random::new(0, 0)),
            mapping: Mapping::default(),
            cycles: 0.0,
            weight: 0.0,
            reading: 0.0,
            reach: 0.0,
            offset: 0.0,
        }
    }

    pub fn unplug(&mut self) {
        (self.connection, self.weight, self.reading, self.reach, self.offset) =
            (None, 0.0, 0.0, 0.0, 0.0);
    }

    pub fn tick(&mut self, values: &Values, song: &SongTime, voice: Readings, time: Time) {
        let tick_s = grid_frames(time.rate_hz) as f64 / time.rate_hz;
        let is_fresh = self.connection != self.wanted && self.weight == 0.0;
        if is_fresh {
            self.plug_in();
        }
        let Some(connection) = self.connection else { return };
        let fade = if self.connection == self.wanted { tick_s / FADE_S } else { -tick_s / FADE_S };
        self.weight = if time.frame == 0 { 1.0 } else { (self.weight + fade).clamp(0.0, 1.0) };
        let period = values.period(&self.params.time, &self.params.sync);
        let reading = self.read(connection, period, &song.for_period(period), voice, tick_s) as f32;
        let swing = if is_fresh { 1.0 } else { (tick_s / FULL_SWING_S) as f32 };
        self.reading = reading.clamp(self.reading - swing, self.reading + swing);
        self.reach = self.weight * values.get(&self.params.depth);
        self.offset = self.reach * f64::from(self.mapping.apply(connection.curve, self.reading));
    }

    fn plug_in(&mut self) {
        self.unplug();
        (self.connection, self.cycles, self.mapping) = (self.wanted, 0.0, Mapping::default());
        match self.connection {
            Some(Connection { source: Source::Listener(_), .. }) => self.listener.clear(),
            Some(connection @ Connection { source: Source::Lorenz, .. }) => {
                self.lorenz = Lorenz::new(self.random(connection));
            }
            _ => {}
        }
    }

    fn random(&self, connection: Connection) -> Random {
        Random::new(connection.seed, RANDOM_PURPOSE + self.number)
    }

    fn read(
        &mut self,
        connection: Connection,
        period: Period,
        song: &Song,
        voice: Readings,
        tick_s: f64,
    ) -> f64 {
        let period_s = period.seconds(song);
        let cycles =
            period.synced_beats(song).map_or(self.cycles, |beats| song.position_beats / beats);
        self.cycles = cycles + tick_s / period_s;
        let phase = cycles - cycles.floor();
        match connection.source {
            Source::Listener(feature) => {
                self.listener.set(feature, period_s);
                self.listener.value().into()
            }
            Source::Lorenz => {
                self.lorenz.advance(tick_s / period_s);
                self.lorenz.value().into()
            }
            Source::Lfo => 0.5 - 0.5 * cos(TAU * phase),
            Source::Random => {
                let (random, step) = (self.random(connection), cycles.floor() as i64 as u64);
                let level = |step| (random.word_at(step) >> 40) as f64 / f64::from(1 << 24);
                let slid = (phase * (period_s / RANDOM_SLIDE_S).max(1.0)).min(1.0);
                level(step.wrapping_sub(1)) * (1.0 - slid) + level(step) * slid
            }
            Source::Saw => phase,
            Source::Square => f64::from(phase < 0.5),
            Source::Rungler => {
                // Eight bits that come back inverted loop in 16 steps, and are never all alike.
                let bits = self.random(connection).word_at(0) as u8;
                let step = (cycles.floor() as i64).rem_euclid(16) as u32;
                f64::from(u16::from_le_bytes([bits, !bits]).rotate_left(step) & 7) / 7.0
            }
            Source::Voice(source) => voice.get(source, self.number as usize).into(),
        }
    }
}
