//! What agents do to the sound.
//!
//! No process adds energy on average, and all are silent when fed silence, so a network below
//! 100 % feedback dies away. The oscillators take their level from what they are fed.

mod chopper;
mod effects;
mod replay;
mod reverb;
mod voice;

use super::hop::Hop;
use super::line::Line;
use super::oscillator::Wave;
use super::tuning::Tuning;
use crate::random::Random;
use chopper::Chopper;
use effects::{Filter, Pole, Shaper, Shifter};
use replay::{Grains, Looper, Stretcher, Transposer};
use reverb::Reverb;
use voice::{Attractor, OneBit, Oscillator};

pub(super) use reverb::Room;

/// Which process, in the order of [`Kind::WORDS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    Filter,
    Shaper,
    Shifter,
    Pitch,
    Stretch,
    Grains,
    Sampler,
    Reverb,
    Pole,
    Impulse,
    Saw,
    Square,
    Triangle,
    Lorenz,
    Automaton,
    Bit,
}

impl Kind {
    #[rustfmt::skip]
    pub const ALL: [Self; 17] = [
        Self::Plain, Self::Filter, Self::Shaper, Self::Shifter, Self::Pitch, Self::Stretch,
        Self::Grains, Self::Sampler, Self::Reverb, Self::Pole, Self::Impulse, Self::Saw,
        Self::Square, Self::Triangle, Self::Lorenz, Self::Automaton, Self::Bit,
    ];
    #[rustfmt::skip]
    pub const WORDS: [&str; 17] = [
        "plain", "filter", "shaper", "shifter", "pitch", "stretch",
        "grains", "sampler", "reverb", "pole", "impulse", "saw",
        "square", "triangle", "lorenz", "automaton", "bit",
    ];

    /// What the setting and the colour do.
    pub fn control_names(self) -> [&'static str; 2] {
        match self {
            Self::Plain => ["Gain", "Thin"],
            Self::Filter => ["Cutoff", "Shape"],
            Self::Shaper => ["Drive", "Recursion"],
            Self::Shifter => ["Shift", "Ring"],
            Self::Pitch => ["Interval", "Window"],
            Self::Stretch => ["Pace", "Window"],
            Self::Grains => ["Length", "Scatter"],
            Self::Sampler => ["Length", "Speed"],
            Self::Reverb => ["Diffusion", "Room"],
            Self::Pole => ["Rate", "Swing"],
            Self::Impulse | Self::Saw | Self::Square | Self::Triangle => ["Pitch", "Partials"],
            Self::Lorenz => ["Pitch", "Coupling"],
            Self::Automaton => ["Rate", "Rule"],
            Self::Bit => ["Clock", "Tone"],
        }
    }

    /// How long it can hold a sound back.
    pub fn memory_s(self) -> f64 {
        match self {
            Self::Stretch | Self::Grains | Self::Sampler => 1.4,
            Self::Pitch | Self::Reverb => 0.6,
            Self::Plain | Self::Shaper | Self::Pole | Self::Automaton => 0.005,
            _ => 0.06,
        }
    }
}

/// What a process has to go by for one hop.
pub(super) struct Context<'a> {
    /// The steered setting, in 0..1.
    pub control: f32,
    /// In 0..1. It never changes in the life of a process.
    pub colour: f32,
    pub tuning: Tuning,
    pub line: &'a Line,
    pub delay_frames: i32,
    pub random: &'a mut Random,
}

/// A process and its state.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box one")]
pub(super) enum Process {
    Plain(effects::Plain),
    Filter(Filter),
    Shaper(Shaper),
    Shifter(Shifter),
    Pitch(Transposer),
    Stretch(Stretcher),
    Grains(Grains),
    Sampler(Looper),
    Reverb(Reverb),
    Pole(Pole),
    Oscillator(Wave, Oscillator),
    Lorenz(Attractor),
    Automaton(Chopper),
    Bit(OneBit),
}

impl Process {
    pub fn new(kind: Kind, random: Random, room: &mut Room) -> Self {
        match kind {
            Kind::Plain => Self::Plain(<_>::default()),
            Kind::Filter => Self::Filter(<_>::default()),
            Kind::Shaper => Self::Shaper(<_>::default()),
            Kind::Shifter => Self::Shifter(<_>::default()),
            Kind::Pitch => Self::Pitch(<_>::default()),
            Kind::Stretch => Self::Stretch(<_>::default()),
            Kind::Grains => Self::Grains(<_>::default()),
            Kind::Sampler => Self::Sampler(<_>::default()),
            Kind::Reverb => Self::Reverb(Reverb::new(room)),
            Kind::Pole => Self::Pole(<_>::default()),
            Kind::Impulse => Self::Oscillator(Wave::Impulse, <_>::default()),
            Kind::Saw => Self::Oscillator(Wave::Saw, <_>::default()),
            Kind::Square => Self::Oscillator(Wave::Square, <_>::default()),
            Kind::Triangle => Self::Oscillator(Wave::Triangle, <_>::default()),
            Kind::Lorenz => Self::Lorenz(Attractor::new(random)),
            Kind::Automaton => Self::Automaton(Chopper::new(random)),
            Kind::Bit => Self::Bit(OneBit::new(random)),
        }
    }

    /// Processes the delayed signal in place, or replaces it with another part of the line.
    pub fn run(&mut self, hop: &mut Hop, context: &mut Context, room: &mut Room) {
        match self {
            Self::Plain(process) => process.run(hop, context),
            Self::Filter(process) => process.run(hop, context),
            Self::Shaper(process) => process.run(hop, context),
            Self::Shifter(process) => process.run(hop, context),
            Self::Pitch(process) => *hop = process.run(context),
            Self::Stretch(process) => *hop = process.run(context),
            Self::Grains(process) => *hop = process.run(context),
            Self::Sampler(process) => *hop = process.run(context),
            Self::Reverb(process) => process.run(hop, context, room),
            Self::Pole(process) => process.run(hop, context),
            Self::Oscillator(wave, process) => process.run(*wave, hop, context),
            Self::Lorenz(process) => process.run(hop, context),
            Self::Automaton(process) => process.run(hop, context),
            Self::Bit(process) => process.run(hop, context),
        }
    }
}

/// The choice that a value in 0..=1 points at.
fn pick<T: Copy, const N: usize>(choices: [T; N], share: f32) -> T {
    choices[((share * N as f32) as usize).min(N - 1)]
}
