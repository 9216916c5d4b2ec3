//! The feedback network's editor: the graph of agents, one agent's genes, and who has been playing.

mod graph;
mod inspector;
mod pins;

use crate::engine::{Feedback, MOMENT_S, MOMENTS, Picture, design};
use crate::params::*;
use bitloam_dsp::feedback::{Gene, Genome, Overrides, Plan};
use bitloam_shell::Patch;
use bitloam_ui::display::{Screen, columns, level_share, ribbon, with_foot};
use bitloam_ui::{FileKind, Model, Row, View, choice, group, knob, spelled, theme, widgets};
use egui::{Align2, Color32, Rect, Ui, pos2, vec2};

/// The levels that glow lie between these.
const DARK_DB: f32 = -50.0;
const BRIGHT_DB: f32 = -12.0;

const ROUTINGS: [&str; 7] = [
    "Everyone feeds everyone",
    "Each feeds only itself",
    "Each feeds the next, and the last the first",
    "The first and the last feed each other, and so on inwards",
    "Each feeds itself and all that come after it",
    "Each feeds itself and all that come before it",
    "A few connections, drawn from the seed",
];

/// What the editor keeps between frames.
#[derive(Default)]
pub struct FeedbackView {
    selected: usize,
    grip: graph::Grip,
}

/// The network as the settings have it in this frame.
struct Scene<'a> {
    model: &'a Model,
    picture: &'a Picture,
    overrides: Overrides,
    plan: Plan,
    /// What the seed alone would have chosen.
    seeded: Plan,
    size_s: f64,
}

impl<'a> Scene<'a> {
    fn new(model: &'a Model, picture: &'a Picture) -> Self {
        let design = design(&model.values());
        let overrides = model.parsed_texts::<Feedback>().map(|parsed| *parsed).unwrap_or_default();
        let (plan, seeded) = (Plan::new(&design, &overrides), Plan::new(&design, &<_>::default()));
        let size_s = picture.size_s.filter(|_| model.is_on(&SYNC)).unwrap_or(model.heard(&SIZE));
        Self { model, picture, overrides, plan, seeded, size_s }
    }

    /// Overrides genes of one agent, or with `None` hands them back to the seed.
    fn edit(&self, agent: usize, changes: impl IntoIterator<Item = (Gene, Option<i8>)>) {
        let mut overrides = self.overrides;
        changes.into_iter().for_each(|(gene, value)| overrides.set(agent, gene, value));
        if overrides != self.overrides {
            self.model.set_text(&OVERRIDES, &overrides.to_string());
        }
    }

    /// The setting of an agent's process: as steered while it sounds, else as it would start.
    fn control(&self, agent: usize) -> f32 {
        let reading = self.picture.readings[agent];
        let resting = f32::from(self.plan.genomes()[agent][Gene::Setting]) / 100.0;
        if reading.level > 0.0 { reading.control } else { resting }
    }

    fn delay_text(&self, agent: usize) -> String {
        match self.plan.delay_s(agent, self.size_s) {
            seconds @ 1.0.. => format!("{seconds:.2} s"),
            seconds @ 0.01.. => format!("{:.0} ms", 1000.0 * seconds),
            seconds => format!("{:.1} ms", 1000.0 * seconds),
        }
    }
}

impl View for FeedbackView {
    type Engine = Feedback;
    const ACCENT: Color32 = Color32::from_rgb(0xff, 0x74, 0xa8);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, picture: &Picture) {
        let scene = Scene::new(model, picture);
        self.selected = self.selected.min(scene.plan.genomes().len() - 1);
        let share = egui::remap_clamp(rect.width(), 984.0..=1400.0, 0.41..=0.5);
        let [left, right] = columns(rect, [share, 1.0 - share]);
        let [upper, lower] = with_foot(right, inspector::HEIGHT);
        graph::show(ui, left, &scene, self);
        score(ui, upper, &scene, &mut self.selected);
        inspector::show(ui, lower, &scene, &mut self.selected);
    }

    fn file_kinds() -> Vec<FileKind<Self>> {
        vec![FileKind {
            name: "a network's overrides",
            extensions: &["txt"],
            take: |_, model, path| model.fill_from_file(&OVERRIDES, path),
        }]
    }

    fn controls<'a>(&'a mut self, model: &'a Model, _: &'a Picture) -> Vec<Row<'a>> {
        let network = [
            knob(&AGENTS),
            choice(&TOPOLOGY).caption("Routing").word_tips(&ROUTINGS),
            choice(&SEQUENCE).caption("Delay pattern"),
        ];
        let delays = [knob(&SIZE).when(!model.is_on(&SYNC)), choice(&SYNC)];
        let loops = [knob(&FEEDBACK), knob(&TONE), choice(&STABILISER), knob(&WIDTH)];
        let listeners = [knob(&ADAPTATION), knob(&SPEED).when(model.is_on(&ADAPTATION))];
        vec![vec![
            group("Source", [knob(&INPUT), choice(&EXCITE), bitloam_ui::number(&TRANSPOSE)]),
            group("Network", network),
            group("Delays", delays),
            group("Loops", loops),
            group("Listeners", listeners),
        ]]
    }

    fn keep_through_dice(present: &Patch, thrown: &mut Patch) {
        pins::keep(present, thrown);
    }
}

/// A lane for each agent, whose thickness is its level.
fn score(ui: &Ui, rect: Rect, scene: &Scene, selected: &mut usize) {
    let tip = "How loud each agent has been. Click a lane to inspect its agent";
    let mut screen = Screen::new(ui, rect, "Score", tip);
    screen.note(&format!("{:.0} s", MOMENT_S * MOMENTS as f64));
    let agents = scene.plan.genomes().len();
    if let Some(touch) = screen.touch() {
        *selected = (((1.0 - touch.y) * agents as f32) as usize).min(agents - 1);
    }
    let height = screen.rect.height() / agents as f32;
    for (agent, genome) in scene.plan.genomes().iter().enumerate() {
        let corner = screen.rect.min + vec2(0.0, agent as f32 * height);
        let lane = Rect::from_min_size(corner, vec2(screen.rect.width(), height));
        let (name, track) = lane.split_left_right_at_x(lane.left() + 84.0);
        let is_selected = agent == *selected;
        if is_selected {
            screen.painter.rect_filled(lane, 3, theme::PANEL);
        }
        // Thin lanes have room to name only the selected one.
        if height >= 11.0 || is_selected {
            let text = format!("{}  {}", agent + 1, process_name(genome));
            let ink = if is_selected { theme::TEXT } else { theme::FAINT };
            let room = name.shrink2(vec2(5.0, 0.0));
            widgets::label(ui.painter(), room, Align2::LEFT_CENTER, &text, theme::small(), ink);
        }
        let ribbon = ribbon(scene.picture.history.0.iter().enumerate().map(|(moment, levels)| {
            let glow = brightness(levels[agent]);
            let x = egui::lerp(track.x_range(), moment as f32 / (MOMENTS - 1) as f32);
            let reach = 0.5 + glow * glow * (0.5 * height - 1.0);
            let colour = theme::glow(screen.accent, 0.15 + 0.85 * glow * glow);
            [-reach, reach].map(|offset| (pos2(x, track.center().y + offset), colour))
        }));
        // A mesh has no smooth edges of its own.
        let edges = [0, 1].map(|side| {
            ribbon.vertices.iter().skip(side).step_by(2).map(|vertex| vertex.pos).collect()
        });
        screen.painter.add(ribbon);
        for edge in edges {
            screen.painter.line(edge, egui::Stroke::new(1.0, theme::glow(screen.accent, 0.35)));
        }
    }
}

/// How brightly an RMS level glows, from 0 to 1.
fn brightness(level: f32) -> f32 {
    level_share(level, DARK_DB..=BRIGHT_DB)
}

fn process_name(genome: &Genome) -> String {
    spelled(&Gene::Process.format(genome[Gene::Process]))
}
