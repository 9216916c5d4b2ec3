//! Where each partial lies, how loud it is at most, and where it stands between the speakers.

use super::Wave;
use super::lanes::{CYCLE, LANES, ease, exp2, floats};
use crate::automaton::MAX_CELLS;
use crate::math::{self, log2, pow};
use fearless_simd::{f32x16, i32x16, prelude::*};
use std::sync::LazyLock;

/// The level of a voice whose cells are all fully alive. It leaves room for chords.
const FULL_RMS: f32 = 0.14;
const DB_PER_DOUBLING: f32 = 6.020_6;
const HEARING_HZ: [f32; 2] = [20.0, 20_000.0];
/// Partials fade out between these frequencies, below which they would only use up headroom.
const BOTTOM_HZ: [f32; 2] = [8.0, 16.0];
/// The top of clean sound at low sample rates. Nearer to a half, a steady sine loses precision.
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

    /// Whether any of these has less than full gain.
    #[inline(always)]
    pub fn is_near_top<S: Simd>(self, steps: f32x16<S>) -> bool {
        steps.simd_gt(self.top_step * (1.0 - TOP_FADE_SHARE)).any_true()
    }

    #[inline(always)]
    pub fn gain<S: Simd>(self, step: f32x16<S>) -> f32x16<S> {
        ease((self.top_step - step) * self.per_fade_step)
    }
}

/// What is the same for every voice.
pub(super) struct Places {
    numbers: [f32; MAX_CELLS],
    octaves: [f32; MAX_CELLS],
    sides: [f32; MAX_CELLS],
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
    /// From -1, left, to 1, right.
    pub sides: [f32; MAX_CELLS],
}

impl Tuning {
    pub const SILENT: Self =
        Self { steps: [0; MAX_CELLS], weights: [0.0; MAX_CELLS], sides: [0.0; MAX_CELLS] };

    /// The weights share out a fixed power among the partials within hearing. So the level
    /// depends on neither the row nor the sample rate, and hardly on the number of cells.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, tone: Spectrum, layout: &Structure, rate_hz: f64) {
        let (places, Structure { mapping, cells, raw, .. }) = (Places::shared(), layout);
        let (mapping, cells, band) = (*mapping, *cells, Band::new(rate_hz, *raw));
        let (stretch, stretch_octaves) = (tone.stretch as f32, log2(tone.stretch) as f32);
        let (note_hz, note_octaves) = (tone.note_hz as f32, log2(tone.note_hz) as f32);
        let note_step = (tone.note_hz / rate_hz) as f32 * CYCLE;
        let [lowest, highest] = HEARING_HZ.map(|hz| log2(f64::from(hz)) as f32);
        let slope = tone.tilt_db / DB_PER_DOUBLING;
        let zero = f32x16::splat(simd, 0.0);
        let mut power = zero;
        let mut first_octaves = 0.0;
        for first in (0..cells).step_by(LANES) {
            let numbers = floats(simd, &places.numbers, first);
            let octaves = match mapping {
                Mapping::Additive => floats(simd, &places.octaves, first) + stretch_octaves,
                Mapping::Geometric => floats(simd, &places.octaves, first) * stretch,
                Mapping::Exponential => ((numbers - 1.0) * stretch_octaves).max(-40.0).min(40.0),
            };
            let ratios =
                if mapping == Mapping::Additive { numbers * stretch } else { exp2(octaves) };
            let steps: i32x16<S> = ((ratios * note_step).min(HIGHEST_STEP) + 0.5).to_int();
            steps.store_slice(&mut self.steps[first..first + LANES]);

            let hz = ratios * note_hz;
            let heard_octaves = (octaves + note_octaves).max(lowest).min(highest) - lowest;
            if first == 0 {
                first_octaves = heard_octaves[0];
            }
            let weights = exp2(heard_octaves * slope)
                * ease((hz - BOTTOM_HZ[0]) * (1.0 / (BOTTOM_HZ[1] - BOTTOM_HZ[0])))
                * (cells as f32 + 1.0 - numbers).max(0.0).min(1.0);
            // A gentle edge, or the level would ripple as a bend carries partials across it.
            let heard = weights * ease((1.25 - hz * (1.0 / HEARING_HZ[1])) * 2.0);
            power += heard * heard;

            let sides = floats(simd, &places.sides, first) * tone.spread;
            sides.store_slice(&mut self.sides[first..first + LANES]);
            // A leap of pitch must not sweep the cells above the band into it at full weight.
            let is_above = (ratios * note_step).simd_ge(band.top_step);
            let weights = is_above.select(zero, weights / (sides * sides + 1.0).sqrt());
            weights.store_slice(&mut self.weights[first..first + LANES]);
        }
        // The floor keeps a last partial at the edge of hearing from being turned up without end.
        let floor = 0.5 * math::exp2(f64::from(2.0 * first_octaves * slope)) as f32;
        let scale = FULL_RMS * (2.0 / power.reduce_sum().max(floor)).sqrt();
        for first in (0..cells).step_by(LANES) {
            let weights = floats(simd, &self.weights, first) * scale;
            weights.store_slice(&mut self.weights[first..first + LANES]);
        }
    }
}
