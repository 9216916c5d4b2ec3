//! The oscillators of one voice.
//!
//! Sound is rendered ahead in blocks, which start at places that depend on the settings alone. A
//! change drops the rest of the block, so it acts at its own frame and there is no latency.

use super::chirps;
use super::gliding::{self, Course};
use super::lanes::{LANES, angles, floats, store};
use super::sines::{Levels, Lookahead, MAX_AHEAD_FRAMES, Sines};
use super::steady;
use super::tuning::{Band, Places, Spectrum, Structure, Tuning};
use crate::automaton::MAX_CELLS;
use crate::grid_frames;
use crate::random::Random;
use fearless_simd::{Level, dispatch, prelude::*};

const PHASES_PURPOSE: u64 = u64::from_be_bytes(*b"partials");

#[derive(Clone, Debug)]
pub(super) struct Bank {
    simd: Level,
    rate_hz: f64,
    layout: Structure,
    harmonics: usize,
    wave_gain: f32,
    tone: Spectrum,
    /// These stand at the start of the block.
    phases: [i32; MAX_CELLS],
    now: Tuning,
    target: Tuning,
    levels: Levels,
    glide_frames_left: usize,
    /// A generation's likely length, beyond which rendering ahead would be wasted.
    generation_frames: usize,
    /// Short after a change, since another is likely, and longer while none comes.
    ahead_frames: usize,
    block: Lookahead,
}

impl Bank {
    pub fn new(rate_hz: f64, simd: Level) -> Self {
        Places::shared();
        steady::Tables::shared();
        let (row, frames) = ([0.0; MAX_CELLS], [0.0; MAX_AHEAD_FRAMES]);
        Self {
            simd,
            rate_hz,
            layout: Structure::default(),
            harmonics: 0,
            wave_gain: 0.0,
            tone: Spectrum::default(),
            phases: [0; MAX_CELLS],
            now: Tuning::SILENT,
            target: Tuning::SILENT,
            levels: Levels { from: row, to: row, age_frames: 0, ease_frames: 0 },
            glide_frames_left: 0,
            generation_frames: 0,
            ahead_frames: 0,
            block: Lookahead { frames: 0, played: 0, left: frames, right: frames },
        }
    }

    pub fn layout(&self) -> &Structure {
        &self.layout
    }

    /// Puts every oscillator at its first phase.
    pub fn scatter_phases(&mut self, seed: u64) {
        (self.block.frames, self.block.played) = (0, 0);
        let mut random = Random::new(seed, PHASES_PURPOSE);
        self.phases.fill_with(|| (random.word() >> 32) as i32);
    }

    /// Jumps to a layout, a tone and a row. Only the phases go on.
    pub fn arrange(
        &mut self,
        layout: Structure,
        tone: Spectrum,
        row: &[f32],
        generation_frames: usize,
    ) {
        self.interrupt();
        let amplitudes = layout.wave.amplitudes_for(layout.cells);
        self.harmonics = amplitudes.len();
        self.wave_gain = 1.0 / amplitudes.iter().map(|level| level * level).sum::<f32>().sqrt();
        self.layout = layout;
        self.aim(tone);
        self.arrive();
        self.levels.from.fill(0.0);
        self.levels.to.fill(0.0);
        self.ease_to(row, 0, generation_frames);
        self.ahead_frames = chirps::MAX_FRAMES;
    }

    /// Heads for a tone, to arrive at the next tick of the control grid.
    pub fn glide_to(&mut self, tone: Spectrum) {
        if tone != self.tone {
            self.interrupt();
            self.aim(tone);
            self.glide_frames_left = grid_frames(self.rate_hz);
            self.ahead_frames = chirps::MAX_FRAMES;
        }
    }

    /// Heads for the levels of a row: the squares of its cells.
    pub fn ease_to(&mut self, row: &[f32], ease_frames: usize, generation_frames: usize) {
        self.interrupt();
        let eased = self.eased();
        let Levels { from, to, .. } = &mut self.levels;
        for ((from, to), value) in from.iter_mut().zip(to).zip(row) {
            *from = *to + (*from - *to) * (1.0 - eased);
            *to = value * value;
        }
        (self.levels.age_frames, self.levels.ease_frames) = (0, ease_frames);
        self.generation_frames = generation_frames;
    }

    pub fn render(&mut self, mut left: &mut [f32], mut right: &mut [f32]) {
        while !left.is_empty() {
            if self.block.played == self.block.frames {
                self.interrupt();
                self.render_block();
            }
            let block = &mut self.block;
            let frames = left.len().min(block.frames - block.played);
            left[..frames].copy_from_slice(&block.left[block.played..][..frames]);
            right[..frames].copy_from_slice(&block.right[block.played..][..frames]);
            block.played += frames;
            (left, right) = (&mut left[frames..], &mut right[frames..]);
        }
    }

    /// Each cell's present amplitude, or zero if it lies outside the band.
    pub fn amplitudes(&self) -> impl Iterator<Item = f32> {
        let (eased, band) = (self.eased(), Band::new(self.rate_hz, self.layout.raw));
        (0..self.layout.cells).map(move |cell| {
            let (from, to) = (self.levels.from[cell], self.levels.to[cell]);
            let side = Places::shared().sides[cell] * self.now.spread;
            let weight = self.now.weights[cell] * (1.0 + side * side).sqrt();
            let is_heard = (self.now.steps[cell] as f32) < band.top_step;
            if is_heard { (from + (to - from) * eased) * weight } else { 0.0 }
        })
    }

    fn eased(&self) -> f32 {
        let ahead = self.block.played as f32;
        dispatch!(self.simd, simd => self.levels.eased_at(simd, ahead))
    }

    fn aim(&mut self, tone: Spectrum) {
        self.tone = tone;
        dispatch!(self.simd, simd => self.target.set(simd, tone, &self.layout, self.rate_hz));
    }

    fn arrive(&mut self) {
        let cells = self.layout.cells.next_multiple_of(LANES);
        self.now.steps[..cells].copy_from_slice(&self.target.steps[..cells]);
        self.now.weights[..cells].copy_from_slice(&self.target.weights[..cells]);
        self.now.spread = self.target.spread;
        self.glide_frames_left = 0;
    }

    /// Brings everything up to the frame that plays next, and drops the rest of the block.
    fn interrupt(&mut self) {
        let frames = self.block.played;
        (self.block.frames, self.block.played) = (0, 0);
        if frames == 0 {
            return;
        }
        self.levels.age_frames = self.levels.age_frames.saturating_add(frames).min(1 << 30);
        match self.glide_frames_left {
            0 => dispatch!(self.simd, simd => self.move_steadily(simd, frames as i32)),
            left => {
                dispatch!(self.simd, simd => self.move_in_glide(simd, frames as i32));
                self.glide_frames_left = left - frames;
                if left == frames {
                    self.arrive();
                }
            }
        }
    }

    #[inline(always)]
    fn move_steadily<S: Simd>(&mut self, simd: S, frames: i32) {
        for first in self.layout.vectors::<S>() {
            let travel = angles(simd, &self.now.steps, first) * frames;
            store(angles(simd, &self.phases, first) + travel, &mut self.phases, first);
        }
    }

    #[inline(always)]
    fn move_in_glide<S: Simd>(&mut self, simd: S, frames: i32) {
        let (now, frames_left) = (&mut self.now, self.glide_frames_left);
        for first in self.layout.vectors::<S>() {
            let course = Course::new(simd, now, &self.target, first, frames_left);
            let steps = angles(simd, &now.steps, first);
            let phases = angles(simd, &self.phases, first) + course.travel(steps, frames);
            let weights = floats(simd, &now.weights, first) + course.weights * frames as f32;
            store(phases, &mut self.phases, first);
            store(steps + course.bends * frames, &mut now.steps, first);
            store(weights, &mut now.weights, first);
        }
        now.spread += (self.target.spread - now.spread) / frames_left as f32 * frames as f32;
    }

    fn render_block(&mut self) {
        let (block, levels) = (&mut self.block, &self.levels);
        let glide = (&self.target, self.glide_frames_left);
        let mut frames = glide.1.min(chirps::MAX_FRAMES);
        if frames == 0 {
            // A generation that outlasts its likely length may end at any moment.
            frames = self.ahead_frames.min(self.generation_frames.max(levels.age_frames));
            self.ahead_frames = (4 * frames).min(MAX_AHEAD_FRAMES);
        }
        let until_turn = self.generation_frames.saturating_sub(levels.age_frames);
        block.frames = if until_turn > 0 { frames.min(until_turn) } else { frames };
        let sines = &Sines {
            cells: self.layout.cells,
            band: Band::new(self.rate_hz, self.layout.raw),
            phases: &self.phases,
            now: &self.now,
            sides: &Places::shared().sides,
            levels,
            amplitudes: &self.layout.wave.amplitudes()[..self.harmonics],
            wave_gain: self.wave_gain,
        };
        if glide.1 == 0 {
            steady::render(self.simd, sines, block);
        } else if self.now.spread != 0.0 || self.target.spread != 0.0 {
            dispatch!(self.simd, simd => gliding::render::<_, true>(simd, sines, glide, block));
        } else {
            dispatch!(self.simd, simd => gliding::render::<_, false>(simd, sines, glide, block));
        }
    }
}
