//! The crusher: drive, upsampler, modulator, logic, rot and jitter, decoder.
//!
//! The stream starts, and takes its settings, as late as the upsampler hands it the input. So the
//! first sample meets a modulator at rest, and automation stays with the audio that it was meant for.

mod channel;
mod encoder;
mod hold;
mod keep;
mod lane;
mod level;
mod port;
mod schedule;
mod settings;
mod snapshot;

pub use hold::HoldPhase;
#[doc(hidden)]
pub use port::{Port, PortQueues};
pub use settings::{Operand, Settings};
pub use snapshot::StreamSnapshot;

use crate::phrase::Phrase;
use crate::ramp::Ramp;
use crate::register::{Register, maximal_taps};
use crate::stream::{Clock, DSD_SILENCE, Grid};
use crate::{Frames, grid_frames};
use channel::{Channel, Run};
use encoder::Encoder;
use hold::Hold;
use lane::Route;
use level::{Follower, GATE_FADE_S, GATE_HOLD_S, NoiseGate, has_sound, is_quiet};
use std::collections::VecDeque;
use std::ops::Range;

type Channels = [Frames];

/// A mono or stereo crusher.
pub struct Crusher {
    rate_hz: f64,
    lead_frames: u64,
    encoder: Encoder,
    channels: Vec<Channel>,
    register: Box<Register>,
    clock: Clock,
    frame: u64,
    /// The latest settings, those on their way to the stream, and the stream's own.
    latest: Settings,
    queue: VecDeque<(u64, Settings)>,
    settings: Settings,
    drive: Ramp,
    fade: Ramp,
    /// The frame before which no crossfade starts that can wait.
    rested_frame: u64,
    hold: Hold,
    is_loop_audible: bool,
    is_asleep: bool,
    gate: NoiseGate,
    follower: Follower,
    scratch: [Frames; 4],
    port: Option<Port>,
}

impl Crusher {
    /// A crusher of one or two channels. [`Self::restart`] must follow.
    pub fn new(rate_hz: f64, channel_count: usize) -> Self {
        let grid = Grid::new(rate_hz);
        let channels: Vec<_> = (0..channel_count).map(|index| Channel::new(grid, index)).collect();
        let encoder = Encoder::new(grid, channel_count);
        let lead_frames = encoder.latency_frames();
        Self {
            rate_hz,
            lead_frames: lead_frames as u64,
            encoder,
            channels,
            register: Box::new(Register::new(32, maximal_taps(32))),
            clock: Clock::new(grid),
            frame: 0,
            latest: Settings::default(),
            queue: VecDeque::with_capacity(lead_frames + 2),
            settings: Settings::default(),
            drive: Ramp::default(),
            fade: Ramp::at(1.0),
            rested_frame: 0,
            hold: Hold::default(),
            is_loop_audible: false,
            is_asleep: false,
            gate: NoiseGate::new(rate_hz, lead_frames),
            follower: Follower::new(rate_hz),
            scratch: [[0.0; _]; _],
            port: None,
        }
    }

    /// The same crusher, whose stream comes from a port or goes to one.
    #[doc(hidden)]
    pub fn with_port(self, port: Option<Port>) -> Self {
        Self { port, ..self }
    }

    fn overruled(&self, settings: &Settings) -> Settings {
        self.port.as_ref().map_or(*settings, |port| port.overrule(settings))
    }

    /// The same at every setting.
    pub fn latency_frames(&self) -> usize {
        self.lead_frames as usize + self.channels[0].converter.latency_frames()
    }

    /// How long the output can sound after the input has ended.
    pub fn tail_s(&self) -> f64 {
        if self.latest.runs_idle || self.latest.hold {
            return f64::INFINITY;
        }
        self.latest.memory_s() + GATE_HOLD_S + GATE_FADE_S
    }

    /// Starts afresh. With `keep_loop`, a held loop stays and plays from its start.
    pub fn restart(&mut self, settings: &Settings, keep_loop: bool) {
        let keeps_loop =
            keep_loop && settings.hold && self.channels[0].lanes[0].route.looped_order.is_some();
        if !keeps_loop {
            self.hold = Hold::default();
            self.channels.iter_mut().for_each(|channel| channel.line.forget());
        }
        self.start(settings);
    }

    fn start(&mut self, settings: &Settings) {
        let settings = &self.overruled(settings);
        for channel in &mut self.channels {
            channel.restart(
                Route::new(settings, self.hold.looped_order()),
                self.hold.length_bits(settings),
            );
        }
        self.encoder.reroute(self.channels[0].lanes[0].route, true);
        self.clock.seek(0, 0.0);
        self.queue.clear();
        self.rested_frame = 0;
        (self.frame, self.latest, self.drive) = (0, *settings, Ramp::at(settings.drive));
        (self.fade, self.is_asleep) = (Ramp::at(1.0), false);
        self.gate = NoiseGate::new(self.rate_hz, self.lead_frames as usize);
        self.follower = Follower::new(self.rate_hz);
        self.take(*settings);
        self.clear_filters();
    }

    /// Takes settings for the input from the next frame on.
    pub fn set(&mut self, settings: &Settings) {
        let settings = &self.overruled(settings);
        if std::mem::replace(&mut self.latest, *settings) != *settings {
            let grid = grid_frames(self.rate_hz) as u64;
            self.drive.aim(settings.drive, (grid - self.frame % grid) as u32);
            let due = self.frame + self.lead_frames;
            self.queue.pop_back_if(|(other, _)| *other == due);
            self.queue.push_back((due, *settings));
        }
    }

    /// Processes one span, which must not run past a tick of the control grid.
    pub fn render(
        &mut self,
        input: &Channels,
        sidechain: &Channels,
        output: &mut Channels,
        frames: usize,
    ) {
        self.render_keeping(input, sidechain, output, frames, None);
    }

    /// Like [`Self::render`], and keeps in `room` what `hold` captures, for as long as it loops.
    pub fn render_keeping(
        &mut self,
        input: &Channels,
        sidechain: &Channels,
        output: &mut Channels,
        frames: usize,
        room: Option<&Phrase>,
    ) {
        let grid = grid_frames(self.rate_hz);
        if self.frame.is_multiple_of(grid as u64) {
            self.tick(grid);
        }
        let mut done = 0;
        while done < frames {
            if let Some((_, settings)) = self.queue.pop_front_if(|(due, _)| *due <= self.frame) {
                self.take(settings);
            }
            let hears_sidechain = self.settings.heard_operand() == Some(Operand::Sidechain);
            let sleeps_on = self.is_asleep
                && is_quiet(input, frames)
                && (!hears_sidechain || is_quiet(sidechain, frames));
            let is_sound =
                |frame| has_sound(input, frame) || hears_sidechain && has_sound(sidechain, frame);
            let end = match sleeps_on {
                true => self.decide(done..frames, |_| false, room),
                false => self.decide(done..frames, is_sound, room),
            };
            if self.is_asleep {
                let span = self.clock.advance(end - done);
                if let Some(port) = &self.port {
                    port.write(&span, |_, position| DSD_SILENCE >> (position % 64));
                }
                self.drive.skip(end - done);
                self.gate.silent_frames += (end - done) as u64;
                output.iter_mut().for_each(|output| output[done..end].fill(0.0));
            } else {
                self.run_stream(input, sidechain, output, done..end);
                self.run_level(input, output, done..end, is_sound);
            }
            self.frame += (end - done) as u64;
            done = end;
        }
    }

    fn clear_filters(&mut self) {
        self.encoder.clear_filters();
        self.channels.iter_mut().for_each(|channel| channel.converter.clear());
    }

    fn lane_count(&self) -> usize {
        if self.fade.is_settled() { 1 } else { 2 }
    }

    fn run_stream(
        &mut self,
        input: &Channels,
        sidechain: &Channels,
        output: &mut Channels,
        frames: Range<usize>,
    ) {
        let (count, lane_count) = (frames.len(), self.lane_count());
        let span = (self.frame >= self.lead_frames).then(|| self.clock.advance(count));
        let [left, right, rising, falling] = self.scratch.each_mut().map(|it| &mut it[..count]);
        let sides = [0, self.channels.len() - 1];
        self.drive.fill(rising);
        for (driven, side) in [&mut *left, &mut *right].into_iter().zip(sides) {
            let samples = input[side][frames.clone()].iter().zip(&*rising);
            driven
                .iter_mut()
                .zip(samples)
                .for_each(|(driven, (sample, gain))| *driven = sample * gain);
        }
        let sidechain = sides.map(|side| &sidechain[side][frames.clone()]);
        self.encoder.run(span.as_ref(), [left, right], sidechain, lane_count, self.port.as_ref());

        self.fade.fill(rising);
        falling.iter_mut().zip(&*rising).for_each(|(falling, rising)| *falling = 1.0 - rising);
        let fades = &[&*rising, &*falling][..lane_count];
        let (settings, encoder, hold, register) =
            (&self.settings, &self.encoder, &self.hold, &*self.register);
        for (channel, output) in self.channels.iter_mut().zip(output) {
            if let Some(span) = &span {
                channel.render(&Run { span, settings, encoder, hold, register, fades });
            }
            channel.converter.finish(&mut output[frames.clone()]);
        }
        if let Some((port, span)) = self.port.as_ref().zip(span.as_ref()) {
            port.write(span, |side, position| self.channels[side].lanes[0].heard.read(position));
        }
        self.hold.pass_frames(count);
    }

    fn run_level(
        &mut self,
        input: &Channels,
        output: &mut Channels,
        frames: Range<usize>,
        is_sound: impl Fn(usize) -> bool,
    ) {
        let hold_frames = match self.settings.runs_idle || self.is_loop_audible {
            true => u64::MAX,
            false => ((self.settings.memory_s() + GATE_HOLD_S) * self.rate_hz) as u64,
        };
        let gains = &mut self.scratch[0][..frames.len()];
        self.gate.run(|frame| is_sound(frames.start + frame), hold_frames, gains);
        if self.settings.follow > 0.0 {
            self.follower.hear(input, output, frames.clone());
        }
        self.follower.scale(gains);
        for output in output {
            output[frames.clone()]
                .iter_mut()
                .zip(&*gains)
                .for_each(|(output, gain)| *output *= gain);
        }
    }
}
