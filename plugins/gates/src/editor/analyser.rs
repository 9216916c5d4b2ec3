//! A logic analyser on one gate and its operands, or else on the output's bits.

use super::capture::{COLUMNS, MARKED_ZOOM, Seen, capture, widest_zoom};
use super::scene::{Node, Scene, Source};
use bitloam_ui::display::Screen;
use bitloam_ui::theme;
use bitloam_ui::widgets::label;
use egui::{Align2, Button, Color32, Rect, Stroke, Ui, pos2};

const MOST_OUTPUT_LANES: usize = 8;
const NAME_WIDTH: f32 = 34.0;

#[derive(Default)]
pub struct Analyser {
    /// A column is 2 to this power of counts.
    zoom: u32,
}

impl Analyser {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, scene: &Scene, gate: Option<usize>) {
        let tip = "The selected gate and what it reads, or else the output's bits. A band is a signal too fast to draw";
        let mut screen = Screen::new(ui, rect, "Analyser", tip);
        let widest = widest_zoom(scene);
        self.zoom = self.zoom.min(widest);
        screen.tools(ui, |ui| {
            if ui
                .add_enabled(self.zoom > 0, Button::new("+"))
                .accessible_name("Zoom in")
                .on_hover_text("Shows fewer counts")
                .clicked()
            {
                self.zoom -= 1;
            }
            if ui
                .add_enabled(self.zoom < widest, Button::new("−"))
                .accessible_name("Zoom out")
                .on_hover_text("Shows more counts")
                .clicked()
            {
                self.zoom += 1;
            }
        });
        let page_counts = COLUMNS << self.zoom;
        screen.note(&format!("{page_counts} counts"));

        let output = |number| Source { node: Node::Gate(number), is_late: false };
        let lanes: Vec<(String, Source)> = match gate {
            Some(number) => {
                let [a, b] = scene.sources(number);
                vec![("A".into(), a), ("B".into(), b), ("Out".into(), output(number))]
            }
            None => {
                let bits = scene.network.outputs().enumerate().rev().take(MOST_OUTPUT_LANES);
                bits.map(|(bit, number)| (format!("Bit {bit}"), output(number))).collect()
            }
        };
        let count = scene.count.unwrap_or(0);
        let seen = capture(scene, &lanes.iter().map(|lane| lane.1).collect::<Vec<_>>(), self.zoom);
        let (names, traces) = screen.rect.split_left_right_at_x(screen.rect.left() + NAME_WIDTH);
        let height = traces.height() / lanes.len() as f32;
        for (index, ((name, _), seen)) in lanes.iter().zip(seen).enumerate() {
            let top = traces.top() + index as f32 * height;
            let lane =
                |room: Rect| room.with_min_y(top + height * 0.2).with_max_y(top + height * 0.8);
            let is_operand = gate.is_some() && index < 2;
            let colour = if is_operand { theme::LABEL } else { screen.accent };
            label(
                &screen.painter,
                lane(names),
                Align2::LEFT_CENTER,
                name,
                theme::small(),
                theme::FAINT,
            );
            paint_lane(&screen, lane(traces), seen, colour);
        }
        if scene.count.is_some() && self.zoom >= MARKED_ZOOM {
            let x =
                traces.left() + traces.width() * (count % page_counts) as f32 / page_counts as f32;
            screen.painter.vline(x, traces.y_range(), Stroke::new(1.0, theme::MARK));
        }
    }
}

fn paint_lane(screen: &Screen, lane: Rect, seen: Seen, colour: Color32) {
    let states: Vec<_> =
        (0..COLUMNS).map(|at| [seen.high, seen.low].map(|bits| bits >> at & 1 == 1)).collect();
    let (painter, stroke) = (&screen.painter, Stroke::new(1.0, colour));
    let mut left = lane.left();
    for run in states.chunk_by(PartialEq::eq) {
        let right = left + lane.width() * run.len() as f32 / COLUMNS as f32;
        let [is_high, is_low] = run[0];
        if is_high {
            let wash = colour.gamma_multiply(if is_low { 0.55 } else { 0.14 });
            painter.rect_filled(
                Rect::from_min_max(pos2(left, lane.top()), pos2(right, lane.bottom())),
                0,
                wash,
            );
            painter.hline(left..=right, lane.top(), stroke);
        }
        if is_low {
            painter.hline(left..=right, lane.bottom(), stroke);
        }
        if left > lane.left() {
            painter.vline(left, lane.y_range(), Stroke::new(1.0, colour.gamma_multiply(0.6)));
        }
        left = right;
    }
}
