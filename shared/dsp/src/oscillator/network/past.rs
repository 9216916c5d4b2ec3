//! Looks back over a network's results, for its states and its period.

use super::Network;
use crate::oscillator::MAX_NODES;
use crate::oscillator::circuit::Lanes;
use crate::stream::{low_bits, word_from_bit};

/// So many results of each node are compared for 64 periods at once.
const SIEVE_STEPS: u64 = 16;

impl Network {
    /// What the nodes show at `words.len()` steps from `position` on.
    pub fn words(&self, position: u64, words: &mut [u64]) {
        for (words, position) in words.chunks_mut(64).zip((position..).step_by(64)) {
            let mut shown = [0; MAX_NODES];
            for ((shown, node), results) in
                shown.iter_mut().zip(self.graph.nodes()).zip(&self.results)
            {
                *shown = results.read(position.wrapping_sub(node.delay_steps.into()));
            }
            transpose_squares(&mut shown);
            for (step, word) in words.iter_mut().enumerate() {
                *word = shown[step % MAX_NODES] >> (step - step % MAX_NODES)
                    & low_bits(MAX_NODES as u32);
            }
        }
    }

    /// How many steps of its past decide its future.
    pub fn memory_steps(&self) -> u64 {
        self.graph.nodes().iter().map(|node| u64::from(node.delay_steps) + 1).max().unwrap_or(0)
    }

    /// The least period of its whole state before `end`, if that is at most `longest` steps.
    pub fn period(&self, end: u64, longest: u64) -> Option<u64> {
        (0..longest).step_by(64).find_map(|passed| {
            let mut likely = self.sieve(end, passed) & low_bits((longest - passed).min(64) as u32);
            while likely != 0 {
                let period = passed + 1 + u64::from(likely.trailing_zeros());
                if self.repeats(end, period) {
                    return Some(period);
                }
                likely &= likely - 1;
            }
            None
        })
    }

    /// A bit for each of the 64 periods after `passed`, cleared if the latest results rule it out.
    fn sieve(&self, end: u64, passed: u64) -> u64 {
        let mut longest_first = u64::MAX;
        for (node, results) in self.graph.nodes().iter().zip(&self.results) {
            for position in end - u64::from(node.delay_steps + 1).min(SIEVE_STEPS)..end {
                let earlier = results.read(position.wrapping_sub(passed + 64));
                longest_first &= !(earlier ^ word_from_bit(results.bit(position)));
            }
            if longest_first == 0 {
                break;
            }
        }
        longest_first.reverse_bits()
    }

    /// Whether its whole state before `end` is what it was `period` steps earlier.
    fn repeats(&self, end: u64, period: u64) -> bool {
        self.graph.nodes().iter().zip(&self.results).all(|(node, results)| {
            let start = end - u64::from(node.delay_steps) - 1;
            (start..end).step_by(64).all(|position| {
                let difference = results.read(position) ^ results.read(position - period);
                difference & low_bits((end - position) as u32) == 0
            })
        })
    }
}

/// Mirrors each of the four squares of 16 by 16 bits, by swapping ever smaller corners.
fn transpose_squares(rows: &mut Lanes) {
    for side in [8, 4, 2, 1] {
        let low_corners = u64::MAX / ((1 << side) + 1);
        for row in (0..MAX_NODES).filter(|row| row & side == 0) {
            let change = (rows[row] >> side ^ rows[row + side]) & low_corners;
            rows[row] ^= change << side;
            rows[row + side] ^= change;
        }
    }
}
