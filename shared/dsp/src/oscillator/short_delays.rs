//! Steps a network in which the early steps of a word decide its later ones.
//!
//! Each node has a lane of sixteen steps. A pass applies all gates to what is known so far, and
//! gets at least one more step right.

use super::circuit::{Circuit, Lanes};
use super::{MAX_NODES, NodeGraph};
use fearless_simd::{prelude::*, u16x8};

const LANE_STEPS: u32 = u16::BITS;
const VECTOR_NODES: usize = 8;

/// A number for each node, in rows of a vector's length.
type Rows = [[u16; VECTOR_NODES]; MAX_NODES / VECTOR_NODES];

#[derive(Default)]
pub(super) struct ShortDelays {
    terms: [Rows; 4],
    /// Where the bytes of each node's two inputs are.
    input_bytes: [Rows; 2],
    /// Multiplying by this delays a node's results. Not every processor can shift lanes apart.
    lag_factors: Rows,
    /// How many passes get a whole lane right.
    passes: u32,
}

impl ShortDelays {
    pub fn new(graph: &NodeGraph, circuit: &Circuit) -> Self {
        let mut short = Self { passes: passes(graph), ..Self::default() };
        for (index, node) in graph.nodes().iter().enumerate() {
            for (rows, lanes) in short.terms.iter_mut().zip(&circuit.terms) {
                rows.as_flattened_mut()[index] = lanes[index] as u16;
            }
            for (rows, input) in short.input_bytes.iter_mut().zip(node.inputs) {
                rows.as_flattened_mut()[index] = input as u16 * 0x0202 + 0x0100;
            }
            short.lag_factors.as_flattened_mut()[index] = 1u16.unbounded_shl(node.delay_steps + 1);
        }
        short
    }

    /// The results of so many steps, given what the early ones read.
    #[inline(always)]
    pub fn resolve<S: Simd>(
        &self,
        simd: S,
        circuit: &Circuit,
        early: &Lanes,
        nodes: usize,
        steps: u32,
    ) -> Lanes {
        match nodes {
            ..=VECTOR_NODES => self.resolve_in::<S, 1>(simd, circuit, early, steps),
            _ => self.resolve_in::<S, 2>(simd, circuit, early, steps),
        }
    }

    #[inline(always)]
    fn resolve_in<S: Simd, const VECTORS: usize>(
        &self,
        simd: S,
        circuit: &Circuit,
        early: &Lanes,
        steps: u32,
    ) -> Lanes {
        let mut results = [0; MAX_NODES];
        for first in (0..steps).step_by(LANE_STEPS as usize) {
            let mut known = Rows::default();
            for index in 0..VECTORS * VECTOR_NODES {
                let read = early[index] | circuit.read_late(index, results[index]);
                known.as_flattened_mut()[index] = (read >> first) as u16;
            }
            let settled = self.settle::<S, VECTORS>(simd, &known);
            for (result, &lane) in results.iter_mut().zip(settled.as_flattened()) {
                *result |= u64::from(lane) << first;
            }
        }
        results
    }

    /// The results of one lane's steps, given what they read from before it.
    #[inline(always)]
    fn settle<S: Simd, const VECTORS: usize>(
        &self,
        simd: S,
        known: &Rows,
    ) -> [[u16; VECTOR_NODES]; VECTORS] {
        let mut results = [u16x8::splat(simd, 0); VECTORS];
        for _ in 0..self.passes {
            let mut read = results;
            for (row, read) in read.iter_mut().enumerate() {
                *read = (*read * load(simd, &self.lag_factors, row)) | load(simd, known, row);
            }
            for (row, result) in results.iter_mut().enumerate() {
                let a = pick(read, load(simd, &self.input_bytes[0], row));
                let b = pick(read, load(simd, &self.input_bytes[1], row));
                let [t0, t1, t2, t3] = &self.terms;
                *result = (load(simd, t0, row) ^ a & load(simd, t1, row))
                    ^ b & (load(simd, t2, row) ^ a & load(simd, t3, row));
            }
        }
        results.map(|lanes| lanes.to_array())
    }
}

/// Follows how many of each node's results are sure to be right, from none until a lane's worth.
fn passes(graph: &NodeGraph) -> u32 {
    let nodes = graph.nodes();
    let (mut right_steps, mut passes) = ([0; MAX_NODES], 0);
    while right_steps[..nodes.len()].iter().any(|&steps| steps < LANE_STEPS) {
        let before = right_steps;
        for (steps, node) in right_steps.iter_mut().zip(nodes) {
            let [a, b] = node.inputs.map(|input| before[input] + nodes[input].delay_steps + 1);
            *steps = a.min(b);
        }
        passes += 1;
    }
    passes
}

#[inline(always)]
fn load<S: Simd>(simd: S, rows: &Rows, row: usize) -> u16x8<S> {
    u16x8::load_array_ref(simd, &rows[row])
}

#[inline(always)]
fn pick<S: Simd, const VECTORS: usize>(lanes: [u16x8<S>; VECTORS], bytes: u16x8<S>) -> u16x8<S> {
    match VECTORS {
        1 => lanes[0].swizzle_dyn(bytes.to_bytes()),
        _ => lanes[0].concat_swizzle_dyn(lanes[VECTORS - 1], bytes.to_bytes()),
    }
}
