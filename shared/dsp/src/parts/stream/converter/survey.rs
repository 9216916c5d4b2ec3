//! What a stream says of the bins of one span.

use super::borders::MAX_BORDERS;
use super::tables::Moments;

#[derive(Clone)]
#[repr(C, align(32))]
pub(super) struct Survey {
    /// The height at which each bin opens.
    pub heights: [f32; MAX_BORDERS],
    /// Each bin's moments over whole bit numbers, but for the share of its closing height. They are
    /// left out if no bin has two bits.
    pub sums: [Moments; MAX_BORDERS],
}

impl Default for Survey {
    fn default() -> Self {
        Self { heights: [0.0; _], sums: [Moments::default(); _] }
    }
}
