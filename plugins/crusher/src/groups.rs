//! The parameters as hosts and controllers show them.

use crate::params::*;
use bitloam_shell::ParamGroup;
use bitloam_shell::common::{GAIN, MIX, SEED};

/// As the editor groups them.
pub const GROUPS: &[ParamGroup] = &[
    ParamGroup::new("Modulator", &[DRIVE, CLOCK, ORDER, DITHER]),
    ParamGroup::new("Logic", &[LOGIC, OPERAND, AMOUNT]),
    ParamGroup::new("Delay", &[DELAY, SYNC, HOLD]),
    ParamGroup::new("Rot", &[ROT, ROT_TYPE, BURST]),
    ParamGroup::new("Jitter", &[JITTER, SLIP]),
    ParamGroup::new("Decoder", &[DECODE, DAC_OFFSET, DAC_SIZE, TONE]),
    ParamGroup::new("Level", &[FOLLOW, IDLE]),
];

/// For a controller's eight knobs, with what a performer reaches for on the first.
pub const PAGES: &[ParamGroup] = &[
    ParamGroup::new("Main", &[DRIVE, CLOCK, ORDER, ROT, JITTER, TONE, MIX, GAIN]),
    ParamGroup::new("Damage", &[ROT, ROT_TYPE, BURST, JITTER, SLIP, DITHER, FOLLOW, SEED]),
    ParamGroup::new("Logic and loop", &[LOGIC, OPERAND, AMOUNT, DELAY, SYNC, HOLD, ROT, CLOCK]),
    ParamGroup::new("Decoder", &[DECODE, DAC_OFFSET, DAC_SIZE, TONE, FOLLOW, IDLE, MIX, GAIN]),
];
