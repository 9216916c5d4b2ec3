//! Audio files, known by what they hold. A reader gives all of the audio, or names the cause.

mod aiff;
mod bytes;
mod caf;
mod dsd;
mod dsd_sound;
mod flac;
mod guard;
mod mp4;
mod ogg;
mod packets;
mod pcm;
mod sound;
mod stream;
mod tags;
mod vorbis;
mod wav;

pub use bytes::PIPE_NAME;
pub use guard::hush_decoder_panics;
pub use stream::MAX_CHANNELS;

use super::resample::Resampled;
use super::speakers::Speakers;
use anyhow::{Context, Result, bail, ensure};
use bitloam_dsp::crusher::Port;
use bitloam_host::Source;
use bytes::{Input, Section};
use dsd::DsdReader;
use dsd_sound::DsdSound;
use guard::guarded;
use sound::Sound;
use std::path::Path;
use stream::Stream;

/// An open audio file.
pub struct AudioFile {
    /// For DSD, the 44.1 or 48 kHz that its clock is a multiple of.
    pub rate_hz: u32,
    pub speakers: Speakers,
    /// The length that the header gives, if it can be trusted.
    pub frames: Option<u64>,
    failure: String,
    content: Content,
}

enum Content {
    Pcm(Sound),
    Dsd(DsdReader),
}

impl AudioFile {
    /// Opens a file or a pipe, whatever its name, and decodes its start.
    pub fn open(path: &Path) -> Result<Self> {
        let name = if path == PIPE_NAME { "the pipe".into() } else { path.display().to_string() };
        let failure = format!("cannot read {name}");
        let open = || match Input::open(path)? {
            Input::WavPipe(pipe) => Self::of_pcm(wav::open_pipe(pipe)?, &failure),
            Input::File(file) => Self::of_file(tags::skip_leading(file)?, &name, &failure),
        };
        guarded(open).context(failure.clone())
    }

    fn of_file(mut file: Section, name: &str, failure: &str) -> Result<Self> {
        let start = file.bytes_at(0, 12)?;
        let stream = match start.split_first_chunk().unwrap_or((&[0; 4], &[])) {
            _ if start.is_empty() => bail!("it holds no audio"),
            _ if bitloam_wav::is_wav(&start) => wav::open(file, name)?,
            (b"MThd", _) => bail!("it is a MIDI file, which goes with --midi"),
            (b"DSD ", _) => return Self::of_dsd(DsdReader::open_dsf(file)?, failure),
            (b"FRM8", _) => return Self::of_dsd(DsdReader::open_dff(file)?, failure),
            (b"FORM", [.., b'A', b'I', b'F', _]) => aiff::open(file, name)?,
            (b"caff", _) => caf::open(file)?,
            (_, [b'f', b't', b'y', b'p', ..]) => mp4::open(file)?,
            (b"fLaC", _) => flac::open(tags::cut_trailing(file)?)?,
            (b"OggS", _) => vorbis::open(tags::cut_trailing(file)?, name)?,
            _ => match flac::find_live(&mut file)? {
                Some(found) => flac::open_live(tags::cut_trailing(file)?, found)?,
                None => packets::open_bare(tags::cut_trailing(file)?)?,
            },
        };
        Self::of_pcm(stream, failure)
    }

    fn of_pcm(stream: Stream, failure: &str) -> Result<Self> {
        let (rate_hz, speakers, frames) = (stream.rate_hz, stream.speakers.clone(), stream.frames);
        let content = Content::Pcm(Sound::start(stream, failure.into())?);
        Ok(Self { rate_hz, speakers, frames, failure: failure.into(), content })
    }

    fn of_dsd(reader: DsdReader, failure: &str) -> Result<Self> {
        ensure!(reader.bits > 0, "it holds no audio");
        let rate_hz = if reader.clock_hz.is_multiple_of(44_100) { 44_100 } else { 48_000 };
        let (speakers, frames) = (reader.speakers.clone(), Some(reader.frames_at(rate_hz)));
        Ok(Self {
            rate_hz,
            speakers,
            frames,
            failure: failure.into(),
            content: Content::Dsd(reader),
        })
    }

    /// A DSD file's clock, and the bits in each of its channels.
    pub fn dsd(&self) -> Option<(u32, u64)> {
        match &self.content {
            Content::Dsd(reader) => Some((reader.clock_hz, reader.bits)),
            Content::Pcm(_) => None,
        }
    }

    /// The file as PCM at a sample rate. As that is read, DSD's bits go on to the inputs of the
    /// `ports`, channel after channel.
    pub fn at_rate(self, rate_hz: u32, ports: &[Port]) -> Result<Box<dyn Source>> {
        let channels = self.speakers.channels();
        Ok(match self.content {
            Content::Pcm(sound) if rate_hz == self.rate_hz => Box::new(sound),
            Content::Pcm(sound) => Box::new(Resampled::new(sound, channels, self.rate_hz, rate_hz)),
            Content::Dsd(reader) => {
                Box::new(DsdSound::start(reader, rate_hz, ports, self.failure)?)
            }
        })
    }
}
