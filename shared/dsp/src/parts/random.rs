//! SplitMix64. Its sequence is part of the sound of every saved song, so it may never change.

const GOLDEN_GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;

/// A seeded stream of random numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random {
    state: u64,
}

impl Random {
    /// The stream for a seed. Each use of one seed takes its own `purpose`, to be independent.
    pub fn new(seed: u64, purpose: u64) -> Self {
        Self { state: scramble(seed ^ scramble(purpose)) }
    }

    /// The next 64 random bits.
    #[inline]
    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(GOLDEN_GAMMA);
        scramble(self.state)
    }

    /// The word that lies `index` places ahead, without moving on.
    #[inline]
    pub fn word_at(&self, index: u64) -> u64 {
        scramble(self.state.wrapping_add(GOLDEN_GAMMA.wrapping_mul(index.wrapping_add(1))))
    }

    /// A number in `0..1`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A number in `low..high`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// A whole number in `0..limit`.
    #[inline]
    pub fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.word()) * limit as u128) >> 64) as usize
    }

    /// The next `count` results of [`Self::below`], in a form that runs as vectors. It may write
    /// on to the next multiple of 8.
    #[inline(always)]
    pub(crate) fn fill_below(&mut self, limit: u32, numbers: &mut [i16], count: usize) {
        let (mut ahead, limit) = (*self, u64::from(limit));
        for number in &mut numbers[..count.next_multiple_of(8)] {
            let word = ahead.word();
            let (high, low) = (word >> 32, u64::from(word as u32));
            *number = ((high * limit + ((low * limit) >> 32)) >> 32) as i16;
        }
        self.state = self.state.wrapping_add(GOLDEN_GAMMA.wrapping_mul(count as u64));
    }
}

#[inline]
fn scramble(mut word: u64) -> u64 {
    word = (word ^ (word >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ (word >> 31)
}
