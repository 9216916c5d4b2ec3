//! One way from the input to the output: Adapt, voices, the engine and the output stage.

use super::adapt::{Adapt, Heard};
use super::buffers::Buffers;
use super::controls::Controls;
use super::core::{Core, Moment};
use super::output::{MOST_CHANNELS, Output};
use super::ports::{Channels, Ports};
use super::song_clock::SongClock;
use super::time::Time;
use super::voices::{Event, Mixer, Rules, Voices};
use crate::engine::{Audio, Restart, VOICE_SLOTS};
use crate::link::store::Handover;
use crate::settings::{Info, Param, Values};
use bitloam_dsp::Frames;
use bitloam_dsp::grid_frames;
use bitloam_dsp::guard::GUARD_TAIL_S;
use bitloam_dsp::phrase::{Origin, Phrase};
use std::ops::Range;

/// What a chain is given for one span, beside the audio.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub handover: &'a Handover,
    /// Each parameter's position without the host's modulation, if any note may be modulated.
    pub unmodulated: &'a [f32],
    pub is_block_silent: bool,
    pub is_watched: bool,
    /// The held audio to go on with, if the chain restarts here.
    pub phrase: Option<&'a Phrase>,
    pub phrase_room: Option<&'a Phrase>,
}

impl<'a> Context<'a> {
    /// For a chain that nobody watches, and that keeps nothing.
    pub fn plain(handover: &'a Handover, is_block_silent: bool) -> Self {
        Self {
            handover,
            unmodulated: &[],
            is_block_silent,
            is_watched: false,
            phrase: None,
            phrase_room: None,
        }
    }
}

pub(super) struct Chain {
    pub core: Box<dyn Core>,
    pub controls: Controls,
    pub adapt: Adapt,
    pub voices: Voices,
    mixer: Mixer,
    pub song: SongClock,
    pub ports: Ports,
    output: Output,
    /// The last span as it leaves.
    pub heard: [Frames; MOST_CHANNELS],
    /// Whether nothing went in or came out during the last span.
    pub is_silent: bool,
    /// The parameters after Adapt, for the whole plugin and for the voice in hand.
    values: Values,
    voice_values: Values,
    grid_frames: u64,
    frame: u64,
    /// The engine restarts with the next span, once Adapt has given it its settings.
    restart: Option<Restart>,
    keeps_dry: bool,
    /// The switch that holds audio, and whether the user last had it on.
    switch: Option<(Param, bool)>,
    /// Whether Adapt has moved that switch. What the engine captures is then not the user's phrase.
    is_switch_adapted: bool,
    pub changed: bool,
    pub texts_changed: bool,
}

impl Chain {
    pub fn new(
        info: &'static Info,
        positions: &[f32],
        channels: Channels,
        rate_hz: f64,
    ) -> Box<Self> {
        let (controls, ports) = (Controls::new(info, positions), Ports::new(channels, rate_hz));
        let core = info.new_core(ports.setup, &controls.values);
        let (latency_frames, grid_frames) = (core.latency_frames(), grid_frames(rate_hz));
        let strips = if info.has_voice_stage() { VOICE_SLOTS } else { 0 };
        Box::new(Self {
            adapt: Adapt::new(info, rate_hz),
            voices: Voices::new(info.is_instrument, latency_frames.div_ceil(grid_frames)),
            mixer: Mixer::new(strips, rate_hz, latency_frames),
            song: SongClock::new(rate_hz),
            output: Output::new(info, rate_hz, latency_frames),
            heard: [[0.0; _]; _],
            is_silent: true,
            values: controls.values.clone(),
            voice_values: controls.values.clone(),
            grid_frames: grid_frames as u64,
            frame: 0,
            restart: None,
            keeps_dry: false,
            switch: info.engine.holding.map(|holding| (holding.switch, false)),
            is_switch_adapted: false,
            changed: true,
            texts_changed: true,
            core,
            controls,
            ports,
        })
    }

    /// Counts from zero again. The voices are the caller's to carry on or to end.
    pub fn restart(&mut self, kind: Restart, keeps_dry: bool) {
        (self.frame, self.changed, self.texts_changed) = (0, true, true);
        (self.restart, self.keeps_dry) = (Some(kind), keeps_dry);
        self.is_switch_adapted = false;
        self.song.restart();
        self.adapt.restart();
    }

    #[inline]
    pub fn time(&self) -> Time {
        let tick = self.frame & !(self.grid_frames - 1);
        let (frame, rate_hz) = (self.frame, self.ports.setup.rate_hz);
        Time { frame, next_tick: tick + self.grid_frames, on_tick: tick == frame, rate_hz }
    }

    pub fn moment<'a>(&self, context: &Context<'a>) -> Moment<'a> {
        Moment {
            texts: &context.handover.texts,
            song: self.song.at(self.frame),
            frame: self.frame,
            on_tick: self.time().on_tick,
            changed: self.changed,
            texts_changed: self.texts_changed,
            watched: context.is_watched,
            newest_slot: self.voices.newest(),
            phrase: context.phrase,
            phrase_room: context.phrase_room.filter(|_| !self.is_switch_adapted),
        }
    }

    /// Comes first in each span.
    #[inline]
    pub fn step_controls(&mut self, handover: &Handover) {
        let time = self.time();
        if time.on_tick || self.changed {
            self.changed |= self.controls.step(time);
        }
        let texts = &handover.shell_texts;
        if self.changed {
            self.adapt.rewire(&self.controls.values, texts);
            self.adapt.apply(&self.controls, &mut self.values);
            let rules = Rules { values: &self.values, texts, time };
            self.voices.set(self.song.is_playing(), &self.controls.values, rules);
        } else if time.on_tick && self.voices.follows_mts() {
            self.voices.retune(Rules { values: &self.values, texts, time });
        }
    }

    pub fn play(&mut self, event: Event, handover: &Handover) {
        let time = self.time();
        self.voices
            .handle(event, Rules { values: &self.values, texts: &handover.shell_texts, time });
    }

    /// Runs after the span's events, so that Adapt sees the notes that start with it.
    fn step_adapt(&mut self, time: Time) {
        if time.on_tick && self.adapt.is_active() {
            let (song, newest) = (self.song.at(time.frame), self.voices.newest_readings(time));
            if self.adapt.tick(&self.values, &song, newest, time) {
                self.adapt.apply(&self.controls, &mut self.values);
                self.changed = true;
            }
        }
    }

    fn step_voices(&mut self, unmodulated: &[f32], time: Time, frames: usize) {
        let mut changed = false;
        for (slot, voice) in self.voices.sounding_mut() {
            if std::mem::take(&mut voice.needs_values)
                || time.on_tick
                || self.changed
                || voice.is_new
            {
                let has_own = self.adapt.moves_voices() || !voice.modulations.is_empty();
                let had_own = std::mem::replace(&mut voice.has_own_values, has_own);
                if has_own {
                    let is_unheard = voice.is_unheard();
                    voice.modulations.aim(&self.controls, unmodulated, is_unheard, time);
                    self.adapt.apply_to_voice(&self.controls, voice, time, &mut self.voice_values);
                    self.core.set(Some(slot), &self.voice_values);
                    voice.set(&self.voice_values, &self.values, time);
                } else if had_own || self.changed || voice.is_new {
                    voice.set(&self.values, &self.values, time);
                }
                changed |= had_own || has_own;
            }
            voice.advance(time, frames);
            self.mixer.prepare(slot, voice, time);
        }
        self.changed |= changed;
    }

    fn watch_switch(&mut self, room: Option<&Phrase>) {
        let Some((switch, was_on)) = &mut self.switch else { return };
        let is_on = self.controls.values.is_on(switch);
        if std::mem::replace(was_on, is_on) != is_on && std::mem::take(&mut self.is_switch_adapted)
        {
            // The engine has had no room in which to say that it let go.
            room.inspect(|room| room.mark(Origin::Nothing));
        }
        self.is_switch_adapted |= self.values.is_on(switch) != is_on;
    }

    /// Gives the engine its settings for the next `frames`, and restarts it if that is due.
    pub fn prepare_engine<'a>(&mut self, context: &Context<'a>, frames: usize) -> Moment<'a> {
        let time = self.time();
        self.step_adapt(time);
        if self.changed {
            self.watch_switch(context.phrase_room);
            self.core.set(None, &self.values);
            self.output.set(&self.values, time);
        }
        self.step_voices(context.unmodulated, time, frames);
        let moment = self.moment(context);
        if let Some(kind) = self.restart.take() {
            self.core.restart(kind, &moment);
            self.output.restart(self.keeps_dry);
        }
        moment
    }

    /// Renders a span into [`Self::heard`], and says whether the engine kept its numbers.
    pub fn render(&mut self, context: &Context, buffers: &Buffers, span: Range<usize>) -> bool {
        let frames = span.len();
        let moment = self.prepare_engine(context, frames);
        let ports = &mut self.ports;
        let (inputs, outputs) = (ports.setup.inputs, ports.channels.outputs);
        ports.read(buffers, span, context.is_block_silent);
        let (input, sidechain) = (&ports.input[..inputs], &ports.sidechain[..inputs]);
        let output = &mut ports.wet[..ports.setup.outputs];
        self.core.render(
            &moment,
            Audio { frames, input, sidechain, output },
            &self.voices,
            &mut self.mixer,
        );
        let is_finite = ports.finish_wet(frames);
        if !is_finite {
            ports.wet = [[0.0; _]; _];
        }
        self.is_silent =
            self.output.prepare(&mut ports.wet[..outputs], &mut ports.dry[..outputs], frames);
        // Unless all is silent, `dry` has been through its delay.
        ports.is_blank &= self.is_silent || inputs == 0;
        for ((wet, dry), heard) in ports.wet.iter().zip(&ports.dry).zip(&mut self.heard[..outputs])
        {
            match self.is_silent {
                true => heard[..frames].fill(0.0),
                false => self.output.mix(wet, dry, &mut heard[..frames]),
            }
        }
        if self.adapt.is_active() {
            let input = if inputs == 0 { &ports.wet[..outputs] } else { &ports.input[..inputs] };
            let (sidechain, output) = (&ports.sidechain[..inputs], &self.heard[..outputs]);
            self.adapt.hear(&Heard { input, sidechain, output, frames });
        }
        is_finite
    }

    #[inline]
    pub fn end_span(&mut self, frames: usize) {
        self.frame += frames as u64;
        self.voices.retire(self.time().on_tick);
        (self.changed, self.texts_changed) = (false, false);
    }

    /// How long it can sound once its input has ended, unless that is for ever.
    pub fn tail_frames(&self, handover: &Handover, voices: &Voices) -> Option<u32> {
        let engine_s = self.core.tail_s(&self.moment(&Context::plain(handover, false)));
        let tail_s = voices.tail_s(&self.values) + engine_s + GUARD_TAIL_S;
        let tail_frames = tail_s * self.ports.setup.rate_hz + self.core.latency_frames() as f64;
        (tail_frames < f64::from(i32::MAX)).then_some(tail_frames as u32)
    }
}
