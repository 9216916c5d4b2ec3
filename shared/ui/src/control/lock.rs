//! Locks, which keep a control through presets and the dice: their menu entries, and their badge.

use bitloam_shell::common::ROUTES;
use egui::{CursorIcon, Pos2, Role, Sense, Ui, WidgetInfo};

use crate::Model;
use crate::widgets::padlock;

pub(super) fn offer(ui: &mut Ui, model: &Model, id: &str) {
    let locks = model.remote.locks();
    let is_locked = locks.contains(&id);
    let button = ui.button(if is_locked { "Unlock" } else { "Lock" });
    if button.on_hover_text("What is locked stays through presets and the dice").clicked() {
        set(model, id, !is_locked);
    }
    // A lock can be out of sight, on another tab or in another mode.
    if locks.len() > usize::from(is_locked)
        && ui.button("Unlock all").on_hover_text(summary(model)).clicked()
    {
        locks.iter().for_each(|id| model.remote.set_lock(id, false));
    }
}

fn set(model: &Model, id: &str, is_locked: bool) {
    model.remote.set_lock(id, is_locked);
    // A route's source is two settings behind one control.
    if let Some(route) = ROUTES.iter().find(|route| route.source.id == id) {
        model.remote.set_lock(route.signal.id, is_locked);
    }
}

/// A line that names all that is locked.
pub(crate) fn summary(model: &Model) -> String {
    let locks = model.remote.locks();
    let is_shown = |id: &&str| ROUTES.iter().all(|route| route.signal.id != *id);
    let names: Vec<_> = locks.into_iter().filter(is_shown).map(|id| name(model, id)).collect();
    match names.is_empty() {
        true => "Right-click a control to lock it".into(),
        false => format!("Locked: {}", names.join(", ")),
    }
}

fn name(model: &Model, id: &str) -> &'static str {
    let info = model.info();
    info.param(id).map(|it| it.name).or(info.text_field(id).map(|it| it.name)).unwrap_or_default()
}

/// Paints a padlock round `centre`, if the setting is locked.
pub(super) fn badge(ui: &Ui, centre: Pos2, model: &Model, id: &str) {
    if !model.remote.locks().contains(&id) {
        return;
    }
    let room = padlock(ui.painter(), centre);
    let badge = ui.interact(room, ui.scope_id().with((id, "lock")), Sense::CLICK);
    badge.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, format!("{} is locked", name(model, id)))
    });
    let tip = "Locked: it stays through presets and the dice. Click to unlock it";
    if badge.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tip).clicked() {
        set(model, id, false);
    }
}
