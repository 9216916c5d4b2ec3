//! The buttons that add and remove gates and layers.

use super::draft::{BLANK, Draft};
use super::rewrite::{clear, write_draft};
use bitloam_dsp::gates::Network;
use bitloam_ui::Model;
use bitloam_ui::widgets::region;
use egui::{Align, Button, Layout, Rect, Ui};

pub const HEIGHT: f32 = 24.0;

/// They act on the selected gate's layer. Gates and layers are added at the output if there is none.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    model: &Model,
    network: &Network,
    selected: &mut Option<usize>,
) {
    let mut bar = region(ui, rect, Layout::left_to_right(Align::Min));
    bar.spacing_mut().item_spacing.x = 2.0;
    bar.spacing_mut().interact_size.y = 20.0;
    bar.spacing_mut().button_padding = egui::vec2(7.0, 2.0);
    let mut pressed = |name: &str, is_enabled: bool, tip: &str| {
        let button = bar.add_enabled(is_enabled, Button::new(name)).on_hover_text(tip);
        button.on_disabled_hover_text("Click a gate first").clicked()
    };
    // A wire that was dropped in this frame may have selected a gate of the next frame's network.
    let number = selected.filter(|&number| number < network.gates().len());
    let (layer, place) = network.locate(number.unwrap_or(network.outputs().start));
    let mut draft = Draft::new(network);
    let has_selection = number.is_some();
    // Each gives the layer and the place to select afterwards.
    let mut edited = None;
    if pressed("Add gate", true, "Adds a gate to the selected gate's layer, or else to the output")
    {
        edited = Some(Some((layer, draft.add_gate(layer, BLANK))));
    }
    if pressed("Add layer", true, "Adds a layer after the selected gate's, which passes it on") {
        draft.add_layer_after(layer);
        edited = Some(Some((layer + 1, place)));
    }
    if pressed("Remove gate", has_selection, "What read it then reads the gate below") {
        draft.remove_gate(layer, place);
        edited = Some(None);
    }
    if pressed("Remove layer", has_selection, "What read a gate in it then reads what that did") {
        draft.remove_layer(layer);
        edited = Some(None);
    }
    if pressed("Clear board", true, "Leaves one gate, which gives 0") {
        clear(model);
        *selected = Some(0);
    }
    if let Some(next) = edited
        && let Some(written) = write_draft(model, &draft)
    {
        *selected = next.map(|(layer, place)| written.layers()[layer].start + place);
    }
}
