//! The parameters that the shell gives to plugins.

use super::param::Range::{Count, Linear};
use super::param::{Param, Unit};

pub use super::routes::{ROUTES, RouteParams};
pub use super::voice_params::*;

/// The last step of every plugin.
pub const GAIN: Param =
    Param::new("gain", "Gain", Linear(-60.0, 12.0), Unit::Decibels, 0.0, "The final level");
/// The source of all randomness.
pub const SEED: Param = Param::whole(
    "seed",
    "Seed",
    0,
    65_535,
    1,
    "Picks every random choice; the same seed always sounds the same",
);
/// Clean or raw.
pub const OUTPUT: Param = Param::choice(
    "output",
    "Output",
    &["clean", "raw"],
    "clean",
    "Clean is filtered and limited; raw keeps all its aliasing, DC and peaks",
);

/// Effects only.
pub const MIX: Param = Param::percent("mix", "Mix", 1.0, "Blends from the dry input to the effect");
/// Effects only. It belongs to the host, so presets leave it alone.
pub const BYPASS: Param = Param::toggle("bypass", "Bypass", false, "Passes the input untouched");

/// For a plugin's own list, if an automaton plays it. See [`Values::renewal`](crate::Values::renewal).
pub const LOOP: Param = Param::new(
    "loop",
    "Loop",
    Count(0, 256),
    Unit::None,
    0.0,
    "Returns to the first row after so many generations, counted from the start of the note or song; 0 never does",
);
/// Goes with [`LOOP`].
pub const REVIVE: Param =
    Param::toggle("revive", "Revive", true, "Reseeds a row that has died or stands still");
/// Goes with [`LOOP`].
pub const GENERATION_SYNC: Param =
    Param::sync("sync", "Sync", "Locks the generations to the song's beat");

/// This and all that follow are for instruments only.
pub const ATTACK: Param = time("attack", "Attack", 0.002, "How long a note takes to swell");
/// The envelope's decay.
pub const DECAY: Param = time("decay", "Decay", 0.3, "How long a note takes to settle");
/// The envelope's sustain level.
pub const SUSTAIN: Param = Param::percent("sustain", "Sustain", 1.0, "The level of a held note");
/// The envelope's release.
pub const RELEASE: Param =
    time("release", "Release", 0.15, "How long a note rings after its key is let go");
/// Velocity sensitivity.
pub const VELOCITY: Param =
    Param::percent("velocity", "Velocity", 0.7, "How much quieter a gently played note is");
/// Coarse tuning.
pub const TRANSPOSE: Param =
    Param::whole("transpose", "Transpose", -48, 48, 0, "Shifts every note by semitones")
        .in_unit(Unit::Semitones);
/// Fine tuning.
pub const FINE: Param = Param::new(
    "fine",
    "Fine",
    Linear(-100.0, 100.0),
    Unit::Cents,
    0.0,
    "Tunes every note by cents",
);
/// Poly, mono or legato.
pub const VOICING: Param = Param::choice(
    "voicing",
    "Voicing",
    &["poly", "mono", "legato"],
    "poly",
    "Chords, one note at a time, or one note that carries on when keys overlap",
);
/// Portamento.
pub const GLIDE: Param =
    time("glide", "Glide", 0.0, "How long the pitch slides between notes in mono and legato");
/// The reach of the bend wheel.
pub const BEND_RANGE: Param =
    Param::whole("bend_range", "Bend range", 0, 96, 2, "How far the pitch wheel bends")
        .in_unit(Unit::Semitones);
/// Whether channels 2 to 16 each carry one note.
pub const MPE: Param = Param::toggle(
    "mpe",
    "MPE",
    false,
    "Gives each note on channels 2 to 16 a wide bend of its own",
);
/// The reach of a note's own bend.
pub const MPE_RANGE: Param =
    Param::whole("mpe_range", "MPE range", 0, 96, 48, "How far a note's own bend reaches")
        .in_unit(Unit::Semitones);
/// What starts a voice.
pub const PLAY: Param = Param::choice(
    "play",
    "Play",
    &["notes", "transport"],
    "notes",
    "Play from the keyboard, or hold note 69 (A4) while the song runs",
);

pub(crate) const OF_EFFECTS: &[Param] = &[MIX, GAIN, OUTPUT, SEED, BYPASS];
pub(crate) const OF_INSTRUMENTS: &[Param] = &[
    ATTACK, DECAY, SUSTAIN, RELEASE, VELOCITY, TRANSPOSE, FINE, VOICING, GLIDE, BEND_RANGE, MPE,
    MPE_RANGE, PLAY, GAIN, OUTPUT, SEED,
];

/// Those that one voice can have values of its own for.
pub(crate) const OF_EACH_VOICE: &[Param] = &[
    ATTACK,
    DECAY,
    SUSTAIN,
    RELEASE,
    VELOCITY,
    TRANSPOSE,
    FINE,
    BEND_RANGE,
    MPE_RANGE,
    GAIN,
    SEED,
    FILTER,
    CUTOFF,
    RESONANCE,
    KEY_TRACK,
    ATTACK2,
    DECAY2,
    SUSTAIN2,
    RELEASE2,
    SWEEP,
    DETUNE,
    UNISON_SPREAD,
];

/// Routes may move each other's depth and time, but not the wiring that they run on.
pub(crate) fn adapt_can_move(param: &Param) -> bool {
    let wiring = ROUTES.iter().flat_map(|route| [route.source, route.from, route.curve]);
    wiring.chain([BYPASS, PLAY, VOICING, MPE]).all(|fixed| fixed.key != param.key)
}
