//! Records staircases cell by cell: for `p` in 1..=7, the level at the cell's end less
//! `Σ jump · t^p` over its edges, where `t` runs from 0 to 1 across the cell. That is the mean of
//! the staircase under the weight `p·t^(p-1)`.
//!
//! The sums are first taken over whole bit numbers, which a table gives a byte at a time at any
//! clock. They are then scaled to the clock and shifted to where each cell's first bit falls.

use super::Level;
use super::staircase::{Pairs, Staircase};
pub(super) use super::tables::{ROWS, Tables};
use crate::MAX_SPAN_FRAMES;
use crate::stream::Span;
use crate::stream::clock::{FRACTION_BITS, MAX_SPAN_CELLS};
use crate::stream::group::{Group, LANES, lanes};
use fearless_simd::{dispatch, f32x16, prelude::*, u8x64, u32x16};

/// How many cells of the span before are kept in front of each row.
pub(super) const PAST_CELLS: usize = 16;

const BITS_PER_UNIT: f32 = 1.0 / (1u64 << FRACTION_BITS) as f32;

type Rows<S> = [f32x16<S>; ROWS];

#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Cells {
    pub rows: [[f32; PAST_CELLS + MAX_SPAN_CELLS]; ROWS - 1],
    /// The gains of the stream being added, and zeros after them for the lanes that overhang.
    gains: [f32; MAX_SPAN_FRAMES + LANES],
}

impl Default for Cells {
    fn default() -> Self {
        Self { rows: [[0.0; _]; _], gains: [0.0; _] }
    }
}

impl Cells {
    /// Keeps the end of a finished span as the past, and empties the rest.
    pub fn retire(&mut self, count: usize) {
        for row in &mut self.rows {
            row.copy_within(count..count + PAST_CELLS, 0);
            row[PAST_CELLS..][..count].fill(0.0);
        }
    }

    /// Adds a stream, with its values moved by `offset`.
    pub fn add<Stream: Staircase + ?Sized>(
        &mut self,
        simd: fearless_simd::Level,
        tables: &Tables,
        span: &Span,
        stream: &Stream,
        level: Level,
        offset: f32,
    ) {
        let (gains, overhang) = self.gains.split_at_mut(span.frames);
        gains.iter_mut().zip(level.per_frame).for_each(|(gain, from)| *gain = from * level.clean);
        overhang[..LANES].fill(0.0);
        let floor = Stream::FLOOR + offset;
        match span.most_bits_per_cell() {
            ..=1 => dispatch!(simd, simd => self.add_slow(simd, span, stream, floor)),
            _ => dispatch!(simd, simd => self.add_fast(simd, tables, span, stream, floor)),
        }
    }

    /// With at most one edge to a cell, its moments are plain powers.
    #[inline(always)]
    fn add_slow<S: Simd, Stream: Staircase + ?Sized>(
        &mut self,
        simd: S,
        span: &Span,
        stream: &Stream,
        floor: f32,
    ) {
        let (wait_scale, opening) = (span.wait_scale(), Group::new(simd, span, 0));
        let mut past_heights = stream.heights(&opening, u32x16::splat(simd, 0));
        for first in (0..span.cells()).step_by(LANES) {
            let group = Group::new(simd, span, first);
            let heights = stream.heights(&group, group.closings);
            let waits = (group.waits * wait_scale).min(1.0);
            let mut rows = [heights - past_heights.slide::<{ LANES - 1 }>(heights); ROWS];
            for power in 1..ROWS {
                rows[power] = rows[power - 1] * waits;
            }
            let levels = heights + floor;
            self.record(simd, span, first, levels - rows[1], levels, rows);
            past_heights = heights;
        }
    }

    #[inline(always)]
    fn add_fast<S: Simd, Stream: Staircase + ?Sized>(
        &mut self,
        simd: S,
        tables: &Tables,
        span: &Span,
        stream: &Stream,
        floor: f32,
    ) {
        let (wait_scale, spacing) = (span.wait_scale(), span.bit_spacing());
        let mut scales = [1.0; ROWS];
        for power in 1..ROWS {
            scales[power] = scales[power - 1] * spacing;
        }
        let scales = scales.map(|scale| scale as f32);
        let most_bits = span.most_bits_per_cell();
        let (whole_bits, spare_bit) =
            (most_bits as f32, (1.0 / spacing - f64::from(most_bits)) as f32);
        let full_shares = Stream::closing_share(tables, most_bits).0;
        let short_shares = Stream::closing_share(tables, most_bits - 1).0;
        for first in (0..span.cells()).step_by(LANES) {
            let group = Group::new(simd, span, first);
            let heights = stream.heights(&group, group.closings);
            let mut rows = transpose(stream.moments(&group, tables));
            let is_full = group.counts().simd_eq(most_bits);
            for power in 0..ROWS {
                let full = f32x16::splat(simd, full_shares[power]);
                let share = is_full.select(full, f32x16::splat(simd, short_shares[power]));
                rows[power] += heights * share;
            }
            // The plain mean is what is heard. Its large terms cancel exactly in whole bits, which
            // leaves less rounding noise than an order 8 modulator makes.
            let levels = heights + floor;
            let parts = levels * spare_bit - rows[0] * (group.waits * BITS_PER_UNIT);
            let means = (levels * whole_bits - rows[1] + parts) * scales[1];
            for power in 1..ROWS {
                rows[power] *= scales[power];
            }
            // Pascal's triangle turns sums of t^p into sums of (t + wait)^p.
            let waits = group.waits * wait_scale;
            for lowest in 1..ROWS {
                for power in (1..ROWS).rev() {
                    if power >= lowest {
                        rows[power] += rows[power - 1] * waits;
                    }
                }
            }
            self.record(simd, span, first, means, levels, rows);
        }
    }

    #[inline(always)]
    fn record<S: Simd>(
        &mut self,
        simd: S,
        span: &Span,
        first: usize,
        means: f32x16<S>,
        levels: f32x16<S>,
        moments: Rows<S>,
    ) {
        let frame_shift = span.cells_per_frame.trailing_zeros();
        let gains = f32x16::from_slice(simd, &self.gains[first >> frame_shift..][..LANES]);
        let bytes: u8x64<S> = ((lanes(simd) >> frame_shift) * 0x0404_0404 + 0x0302_0100).bitcast();
        let gains = gains.swizzle_dyn(bytes);
        for (index, total) in self.rows.iter_mut().enumerate() {
            let row = if index == 0 { means } else { levels - moments[index + 1] };
            let total = &mut total[PAST_CELLS + first..][..LANES];
            (f32x16::from_slice(simd, total) + row * gains).store_slice(total);
        }
    }
}

#[inline(always)]
fn transpose<S: Simd>(mut rows: Pairs<S>) -> Rows<S> {
    for _ in 0..ROWS.ilog2() {
        let before = rows;
        for pair in 0..ROWS / 2 {
            (rows[pair], rows[pair + ROWS / 2]) =
                before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    rows
}
