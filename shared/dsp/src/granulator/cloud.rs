//! Windowed grains of the past: scattered, transposed, reversed or frozen.

use super::alignment::Aligner;
use super::grain::Grain;
use super::grains::Grains;
use super::interpolator::{Kernel, MOST_TAPS};
use super::onset::OnsetDetector;
use super::overlap::Overlap;
use super::tape::Tape;
use super::{GLIDE_S, MAX_GRAIN_S, MAX_SCATTER_S, MAX_SPEED};
use crate::Frames;
use crate::automaton::Pace;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::random::Random;
use crate::song::{Period, Song};
use fearless_simd::{Level, dispatch};
use std::ops::Range;

const PURPOSE: u64 = u64::from_be_bytes(*b"grains  ");
/// Four times the greatest density, since long grains play on while their size is turned down.
const MOST_GRAINS: usize = 32;
/// A grain gives up its lag over this time, under the cover of a strike.
const CATCH_UP_S: f64 = 0.001;

#[derive(Clone, Debug)]
pub(super) struct Cloud {
    simd: Level,
    rate_hz: f64,
    settings: Grains,
    seed: u64,
    random: Random,
    frames_done: u64,
    pub tape: Tape,
    kernels: &'static [Kernel],
    grains: Vec<Grain>,
    /// The grain that the next is to be in phase with. It is followed past its end.
    leader: Option<Grain>,
    onsets: OnsetDetector,
    /// Where on the tape the latest onset lies.
    strike: Option<i64>,
    aligner: Aligner,
    overlap: Overlap,
    pace: Pace,
    /// From the input itself (0) to the grains (1).
    share: Ramp,
}

impl Cloud {
    pub fn new(rate_hz: f64, sides: usize) -> Self {
        Self {
            simd: crate::vectors::level(),
            rate_hz,
            settings: Grains::UNMOVED,
            seed: 0,
            random: Random::new(0, PURPOSE),
            frames_done: 0,
            tape: Tape::new(rate_hz, sides),
            kernels: Kernel::all(),
            grains: Vec::with_capacity(MOST_GRAINS),
            leader: None,
            onsets: OnsetDetector::new(rate_hz),
            strike: None,
            aligner: Aligner::new(rate_hz),
            overlap: Overlap::new(rate_hz),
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
        let wanted_s = if settings.freeze {
            settings.size_s * settings.speed() + settings.search_s()
        } else {
            0.0
        };
        let wanted_frames = ((settings.scatter_s + wanted_s) * self.rate_hz) as i64;
        self.tape.set_frozen(settings.freeze, wanted_frames + MOST_TAPS as i64 / 2);
        self.overlap.set(settings.size_s, settings.coherence(settings.freeze));
        let wakes = settings.are_moved() && self.share.rests_at(0.0);
        if wakes || seed != self.seed {
            self.seed = seed;
            self.random = Random::new(seed, PURPOSE.wrapping_add(self.frames_done));
        }
        let hop_s = settings.size_s / settings.density;
        if wakes {
            // The cloud starts in full flight, or fading over to it would leave a dip.
            self.grains.clear();
            (self.leader, self.strike) = (None, None);
            self.onsets = match settings.freeze {
                true => OnsetDetector::new(self.rate_hz),
                false => OnsetDetector::after(&self.tape, self.rate_hz),
            };
            self.overlap.clear();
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
            self.catch_up_with_strikes(input, head, done..done + stretch.frames);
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
        let (scatter, direction) = (self.random.unit(), self.random.unit());
        let is_reversed = direction < self.settings.reverse;
        let mut grain = self.plan(now, age, scatter, is_reversed);
        if age >= grain.length || self.grains.len() == MOST_GRAINS {
            return;
        }
        // Where grains run both ways, forward ones keep the phase, whether or not they are heard.
        let is_follower = is_reversed && self.settings.reverse < 1.0;
        let mut leader = if is_follower { self.plan(now, age, scatter, false) } else { grain };
        let lag = self.leader.and_then(|last| self.lag(&leader, &last, now));
        leader.lag = lag.unwrap_or(0.0);
        grain.lag = lag
            .and_then(|_| if is_follower { self.lag(&grain, &leader, now) } else { lag })
            .unwrap_or(0.0);
        self.leader = Some(leader);
        self.grains.push(grain);
    }

    /// `scatter` is its share of the setting.
    fn plan(&self, now: i64, age: u32, scatter: f64, is_reversed: bool) -> Grain {
        let settings = &self.settings;
        // The search for a start in phase must not reach further back than scatter can.
        let search_s = settings.search_s();
        let scatter =
            scatter * settings.scatter_s.min(MAX_SCATTER_S - 1.5 * search_s) * self.rate_hz;
        let length = frames_from_seconds(settings.size_s.min(MAX_GRAIN_S), self.rate_hz);
        let speed = settings.speed();
        let kernel = (speed != 1.0).then(|| Kernel::index_for(speed));
        let frozen_end = self.tape.frozen_end(now);
        // A forward grain starts far enough back never to overtake the end of the tape.
        let tape_speed = if frozen_end.is_some() { 0.0 } else { 1.0 };
        let gaining = if is_reversed { 0.0 } else { f64::max(speed - tape_speed, 0.0) };
        // To be matched with a forward grain, a backward one needs some tape after its start.
        let run_up_s = if is_reversed && settings.reverse < 1.0 { 0.5 * search_s } else { 0.0 };
        let back = (scatter + gaining * f64::from(length) + run_up_s * self.rate_hz).ceil() as i64
            + kernel.map_or(0, |index| self.kernels[index].taps as i64 / 2);
        // How far transposed grains are in phase is measured as they play.
        let coherence =
            if kernel.is_some() { 0.0 } else { settings.coherence(frozen_end.is_some()) };
        let louder = settings.gain(0.0) / settings.gain(1.0);
        Grain {
            start: frozen_end.map_or(now - i64::from(age), |end| end - 1) - back,
            lag: 0.0,
            catch_up: None,
            speed: if is_reversed { -speed } else { speed },
            kernel,
            age,
            length,
            gain: settings.gain(coherence) as f32,
            boost: (louder * louder) as f32,
        }
    }

    /// The lag that puts a transposed grain in phase with `last`, unless that would make it play
    /// the latest strike late.
    fn lag(&mut self, grain: &Grain, last: &Grain, now: i64) -> Option<f64> {
        grain.kernel?;
        let frozen_end = self.tape.frozen_end(now);
        let end = frozen_end.unwrap_or(now);
        // A saved freeze holds no more than this, and must play as the tape did.
        let reach = ((MAX_SCATTER_S + MAX_GRAIN_S * MAX_SPEED) * self.rate_hz) as i64;
        let tape = (&self.tape, (end - reach).max(0)..end);
        let search_frames = (self.settings.search_s() * self.rate_hz) as usize;
        let lag = self.aligner.frames_back(tape, last.head(), grain.head(), search_frames)?;
        let heard = -lag..grain.speed * f64::from(grain.length);
        let strike = self.strike.filter(|_| frozen_end.is_none() && grain.speed > 0.0);
        (!strike.is_some_and(|at| heard.contains(&((at - grain.start) as f64)))).then_some(lag)
    }

    /// Grains that lag by different times would each play a strike at another moment.
    fn catch_up_with_strikes(&mut self, input: &[Frames], head: i64, frames: Range<usize>) {
        let fade_frames = frames_from_seconds(CATCH_UP_S, self.rate_hz);
        for (frames_ahead, frame) in (0..).zip(frames) {
            let position = head + frame as i64;
            let strikes = self.onsets.strikes(input.iter().map(|side| side[frame]));
            if strikes && self.tape.frozen_end(position).is_none() {
                self.strike = Some(position);
                for grain in self.grains.iter_mut().chain(&mut self.leader) {
                    grain.catch_up_by(position, frames_ahead, fade_frames);
                }
            }
        }
    }

    fn play(&mut self, output: &mut [Frames], frames: Range<usize>) {
        let source = (&self.tape, self.kernels);
        let sounds = self.grains.iter().any(|grain| grain.sounds(&self.tape, frames.len()));
        for grain in self.grains.iter().filter(|_| sounds) {
            let sums = &mut self.overlap.sums;
            dispatch!(self.simd, simd => match output.len() {
                1 => grain.play::<_, 1>(simd, source, (output, sums), frames.clone()),
                _ => grain.play::<_, 2>(simd, source, (output, sums), frames.clone()),
            });
        }
        for grain in self.grains.iter_mut().chain(&mut self.leader) {
            grain.age += frames.len() as u32;
        }
        self.grains.retain(|grain| grain.age < grain.length);
        self.overlap.add_to(output, frames);
    }
}
