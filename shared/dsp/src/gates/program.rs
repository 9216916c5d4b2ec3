//! A network folded down to the gates that matter, and run on 1,024 counts at a time.

use super::network::{MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network};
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

/// A wire or its opposite. Inverters and buffers cost nothing this way.
#[derive(Clone, Copy, Default)]
struct Signal {
    wire: u16,
    inverted: bool,
}

#[derive(Clone, Copy)]
struct Step {
    from: [u16; 2],
    to: u16,
    terms: u8,
}

/// A wire that is heard, in one output bit or several.
#[derive(Clone, Copy)]
pub(super) struct HeardWire {
    wire: u16,
    /// What a one on it adds to the sample.
    pub weight: i32,
    /// The same, with each output bit scaled by its place in the stereo field.
    pub side_weight: f32,
    /// Roughly the share of the period for which it is one.
    pub duty: f32,
}

/// What is left to compute of a network. A sample is `base` plus the weights of the taps at one.
pub(super) struct Program {
    inputs: usize,
    steps: Vec<Step>,
    /// The heaviest first.
    pub taps: Vec<HeardWire>,
    pub base: i32,
    /// The largest sample.
    pub full_scale: i32,
}

impl Program {
    pub fn with_room() -> Self {
        let (steps, taps) = (Vec::with_capacity(MAX_GATES), Vec::with_capacity(MAX_OUTPUT_BITS));
        Self { inputs: 0, steps, taps, base: 0, full_scale: 1 }
    }

    pub fn copy_from(&mut self, other: &Self) {
        (self.inputs, self.base, self.full_scale) = (other.inputs, other.base, other.full_scale);
        self.steps.clone_from(&other.steps);
        self.taps.clone_from(&other.taps);
    }

    /// What one step of a sample is worth in a value of -1..=1.
    pub fn step(&self) -> f32 {
        2.0 / self.full_scale as f32
    }

    /// Adds output bit `bit` of `bits`. They lie left and right in turn, and the top one, which
    /// outweighs all the rest, only part of the way.
    fn hear(&mut self, Signal { wire, inverted }: Signal, bit: usize, bits: usize) {
        self.base += i32::from(inverted) << bit;
        if wire != 0 {
            let weight = if inverted { -(1 << bit) } else { 1 << bit };
            let pan = match bits - 1 - bit {
                0 => 0.4,
                rank if rank % 2 == 1 => -1.0,
                _ => 1.0,
            };
            let index = self.taps.iter().position(|tap| tap.wire == wire).unwrap_or_else(|| {
                self.taps.push(HeardWire { wire, weight: 0, side_weight: 0.0, duty: 0.0 });
                self.taps.len() - 1
            });
            self.taps[index].weight += weight;
            self.taps[index].side_weight += weight as f32 * pan;
        }
    }
}

/// The working space for compiling and running programs.
pub(super) struct Machine {
    simd: Level,
    wires: Box<[BitBlock]>,
    signals: Vec<Signal>,
    renamed: Vec<Option<u16>>,
    spare_wires: Vec<u16>,
}

impl Machine {
    pub fn new() -> Self {
        Self {
            simd: Level::new(),
            wires: vec![BitBlock([0; _]); WIRES].into(),
            signals: Vec::with_capacity(MAX_INPUTS + MAX_GATES),
            renamed: Vec::with_capacity(WIRES),
            spare_wires: Vec::with_capacity(MAX_GATES),
        }
    }

    /// Makes the program whose sample has the gates `heard` as its bits.
    pub fn compile(&mut self, network: &Network, heard: Range<usize>, program: &mut Program) {
        program.inputs = network.inputs;
        self.fold(network, &mut program.steps);
        program.taps.clear();
        (program.base, program.full_scale) = (0, (1 << heard.len()) - 1);
        for (bit, number) in heard.clone().enumerate() {
            program.hear(self.signals[network.inputs + number], bit, heard.len());
        }
        program.taps.sort_unstable_by_key(|tap| (Reverse(tap.weight.abs()), tap.wire));
        self.prune(program);
        self.estimate_duties(program);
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

    /// Works out some blocks, and hands over each one's number with each tap's index and bits. The
    /// counter's fastest `skipped_bits` stay at 0, and the others count the positions.
    #[inline]
    pub fn run(
        &mut self,
        program: &Program,
        blocks: Range<u64>,
        skipped_bits: u32,
        mut take: impl FnMut(u64, usize, &BitBlock),
    ) {
        let wires = &mut *self.wires;
        let skipped = (skipped_bits as usize).min(program.inputs);
        let fast = (program.inputs - skipped).min(FAST_BITS.len());
        wires[1..][..skipped].fill(BitBlock([0; _]));
        wires[1 + skipped..][..fast].copy_from_slice(&FAST_BITS[..fast]);
        dispatch!(self.simd, simd => for block in blocks {
            for (bit, wire) in wires[1..=program.inputs][skipped + fast..].iter_mut().enumerate() {
                let level = u64x8::splat(simd, word_from_bit(block >> bit & 1 == 1));
                wire.0.as_chunks_mut::<LANES>().0.iter_mut().for_each(|words| level.store_slice(words));
            }
            run_steps(simd, &program.steps, wires);
            for (index, tap) in program.taps.iter().enumerate() {
                take(block, index, &wires[usize::from(tap.wire)]);
            }
        });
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
