//! An automaton's rows, between a start row to paint on and a rule to click.

use super::shown::ShownPattern;
use super::steps::Steps;
use crate::params::{CELLS, RULE, START};
use bitloam_dsp::stream::word_from_bus;
use bitloam_ui::display::Screen;
use bitloam_ui::{Model, rule_table, theme, widgets};
use egui::{Align2, Rect, Ui};

const START_HEIGHT: f32 = 22.0;
const RULE_HEIGHT: f32 = 46.0;
const CAPTION_WIDTH: f32 = 38.0;

pub fn show(ui: &mut Ui, rect: Rect, model: &Model, shown: &ShownPattern, steps: &mut Steps) {
    let tip = "Each row follows from the one above. Paint the start, click the rule, or drag across \
               the rows to choose the cells that are heard";
    let mut screen = Screen::new(ui, rect, "Automaton", tip);
    let cells = shown.patch.recipe.bits() as usize;
    let (captions, room) = screen.rect.split_left_right_at_x(screen.rect.left() + CAPTION_WIDTH);
    let (start, rest) = room.split_top_bottom_at_y(room.top() + START_HEIGHT);
    let (rows, table) = rest.split_top_bottom_at_y(room.bottom() - RULE_HEIGHT);
    for (caption, beside) in [("Start", start), ("Rule", table)] {
        let room = Rect::from_x_y_ranges(captions.x_range(), beside.y_range());
        let (align, font) = (Align2::LEFT_CENTER, theme::small());
        widgets::label(&screen.painter, room, align, caption, font, theme::LABEL);
    }

    let first = shown.patch.recipe.first_state();
    let mut bits: Vec<bool> = (0..cells).rev().map(|bit| first >> bit & 1 == 1).collect();
    if widgets::bits(ui, start, "Start cells", "Click or drag to paint the first row", &mut bits) {
        write_start(model, word_from_bus(bits.into_iter().rev()), cells);
    }
    steps.show(&screen, rows.with_min_y(rows.top() + 6.0), model, shown);
    rule_table(ui, table, model, &RULE);
    shown.explain(&mut screen);
}

pub fn start_buttons(ui: &mut Ui, model: &Model) {
    let drawn = egui::Button::new("From seed").selected(model.text(&START).trim().is_empty());
    if ui.add(drawn).on_hover_text("Lets the seed draw the first row").clicked() {
        model.set_text(&START, "");
    }
    if ui.button("One cell").on_hover_text("Starts from a single live cell").clicked() {
        let cells = model.value(&CELLS) as usize;
        write_start(model, 1 << (cells / 2), cells);
    }
}

fn write_start(model: &Model, row: u64, cells: usize) {
    model.set_text(&START, &format!("{row:0cells$b}"));
}
