//! Grids of cells: bits, gates, the generations of an automaton.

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
