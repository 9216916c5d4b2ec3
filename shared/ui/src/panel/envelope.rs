//! An envelope, as a picture to drag and as four knobs.

use bitloam_shell::Param;
use egui::{CursorIcon, Pos2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2};

use crate::display::screen::trace;
use crate::widgets::dial;
use crate::{Control, Model, custom, knob, theme};

/// The share of the picture's width that a stage takes at its longest.
const STAGE_SHARE: f32 = 0.29;
const KNOB_WIDTH: f32 = 53.0;

/// Attack, decay, sustain and release.
type Stages = [&'static Param; 4];

pub(super) fn controls(model: &Model, stages: Stages, picture_width: f32) -> [Control<'_>; 5] {
    let [attack, decay, sustain, release] = stages.map(|param| knob(param).width(KNOB_WIDTH));
    let picture = custom("", picture_width, move |ui, rect| picture(ui, rect, model, stages));
    [picture.tall(), attack, decay.when(model.heard(stages[2]) < 1.0), sustain, release]
}

/// The envelope's shape, with a handle at the end of each stage.
fn picture(ui: &Ui, frame: Rect, model: &Model, [attack, decay, sustain, release]: Stages) {
    let frame = frame.shrink2(egui::vec2(0.0, 2.0));
    ui.painter().rect_filled(frame, theme::FIELD_RADIUS, theme::WELL);
    let rect = frame.shrink(8.0);
    let longest = rect.width() * STAGE_SHARE;
    let length = |param| longest * model.position(param);
    let level = egui::lerp(rect.bottom()..=rect.top(), model.position(sustain));
    let peak = pos2(rect.left() + length(attack), rect.top());
    let settled = pos2(peak.x + length(decay), level);
    let let_go = pos2(rect.right() - longest, level);
    let silent = pos2(let_go.x + length(release), rect.bottom());

    let fall = |from: Pos2, to: Pos2| {
        (0..=12).map(move |step| step as f32 / 12.0).map(move |share| {
            pos2(egui::lerp(from.x..=to.x, share), egui::lerp(to.y..=from.y, (1.0 - share).powi(3)))
        })
    };
    let mut points: Vec<_> = [rect.left_bottom()]
        .into_iter()
        .chain(fall(peak, settled))
        .chain(fall(let_go, silent))
        .collect();
    points.dedup();
    trace(ui.painter(), rect, points, rect.bottom(), theme::accent(ui));

    let handle = |at: Pos2, param: &Param| {
        let area = Rect::from_center_size(at, egui::Vec2::splat(14.0));
        let response = ui.interact(area, ui.scope_id().with(("handle", param.id)), Sense::DRAG);
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Canvas, true, format!("{} handle", param.name))
        });
        let ink =
            if response.hovered() || response.dragged() { theme::MARK } else { theme::accent(ui) };
        ui.painter().circle(at, 3.0, theme::WELL, Stroke::new(1.4, ink));
        let pull = response.drag_delta() * dial::precision(&response);
        response.on_hover_cursor(CursorIcon::Grab).on_hover_text("Drag it, or with Shift finely");
        model.nudge(param, pull.x / longest);
        pull
    };
    handle(peak, attack);
    handle(silent, release);
    model.nudge(sustain, -handle(settled, decay).y / rect.height());
}
