//! Adapt: four routes, each with a trace of its source, and the controls of the chosen one.

use bitloam_shell::Param;
use bitloam_shell::common::{ROUTES, RouteParams};
use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::source_menu;
use crate::control::tip;
use crate::display::screen::trace;
use crate::widgets::{MenuItem, label, menu_of};
use crate::{Control, Model, choice, custom, knob, number, theme};

pub(super) fn controls(model: &Model) -> Vec<Control<'_>> {
    let route = &ROUTES[model.dock.borrow().route];
    let is_on = model.has_source(route);
    let listens = route.listens(&model.values()) && model.text(&route.signal).is_empty();
    let is_timed = is_on && source_menu::takes_time(model.source(route));
    let source_width = if model.info().is_instrument { 158.0 } else { 104.0 };
    vec![
        custom("", 340.0, |ui, rect| cards(ui, rect, model)).tall(),
        custom("Source", source_width, |ui, rect| source_menu::show(ui, rect, model, route))
            .sets(route.source.id),
        choice(&route.from).caption("Listens to").when(listens),
        custom("Target", 104.0, |ui, rect| target(ui, rect, model, route))
            .sets(route.target.id)
            .when(is_on),
        choice(&route.curve).caption("Curve").when(is_on),
        knob(&route.depth).caption("Depth").when(is_on),
        number(&route.time).caption("Time").when(is_timed && !model.is_on(&route.sync)),
        choice(&route.sync).caption("Sync").when(is_timed),
    ]
}

fn target(ui: &Ui, rect: Rect, model: &Model, route: &RouteParams) {
    let info = model.info();
    let mut targets: Vec<_> = info.adapt_targets().collect();
    let heading = |param: &Param| info.group_of(param).map_or("", |group| group.name);
    targets.sort_by_key(|param| info.groups.iter().position(|it| it.name == heading(param)));
    let item = |param: &&Param| MenuItem::new(param.name).tip(param.tip).under(heading(param));
    let items: Vec<_> =
        [MenuItem::new("None")].into_iter().chain(targets.iter().map(item)).collect();
    let ids: Vec<_> = [""].into_iter().chain(targets.iter().map(|param| param.id)).collect();
    let stored = model.text(&route.target);
    let current = ids.iter().position(|id| id.eq_ignore_ascii_case(&stored)).unwrap_or(0);
    let tip = tip::of_text(&route.target);
    if let Some(index) = menu_of(ui, rect, route.target.name, &tip, &items, current) {
        model.set_target(route, ids[index]);
    }
}

fn cards(ui: &Ui, rect: Rect, model: &Model) {
    const GAP: f32 = 4.0;
    let rect = rect.shrink2(vec2(0.0, 2.0)).with_max_x(rect.right() - 4.0);
    let size = ((rect.size() - vec2(GAP, GAP)) / 2.0).floor();
    for index in 0..ROUTES.len() {
        let place = vec2((index % 2) as f32, (index / 2) as f32);
        card(
            ui,
            Rect::from_min_size(rect.min + place * (size + vec2(GAP, GAP)), size),
            model,
            index,
        );
    }
}

fn card(ui: &Ui, rect: Rect, model: &Model, index: usize) {
    let route = &ROUTES[index];
    let mut dock = model.dock.borrow_mut();
    let (name, selected) = (format!("Route {}", index + 1), dock.route == index);
    let response = ui.interact(rect, ui.scope_id().with(&name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, selected, &name));

    let (painter, accent) = (ui.painter(), theme::accent(ui));
    painter.rect_filled(rect, theme::FIELD_RADIUS, theme::WELL);
    let (badge, body) = rect.split_left_right_at_x(rect.left() + 20.0);
    let (fill, ink) = if selected {
        (accent, theme::WELL)
    } else {
        (crate::widgets::raised(&response), theme::LABEL)
    };
    let radius = theme::FIELD_RADIUS;
    painter.rect_filled(badge, egui::CornerRadius { nw: radius, sw: radius, ne: 0, se: 0 }, fill);
    label(
        painter,
        badge,
        Align2::CENTER_CENTER,
        &(index + 1).to_string(),
        theme::strong(11.5),
        ink,
    );
    if selected {
        painter.rect_stroke(
            rect,
            radius,
            Stroke::new(1.0, accent.gamma_multiply(0.5)),
            StrokeKind::Inside,
        );
    }

    let body = body.shrink2(vec2(5.0, 3.0));
    let font = egui::FontId::proportional(11.0);
    let source = source_menu::name_of(model.source(route));
    let mut tip =
        "Modulation: a route lets the sound, or a slow generator, turn a control".to_owned();
    if model.has_source(route) {
        let target =
            model.routes[index].target.map_or("no target", |at| model.info().params[at].name);
        let (words, graph) = body.split_top_bottom_at_y(body.top() + 14.0);
        tip = format!("{source} → {target}");
        label(painter, words, Align2::LEFT_CENTER, &tip, font, theme::TEXT);
        let levels = &dock.traces[index];
        let point = |(at, level): (usize, &f32)| {
            graph.lerp_inside(vec2(
                at as f32 / (levels.len() - 1) as f32,
                1.0 - level.clamp(0.0, 1.0),
            ))
        };
        trace(
            painter,
            graph,
            levels.iter().enumerate().map(point).collect(),
            graph.bottom(),
            accent,
        );
    } else {
        label(painter, body, Align2::LEFT_CENTER, &source, font, theme::FAINT);
    }
    if response.on_hover_text(tip).clicked() {
        dock.route = index;
    }
}
