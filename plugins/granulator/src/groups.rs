//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, MIX, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Grains", &[SCATTER, PITCH, REVERSE, GRAIN_SIZE, DENSITY, FREEZE]),
    ParamGroup::new("Automaton", &[RULE, CELLS, EDGES, REVIVE, START_FROM]),
    ParamGroup::new("Steps", &[GRAIN, SYNC, LOOP, RAMP]),
    ParamGroup::new("Bands", &[SPACING, KEY, SCALE, LOW, HIGH, BANDWIDTH, FLOOR]),
    ParamGroup::new("Level and pan", &[NORMALISE, SPREAD]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Grains", &[SCATTER, PITCH, REVERSE, GRAIN_SIZE, DENSITY, FREEZE, MIX, GAIN]),
    ParamGroup::new("Automaton", &[RULE, CELLS, EDGES, GRAIN, SYNC, RAMP, LOOP, SEED]),
    ParamGroup::new("Bands", &[SPACING, LOW, HIGH, BANDWIDTH, KEY, SCALE, FLOOR, SPREAD]),
];
