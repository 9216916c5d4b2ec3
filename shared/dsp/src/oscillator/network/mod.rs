//! Steps a Boolean network a word at a time.

mod past;

use super::circuit::{Circuit, Lanes};
use super::graph::MAX_DERIVED_DELAY_STEPS;
use super::short_delays::ShortDelays;
use super::{MAX_DELAY_STEPS, MAX_NODES, Net, NodeGraph};
use crate::stream::{BitDac, BitRing, Chunk, MAX_SPAN_BITS, Plane, chunks};
use fearless_simd::{Level, dispatch, prelude::*};
use std::cell::Cell;
use std::ops::Range;

pub(super) struct Network {
    net: Net,
    graph: NodeGraph,
    circuit: Circuit,
    short_delays: ShortDelays,
    simd: Level,
    /// Each node's results. It shows them `delay_steps` late, and they are read one step later.
    results: [BitRing; MAX_NODES],
    /// How far back from position 0 each ring has been zeroed. Only what is read ever is.
    zeroed_steps: [u64; MAX_NODES],
    /// What the nodes last showed, if their delays have changed since. The next step reads that.
    shown: Option<u64>,
    /// How far the results go. They run ahead to the end of a word, unless the wiring changes.
    known_end: u64,
}

impl Network {
    pub fn new() -> Self {
        let ring = |index| {
            let delay = if index < 4 { MAX_DELAY_STEPS } else { MAX_DERIVED_DELAY_STEPS };
            BitRing::new(delay as usize + MAX_SPAN_BITS + 256, 0)
        };
        Self {
            net: Net::Ring4,
            graph: NodeGraph::default(),
            circuit: Circuit::default(),
            short_delays: ShortDelays::default(),
            simd: crate::vectors::level(),
            results: std::array::from_fn(ring),
            zeroed_steps: [0; _],
            shown: None,
            known_end: 0,
        }
    }

    /// Makes every node's past zero, from the next [`Self::rewire`] on.
    pub fn forget(&mut self) {
        (self.zeroed_steps, self.shown) = ([0; _], None);
    }

    /// Takes on a wiring when `position` is the next step.
    pub fn rewire(&mut self, net: Net, delays: [u32; 4], position: u64) {
        let graph = NodeGraph::new(net, delays);
        if position > 0 && self.shown.is_none() {
            let mut shown = [0];
            self.words(position - 1, &mut shown);
            self.shown = Some(shown[0]);
        }
        (self.net, self.graph, self.circuit) = (net, graph, Circuit::new(&graph));
        self.known_end = position;
        if matches!(net, Net::Random { .. }) {
            self.short_delays = ShortDelays::new(&graph, &self.circuit);
        }
        for (index, node) in graph.nodes().iter().enumerate() {
            let zeroed = &mut self.zeroed_steps[index];
            while *zeroed + position <= u64::from(node.delay_steps) {
                *zeroed += 64;
                self.results[index].write_at(zeroed.wrapping_neg(), 64, 0);
            }
        }
    }

    pub fn run(&mut self, positions: Range<u64>) {
        if positions.end > self.known_end {
            let end = positions.end.next_multiple_of(64);
            let missing = std::mem::replace(&mut self.known_end, end)..end;
            dispatch!(self.simd, simd => self.run_with(simd, missing));
        }
    }

    /// The published networks are written out, so that their nodes stay in registers.
    #[inline(always)]
    fn run_with<S: Simd>(&mut self, simd: S, positions: Range<u64>) {
        match self.net {
            Net::Ring4 => self.run_published(positions, |[n1, n2, n3, n4]| {
                [!(n1 & n2), !(n2 | n3), !(n3 ^ n4), !(n4 & n1)]
            }),
            Net::Cross2 => self.run_published(positions, |[n1, n2]| [!((n1 ^ n2) & n1), !n1]),
            Net::Nand2 => self.run_published(positions, |[n1, n2]| [!(n1 & n2); 2]),
            Net::Random { .. } => {
                for chunk in chunks(positions) {
                    self.step_drawn(simd, chunk);
                }
            }
        }
    }

    #[inline(always)]
    fn step_drawn<S: Simd>(&mut self, simd: S, chunk: Chunk) {
        let (shown, nodes) = (self.shown.take(), self.graph.nodes());
        let early: Lanes = self.read_early(chunk, nodes.len(), shown);
        if self.circuit.is_all_early(chunk.count) {
            for (index, (node, ring)) in nodes.iter().zip(&mut self.results).enumerate() {
                let [a, b] = node.inputs.map(|input| early[input % MAX_NODES]);
                ring.write(chunk, self.circuit.gate(index, a, b));
            }
        } else {
            let results =
                self.short_delays.resolve(simd, &self.circuit, &early, nodes.len(), chunk.count);
            for (ring, &result) in self.results.iter_mut().zip(&results[..nodes.len()]) {
                ring.write(chunk, result);
            }
        }
    }

    /// The positions end with a word.
    #[inline(always)]
    fn run_published<const N: usize>(
        &mut self,
        Range { mut start, end }: Range<u64>,
        gates: impl Fn([u64; N]) -> [u64; N] + Copy,
    ) {
        while start < end {
            // Whole words are the rule, and much simpler to store when that is known.
            if start.is_multiple_of(64) && self.shown.is_none() {
                let words = start / 64..end / 64;
                if !self.circuit.is_all_early(64) {
                    for word in words {
                        self.step(Chunk { position: word * 64, count: 64 }, None, gates);
                    }
                    return;
                }
                start += 64 * self.run_long_delays(words, gates);
            }
            if start < end {
                let (count, shown) = (64 - start % 64, self.shown.take());
                self.step(Chunk { position: start, count: count as u32 }, shown, gates);
                start += count;
            }
        }
    }

    /// Steps whole words of which none reads itself, until a ring would wrap. Says how many.
    #[inline(always)]
    fn run_long_delays<const N: usize>(
        &mut self,
        words: Range<u64>,
        gates: impl Fn([u64; N]) -> [u64; N],
    ) -> u64 {
        let mut count = (words.end - words.start) as usize;
        let (mut sources, mut targets, mut shifts): ([&[_]; N], [&[_]; N], _) =
            ([&[]; N], [&[]; N], [0; N]);
        for (node, ring) in self.results[..N].iter_mut().enumerate() {
            let ring = Cell::from_mut(ring.words_mut()).as_slice_of_cells();
            let from = |word: u64| &ring[word as usize & (ring.len() - 1)..];
            let first = (64 * words.start).wrapping_sub(self.circuit.lags[node]);
            (sources[node], targets[node], shifts[node]) =
                (from(first / 64), from(words.start), first % 64);
            count = count.min(sources[node].len() - 1).min(targets[node].len());
        }
        let (sources, targets) = (sources.map(|it| &it[..=count]), targets.map(|it| &it[..count]));
        for word in 0..count {
            let results = gates(std::array::from_fn(|node| {
                let [low, high] = [word, word + 1].map(|at| u128::from(sources[node][at].get()));
                ((low | high << 64) >> shifts[node]) as u64
            }));
            targets.iter().zip(results).for_each(|(target, result)| target[word].set(result));
        }
        count as u64
    }

    #[inline(always)]
    fn step<const N: usize>(
        &mut self,
        chunk: Chunk,
        shown: Option<u64>,
        gates: impl Fn([u64; N]) -> [u64; N],
    ) {
        let early = self.read_early(chunk, N, shown);
        let results = self.circuit.resolve(early, chunk.count, gates);
        for (ring, result) in self.results.iter_mut().zip(results) {
            ring.write(chunk, result);
        }
    }

    /// What a chunk's steps read of the first `count` nodes, so far as that comes from before it.
    #[inline(always)]
    fn read_early<const N: usize>(
        &self,
        chunk: Chunk,
        count: usize,
        shown: Option<u64>,
    ) -> [u64; N] {
        let mut read = [0; N];
        for (index, read) in read.iter_mut().enumerate().take(count) {
            let first = chunk.position.wrapping_sub(self.circuit.lags[index]);
            *read = self.results[index].read(first) & self.circuit.early[index];
            if let Some(shown) = shown {
                *read = *read & !1 | shown >> index & 1;
            }
        }
        read
    }

    /// The nodes that a DAC hears.
    #[inline(always)]
    pub fn planes(&self, dac: BitDac) -> impl Iterator<Item = Plane<'_>> {
        let nodes = self.graph.nodes().iter().zip(&self.results);
        nodes.skip(dac.offset as usize).zip(0..dac.size).map(move |((node, results), index)| {
            Plane {
                bits: results.bits(),
                lag_bits: node.delay_steps.into(),
                weight: dac.weight(index),
            }
        })
    }
}
