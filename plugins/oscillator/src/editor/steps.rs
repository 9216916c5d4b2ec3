//! What the three machines share: their states as rows, and the window on them.

use super::shown::ShownPattern;
use crate::params::{DAC_OFFSET, DAC_SIZE};
use bitloam_ui::display::{Cells, Screen};
use bitloam_ui::{Model, theme, widgets};
use egui::{Align2, Color32, Rangef, Rect, pos2};

const WINDOW_HEIGHT: f32 = 26.0;

/// Where each bit lies across the picture. Bit 0 is on the right, as in a written number.
#[derive(Clone, Copy)]
pub struct Columns {
    pub range: Rangef,
    pub bits: u32,
}

impl Columns {
    pub fn pitch(self) -> f32 {
        self.range.span() / self.bits as f32
    }

    pub fn of(self, bit: u32) -> Rangef {
        let right = self.range.max - bit as f32 * self.pitch();
        Rangef::new(right - self.pitch(), right)
    }

    fn bit_at(self, x: f32) -> u32 {
        (((self.range.max - x) / self.pitch()) as u32).min(self.bits - 1)
    }
}

/// The colour of a set bit.
pub fn ink(screen: &Screen, shown: &ShownPattern, bit: u32) -> Color32 {
    if shown.hears(bit) { screen.accent } else { theme::FAINT }
}

/// A pattern's states, with time running downwards.
#[derive(Default)]
pub struct Steps {
    cells: Cells,
}

impl Steps {
    /// Fills `rect` with the rows and, under them, the window. A drag across them sets the window.
    pub fn show(&mut self, screen: &Screen, rect: Rect, model: &Model, shown: &ShownPattern) {
        let columns = Columns { range: rect.x_range(), bits: shown.patch.recipe.bits() };
        let (past, below) = rect.split_top_bottom_at_y(rect.bottom() - WINDOW_HEIGHT);
        let row_height = columns.pitch().clamp(5.0, 9.0);
        let count = ((past.height() / row_height) as usize).clamp(1, shown.states.len());
        let first = if shown.is_sounding { shown.states.len() - count } else { 0 };
        self.cells.paint(&screen.painter, past, [columns.bits as usize, count], |column, row| {
            let bit = columns.bits - 1 - column as u32;
            let age = if shown.is_sounding { 1.0 - (row + 1) as f32 / count as f32 } else { 0.5 };
            let is_set = shown.states[first + row] >> bit & 1 == 1;
            theme::glow(ink(screen, shown, bit), f32::from(is_set) * (0.95 - 0.65 * age))
        });
        window(screen, below, columns, shown);

        let pressed_at = screen.response.ctx.input(|input| input.pointer.press_origin());
        if let (Some(touch), Some(from)) = (screen.touch(), pressed_at)
            && rect.contains(from)
        {
            let (from, to) = (columns.bit_at(from.x), columns.bit_at(screen.point(touch.x, 0.0).x));
            model.set(&DAC_OFFSET, from.min(to).into());
            model.set(&DAC_SIZE, (from.abs_diff(to) + 1).into());
        }
    }
}

/// A bracket under the bits that are heard.
fn window(screen: &Screen, rect: Rect, columns: Columns, shown: &ShownPattern) {
    let lowest = shown.patch.dac.offset;
    let Some(highest) = (lowest..columns.bits).rfind(|&bit| shown.hears(bit)) else { return };
    let (left, right) = (columns.of(highest).min + 1.0, columns.of(lowest).max - 1.0);
    let (top, bottom) = (rect.top() + 3.0, rect.top() + 8.0);
    let bracket = vec![pos2(left, top), pos2(left, bottom), pos2(right, bottom), pos2(right, top)];
    screen.painter.line(bracket, (1.5, screen.accent));
    let middle = rect.x_range().shrink(22.0).clamp((left + right) / 2.0);
    let room = Rect::from_x_y_ranges(middle - 22.0..=middle + 22.0, bottom..=rect.bottom());
    let (align, font) = (Align2::CENTER_CENTER, theme::small());
    widgets::label(&screen.painter, room, align, "Window", font, screen.accent);
}
