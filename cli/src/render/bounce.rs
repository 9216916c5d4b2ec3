//! Moves what is rendered into the file, and shows how far it has come.

use super::interrupt;
use super::stream::Stream;
use super::target::Target;
use crate::audio::write::{DsdWriter, PcmWriter, Spec};
use crate::report::Progress;
use anyhow::{Context, Result};
use bitloam_dsp::crusher::Port;
use bitloam_host::{Audio, Draft, Render, Source};

const CHUNK_FRAMES: usize = 4096;

/// Renders whose channels go side by side into one file.
pub struct Bounce<'a> {
    pub renders: Vec<Render<'a>>,
    pub target: &'a Target<'a>,
    pub spec: Spec,
}

impl Bounce<'_> {
    /// Returns a warning if anything was clipped.
    pub fn write_pcm(self, draft: &mut Draft) -> Result<Option<String>> {
        let failure = self.target.failure();
        let mut writer = PcmWriter::start(draft, self.spec.clone()).context(failure.clone())?;
        self.play(|channels, _| writer.write(channels))?;
        writer.finish().context(failure)
    }

    /// Writes what comes out of the ports, and drops the decoded sound.
    pub fn write_dsd(
        self,
        draft: &mut Draft,
        ports: &[Port],
        stream: &Stream,
        exact_bits: Option<u64>,
    ) -> Result<()> {
        let (failure, kind, rate_hz) = (self.target.failure(), self.spec.kind, self.spec.rate_hz);
        let writer = DsdWriter::start(draft, ports, kind, stream.clock_hz, &self.spec.speakers);
        let mut writer = writer.context(failure.clone())?;
        let bits_in = |frames| stream.bits_in(frames, rate_hz).min(exact_bits.unwrap_or(u64::MAX));
        let frames = self.play(|_, frames| writer.write_until(bits_in(frames)))?;
        writer.finish(bits_in(frames)).context(failure)
    }

    /// Hands `write` each block and the frames up to its end, until the longest render is over.
    fn play(mut self, mut write: impl FnMut(&[&[f32]], u64) -> Result<()>) -> Result<u64> {
        let mut progress = Progress::new(&self.target.name(), self.spec.expected_frames);
        let (mut blocks, mut written) = (vec![Audio::new(); self.renders.len()], 0);
        loop {
            let mut renders = self.renders.iter_mut().zip(&mut blocks);
            let read = renders.try_for_each(|(render, block)| render.read(CHUNK_FRAMES, block));
            // Ctrl-C also ends whatever feeds a pipe, which must not pass for the end of the input.
            interrupt::check().and(read)?;
            let frames = blocks.iter().flatten().map(Vec::len).max().unwrap_or(0);
            if frames == 0 {
                return Ok(written);
            }
            blocks.iter_mut().flatten().for_each(|channel| channel.resize(frames, 0.0));
            written += frames as u64;
            let channels: Vec<_> = blocks.iter().flatten().map(Vec::as_slice).collect();
            write(&channels, written).with_context(|| self.target.failure())?;
            progress.show(written);
        }
    }
}
