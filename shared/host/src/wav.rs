//! 32-bit float WAV files that appear whole or not at all.

use anyhow::{Context, Result, anyhow, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use std::fs::File;
use std::io::{BufWriter, Seek};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A WAV header counts bytes in 32 bits, its own included.
const MAX_SAMPLES: u64 = (u32::MAX as u64 - 100) / 4;

/// A file being written. Until [`Self::finish`], whatever is at its path stays as it was.
pub struct WavFile {
    writer: WavWriter<BufWriter<File>>,
    /// The draft and where it belongs. A device, such as `/dev/null`, is written directly.
    draft: Option<(TempPath, PathBuf)>,
    failure: String,
}

impl WavFile {
    /// The most frames that a file with so many channels can hold.
    pub fn max_frames(channels: usize) -> u64 {
        MAX_SAMPLES / channels as u64
    }

    /// Starts a draft beside `path`.
    pub fn create(path: &Path, channels: usize, rate_hz: u32) -> Result<Self> {
        let failure = format!("cannot write {}", path.display());
        let spec = WavSpec {
            channels: u16::try_from(channels)?,
            sample_rate: rate_hz,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        let (file, draft) = open(path).context(failure.clone())?;
        let writer = WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec);
        Ok(Self { writer: writer.map_err(plain).context(failure.clone())?, draft, failure })
    }

    /// Appends a block, given as one slice per channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        let frames = channels.first().map_or(0, |channel| channel.len());
        let samples = u64::from(self.writer.len()) + (frames * channels.len()) as u64;
        ensure!(samples <= MAX_SAMPLES, "{}: a WAV file holds 4 GB at most", self.failure);
        for frame in 0..frames {
            for channel in channels {
                let written = self.writer.write_sample(channel[frame]);
                written.map_err(plain).with_context(|| self.failure.clone())?;
            }
        }
        Ok(())
    }

    /// Writes out what is buffered, so that a full disk shows now and not in [`Self::finish`].
    pub fn flush(&mut self) -> Result<()> {
        self.writer.flush().map_err(plain).with_context(|| self.failure.clone())
    }

    /// Completes the file and moves it into place.
    pub fn finish(self) -> Result<()> {
        self.writer.finalize().map_err(plain).context(self.failure.clone())?;
        let Some((draft, path)) = self.draft else { return Ok(()) };
        draft.persist(path).map_err(|failure| failure.error).context(self.failure)
    }
}

fn open(path: &Path) -> Result<(File, Option<(TempPath, PathBuf)>)> {
    if let Ok(existing) = path.metadata() {
        ensure!(!existing.is_dir(), "it is a folder");
        ensure!(!existing.permissions().readonly(), "it is read-only");
        if !existing.is_file() {
            let mut device = File::options().write(true).open(path)?;
            ensure!(device.stream_position().is_ok(), "a WAV file cannot be written to a pipe");
            return Ok((device, None));
        }
    }
    // Writing through a link keeps the link.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().context("it has no folder")?;
    ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
    // Unlike a plain temporary file, this one gets the user's usual permissions.
    let create = |draft: &Path| File::create_new(draft);
    let (file, draft) =
        tempfile::Builder::new().prefix(".bitloam-").make_in(folder, create)?.into_parts();
    Ok((file, Some((draft, path))))
}

/// Hound's wrapper would make a message name the same cause twice.
fn plain(error: hound::Error) -> anyhow::Error {
    anyhow!("{error}")
}
