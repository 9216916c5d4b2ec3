//! The selected gate, to be changed by mouse.

use super::rewrite::set_gate;
use super::scene::Scene;
use super::symbol;
use bitloam_dsp::gates::{MAX_INPUTS, Op};
use bitloam_ui::display::{Screen, columns};
use bitloam_ui::widgets::{label, menu, region};
use bitloam_ui::{Model, theme};
use egui::{Align2, DragValue, Rect, Ui, vec2};

const CAPTION_HEIGHT: f32 = 16.0;
const FIELD_HEIGHT: f32 = 22.0;

/// Returns whether the gate stays selected.
pub fn show(ui: &mut Ui, rect: Rect, model: &Model, scene: &Scene, number: usize) -> bool {
    let tip = "What the selected gate computes, and which places in the layer before it reads";
    let mut screen = Screen::new(ui, rect, &format!("Gate {}", number + 1), tip);
    let closes = screen.tools(ui, |ui| {
        ui.button("×").accessible_name("Deselect").on_hover_text("Shows the output again").clicked()
    });
    let (layer, place) = scene.network.locate(number);
    screen.note(&format!("layer {layer}, place {place}"));

    let mut gate = scene.network.gates()[number];
    let row = Rect::from_center_size(
        screen.rect.center(),
        vec2(screen.rect.width(), CAPTION_HEIGHT + FIELD_HEIGHT),
    );
    let [picture, function, first, second] = columns(row, [1.2, 3.0, 1.0, 1.0]);
    let body = Rect::from_center_size(picture.center(), vec2(28.0, 24.0));
    symbol::paint(&screen.painter, gate.op, body, theme::glow(screen.accent, 0.25), screen.accent);
    let field_below = |room: Rect, caption: &str| {
        let (above, field) = room.split_top_bottom_at_y(room.top() + CAPTION_HEIGHT);
        label(&screen.painter, above, Align2::LEFT_CENTER, caption, theme::body(), theme::LABEL);
        field
    };
    let names: Vec<_> = (0..16).map(|table| Op::from_table(table).name()).collect();
    let field = field_below(function, "Function");
    if let Some(table) =
        menu(ui, field, "Gate function", "What the gate makes of A and B", &names, gate.op.table())
    {
        gate.op = Op::from_table(table);
    }
    let (reach, tip) = match layer {
        0 => (MAX_INPUTS, "The bit of the counter that it reads; 0 is the fastest"),
        _ => {
            (scene.network.layers()[layer - 1].len(), "The place in the layer before that it reads")
        }
    };
    for ((room, name), operand) in [(first, "A"), (second, "B")].into_iter().zip(&mut gate.operands)
    {
        let field = field_below(room, name);
        let layout = egui::Layout::centered_and_justified(egui::Direction::LeftToRight);
        let number = DragValue::new(operand).range(0..=reach - 1).speed(0.1);
        region(ui, field, layout)
            .add(number)
            .accessible_name(format!("Operand {name}"))
            .on_hover_text(tip);
    }
    if gate != scene.network.gates()[number] {
        set_gate(model, &scene.network, number, gate);
    }
    !closes
}
