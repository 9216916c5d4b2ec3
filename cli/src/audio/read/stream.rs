//! What the reader of each kind of file gives.

use crate::audio::speakers::Speakers;
use anyhow::{Result, ensure};
use bitloam_host::Audio;

pub const MAX_CHANNELS: usize = 64;
/// Outside these, a header is damaged, and resampling would take gigabytes.
const RATES_HZ: std::ops::RangeInclusive<u32> = 1000..=768_000;

pub const KINDS: &str = "WAV, AIFF, FLAC, MP3, Ogg Vorbis, M4A, CAF, W64 or DSD";
pub const JOINED: &str = "it is several streams joined together; convert it to one first";
pub const CHANGES: &str = "its sample rate or its channels change midway";

pub trait Decoder {
    /// Appends a little more to each channel, or says that all has been read.
    fn decode_more(&mut self, channels: &mut Audio) -> Result<bool>;
}

pub struct Stream {
    pub rate_hz: u32,
    pub speakers: Speakers,
    /// A file that holds fewer is refused.
    pub frames: Option<u64>,
    pub decoder: Box<dyn Decoder>,
}

/// Comes before anything is set aside for what a header claims.
pub fn check_channels(channels: u64) -> Result<usize> {
    ensure!(channels > 0, "its header is damaged: it has no channels");
    ensure!(
        channels <= MAX_CHANNELS as u64,
        "it has {channels} channels, and the limit is {MAX_CHANNELS}"
    );
    Ok(channels as usize)
}

pub fn check_rate(rate_hz: f64) -> Result<u32> {
    let whole_hz = rate_hz.round() as u32;
    ensure!(
        RATES_HZ.contains(&whole_hz),
        "its sample rate of {whole_hz} Hz is outside 1 to 768 kHz"
    );
    Ok(whole_hz)
}

/// Refuses a file with fewer bytes of audio than its header needs.
pub fn check_present(needed: u64, present: u64) -> Result<()> {
    ensure!(needed <= present, "it is cut off: {present} of its {needed} bytes of audio are there");
    Ok(())
}
