//! Held or frozen audio as it was captured, apart from the engine that plays it.
//!
//! The audio thread writes a phrase without waiting. Another thread copies it at any time, and
//! tries again if it changed meanwhile.

#[cfg(test)]
mod engine_tests;
mod resample;
#[cfg(test)]
mod tests;

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, fence};

use crate::stream::{MAX_CLOCK_HZ, MAX_DELAY_S};

/// A loop's seam is crossfaded with what came before it, so a little more than the loop is kept.
const SEAM_S: f64 = 0.02;
/// How far back frozen audio is read, and the room that an interpolator needs around that.
pub(crate) const FROZEN_REACH_S: f64 = 4.0;
pub(crate) const FROZEN_MARGIN_FRAMES: u64 = 256;
const SAMPLE_RATES_HZ: std::ops::RangeInclusive<f64> = 1000.0..=768_000.0;
const MOST_ORDER: u32 = 8;
/// No input is louder.
const LOUDEST: f32 = 128.0;

/// What a phrase is made of. It always has two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// The crusher's stream. Words of 64 bits take turns, left first.
    Bits,
    /// The granulator's tape. A word is one frame, with the left sample in its low half.
    Samples,
}

impl Medium {
    /// The most bits or frames that an engine can reach back to, at a clock or a sample rate.
    pub fn most_length(self, rate_hz: f64) -> u64 {
        match self {
            Self::Bits => ((MAX_DELAY_S + SEAM_S) * rate_hz) as u64 + 64,
            Self::Samples => (FROZEN_REACH_S * rate_hz) as u64 + FROZEN_MARGIN_FRAMES,
        }
    }

    /// The words that so many bits or frames take.
    pub fn words_for(self, length: u64) -> usize {
        match self {
            Self::Bits => 2 * length.div_ceil(64) as usize,
            Self::Samples => length as usize,
        }
    }
}

/// The measures of a phrase.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// The clock or the sample rate that it was captured at.
    pub rate_hz: f64,
    /// Its bits or frames, on each side.
    pub length: u64,
    /// The order of the modulator that made its bits, or 0 for samples.
    pub order: u32,
}

impl Extent {
    /// An extent from its parts.
    pub fn new(rate_hz: f64, length: u64, order: u32) -> Self {
        Self { rate_hz, length, order }
    }

    /// Refuses measures that no engine could have captured.
    pub fn check(&self, medium: Medium) -> Result<(), &'static str> {
        let (rates_hz, orders) = match medium {
            Medium::Bits => (1.0..=MAX_CLOCK_HZ, 1..=MOST_ORDER),
            Medium::Samples => (SAMPLE_RATES_HZ, 0..=0),
        };
        if !rates_hz.contains(&self.rate_hz) || !orders.contains(&self.order) {
            return Err("its rate or order is out of range");
        }
        if self.length > medium.most_length(self.rate_hz) { Err("it is too long") } else { Ok(()) }
    }
}

/// How a phrase came to be held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// Nothing is held.
    Nothing,
    /// Switching on caught it.
    Caught,
    /// The switch was on already, and waited for it.
    Awaited,
    /// It came with a saved song, and lies in another [`Phrase`].
    Loaded,
}

/// Room for one phrase. One thread at a time may write it.
#[derive(Debug)]
pub struct Phrase {
    medium: Medium,
    /// Odd while it is being written.
    version: AtomicU64,
    origin: AtomicU32,
    rate_hz: AtomicU64,
    length: AtomicU64,
    order: AtomicU32,
    words: Box<[AtomicU64]>,
}

impl Phrase {
    /// Room for the longest phrase that an engine at this sample rate can capture.
    pub fn room(medium: Medium, rate_hz: f64) -> Self {
        let rate_hz = if medium == Medium::Bits { MAX_CLOCK_HZ } else { rate_hz };
        let words = vec![crate::pages::filler(1); medium.words_for(medium.most_length(rate_hz))];
        Self::filled(medium, Origin::Nothing, Extent::new(rate_hz, 0, 0), words.into_iter())
    }

    /// A phrase from what [`Self::extent`] and [`Self::words`] gave, unless that is not one.
    pub fn from_words(
        medium: Medium,
        extent: Extent,
        words: impl ExactSizeIterator<Item = u64>,
    ) -> Result<Self, &'static str> {
        extent.check(medium)?;
        if words.len() != medium.words_for(extent.length) {
            return Err("it is not as long as it says");
        }
        let phrase = Self::filled(medium, Origin::Caught, extent, words);
        let is_sound = |frame: [f32; 2]| frame.iter().all(|sample| sample.abs() <= LOUDEST);
        match medium == Medium::Bits || phrase.words().map(unpack_frame).all(is_sound) {
            true => Ok(phrase),
            false => Err("a sample is out of range"),
        }
    }

    fn filled(
        medium: Medium,
        origin: Origin,
        extent: Extent,
        words: impl Iterator<Item = u64>,
    ) -> Self {
        Self {
            medium,
            version: 0.into(),
            origin: (origin as u32).into(),
            rate_hz: extent.rate_hz.to_bits().into(),
            length: extent.length.into(),
            order: extent.order.into(),
            words: words.map(AtomicU64::new).collect(),
        }
    }

    /// What it is made of.
    pub fn medium(&self) -> Medium {
        self.medium
    }

    /// How it came to be held.
    pub fn origin(&self) -> Origin {
        [Origin::Nothing, Origin::Caught, Origin::Awaited, Origin::Loaded]
            [self.origin.load(Relaxed) as usize]
    }

    /// Its measures.
    pub fn extent(&self) -> Extent {
        let rate_hz = f64::from_bits(self.rate_hz.load(Relaxed));
        Extent::new(rate_hz, self.length.load(Relaxed), self.order.load(Relaxed))
    }

    /// Its contents, as [`Medium`] describes them.
    pub fn words(&self) -> impl ExactSizeIterator<Item = u64> + Clone {
        let count = self.medium.words_for(self.length.load(Relaxed));
        self.words[..count].iter().map(|word| word.load(Relaxed))
    }

    /// Says that nothing is held, or that what is held lies elsewhere.
    pub fn mark(&self, origin: Origin) {
        self.write(origin, Extent { length: 0, ..self.extent() }, |_| [0]);
    }

    /// Reads the words of one side of bits by their place.
    pub(crate) fn side(&self, side: usize) -> impl Fn(usize) -> u64 {
        let words = &self.words[side..];
        move |index| words[2 * index].load(Relaxed)
    }

    /// Takes the words that `words_at` gives for each place, `N` at a time.
    #[inline]
    pub(crate) fn write<const N: usize>(
        &self,
        origin: Origin,
        extent: Extent,
        words_at: impl Fn(usize) -> [u64; N],
    ) {
        let words = &self.words[..self.medium.words_for(extent.length)];
        let version = self.version.load(Relaxed) | 1;
        self.version.store(version, Relaxed);
        fence(Release);
        self.origin.store(origin as u32, Relaxed);
        self.rate_hz.store(extent.rate_hz.to_bits(), Relaxed);
        self.length.store(extent.length, Relaxed);
        self.order.store(extent.order, Relaxed);
        for (index, places) in words.as_chunks::<N>().0.iter().enumerate() {
            places.iter().zip(words_at(index)).for_each(|(place, word)| place.store(word, Relaxed));
        }
        self.version.store(version + 1, Release);
    }

    /// A copy of what it holds, unless it was written meanwhile.
    pub fn try_copy(&self) -> Option<Self> {
        let version = self.version.load(Acquire);
        if version % 2 == 1 {
            return None;
        }
        let copy = Self::filled(self.medium, self.origin(), self.extent(), self.words());
        fence(Acquire);
        (self.version.load(Relaxed) == version).then_some(copy)
    }

    /// The same sound for an engine at a sample rate, unless this phrase suits it as it is.
    pub fn resampled(&self, rate_hz: f64) -> Option<Self> {
        let from_hz = self.extent().rate_hz;
        (self.medium == Medium::Samples && from_hz != rate_hz).then(|| {
            let frames: Vec<_> = self.words().map(unpack_frame).collect();
            let frames = resample::resample(&frames, from_hz, rate_hz);
            let extent = Extent::new(rate_hz, frames.len() as u64, 0);
            Self::filled(self.medium, self.origin(), extent, frames.into_iter().map(pack_frame))
        })
    }
}

#[inline]
pub(crate) fn pack_frame([left, right]: [f32; 2]) -> u64 {
    u64::from(left.to_bits()) | u64::from(right.to_bits()) << 32
}

#[inline]
pub(crate) fn unpack_frame(word: u64) -> [f32; 2] {
    [word as u32, (word >> 32) as u32].map(f32::from_bits)
}
