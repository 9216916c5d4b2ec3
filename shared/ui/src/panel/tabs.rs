//! The tabs of an instrument's bottom row. Each says what is in use behind it.

use bitloam_shell::common::FILTER;
use egui::{Align2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use crate::model::{Tab, Tuner};
use crate::widgets::icon::Icon;
use crate::widgets::{heading, label, raised};
use crate::{Model, spelled, theme};

/// A `warning` takes the room that the tabs leave.
pub(super) fn show(ui: &Ui, mut bar: Rect, model: &Model, warning: Option<String>) {
    let has_stage = model.info().has_voice_stage();
    let filter = has_stage.then(|| FILTER.show(model.position(&FILTER)));
    let filter = filter.filter(|_| model.is_on(&FILTER)).map(|word| spelled(&word));
    let tuner = model.tuning().map(|(tuner, _)| match tuner {
        Tuner::Scala => "Scala".into(),
        Tuner::Master => "MTS".into(),
    });
    let routes = model.routes.iter().filter(|route| route.target.is_some()).count();
    for (tab, name, in_use) in [
        (Tab::Voice, "Voice", None),
        (Tab::Filter, "Filter", filter),
        (Tab::Keys, "Keys", None),
        (Tab::Tuning, "Tuning", tuner),
        (Tab::Adapt, "Adapt", (routes > 0).then(|| routes.to_string())),
    ] {
        if has_stage || !matches!(tab, Tab::Filter | Tab::Tuning) {
            bar.min.x = button(ui, bar, model, tab, name, in_use).right() + 10.0;
        }
    }
    if let Some(warning) = warning {
        let room = bar.with_min_x(bar.left() + 14.0);
        let font = egui::FontId::proportional(11.0);
        let taken = label(ui.painter(), room, Align2::RIGHT_CENTER, &warning, font, theme::MARK);
        Icon::Alert.paint(ui.painter(), taken.left_center() - vec2(12.0, 0.0), theme::ALERT);
        let spoken = ui.interact(taken, ui.scope_id().with("warning"), Sense::hover());
        spoken.widget_info(|| WidgetInfo::labeled(Role::Label, true, &warning));
    }
}

/// Returns the room that it took.
fn button(ui: &Ui, bar: Rect, model: &Model, tab: Tab, name: &str, in_use: Option<String>) -> Rect {
    let selected = tab == model.dock.borrow().tab;
    let plate = ui.painter().add(egui::Shape::Noop);
    let ink = if selected { theme::accent(ui) } else { theme::LABEL };
    let title = in_use.map_or(name.into(), |in_use| format!("{name} · {in_use}"));
    let written = heading(ui.painter(), bar, &title, ink);
    let (rect, name) = (written.expand2(vec2(6.0, 3.0)), format!("{name} tab"));
    let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, &name));
    if selected {
        ui.painter().hline(written.x_range(), rect.bottom() - 1.0, Stroke::new(1.5, ink));
    } else {
        let fill = raised(&response);
        ui.painter().set(plate, egui::Shape::rect_filled(rect, theme::FIELD_RADIUS, fill));
    }
    if response.clicked() {
        model.dock.borrow_mut().tab = tab;
    }
    rect
}
