//! The editor: the automaton under its partials, and its first row, rule and wave to draw on.

mod automaton;
mod rule;
mod table;
mod wave;

use crate::engine::{Additive, Kind};
use crate::params::*;
use crate::picture::Picture;
use bitloam_ui::display::{columns, rows, with_foot};
use bitloam_ui::{FileKind, Model, Row, View, choice, group, knob, number, text, theme};
use egui::{Color32, Rect, Ui};

/// What the editor keeps between frames.
#[derive(Default)]
pub struct AdditiveView {
    automaton: automaton::Display,
}

impl View for AdditiveView {
    type Engine = Additive;
    const ACCENT: Color32 = Color32::from_rgb(0xb5, 0x96, 0xff);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, picture: &Picture) {
        let Some(texts) = model.parsed_texts::<Additive>() else { return };
        let settings = model.settings::<Additive>();
        let automaton = settings.automaton(&texts);
        let [left, right] = columns(rect, [2.15, 1.0]);
        let [upper, lower] = with_foot(left, (0.2 * rect.height()).clamp(88.0, 130.0));
        self.automaton.show(ui, upper, &settings, &automaton, picture);
        automaton::first_row(ui, lower, model, &automaton);
        let [upper, lower] = rows(right, [1.25, 1.0]);
        rule::show(ui, upper, model, &automaton);
        wave::show(ui, lower, model, &texts.wave, model.heard(&CELLS) as usize);
    }

    fn file_kinds() -> Vec<FileKind<Self>> {
        vec![FileKind {
            name: "a wave of one cycle",
            extensions: &["wav", "wave"],
            take: |_, model, path| wave::load_cycle(model, path),
        }]
    }

    fn controls<'a>(&'a mut self, model: &'a Model, _: &'a Picture) -> Vec<Row<'a>> {
        let rule = match model.settings::<Additive>().kind {
            Kind::States => number(&RULE).when(model.text(&TABLE).is_empty()),
            Kind::Continuous => text(&CURVE),
            Kind::Elementary => number(&WOLFRAM).caption("Rule number"),
        };
        let automaton = [
            choice(&KIND).tall(),
            rule.width(118.0),
            text(&START).width(118.0),
            knob(&CELLS).caption("Partials"),
        ];
        let pace = [
            knob(&PERIOD).when(!model.is_on(&SYNC)),
            choice(&SYNC),
            number(&LOOP),
            knob(&SMOOTH),
            choice(&REVIVE),
            choice(&VARY),
        ];
        let partials = [
            choice(&MAPPING).word_tips(&[
                "Evenly spaced, as in a string",
                "Ever wider with Stretch above 1, as in a bell",
                "The same interval between all neighbours, as in a scale",
            ]),
            text(&WAVE).width(100.0),
            knob(&STRETCH),
            knob(&TILT),
            knob(&SPREAD),
        ];
        vec![vec![
            group("Automaton", automaton),
            group("Generations", pace),
            group("Partials", partials),
        ]]
    }
}

/// The colour of a cell in 0..=1. The four states are four clearly different shades.
fn shade(accent: Color32, value: f32) -> Color32 {
    const FULL_ACCENT: f32 = 0.8;
    let whiteness = ((value - FULL_ACCENT) / (1.0 - FULL_ACCENT)).max(0.0);
    theme::glow(accent.lerp_to_gamma(Color32::WHITE, 0.55 * whiteness), value / FULL_ACCENT)
}
