//! An automaton's rows, between a start row to paint on and a rule to click.

use super::sight::Sight;
use super::steps::{Columns, Steps, switch};
use crate::params::{CELLS, RULE, START};
use bitloam_dsp::stream::word_from_bus;
use bitloam_ui::display::Screen;
use bitloam_ui::{Desk, theme, widgets};
use egui::{Align2, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};

const START_HEIGHT: f32 = 22.0;
const RULE_HEIGHT: f32 = 40.0;
const CAPTION_WIDTH: f32 = 38.0;
const RULE_CELL: f32 = 13.0;

pub fn show(ui: &mut Ui, rect: Rect, desk: &Desk, sight: &Sight, steps: &mut Steps, rule: u8) {
    let tip = "Each row follows from the one above. Paint the start, click the rule, or drag across \
               the rows to choose the cells that are heard";
    let mut screen = Screen::new(ui, rect, "Automaton", tip);
    let cells = sight.patch.recipe.bits() as usize;
    let (captions, room) = screen.rect.split_left_right_at_x(screen.rect.left() + CAPTION_WIDTH);
    let (start, rest) = room.split_top_bottom_at_y(room.top() + START_HEIGHT);
    let (rows, table) = rest.split_top_bottom_at_y(room.bottom() - RULE_HEIGHT);
    for (caption, beside) in [("Start", start), ("Rule", table)] {
        let room = Rect::from_x_y_ranges(captions.x_range(), beside.y_range());
        let (align, font) = (Align2::LEFT_CENTER, theme::small());
        widgets::label(&screen.painter, room, align, caption, font, theme::LABEL);
    }

    let first = sight.patch.recipe.first_state();
    let mut bits: Vec<bool> = (0..cells).rev().map(|bit| first >> bit & 1 == 1).collect();
    if widgets::bits(ui, start, "Start cells", "Click or drag to paint the first row", &mut bits) {
        write_start(desk, word_from_bus(bits.into_iter().rev()), cells);
    }
    steps.show(&screen, rows.with_min_y(rows.top() + 6.0), desk, sight);
    rule_table(ui, &screen, table, desk, rule);
    sight.explain(&mut screen);
}

pub fn start_buttons(ui: &mut Ui, desk: &Desk) {
    let drawn = egui::Button::new("From seed").selected(desk.text(&START).trim().is_empty());
    if ui.add(drawn).on_hover_text("Lets the seed draw the first row").clicked() {
        desk.set_text(&START, "");
    }
    if ui.button("One cell").on_hover_text("Starts from a single live cell").clicked() {
        let cells = desk.value(&CELLS) as usize;
        write_start(desk, 1 << (cells / 2), cells);
    }
}

fn write_start(desk: &Desk, row: u64, cells: usize) {
    desk.set_text(&START, &format!("{row:0cells$b}"));
}

/// Each of the eight neighbourhoods, above what becomes of its middle cell.
fn rule_table(ui: &Ui, screen: &Screen, rect: Rect, desk: &Desk, rule: u8) {
    let columns = Columns { range: rect.x_range(), bits: 8 };
    for case in 0..8 {
        let tile = Rect::from_x_y_ranges(columns.of(case).shrink(3.0), rect.y_range());
        let (lives, tip) = (rule >> case & 1 == 1, "Whether a cell with these neighbours lives");
        let response = switch(ui, tile, &format!("Neighbourhood {case:03b}"), lives, tip);
        if response.clicked() {
            desk.set(&RULE, (desk.value(&RULE) as u8 ^ 1 << case).into());
        }
        let is_lit = response.hovered() || response.has_focus();
        screen.painter.rect_filled(tile, 4, if is_lit { theme::HOVERED } else { theme::PANEL });
        let square = |place: Vec2, is_set: bool, colour| {
            let centre = tile.center() + place * (RULE_CELL + 2.0);
            let cell = Rect::from_center_size(centre, Vec2::splat(RULE_CELL));
            let (fill, edge) = if is_set { (colour, colour) } else { (theme::WELL, theme::FAINT) };
            screen.painter.rect(cell, 2, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
        };
        for bit in 0..3 {
            square(vec2(1.0 - bit as f32, -0.5), case >> bit & 1 == 1, theme::LABEL);
        }
        square(vec2(0.0, 0.5), lives, screen.accent);
    }
}
