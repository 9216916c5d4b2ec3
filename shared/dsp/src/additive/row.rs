//! A ring of cells, whatever the kind of rule.

use super::rule::{Rule, nearest};
use super::table::Table;
use super::text::read_digits_below;
use crate::automaton::{self, Colony, Life, MAX_CELLS, Renewal, Turn};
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

/// A first row as it was written: digits 0 to 3, or up to a table's highest state, or none to leave
/// it to the seed.
#[derive(Clone, Debug, Eq)]
pub struct Start {
    count: usize,
    digits: [u8; MAX_CELLS],
}

impl Default for Start {
    fn default() -> Self {
        Self { count: 0, digits: [0; MAX_CELLS] }
    }
}

impl PartialEq for Start {
    fn eq(&self, other: &Self) -> bool {
        self.digits[..self.count] == other.digits[..other.count]
    }
}

impl Start {
    /// Reads a first row that may hold any of a table's states. A digit up to 3 is always allowed,
    /// and one that the rule lacks counts as its highest state.
    pub fn for_table(text: &str, table: &Table) -> Result<Self, String> {
        Self::read(text, table.states().max(4))
    }

    fn read(text: &str, states: u8) -> Result<Self, String> {
        let mut digits = [0; MAX_CELLS];
        let expected = format!("up to 1,024 digits from 0 to {}", states - 1);
        let count = read_digits_below(states, text, &mut digits, &expected)?;
        Ok(Self { count, digits })
    }
}

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text, 4)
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

/// [`Genes`], with a table that may stand in for their rule.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Automaton<'a> {
    /// Everything else that decides the rows.
    pub genes: Genes<'a>,
    /// The rule for the next step, if it is not that of `genes`.
    pub table: Option<&'a Table>,
}

impl<'a> Automaton<'a> {
    /// Without a table, the rows are those of `genes`.
    pub fn new(genes: Genes<'a>, table: Option<&'a Table>) -> Self {
        Self { genes, table }
    }

    /// How many states a cell has, unless it is real-valued.
    pub fn states(&self) -> Option<u8> {
        self.table.map(Table::states).or(self.genes.rule.states())
    }

    /// The first row.
    pub fn first_row(&self) -> Row {
        let Self { ref genes, table } = *self;
        let (cells, simd) = (genes.cells.clamp(1, MAX_CELLS), crate::vectors::level());
        let mut row = Row { values: [0.0; MAX_CELLS], cells, life: Life::new(genes.seed), simd };
        Growth { simd, values: &mut row.values[..cells], genes, table }.restart();
        row
    }

    /// Makes a row's next generation.
    pub fn advance(&self, row: &mut Row, turn: Turn) {
        let Self { ref genes, table } = *self;
        let mut growth =
            Growth { simd: row.simd, values: &mut row.values[..row.cells], genes, table };
        row.life.advance(&mut growth, turn, genes.renewal);
    }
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
        Automaton::new(*genes, None).first_row()
    }

    /// The cells, lowest partial first.
    pub fn values(&self) -> &[f32] {
        &self.values[..self.cells]
    }

    /// Makes the next generation.
    pub fn advance(&mut self, genes: &Genes, turn: Turn) {
        Automaton::new(*genes, None).advance(self, turn);
    }

    /// Takes on another number of cells. New ones begin as in the first row.
    pub(super) fn resize(&mut self, automaton: &Automaton) {
        let first = automaton.first_row();
        self.values[self.cells..].copy_from_slice(&first.values[self.cells..]);
        self.cells = first.cells;
    }
}

struct Growth<'a> {
    simd: Level,
    values: &'a mut [f32],
    genes: &'a Genes<'a>,
    table: Option<&'a Table>,
}

impl Growth<'_> {
    #[inline(always)]
    fn step_by_rule(&mut self) -> bool {
        if let Some(table) = self.table {
            return table.step(self.values);
        }
        match self.genes.rule {
            Rule::States(rule) => self.step_by_sum(
                #[inline(always)]
                |sums| {
                    for sum in sums {
                        *sum = f32::from(rule.outcome(nearest(3.0 * *sum).min(9) as usize)) * THIRD;
                    }
                },
            ),
            Rule::Continuous(curve) => self.step_by_sum(
                #[inline(always)]
                |values| {
                    values.iter_mut().for_each(|sum| *sum *= THIRD);
                    curve.apply(values);
                    for value in values {
                        *value = if *value < ZERO_BELOW { 0.0 } else { *value };
                    }
                },
            ),
            Rule::Elementary(number) => self.step_elementary(number),
        }
    }

    /// The row, between copies of its last cell and its first.
    #[inline(always)]
    fn ring(&self) -> [f32; MAX_CELLS + 2] {
        let (cells, mut ring) = (self.values.len(), [0.0; _]);
        ring[1..=cells].copy_from_slice(self.values);
        (ring[0], ring[cells + 1]) = (self.values[cells - 1], self.values[0]);
        ring
    }

    /// Replaces each cell by its sum with both neighbours, which `apply` turns into its outcome.
    #[inline(always)]
    fn step_by_sum(&mut self, apply: impl Fn(&mut [f32])) -> bool {
        let ring = self.ring();
        for (value, [left, old, right]) in self.values.iter_mut().zip(ring.array_windows()) {
            *value = left + right + old;
        }
        apply(self.values);
        self.values.iter().zip(&ring[1..]).any(|(value, old)| (value - old).abs() >= FROZEN_BELOW)
    }

    #[inline(always)]
    fn step_elementary(&mut self, number: u8) -> bool {
        let (ring, rule) = (self.ring(), automaton::Rule::new(number));
        let bit = |value: &f32| u64::from(*value > 0.0);
        for (value, [left, old, right]) in self.values.iter_mut().zip(ring.array_windows()) {
            *value = (rule.apply(bit(left), bit(old), bit(right)) as i32 & 1) as f32;
        }
        self.values.iter().zip(&ring[1..]).any(|(value, old)| bit(value) != bit(old))
    }
}

impl Colony for Growth<'_> {
    fn restart(&mut self) {
        let Genes { rule, start, seed, .. } = *self.genes;
        if start.count == 0 {
            return self.reseed(&mut Random::new(seed, FIRST_ROW_PURPOSE));
        }
        for (value, &digit) in self.values.iter_mut().zip(&start.digits) {
            *value = match (self.table, rule) {
                (Some(table), _) => table.value_of(digit),
                (_, Rule::Elementary(_)) => f32::from(digit.min(1)),
                _ => f32::from(digit.min(3)) * THIRD,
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
            *value = match (self.table, self.genes.rule) {
                (Some(table), _) => table.value_of(source.below(table.states().into()) as u8),
                (_, Rule::States(_)) => source.below(4) as f32 * THIRD,
                (_, Rule::Continuous(_)) => source.unit() as f32,
                (_, Rule::Elementary(_)) => source.below(2) as f32,
            };
        }
        if self.is_dead() {
            self.values[0] = 1.0;
        }
    }
}
