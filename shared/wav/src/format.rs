//! The format chunk, read and written.

use crate::encoding::{Encoding, SampleKind};
use std::io::{Error, Result};

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xFFFE;
/// What follows the tag in an extensible format's GUID.
const GUID_REST: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
/// Stands for a length that is not known, or that RF64 keeps elsewhere.
const NO_LENGTH: u64 = u32::MAX as u64;

/// What a file's samples are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// Nothing if they are compressed.
    pub encoding: Option<Encoding>,
    /// At least one.
    pub channels: usize,
    /// Frames per second. A damaged header can say 0.
    pub rate_hz: u32,
    /// A bit for the speaker of each channel, or 0 if the file names none.
    pub speaker_mask: u32,
}

impl Format {
    /// A format to write. WAV is little-endian, and names speakers only above two channels.
    pub fn new(encoding: Encoding, channels: usize, rate_hz: u32, speaker_mask: u32) -> Self {
        Self { encoding: Some(encoding), channels, rate_hz, speaker_mask }
    }

    pub(crate) fn read(chunk: &[u8], is_big_endian: bool) -> Result<Self> {
        let field = |at: usize, bytes: usize| {
            chunk.get(at..at + bytes).map_or(0, |field| number(field, is_big_endian))
        };
        let (channels, frame_bytes) = (field(2, 2) as usize, field(12, 2) as usize);
        if channels == 0 || chunk.len() < 16 {
            return Err(Error::other("its format is damaged"));
        }
        let (tag, speaker_mask) = match field(0, 2) as u16 {
            EXTENSIBLE => (field(24, 4) as u16, field(20, 4) as u32),
            tag => (tag, 0),
        };
        // The bits need not fill their bytes, and some writers get a frame's size wrong.
        let least_bytes = field(14, 2).div_ceil(8) as usize;
        let is_sound =
            frame_bytes.is_multiple_of(channels) && frame_bytes / channels >= least_bytes;
        let bytes = if is_sound { frame_bytes / channels } else { least_bytes };
        let kind = match tag {
            INTEGER if bytes == 1 => Some(SampleKind::Unsigned),
            INTEGER => Some(SampleKind::Signed),
            FLOAT => Some(SampleKind::Float),
            A_LAW => Some(SampleKind::ALaw),
            MU_LAW => Some(SampleKind::MuLaw),
            _ => None,
        };
        let encoding = kind.and_then(|kind| Encoding::new(kind, bytes, is_big_endian));
        Ok(Self { encoding, channels, rate_hz: field(4, 4) as u32, speaker_mask })
    }

    /// The size of one sample of every channel, or 0 if they are compressed.
    pub fn frame_bytes(&self) -> u64 {
        (self.encoding.map_or(0, Encoding::bytes) * self.channels) as u64
    }

    /// The most frames that a header can count in 32 bits.
    pub fn most_short_frames(&self) -> u64 {
        (NO_LENGTH - self.header(None, false).len() as u64) / self.frame_bytes().max(1)
    }

    /// All that comes before the samples, which are padded to an even length. A `long` header is
    /// RF64's. One for no known length is as other programs write it to a pipe.
    pub fn header(&self, frames: Option<u64>, long: bool) -> Vec<u8> {
        let short = |length: Option<u64>| {
            (length.filter(|_| !long).unwrap_or(NO_LENGTH).min(NO_LENGTH) as u32).to_le_bytes()
        };
        let chunk =
            |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
        let data_bytes = frames.map(|frames| frames * self.frame_bytes());
        let mut rest = chunk(b"fmt ", &self.chunk());
        if self.is_float() {
            rest.extend(chunk(b"fact", &short(frames)));
        }
        rest.extend([*b"data", short(data_bytes)].as_flattened());
        let before_data = 4 + if long { 36 } else { 0 } + rest.len() as u64;
        let total_bytes = data_bytes.map(|bytes| before_data + bytes.next_multiple_of(2));
        let mark = if long { *b"RF64" } else { *b"RIFF" };
        let mut header = [mark, short(total_bytes), *b"WAVE"].concat();
        if long {
            let lengths = [total_bytes, data_bytes, frames].map(|it| it.unwrap_or(0).to_le_bytes());
            header.extend(chunk(b"ds64", &[lengths.as_flattened(), &[0; 4]].concat()));
        }
        [header, rest].concat()
    }

    fn is_float(&self) -> bool {
        self.encoding.is_some_and(|encoding| encoding.kind == SampleKind::Float)
    }

    /// It is extensible only to name speakers, since SoX complains of that form for floats.
    fn chunk(&self) -> Vec<u8> {
        let tag = if self.is_float() { FLOAT } else { INTEGER };
        let (frame_bytes, channels) = (self.frame_bytes() as u16, self.channels as u16);
        let (bits, names_speakers) = (8 * (frame_bytes / channels.max(1)), self.speaker_mask != 0);
        let shorts = |numbers: [u16; 2]| numbers.map(u16::to_le_bytes).concat();
        let rates = [self.rate_hz, self.rate_hz.saturating_mul(frame_bytes.into())];
        let mut chunk = shorts([if names_speakers { EXTENSIBLE } else { tag }, channels]);
        chunk.extend(rates.map(u32::to_le_bytes).as_flattened());
        chunk.extend(shorts([frame_bytes, bits]));
        if names_speakers {
            chunk.extend(shorts([22, bits]));
            chunk.extend(
                [&self.speaker_mask.to_le_bytes(), &tag.to_le_bytes()[..], GUID_REST].concat(),
            );
        } else if self.is_float() {
            chunk.extend([0, 0]);
        }
        chunk
    }
}

pub(crate) fn number(bytes: &[u8], is_big_endian: bool) -> u64 {
    let shift_in = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    if is_big_endian {
        bytes.iter().fold(0, shift_in)
    } else {
        bytes.iter().rev().fold(0, shift_in)
    }
}
