//! Records staircases cell by cell: the level at the cell's end, and `Σ jump · t^p` over its
//! edges for `p` in 1..=7, where `t` runs from 0 to 1 across the cell.
//!
//! The sums are first taken over whole bit numbers, which a table gives a byte at a time at any
//! clock. Eight cells at once are then scaled to the clock and shifted to where their first bit falls.

use super::{Level, Plane};
use crate::stream::clock::{Cell, MAX_SPAN_CELLS};
use crate::stream::{Span, low_bits};
use fearless_simd::{dispatch, f32x8, prelude::*};
use std::sync::OnceLock;

/// The level and seven moments.
pub(super) const ROWS: usize = 8;
/// How many cells of the span before are kept in front of each row.
pub(super) const PAST_CELLS: usize = 16;
const LANES: usize = 8;
/// A cell has at most 70 bits.
const MOST_BYTES: usize = 9;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Moments([f32; ROWS]);

pub(super) struct Tables {
    /// The edges on both sides of each bit, for each byte of a cell. Byte 0 starts with the bit
    /// before the cell.
    bytes: [[Moments; 256]; MOST_BYTES],
    /// Entry `n` is a lone edge at the start of the cell's `n`th bit, and entry 0 is none.
    edges: [Moments; 128],
}

impl Tables {
    pub fn shared() -> &'static Self {
        static TABLES: OnceLock<Box<Tables>> = OnceLock::new();
        TABLES.get_or_init(|| {
            let edge = |n: usize, power: usize| match n {
                0 => 0.0,
                _ => (n as i64 - 1).pow(power as u32) as f64,
            };
            let byte = |place: usize, byte: usize| {
                let set =
                    || (0..8).filter(move |bit| byte >> bit & 1 == 1).map(|bit| 8 * place + bit);
                let sum = |power| set().map(|n| edge(n, power) - edge(n + 1, power)).sum::<f64>();
                Moments(std::array::from_fn(|power| sum(power) as f32))
            };
            Box::new(Self {
                bytes: std::array::from_fn(|place| std::array::from_fn(|value| byte(place, value))),
                edges: std::array::from_fn(|n| {
                    Moments(std::array::from_fn(|power| edge(n, power) as f32))
                }),
            })
        })
    }
}

#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Cells {
    pub rows: [[f32; PAST_CELLS + MAX_SPAN_CELLS]; ROWS],
}

impl Default for Cells {
    fn default() -> Self {
        Self { rows: [[0.0; _]; _] }
    }
}

/// The value of a set of planes at one position.
#[inline(always)]
pub(super) fn value_at(planes: &[Plane], position: u64) -> f32 {
    planes.iter().fold(-1.0, |value, plane| {
        value + f32::from(plane.bits.bit(position.wrapping_sub(plane.lag_bits))) * plane.weight
    })
}

impl Cells {
    /// Keeps the end of a finished span as the past, and empties the rest.
    pub fn retire(&mut self, count: usize) {
        for row in &mut self.rows {
            row.copy_within(count..count + PAST_CELLS, 0);
            row[PAST_CELLS..][..count].fill(0.0);
        }
    }

    pub fn add_planes(
        &mut self,
        simd: fearless_simd::Level,
        tables: &Tables,
        span: &Span,
        planes: &[Plane],
        level: Level,
    ) {
        dispatch!(simd, simd => match span.most_bits_per_cell() {
            ..=1 => self.add_stepping(simd, tables, span, |position| value_at(planes, position), level),
            2..=16 => self.add_bytes::<_, 2>(simd, tables, span, planes, level),
            17..=32 => self.add_bytes::<_, 4>(simd, tables, span, planes, level),
            _ => self.add_bytes::<_, MOST_BYTES>(simd, tables, span, planes, level),
        });
    }

    pub fn add_values(
        &mut self,
        simd: fearless_simd::Level,
        tables: &Tables,
        span: &Span,
        value_at: impl Fn(u64) -> f32,
        level: Level,
    ) {
        dispatch!(simd, simd => self.add_stepping(simd, tables, span, value_at, level));
    }

    #[inline(always)]
    fn add_bytes<S: Simd, const BYTES: usize>(
        &mut self,
        simd: S,
        tables: &Tables,
        span: &Span,
        planes: &[Plane],
        level: Level,
    ) {
        let load = |moments: &Moments| f32x8::from_slice(simd, &moments.0);
        self.add(
            simd,
            span,
            level,
            #[inline(always)]
            |cell| {
                let (mut sum, mut value) = (f32x8::splat(simd, 0.0), -1.0);
                for plane in planes {
                    let before = cell.first.wrapping_sub(plane.lag_bits + 1);
                    let word = plane.bits.read(before);
                    let last = match BYTES {
                        MOST_BYTES => plane.bits.bit(before.wrapping_add(cell.count.into())),
                        _ => word >> cell.count & 1 == 1,
                    };
                    // The last bit has no edge after it within the cell, so it is looked up apart.
                    let mut moments =
                        load(&tables.edges[(cell.count * u32::from(last)) as usize % 128]);
                    let bytes = (word & low_bits(cell.count)).to_le_bytes();
                    for (table, &byte) in tables.bytes.iter().zip(&bytes[..BYTES.min(8)]) {
                        moments += load(&table[usize::from(byte)]);
                    }
                    if BYTES == MOST_BYTES {
                        let rest = plane.bits.read(before.wrapping_add(64))
                            & low_bits(cell.count.saturating_sub(64));
                        moments += load(&tables.bytes[8][usize::from(rest as u8)]);
                    }
                    sum += moments * plane.weight;
                    value += f32::from(last) * plane.weight;
                }
                (sum, value)
            },
        );
    }

    #[inline(always)]
    fn add_stepping<S: Simd>(
        &mut self,
        simd: S,
        tables: &Tables,
        span: &Span,
        value_at: impl Fn(u64) -> f32,
        level: Level,
    ) {
        let mut value = value_at(span.positions().start.wrapping_sub(1));
        self.add(
            simd,
            span,
            level,
            #[inline(always)]
            |cell| {
                let mut sum = f32x8::splat(simd, 0.0);
                for (position, edge) in (cell.first..).zip(&tables.edges[1..=cell.count as usize]) {
                    let next = value_at(position);
                    sum += f32x8::from_slice(simd, &edge.0) * (next - value);
                    value = next;
                }
                (sum, value)
            },
        );
    }

    /// `measure` gives a cell's moments over whole bit numbers, and its final value.
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        span: &Span,
        level: Level,
        mut measure: impl FnMut(Cell) -> (f32x8<S>, f32),
    ) {
        let spacing = span.bit_spacing();
        let mut scales = [1.0; ROWS];
        for power in 1..ROWS {
            scales[power] = scales[power - 1] * spacing;
        }
        let (wait_scale, frame_shift) = (span.wait_scale(), span.cells_per_frame.ilog2());
        let mut moments = [f32x8::splat(simd, 0.0); LANES];
        let (mut values, mut waits, mut gains) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for first in (0..span.cells()).step_by(LANES) {
            let count = (span.cells() - first).min(LANES);
            for lane in 0..count {
                let cell = span.cell(first + lane);
                (moments[lane], values[lane]) = measure(cell);
                waits[lane] = if cell.count == 0 { 0.0 } else { cell.wait as f32 };
                gains[lane] = level.per_frame[(first + lane) >> frame_shift];
            }
            gains[count..].fill(0.0);
            let mut rows = transpose(moments);
            for (row, scale) in rows.iter_mut().zip(scales) {
                *row *= scale as f32;
            }
            // Pascal's triangle turns sums of t^p into sums of (t + wait)^p.
            let waits = f32x8::from_slice(simd, &waits) * wait_scale;
            for lowest in 1..ROWS {
                for power in (lowest..ROWS).rev() {
                    rows[power] += rows[power - 1] * waits;
                }
            }
            rows[0] = f32x8::from_slice(simd, &values);
            let gains = f32x8::from_slice(simd, &gains) * level.clean;
            for (row, total) in rows.into_iter().zip(&mut self.rows) {
                let total = &mut total[PAST_CELLS + first..][..LANES];
                (f32x8::from_slice(simd, total) + row * gains).store_slice(total);
            }
        }
    }
}

#[inline(always)]
fn transpose<S: Simd>(mut rows: [f32x8<S>; LANES]) -> [f32x8<S>; LANES] {
    for _ in 0..3 {
        let before = rows;
        for pair in 0..LANES / 2 {
            (rows[2 * pair], rows[2 * pair + 1]) =
                before[pair].interleave(before[pair + LANES / 2]);
        }
    }
    rows
}
