//! The three kinds of pattern, one bit at a time as they are published, and random recipes.

use crate::oscillator::{Feedback, Net, NodeGraph, Recipe};
use crate::random::Random;

/// The state after each step. The recipe is asked for by the step.
pub fn states(steps: usize, recipe: impl Fn(usize) -> Recipe) -> Vec<u64> {
    let (mut state, mut carry) = match recipe(0) {
        Recipe::Register { seed, width, .. } => (u64::from(seed) % (1 << width), 0),
        Recipe::Network { .. } => (0, 0),
        Recipe::Automaton { start, .. } => (start.expect("a written row"), 0),
    };
    let mut results: Vec<u64> = Vec::new();
    let step = |step: usize| {
        let bit = |index: usize| state >> index & 1;
        state = match recipe(step) {
            Recipe::Register { feedback, width, taps, .. } => {
                let sum = u64::from((state & u64::from(taps)).count_ones()) + carry;
                let next = (state << 1) % (1 << width) + sum % 2;
                match feedback {
                    Feedback::Linear => next.max(1),
                    Feedback::Carry => (carry = sum / 2, next).1,
                }
            }
            Recipe::Network { net, delays } => {
                let graph = NodeGraph::new(net, delays);
                let nodes = || graph.nodes().iter().enumerate();
                results.push(pack(nodes().map(|(_, node)| {
                    node.gate.apply(bit(node.inputs[0]) == 1, bit(node.inputs[1]) == 1)
                })));
                pack(nodes().map(|(index, node)| {
                    let then = step.checked_sub(node.delay_steps as usize);
                    then.is_some_and(|then| results[then] >> index & 1 == 1)
                }))
            }
            Recipe::Automaton { rule, cells, .. } => {
                let cells = cells as usize;
                pack((0..cells).map(|cell| {
                    let (left, right) = (bit((cell + 1) % cells), bit((cell + cells - 1) % cells));
                    rule >> (4 * left + 2 * bit(cell) + right) & 1 == 1
                }))
            }
        };
        state
    };
    (0..steps).map(step).collect()
}

fn pack(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate().map(|(index, bit)| u64::from(bit) << index).sum()
}

/// A recipe of each kind in turn.
pub fn recipe(case: usize, random: &mut Random) -> Recipe {
    let width = 2 + random.below(31) as u32;
    let mut within_width = || (random.word() % (1 << width)) as u32;
    let (taps, seed) = (within_width(), within_width());
    match case % 4 {
        0 => {
            let taps = taps >> random.below(width as usize + 1).min(31);
            Recipe::Register { feedback: Feedback::Linear, width, taps, seed }
        }
        1 => {
            // With the last tap and the first bit set, the carry register is never stuck.
            let taps = taps | 1 << (width - 1) | 1;
            Recipe::Register { feedback: Feedback::Carry, width, taps, seed: seed | 1 }
        }
        2 => {
            let random_net = Net::Random { nodes: 2 + random.below(15) as u32, seed };
            let net =
                [Net::Ring4, Net::Cross2, Net::Nand2, random_net, random_net][random.below(5)];
            let longest = [1, 8, 70, 400][random.below(4)];
            Recipe::Network { net, delays: [0; 4].map(|_| random.below(longest) as u32) }
        }
        _ => {
            let cells = 3 + random.below(62) as u32;
            let start = Some(random.word() >> (64 - cells));
            Recipe::Automaton { rule: random.word() as u8, cells, start, seed }
        }
    }
}
