//! The bit-stream toolkit and the guard, against plain twins and theory.

mod conversion;
mod guard;
mod rescue;
mod words;

use crate::random::Random;
use std::ops::Range;

/// Cuts `0..length` into pieces of 1 to `longest`.
pub(super) fn pieces(length: u64, longest: usize, random: &mut Random) -> Vec<Range<u64>> {
    let mut start = 0;
    let piece = || {
        let piece = start..length.min(start + 1 + random.below(longest) as u64);
        start = piece.end;
        (!piece.is_empty()).then_some(piece)
    };
    std::iter::from_fn(piece).collect()
}

pub(super) fn unpack(word: u64, count: u32) -> impl Iterator<Item = bool> {
    (0..count).map(move |index| word >> index & 1 == 1)
}

#[test]
fn the_random_sequence_is_splitmix64() {
    // The generator's published first outputs for a state of zero.
    let mut random = Random::new(0, 0);
    assert_eq!(random.word_at(1), 0x6E78_9E6A_A1B9_65F4);
    assert_eq!([random.word(), random.word()], [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4]);
}
