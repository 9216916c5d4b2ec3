//! An elementary automaton on a ring of up to 64 cells, a whole row to an operation.

use crate::automaton::Rule;
use crate::random::Random;
use crate::stream::{BitDac, low_bits};
use fearless_simd::{Level, dispatch};
use std::ops::Range;

/// How many rows back can be read.
pub(super) const KEPT_ROWS: usize = 128;
const ROW_PURPOSE: u64 = u64::from_be_bytes(*b"osc.cell");
const DRAWS: usize = 8;
const TRIAL_STEPS: usize = 64;

/// A first row for a seed. One in which any cells soon freeze is drawn again, a few times.
pub(super) fn drawn_row(rule: u8, cells: u32, seed: u32) -> u64 {
    let (rule, mut random) = (Rule::new(rule), Random::new(seed.into(), ROW_PURPOSE));
    let mut best = None;
    for _ in 0..DRAWS {
        let row = random.word() & low_bits(cells);
        let rows = std::iter::successors(Some(row), |&row| Some(rule.step_ring(row, cells)));
        let later = rows.skip(TRIAL_STEPS).take(TRIAL_STEPS);
        let (ever, always) = later.fold((0, !0), |(ever, always), row| (ever | row, always & row));
        let moving = (ever & !always).count_ones();
        if moving == cells {
            return row;
        }
        best = best.max(Some((moving, row)));
    }
    best.map_or(1, |(_, row)| row)
}

pub(super) struct Automaton {
    simd: Level,
    rule: Rule,
    cells: u32,
    row: u64,
    past: [u64; KEPT_ROWS],
}

impl Automaton {
    pub fn new() -> Self {
        Self {
            simd: crate::vectors::level(),
            rule: Rule::default(),
            cells: 3,
            row: 0,
            past: [0; _],
        }
    }

    /// Sets the row before position 0. [`Self::rewire`] must follow.
    pub fn load(&mut self, row: u64) {
        self.row = row;
    }

    pub fn rewire(&mut self, rule: u8, cells: u32) {
        (self.rule, self.cells) = (Rule::new(rule), cells);
        self.row &= low_bits(cells);
    }

    /// Steps on, and shows `hear` the new rows, a run at a time.
    #[inline(always)]
    pub fn run(&mut self, Range { mut start, end }: Range<u64>, mut hear: impl FnMut(&[u64])) {
        let (rule, cells, mut row) = (self.rule, self.cells, self.row);
        while start < end {
            let rows = &mut self.past[start as usize % KEPT_ROWS..];
            let count = rows.len().min((end - start) as usize);
            for kept in &mut rows[..count] {
                row = rule.step_ring(row, cells);
                *kept = row;
            }
            hear(&rows[..count]);
            start += count as u64;
        }
        self.row = row;
    }

    /// Steps on, and lists the DAC's value before the steps and at each of them.
    pub fn list(&mut self, positions: Range<u64>, dac: BitDac, values: &mut [f32]) {
        // The plain loops gain three-operand shifts and wide vectors from the dispatch.
        dispatch!(self.simd, _ => self.list_here(positions, dac, values));
    }

    #[inline(always)]
    fn list_here(&mut self, positions: Range<u64>, dac: BitDac, values: &mut [f32]) {
        let (mask, weight) = (low_bits(dac.size), 2.0 / low_bits(dac.size) as f64);
        let level = |row: u64| (f64::from((row >> dac.offset & mask) as u32) * weight - 1.0) as f32;
        let mut listed = 1;
        values[0] = level(self.row);
        self.run(
            positions,
            #[inline(always)]
            |rows| {
                for (value, &row) in values[listed..].iter_mut().zip(rows) {
                    *value = level(row);
                }
                listed += rows.len();
            },
        );
    }

    pub fn row_at(&self, position: u64) -> u64 {
        self.past[position as usize % KEPT_ROWS]
    }

    /// After how many steps, up to `longest`, the present row comes back.
    pub fn period(&self, longest: u64) -> Option<u64> {
        let mut row = self.row;
        (1..=longest).find(|_| {
            row = self.rule.step_ring(row, self.cells);
            row == self.row
        })
    }
}
