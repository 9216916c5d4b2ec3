//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::additive::Totalistic;
use bitloam_dsp::automaton::MAX_CELLS;
use bitloam_shell::Range::{Count, Linear, Log};
use bitloam_shell::{Notation, Param, TextField, Unit};

pub use bitloam_shell::common::{GENERATION_SYNC as SYNC, LOOP, REVIVE};

pub const KIND: Param = Param::choice(
    "kind",
    "Kind",
    &["states", "continuous", "elementary"],
    "states",
    "Whether a partial has four levels, any level, or is only on or off",
);
/// 0020320100 in base four.
const TRIANGLES: i32 = 0b00_00_10_00_11_10_00_01_00_00;
pub const RULE: Param = Param::whole(
    "rule",
    "Rule",
    0,
    Totalistic::LAST as i32,
    TRIANGLES,
    "A cell's next level, 0 to 3, for each sum of itself and its two neighbours",
)
.in_unit(Unit::Custom(Notation {
    show: |number| Totalistic::from_number(number as u32).to_string(),
    read: |text| text.parse().map(|rule: Totalistic| rule.number().into()),
}));
pub const WOLFRAM: Param =
    Param::whole("wolfram", "Wolfram", 0, 255, 30, "The rule of the on-or-off kind, by its number");
pub const CELLS: Param = Param::new(
    "cells",
    "Cells",
    Count(4, MAX_CELLS as u32),
    Unit::None,
    48.0,
    "How many partials a note has",
);
pub const VARY: Param = Param::toggle(
    "vary",
    "Vary",
    false,
    "Gives each key random rows and phases of its own, so that a chord's notes move apart",
);

pub const PERIOD: Param = Param::new(
    "period",
    "Period",
    Log(0.001, 4.0),
    Unit::Seconds,
    0.125,
    "The time from one generation to the next",
);
pub const SMOOTH: Param = Param::percent(
    "smooth",
    "Smooth",
    0.4,
    "The share of a period in which levels glide: none clicks, all of it flows",
);

pub const MAPPING: Param = Param::choice(
    "mapping",
    "Mapping",
    &["additive", "geometric", "exponential"],
    "additive",
    "Additive spaces partials evenly, Geometric ever wider as in a bell, and Exponential on a scale",
);
pub const STRETCH: Param = Param::new(
    "stretch",
    "Stretch",
    // Evenly, which leaves more digits near 1, where the exponential mapping needs them.
    Linear(0.01, 4.0),
    Unit::None,
    1.0,
    "How far apart partials lie. In Additive it shifts the pitch; for a bell, take Geometric and go above 1",
);
pub const TILT: Param = Param::new(
    "tilt",
    "Tilt",
    Linear(-18.0, 12.0),
    Unit::DecibelsPerOctave,
    -3.0,
    "Darker or brighter, at the same level",
);
pub const SPREAD: Param =
    Param::percent("spread", "Spread", 0.5, "Places the partials apart between the speakers");

pub const ALL: &[Param] = &[
    KIND, RULE, WOLFRAM, CELLS, VARY, PERIOD, SYNC, SMOOTH, LOOP, REVIVE, MAPPING, STRETCH, TILT,
    SPREAD,
];

pub const CURVE: TextField = TextField::new(
    "curve",
    "Curve",
    "0 0.1 0.9 0.2 0",
    "The continuous rule: a cell's next level, 0 to 1, as its neighbourhood goes from dead to full",
);
pub const TABLE: TextField = TextField::new(
    "table",
    "Table",
    "",
    "A wider rule in place of the ten digits: 2 to 9 states, 1 to 6 neighbours a side, and a digit for each sum",
);
pub const START: TextField = TextField::new(
    "start",
    "First row",
    "",
    "The first row as a digit for each cell, lowest partial first; if empty, it is drawn from the seed",
);
pub const WAVE: TextField = TextField::new(
    "wave",
    "Wave",
    "1",
    "The strength of each harmonic of every partial; 1 is a sine",
);
