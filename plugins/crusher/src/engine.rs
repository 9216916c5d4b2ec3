//! Wires the parameters to the crusher.

use crate::params::*;
use crate::{groups, port};
use bitloam_dsp::crusher::{self, Operand, StreamSnapshot};
use bitloam_dsp::math::gain_from_db;
use bitloam_dsp::phrase::Medium;
use bitloam_dsp::song::Period;
use bitloam_dsp::stream::{BitDac, Logic, MAX_DELAY_S, RotKind, first_set_bits};
use bitloam_shell::{
    About, Audio, Cue, Effect, Engine, Holding, InputError, ParamGroup, Patch, Restart, Setup,
    Values, parse_mask, pick,
};

/// The crusher's engine.
pub struct Crusher(crusher::Crusher);

/// The settings that are known without the mask and the tempo, and what those are joined with.
#[derive(Clone, Copy)]
pub struct Settings {
    crusher: crusher::Settings,
    amount: u32,
    delay: Period,
}

impl Engine for Crusher {
    const ABOUT: About = About {
        id: "crusher",
        name: "Bitloam Crusher",
        clap_id: "org.bitloam.crusher",
        summary: env!("CARGO_PKG_DESCRIPTION"),
        params: ALL,
        texts: &[MASK],
        presets: bitloam_shell::presets![
            "super-audio",
            "paper-first-order",
            "paper-second-order",
            "soft-hiss",
            "old-vinyl",
            "worn-tape-dropouts",
            "toy-speech-chip",
            "beeper",
            "overloaded-loop",
            "one-bit-echo",
            "comb-of-bits",
            "self-ring",
            "sidechain-gate-crash",
            "register-sand",
            "word-whistle",
            "misread-words",
            "slipping-reader",
            "disintegration-loop",
            "rot-follows-playing",
            "falling-clock",
            "breath-on-peaks",
            "early-sampler",
            "bit-flanger",
            "adder-slapback",
            "clock-staircase",
            "rot-pump",
            "failing-radio-link",
            "shredded-words",
        ],
        ..About::BLANK
    };
    const GROUPS: &[ParamGroup] = groups::GROUPS;
    const PAGES: &[ParamGroup] = groups::PAGES;
    const HOLDING: Option<Holding> = Some(Holding::new(HOLD, Medium::Bits));
    type Settings = Settings;
    type Texts = u32;
    type Picture = StreamSnapshot;

    fn texts(patch: &Patch) -> Result<u32, InputError> {
        patch.read(&MASK, parse_mask)
    }

    fn settings(values: &Values) -> Settings {
        let dac = BitDac { offset: values.whole(&DAC_OFFSET), size: values.whole(&DAC_SIZE) };
        let crusher = crusher::Settings {
            drive: gain_from_db(values.get(&DRIVE)) as f32,
            clock_hz: values.get(&CLOCK),
            order: values.whole(&ORDER),
            dither: values.get(&DITHER),
            logic: pick!(values, LOGIC, {
                "off" => Logic::Off,
                "not" => Logic::Not,
                "and" => Logic::And,
                "or" => Logic::Or,
                "xor" => Logic::Xor,
                "mean" => Logic::Mean,
            }),
            operand: pick!(values, OPERAND, {
                "delay" => Operand::Delay,
                "sidechain" => Operand::Sidechain,
                "lfsr" => Operand::Register,
            }),
            hold: values.is_on(&HOLD),
            rot_share: values.get(&ROT),
            rot_kind: pick!(values, ROT_TYPE, {
                "low" => RotKind::Low,
                "flip" => RotKind::Flip,
                "high" => RotKind::High,
            }),
            burst_s: values.get(&BURST),
            jitter_chance: values.get(&JITTER),
            slip_bits: values.whole(&SLIP),
            dac: pick!(values, DECODE, { "filter" => None, "dac" => Some(dac) }),
            tone_hz: values.get(&TONE),
            follow: values.get(&FOLLOW),
            runs_idle: pick!(values, IDLE, { "mute" => false, "run" => true }),
            raw: values.is_raw(),
            seed: values.seed(),
            ..crusher::Settings::default()
        };
        Settings { crusher, amount: values.whole(&AMOUNT), delay: values.period(&DELAY, &SYNC) }
    }

    fn new(setup: Setup) -> Self {
        Self(crusher::Crusher::new(setup.rate_hz, setup.outputs).with_port(port::offered()))
    }

    fn latency_frames(&self) -> usize {
        self.0.latency_frames()
    }

    fn restart(&mut self, _: Restart, cue: &Cue<Self>) {
        match cue.phrase {
            Some(phrase) => self.0.restart_holding(&joined(cue), phrase),
            None => self.0.restart(&joined(cue), false),
        }
    }

    fn tail_s(&self, _: &Cue<Self>) -> f64 {
        self.0.tail_s()
    }

    fn draw(&mut self, _: &Cue<Self>, picture: &mut StreamSnapshot) {
        *picture = self.0.snapshot();
    }
}

impl Effect for Crusher {
    fn render(&mut self, cue: &Cue<Self>, audio: Audio) {
        if cue.changed {
            self.0.set(&joined(cue));
        }
        let Audio { frames, input, sidechain, output, .. } = audio;
        self.0.render_keeping(input, sidechain, output, frames, cue.phrase_room);
    }
}

fn joined(cue: &Cue<Crusher>) -> crusher::Settings {
    let mut delay_s = cue.settings.delay.seconds(&cue.song);
    // Halving keeps a length that is too long for the line on the beat.
    while delay_s > MAX_DELAY_S {
        delay_s /= 2.0;
    }
    let mask = first_set_bits(*cue.texts, cue.settings.amount);
    crusher::Settings { delay_s, mask, ..cue.settings.crusher }
}
