//! What is left to compute of a network, and how its outputs make a sample.

use super::network::{MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS};
use crate::random::Random;

/// Wire 0 is always 0. The counter's bits follow, and then at most one wire for each step.
pub(super) const FIRST_STEP_WIRE: usize = 1 + MAX_INPUTS;
pub(super) const WIRES: usize = FIRST_STEP_WIRE + MAX_GATES;
const PURPOSE_DUTY: u64 = 0x6761_7465_0005;

/// Scatters the counts that duties are judged on.
pub(super) fn duty_random() -> Random {
    Random::new(0, PURPOSE_DUTY)
}

/// A wire or its opposite. Inverters and buffers cost nothing this way.
#[derive(Clone, Copy, Default)]
pub(super) struct Signal {
    pub wire: u16,
    pub inverted: bool,
}

/// What is left of any gate, once its inverters are taken off and its operands put in order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Xor,
    And,
    /// The first operand, and not the second.
    AndNot,
    Or,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub from: [u16; 2],
    pub to: u16,
    pub kind: Kind,
}

/// So many steps in a row, and their kind if they share one.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub kind: Option<Kind>,
    pub steps: u16,
}

/// A wire that is heard, in one output bit or several.
#[derive(Clone, Copy)]
pub(super) struct HeardWire {
    pub wire: u16,
    /// What a one on it adds to the sample.
    pub weight: i32,
    /// The same, with each output bit scaled by its place in the stereo field.
    pub side_weight: f32,
    /// Roughly the share of the period for which it is one.
    pub duty: f32,
}

/// What is left to compute of a network. A sample is `base` plus the weights of the taps at one.
pub(super) struct Program {
    pub inputs: usize,
    pub steps: Vec<Step>,
    pub runs: Vec<Run>,
    /// How many wires the steps need.
    pub wires: usize,
    /// Takes the place of the steps, for a network with memory: the bit that each gate is held at.
    pub forced: Vec<Option<bool>>,
    /// The heaviest first.
    pub taps: Vec<HeardWire>,
    pub base: i32,
    /// The largest sample.
    pub full_scale: i32,
}

impl Program {
    pub fn with_room() -> Self {
        Self {
            inputs: 0,
            steps: Vec::with_capacity(MAX_GATES),
            runs: Vec::with_capacity(MAX_GATES),
            wires: FIRST_STEP_WIRE,
            forced: Vec::with_capacity(MAX_GATES),
            taps: Vec::with_capacity(MAX_OUTPUT_BITS),
            base: 0,
            full_scale: 1,
        }
    }

    pub fn has_memory(&self) -> bool {
        !self.forced.is_empty()
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.inputs, self.base, self.full_scale) = (other.inputs, other.base, other.full_scale);
        self.steps.clone_from(&other.steps);
        self.runs.clone_from(&other.runs);
        self.wires = other.wires;
        self.forced.clone_from(&other.forced);
        self.taps.clone_from(&other.taps);
    }

    /// What one step of a sample is worth in a value of -1..=1.
    pub fn step(&self) -> f32 {
        2.0 / self.full_scale as f32
    }

    /// Adds output bit `bit` of `bits`. They lie left and right in turn, and the top one, which
    /// outweighs all the rest, only part of the way.
    pub fn hear(&mut self, Signal { wire, inverted }: Signal, bit: usize, bits: usize) {
        self.base += i32::from(inverted) << bit;
        if wire != 0 {
            let weight = if inverted { -(1 << bit) } else { 1 << bit };
            let pan = match bits - 1 - bit {
                0 => 0.4,
                rank if rank % 2 == 1 => -1.0,
                _ => 1.0,
            };
            let index = self.taps.iter().position(|tap| tap.wire == wire).unwrap_or_else(|| {
                self.taps.push(HeardWire { wire, weight: 0, side_weight: 0.0, duty: 0.0 });
                self.taps.len() - 1
            });
            self.taps[index].weight += weight;
            self.taps[index].side_weight += weight as f32 * pan;
        }
    }
}
