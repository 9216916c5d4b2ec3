//! The Voice and Keys tabs: the shape of a note, and how playing makes notes.

use bitloam_shell::common::{
    ATTACK, BEND_RANGE, DECAY, DETUNE, FINE, GLIDE, GLIDE_FROM, MPE, MPE_RANGE, PLAY, RELEASE,
    RESTRIKE, SUSTAIN, TRANSPOSE, UNISON, UNISON_SPREAD, VELOCITY, VOICING,
};

use super::envelope;
use crate::control::divider;
use crate::{Control, Model, choice, knob, number};

pub(super) fn controls(model: &Model) -> Vec<Control<'_>> {
    let mut controls =
        Vec::from(envelope::controls(model, [&ATTACK, &DECAY, &SUSTAIN, &RELEASE], 150.0));
    controls.push(knob(&VELOCITY).when(model.is(&PLAY, "notes")));
    controls.extend([divider(), number(&TRANSPOSE), number(&FINE)]);
    if model.info().has_voice_stage() {
        let has_copies = model.value(&UNISON).max(model.heard(&UNISON)) > 1.0;
        controls.extend([
            divider(),
            knob(&UNISON),
            knob(&DETUNE).when(has_copies),
            knob(&UNISON_SPREAD).caption("Spread").when(has_copies),
        ]);
    }
    controls
}

pub(super) fn key_controls(model: &Model) -> Vec<Control<'_>> {
    let (from_keys, is_poly) = (model.is(&PLAY, "notes"), model.is(&VOICING, "poly"));
    let mut controls = vec![choice(&PLAY).tall(), divider()];
    controls.push(choice(&VOICING).tall().when(from_keys));
    controls.push(knob(&GLIDE).when(from_keys && !is_poly));
    if model.info().has_voice_stage() {
        controls.extend([
            choice(&GLIDE_FROM).tall().when(from_keys && !is_poly && model.is_on(&GLIDE)),
            choice(&RESTRIKE).tall().when(from_keys && is_poly),
        ]);
    }
    controls.extend([
        divider(),
        knob(&BEND_RANGE),
        choice(&MPE).tall().when(from_keys),
        knob(&MPE_RANGE).when(from_keys && model.is_on(&MPE)),
    ]);
    controls
}
