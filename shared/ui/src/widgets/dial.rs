//! How a knob looks, and how mouse and keys turn it. Positions are shares of the travel, 0..1.

use egui::{
    Color32, Event, EventFilter, Key, MouseWheelUnit, Painter, Pos2, Response, Stroke, Vec2, vec2,
};

use crate::theme;

/// From straight up to either end of the travel.
const HALF_SWEEP_RADIANS: f32 = 0.75 * std::f32::consts::PI;
const POINTS_PER_TRAVEL: f32 = 220.0;
/// How much finer a move is with Shift held.
const FINE: f32 = 0.1;
/// A trackpad scrolls this far for one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 24.0;

/// Where Adapt can take a knob, and where it has it now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ring {
    pub low: f32,
    pub high: f32,
    pub now: f32,
}

/// The face of a knob.
pub(crate) struct Dial {
    pub position: f32,
    /// Where the lit arc starts.
    pub origin: f32,
    pub ring: Option<Ring>,
    pub active: bool,
}

impl Dial {
    /// `radius` includes the ring.
    pub fn paint(&self, painter: &Painter, centre: Pos2, radius: f32, accent: Color32) {
        let sweep = |radius, from, to, width: f32, colour| {
            painter.line(arc(centre, radius, angle(from), angle(to)), Stroke::new(width, colour));
            for end in [from, to] {
                painter.circle_filled(centre + radius * direction(angle(end)), width / 2.0, colour);
            }
        };
        let track = radius - 5.0;
        sweep(track, 0.0, 1.0, 3.0, theme::WELL);
        sweep(track, self.origin, self.position, 3.0, accent);
        if let Some(ring) = self.ring {
            let reach = theme::PANEL.lerp_to_gamma(theme::MARK, 0.5);
            sweep(radius - 0.5, ring.low, ring.high, 1.5, reach);
            let now = centre + (radius - 0.5) * direction(angle(ring.now));
            painter.circle_filled(now, 2.6, theme::MARK);
        }

        let cap = track - 4.5;
        let fill = if self.active {
            theme::HOVERED.lerp_to_gamma(theme::TEXT, 0.08)
        } else {
            theme::HOVERED
        };
        painter.circle_filled(centre + vec2(0.0, 1.5), cap + 0.5, Color32::from_black_alpha(110));
        painter.circle_filled(centre, cap, fill.lerp_to_gamma(theme::TEXT, 0.12));
        painter.circle_filled(centre + vec2(0.0, 0.6), cap - 0.5, fill);
        let pointer = direction(angle(self.position));
        let ends = [centre + pointer * cap * 0.35, centre + pointer * (cap - 1.5)];
        painter.line_segment(ends, Stroke::new(2.0, theme::TEXT));
    }
}

/// Points on a circle, between two angles that run clockwise from straight up.
pub(crate) fn arc(centre: Pos2, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
    let steps = ((to - from).abs() * 8.0).ceil() as usize;
    let at = |step| from + (to - from) * step as f32 / steps.max(1) as f32;
    (0..=steps).map(|step| centre + radius * direction(at(step))).collect()
}

fn angle(position: f32) -> f32 {
    (2.0 * position.clamp(0.0, 1.0) - 1.0) * HALF_SWEEP_RADIANS
}

fn direction(angle: f32) -> Vec2 {
    vec2(angle.sin(), -angle.cos())
}

/// Where a drag has taken a knob that stood at `position` when it began. The drag keeps its own
/// count, so that a stepped knob gathers small moves and a slow host cannot pull it back.
pub(crate) fn dragged_to(response: &Response, position: f32) -> Option<f32> {
    if !response.dragged_by(egui::PointerButton::Primary) {
        return None;
    }
    let moved = response.drag_delta();
    let turn = (moved.x - moved.y) / POINTS_PER_TRAVEL * precision(response);
    let starting = response.drag_started();
    response.ctx.data_mut(|data| {
        let reached = data.get_temp_mut_or(response.id, position);
        *reached = (if starting { position } else { *reached } + turn).clamp(0.0, 1.0);
        (turn != 0.0).then_some(*reached)
    })
}

/// The notches that the wheel and the arrow keys ask for in this frame, upwards.
pub(crate) fn notches(response: &Response) -> f32 {
    let mut notches = 0.0;
    if response.has_focus() {
        keep_arrow_keys(response);
        let presses = |key| response.ctx.input(|input| input.num_presses(key)) as f32;
        notches += presses(Key::ArrowUp) + presses(Key::ArrowRight);
        notches -= presses(Key::ArrowDown) + presses(Key::ArrowLeft);
    }
    if response.hovered() {
        let scrolled: f32 = response.ctx.input(|input| input.events.iter().map(wheel).sum());
        notches += response.ctx.data_mut(|data| {
            let gathered = data.get_temp_mut_or(response.id.with("wheel"), 0.0_f32);
            let whole = (*gathered + scrolled).trunc();
            *gathered += scrolled - whole;
            whole
        });
    }
    notches
}

/// The share of a full move that the user asks for: less with Shift.
pub(crate) fn precision(response: &Response) -> f32 {
    if response.ctx.input(|input| input.modifiers.shift) { FINE } else { 1.0 }
}

/// Stops egui from moving the focus with the arrow keys.
pub(crate) fn keep_arrow_keys(response: &Response) {
    let filter =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
}

/// Some systems turn a wheel with Shift held into a sideways one, so both directions count.
fn wheel(event: &Event) -> f32 {
    match event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
            (delta.x + delta.y) / POINTS_PER_NOTCH
        }
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    }
}
