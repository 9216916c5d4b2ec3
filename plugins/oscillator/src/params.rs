//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::oscillator::{MAX_DELAY_STEPS, MAX_NODES};
use bitloam_shell::{Param, Range, TextField, Unit};

pub const SOURCE: Param = Param::choice(
    "source",
    "Source",
    &["lfsr", "fcsr", "network", "automaton"],
    "lfsr",
    "What makes the wave. LFSR and FCSR buzz like old consoles, and hiss at a large Width; Network is reedy; Automaton is glassy or noisy",
);
pub const TUNE: Param = Param::choice(
    "tune",
    "Tune",
    &["fixed", "track", "cycle"],
    "cycle",
    "Ignore the key, speed the clock up with it, or play the pattern's cycle in tune. For noise, lengthen the pattern too, as Width does",
);
/// The default register has 31 steps, so this keeps it in tune when it tracks.
pub const CLOCK: Param = Param::new(
    "clock",
    "Clock",
    Range::Clock(1.0),
    Unit::Hertz,
    31.0 * 440.0,
    "Steps per second at note 69 (A4), unless a cycle is being played in tune",
);
pub const WIDTH: Param =
    Param::whole("width", "Width", 1, 32, 5, "A short register buzzes, a long one hisses")
        .in_unit(Unit::Named("bits"));
pub const TWIST: Param =
    Param::whole("twist", "Twist", 0, 65_535, 0, "Flips taps: each value is another timbre");
pub const NETWORK: Param = Param::choice(
    "network",
    "Network",
    &["ring4", "cross2", "nand2", "random"],
    "ring4",
    "One of three published networks, or one wired by the seed",
);
pub const NODES: Param =
    Param::whole("nodes", "Nodes", 2, MAX_NODES as i32, 6, "The size of the random network");
pub const DELAYS: [Param; 4] = [
    delay("delay1", "Delay 1", 3.0, "How late node 1 answers; longer is lower and rougher"),
    delay("delay2", "Delay 2", 7.0, "How late node 2 answers; longer is lower and rougher"),
    delay("delay3", "Delay 3", 11.0, "How late node 3 answers; longer is lower and rougher"),
    delay("delay4", "Delay 4", 5.0, "How late node 4 answers; longer is lower and rougher"),
];
pub const RULE: Param =
    Param::whole("rule", "Rule", 0, 255, 30, "How a cell follows from itself and its neighbours");
pub const CELLS: Param =
    Param::whole("cells", "Cells", 3, 64, 11, "A small ring gives a tone, a large one noise");
pub const DAC_OFFSET: Param = Param::whole(
    "dac_offset",
    "Lowest bit",
    0,
    63,
    0,
    "Where the window of bits that are heard begins",
);
pub const DAC_SIZE: Param =
    Param::whole("dac_size", "Bits heard", 1, 32, 2, "One bit is a hard pulse; more are rounder")
        .in_unit(Unit::Named("bits"));
pub const TONE: Param = Param::tone("A low-pass over all voices; at the top it is out of the way");
pub const STEREO: Param = Param::percent(
    "stereo",
    "Stereo",
    0.0,
    "Blends in a right channel that is slightly sharp and starts elsewhere in the pattern",
);

pub const TAPS: TextField = TextField::new(
    "taps",
    "Taps",
    "maximal",
    "The bits that are fed back: a mask such as 0xB400, or maximal for the longest pattern",
);
pub const START: TextField = TextField::new(
    "start",
    "Start",
    "",
    "The automaton's first row in 0 and 1, with bit 0 last; empty draws it from the seed",
);

pub const ALL: &[Param] = &[
    SOURCE, TUNE, CLOCK, WIDTH, TWIST, NETWORK, NODES, DELAYS[0], DELAYS[1], DELAYS[2], DELAYS[3],
    RULE, CELLS, DAC_OFFSET, DAC_SIZE, TONE, STEREO,
];

const fn delay(id: &'static str, name: &'static str, default: f64, tip: &'static str) -> Param {
    Param::new(id, name, Range::Count(0, MAX_DELAY_STEPS), Unit::Named("steps"), default, tip)
}
