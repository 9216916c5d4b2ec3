//! The three kinds of rule.

use super::text::{read_digits, read_numbers, write_numbers};
use std::{fmt, str::FromStr};

/// How a row gives the next.
#[derive(Clone, Copy, Debug)]
pub enum Rule<'a> {
    /// Four states, by the sum of a cell and its neighbours.
    States(Totalistic),
    /// Real values, by the mean of a cell and its neighbours.
    Continuous(&'a Curve),
    /// Two states, by Wolfram's number.
    Elementary(u8),
}

impl Rule<'_> {
    /// How many states a cell has, unless it is real-valued.
    pub fn states(self) -> Option<u8> {
        match self {
            Self::States(_) => Some(4),
            Self::Continuous(_) => None,
            Self::Elementary(_) => Some(2),
        }
    }
}

/// The whole number nearest to one in `0..256`. Unlike a cast, this works on vectors everywhere.
#[inline(always)]
pub(super) fn nearest(value: f32) -> u32 {
    // Adding 2^23 leaves it in a float's lowest bits.
    (value + 8_388_608.0).to_bits() & 255
}

/// Ten digits: the next state for each sum, from 0 to 9, of three cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totalistic(u32);

impl Totalistic {
    /// How many sums there are, and so digits.
    pub const SUMS: usize = 10;
    /// The highest number of a rule: 3333333333 in base four.
    pub const LAST: u32 = (1 << (2 * Self::SUMS)) - 1;

    /// The rule whose digits spell `number` in base four.
    pub const fn from_number(number: u32) -> Self {
        Self(number & Self::LAST)
    }

    /// Its digits, read in base four.
    pub const fn number(self) -> u32 {
        self.0
    }

    /// The next state of a cell whose sum with both neighbours is `sum`.
    #[inline]
    pub fn outcome(self, sum: usize) -> u8 {
        (self.0 >> Self::shift(sum) & 3) as u8
    }

    /// The same rule with another outcome for one sum.
    pub fn with_outcome(self, sum: usize, state: u8) -> Self {
        Self(self.0 & !(3 << Self::shift(sum)) | u32::from(state & 3) << Self::shift(sum))
    }

    #[inline]
    fn shift(sum: usize) -> u32 {
        2 * (Self::SUMS - 1 - sum) as u32
    }
}

impl FromStr for Totalistic {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "ten digits from 0 to 3, such as 0100102302";
        let mut digits = [0; Self::SUMS];
        match read_digits(text, &mut digits, EXPECTED)? {
            Self::SUMS => Ok(Self(digits.iter().fold(0, |rule, &digit| rule << 2 | digit as u32))),
            count => Err(format!("expected {EXPECTED}, but found {count}")),
        }
    }
}

impl fmt::Display for Totalistic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..Self::SUMS).try_for_each(|sum| write!(formatter, "{}", self.outcome(sum)))
    }
}

/// Evenly spaced values in 0..=1, joined by straight lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    count: usize,
    points: [f32; Self::MAX_POINTS],
}

impl Curve {
    /// The most values in a curve.
    pub(crate) const MAX_POINTS: usize = 256;

    /// A curve of `count` values. The count and the values are held within their limits.
    pub fn from_fn(count: usize, mut value: impl FnMut(usize) -> f32) -> Self {
        let count = count.clamp(2, Self::MAX_POINTS);
        let point = |index| if index < count { value(index).clamp(0.0, 1.0) } else { 0.0 };
        Self { count, points: std::array::from_fn(point) }
    }

    /// Its values, of which there are at least two.
    pub fn points(&self) -> &[f32] {
        &self.points[..self.count]
    }

    /// The next value of a cell whose neighbourhood has this mean.
    #[inline]
    pub fn at(&self, mean: f32) -> f32 {
        let (index, share) = self.locate(mean);
        let [below, above] = self.line(index);
        below + (above - below) * share
    }

    /// The same for each of a run of means. Looking up the points has a loop to itself, since it
    /// would keep vectors from the rest.
    #[inline(always)]
    pub(super) fn apply(&self, means: &mut [f32]) {
        const RUN: usize = 64;
        let (mut indices, mut lines) = ([0; RUN], [[0.0; 2]; RUN]);
        for values in means.chunks_mut(RUN) {
            for (value, index) in values.iter_mut().zip(&mut indices) {
                (*index, *value) = self.locate(*value);
            }
            for (line, &index) in lines.iter_mut().zip(&indices[..values.len()]) {
                *line = self.line(index);
            }
            for (value, [below, above]) in values.iter_mut().zip(&lines) {
                *value = below + (above - below) * *value;
            }
        }
    }

    /// The point below a mean, and the share of the way from it to the next.
    #[inline(always)]
    fn locate(&self, mean: f32) -> (u32, f32) {
        let place = mean.clamp(0.0, 1.0) * (self.count - 1) as f32;
        let index = nearest((place - 0.5).max(0.0)).min(self.count as u32 - 2);
        (index, place - index as f32)
    }

    #[inline(always)]
    fn line(&self, index: u32) -> [f32; 2] {
        *self.points[index as usize..].first_chunk().unwrap_or(&[0.0; 2])
    }
}

impl FromStr for Curve {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "2 to 256 numbers from 0 to 1, such as 0 1 0";
        let mut points = [0.0; Self::MAX_POINTS];
        match read_numbers(text, &mut points, 0.0..=1.0, EXPECTED)? {
            count @ 2.. => Ok(Self { count, points }),
            count => Err(format!("expected {EXPECTED}, but found {count}")),
        }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_numbers(formatter, self.points())
    }
}
