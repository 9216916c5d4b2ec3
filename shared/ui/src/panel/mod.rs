//! The parts of the window that every plugin has.

mod adapt;
mod browser;
pub(crate) mod header;
mod notice;
mod voice;

use bitloam_shell::common::{GAIN, MIX, OUTPUT, SEED};
use egui::{Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

pub(crate) use self::notice::show_notices;
use crate::control::rack::TITLE_HEIGHT;
use crate::widgets::heading;
use crate::{Model, choice, group, knob, number, theme};

/// The bottom row: Adapt or the voice, then the output.
pub(crate) fn show_dock(ui: &mut Ui, rect: Rect, model: &Model) {
    let is_instrument = model.info().is_instrument;
    let output_share = if is_instrument { 0.16 } else { 0.23 };
    let (left, right) =
        rect.split_left_right_at_x((rect.right() - rect.width() * output_share).round());
    let left = left.with_max_x(left.right() - theme::GAP);

    let shows_adapt = model.dock.borrow().shows_adapt || !is_instrument;
    let controls = if shows_adapt { adapt::controls(model) } else { voice::controls(model) };
    group("", controls).show(ui, left, model);
    let bar = Rect::from_min_size(left.min + vec2(10.0, 2.0), vec2(left.width(), TITLE_HEIGHT));
    if is_instrument {
        tabs(ui, bar, model, shows_adapt);
    } else {
        heading(ui.painter(), bar, "Adapt", theme::accent(ui));
    }

    let mix = (!is_instrument).then(|| knob(&MIX));
    let rest = [choice(&OUTPUT).caption("Mode"), number(&SEED)];
    group("Output", rest.into_iter().chain(mix).chain([knob(&GAIN)])).show(ui, right, model);
}

fn tabs(ui: &Ui, mut bar: Rect, model: &Model, shows_adapt: bool) {
    let in_use = model.routes.iter().filter(|route| route.target.is_some()).count();
    let adapt = if in_use > 0 { format!("Adapt · {in_use}") } else { "Adapt".into() };
    for (name, title, is_adapt) in [("Voice tab", "Voice", false), ("Adapt tab", &adapt, true)] {
        let selected = is_adapt == shows_adapt;
        let plate = ui.painter().add(egui::Shape::Noop);
        let ink = if selected { theme::accent(ui) } else { theme::LABEL };
        let written = heading(ui.painter(), bar, title, ink);
        let tab = written.expand2(vec2(6.0, 3.0));
        let response = ui.interact(tab, ui.scope_id().with(name), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, name));
        if selected {
            ui.painter().hline(written.x_range(), tab.bottom() - 1.0, Stroke::new(1.5, ink));
        } else {
            let fill = crate::widgets::raised(&response);
            ui.painter().set(plate, egui::Shape::rect_filled(tab, theme::FIELD_RADIUS, fill));
        }
        if response.clicked() {
            model.dock.borrow_mut().shows_adapt = is_adapt;
        }
        bar.min.x = tab.right() + 10.0;
    }
}
