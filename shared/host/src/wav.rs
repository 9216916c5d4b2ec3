//! 32-bit float WAV files that appear whole or not at all.

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A WAV header counts bytes in 32 bits, its own included.
const MAX_SAMPLES: u64 = (u32::MAX as u64 - 100) / 4;

/// A file being written. Until [`Self::finish`], whatever is at its path stays as it was.
pub struct WavFile {
    writer: WavWriter<BufWriter<File>>,
    draft: TempPath,
    path: PathBuf,
}

impl WavFile {
    /// The most frames that a file with so many channels can hold.
    pub fn max_frames(channels: usize) -> u64 {
        MAX_SAMPLES / channels as u64
    }

    /// Starts a draft beside `path`.
    pub fn create(path: &Path, channels: usize, rate_hz: u32) -> Result<Self> {
        let start = || -> Result<Self> {
            ensure!(!path.is_dir(), "it is a folder");
            // Writing through a link keeps the link.
            let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
            if let Ok(existing) = path.metadata() {
                ensure!(existing.is_file(), "it is not an ordinary file");
                ensure!(!existing.permissions().readonly(), "it is read-only");
            }
            let folder = path.parent().context("it has no folder")?;
            ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
            // Unlike a plain temporary file, this one gets the user's usual permissions.
            let draft = tempfile::Builder::new()
                .prefix(".bitloam-")
                .make_in(folder, |draft| File::create_new(draft))?;
            let (file, draft) = draft.into_parts();
            let spec = WavSpec {
                channels: u16::try_from(channels)?,
                sample_rate: rate_hz,
                bits_per_sample: 32,
                sample_format: SampleFormat::Float,
            };
            Ok(Self {
                writer: WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)?,
                draft,
                path,
            })
        };
        start().with_context(|| cannot_write(path))
    }

    /// Appends a block, given as one slice per channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        let mut append = || -> Result<()> {
            let frames = channels.first().map_or(0, |channel| channel.len());
            let samples = u64::from(self.writer.len()) + (frames * channels.len()) as u64;
            ensure!(samples <= MAX_SAMPLES, "a WAV file cannot hold more than 4 GB");
            for frame in 0..frames {
                for channel in channels {
                    self.writer.write_sample(channel[frame]).map_err(plain)?;
                }
            }
            Ok(())
        };
        append().with_context(|| cannot_write(&self.path))
    }

    /// Completes the file and moves it into place.
    pub fn finish(self) -> Result<()> {
        self.writer.finalize().map_err(plain).with_context(|| cannot_write(&self.path))?;
        self.draft
            .persist(&self.path)
            .map_err(|failure| failure.error)
            .with_context(|| cannot_write(&self.path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Hound's wrapper would make a message name the same cause twice.
fn plain(error: hound::Error) -> anyhow::Error {
    anyhow::anyhow!("{error}")
}
