//! Writes WAV, AIFF, FLAC, DSF and DSDIFF as streams.

mod aiff;
mod dsd;
mod flac;
mod kind;
mod pcm;
mod quantiser;
mod spec;
mod wav;

pub use dsd::DsdWriter;
pub use kind::Kind;
pub use pcm::PcmWriter;
pub use spec::Spec;
