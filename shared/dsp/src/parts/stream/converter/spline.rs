//! Convolves the recorded staircase with a B-spline, which has nulls at every multiple of the
//! cell rate: just where noise would otherwise fold into the audio band.
//!
//! Across a bin the spline is replaced by the nearest polynomial, whose weighted sum the bin's
//! moments give. What that leaves out is 135 dB down in the audio band.

use super::bins::{Bins, PAST_BINS};
use super::tables::ROWS;
use crate::stream::clock::{MAX_CELLS_PER_BIN, MAX_SPAN_CELLS};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::array::from_fn;

/// The spline's length in cells.
pub(super) const ORDER: usize = ROWS - 1;
/// The output for a cell describes the signal this many cells before that cell's start.
pub(super) const DELAY_CELLS: f64 = ORDER as f64 / 2.0 - 1.0;
/// How many cells a bin can add to.
const REACH_CELLS: usize = ORDER + MAX_CELLS_PER_BIN - 1;

/// So many bins share the loading of each weight.
const LANES: usize = 16;

/// The coefficients of the powers of `t`, the lowest first.
type Polynomial = [f64; ORDER];

#[derive(Clone, Debug)]
pub(super) struct Spline {
    cells_per_bin: usize,
    /// What each row of a bin adds to the output so many cells after the bin's first.
    weights: [[f32; REACH_CELLS]; ORDER],
}

impl Spline {
    pub fn new(cells_per_bin: usize) -> Self {
        let fits: [Polynomial; REACH_CELLS] = from_fn(|age| fit(age, cells_per_bin));
        let of_mean = |fit: Polynomial, power: usize| fit[power] / (power + 1) as f64;
        // The later rows lack the plain mean, so it takes their weights as well.
        let weight = |fit: Polynomial, row: usize| match row {
            0 => (0..ORDER).map(|power| of_mean(fit, power)).sum(),
            _ => of_mean(fit, row),
        };
        let row = |row: usize| fits.map(|fit| weight(fit, row) as f32);
        Self { cells_per_bin, weights: from_fn(row) }
    }

    /// Writes the cells of so many bins.
    pub fn run(&self, simd: Level, bins: &Bins, output: &mut [f32; MAX_SPAN_CELLS], count: usize) {
        let output = &mut output[..count.next_multiple_of(LANES) * self.cells_per_bin];
        let vectors = output.as_chunks_mut().0;
        dispatch!(simd, simd => if self.cells_per_bin == 1 {
            for (index, output) in vectors.iter_mut().enumerate() {
                let [cells] = self.cells(simd, bins, index * LANES);
                cells.store_array(output);
            }
        } else {
            for (index, [early, late]) in vectors.as_chunks_mut().0.iter_mut().enumerate() {
                let [firsts, seconds] = self.cells(simd, bins, index * LANES);
                let cells = firsts.interleave(seconds);
                cells.0.store_array(early);
                cells.1.store_array(late);
            }
        });
    }

    /// A vector for each cell of a bin, with a bin to a lane.
    #[inline(always)]
    fn cells<S: Simd, const CELLS: usize>(
        &self,
        simd: S,
        bins: &Bins,
        first: usize,
    ) -> [f32x16<S>; CELLS] {
        let mut totals = [f32x16::splat(simd, 0.0); CELLS];
        // The high moments are the smallest terms, and go first to keep their digits.
        for (row, weights) in bins.rows.iter().zip(&self.weights).rev() {
            let row = &row[first..][..PAST_BINS + LANES];
            for (cell, total) in totals.iter_mut().enumerate() {
                let mut sum = f32x16::from_slice(simd, &row[PAST_BINS..]) * weights[cell];
                for age in 1..ORDER.div_ceil(CELLS) {
                    let moments = f32x16::from_slice(simd, &row[PAST_BINS - age..][..LANES]);
                    sum += moments * weights[age * CELLS + cell];
                }
                *total += sum;
            }
        }
        totals
    }
}

/// The polynomial nearest to the spline across a bin, for the output `age` cells after the bin's
/// first. Legendre's polynomials are orthogonal, so each finds its share by itself.
fn fit(age: usize, cells_per_bin: usize) -> Polynomial {
    let moments: Polynomial = from_fn(|power| {
        let cells = (0..cells_per_bin).filter(|&cell| (cell..cell + ORDER).contains(&age));
        let sum: f64 = cells.map(|cell| moment(&piece(age - cell), cell, power)).sum();
        sum / cells_per_bin.pow(power as u32) as f64
    });
    let mut fit = [0.0; ORDER];
    for degree in 0..ORDER {
        let legendre: Polynomial = from_fn(|power| {
            sign(degree + power) * choose(degree, power) * choose(degree + power, power)
        });
        let share: f64 = legendre.iter().zip(moments).map(|(term, moment)| term * moment).sum();
        for (fit, term) in fit.iter_mut().zip(legendre) {
            *fit += (2 * degree + 1) as f64 * share * term;
        }
    }
    fit
}

/// The spline at `age + 1 - t`, from its truncated powers.
fn piece(age: usize) -> Polynomial {
    let degree = ORDER - 1;
    from_fn(|power| {
        let term = |knot: usize| {
            let distance = (age + 1 - knot).pow((degree - power) as u32) as f64;
            sign(knot + power) * choose(ORDER, knot) * choose(degree, power) * distance
        };
        (0..=age).map(term).sum::<f64>() / (1..=degree).product::<usize>() as f64
    })
}

/// The integral of `piece(t) · (start + t)^power` from 0 to 1.
fn moment(piece: &Polynomial, start: usize, power: usize) -> f64 {
    let term = |k: usize| {
        let integral: f64 = piece.iter().zip(k + 1..).map(|(term, n)| term / n as f64).sum();
        choose(power, k) * start.pow((power - k) as u32) as f64 * integral
    };
    (0..=power).map(term).sum()
}

fn choose(n: usize, k: usize) -> f64 {
    (0..k).fold(1, |ways, i| ways * n.saturating_sub(i) / (i + 1)) as f64
}

fn sign(turns: usize) -> f64 {
    if turns.is_multiple_of(2) { 1.0 } else { -1.0 }
}
