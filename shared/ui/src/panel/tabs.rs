//! The tabs of an instrument's bottom row. Each says what is in use behind it.

use bitloam_shell::common::FILTER;
use egui::{Align2, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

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
    let routes = (routes > 0).then(|| routes.to_string());
    // Each has room for its longest title, so that none moves when another's changes.
    for (tab, name, in_use, width, tip) in [
        (Tab::Voice, "Voice", None, 48.0, "Each note's envelope, pitch and unison"),
        (Tab::Filter, "Filter", filter, 110.0, "Each note's filter and second envelope"),
        (Tab::Keys, "Keys", None, 44.0, "Chords or single notes, glide and bends"),
        (Tab::Tuning, "Tuning", tuner, 108.0, "Scales other than equal temperament"),
        (Tab::Adapt, "Adapt", routes, 72.0, "Modulation: LFOs, velocity, the wheel and more"),
    ] {
        if has_stage || !matches!(tab, Tab::Filter | Tab::Tuning) {
            let plate = Align2::LEFT_CENTER.align_size_within_rect(vec2(width, 18.0), bar);
            button(ui, plate.translate(vec2(-6.0, 0.0)), model, tab, name, in_use)
                .on_hover_text(tip);
            bar.min.x += width + 4.0;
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

fn button(
    ui: &Ui,
    rect: Rect,
    model: &Model,
    tab: Tab,
    name: &str,
    in_use: Option<String>,
) -> Response {
    let selected = tab == model.dock.borrow().tab;
    let title = in_use.map_or(name.into(), |in_use| format!("{name} · {in_use}"));
    let name = format!("{name} tab");
    let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, &name));
    if !selected {
        ui.painter().rect_filled(rect, theme::FIELD_RADIUS, raised(&response));
    }
    let ink = if selected { theme::accent(ui) } else { theme::LABEL };
    let written = heading(ui.painter(), rect.with_min_x(rect.left() + 6.0), &title, ink);
    if selected {
        ui.painter().hline(written.x_range(), rect.bottom() - 1.0, Stroke::new(1.5, ink));
    }
    if response.clicked() {
        model.dock.borrow_mut().tab = tab;
    }
    response
}
