//! Where each partial lies, how loud it is at most, and where it stands between the speakers.

use super::Wave;
use super::lanes::{Angles, CYCLE, Floats, LANES, Sum, ease, exp2, floats, store, width};
use crate::automaton::MAX_CELLS;
use crate::math::{self, log2, pow};
use fearless_simd::prelude::*;
use std::sync::LazyLock;

/// The level of a voice whose cells are all fully alive. It leaves room for chords.
const FULL_RMS: f32 = 0.14;
const DB_PER_DOUBLING: f32 = 6.020_6;
const HEARING_HZ: [f32; 2] = [20.0, 20_000.0];
/// Partials fade out between these frequencies, below which they would only use up headroom.
const BOTTOM_HZ: [f32; 2] = [8.0, 16.0];
/// The top of clean sound at low sample rates.
const TOP_SHARE: f32 = 0.475;
/// Partials fade out over this share of the band, so that a bend never switches one abruptly.
const TOP_FADE_SHARE: f32 = 0.025;
const HIGHEST_STEP: f32 = 0.499_999 * CYCLE;

/// How partial `i`, counted from 0, relates to the note, for a stretch `s`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mapping {
    /// `(i + 1) · s`
    #[default]
    Additive,
    /// `(i + 1)^s`
    Geometric,
    /// `s^i`
    Exponential,
}

impl Mapping {
    /// A partial's frequency as a multiple of the note's.
    pub fn ratio(self, cell: usize, stretch: f64) -> f64 {
        match self {
            Self::Additive => (cell + 1) as f64 * stretch,
            Self::Geometric => pow((cell + 1) as f64, stretch),
            Self::Exponential => pow(stretch, cell as f64),
        }
    }
}

/// The settings that cannot glide.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Structure {
    pub cells: usize,
    pub mapping: Mapping,
    pub raw: bool,
    pub wave: Wave,
}

impl Structure {
    /// The first cell of each vector. They go on to a multiple of [`LANES`] at any width, since the
    /// phases of those spare cells move on too, and are heard when cells are added.
    #[inline(always)]
    pub fn vectors<S: Simd>(&self) -> impl Iterator<Item = usize> + use<S> {
        (0..self.cells.next_multiple_of(LANES).min(MAX_CELLS)).step_by(width::<S>())
    }
}

/// The settings that glide.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spectrum {
    /// The note's frequency.
    pub note_hz: f64,
    /// The `s` of [`Mapping`], above zero.
    pub stretch: f64,
    /// How much louder a partial is than one an octave below it, within ±24 dB.
    pub tilt_db: f32,
    /// How widely the partials are placed, in 0..=1.
    pub spread: f32,
}

/// The frequencies that sound, as angles per frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub top_step: f32,
    per_fade_step: f32,
}

impl Band {
    pub fn new(rate_hz: f64, raw: bool) -> Self {
        let top = if raw { 0.499 } else { TOP_SHARE.min(HEARING_HZ[1] / rate_hz as f32) };
        let top_step = top * CYCLE;
        Self { top_step, per_fade_step: 1.0 / (top_step * TOP_FADE_SHARE) }
    }

    /// Whether any of these may have less than full gain. With the margin, rounding cannot make a
    /// sine's gain depend on which others share its vector.
    #[inline(always)]
    pub fn is_near_top<S: Simd>(self, steps: Floats<S>) -> bool {
        steps.simd_gt(self.top_step * (0.999 - TOP_FADE_SHARE)).any_true()
    }

    #[inline(always)]
    pub fn gain<S: Simd>(self, step: Floats<S>) -> Floats<S> {
        ease::<S>((-step + self.top_step) * self.per_fade_step)
    }
}

/// What is the same for every voice.
pub(super) struct Places {
    numbers: [f32; MAX_CELLS],
    octaves: [f32; MAX_CELLS],
    /// From -1, left, to 1, right, at full spread.
    pub sides: [f32; MAX_CELLS],
    hearing_octaves: [f32; 2],
}

static PLACES: LazyLock<Places> = LazyLock::new(|| {
    // Steps of the golden ratio leave any run of neighbours evenly spread, and the lowest central.
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    Places {
        numbers: std::array::from_fn(|cell| (cell + 1) as f32),
        octaves: std::array::from_fn(|cell| log2((cell + 1) as f64) as f32),
        sides: std::array::from_fn(|cell| {
            (2.0 * (0.5 + cell as f64 * golden).fract() - 1.0) as f32
        }),
        hearing_octaves: HEARING_HZ.map(|hz| log2(f64::from(hz)) as f32),
    }
});

impl Places {
    /// The first call builds them, so it belongs in a constructor.
    pub fn shared() -> &'static Self {
        &PLACES
    }
}

/// One value for each cell. Past the last cell, to the end of its vector, weights are zero.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Tuning {
    /// The angle per frame, held just under half a cycle.
    pub steps: [i32; MAX_CELLS],
    /// The amplitude, in the mean of both channels, of a cell that is fully alive.
    pub weights: [f32; MAX_CELLS],
    /// What scales each cell's place between the speakers.
    pub spread: f32,
}

impl Tuning {
    pub const SILENT: Self = Self { steps: [0; MAX_CELLS], weights: [0.0; MAX_CELLS], spread: 0.0 };

    /// The weights share out a fixed power among the partials within hearing. So the level
    /// depends on neither the row nor the sample rate, and hardly on the number of cells.
    ///
    /// One long chain of steps for each cell would leave a processor idle, so there are several passes.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, tone: Spectrum, layout: &Structure, rate_hz: f64) {
        let (places, cells) = (Places::shared(), layout.cells);
        // The weights' room holds the octaves first.
        let (ratios, octaves) = (&mut [0.0; MAX_CELLS], &mut self.weights);
        lay_out(simd, tone.stretch, layout, ratios, octaves);

        let (note_hz, note_octaves) = (tone.note_hz as f32, log2(tone.note_hz) as f32);
        let [lowest, highest] = places.hearing_octaves;
        let slope = tone.tilt_db / DB_PER_DOUBLING;
        let first_octaves = (octaves[0] + note_octaves).clamp(lowest, highest) - lowest;
        for first in layout.vectors::<S>() {
            let heard_octaves =
                (floats(simd, octaves, first) + note_octaves).max(lowest).min(highest) - lowest;
            store(exp2::<S>(heard_octaves * slope), octaves, first);
        }
        self.weights[cells..cells.next_multiple_of(LANES)].fill(0.0);

        let mut power = Sum::ZERO;
        for first in layout.vectors::<S>() {
            let (mut weights, hz) =
                (floats(simd, &self.weights, first), floats(simd, ratios, first) * note_hz);
            if hz.simd_lt(BOTTOM_HZ[1]).any_true() {
                weights *= ease::<S>((hz - BOTTOM_HZ[0]) * (1.0 / (BOTTOM_HZ[1] - BOTTOM_HZ[0])));
                store(weights, &mut self.weights, first);
            }
            // A gentle edge, or the level would ripple as a bend carries partials across it.
            let heard = weights * ease::<S>((hz * (-1.0 / HEARING_HZ[1]) + 1.25) * 2.0);
            power.add::<S>(first, heard * heard);
        }
        // The floor keeps a last partial at the edge of hearing from being turned up without end.
        let floor = 0.5 * math::exp2(f64::from(2.0 * first_octaves * slope)) as f32;
        let scale = FULL_RMS * (2.0 / power.total(simd).max(floor)).sqrt();

        let note_step = (tone.note_hz / rate_hz) as f32 * CYCLE;
        let (band, zero) = (Band::new(rate_hz, layout.raw), Floats::<S>::splat(simd, 0.0));
        self.spread = tone.spread;
        for first in layout.vectors::<S>() {
            let steps = floats(simd, ratios, first) * note_step;
            store((steps.min(HIGHEST_STEP) + 0.5).to_int::<Angles<S>>(), &mut self.steps, first);
            let sides = floats(simd, &places.sides, first) * tone.spread;
            let weights = floats(simd, &self.weights, first) / (sides * sides + 1.0).sqrt() * scale;
            // A leap of pitch must not sweep the cells above the band into it at full weight.
            store(steps.simd_ge(band.top_step).select(zero, weights), &mut self.weights, first);
        }
    }
}

/// Writes each cell's frequency over the note's, as a ratio and in octaves.
#[inline(always)]
fn lay_out<S: Simd>(
    simd: S,
    stretch: f64,
    layout: &Structure,
    ratios: &mut [f32; MAX_CELLS],
    all_octaves: &mut [f32; MAX_CELLS],
) {
    let (places, mapping) = (Places::shared(), layout.mapping);
    let (stretch, stretch_octaves) = (stretch as f32, log2(stretch) as f32);
    for first in layout.vectors::<S>() {
        let numbers = floats(simd, &places.numbers, first);
        let octaves = match mapping {
            Mapping::Additive => floats(simd, &places.octaves, first) + stretch_octaves,
            Mapping::Geometric => floats(simd, &places.octaves, first) * stretch,
            Mapping::Exponential => ((numbers - 1.0) * stretch_octaves).max(-40.0).min(40.0),
        };
        let ratio =
            if mapping == Mapping::Additive { numbers * stretch } else { exp2::<S>(octaves) };
        store(ratio, ratios, first);
        store(octaves, all_octaves, first);
    }
}
