//! A network's gates, applied to 64 steps at once.

use super::{MAX_NODES, NodeGraph};
use crate::stream::{low_bits, word_from_bit};

/// A number for each node.
pub(super) type Lanes = [u64; MAX_NODES];

/// A wiring, laid out for 64 steps at once.
#[derive(Default)]
pub(super) struct Circuit {
    /// A gate is `t0 ^ a·t1 ^ b·(t2 ^ a·t3)`.
    pub terms: [Lanes; 4],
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

    /// What the later steps of a word read of a node's results in that word.
    #[inline(always)]
    pub fn read_late(&self, index: usize, results: u64) -> u64 {
        results << (self.shifts[index] % 64) & !self.early[index]
    }

    /// Whether so many steps read nothing but results from before them.
    #[inline(always)]
    pub fn is_all_early(&self, steps: u32) -> bool {
        self.shortest_lag >= steps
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
                *read |= self.read_late(index, result);
            }
            results = gates(read);
            settled += self.shortest_lag;
        }
        results
    }
}
