//! How values lie along a knob. Hosts store positions, so none of this may ever change.

use super::number::round_to_digits;
use bitloam_dsp::math::{exp, exp2, expm1, ln, ln_1p, log2};
use bitloam_dsp::stream::MAX_CLOCK_HZ;

/// A count moves evenly over about this many steps, and by ratios after that.
const COUNT_KNEE: f64 = 8.0;
const SNAP_SHARE: f64 = 1e-4;
/// Positions near 0 are finer than this, but a preset must be able to write the whole value.
const KEPT_DIGITS: i32 = 12;

/// The values of a parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// From a least to a greatest value, evenly.
    Linear(f64, f64),
    /// From a least value above zero to a greatest, by equal ratios.
    Log(f64, f64),
    /// From zero to a greatest value (the second): evenly up to a knee (the first), then by ratios.
    FromZero(f64, f64),
    /// Whole numbers, evenly. Hosts see the steps. There may be up to 2^22 of them.
    Whole(i32, i32),
    /// Whole numbers up to about half a million, with most of the travel given to the small ones.
    Count(u32, u32),
    /// Whole hertz from a least value to 12.288 MHz, which snap to the usual sample rates.
    Clock(f64),
    /// The index of one of these words.
    Choice(&'static [&'static str]),
    /// 0 for off, 1 for on.
    Toggle,
}

impl Range {
    /// The least and the greatest value.
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Self::Linear(min, max) | Self::Log(min, max) => (min, max),
            Self::FromZero(_, max) => (0.0, max),
            Self::Whole(min, max) => (min.into(), max.into()),
            Self::Count(min, max) => (min.into(), max.into()),
            Self::Clock(min) => (min, MAX_CLOCK_HZ),
            Self::Choice(words) => (0.0, (words.len() - 1) as f64),
            Self::Toggle => (0.0, 1.0),
        }
    }

    /// The words of a choice or a toggle.
    pub const fn words(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Choice(words) => Some(words),
            Self::Toggle => Some(&["off", "on"]),
            _ => None,
        }
    }

    /// Whether it glides to a new value. The others jump.
    pub fn is_continuous(self) -> bool {
        matches!(self, Self::Linear(..) | Self::Log(..) | Self::FromZero(..) | Self::Clock(_))
    }

    /// Whether hosts know it as a list of even steps.
    pub fn is_stepped(self) -> bool {
        matches!(self, Self::Whole(..) | Self::Choice(_) | Self::Toggle)
    }

    /// Where an even start gives way to ratios, counted from the least value.
    fn knee(self) -> Option<f64> {
        match self {
            Self::FromZero(knee, _) => Some(knee),
            Self::Count(..) => Some(COUNT_KNEE),
            _ => None,
        }
    }

    pub(crate) fn position_of(self, value: f64) -> f32 {
        let (min, max) = self.bounds();
        let value = if value.is_nan() { min } else { self.settle(value.clamp(min, max)) };
        let position = match (self, self.knee()) {
            (_, Some(knee)) => ln_1p((value - min) / knee) / ln_1p((max - min) / knee),
            (Self::Log(..) | Self::Clock(_), _) => ln(value / min) / ln(max / min),
            _ => (value - min) / (max - min),
        };
        position as f32
    }

    /// The value at a position, which may lie off either end.
    pub(crate) fn value_at(self, position: f64) -> f64 {
        let (min, max) = self.bounds();
        if position >= 1.0 {
            return max;
        }
        let position = position.max(0.0);
        self.settle(match (self, self.knee()) {
            (_, Some(knee)) => min + knee * expm1(position * ln_1p((max - min) / knee)),
            (Self::Log(..) | Self::Clock(_), _) => min * exp(position * ln(max / min)),
            _ => min + position * (max - min),
        })
    }

    pub(crate) fn tidy_value_at(self, position: f32) -> f64 {
        let value = self.value_at(position.into());
        if !self.is_continuous() {
            return value;
        }
        let (min, max) = self.bounds();
        (0..=8)
            .map(|digits| if digits == 0 { 0.0 } else { round_to_digits(value, digits) })
            .find(|&short| (min..=max).contains(&short) && self.position_of(short) == position)
            .map_or_else(|| round_to_digits(value, KEPT_DIGITS), |short| self.settle(short))
    }

    /// The nearest value that the range has.
    fn settle(self, value: f64) -> f64 {
        match self {
            Self::Linear(..) | Self::Log(..) | Self::FromZero(..) => value,
            // Rounding can bring a clock within reach of a rate, where it would not read back.
            Self::Clock(_) => snap_clock(snap_clock(value).round()).round(),
            _ => value.round(),
        }
    }
}

fn snap_clock(clock_hz: f64) -> f64 {
    let nearest_octave = |rate_hz: f64| rate_hz * exp2(log2(clock_hz / rate_hz).round());
    [8000.0, nearest_octave(44_100.0), nearest_octave(48_000.0)]
        .into_iter()
        .find(|rate_hz| (clock_hz - rate_hz).abs() <= SNAP_SHARE * rate_hz)
        .unwrap_or(clock_hz)
}
