//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Counter", &[CLOCK, TUNE, START, SPLIT, RHYTHM, STEP]),
    ParamGroup::new("Network", &[VARIATION]),
    ParamGroup::new("Bend", &[DAMAGE, TOUCH, TOUCH_SIZE, TOUCH_X, TOUCH_Y]),
    ParamGroup::new("Sound", &[PROBE, TONE, SPREAD]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Main", &[CLOCK, TUNE, START, VARIATION, DAMAGE, TONE, SPREAD, GAIN]),
    ParamGroup::new("Bend", &[TOUCH, TOUCH_X, TOUCH_Y, TOUCH_SIZE, DAMAGE, SEED, PROBE, TONE]),
    ParamGroup::new("Rhythm", &[RHYTHM, SPLIT, STEP, CLOCK, TUNE, START, VARIATION, GAIN]),
];
