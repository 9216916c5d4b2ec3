//! Joins the shell's voices to the synth.

use crate::groups;
use crate::params::{self, *};
use bitloam_dsp::gates::{Circuit, MemoryState, Pace, Reading, Rhythm, Synth, Tune, VoiceSettings};
use bitloam_shell::{
    About, Cue, Engine, Frames, InputError, Instrument, Param, ParamGroup, Patch, Restart, Setup,
    VOICE_SLOTS, Values, Voice, common, pick, presets,
};

pub struct Gates {
    synth: Synth,
}

#[derive(Clone, Copy)]
pub struct Settings {
    voice: VoiceSettings,
    rhythm: Rhythm,
    tone_hz: f64,
    is_raw: bool,
}

/// The newest voice, if any sounds. From this the editor works out every gate.
#[derive(Clone, Default)]
pub struct Picture {
    pub reading: Option<Reading>,
    pub memory: MemoryState,
}

impl Engine for Gates {
    const ABOUT: About = About {
        id: "gates",
        name: "Bitloam Gates",
        clap_id: "org.bitloam.gates",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: ALL,
        texts: &[NETWORK, PAINT],
        // The sound is made of steps, so a sudden start adds no click, and it keeps the first samples whole.
        defaults: &[(common::ATTACK, 0.0)],
        presets: presets![
            "soft-keys",
            "counter-saw",
            "walsh-pad",
            "chip-pluck",
            "relay-bass",
            "stepping-organ",
            "ring-chime",
            "wheel-breaker",
            "gated-tone",
            "clockwork-sequence",
            "second-half",
            "glitchgate",
            "sierpinski",
            "kit-of-networks",
            "wandering-finger",
            "stuck-high",
            "test-point",
            "slow-relays",
            "megahertz-buzz",
            "burnt-board",
            "super-counter",
            "rungled-filter",
            "thin-wire-clav",
            "fitted-kick",
            "fitted-vowel",
            "chord-chopper",
            "lockstep-organ",
            "divider-chain",
            "five-step-sequencer",
            "shift-register-drums",
            "sweeping-pulse",
            "breadboard",
            "swapped-bits-bass",
            "parity-growl",
            "wah-parity-lead",
            "gray-code-piano",
            "stepped-kalimba",
            "mirror-counter-pad",
            "octave-switchboard",
            "two-divider-cowbell",
            "scrap-metal-hat",
            "counter-crickets",
        ],
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    type Settings = Settings;
    type Texts = Circuit;
    type Picture = Picture;

    fn texts(patch: &Patch) -> Result<Circuit, InputError> {
        Ok(Circuit {
            network: patch.read(&NETWORK, str::parse)?,
            paint: patch.read(&PAINT, str::parse)?,
        })
    }

    fn settings(values: &Values) -> Settings {
        let pace = Pace {
            clock_hz: values.get(&CLOCK),
            tune: pick!(values, TUNE, {
                "fixed" => Tune::Fixed,
                "track" => Tune::Track,
                "tempo" => Tune::Tempo,
            }),
            note: 69.0,
            key: 69.0,
            start: values.get(&START),
        };
        let (bend, probe) = (params::bend(values), params::probe(values));
        Settings {
            voice: VoiceSettings { pace, bend, probe, spread: values.get(&SPREAD) as f32 },
            rhythm: params::rhythm(values),
            tone_hz: values.get(&TONE),
            is_raw: values.is_raw(),
        }
    }

    fn new(setup: Setup) -> Self {
        Self { synth: Synth::new(setup.rate_hz, VOICE_SLOTS) }
    }

    fn latency_frames(&self) -> usize {
        self.synth.latency_frames()
    }

    fn restart(&mut self, _: Restart, cue: &Cue<Self>) {
        self.synth.set_output(cue.settings.is_raw, cue.settings.tone_hz);
        self.synth.restart();
    }

    fn tail_s(&self, _: &Cue<Self>) -> f64 {
        Synth::TAIL_S
    }

    fn draw(&mut self, cue: &Cue<Self>, picture: &mut Picture) {
        picture.reading = cue.newest_slot.and_then(|slot| self.synth.reading(slot));
        if let Some(slot) = cue.newest_slot {
            picture.memory.clone_from(self.synth.memory(slot));
        }
    }
}

/// What a voice plays.
fn settings_of(voice: &Voice<Settings>) -> VoiceSettings {
    let mut settings = voice.settings.voice;
    (settings.pace.note, settings.pace.key) = (voice.note, voice.key);
    settings
}

impl Instrument for Gates {
    const RENDERS_VOICES_APART: bool = true;
    const SHARED_PARAMS: &[Param] = &[TONE];

    fn begin_span(&mut self, cue: &Cue<Self>) {
        if cue.texts_changed {
            self.synth.forget_circuit();
        }
        if cue.changed {
            self.synth.set_output(cue.settings.is_raw, cue.settings.tone_hz);
        }
    }

    fn announce_voice(&mut self, cue: &Cue<Self>, voice: Voice<Settings>) {
        if voice.is_new {
            self.synth.start_voice(voice.slot);
        }
        let rhythm = voice.settings.rhythm;
        let song = rhythm.step.map_or(cue.song, |step| cue.song_for(step));
        self.synth.set_rhythm(voice.slot, rhythm, &song);
        let (settings, frames) = (settings_of(&voice), voice.gains.len());
        self.synth.announce_voice(voice.slot, cue.texts, &settings, &cue.song, cue.frame, frames);
    }

    fn render_voice(
        &mut self,
        cue: &Cue<Self>,
        voice: Voice<Settings>,
        [left, right]: &mut [Frames; 2],
        frames: usize,
    ) {
        let (settings, left, right) =
            (settings_of(&voice), &mut left[..frames], &mut right[..frames]);
        self.synth
            .render_voice(voice.slot, cue.texts, &settings, &cue.song, cue.frame, left, right);
    }

    fn render<'a>(
        &mut self,
        cue: &Cue<Self>,
        voices: impl Iterator<Item = Voice<'a, Settings>> + Clone,
        [left, right]: &mut [Frames; 2],
        frames: usize,
    ) {
        for voice @ Voice { slot, gains, .. } in voices {
            let settings = settings_of(&voice);
            self.synth.add_voice(slot, cue.texts, &settings, gains, &cue.song, cue.frame);
        }
        self.synth.finish(&mut left[..frames], &mut right[..frames]);
    }
}
