//! Lines that float over the picture: errors until they are dismissed, news for a moment.

use bitloam_shell::common::BYPASS;
use egui::{Align2, Area, Frame, Id, Order, Rect, RichText, Ui, vec2};

use crate::widgets::icon::Icon;
use crate::{Model, theme};

const TOAST_SECONDS: f64 = 3.0;

pub(crate) fn show_notices(ui: &Ui, stage: Rect, model: &Model) {
    let now = ui.input(|input| input.time);
    let mut toast = model.toast.borrow_mut();
    toast.take_if(|toast| now >= *toast.until_seconds.get_or_insert(now + TOAST_SECONDS));
    let float = |name: &str, side: Align2, contents: &mut dyn FnMut(&mut Ui)| {
        let area = Area::new(Id::unique(name)).order(Order::Middle).pivot(side);
        area.fixed_pos(side.pos_in_rect(&stage.shrink(14.0))).show(ui.ctx(), |ui| {
            ui.set_max_width(stage.width() * 0.7);
            Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| ui.horizontal(contents));
        });
    };
    if let Some(error) = model.remote.notice() {
        float("error", Align2::CENTER_BOTTOM, &mut |ui| {
            let (_, badge) = ui.allocate_space(vec2(18.0, 18.0));
            Icon::Alert.paint(ui.painter(), badge.center(), theme::ALERT);
            ui.scope(|ui| {
                ui.set_max_width(stage.width() * 0.55);
                ui.add(
                    egui::Label::new(RichText::new(error.to_string()).color(theme::TEXT)).wrap(),
                );
            });
            if ui.button("Dismiss").clicked() {
                model.remote.set_notice(None);
            }
        });
    } else if let Some(toast) = &*toast {
        float("toast", Align2::CENTER_BOTTOM, &mut |ui| {
            ui.label(RichText::new(&toast.text).color(theme::TEXT));
        });
        ui.ctx().request_repaint_after_secs((toast.until_seconds.unwrap_or(now) - now) as f32);
    } else if model.is_on(&BYPASS) {
        // Under the button that ends it.
        float("bypass", Align2::RIGHT_TOP, &mut |ui| {
            ui.label(RichText::new("Bypassed. The effect runs on unheard").color(theme::TEXT));
        });
    }
}
