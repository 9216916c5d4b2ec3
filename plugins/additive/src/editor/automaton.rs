//! The generations, lined up cell for cell with the partials above and the first row below.

use super::shade;
use crate::engine::Settings;
use crate::params::START;
use crate::picture::Picture;
use bitloam_dsp::additive::Automaton;
use bitloam_dsp::automaton::Turn;
use bitloam_ui::display::{Cells, Screen, level_share};
use bitloam_ui::{Model, theme, widgets};
use egui::{Align2, Painter, Rangef, Rect, Stroke, Ui, pos2, vec2};
use std::collections::VecDeque;

const KEPT_ROWS: usize = 200;
const AXIS_HEIGHT: f32 = 17.0;
const LABEL_WIDTH: f32 = 64.0;
/// The amplitudes at the foot and at the top of the spectrum.
const SPECTRUM_DB: std::ops::RangeInclusive<f32> = -72.0..=-14.0;
const TOP_OF_HEARING_HZ: f64 = 20_000.0;

#[derive(Default)]
pub struct Display {
    /// The rows that were played, oldest first.
    rows: VecDeque<Vec<f32>>,
    /// The rows that a note would play.
    preview: Vec<Vec<f32>>,
    next_row: u64,
    cells: Cells,
}

impl Display {
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        settings: &Settings,
        automaton: &Automaton,
        picture: &Picture,
    ) {
        let tip = "Each column is a partial of the newest note: its level now, and its past below";
        let mut screen = Screen::new(ui, rect, "Automaton", tip);
        self.follow(picture, automaton);
        let cells = self.rows.back().map_or(automaton.genes.cells, Vec::len);
        let foot = screen.rect.top() + (0.27 * screen.rect.height()).round();
        let (spectrum, rest) = screen.rect.split_top_bottom_at_y(foot);
        let (axis, grid) = rest.split_top_bottom_at_y(foot + AXIS_HEIGHT);
        let row_height = (grid.width() / cells as f32).clamp(3.0, 6.0);
        let count = ((grid.height() / row_height) as usize).clamp(1, KEPT_ROWS);

        if picture.is_sounding {
            screen.note(&format!("Generation {}", picture.generations));
        } else if self.rows.is_empty() {
            screen.note("What a note will play, from the bottom up");
        }
        self.paint_rows(&screen, grid, [cells, count]);

        let height = |&amplitude: &f32| level_share(amplitude, SPECTRUM_DB);
        let mut heights: Vec<_> = picture.amplitudes().iter().map(height).collect();
        heights.resize(cells, 0.0);
        screen.rect = spectrum;
        screen.bars(&heights, screen.accent);
        if !picture.is_sounding {
            screen.message("Play a note");
        }

        let stretch = if picture.is_sounding { picture.stretch } else { settings.stretch };
        let hz = |cell| picture.note_hz * settings.mapping.ratio(cell, stretch);
        frequencies(&screen.painter, axis, cells, hz);
        // The mappings only rise or only fall, so what is out of hearing is one stretch of cells.
        let mut unheard = (0..cells).filter(|&cell| hz(cell) >= TOP_OF_HEARING_HZ);
        if let Some(first) = unheard.next() {
            let x = |cell: usize| egui::lerp(grid.x_range(), cell as f32 / cells as f32);
            let across = Rangef::new(x(first), x(unheard.next_back().unwrap_or(first) + 1));
            let veil = Rect::from_x_y_ranges(across, grid.y_range());
            screen.painter.rect_filled(veil, 0, theme::WELL.gamma_multiply(0.7));
            if across.span() > 2.0 * LABEL_WIDTH && picture.is_sounding {
                screen.rect = Rect::from_x_y_ranges(across, spectrum.y_range());
                screen.message("Above hearing");
            }
        }
    }

    /// The played rows scroll in from the top, and push a dimmed preview out at the bottom.
    fn paint_rows(&mut self, screen: &Screen, rect: Rect, [cells, count]: [usize; 2]) {
        let dimming = if self.rows.is_empty() { 1.0 } else { 0.2 };
        let played = self.rows.iter().rev().map(|row| (row, 1.0));
        let previewed = self.preview.iter().take(count).rev().map(|row| (row, dimming));
        let rows: Vec<_> = played.chain(previewed).take(count).collect();
        self.cells.paint(&screen.painter, rect, [cells, rows.len()], |cell, age| {
            let (row, brightness) = rows[age];
            shade(screen.accent, row.get(cell).map_or(0.0, |value| value * brightness))
        });
    }

    /// What was played stays in view until, between notes, an edit changes what would be played.
    fn follow(&mut self, picture: &Picture, automaton: &Automaton) {
        if !picture.is_sounding || self.preview.is_empty() {
            let preview = grown(automaton);
            if preview != self.preview {
                self.preview = preview;
                self.rows.clear();
            }
        }
        // The count starts again when the host prepares the plugin anew.
        let first = if picture.recorded < self.next_row { 0 } else { self.next_row };
        if picture.is_sounding {
            self.rows.extend(picture.rows_from(first).map(Iterator::collect));
        }
        self.next_row = picture.recorded;
        let cells = self.rows.back().map(Vec::len);
        self.rows.retain(|row| Some(row.len()) == cells);
        self.rows.drain(..self.rows.len().saturating_sub(KEPT_ROWS));
    }
}

fn grown(automaton: &Automaton) -> Vec<Vec<f32>> {
    let mut row = automaton.first_row();
    let next = |_| {
        let values = row.values().to_vec();
        automaton.advance(&mut row, Turn::default());
        values
    };
    (0..KEPT_ROWS).map(next).collect()
}

/// Writes the frequencies of as many cells as have room.
fn frequencies(painter: &Painter, rect: Rect, cells: usize, hz: impl Fn(usize) -> f64) {
    let pitch = rect.width() / cells as f32;
    let every = ((LABEL_WIDTH / pitch).ceil() as usize).max(1);
    for cell in (0..cells).step_by(every) {
        let x = rect.left() + (cell as f32 + 0.5) * pitch;
        let room = Rect::from_x_y_ranges(x + 4.0..=x + LABEL_WIDTH, rect.y_range());
        let text = match hz(cell) {
            hz if room.right() > rect.right() + 10.0 || !(1.0..1e5).contains(&hz) => continue,
            hz @ ..999.5 => format!("{hz:.0} Hz"),
            hz => format!("{:.1} kHz", hz / 1000.0),
        };
        painter.vline(x, rect.y_range().shrink(3.0), Stroke::new(1.0, theme::FAINT));
        widgets::label(painter, room, Align2::LEFT_CENTER, &text, theme::small(), theme::FAINT);
    }
}

pub fn first_row(ui: &mut Ui, rect: Rect, model: &Model, automaton: &Automaton) {
    let tip = "Where every note starts. Draw on it: the higher, the louder that partial. Even a continuous automaton starts from four heights";
    let mut screen = Screen::new(ui, rect, "First row", tip);
    // The continuous kind reads digits as thirds.
    let top = automaton.states().unwrap_or(4) - 1;
    screen.tools(ui, |ui| {
        let full = top.max(3).to_string();
        let middle = format!("{}{full}", "0".repeat(automaton.genes.cells / 2));
        let rows = [
            ("Clear", "No live cell, to draw from scratch", "0"),
            ("Middle", "One live cell in the middle", &middle),
            ("Lowest", "Only the lowest partial", &full),
            ("From seed", "Lets the seed draw the row", ""),
        ];
        for (name, tip, row) in rows {
            let button = egui::Button::new(name).selected(model.text(&START) == row);
            if ui.add(button).on_hover_text(tip).clicked() {
                model.set_text(&START, row);
            }
        }
        if ui.button("Random").on_hover_text("Draws a new row each time").clicked() {
            let row = model.fresh_row(automaton.genes.cells, top + 1, &model.text(&START));
            model.set_text(&START, &row);
        }
    });

    let mut values = automaton.first_row().values().to_vec();
    if screen.draw_on(&mut values) {
        let state = |value: f32| (f32::from(top) * value).round();
        let digits: String =
            values.iter().map(|&value| char::from(b'0' + state(value) as u8)).collect();
        model.set_text(&START, &digits);
        values.iter_mut().for_each(|value| *value = state(*value) / state(1.0));
    }
    let pitch = screen.rect.width() / values.len() as f32;
    let gap = if pitch >= 4.5 { 1.0 } else { 0.0 };
    screen.painter.rect_filled(screen.rect, 0, shade(screen.accent, 0.0));
    for (cell, &value) in values.iter().enumerate() {
        let left = screen.rect.left() + cell as f32 * pitch;
        let top = screen.point(0.0, value).y.min(screen.rect.bottom() - 2.0);
        let bar = Rect::from_min_max(pos2(left, top), pos2(left + pitch, screen.rect.bottom()));
        let fill = shade(screen.accent, value.max(0.15));
        screen.painter.rect_filled(bar.shrink2(vec2(gap / 2.0, 0.0)), 0, fill);
    }
}
