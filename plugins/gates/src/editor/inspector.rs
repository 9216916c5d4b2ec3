//! The selected gate, to be changed by mouse.

use super::rewrite::set_gate;
use super::scene::Scene;
use super::symbol;
use bitloam_dsp::gates::{Function, MAX_INPUTS, Memory, Network, Operand};
use bitloam_shell::Param;
use bitloam_ui::display::{Screen, columns};
use bitloam_ui::widgets::{MenuItem, label, menu_of, region};
use bitloam_ui::{Figure, Model, theme};
use egui::{Align2, Button, Direction, Layout, Rect, RichText, Ui, vec2};

const CAPTION_HEIGHT: f32 = 18.0;
const LETTER_WIDTH: f32 = 11.0;

/// Returns whether the gate stays selected.
pub fn show(ui: &mut Ui, rect: Rect, model: &Model, scene: &Scene, number: usize) -> bool {
    let tip = "What the selected gate computes, and what it reads";
    let mut screen = Screen::new(ui, rect, &format!("Gate {}", number + 1), tip);
    let closes = screen.tools(ui, |ui| {
        ui.button("×").accessible_name("Deselect").on_hover_text("Shows the output again").clicked()
    });
    let (layer, place) = scene.network.locate(number);
    screen.note(&format!("layer {layer}, place {place}"));

    let mut gate = scene.network.element(number);
    let row = Rect::from_center_size(
        screen.rect.center(),
        vec2(screen.rect.width(), CAPTION_HEIGHT + theme::FIELD_HEIGHT),
    );
    let [picture, function, first, second] = columns(row, [0.9, 3.2, 1.25, 1.25]);
    let body = Rect::from_center_size(picture.center(), vec2(24.0, 20.0));
    symbol::paint(
        &screen.painter,
        gate.function,
        body,
        theme::glow(screen.accent, 0.25),
        screen.accent,
    );
    let field_below = |room: Rect, caption: &str| {
        let (above, field) = room.split_top_bottom_at_y(room.top() + CAPTION_HEIGHT);
        label(&screen.painter, above, Align2::LEFT_CENTER, caption, theme::body(), theme::LABEL);
        field
    };
    let functions: Vec<_> = Function::all().collect();
    let meanings: Vec<_> = functions.iter().map(|&function| meaning(function)).collect();
    let item = |(function, tip): (&Function, _)| MenuItem::new(function.name()).tip(tip);
    let items: Vec<_> =
        functions.iter().zip(meanings.iter().map(String::as_str)).map(item).collect();
    let current = functions.iter().position(|&it| it == gate.function).unwrap_or(0);
    let field = field_below(function, "Function");
    if let Some(index) = menu_of(ui, field, "Gate function", &meanings[current], &items, current) {
        gate.function = functions[index];
    }
    for (side, room) in [first, second].into_iter().enumerate() {
        let (above, field) = room.split_top_bottom_at_y(room.top() + CAPTION_HEIGHT);
        let operand = &mut gate.operands[side];
        show_operand(ui, [above, field], model, &scene.network, (number, side), operand);
    }
    if gate != scene.network.element(number) {
        set_gate(model, &scene.network, number, gate);
    }
    !closes
}

/// A function in plain words.
fn meaning(function: Function) -> String {
    const BY_TABLE: [&str; 16] = [
        "never",
        "while both A and B are on",
        "while A is on and B is off",
        "while A is on",
        "while B is on and A is off",
        "while B is on",
        "while A and B differ",
        "while A or B is on",
        "while both A and B are off",
        "while A and B agree",
        "while B is off",
        "unless B is on and A is off",
        "while A is off",
        "unless A is on and B is off",
        "unless both A and B are on",
        "always",
    ];
    match function {
        Function::Logic(op) => return format!("On {}", BY_TABLE[op.table()]),
        Function::Memory(Memory::Latch) => "Follows A while B is on, and else holds",
        Function::Memory(Memory::FlipFlop) => "Takes A each time that B comes on",
        Function::Memory(Memory::Toggle) => "Turns over each time that B comes on, if A is on",
        Function::Memory(Memory::SetReset) => "A switches it on, and B off",
    }
    .into()
}

/// A caption that switches between a place and `was`, over a field for its number.
fn show_operand(
    ui: &mut Ui,
    [above, field]: [Rect; 2],
    model: &Model,
    network: &Network,
    (number, side): (usize, usize),
    operand: &mut Operand,
) {
    let (name, layer) = (["A", "B"][side], network.locate(number).0);
    let (value, range, tip) = match (*operand, layer.checked_sub(1)) {
        (Operand::Was(gate), _) => {
            (gate + 1, 1..=network.gates().len(), "The gate that it reads, as it was one count ago")
        }
        (Operand::Place(bit), None) => {
            (bit, 0..=MAX_INPUTS - 1, "The bit of the counter that it reads; 0 is the fastest")
        }
        (Operand::Place(place), Some(before)) => (
            place,
            0..=network.layers()[before].len() - 1,
            "The place in the layer before that it reads",
        ),
    };
    let (least, most) = (*range.start() as i32, *range.end() as i32);
    let title = ["Input A", "Input B"][side];
    // A scale needs two ends, even where there is only one gate to read.
    let scale = Param::whole(title, title, least, most.max(least + 1), least, tip);
    let value = Figure::new(scale, value.into()).value(ui, field, model).min(most.into()) as u16;

    let layout = Layout::centered_and_justified(Direction::LeftToRight);
    let is_late = matches!(operand, Operand::Was(_));
    let (caption, switch) = above.split_left_right_at_x(above.left() + LETTER_WIDTH);
    label(ui.painter(), caption, Align2::LEFT_CENTER, name, theme::body(), theme::LABEL);
    let mut switch = region(ui, switch.with_max_y(switch.bottom() - 2.0), layout);
    switch.spacing_mut().interact_size.y = 0.0;
    switch.spacing_mut().button_padding = vec2(2.0, 0.0);
    let tense = if is_late { "was" } else { "is" };
    let is_switched = switch
        .add(Button::new(RichText::new(tense).font(theme::small())).selected(is_late))
        .accessible_name(format!("{name} was"))
        .on_hover_text(
            "Switches between what the layer before is now, and what any gate was one count ago",
        )
        .clicked();
    // Switching keeps the gate that is read, where it can.
    let source = network.source_gates(number)[side];
    *operand = match (is_late, is_switched) {
        (false, false) => Operand::Place(value),
        (true, false) => Operand::Was(value - 1),
        (false, true) => Operand::Was(source.unwrap_or(number) as u16),
        (true, true) => {
            let at = source.map(|source| network.locate(source));
            Operand::Place(at.filter(|at| at.0 + 1 == layer).map_or(0, |at| at.1 as u16))
        }
    };
}
