//! Two-state automata with three-cell neighbourhoods, stepped 64 cells at a time.

use super::Colony;
use crate::random::Random;
use std::{fmt, str::FromStr};

/// The most cells in a [`Row`].
pub const MAX_CELLS: usize = 1024;
const WORDS: usize = MAX_CELLS / 64;

/// What the outermost cells see beyond the row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edges {
    /// A dead cell.
    #[default]
    Zero,
    /// The other end.
    Ring,
}

/// One of the 256 elementary rules, by Wolfram's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// The rule as an exclusive-or of products of cells, which takes the fewest operations. Term
    /// `4·left + 2·centre + right` is all ones if the product of those cells takes part.
    terms: [u64; 8],
}

impl Rule {
    /// Bit `4·left + 2·centre + right` of `number` is that neighbourhood's outcome.
    #[inline]
    pub fn new(mut number: u8) -> Self {
        for (reach, lower) in [(1, 0x55), (2, 0x33), (4, 0x0F)] {
            number ^= (number & lower) << reach;
        }
        Self { terms: std::array::from_fn(|bit| u64::from(number >> bit & 1).wrapping_neg()) }
    }

    /// The outcomes of 64 neighbourhoods, one in each bit.
    #[inline]
    pub(crate) fn apply(&self, left: u64, centre: u64, right: u64) -> u64 {
        let with_centre = |term: usize| self.terms[term] ^ (centre & self.terms[term + 2]);
        let with_right = |term: usize| with_centre(term) ^ (right & with_centre(term + 1));
        with_right(0) ^ (left & with_right(4))
    }

    /// Steps a ring of 1 to 64 cells written as a binary number: the rightmost cell is bit 0.
    #[inline]
    pub(crate) fn step_ring(&self, ring: u64, cells: u32) -> u64 {
        let left = ring >> 1 | ring << (cells - 1);
        let right = ring << 1 | ring >> (cells - 1);
        self.apply(left, ring, right) & u64::MAX >> (64 - cells)
    }
}

/// Up to [`MAX_CELLS`] cells. Cell 0 is the leftmost, and the first digit of the row's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// Cell `i` is bit `i % 64` of word `i / 64`. Bits past the last cell are zero.
    words: [u64; WORDS],
    cells: usize,
}

impl Row {
    /// The row of `cells` cells that `is_alive` describes.
    #[inline]
    pub fn from_fn(cells: usize, is_alive: impl Fn(usize) -> bool) -> Self {
        let cells = cells.min(MAX_CELLS);
        let pack = |word: usize| {
            let range = word * 64..cells.min(word * 64 + 64);
            range.fold(0, |bits, cell| bits | u64::from(is_alive(cell)) << (cell % 64))
        };
        Self { words: std::array::from_fn(pack), cells }
    }

    /// A row with about half of its cells alive, and at least one. A longer row from the same
    /// stream begins with the same cells.
    pub(crate) fn random(cells: usize, random: &mut Random) -> Self {
        let source = Random::new(random.word(), 0);
        let words = std::array::from_fn(|word| source.word_at(word as u64));
        let mut row = Self { words, cells: MAX_CELLS }.resized(cells);
        if row.is_dead() {
            row.set(cells / 2, true);
        }
        row
    }

    /// The same row cut short, or padded on the right with dead cells.
    pub fn resized(mut self, cells: usize) -> Self {
        self.cells = cells.min(MAX_CELLS);
        if let Some((last, beyond)) = self.words[self.cells / 64..].split_first_mut() {
            *last &= (1 << (self.cells % 64)) - 1;
            beyond.fill(0);
        }
        self
    }

    /// How many cells it has. Empty text reads as a row of none.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// Whether a cell is alive. Those past the end are not.
    #[inline]
    pub fn get(&self, cell: usize) -> bool {
        self.words.get(cell / 64).is_some_and(|word| word >> (cell % 64) & 1 == 1)
    }

    /// Changes a cell, unless it is past the end.
    pub fn set(&mut self, cell: usize, alive: bool) {
        if cell < self.cells && self.get(cell) != alive {
            self.words[cell / 64] ^= 1 << (cell % 64);
        }
    }

    /// Whether no cell is alive.
    pub fn is_dead(&self) -> bool {
        self.words == [0; WORDS]
    }

    /// The next generation.
    pub fn next(&self, rule: Rule, edges: Edges) -> Self {
        let Some(last) = self.cells.checked_sub(1) else { return *self };
        let beyond = |cell| u64::from(edges == Edges::Ring && self.get(cell));
        let mut next = *self;
        for index in 0..=last / 64 {
            let centre = self.words[index];
            let from_left = if index == 0 { beyond(last) } else { self.words[index - 1] >> 63 };
            let from_right = if index == last / 64 {
                beyond(0) << (last % 64)
            } else {
                self.words[index + 1] << 63
            };
            next.words[index] =
                rule.apply(centre << 1 | from_left, centre, centre >> 1 | from_right);
        }
        next.resized(self.cells)
    }

    /// Reads up to `most_cells` digits 0 and 1. Spaces, line ends and a byte-order mark are skipped.
    pub fn read(text: &str, most_cells: usize) -> Result<Self, String> {
        let most_cells = most_cells.min(MAX_CELLS);
        let mut row = Self::default();
        for digit in text.chars().filter(|&c| !c.is_whitespace() && c != '\u{feff}') {
            if !matches!(digit, '0' | '1') {
                return Err(format!("cell {} is {digit:?}, but a cell is 0 or 1", row.cells + 1));
            }
            if row.cells == most_cells {
                return Err(format!("a row has at most {most_cells} cells"));
            }
            row.cells += 1;
            row.set(row.cells - 1, digit == '1');
        }
        Ok(row)
    }
}

impl FromStr for Row {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text, MAX_CELLS)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.cells).try_for_each(|cell| write!(formatter, "{}", u8::from(self.get(cell))))
    }
}

/// An elementary automaton that [`Life`](super::Life) can run. Any field may change at any time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Elementary {
    /// The rule for the next step.
    pub rule: Rule,
    /// The edges for the next step.
    pub edges: Edges,
    /// The row that a loop returns to.
    pub first: Row,
    /// The present generation.
    pub row: Row,
}

impl Colony for Elementary {
    fn restart(&mut self) {
        self.row = self.first;
    }

    fn step(&mut self) -> bool {
        let next = self.row.next(self.rule, self.edges);
        std::mem::replace(&mut self.row, next) != next
    }

    fn is_dead(&self) -> bool {
        self.row.is_dead()
    }

    fn reseed(&mut self, random: &mut Random) {
        self.row = Row::random(self.row.cells, random);
    }
}
