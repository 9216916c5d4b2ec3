//! Audio files, read as streams at any rate and channel count.

mod channels;
mod decode;
mod resample;

pub use channels::Routed;
pub use decode::AudioFile;

use anyhow::Result;
use bitloam_host::Source;

impl AudioFile {
    /// The file as a stream at a sample rate.
    pub fn at_rate(self, rate_hz: u32) -> Result<Box<dyn Source>> {
        if self.rate_hz == rate_hz {
            return Ok(Box::new(self));
        }
        let (from_hz, channels) = (self.rate_hz, self.channels);
        Ok(Box::new(resample::Resampled::new(self, channels, from_hz, rate_hz)))
    }
}
