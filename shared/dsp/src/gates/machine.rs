//! Runs programs without memory, on up to 2,048 counts with each step.

use super::inputs::Inputs;
use super::program::{Kind, Program, Step, WIRES, duty_random};
use crate::stream::{Chunk, SpanRing, word_from_bit};
use fearless_simd::{Level, dispatch, prelude::*, u64x8};
use std::ops::Range;

const BLOCK_WORDS: usize = 8;
/// Counts are worked out in blocks of so many.
pub(super) const BLOCK_COUNTS: u64 = 64 * BLOCK_WORDS as u64;
/// The most blocks that one step takes. With more, a usual layer would leave the nearest cache.
const WIDEST: usize = 4;
const DUTY_BLOCKS: usize = 2;

/// One signal at every count of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct BitBlock([u64; BLOCK_WORDS]);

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

/// The working space for running programs.
pub(super) struct Machine {
    pub simd: Level,
    /// Each wire has as many blocks in a row as are being worked out at once.
    blocks: Box<[BitBlock]>,
}

impl Machine {
    pub fn new() -> Self {
        let blocks = vec![BitBlock([0; _]); DUTY_BLOCKS * WIRES].into();
        Self { simd: crate::vectors::level(), blocks }
    }

    /// Estimates each tap's duty from counts scattered over the period.
    pub fn estimate_duties(&mut self, program: &mut Program) {
        let (wires, mut random) = (self.blocks.as_chunks_mut::<DUTY_BLOCKS>().0, duty_random());
        for (bit, wire) in wires[1..=program.inputs].iter_mut().enumerate() {
            *wire = match FAST_BITS.get(bit) {
                Some(&fast) => [fast; _],
                None if bit == FAST_BITS.len() => [BitBlock([0; _]), BitBlock([u64::MAX; _])],
                None => std::array::from_fn(|_| BitBlock(std::array::from_fn(|_| random.word()))),
            };
        }
        dispatch!(self.simd, simd => run_steps(simd, program, wires));
        for tap in &mut program.taps {
            let words = wires[usize::from(tap.wire)].iter().flat_map(|block| block.0);
            let ones: u32 = words.map(u64::count_ones).sum();
            tap.duty = ones as f32 / (DUTY_BLOCKS as u64 * BLOCK_COUNTS) as f32;
        }
    }

    /// Works out some blocks, into a ring for each tap. Returns the end of those that it did,
    /// which may be one more.
    pub fn run(
        &mut self,
        program: &Program,
        Range { mut start, end }: Range<u64>,
        inputs: Inputs,
        rings: &mut [SpanRing],
    ) -> u64 {
        let has_room = WIDEST * program.wires <= self.blocks.len();
        while start < end {
            start += match end - start {
                1 => self.run_wide::<1>(program, start, inputs, rings),
                3.. if has_room => self.run_wide::<WIDEST>(program, start, inputs, rings),
                _ => self.run_wide::<2>(program, start, inputs, rings),
            };
        }
        start
    }

    /// Works out `WIDTH` blocks at once, and returns that number.
    fn run_wide<const WIDTH: usize>(
        &mut self,
        program: &Program,
        first_block: u64,
        inputs: Inputs,
        rings: &mut [SpanRing],
    ) -> u64 {
        let wires = self.blocks.as_chunks_mut::<WIDTH>().0;
        dispatch!(self.simd, simd => {
            for (place, block) in (first_block..).take(WIDTH).enumerate() {
                set_inputs(&mut wires[1..=program.inputs], place, inputs, block * BLOCK_COUNTS);
            }
            run_steps(simd, program, wires);
            for (tap, ring) in program.taps.iter().zip(rings) {
                for (bits, block) in wires[usize::from(tap.wire)].iter().zip(first_block..) {
                    for (index, word) in (0..).zip(bits.0) {
                        let position = (block * BLOCK_COUNTS) | (64 * index);
                        ring.write(Chunk { position, count: 64 }, word);
                    }
                }
            }
        });
        WIDTH as u64
    }
}

/// Gives the counter's wires, at one of their places, the block that starts at position `first`.
#[inline(always)]
fn set_inputs<const WIDTH: usize>(
    wires: &mut [[BitBlock; WIDTH]],
    place: usize,
    inputs: Inputs,
    first: u64,
) {
    let count = inputs.count_at(first);
    for (bit, wire) in wires.iter_mut().enumerate() {
        wire[place] = BitBlock([word_from_bit(count >> bit & 1 == 1); _]);
    }
    let own = inputs.high.map_or(wires.len(), |high| wires.len().min(high.split as usize));
    let counting = wires[..own].iter_mut().skip(inputs.skipped_bits as usize);
    counting.zip(&FAST_BITS).for_each(|(wire, fast)| wire[place] = *fast);
    if let Some(high) = inputs.high.filter(|high| high.turns_in(first..first + BLOCK_COUNTS)) {
        for (index, first) in (first..).step_by(64).take(BLOCK_WORDS).enumerate() {
            let words = high.words(first, 64);
            for (wire, word) in wires[own..].iter_mut().zip(&words[own..]) {
                wire[place].0[index] = *word;
            }
        }
    }
}

#[inline(always)]
fn run_steps<S: Simd, const WIDTH: usize>(
    simd: S,
    program: &Program,
    wires: &mut [[BitBlock; WIDTH]],
) {
    /// Which of `x`, `y` and `x & y` each kind XORs together.
    const TERMS: [[u64; 3]; 4] = [[!0, !0, 0], [0, 0, !0], [!0, 0, !0], [!0, !0, !0]];
    let mut rest = &program.steps[..];
    for run in &program.runs {
        let steps;
        (steps, rest) = rest.split_at(run.steps.into());
        match run.kind {
            Some(Kind::Xor) => apply(
                simd,
                steps,
                wires,
                #[inline(always)]
                |x, y, _| x ^ y,
            ),
            Some(Kind::And) => apply(
                simd,
                steps,
                wires,
                #[inline(always)]
                |x, y, _| x & y,
            ),
            Some(Kind::AndNot) => apply(
                simd,
                steps,
                wires,
                #[inline(always)]
                |x, y, _| x & !y,
            ),
            Some(Kind::Or) => apply(
                simd,
                steps,
                wires,
                #[inline(always)]
                |x, y, _| x | y,
            ),
            None => apply(
                simd,
                steps,
                wires,
                #[inline(always)]
                |x, y, kind| {
                    let [with_x, with_y, with_both] = TERMS[kind as usize];
                    x & (y & with_both ^ with_x) ^ y & with_y
                },
            ),
        }
    }
}

#[inline(always)]
fn apply<S: Simd, const WIDTH: usize>(
    simd: S,
    steps: &[Step],
    wires: &mut [[BitBlock; WIDTH]],
    function: impl Fn(u64x8<S>, u64x8<S>, Kind) -> u64x8<S>,
) {
    for &Step { from: [x, y], to, kind } in steps {
        #[expect(
            clippy::needless_range_loop,
            reason = "it picks from three wires, which may be one"
        )]
        for place in 0..WIDTH {
            let x = u64x8::load_array_ref(simd, &wires[usize::from(x)][place].0);
            let y = u64x8::load_array_ref(simd, &wires[usize::from(y)][place].0);
            function(x, y, kind).store_array(&mut wires[usize::from(to)][place].0);
        }
    }
}
