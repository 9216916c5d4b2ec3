//! The values of all parameters at one moment.

use crate::param::synced_period;
use crate::{Info, Param, common};
use bitloam_dsp::automaton::Renewal;
use bitloam_dsp::song::Period;

/// What an engine makes its settings from. Reading never allocates.
#[derive(Clone)]
pub struct Values {
    info: &'static Info,
    pub(crate) by_index: Box<[f64]>,
}

impl Values {
    pub(crate) fn at(info: &'static Info, positions: &[f32]) -> Self {
        let values = info.params.iter().zip(positions).map(|(param, &at)| param.value_at(at));
        Self { info, by_index: values.collect() }
    }

    /// A parameter's value in plain units. One that the plugin lacks has its default.
    #[inline]
    pub fn get(&self, param: &Param) -> f64 {
        self.info.index_of(param).map_or(param.default, |index| self.by_index[index])
    }

    /// A whole number that is not negative.
    #[inline]
    pub fn whole(&self, param: &Param) -> u32 {
        self.get(param) as u32
    }

    /// A toggle, or whether a choice is any but its first.
    #[inline]
    pub fn is_on(&self, param: &Param) -> bool {
        self.get(param) != 0.0
    }

    /// What a choice stands for, given a meaning for each of its words in order.
    #[inline]
    pub fn pick<T: Copy, const N: usize>(&self, param: &Param, meanings: [T; N]) -> T {
        meanings[(self.get(param) as usize).min(N - 1)]
    }

    /// The length chosen by a [`Param::sync`], or else the seconds of `time`.
    pub fn period(&self, time: &Param, sync: &Param) -> Period {
        synced_period(self.get(sync) as usize).unwrap_or_else(|| Period::Seconds(self.get(time)))
    }

    /// What [`common::LOOP`] and [`common::REVIVE`] say.
    pub fn renewal(&self) -> Renewal {
        Renewal { loop_generations: self.whole(&common::LOOP), revive: self.is_on(&common::REVIVE) }
    }

    /// The `seed`.
    pub fn seed(&self) -> u64 {
        self.get(&common::SEED) as u64
    }

    /// Whether `output` is `raw`.
    pub fn is_raw(&self) -> bool {
        self.is_on(&common::OUTPUT)
    }
}
