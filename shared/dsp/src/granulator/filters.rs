//! The automaton playing the bank: the paper's path from equation 3 to equation 8.

use super::bank::{Bank, Left};
use super::blocks::Response;
use super::mixer::Mixer;
use super::score::Score;
use super::tuner::Tuner;
use super::{Bands, GLIDE_S, MAX_OUTPUTS, Plot, Settings, Texts};
use crate::Frames;
use crate::automaton::Pace;
use crate::guard::is_silent;
use crate::song::Song;
use crate::{MAX_SPAN_FRAMES, grid_frames};

/// A straight fall from 1 to 0. As in the paper's equation 7, its first frame has moved already.
#[derive(Clone, Copy, Debug)]
struct Fall {
    step: f32,
    frames_done: i32,
}

impl Fall {
    const OVER: Self = Self { step: 1.0, frames_done: 1 };

    fn lasting(frames: f64) -> Self {
        Self { step: (1.0 / frames.max(1.0)) as f32, frames_done: 0 }
    }

    /// The value so many frames after the last.
    #[inline]
    fn left_after(&self, frames: i32) -> f32 {
        let left = 1.0 - (self.frames_done + frames) as f32 * self.step;
        if left > 0.0 { left } else { 0.0 }
    }

    fn fill(&self, values: &mut [f32]) {
        if self.left_after(0) == 0.0 {
            return values.fill(0.0);
        }
        values.iter_mut().zip(1..).for_each(|(value, frames)| *value = self.left_after(frames));
    }

    fn skip(&mut self, frames: usize) {
        if self.left_after(0) > 0.0 {
            self.frames_done += frames as i32;
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Filters {
    pub rate_hz: f64,
    pub outputs: usize,
    pub settings: Settings,
    custom: Bands,
    pace: Pace,
    pub score: Score,
    pub tuner: Tuner,
    bank: Bank,
    mixer: Mixer,
    gains_fall: Fall,
    tuning_fall: Fall,
    tick_frames: usize,
    frames_since_tick: usize,
    has_input_since_tick: bool,
    /// Whether every filter has rung out, so that silence needs no work.
    is_resting: bool,
    lefts: [Frames; 2],
    sums: [Frames; MAX_OUTPUTS],
}

impl Filters {
    pub fn new(rate_hz: f64, outputs: usize, settings: &Settings, texts: &Texts) -> Self {
        Self::with_bank(Bank::new(Response::all()), (rate_hz, outputs), settings, texts)
    }

    /// Forgets the past, and takes settings at once.
    pub fn restart(&mut self, settings: &Settings, texts: &Texts) {
        let bank = Bank::new(self.bank.take_responses());
        *self = Self::with_bank(bank, (self.rate_hz, self.outputs), settings, texts);
    }

    fn with_bank(
        mut bank: Bank,
        (rate_hz, outputs): (f64, usize),
        settings: &Settings,
        texts: &Texts,
    ) -> Self {
        let mut tuner = Tuner::new(rate_hz, outputs);
        let score = Score::new(settings, texts);
        tuner.aim(settings.layout.bands(&texts.bands));
        tuner.tick(&mut bank, settings.spread);
        bank.open(score.row(), tuner.target().len(), 0.0);
        bank.begin_tick(grid_frames(rate_hz), false);
        Self {
            rate_hz,
            outputs,
            settings: *settings,
            custom: texts.bands,
            pace: Pace::new(rate_hz),
            score,
            tuner,
            bank,
            mixer: Mixer::new(rate_hz, settings),
            gains_fall: Fall::OVER,
            tuning_fall: Fall::OVER,
            tick_frames: grid_frames(rate_hz),
            frames_since_tick: 0,
            has_input_since_tick: false,
            is_resting: true,
            lefts: [[0.0; MAX_SPAN_FRAMES]; 2],
            sums: [[0.0; MAX_SPAN_FRAMES]; MAX_OUTPUTS],
        }
    }

    pub fn set(&mut self, settings: &Settings, texts: &Texts) {
        let before = (*self.score.row(), self.tuner.target().len());
        if settings.layout != self.settings.layout || *texts.bands != *self.custom {
            self.custom = texts.bands;
            self.tuner.aim(settings.layout.bands(&texts.bands));
        }
        self.settings = *settings;
        self.score.set(settings, texts);
        self.mixer.set(settings);
        if before != (*self.score.row(), self.tuner.target().len()) {
            self.open(Fall::lasting(GLIDE_S * self.rate_hz));
        }
    }

    /// The bands with their present gains, unless all is silent.
    pub fn sounding_bands(&self) -> Option<(&Bands, impl Iterator<Item = f32>)> {
        let (bands, left) = (self.tuner.target(), self.gains_fall.left_after(0));
        let gains = (0..bands.len()).map(move |band| self.bank.gain(band, left));
        (!self.is_resting).then_some((bands, gains))
    }

    /// Filters `grains`. The `input` is only listened to, for its first sound.
    pub fn run(
        &mut self,
        song: &Song,
        (input, grains): (&[Frames], &[Frames]),
        output: &mut [Frames],
        frames: usize,
        mut plot: Option<&mut Plot>,
    ) {
        self.pace.follow(self.settings.period, song);
        let first_sound = if self.score.has_heard() { None } else { first_sound(input, frames) };
        let mut done = 0;
        while done < frames {
            if self.frames_since_tick == self.tick_frames {
                self.tick();
            }
            let end = first_sound.map(|(at, _)| at).filter(|&at| at > done).unwrap_or(frames);
            let stretch =
                self.pace.take((end - done).min(self.tick_frames - self.frames_since_tick));
            if let Some(turn) = stretch.turn {
                self.score.advance(turn, &self.settings);
                self.open(Fall::lasting(self.settings.ramp * self.pace.period_frames()));
                plot.iter_mut().for_each(|plot| plot.end_generation());
            }
            if first_sound.is_some_and(|(at, sample)| at == done && self.score.hear(sample)) {
                self.open(Fall::OVER);
            }
            let range = done..done + stretch.frames;
            let sides = [&grains[0][range.clone()], &grains[grains.len() - 1][range.clone()]];
            if !sides.into_iter().all(is_silent) {
                (self.has_input_since_tick, self.is_resting) = (true, false);
            }
            if self.is_resting {
                self.mixer.skip(stretch.frames);
                output.iter_mut().for_each(|output| output[range.clone()].fill(0.0));
            } else {
                self.filter(sides);
                for (output, sums) in output.iter_mut().zip(&self.sums) {
                    output[range.clone()].copy_from_slice(&sums[..stretch.frames]);
                }
                if let Some(plot) = &mut plot {
                    let time = (stretch.phase, self.pace.period_frames());
                    plot.add(self.score.row(), time, sides[0], &self.sums[0]);
                }
            }
            self.gains_fall.skip(stretch.frames);
            self.tuning_fall.skip(stretch.frames);
            self.frames_since_tick += stretch.frames;
            done = range.end;
        }
    }

    fn filter(&mut self, sides: [&[f32]; 2]) {
        let [gains, tuning] = self.lefts.each_mut().map(|lefts| &mut lefts[..sides[0].len()]);
        self.gains_fall.fill(gains);
        self.tuning_fall.fill(tuning);
        let sums = &mut self.sums[..self.outputs];
        self.bank.run(self.frames_since_tick, sides, Left { gains, tuning }, sums);
        self.mixer.run(self.frames_since_tick, (&self.bank, gains), sides, sums);
    }

    fn open(&mut self, fall: Fall) {
        let left = std::mem::replace(&mut self.gains_fall, fall).left_after(0);
        self.bank.open(self.score.row(), self.tuner.target().len(), left);
    }

    fn tick(&mut self) {
        self.frames_since_tick = 0;
        self.mixer.tick();
        let is_swept = self.tuner.tick(&mut self.bank, self.settings.spread);
        self.bank.begin_tick(self.tick_frames, is_swept);
        if is_swept {
            self.tuning_fall = Fall::lasting(self.tick_frames as f64);
        }
        if !std::mem::take(&mut self.has_input_since_tick) && !self.is_resting {
            self.is_resting = self.bank.settle();
        }
    }
}

/// The frame and the value of the first sample that is not zero.
fn first_sound(input: &[Frames], frames: usize) -> Option<(usize, f32)> {
    if input.iter().all(|side| is_silent(&side[..frames])) {
        return None;
    }
    let mut samples = (0..frames).flat_map(|at| input.iter().map(move |side| (at, side[at])));
    samples.find(|&(_, sample)| sample != 0.0)
}
