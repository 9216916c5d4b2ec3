//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Source", &[SOURCE]),
    ParamGroup::new("Feedback", &[WIDTH, TWIST]),
    ParamGroup::new("Network", &[NETWORK, NODES, DELAYS[0], DELAYS[1], DELAYS[2], DELAYS[3]]),
    ParamGroup::new("Ring", &[RULE, CELLS]),
    ParamGroup::new("Window", &[DAC_OFFSET, DAC_SIZE]),
    ParamGroup::new("Pitch", &[TUNE, CLOCK]),
    ParamGroup::new("Colour", &[TONE, STEREO]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Main", &[SOURCE, TUNE, CLOCK, DAC_OFFSET, DAC_SIZE, TONE, STEREO, GAIN]),
    ParamGroup::new(
        "Register and ring",
        &[WIDTH, TWIST, RULE, CELLS, SEED, DAC_OFFSET, DAC_SIZE, TONE],
    ),
    ParamGroup::new(
        "Network",
        &[NETWORK, NODES, DELAYS[0], DELAYS[1], DELAYS[2], DELAYS[3], SEED, CLOCK],
    ),
];
