//! Audio files, read and written as streams at any rate and channel count.

mod channels;
mod dsd;
mod read;
mod resample;
mod speakers;
mod tee;
pub mod write;

pub use channels::Routed;
pub use dsd::{DSD_CLOCKS_HZ, dsd_name};
pub use read::{AudioFile, MAX_CHANNELS, PIPE_NAME, hush_decoder_panics};
pub use speakers::Speakers;
pub use tee::Tee;
