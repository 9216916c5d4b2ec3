//! Grids of cells: bits, gates, the generations of an automaton.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use egui::{
    Color32, ColorImage, Id, Painter, Pos2, Rect, Stroke, TextureFilter, TextureHandle,
    TextureOptions, pos2, vec2,
};

use crate::theme;

/// Cells at least this many points wide are parted by a line.
const PARTED_FROM: f32 = 4.5;

/// A grid of coloured cells. It is one texture, so a million cells cost no more to draw than one.
#[derive(Default)]
pub struct Cells {
    /// The texture, and a token that dies with the window that it belongs to.
    texture: Option<(TextureHandle, Weak<()>)>,
    shown: Vec<Color32>,
}

impl Cells {
    /// Fills `rect` with `[columns, rows]` cells. `colour` is asked by column and row, from the
    /// top left; [`theme::glow`] makes colours that suit.
    pub fn paint(
        &mut self,
        painter: &Painter,
        rect: Rect,
        [columns, rows]: [usize; 2],
        mut colour: impl FnMut(usize, usize) -> Color32,
    ) {
        if columns == 0 || rows == 0 {
            return;
        }
        let pixels: Vec<_> =
            (0..columns * rows).map(|at| colour(at % columns, at / columns)).collect();
        let options =
            TextureOptions { minification: TextureFilter::Linear, ..TextureOptions::NEAREST };
        let image = || ColorImage::new([columns, rows], pixels.clone());
        let ctx = painter.ctx();
        let window =
            ctx.data_mut(|data| Arc::downgrade(data.get_temp_mut_or_default::<Arc<()>>(Id::NULL)));
        self.texture.take_if(|(_, owner)| !owner.ptr_eq(&window));
        let (texture, _) = self
            .texture
            .get_or_insert_with(|| (ctx.load_texture("cells", image(), options), window));
        if texture.size() != [columns, rows] || pixels != self.shown {
            texture.set(image(), options);
        }
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        painter.image(texture.id(), rect, whole, Color32::WHITE);
        self.shown = pixels;

        let pitch = rect.size() / vec2(columns as f32, rows as f32);
        let parting = Stroke::new(1.0, theme::WELL);
        if pitch.x >= PARTED_FROM {
            for column in 1..columns {
                painter.vline(rect.left() + column as f32 * pitch.x, rect.y_range(), parting);
            }
        }
        if pitch.y >= PARTED_FROM {
            for row in 1..rows {
                painter.hline(rect.x_range(), rect.top() + row as f32 * pitch.y, parting);
            }
        }
    }
}

/// The way that a [`History`] scrolls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// The newest row is at the top, with its first cell on the left.
    Down,
    /// The newest row is at the right, with its first cell at the bottom.
    Left,
}

/// The latest rows of an automaton or a register, as a picture that scrolls.
#[derive(Default)]
pub struct History {
    /// Newest first.
    rows: VecDeque<Vec<f32>>,
    cells: Cells,
}

impl History {
    const MAX_ROWS: usize = 512;

    /// Adds the newest row, of levels in 0..1. A row of another length starts a new picture.
    pub fn push(&mut self, row: impl IntoIterator<Item = f32>) {
        let row: Vec<f32> = row.into_iter().collect();
        if self.rows.front().is_some_and(|newest| newest.len() != row.len()) {
            self.rows.clear();
        }
        self.rows.truncate(Self::MAX_ROWS - 1);
        self.rows.push_front(row);
    }

    /// Forgets every row.
    pub fn clear(&mut self) {
        self.rows.clear();
    }

    /// Fills `rect` with as many rows as fit. Older ones fade.
    pub fn paint(&mut self, painter: &Painter, rect: Rect, flow: Flow, colour: Color32) {
        let Some(width) = self.rows.front().map(Vec::len) else { return };
        let (across, along) = match flow {
            Flow::Down => (rect.width(), rect.height()),
            Flow::Left => (rect.height(), rect.width()),
        };
        let pitch = (across / width as f32).clamp(3.0, 12.0);
        let ages = ((along / pitch) as usize).clamp(1, Self::MAX_ROWS);
        let shade = |age: usize, cell: usize| {
            let level = self.rows.get(age).map_or(0.0, |row| row[cell]);
            match age {
                0 => theme::glow(colour.lerp_to_gamma(Color32::WHITE, 0.45), level),
                _ => theme::glow(colour, level * (1.0 - 0.7 * age as f32 / ages as f32)),
            }
        };
        match flow {
            Flow::Down => self.cells.paint(painter, rect, [width, ages], |x, y| shade(y, x)),
            Flow::Left => self
                .cells
                .paint(painter, rect, [ages, width], |x, y| shade(ages - 1 - x, width - 1 - y)),
        }
    }
}
