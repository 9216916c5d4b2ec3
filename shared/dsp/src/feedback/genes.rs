//! What can be said about one agent: the choices that the seed makes and the user may override.

use super::process::Kind;
use super::sequence::MAX_TERM;
use crate::listen::{Curve, Feature};
use std::ops::Index;

/// One trait of an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gene {
    /// Which number of the sequence gives the delay.
    Term,
    /// How many octaves the delay lies below the network's size.
    Octave,
    /// What the agent does to the sound.
    Process,
    /// The process's main control, which listeners steer.
    Setting,
    /// The process's second control.
    Colour,
    /// How much treble is lost on each pass.
    Damping,
    /// What keeps the level in bounds.
    Stabiliser,
    /// The agent's share of the output.
    Level,
    /// Its place between left and right, for input and output.
    Pan,
    /// What it listens for in its own sound.
    Listener,
    /// How a second listener joins the first.
    Join,
    /// What the second listener listens for.
    Second,
    /// The mapping from what is heard to the steering.
    Curve,
    /// How hard, and which way, it steers.
    Depth,
    /// Whose process it steers.
    Steers,
}

/// The values that a gene can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeneRange {
    /// One of these words, by its position.
    Words(&'static [&'static str]),
    /// A whole number from the first to the second.
    Whole(i8, i8),
    /// A whole percentage from this one to 100.
    Percent(i8),
}

impl Gene {
    /// Every gene, in the order that the sound meets them.
    pub const ALL: [Self; 15] = [
        Self::Term,
        Self::Octave,
        Self::Process,
        Self::Setting,
        Self::Colour,
        Self::Damping,
        Self::Stabiliser,
        Self::Level,
        Self::Pan,
        Self::Listener,
        Self::Join,
        Self::Second,
        Self::Curve,
        Self::Depth,
        Self::Steers,
    ];

    /// Its name in the text of the overrides.
    pub fn name(self) -> &'static str {
        self.describe().0
    }

    /// What it can be.
    pub fn range(self) -> GeneRange {
        self.describe().1
    }

    /// A value as it is written.
    pub fn format(self, value: i8) -> String {
        match self.range() {
            GeneRange::Words(words) => words[self.range().clamp(value) as usize].to_owned(),
            GeneRange::Whole(..) => value.to_string(),
            GeneRange::Percent(_) => format!("{value}%"),
        }
    }

    fn describe(self) -> (&'static str, GeneRange) {
        use GeneRange::{Percent, Whole, Words};
        match self {
            Self::Term => ("term", Whole(1, MAX_TERM)),
            Self::Octave => ("octave", Whole(0, 11)),
            Self::Process => ("process", Words(&Kind::WORDS)),
            Self::Setting => ("setting", Percent(0)),
            Self::Colour => ("colour", Percent(0)),
            Self::Damping => ("damping", Percent(0)),
            Self::Stabiliser => {
                ("stabiliser", Words(&["soft", "cubic", "fold", "limiter", "rms", "peak"]))
            }
            Self::Level => ("level", Percent(0)),
            Self::Pan => ("pan", Percent(-100)),
            Self::Listener => ("listener", Words(&Feature::WORDS)),
            Self::Join => ("join", Words(&["off", "and", "or", "xor"])),
            Self::Second => ("second", Words(&Feature::WORDS)),
            Self::Curve => ("curve", Words(&Curve::WORDS)),
            Self::Depth => ("depth", Percent(-100)),
            Self::Steers => ("steers", Words(&["previous", "self", "next"])),
        }
    }
}

impl GeneRange {
    /// The lowest and the highest value.
    pub fn limits(self) -> (i8, i8) {
        match self {
            Self::Words(words) => (0, words.len() as i8 - 1),
            Self::Whole(low, high) => (low, high),
            Self::Percent(low) => (low, 100),
        }
    }

    pub(super) fn clamp(self, value: i8) -> i8 {
        let (low, high) = self.limits();
        value.clamp(low, high)
    }
}

/// A value for every gene.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Genome([i8; Gene::ALL.len()]);

impl Genome {
    /// Which of `agents` is steered, if this is the genome of agent `index`.
    pub fn steered_agent(&self, index: usize, agents: usize) -> usize {
        (index + agents + self[Gene::Steers] as usize - 1) % agents
    }

    /// What the setting and the colour mean to this agent's process.
    pub fn control_names(&self) -> [&'static str; 2] {
        self.process().control_names()
    }

    pub(super) fn set(&mut self, gene: Gene, value: i8) {
        self.0[gene as usize] = value;
    }

    /// A percentage as a share of 1.
    pub(super) fn share(&self, gene: Gene) -> f32 {
        f32::from(self[gene]) / 100.0
    }

    pub(super) fn process(&self) -> Kind {
        Kind::ALL[self[Gene::Process] as usize]
    }

    pub(super) fn feature(&self, gene: Gene) -> Feature {
        Feature::ALL[self[gene] as usize]
    }

    pub(super) fn curve(&self) -> Curve {
        Curve::ALL[self[Gene::Curve] as usize]
    }
}

impl Index<Gene> for Genome {
    type Output = i8;

    fn index(&self, gene: Gene) -> &i8 {
        &self.0[gene as usize]
    }
}
