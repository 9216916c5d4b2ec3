//! Where each channel of a file is meant to sound.

use std::f32::consts::FRAC_1_SQRT_2;

// The bits of WAV's channel mask, which FLAC and Core Audio use too.
const LEFT: u32 = 0x1;
const RIGHT: u32 = 0x2;
const CENTRE: u32 = 0x4;
const LFE: u32 = 0x8;
const BACK_LEFT: u32 = 0x10;
const BACK_RIGHT: u32 = 0x20;
const BACK_CENTRE: u32 = 0x100;
const SIDE_LEFT: u32 = 0x200;
const SIDE_RIGHT: u32 = 0x400;
const FRONT_LEFTS: u32 = LEFT | 0x40;
const FRONT_RIGHTS: u32 = RIGHT | 0x80;
const OTHER_LEFTS: u32 = BACK_LEFT | SIDE_LEFT | 0x1000 | 0x8000;
const OTHER_RIGHTS: u32 = BACK_RIGHT | SIDE_RIGHT | 0x4000 | 0x2_0000;
const KNOWN_BITS: u32 = 18;

/// A bit of the mask for each channel, or 0 where the file does not say.
#[derive(Clone, Debug, PartialEq)]
pub struct Speakers(Vec<u32>);

impl Speakers {
    pub fn unknown(channels: usize) -> Self {
        Self(vec![0; channels])
    }

    pub fn from_mask(mask: u32, channels: usize) -> Self {
        let bits = (0..KNOWN_BITS).map(|bit| 1 << bit).filter(|bit| mask & bit != 0);
        Self::listed(bits, channels)
    }

    pub fn listed(bits: impl IntoIterator<Item = u32>, channels: usize) -> Self {
        Self(bits.into_iter().chain(std::iter::repeat(0)).take(channels).collect())
    }

    /// What FLAC and Vorbis mean by a count of channels.
    pub fn usual(channels: usize) -> Self {
        let masks = [0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F];
        Self::from_mask(masks.get(channels.wrapping_sub(3)).copied().unwrap_or(0), channels)
    }

    /// Reads the channel layout chunk of CAF and AIFF.
    pub fn from_core_audio(chunk: &[u8], channels: usize) -> Self {
        let words: Vec<u32> =
            chunk.as_chunks().0.iter().map(|&it| u32::from_be_bytes(it)).collect();
        let letters = match words[..] {
            [0, _, _, ref descriptions @ ..] => {
                let bit = |label| if let 1..=KNOWN_BITS = label { 1 << (label - 1) } else { 0 };
                return Self::listed(descriptions.iter().step_by(5).copied().map(bit), channels);
            }
            [0x1_0000, mask, ..] => return Self::from_mask(mask, channels),
            [tag, ..] => core_audio_letters(tag >> 16),
            [] => "",
        };
        let bits =
            [LEFT, RIGHT, CENTRE, LFE, BACK_LEFT, BACK_RIGHT, BACK_CENTRE, SIDE_LEFT, SIDE_RIGHT];
        Self::listed(
            letters.chars().map(|it| "LRC-lrc<>".find(it).map_or(0, |at| bits[at])),
            channels,
        )
    }

    pub fn channels(&self) -> usize {
        self.0.len()
    }

    /// Whether there is a layout to keep. Mono and stereo need none.
    pub fn is_surround(&self) -> bool {
        self.0.len() > 2 && self.0.iter().any(|&bit| bit != 0)
    }

    /// The mask of a surround layout, or 0 if there is none or the channels are in another order.
    pub fn mask(&self) -> u32 {
        let mask = self.0.iter().fold(0, |mask, bit| mask | bit);
        if self.is_surround() && Self::from_mask(mask, self.0.len()) == *self { mask } else { 0 }
    }

    /// Each channel's share of left and right. Unnamed ones are taken to be in the usual order,
    /// or else in pairs.
    pub fn sides(&self) -> Vec<[f32; 2]> {
        let is_guessed = !self.is_surround() && self.0.len() != 4;
        let speakers = if is_guessed { Self::usual(self.0.len()) } else { self.clone() };
        let sides = |(channel, bit): (usize, u32)| match bit {
            0 => [[1.0, 0.0], [0.0, 1.0]][channel % 2],
            LFE => [0.0; 2],
            _ if bit & FRONT_LEFTS != 0 => [1.0, 0.0],
            _ if bit & FRONT_RIGHTS != 0 => [0.0, 1.0],
            _ if bit & OTHER_LEFTS != 0 => [FRAC_1_SQRT_2, 0.0],
            _ if bit & OTHER_RIGHTS != 0 => [0.0, FRAC_1_SQRT_2],
            _ => [FRAC_1_SQRT_2; 2],
        };
        speakers.0.into_iter().enumerate().map(sides).collect()
    }
}

/// Core Audio's layouts by their tags. Small letters are behind, `<` and `>` at the sides, and `-`
/// is the LFE.
fn core_audio_letters(tag: u32) -> &'static str {
    match tag {
        108 | 132 => "LRlr",
        109 | 118 => "LRlrC",
        113 => "LRC",
        114 => "CLR",
        115 => "LRCc",
        116 => "CLRc",
        117 => "LRClr",
        119 => "LCRlr",
        120 => "CLRlr",
        121 => "LRC-lr",
        122 => "LRlrC-",
        123 => "LCRlr-",
        124 => "CLRlr-",
        125 => "LRC-<>c",
        128 => "LRC-<>lr",
        131 => "LRc",
        133 => "LR-",
        136 => "LRC-",
        _ => "",
    }
}
