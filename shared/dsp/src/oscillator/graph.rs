//! The wires, gates and delays of the published Boolean networks and of seeded ones.

use super::{MAX_DELAY_STEPS, MAX_NODES, Net};
use crate::random::Random;

const WIRING_PURPOSE: u64 = u64::from_be_bytes(*b"osc.wire");
/// The longest delay of a node after the fourth, which keeps sixteen nodes small.
pub(super) const MAX_DERIVED_DELAY_STEPS: u32 = 16_000;

/// A truth table: fed `a` and `b`, it gives its bit `2·a + b`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TruthTable(u8);

impl TruthTable {
    const AND: Self = Self(0b1000);
    const OR: Self = Self(0b1110);
    const XOR: Self = Self(0b0110);
    const NAND: Self = Self(0b0111);
    const NOR: Self = Self(0b0001);
    const XNOR: Self = Self(0b1001);
    const IMPLIES: Self = Self(0b1011);
    const A_NOT_B: Self = Self(0b0100);
    /// What a seed draws from. Parity comes twice, since it is what keeps a network moving.
    const DRAWN: [Self; 10] = [
        Self::AND,
        Self::OR,
        Self::NAND,
        Self::NOR,
        Self::IMPLIES,
        Self::A_NOT_B,
        Self::XOR,
        Self::XOR,
        Self::XNOR,
        Self::XNOR,
    ];

    /// Its output.
    pub fn apply(self, a: bool, b: bool) -> bool {
        self.0 >> (2 * u8::from(a) + u8::from(b)) & 1 == 1
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self {
            Self::AND => "AND",
            Self::OR => "OR",
            Self::XOR => "XOR",
            Self::NAND => "NAND",
            Self::NOR => "NOR",
            Self::XNOR => "XNOR",
            Self::IMPLIES => "IMPLY",
            _ => "NIMPLY",
        }
    }
}

/// One node of a network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Node {
    /// What it computes.
    pub gate: TruthTable,
    /// The nodes that it reads as `a` and `b`, counted from 0.
    pub inputs: [usize; 2],
    /// How many steps late it shows its result.
    pub delay_steps: u32,
}

/// A whole network.
#[derive(Clone, Copy, Debug, Default)]
pub struct NodeGraph {
    nodes: [Node; MAX_NODES],
    count: usize,
}

impl NodeGraph {
    /// The network, with the delays of its first four nodes.
    pub fn new(net: Net, delays: [u32; 4]) -> Self {
        let mut graph = match net {
            Net::Ring4 => Self::listed(&[
                (TruthTable::NAND, [0, 1]),
                (TruthTable::NOR, [1, 2]),
                (TruthTable::XNOR, [2, 3]),
                (TruthTable::NAND, [3, 0]),
            ]),
            // !((n1 ^ n2) & n1) is "n1 implies n2".
            Net::Cross2 => {
                Self::listed(&[(TruthTable::IMPLIES, [0, 1]), (TruthTable::NAND, [0, 0])])
            }
            Net::Nand2 => Self::listed(&[(TruthTable::NAND, [0, 1]); 2]),
            Net::Random { seed, .. } => Self::drawn(net.nodes() as usize, seed),
        };
        for (index, node) in graph.nodes.iter_mut().enumerate() {
            let delay = delays[index % delays.len()].min(MAX_DELAY_STEPS);
            node.delay_steps = match index < delays.len() {
                true => delay,
                false => (delay + delay * node.delay_steps / 256).min(MAX_DERIVED_DELAY_STEPS),
            };
        }
        graph
    }

    /// Its nodes, the first first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes[..self.count]
    }

    fn listed(gates: &[(TruthTable, [usize; 2])]) -> Self {
        let mut graph = Self { count: gates.len(), ..Self::default() };
        for (node, &(gate, inputs)) in graph.nodes.iter_mut().zip(gates) {
            *node = Node { gate, inputs, delay_steps: 0 };
        }
        graph
    }

    /// Every loop runs through the first node. If that stood still, all the others would settle, so
    /// it is given a gate that then turns it over: it can never die, whatever the delays.
    ///
    /// Each `delay_steps` comes back as the 256ths by which that node's derived delay is longer.
    fn drawn(count: usize, seed: u32) -> Self {
        let mut random = Random::new(seed.into(), WIRING_PURPOSE);
        let mut graph = Self { count, ..Self::default() };
        // What each node settles to while the first stays low, and while it stays high.
        let mut settled = [[false, true]; MAX_NODES];
        let outputs = |settled: &[[bool; 2]], gate: TruthTable, [a, b]: [usize; 2]| {
            [0, 1].map(|first| gate.apply(settled[a][first], settled[b][first]))
        };
        for index in 1..count {
            let inputs = [index - 1, random.below((index - 1).max(1))];
            let gate = match index {
                1 => [TruthTable::AND, TruthTable::NAND][random.below(2)],
                _ => TruthTable::DRAWN[random.below(TruthTable::DRAWN.len())],
            };
            graph.nodes[index] = Node { gate, inputs, delay_steps: random.below(256) as u32 };
            settled[index] = outputs(&settled, gate, inputs);
        }
        // Some gate fits when the other input is the first node itself, so the search succeeds.
        let (gates, choices) = (TruthTable::DRAWN.len(), TruthTable::DRAWN.len() * (count - 1));
        let first_choice = random.below(choices);
        graph.nodes[0] = (first_choice..first_choice + choices)
            .map(|choice| {
                (TruthTable::DRAWN[choice % gates], [count - 1, choice % choices / gates])
            })
            .find(|&(gate, inputs)| outputs(&settled, gate, inputs) == [true, false])
            .map(|(gate, inputs)| Node { gate, inputs, delay_steps: 0 })
            .unwrap_or_default();
        graph
    }
}
