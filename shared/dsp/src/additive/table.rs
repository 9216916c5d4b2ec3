//! Totalistic rules of any number of states, over wider neighbourhoods.

use super::rule::{Totalistic, nearest};
use super::text::{is_blank, read_digits_below};
use crate::automaton::MAX_CELLS;
use crate::quote;
use std::ops::RangeInclusive;
use std::{fmt, str::FromStr};

const MAX_RADIUS: usize = 6;
const MAX_SUMS: usize = 8 * (2 * MAX_RADIUS + 1) + 1;

/// A cell's next state for each sum of itself and its neighbours. As text it is
/// `STATES RADIUS DIGITS`, with the digit for a sum of 0 first.
///
/// ```
/// let table: bitloam_dsp::additive::Table = "2 2 001110".parse()?;
/// assert_eq!((table.states(), table.radius(), table.outcomes()[2]), (2, 2, 1));
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    states: u8,
    radius: u8,
    outcomes: [u8; MAX_SUMS],
}

impl Table {
    /// How many states a cell can have.
    pub const STATES: RangeInclusive<u8> = 2..=9;
    /// How many neighbours it can have on each side.
    pub const RADII: RangeInclusive<u8> = 1..=MAX_RADIUS as u8;

    /// A table with an outcome for each sum. Every number is held within its limits.
    pub fn from_fn(states: u8, radius: u8, mut outcome: impl FnMut(usize) -> u8) -> Self {
        let held = |value: u8, range: RangeInclusive<u8>| value.clamp(*range.start(), *range.end());
        let (states, radius) = (held(states, Self::STATES), held(radius, Self::RADII));
        let sums = sums(states, radius);
        let outcome = |sum| if sum < sums { outcome(sum).min(states - 1) } else { 0 };
        Self { states, radius, outcomes: std::array::from_fn(outcome) }
    }

    /// How many states a cell has.
    pub fn states(&self) -> u8 {
        self.states
    }

    /// How many neighbours it has on each side.
    pub fn radius(&self) -> u8 {
        self.radius
    }

    /// The next state for each sum, from 0 up.
    pub fn outcomes(&self) -> &[u8] {
        &self.outcomes[..sums(self.states, self.radius)]
    }

    /// The same outline, stretched over other numbers of states and neighbours.
    pub fn resized(&self, states: u8, radius: u8) -> Self {
        let blank = Self::from_fn(states, radius, |_| 0);
        let scale = |value: usize, from: usize, to: usize| (2 * value * to + from) / (2 * from);
        let [from_sum, to_sum] = [self, &blank].map(|table| table.outcomes().len() - 1);
        let [from_top, to_top] = [self, &blank].map(|table| usize::from(table.states - 1));
        Self::from_fn(states, radius, |sum| {
            scale(self.outcomes[scale(sum, to_sum, from_sum)].into(), from_top, to_top) as u8
        })
    }

    /// A state as a cell's value, in 0..=1.
    #[inline(always)]
    pub(super) fn value_of(&self, state: u8) -> f32 {
        f32::from(state.min(self.states - 1)) * (1.0 / f32::from(self.states - 1))
    }

    /// Makes the next generation of a ring, and says whether it differs. On a ring that is shorter
    /// than the neighbourhood, a cell counts as often as it is met.
    #[inline(always)]
    pub(super) fn step(&self, values: &mut [f32]) -> bool {
        let (cells, radius, top) = (values.len(), usize::from(self.radius), self.states - 1);
        let mut ring = [0_u8; MAX_CELLS + 2 * MAX_RADIUS];
        for (state, value) in ring[radius..].iter_mut().zip(&*values) {
            *state = (nearest(value * f32::from(top)) as u8).min(top);
        }
        for beyond in 0..radius {
            ring[radius - 1 - beyond] = ring[radius - 1 - beyond + cells];
            ring[radius + cells + beyond] = ring[radius + beyond];
        }
        let mut sums = [0_u8; MAX_CELLS];
        for shift in 0..=2 * radius {
            for (sum, state) in sums[..cells].iter_mut().zip(&ring[shift..]) {
                *sum = sum.wrapping_add(*state);
            }
        }
        // Looking up has a loop to itself, since it would keep vectors from the rest.
        let states = &mut sums[..cells];
        for state in states.iter_mut() {
            *state = self.outcomes[usize::from(*state).min(MAX_SUMS - 1)];
        }
        for (value, &state) in values.iter_mut().zip(&*states) {
            *value = self.value_of(state);
        }
        *states != ring[radius..][..cells]
    }
}

fn sums(states: u8, radius: u8) -> usize {
    usize::from(states - 1) * usize::from(2 * radius + 1) + 1
}

impl From<Totalistic> for Table {
    fn from(rule: Totalistic) -> Self {
        Self::from_fn(4, 1, |sum| rule.outcome(sum))
    }
}

impl FromStr for Table {
    type Err = String;

    /// Commas and semicolons part the three as spaces do, and may lie between the digits too.
    fn from_str(text: &str) -> Result<Self, String> {
        let is_gap = |mark| is_blank(mark) || mark == ',' || mark == ';';
        let mut words = text.split(is_gap).filter(|word| !word.is_empty());
        let mut number = |name: &str, range: RangeInclusive<u8>| {
            let word = words.next();
            let number = word.and_then(|word| word.parse().ok()).filter(|it| range.contains(it));
            number.ok_or_else(|| {
                let (least, most) = range.into_inner();
                let found = word.map_or("nothing".into(), quote);
                format!(
                    "expected STATES RADIUS DIGITS, such as 2 2 001110, with {name} from {least} to {most}, but found {found}"
                )
            })
        };
        let (states, radius) = (number("STATES", Self::STATES)?, number("RADIUS", Self::RADII)?);
        let (sums, mut outcomes) = (sums(states, radius), [0; MAX_SUMS]);
        let expected = format!(
            "{sums} digits from 0 to {} for {states} states and a radius of {radius}",
            states - 1
        );
        match read_digits_below(
            states,
            &words.collect::<String>(),
            &mut outcomes[..sums],
            &expected,
        )? {
            count if count == sums => Ok(Self { states, radius, outcomes }),
            count => Err(format!("expected {expected}, but found {count}")),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {} ", self.states, self.radius)?;
        self.outcomes().iter().try_for_each(|state| write!(formatter, "{state}"))
    }
}
