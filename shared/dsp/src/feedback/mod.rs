//! A self-regulating feedback network, grown from one seed.
//!
//! The parts are those of "The Edge of Chaos library" by Dario Sanfilippo, which closes by
//! proposing such a generator. A [`Design`] and its [`Overrides`] grow a [`Plan`], and a
//! [`Network`] plays it. Each agent is a loop of
//!
//! ```text
//! input + other agents → delay → process → damping → stabiliser → output
//!                                   ↑ steers                ↓
//!                                   └────── listener ───────┘
//! ```
//!
//! The network always runs at 48 kHz, a hop at a time, and a [`Bridge`] joins it to the host.

mod agent;
mod bridge;
mod burst;
mod damping;
mod draw;
mod exciter;
mod genes;
mod hop;
mod life;
mod line;
mod network;
mod oscillator;
mod overrides;
mod plan;
mod process;
mod resampler;
mod seed;
mod sequence;
mod settings;
mod stabiliser;
mod steering;
mod topology;
mod tuning;

#[cfg(test)]
mod tests;

pub use agent::Reading;
pub use bridge::Bridge;
pub use genes::{Gene, GeneRange, Genome};
pub use network::Network;
pub use overrides::Overrides;
pub use plan::Plan;
pub use sequence::Sequence;
pub use settings::{Design, Settings, Stability};
pub use topology::Topology;

/// The most agents in a network.
pub const MAX_AGENTS: usize = 16;
