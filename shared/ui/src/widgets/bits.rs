//! A row of bits to click or paint on.

use egui::{Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::theme;

/// Shows `bits` across `rect`, from the left. A click flips one, and a drag paints the same value
/// on all that it crosses. Returns whether any changed.
pub fn bits(ui: &Ui, rect: Rect, name: &str, tip: &str, bits: &mut [bool]) -> bool {
    let id = ui.scope_id().with(name);
    let response = ui.interact(rect, id, Sense::click_and_drag()).on_hover_text(tip);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
    let Some(last) = bits.len().checked_sub(1) else { return false };
    let pitch = rect.width() / bits.len() as f32;
    let index_at = |x: f32| (((x - rect.left()) / pitch) as usize).min(last);

    let mut changed = false;
    let stroke = ui.data_mut(|data| data.remove_temp::<(usize, bool)>(id));
    if let Some(pointer) = response.interact_pointer_pos() {
        let here = index_at(pointer.x);
        let (from, value) = stroke.unwrap_or((here, !bits[here]));
        for bit in &mut bits[from.min(here)..=from.max(here).min(last)] {
            changed |= std::mem::replace(bit, value) != value;
        }
        if response.is_pointer_button_down_on() {
            ui.data_mut(|data| data.insert_temp(id, (here, value)));
        }
    }

    let hovered = response.hover_pos().map(|pointer| index_at(pointer.x));
    let gap = (pitch * 0.2).min(2.0);
    for (index, &bit) in bits.iter().enumerate() {
        let corner = pos2(rect.left() + index as f32 * pitch + gap / 2.0, rect.top());
        let cell = Rect::from_min_size(corner, vec2(pitch - gap, rect.height()));
        // A clear bit is shorter as well as darker.
        let (cell, fill) = if bit {
            (cell, theme::accent(ui))
        } else {
            (cell.shrink2(vec2(0.0, rect.height() * 0.2)), theme::HOVERED)
        };
        ui.painter().rect_filled(cell, 2, fill);
        if hovered == Some(index) {
            ui.painter().rect_stroke(cell, 2, Stroke::new(1.0, theme::MARK), StrokeKind::Inside);
        }
    }
    changed
}
