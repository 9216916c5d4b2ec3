//! The settings of what follows an instrument's source: filter, second envelope, unison and tuning.
//!
//! Only an instrument that [renders its voices apart](crate::Instrument::RENDERS_VOICES_APART) has
//! them. At their defaults, sound and cost are as if they were not there.

use super::param::Range::{FromZero, Linear, Log};
use super::param::{Param, Unit};
use super::text_field::TextField;

pub(super) const fn time(
    id: &'static str,
    name: &'static str,
    default_s: f64,
    tip: &'static str,
) -> Param {
    Param::new(id, name, FromZero(0.005, 30.0), Unit::Seconds, default_s, tip)
}

/// The kind of each voice's filter.
pub const FILTER: Param = Param::choice(
    "filter",
    "Filter",
    &["off", "low12", "low24", "high12", "high24", "band", "notch"],
    "off",
    "Gives each note a filter of its own",
);
/// Its corner or centre at note 69.
pub const CUTOFF: Param = Param::new(
    "cutoff",
    "Cutoff",
    Log(20.0, 20_000.0),
    Unit::Hertz,
    2000.0,
    "Where the filter acts, for note 69 (A4)",
);
/// Its resonance.
pub const RESONANCE: Param =
    Param::percent("resonance", "Resonance", 0.0, "Makes the filter ring, or narrows its band");
/// How far the cutoff follows the note.
pub const KEY_TRACK: Param = Param::new(
    "key_track",
    "Key track",
    Linear(0.0, 2.0),
    Unit::Percent,
    0.0,
    "How far the cutoff follows the note; at 100 % it keeps pace",
);
/// The second envelope's attack.
pub const ATTACK2: Param =
    time("attack2", "Attack 2", 0.002, "How long the second envelope takes to rise");
/// Its decay.
pub const DECAY2: Param =
    time("decay2", "Decay 2", 0.3, "How long the second envelope takes to settle");
/// Its sustain level.
pub const SUSTAIN2: Param =
    Param::percent("sustain2", "Sustain 2", 0.0, "Where the second envelope rests in a held note");
/// Its release.
pub const RELEASE2: Param =
    time("release2", "Release 2", 0.15, "How long the second envelope falls after a key is let go");
/// How far it moves the cutoff.
pub const SWEEP: Param = Param::new(
    "sweep",
    "Sweep",
    Linear(-96.0, 96.0),
    Unit::Semitones,
    0.0,
    "How far the second envelope moves the cutoff",
);
/// The copies of each note.
pub const UNISON: Param =
    Param::whole("unison", "Unison", 1, 8, 1, "Plays each new note with so many of the 16 voices");
/// How far the outermost copies are out of tune.
pub const DETUNE: Param = Param::new(
    "detune",
    "Detune",
    Linear(0.0, 100.0),
    Unit::Cents,
    12.0,
    "How far the outermost unison voices are out of tune, up and down",
);
/// How far they are panned.
pub const UNISON_SPREAD: Param = Param::percent(
    "unison_spread",
    "Unison spread",
    0.0,
    "Places the unison voices from left to right",
);
/// What becomes of a key's earlier note.
pub const RESTRIKE: Param = Param::choice(
    "restrike",
    "Restrike",
    &["layer", "replace"],
    "layer",
    "Whether a key that still rings gets a second voice, or gives way to the new one",
);
/// When there is a glide.
pub const GLIDE_FROM: Param = Param::choice(
    "glide_from",
    "Glide from",
    &["sounding", "always", "held"],
    "sounding",
    "Glide from a note that still sounds, from the last note played, or only when keys overlap",
);
/// Whether an MTS-ESP master is followed.
pub const MTS: Param = Param::toggle(
    "mts",
    "MTS-ESP",
    false,
    "Takes the tuning from an MTS-ESP master, when there is one",
);
/// A Scala scale.
pub const TUNING: TextField =
    TextField::new("tuning", "Tuning", "", "A Scala scale (.scl); empty is equal temperament");
/// A Scala keyboard mapping.
pub const KEYMAP: TextField = TextField::new(
    "keymap",
    "Keymap",
    "",
    "A Scala keyboard mapping (.kbm); with none, key 60 is the scale's first note",
);

pub(crate) const OF_VOICE_STAGE: &[Param] = &[
    FILTER,
    CUTOFF,
    RESONANCE,
    KEY_TRACK,
    ATTACK2,
    DECAY2,
    SUSTAIN2,
    RELEASE2,
    SWEEP,
    UNISON,
    DETUNE,
    UNISON_SPREAD,
    RESTRIKE,
    GLIDE_FROM,
    MTS,
];
pub(crate) const TEXTS_OF_VOICE_STAGE: &[TextField] = &[TUNING, KEYMAP];
