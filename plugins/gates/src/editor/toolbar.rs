//! The buttons above the network.

use super::hand::{Hand, Tool};
use super::placement::Arrangement;
use super::rewrite;
use crate::params::{DAMAGE, PAINT, PROBE, TOUCH};
use bitloam_ui::Model;
use egui::{Button, Ui};

/// The space between sets of buttons, in points.
const SET_GAP: f32 = 12.0;

/// Buttons of which one is lit. Returns whether one was pressed.
fn one_of<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str, &str)]) -> bool {
    let mut is_pressed = false;
    for &(option, name, tip) in options.iter().rev() {
        if ui.add(Button::new(name).selected(*chosen == option)).on_hover_text(tip).clicked() {
            (*chosen, is_pressed) = (option, true);
        }
    }
    ui.add_space(SET_GAP);
    is_pressed
}

/// Fills the bar from the right.
pub fn show(ui: &mut Ui, model: &Model, arrangement: &mut Arrangement, hand: &mut Hand) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding.x = 7.0;
    let arrangements = [
        (Arrangement::Full, "Full", "Shows every gate's symbol and wires"),
        (Arrangement::Compact, "Compact", "Shows the gates as cells, without wires"),
        (Arrangement::Square, "Square", "Shows the gates as the finger finds them"),
    ];
    if one_of(ui, arrangement, &arrangements)
        && hand.tool == Tool::Touch
        && *arrangement != Arrangement::Square
    {
        hand.tool = Tool::Paint;
    }

    let bends = [DAMAGE, TOUCH, PROBE];
    let is_bent =
        !model.text(&PAINT).is_empty() || bends.iter().any(|param| model.value(param) != 0.0);
    let restore = ui.add_enabled(is_bent, Button::new("Restore"));
    if restore.on_hover_text("Lifts the paint, the damage, the finger and Solo gate").clicked() {
        rewrite::restore(model);
    }
    ui.add_space(SET_GAP);
    ui.add_enabled_ui(matches!(hand.tool, Tool::Paint | Tool::Touch), |ui| {
        let latch = ui.add(Button::new("Latch").selected(hand.latches));
        hand.latches ^=
            latch.on_hover_text("Keeps paint and finger down when you let go").clicked();
        let bits = [(false, "Hold 0", "Forces gates to 0"), (true, "Hold 1", "Forces gates to 1")];
        one_of(ui, &mut hand.bit, &bits);
    });

    let tools = [
        (Tool::Paint, "Brush", Tool::Paint.hint()),
        (Tool::Touch, "Finger", Tool::Touch.hint()),
        (Tool::Probe, "Listen", Tool::Probe.hint()),
        (Tool::Edit, "Edit", Tool::Edit.hint()),
    ];
    if one_of(ui, &mut hand.tool, &tools) {
        match hand.tool {
            Tool::Touch => *arrangement = Arrangement::Square,
            // The square has no counter to pull wires from.
            Tool::Edit if *arrangement == Arrangement::Square => *arrangement = Arrangement::Full,
            _ => {}
        }
    }
}
