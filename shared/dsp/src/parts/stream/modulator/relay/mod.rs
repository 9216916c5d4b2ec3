//! Order 2 at fast clocks, run as a relay: eight legs of each channel's stream at once.
//!
//! The feedback only ever moves an integrator by a multiple of 2, so the samples alone give each
//! leg's first state but for such multiples. Those the loop itself corrects, mostly within eight
//! bits. A leg therefore starts early, from a guess, and counts only if it has reached the true
//! state where the leg before hands over. Any other is run again, bit by bit.
//!
//! The result is exactly that of the plain recurrence, on samples that are cut to 26 binary places
//! to fit a lane.

mod runners;

use super::low::{self, Channel};
use crate::stream::MAX_SPAN_BITS;
use crate::stream::transpose::transpose_squares;
use fearless_simd::{Level, dispatch, f32x4, i32x8, prelude::*};
use runners::Runners;
use std::ops::Range;

const FRACTION_BITS: u32 = 26;
const ONE: i32 = 1 << FRACTION_BITS;
/// How many more binary places a [`Channel`] has.
const FINER_BITS: u32 = low::FRACTION_BITS - FRACTION_BITS;
const LIMIT: i32 = (low::LIMIT >> FINER_BITS) as i32;
const LEGS: usize = 8;
/// Lengths are counted in bytes of the stream. A longer span takes several races, which keeps the
/// work in the nearest cache.
const MOST_RACE_BYTES: usize = 320;
const LEAST_RUN_UP_BYTES: usize = 2;
/// A leg's bits are written 32 at a time.
const LEAST_LEG_BYTES: usize = 4;
/// With room to read a bit ahead.
const MOST_LANE_BYTES: usize = MOST_RACE_BYTES / LEGS + LEAST_RUN_UP_BYTES + LEGS;

/// A value for each leg of each channel.
type Lanes<T> = [[T; LEGS]; 2];

/// Room to work in. Nothing in it outlasts a span.
#[repr(C, align(64))]
pub struct Relay {
    /// Each sample less 1, which is the feedback of a one.
    samples: [[Lanes<i32>; 8]; MOST_LANE_BYTES],
    streams: [[u8; MAX_SPAN_BITS / 8 + 32]; 2],
}

impl Default for Relay {
    fn default() -> Self {
        Self { samples: [[[[0; _]; _]; _]; _], streams: [[0; _]; _] }
    }
}

/// How a race is shared out. A lane starts `leg_bytes` after the one before, and hands over where
/// the next has finished its run-up. The first needs none, and runs that stretch in earnest.
#[derive(Clone, Copy)]
struct Course {
    leg_bytes: usize,
    run_up_bytes: usize,
}

impl Course {
    fn new(bytes: usize) -> Option<Self> {
        let leg_bytes = bytes.saturating_sub(LEAST_RUN_UP_BYTES) / LEGS;
        let run_up_bytes = bytes - LEGS * leg_bytes;
        (leg_bytes >= LEAST_LEG_BYTES).then_some(Self { leg_bytes, run_up_bytes })
    }

    fn lane_bytes(self) -> usize {
        self.run_up_bytes + self.leg_bytes
    }
}

/// Both integrators of every lane.
#[derive(Clone, Copy, Default)]
struct States {
    a: Lanes<i32>,
    b: Lanes<i32>,
}

impl States {
    fn of(&self, side: usize, leg: usize) -> Channel {
        let [a, b] = [self.a[side][leg], self.b[side][leg]];
        Channel::after_bit(i64::from(a) << FINER_BITS, i64::from(b) << FINER_BITS)
    }
}

/// What the lanes went through.
struct Outcome {
    starts: States,
    after_run_up: States,
    ends: States,
    /// A bit for each lane in which a clip would have acted.
    passed_limit: u64,
}

impl Relay {
    pub(super) fn run(
        &mut self,
        simd: Level,
        channels: &mut [Channel; 2],
        positions: Range<u64>,
        samples: [&[f32]; 2],
        words: &mut [[u64; 2]],
    ) {
        let count = (positions.end - positions.start) as usize;
        channels.iter_mut().for_each(|channel| channel.drop_places(FINER_BITS));
        let race_bytes = (count / 8).div_ceil((count / 8).div_ceil(MOST_RACE_BYTES).max(1));
        let mut done = 0;
        while let Some(course) = Course::new(race_bytes.min(count / 8 - done)) {
            let samples = samples.map(|samples| &samples[8 * done..]);
            let outcome = dispatch!(simd, simd => {
                let sums = self.line_up(simd, course, samples);
                self.race(simd, course, guess_starts(course, channels, &sums), done)
            });
            self.hand_over(course, &outcome, channels, done);
            done += LEGS * course.leg_bytes + course.run_up_bytes;
        }
        let sample_at =
            |at: usize, side: usize| (samples[side][at].clamp(-1.0, 1.0) * ONE as f32) as i32;
        run_plainly(
            channels,
            8 * done..count,
            sample_at,
            self.streams.each_mut().map(|it| &mut it[..]),
        );
        self.cut_into_chunks(positions, words);
    }

    /// After the first chunk, all are whole words but the last.
    fn cut_into_chunks(&self, positions: Range<u64>, words: &mut [[u64; 2]]) {
        let (first_count, count) =
            (64 - positions.start as usize % 64, (positions.end - positions.start) as usize);
        let shift = first_count % 8;
        let [left, right] = self.streams.each_ref().map(|it| it[first_count / 8..].as_chunks().0);
        let later_words = words[1..].iter_mut().take(count.div_ceil(64));
        for (words, sides) in later_words.zip(left.array_windows().zip(right.array_windows())) {
            *words = [sides.0, sides.1].map(|&[low, high]| {
                u64::from_le_bytes(low) >> shift | u64::from_le_bytes(high) << 1 << (63 - shift)
            });
        }
        words[0] = self.streams.each_ref().map(|it| u64::from_le_bytes(it.as_chunks().0[0]));
    }

    /// Puts the samples into lanes. Returns where they take integrators that start from zero in
    /// the time of a leg, but for multiples of 2.
    #[inline(always)]
    fn line_up<S: Simd>(&mut self, simd: S, course: Course, samples: [&[f32]; 2]) -> States {
        let (mut sums, length) = (States::default(), course.lane_bytes());
        for (side, samples) in samples.into_iter().enumerate() {
            let mut legs: [&[[f32; 8]]; LEGS] = [&[]; _];
            for (leg, bytes) in legs.iter_mut().enumerate() {
                *bytes = &samples.as_chunks().0[leg * course.leg_bytes..][..length];
            }
            let [mut a, mut b] = [i32x8::splat(simd, 0); 2];
            for (byte, rows) in self.samples[..length].iter_mut().enumerate() {
                for (half, rows) in rows.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    for (row, sample) in rows.iter_mut().zip(columns(simd, &legs, byte, half)) {
                        sample.store_array(&mut row[side]);
                        a += sample;
                        b += a;
                    }
                }
                if byte + 1 == course.leg_bytes {
                    (sums.a[side], sums.b[side]) = (a.to_array(), b.to_array());
                }
            }
        }
        sums
    }

    /// The recurrence without its clips. It writes the streams from
    /// `first_byte` on, where the end of each lane overwrites the run-up of the next.
    #[inline(always)]
    fn race<S: Simd>(
        &mut self,
        simd: S,
        course: Course,
        starts: States,
        first_byte: usize,
    ) -> Outcome {
        let mut runners = Runners::new(simd, &starts, &self.samples[0][0]);
        let (mut after_run_up, length) = (starts, course.lane_bytes());
        let rows = self.samples.as_flattened();
        for done in 1..=length {
            // Unrolled, this would have its sums reordered into a longer chain.
            for next in std::hint::black_box(&rows[8 * done - 7..][..8]) {
                runners.step(next);
            }
            if done == course.run_up_bytes {
                after_run_up = runners.states(&rows[8 * done]);
            }
            if done % 4 == 0 || done == length {
                let words = (!runners.lows).reverse_bits().to_array();
                for (stream, words) in self.streams.iter_mut().zip(words.as_chunks::<LEGS>().0) {
                    let stream = &mut stream[first_byte + done - 4..];
                    for (leg, word) in words.iter().enumerate() {
                        stream[leg * course.leg_bytes..][..4].copy_from_slice(&word.to_le_bytes());
                    }
                }
            }
        }
        let passed_limit = runners.passed_limit.simd_lt(0).to_bitmask();
        Outcome { starts, after_run_up, ends: runners.states(&rows[8 * length]), passed_limit }
    }

    /// Takes the channels through their legs, and mends the streams where those were wrong.
    fn hand_over(
        &mut self,
        course: Course,
        outcome: &Outcome,
        channels: &mut [Channel; 2],
        first_byte: usize,
    ) {
        for leg in 0..LEGS {
            let (run_up_bytes, taken_over) = match leg {
                0 => (0, &outcome.starts),
                _ => (course.run_up_bytes, &outcome.after_run_up),
            };
            let is_true = |side: usize| {
                channels[side] == taken_over.of(side, leg)
                    && channels[side].is_far_from_clips()
                    && outcome.passed_limit >> (LEGS * side + leg) & 1 == 0
            };
            if is_true(0) && is_true(1) {
                *channels = [outcome.ends.of(0, leg), outcome.ends.of(1, leg)];
            } else {
                let (rows, offset) =
                    (self.samples.as_flattened(), first_byte + leg * course.leg_bytes);
                let streams = self.streams.each_mut().map(|stream| &mut stream[offset..]);
                let bits = 8 * run_up_bytes..8 * course.lane_bytes();
                run_plainly(channels, bits, |at, side| rows[at][side][leg] + ONE, streams);
            }
        }
    }
}

/// The first lanes start from the true state, and the others from the one that is nearest to zero
/// of all that the samples allow.
#[inline(always)]
fn guess_starts(course: Course, channels: &[Channel; 2], sums: &States) -> States {
    let nearest = |value: i32| value << (31 - FRACTION_BITS) >> (31 - FRACTION_BITS);
    let (mut starts, leg_bits) = (States::default(), 8 * course.leg_bytes as i32);
    for (side, channel) in channels.iter().enumerate() {
        let (mut a, mut b) = ((channel.a >> FINER_BITS) as i32, (channel.b >> FINER_BITS) as i32);
        for leg in 0..LEGS {
            (starts.a[side][leg], starts.b[side][leg]) = (a, b);
            b = nearest(b.wrapping_add(a.wrapping_mul(leg_bits)).wrapping_add(sums.b[side][leg]));
            a = nearest(a.wrapping_add(sums.a[side][leg]));
        }
    }
    starts
}

/// Half a byte's samples in fixed point, less 1, each with those of the other legs.
#[inline(always)]
fn columns<S: Simd>(
    simd: S,
    legs: &[&[[f32; 8]]; LEGS],
    byte: usize,
    half: usize,
) -> [i32x8<S>; 4] {
    let mut rows = [i32x8::splat(simd, 0); 4];
    for (leg, row) in rows.iter_mut().enumerate() {
        let near = f32x4::from_slice(simd, &legs[leg][byte][4 * half..][..4]);
        let both = near.combine(f32x4::from_slice(simd, &legs[leg + 4][byte][4 * half..][..4]));
        *row = (both.max(-1.0).min(1.0) * ONE as f32).to_int::<i32x8<S>>() - ONE;
    }
    transpose_squares(rows.map(|row| row.bitcast())).map(|row| row.bitcast())
}

/// The plain recurrence, for some bits of the streams. They begin on a byte.
#[inline(never)]
fn run_plainly(
    channels: &mut [Channel; 2],
    bits: Range<usize>,
    sample_at: impl Fn(usize, usize) -> i32,
    streams: [&mut [u8]; 2],
) {
    let mut states = *channels;
    for first in bits.clone().step_by(8) {
        let mut lows = [0; 2];
        for at in first..bits.end.min(first + 8) {
            for (side, state) in states.iter_mut().enumerate() {
                let low = state.step::<2>(i64::from(sample_at(at, side)) << FINER_BITS, 0);
                lows[side] |= (low as u8 & 1) << (at % 8);
            }
        }
        (streams[0][first / 8], streams[1][first / 8]) = (!lows[0], !lows[1]);
    }
    *channels = states;
}
