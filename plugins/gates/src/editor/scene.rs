//! What the network is doing, worked out anew for each frame of the editor.

use crate::params;
use bitloam_dsp::gates::{
    Bender, Circuit, Function, MAX_INPUTS, MemoryState, Network, Operand, Reading, Rhythm,
    Simulator, Touch, memory_load,
};
use bitloam_dsp::random::Random;
use bitloam_shell::Values;

/// A gate is shaded by its mean over so many counts.
const SHADING_COUNTS: u64 = 128;
/// With no note, memory is shaded over as many stretches of 64 counts as this load allows.
const SHADING_LOAD: usize = 1024;

/// A bit of the counter, or a gate by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Input(usize),
    Gate(usize),
}

/// Where an operand's wire comes from.
#[derive(Clone, Copy)]
pub struct Source {
    pub node: Node,
    /// Whether it is read as it was at the count before.
    pub is_late: bool,
}

pub struct Scene {
    /// The present variation, with no gate forced.
    pub network: Network,
    /// The same with its forced gates.
    pub heard: Network,
    pub touch: Option<Touch>,
    /// Where the counter stands, while a note sounds.
    pub count: Option<u64>,
    /// What that note remembers.
    memory: MemoryState,
    pub rhythm: Rhythm,
    pub probe: Option<usize>,
    /// What each gate is held at.
    pub forced: Vec<Option<bool>>,
    /// Whether each gate has a path to the ear.
    pub matters: Vec<bool>,
    gate_levels: Vec<f32>,
    input_levels: Vec<f32>,
}

impl Scene {
    pub fn new(
        bender: &mut Bender,
        circuit: &Circuit,
        values: &Values,
        note: Option<(Reading, &MemoryState)>,
    ) -> Self {
        let (reading, memory) = note.unzip();
        let bend = reading.map_or_else(|| params::bend(values), |reading| reading.bend);
        let network = bender.vary(&circuit.network, bend.variation).clone();
        let heard = bender.bend(&circuit.network, &circuit.paint, &bend).clone();
        let gates = network.gates().len();
        let held_at = |number| match heard.element(number).function {
            function if function == network.element(number).function => None,
            Function::Logic(op) => Some(op.of_bits(false, false)),
            Function::Memory(_) => None,
        };
        let mut scene = Self {
            forced: (0..gates).map(held_at).collect(),
            matters: vec![false; gates],
            gate_levels: vec![0.0; gates],
            input_levels: vec![0.0; MAX_INPUTS],
            touch: bend.touch,
            count: reading.map(|reading| reading.count),
            memory: memory.cloned().unwrap_or_default(),
            rhythm: params::rhythm(values),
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

    /// What a gate is wired to.
    pub fn sources(&self, number: usize) -> [Source; 2] {
        let (operands, gates) =
            (self.network.element(number).operands, self.network.source_gates(number));
        [0, 1].map(|side| {
            let (Operand::Place(index) | Operand::Was(index)) = operands[side];
            let node = gates[side].map_or(Node::Input(index.into()), Node::Gate);
            Source { node, is_late: matches!(operands[side], Operand::Was(_)) }
        })
    }

    /// The network as it is heard, ready for the note's next count, or for a new note's first.
    pub fn simulator(&self) -> Simulator {
        Simulator::resume(&self.heard, self.memory.clone())
    }

    fn follow_paths(&mut self) {
        let ears = self.probe.map_or(self.network.outputs(), |number| number..number + 1);
        let mut waiting: Vec<_> = ears.collect();
        while let Some(number) = waiting.pop() {
            if !std::mem::replace(&mut self.matters[number], true) {
                let is_read = self.heard.element(number).function.reads();
                let sources = self.heard.source_gates(number).into_iter().zip(is_read);
                waiting.extend(sources.filter_map(|(source, is_read)| source.filter(|_| is_read)));
            }
        }
    }

    fn shade(&mut self) {
        let scatter = Random::new(0, 0);
        let mut simulator = self.heard.has_memory().then(|| self.simulator());
        let stretches = match (&simulator, self.count) {
            (Some(_), None) => (SHADING_LOAD / memory_load(&self.heard)).clamp(2, 64) as u64,
            _ => SHADING_COUNTS / 64,
        };
        let share = 1.0 / (64 * stretches) as f32;
        for first in (0..stretches).map(|stretch| 64 * stretch) {
            // Memory can only go forwards, and only through counts in a row.
            let counts = std::array::from_fn(|lane| match (&simulator, self.count) {
                (None, Some(count)) => count.wrapping_sub(1 + first + lane as u64),
                (None, None) => scatter.word_at(first + lane as u64),
                (Some(_), Some(count)) => count + first + lane as u64,
                (Some(_), None) => (scatter.word_at(first) >> 1) + lane as u64,
            });
            let words = match &mut simulator {
                Some(simulator) => simulator.run(counts[0]).to_vec(),
                None => self.heard.trace(counts),
            };
            for (level, word) in self.gate_levels.iter_mut().zip(words) {
                *level += word.count_ones() as f32 * share;
            }
            for (bit, level) in self.input_levels.iter_mut().enumerate() {
                *level +=
                    counts.iter().filter(|&count| count >> bit & 1 == 1).count() as f32 * share;
            }
        }
    }
}
