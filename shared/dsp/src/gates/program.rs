//! What is left to compute of a network, and how its outputs make a sample.

use super::network::{MAX_GATES, MAX_OUTPUT_BITS};
use super::sequential::Schedule;

/// A wire or its opposite. Inverters and buffers cost nothing this way.
#[derive(Clone, Copy, Default)]
pub(super) struct Signal {
    pub wire: u16,
    pub inverted: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub from: [u16; 2],
    pub to: u16,
    pub terms: u8,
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
    /// Takes the place of the steps, for a network with memory.
    pub schedule: Schedule,
    /// The heaviest first.
    pub taps: Vec<HeardWire>,
    pub base: i32,
    /// The largest sample.
    pub full_scale: i32,
}

impl Program {
    pub fn with_room() -> Self {
        let (steps, taps) = (Vec::with_capacity(MAX_GATES), Vec::with_capacity(MAX_OUTPUT_BITS));
        Self { inputs: 0, steps, schedule: Schedule::with_room(), taps, base: 0, full_scale: 1 }
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.inputs, self.base, self.full_scale) = (other.inputs, other.base, other.full_scale);
        self.steps.clone_from(&other.steps);
        self.schedule.copy_from(&other.schedule);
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
