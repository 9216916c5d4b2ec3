//! Hands the shell's voices to an ensemble of patterns.

use crate::groups;
use crate::params;
use crate::settings::Settings;
use crate::texts::Texts;
use bitloam_dsp::oscillator::{Ensemble, VoiceSettings, VoiceSnapshot};
use bitloam_shell::{
    About, Cue, Engine, Frames, InputError, Instrument, Param, ParamGroup, Patch, Restart, Setup,
    VOICE_SLOTS, Values, Voice, common, presets,
};

/// The oscillator's engine.
pub struct Oscillator {
    rate_hz: f64,
    ensemble: Ensemble,
    /// What each voice last played, with its note and its key. A held note need not work it out again.
    played: [Option<([f64; 2], VoiceSettings)>; VOICE_SLOTS],
}

impl Engine for Oscillator {
    const ABOUT: About = About {
        id: "oscillator",
        name: "Bitloam Oscillator",
        clap_id: "org.bitloam.oscillator",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: params::ALL,
        texts: &[params::TAPS, params::START],
        // The sound is made of steps, so a sudden start is no click.
        // The lower sustain leaves room for a chord.
        defaults: &[(common::ATTACK, 0.0), (common::DECAY, 0.6), (common::SUSTAIN, 0.5)],
        presets: presets![
            "soft-triangle-keys",
            "hollow-carry-pad",
            "square-chip",
            "pulse-width-strings",
            "console-bass",
            "crossed-reed-lead",
            "ring-of-four-organ",
            "rule-110-harpsichord",
            "drawn-wave-choir",
            "seeded-glass-bell",
            "twisting-clavinet",
            "metal-hat",
            "falling-snare",
            "thirty-two-bit-surf",
            "modem-handshake",
            "rule-30-geiger",
            "wired-to-the-speaker",
            "network-meltdown",
            "acid-register",
            "wide-gate-pad",
            "tuned-noise-flute",
            "one-bit-sub",
            "beating-carry-bass",
            "rubber-gate-bass",
            "wobble-register",
            "eighth-pulse-lead",
            "tearing-lead",
            "drawn-tine-piano",
            "crossed-harmonium",
            "carry-koto",
            "square-mallets",
            "lucky-dip-pluck",
            "phased-ring-pad",
            "frost-register-pad",
            "cartridge-arpeggio",
            "rungled-widths",
            "falling-clock-kick",
            "register-clap",
            "arcade-tom",
            "shortwave-night",
        ],
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    type Settings = Settings;
    type Texts = Texts;
    /// The newest voice, if any sounds.
    type Picture = Option<VoiceSnapshot>;

    fn texts(patch: &Patch) -> Result<Texts, InputError> {
        Texts::new(patch)
    }

    fn settings(values: &Values) -> Settings {
        Settings::new(values)
    }

    fn new(Setup { rate_hz, .. }: Setup) -> Self {
        Self { rate_hz, ensemble: Ensemble::new(rate_hz, VOICE_SLOTS), played: [None; _] }
    }

    fn latency_frames(&self) -> usize {
        self.ensemble.latency_frames()
    }

    fn restart(&mut self, _: Restart, cue: &Cue<Self>) {
        self.ensemble.clear();
        // The tail depends on it, and may be asked for before anything is rendered.
        self.ensemble.set_tone(cue.settings.tone_hz);
    }

    fn tail_s(&self, _: &Cue<Self>) -> f64 {
        self.ensemble.tail_frames() as f64 / self.rate_hz
    }

    fn draw(&mut self, cue: &Cue<Self>, picture: &mut Option<VoiceSnapshot>) {
        *picture = cue.newest_slot.and_then(|slot| self.ensemble.snapshot(slot));
    }
}

impl Oscillator {
    /// Starts a voice if it is new, and says what it plays.
    fn take_up(&mut self, cue: &Cue<Self>, voice: &Voice<Settings>) -> VoiceSettings {
        if voice.is_new {
            self.ensemble.start(voice.slot);
        }
        let (played, pitch) = (&mut self.played[voice.slot], [voice.note, voice.key]);
        played.take_if(|(last_pitch, _)| voice.is_new || cue.changed || *last_pitch != pitch);
        played
            .get_or_insert_with(|| (pitch, voice.settings.patch(cue.texts, voice.note, voice.key)))
            .1
    }
}

impl Instrument for Oscillator {
    const RENDERS_VOICES_APART: bool = true;
    const SHARED_PARAMS: &[Param] = &[params::TONE, params::STEREO];

    fn begin_span(&mut self, cue: &Cue<Self>) {
        self.ensemble.set_tone(cue.settings.tone_hz);
        self.ensemble.begin(cue.on_tick, cue.settings.is_raw, cue.settings.stereo);
    }

    fn render_voice(
        &mut self,
        cue: &Cue<Self>,
        voice: Voice<Settings>,
        [left, right]: &mut [Frames; 2],
        frames: usize,
    ) {
        let settings = self.take_up(cue, &voice);
        self.ensemble.render_voice(
            voice.slot,
            &settings,
            &mut left[..frames],
            &mut right[..frames],
        );
    }

    fn render<'a>(
        &mut self,
        cue: &Cue<Self>,
        voices: impl Iterator<Item = Voice<'a, Settings>> + Clone,
        [left, right]: &mut [Frames; 2],
        frames: usize,
    ) {
        for voice in voices {
            let settings = self.take_up(cue, &voice);
            self.ensemble.play(voice.slot, &settings, voice.gains);
        }
        self.ensemble.finish(&mut left[..frames], &mut right[..frames]);
    }
}
