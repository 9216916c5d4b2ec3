//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, MIX, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Source", &[INPUT, EXCITE, TRANSPOSE]),
    ParamGroup::new("Network", &[AGENTS, TOPOLOGY, SEQUENCE]),
    ParamGroup::new("Delays", &[SIZE, SYNC]),
    ParamGroup::new("Loops", &[FEEDBACK, TONE, STABILISER, WIDTH]),
    ParamGroup::new("Listeners", &[ADAPTATION, SPEED]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Main", &[INPUT, FEEDBACK, SIZE, TONE, ADAPTATION, SPEED, MIX, GAIN]),
    ParamGroup::new(
        "Network",
        &[SEED, AGENTS, TOPOLOGY, SEQUENCE, STABILISER, EXCITE, TRANSPOSE, WIDTH],
    ),
];
