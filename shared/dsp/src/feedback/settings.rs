//! What the user sets: the design that grows a network, and how it plays.

use super::{Sequence, Topology};

/// Which stabilisers the agents get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stability {
    /// One of three saturating curves each, chosen by the seed.
    Saturator,
    /// Look-ahead limiters.
    Limiter,
    /// Compressors that follow the power.
    Rms,
    /// Compressors that follow the peaks.
    Peak,
    /// Any of these, chosen by the seed.
    Seeded,
}

impl Stability {
    /// Every choice, in order.
    pub const ALL: [Self; 5] =
        [Self::Saturator, Self::Limiter, Self::Rms, Self::Peak, Self::Seeded];
}

/// What a network is grown from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Design {
    /// Decides all that the rest leaves open.
    pub seed: u64,
    /// From 2 to 16. Adding an agent leaves the genes of the others alone.
    pub agents: usize,
    /// Who feeds whom.
    pub topology: Topology,
    /// Where the delays come from.
    pub sequence: Sequence,
    /// What keeps the agents in bounds.
    pub stability: Stability,
}

/// All that can change while a network plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// What grows the agents. Changes crossfade.
    pub design: Design,
    /// The longest that a delay can be.
    pub size_s: f64,
    /// The gain round the loops: 1 is the edge of self-oscillation.
    pub feedback: f32,
    /// The gain from the input into the agents.
    pub input: f32,
    /// How hard the listeners steer, from 0 to 1.
    pub adaptation: f32,
    /// The listeners' response time.
    pub response_s: f64,
    /// Whether the network keeps itself sounding.
    pub excite: bool,
    /// A low-pass in every loop. At 20 kHz only the agents' own damping is left.
    pub tone_hz: f32,
    /// Moves the seed's scale.
    pub transpose_semitones: f32,
    /// Scales every agent's pan, from 0 to 1.
    pub width: f32,
}
