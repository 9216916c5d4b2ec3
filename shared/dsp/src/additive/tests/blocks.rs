//! Both ways of rendering a block, against a plain twin that takes one sine and one frame at a time.

use super::measure::{RATE_HZ, db, rms};
use crate::additive::sines::{Levels, Lookahead, MAX_AHEAD_FRAMES, Sines};
use crate::additive::tuning::{Band, Places, Tuning};
use crate::additive::{gliding, steady};
use crate::random::Random;
use crate::vectors::{every_level, level};
use fearless_simd::{Level, dispatch};
use std::f64::consts::TAU;
use std::ops::Range;

const CYCLE: f64 = (1u64 << 32) as f64;
/// The top of raw sound, as a share of the rate, and the share of the band that fades below it.
const TOP: f64 = 0.499;
const FADE: f64 = 0.025;

/// Random sines, a third of them silent in each row.
struct Cloud {
    cells: usize,
    amplitudes: &'static [f32],
    phases: [i32; 1024],
    now: Tuning,
    levels: Levels,
}

fn ease(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    10.0 * x.powi(3) - 15.0 * x.powi(4) + 6.0 * x.powi(5)
}

impl Cloud {
    fn new(cells: usize, amplitudes: &'static [f32], shares_of_rate: Range<f64>) -> Self {
        let Range { start, end } = shares_of_rate;
        let mut random = Random::new(cells as u64, 0);
        let mut row = || {
            std::array::from_fn(|cell| match cell % 1000 {
                0 => 1.0,
                _ => (1.5 * random.unit() as f32 - 0.5).max(0.0),
            })
        };
        let levels = Levels { from: row(), to: row(), age_frames: 0, ease_frames: 0 };
        let mut now = Tuning { spread: 0.8, ..Tuning::SILENT };
        now.steps.fill_with(|| ((start + (end - start) * random.unit()) * CYCLE) as i32);
        now.weights[..cells].fill_with(|| 0.5 + random.unit() as f32);
        let phases = std::array::from_fn(|_| random.word() as i32);
        Self { cells, amplitudes, phases, now, levels }
    }

    /// A steady block, or the start of a glide that takes 32 frames.
    fn render(&self, simd: Level, target: Option<&Tuning>, frames: usize) -> Vec<f32> {
        let Self { cells, amplitudes, ref phases, ref now, ref levels } = *self;
        let (band, sides) = (Band::new(RATE_HZ, true), &Places::shared().sides);
        let sines = &Sines { cells, band, phases, now, sides, levels, amplitudes, wave_gain: 1.0 };
        let block = &mut Lookahead { frames, played: 0, left: [9.0; _], right: [9.0; _] };
        match target {
            None => steady::render(simd, sines, block),
            Some(target) => {
                dispatch!(simd, simd => gliding::render::<_, true>(simd, sines, (target, 32), block));
            }
        }
        (0..block.frames).flat_map(|frame| [block.left[frame], block.right[frame]]).collect()
    }

    fn plain_frame(&self, target: &Tuning, frame: usize) -> [f32; 2] {
        let (now, levels, time) = (&self.now, &self.levels, frame as f64);
        let between = |from: f32, to: f32, x| f64::from(from) + f64::from(to - from) * x;
        let eased = ease((levels.age_frames + frame + 1) as f64 / (levels.ease_frames + 1) as f64);
        let mut sums = [0.0; 2];
        for cell in 0..self.cells {
            let step = f64::from(now.steps[cell]);
            let bend = ((f64::from(target.steps[cell]) - step) / 32.0).round_ties_even();
            let phase = f64::from(self.phases[cell]) + (step + bend * (time - 1.0) / 2.0) * time;
            let level = between(levels.from[cell], levels.to[cell], eased)
                * between(now.weights[cell], target.weights[cell], time / 32.0);
            let side = f64::from(Places::shared().sides[cell])
                * between(now.spread, target.spread, time / 32.0);
            for (harmonic, &amplitude) in (1..).map(f64::from).zip(self.amplitudes) {
                let gain = ease((1.0 - harmonic * (step + bend * time) / CYCLE / TOP) / FADE);
                let sine = (TAU * harmonic * phase / CYCLE).sin();
                let sample = level * gain * f64::from(amplitude) * sine;
                sums = [sums[0] + sample * (1.0 - side), sums[1] + sample * (1.0 + side)];
            }
        }
        sums.map(|sum| sum as f32)
    }

    #[track_caller]
    fn check(&self, target: Option<&Tuning>, frames: usize) {
        let samples = self.render(level(), target, frames);
        let plain = |frame| self.plain_frame(target.unwrap_or(&self.now), frame);
        let wanted: Vec<_> = (0..samples.len() / 2).flat_map(plain).collect();
        let errors: Vec<_> = samples.iter().zip(&wanted).map(|(a, b)| a - b).collect();
        let error_db = db(rms(&errors) / rms(&wanted));
        assert!(error_db < -105.0, "{} cells, {frames} frames: {error_db} dB", self.cells);
        for simd in every_level() {
            assert!(self.render(simd, target, frames) == samples, "{simd:?}");
        }
    }
}

#[test]
fn a_steady_block_of_any_length_is_a_sum_of_sines() {
    let mut cloud = Cloud::new(70, &[1.0, 0.0, -0.5], 0.0..0.3);
    for ease_frames in [0, 700] {
        cloud.levels.ease_frames = ease_frames;
        for frames in [1, 16, 17, 48, 100, 256, 257, 1000, 1025, MAX_AHEAD_FRAMES] {
            cloud.check(None, frames);
        }
    }
    Cloud::new(1024, &[1.0], 0.0..0.5).check(None, 300);
}

#[test]
fn steady_sines_are_true_at_both_ends_of_the_spectrum() {
    for shares_of_rate in [0.0..0.0002, 0.0..0.01, 0.48..0.4999] {
        for frames in [32, MAX_AHEAD_FRAMES] {
            Cloud::new(21, &[1.0], shares_of_rate.clone()).check(None, frames);
        }
    }
}

#[test]
fn a_gliding_block_is_a_sum_of_chirps() {
    // Harmonics of one sign would cancel between their pulses, and leave little to measure against.
    let mut random = Random::new(1, 0);
    let bright = Vec::from_iter((0..40).map(|_| random.unit() as f32 - 0.5)).leak();
    for (cells, amplitudes) in [(5, &*bright), (150, &[1.0, 0.0, -0.5]), (1024, &[1.0])] {
        let cloud = Cloud::new(cells, amplitudes, 0.0..0.44 / amplitudes.len() as f64);
        let mut target = Tuning { spread: 0.1, ..cloud.now.clone() };
        for (cell, (step, weight)) in target.steps.iter_mut().zip(&mut target.weights).enumerate() {
            *step += *step / 50 * (cell as i32 % 9 - 4);
            *weight *= (cell % 3) as f32;
        }
        for frames in [1, 13, 32] {
            cloud.check(Some(&target), frames);
        }
    }
}

#[test]
fn a_slow_glide_follows_the_levels_and_the_top_of_the_band() {
    let mut cloud = Cloud::new(200, &[1.0, 1.0], 0.22..0.27);
    (cloud.levels.age_frames, cloud.levels.ease_frames) = (1000, 3000);
    let mut target = cloud.now.clone();
    target.steps.iter_mut().for_each(|step| *step += *step / 10_000);
    cloud.check(Some(&target), 32);
}
