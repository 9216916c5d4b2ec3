//! The agents on a circle, with the sound that flows between them.

use super::{FeedbackView, Scene, brightness, pins, process_name};
use crate::params::{ADAPTATION, EXCITE, FEEDBACK};
use bitloam_dsp::feedback::{Gene, Genome};
use bitloam_shell::common::SEED;
use bitloam_ui::display::{Screen, arrow_head};
use bitloam_ui::{theme, widgets};
use egui::emath::Rot2;
use egui::{
    Align2, Color32, CursorIcon, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};
use std::f32::consts::{PI, TAU};

const TIP: &str = "Arrows carry sound, and dotted lines a listener's steering. Click an agent to \
    inspect it; drag it sideways for its setting and upwards for its level. Drag elsewhere for the \
    feedback";
const PERCENT_PER_POINT: f32 = 0.5;
/// Room for the names round the circle.
const MARGIN: Vec2 = vec2(62.0, 30.0);

/// An agent that is being dragged, with the fractions that its whole-numbered genes would lose.
#[derive(Default)]
pub struct Grip {
    genome: Genome,
    moved: Vec2,
}

struct Circle {
    centre: Pos2,
    radii: Vec2,
    node_radius: f32,
    agents: usize,
}

impl Circle {
    fn new(rect: Rect, agents: usize) -> Self {
        let room = (0.5 * rect.size() - MARGIN).min_elem();
        let node_radius = (room * (1.9 / agents as f32).min(0.2)).clamp(12.0, 44.0);
        let radii =
            (0.5 * rect.size() - MARGIN - Vec2::splat(node_radius)).min(Vec2::splat(1.2 * room));
        Self { centre: rect.center(), radii, node_radius, agents }
    }

    fn outwards(&self, agent: usize) -> Vec2 {
        Vec2::angled(TAU * agent as f32 / self.agents as f32 - 0.5 * PI)
    }

    fn place(&self, agent: usize) -> Pos2 {
        self.centre + self.outwards(agent) * self.radii
    }

    /// A curve from rim to rim. It bows to one side, so that a pair of links can be told apart.
    fn path(&self, from: usize, to: usize, bow: f32) -> Vec<Pos2> {
        let (start, end) = (self.place(from), self.place(to));
        let [near, far] = if from == to {
            let inwards = -self.outwards(from) * 3.3 * self.node_radius;
            [0.55, -0.55].map(|angle| start + Rot2::from_angle(angle) * inwards)
        } else {
            // In a crowd, a link has to swing inwards to clear the agents that it passes.
            let pull = 0.022 * self.agents as f32;
            let side = (end - start).rot90() * bow;
            [0.3, 0.7].map(|share| start.lerp(end, share).lerp(self.centre, pull) + side)
        };
        let point = |step| {
            let share = step as f32 / 64.0;
            let middle = near.lerp(far, share);
            let (early, late) = (start.lerp(near, share), far.lerp(end, share));
            early.lerp(middle, share).lerp(middle.lerp(late, share), share)
        };
        let is_clear =
            |at: &Pos2| at.distance(start).min(at.distance(end)) > self.node_radius + 2.0;
        (0..=64).map(point).filter(is_clear).collect()
    }
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &Scene, view: &mut FeedbackView) {
    let mut screen = Screen::new(ui, rect, "Network", TIP);
    let circle = Circle::new(screen.rect, scene.plan.genomes().len());
    screen.tools(ui, |ui| {
        let seed = scene.model.value(&SEED);
        for (arrow, name, step) in [("→", "Next seed", 1.0), ("←", "Previous seed", -1.0)] {
            if ui.button(arrow).accessible_name(name).on_hover_text(name).clicked() {
                scene.model.set(&SEED, (seed + step).rem_euclid(SEED.range.bounds().1 + 1.0));
            }
        }
        ui.label(format!("Seed {seed}"));
    });
    let is_asleep = scene.picture.readings.iter().all(|reading| reading.level == 0.0);
    if is_asleep && !scene.model.is_on(&EXCITE) {
        screen.note("Waiting for sound or Excite");
    } else {
        screen.legend("Steering", theme::MARK);
        screen.legend("Sound", screen.accent);
    }
    if let Some(pull) = screen.pull() {
        scene
            .model
            .set_position(&FEEDBACK, scene.model.position(&FEEDBACK) + 0.5 * (pull.x + pull.y));
    }
    (0..circle.agents).for_each(|agent| handle(ui, &circle, scene, agent, view));
    links(&screen, &circle, scene, view.selected);
    (0..circle.agents)
        .for_each(|agent| node(&screen, &circle, scene, agent, agent == view.selected));
}

/// Makes an agent something to click and drag.
fn handle(ui: &Ui, circle: &Circle, scene: &Scene, agent: usize, view: &mut FeedbackView) {
    let rect = Rect::from_center_size(circle.place(agent), Vec2::splat(1.6 * circle.node_radius));
    let response = ui.interact(rect, ui.scope_id().with(agent), Sense::click_and_drag());
    let is_selected = agent == view.selected;
    let name = format!("Agent {}", agent + 1);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, &name));
    let response = response.on_hover_and_drag_cursor(CursorIcon::Grab).on_hover_ui(|ui| {
        let setting = scene.plan.genomes()[agent].control_names()[0];
        ui.label(format!(
            "Click to inspect it. Drag sideways for its {setting}, and upwards for its level\n\
            Routing sets the connections"
        ));
        if pins::is_pinned(&scene.overrides, agent) {
            ui.label("It is pinned, and stays through new seeds and the dice");
        } else if scene.overrides.touches(agent) {
            ui.label("* It differs from the seed's choice, but is not pinned");
        }
    });
    if response.clicked() || response.drag_started() {
        view.selected = agent;
        view.grip = Grip { genome: scene.plan.genomes()[agent], moved: Vec2::ZERO };
    }
    if response.drag_delta() != Vec2::ZERO {
        let precision = if ui.input(|input| input.modifiers.shift) { 0.1 } else { 1.0 };
        let Grip { genome, moved } = &mut view.grip;
        *moved += response.drag_delta() * precision * PERCENT_PER_POINT;
        // A hand that strays a little from one axis does not override the other.
        let meant = [(Gene::Setting, moved.x), (Gene::Level, -moved.y)]
            .into_iter()
            .filter(|&(gene, moved)| {
                moved.abs() >= 3.0 || scene.overrides.get(agent, gene).is_some()
            })
            .map(|(gene, moved)| (gene, Some((f32::from(genome[gene]) + moved).round() as i8)));
        scene.edit(agent, meant);
    }
}

fn links(screen: &Screen, circle: &Circle, scene: &Scene, selected: usize) {
    let agents = circle.agents;
    let pairs = (0..agents).flat_map(|from| (0..agents).map(move |to| (from, to)));
    let mut links: Vec<_> = pairs
        .map(|(from, to)| (from, to, scene.plan.link(from, to).abs()))
        .filter(|&(.., gain)| gain > 0.02)
        .collect();
    // In a crowd, only the selected agent's links stand out.
    let is_crowded = links.len() > 40;
    let is_prominent = |from, to| !is_crowded || from == selected || to == selected;
    links.sort_by_key(|&(from, to, _)| is_prominent(from, to));
    let feedback = (scene.model.heard(&FEEDBACK) as f32).sqrt();
    for (from, to, gain) in links {
        let glow = brightness(scene.picture.readings[from].level * gain * feedback);
        let opacity = (0.25 + 0.75 * glow) * if is_prominent(from, to) { 1.0 } else { 0.2 };
        let colour = screen.accent.gamma_multiply(opacity);
        let width = 0.6 + 2.0 * gain * feedback;
        let mut path = circle.path(from, to, 0.07);
        if let (&[.., _, _, tip], true) = (&path[..], is_prominent(from, to)) {
            let length = 5.0 + 1.5 * width;
            while path.len() > 2 && path[path.len() - 2].distance(tip) < length {
                path.pop();
            }
            let last = path.len() - 1;
            let along = (tip - path[last - 1]).normalized() * length;
            path[last] = tip - along;
            screen.painter.add(arrow_head(tip, along, colour));
        }
        screen.painter.line(path, Stroke::new(width, colour));
    }
    for (agent, genome) in scene.plan.genomes().iter().enumerate() {
        let steered = genome.steered_agent(agent, agents);
        if steered != agent && genome[Gene::Depth] != 0 && scene.model.heard(&ADAPTATION) > 0.0 {
            let path = circle.path(
                agent,
                steered,
                if steered == (agent + 1) % agents { 0.25 } else { -0.25 },
            );
            let colour =
                theme::MARK.gamma_multiply(0.35 + 0.5 * scene.picture.readings[agent].heard);
            screen.painter.extend(Shape::dotted_line(&path, colour, 5.0, 1.0));
            path.last().map(|&end| screen.painter.circle_filled(end, 2.5, colour));
        }
    }
}

fn node(screen: &Screen, circle: &Circle, scene: &Scene, agent: usize, is_selected: bool) {
    let (painter, centre, radius) = (&screen.painter, circle.place(agent), circle.node_radius);
    let (genome, reading) = (&scene.plan.genomes()[agent], scene.picture.readings[agent]);
    let glow = brightness(reading.level);
    for step in 1..=8 {
        let halo = screen.accent.gamma_multiply(0.035 * glow * glow);
        painter.circle_filled(centre, radius * (1.0 + 0.075 * step as f32 * glow), halo);
    }
    painter.circle_filled(centre, radius, theme::PANEL);
    let core = radius - 6.0;
    painter.circle_filled(
        centre,
        core,
        theme::RAISED.lerp_to_gamma(screen.accent, 0.8 * glow * glow),
    );
    // The rim is the process's setting, drawn like a knob.
    let rim = |to: f32, colour: Color32| {
        let at = |step| Vec2::angled(PI * (0.75 + 1.5 * to * step as f32 / 32.0)) * (radius - 2.5);
        painter.line((0..=32).map(|step| centre + at(step)).collect(), Stroke::new(2.0, colour));
    };
    rim(1.0, theme::HOVERED);
    rim(scene.control(agent), if reading.is_resting { theme::FAINT } else { screen.accent });
    if is_selected {
        painter.circle_stroke(centre, radius + 1.0, Stroke::new(1.5, theme::MARK));
    }
    let number = theme::strong((0.6 * radius).clamp(10.0, 18.0).round());
    painter.text(centre, Align2::CENTER_CENTER, agent + 1, number, theme::TEXT);

    let outwards = circle.outwards(agent);
    let is_pinned = pins::is_pinned(&scene.overrides, agent);
    if is_pinned {
        widgets::padlock(painter, (centre + vec2(0.0, radius - 3.0)).round());
    }
    let edited = if scene.overrides.touches(agent) && !is_pinned { "*" } else { "" };
    let name = process_name(genome) + edited;
    // Its neighbours can keep a tired agent loud.
    let detail =
        if reading.is_resting && glow < 0.5 { "resting".into() } else { scene.delay_text(agent) };
    let has_detail = circle.agents <= 10 || radius > 20.0;
    let size = vec2(58.0, if has_detail { 26.0 } else { 13.0 });
    // Names beside the circle grow away from it, and those above and below are centred.
    let (align, push) = match outwards.x {
        0.1.. => (Align2::LEFT_CENTER, 0.5),
        ..-0.1 => (Align2::RIGHT_CENTER, -0.5),
        _ => (Align2::CENTER_CENTER, 0.0),
    };
    let middle =
        centre + outwards * vec2(radius + 8.0, radius + 5.0) + vec2(push, 0.45 * outwards.y) * size;
    let room = Rect::from_center_size(middle, size);
    let (first, second) = room.split_top_bottom_at_y(room.top() + 13.0);
    let ink = if is_selected { theme::TEXT } else { theme::LABEL };
    widgets::label(painter, first, align, &name, theme::body(), ink);
    if has_detail {
        widgets::label(painter, second, align, &detail, theme::small(), theme::FAINT);
    }
}
