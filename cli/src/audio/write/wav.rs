//! WAV, which becomes RF64 as it passes 4 GB.

use super::spec::Spec;
use anyhow::{Context, Result};
use bitloam_host::Draft;
use bitloam_wav::{Encoding, Format, SampleKind};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

const MOVE_BYTES: u64 = 1 << 20;

pub struct Wav<'a> {
    draft: &'a mut Draft,
    format: Format,
    data_bytes: u64,
    most_short_frames: u64,
    is_long: bool,
    /// Whether the header that has gone down a pipe gave a length.
    is_length_told: bool,
}

impl<'a> Wav<'a> {
    pub fn start(draft: &'a mut Draft, spec: &Spec) -> Result<Self> {
        let kind = if spec.is_float() { SampleKind::Float } else { SampleKind::Signed };
        let encoding = Encoding::new(kind, spec.sample_bytes(), false).context("no such depth")?;
        let format =
            Format::new(encoding, spec.speakers.channels(), spec.rate_hz, spec.speakers.mask());
        let most_short_frames = format.most_short_frames();
        let frames = if draft.is_direct() { spec.exact_frames } else { spec.expected_frames };
        let is_long = frames.is_some_and(|frames| frames > most_short_frames);
        draft.writer.write_all(&format.header(spec.exact_frames, is_long))?;
        let is_length_told = spec.exact_frames.is_some();
        Ok(Self { draft, format, data_bytes: 0, most_short_frames, is_long, is_length_told })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let frames = (self.data_bytes + bytes.len() as u64) / self.format.frame_bytes();
        if frames > self.most_short_frames && !self.is_long && !self.draft.is_direct() {
            // Moving the samples once spares every short file a header that old programs refuse.
            let [short, long] =
                [false, true].map(|long| self.format.header(None, long).len() as u64);
            self.draft.writer.flush()?;
            move_up(self.draft.writer.get_mut(), short, self.data_bytes, long - short)?;
            self.is_long = true;
        }
        self.data_bytes += bytes.len() as u64;
        Ok(self.draft.append(bytes)?)
    }

    pub fn finish(self) -> Result<()> {
        let is_direct = self.draft.is_direct();
        let writer = &mut self.draft.writer;
        if self.data_bytes % 2 == 1 && (self.is_length_told || !is_direct) {
            writer.write_all(&[0])?;
        }
        if !is_direct {
            writer.rewind()?;
            writer.write_all(
                &self
                    .format
                    .header(Some(self.data_bytes / self.format.frame_bytes()), self.is_long),
            )?;
        }
        Ok(())
    }
}

/// Moves `length` bytes from `start` on further into the file, and leaves it at their end.
fn move_up(file: &mut File, start: u64, length: u64, distance: u64) -> io::Result<()> {
    let (mut end, mut bytes) = (start + length, Vec::new());
    while end > start {
        bytes.resize((end - start).min(MOVE_BYTES) as usize, 0);
        end -= bytes.len() as u64;
        file.seek(SeekFrom::Start(end))?;
        file.read_exact(&mut bytes)?;
        file.seek(SeekFrom::Start(end + distance))?;
        file.write_all(&bytes)?;
    }
    file.seek(SeekFrom::Start(start + length + distance)).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::Speakers;
    use crate::audio::write::Kind;

    #[test]
    fn a_file_that_outgrows_its_header_becomes_rf64_with_every_byte() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("long.wav");
        let speakers = Speakers::unknown(1);
        let spec = Spec {
            kind: Kind::Wav,
            bits: 24,
            rate_hz: 8000,
            speakers,
            exact_frames: None,
            expected_frames: None,
            seed: 0,
        };
        let samples: Vec<u8> = (0..3 * 900_001_u32).map(|at| (at % 251) as u8).collect();
        let mut draft = Draft::create(&path).unwrap();
        let mut wav = Wav { most_short_frames: 800_000, ..Wav::start(&mut draft, &spec).unwrap() };
        samples.chunks(30_000).for_each(|block| wav.write(block).unwrap());
        wav.finish().and_then(|()| draft.finish()).unwrap();

        // The places are those of EBU Tech 3306.
        let file = std::fs::read(path).unwrap();
        let number = |at: usize| u64::from_le_bytes(file[at..at + 8].try_into().unwrap()) as usize;
        assert_eq!(&file[..20], b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0");
        assert_eq!([number(20), number(28), number(36)], [file.len() - 8, samples.len(), 900_001]);
        assert_eq!(&file[72..80], b"data\xFF\xFF\xFF\xFF");
        assert!(file[80..] == [&samples[..], &[0]].concat());
    }
}
