//! The oscillator's editor: the machine and its past, one cycle, a scope, and the controls.

mod automaton;
mod network;
mod register;
mod shown;
mod steps;
mod tuning;

use crate::engine::Oscillator;
use crate::params::*;
use bitloam_dsp::oscillator::{CycleFinder, Recipe, VoiceSnapshot};
use bitloam_shell::Tuning;
use bitloam_ui::display::{Screen, columns, rows};
use bitloam_ui::{
    Control, Model, Row, View, choice, custom, group, knob, number, text, theme, widgets,
};
use egui::{Align, Color32, Layout, Rect, Ui, pos2};
use shown::ShownPattern;
use steps::Steps;

/// How many steps of a pattern that runs on are drawn as a wave.
const STRETCH_STEPS: usize = 96;
const TEXT_WIDTH: f32 = 200.0;

/// What the oscillator's editor keeps between frames.
#[derive(Default)]
pub struct OscillatorView {
    /// Its own, so that a pattern can be shown and explained while nothing plays.
    finder: CycleFinder,
    steps: Steps,
}

impl View for OscillatorView {
    type Engine = Oscillator;
    const ACCENT: Color32 = Color32::from_rgb(0xa6, 0xe3, 0x5a);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, snapshot: &Option<VoiceSnapshot>) {
        let shown =
            ShownPattern::new(&mut self.finder, model, snapshot, ui.input(|input| input.time));
        let [left, right] = columns(rect, [1.75, 1.0]);
        let [upper, lower] = rows(right, [1.0, 1.0]);
        match shown.patch.recipe {
            Recipe::Register { feedback, taps, .. } => {
                register::show(ui, left, model, &shown, &mut self.steps, (feedback, taps));
            }
            Recipe::Network { net, delays } => {
                network::show(ui, left, model, &shown, &mut self.steps, (net, delays));
            }
            Recipe::Automaton { .. } => {
                automaton::show(ui, left, model, &shown, &mut self.steps);
            }
        }
        cycle(ui, upper, &shown, &self.finder);
        let mut scope =
            Screen::new(ui, lower, "Output", "The sound of all voices, magnified to fit");
        scope.note("10 ms");
        model.scope(&scope, 0.01);
    }

    fn controls<'a>(
        &'a mut self,
        model: &'a Model,
        snapshot: &'a Option<VoiceSnapshot>,
    ) -> Vec<Row<'a>> {
        let patch = shown::patch(model, snapshot);
        let plays_cycle = shown::plays_cycle(&patch, self.finder.study(patch.recipe, patch.dac));
        let machine = if model.is(&SOURCE, "network") {
            let shape = [choice(&NETWORK), number(&NODES).when(model.is(&NETWORK, "random"))];
            let delays =
                (0..).zip(&DELAYS).map(|(node, it)| knob(it).when(node < patch.recipe.bits()));
            group("Network", shape.into_iter().chain(delays))
        } else if model.is(&SOURCE, "automaton") {
            let start = text(&START).width(TEXT_WIDTH);
            let buttons = buttons(move |ui| automaton::start_buttons(ui, model));
            group("Ring", [knob(&RULE), knob(&CELLS), start, buttons])
        } else {
            let taps = text(&TAPS).width(TEXT_WIDTH);
            let buttons = buttons(move |ui| register::tap_buttons(ui, model, patch.recipe));
            group("Feedback", [knob(&WIDTH), knob(&TWIST), taps, buttons])
        };
        vec![vec![
            group("Source", [choice(&SOURCE).tall()]),
            machine,
            group("Window", [knob(&DAC_OFFSET), knob(&DAC_SIZE)]),
            group("Pitch", [choice(&TUNE).tall(), knob(&CLOCK).when(!plays_cycle)]),
            group("Colour", [knob(&TONE).when(model.is_clean()), knob(&STEREO)]),
        ]]
    }

    fn tuning_warning(&mut self, model: &Model, tuning: &Tuning) -> Option<String> {
        tuning::warning(&mut self.finder, model, tuning)
    }
}

/// A line of buttons to stand under a text field.
fn buttons<'a>(add: impl FnOnce(&mut Ui) + 'a) -> Control<'a> {
    let layout = Layout::left_to_right(Align::Center);
    custom("", TEXT_WIDTH, move |ui, rect| add(&mut widgets::region(ui, rect, layout)))
}

/// One cycle as the window hears it, or a stretch of a pattern that has none.
fn cycle(ui: &Ui, rect: Rect, shown: &ShownPattern, finder: &CycleFinder) {
    let tip = "The value of the window at each step, and how soon that repeats";
    let mut screen = Screen::new(ui, rect, "Cycle", tip);
    screen.note(&shown.cycle_note());
    let states = match shown.cycle_steps() {
        Some(steps) => &finder.states()[..steps],
        None => &shown.states[shown.states.len() - shown.real_steps.clamp(1, STRETCH_STEPS)..],
    };
    let levels: Vec<f32> = states.iter().map(|&state| shown.patch.dac.level(state)).collect();
    if levels.len() as f32 > screen.rect.width() / 2.0 {
        return screen.wave(&levels, screen.accent.gamma_multiply(0.7));
    }
    let (room, pitch) = (screen.rect.shrink(2.0), 1.0 / levels.len() as f32);
    let corner = |step: usize, level: f32| {
        room.lerp_inside(egui::vec2(step as f32 * pitch, 0.5 - level / 2.0))
    };
    let stairs =
        levels.iter().enumerate().flat_map(|(at, &it)| [corner(at, it), corner(at + 1, it)]);
    screen.painter.hline(room.x_range(), room.center().y, (1.0, theme::LINE));
    if let Some(step) = shown.cycle_step {
        let (from, to) = (corner(step, 1.0), corner(step + 1, -1.0));
        let lit = Rect::from_min_max(from, pos2(to.x.max(from.x + 2.0), to.y));
        screen.painter.rect_filled(lit, 0, theme::RAISED);
    }
    screen.trace(stairs.collect(), room.center().y, screen.accent);
}
