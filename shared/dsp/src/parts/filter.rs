//! Small recursive filters and a plain delay.

use crate::math::tan;
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::PI;

/// The tuning of a trapezoidal state-variable filter, which may change on any sample.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SvfTuning {
    warped: f32,
    damping: f32,
    scale: f32,
}

impl SvfTuning {
    /// The tuning for a corner and a quality factor. The corner is kept below Nyquist.
    pub fn new(corner_hz: f64, quality: f64, rate_hz: f64) -> Self {
        let warped = tan(PI * (corner_hz / rate_hz).clamp(0.0, 0.49));
        let damping = 1.0 / quality;
        let scale = 1.0 / (1.0 + warped * (warped + damping));
        Self { warped: warped as f32, damping: damping as f32, scale: scale as f32 }
    }
}

/// What a state-variable filter gives for one sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SvfOutputs<T = f32> {
    /// Below the corner.
    pub low: T,
    /// Around the corner, with a peak gain of the quality factor.
    pub band: T,
    /// Above the corner.
    pub high: T,
}

/// The memory of a two-pole state-variable filter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Svf {
    band_memory: f32,
    low_memory: f32,
}

impl Svf {
    /// The filter that has these [`Self::memories`].
    #[inline]
    pub fn remembering([band_memory, low_memory]: [f32; 2]) -> Self {
        Self { band_memory, low_memory }
    }

    /// What it remembers of its band, and of its low output.
    #[inline]
    pub fn memories(self) -> [f32; 2] {
        [self.band_memory, self.low_memory]
    }

    /// Filters one sample.
    #[inline]
    pub fn step(&mut self, tuning: &SvfTuning, input: f32) -> SvfOutputs {
        let band = (self.band_memory + tuning.warped * (input - self.low_memory)) * tuning.scale;
        let low = self.low_memory + tuning.warped * band;
        self.band_memory = 2.0 * band - self.band_memory;
        self.low_memory = 2.0 * low - self.low_memory;
        SvfOutputs { low, band, high: input - tuning.damping * band - low }
    }
}

/// Eight [`Svf`]s with their tunings, one in each lane.
pub(crate) struct SvfLanes<S: Simd> {
    warped: f32x8<S>,
    damping: f32x8<S>,
    scale: f32x8<S>,
    band_memory: f32x8<S>,
    low_memory: f32x8<S>,
}

impl<S: Simd> SvfLanes<S> {
    #[inline(always)]
    pub fn new(simd: S, filters: &[Svf; 8], tunings: &[SvfTuning; 8]) -> Self {
        Self {
            warped: f32x8::load_array(simd, tunings.map(|it| it.warped)),
            damping: f32x8::load_array(simd, tunings.map(|it| it.damping)),
            scale: f32x8::load_array(simd, tunings.map(|it| it.scale)),
            band_memory: f32x8::load_array(simd, filters.map(|it| it.band_memory)),
            low_memory: f32x8::load_array(simd, filters.map(|it| it.low_memory)),
        }
    }

    /// [`Svf::step`] in every lane.
    #[inline(always)]
    pub fn step(&mut self, input: f32x8<S>) -> SvfOutputs<f32x8<S>> {
        let band = (self.band_memory + self.warped * (input - self.low_memory)) * self.scale;
        let low = self.low_memory + self.warped * band;
        self.band_memory = band + band - self.band_memory;
        self.low_memory = low + low - self.low_memory;
        SvfOutputs { low, band, high: input - self.damping * band - low }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Svf {
        Svf { band_memory: self.band_memory[lane], low_memory: self.low_memory[lane] }
    }
}

/// A delay of a fixed whole number of frames.
#[derive(Clone, Debug)]
pub struct FixedDelay {
    past: Box<[f32]>,
    oldest: usize,
}

impl FixedDelay {
    /// A silent delay. Zero frames passes the signal straight through.
    pub fn new(frames: usize) -> Self {
        Self { past: vec![0.0; frames].into(), oldest: 0 }
    }

    /// Makes the whole past `value`.
    pub fn fill(&mut self, value: f32) {
        self.past.fill(value);
    }

    /// Delays `samples` in place.
    #[inline]
    pub fn run(&mut self, mut samples: &mut [f32]) {
        while !samples.is_empty() && !self.past.is_empty() {
            let count = samples.len().min(self.past.len() - self.oldest);
            let (now, later) = samples.split_at_mut(count);
            now.swap_with_slice(&mut self.past[self.oldest..][..count]);
            self.oldest += count;
            if self.oldest == self.past.len() {
                self.oldest = 0;
            }
            samples = later;
        }
    }
}
