//! One route: a source, bent by a curve, that moves one target.

use crate::engine::SongTime;
use crate::process::time::Time;
use crate::process::voices::{Expression, Touch};
use crate::settings::Values;
use crate::settings::routes::{ROUTES, RouteParams};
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
    Voice(Expression),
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
    pub fn read(params: &RouteParams, values: &Values, target: Option<usize>) -> Option<Self> {
        let choice = (values.whole(&params.source) as usize).checked_sub(1)?;
        let generators = [Source::Lorenz, Source::Lfo, Source::Random];
        let source = (Feature::ALL.map(Source::Listener).into_iter().chain(generators))
            .chain(Expression::ALL.map(Source::Voice))
            .nth(choice)?;
        // What a source does not use is left out, so that changing it disturbs nothing.
        let ear = match source {
            Source::Listener(_) => {
                pick!(@at values.whole(&params.from), ROUTES[0].from, {
                    "input" => Ear::Input, "output" => Ear::Output, "sidechain" => Ear::Sidechain,
                })
            }
            _ => Ear::Input,
        };
        let seed =
            if matches!(source, Source::Lorenz | Source::Random) { values.seed() } else { 0 };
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

    pub fn tick(&mut self, values: &Values, song: &SongTime, touch: Touch, time: Time) {
        let tick_s = grid_frames(time.rate_hz) as f64 / time.rate_hz;
        let is_fresh = self.connection != self.wanted && self.weight == 0.0;
        if is_fresh {
            self.plug_in();
        }
        let Some(connection) = self.connection else { return };
        let fade = if self.connection == self.wanted { tick_s / FADE_S } else { -tick_s / FADE_S };
        self.weight = if time.frame == 0 { 1.0 } else { (self.weight + fade).clamp(0.0, 1.0) };
        let period = values.period(&self.params.time, &self.params.sync);
        let reading = self.read(connection, period, &song.for_period(period), touch, tick_s) as f32;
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
        touch: Touch,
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
            Source::Voice(expression) => touch.get(expression).into(),
        }
    }
}
