//! Paints the network.

use super::placement::{Arrangement, Placement};
use super::scene::{Node, Scene, reads};
use super::symbol;
use bitloam_ui::display::Screen;
use bitloam_ui::theme;
use egui::{Align2, FontId, Pos2, Rect, Stroke, StrokeKind, Vec2, pos2, vec2};

/// Beyond this, wires are a blur, and only those of the gate in focus are drawn.
const MOST_WIRED_GATES: usize = 640;
const SYMBOL_HEIGHTS: std::ops::RangeInclusive<f32> = 5.5..=26.0;
const WIRE_SEGMENTS: u8 = 12;
/// How much of its light a gate keeps when it has no path to the ear.
const UNHEARD_LIGHT: f32 = 0.3;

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

    /// The wire that is being dragged from a node.
    pub fn loose_wire(&self, from: Node, to: Pos2) {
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
            let op = self.scene.network.gates()[number].op;
            symbol::paint(painter, op, body, fill, theme::glow(*accent, light));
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
        painter.rect_filled(body, 2, theme::glow(theme::LABEL, level * 0.6 + 0.1));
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
                true => accent.gamma_multiply(0.12 + 0.42 * self.scene.level(source)),
                false => theme::FAINT.gamma_multiply(0.1),
            };
            self.connection(source, number, side, Stroke::new(1.0, colour));
        }
    }

    fn lit_wires(&self, focus: usize) {
        let (layer, _) = self.scene.network.locate(focus);
        let readers = self.scene.network.layers().get(layer + 1).cloned().unwrap_or_default();
        for number in readers.chain([focus]) {
            for (side, source) in self.live_sources(number) {
                if number == focus || source == Node::Gate(focus) {
                    self.connection(source, number, side, Stroke::new(1.4, theme::MARK));
                }
            }
        }
    }

    fn live_sources(&self, number: usize) -> impl Iterator<Item = (usize, Node)> {
        let is_read = reads(self.scene.network.gates()[number].op);
        self.scene.sources(number).into_iter().enumerate().filter(move |&(side, _)| is_read[side])
    }

    fn connection(&self, source: Node, number: usize, side: usize, stroke: Stroke) {
        let op = self.scene.network.gates()[number].op;
        let end = symbol::pin(op, self.body(Node::Gate(number)), side);
        self.wire(self.body(source).right_center(), end, stroke);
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
