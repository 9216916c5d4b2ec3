//! The waveform with the automaton lined up under it, and the first row to draw on.

use super::Scene;
use crate::params::{START, START_FROM};
use bitloam_dsp::automaton::{Elementary, Life, Row, Rule, Turn};
use bitloam_dsp::granulator::{Generation, PEAKS_PER_GENERATION, PLOTTED_GENERATIONS, Plot};
use bitloam_ui::display::{Cells, Screen};
use bitloam_ui::{Model, theme, widgets};
use egui::{Align2, Color32, Mesh, Painter, Rect, Ui, pos2, vec2};

const FIRST_ROW_WIDTH: f32 = 22.0;
const GUTTER: f32 = 6.0;
const WAVE_SHARE: f32 = 0.22;
/// The waveform magnifies quiet sound up to this peak and no further.
const QUIETEST_PEAK: f32 = 0.02;
const TIP: &str = "The sound, and under it the bands that are open, lowest at the bottom. \
                   Click or drag to draw the first row";

#[derive(Default)]
pub struct PlotDisplay {
    first_row: Cells,
    generations: Cells,
    /// While the pointer draws: the cell that it was on, and what it makes of cells.
    stroke: Option<(usize, bool)>,
}

impl PlotDisplay {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, model: &Model, scene: &Scene, plot: &Plot) {
        let mut screen = Screen::new(ui, rect, "Generations", TIP);
        let cells = scene.first_row.cells();
        screen.tools(ui, |ui| first_row_buttons(ui, model, cells));
        let (wave, grid) = screen.rect.split_top_bottom_at_fraction(WAVE_SHARE);
        let grid = grid.with_min_y((grid.top() + GUTTER).round());
        let first = grid.with_max_x(grid.left() + FIRST_ROW_WIDTH);
        let [wave, grid] = [wave, grid].map(|part| part.with_min_x(first.right() + GUTTER));
        self.draw_first_row(&screen, first, model, scene.first_row);
        self.first_row.paint(&screen.painter, first, [1, cells], |_, y| {
            let is_open = scene.first_row.get(cells - 1 - y);
            if is_open { theme::MARK } else { theme::RAISED }
        });
        let caption = first.left_top() - vec2(0.0, 3.0);
        screen.painter.text(caption, Align2::LEFT_BOTTOM, "Start", theme::small(), theme::FAINT);

        let narrowest = (grid.width() / (PLOTTED_GENERATIONS - 1) as f32).ceil();
        let pitch = (grid.height() / cells as f32).clamp(7.0, 14.0).round().max(narrowest);
        let columns = (grid.width() / pitch).ceil() as usize + 1;
        let (generations, left) = if scene.is_live {
            let past = plot.newest_first().copied().chain(std::iter::repeat(Generation::default()));
            let mut generations: Vec<_> = past.take(columns).collect();
            generations.reverse();
            (generations, (grid.right() - (columns as f32 - 1.0 + plot.phase()) * pitch).round())
        } else {
            (preview(scene, columns), grid.left())
        };
        let strip = Rect::from_x_y_ranges(left..=left + columns as f32 * pitch, grid.y_range());
        // Adapt can give the running automaton another size than the knob's.
        let rows = generations[columns - 1].row.cells().max(1);
        let painter = screen.painter.with_clip_rect(grid);
        self.generations.paint(&painter, strip, [columns, rows], |x, y| {
            let cell = rows - 1 - y;
            let age = if scene.is_live { columns - 1 - x } else { x };
            let colour = if cell < scene.bands.len() { screen.accent } else { theme::FAINT };
            let level = 1.0 - 0.6 * age as f32 / columns as f32;
            theme::glow(colour, if generations[x].row.get(cell) { level } else { 0.0 })
        });

        let painter = screen.painter.with_clip_rect(wave);
        if scene.is_live {
            painter.hline(wave.x_range(), wave.center().y, (1.0, theme::LINE));
            let room = Rect::from_x_y_ranges(strip.x_range(), wave.y_range());
            waveform(&painter, room, &generations, screen.accent);
        } else {
            let hint = match scene.settings.starts_from_input && scene.texts.start.cells() == 0 {
                true => "The first sound will draw the first row",
                false => "No sound yet. This is what will play",
            };
            widgets::label(
                &painter,
                wave,
                Align2::CENTER_CENTER,
                hint,
                theme::body(),
                theme::FAINT,
            );
        }
    }

    /// A press anywhere at a cell's height flips it, and a drag does the same to those it crosses.
    fn draw_first_row(&mut self, screen: &Screen, column: Rect, model: &Model, before: Row) {
        let stroke = self.stroke.take();
        let Some(pointer) = screen.touch().map(|at| screen.point(at.x, at.y)) else { return };
        if stroke.is_none() && pointer.y < column.top() {
            return;
        }
        let share = (column.bottom() - pointer.y) / column.height();
        let here = ((share * before.cells() as f32) as usize).min(before.cells() - 1);
        let (from, is_open) = stroke.unwrap_or((here, !before.get(here)));
        let mut row = before;
        (from.min(here)..=from.max(here)).for_each(|cell| row.set(cell, is_open));
        if row != before {
            model.set_text(&START, &row.to_string());
        }
        self.stroke = screen.response.is_pointer_button_down_on().then_some((here, is_open));
    }
}

fn first_row_buttons(ui: &mut Ui, model: &Model, cells: usize) {
    let present = model.text(&START);
    if ui.button("Random").on_hover_text("Draws a new first row each time").clicked() {
        model.set_text(&START, &model.fresh_row(cells, 2, &present));
    }
    let name = if model.is(&START_FROM, "seed") { "From seed" } else { "From input" };
    let unwritten = egui::Button::new(name).selected(present.is_empty());
    if ui.add(unwritten).on_hover_text("Leaves the first row to what Start from names").clicked() {
        model.set_text(&START, "");
    }
    if ui.button("One cell").on_hover_text("Starts from one open band in the middle").clicked() {
        model.set_text(&START, &Row::from_fn(cells, |cell| cell == cells / 2).to_string());
    }
}

/// The generations that follow the first row.
fn preview(scene: &Scene, count: usize) -> Vec<Generation> {
    let (settings, first) = (&scene.settings, scene.first_row);
    let rule = Rule::new(settings.rule);
    let mut automaton = Elementary { rule, edges: settings.edges, first, row: first };
    let mut life = Life::new(settings.seed);
    let is_known = !settings.starts_from_input || scene.texts.start.cells() > 0 || !first.is_dead();
    let next = |_| {
        if is_known {
            life.advance(&mut automaton, Turn::default(), settings.renewal);
        }
        Generation { row: automaton.row, ..Generation::default() }
    };
    (0..count).map(next).collect()
}

/// The output's peaks in front of the input's.
fn waveform(painter: &Painter, room: Rect, generations: &[Generation], colour: Color32) {
    let inputs: Vec<f32> = generations.iter().flat_map(|it| it.input_peaks).collect();
    let outputs: Vec<f32> = generations.iter().flat_map(|it| it.output_peaks).collect();
    let highest = inputs.iter().chain(&outputs).copied().fold(QUIETEST_PEAK, f32::max);
    let step = room.width() / (generations.len() * PEAKS_PER_GENERATION) as f32;
    let mut mesh = Mesh::default();
    for (peaks, colour) in [(inputs, theme::HOVERED), (outputs, colour.gamma_multiply(0.85))] {
        for (index, peak) in peaks.into_iter().enumerate() {
            let centre = pos2(room.left() + (index as f32 + 0.5) * step, room.center().y);
            let size = vec2(step, room.height() * peak / highest);
            mesh.add_colored_rect(Rect::from_center_size(centre, size), colour);
        }
    }
    painter.add(mesh);
}
