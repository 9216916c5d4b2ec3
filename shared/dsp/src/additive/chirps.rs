//! Adds up sines whose frequency and level move, frame by frame.

use super::lanes::{Angles, CYCLE, Floats, LANES, QUARTER_CYCLE, Sum, angles, store, width};
use fearless_simd::prelude::*;

pub(super) const MAX_FRAMES: usize = 32;
/// How many sines are gathered before they are played.
const BATCH: usize = 8 * LANES;
const FIELDS: usize = 7;
type Fields = [[i32; BATCH + LANES]; FIELDS];

/// A minimax fit of `sin(πx/2)`, within -124 dB: `GAIN · x · (x² + a) · ((x² + b) · x² + c)`.
/// As two factors it is a shorter chain of steps than in Horner's form.
pub(super) const SINE_GAIN: f32 = -0.004_333_094_7;
const SINE_TERMS: [f32; 3] = [-3.913_281_4, -14.418_73, 92.635_86];

/// A vector of sines at the first frame of a block.
pub(super) struct Chirp<S: Simd> {
    /// Zero is a crest.
    pub phase: Angles<S>,
    /// The phase's change per frame, and that change's own.
    pub step: Angles<S>,
    pub bend: Angles<S>,
    /// The amplitude times [`SINE_GAIN`].
    pub level: Floats<S>,
    /// The level's change per frame, and that change's own.
    pub swell: Floats<S>,
    pub bow: Floats<S>,
    /// The weight in the side channel.
    pub side: Floats<S>,
}

/// Packs the sines that sound side by side, so that silent ones cost nothing, and sums them.
/// Without `WIDE` there is no side channel.
#[repr(C, align(64))]
pub(super) struct Chirps<S: Simd, const WIDE: bool> {
    /// Mid and side, for each frame.
    sums: [[Sum; 2]; MAX_FRAMES],
    /// Room for what [`Chirp::turn`] gives in each frame, for two vectors.
    turns: [[Floats<S>; 2]; MAX_FRAMES],
    fields: Fields,
    waiting: usize,
    frames: usize,
    simd: S,
}

impl<S: Simd, const WIDE: bool> Chirps<S, WIDE> {
    #[inline(always)]
    pub fn new(simd: S, frames: usize) -> Self {
        let (sums, turns) = ([[Sum::ZERO; 2]; _], [[Floats::<S>::splat(simd, 0.0); 2]; _]);
        Self { sums, turns, fields: [[0; _]; _], waiting: 0, frames, simd }
    }

    /// Adds the lanes that are set in `sounding`.
    #[inline(always)]
    pub fn add(&mut self, chirp: Chirp<S>, sounding: S::mask32s) {
        let (mut values, waiting) = (chirp.fields(), self.waiting % BATCH);
        if sounding.all_true() {
            self.waiting = waiting + width::<S>();
        } else {
            self.waiting = waiting + sounding.to_bitmask().count_ones() as usize;
            for value in &mut values {
                *value = value.compress(sounding);
            }
        }
        for (field, value) in self.fields.iter_mut().zip(values) {
            store(value, field, waiting);
        }
        if self.waiting >= BATCH {
            self.play(BATCH);
            self.waiting -= BATCH;
            for field in &mut self.fields {
                store(angles(self.simd, field, BATCH), field, 0);
            }
        }
    }

    /// Plays those that still wait, and gives each frame's mid and side.
    #[inline(always)]
    pub fn finish(&mut self) -> &[[Sum; 2]] {
        for field in &mut self.fields {
            field[self.waiting..][..LANES].fill(0);
        }
        self.play(self.waiting);
        &self.sums[..self.frames]
    }

    /// Kept out of line, so that its loops have all the registers.
    #[inline(never)]
    fn play(&mut self, count: usize) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                for first in (0..count).step_by(width::<S>()).filter(|first| first & LANES == 0) {
                    if first + LANES < count {
                        self.play_from::<true>(first);
                    } else {
                        self.play_from::<false>(first);
                    }
                }
            },
        );
    }

    /// Plays a vector of sines and, for a `PAIR`, the next that has the same lanes of the sums.
    /// Phases have a loop to themselves, which leaves each loop a short chain of steps.
    #[inline(always)]
    fn play_from<const PAIR: bool>(&mut self, first: usize) {
        let mut a = Chirp::load(self.simd, &self.fields, first);
        let mut b = Chirp::load(self.simd, &self.fields, first + LANES);
        let turns = &mut self.turns[..self.frames];
        for [x, y] in turns.iter_mut() {
            *x = a.turn();
            if PAIR {
                *y = b.turn();
            }
        }
        for ([mid, side], [x, y]) in self.sums.iter_mut().zip(turns) {
            let (from_a, from_b) = (a.sound(*x), b.sound(*y));
            mid.add::<S>(first, if PAIR { from_a + from_b } else { from_a });
            if WIDE {
                let (from_a, from_b) = (from_a * a.side, from_b * b.side);
                side.add::<S>(first, if PAIR { from_a + from_b } else { from_a });
            }
        }
    }
}

impl<S: Simd> Chirp<S> {
    #[inline(always)]
    fn fields(self) -> [Angles<S>; FIELDS] {
        let Self { phase, step, bend, level, swell, bow, side } = self;
        [phase, step, bend, level.bitcast(), swell.bitcast(), bow.bitcast(), side.bitcast()]
    }

    #[inline(always)]
    fn load(simd: S, [phase, step, bend, level, swell, bow, side]: &Fields, first: usize) -> Self {
        Self {
            phase: angles(simd, phase, first),
            step: angles(simd, step, first),
            bend: angles(simd, bend, first),
            level: angles(simd, level, first).bitcast(),
            swell: angles(simd, swell, first).bitcast(),
            bow: angles(simd, bow, first).bitcast(),
            side: angles(simd, side, first).bitcast(),
        }
    }

    /// The `x` within ±1 whose `sin(πx/2)` is the cosine of the phase, which moves on a frame.
    #[inline(always)]
    fn turn(&mut self) -> Floats<S> {
        let x = (self.phase.abs() - QUARTER_CYCLE).to_float::<Floats<S>>() * (-4.0 / CYCLE);
        self.phase += self.step;
        self.step += self.bend;
        x
    }

    /// The sample for that `x`. The level moves on a frame.
    #[inline(always)]
    fn sound(&mut self, x: Floats<S>) -> Floats<S> {
        let ([a, b, c], square) = (SINE_TERMS, x * x);
        let sample = ((square + b) * square + c) * ((square + a) * (x * self.level));
        self.level += self.swell;
        self.swell += self.bow;
        sample
    }
}
