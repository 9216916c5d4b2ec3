//! Sums the moments of one-bit streams a byte at a time.

use super::Plane;
use super::borders::Borders;
use super::narrow::NarrowShares;
use super::survey::Survey;
use super::tables::{ByteShares, Moments, Shares};
use crate::stream::low_bits;
use fearless_simd::{f32x8, prelude::*};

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

/// Makes a count of bytes a constant, so that the loop over them unrolls.
macro_rules! for_bytes {
    ($count:expr, $BYTES:ident => $call:expr) => {
        for_bytes!($count, $BYTES => $call, 1 2 3 4 5 6)
    };
    ($count:expr, $BYTES:ident => $call:expr, $($fewer:literal)*) => {
        match $count {
            $($fewer => {
                const $BYTES: usize = $fewer;
                $call
            })*
            _ => {
                const $BYTES: usize = READ_BYTES;
                $call
            }
        }
    };
}

/// Room for looking up two planes at once.
#[derive(Clone)]
#[repr(C, align(32))]
pub(super) struct Lookup {
    strips: [Strip; 2],
}

impl Default for Lookup {
    fn default() -> Self {
        Self { strips: [const { Strip([[0; _]; _]) }; _] }
    }
}

impl Lookup {
    /// Finds the 32 bits of a plane from each bin's opening on.
    #[inline(always)]
    pub fn glance(&mut self, plane: &Plane, borders: &Borders, leading_bits: &mut [u32]) {
        self.strips[0].load(plane, borders);
        for (bits, &opening) in leading_bits.iter_mut().zip(borders.described()) {
            *bits = self.strips[0].read(opening, 0) as u32;
        }
    }

    /// Adds the shares of the planes' bits, from the one at which each bin opens to its last but
    /// one. Each bin also gets a note, made from the last plane's leading bits and the new sum.
    #[inline(always)]
    pub fn add<S: Simd, const PLANES: usize, Note>(
        &mut self,
        simd: S,
        (shares, planes): (&Shares, &[Plane; PLANES]),
        borders: &Borders,
        (sums, notes): (&mut [Moments], &mut [Note]),
        note: impl Fn(u64, f32x8<S>) -> Note + Copy,
    ) {
        for (strip, plane) in self.strips.iter_mut().zip(planes) {
            strip.load(plane, borders);
        }
        let weights = planes.map(|plane| plane.weight);
        let places = &shares.bytes[..borders.most_bits.div_ceil(8) as usize];
        // The first bytes go last, and so leave the notes behind.
        for (index, places) in places.chunks(READ_BYTES).enumerate().rev() {
            let pass = Pass { places, skipped_bytes: index * READ_BYTES, weights, borders };
            for_bytes!(places.len(), BYTES => {
                self.pass::<S, PLANES, Note, BYTES>(simd, pass, sums, notes, note);
            });
        }
    }

    #[inline(always)]
    fn pass<S: Simd, const PLANES: usize, Note, const BYTES: usize>(
        &self,
        simd: S,
        Pass { places, skipped_bytes, weights, borders }: Pass<PLANES>,
        sums: &mut [Moments],
        notes: &mut [Note],
        note: impl Fn(u64, f32x8<S>) -> Note,
    ) {
        let places = &places[..BYTES];
        let full_mask = low_bits(borders.most_bits - 8 * skipped_bytes as u32);
        let borders = borders.described().iter().zip(&borders.shortfalls);
        for ((sum, noted), (&opening, &shortfall)) in sums.iter_mut().zip(notes).zip(borders) {
            let (mut total, mask, mut bits) =
                (sum.load(simd), full_mask.wrapping_shr(shortfall), 0);
            for (strip, weight) in self.strips.iter().zip(weights) {
                bits = strip.read(opening, skipped_bytes);
                total += look_up::<S, BYTES>(simd, places, bits & mask) * weight;
            }
            total.store_array(&mut sum.0);
            *noted = note(bits, total);
        }
    }

    /// Makes the whole survey of a narrow window, from the plane of its oldest bit.
    #[inline(always)]
    pub fn survey_window<S: Simd>(
        &mut self,
        simd: S,
        (shares, oldest): (&NarrowShares, &Plane),
        borders: &Borders,
        survey: &mut Survey,
    ) {
        self.strips[0].load(oldest, borders);
        for_bytes!(borders.most_bits.div_ceil(8), BYTES => {
            self.pass_window::<S, BYTES>(simd, shares, oldest.weight, borders, survey);
        });
    }

    #[inline(always)]
    fn pass_window<S: Simd, const BYTES: usize>(
        &self,
        simd: S,
        shares: &NarrowShares,
        weight: f32,
        borders: &Borders,
        Survey { heights, sums }: &mut Survey,
    ) {
        let (places, most_bits) = (&shares.bytes[..BYTES], borders.most_bits);
        let (full_mask, overhang) = (low_bits(most_bits), shares.overhangs(most_bits));
        let borders = borders.described().iter().zip(&borders.shortfalls);
        for ((sum, height), (&opening, &shortfall)) in sums.iter_mut().zip(heights).zip(borders) {
            let bits = self.strips[0].read(opening, 0);
            let own = look_up::<S, BYTES>(simd, places, bits & full_mask.wrapping_shr(shortfall));
            let following = bits.wrapping_shr(most_bits - shortfall);
            let total = (own + overhang(shortfall, following).load(simd)) * weight;
            total.store_array(&mut sum.0);
            *height = opening_height(total);
        }
    }
}

/// Without the closing share, the jumps of a bin add up to the fall from its opening to 0.
#[inline(always)]
pub(super) fn opening_height<S: Simd>(sum: f32x8<S>) -> f32 {
    -sum[0]
}

#[inline(always)]
fn look_up<S: Simd, const BYTES: usize>(simd: S, places: &[ByteShares], bits: u64) -> f32x8<S> {
    let bytes = bits.to_le_bytes();
    let mut shares = places[0][usize::from(bytes[0])].load(simd);
    for place in 1..BYTES {
        shares += places[place][usize::from(bytes[place])].load(simd);
    }
    shares
}

/// The same few bytes of each bin.
struct Pass<'a, const PLANES: usize> {
    places: &'a [ByteShares],
    skipped_bytes: usize,
    weights: [f32; PLANES],
    borders: &'a Borders,
}
