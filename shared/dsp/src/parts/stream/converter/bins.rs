//! Records staircases bin by bin: for `p` in 1..=7, the level at the bin's end less
//! `Σ jump · t^p` over its edges, where `t` runs from 0 to 1 across the bin. That is the mean of
//! the staircase under the weight `p·t^(p-1)`. The first row has the plain mean, and each other
//! what its own exceeds that by, which keeps the numbers and their rounding small.
//!
//! The sums are first taken over whole bit numbers, which a table gives a byte at a time at any
//! clock. They are then scaled to the clock and shifted to where each bin's first bit falls.

use super::Level;
use super::borders::{Borders, LANES, MAX_BORDERS};
use super::staircase::{Room, Staircase};
use super::survey::Survey;
use super::tables::{Moments, ROWS, Tables};
use crate::stream::Span;
use crate::stream::clock::{FRACTION_BITS, MAX_SPAN_BINS};
use crate::stream::transpose::transpose_squares;
use fearless_simd::{dispatch, f32x4, f32x8, prelude::*, u32x8};

/// How many bins of the span before are kept in front of each row.
pub(super) const PAST_BINS: usize = 8;

const BITS_PER_UNIT: f32 = 1.0 / (1u64 << FRACTION_BITS) as f32;

/// A vector for each power, with a bin to a lane.
type Rows<S> = [f32x8<S>; ROWS];

#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Bins {
    pub rows: [[f32; PAST_BINS + MAX_SPAN_BINS]; ROWS - 1],
    // The rest describes the stream that is being added.
    borders: Borders,
    survey: Survey,
    /// Each bin's gain, and zeros after them for the lanes that overhang.
    gains: [f32; MAX_BORDERS],
    room: Room,
}

impl Default for Bins {
    fn default() -> Self {
        Self {
            rows: [[0.0; _]; _],
            borders: Borders::default(),
            survey: Survey::default(),
            gains: [0.0; _],
            room: Room::default(),
        }
    }
}

impl Bins {
    /// Forgets the past. A survey goes too, since lanes that overhang would pass on a NaN in it.
    pub fn clear(&mut self) {
        (self.rows, self.survey) = ([[0.0; _]; _], Survey::default());
    }

    /// Keeps the end of a finished span as the past, and empties the rest.
    pub fn retire(&mut self, count: usize) {
        for row in &mut self.rows {
            row.copy_within(count..count + PAST_BINS, 0);
            row[PAST_BINS..][..count].fill(0.0);
        }
    }

    /// Adds a stream, with its values moved by `offset`. The span's cells must be bins.
    pub fn add<Stream: Staircase + ?Sized>(
        &mut self,
        simd: fearless_simd::Level,
        tables: &Tables,
        span: &Span,
        stream: &Stream,
        level: Level,
        offset: f32,
    ) {
        let floor = Stream::FLOOR + offset;
        dispatch!(simd, simd => {
            self.spread_gains(span, level);
            self.borders.find(simd, span);
            stream.survey(simd, tables, &self.borders, &mut self.room, &mut self.survey);
            if self.borders.most_bits > 1 {
                self.add_fast(simd, span, Stream::closing_shares(tables), floor);
            } else {
                self.add_slow(simd, span, floor);
            }
        });
    }

    #[inline(always)]
    fn spread_gains(&mut self, span: &Span, level: Level) {
        let (gains, overhang) = self.gains.split_at_mut(span.cells());
        let frames = level.per_frame.iter().map(|gain| gain * level.clean);
        match span.cells_per_frame {
            // The usual rates get a loop that the compiler can widen.
            2 => gains.as_chunks_mut().0.iter_mut().zip(frames).for_each(|(to, it)| *to = [it; 2]),
            1 => gains.iter_mut().zip(frames).for_each(|(to, it)| *to = it),
            count => gains.chunks_exact_mut(count).zip(frames).for_each(|(to, it)| to.fill(it)),
        }
        overhang[..LANES].fill(0.0);
    }

    /// With at most one edge to a bin, its moments are plain powers.
    #[inline(always)]
    fn add_slow<S: Simd>(&mut self, simd: S, span: &Span, floor: f32) {
        let wait_scale = span.wait_scale();
        for first in vector_starts(span) {
            let heights = load(simd, &self.survey.heights, first + 1);
            let waits = (load(simd, &self.borders.waits, first) * wait_scale).min(1.0);
            let mut rows = [heights - load(simd, &self.survey.heights, first); ROWS];
            for power in 1..ROWS {
                rows[power] = rows[power - 1] * waits;
            }
            self.record(simd, first, heights + floor - rows[1], rows[1] - rows[2], rows);
        }
    }

    #[inline(always)]
    fn add_fast<S: Simd>(&mut self, simd: S, span: &Span, closing_shares: &[Moments], floor: f32) {
        let (wait_scale, spacing) = (span.wait_scale(), span.bit_spacing());
        let most_bits = self.borders.most_bits;
        let (whole_bits, spare_bit) =
            (most_bits as f32, (1.0 / spacing - f64::from(most_bits)) as f32);
        let mut scales = [1.0; ROWS];
        for power in 1..ROWS {
            scales[power] = scales[power - 1] * spacing;
        }
        let scales = splats(simd, scales.map(|scale| scale as f32));
        let full_shares = splats(simd, closing_shares[most_bits as usize].0);
        let short_shares = splats(simd, closing_shares[most_bits as usize - 1].0);
        for first in vector_starts(span) {
            let heights = load(simd, &self.survey.heights, first + 1);
            let waits = load(simd, &self.borders.waits, first);
            let is_full =
                u32x8::from_slice(simd, &self.borders.shortfalls[first..][..LANES]).simd_eq(0);
            let mut rows = transpose(simd, &self.survey.sums[first..][..LANES]);
            for power in 0..ROWS {
                rows[power] += heights * is_full.select(full_shares[power], short_shares[power]);
            }
            // The first two rows are what is heard. Their large terms cancel exactly in whole bits,
            // which leaves less rounding noise than an order 8 modulator makes.
            let (levels, wait_bits) = (heights + floor, waits * BITS_PER_UNIT);
            let late_jumps = rows[0] * wait_bits;
            let parts = levels * spare_bit - late_jumps;
            let means = (levels * whole_bits - rows[1] + parts) * scales[1];
            // The tilt is `Σ jump · t · (1 - t)`, split into whole bits and parts in the same way.
            let rest_bits = -wait_bits + spare_bit;
            let parts = rows[1] * (rest_bits - wait_bits) + late_jumps * (rest_bits + whole_bits);
            let tilts = (rows[1] * whole_bits - rows[2] + parts) * scales[2];
            for power in 1..ROWS {
                rows[power] *= scales[power];
            }
            // Pascal's triangle turns sums of t^p into sums of (t + wait)^p.
            let waits = waits * wait_scale;
            for lowest in 1..ROWS {
                for power in (1..ROWS).rev() {
                    if power >= lowest {
                        rows[power] += rows[power - 1] * waits;
                    }
                }
            }
            rows[1] = levels - means;
            self.record(simd, first, means, tilts, rows);
        }
    }

    /// Adds the first two rows, and makes the others from the moments.
    #[inline(always)]
    fn record<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        means: f32x8<S>,
        tilts: f32x8<S>,
        moments: Rows<S>,
    ) {
        let gains = load(simd, &self.gains, first);
        for (index, total) in self.rows.iter_mut().enumerate() {
            let row = match index {
                0 => means,
                1 => tilts,
                _ => moments[1] - moments[index + 1],
            };
            let total = &mut total[PAST_BINS + first..][..LANES];
            (f32x8::from_slice(simd, total) + row * gains).store_slice(total);
        }
    }
}

#[inline(always)]
fn splats<S: Simd>(simd: S, values: [f32; ROWS]) -> Rows<S> {
    let mut rows = [f32x8::splat(simd, 0.0); ROWS];
    for (row, value) in rows.iter_mut().zip(values) {
        *row = f32x8::splat(simd, value);
    }
    rows
}

/// The first bin of each vector. The plain bound spares the loops their checks.
#[inline(always)]
fn vector_starts(span: &Span) -> impl Iterator<Item = usize> {
    (0..span.cells().min(MAX_SPAN_BINS).div_ceil(LANES)).map(|index| index * LANES)
}

#[inline(always)]
fn load<S: Simd>(simd: S, row: &[f32], first: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &row[first..][..LANES])
}

#[inline(always)]
fn transpose<S: Simd>(simd: S, bins: &[Moments]) -> Rows<S> {
    let mut rows = [f32x8::splat(simd, 0.0); ROWS];
    for (half, square) in rows.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        for (bin, row) in square.iter_mut().enumerate() {
            let early = f32x4::from_slice(simd, &bins[bin].0[4 * half..][..4]);
            *row = early.combine(f32x4::from_slice(simd, &bins[bin + 4].0[4 * half..][..4]));
        }
        *square = transpose_squares(*square);
    }
    rows
}
