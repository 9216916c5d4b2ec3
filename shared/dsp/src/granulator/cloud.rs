//! Windowed grains of the past: scattered, transposed, reversed or frozen.

use super::grain::Grain;
use super::interpolator::{Kernel, MOST_TAPS};
use super::tape::Tape;
use super::{GLIDE_S, MAX_GRAIN_S, MAX_SCATTER_S, MAX_SPEED};
use crate::Frames;
use crate::automaton::Pace;
use crate::math::{exp, exp2, frames_from_seconds};
use crate::ramp::Ramp;
use crate::random::Random;
use crate::song::{Period, Song};
use fearless_simd::{Level, dispatch};
use std::ops::Range;

const PURPOSE: u64 = u64::from_be_bytes(*b"grains  ");
/// Four times the greatest density, since long grains play on while their size is turned down.
const MOST_GRAINS: usize = 32;
/// The mean of the window's square. Its plain mean is a half.
const WINDOW_POWER: f64 = 13.0 / 35.0;
/// Grains that are less than about this far out of step add up by amplitude, others by power.
const COHERENCE_S: f64 = 0.001;
const GREATEST_GAIN: f64 = 1.25;

/// What happens to the input before it meets the filters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grains {
    /// A grain starts up to this far in the past, at most [`MAX_SCATTER_S`].
    pub scatter_s: f64,
    /// Within two octaves either way.
    pub pitch_semitones: f64,
    /// The share of grains that play backwards.
    pub reverse: f64,
    /// Whether grains keep to what was heard before this was set.
    pub freeze: bool,
    /// A grain's length, at most [`MAX_GRAIN_S`].
    pub size_s: f64,
    /// How many grains overlap, from 1 to 8.
    pub density: f64,
}

impl Grains {
    /// Grains that rejoin into the input.
    pub const UNMOVED: Self = Self {
        scatter_s: 0.0,
        pitch_semitones: 0.0,
        reverse: 0.0,
        freeze: false,
        size_s: 0.08,
        density: 2.0,
    };

    /// Whether the grains differ from the input. If not, size and density do nothing.
    fn are_moved(&self) -> bool {
        self.scatter_s != 0.0 || self.pitch_semitones != 0.0 || self.reverse != 0.0 || self.freeze
    }

    pub(super) fn tail_s(&self) -> f64 {
        match (self.freeze, self.are_moved()) {
            (true, _) => f64::INFINITY,
            (_, true) => self.scatter_s + self.size_s * (1.0 + self.speed()),
            (_, false) => 0.0,
        }
    }

    fn speed(&self) -> f64 {
        exp2(self.pitch_semitones / 12.0).min(MAX_SPEED)
    }

    /// The gain of each grain that keeps the cloud as loud as its source.
    fn gain(&self, is_frozen: bool) -> f64 {
        let speed = if is_frozen { 0.0 } else { self.speed() };
        let slip_s = self.scatter_s + (speed - 1.0).abs() * self.size_s / self.density;
        let in_step = (1.0 - self.reverse) * exp(-slip_s / COHERENCE_S);
        let (coherent, apart) = (0.25 * self.density * self.density, WINDOW_POWER * self.density);
        (apart + in_step * in_step * (coherent - apart)).sqrt().recip().min(GREATEST_GAIN)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Cloud {
    simd: Level,
    rate_hz: f64,
    settings: Grains,
    seed: u64,
    random: Random,
    frames_done: u64,
    pub tape: Tape,
    kernels: Box<[Kernel]>,
    grains: Vec<Grain>,
    pace: Pace,
    /// From the input itself (0) to the grains (1).
    share: Ramp,
}

impl Cloud {
    pub fn new(rate_hz: f64, sides: usize) -> Self {
        Self {
            simd: Level::new(),
            rate_hz,
            settings: Grains::UNMOVED,
            seed: 0,
            random: Random::new(0, PURPOSE),
            frames_done: 0,
            tape: Tape::new(rate_hz, sides),
            kernels: Kernel::all(),
            grains: Vec::with_capacity(MOST_GRAINS),
            pace: Pace::new(rate_hz),
            share: Ramp::at(0.0),
        }
    }

    pub fn restart(&mut self, settings: &Grains, seed: u64, keeps_frozen: bool) {
        if !(keeps_frozen && settings.freeze && self.tape.frozen_end(self.tape.head()).is_some()) {
            self.tape.clear();
        }
        (self.share, self.frames_done) = (Ramp::at(0.0), 0);
        self.set(settings, seed);
        self.share.settle();
    }

    pub fn set(&mut self, settings: &Grains, seed: u64) {
        self.settings = *settings;
        let wanted_s = if settings.freeze { settings.size_s * settings.speed() } else { 0.0 };
        let wanted_frames = ((settings.scatter_s + wanted_s) * self.rate_hz) as i64;
        self.tape.set_frozen(settings.freeze, wanted_frames + MOST_TAPS as i64 / 2);
        let wakes = settings.are_moved() && self.share.rests_at(0.0);
        if wakes || seed != self.seed {
            self.seed = seed;
            self.random = Random::new(seed, PURPOSE.wrapping_add(self.frames_done));
        }
        let hop_s = settings.size_s / settings.density;
        if wakes {
            // The cloud starts in full flight, or fading over to it would leave a dip.
            self.grains.clear();
            self.pace.reset();
            for hops in 0..settings.density.ceil() as u32 {
                self.launch(self.tape.head(), (f64::from(hops) * hop_s * self.rate_hz) as u32);
            }
        }
        self.pace.follow(Period::Seconds(hop_s), &Song::default());
        let glide_frames = frames_from_seconds(GLIDE_S, self.rate_hz);
        self.share.aim(f32::from(settings.are_moved()), glide_frames);
    }

    /// Records a span, and returns either `grains`, filled, or the input itself.
    pub fn run<'a>(
        &mut self,
        input: &'a [Frames],
        grains: &'a mut [Frames],
        frames: usize,
    ) -> &'a [Frames] {
        let head = self.tape.head();
        self.tape.record(input, frames);
        self.frames_done += frames as u64;
        if self.share.rests_at(0.0) {
            return input;
        }
        grains.iter_mut().for_each(|side| side[..frames].fill(0.0));
        let mut done = 0;
        while done < frames {
            let stretch = self.pace.take(frames - done);
            if stretch.turn.is_some() {
                self.launch(head + done as i64, 0);
            }
            self.play(grains, done..done + stretch.frames);
            done += stretch.frames;
        }
        if !self.share.is_settled() {
            for frame in 0..frames {
                let share = self.share.advance();
                for (grains, input) in grains.iter_mut().zip(input) {
                    grains[frame] = grains[frame] * share + input[frame] * (1.0 - share);
                }
            }
        }
        grains
    }

    /// Starts a grain as if it had begun `age` frames before `now`.
    fn launch(&mut self, now: i64, age: u32) {
        let settings = &self.settings;
        let scatter = self.random.unit() * settings.scatter_s.min(MAX_SCATTER_S) * self.rate_hz;
        let is_reversed = self.random.unit() < settings.reverse;
        let length = frames_from_seconds(settings.size_s.min(MAX_GRAIN_S), self.rate_hz);
        let speed = settings.speed();
        let kernel = (speed != 1.0).then(|| Kernel::index_for(speed));
        let frozen_end = self.tape.frozen_end(now);
        // A forward grain starts far enough back never to overtake the end of the tape.
        let tape_speed = if frozen_end.is_some() { 0.0 } else { 1.0 };
        let gaining = if is_reversed { 0.0 } else { f64::max(speed - tape_speed, 0.0) };
        let back = (scatter + gaining * f64::from(length)).ceil() as i64
            + kernel.map_or(0, |index| self.kernels[index].taps as i64 / 2);
        if age < length && self.grains.len() < MOST_GRAINS {
            self.grains.push(Grain {
                start: frozen_end.map_or(now - i64::from(age), |end| end - 1) - back,
                speed: if is_reversed { -speed } else { speed },
                kernel,
                age,
                length,
                gain: settings.gain(frozen_end.is_some()) as f32,
            });
        }
    }

    fn play(&mut self, output: &mut [Frames], frames: Range<usize>) {
        let source = (&self.tape, &*self.kernels);
        for grain in &mut self.grains {
            dispatch!(self.simd, simd => match output.len() {
                1 => grain.play::<_, 1>(simd, source, output, frames.clone()),
                _ => grain.play::<_, 2>(simd, source, output, frames.clone()),
            });
            grain.age += frames.len() as u32;
        }
        self.grains.retain(|grain| grain.age < grain.length);
    }
}
