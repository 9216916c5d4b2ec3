//! A Boolean network as a graph of live nodes, beside its past.

use super::shown::ShownPattern;
use super::steps::{Steps, ink};
use crate::params::DELAYS;
use bitloam_dsp::oscillator::{Net, NodeGraph};
use bitloam_ui::display::{Screen, arrow_head, columns};
use bitloam_ui::{Model, theme, widgets};
use egui::{
    Align2, CursorIcon, Painter, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2,
};
use std::f32::consts::{PI, TAU};

/// A drag this long turns a delay's knob all the way.
const TRAVEL: f32 = 600.0;
/// Nodes at least this large have room for their number and delay.
const ROOMY_RADIUS: f32 = 27.0;
/// The longest gate's name fits in this.
const LEAST_RADIUS: f32 = 20.5;
const GREATEST_RADIUS: f32 = 46.0;
const CROWD: f32 = 10.0;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    model: &Model,
    shown: &ShownPattern,
    steps: &mut Steps,
    (net, delays): (Net, [u32; 4]),
) {
    let tip = "Each node is a gate that answers late. Drag a node up or down for its delay, or drag \
               across the rows to choose the nodes that are heard; node 1 is on the right";
    let mut screen = Screen::new(ui, rect, "Graph", tip);
    let [graph, past] = columns(screen.rect, [2.1, 1.0]);
    steps.show(&screen, past, model, shown);

    let (wiring, state, painter) = (NodeGraph::new(net, delays), shown.state(), &screen.painter);
    let (count, reach) = (wiring.nodes().len() as f32, graph.size().min_elem() / 2.0);
    let radius = (reach * 1.5 / count)
        .clamp(reach * 0.125, reach * 0.22)
        .clamp(LEAST_RADIUS, GREATEST_RADIUS);
    let outwards = |index: usize| {
        Vec2::angled(TAU * index as f32 / count - if count > 2.0 { PI / 2.0 } else { PI })
    };
    let room = graph.size().min(vec2(2.6, 2.0) * reach) / 2.0 - Vec2::splat(radius * 1.7 + 2.0);
    // A crowd stands in two rings, which leaves room for the arrows between neighbours.
    let depth = |index: usize| if count > CROWD && index % 2 == 1 { 0.66 } else { 1.0 };
    let centre = |index: usize| graph.center() + outwards(index) * room * depth(index);
    let is_high = |index: usize| state >> index & 1 == 1;
    for (index, node) in wiring.nodes().iter().enumerate() {
        for input in node.inputs {
            let colour =
                if is_high(input) { theme::TEXT } else { theme::FAINT.gamma_multiply(0.7) };
            let wire = Stroke::new(1.4, colour);
            if input == index {
                painter.circle_stroke(
                    centre(index) + outwards(index) * radius * 1.15,
                    radius * 0.5,
                    wire,
                );
            } else {
                arrow(painter, centre(input), centre(index), radius, wire);
            }
        }
    }
    for (index, node) in wiring.nodes().iter().enumerate() {
        let disc = Rect::from_center_size(centre(index), Vec2::splat(2.0 * radius));
        let colour = ink(&screen, shown, index as u32);
        let edge = if drag_delay(ui, disc, model, index) { theme::MARK } else { colour };
        let (fill, text) =
            if is_high(index) { (colour, theme::WELL) } else { (theme::PANEL, theme::TEXT) };
        painter.circle(disc.center(), radius, fill, (2.0, edge));
        let write = |words: &str, line: f32, font| {
            let room = disc.shrink(1.0).translate(vec2(0.0, line * 14.0));
            widgets::label(painter, room, Align2::CENTER_CENTER, words, font, text);
        };
        if radius >= ROOMY_RADIUS {
            write(&format!("n{}", index + 1), -1.0, theme::small());
            write(node.gate.name(), 0.0, theme::strong(12.0));
            write(&format!("+{}", node.delay_steps), 1.0, theme::small());
        } else {
            write(node.gate.name(), 0.0, theme::strong(10.0));
        }
    }
    shown.explain(&mut screen);
}

/// Lets a node turn the delay that its own comes from. Returns whether it is being touched.
fn drag_delay(ui: &Ui, disc: Rect, model: &Model, index: usize) -> bool {
    let (name, delay) = (format!("Node {}", index + 1), &DELAYS[index % DELAYS.len()]);
    let response = ui.interact(disc, ui.scope_id().with(&name), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, &name));
    // Small moves would each round back to the same whole delay, so the drag counts from its start.
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id, model.position(delay)));
    }
    let start = ui.data(|data| data.get_temp::<f32>(response.id));
    if let (Some(start), Some(moved)) = (start, response.total_drag_delta()) {
        model.set_position(delay, start - moved.y / TRAVEL);
    }
    let tip = format!("{name}: drag up or down for {}", delay.name);
    let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical).on_hover_text(tip);
    response.hovered() || response.dragged()
}

/// An arrow between two discs, kept to one side so that the way back stays clear of it.
fn arrow(painter: &Painter, from: Pos2, to: Pos2, radius: f32, wire: Stroke) {
    let along = (to - from).normalized();
    let (aside, size) = (along.rot90(), (radius * 0.4).min(9.0));
    let (shift, inset) = (aside * radius * 0.22, along * (radius + 1.0));
    let tip = to - inset + shift;
    let base = tip - along * size;
    painter.line_segment([from + inset + shift, base], wire);
    painter.add(arrow_head(tip, along * size, wire.color));
}
