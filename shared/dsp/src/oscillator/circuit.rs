//! A network's gates, applied to 64 steps at once.

use super::{MAX_NODES, NodeGraph};
use crate::stream::{low_bits, word_from_bit};
use fearless_simd::{prelude::*, u64x8};

/// A number for each node.
type Lanes = [u64; MAX_NODES];
const VECTOR_NODES: usize = 8;

/// A wiring, laid out for 64 steps at once and a node to a lane.
#[derive(Default)]
pub(super) struct Circuit {
    /// A gate is `t0 ^ a·t1 ^ b·(t2 ^ a·t3)`.
    terms: [Lanes; 4],
    /// Where the bytes of each node's two inputs are.
    input_bytes: [Lanes; 2],
    /// How many steps after a result it is read.
    pub lags: Lanes,
    /// The same, up to 63.
    shifts: Lanes,
    /// The steps of a word that read results from before it.
    pub early: Lanes,
    /// The least of the lags, up to 64.
    shortest_lag: u32,
}

impl Circuit {
    pub fn new(graph: &NodeGraph) -> Self {
        let mut circuit = Self { shortest_lag: 64, ..Self::default() };
        for (index, node) in graph.nodes().iter().enumerate() {
            let [none, b, a, both] = [0, 1, 2, 3].map(|row| node.gate.apply(row > 1, row % 2 == 1));
            let terms = [none, none ^ a, none ^ b, none ^ a ^ b ^ both];
            for (lanes, term) in circuit.terms.iter_mut().zip(terms) {
                lanes[index] = word_from_bit(term);
            }
            for (lanes, input) in circuit.input_bytes.iter_mut().zip(node.inputs) {
                lanes[index] = input as u64 * 0x0808_0808_0808_0808 + 0x0706_0504_0302_0100;
            }
            let lag = node.delay_steps + 1;
            (circuit.lags[index], circuit.early[index]) = (lag.into(), low_bits(lag));
            circuit.shifts[index] = lag.min(63).into();
            circuit.shortest_lag = circuit.shortest_lag.min(lag);
        }
        circuit
    }

    /// A node's results from its two inputs.
    #[inline(always)]
    pub fn gate(&self, index: usize, a: u64, b: u64) -> u64 {
        let [t0, t1, t2, t3] = &self.terms;
        (t0[index] ^ a & t1[index]) ^ b & (t2[index] ^ a & t3[index])
    }

    /// The results of `gates` over so many steps, given what the early steps read.
    #[inline(always)]
    pub fn resolve<const N: usize>(
        &self,
        early: [u64; N],
        steps: u32,
        gates: impl Fn([u64; N]) -> [u64; N],
    ) -> [u64; N] {
        let (mut results, mut settled) = (gates(early), self.shortest_lag);
        while settled < steps {
            let mut read = early;
            for (index, (read, result)) in read.iter_mut().zip(results).enumerate() {
                *read |= result << (self.shifts[index] % 64) & !self.early[index];
            }
            results = gates(read);
            settled += self.shortest_lag;
        }
        results
    }

    /// Completes what is read of each node over so many steps, given the early ones.
    #[inline(always)]
    pub fn settle<S: Simd>(&self, simd: S, read: &mut Lanes, nodes: usize, steps: u32) {
        match nodes {
            _ if self.shortest_lag >= steps => {}
            ..=VECTOR_NODES => self.pass_over::<_, 1>(simd, read, steps),
            _ => self.pass_over::<_, 2>(simd, read, steps),
        }
    }

    /// With short delays, the early steps of a word decide its later ones. Given the early ones,
    /// each pass gets at least `shortest_lag` more right.
    #[inline(always)]
    fn pass_over<S: Simd, const VECTORS: usize>(&self, simd: S, read: &mut Lanes, steps: u32) {
        let known = *read;
        let mut words = [u64x8::splat(simd, 0); VECTORS];
        for (part, words) in words.iter_mut().enumerate() {
            *words = vector(simd, &known, part);
        }
        let mut settled = self.shortest_lag;
        while settled < steps {
            let last = words;
            for (part, words) in words.iter_mut().enumerate() {
                let [a, b] = [
                    pick(last, vector(simd, &self.input_bytes[0], part)),
                    pick(last, vector(simd, &self.input_bytes[1], part)),
                ];
                let [t0, t1, t2, t3] = &self.terms;
                let result = (vector(simd, t0, part) ^ a & vector(simd, t1, part))
                    ^ b & (vector(simd, t2, part) ^ a & vector(simd, t3, part));
                let late =
                    result << vector(simd, &self.shifts, part) & !vector(simd, &self.early, part);
                *words = vector(simd, &known, part) | late;
            }
            settled += self.shortest_lag;
        }
        for (words, read) in words.iter().zip(read.as_chunks_mut().0) {
            words.store_array(read);
        }
    }
}

#[inline(always)]
fn vector<S: Simd>(simd: S, lanes: &Lanes, part: usize) -> u64x8<S> {
    u64x8::load_array_ref(simd, &lanes.as_chunks().0[part])
}

#[inline(always)]
fn pick<S: Simd, const VECTORS: usize>(words: [u64x8<S>; VECTORS], bytes: u64x8<S>) -> u64x8<S> {
    match VECTORS {
        1 => words[0].swizzle_dyn(bytes.to_bytes()),
        _ => words[0].concat_swizzle_dyn(words[VECTORS - 1], bytes.to_bytes()),
    }
}
