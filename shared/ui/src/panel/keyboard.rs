//! An instrument's keyboard, which plays with the mouse and lights the notes that sound.

use std::ops::RangeInclusive;

use bitloam_shell::SoundingKeys;
use bitloam_shell::common::PLAY;
use egui::{Align2, Color32, Pos2, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::widgets::label;
use crate::{Model, theme};

pub(crate) const HEIGHT: f32 = 36.0;
/// Those of a piano.
const KEYS: RangeInclusive<u8> = 21..=108;
/// The middle of each key of an octave, in white keys from its left edge. Black ones lie on a join.
const CENTRES: [f32; 12] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5];
/// A black key's share of a white one's width and length.
const BLACK_SHARE: f32 = 0.6;
/// From the back of a key to its front.
const VELOCITIES: RangeInclusive<f32> = 32.0..=127.0;
/// The room at each end, for a lamp that stands for the keys beyond it.
const LAMP_WIDTH: f32 = 5.0;
const IVORY: Color32 = Color32::from_rgb(0x8d, 0x94, 0xa4);

pub(crate) fn show(ui: &Ui, frame: Rect, model: &Model) {
    let (rect, id) = (frame.shrink2(vec2(LAMP_WIDTH, 0.0)), ui.scope_id().with("keyboard"));
    let response = ui.interact(rect, id, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Keyboard"));
    let touch = response.interact_pointer_pos().and_then(|pointer| touch_at(rect, pointer));
    let is_held =
        response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
    let pressed = touch.filter(|_| is_held).map(|(key, _)| key);
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, None), pressed));
    // A tap can begin and end within one frame.
    let strike = touch.filter(|&(key, _)| (is_held || response.clicked()) && before != Some(key));
    if let Some((key, velocity)) = strike {
        model.remote.press_key(key, velocity);
    }
    if pressed.is_none() && (before.is_some() || strike.is_some()) {
        model.remote.lift_key();
    }

    // A host that stops calling leaves its last notes in the picture.
    let mut lit =
        if model.is_sounding() { model.remote.sounding_keys() } else { SoundingKeys::default() };
    lit.held |= pressed.map_or(0, |key| 1_u128 << key);
    let hovered = response.hover_pos().and_then(|pointer| touch_at(rect, pointer));
    let (mut painter, plays) = (ui.painter().clone(), model.is(&PLAY, "notes"));
    painter.multiply_opacity(if plays { 1.0 } else { theme::IDLE_OPACITY });
    let colour = |keys: u128, unlit: Color32| match (lit.held & keys, lit.fading & keys) {
        (0, 0) => unlit,
        (0, _) => unlit.lerp_to_gamma(theme::accent(ui), 0.45),
        _ => theme::accent(ui),
    };
    for key in back_to_front() {
        let mut unlit = if is_black(key) { theme::WELL } else { IVORY };
        if hovered.is_some_and(|(under, _)| under == key) {
            unlit = unlit.lerp_to_gamma(theme::TEXT, 0.25);
        }
        let face = face(rect, key).shrink2(vec2(0.5, 0.0));
        painter.rect_filled(face, 2, colour(1 << key, unlit));
        if key % 12 == 0 {
            let (room, name) =
                (face.with_min_y(face.bottom() - 14.0), format!("C{}", key / 12 - 1));
            label(&painter, room, Align2::CENTER_CENTER, &name, theme::small(), theme::WELL);
        }
    }
    let beyond =
        [(frame.left(), (1_u128 << *KEYS.start()) - 1), (rect.right(), !1_u128 << *KEYS.end())];
    for (left, keys) in beyond {
        let lamp = Rect::from_min_size(pos2(left, frame.top()), vec2(LAMP_WIDTH, frame.height()));
        painter.rect_filled(lamp.shrink2(vec2(0.5, 0.0)), 2, colour(keys, theme::PANEL));
    }
    let names = KEYS.filter(|key| lit.held >> key & 1 == 1).map(|key| key.to_string());
    let spoken = names.collect::<Vec<_>>().join(" ");
    ui.ctx().accesskit_node_builder(id, |node| node.set_value(spoken));
    if is_held {
        return;
    }
    response.on_hover_text(match plays {
        true => "Click or drag to play: the nearer the front of a key, the harder",
        false => "The song plays the note. To play keys, set Play to Notes in the Keys tab",
    });
}

fn is_black(key: u8) -> bool {
    CENTRES[usize::from(key % 12)].fract() == 0.0
}

fn back_to_front() -> impl DoubleEndedIterator<Item = u8> {
    KEYS.filter(|&key| !is_black(key)).chain(KEYS.filter(|&key| is_black(key)))
}

fn face(rect: Rect, key: u8) -> Rect {
    let centre = |key: u8| f32::from(key / 12) * 7.0 + CENTRES[usize::from(key % 12)];
    let (first, last) = (centre(*KEYS.start()) - 0.5, centre(*KEYS.end()) + 0.5);
    let x = |whites: f32| egui::remap(whites, first..=last, rect.x_range()).round();
    let share = if is_black(key) { BLACK_SHARE } else { 1.0 };
    let across = Rangef::new(x(centre(key) - share / 2.0), x(centre(key) + share / 2.0));
    Rect::from_x_y_ranges(across, rect.top()..=(rect.top() + share * rect.height()).round())
}

/// The key at a place, and the velocity there.
fn touch_at(rect: Rect, pointer: Pos2) -> Option<(u8, u8)> {
    let key = back_to_front().rfind(|&key| face(rect, key).contains(pointer))?;
    Some((key, egui::remap(pointer.y, face(rect, key).y_range(), VELOCITIES).round() as u8))
}
