//! What the settings say of how notes are played.

use super::event::Note;
use crate::link::mts::Mts;
use crate::process::time::Time;
use crate::settings::Values;
use crate::settings::common::{GLIDE_FROM, MTS, RESTRIKE, VOICING};
use crate::settings::shell_texts::ShellTexts;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Voicing {
    Poly,
    Mono,
    Legato,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum GlideFrom {
    Sounding,
    Always,
    Held,
}

/// The settings as they are at one frame.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    /// After Adapt.
    pub values: &'a Values,
    pub texts: &'a ShellTexts,
    pub time: Time,
}

impl Rules<'_> {
    pub(super) fn voicing(&self) -> Voicing {
        pick!(self.values, VOICING, {
            "poly" => Voicing::Poly,
            "mono" => Voicing::Mono,
            "legato" => Voicing::Legato,
        })
    }

    pub(super) fn glide_from(&self) -> GlideFrom {
        pick!(@at self.values.of_stage(&GLIDE_FROM), GLIDE_FROM, {
            "sounding" => GlideFrom::Sounding,
            "always" => GlideFrom::Always,
            "held" => GlideFrom::Held,
        })
    }

    pub(super) fn replaces_ringing_key(&self) -> bool {
        pick!(@at self.values.of_stage(&RESTRIKE), RESTRIKE, { "layer" => false, "replace" => true })
    }

    pub(super) fn follows_mts(&self) -> bool {
        self.values.of_stage(&MTS) != 0.0
    }

    /// A key's pitch as a MIDI note, unless it is not mapped.
    pub(super) fn pitch_of(&self, note: Note) -> Option<f64> {
        match self.follows_mts().then(Mts::with_master).flatten() {
            Some(master) => master.note(note.channel, note.key),
            None => self.texts.tuning.note(note.key),
        }
    }
}
