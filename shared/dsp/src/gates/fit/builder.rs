//! Lays logic out in layers. A gate reads only the layer before, so a value that is needed later
//! is carried there, at one gate a layer. Nothing is built twice.

use crate::gates::{Gate, Network, Op};
use std::collections::HashMap;

const AND: Op = Op::from_table(1);
const XOR: Op = Op::from_table(6);

/// A gate's or a counter bit's value, or its opposite, which costs nothing: the next gate takes
/// the inversion into its own table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signal {
    /// The counter is at depth 0, and the first layer at 1.
    depth: usize,
    /// None for a constant.
    place: Option<u16>,
    is_inverted: bool,
}

impl Signal {
    pub const ZERO: Self = Self { depth: 0, place: None, is_inverted: false };
    pub const ONE: Self = Self { is_inverted: true, ..Self::ZERO };

    pub fn counter_bit(bit: usize) -> Self {
        Self { place: Some(bit as u16), ..Self::ZERO }
    }

    pub fn depth(self) -> usize {
        self.depth
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self { is_inverted: self.is_inverted != invert, ..self }
    }
}

#[derive(Default)]
pub(super) struct Builder {
    layers: Vec<Vec<Gate>>,
    /// The place of each gate, by its depth, table and operands.
    places: HashMap<(usize, usize, [u16; 2]), u16>,
}

impl Builder {
    /// A gate at `depth`, or as soon after as its operands allow.
    pub fn gate(&mut self, op: Op, a: Signal, b: Signal, depth: usize) -> Signal {
        let result = |x: bool, y: bool| op.of_bits(x != a.is_inverted, y != b.is_inverted);
        // What is left of a gate that is fed a constant.
        let follow = |signal: Signal, low: bool, high: bool| {
            let source = if low == high { Signal::ZERO } else { signal };
            Signal { is_inverted: low, ..source }
        };
        let is_inverted = result(false, false);
        if a.place.is_none() {
            return follow(b, is_inverted, result(false, true));
        }
        if b.place.is_none() {
            return follow(a, is_inverted, result(true, false));
        }
        let op = op_from_fn(|x, y| result(x, y) != is_inverted);
        let depth = depth.max(a.depth.max(b.depth) + 1);
        let operands = [a, b].map(|operand| self.carry(operand, depth - 1));
        Signal { depth, place: Some(self.add(depth, Gate { op, operands })), is_inverted }
    }

    pub fn and(&mut self, a: Signal, b: Signal, depth: usize) -> Signal {
        self.gate(AND, a, b, depth)
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.gate(XOR, a, b, 0)
    }

    /// Always joins the two earliest terms, so that at most one is carried across each layer.
    pub fn xor_all(&mut self, mut terms: Vec<Signal>) -> Signal {
        terms.sort_by_key(|term| std::cmp::Reverse(term.depth));
        while let [.., b, a] = terms[..] {
            let sum = self.xor(a, b);
            terms.truncate(terms.len() - 2);
            terms.insert(terms.partition_point(|term| term.depth >= sum.depth), sum);
        }
        terms.pop().unwrap_or(Signal::ZERO)
    }

    /// The network with these outputs, unless it is beyond the limits.
    pub fn finish(mut self, outputs: &[Signal]) -> Option<Network> {
        let depth = outputs.iter().map(|output| output.depth).max()?.max(1);
        let last_gate = |output: &Signal| {
            let gate = match output.place {
                None => Gate { op: Op::constant(false), operands: [0, 0] },
                Some(_) => {
                    let place = self.carry(*output, depth);
                    self.layers[depth - 1][usize::from(place)]
                }
            };
            Gate { op: op_from_fn(|x, y| gate.op.of_bits(x, y) != output.is_inverted), ..gate }
        };
        let last_layer = outputs.iter().map(last_gate).collect();
        self.layers.truncate(depth - 1);
        self.layers.push(last_layer);
        Network::new(&self.layers).ok()
    }

    /// The place, at `depth`, of a signal that is no constant. Its inversion is left to the caller.
    fn carry(&mut self, signal: Signal, depth: usize) -> u16 {
        (signal.depth + 1..=depth).fold(signal.place.unwrap_or_default(), |place, depth| {
            self.add(depth, Gate { op: Op::A, operands: [place; 2] })
        })
    }

    fn add(&mut self, depth: usize, gate: Gate) -> u16 {
        self.layers.resize_with(self.layers.len().max(depth), Vec::new);
        let layer = &mut self.layers[depth - 1];
        *self.places.entry((depth, gate.op.table(), gate.operands)).or_insert_with(|| {
            layer.push(gate);
            layer.len() as u16 - 1
        })
    }
}

pub(super) fn op_from_fn(result: impl Fn(bool, bool) -> bool) -> Op {
    Op::from_table(
        (0..4).fold(0, |table, row| table << 1 | usize::from(result(row > 1, row % 2 == 1))),
    )
}
