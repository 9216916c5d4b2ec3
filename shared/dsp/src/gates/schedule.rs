//! The order in which the gates of a network with memory are worked out.

use super::gate::{Function, Operand};
use super::network::{MAX_GATES, MAX_INPUTS, Network, Stage};
use std::ops::Range;

/// The counter's bits come first, and then the gates by number.
pub(super) fn wire_of(number: usize) -> u16 {
    (MAX_INPUTS + number) as u16
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub function: Function,
    pub from: [u16; 2],
    pub to: u16,
    /// The wire on which `was` reads it, if any does.
    pub late: Option<u16>,
}

/// Every gate of a network, heard or not, since any may come to be heard with its past.
pub(super) struct Schedule {
    pub steps: Vec<Step>,
    pub in_loop: Range<usize>,
}

impl Schedule {
    pub fn with_room(gates: usize) -> Self {
        Self { steps: Vec::with_capacity(gates), in_loop: 0..0 }
    }

    pub fn load(&mut self, network: &Network) {
        let mut is_read_late = [false; MAX_GATES];
        for operand in network.elements.iter().flat_map(|(element, _)| element.operands) {
            if let Operand::Was(source) = operand {
                is_read_late[usize::from(source)] = true;
            }
        }
        self.steps.clear();
        self.add_stage(network, Stage::Before, &is_read_late);
        self.in_loop = self.steps.len()..self.steps.len() + network.loop_gates;
        self.add_stage(network, Stage::Loop, &is_read_late);
        self.add_stage(network, Stage::After, &is_read_late);
    }

    fn add_stage(&mut self, network: &Network, stage: Stage, is_read_late: &[bool]) {
        let stage_of =
            |number| network.elements.get(number).map_or(Stage::Before, |it: &(_, _)| it.1);
        let late_wire_of = |number| wire_of(network.gates.len() + number);
        let mut before = 0;
        for layer in &network.layers {
            for number in layer.clone().filter(|&number| stage_of(number) == stage) {
                let element = network.element(number);
                let wire = |operand| match operand {
                    Operand::Place(place) => before + place,
                    Operand::Was(source) => late_wire_of(source.into()),
                };
                self.steps.push(Step {
                    function: element.function,
                    from: element.operands.map(wire),
                    to: wire_of(number),
                    late: is_read_late[number].then(|| late_wire_of(number)),
                });
            }
            before = wire_of(layer.start);
        }
    }
}
