//! The parameters and text fields. Once released, no ID, range or list of choices may change.

use bitloam_dsp::feedback::MAX_AGENTS;
use bitloam_shell::Range::{Linear, Log};
use bitloam_shell::{Param, TextField, Unit};

pub const AGENTS: Param =
    Param::whole("agents", "Agents", 2, MAX_AGENTS as i32, 6, "How many loops play together");
pub const TOPOLOGY: Param = Param::choice(
    "topology",
    "Topology",
    &["full", "diagonal", "ring", "anti_diagonal", "lower", "upper", "random"],
    "random",
    "Which agents feed which",
);
pub const SEQUENCE: Param = Param::choice(
    "sequence",
    "Sequence",
    &[
        "primes",
        "fibonacci",
        "catalan",
        "triangular",
        "square",
        "pentagonal",
        "hexagonal",
        "lazy_caterer",
        "magic",
    ],
    "primes",
    "The numbers that set the delays, and so the rhythm or the chord",
);
pub const SIZE: Param = Param::new(
    "size",
    "Size",
    Log(0.002, 4.0),
    Unit::Seconds,
    0.5,
    "The upper limit of the delays: short rings, long echoes",
);
pub const SYNC: Param = Param::sync(
    "sync",
    "Sync",
    "Takes Size from the song's tempo. Delays are fractions of it, and with Delay choice 1 fall on the beat",
);
pub const INPUT: Param = Param::new(
    "input",
    "Input",
    Linear(0.0, 2.0),
    Unit::Percent,
    1.0,
    "How much of the track goes into the network",
);
pub const FEEDBACK: Param = Param::new(
    "feedback",
    "Feedback",
    Linear(0.0, 2.0),
    Unit::Percent,
    0.7,
    "Below 100 % the sound dies away; above, it can feed on itself",
);
pub const TONE: Param = Param::tone("Darkens the sound a little more on every pass");
pub const STABILISER: Param = Param::choice(
    "stabiliser",
    "Stabiliser",
    &["saturator", "limiter", "rms", "peak", "seeded"],
    "seeded",
    "What holds the loops down: grit, a clean ceiling, or slow breathing",
);
pub const WIDTH: Param =
    Param::percent("width", "Width", 1.0, "How far apart the agents stand, from left to right");
pub const ADAPTATION: Param = Param::percent(
    "adaptation",
    "Adaptation",
    0.6,
    "How hard the agents' listeners steer their processes",
);
pub const SPEED: Param = Param::new(
    "speed",
    "Speed",
    Log(0.01, 60.0),
    Unit::Seconds,
    1.0,
    "How long the listeners take to respond: from a jitter to a tide",
);
pub const EXCITE: Param =
    Param::toggle("excite", "Excite", false, "Makes the network play by itself, with no input");
pub const TRANSPOSE: Param = Param::new(
    "transpose",
    "Transpose",
    Linear(-24.0, 24.0),
    Unit::Semitones,
    0.0,
    "Moves the scale that the seed's oscillators, filters and bursts keep to",
);

pub const ALL: &[Param] = &[
    AGENTS, TOPOLOGY, SEQUENCE, SIZE, SYNC, INPUT, FEEDBACK, TONE, STABILISER, WIDTH, ADAPTATION,
    SPEED, EXCITE, TRANSPOSE,
];

pub const OVERRIDES: TextField = TextField::new(
    "overrides",
    "Overrides",
    "",
    "Your changes to what the seed chose, such as 2: process=reverb level=50%",
);
