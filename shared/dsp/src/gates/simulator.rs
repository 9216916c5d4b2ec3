//! A network's gates count by count, for displays, searches and comparisons.

use super::inputs::Inputs;
use super::network::Network;
use super::schedule::wire_of;
use super::sequential::{Evaluator, LANES, MemoryState, WORD_COUNTS};
use std::ops::Range;

/// Runs a network of any kind as a note does.
#[doc(hidden)]
pub struct Simulator {
    /// The note has its first lane.
    evaluator: Evaluator,
    words: Vec<u64>,
    outputs: Range<usize>,
}

impl Simulator {
    /// The network before a note's first count.
    pub fn new(network: &Network) -> Self {
        Self::resume(network, MemoryState::default())
    }

    /// The network with what a note remembers.
    pub fn resume(network: &Network, state: MemoryState) -> Self {
        let mut evaluator = Evaluator::new(network.gates.len());
        evaluator.load(network);
        evaluator.add_lane(&[]);
        evaluator.recall(0, &state);
        Self { evaluator, words: vec![0; network.gates.len()], outputs: network.outputs() }
    }

    /// What a gate gave at the last count.
    pub fn last(&self, number: usize) -> bool {
        self.evaluator.last(0, number)
    }

    /// Moves on by the 64 counts from `first_count`, and gives every gate's word, the earliest lowest.
    pub fn run(&mut self, first_count: u64) -> &[u64] {
        let inputs = Inputs::default().words(first_count, 64);
        for first in [0, WORD_COUNTS] {
            self.evaluator.set_inputs(0, &inputs, first);
            self.evaluator.run(&[WORD_COUNTS; LANES]);
            for (number, word) in self.words.iter_mut().enumerate() {
                let latest = u64::from(self.evaluator.word(0, wire_of(number)));
                *word = *word >> WORD_COUNTS | latest << WORD_COUNTS;
            }
        }
        &self.words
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
