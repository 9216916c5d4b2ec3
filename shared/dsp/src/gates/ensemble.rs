//! Takes the voices of a network with memory through a span together.
//!
//! A loop waits for each count in turn, so one voice alone leaves most of a vector idle.

use super::ceiling::memory_load;
use super::inputs::Inputs;
use super::network::{MAX_GATES, MAX_OUTPUT_BITS, Network};
use super::program::duty_random;
use super::sequential::{Evaluator, LANES, WORD_COUNTS};
use super::voice::Voice;
use std::ops::Range;

/// The network's load times the words of 64 counts that its duties are judged on, at most.
const DUTY_WORK: usize = 256;
const MOST_DUTY_WORDS: usize = 16;

pub(super) struct Ensemble {
    evaluator: Evaluator,
    is_loaded: bool,
    /// The voices that wait, by slot, and the positions that each has to go through.
    waiting: Vec<(usize, Range<u64>)>,
    /// Those whose program is new.
    unjudged: Vec<usize>,
}

impl Ensemble {
    pub fn new(voices: usize) -> Self {
        Self {
            evaluator: Evaluator::new(MAX_GATES),
            is_loaded: false,
            waiting: Vec::with_capacity(voices),
            unjudged: Vec::with_capacity(voices),
        }
    }

    /// Must be called before playing another network than the last.
    pub fn forget(&mut self) {
        self.is_loaded = false;
        self.waiting.clear();
        self.unjudged.clear();
    }

    pub fn join(&mut self, slot: usize, positions: Range<u64>, is_program_new: bool) {
        self.waiting.extend((!positions.is_empty()).then_some((slot, positions)));
        self.unjudged.extend(is_program_new.then_some(slot));
    }

    /// Works out all that the voices have joined for.
    pub fn play(&mut self, network: &Network, voices: &mut [Voice]) {
        if self.waiting.is_empty() && self.unjudged.is_empty() {
            return;
        }
        if !std::mem::replace(&mut self.is_loaded, true) {
            self.evaluator.load(network);
        }
        for slots in self.unjudged.chunks(LANES) {
            estimate_duties(&mut self.evaluator, memory_load(network), slots, voices);
        }
        for members in self.waiting.chunks_mut(LANES) {
            step(&mut self.evaluator, members, voices);
        }
        self.waiting.clear();
        self.unjudged.clear();
    }
}

fn step(evaluator: &mut Evaluator, members: &mut [(usize, Range<u64>)], voices: &mut [Voice]) {
    evaluator.clear();
    for (lane, &(slot, _)) in members.iter().enumerate() {
        evaluator.add_lane(&voices[slot].program.forced);
        evaluator.recall(lane, &voices[slot].memory);
    }
    while members.iter().any(|(_, positions)| !positions.is_empty()) {
        let mut counts = [0; LANES];
        for (lane, (slot, positions)) in members.iter().enumerate() {
            counts[lane] = (positions.end - positions.start).min(WORD_COUNTS.into()) as u32;
            if counts[lane] > 0 {
                let inputs = voices[*slot].counter.inputs().words(positions.start, counts[lane]);
                evaluator.set_inputs(lane, &inputs, 0);
            }
        }
        evaluator.run(&counts);
        for (lane, (slot, positions)) in members.iter_mut().enumerate() {
            let Voice { program, rings, .. } = &mut voices[*slot];
            for (tap, ring) in program.taps.iter().zip(&mut **rings) {
                ring.write_at(positions.start, counts[lane], evaluator.word(lane, tap.wire).into());
            }
            positions.start += u64::from(counts[lane]);
        }
    }
    for (lane, &(slot, _)) in members.iter().enumerate() {
        evaluator.keep(lane, &mut voices[slot].memory);
    }
}

/// Estimates each tap's duty from an empty memory. The slow bits are scattered, which clocks
/// whatever hangs on them.
fn estimate_duties(evaluator: &mut Evaluator, load: usize, slots: &[usize], voices: &mut [Voice]) {
    evaluator.clear();
    slots.iter().for_each(|&slot| evaluator.add_lane(&voices[slot].program.forced));
    let (mut random, words) = (duty_random(), (DUTY_WORK / load).clamp(1, MOST_DUTY_WORDS));
    for _ in 0..words {
        let mut inputs = Inputs::default().words(0, 64);
        inputs[u64::BITS.ilog2() as usize..].fill_with(|| random.word());
        let mut ones = [[0; MAX_OUTPUT_BITS]; LANES];
        for first in [0, WORD_COUNTS] {
            (0..slots.len()).for_each(|lane| evaluator.set_inputs(lane, &inputs, first));
            evaluator.run(&[WORD_COUNTS; LANES]);
            for (lane, &slot) in slots.iter().enumerate() {
                for (ones, tap) in ones[lane].iter_mut().zip(&voices[slot].program.taps) {
                    *ones += evaluator.word(lane, tap.wire).count_ones();
                }
            }
        }
        for (ones, &slot) in ones.iter().zip(slots) {
            for (&ones, tap) in ones.iter().zip(&mut voices[slot].program.taps) {
                tap.duty += ones as f32 / (64 * words) as f32;
            }
        }
    }
}
