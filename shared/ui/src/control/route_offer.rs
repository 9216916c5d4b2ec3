//! The entry of a knob's menu that makes it the target of a route.

use bitloam_shell::Param;
use bitloam_shell::common::ROUTES;
use egui::Ui;

use crate::Model;
use crate::model::Tab;

pub(super) fn show(ui: &mut Ui, model: &Model, param: &Param) {
    if !model.info().adapt_targets().any(|target| target.id == param.id) {
        return;
    }
    let aimed_at = |id: &str| {
        ROUTES.iter().position(|route| model.text(&route.target).eq_ignore_ascii_case(id))
    };
    let (words, index) = match aimed_at(param.id) {
        Some(index) => ("Show its Adapt route", Some(index)),
        None => (
            "Move with Adapt",
            aimed_at("").or(ROUTES.iter().position(|route| !model.has_source(route))),
        ),
    };
    let button = egui::Button::new(words).shortcut_text("modulation");
    let button = ui.add_enabled(index.is_some(), button).accessible_name(words);
    let (true, Some(index)) =
        (button.on_disabled_hover_text("All four routes are in use").clicked(), index)
    else {
        return;
    };
    let route = &ROUTES[index];
    if aimed_at(param.id).is_none() {
        model.set_target(route, param.id);
    }
    let mut dock = model.dock.borrow_mut();
    (dock.tab, dock.route) = (Tab::Adapt, index);
}
