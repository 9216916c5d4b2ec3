//! What the network is doing, worked out anew for each frame of the editor.

use crate::params;
use bitloam_dsp::gates::{Bender, Circuit, Gate, Network, Op, Reading, Touch};
use bitloam_dsp::random::Random;
use bitloam_shell::Values;

/// A gate is shaded by its mean over so many counts.
const SHADING_COUNTS: u64 = 128;

/// A bit of the counter, or a gate by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Input(usize),
    Gate(usize),
}

pub struct Scene {
    /// The present variation, with no gate forced.
    pub network: Network,
    /// The same with its forced gates.
    pub heard: Network,
    pub touch: Option<Touch>,
    /// Where the counter stands, while a note sounds.
    pub count: Option<u64>,
    pub probe: Option<usize>,
    /// What each gate is held at.
    pub forced: Vec<Option<bool>>,
    /// Whether each gate has a path to the ear.
    pub matters: Vec<bool>,
    gate_levels: Vec<f32>,
    input_levels: Vec<f32>,
}

/// Whether a function depends on its first and on its second operand.
pub fn reads(op: Op) -> [bool; 2] {
    let differs = |bit| {
        [
            op.of_bits(false, bit) != op.of_bits(true, bit),
            op.of_bits(bit, false) != op.of_bits(bit, true),
        ]
    };
    [0, 1].map(|side| differs(false)[side] || differs(true)[side])
}

impl Scene {
    pub fn new(
        bender: &mut Bender,
        circuit: &Circuit,
        values: &Values,
        reading: Option<Reading>,
    ) -> Self {
        let bend = reading.map_or_else(|| params::bend(values), |reading| reading.bend);
        let network = bender.vary(&circuit.network, bend.variation).clone();
        let heard = bender.bend(&circuit.network, &circuit.paint, &bend).clone();
        let gates = network.gates().len();
        let held_at = |(written, heard): (&Gate, &Gate)| {
            (written.op != heard.op).then_some(heard.op.of_bits(false, false))
        };
        let mut scene = Self {
            forced: network.gates().iter().zip(heard.gates()).map(held_at).collect(),
            matters: vec![false; gates],
            gate_levels: vec![0.0; gates],
            input_levels: vec![0.0; network.inputs()],
            touch: bend.touch,
            count: reading.map(|reading| reading.count),
            probe: params::probe(values).filter(|&number| number < gates),
            network,
            heard,
        };
        // Paint shows even on a gate that gave the same bit anyway.
        for &(number, bit) in circuit.paint.forced().iter().filter(|(number, _)| *number < gates) {
            scene.forced[number].get_or_insert(bit);
        }
        scene.follow_paths();
        scene.shade();
        scene
    }

    /// A node's mean, 0..=1: of late while a note sounds, and else over the whole period.
    pub fn level(&self, node: Node) -> f32 {
        match node {
            Node::Input(bit) => self.input_levels[bit],
            Node::Gate(number) => self.gate_levels[number],
        }
    }

    /// The nodes that a gate is wired to.
    pub fn sources(&self, number: usize) -> [Node; 2] {
        let (layer, _) = self.network.locate(number);
        self.network.gates()[number].operands.map(|place| match layer {
            0 => Node::Input(place.into()),
            _ => Node::Gate(self.network.layers()[layer - 1].start + usize::from(place)),
        })
    }

    fn follow_paths(&mut self) {
        let ears = self.probe.map_or(self.network.outputs(), |number| number..number + 1);
        self.matters[ears].fill(true);
        for number in (0..self.matters.len()).rev() {
            let is_read = reads(self.heard.gates()[number].op);
            for (source, is_read) in self.sources(number).into_iter().zip(is_read) {
                if let Node::Gate(source) = source {
                    self.matters[source] |= is_read && self.matters[number];
                }
            }
        }
    }

    fn shade(&mut self) {
        let scatter = Random::new(0, 0);
        for first in (0..SHADING_COUNTS).step_by(64) {
            let counts = std::array::from_fn(|lane| match self.count {
                Some(count) => count.wrapping_sub(1 + first + lane as u64),
                None => scatter.word_at(first + lane as u64),
            });
            for (level, word) in self.gate_levels.iter_mut().zip(self.heard.trace(counts)) {
                *level += word.count_ones() as f32 / SHADING_COUNTS as f32;
            }
            for (bit, level) in self.input_levels.iter_mut().enumerate() {
                let ones = counts.iter().filter(|&count| count >> bit & 1 == 1).count();
                *level += ones as f32 / SHADING_COUNTS as f32;
            }
        }
    }
}
