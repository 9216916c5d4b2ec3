//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::gates::{Bend, MAX_GATES, Rhythm, RhythmSource, Touch};
use bitloam_shell::{Param, Range, TextField, Unit, Values, pick};

pub const NETWORK: TextField = TextField::new(
    "network",
    "Network",
    include_str!("default_network.json"),
    "The circuit in glitchgate's form: a list of layers, each a list of [\"gate\", a, b]",
);
pub const PAINT: TextField = TextField::new(
    "paint",
    "Paint",
    "",
    "Gates held at 0 or 1, numbered through the layers from 1: 7=0 12-15=1",
);

pub const CLOCK: Param = Param::new(
    "clock",
    "Clock",
    Range::Clock(100.0),
    Unit::Hertz,
    7040.0,
    "How fast the counter runs at A4; octaves of 7.04 kHz are in tune",
);
pub const TUNE: Param = Param::choice(
    "tune",
    "Tune",
    &["fixed", "track", "tempo"],
    "track",
    "Ignore the key, follow it, or lock the counter to the song",
);
pub const START: Param =
    Param::percent("start", "Start", 0.0, "Where in the pattern the next note begins, in 64 steps");
pub const RHYTHM: Param = Param::choice(
    "rhythm",
    "Rhythm",
    &["key", "fixed", "tempo"],
    "key",
    "Key gives each note a pulse of its own; Fixed gives all notes one; Tempo locks that to the song, at Step",
);
pub const SPLIT: Param = Param::whole(
    "split",
    "Split",
    1,
    31,
    8,
    "The counter's bits from this one up make the rhythm, and those below the pitch",
);
pub const STEP: Param = Param::sync(
    "step",
    "Step",
    "The length of the rhythm's fastest pulse; off takes it from the clock, and Tempo then rounds that to a note length",
);
pub const VARIATION: Param = Param::whole(
    "variation",
    "Variation",
    0,
    65_535,
    0,
    "0 plays the network as written; any other number is a new one of the same shape",
);
pub const DAMAGE: Param = Param::percent(
    "damage",
    "Damage",
    0.0,
    "Holds this share of the gates at 0; the seed picks which",
);
pub const TOUCH: Param = Param::choice(
    "touch",
    "Touch",
    &["off", "zero", "one"],
    "off",
    "Puts a finger on the square view, which holds the gates under it at 0 or 1",
);
pub const TOUCH_X: Param = Param::percent(
    "touch_x",
    "Touch X",
    0.5,
    "Moves the finger from the counter towards the output",
);
pub const TOUCH_Y: Param =
    Param::percent("touch_y", "Touch Y", 0.5, "Moves the finger up through each layer's gates");
pub const TOUCH_SIZE: Param =
    Param::percent("touch_size", "Touch size", 0.15, "From a single gate to the whole network");
pub const PROBE: Param = Param::new(
    "probe",
    "Probe",
    Range::Count(0, MAX_GATES as u32),
    Unit::None,
    0.0,
    "Plays the gate with this number alone; 0 plays the whole network",
);
pub const TONE: Param =
    Param::tone("Softens clean output with a low-pass; at the top it is out of the way");
pub const SPREAD: Param =
    Param::percent("spread", "Spread", 0.0, "Places the output bits left and right in turn");

pub const ALL: &[Param] = &[
    CLOCK, TUNE, START, RHYTHM, SPLIT, STEP, VARIATION, DAMAGE, TOUCH, TOUCH_X, TOUCH_Y,
    TOUCH_SIZE, PROBE, TONE, SPREAD,
];

pub fn rhythm(values: &Values) -> Rhythm {
    let source = pick!(values, RHYTHM, {
        "key" => RhythmSource::Key,
        "fixed" => RhythmSource::Fixed,
        "tempo" => RhythmSource::Tempo,
    });
    Rhythm::new(source, values.whole(&SPLIT), values.synced(&STEP))
}

pub fn bend(values: &Values) -> Bend {
    let touch = pick!(values, TOUCH, {
        "off" => None,
        "zero" => Some(false),
        "one" => Some(true),
    })
    .map(|bit| Touch {
        bit,
        x: values.get(&TOUCH_X),
        y: values.get(&TOUCH_Y),
        size: values.get(&TOUCH_SIZE),
    });
    Bend {
        variation: values.whole(&VARIATION),
        damage: values.get(&DAMAGE),
        seed: values.seed(),
        touch,
    }
}

/// The probed gate's number, counted from 0.
pub fn probe(values: &Values) -> Option<usize> {
    (values.whole(&PROBE) as usize).checked_sub(1)
}
