//! 32-bit float WAV files that appear whole or not at all.

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

const HEADER_BYTES: u32 = 58;
const SAMPLE_BYTES: u16 = 4;
const FLOAT_FORMAT: u16 = 3;

/// A file being written. Until [`Self::finish`], whatever is at its path stays as it was.
pub struct WavFile {
    writer: BufWriter<File>,
    channels: u16,
    rate_hz: u32,
    frames: u32,
    /// The draft and where it belongs. A device, such as `/dev/null`, is written directly.
    draft: Option<(TempPath, PathBuf)>,
    failure: String,
}

impl WavFile {
    /// The most frames that a file with so many channels can hold: its header counts in 32 bits.
    pub fn max_frames(channels: usize) -> u64 {
        u64::from(u32::MAX - HEADER_BYTES) / (u64::from(SAMPLE_BYTES) * channels as u64)
    }

    /// Starts a draft beside `path`.
    pub fn create(path: &Path, channels: usize, rate_hz: u32) -> Result<Self> {
        let failure = format!("cannot write {}", path.display());
        ensure!((1..=256).contains(&channels), "{failure}: it cannot have {channels} channels");
        let (file, draft) = open(path).context(failure.clone())?;
        let mut writer = BufWriter::with_capacity(1 << 16, file);
        writer.write_all(&[0; HEADER_BYTES as usize]).context(failure.clone())?;
        Ok(Self { writer, channels: channels as u16, rate_hz, frames: 0, draft, failure })
    }

    /// Appends a block, given as one slice per channel.
    pub fn write(&mut self, channels: &[&[f32]]) -> Result<()> {
        ensure!(
            channels.len() == usize::from(self.channels),
            "{}: the channels changed",
            self.failure
        );
        let frames = channels[0].len();
        let fits = u64::from(self.frames) + frames as u64 <= Self::max_frames(channels.len());
        ensure!(fits, "{}: a WAV file holds 4 GB at most", self.failure);
        let mut samples =
            (0..frames).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
        let written = samples.try_for_each(|sample| self.writer.write_all(&sample.to_le_bytes()));
        self.frames += frames as u32;
        written.with_context(|| self.failure.clone())
    }

    /// Writes out what is buffered, so that a full disk shows now and not in [`Self::finish`].
    pub fn flush(&mut self) -> Result<()> {
        self.writer.flush().with_context(|| self.failure.clone())
    }

    /// Completes the file and moves it into place.
    pub fn finish(mut self) -> Result<()> {
        let header = self.header();
        let written = self.writer.rewind().and_then(|()| self.writer.write_all(&header));
        written.context(self.failure.clone())?;
        self.flush()?;
        let Some((draft, path)) = self.draft else { return Ok(()) };
        self.writer.get_ref().sync_all().context(self.failure.clone())?;
        drop(self.writer);
        draft.persist(path).map_err(|failure| failure.error).context(self.failure)
    }

    /// The plain float header. The extensible one makes SoX complain, and would name speakers.
    fn header(&self) -> Vec<u8> {
        let frame_bytes = SAMPLE_BYTES * self.channels;
        let data_bytes = self.frames * u32::from(frame_bytes);
        let short = |numbers: &[u16]| -> Vec<u8> {
            numbers.iter().flat_map(|it| it.to_le_bytes()).collect()
        };
        let long = |numbers: &[u32]| -> Vec<u8> {
            numbers.iter().flat_map(|it| it.to_le_bytes()).collect()
        };
        let parts: [&[u8]; 11] = [
            b"RIFF",
            &long(&[HEADER_BYTES - 8 + data_bytes]),
            b"WAVEfmt ",
            &long(&[18]),
            &short(&[FLOAT_FORMAT, self.channels]),
            &long(&[self.rate_hz, self.rate_hz.saturating_mul(frame_bytes.into())]),
            &short(&[frame_bytes, 8 * SAMPLE_BYTES, 0]),
            b"fact",
            &long(&[4, self.frames]),
            b"data",
            &long(&[data_bytes]),
        ];
        parts.concat()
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
    let path = if path.is_symlink() { path.canonicalize() } else { std::path::absolute(path) }?;
    let folder = path.parent().context("it has no folder")?;
    ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
    // Unlike a plain temporary file, this one gets the user's usual permissions.
    let create = |draft: &Path| File::create_new(draft);
    let (file, draft) =
        tempfile::Builder::new().prefix(".bitloam-").make_in(folder, create)?.into_parts();
    Ok((file, Some((draft, path))))
}
