//! Knobs and figures: drag, wheel, arrow keys, double-click to reset, click the value to type.

use bitloam_shell::{Param, Range};
use egui::{
    Align2, CursorIcon, Id, Key, Rect, Response, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use super::holder::Holder;
use super::{CAPTION_HEIGHT, caption, caption_and_field};
use crate::widgets::dial::{self, Dial};
use crate::widgets::entry::{self, Draft};
use crate::widgets::{focus_outline, label, well};
use crate::{Model, theme};

/// The share of the travel that one notch of the wheel, or one arrow key, moves.
const NOTCH: f32 = 0.01;

pub(super) fn knob(ui: &mut Ui, rect: Rect, model: &Model, param: &Param, name: &str) {
    let (above, rest) = rect.split_top_bottom_at_y(rect.top() + CAPTION_HEIGHT);
    let (face, below) = rest.split_top_bottom_at_y(rest.bottom() - CAPTION_HEIGHT);
    let response = turn(ui, rect, model, param);
    let on_value = response.interact_pointer_pos().is_some_and(|pointer| below.contains(pointer));
    if response.clicked() && on_value {
        start_typing(ui, model, param);
    } else if response.double_clicked() {
        model.reset(param);
    }

    let active = response.hovered() || response.dragged() || response.has_focus();
    let ink = if response.has_focus() { theme::TEXT } else { theme::LABEL };
    caption(ui, above, Align2::CENTER_CENTER, name, ink);
    if was_tabbed_to(&response) {
        focus_outline(ui, &response, rect);
    }
    let radius = (face.height().min(face.width() - 4.0) / 2.0).floor();
    let dial = Dial {
        position: model.position(param),
        origin: origin(param),
        ring: model.ring(param),
        active,
    };
    dial.paint(ui.painter(), face.center() + vec2(0.0, 3.0), radius, theme::accent(ui));
    if !typing(ui, below.expand2(vec2(2.0, 1.0)), model, param) {
        if response.hover_pos().is_some_and(|pointer| below.contains(pointer))
            && !response.dragged()
        {
            ui.painter().rect_filled(below, theme::FIELD_RADIUS, theme::WELL);
            ui.ctx().set_cursor_icon(CursorIcon::Text);
        }
        let room = below.expand2(vec2(2.0, 0.0));
        label(
            ui.painter(),
            room,
            Align2::CENTER_CENTER,
            &shown(model, param),
            theme::body(),
            theme::TEXT,
        );
    }
}

/// Whoever has just turned a knob by hand knows which it was, and needs no outline.
fn was_tabbed_to(response: &Response) -> bool {
    let is_touched = response.is_pointer_button_down_on() || response.clicked();
    let has_focus = response.has_focus();
    response.ctx.data_mut(|data| {
        let was_touched = data.get_temp_mut_or(response.id.with("touched"), false);
        *was_touched = is_touched || *was_touched && has_focus;
        !*was_touched
    })
}

pub(super) fn number(ui: &mut Ui, rect: Rect, model: &Model, param: &Param, name: &str) {
    let (above, field) = caption_and_field(rect);
    caption(ui, above, Align2::LEFT_CENTER, name, theme::LABEL);
    figure(ui, field, model, param);
}

/// The field of a number, without its caption.
pub(super) fn figure(ui: &mut Ui, field: Rect, holder: &dyn Holder, param: &Param) {
    let response = turn(ui, field, holder, param);
    if response.clicked() && response.interact_pointer_pos().is_some() {
        start_typing(ui, holder, param);
    }
    // The first click of two has opened the field, which then takes the second. Some double-click
    // a number in order to type, so the field stays open for them.
    let twice = ui.input(|input| input.pointer.button_double_clicked(egui::PointerButton::Primary));
    if twice && ui.rect_contains_pointer(field) {
        holder.reset(param);
        entry::offer(ui, entry_id(ui, param), &holder.words(param));
    }
    entry::renew_offer(ui, field, entry_id(ui, param), &holder.words(param));
    if typing(ui, field, holder, param) {
        return;
    }
    let painter = ui.painter();
    well(ui, field);
    let track = field.x_range().shrink(4.0);
    let (x, y) = (|position| egui::lerp(track, position), field.bottom() - 1.5);
    let lit = Stroke::new(1.5, theme::accent(ui));
    painter.line_segment([pos2(x(origin(param)), y), pos2(x(holder.position(param)), y)], lit);
    if let Some(ring) = holder.ring(param) {
        painter.hline(
            x(ring.low)..=x(ring.high),
            field.top() + 1.0,
            Stroke::new(1.0, theme::LABEL),
        );
        painter.circle_filled(pos2(x(ring.now), field.top() + 1.0), 2.4, theme::MARK);
    }
    let room = field.shrink2(vec2(4.0, 0.0));
    label(painter, room, Align2::CENTER_CENTER, &shown(holder, param), theme::body(), theme::TEXT);
    focus_outline(ui, &response, field);
}

fn shown(holder: &dyn Holder, param: &Param) -> String {
    let text = holder.words(param);
    text.strip_prefix('-').map_or_else(|| text.clone(), |size| format!("−{size}"))
}

/// The lit arc starts at zero if that is in the middle.
fn origin(param: &Param) -> f32 {
    let (min, max) = param.range.bounds();
    if min == -max { 0.5 } else { 0.0 }
}

fn turn(ui: &Ui, rect: Rect, holder: &dyn Holder, param: &Param) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(param.id), Sense::click_and_drag());
    let position = holder.position(param);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(holder.words(param)),
        ..WidgetInfo::slider(true, param.value_at(position), holder.name(param))
    });
    if response.drag_started() || response.clicked() {
        response.request_focus();
    }
    if let Some(position) = dial::dragged_to(&response, position) {
        holder.turn_to(param, position);
    }
    let notches = dial::notches(&response);
    if notches != 0.0 {
        holder.turn_to(param, stepped(param, position, notches, dial::precision(&response)));
    }
    if response.has_focus()
        && ui.input_mut(|input| input.consume_key(Default::default(), Key::Enter))
    {
        start_typing(ui, holder, param);
    }
    response.context_menu(|ui| options(ui, holder, param, response.id));
    response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical).on_hover_text(holder.tip(param))
}

/// Whole numbers move by at least one, and with Shift by exactly one.
fn stepped(param: &Param, position: f32, notches: f32, precision: f32) -> f32 {
    let by_travel = position + notches * NOTCH * precision;
    let by_one = param.position_of(param.value_at(position) + f64::from(notches));
    let further = (by_travel - position).abs() > (by_one - position).abs();
    match param.range {
        Range::Count(..) if precision == 1.0 && further => by_travel,
        Range::Clock(_) if !further => by_one,
        range if range.is_continuous() => by_travel,
        _ => by_one,
    }
}

fn options(ui: &mut Ui, holder: &dyn Holder, param: &Param, knob: Id) {
    if ui.button("Type a value").clicked() {
        entry::open(ui, knob.with("entry"), &holder.words(param));
    }
    holder.options(ui, param);
}

fn entry_id(ui: &Ui, param: &Param) -> Id {
    ui.scope_id().with(param.id).with("entry")
}

pub(super) fn start_typing(ui: &Ui, holder: &dyn Holder, param: &Param) {
    entry::open(ui, entry_id(ui, param), &holder.words(param));
}

/// Shows the field while a value is being typed, and returns whether one is.
fn typing(ui: &mut Ui, rect: Rect, holder: &dyn Holder, param: &Param) -> bool {
    let id = entry_id(ui, param);
    if Draft::of(ui, id).is_none() {
        return false;
    }
    let name = format!("{} value", holder.name(param));
    let response = entry::show(ui, rect, id, &name, "", |typed| holder.take_typed(param, typed));
    // A value that was mistyped and left is dropped: the knob still shows the true one.
    if Draft::of(ui, id).is_some_and(|draft| draft.error.is_some()) && !response.has_focus() {
        entry::close(ui, id);
    }
    true
}
