//! Works out a network with memory, up to 64 counts at a time, with a word for each gate.
//!
//! Memory gates and delays work on whole words. Only a loop cannot: its gates are worked out over
//! and over, and each pass puts at least one more count right.

use super::gate::{Function, Operand};
use super::network::{MAX_GATES, MAX_INPUTS, Network, Stage};
use crate::stream::{low_bits, word_from_bit};
use std::ops::Range;

/// The counter's bits, and then the gates by number.
const WIRES: usize = MAX_INPUTS + MAX_GATES;
const VALUE: u8 = 1;
const OPERAND_B: u8 = 2;

/// All that a note remembers: each gate's value and its operand `b`, at the last count.
#[doc(hidden)]
#[derive(Clone)]
pub struct MemoryState([u8; WIRES]);

impl Default for MemoryState {
    fn default() -> Self {
        Self([0; _])
    }
}

impl MemoryState {
    pub(super) fn value(&self, wire: u16) -> bool {
        self.0[usize::from(wire)] & VALUE != 0
    }
}

pub(super) fn wire_of(number: usize) -> u16 {
    (MAX_INPUTS + number) as u16
}

#[derive(Clone, Copy)]
struct Step {
    function: Function,
    /// Places in [`Evaluator::words`].
    from: [u16; 2],
    to: u16,
}

/// Every gate of a network, heard or not, since any may come to be heard with its past.
pub(super) struct Schedule {
    steps: Vec<Step>,
    in_loop: Range<usize>,
}

impl Schedule {
    pub fn with_room() -> Self {
        Self { steps: Vec::with_capacity(MAX_GATES), in_loop: 0..0 }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn clear(&mut self) {
        self.steps.clear();
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.steps.clone_from(&other.steps);
        self.in_loop = other.in_loop.clone();
    }

    pub fn load(&mut self, network: &Network) {
        self.steps.clear();
        self.add_stage(network, Stage::Before);
        self.in_loop = self.steps.len()..self.steps.len() + network.loop_gates;
        self.add_stage(network, Stage::Loop);
        self.add_stage(network, Stage::After);
    }

    fn add_stage(&mut self, network: &Network, stage: Stage) {
        let stage_of =
            |number| network.elements.get(number).map_or(Stage::Before, |it: &(_, _)| it.1);
        let mut before = 0;
        for layer in &network.layers {
            for number in layer.clone().filter(|&number| stage_of(number) == stage) {
                let element = network.element(number);
                let wire = |operand| match operand {
                    Operand::Place(place) => before + place,
                    Operand::Was(source) => WIRES as u16 + wire_of(source.into()),
                };
                self.steps.push(Step {
                    function: element.function,
                    from: element.operands.map(wire),
                    to: wire_of(number),
                });
            }
            before = wire_of(layer.start);
        }
    }
}

/// The working space for running schedules.
pub(super) struct Evaluator {
    /// Each wire's word, and then each one again as `was` reads it, a count late.
    pub words: Box<[u64; 2 * WIRES]>,
}

impl Evaluator {
    pub fn new() -> Self {
        Self { words: Box::new([0; _]) }
    }

    /// Works out the next `counts` (1..=64) counts, into the low bits of [`Self::words`].
    pub fn run(
        &mut self,
        schedule: &Schedule,
        inputs: &[u64; MAX_INPUTS],
        counts: u32,
        state: &mut MemoryState,
    ) {
        let Schedule { steps, in_loop } = schedule;
        self.words[..MAX_INPUTS].copy_from_slice(inputs);
        self.pass(&steps[..in_loop.start], state);
        // Most loops stand still for most counts, so that is the first guess.
        for step in &steps[in_loop.clone()] {
            let (to, guess) = (usize::from(step.to), word_from_bit(state.value(step.to)));
            (self.words[to], self.words[WIRES + to]) = (guess, guess);
        }
        for _ in 0..counts {
            if self.pass(&steps[in_loop.clone()], state) & low_bits(counts) == 0 {
                break;
            }
        }
        self.pass(&steps[in_loop.end..], state);
        let last = |wire: u16| (self.words[usize::from(wire)] >> (counts - 1) & 1) as u8;
        for step in steps {
            state.0[usize::from(step.to)] =
                (last(step.to) * VALUE) | (last(step.from[1]) * OPERAND_B);
        }
    }

    /// Returns the counts at which any gate changed.
    #[inline(always)]
    fn pass(&mut self, steps: &[Step], state: &MemoryState) -> u64 {
        let (words, mut changes) = (&mut *self.words, 0);
        for step in steps {
            let (a, b) = (words[usize::from(step.from[0])], words[usize::from(step.from[1])]);
            let to = usize::from(step.to);
            let (last, last_b) = (state.0[to] & VALUE != 0, state.0[to] & OPERAND_B != 0);
            let word = match step.function {
                Function::Logic(op) => op.of_words(a, b),
                Function::Memory(memory) => memory.of_words(a, b, last, last_b),
            };
            changes |= std::mem::replace(&mut words[to], word) ^ word;
            words[WIRES + to] = word << 1 | u64::from(last);
        }
        changes
    }
}
