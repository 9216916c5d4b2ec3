//! Sums the moments of one-bit streams a byte at a time.

use super::Plane;
use super::borders::{Borders, MAX_BORDERS};
use super::tables::{ByteShares, Moments, Shares};
use crate::stream::low_bits;
use fearless_simd::prelude::*;

/// Holds the longest span. A power of two, so that a mask can stand in for a check.
const STRIP_BYTES: usize = 2048;
/// So many bytes can be read at once from any bit on.
const READ_BYTES: usize = 7;

/// One span of a plane, from the bit that holds as it opens. All planes then have their bins in the
/// same places, and none wraps round.
#[derive(Clone)]
struct Strip([[u8; 8]; STRIP_BYTES / 8 + 1]);

impl Strip {
    #[inline(always)]
    fn load(&mut self, plane: &Plane, borders: &Borders) {
        let words = (borders.openings[borders.count - 1] + borders.most_bits) as usize / 64 + 2;
        plane.bits.copy_to(borders.origin.wrapping_sub(plane.lag_bits), &mut self.0[..words]);
    }

    #[inline(always)]
    fn read(&self, opening: u32, skipped_bytes: usize) -> u64 {
        let bytes = &self.0.as_flattened()[(opening as usize / 8 + skipped_bytes) % STRIP_BYTES..];
        bytes.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes)) >> (opening % 8)
    }
}

/// Room for looking up two planes at once.
#[derive(Clone)]
#[repr(C, align(32))]
pub(super) struct Lookup {
    /// The 32 bits of the latest plane from each bin's opening on.
    pub leading_bits: [u32; MAX_BORDERS],
    strips: [Strip; 2],
}

impl Default for Lookup {
    fn default() -> Self {
        Self { leading_bits: [0; _], strips: [const { Strip([[0; _]; _]) }; _] }
    }
}

impl Lookup {
    /// Finds a plane's [`Self::leading_bits`], and no more.
    #[inline(always)]
    pub fn glance(&mut self, plane: &Plane, borders: &Borders) {
        self.strips[0].load(plane, borders);
        for (bits, &opening) in self.leading_bits.iter_mut().zip(borders.described()) {
            *bits = self.strips[0].read(opening, 0) as u32;
        }
    }

    /// Adds the shares of the planes' bits, from the one at which each bin opens to its last but
    /// one.
    #[inline(always)]
    pub fn add<S: Simd, const PLANES: usize>(
        &mut self,
        simd: S,
        shares: &Shares,
        planes: &[Plane; PLANES],
        borders: &Borders,
        sums: &mut [Moments],
    ) {
        for (strip, plane) in self.strips.iter_mut().zip(planes) {
            strip.load(plane, borders);
        }
        let weights = planes.map(|plane| plane.weight);
        let places = &shares.bytes[..borders.most_bits.div_ceil(8) as usize];
        // The first bytes go last, and so leave the leading bits behind.
        for (index, places) in places.chunks(READ_BYTES).enumerate().rev() {
            let pass = Pass { places, skipped_bytes: index * READ_BYTES, weights, borders };
            match places.len() {
                1 => self.pass::<S, PLANES, 1>(simd, pass, sums),
                2 => self.pass::<S, PLANES, 2>(simd, pass, sums),
                3 => self.pass::<S, PLANES, 3>(simd, pass, sums),
                4 => self.pass::<S, PLANES, 4>(simd, pass, sums),
                5 => self.pass::<S, PLANES, 5>(simd, pass, sums),
                6 => self.pass::<S, PLANES, 6>(simd, pass, sums),
                _ => self.pass::<S, PLANES, READ_BYTES>(simd, pass, sums),
            }
        }
    }

    #[inline(always)]
    fn pass<S: Simd, const PLANES: usize, const BYTES: usize>(
        &mut self,
        simd: S,
        Pass { places, skipped_bytes, weights, borders }: Pass<PLANES>,
        sums: &mut [Moments],
    ) {
        let places = places[..BYTES].as_flattened();
        let full_mask = low_bits(borders.most_bits - 8 * skipped_bytes as u32);
        let bins = sums.iter_mut().zip(&mut self.leading_bits);
        let borders = borders.described().iter().zip(&borders.shortfalls);
        for ((sum, leading_bits), (&opening, &shortfall)) in bins.zip(borders) {
            let (mut total, mask) = (sum.load(simd), full_mask.wrapping_shr(shortfall));
            for (strip, weight) in self.strips.iter().zip(weights) {
                let bits = strip.read(opening, skipped_bytes);
                let bytes = (bits & mask).to_le_bytes();
                let mut shares = places[usize::from(bytes[0])].load(simd);
                for place in 1..BYTES {
                    shares += places[256 * place + usize::from(bytes[place])].load(simd);
                }
                total += shares * weight;
                *leading_bits = bits as u32;
            }
            total.store_array(&mut sum.0);
        }
    }
}

/// The same few bytes of each bin.
struct Pass<'a, const PLANES: usize> {
    places: &'a [ByteShares],
    skipped_bytes: usize,
    weights: [f32; PLANES],
    borders: &'a Borders,
}
