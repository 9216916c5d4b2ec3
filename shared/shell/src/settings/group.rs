//! Parameters in the groups and pages that hosts show.

use super::common::*;
use super::param::Param;

/// So many knobs has a page of remote controls.
pub(crate) const PAGE_KNOBS: usize = 8;

/// Parameters under one name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParamGroup {
    /// What hosts show.
    pub name: &'static str,
    /// Its members.
    pub params: &'static [Param],
}

impl ParamGroup {
    /// A group from its parts.
    pub const fn new(name: &'static str, params: &'static [Param]) -> Self {
        Self { name, params }
    }
}

const fn params_of(route: RouteParams) -> [Param; 6] {
    [route.source, route.from, route.depth, route.curve, route.time, route.sync]
}

const VOICE: ParamGroup = ParamGroup::new(
    "Voice",
    &[
        ATTACK, DECAY, SUSTAIN, RELEASE, VELOCITY, TRANSPOSE, FINE, VOICING, GLIDE, BEND_RANGE,
        MPE, MPE_RANGE, PLAY,
    ],
);
const OF_ALL: [ParamGroup; 5] = [
    ParamGroup::new("Output", &[OUTPUT, SEED, MIX, GAIN, BYPASS]),
    ParamGroup::new("Adapt 1", &params_of(ROUTES[0])),
    ParamGroup::new("Adapt 2", &params_of(ROUTES[1])),
    ParamGroup::new("Adapt 3", &params_of(ROUTES[2])),
    ParamGroup::new("Adapt 4", &params_of(ROUTES[3])),
];

const VOICE_PAGE: ParamGroup =
    ParamGroup::new("Voice", &[ATTACK, DECAY, SUSTAIN, RELEASE, TRANSPOSE, FINE, GLIDE, GAIN]);
const DEPTHS_AND_TIMES: [Param; PAGE_KNOBS] = {
    let [a, b, c, d] = ROUTES;
    [a.depth, b.depth, c.depth, d.depth, a.time, b.time, c.time, d.time]
};
const ADAPT_PAGE: ParamGroup = ParamGroup::new("Adapt", &DEPTHS_AND_TIMES);

/// A plugin's own groups, then the shell's.
pub(crate) fn groups(own: &[ParamGroup], is_instrument: bool) -> Vec<ParamGroup> {
    own.iter().copied().chain(is_instrument.then_some(VOICE)).chain(OF_ALL).collect()
}

/// A plugin's own pages, then the shell's.
pub(crate) fn pages(own: &[ParamGroup], is_instrument: bool) -> Vec<ParamGroup> {
    own.iter().copied().chain(is_instrument.then_some(VOICE_PAGE)).chain([ADAPT_PAGE]).collect()
}
