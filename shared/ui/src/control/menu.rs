//! What a right click on a control offers.

use bitloam_shell::Param;
use bitloam_shell::common::ROUTES;
use egui::{Popup, Rect, Sense, SetOpenCommand, Ui};

use super::{lock, route_offer};
use crate::{Model, host_menu};

pub(super) fn of_param(ui: &mut Ui, model: &Model, param: &Param) {
    if ui.button("Reset to default").clicked() {
        model.reset(param);
    }
    route_offer::show(ui, model, param);
    lock::offer(ui, model, param.id);
    host_menu::entry(ui, model, param);
}

/// Gives a menu to the setting `id`, whose control is made of several parts within `rect`.
pub(super) fn attach(ui: &Ui, rect: Rect, model: &Model, id: &str) {
    let area = ui.interact(rect, ui.scope_id().with((id, "menu")), Sense::hover());
    let opens = ui.rect_contains_pointer(rect) && ui.input(|it| it.pointer.secondary_clicked());
    let popup = Popup::context_menu(&area).open_memory(opens.then_some(SetOpenCommand::Bool(true)));
    popup.show(|ui| match model.info().param(id) {
        // Resetting a route's source would leave its signal playing.
        Some(param) if ROUTES.iter().all(|route| route.source.id != id) => {
            of_param(ui, model, param);
        }
        _ => lock::offer(ui, model, id),
    });
}
