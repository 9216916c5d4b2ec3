//! Works out a network with memory for sixteen notes at once. Each has a lane of every vector, and
//! in it a word of up to 32 counts, the earliest lowest.
//!
//! Memory gates and delays work on whole words. Only a loop cannot: its gates are worked out over
//! and over, and each pass puts at least one more count right.

use super::gate::{Function, Memory};
use super::network::{MAX_GATES, MAX_INPUTS, Network};
use super::schedule::{Schedule, Step};
use crate::stream::low_bits;
use fearless_simd::{Level, dispatch, prelude::*, u32x4, u32x16};

pub(super) const LANES: usize = 16;
pub(super) const WORD_COUNTS: u32 = u32::BITS;
/// So few notes take the narrowest vectors, which cost a quarter as much.
const FEW_LANES: usize = 4;
const VALUE: u8 = 1;
const OPERAND_B: u8 = 2;

/// All that a note remembers: each gate's value and its operand `b`, at the last count.
#[doc(hidden)]
#[derive(Clone)]
pub struct MemoryState([u8; MAX_GATES]);

impl Default for MemoryState {
    fn default() -> Self {
        Self([0; _])
    }
}

impl MemoryState {
    pub(super) fn value(&self, wire: u16) -> bool {
        self.0[gate_of(wire)] & VALUE != 0
    }
}

fn gate_of(wire: u16) -> usize {
    usize::from(wire) - MAX_INPUTS
}

/// One wire's word in each lane.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Words([u32; LANES]);

/// For each gate, the set of lanes in which something is so.
type LaneSets = Box<[u16]>;

/// A network, and the notes that are going through it.
pub(super) struct Evaluator {
    pub simd: Level,
    schedule: Schedule,
    lanes: usize,
    wires: Box<[Words]>,
    /// Where the gate, and where its `b`, was 1 at the last count.
    last_values: LaneSets,
    last_operands: LaneSets,
    /// Where a bend holds it, and where at 1.
    forced: LaneSets,
    forced_ones: LaneSets,
}

impl Evaluator {
    /// Room for so many gates.
    pub fn new(gates: usize) -> Self {
        let sets = || vec![0; gates].into();
        Self {
            simd: crate::vectors::level(),
            schedule: Schedule::with_room(gates),
            lanes: 0,
            wires: vec![Words([0; _]); MAX_INPUTS + 2 * gates].into(),
            last_values: sets(),
            last_operands: sets(),
            forced: sets(),
            forced_ones: sets(),
        }
    }

    pub fn load(&mut self, network: &Network) {
        self.schedule.load(network);
    }

    /// Frees every lane.
    pub fn clear(&mut self) {
        let Self { last_values, last_operands, forced, forced_ones, .. } = self;
        for sets in [last_values, last_operands, forced, forced_ones] {
            sets[..self.schedule.steps.len()].fill(0);
        }
        self.lanes = 0;
    }

    /// Gives the next lane to a note with an empty memory, and the gates that its bend holds.
    pub fn add_lane(&mut self, forced: &[Option<bool>]) {
        let sets = self.forced.iter_mut().zip(&mut self.forced_ones);
        for ((anywhere, at_one), &bit) in sets.zip(forced) {
            *anywhere |= u16::from(bit.is_some()) << self.lanes;
            *at_one |= u16::from(bit == Some(true)) << self.lanes;
        }
        self.lanes += 1;
    }

    /// Fills a new lane's memory.
    pub fn recall(&mut self, lane: usize, memory: &MemoryState) {
        let sets = self.last_values.iter_mut().zip(&mut self.last_operands);
        for ((values, operands), gate) in sets.zip(&memory.0[..self.schedule.steps.len()]) {
            *values |= u16::from(gate & VALUE != 0) << lane;
            *operands |= u16::from(gate & OPERAND_B != 0) << lane;
        }
    }

    /// Hands a lane's memory back.
    pub fn keep(&self, lane: usize, memory: &mut MemoryState) {
        let sets = self.last_values.iter().zip(&self.last_operands);
        for ((values, operands), gate) in sets.zip(&mut memory.0[..self.schedule.steps.len()]) {
            let [value, operand] = [values, operands].map(|set| u8::from(set & 1 << lane != 0));
            *gate = (value * VALUE) | (operand * OPERAND_B);
        }
    }

    /// What a gate gave at a lane's last count.
    pub fn last(&self, lane: usize, number: usize) -> bool {
        self.last_values[number] >> lane & 1 == 1
    }

    /// Sets a lane's counter to the bits of `inputs` from `first` on.
    pub fn set_inputs(&mut self, lane: usize, inputs: &[u64; MAX_INPUTS], first: u32) {
        for (wire, word) in self.wires.iter_mut().zip(inputs) {
            wire.0[lane] = (word >> first) as u32;
        }
    }

    /// A wire at the counts of the last run.
    pub fn word(&self, lane: usize, wire: u16) -> u32 {
        self.wires[usize::from(wire)].0[lane]
    }

    /// Moves each lane on by its own number of counts, from none to a word's.
    pub fn run(&mut self, counts: &[u32; LANES]) {
        match self.lanes {
            ..=FEW_LANES => dispatch!(self.simd, simd => self.run_in::<_, u32x4<_>>(simd, counts)),
            _ => dispatch!(self.simd, simd => self.run_in::<_, u32x16<_>>(simd, counts)),
        }
    }

    #[inline(always)]
    fn run_in<S: Simd, V: Vector<S>>(&mut self, simd: S, counts: &[u32; LANES]) {
        let (counts, in_loop) = (&counts[..self.lanes], self.schedule.in_loop.clone());
        let mut counted = Words([0; _]);
        counted.0.iter_mut().zip(counts).for_each(|(bits, &count)| *bits = low_bits(count) as u32);
        let counted: V = load(simd, &counted);

        self.pass::<S, V>(simd, 0..in_loop.start);
        // Most loops stand still for most counts, so that is the first guess.
        for step in &self.schedule.steps[in_loop.clone()] {
            if let Some(late) = step.late {
                let guess: V = all_bits_in(simd, self.last_values[gate_of(step.to)]);
                store(guess, &mut self.wires[usize::from(late)]);
            }
        }
        for _ in 0..counts.iter().copied().max().unwrap_or(0) {
            if (self.pass::<S, V>(simd, in_loop.clone()) & counted).simd_eq(0).all_true() {
                break;
            }
        }
        self.pass::<S, V>(simd, in_loop.end..self.schedule.steps.len());
        self.remember(simd, counted ^ counted >> 1);
    }

    /// Works out some steps, and returns the counts at which anything changed for a `was`.
    #[inline(always)]
    fn pass<S: Simd, V: Vector<S>>(&mut self, simd: S, steps: std::ops::Range<usize>) -> V {
        let (wires, mut changes) = (&mut *self.wires, V::splat(simd, 0));
        for &Step { function, from, to, late } in &self.schedule.steps[steps] {
            let gate = gate_of(to);
            let a: V = load(simd, &wires[usize::from(from[0])]);
            let b: V = load(simd, &wires[usize::from(from[1])]);
            let mut word = match function {
                Function::Logic(op) => {
                    let [one, with_a, with_b, with_both] = op.terms();
                    a & (b & with_both as u32 ^ with_a as u32) ^ (b & with_b as u32 ^ one as u32)
                }
                Function::Memory(memory) => {
                    let last = low_bit_in(simd, self.last_values[gate]);
                    let last_b = low_bit_in(simd, self.last_operands[gate]);
                    of_memory(memory, [a, b], [last, last_b])
                }
            };
            if self.forced[gate] != 0 {
                word &= all_bits_in::<S, V>(simd, !self.forced[gate]);
                word |= all_bits_in::<S, V>(simd, self.forced_ones[gate]);
            }
            store(word, &mut wires[usize::from(to)]);
            if let Some(late) = late {
                let wire = &mut wires[usize::from(late)];
                let delayed = word << 1 | low_bit_in::<S, V>(simd, self.last_values[gate]);
                changes |= delayed ^ load::<S, V>(simd, wire);
                store(delayed, wire);
            }
        }
        changes
    }

    /// Notes each gate at the one bit that each lane has in `last_count`, if it has one.
    #[inline(always)]
    fn remember<S: Simd, V: Vector<S>>(&mut self, simd: S, last_count: V) {
        let resting = last_count.simd_eq(0).to_bitmask() as u16;
        for step in &self.schedule.steps {
            let gate = gate_of(step.to);
            let (value, operand) = (&mut self.last_values[gate], &mut self.last_operands[gate]);
            for (set, wire) in [(value, step.to), (operand, step.from[1])] {
                let word: V = load(simd, &self.wires[usize::from(wire)]);
                *set = *set & resting | !(word & last_count).simd_eq(0).to_bitmask() as u16;
            }
        }
    }
}

/// A word for each of the first lanes.
trait Vector<S: Simd>: SimdInt<S, Element = u32> {}
impl<S: Simd, V: SimdInt<S, Element = u32>> Vector<S> for V {}

/// A memory gate's words, given its own value and that of `b` at the count before them.
#[inline(always)]
fn of_memory<S: Simd, V: Vector<S>>(memory: Memory, [a, b]: [V; 2], [last, last_b]: [V; 2]) -> V {
    let rises = b & !(b << 1 | last_b);
    let (set, keep) = match memory {
        Memory::Latch => (a & b, !b),
        Memory::FlipFlop => (a & rises, !rises),
        Memory::SetReset => (a & !b, !(a | b)),
        Memory::Toggle => {
            let mut parities = a & rises ^ last;
            for distance in [1, 2, 4, 8, 16] {
                parities ^= parities << distance;
            }
            return parities;
        }
    };
    // A one that is set travels up through the counts that keep it, as a carry does in a sum.
    set | keep & !((set | keep) + (set + last))
}

/// 1 in the lanes of a set, and 0 in the others.
#[inline(always)]
fn low_bit_in<S: Simd, V: Vector<S>>(simd: S, lanes: u16) -> V {
    const OWN_BITS: Words =
        Words([1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768]);
    (load::<S, V>(simd, &OWN_BITS) & u32::from(lanes)).min(1)
}

#[inline(always)]
fn all_bits_in<S: Simd, V: Vector<S>>(simd: S, lanes: u16) -> V {
    V::splat(simd, 0) - low_bit_in::<S, V>(simd, lanes)
}

#[inline(always)]
fn load<S: Simd, V: Vector<S>>(simd: S, words: &Words) -> V {
    V::from_slice(simd, &words.0[..V::LEN])
}

#[inline(always)]
fn store<S: Simd, V: Vector<S>>(vector: V, words: &mut Words) {
    vector.store_slice(&mut words.0[..V::LEN]);
}
