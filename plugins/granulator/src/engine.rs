//! Joins the parameters to the signal path.

use crate::groups;
use crate::params::*;
use bitloam_dsp::automaton::{Edges, Row};
use bitloam_dsp::granulator::{
    self as dsp, BandLayout, Bands, Grains, MAX_BANDS, Normalise, Plot, Settings, Spacing, Texts,
};
use bitloam_dsp::phrase::Medium;
use bitloam_shell::{
    About, Audio, Cue, Effect, Engine, Holding, InputError, ParamGroup, Patch, Restart, Setup,
    Values, pick, presets,
};

/// The granulator as the shell runs it.
pub struct Granulator {
    granulator: dsp::Granulator,
    plot: Box<Plot>,
}

/// What the editor draws.
#[derive(Clone, Default)]
pub struct Picture {
    pub plot: Plot,
    /// The row that the automaton started from, once a first sound could have drawn it.
    pub first_row: Row,
    /// The bands, after Adapt, and their gains, while there is sound.
    pub sounding: Option<(Bands, [f32; MAX_BANDS])>,
}

impl Engine for Granulator {
    const ABOUT: About = About {
        id: "granulator",
        name: "Bitloam Granulator",
        clap_id: "org.bitloam.granulator",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: ALL,
        texts: &[START, BANDS],
        presets: presets![
            "soft-shimmer",
            "sixteenth-gate",
            "sierpinski",
            "paper-rule-102",
            "paper-figure-one",
            "pentatonic-chimes",
            "rising-arpeggio",
            "overtone-singer",
            "talking-bands",
            "endless-stairs",
            "four-corners",
            "octave-halo",
            "backwards-tide",
            "frozen-glass",
            "undertow",
            "dying-embers",
            "loud-is-fast",
            "bubbling-stream",
            "broken-modem",
            "shrapnel",
            "quiet-doubler",
            "travelling-notches",
            "tin-robot",
            "offbeat-seesaw",
            "fifth-up-stutter",
            "grain-cathedral",
            "moth-wings",
            "tar-pit",
        ],
        has_quad_output: true,
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    const HOLDING: Option<Holding> = Some(Holding::new(FREEZE, Medium::Samples));
    type Settings = Settings;
    type Texts = Texts;
    type Picture = Picture;

    fn texts(patch: &Patch) -> Result<Texts, InputError> {
        let read_start = |text: &str| Row::read(text, MAX_BANDS);
        Ok(Texts { start: patch.read(&START, read_start)?, bands: patch.read(&BANDS, str::parse)? })
    }

    fn settings(values: &Values) -> Settings {
        let (_, notes) = SCALES[values.whole(&SCALE) as usize];
        let degrees = notes.iter().fold(0, |degrees, note| degrees | 1 << note);
        let scale = Spacing::Scale { key: values.whole(&KEY) as u8, degrees };
        Settings {
            grains: Grains {
                scatter_s: values.get(&SCATTER),
                pitch_semitones: values.get(&PITCH),
                reverse: values.get(&REVERSE),
                freeze: values.is_on(&FREEZE),
                size_s: values.get(&GRAIN_SIZE),
                density: values.get(&DENSITY),
            },
            rule: values.whole(&RULE) as u8,
            edges: pick!(values, EDGES, { "zero" => Edges::Zero, "ring" => Edges::Ring }),
            starts_from_input: pick!(values, START_FROM, { "seed" => false, "input" => true }),
            period: values.period(&GRAIN, &SYNC),
            ramp: values.get(&RAMP),
            renewal: values.renewal(),
            layout: BandLayout {
                cells: values.whole(&CELLS) as usize,
                spacing: pick!(values, SPACING, {
                    "log" => Spacing::Log,
                    "linear" => Spacing::Linear,
                    "harmonic" => Spacing::Harmonic,
                    "scale" => scale,
                    "custom" => Spacing::Custom,
                }),
                low_hz: values.get(&LOW),
                high_hz: values.get(&HIGH),
                bandwidth: values.get(&BANDWIDTH),
            },
            floor: values.get(&FLOOR),
            normalise: pick!(values, NORMALISE, {
                "paper" => Normalise::Paper,
                "loudness" => Normalise::Loudness,
            }),
            spread: values.get(&SPREAD),
            is_raw: values.is_raw(),
            seed: values.seed(),
        }
    }

    fn new(setup: Setup) -> Self {
        let granulator = dsp::Granulator::new(setup.rate_hz, setup.inputs, setup.outputs);
        Self { granulator, plot: Box::default() }
    }

    fn latency_frames(&self) -> usize {
        self.granulator.latency_frames()
    }

    fn restart(&mut self, _: Restart, cue: &Cue<Self>) {
        match cue.phrase {
            Some(phrase) => self.granulator.restart_holding(cue.settings, cue.texts, phrase),
            None => self.granulator.restart(cue.settings, cue.texts, false),
        }
        *self.plot = Plot::default();
    }

    fn tail_s(&self, _: &Cue<Self>) -> f64 {
        self.granulator.tail_s()
    }

    fn draw(&mut self, _: &Cue<Self>, picture: &mut Picture) {
        picture.plot.clone_from(&self.plot);
        picture.first_row = *self.granulator.first_row();
        picture.sounding = self.granulator.sounding_bands().map(|(bands, mut gains)| {
            (*bands, std::array::from_fn(|_| gains.next().unwrap_or(0.0)))
        });
    }
}

impl Effect for Granulator {
    fn render(&mut self, cue: &Cue<Self>, audio: Audio) {
        if cue.changed || cue.texts_changed {
            self.granulator.set(cue.settings, cue.texts);
        }
        let plot = cue.watched.then_some(&mut *self.plot);
        let song = cue.song_for(cue.settings.period);
        self.granulator.render(&song, audio.input, audio.output, audio.frames, plot);
        if let Some(room) = cue.phrase_room {
            self.granulator.keep_frozen(room);
        }
    }
}
