//! A logic analyser on one gate and its operands, or else on the output's bits.

use super::scene::{Node, Scene};
use bitloam_dsp::random::Random;
use bitloam_ui::display::Screen;
use bitloam_ui::theme;
use bitloam_ui::widgets::label;
use egui::{Align2, Button, Color32, Rect, Stroke, Ui, pos2};

const COLUMNS: u64 = 128;
/// A column of many counts is judged by this many of them.
const SAMPLES_PER_COLUMN: u64 = 8;
const MOST_OUTPUT_LANES: usize = 8;
const NAME_WIDTH: f32 = 34.0;

#[derive(Default)]
pub struct Analyser {
    /// A column is 2 to this power of counts.
    zoom: u32,
}

/// For each column, whether a signal was ever high there, and whether it was ever low.
#[derive(Clone, Copy, Default)]
struct Seen {
    high: u128,
    low: u128,
}

impl Analyser {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, scene: &Scene, gate: Option<usize>) {
        let tip = "The selected gate and what it reads, or else the output's bits. A band is a signal too fast to draw";
        let mut screen = Screen::new(ui, rect, "Analyser", tip);
        let widest = (scene.network.inputs() as u32).saturating_sub(COLUMNS.ilog2());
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

        let lanes: Vec<(String, Node)> = match gate {
            Some(number) => {
                let [a, b] = scene.sources(number);
                vec![("A".into(), a), ("B".into(), b), ("Out".into(), Node::Gate(number))]
            }
            None => {
                let bits = scene.network.outputs().enumerate().rev().take(MOST_OUTPUT_LANES);
                bits.map(|(bit, number)| (format!("Bit {bit}"), Node::Gate(number))).collect()
            }
        };
        // Whole pages hold a periodic signal still.
        let count = scene.count.unwrap_or(0);
        let seen = self.capture(scene, &lanes, count - count % page_counts);
        let (names, traces) = screen.rect.split_left_right_at_x(screen.rect.left() + NAME_WIDTH);
        let height = traces.height() / lanes.len() as f32;
        for (index, ((name, node), seen)) in lanes.iter().zip(seen).enumerate() {
            let top = traces.top() + index as f32 * height;
            let lane =
                |room: Rect| room.with_min_y(top + height * 0.2).with_max_y(top + height * 0.8);
            let is_operand = gate.is_some_and(|number| *node != Node::Gate(number));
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
        // On a page that passes in a blink the line would only flicker.
        if scene.count.is_some() && self.zoom >= 4 {
            let x =
                traces.left() + traces.width() * (count % page_counts) as f32 / page_counts as f32;
            screen.painter.vline(x, traces.y_range(), Stroke::new(1.0, theme::MARK));
        }
    }

    fn capture(&self, scene: &Scene, lanes: &[(String, Node)], first_count: u64) -> Vec<Seen> {
        let (column_counts, scatter) = (1u64 << self.zoom, Random::new(0, 0));
        let mut seen = vec![Seen::default(); lanes.len()];
        for sample in 0..SAMPLES_PER_COLUMN.min(column_counts) {
            // Evenly spaced samples would miss the counter's fast bits. A sample and its mirror image
            // differ in every one of them.
            let offset = scatter.word_at(sample / 2) ^ (sample % 2).wrapping_neg();
            let offset =
                if column_counts <= SAMPLES_PER_COLUMN { sample } else { offset % column_counts };
            for first_column in [0, 64] {
                let counts = std::array::from_fn(|lane| {
                    first_count + (first_column + lane as u64) * column_counts + offset
                });
                let words = scene.heard.trace(counts);
                for ((_, node), seen) in lanes.iter().zip(&mut seen) {
                    let word = match *node {
                        Node::Gate(number) => words[number],
                        Node::Input(bit) => {
                            counts.iter().rev().fold(0, |word, count| word << 1 | count >> bit & 1)
                        }
                    };
                    seen.high |= u128::from(word) << first_column;
                    seen.low |= u128::from(!word) << first_column;
                }
            }
        }
        seen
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
