//! Wires the parameters to the voices.

use crate::groups;
use crate::params::*;
use crate::picture::Picture;
use bitloam_dsp::additive::{
    self as dsp, Automaton, Curve, Genes, Mapping, Rule, Spectrum, Start, Table, Totalistic, Wave,
};
use bitloam_dsp::automaton::Renewal;
use bitloam_dsp::math::hz_from_note;
use bitloam_dsp::song::Period;
use bitloam_shell::{
    About, Cue, Engine, Frames, InputError, Instrument, ParamGroup, Patch, Restart, Setup,
    VOICE_SLOTS, Values, Voice, common, pick, presets,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    States,
    Continuous,
    Elementary,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub kind: Kind,
    pub rule: Totalistic,
    wolfram: u8,
    cells: usize,
    pub mapping: Mapping,
    pub stretch: f64,
    seed: u64,
    vary: bool,
    renewal: Renewal,
    period: Period,
    smooth: f64,
    tilt_db: f32,
    spread: f32,
    raw: bool,
}

impl Settings {
    /// A table only stands in for the rule of the `states` kind.
    pub fn table<'a>(&self, texts: &'a Texts) -> Option<&'a Table> {
        texts.table.as_ref().filter(|_| self.kind == Kind::States)
    }

    pub fn automaton<'a>(&self, texts: &'a Texts) -> Automaton<'a> {
        Automaton::new(self.genes(texts), self.table(texts))
    }

    fn genes<'a>(&self, texts: &'a Texts) -> Genes<'a> {
        let rule = match self.kind {
            Kind::States => Rule::States(self.rule),
            Kind::Continuous => Rule::Continuous(&texts.curve),
            Kind::Elementary => Rule::Elementary(self.wolfram),
        };
        Genes {
            rule,
            start: &texts.start,
            cells: self.cells,
            seed: self.seed,
            renewal: self.renewal,
        }
    }

    fn of_note<'a>(&self, texts: &'a Texts, note: f64, first_key: u16) -> dsp::Settings<'a> {
        let Self { period, smooth, mapping, stretch, tilt_db, spread, raw, .. } = *self;
        let mut genes = self.genes(texts);
        if self.vary {
            genes.seed |= u64::from(first_key) << 32;
        }
        let tone = Spectrum { note_hz: hz_from_note(note), stretch, tilt_db, spread };
        dsp::Settings { genes, period, smooth, mapping, tone, wave: &texts.wave, raw }
    }
}

pub struct Texts {
    pub curve: Curve,
    pub start: Start,
    pub wave: Wave,
    pub table: Option<Table>,
}

struct Slot {
    voice: dsp::Voice,
    /// The pitch that the note began on. A bend must not give it other rows.
    first_key: u16,
}

pub struct Additive {
    slots: Vec<Slot>,
    /// The slot of the newest voice, while one sounds.
    shown: Option<usize>,
    /// The same in the span before.
    was_shown: Option<usize>,
    picture: Box<Picture>,
}

impl Engine for Additive {
    const ABOUT: About = About {
        id: "additive",
        name: "Bitloam Additive",
        clap_id: "org.bitloam.additive",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: ALL,
        texts: &[CURVE, START, WAVE, TABLE],
        defaults: &[(common::ATTACK, 0.01), (common::RELEASE, 0.4)],
        presets: presets![
            "slow-glass",
            "restless-drawbars",
            "blooming-keys",
            "breathing-choir",
            "octave-lanterns",
            "temple-bell",
            "sierpinski-steps",
            "falling-overtones",
            "talking-bass",
            "saw-swarm",
            "hollow-fifths",
            "whole-tone-rain",
            "wheel-warp",
            "cellular-vox",
            "metallic-cloud",
            "flying-transients",
            "continuous-tent",
            "sonogram-triangles",
            "thousand-embers",
            "lorenz-siren",
            "modem-chatter",
            "gravel-engine",
            "just-harp",
            "pelog-chimes",
            "master-tuned-choir",
            "nine-shades",
            "wide-chevrons",
            "tidal-bands",
            "drawbar-sub",
            "gnashing-cells",
            "odd-cell-clarinet",
            "living-brass",
            "stiff-wire-piano",
            "octave-celesta",
            "eroding-string",
            "rosewood-bars",
            "lantern-fog",
            "traffic-in-fourths",
            "cell-membrane",
            "rule-30-cymbal",
            "ice-floe",
        ],
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    type Settings = Settings;
    type Texts = Texts;
    type Picture = Picture;

    fn texts(patch: &Patch) -> Result<Texts, InputError> {
        let table: Option<Table> =
            patch.read(&TABLE, |text| (!text.is_empty()).then(|| text.parse()).transpose())?;
        let read_start = |text: &str| match &table {
            Some(table) => Start::for_table(text, table),
            None => text.parse(),
        };
        Ok(Texts {
            curve: patch.read(&CURVE, str::parse)?,
            start: patch.read(&START, read_start)?,
            wave: patch.read(&WAVE, str::parse)?,
            table,
        })
    }

    fn settings(values: &Values) -> Settings {
        Settings {
            kind: pick!(values, KIND, {
                "states" => Kind::States,
                "continuous" => Kind::Continuous,
                "elementary" => Kind::Elementary,
            }),
            rule: Totalistic::from_number(values.whole(&RULE)),
            wolfram: values.whole(&WOLFRAM) as u8,
            cells: values.whole(&CELLS) as usize,
            mapping: pick!(values, MAPPING, {
                "additive" => Mapping::Additive,
                "geometric" => Mapping::Geometric,
                "exponential" => Mapping::Exponential,
            }),
            stretch: values.get(&STRETCH),
            seed: values.seed(),
            vary: values.is_on(&VARY),
            renewal: values.renewal(),
            period: values.period(&PERIOD, &SYNC),
            smooth: values.get(&SMOOTH),
            tilt_db: values.get(&TILT) as f32,
            spread: values.get(&SPREAD) as f32,
            raw: values.is_raw(),
        }
    }

    fn new(setup: Setup) -> Self {
        let slot = |_| Slot { voice: dsp::Voice::new(setup.rate_hz), first_key: 0 };
        Self {
            slots: (0..VOICE_SLOTS).map(slot).collect(),
            shown: None,
            was_shown: None,
            picture: Box::default(),
        }
    }

    fn latency_frames(&self) -> usize {
        0
    }

    fn restart(&mut self, _: Restart, _: &Cue<Self>) {
        self.slots.iter_mut().for_each(|slot| slot.voice.restart());
        self.shown = None;
    }

    fn tail_s(&self, _: &Cue<Self>) -> f64 {
        0.0
    }

    fn draw(&mut self, _: &Cue<Self>, picture: &mut Picture) {
        self.picture.measure(self.shown.map(|slot| &self.slots[slot].voice));
        picture.clone_from(&self.picture);
    }
}

impl Instrument for Additive {
    const RENDERS_VOICES_APART: bool = true;

    fn begin_span(&mut self, _: &Cue<Self>) {
        self.was_shown = self.shown.take();
    }

    fn render_voice(
        &mut self,
        cue: &Cue<Self>,
        voice: Voice<Settings>,
        [left, right]: &mut [Frames; 2],
        frames: usize,
    ) {
        let slot = &mut self.slots[voice.slot];
        if voice.is_new {
            slot.voice.restart();
            slot.first_key = (voice.note.round() + 256.0) as u16;
        }
        let settings = voice.settings.of_note(cue.texts, voice.note, slot.first_key);
        let song = cue.song_for(settings.period);
        let (left, right) = (&mut left[..frames], &mut right[..frames]);
        slot.voice.render_with_table(
            &settings,
            voice.settings.table(cue.texts),
            &song,
            left,
            right,
        );
        if cue.watched && cue.newest_slot == Some(voice.slot) {
            self.shown = Some(voice.slot);
            let is_another = voice.is_new || self.was_shown != self.shown;
            self.picture.follow(&slot.voice, &settings, is_another, voice.gains[frames - 1]);
        }
    }

    fn render<'a>(
        &mut self,
        cue: &Cue<Self>,
        voices: impl Iterator<Item = Voice<'a, Settings>> + Clone,
        output: &mut [Frames; 2],
        frames: usize,
    ) {
        output.iter_mut().for_each(|channel| channel[..frames].fill(0.0));
        for voice in voices {
            let alone = &mut [[0.0; _]; 2];
            self.render_voice(cue, voice, alone, frames);
            for (sums, samples) in output.iter_mut().zip(alone) {
                for ((sum, sample), gain) in sums[..frames].iter_mut().zip(samples).zip(voice.gains)
                {
                    *sum += *sample * gain;
                }
            }
        }
    }
}
