//! The limits on a counter's rate, which bound what a voice can cost.

use super::network::Network;
use super::rhythm::{Rhythm, RhythmSource};
use super::settings::SPREAD_TAPS;
use crate::stream::MAX_CLOCK_HZ;

/// So many gates cost about as much as converting one output bit.
const GATES_PER_BIT: usize = 64;
/// How many gates one voice with memory may work out in a second. The usual shape then reaches
/// 48 kHz even if all of it is one loop.
const MEMORY_GATES_PER_S: usize = 12_288_000;
/// What a count of any network with memory costs, in gates.
const MEMORY_OVERHEAD: usize = 3;
/// Below this split a second counter turns in most words, which are then put together bit by bit.
const CHEAP_SPLIT: u32 = 9;
const LOW_SPLIT_CEILING_HZ: f64 = 705_600.0;

/// How often a network is worked out at most, which bounds what sixteen voices cost.
///
/// A faster counter moves in strides of 2, 4, 8 and so on, which keeps pitch and rhythm and leaves
/// its fastest bits at 0. Memory may miss no count, so there it drops by octaves instead.
pub fn step_ceiling_hz(network: &Network, is_spread: bool) -> f64 {
    ceiling_with_rhythm_hz(network, is_spread, Rhythm::default())
}

/// [`step_ceiling_hz`], under any rhythm.
#[doc(hidden)]
pub fn ceiling_with_rhythm_hz(network: &Network, is_spread: bool, rhythm: Rhythm) -> f64 {
    ceiling_hz(network, network.has_memory(), is_spread, rhythm)
}

/// A variation has the shape of the network as written, but none of its memory.
pub(super) fn ceiling_hz(
    network: &Network,
    has_memory: bool,
    is_spread: bool,
    rhythm: Rhythm,
) -> f64 {
    let side_bits = if is_spread { network.outputs().len().min(SPREAD_TAPS) } else { 0 };
    let load = network.outputs().len() + side_bits + network.gates.len().div_ceil(GATES_PER_BIT);
    let mut ceiling_hz = match load {
        ..=12 => MAX_CLOCK_HZ,
        13..=22 => 5_644_800.0,
        23..=44 => 2_822_400.0,
        45..=64 => 1_411_200.0,
        _ => 705_600.0,
    };
    if has_memory {
        ceiling_hz = ceiling_hz.min((MEMORY_GATES_PER_S / memory_load(network)) as f64);
    }
    let can_turn_fast = match rhythm.source {
        RhythmSource::Key => false,
        RhythmSource::Fixed => true,
        RhythmSource::Tempo => rhythm.step.is_none(),
    };
    if can_turn_fast && rhythm.split < CHEAP_SPLIT {
        ceiling_hz = ceiling_hz.min(LOW_SPLIT_CEILING_HZ);
    }
    ceiling_hz
}

/// What a count of a network with memory costs at most, in gates. Those in loops may take one count
/// at a time. The others take 64, and as long again to store what they remember.
#[doc(hidden)]
pub fn memory_load(network: &Network) -> usize {
    MEMORY_OVERHEAD + network.loop_gates + network.gates.len().div_ceil(32)
}
