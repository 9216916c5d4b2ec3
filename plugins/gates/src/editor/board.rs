//! Paints the network.

use super::placement::{Arrangement, Placement};
use super::scene::{Node, Scene, Source};
use super::symbol;
use bitloam_dsp::gates::RhythmSource;
use bitloam_ui::display::Screen;
use bitloam_ui::theme;
use egui::{
    Align2, Color32, FontId, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, epaint::CubicBezierShape,
    pos2, vec2,
};

/// Beyond this, wires are a blur, and only those of the gate in focus are drawn.
const MOST_WIRED_GATES: usize = 640;
const SYMBOL_HEIGHTS: std::ops::RangeInclusive<f32> = 5.5..=26.0;
const WIRE_SEGMENTS: u8 = 12;
/// How much of its light a gate keeps when it has no path to the ear.
const UNHEARD_LIGHT: f32 = 0.3;
/// The counter's bits from the split up.
const RHYTHM_COLOUR: Color32 = Color32::from_rgb(0xe0, 0x9a, 0x3c);

pub struct Board<'a> {
    pub screen: &'a Screen,
    pub scene: &'a Scene,
    pub placement: &'a Placement,
}

impl Board<'_> {
    /// `focus` has the gates that are selected or under the pointer.
    pub fn paint(&self, focus: &[usize]) {
        let Self { screen, scene, placement } = self;
        let gates = scene.network.gates().len();
        if placement.arrangement == Arrangement::Full {
            if gates <= MOST_WIRED_GATES {
                (0..gates).for_each(|number| self.wires_into(number));
            }
            focus.iter().for_each(|&number| self.lit_wires(number));
        }
        for node in placement.nodes() {
            match node {
                Node::Input(bit) => self.input(bit),
                Node::Gate(number) => self.gate(number),
            }
        }
        for &number in focus {
            let frame = self.body(Node::Gate(number)).expand(self.frame_gap());
            screen.painter.rect_stroke(
                frame,
                3,
                Stroke::new(1.2, theme::MARK),
                StrokeKind::Outside,
            );
        }
        if let Some(number) = scene.probe {
            let body = self.body(Node::Gate(number));
            let radius = body.height().min(body.width()) / 2.0 + 6.0;
            screen.painter.circle_stroke(body.center(), radius, Stroke::new(2.0, theme::MARK));
        }
        if let Some(touch) = scene.touch.filter(|_| placement.arrangement == Arrangement::Square) {
            let centre = placement.rect.lerp_inside(vec2(touch.x as f32, 1.0 - touch.y as f32));
            let radius = (touch.radius() as f32 * placement.rect.width()).max(3.0);
            let painter = screen.painter.with_clip_rect(placement.rect);
            painter.circle(
                centre,
                radius,
                theme::MARK.gamma_multiply(0.12),
                Stroke::new(1.5, theme::MARK),
            );
        }
    }

    /// The wire that is being dragged from a node. Over a gate it snaps to the side that it would feed.
    pub fn loose_wire(&self, from: Node, pointer: Pos2) {
        let to = self.placement.operand_at(pointer).map_or(pointer, |(number, side)| {
            let pin = symbol::pin_of_two(self.body(Node::Gate(number)), side);
            let corner = [Align2::RIGHT_BOTTOM, Align2::RIGHT_TOP][side];
            let (at, name) = (pin - vec2(6.0, 0.0), ["A", "B"][side]);
            self.screen.painter.text(at, corner, name, theme::body(), theme::MARK);
            pin
        });
        self.wire(self.body(from).right_center(), to, Stroke::new(1.5, theme::MARK));
    }

    /// What is drawn of a node's cell.
    fn body(&self, node: Node) -> Rect {
        let cell = self.placement.cell(node);
        if self.placement.arrangement != Arrangement::Full {
            let gap = (cell.size() * 0.1).min(vec2(1.5, 0.75));
            return cell.shrink2(gap);
        }
        let height = (cell.height() * 0.8).min(cell.width() * 0.4).min(*SYMBOL_HEIGHTS.end());
        if height < *SYMBOL_HEIGHTS.start() {
            return cell.shrink2(cell.size() * vec2(0.3, 0.05));
        }
        Rect::from_center_size(cell.center(), vec2(height * 1.2 + 3.0, height))
    }

    fn has_symbol(&self, node: Node) -> bool {
        let cell = self.placement.cell(node);
        self.placement.arrangement == Arrangement::Full
            && (cell.height() * 0.8).min(cell.width() * 0.4) >= *SYMBOL_HEIGHTS.start()
    }

    fn frame_gap(&self) -> f32 {
        if self.placement.arrangement == Arrangement::Full { 2.5 } else { 0.0 }
    }

    fn gate(&self, number: usize) {
        let (Screen { painter, accent, .. }, node) = (self.screen, Node::Gate(number));
        let (body, light) =
            (self.body(node), if self.scene.matters[number] { 1.0 } else { UNHEARD_LIGHT });
        if let Some(bit) = self.scene.forced[number] {
            return self.forced(body, bit);
        }
        let fill = theme::glow(*accent, self.scene.level(node) * light);
        if self.has_symbol(node) {
            let function = self.scene.network.element(number).function;
            symbol::paint(painter, function, body, fill, theme::glow(*accent, light));
        } else {
            painter.rect_filled(body, if body.height() > 6.0 { 2 } else { 0 }, fill);
        }
    }

    /// A held gate shows its bit: a hollow ring for 0, and a bar on white for 1.
    fn forced(&self, body: Rect, bit: bool) {
        let painter = &self.screen.painter;
        let (fill, ink) = if bit {
            (theme::MARK, theme::WELL)
        } else {
            (theme::glow(theme::ALERT, 0.3), theme::ALERT)
        };
        painter.rect_filled(body, 2, fill);
        let (reach, stroke) = ((body.size().min_elem() * 0.3).min(6.0), Stroke::new(1.3, ink));
        if reach > 1.5 && bit {
            painter.line_segment([-reach, reach].map(|y| body.center() + Vec2::DOWN * y), stroke);
        } else if reach > 1.5 {
            painter.circle_stroke(body.center(), reach - 0.5, stroke);
        }
    }

    fn input(&self, bit: usize) {
        let (painter, node) = (&self.screen.painter, Node::Input(bit));
        let (body, level) = (self.body(node), self.scene.level(node));
        let rhythm = self.scene.rhythm;
        let is_rhythm = rhythm.source != RhythmSource::Key && bit >= rhythm.split as usize;
        let colour = if is_rhythm { RHYTHM_COLOUR } else { theme::LABEL };
        painter.rect_filled(body, 2, theme::glow(colour, level * 0.6 + 0.1));
        if body.height() >= 8.0 && body.width() >= 12.0 {
            let font = FontId::proportional(body.height().floor().min(11.0));
            painter.text(body.center(), Align2::CENTER_CENTER, bit, font, theme::TEXT);
        }
    }

    fn wires_into(&self, number: usize) {
        let (is_heard, accent) = (self.scene.matters[number], self.screen.accent);
        let is_cut = self.scene.forced[number].is_some();
        for (side, source) in self.live_sources(number) {
            let colour = match is_heard && !is_cut {
                true => accent.gamma_multiply(0.12 + 0.42 * self.scene.level(source.node)),
                false => theme::FAINT.gamma_multiply(0.1),
            };
            self.connection(source, number, side, Stroke::new(1.0, colour));
        }
    }

    fn lit_wires(&self, focus: usize) {
        for number in 0..self.scene.network.gates().len() {
            for (side, source) in self.live_sources(number) {
                if number == focus || source.node == Node::Gate(focus) {
                    self.connection(source, number, side, Stroke::new(1.4, theme::MARK));
                }
            }
        }
    }

    fn live_sources(&self, number: usize) -> impl Iterator<Item = (usize, Source)> {
        let is_read = self.scene.network.element(number).function.reads();
        self.scene.sources(number).into_iter().enumerate().filter(move |&(side, _)| is_read[side])
    }

    fn connection(&self, source: Source, number: usize, side: usize, stroke: Stroke) {
        let (function, body) =
            (self.scene.network.element(number).function, self.body(Node::Gate(number)));
        let (from, to) = (self.body(source.node).right_center(), symbol::pin(function, body, side));
        if !source.is_late {
            return self.wire(from, to, stroke);
        }
        // It leaves to the right and arrives from the left, whichever way it runs. One that would
        // hide behind its own gates arches over them.
        let reach = body.width() + 8.0;
        let lift = if (from.y - to.y).abs() < body.height() { body.height() * 1.3 } else { 0.0 };
        let points = [from, from + vec2(reach, -lift), to + vec2(-reach, -lift), to];
        let curve =
            CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, stroke);
        let path: Vec<_> = (0..=24).map(|step| curve.sample(step as f32 / 24.0)).collect();
        self.screen.painter.extend(Shape::dashed_line(&path, stroke, 4.0, 3.0));
    }

    fn wire(&self, from: Pos2, to: Pos2, stroke: Stroke) {
        let point = |step: u8| {
            let share = f32::from(step) / f32::from(WIRE_SEGMENTS);
            let eased = share * share * (3.0 - 2.0 * share);
            let across = 1.5 * share - 0.5 * eased;
            pos2(egui::lerp(from.x..=to.x, across), egui::lerp(from.y..=to.y, eased))
        };
        self.screen.painter.line((0..=WIRE_SEGMENTS).map(point).collect(), stroke);
    }
}
