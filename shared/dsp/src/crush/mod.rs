//! The crusher: drive, upsampler, modulator, logic, rot and jitter, decoder.
//!
//! The stream starts, and takes its settings, as late as the upsampler hands it the input. So the
//! first sample meets a modulator at rest, and automation stays with the audio that it was meant for.

mod channel;
mod encoder;
mod hold;
mod lane;
mod level;
mod settings;

pub use hold::HoldPhase;
pub use settings::{Operand, Settings};

use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::register::{Register, maximal_taps};
use crate::stream::{Clock, Grid};
use crate::{MAX_SPAN_FRAMES, grid_frames};
use channel::{Channel, Run};
use encoder::Encoder;
use hold::Hold;
use lane::Route;
use level::{Follower, GATE_FADE_S, GATE_HOLD_S, Gate, has_sound};
use std::collections::VecDeque;
use std::ops::Range;

type Frames = [f32; MAX_SPAN_FRAMES];
type Channels = [Frames];

const ROUTE_FADE_S: f64 = 0.01;
/// The crossfade over a loop's seam starts on a tick, and ends before the seam itself.
const SEAM_LEAD_S: f64 = ROUTE_FADE_S + 0.002;
/// The stream stops this long after the last sound has left the delay line.
const SLEEP_AFTER_S: f64 = 0.5;
const VIEW_WORDS: usize = 192;

/// The recent past of the first channel.
#[derive(Clone, Debug)]
pub struct View {
    /// The heard bits, 64 to a word, the earliest lowest.
    pub bits: [u64; VIEW_WORDS],
    /// Those among them that rot struck.
    pub rotten: [u64; VIEW_WORDS],
    /// The position in the stream just after the last of them: a multiple of 64.
    pub end: u64,
    /// The stream's clock.
    pub clock_hz: f64,
    /// Whether the stream is muted for lack of sound.
    pub is_idle: bool,
    /// What `hold` is doing.
    pub hold: HoldPhase,
    /// How much of a looping phrase is expected to be left, 0..=1.
    pub loop_level: f64,
}

impl Default for View {
    fn default() -> Self {
        let (bits, rotten, hold) = ([crate::stream::SILENCE; _], [0; _], HoldPhase::Off);
        Self { bits, rotten, end: 0, clock_hz: 0.0, is_idle: true, hold, loop_level: 0.0 }
    }
}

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
    fade_frames_left: usize,
    hold: Hold,
    is_loop_audible: bool,
    is_asleep: bool,
    gate: Gate,
    follower: Follower,
    scratch: [Frames; 4],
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
            fade_frames_left: 0,
            hold: Hold::default(),
            is_loop_audible: false,
            is_asleep: false,
            gate: Gate::new(rate_hz, lead_frames),
            follower: Follower::new(rate_hz),
            scratch: [[0.0; _]; _],
        }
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
        }
        for channel in &mut self.channels {
            if !keeps_loop {
                channel.line.forget();
            }
            channel.restart(
                Route::new(settings, self.hold.looped_order()),
                self.hold.length_bits(settings),
            );
        }
        self.encoder.reroute(self.channels[0].lanes[0].route, true);
        self.clock.seek(0, 0.0);
        self.queue.clear();
        (self.frame, self.latest, self.drive) = (0, *settings, Ramp::at(settings.drive));
        (self.fade, self.fade_frames_left, self.is_asleep) = (Ramp::at(1.0), 0, false);
        self.gate = Gate::new(self.rate_hz, self.lead_frames as usize);
        self.follower = Follower::new(self.rate_hz);
        self.take(*settings);
        self.clear_filters();
    }

    /// Takes settings for the input from the next frame on.
    pub fn set(&mut self, settings: &Settings) {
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
            let is_sound =
                |frame| has_sound(input, frame) || hears_sidechain && has_sound(sidechain, frame);
            let end = self.decide(done..frames, is_sound);
            if self.is_asleep {
                self.clock.advance(end - done);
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

    /// Shows the first channel.
    pub fn view(&self) -> View {
        let lane = &self.channels[0].lanes[0];
        let end = self.clock.next_position() / 64 * 64;
        let position = |word: usize| end.wrapping_sub(64 * (VIEW_WORDS - word) as u64);
        View {
            bits: std::array::from_fn(|word| lane.heard.read(position(word))),
            rotten: std::array::from_fn(|word| lane.rotten.read(position(word))),
            end,
            clock_hz: self.settings.clock_hz,
            is_idle: self.gate.is_shut(),
            hold: self.hold.phase,
            loop_level: self.hold.level(),
        }
    }

    fn clear_filters(&mut self) {
        self.encoder.clear_filters();
        self.channels.iter_mut().for_each(|channel| channel.converter.clear());
    }

    fn lane_count(&self) -> usize {
        if self.fade_frames_left > 0 { 2 } else { 1 }
    }

    fn take(&mut self, settings: Settings) {
        self.settings = settings;
        self.clock.set_rate(settings.clock_hz);
        let lane_count = self.lane_count();
        self.encoder.set(&settings, lane_count);
        self.channels.iter_mut().for_each(|channel| channel.set(&settings, lane_count));
    }

    fn tick(&mut self, grid: usize) {
        self.hold.age(&self.settings, grid as f64 / self.rate_hz);
        self.is_loop_audible = self.hold.is_audible();
        if self.is_asleep {
            return;
        }
        self.follower.tick(self.settings.follow, grid as u32);
        let patience_frames = (self.settings.delay_s + SLEEP_AFTER_S) * self.rate_hz;
        let is_needed = self.frame < self.lead_frames
            || self.fade_frames_left > 0
            || self.hold.phase == HoldPhase::Looping;
        if self.gate.is_shut() && !is_needed && self.gate.silent_frames > patience_frames as u64 {
            self.is_asleep = true;
            self.channels.iter_mut().for_each(|channel| channel.line.forget());
        }
    }

    /// Makes the decisions that are due at this frame, and returns the frame of the next one.
    fn decide(&mut self, frames: Range<usize>, is_sound: impl Fn(usize) -> bool) -> usize {
        if self.fade_frames_left == 0 {
            self.hold.decide(&self.settings, self.gate.silent_frames, self.rate_hz);
            self.reroute();
        }
        let mut end = frames.end;
        if self.is_asleep || self.hold.phase == HoldPhase::Waiting {
            let first_sound = frames.clone().find(|&frame| is_sound(frame));
            let sounds_now = first_sound == Some(frames.start);
            if sounds_now {
                self.hold.hear_sound(&self.settings, self.lead_frames, self.rate_hz);
            }
            if self.is_asleep && (sounds_now || self.settings.runs_idle) {
                self.is_asleep = false;
                self.follower = Follower::new(self.rate_hz);
                self.clear_filters();
            }
            end = first_sound.filter(|_| !sounds_now).unwrap_or(end);
        }
        let filling = if let HoldPhase::Filling(left) = self.hold.phase { left } else { 0 };
        let next_change = self.queue.front().map_or(0, |(due, _)| due - self.frame);
        let waits = [
            filling,
            next_change,
            self.fade_frames_left as u64,
            self.lead_frames.saturating_sub(self.frame),
        ];
        waits
            .into_iter()
            .filter(|&wait| wait > 0)
            .fold(end, |end, wait| end.min(frames.start + wait as usize))
    }

    fn reroute(&mut self) {
        let route = Route::new(&self.settings, self.hold.looped_order());
        let length_bits = self.hold.length_bits(&self.settings);
        let before = self.channels[0].lanes[0].route;
        let head = match (before.looped_order, route.looped_order) {
            (None, Some(_)) => {
                self.channels.iter_mut().for_each(|channel| channel.line.close_loop());
                Some(self.channels[0].line.loop_start(length_bits))
            }
            (Some(_), Some(_)) if self.frame.is_multiple_of(grid_frames(self.rate_hz) as u64) => {
                let (first, lead_bits) = (&self.channels[0], SEAM_LEAD_S * self.settings.clock_hz);
                first.line.relief(first.lanes[0].head, length_bits, lead_bits as u64)
            }
            _ => None,
        };
        if route == before && head.is_none() {
            return;
        }
        self.encoder.reroute(route, false);
        self.channels.iter_mut().for_each(|channel| channel.reroute(route, head));
        if !self.is_asleep {
            let fade_frames = frames_from_seconds(ROUTE_FADE_S, self.rate_hz);
            (self.fade, self.fade_frames_left) = (Ramp::at(0.0), fade_frames as usize);
            self.fade.aim(1.0, fade_frames);
        }
        self.take(self.settings);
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
        self.encoder.run(span.as_ref(), [left, right], sidechain, lane_count);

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
        self.fade_frames_left = self.fade_frames_left.saturating_sub(count);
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
