//! Grains through a filter bank whose bands an automaton opens and closes, after Vaidhyathan,
//! Minai and Helmuth, "ca: A System for Granular Processing of Sound using Cellular Automata".
//!
//! Input → grains → one filter per cell → ramped gains and places → normalisation.

mod alignment;
mod bands;
mod bank;
mod blocks;
mod ceiling;
mod cloud;
mod effect;
mod filters;
mod grain;
mod grains;
mod group;
mod interpolator;
mod layout;
mod loudness;
mod mixer;
mod onset;
mod overlap;
mod plot;
mod resonator;
mod score;
mod tape;
mod tuner;

#[cfg(test)]
mod tests;

pub use bands::{Band, Bands, MAX_BANDS};
pub use effect::Granulator;
pub use grains::Grains;
pub use layout::{BandLayout, Spacing};
pub use mixer::Normalise;
pub use plot::{Generation, PEAKS_PER_GENERATION, PLOTTED_GENERATIONS, Plot};
pub use resonator::Resonator;

use crate::automaton::{Edges, Renewal, Row};
use crate::song::Period;

/// The furthest back that a grain is scattered.
pub const MAX_SCATTER_S: f64 = 2.0;
/// The longest grain.
pub const MAX_GRAIN_S: f64 = 0.5;
/// Two octaves up.
const MAX_SPEED: f64 = 4.0;
const MAX_OUTPUTS: usize = 4;
/// How long a change takes that would click as a jump.
const GLIDE_S: f64 = 0.02;

/// Everything about a [`Granulator`] that can be automated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// What happens before the filters.
    pub grains: Grains,
    /// The elementary rule's number.
    pub rule: u8,
    /// What the outermost cells see.
    pub edges: Edges,
    /// Whether an unwritten first row is drawn from the first sound, and not from the seed.
    pub starts_from_input: bool,
    /// The time of one generation.
    pub period: Period,
    /// The share of a generation in which a band opens or closes.
    pub ramp: f64,
    /// Looping and reviving.
    pub renewal: Renewal,
    /// The cells, at most [`MAX_BANDS`], and where their bands lie.
    pub layout: BandLayout,
    /// A filter's gain away from its centre.
    pub floor: f64,
    /// How the level is kept in check.
    pub normalise: Normalise,
    /// How far apart the bands are placed, from 0 to 1.
    pub spread: f64,
    /// Whether sound above 20 kHz may pass at high sample rates.
    pub is_raw: bool,
    /// The source of all randomness.
    pub seed: u64,
}

impl Settings {
    /// The paper's 32 cells, zero edges, ramps and normalisation, with the rule of its figure 1.
    /// It leaves the period and the bands to the composer.
    pub const PAPER: Self = Self {
        grains: Grains::UNMOVED,
        rule: 102,
        edges: Edges::Zero,
        starts_from_input: true,
        period: Period::Seconds(0.05),
        ramp: 0.25,
        renewal: Renewal { loop_generations: 0, revive: false },
        layout: BandLayout {
            cells: 32,
            spacing: Spacing::Log,
            low_hz: 100.0,
            high_hz: 10_000.0,
            bandwidth: 1.0,
        },
        floor: 0.0,
        normalise: Normalise::Paper,
        spread: 0.0,
        is_raw: false,
        seed: 0,
    };

    /// The first row. It is dead if it has to wait for the input.
    pub fn first_row(&self, texts: &Texts) -> Row {
        *score::Score::new(self, texts).first_row()
    }
}

/// What the user writes out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Texts {
    /// The first row, lowest band first. A row of no cells is drawn at random.
    pub start: Row,
    /// The bands of [`Spacing::Custom`].
    pub bands: Bands,
}
