//! The rule, as digits or neighbourhoods to click or as a curve to draw, and its dice.

use super::{shade, table};
use crate::params::{CURVE, RULE, WOLFRAM};
use bitloam_dsp::additive::{
    Automaton, Curve, Rule, Totalistic, search_curve, search_elementary, search_states,
    search_table,
};
use bitloam_dsp::random::Random;
use bitloam_ui::display::Screen;
use bitloam_ui::{Model, rule_table, theme, widgets};
use egui::{Align2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

const FOOT_HEIGHT: f32 = 18.0;
/// A curve with fewer stretches than this gets more points when it is drawn on.
const DRAWN_STRETCHES: usize = 16;

pub fn show(ui: &mut Ui, rect: Rect, model: &Model, automaton: &Automaton) {
    let (tip, note) = match automaton.genes.rule {
        _ if automaton.table.is_some() => (
            "Draw a cell's next level for each sum of itself and its neighbours",
            "Next level, by sum",
        ),
        Rule::States(_) => {
            ("Click a digit to raise it, right-click to lower it", "Next level, by sum of three")
        }
        Rule::Continuous(_) => ("Draw the curve", "Next level, by mean of three"),
        Rule::Elementary(_) => ("Click to switch an outcome", "Next state, by neighbours"),
    };
    let mut screen = Screen::new(ui, rect, "Rule", tip);
    screen.tools(ui, |ui| {
        let tip = "Throws the dice until a rule neither dies nor freezes from this first row";
        if ui.button("New rule").on_hover_text(tip).clicked() {
            throw_dice(model, automaton);
        }
        let tip = "Empties the table, and returns to the rule that can be automated";
        if automaton.table.is_some() && ui.button("Ten digits").on_hover_text(tip).clicked() {
            table::set(model, None);
        }
    });
    screen.note(note);
    match automaton.genes.rule {
        Rule::States(rule) => {
            let foot = screen.rect.with_min_y(screen.rect.bottom() - table::FIELDS_HEIGHT + 2.0);
            screen.rect.max.y = foot.top() - 2.0;
            match automaton.table {
                Some(table) => table::bars(&mut screen, model, table),
                None => digits(ui, &screen, model, rule),
            }
            table::fields(ui, foot, model, rule, automaton.table);
        }
        Rule::Continuous(curve) => drawn_curve(&screen, model, curve),
        Rule::Elementary(_) => rule_table(ui, screen.rect, model, &WOLFRAM),
    }
}

fn throw_dice(model: &Model, Automaton { genes, table, .. }: &Automaton) {
    let random = &mut Random::new(model.fresh_seed(), 0);
    let found = match genes.rule {
        _ if let Some(old) = table => search_table(genes, old.states(), old.radius(), random)
            .map(|new| table::set(model, Some(&new))),
        Rule::States(_) => {
            search_states(genes, random).map(|rule| model.set(&RULE, rule.number().into()))
        }
        Rule::Continuous(_) => {
            search_curve(genes, random).map(|curve| model.set_text(&CURVE, &curve.to_string()))
        }
        Rule::Elementary(_) => {
            search_elementary(genes, random).map(|number| model.set(&WOLFRAM, number.into()))
        }
    };
    if found.is_none() {
        model.notify("No rule that stays alive turned up. Try more cells, or another first row");
    }
}

/// The column of one sum, which can be clicked: its response, its body and its foot.
fn key(ui: &Ui, screen: &Screen, sum: usize) -> (Response, Rect, Rect) {
    let name = &format!("Sum {sum}");
    let size = screen.rect.size() / vec2(Totalistic::SUMS as f32, 1.0);
    let rect = Rect::from_min_size(screen.rect.min + vec2(sum as f32 * size.x, 0.0), size);
    let rect = rect.shrink2(vec2(1.5, 0.0));
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let (body, foot) = rect.split_top_bottom_at_y(rect.bottom() - FOOT_HEIGHT);
    let fill = if response.hovered() { theme::RAISED } else { theme::PANEL };
    screen.painter.rect_filled(body, 3, fill);
    if response.has_focus() {
        screen.painter.rect_stroke(body, 3, Stroke::new(1.0, screen.accent), StrokeKind::Inside);
    }
    (response, body, foot)
}

/// Shows a state as a digit over a bar of its height and shade.
fn outcome(screen: &Screen, body: Rect, state: u8) {
    let (above, below) = body.split_top_bottom_at_y(body.top() + 26.0);
    let (digit, font) = (state.to_string(), theme::strong(15.0));
    widgets::label(&screen.painter, above, Align2::CENTER_CENTER, &digit, font, theme::TEXT);
    let (room, value) = (below.shrink(3.0), f32::from(state) / 3.0);
    let bar = room.with_min_y(room.bottom() - (value * room.height()).max(2.0));
    screen.painter.rect_filled(bar, 2, shade(screen.accent, value.max(0.15)));
}

fn digits(ui: &Ui, screen: &Screen, model: &Model, rule: Totalistic) {
    for sum in 0..Totalistic::SUMS {
        let (response, body, foot) = key(ui, screen, sum);
        let state = rule.outcome(sum);
        outcome(screen, body, state);
        let (text, align) = (sum.to_string(), Align2::CENTER_BOTTOM);
        widgets::label(&screen.painter, foot, align, &text, theme::small(), theme::FAINT);
        let tip = format!("A cell's next level when it and its neighbours add up to {sum}");
        let response = response.on_hover_text(tip);
        if response.clicked() || response.secondary_clicked() {
            let next = (state + if response.clicked() { 1 } else { 3 }) % 4;
            model.set(&RULE, rule.with_outcome(sum, next).number().into());
        }
    }
}

fn drawn_curve(screen: &Screen, model: &Model, curve: &Curve) {
    // Cutting each stretch into equal parts keeps the shape of what is not drawn on.
    let stretches = DRAWN_STRETCHES.next_multiple_of(curve.points().len() - 1);
    let at = |point: usize| curve.at(point as f32 / stretches as f32);
    let mut points: Vec<_> = (0..=stretches).map(at).collect();
    if screen.draw_on(&mut points) {
        let drawn = Curve::from_fn(points.len(), |point| (points[point] * 1e3).round() / 1e3);
        model.set_text(&CURVE, &drawn.to_string());
    }
    let grid = Stroke::new(1.0, theme::LINE);
    for share in [0.25, 0.5, 0.75] {
        let crossing = screen.point(share, share);
        screen.painter.vline(crossing.x, screen.rect.y_range(), grid);
        screen.painter.hline(screen.rect.x_range(), crossing.y, grid);
    }
    // Above this line an even row grows, and below it fades.
    let diagonal = [screen.point(0.0, 0.0), screen.point(1.0, 1.0)];
    screen.painter.extend(egui::Shape::dashed_line(
        &diagonal,
        Stroke::new(1.0, theme::HOVERED),
        4.0,
        4.0,
    ));
    screen.curve(&points, screen.accent);
}
