//! The editor: the paper's control, plot, analysis and pan modules in one window.

mod plot;
mod response;
mod waterfall;

use crate::engine::{Granulator, Picture};
use crate::params::*;
use bitloam_dsp::automaton::Row as CellRow;
use bitloam_dsp::granulator::{Bands, MAX_BANDS, Settings, Texts};
use bitloam_ui::{
    Model, Row, View, choice, custom, display, group, knob, number, rule_table, text,
};
use egui::{Color32, Rect, Ui};

/// The granulator's part of its window.
#[derive(Default)]
pub struct GranulatorView {
    plot: plot::PlotDisplay,
    response: response::ResponseDisplay,
    waterfall: waterfall::Waterfall,
}

/// What the displays show: the running plugin while it sounds, and else what it would start with.
struct Scene {
    settings: Settings,
    texts: Texts,
    is_live: bool,
    first_row: CellRow,
    bands: Bands,
    gains: [f32; MAX_BANDS],
}

impl Scene {
    fn new(model: &Model, picture: &Picture) -> Self {
        let settings = model.settings::<Granulator>();
        let texts = model.parsed_texts::<Granulator>().map(|texts| *texts).unwrap_or_default();
        let first_row = match settings.starts_from_input && texts.start.cells() == 0 {
            true => picture.first_row.resized(settings.layout.cells),
            false => settings.first_row(&texts),
        };
        let sounding = picture.sounding.filter(|_| model.is_sounding());
        let (bands, gains) = sounding.unwrap_or_else(|| {
            let gains = std::array::from_fn(|band| f32::from(first_row.get(band)));
            (settings.layout.bands(&texts.bands), gains)
        });
        Self { settings, texts, is_live: sounding.is_some(), first_row, bands, gains }
    }
}

impl View for GranulatorView {
    type Engine = Granulator;
    const ACCENT: Color32 = Color32::from_rgb(0xff, 0xd2, 0x4f);

    fn stage(&mut self, ui: &mut Ui, rect: Rect, model: &Model, picture: &Picture) {
        let scene = Scene::new(model, picture);
        let [plot, response, waterfall] = display::columns(rect, [4.0, 3.4, 2.6]);
        self.plot.show(ui, plot, model, &scene, &picture.plot);
        self.response.show(ui, response, model, &scene);
        self.waterfall.show(ui, waterfall, model);
    }

    fn controls<'a>(&'a mut self, model: &'a Model, _: &'a Picture) -> Vec<Row<'a>> {
        let grains_move = [SCATTER, PITCH, REVERSE, FREEZE].iter().any(|param| model.is_on(param));
        let is_custom = model.is(&SPACING, "custom");
        let is_laid_out = !is_custom || model.text(&BANDS).is_empty();
        let on_scale = model.is(&SPACING, "scale");
        let grains = [
            knob(&SCATTER),
            knob(&PITCH),
            knob(&REVERSE),
            knob(&GRAIN_SIZE).caption("Size").when(grains_move),
            knob(&DENSITY).when(grains_move),
            choice(&FREEZE),
        ];
        let automaton = [
            number(&RULE),
            number(&CELLS),
            custom("", 216.0, |ui, rect| rule_table(ui, rect, model, &RULE)).tall(),
            choice(&EDGES),
            choice(&REVIVE),
            text(&START).width(130.0),
            choice(&START_FROM).when(model.text(&START).is_empty()),
        ];
        let steps = [
            knob(&GRAIN).caption("Time").when(!model.is_on(&SYNC)),
            choice(&SYNC),
            number(&LOOP),
            knob(&RAMP),
        ];
        let bands = [
            choice(&SPACING),
            choice(&KEY).when(on_scale),
            text(&BANDS).caption("Custom bands").when(is_custom),
            choice(&SCALE).when(on_scale),
            knob(&LOW).when(is_laid_out),
            knob(&HIGH).when(is_laid_out),
            knob(&BANDWIDTH).when(is_laid_out),
            knob(&FLOOR),
        ];
        let sum = [choice(&NORMALISE), knob(&SPREAD)];
        vec![
            vec![group("Grains", grains), group("Automaton", automaton)],
            vec![group("Steps", steps), group("Bands", bands), group("Level and pan", sum)],
        ]
    }
}
