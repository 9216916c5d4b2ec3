//! 32-bit float WAV files that appear whole or not at all.

use crate::draft::Draft;
use anyhow::{Context, Result, ensure};
use bitloam_wav::{Encoding, Format};
use std::io::{Seek, Write};
use std::path::Path;

/// A file being written. Until [`Self::finish`], whatever is at its path stays as it was.
pub struct WavFile {
    draft: Draft,
    format: Format,
    frames: u64,
    failure: String,
}

impl WavFile {
    /// The most frames that a file with so many channels can hold: its header counts in 32 bits.
    pub fn max_frames(channels: usize) -> u64 {
        Format::new(Encoding::FLOAT, channels, 0, 0).most_short_frames()
    }

    /// Starts a draft beside `path`.
    pub fn create(path: &Path, channels: usize, rate_hz: u32) -> Result<Self> {
        let failure = format!("cannot write {}", path.display());
        ensure!((1..=256).contains(&channels), "{failure}: it cannot have {channels} channels");
        let mut draft = Draft::create(path).context(failure.clone())?;
        let can_seek = draft.writer.stream_position().is_ok();
        ensure!(can_seek, "{failure}: a WAV file cannot be written to a pipe");
        let format = Format::new(Encoding::FLOAT, channels, rate_hz, 0);
        draft.writer.write_all(&format.header(None, false)).context(failure.clone())?;
        Ok(Self { draft, format, frames: 0, failure })
    }

    /// Appends a block, given as one slice per channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        ensure!(channels.len() == self.format.channels, "{}: the channels changed", self.failure);
        let (frames, writer) = (channels[0].len(), &mut self.draft.writer);
        let fits = self.frames + frames as u64 <= self.format.most_short_frames();
        ensure!(fits, "{}: a WAV file holds 4 GB at most", self.failure);
        let mut samples =
            (0..frames).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
        let written = samples.try_for_each(|sample| writer.write_all(&sample.to_le_bytes()));
        self.frames += frames as u64;
        written.with_context(|| self.failure.clone())
    }

    /// Writes out what is buffered, so that a full disk shows now and not in [`Self::finish`].
    pub fn flush(&mut self) -> Result<()> {
        self.draft.writer.flush().with_context(|| self.failure.clone())
    }

    /// Completes the file and moves it into place.
    pub fn finish(mut self) -> Result<()> {
        let (header, writer) =
            (self.format.header(Some(self.frames), false), &mut self.draft.writer);
        writer.rewind().and_then(|()| writer.write_all(&header)).context(self.failure.clone())?;
        self.draft.finish().context(self.failure)
    }
}
