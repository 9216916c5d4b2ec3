//! The values of all parameters at one moment.

use super::common;
use super::info::Info;
use super::param::{Param, synced_period};
use super::routes::RouteParams;
use bitloam_dsp::automaton::Renewal;
use bitloam_dsp::listen::Feature;
use bitloam_dsp::song::Period;
use bitloam_dsp::voice_filter::{FilterMode, FilterSettings};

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

    /// A parameter's value in plain units. One that the plugin does not list has its default, and
    /// fails the contract tests.
    #[inline]
    pub fn get(&self, param: &Param) -> f64 {
        match self.info.index_of(param) {
            Some(index) => self.by_index[index],
            None => self.info.note_unlisted(param),
        }
    }

    /// The same, for a parameter that only some plugins have.
    #[inline]
    pub fn get_or_default(&self, param: &Param) -> f64 {
        self.info.index_of(param).map_or(param.default, |index| self.by_index[index])
    }

    /// One of the voice stage's. An instrument with none may use those IDs for other things.
    #[inline]
    pub(crate) fn of_stage(&self, param: &Param) -> f64 {
        if self.info.has_voice_stage() { self.get(param) } else { param.default }
    }

    /// The voices' filter at note 69, with the second envelope at rest.
    pub fn filter(&self) -> FilterSettings {
        let mode = pick!(@at self.of_stage(&common::FILTER), common::FILTER, {
            "off" => FilterMode::Off,
            "low12" => FilterMode::Low12,
            "low24" => FilterMode::Low24,
            "high12" => FilterMode::High12,
            "high24" => FilterMode::High24,
            "band" => FilterMode::Band,
            "notch" => FilterMode::Notch,
        });
        FilterSettings::new(mode, self.of_stage(&common::CUTOFF), self.of_stage(&common::RESONANCE))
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

    /// The length chosen by a [`Param::sync`], or else the seconds of `time`.
    pub fn period(&self, time: &Param, sync: &Param) -> Period {
        self.synced(sync).unwrap_or_else(|| Period::Seconds(self.get(time)))
    }

    /// The length chosen by a [`Param::sync`], unless that is `off`.
    pub fn synced(&self, sync: &Param) -> Option<Period> {
        synced_period(self.get(sync) as usize)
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

impl RouteParams {
    /// Whether its source is a listener, and so has a use for [`Self::from`].
    pub fn listens(&self, values: &Values) -> bool {
        (1..=Feature::ALL.len()).contains(&(values.whole(&self.source) as usize))
    }
}
