//! Layers of two-input gates, each reading the layer before.

use super::gate::{Element, Function, Gate, Op, Operand};
use crate::stream::word_from_bus;
use std::fmt;
use std::ops::Range;

/// The most bits that a counter can have.
pub const MAX_INPUTS: usize = 32;
/// The most gates in the last layer.
pub const MAX_OUTPUT_BITS: usize = 24;
/// The most gates in a network.
pub const MAX_GATES: usize = 4096;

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
    /// Empty, unless it has memory. Then these are the gates, and `gates` has their stand-ins.
    pub(super) elements: Vec<(Element, Stage)>,
    /// How many of them lie in [`Stage::Loop`].
    pub(super) loop_gates: usize,
}

/// How a gate stands to the loops: the `was` operands that read their own gate or a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// It depends on no such operand.
    Before,
    /// It depends on one, and one depends on it.
    Loop,
    After,
}

impl Network {
    /// Checks the wiring and the limits. The counter gets as many bits as layer 0 reads.
    pub fn new(layers: &[Vec<Gate>]) -> Result<Self, Fault> {
        if layers.is_empty() {
            return Err(Fault::new(0, 0, "the network has no layers"));
        }
        let mut network = Self::with_capacity(0);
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

    /// [`Self::new`], for gates of any kind.
    #[doc(hidden)]
    pub fn from_elements(layers: &[Vec<Element>]) -> Result<Self, Fault> {
        let stand_ins = |layer: &Vec<Element>| layer.iter().map(|it| it.stand_in()).collect();
        let mut network = Self::new(&layers.iter().map(stand_ins).collect::<Vec<_>>())?;
        let (elements, count) = (layers.concat(), network.gates.len());
        for (number, element) in elements.iter().enumerate() {
            for operand in element.operands {
                if let Operand::Was(source) = operand
                    && usize::from(source) >= count
                {
                    let ((layer, place), source) = (network.locate(number), u32::from(source) + 1);
                    let cause = format!("was {source} is out of range: the gates end at {count}");
                    return Err(Fault::new(layer, place, cause));
                }
            }
        }
        if elements.iter().any(|&element| element != element.stand_in().into()) {
            network.elements = elements.into_iter().map(|it| (it, Stage::Before)).collect();
            network.find_loops();
        }
        Ok(network)
    }

    fn find_loops(&mut self) {
        let mut feeds_a_loop = vec![false; self.gates.len()];
        for number in 0..self.gates.len() {
            for source in self.source_gates(number).into_iter().flatten() {
                feeds_a_loop[source] |= source >= number;
                if source >= number || self.elements[source].1 != Stage::Before {
                    self.elements[number].1 = Stage::After;
                }
            }
        }
        for number in (0..self.gates.len()).rev() {
            if feeds_a_loop[number] && self.elements[number].1 == Stage::After {
                (self.elements[number].1, self.loop_gates) = (Stage::Loop, self.loop_gates + 1);
                self.source_gates(number)
                    .into_iter()
                    .flatten()
                    .for_each(|it| feeds_a_loop[it] = true);
            }
        }
    }

    /// The numbers of the gates that a gate is wired to. A bit of the counter is none.
    #[doc(hidden)]
    pub fn source_gates(&self, number: usize) -> [Option<usize>; 2] {
        let before = self.locate(number).0.checked_sub(1).map(|layer| self.layers[layer].start);
        self.element(number).operands.map(|operand| match operand {
            Operand::Place(place) => before.map(|first| first + usize::from(place)),
            Operand::Was(source) => Some(source.into()),
        })
    }

    /// Room for any network, to be filled by [`Self::copy_from`].
    pub(super) fn with_room() -> Self {
        Self::with_capacity(MAX_GATES)
    }

    fn with_capacity(gates: usize) -> Self {
        Self {
            inputs: 0,
            layers: Vec::with_capacity(gates),
            gates: Vec::with_capacity(gates),
            elements: Vec::with_capacity(gates),
            loop_gates: 0,
        }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        (self.inputs, self.loop_gates) = (other.inputs, other.loop_gates);
        self.elements.clone_from(&other.elements);
        self.layers.clone_from(&other.layers);
        self.gates.clone_from(&other.gates);
    }

    /// Makes a gate a constant.
    pub(super) fn force(&mut self, number: usize, bit: bool) {
        self.gates[number].op = Op::constant(bit);
        if let Some((element, _)) = self.elements.get_mut(number) {
            element.function = Function::Logic(Op::constant(bit));
        }
    }

    /// Whether it was written with a memory gate or a `was`, which glitchgate does not have.
    pub fn has_memory(&self) -> bool {
        !self.elements.is_empty()
    }

    /// The gate of this number, whatever its kind.
    #[doc(hidden)]
    pub fn element(&self, number: usize) -> Element {
        self.elements.get(number).map_or_else(|| self.gates[number].into(), |(element, _)| *element)
    }

    /// What [`Self::from_elements`] makes this network from.
    #[doc(hidden)]
    pub fn to_elements(&self) -> Vec<Vec<Element>> {
        let layer = |layer: &Range<usize>| layer.clone().map(|it| self.element(it)).collect();
        self.layers.iter().map(layer).collect()
    }

    /// How many bits the counter has.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// The numbers of each layer's gates.
    pub fn layers(&self) -> &[Range<usize>] {
        &self.layers
    }

    /// Every gate, by number. A memory gate shows as `a` here, and a `was` as place 0.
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
        self.with_element(number, gate.into())
    }

    /// [`Self::with_gate`], for a gate of any kind.
    #[doc(hidden)]
    pub fn with_element(&self, number: usize, element: Element) -> Result<Self, Fault> {
        let (mut layers, (layer, place)) = (self.to_elements(), self.locate(number));
        layers[layer][place] = element;
        Self::from_elements(&layers)
    }

    /// What every gate gives at 64 counts, the first count in the lowest bit. It allocates.
    /// Counts in any order have no past, so it goes by [`Self::gates`], and knows no memory.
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
