//! Builds the network that plays some planes.
//!
//! The counter's low bits make every pattern that is used, its high bits say which block is
//! playing, and a plane is the sum of its patterns, each switched on by its blocks. All of these
//! products lie in the same few layers, so hardly a gate is spent on carrying.

use super::builder::{Builder, Signal, op_from_fn};
use super::planes::{Blocking, GATHERED_FROM, PIECE_SAMPLES, Planes, ones};
use crate::gates::Network;
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) fn network(planes: &Planes) -> Option<Network> {
    let blocks = planes.patterns.first()?.len();
    let Blocking { held_bits, block_bits } = planes.blocking;
    let first = held_bits + block_bits;
    let number_bits = first..first + blocks.ilog2() as usize;
    let mut decoder =
        Decoder { builder: Builder::default(), blocking: planes.blocking, number_bits };
    let mut bits: Vec<_> = planes.patterns.iter().map(|plane| decoder.plane(plane)).collect();

    // A binary digit is the parity of the Gray digits down to it. Doubling the reach takes few layers.
    let mut builder = decoder.builder;
    for reach in (0..).map(|round| 1 << round).take_while(|&reach| reach < planes.patterns.len()) {
        for plane in (0..bits.len()).filter(|plane| plane & reach != 0) {
            bits[plane] = builder.xor(bits[plane], bits[plane / reach * reach - 1]);
        }
    }
    // Silence lies in the middle of the range.
    bits[0] = bits[0].inverted_if(true);
    bits.reverse();
    builder.finish(&bits)
}

struct Decoder {
    builder: Builder,
    blocking: Blocking,
    /// The counter's bits that number the blocks.
    number_bits: Range<usize>,
}

impl Decoder {
    fn plane(&mut self, patterns: &[u32]) -> Signal {
        let mut uses = BTreeMap::<u32, Vec<usize>>::new();
        for (block, &pattern) in patterns.iter().enumerate().filter(|&(_, &pattern)| pattern != 0) {
            uses.entry(pattern).or_default().push(block);
        }
        let mut terms = Vec::new();
        for (pattern, blocks) in uses {
            let shape = self.pattern(pattern);
            let is_gathered = blocks.len() >= GATHERED_FROM;
            let depth = if is_gathered { 0 } else { shape.depth() };
            let mut switches = self.switches(&blocks, depth);
            if is_gathered && shape != Signal::ONE {
                switches = vec![self.builder.xor_all(switches)];
            }
            terms.extend(switches.into_iter().map(|switch| self.builder.and(shape, switch, 0)));
        }
        self.builder.xor_all(terms)
    }

    /// Signals of which one is on during each of these blocks. Aligned runs share one.
    fn switches(&mut self, mut blocks: &[usize], depth: usize) -> Vec<Signal> {
        let mut switches = Vec::new();
        while let Some(&first) = blocks.first() {
            let is_run = |bits: &usize| {
                let length = 1 << bits;
                first % length == 0 && blocks.get(length - 1) == Some(&(first + length - 1))
            };
            let run_bits = (1..=self.number_bits.len()).take_while(is_run).count();
            let bits = self.number_bits.start + run_bits..self.number_bits.end;
            switches.push(self.equals(bits, first >> run_bits, depth));
            blocks = &blocks[1 << run_bits..];
        }
        switches
    }

    /// On while some of the counter's bits spell `value`.
    fn equals(&mut self, bits: Range<usize>, value: usize, depth: usize) -> Signal {
        match bits.len() {
            0 => Signal::ONE,
            1 => Signal::counter_bit(bits.start).inverted_if(value & 1 == 0),
            count => {
                let middle = bits.start + count / 2;
                let low = self.equals(bits.start..middle, value, 0);
                let high = self.equals(middle..bits.end, value >> (count / 2), 0);
                self.builder.and(low, high, depth)
            }
        }
    }

    /// A pattern and its opposite are the same gates.
    fn pattern(&mut self, pattern: u32) -> Signal {
        let is_opposite = pattern & 1 == 1;
        let pattern = if is_opposite { pattern ^ self.blocking.full() } else { pattern };
        self.part(pattern, 0, self.blocking.block_samples()).inverted_if(is_opposite)
    }

    /// Follows the pattern for `length` samples from `first`, and is 0 in the rest of the block.
    fn part(&mut self, pattern: u32, first: usize, length: usize) -> Signal {
        let part = pattern >> first & ones(length);
        if part == 0 {
            return Signal::ZERO;
        }
        if length > PIECE_SAMPLES {
            let half = length / 2;
            let [early, late] = [first, first + half].map(|first| self.part(pattern, first, half));
            return self.builder.xor(early, late);
        }
        let Blocking { held_bits, block_bits } = self.blocking;
        let op = op_from_fn(|high, low| part >> (2 * u8::from(high) + u8::from(low)) & 1 == 1);
        let [high, low] = [held_bits + 1, held_bits].map(Signal::counter_bit);
        let piece = self.builder.gate(op, high, low, 0);
        let switch = self.equals(held_bits + 2..held_bits + block_bits, first / PIECE_SAMPLES, 0);
        self.builder.and(piece, switch, 0)
    }
}
