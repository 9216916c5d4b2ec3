//! One agent's genes, each of which can be overridden and handed back to the seed.

use super::{Scene, pins};
use crate::params::{ADAPTATION, OVERRIDES};
use bitloam_dsp::feedback::{Gene, GeneRange};
use bitloam_shell::{Param, Unit};
use bitloam_ui::display::{Screen, columns};
use bitloam_ui::widgets::MenuItem;
use bitloam_ui::{Figure, FigureEdit, spelled, text, theme, widgets};
use egui::{Align2, Button, Layout, Rect, Role, Sense, Ui, WidgetInfo, vec2};

pub const HEIGHT: f32 = 40.0 + 3.0 * ROW_PITCH;
const ROW_PITCH: f32 = 45.0;
const CAPTION_HEIGHT: f32 = 16.0;
const CELL_HEIGHT: f32 = 38.0;

const PIN_TIP: &str = "Keeps this agent through new seeds and the dice. Its delay and wiring still follow Size, Delay pattern and Routing";
const INTERVALS: &str = "In eight even steps: an octave, a fifth, a fourth and a hair down, then a hair, a fourth, a fifth and an octave up";

const PROCESSES: [&str; 17] = [
    "A clean echo",
    "A resonant filter",
    "Distortion that bends its own curve",
    "Shifts all frequencies by the same number of Hz",
    "Shifts the pitch by an interval",
    "Slows the sound down, or freezes it",
    "Chops it into grains",
    "Loops a short slice, then takes another",
    "A small reverb",
    "A low-pass whose corner wobbles",
    "A buzzing oscillator, as loud as what it is fed",
    "A sawtooth oscillator, as loud as what it is fed",
    "A square oscillator, as loud as what it is fed",
    "A triangle oscillator, as loud as what it is fed",
    "A chaotic oscillator",
    "A cellular automaton that gates the sound",
    "A 1-bit crusher",
];

const ROWS: [&[Gene]; 3] = [
    &[Gene::Process, Gene::Setting, Gene::Colour, Gene::Stabiliser, Gene::Level, Gene::Pan],
    &[Gene::Listener, Gene::Join, Gene::Second, Gene::Curve, Gene::Depth, Gene::Steers],
    &[Gene::Term, Gene::Octave, Gene::Damping],
];

pub fn show(ui: &mut Ui, rect: Rect, scene: &Scene, selected: &mut usize) {
    let (agent, agents) = (*selected, scene.plan.genomes().len());
    let tip = "What the seed chose for this agent. Change anything; × hands it back to the seed";
    let mut screen = Screen::new(ui, rect, &format!("Agent {}", agent + 1), tip);
    screen.tools(ui, |ui| {
        let steps = [("→", "Next agent", 1), ("←", "Previous agent", agents - 1)];
        for (arrow, name, step) in steps {
            if ui.button(arrow).accessible_name(name).on_hover_text(name).clicked() {
                *selected = (agent + step) % agents;
            }
        }
        let release = ui.add_enabled(scene.overrides.touches(agent), Button::new("Release"));
        let release =
            release.on_hover_text("Drops your edits and the pin: the present seed chooses");
        let is_pinned = pins::is_pinned(&scene.overrides, agent);
        let pin = ui.add(Button::new("Pin").selected(is_pinned)).on_hover_text(PIN_TIP);
        let (genome, seeded) = (scene.plan.genomes()[agent], scene.seeded.genomes()[agent]);
        // Taking the pin out changes no sound, so what differs from the seed's choice stays.
        let kept = |gene| Some(genome[gene]).filter(|&value| !is_pinned || value != seeded[gene]);
        if release.clicked() {
            scene.edit(agent, Gene::ALL.map(|gene| (gene, None)));
        } else if pin.clicked() {
            scene.edit(agent, Gene::ALL.map(|gene| (gene, kept(gene))));
        }
    });
    screen.note(&format!("Delay {}", scene.delay_text(agent)));

    // Figures and text are sunk, and would not show on the display's own black.
    ui.painter().rect_filled(
        screen.rect.expand2(vec2(6.0, 0.0)).with_max_y(rect.bottom() - 4.0),
        5,
        theme::PANEL,
    );
    for (row, genes) in ROWS.into_iter().enumerate() {
        let corner = screen.rect.min + vec2(0.0, 4.0 + row as f32 * ROW_PITCH);
        let line = Rect::from_min_size(corner, vec2(screen.rect.width(), CELL_HEIGHT));
        let cells = columns(line, [1.3, 0.85, 1.3, 1.15, 0.8, 1.0]);
        for (&gene, cell) in genes.iter().zip(cells) {
            field(ui, cell, scene, agent, gene);
        }
        if let Some(free) = cells.get(genes.len()) {
            text(&OVERRIDES).caption("Overrides, of all agents").show(
                ui,
                line.with_min_x(free.left()),
                scene.model,
            );
        }
    }
}

fn field(ui: &mut Ui, cell: Rect, scene: &Scene, agent: usize, gene: Gene) {
    let genome = scene.plan.genomes()[agent];
    let ui = &mut widgets::region(ui, cell.expand(1.0), Layout::default());
    let is_muted = ROWS[1].contains(&gene) && scene.model.heard(&ADAPTATION) == 0.0;
    if is_muted || gene == Gene::Second && genome[Gene::Join] == 0 {
        ui.multiply_opacity(0.38);
    }
    let (above, rect) = cell.split_top_bottom_at_y(cell.top() + CAPTION_HEIGHT);
    let name = format!("Agent {}", gene.name());
    let seeded_value = scene.seeded.genomes()[agent][gene];
    let seeded = gene.format(seeded_value);
    let is_interval = gene == Gene::Setting && genome.control_names()[0] == "Interval";
    let about = if is_interval { INTERVALS } else { explanation(gene) };
    let muted = if is_muted { ". It does nothing until Adaptation is raised" } else { "" };
    let tip = format!("{about}. The seed chose {seeded}{muted}\nIn Overrides: {}", gene.name());
    // A pinned agent takes the seed's choice as its own, and so stays pinned.
    let released = pins::is_pinned(&scene.overrides, agent).then_some(seeded_value);
    let is_overridden = scene.overrides.get(agent, gene) != released;

    let caption = match gene {
        Gene::Setting => genome.control_names()[0].into(),
        Gene::Colour => genome.control_names()[1].into(),
        Gene::Term => "Delay choice".into(),
        Gene::Listener => "Listens for".into(),
        Gene::Join => "Combine".into(),
        Gene::Second => "Also listens for".into(),
        _ => spelled(gene.name()),
    };
    let (words, cross) = above.split_left_right_at_x(above.right() - 14.0);
    let ink = if is_overridden { theme::accent(ui) } else { theme::LABEL };
    widgets::label(ui.painter(), words, Align2::LEFT_CENTER, &caption, theme::body(), ink);
    if is_overridden {
        let response = ui.interact(cross, ui.scope_id().with((gene, "release")), Sense::click());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("Release {}", gene.name()))
        });
        let ink = if response.hovered() { theme::TEXT } else { ink };
        widgets::label(ui.painter(), cross, Align2::CENTER_CENTER, "×", theme::body(), ink);
        if response.on_hover_text(format!("Back to the seed's {seeded}")).clicked() {
            scene.edit(agent, [(gene, released)]);
        }
    }

    let chosen = match gene.range() {
        GeneRange::Words(words) => {
            let words: Vec<_> = words.iter().map(|word| spelled(word)).collect();
            let tips = if gene == Gene::Process { &PROCESSES[..] } else { &[] };
            let items = MenuItem::with_tips(&words, tips);
            widgets::menu_of(ui, rect, &name, &tip, &items, genome[gene] as usize)
                .map(|at| FigureEdit::Set(at as f64))
        }
        _ => Figure::new(scale(gene), genome[gene].into()).named(&name, &tip).show(
            ui,
            rect,
            scene.model,
        ),
    };
    match chosen {
        Some(FigureEdit::Set(value)) => scene.edit(agent, [(gene, Some(value as i8))]),
        Some(_) => scene.edit(agent, [(gene, released)]),
        None => {}
    }

    let track = rect.shrink2(vec2(4.0, 1.0));
    if gene == Gene::Setting {
        // As on a figure that Adapt moves.
        let steered = track.lerp_inside(vec2(scene.control(agent), 1.0));
        ui.painter().circle_filled(steered, 2.4, theme::MARK);
    } else if gene == Gene::Listener {
        let heard = track.left()..=egui::lerp(track.x_range(), scene.picture.readings[agent].heard);
        ui.painter().hline(heard, track.bottom(), (2.0, theme::accent(ui)));
    }
}

/// The range and unit of a gene that is a number.
fn scale(gene: Gene) -> Param {
    let (low, high) = gene.range().limits();
    let unit =
        if matches!(gene.range(), GeneRange::Percent(_)) { Unit::Named("%") } else { Unit::None };
    Param::whole(gene.name(), gene.name(), low.into(), high.into(), low.into(), "").in_unit(unit)
}

fn explanation(gene: Gene) -> &'static str {
    match gene {
        Gene::Term => "Which of the pattern's delays this agent has",
        Gene::Octave => "How many times the delay is halved",
        Gene::Process => "What the agent does to the sound",
        Gene::Setting => "The control that listeners steer; the dot shows where they have it",
        Gene::Colour => "The process's second control",
        Gene::Damping => "How much treble each pass loses",
        Gene::Stabiliser => "What holds this agent's level down",
        Gene::Level => "How much of it is heard; it feeds the others regardless",
        Gene::Pan => "Where it listens and plays, from left to right",
        Gene::Listener => "What it listens for in its own sound; the line shows what it hears",
        Gene::Join => {
            "Adds a second listener: steers when both hear much (And), either (Or), or only one (Xor)"
        }
        Gene::Second => "What the second listener listens for",
        Gene::Curve => "Shapes what is heard before it steers",
        Gene::Depth => "How hard it steers, and which way",
        Gene::Steers => "Whose process it steers",
    }
}
