//! Layers of two-input gates, each reading the layer before.

use crate::stream::{word_from_bit, word_from_bus};
use std::fmt;
use std::ops::Range;

/// The most bits that a counter can have.
pub const MAX_INPUTS: usize = 32;
/// The most gates in the last layer.
pub const MAX_OUTPUT_BITS: usize = 24;
/// The most gates in a network.
pub const MAX_GATES: usize = 4096;

/// One of the sixteen functions of two bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op(u8);

impl Op {
    /// Passes its first operand on.
    pub(super) const A: Self = Self(3);

    /// The function that gives `table >> (3 - 2x - y) & 1`. Only the lowest four bits count.
    pub const fn from_table(table: usize) -> Self {
        Self(table as u8 & 15)
    }

    /// The function that ignores its operands.
    pub const fn constant(bit: bool) -> Self {
        Self(15 * bit as u8)
    }

    /// The truth table, 0..=15.
    pub const fn table(self) -> usize {
        self.0 as usize
    }

    /// The result for one pair of bits.
    #[inline]
    pub const fn of_bits(self, x: bool, y: bool) -> bool {
        self.0 >> (3 - 2 * x as u8 - y as u8) & 1 == 1
    }

    /// The results for 64 pairs at once.
    #[inline]
    pub(super) fn of_words(self, x: u64, y: u64) -> u64 {
        let row = |x, y| word_from_bit(self.of_bits(x, y));
        x & (y & row(true, true) | !y & row(true, false))
            | !x & (y & row(false, true) | !y & row(false, false))
    }
}

/// A function, and the two places in the layer before that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate {
    /// What it computes.
    pub op: Op,
    /// Where its operands come from.
    pub operands: [u16; 2],
}

/// Why some layers are not a network. Layers and gates count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    layer: usize,
    gate: usize,
    cause: String,
}

impl Fault {
    /// A fault at one gate.
    pub fn new(layer: usize, gate: usize, cause: impl Into<String>) -> Self {
        Self { layer, gate, cause: cause.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "layer {}, gate {}: {}", self.layer, self.gate, self.cause)
    }
}

impl std::error::Error for Fault {}

/// A valid circuit. Its gates also have *numbers*, which count through all the layers from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub(super) inputs: usize,
    /// The gate numbers of each layer.
    pub(super) layers: Vec<Range<usize>>,
    pub(super) gates: Vec<Gate>,
}

impl Network {
    /// Checks the wiring and the limits. The counter gets as many bits as layer 0 reads.
    pub fn new(layers: &[Vec<Gate>]) -> Result<Self, Fault> {
        if layers.is_empty() {
            return Err(Fault::new(0, 0, "the network has no layers"));
        }
        let mut network = Self { inputs: 0, layers: Vec::new(), gates: Vec::new() };
        let mut reach = MAX_INPUTS;
        for (layer, gates) in layers.iter().enumerate() {
            let first = network.gates.len();
            if gates.is_empty() {
                return Err(Fault::new(layer, 0, "the layer is empty"));
            }
            if first + gates.len() > MAX_GATES {
                let cause = format!("a network has at most {MAX_GATES} gates");
                return Err(Fault::new(layer, MAX_GATES - first, cause));
            }
            for (place, gate) in gates.iter().enumerate() {
                let index = usize::from(gate.operands[0].max(gate.operands[1]));
                if index >= reach {
                    let source = if layer == 0 { "counter" } else { "layer before" };
                    let last = reach - 1;
                    let cause =
                        format!("index {index} is out of range: the {source} ends at {last}");
                    return Err(Fault::new(layer, place, cause));
                }
                if layer == 0 {
                    network.inputs = network.inputs.max(index + 1);
                }
            }
            network.gates.extend(gates);
            network.layers.push(first..network.gates.len());
            reach = gates.len();
        }
        if reach > MAX_OUTPUT_BITS {
            let cause = format!("the last layer has at most {MAX_OUTPUT_BITS} gates");
            return Err(Fault::new(layers.len() - 1, MAX_OUTPUT_BITS, cause));
        }
        Ok(network)
    }

    /// Room for any network, to be filled by [`Self::copy_from`].
    pub(super) fn with_room() -> Self {
        let (layers, gates) = (Vec::with_capacity(MAX_GATES), Vec::with_capacity(MAX_GATES));
        Self { inputs: 0, layers, gates }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.inputs = other.inputs;
        self.layers.clone_from(&other.layers);
        self.gates.clone_from(&other.gates);
    }

    /// How many bits the counter has.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The numbers of each layer's gates.
    pub fn layers(&self) -> &[Range<usize>] {
        &self.layers
    }

    /// Every gate, by number.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The numbers of the last layer's gates, which are a sample's bits from the lowest up.
    pub fn outputs(&self) -> Range<usize> {
        self.layers.last().cloned().unwrap_or_default()
    }

    /// The layer of a gate, and its place there.
    pub fn locate(&self, number: usize) -> (usize, usize) {
        let layer = self.layers.partition_point(|layer| layer.end <= number);
        (layer, number - self.layers[layer].start)
    }

    /// This network with one gate replaced.
    pub fn with_gate(&self, number: usize, gate: Gate) -> Result<Self, Fault> {
        let mut layers: Vec<_> =
            self.layers.iter().map(|layer| self.gates[layer.clone()].to_vec()).collect();
        let (layer, place) = self.locate(number);
        layers[layer][place] = gate;
        Self::new(&layers)
    }

    /// What every gate gives at 64 counts, the first count in the lowest bit. It allocates.
    pub fn trace(&self, counts: [u64; 64]) -> Vec<u64> {
        let input = |bit| word_from_bus(counts.map(|count| count >> bit & 1 == 1));
        let mut words: Vec<u64> = (0..self.inputs).map(input).collect();
        let mut before = 0;
        for layer in &self.layers {
            for gate in &self.gates[layer.clone()] {
                let [x, y] = gate.operands.map(|operand| words[before + usize::from(operand)]);
                words.push(gate.op.of_words(x, y));
            }
            before = self.inputs + layer.start;
        }
        words.split_off(self.inputs)
    }
}
