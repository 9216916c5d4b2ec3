//! Sines whose frequencies stand still: each is added to a few bins of a spectrum, and one inverse
//! transform makes the whole block. So a sine costs the same in a long block as in a short one.
//!
//! Every block starts afresh from whole-number angles, so nothing drifts and blocks need no overlap.
//!
//! The transform has room for two *layers* in each channel. While levels ease, these are the new row
//! and what the old one has beyond it. Otherwise they are the two halves of a longer block.

use super::fourier::{Bin, Fourier, MAX_BINS, conjugate};
use super::lanes::{
    Angles, CYCLE, Floats, QUARTER_CYCLE, angles, cosine, counting, floats, store, width,
};
use super::lobe::{Lobe, REACH, WIDTH};
use super::sines::{Lookahead, Sines};
use fearless_simd::{Level, dispatch, f32x4, f32x8, prelude::*};
use std::sync::LazyLock;

const MIN_BINS: usize = 16;
/// Up to this size, a block does not pay for clearing the largest spectrum.
const FEW_BINS: usize = 128;
/// As many cells as a word has bits.
const BATCH: usize = 64;

/// What is the same for every voice.
pub(super) struct Tables {
    fourier: Fourier,
    lobe: Lobe,
    /// What undoes the lobe's curve. Those for a layer of `n` frames begin at `n`.
    gains: [f32; 2 * MAX_BINS],
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let gain = |index: usize| {
        let frames = 1 << index.max(1).ilog2();
        let share = (index as f64 / f64::from(frames) - 1.5) / 2.0;
        // A real signal has each bin twice.
        (0.5 / Lobe::curve(share.max(-0.25))) as f32
    };
    Tables { fourier: Fourier::new(), lobe: Lobe::new(), gains: std::array::from_fn(gain) }
});

impl Tables {
    /// The first call builds them, so it belongs in a constructor.
    pub fn shared() -> &'static Self {
        &TABLES
    }
}

/// Renders a block, which it shortens if the levels ease for more than a layer holds.
pub(super) fn render(level: Level, sines: &Sines, block: &mut Lookahead) {
    let layer_frames = if sines.levels.is_easing() {
        block.frames = block.frames.min(MAX_BINS);
        block.frames
    } else {
        block.frames.div_ceil(2)
    };
    let bins = layer_frames.next_power_of_two().max(MIN_BINS);
    if bins <= FEW_BINS {
        render_in(level, sines, &mut [Bin::ZERO; FEW_BINS + WIDTH][..bins + WIDTH], block);
    } else {
        render_in(level, sines, &mut [Bin::ZERO; MAX_BINS + WIDTH][..bins + WIDTH], block);
    }
}

/// The spectrum has a bin for each frame of a layer, and room for lobes to reach past both ends.
fn render_in(level: Level, sines: &Sines, spectrum: &mut [Bin], block: &mut Lookahead) {
    dispatch!(level, simd => {
        add_sines(simd, sines, spectrum);
        let spectrum = fold_ends(simd, spectrum);
        Tables::shared().fourier.invert(simd, spectrum);
        write_layers(spectrum, block);
        join_layers(simd, sines, spectrum.len() - 1, block);
    });
}

/// Sines that are ready to go into the spectrum.
#[repr(align(64))]
struct Batch {
    first_bins: [i32; BATCH],
    weights: [[f32; BATCH]; WIDTH],
    /// Each layer's complex amplitude at its middle frame.
    amplitudes: [[f32; 4]; BATCH],
}

#[inline(always)]
fn add_sines<S: Simd>(simd: S, sines: &Sines, spectrum: &mut [Bin]) {
    let bins = spectrum.len() - WIDTH;
    let mut batch = Batch { first_bins: [0; _], weights: [[0.0; _]; _], amplitudes: [[0.0; _]; _] };
    for harmonic in sines.harmonics() {
        for first in (0..sines.cells).step_by(BATCH) {
            let mut sounding = 0;
            for place in (0..BATCH.min(sines.cells - first)).step_by(width::<S>()) {
                sounding |= batch.fill(simd, sines, harmonic, first + place, bins) << place;
            }
            batch.add_to(
                simd,
                sounding,
                &sines.sides[first..][..BATCH],
                sines.now.spread,
                spectrum,
            );
        }
    }
}

impl Batch {
    /// Takes one harmonic of a vector of cells, and gives a bit for each that sounds.
    #[inline(always)]
    fn fill<S: Simd>(
        &mut self,
        simd: S,
        sines: &Sines,
        (harmonic, amplitude): (i32, f32),
        first: usize,
        bins: usize,
    ) -> u64 {
        let steps = angles(simd, &sines.now.steps, first);
        let weights = floats(simd, &sines.now.weights, first)
            * sines.band.gain::<S>(steps.to_float::<Floats<S>>() * harmonic as f32)
            * amplitude;
        let (is_easing, to) = (sines.levels.is_easing(), floats(simd, &sines.levels.to, first));
        let other = if is_easing { floats(simd, &sines.levels.from, first) - to } else { to };
        let levels = [to * weights, other * weights];
        let sounding = (levels[0].abs() + levels[1].abs()).simd_gt(0.0).to_bitmask();
        if sounding == 0 {
            return 0;
        }
        let (place, steps, doublings) = (first % BATCH, steps * harmonic, bins.ilog2());
        store(((steps >> (30 - doublings)) + 1) >> 1, &mut self.first_bins, place);
        let offsets = (steps << (doublings + 1)).to_float::<Floats<S>>() * (1.0 / CYCLE);
        for (row, weights) in self.weights.iter_mut().zip(TABLES.lobe.weights::<S>(offsets)) {
            store(weights, row, place);
        }

        let angle = angles(simd, sines.phases, first) * harmonic + (steps << (doublings - 1));
        let early = phasor::<S>(angle);
        let late = if is_easing { early } else { phasor::<S>(angle + (steps << doublings)) };
        let real = (early[0] * levels[0]).interleave(late[0] * levels[1]);
        let imaginary = (early[1] * levels[0]).interleave(late[1] * levels[1]);
        let (low, high) = (real.0.interleave(imaginary.0), real.1.interleave(imaginary.1));
        for (index, vector) in [low.0, low.1, high.0, high.1].into_iter().enumerate() {
            store(vector, self.amplitudes.as_flattened_mut(), 4 * place + index * width::<S>());
        }
        sounding
    }

    #[inline(always)]
    fn add_to<S: Simd>(
        &self,
        simd: S,
        mut sounding: u64,
        sides: &[f32],
        spread: f32,
        spectrum: &mut [Bin],
    ) {
        let channels = f32x4::splat(simd, -spread).combine(f32x4::splat(simd, spread));
        while sounding != 0 {
            let sine = sounding.trailing_zeros() as usize;
            sounding &= sounding - 1;
            let amplitudes = f32x8::block_splat(f32x4::load_array(simd, self.amplitudes[sine]))
                * (channels * sides[sine] + 1.0);
            let touched = &mut spectrum[self.first_bins[sine] as u32 as usize..][..WIDTH];
            for (bin, weights) in touched.iter_mut().zip(&self.weights) {
                bin.set(bin.get(simd) + amplitudes * weights[sine]);
            }
        }
    }
}

/// The complex number whose real part is the sine of an angle.
#[inline(always)]
fn phasor<S: Simd>(angle: Angles<S>) -> [Floats<S>; 2] {
    [cosine::<S>(angle - QUARTER_CYCLE), -cosine::<S>(angle)]
}

/// Mirrors what lies below zero or above the Nyquist frequency, and gives the bins between.
#[inline(always)]
fn fold_ends<S: Simd>(simd: S, spectrum: &mut [Bin]) -> &mut [Bin] {
    let (bottom, top) = (REACH, spectrum.len() - 1 - REACH);
    for bin in 0..REACH + 1 {
        for (inner, outer) in [(bottom + bin, bottom - bin), (top - bin, top + bin)] {
            let sum = spectrum[inner].get(simd) + conjugate(spectrum[outer].get(simd));
            spectrum[inner].set(sum);
        }
    }
    &mut spectrum[bottom..=top]
}

/// Writes the frames on both sides of the transform's first, one layer after the other.
#[inline(always)]
fn write_layers(pairs: &[Bin], block: &mut Lookahead) {
    let (tables, frames) = (Tables::shared(), pairs.len() - 1);
    for (channel, samples) in [&mut block.left, &mut block.right].into_iter().enumerate() {
        let (early, late) = samples[..2 * frames].as_chunks_mut::<2>().0.split_at_mut(frames / 2);
        for (pair, (early, late)) in early.iter_mut().zip(late).enumerate() {
            let bin = &pairs[tables.fourier.place(pair + 3 * frames / 4, frames)];
            let layers = &bin.0.as_chunks().0[2 * channel..];
            (*early, *late) = (layers[0], layers[1]);
        }
    }
}

/// Gives the layers their true level and, while levels ease, mixes the second into the first.
#[inline(always)]
fn join_layers<S: Simd>(simd: S, sines: &Sines, frames: usize, block: &mut Lookahead) {
    for first in (0..frames).step_by(width::<S>()) {
        let gains = floats(simd, &Tables::shared().gains, frames + first);
        if sines.levels.is_easing() {
            let old_share = -sines.levels.eased::<S>(counting(simd) + first as f32) + 1.0;
            for samples in [&mut block.left, &mut block.right] {
                let old = floats(simd, samples, frames + first) * old_share;
                store((floats(simd, samples, first) + old) * gains, samples, first);
            }
        } else {
            for samples in [&mut block.left, &mut block.right] {
                store(floats(simd, samples, first) * gains, samples, first);
                store(floats(simd, samples, frames + first) * gains, samples, frames + first);
            }
        }
    }
}
