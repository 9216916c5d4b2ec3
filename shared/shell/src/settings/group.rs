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
        MPE, MPE_RANGE, PLAY, RESTRIKE, GLIDE_FROM, MTS,
    ],
);
const OF_STAGE: &[ParamGroup] = &[
    ParamGroup::new("Filter", &[FILTER, CUTOFF, RESONANCE, KEY_TRACK, SWEEP]),
    ParamGroup::new("Envelope 2", &[ATTACK2, DECAY2, SUSTAIN2, RELEASE2]),
    ParamGroup::new("Unison", &[UNISON, DETUNE, UNISON_SPREAD]),
];
const OF_ALL: [ParamGroup; 5] = [
    ParamGroup::new("Output", &[OUTPUT, SEED, MIX, GAIN, BYPASS]),
    ParamGroup::new("Adapt 1", &params_of(ROUTES[0])),
    ParamGroup::new("Adapt 2", &params_of(ROUTES[1])),
    ParamGroup::new("Adapt 3", &params_of(ROUTES[2])),
    ParamGroup::new("Adapt 4", &params_of(ROUTES[3])),
];

const VOICE_PAGE: ParamGroup =
    ParamGroup::new("Voice", &[ATTACK, DECAY, SUSTAIN, RELEASE, TRANSPOSE, FINE, GLIDE, GAIN]);
const STAGE_PAGES: &[ParamGroup] = &[
    ParamGroup::new(
        "Filter",
        &[CUTOFF, RESONANCE, KEY_TRACK, SWEEP, ATTACK2, DECAY2, SUSTAIN2, RELEASE2],
    ),
    OF_STAGE[2],
];
const DEPTHS_AND_TIMES: [Param; PAGE_KNOBS] = {
    let [a, b, c, d] = ROUTES;
    [a.depth, b.depth, c.depth, d.depth, a.time, b.time, c.time, d.time]
};
const ADAPT_PAGE: ParamGroup = ParamGroup::new("Adapt", &DEPTHS_AND_TIMES);

/// A plugin's own groups, then the shell's.
pub(crate) fn groups(own: &[ParamGroup], is_instrument: bool, has_stage: bool) -> Vec<ParamGroup> {
    [own, only(is_instrument, &[VOICE]), &OF_ALL, only(has_stage, OF_STAGE)].concat()
}

/// A plugin's own pages, then the shell's.
pub(crate) fn pages(own: &[ParamGroup], is_instrument: bool, has_stage: bool) -> Vec<ParamGroup> {
    [own, only(is_instrument, &[VOICE_PAGE]), &[ADAPT_PAGE], only(has_stage, STAGE_PAGES)].concat()
}

fn only(has_them: bool, groups: &[ParamGroup]) -> &[ParamGroup] {
    if has_them { groups } else { &[] }
}
