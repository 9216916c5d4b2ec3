//! What a file of PCM is to hold.

use super::kind::Kind;
use crate::audio::speakers::Speakers;

#[derive(Clone)]
pub struct Spec {
    pub kind: Kind,
    /// 16 or 24 for whole numbers, 32 for floats.
    pub bits: u32,
    pub rate_hz: u32,
    pub speakers: Speakers,
    /// The length, if it is certain.
    pub exact_frames: Option<u64>,
    /// The length, short of any tail.
    pub expected_frames: Option<u64>,
    /// The source of the dither.
    pub seed: u64,
}

impl Spec {
    pub fn is_float(&self) -> bool {
        self.bits == 32
    }

    pub fn sample_bytes(&self) -> usize {
        self.bits as usize / 8
    }

    pub fn frame_bytes(&self) -> u64 {
        (self.sample_bytes() * self.speakers.channels()) as u64
    }
}
