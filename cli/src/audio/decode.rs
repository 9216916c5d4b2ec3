//! WAV, AIFF, FLAC, MP3 and Ogg Vorbis, decoded a packet at a time.

use anyhow::{Context, Result, anyhow, bail, ensure};
use bitloam_host::{Audio, Source, take_frames};
use std::fs::File;
use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

const KINDS: &str = "WAV, AIFF, FLAC, MP3 or Ogg Vorbis";
const JOINED: &str = "it is several streams joined together; convert it to one first";
/// An encoder's padding is shorter than this many packets.
const MOST_EMPTY_PACKETS: u32 = 8;
/// Outside these, a header is damaged, and resampling would take gigabytes.
const RATES_HZ: std::ops::RangeInclusive<u32> = 1000..=768_000;

/// An open audio file.
pub struct AudioFile {
    pub rate_hz: u32,
    pub channels: usize,
    /// The length that the header gives, if it can be trusted.
    pub frames: Option<u64>,
    failure: String,
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    decoded_frames: u64,
    empty_packets: u32,
    ended: bool,
    packet: Audio,
    unread: Audio,
}

impl AudioFile {
    /// Opens a file by what it holds, whatever its name, and decodes its start.
    pub fn open(path: &Path) -> Result<Self> {
        let failure = format!("cannot read {}", path.display());
        Self::start(path, failure.clone()).context(failure)
    }

    fn start(path: &Path, failure: String) -> Result<Self> {
        let stream = MediaSourceStream::new(bytes_of(path)?, Default::default());
        let probe = symphonia::default::get_probe();
        let reader =
            probe.probe(&Default::default(), stream, Default::default(), Default::default());
        let reader = reader.map_err(|error| match error {
            Error::Unsupported(cause) if cause.contains("probe") => anyhow!("it is not {KINDS}"),
            error => explain(error),
        })?;
        let track = reader.default_track(TrackType::Audio).context("it has no audio track")?;
        let params = track.codec_params.as_ref().and_then(|params| params.audio());
        let unknown_codec = || format!("its encoding is unknown; convert it to plain {KINDS}");
        let params = params.with_context(unknown_codec)?;
        let decoder =
            symphonia::default::get_codecs().make_audio_decoder(params, &Default::default());
        let rate_hz = params.sample_rate.unwrap_or(0);
        ensure!(RATES_HZ.contains(&rate_hz), "its sample rate of {rate_hz} Hz is out of range");
        // Without an encoder's tag, the length of an MP3 is a guess.
        let guessed = params.codec == CODEC_ID_MP3 && track.delay.is_none();
        let mut file = Self {
            rate_hz,
            channels: 0,
            frames: track.num_frames.filter(|_| !guessed),
            failure,
            decoder: decoder.ok().with_context(unknown_codec)?,
            track: track.id,
            reader,
            decoded_frames: 0,
            empty_packets: 0,
            ended: false,
            packet: Vec::new(),
            unread: Vec::new(),
        };
        file.fill(1)?;
        ensure!(file.decoded_frames > 0, "it holds no audio");
        Ok(file)
    }

    fn fill(&mut self, frames: usize) -> Result<()> {
        while !self.ended && self.unread.first().map_or(0, Vec::len) < frames {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track => {}
                Ok(Some(packet)) => {
                    let decoded = self.decoder.decode(&packet).map_err(explain)?;
                    ensure!(
                        decoded.spec().rate() == self.rate_hz,
                        "its sample rate changes midway"
                    );
                    decoded.copy_to_vecs_planar(&mut self.packet);
                    self.queue_packet()?;
                }
                Ok(None) => self.end()?,
                Err(error) => return Err(explain(error)),
            }
        }
        Ok(())
    }

    fn queue_packet(&mut self) -> Result<()> {
        if self.channels == 0 {
            self.channels = self.packet.len();
            self.unread.resize(self.channels, Vec::new());
        }
        ensure!(self.packet.len() == self.channels, "its channel count changes midway");
        let frames = self.packet.first().map_or(0, Vec::len);
        self.decoded_frames += frames as u64;
        // The decoder takes whatever follows the first stream's end for padding, and drops it.
        self.empty_packets = if frames == 0 { self.empty_packets + 1 } else { 0 };
        ensure!(self.empty_packets <= MOST_EMPTY_PACKETS, JOINED);
        self.unread.iter_mut().zip(&self.packet).for_each(|(queue, samples)| queue.extend(samples));
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        self.ended = true;
        match self.frames {
            Some(frames) if self.decoded_frames < frames => {
                let seconds = |frames| frames as f64 / f64::from(self.rate_hz);
                let (found, declared) = (seconds(self.decoded_frames), seconds(frames));
                bail!("it is cut off or damaged: {found:.2} of its {declared:.2} seconds are there")
            }
            _ => Ok(()),
        }
    }
}

impl Source for AudioFile {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        self.fill(frames).with_context(|| self.failure.clone())?;
        take_frames(&mut self.unread, frames, block);
        Ok(())
    }
}

fn bytes_of(path: &Path) -> Result<Box<dyn MediaSource>> {
    ensure!(!path.is_dir(), "it is a folder");
    ensure!(path.is_file() || !path.exists(), "it is a pipe or a device, not a file");
    let mut file = File::open(path)?;
    let mut start = Vec::new();
    file.by_ref().take(12).read_to_end(&mut start)?;
    ensure!(!start.is_empty(), "it is empty");
    ensure!(!start.starts_with(b"MThd"), "it is a MIDI file, which goes with --midi");
    if bitloam_wav::is_wav(&start) {
        return Ok(Box::new(ReadOnlySource::new(bitloam_wav::bare_stream(file)?)));
    }
    ensure!(!start.starts_with(b"RIFX"), "it is a big-endian WAV; convert it to a plain one");
    let untagged_bytes = if start.starts_with(b"fLaC") { before_id3_tag(&mut file) } else { None };
    file.rewind()?;
    if let Some(bytes) = untagged_bytes {
        return Ok(Box::new(ReadOnlySource::new(file.take(bytes))));
    }
    Ok(Box::new(file))
}

/// Some taggers append an MP3's tag to a FLAC file, where it would spoil the last frame.
fn before_id3_tag(file: &mut File) -> Option<u64> {
    let (position, mut mark) = (file.seek(SeekFrom::End(-128)).ok()?, [0; 3]);
    file.read_exact(&mut mark).ok()?;
    (&mark == b"TAG").then_some(position)
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is cut off")
        }
        Error::IoError(error) => error.into(),
        Error::DecodeError(cause) => anyhow!("it is damaged ({cause})"),
        Error::Unsupported(cause) => anyhow!("convert it to plain {KINDS} first ({cause})"),
        Error::ResetRequired => anyhow!(JOINED),
        error => anyhow!("{error}"),
    }
}
