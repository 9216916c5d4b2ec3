//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Automaton", &[KIND, RULE, WOLFRAM, CELLS]),
    ParamGroup::new("Generations", &[PERIOD, SYNC, LOOP, SMOOTH, REVIVE, VARY]),
    ParamGroup::new("Partials", &[MAPPING, STRETCH, TILT, SPREAD]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Main", &[CELLS, PERIOD, SMOOTH, MAPPING, STRETCH, TILT, SPREAD, GAIN]),
    ParamGroup::new("Automaton", &[KIND, RULE, WOLFRAM, SEED, SYNC, LOOP, REVIVE, VARY]),
];
