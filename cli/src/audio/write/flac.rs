//! FLAC.

use super::spec::Spec;
use anyhow::Result;
use bitloam_host::Draft;
use flac_codec::encode::{FlacSampleWriter, Options};
use std::fs::File;
use std::io::BufWriter;

pub struct Flac<'a>(FlacSampleWriter<&'a mut BufWriter<File>>);

impl<'a> Flac<'a> {
    pub fn start(draft: &'a mut Draft, spec: &Spec) -> Result<Self> {
        let (channels, mask, mut options) =
            (spec.speakers.channels(), spec.speakers.mask(), Options::default());
        if mask != 0 {
            options = options.tag("WAVEFORMATEXTENSIBLE_CHANNEL_MASK", format!("0x{mask:04X}"));
        }
        let writer = &mut draft.writer;
        Ok(Self(FlacSampleWriter::new(
            writer,
            options,
            spec.rate_hz,
            spec.bits,
            channels as u8,
            None,
        )?))
    }

    pub fn write(&mut self, interleaved: &[i32]) -> Result<()> {
        Ok(self.0.write(interleaved)?)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.0.finalize()?)
    }
}
