//! Folds a network down to the gates that matter, and runs them on 1,024 counts at a time.

use super::ceiling::memory_load;
use super::inputs::{Inputs, Steady};
use super::network::{MAX_GATES, MAX_INPUTS, Network};
use super::program::{Program, Signal, Step};
use super::sequential::{Evaluator, MemoryState, wire_of};
use crate::random::Random;
use crate::stream::word_from_bit;
use fearless_simd::{Level, dispatch, prelude::*, u64x8};
use std::cmp::Reverse;
use std::ops::Range;

const LANES: usize = 8;
const BLOCK_WORDS: usize = 2 * LANES;
/// How many counts one run works out.
pub(super) const BLOCK_COUNTS: u64 = 64 * BLOCK_WORDS as u64;
/// Wire 0 is always 0. The counter's bits follow, and then one wire for each step.
const FIRST_STEP_WIRE: usize = 1 + MAX_INPUTS;
const WIRES: usize = FIRST_STEP_WIRE + MAX_GATES;
const PURPOSE_DUTY: u64 = 0x6761_7465_0005;
/// The load of a network with memory times the words that its duties are judged on, at most.
const DUTY_WORK: usize = 256;

/// One signal at every count of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct BitBlock(pub [u64; BLOCK_WORDS]);

/// The counter's fastest bits, which are the same in every block.
const FAST_BITS: [BitBlock; BLOCK_COUNTS.ilog2() as usize] = {
    let mut bits = [BitBlock([0; _]); _];
    let mut index = 0;
    while index < bits.len() * BLOCK_COUNTS as usize {
        let (bit, count) = (index / BLOCK_COUNTS as usize, index % BLOCK_COUNTS as usize);
        bits[bit].0[count / 64] |= ((count >> bit & 1) as u64) << (count % 64);
        index += 1;
    }
    bits
};

/// Which of `x`, `y` and `x & y` a step XORs together, as masks.
const TERMS: [[u64; 3]; 8] = {
    let mut masks = [[0; 3]; 8];
    let mut index = 0;
    while index < 8 * 3 {
        masks[index / 3][index % 3] = word_from_bit((index / 3) >> (index % 3) & 1 == 1);
        index += 1;
    }
    masks
};

/// The working space for compiling and running programs.
pub(super) struct Machine {
    simd: Level,
    wires: Box<[BitBlock]>,
    signals: Vec<Signal>,
    renamed: Vec<Option<u16>>,
    spare_wires: Vec<u16>,
    pub evaluator: Evaluator,
}

impl Machine {
    pub fn new() -> Self {
        Self {
            simd: crate::vectors::level(),
            wires: vec![BitBlock([0; _]); WIRES].into(),
            signals: Vec::with_capacity(MAX_INPUTS + MAX_GATES),
            renamed: Vec::with_capacity(WIRES),
            spare_wires: Vec::with_capacity(MAX_GATES),
            evaluator: Evaluator::new(),
        }
    }

    /// Makes the program whose sample has the gates `heard` as its bits.
    pub fn compile(&mut self, network: &Network, heard: Range<usize>, program: &mut Program) {
        program.inputs = network.inputs;
        if network.has_memory() {
            program.steps.clear();
            program.schedule.load(network);
        } else {
            program.schedule.clear();
            self.fold(network, &mut program.steps);
        }
        program.taps.clear();
        (program.base, program.full_scale) = (0, (1 << heard.len()) - 1);
        for (bit, number) in heard.clone().enumerate() {
            let signal = match network.has_memory() {
                true => Signal { wire: wire_of(number), inverted: false },
                false => self.signals[network.inputs + number],
            };
            program.hear(signal, bit, heard.len());
        }
        program.taps.sort_unstable_by_key(|tap| (Reverse(tap.weight.abs()), tap.wire));
        if network.has_memory() {
            self.estimate_duties_with_memory(program, memory_load(network));
        } else {
            self.prune(program);
            self.estimate_duties(program);
        }
    }

    /// Gives each gate a signal, and a step only if it depends on two different wires.
    fn fold(&mut self, network: &Network, steps: &mut Vec<Step>) {
        steps.clear();
        self.signals.clear();
        self.signals
            .extend((1..=network.inputs as u16).map(|wire| Signal { wire, inverted: false }));
        let mut before = 0;
        for layer in &network.layers {
            for gate in &network.gates[layer.clone()] {
                let [x, y] = gate.operands.map(|place| self.signals[before + usize::from(place)]);
                // The gate's table, as a function of the two wires. Wire 0 never shows a one, and
                // one wire read twice is counted as the first alone.
                let result = |on_x: bool, on_y: bool| {
                    let on_y = if x.wire == y.wire { on_x } else { on_y };
                    let (on_x, on_y) = (on_x & (x.wire != 0), on_y & (y.wire != 0));
                    gate.op.of_bits(on_x ^ x.inverted, on_y ^ y.inverted)
                };
                let inverted = result(false, false);
                let (with_x, with_y) = (result(true, false), result(false, true));
                let terms = u8::from(with_x ^ inverted)
                    | u8::from(with_y ^ inverted) << 1
                    | u8::from(result(true, true) ^ with_x ^ with_y ^ inverted) << 2;
                let to = (FIRST_STEP_WIRE + steps.len()) as u16;
                if terms > 2 {
                    steps.push(Step { from: [x.wire, y.wire], to, terms });
                }
                let wire = [0, x.wire, y.wire, to][usize::from(terms.min(3))];
                self.signals.push(Signal { wire, inverted });
            }
            before = network.inputs + layer.start;
        }
    }

    /// Drops the steps that no tap depends on. The rest take turns on as few wires as they can,
    /// which keeps a large network within the processor's nearest cache.
    fn prune(&mut self, program: &mut Program) {
        let Self { renamed, spare_wires, .. } = self;
        renamed.clear();
        renamed.extend((0..FIRST_STEP_WIRE as u16).map(Some));
        renamed.resize(FIRST_STEP_WIRE + program.steps.len(), None);
        spare_wires.clear();
        spare_wires.extend((FIRST_STEP_WIRE as u16..renamed.len() as u16).rev());
        // Going backwards, a wire is taken at its last reading and given up where it is written.
        let read = |wire: &mut u16, renamed: &mut [Option<u16>], spare_wires: &mut Vec<u16>| {
            let name = &mut renamed[usize::from(*wire)];
            *name = name.or_else(|| spare_wires.pop());
            *wire = name.unwrap_or_default();
        };
        program.taps.iter_mut().for_each(|tap| read(&mut tap.wire, renamed, spare_wires));
        for step in program.steps.iter_mut().rev() {
            step.to = renamed[usize::from(step.to)].unwrap_or_default();
            if step.to != 0 {
                spare_wires.push(step.to);
                step.from.iter_mut().for_each(|wire| read(wire, renamed, spare_wires));
            }
        }
        program.steps.retain(|step| step.to != 0);
    }

    /// Estimates each tap's duty from one block of counts scattered over the period.
    fn estimate_duties(&mut self, program: &mut Program) {
        let mut random = Random::new(0, PURPOSE_DUTY);
        for (bit, wire) in self.wires[1..=program.inputs].iter_mut().enumerate() {
            let scattered = || BitBlock(std::array::from_fn(|_| random.word()));
            *wire = FAST_BITS.get(bit).copied().unwrap_or_else(scattered);
        }
        dispatch!(self.simd, simd => run_steps(simd, &program.steps, &mut self.wires));
        for tap in &mut program.taps {
            let words = self.wires[usize::from(tap.wire)].0;
            tap.duty = words.map(u64::count_ones).iter().sum::<u32>() as f32 / BLOCK_COUNTS as f32;
        }
    }

    /// The same from an empty memory. The slow bits are scattered, which clocks whatever hangs on them.
    fn estimate_duties_with_memory(&mut self, program: &mut Program, load: usize) {
        let (mut random, mut state) = (Random::new(0, PURPOSE_DUTY), MemoryState::default());
        let words = (DUTY_WORK / load).clamp(1, BLOCK_WORDS);
        for _ in 0..words {
            let mut inputs = Inputs::default().words(0, 64);
            inputs[u64::BITS.ilog2() as usize..].fill_with(|| random.word());
            self.evaluator.run(&program.schedule, &inputs, 64, &mut state);
            for tap in &mut program.taps {
                let ones = self.evaluator.words[usize::from(tap.wire)].count_ones();
                tap.duty += ones as f32 / (64 * words) as f32;
            }
        }
    }

    /// Works out some blocks, and hands over each one's number with each tap's index and bits.
    #[inline]
    pub fn run(
        &mut self,
        program: &Program,
        blocks: Range<u64>,
        Steady { skipped_bits, split, high_bits }: Steady,
        mut take: impl FnMut(u64, usize, &BitBlock),
    ) {
        let wires = &mut *self.wires;
        let own = program.inputs.min(split as usize);
        let skipped = (skipped_bits as usize).min(own);
        let fast = (own - skipped).min(FAST_BITS.len());
        wires[1..][..skipped].fill(BitBlock([0; _]));
        wires[1 + skipped..][..fast].copy_from_slice(&FAST_BITS[..fast]);
        for bit in own..program.inputs {
            wires[1 + bit] = BitBlock([word_from_bit(high_bits >> bit & 1 == 1); _]);
        }
        dispatch!(self.simd, simd => for block in blocks {
            for (bit, wire) in wires[1..=own][skipped + fast..].iter_mut().enumerate() {
                let level = u64x8::splat(simd, word_from_bit(block >> bit & 1 == 1));
                wire.0.as_chunks_mut::<LANES>().0.iter_mut().for_each(|words| level.store_slice(words));
            }
            run_steps(simd, &program.steps, wires);
            for (index, tap) in program.taps.iter().enumerate() {
                take(block, index, &wires[usize::from(tap.wire)]);
            }
        });
    }

    /// The same for the blocks of some positions, among which a second counter turns. What they
    /// hold at other positions is of no use.
    pub fn run_turning(
        &mut self,
        program: &Program,
        positions: Range<u64>,
        inputs: Inputs,
        mut take: impl FnMut(u64, usize, &BitBlock),
    ) {
        for block in positions.start / BLOCK_COUNTS..positions.end.div_ceil(BLOCK_COUNTS) {
            for (index, first) in (block * BLOCK_COUNTS..).step_by(64).take(BLOCK_WORDS).enumerate()
            {
                if first + 64 > positions.start && first < positions.end {
                    let wires = self.wires[1..=program.inputs].iter_mut();
                    wires
                        .zip(inputs.words(first, 64))
                        .for_each(|(wire, word)| wire.0[index] = word);
                }
            }
            dispatch!(self.simd, simd => run_steps(simd, &program.steps, &mut self.wires));
            for (index, tap) in program.taps.iter().enumerate() {
                take(block, index, &self.wires[usize::from(tap.wire)]);
            }
        }
    }
}

#[inline(always)]
fn run_steps<S: Simd>(simd: S, steps: &[Step], wires: &mut [BitBlock]) {
    for step in steps {
        let (x, y) = (&wires[usize::from(step.from[0])], &wires[usize::from(step.from[1])]);
        let [with_x, with_y, with_both] = TERMS[usize::from(step.terms % 8)];
        let mut result = BitBlock([0; _]);
        for first in (0..BLOCK_WORDS).step_by(LANES) {
            let x = u64x8::from_slice(simd, &x.0[first..][..LANES]);
            let y = u64x8::from_slice(simd, &y.0[first..][..LANES]);
            (x & (y & with_both ^ with_x) ^ y & with_y)
                .store_slice(&mut result.0[first..][..LANES]);
        }
        wires[usize::from(step.to)] = result;
    }
}
