//! The samples of a file that is short enough to hold in memory.

use crate::format::Format;
use crate::header::{Contents, find_audio, is_wav};
use std::fmt;
use std::io::{self, Read, Seek, SeekFrom};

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

/// Reads any samples that are not compressed. A file of more than `most_frames` is refused before
/// any is read.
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
    let file_bytes = file.seek(SeekFrom::End(0))?;
    let Contents { format, data_bytes, .. } = find_audio(&mut file, Some(file_bytes))?;
    let Format { encoding, channels, rate_hz, .. } = format;
    let encoding = encoding.ok_or(Error::Compressed)?;
    let frames = data_bytes.unwrap_or(0) / format.frame_bytes();
    if frames > most_frames as u64 {
        return Err(Error::TooLong { frames, rate_hz });
    }
    let mut data = Vec::new();
    file.take(frames * format.frame_bytes()).read_to_end(&mut data)?;
    let mean = |frame: &[u8]| {
        let mut sum = -0.0;
        encoding.decode(frame, |sample| sum += sample);
        (sum / channels as f64) as f32
    };
    let samples = data.chunks_exact(format.frame_bytes() as usize).map(mean).collect();
    Ok(Sound { samples, rate_hz, channels })
}
