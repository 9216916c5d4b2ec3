//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::stream::{MAX_DELAY_S, MAX_SLIP_BITS};
use bitloam_shell::Range::{Clock, Count, FromZero, Linear};
use bitloam_shell::{Param, TextField, Unit};

pub const DRIVE: Param = Param::new(
    "drive",
    "Drive",
    Linear(-24.0, 24.0),
    Unit::Decibels,
    0.0,
    "Level into the modulator; too much distorts",
);
pub const CLOCK: Param = Param::new(
    "clock",
    "Clock",
    Clock(4000.0),
    Unit::Hertz,
    352_800.0,
    "Bits per second: fast is clean, slow is crushed",
);
pub const ORDER: Param =
    Param::whole("order", "Order", 1, 8, 2, "Higher orders push more of the noise above hearing");
pub const DITHER: Param =
    Param::percent("dither", "Dither", 0.0, "Trades whistling idle tones for even hiss");
pub const LOGIC: Param = Param::choice(
    "logic",
    "Logic",
    &["off", "not", "and", "or", "xor", "mean"],
    "off",
    "Combines the stream with a second one, bit by bit",
);
pub const OPERAND: Param = Param::choice(
    "operand",
    "Operand",
    &["delay", "sidechain", "lfsr"],
    "delay",
    "The second stream: its own past, the sidechain, or a shift register's noise",
);
pub const AMOUNT: Param =
    Param::whole("amount", "Amount", 0, 32, 32, "How many of the mask's bits the logic touches")
        .in_unit(Unit::Named("bits"));
pub const DELAY: Param = Param::new(
    "delay",
    "Delay",
    FromZero(1e-5, MAX_DELAY_S),
    Unit::Seconds,
    0.25,
    "How late the second stream is, and how long a held loop is",
);
pub const SYNC: Param = Param::sync(
    "sync",
    "Sync",
    "Takes the delay from the song's tempo, halved until it fits in 4 s",
);
pub const HOLD: Param = Param::toggle(
    "hold",
    "Hold",
    false,
    "Loops as much as Time says, and Rot wears it away: 1 % in seconds. In silence it waits for a sound",
);
pub const ROT: Param = Param::new(
    "rot",
    "Rot",
    FromZero(1e-6, 1.0),
    Unit::Percent,
    0.0,
    "The share of bits that go bad; ppm is bits in a million. It hisses; raise Burst for crackle",
);
pub const ROT_TYPE: Param = Param::choice(
    "rot_type",
    "Rot type",
    &["low", "flip", "high"],
    "flip",
    "What a rotten bit becomes",
);
pub const BURST: Param = Param::new(
    "burst",
    "Burst",
    FromZero(1e-5, 0.1),
    Unit::Seconds,
    0.0,
    "Gathers rot into runs: from hiss to crackle to dropouts",
);
pub const JITTER: Param = Param::new(
    "jitter",
    "Jitter",
    FromZero(1e-6, 1.0),
    Unit::Percent,
    0.0,
    "The chance at each bit that the reader slips",
);
pub const SLIP: Param = Param::new(
    "slip",
    "Slip",
    Count(1, MAX_SLIP_BITS),
    Unit::Named("bits"),
    1.0,
    "How far the reader can slip",
);
pub const DECODE: Param = Param::choice(
    "decode",
    "Decode",
    &["filter", "dac"],
    "filter",
    "Average the bits, or misread each 32 of them as a number",
);
pub const DAC_OFFSET: Param =
    Param::whole("dac_offset", "DAC offset", 0, 31, 0, "The lowest bit of each word that is heard");
pub const DAC_SIZE: Param =
    Param::whole("dac_size", "DAC size", 1, 32, 8, "How many bits of each word are heard")
        .in_unit(Unit::Named("bits"));
pub const TONE: Param = Param::tone("Darkens the sound and its noise; flat at the top");
pub const FOLLOW: Param = Param::percent(
    "follow",
    "Follow",
    0.0,
    "Automatic gain: makes the crushed sound rise and fall with the input",
);
pub const IDLE: Param = Param::choice(
    "idle",
    "Idle",
    &["mute", "run"],
    "mute",
    "Whether the noise fades in silence or goes on",
);

pub const ALL: &[Param] = &[
    DRIVE, CLOCK, ORDER, DITHER, LOGIC, OPERAND, AMOUNT, DELAY, SYNC, HOLD, ROT, ROT_TYPE, BURST,
    JITTER, SLIP, DECODE, DAC_OFFSET, DAC_SIZE, TONE, FOLLOW, IDLE,
];

pub const MASK: TextField = TextField::new(
    "mask",
    "Mask",
    "0xFFFFFFFF",
    "Which bits of each 32 the logic touches; bit 0 is the earliest",
);
