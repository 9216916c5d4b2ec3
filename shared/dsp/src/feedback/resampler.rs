//! A stereo windowed-sinc resampler between two whole rates, in exact arithmetic.

use crate::band_edge::BandEdge;
use crate::math::{kaiser, sinc};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::ops::Add;

/// Two of these and a hop must fit in the 5 ms that an effect may be late.
pub(super) const REACH_S: f64 = 0.0019;
/// Enough for every phase of the usual rates. An odd rate is served by the nearest phase.
const MOST_TAPS: usize = 1 << 17;
const WINDOW_POINTS: usize = 2048;
/// How far the input may run ahead of what the next output needs.
const SLACK_FRAMES: usize = 512;
const LANES: usize = 16;
/// So many outputs are taken at once where all have the same taps.
const BATCH: usize = 2 * LANES;

#[derive(Clone, Debug)]
pub(super) struct Resampler {
    from: i64,
    to: i64,
    reach: i64,
    phases: i64,
    /// For each phase, `width` taps, oldest first, with zeros in front up to whole vectors.
    taps: Box<[f32]>,
    width: usize,
    /// Rings that are written twice, so that any window is one slice.
    past: [Box<[f32]>; 2],
    mask: usize,
    pushed: i64,
    zeros: usize,
    pub simd: Level,
}

impl Resampler {
    pub fn new(from_hz: u32, to_hz: u32) -> Self {
        let (mut common, mut rest) = (from_hz, to_hz);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        let rate_hz = f64::from(from_hz);
        let reach = ((rate_hz * REACH_S) as usize).max(1);
        let width = (2 * reach).next_multiple_of(LANES);
        let phases = ((to_hz / common) as usize).min(MOST_TAPS / width).max(1);

        let edge = BandEdge::at_rate(from_hz.min(to_hz).into());
        let band = 2.0 * edge.cutoff_hz() / rate_hz;
        let rejection_db = edge.rejection_db(reach as f64, rate_hz);
        let window: Vec<f64> = (0..WINDOW_POINTS + 2)
            .map(|point| kaiser(point as f64 / WINDOW_POINTS as f64, rejection_db))
            .collect();
        let mut taps = Vec::with_capacity(phases * width);
        for phase in 0..phases {
            taps.resize(taps.len() + width - 2 * reach, 0.0);
            taps.extend((1..=2 * reach).map(|index| {
                let distance = (index as f64 - reach as f64 - phase as f64 / phases as f64).abs();
                let point = distance / reach as f64 * WINDOW_POINTS as f64;
                let (near, far) = (window[point as usize], window[point as usize + 1]);
                (band * sinc(band * distance) * (near + (far - near) * point.fract())) as f32
            }));
        }
        let ring = (width + SLACK_FRAMES).next_power_of_two();
        Self {
            from: (from_hz / common).into(),
            to: (to_hz / common).into(),
            reach: reach as i64,
            phases: phases as i64,
            taps: taps.into(),
            width,
            past: [(); 2].map(|()| vec![0.0; 2 * ring].into()),
            mask: ring - 1,
            pushed: 0,
            zeros: ring,
            simd: crate::vectors::level(),
        }
    }

    /// How many input frames an output looks ahead.
    pub fn reach(&self) -> i64 {
        self.reach
    }

    pub fn clear(&mut self) {
        self.past.iter_mut().for_each(|past| past.fill(0.0));
        (self.pushed, self.zeros) = (0, self.mask + 1);
    }

    pub fn is_silent(&self) -> bool {
        self.zeros > self.mask
    }

    pub fn pushed(&self) -> i64 {
        self.pushed
    }

    /// Takes in frames, no more than the slack at a time.
    #[inline]
    pub fn push(&mut self, [left, right]: [&[f32]; 2]) {
        let (place, ring) = (self.pushed as usize & self.mask, self.mask + 1);
        for (past, samples) in self.past.iter_mut().zip([left, right]) {
            let (early, wrapped) = samples.split_at(samples.len().min(ring - place));
            past[place..][..samples.len()].copy_from_slice(samples);
            past[place + ring..][..early.len()].copy_from_slice(early);
            past[..wrapped.len()].copy_from_slice(wrapped);
        }
        self.pushed += left.len() as i64;
        let last_sound = left.iter().zip(right).rev().position(|frame| frame != (&0.0, &0.0));
        self.zeros = last_sound.unwrap_or(self.zeros.saturating_add(left.len()));
    }

    /// Takes in so many zeros, while it [is silent](Self::is_silent).
    pub fn skip(&mut self, frames: i64) {
        self.pushed += frames;
    }

    /// How many outputs the input so far is enough for.
    pub fn outputs_ready(&self) -> i64 {
        ((self.pushed - self.reach).max(0) * self.to + self.from - 1) / self.from
    }

    /// The last input at or before the time of an output.
    #[inline]
    pub fn held(&self, output: i64) -> [f32; 2] {
        let place = (output * self.from).div_euclid(self.to) as usize & self.mask;
        [self.past[0][place], self.past[1][place]]
    }

    /// The outputs from `first` on, which may lie before the start.
    pub fn filter(&self, first: i64, [left, right]: [&mut [f32]; 2]) {
        let time = first * self.from;
        let (mut whole, mut rest) = (time.div_euclid(self.to), time.rem_euclid(self.to));
        if self.from == self.to && (BATCH / 2..=BATCH).contains(&left.len()) {
            return dispatch!(self.simd, simd => {
                for (past, outputs) in self.past.iter().zip([left, right]) {
                    let batch = self.filter_batch(simd, &past[self.window_start(whole)..]);
                    outputs.copy_from_slice(&batch[..outputs.len()]);
                }
            });
        }
        let (whole_step, rest_step) = (self.from / self.to, self.from % self.to);
        dispatch!(self.simd, simd => {
            for (left, right) in left.iter_mut().zip(right) {
                [*left, *right] = self.filter_frame(simd, whole, rest);
                let carry = i64::from(rest + rest_step >= self.to);
                (whole, rest) = (whole + whole_step + carry, rest + rest_step - carry * self.to);
            }
        });
    }

    #[inline(always)]
    fn window_start(&self, whole: i64) -> usize {
        (whole + self.reach + 1 - self.width as i64) as usize & self.mask
    }

    /// The output that lies `rest / to` past the input `whole`. Each lane sums every 16th tap.
    #[inline(always)]
    fn filter_frame<S: Simd>(&self, simd: S, whole: i64, rest: i64) -> [f32; 2] {
        let phase = if self.phases == self.to { rest } else { rest * self.phases / self.to };
        let taps = &self.taps[phase as usize * self.width..][..self.width];
        let start = self.window_start(whole);
        let [left, right] = [&self.past[0][start..], &self.past[1][start..]];
        let mut sums = [f32x16::splat(simd, 0.0); 2];
        let windows = left.chunks_exact(LANES).zip(right.chunks_exact(LANES));
        for (taps, (left, right)) in taps.chunks_exact(LANES).zip(windows) {
            let taps = f32x16::from_slice(simd, taps);
            sums[0] += f32x16::from_slice(simd, left) * taps;
            sums[1] += f32x16::from_slice(simd, right) * taps;
        }
        [total(&sums[0].to_array()), total(&sums[1].to_array())]
    }

    /// The same sums in the same order, with an output in each lane. The later half of the batch
    /// shares the loads of the earlier.
    #[inline(always)]
    fn filter_batch<S: Simd>(&self, simd: S, past: &[f32]) -> [f32; BATCH] {
        let mut parts = [[f32x16::splat(simd, 0.0); LANES]; 2];
        for part in 0..LANES {
            let windows = past[part..][..self.width + LANES].as_chunks::<LANES>().0;
            let mut window = f32x16::load_array_ref(simd, &windows[0]);
            let [mut early, mut late] = [f32x16::splat(simd, 0.0); 2];
            for (taps, next) in self.taps.as_chunks::<LANES>().0.iter().zip(&windows[1..]) {
                early += window * taps[part];
                window = f32x16::load_array_ref(simd, next);
                late += window * taps[part];
            }
            [parts[0][part], parts[1][part]] = [early, late];
        }
        let mut batch = [0.0; BATCH];
        total(&parts[0]).store_slice(&mut batch[..LANES]);
        total(&parts[1]).store_slice(&mut batch[LANES..]);
        batch
    }
}

#[inline(always)]
fn total<T: Copy + Add<Output = T>>(parts: &[T; LANES]) -> T {
    let mut four = [parts[0]; 4];
    for (n, sum) in four.iter_mut().enumerate() {
        *sum = (parts[n] + parts[n + 8]) + (parts[n + 4] + parts[n + 12]);
    }
    (four[0] + four[2]) + (four[1] + four[3])
}
