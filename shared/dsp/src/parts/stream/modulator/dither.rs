//! Even noise before the comparator. It depends on a bit's position alone.

use crate::random::Random;
use crate::stream::Chunk;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dither {
    pub peak: f64,
    /// Whether four bits share one random word, which is otherwise a third of the work.
    pub is_thrifty: bool,
    pub noises: [Random; 2],
}

impl Dither {
    /// Joins each of a row's values with the noise for its bit of the chunk.
    #[inline(always)]
    pub fn join<T>(
        &self,
        side: usize,
        chunk: Chunk,
        row: &mut [T; 64],
        join: impl Fn(&mut T, f64),
    ) {
        let (noise, row) = (self.noises[side], &mut row[..chunk.count as usize]);
        if self.is_thrifty {
            let (mut words, first) = ([[0; 8]; 16], chunk.position / 64 * 16);
            for (word, index) in words.iter_mut().zip(first..) {
                *word = noise.word_at(index).to_le_bytes();
            }
            let quarters = &words.as_flattened().as_chunks().0[chunk.shift() as usize..];
            let scale = self.peak / f64::from(1 << 15);
            for (value, &quarter) in row.iter_mut().zip(quarters) {
                join(value, f64::from(i16::from_le_bytes(quarter)) * scale);
            }
        } else {
            let scale = self.peak / f64::from(1u32 << 31);
            for (value, position) in row.iter_mut().zip(chunk.position..) {
                join(value, f64::from(noise.word_at(position) as i32) * scale);
            }
        }
    }
}
