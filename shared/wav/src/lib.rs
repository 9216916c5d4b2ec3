//! The one reader of WAV files.
//!
//! [`read_mono`] gives a short file's samples and rate. For long or compressed ones,
//! [`bare_stream`] mends the header so that a strict decoder can take over.

mod header;
mod samples;

pub use header::{Header, bare_stream, is_wav, seek_audio};
pub use samples::{Error, Sound, read_mono};
