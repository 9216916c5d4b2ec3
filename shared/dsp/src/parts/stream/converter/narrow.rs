//! Tables for windows of a few bits, with which each bit of the stream is looked up only once.
//!
//! A bit is part of as many values as the window is wide, and its share is the sum of theirs. The
//! few bits after a bin's own are in its last values only, and have a table for each length of bin.

use super::tables::{ByteShares, Moments, ROWS, byte_shares, step, subset_sums};
use std::array::from_fn;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

const SIZES: RangeInclusive<u32> = 2..=8;
/// A bin's bits and those that overhang it are read at once, from any place in a byte.
const MOST_READ_BITS: u32 = 57;
const BYTE_VALUES: usize = 256;

/// The shares of one size of window, whose lowest bit has the weight 1.
pub(super) struct NarrowShares {
    pub bytes: Box<[ByteShares]>,
    overhang_bits: u32,
    overhangs: Box<[Moments]>,
}

impl NarrowShares {
    /// Every size's.
    pub fn shared() -> &'static [Self] {
        static TABLES: OnceLock<Box<[NarrowShares]>> = OnceLock::new();
        TABLES.get_or_init(|| SIZES.map(Self::new).collect())
    }

    fn new(size: u32) -> Self {
        // A bit enters a value as its lowest, and doubles with each step until it leaves.
        let share = |bit: usize, values: usize| -> [f64; ROWS] {
            let within = (bit + 1).saturating_sub(size as usize)..values.min(bit + 1);
            let weight = |value: usize| f64::from(1 << (value + size as usize - 1 - bit));
            from_fn(|power| within.clone().map(|value| weight(value) * step(value, power)).sum())
        };
        let overhang_bits = size - 1;
        let most_bits = (MOST_READ_BITS - overhang_bits) as usize;
        let overhang = |count: usize| {
            subset_sums((count..count + overhang_bits as usize).map(|bit| share(bit, count)))
        };
        // Any byte can then be an index, with no check.
        let padding = [Moments::default(); BYTE_VALUES];
        Self {
            bytes: byte_shares(most_bits.div_ceil(8), |bit| share(bit, usize::MAX)),
            overhang_bits,
            overhangs: (0..=most_bits).flat_map(overhang).chain(padding).collect(),
        }
    }

    /// The one of `all` for this window, if it has one and that serves bins of so many bits.
    #[inline]
    pub fn pick(all: &[Self], size: u32, most_bits: u32) -> Option<&Self> {
        let shares = all.get(size.checked_sub(*SIZES.start())? as usize)?;
        (2..=MOST_READ_BITS - shares.overhang_bits).contains(&most_bits).then_some(shares)
    }

    /// Gives the share of the bits that follow a bin's own, from its shortfall and those bits.
    #[inline(always)]
    pub fn overhangs<'a>(&'a self, most_bits: u32) -> impl Fn(u32, u64) -> &'a Moments {
        let (count, first) = (1 << self.overhang_bits, (most_bits - 1) << self.overhang_bits);
        let short_then_full = &self.overhangs[first as usize..][..BYTE_VALUES];
        move |shortfall, bits| {
            let index = (bits as u32 & (count - 1)) | (count & shortfall.wrapping_sub(1));
            &short_then_full[usize::from(index as u8)]
        }
    }
}
