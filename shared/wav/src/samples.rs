//! The samples of a file that is short enough to hold in memory.

use crate::header::{Header, is_wav, number, seek_audio};
use std::fmt;
use std::io::{self, Read, Seek};

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xFFFE;

/// A file's sound, with its channels mixed to one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sound {
    /// The mean of the channels for each frame. Full scale is 1; a float file may hold anything.
    pub samples: Vec<f32>,
    /// Frames per second, as the header has it. A damaged one can say 0.
    pub rate_hz: u32,
    /// How many channels were mixed.
    pub channels: usize,
}

/// Why a file gave no sound. Each reads as "expected …, but …".
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// It is some other kind of file.
    NotWav,
    /// It cannot be read, is cut off, or has a damaged header.
    Unreadable(io::Error),
    /// Its samples are neither plain whole numbers nor floats.
    Compressed,
    /// It has more frames than were allowed.
    TooLong {
        /// How many it has.
        frames: u64,
        /// Its frames per second.
        rate_hz: u32,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotWav => write!(formatter, "expected a WAV file, but this is none"),
            Self::Unreadable(cause) => write!(formatter, "expected a WAV file, but {cause}"),
            Self::Compressed => {
                write!(formatter, "expected plain PCM or float samples, but these are compressed")
            }
            Self::TooLong { frames, .. } => {
                write!(formatter, "expected a shorter sound, but this one has {frames} samples")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Unreadable(cause)
    }
}

/// Reads whole numbers of 8 to 32 bits, or floats of 32 or 64. A file of more than `most_frames`
/// is refused before any sample is read.
///
/// ```
/// let header = b"RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0\x40\x1F\0\0\0\x7D\0\0\x04\0\x10\0";
/// let file = [&header[..], b"data\x04\0\0\0", b"\0\x40\0\0"].concat();
/// let sound = bitloam_wav::read_mono(std::io::Cursor::new(file), 100)?;
/// assert_eq!((sound.samples, sound.rate_hz, sound.channels), (vec![0.25], 8000, 2));
/// # Ok::<(), bitloam_wav::Error>(())
/// ```
pub fn read_mono(mut file: impl Read + Seek, most_frames: usize) -> Result<Sound, Error> {
    let mut start = Vec::new();
    file.by_ref().take(12).read_to_end(&mut start)?;
    if !is_wav(&start) {
        return Err(Error::NotWav);
    }
    let Header { format, data_bytes } = seek_audio(&mut file)?;
    let field = |at: usize| format.get(at..at + 2).map_or(0, number);
    let encoding = if field(0) == EXTENSIBLE { field(24) } else { field(0) };
    let (channels, frame_bytes) = (field(2) as usize, field(12) as usize);
    let rate_hz = (field(4) | field(6) << 16) as u32;
    let damaged = || io::Error::other("its format is damaged");
    let sample_bytes = frame_bytes.checked_div(channels).ok_or_else(damaged)?;
    let sample: fn(&[u8]) -> f64 = match (encoding, sample_bytes) {
        (INTEGER, 1) => |bytes| f64::from(bytes[0]) / 128.0 - 1.0,
        (INTEGER, 2..=4) => {
            |bytes| (number(bytes) << (64 - 8 * bytes.len())) as i64 as f64 / i64::MAX as f64
        }
        (FLOAT, 4) => |bytes| f32::from_bits(number(bytes) as u32).into(),
        (FLOAT, 8) => |bytes| f64::from_bits(number(bytes)),
        _ => return Err(Error::Compressed),
    };
    let frames = data_bytes / frame_bytes as u64;
    if frames > most_frames as u64 {
        return Err(Error::TooLong { frames, rate_hz });
    }
    let mut data = Vec::new();
    file.take(data_bytes).read_to_end(&mut data)?;
    let mean =
        |frame: &[u8]| frame.chunks_exact(sample_bytes).map(sample).sum::<f64>() / channels as f64;
    let samples = data.chunks_exact(frame_bytes).map(|frame| mean(frame) as f32).collect();
    Ok(Sound { samples, rate_hz, channels })
}
