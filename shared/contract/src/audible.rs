//! Where each parameter can be heard, so that a test that moves it can fail.
//!
//! A parameter that changes its plugin's steady tone needs nothing. Any other gets a line: the
//! shell's in [`OF_THE_SHELL`], and a plugin's own in the `audible` of its [`suite!`](crate::suite).

use crate::Settings;
use Playing::*;

// A filter that the second envelope opens.
const LOW_PASS: (&str, &str) = ("filter", "low24");
const SHUT: (&str, &str) = ("cutoff", "100 Hz");
const SWEPT: (&str, &str) = ("sweep", "24");

/// What the parameters of the shell need. A plugin's own line for one of them comes first.
pub const OF_THE_SHELL: &[Audible] = &[
    heard("attack", &[("attack", "1 s")]),
    heard("decay", &[("decay", "1 s"), ("sustain", "20 %")]),
    heard("sustain", &[("decay", "10 ms")]),
    heard("release", &[("release", "1 s")]).playing(Released),
    heard("velocity", &[]).playing(Softly),
    heard("voicing", &[]).playing(LaterNotes),
    heard("glide", &[("voicing", "legato"), ("glide", "1 s")]).playing(LaterNotes),
    heard("bend_range", &[]).playing(Bent),
    heard("mpe", &[]).playing(Bent),
    heard("mpe_range", &[("mpe", "on"), ("mpe_range", "2")]).playing(Bent),
    heard("filter", &[("cutoff", "300 Hz")]),
    heard("cutoff resonance key_track", &[("filter", "low24"), ("cutoff", "300 Hz")]),
    heard("sweep", &[("filter", "low24"), ("cutoff", "100 Hz"), ("sustain2", "50 %")]),
    heard("attack2", &[LOW_PASS, SHUT, SWEPT, ("attack2", "1 s")]),
    heard("decay2", &[LOW_PASS, SHUT, SWEPT, ("decay2", "1 s")]),
    heard("sustain2", &[LOW_PASS, SHUT, SWEPT, ("decay2", "10 ms")]),
    heard("release2", &[LOW_PASS, SHUT, SWEPT, ("release2", "1 s"), ("release", "10 s")])
        .playing(Released),
    heard("unison restrike", &[]).playing(LaterNotes),
    heard("detune unison_spread", &[("unison", "3")]),
    heard("glide_from", &[("voicing", "mono"), ("glide", "1 s"), ("release", "1 s")])
        .playing(Phrase),
];

/// The settings and the playing under which some parameters are heard.
#[derive(Clone, Copy)]
pub struct Audible {
    pub(crate) ids: &'static str,
    pub(crate) settings: Settings<'static>,
    pub(crate) playing: Playing,
    pub(crate) destination: Option<&'static str>,
}

/// The parameters `ids`, parted by spaces, are heard with `settings` on top of the steady ones.
///
/// Keep the sound smooth, since a click hides in noise.
pub const fn heard(ids: &'static str, settings: Settings<'static>) -> Audible {
    Audible { ids, settings, playing: Steadily, destination: None }
}

impl Audible {
    /// They also need more than one steady tone.
    pub const fn playing(self, playing: Playing) -> Self {
        Self { playing, ..self }
    }

    /// They jump to this typed value, and not by a quarter of their travel or to each other word.
    pub const fn to(self, typed: &'static str) -> Self {
        Self { destination: Some(typed), ..self }
    }
}

/// What is played while a parameter jumps.
#[derive(Clone, Copy, Debug)]
pub enum Playing {
    /// A sine of 220 Hz, or the key of that pitch.
    Steadily,
    /// The key, at half velocity.
    Softly,
    /// The key, let go before the jump.
    Released,
    /// The key on the second channel, with the pitch wheel a little up.
    Bent,
    /// The key, and long after the jump more notes, for what acts when a note starts: a second key
    /// while the first is down, the same again while it rings, and a third after a gap.
    LaterNotes,
    /// The key, and long after the jump another while it rings, and a third once all has been cut.
    Phrase,
    /// Nothing.
    Silence,
}
