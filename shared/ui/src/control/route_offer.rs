//! The entries of a knob's menu that make it the target of a route, and centre its swing.

use bitloam_shell::Param;
use bitloam_shell::common::{FINE, ROUTES};
use egui::Ui;

use crate::Model;
use crate::model::{Source, Tab};

pub(super) fn show(ui: &mut Ui, model: &Model, param: &Param) {
    if !model.info().adapt_targets().any(|target| target.id == param.id) {
        return;
    }
    let aimed_at = |id: &str| {
        ROUTES.iter().position(|route| model.text(&route.target).eq_ignore_ascii_case(id))
    };
    let own_route = aimed_at(param.id);
    let (words, index) = match own_route {
        Some(index) => ("Show its Adapt route", Some(index)),
        None => (
            "Move with Adapt",
            aimed_at("").or(ROUTES.iter().position(|route| !model.has_source(route))),
        ),
    };
    let button = egui::Button::new(words).shortcut_text("modulation");
    let button = ui.add_enabled(index.is_some(), button).accessible_name(words);
    let is_clicked = button.on_disabled_hover_text("All four routes are in use").clicked();
    let (min, max) = param.range.bounds();
    if let Some(index) = own_route.filter(|_| min == -max) {
        let tip = "A route turns one way. This sets the control back by half of that";
        if ui.button("Centre its swing on 0").on_hover_text(tip).clicked() {
            model.centre_swing(&ROUTES[index], param);
        }
    }
    let (true, Some(index)) = (is_clicked, index) else { return };
    let route = &ROUTES[index];
    if own_route.is_none() {
        model.set_target(route, param.id);
        // Vibrato that only rises is out of tune.
        if param.id == FINE.id
            && !model.is_on(param)
            && model.source(route) == Source::Listed("lfo")
        {
            model.centre_swing(route, param);
            model.notify("Fine has been set back, so that the pitch swings round the note");
        }
    }
    let mut dock = model.dock.borrow_mut();
    (dock.tab, dock.route) = (Tab::Adapt, index);
}
