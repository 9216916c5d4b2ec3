//! What a right click on a control offers.

use bitloam_shell::Param;
use egui::Ui;

use super::route_offer;
use crate::Model;

pub(super) fn of_param(ui: &mut Ui, model: &Model, param: &Param) {
    if ui.button("Reset to default").clicked() {
        model.reset(param);
    }
    route_offer::show(ui, model, param);
}
