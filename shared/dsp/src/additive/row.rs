//! A ring of cells, whatever the kind of rule.

use super::rule::{Rule, nearest};
use super::text::read_digits;
use crate::automaton::{self, Colony, Edges, Life, MAX_CELLS, Renewal, Turn};
use crate::random::Random;
use fearless_simd::{Level, dispatch};
use std::str::FromStr;

const FIRST_ROW_PURPOSE: u64 = u64::from_be_bytes(*b"firstrow");
/// A real-valued row whose loudest cell is 80 dB down has died.
const DEAD_BELOW: f32 = 0.01;
/// One whose cells all move less than this has frozen.
const FROZEN_BELOW: f32 = 1e-3;
/// A fading cell ends here, so that it stops costing time and never becomes subnormal.
const ZERO_BELOW: f32 = 1e-6;
const THIRD: f32 = 1.0 / 3.0;

/// A first row as it was written: digits 0 to 3, or none to leave it to the seed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    count: usize,
    digits: [u8; MAX_CELLS],
}

impl Default for Start {
    fn default() -> Self {
        Self { count: 0, digits: [0; MAX_CELLS] }
    }
}

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut digits = [0; MAX_CELLS];
        let count = read_digits(text, &mut digits, "up to 1,024 digits from 0 to 3")?;
        Ok(Self { count, digits })
    }
}

/// Everything that decides the rows.
#[derive(Clone, Copy, Debug)]
pub struct Genes<'a> {
    /// The rule for the next step.
    pub rule: Rule<'a>,
    /// The first row.
    pub start: &'a Start,
    /// How many cells, from 1 to [`MAX_CELLS`].
    pub cells: usize,
    /// The source of random rows.
    pub seed: u64,
    /// Looping and reviving.
    pub renewal: Renewal,
}

/// The present generation. Cells are in 0..=1: the four states are thirds.
#[derive(Clone, Debug)]
pub struct Row {
    values: [f32; MAX_CELLS],
    cells: usize,
    life: Life,
    simd: Level,
}

impl Row {
    /// The first row.
    pub fn first(genes: &Genes) -> Self {
        let (cells, simd) = (genes.cells.clamp(1, MAX_CELLS), Level::new());
        let mut row = Self { values: [0.0; MAX_CELLS], cells, life: Life::new(genes.seed), simd };
        Growth { simd, values: &mut row.values[..cells], genes }.restart();
        row
    }

    /// The cells, lowest partial first.
    pub fn values(&self) -> &[f32] {
        &self.values[..self.cells]
    }

    /// Makes the next generation.
    pub fn advance(&mut self, genes: &Genes, turn: Turn) {
        let mut growth = Growth { simd: self.simd, values: &mut self.values[..self.cells], genes };
        self.life.advance(&mut growth, turn, genes.renewal);
    }

    /// Takes on another number of cells. New ones begin as in the first row.
    pub(super) fn resize(&mut self, genes: &Genes) {
        let first = Self::first(genes);
        self.values[self.cells..].copy_from_slice(&first.values[self.cells..]);
        self.cells = first.cells;
    }
}

struct Growth<'a> {
    simd: Level,
    values: &'a mut [f32],
    genes: &'a Genes<'a>,
}

impl Growth<'_> {
    #[inline(always)]
    fn step_by_rule(&mut self) -> bool {
        match self.genes.rule {
            Rule::States(rule) => self.step_by_sum(|sum| {
                f32::from(rule.outcome(nearest(3.0 * sum).min(9) as usize)) * THIRD
            }),
            Rule::Continuous(curve) => self.step_by_sum(|sum| {
                let value = curve.at(sum * THIRD);
                if value < ZERO_BELOW { 0.0 } else { value }
            }),
            Rule::Elementary(number) => self.step_elementary(number),
        }
    }

    /// Replaces each cell by `outcome` of its sum with both neighbours.
    #[inline(always)]
    fn step_by_sum(&mut self, outcome: impl Fn(f32) -> f32) -> bool {
        let cells = self.values.len();
        let mut ring = [0.0; MAX_CELLS + 2];
        ring[1..=cells].copy_from_slice(self.values);
        (ring[0], ring[cells + 1]) = (self.values[cells - 1], self.values[0]);
        let (left, old, right) = (&ring[..cells], &ring[1..=cells], &ring[2..cells + 2]);
        for (((value, left), old), right) in self.values.iter_mut().zip(left).zip(old).zip(right) {
            *value = outcome(left + right + old);
        }
        self.values.iter().zip(old).any(|(value, old)| (value - old).abs() >= FROZEN_BELOW)
    }

    #[inline(always)]
    fn step_elementary(&mut self, number: u8) -> bool {
        let row = automaton::Row::from_fn(self.values.len(), |cell| self.values[cell] > 0.0);
        let next = row.next(automaton::Rule::new(number), Edges::Ring);
        for (cell, value) in self.values.iter_mut().enumerate() {
            *value = f32::from(u8::from(next.get(cell)));
        }
        next != row
    }
}

impl Colony for Growth<'_> {
    fn restart(&mut self) {
        let Genes { rule, start, seed, .. } = *self.genes;
        if start.count == 0 {
            return self.reseed(&mut Random::new(seed, FIRST_ROW_PURPOSE));
        }
        for (value, &digit) in self.values.iter_mut().zip(&start.digits) {
            *value = match rule {
                Rule::Elementary(_) => f32::from(digit.min(1)),
                _ => f32::from(digit) * THIRD,
            };
        }
    }

    fn step(&mut self) -> bool {
        // The loops are plain; this lets the compiler use the processor's widest vectors for them.
        dispatch!(self.simd, _ => self.step_by_rule())
    }

    fn is_dead(&self) -> bool {
        self.values.iter().all(|&value| value < DEAD_BELOW)
    }

    /// A longer row from the same stream begins with the same cells.
    fn reseed(&mut self, random: &mut Random) {
        let mut source = Random::new(random.word(), 0);
        for value in self.values.iter_mut() {
            *value = match self.genes.rule {
                Rule::States(_) => source.below(4) as f32 * THIRD,
                Rule::Continuous(_) => source.unit() as f32,
                Rule::Elementary(_) => source.below(2) as f32,
            };
        }
        if self.is_dead() {
            self.values[0] = 1.0;
        }
    }
}
