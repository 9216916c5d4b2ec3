//! The one place that knows WAV files: RIFF, RIFX, RF64 and Wave64.
//!
//! [`read_mono`] gives a short file's samples and rate. To stream a long one, [`find_audio`] reads
//! its header and [`Encoding::decode`] its samples.

mod encoding;
mod format;
mod header;
mod samples;

pub use encoding::{Encoding, SampleKind};
pub use format::Format;
pub use header::{Contents, Header, find_audio, is_wav, seek_audio};
pub use samples::{Error, Sound, read_mono};
