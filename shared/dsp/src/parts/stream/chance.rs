//! Picks random bits of a stream, alone or in runs, without visiting each bit.

use super::logic::follow_on;
use super::{Chunk, SpanRing, chunks, for_each_chunk, low_bits, word_from_bit};
use crate::math::{ln, ln_1p};
use crate::random::Random;
use std::ops::Range;

/// With more runs to a bit than this, drawing whole words is cheaper than drawing gaps.
const DENSE_RUNS: f64 = 1.0 / 100.0;
const DENSE_DIGITS: u32 = 16;
/// Fixed point keeps the countdown the same however the stream is cut into chunks.
const HAZARD_SCALE: f64 = (1u64 << 56) as f64;
/// More than the largest budget that can be drawn, so a certain event always happens.
const CERTAIN: f64 = 64.0;

/// A two-state Markov chain along a stream. Each state lasts until its hazard, paid bit by bit,
/// has used up an exponentially distributed budget.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chance {
    gaps: Random,
    words: Random,
    /// The share and the mean run that the rest was derived from.
    odds: (f64, f64),
    /// While runs are many: the odds of picking a bit after a gap, and after a picked bit.
    dense_odds: Option<[u32; 2]>,
    /// The hazard of leaving a gap, and of leaving a run.
    hazards: [u64; 2],
    in_run: bool,
    budget: u64,
    /// Drawn one ahead, so that nothing waits for its logarithm.
    next_budget: u64,
}

impl Chance {
    pub fn new(mut random: Random) -> Self {
        let words = Random::new(random.word(), 0);
        let [budget, next_budget] = [(); 2].map(|()| draw_budget(&mut random));
        let odds = (0.0, 0.0);
        Self {
            gaps: random,
            words,
            odds,
            dense_odds: None,
            hazards: [0; 2],
            in_run: false,
            budget,
            next_budget,
        }
    }

    /// Picks `share` of all bits, in runs of `run_bits` on average or independently if longer.
    pub fn set(&mut self, share: f64, run_bits: f64) {
        if self.odds == (share, run_bits) {
            return;
        }
        self.odds = (share, run_bits);
        let independent = run_bits * (1.0 - share) <= 1.0;
        let (enter, leave) = match independent {
            true => (share, 1.0 - share),
            false => (share / (1.0 - share) / run_bits, 1.0 / run_bits),
        };
        let digits = |odds: f64| (odds * f64::from(1 << DENSE_DIGITS)).round() as u32;
        let stay = if independent { enter } else { 1.0 - leave };
        self.dense_odds = (share * leave > DENSE_RUNS).then(|| [enter, stay].map(digits));
        self.hazards =
            [enter, leave].map(|odds| ((-ln_1p(-odds)).min(CERTAIN) * HAZARD_SCALE) as u64);
        self.in_run &= share > 0.0;
    }

    pub fn is_off(&self) -> bool {
        self.odds.0 == 0.0
    }

    /// The picked bits of the next chunk.
    #[inline(always)]
    pub fn pick(&mut self, chunk: Chunk) -> u64 {
        if let Some(odds) = self.dense_odds {
            return self.scan(chunk, odds);
        }
        // Most chunks lie within one gap.
        let cost = self.hazards[0].saturating_mul(chunk.count.into());
        if !self.in_run && cost <= self.budget {
            self.budget -= cost;
            return 0;
        }
        let mut picked = word_from_bit(self.in_run);
        self.walk(chunk.count, |turn| picked ^= !low_bits(turn));
        picked & low_bits(chunk.count)
    }

    /// Writes what [`Self::pick`] would give for each chunk of a span, and leaps over the gaps.
    #[inline(always)]
    pub fn pick_span(&mut self, positions: Range<u64>, picked: &mut SpanRing) {
        if let Some(odds) = self.dense_odds {
            return chunks(positions).for_each(|chunk| picked.write(chunk, self.scan(chunk, odds)));
        }
        let Range { start, end } = positions;
        for_each_chunk(start..end, |chunk| picked.write(chunk, 0));
        let mut mark = |run| chunks(run).for_each(|chunk| picked.write(chunk, u64::MAX));
        let mut run_start = self.in_run.then_some(start);
        self.walk((end - start) as u32, |turn| match run_start.take() {
            Some(run_start) => mark(run_start..start + u64::from(turn)),
            None => run_start = Some(start + u64::from(turn)),
        });
        mark(run_start.unwrap_or(end)..end);
    }

    /// Each bit is `enters ^ (follows & the bit before)`.
    fn scan(&mut self, chunk: Chunk, [enter, stay]: [u32; 2]) -> u64 {
        let picked = if stay == enter {
            self.dense_words(chunk, [enter])[0]
        } else {
            let [enters, stays] = self.dense_words(chunk, [enter, stay]);
            let follows = enters ^ stays;
            follow_on(enters ^ follows & u64::from(self.in_run), follows, 1)
        };
        self.in_run = picked >> (chunk.count - 1) & 1 == 1;
        picked & low_bits(chunk.count)
    }

    /// A word for each of the odds, from the same coins. Each binary digit of the odds, from the
    /// lowest, halves the odds of a one or of a zero.
    fn dense_words<const N: usize>(&self, chunk: Chunk, odds: [u32; N]) -> [u64; N] {
        let first_coin = chunk.position / 64 * u64::from(DENSE_DIGITS);
        let lowest_digit = odds.iter().fold(0, |all, odds| all | odds).trailing_zeros();
        let mut words = [0; N];
        for digit in lowest_digit..DENSE_DIGITS {
            let coin = self.words.word_at(first_coin + u64::from(digit));
            for (word, odds) in words.iter_mut().zip(odds) {
                *word = if odds >> digit & 1 == 1 { *word | coin } else { *word & coin };
            }
        }
        let is_certain = |at: usize| odds[at] >> DENSE_DIGITS != 0;
        std::array::from_fn(|at| if is_certain(at) { u64::MAX } else { words[at] >> chunk.shift() })
    }

    /// Goes through so many bits, and says at which of them a run begins or a gap does.
    fn walk(&mut self, count: u32, mut turn_at: impl FnMut(u32)) {
        let mut done = 0;
        loop {
            let hazard = self.hazards[usize::from(self.in_run)];
            let cost = hazard.saturating_mul(u64::from(count - done));
            if cost <= self.budget {
                self.budget -= cost;
                return;
            }
            done += (self.budget / hazard) as u32;
            turn_at(done);
            done += 1;
            self.in_run = !self.in_run;
            self.budget = std::mem::replace(&mut self.next_budget, draw_budget(&mut self.gaps));
        }
    }
}

/// The subtraction is exact, and `ln` has no branch to guess wrongly, as `ln_1p` has.
fn draw_budget(random: &mut Random) -> u64 {
    (-ln(1.0 - random.unit()) * HAZARD_SCALE) as i64 as u64
}
