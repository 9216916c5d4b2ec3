//! A network's gates count by count, for displays, searches and comparisons.

use super::inputs::Inputs;
use super::network::{MAX_INPUTS, Network};
use super::sequential::{Evaluator, MemoryState, Schedule, wire_of};
use std::ops::Range;

/// Runs a network of any kind as a note does.
#[doc(hidden)]
pub struct Simulator {
    schedule: Schedule,
    evaluator: Evaluator,
    state: MemoryState,
    outputs: Range<usize>,
}

impl Simulator {
    /// The network before a note's first count.
    pub fn new(network: &Network) -> Self {
        Self::resume(network, MemoryState::default())
    }

    /// The network with what a note remembers.
    pub fn resume(network: &Network, state: MemoryState) -> Self {
        let mut schedule = Schedule::with_room();
        schedule.load(network);
        Self { schedule, evaluator: Evaluator::new(), state, outputs: network.outputs() }
    }

    /// What a gate gave at the last count.
    pub fn last(&self, number: usize) -> bool {
        self.state.value(wire_of(number))
    }

    /// Moves on by the 64 counts from `first_count`, and gives every gate's word, the earliest lowest.
    pub fn run(&mut self, first_count: u64) -> &[u64] {
        let inputs = Inputs::default().words(first_count, 64);
        self.evaluator.run(&self.schedule, &inputs, 64, &mut self.state);
        &self.evaluator.words[MAX_INPUTS..][..self.outputs.end]
    }

    /// So many samples from count 0 on, as whole numbers.
    pub fn samples(mut self, count: usize) -> Vec<u32> {
        let mut samples = Vec::new();
        while samples.len() < count {
            let outputs = self.outputs.clone();
            let bits = &self.run(samples.len() as u64)[outputs];
            samples.extend((0..64).map(|lane| {
                bits.iter().rev().fold(0, |sample, word| sample << 1 | (word >> lane & 1) as u32)
            }));
        }
        samples.truncate(count);
        samples
    }
}
