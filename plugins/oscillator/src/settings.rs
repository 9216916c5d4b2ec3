//! What the parameters add up to, and what a voice plays with that.

use crate::params::*;
use crate::texts::Texts;
use bitloam_dsp::math::{exp2, hz_from_note};
use bitloam_dsp::oscillator::{Feedback, Net, Recipe, VoiceSettings};
use bitloam_dsp::stream::{BitDac, low_bits};
use bitloam_shell::{Values, pick};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tune {
    Fixed,
    Track,
    Cycle,
}

/// The parameters of one voice.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// As yet without the text fields: a register's taps are the twist alone.
    recipe: Recipe,
    pub dac: BitDac,
    pub tune: Tune,
    pub clock_hz: f64,
    pub tone_hz: f64,
    pub stereo: f32,
    pub is_raw: bool,
}

impl Settings {
    pub fn new(values: &Values) -> Self {
        let seed = values.seed() as u32;
        let register = |feedback| {
            let (width, taps) = (values.whole(&WIDTH), values.whole(&TWIST));
            Recipe::Register { feedback, width, taps, seed }
        };
        let random = Net::Random { nodes: values.whole(&NODES), seed };
        let net = pick!(values, NETWORK, {
            "ring4" => Net::Ring4,
            "cross2" => Net::Cross2,
            "nand2" => Net::Nand2,
            "random" => random,
        });
        let delays = DELAYS.each_ref().map(|delay| values.whole(delay));
        let (rule, cells) = (values.whole(&RULE) as u8, values.whole(&CELLS));
        let recipe = pick!(values, SOURCE, {
            "lfsr" => register(Feedback::Linear),
            "fcsr" => register(Feedback::Carry),
            "network" => Recipe::Network { net, delays },
            "automaton" => Recipe::Automaton { rule, cells, start: None, seed },
        });
        Self {
            recipe,
            dac: BitDac { offset: values.whole(&DAC_OFFSET), size: values.whole(&DAC_SIZE) },
            tune: pick!(values, TUNE, {
                "fixed" => Tune::Fixed,
                "track" => Tune::Track,
                "cycle" => Tune::Cycle,
            }),
            clock_hz: values.get(&CLOCK),
            tone_hz: values.get(&TONE),
            stereo: values.get(&STEREO) as f32,
            is_raw: values.is_raw(),
        }
    }

    /// What a voice plays at a pitch, of which `key` is the part that the keyboard gave.
    pub fn patch(&self, texts: &Texts, note: f64, key: f64) -> VoiceSettings {
        let mut recipe = self.recipe;
        match &mut recipe {
            Recipe::Register { feedback, width, taps, .. } => {
                *taps ^= texts.taps.unwrap_or_else(|| feedback.maximal_taps(*width));
                *taps &= low_bits(*width) as u32;
            }
            Recipe::Automaton { start, .. } => *start = texts.start,
            Recipe::Network { .. } => {}
        }
        let semitones = note - if self.tune == Tune::Fixed { key } else { 69.0 };
        VoiceSettings {
            recipe,
            dac: self.dac,
            in_tune: self.tune == Tune::Cycle,
            pitch_hz: hz_from_note(note),
            clock_hz: self.clock_hz * exp2(semitones / 12.0),
        }
    }
}
