//! Adapt: four routes that move parameters without changing what is stored.

mod route;

use super::controls::Controls;
use super::time::Time;
use super::voices::{Readings, VoiceState};
use crate::engine::SongTime;
use crate::link::monitor::RouteReading;
use crate::settings::routes::{ROUTE_COUNT, ROUTES};
use crate::settings::shell_texts::ShellTexts;
use crate::settings::{Info, Values, common};
use bitloam_dsp::Frames;
use route::{Connection, Ear, Route, Source};

/// How far each route moves its target's position.
type Offsets = [f64; ROUTE_COUNT];

/// The signals of one span.
pub(crate) struct Heard<'a> {
    pub input: &'a [Frames],
    pub sidechain: &'a [Frames],
    pub output: &'a [Frames],
    pub frames: usize,
}

pub(crate) struct Adapt {
    info: &'static Info,
    routes: [Route; ROUTE_COUNT],
    gain_index: Option<usize>,
    mono: Frames,
}

impl Adapt {
    pub fn new(info: &'static Info, rate_hz: f64) -> Self {
        let routes = std::array::from_fn(|index| Route::new(&ROUTES[index], index as u64, rate_hz));
        Self { info, routes, gain_index: info.index_of(&common::GAIN), mono: [0.0; _] }
    }

    pub fn restart(&mut self) {
        self.routes.iter_mut().for_each(Route::unplug);
    }

    pub fn rewire(&mut self, values: &Values, texts: &ShellTexts) {
        for (index, (route, params)) in self.routes.iter_mut().zip(&ROUTES).enumerate() {
            route.wanted =
                Connection::read(params, values, texts.signals[index], texts.targets[index]);
        }
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.routes.iter().any(|route| route.connection.is_some() || route.wanted.is_some())
    }

    /// Whether voices can differ from each other.
    pub fn moves_voices(&self) -> bool {
        self.routes.iter().any(|route| is_per_voice(route) && target(route).is_some())
    }

    /// Reads the sources, and says whether any route has moved.
    pub fn tick(&mut self, values: &Values, song: &SongTime, newest: Readings, time: Time) -> bool {
        let before = self.routes.each_ref().map(|route| (route.offset, route.connection));
        self.routes.iter_mut().for_each(|route| route.tick(values, song, newest, time));
        before != self.routes.each_ref().map(|route| (route.offset, route.connection))
    }

    fn voice_offsets(&self, voice: &mut VoiceState, time: Time) -> Offsets {
        let readings = voice.readings(time);
        std::array::from_fn(|index| match &self.routes[index] {
            route @ Route {
                connection: Some(Connection { source: Source::Voice(wanted), curve, .. }),
                ..
            } => {
                route.reach
                    * f64::from(voice.mappings[index].apply(*curve, readings.get(*wanted, index)))
            }
            route => route.offset,
        })
    }

    /// Writes the moved values of the whole plugin.
    pub fn apply(&self, controls: &Controls, values: &mut Values) {
        values.by_index.copy_from_slice(&controls.values.by_index);
        // Each voice carries its own share of `gain`, which must not be applied a second time.
        let offset = |route: &Route| match is_per_voice(route) && target(route) == self.gain_index {
            true => 0.0,
            false => route.offset,
        };
        self.shift(self.routes.each_ref().map(offset), |index| controls.positions[index], values);
    }

    /// Writes those of one voice, which the host's modulation of its note has moved first.
    pub fn apply_to_voice(
        &self,
        controls: &Controls,
        voice: &mut VoiceState,
        time: Time,
        values: &mut Values,
    ) {
        values.by_index.copy_from_slice(&controls.values.by_index);
        let offsets = self.voice_offsets(voice, time);
        let modulated = voice.modulations.positions(time);
        for (index, position) in modulated.clone() {
            values.by_index[index] = self.info.params[index].range.value_at(position);
        }
        let position = |index| {
            let own = modulated.clone().find(|&(other, _)| other == index);
            own.map_or(controls.positions[index], |(_, position)| position)
        };
        self.shift(offsets, position, values);
    }

    fn shift(&self, offsets: Offsets, position: impl Fn(usize) -> f64, values: &mut Values) {
        for (first, index) in self.routes.iter().map(target).enumerate() {
            // Routes to one target move it once, by their sum.
            let is_first = |index| self.routes[..first].iter().all(|it| target(it) != Some(index));
            let Some(index) = index.filter(|&index| is_first(index)) else { continue };

            let shares =
                self.routes.iter().zip(offsets).filter(|(route, _)| target(route) == Some(index));
            let offset: f64 = shares.map(|(_, offset)| offset).sum();
            if offset != 0.0 {
                let range = self.info.params[index].range;
                // A preset keeps a whole value, and not where within its step the knob was left.
                let from = match range.is_continuous() {
                    true => position(index),
                    false => range.position_of(values.by_index[index]).into(),
                };
                values.by_index[index] = range.value_at(from + offset);
            }
        }
    }

    pub fn hear(&mut self, heard: &Heard) {
        let mono = &mut self.mono[..heard.frames];
        for route in &mut self.routes {
            let Some(Connection { source: Source::Listener(_), ear, .. }) = route.connection else {
                continue;
            };
            let channels = match ear {
                Ear::Input => heard.input,
                Ear::Sidechain => heard.sidechain,
                Ear::Output => heard.output,
            };
            mix_down(channels, mono);
            route.listener.hear(mono);
        }
    }

    pub fn readings(&self) -> [RouteReading; ROUTE_COUNT] {
        self.routes.each_ref().map(|route| RouteReading {
            source: route.reading,
            offset: route.offset as f32,
            target: target(route),
        })
    }
}

fn target(route: &Route) -> Option<usize> {
    route.connection?.target
}

fn is_per_voice(route: &Route) -> bool {
    matches!(route.connection, Some(Connection { source: Source::Voice(_), .. }))
}

fn mix_down(channels: &[Frames], mono: &mut [f32]) {
    let share = 1.0 / channels.len() as f32;
    mono.fill(0.0);
    for channel in channels {
        mono.iter_mut().zip(channel).for_each(|(mono, sample)| *mono += sample * share);
    }
}
