//! Both kinds of shift register, as the stream of the bits that are shifted in. Bit `j` of the
//! state is the bit that went in `j` steps ago.

use super::Feedback;
use crate::register::Register;
use crate::stream::{Bits, Chunk, SpanRing, chunks, low_bits};
use std::ops::Range;

const MOST_BLOCKWISE_TAPS: u32 = 16;
const BLOCK_WORDS: usize = 4;
const BLOCK_BITS: u64 = 64 * BLOCK_WORDS as u64;

/// A feedback-with-carry register. Its future is the 2-adic expansion of `-rest / connection`, so
/// one multiplication gives 64 steps.
#[derive(Clone, Copy, Default)]
struct Carry {
    connection: u64,
    /// `-1 / connection`, modulo 2^64.
    reciprocal: u64,
    rest: u64,
}

impl Carry {
    /// The register in a state, with an empty carry.
    fn new(taps: u32, state: u32) -> Self {
        let connection = 2 * u64::from(taps) - 1;
        // Newton's method doubles the number of right bits, and an odd number starts with three.
        let inverse = (0..5).fold(connection, |inverse: u64, _| {
            inverse.wrapping_mul(2u64.wrapping_sub(connection.wrapping_mul(inverse)))
        });
        let tapped = |step: u32| u64::from((state & taps >> step).count_ones()) << step;
        // Nothing and the whole are the two fractions that would be all zeros or all ones.
        let rest = ((0..32).map(tapped).sum::<u64>() % connection).max(1);
        Self { connection, reciprocal: inverse.wrapping_neg(), rest }
    }

    #[inline]
    fn take(&mut self, count: u32) -> u64 {
        let bits = self.rest.wrapping_mul(self.reciprocal) & low_bits(count);
        let sum = u128::from(self.rest) + u128::from(self.connection) * u128::from(bits);
        self.rest = (sum >> count) as u64;
        bits
    }
}

pub(super) struct Shift {
    feedback: Feedback,
    width: u32,
    taps: u32,
    linear: Register,
    /// The position since which the stream has followed the present linear taps.
    linear_since: u64,
    carry: Carry,
    stream: SpanRing,
}

impl Shift {
    pub fn new() -> Self {
        Self {
            feedback: Feedback::Linear,
            width: 1,
            taps: 1,
            linear: Register::new(1, 1),
            linear_since: 0,
            carry: Carry::default(),
            stream: SpanRing::filled(0),
        }
    }

    /// Sets the state before position 0. [`Self::rewire`] must follow.
    pub fn load(&mut self, state: u64) {
        self.stream.write_at(64u64.wrapping_neg(), 64, state.reverse_bits());
    }

    /// Takes on a wiring when `position` is the next step.
    pub fn rewire(&mut self, feedback: Feedback, width: u32, taps: u32, position: u64) {
        (self.feedback, self.width, self.taps) = (feedback, width, taps & low_bits(width) as u32);
        // With no taps, a lone bit walks off the end and is put back: the same as the last tap.
        let taps = if self.taps == 0 { 1 << (width - 1) } else { self.taps };
        self.linear_since = position;
        match feedback {
            Feedback::Linear => self.linear.rewire(width, taps),
            Feedback::Carry => self.carry = Carry::new(taps, self.state_before(position)),
        }
    }

    pub fn run(&mut self, positions: Range<u64>) {
        match self.feedback {
            Feedback::Linear => self.run_linear(positions),
            Feedback::Carry => {
                chunks(positions).for_each(|at| self.stream.write(at, self.carry.take(at.count)));
            }
        }
    }

    fn run_linear(&mut self, Range { mut start, end }: Range<u64>) {
        // A state that would reach zero is stepped singly, and given a one in place of that.
        let mut state = self.state_before(start);
        while start < end && !self.lives_on(state) {
            state = (state << 1 & low_bits(self.width) as u32).max(1);
            self.stream.write(Chunk { position: start, count: 1 }, state.into());
            start += 1;
            self.linear_since = start;
        }
        let has_past = start >= self.linear_since + BLOCK_BITS * u64::from(self.width + 1);
        if has_past && (1..=MOST_BLOCKWISE_TAPS).contains(&self.taps.count_ones()) {
            return self.run_blockwise(start..end);
        }
        let mut past = self.stream.read(start.wrapping_sub(64));
        for chunk in chunks(start..end) {
            let next = self.linear.follow(past);
            self.stream.write(chunk, next);
            past = match chunk.count {
                64 => next,
                count => past >> count | next << (64 - count),
            };
        }
    }

    /// Squaring a polynomial modulo 2 only spreads its terms. So whole blocks of the stream obey the
    /// same taps as its bits do, and a few taps are quicker than any table.
    fn run_blockwise(&mut self, positions: Range<u64>) {
        let blocks = self.stream.words_mut().as_chunks_mut::<BLOCK_WORDS>().0;
        let wrap = blocks.len() - 1;
        for block in positions.start / BLOCK_BITS..positions.end.div_ceil(BLOCK_BITS) {
            let (mut next, mut taps) = ([0; BLOCK_WORDS], self.taps);
            while taps != 0 {
                let tapped = blocks[(block - 1 - u64::from(taps.trailing_zeros())) as usize & wrap];
                next = std::array::from_fn(|word| next[word] ^ tapped[word]);
                taps &= taps - 1;
            }
            blocks[block as usize & wrap] = next;
        }
    }

    /// Whether the state never runs down to zero. The bits up to the last tap lose nothing.
    fn lives_on(&self, state: u32) -> bool {
        match self.taps {
            0 => state.is_power_of_two(),
            taps => state << taps.leading_zeros() != 0,
        }
    }

    #[inline]
    pub fn state_before(&self, position: u64) -> u32 {
        (self.stream.read(position.wrapping_sub(64)).reverse_bits() & low_bits(self.width)) as u32
    }

    pub fn stream(&self) -> Bits<'_> {
        self.stream.bits()
    }

    /// Whether its state before `end` is what it was `period` steps earlier. Even a carry is
    /// decided by 64 bits of the stream.
    pub fn repeats(&self, end: u64, period: u64) -> bool {
        self.stream.read(end - 64) == self.stream.read(end - 64 - period)
    }
}
