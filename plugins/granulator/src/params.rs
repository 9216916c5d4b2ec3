//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::granulator::{MAX_BANDS, MAX_GRAIN_S, MAX_SCATTER_S};
use bitloam_shell::Range::{FromZero, Linear, Log};
use bitloam_shell::Unit::{Hertz, Percent, Seconds, Semitones};
use bitloam_shell::{Param, TextField};

pub use bitloam_shell::common::{GENERATION_SYNC as SYNC, LOOP, REVIVE};

pub const SCATTER: Param = Param::new(
    "scatter",
    "Scatter",
    FromZero(0.01, MAX_SCATTER_S),
    Seconds,
    0.0,
    "How far back in time grains are picked from",
);
pub const PITCH: Param =
    Param::new("pitch", "Pitch", Linear(-24.0, 24.0), Semitones, 0.0, "Transposes the grains");
pub const REVERSE: Param =
    Param::percent("reverse", "Reverse", 0.0, "The share of grains that play backwards");
pub const FREEZE: Param =
    Param::toggle("freeze", "Freeze", false, "Keeps playing grains of what was heard last");
pub const GRAIN_SIZE: Param = Param::new(
    "grain_size",
    "Grain size",
    Log(0.001, MAX_GRAIN_S),
    Seconds,
    0.08,
    "The length of each grain: short ones buzz, long ones echo. It needs Scatter, Pitch, Reverse or Freeze",
);
pub const DENSITY: Param = Param::new(
    "density",
    "Density",
    Linear(1.0, 8.0),
    bitloam_shell::Unit::None,
    3.0,
    "How many grains overlap: few flutter, many blur. It needs Scatter, Pitch, Reverse or Freeze",
);

pub const RULE: Param = Param::whole(
    "rule",
    "Rule",
    0,
    255,
    90,
    "Decides which bands open next, from their neighbours",
);
pub const CELLS: Param =
    Param::whole("cells", "Cells", 4, MAX_BANDS as i32, 32, "How many bands there are");
pub const EDGES: Param = Param::choice(
    "edges",
    "Edges",
    &["zero", "ring"],
    "zero",
    "Whether patterns stop at the lowest and highest band, or wrap round",
);
pub const START_FROM: Param = Param::choice(
    "start_from",
    "Start from",
    &["seed", "input"],
    "seed",
    "What draws the first row when none is written: the seed, or the first sound heard",
);
pub const GRAIN: Param = Param::new(
    "grain",
    "Step time",
    Log(0.001, 2.0),
    Seconds,
    0.125,
    "The time from one generation of the automaton to the next",
);
pub const RAMP: Param = Param::new(
    "ramp",
    "Ramp",
    Linear(0.01, 1.0),
    Percent,
    0.25,
    "The share of a step in which bands open and close: short chops, long swells",
);

pub const SPACING: Param = Param::choice(
    "spacing",
    "Spacing",
    &["log", "linear", "harmonic", "scale", "custom"],
    "log",
    "Places bands at even intervals, even Hz, on harmonics, on a scale, or by hand",
);
pub const LOW: Param =
    Param::new("low", "Low", Log(20.0, 20_000.0), Hertz, 80.0, "Where the lowest band lies");
pub const HIGH: Param =
    Param::new("high", "High", Log(20.0, 20_000.0), Hertz, 10_000.0, "Where the bands end");
pub const BANDWIDTH: Param = Param::new(
    "bandwidth",
    "Bandwidth",
    Log(0.01, 4.0),
    Percent,
    0.4,
    "At 100 % neighbouring bands touch; narrow ones ring like bells",
);
pub const KEY: Param = Param::choice(
    "key",
    "Key",
    &["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"],
    "C",
    "The keynote of the scale, while Spacing is Scale",
);
pub const SCALE: Param = Param::choice(
    "scale",
    "Scale",
    &SCALE_WORDS,
    "minor_pentatonic",
    "The notes that bands sit on, while Spacing is Scale",
);
pub const FLOOR: Param = Param::new(
    "floor",
    "Floor",
    FromZero(0.01, 1.0),
    Percent,
    0.0,
    "How much of everything else each open band lets through",
);
pub const NORMALISE: Param = Param::choice(
    "normalise",
    "Normalise",
    &["paper", "loudness"],
    "loudness",
    "Divides by the number of open bands, or keeps the level near the input's",
);
pub const SPREAD: Param =
    Param::percent("spread", "Spread", 0.5, "Places the bands apart, across two or four speakers");

pub const START: TextField = TextField::new(
    "start",
    "First row",
    "",
    "The first row as 0 and 1, lowest band first; if empty, it is drawn at random",
);
pub const BANDS: TextField = TextField::new(
    "bands",
    "Bands",
    "",
    "The custom spacing, as centre:width pairs in Hz, such as 220:10 1.5k:80",
);

pub const ALL: &[Param] = &[
    SCATTER, PITCH, REVERSE, FREEZE, GRAIN_SIZE, DENSITY, RULE, CELLS, EDGES, START_FROM, GRAIN,
    SYNC, RAMP, LOOP, REVIVE, SPACING, LOW, HIGH, BANDWIDTH, KEY, SCALE, FLOOR, NORMALISE, SPREAD,
];

/// Each scale's notes, in semitones above its keynote.
pub const SCALES: [(&str, &[u8]); 26] = [
    ("chromatic", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
    ("major", &[0, 2, 4, 5, 7, 9, 11]),
    ("minor", &[0, 2, 3, 5, 7, 8, 10]),
    ("harmonic_minor", &[0, 2, 3, 5, 7, 8, 11]),
    ("melodic_minor", &[0, 2, 3, 5, 7, 9, 11]),
    ("dorian", &[0, 2, 3, 5, 7, 9, 10]),
    ("phrygian", &[0, 1, 3, 5, 7, 8, 10]),
    ("lydian", &[0, 2, 4, 6, 7, 9, 11]),
    ("mixolydian", &[0, 2, 4, 5, 7, 9, 10]),
    ("locrian", &[0, 1, 3, 5, 6, 8, 10]),
    ("phrygian_dominant", &[0, 1, 4, 5, 7, 8, 10]),
    ("double_harmonic", &[0, 1, 4, 5, 7, 8, 11]),
    ("major_pentatonic", &[0, 2, 4, 7, 9]),
    ("minor_pentatonic", &[0, 3, 5, 7, 10]),
    ("hirajoshi", &[0, 2, 3, 7, 8]),
    ("blues", &[0, 3, 5, 6, 7, 10]),
    ("whole_tone", &[0, 2, 4, 6, 8, 10]),
    ("diminished", &[0, 2, 3, 5, 6, 8, 9, 11]),
    ("major_triad", &[0, 4, 7]),
    ("minor_triad", &[0, 3, 7]),
    ("suspended", &[0, 5, 7]),
    ("major_seventh", &[0, 4, 7, 11]),
    ("minor_seventh", &[0, 3, 7, 10]),
    ("dominant_seventh", &[0, 4, 7, 10]),
    ("fifths", &[0, 7]),
    ("octaves", &[0]),
];

const SCALE_WORDS: [&str; SCALES.len()] = {
    let (mut words, mut index) = ([""; SCALES.len()], 0);
    while index < SCALES.len() {
        words[index] = SCALES[index].0;
        index += 1;
    }
    words
};
