//! The usual symbols of logic gates, with a ring wherever a signal is inverted.

use bitloam_dsp::gates::{Function, Memory, Op};
use bitloam_ui::theme;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

/// Outlines in a unit square. They start at the output, from where all of each can be seen, which
/// lets even a hollow back be filled as a fan.
const AND: &[(f32, f32)] = &[
    (1.0, 0.5),
    (0.95, 0.72),
    (0.8, 0.91),
    (0.55, 1.0),
    (0.0, 1.0),
    (0.0, 0.0),
    (0.55, 0.0),
    (0.8, 0.09),
    (0.95, 0.28),
];
const OR: &[(f32, f32)] = &[
    (1.0, 0.5),
    (0.8, 0.78),
    (0.45, 0.96),
    (0.0, 1.0),
    (0.14, 0.75),
    (0.18, 0.5),
    (0.14, 0.25),
    (0.0, 0.0),
    (0.45, 0.04),
    (0.8, 0.22),
];
const XOR_ARC: &[(f32, f32)] =
    &[(-0.2, 1.0), (-0.06, 0.75), (-0.02, 0.5), (-0.06, 0.25), (-0.2, 0.0)];
const BUFFER: &[(f32, f32)] = &[(1.0, 0.5), (0.0, 1.0), (0.0, 0.0)];
const CONSTANT: &[(f32, f32)] = &[(1.0, 0.8), (0.5, 0.8), (0.5, 0.2), (1.0, 0.2)];
const LEAST_LETTERED_HEIGHT: f32 = 11.0;

/// Where an operand's wire ends. The first is the upper one.
pub fn pin(function: Function, body: Rect, side: usize) -> Pos2 {
    if function.reads() == [true; 2] { pin_of_two(body, side) } else { body.left_center() }
}

pub fn pin_of_two(body: Rect, side: usize) -> Pos2 {
    body.lerp_inside(vec2(0.0, [0.25, 0.75][side]))
}

pub fn paint(painter: &Painter, function: Function, body: Rect, fill: Color32, ink: Color32) {
    let stroke = Stroke::new((body.height() / 16.0).clamp(0.8, 1.5), ink);
    match function {
        Function::Logic(op) => paint_logic(painter, op, body, fill, stroke),
        Function::Memory(memory) => paint_memory(painter, memory, body, fill, stroke),
    }
}

/// A box with its letter, and a wedge where B acts by rising.
fn paint_memory(painter: &Painter, memory: Memory, body: Rect, fill: Color32, stroke: Stroke) {
    painter.rect(body, 1, fill, stroke, StrokeKind::Middle);
    let ink = if fill.intensity() > 0.4 { theme::WELL } else { theme::TEXT };
    if matches!(memory, Memory::FlipFlop | Memory::Toggle) {
        let wedge =
            [(0.0, 0.58), (0.2, 0.75), (0.0, 0.92)].map(|(x, y)| body.lerp_inside(vec2(x, y)));
        painter.line(wedge.to_vec(), Stroke::new(stroke.width, ink));
    }
    if body.height() >= LEAST_LETTERED_HEIGHT {
        let font = FontId::proportional((body.height() * 0.55).floor().max(8.0));
        let letters = ["L", "D", "T", "SR"][memory as usize];
        painter.text(body.center(), Align2::CENTER_CENTER, letters, font, ink);
    }
}

fn paint_logic(painter: &Painter, op: Op, body: Rect, fill: Color32, stroke: Stroke) {
    // Each is a body, with rings at its first operand, its second and its output.
    let (outline, rings) = match op.table() {
        1 | 14 => (AND, [false, false, op.table() == 14]),
        2 => (AND, [false, true, false]),
        4 => (AND, [true, false, false]),
        6 | 9 => (OR, [false, false, op.table() == 9]),
        7 | 8 => (OR, [false, false, op.table() == 8]),
        11 => (OR, [false, true, false]),
        13 => (OR, [true, false, false]),
        3 | 5 => (BUFFER, [false; 3]),
        10 | 12 => (BUFFER, [false, false, true]),
        _ => (CONSTANT, [false; 3]),
    };
    let place = |shares: &[(f32, f32)]| -> Vec<Pos2> {
        shares.iter().map(|&(x, y)| body.lerp_inside(vec2(x, y))).collect()
    };
    painter.add(Shape::convex_polygon(place(outline), fill, stroke));
    if matches!(op.table(), 6 | 9) {
        painter.line(place(XOR_ARC), stroke);
    }
    let radius = (body.height() * 0.13).max(1.5);
    let beside = vec2(radius, 0.0);
    let pin = |side| pin(Function::Logic(op), body, side);
    let centres = [pin(0) - beside, pin(1) - beside, body.right_center() + beside];
    for (centre, _) in centres.into_iter().zip(rings).filter(|&(_, has_ring)| has_ring) {
        painter.circle(centre, radius, theme::WELL, stroke);
    }
}
