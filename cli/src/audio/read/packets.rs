//! Compressed audio, through Symphonia: MP3, AAC, ALAC, ADPCM, and FLAC inside other files.

use super::bytes::Section;
use super::stream::{CHANGES, Decoder, JOINED, KINDS, Stream, check_channels, check_rate};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, anyhow, ensure};
use bitloam_host::Audio;
use std::io::{ErrorKind, Read};
use symphonia::core::audio::{Channels, Position};
use symphonia::core::codecs::audio::well_known::CODEC_ID_ADPCM_IMA_QT;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;

/// An encoder's padding is shorter than this many packets.
const MOST_EMPTY_PACKETS: u32 = 8;

impl MediaSource for Section {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length())
    }
}

/// A run of frames with no container. If it could seek, the decoder would guess the length from
/// the first frames, and stop there.
pub fn open_bare(file: Section) -> Result<Stream> {
    Container::open(ReadOnlySource::new(file))?.stream()
}

/// QuickTime's IMA ADPCM.
pub fn open_ima4(mut data: Section, rate_hz: u32, channels: usize) -> Result<Stream> {
    const BLOCK_FRAMES: u64 = 64;
    let block_bytes = 34 * channels;
    let mut params = AudioCodecParameters::new();
    (params.for_codec(CODEC_ID_ADPCM_IMA_QT).with_sample_rate(rate_hz))
        .with_channels(Channels::Discrete(channels as u16))
        .with_max_frames_per_packet(BLOCK_FRAMES)
        .with_frames_per_block(BLOCK_FRAMES);
    let blocks = (0..data.length() / block_bytes as u64).map(move |_| {
        let mut block = vec![0; block_bytes];
        data.read_exact(&mut block)?;
        Ok(Packet::new(0, 0.into(), BLOCK_FRAMES.into(), block))
    });
    Packets::start(&params, Box::new(blocks), 0, None)
}

/// A file's first audio track.
pub struct Container {
    pub track: Track,
    reader: Box<dyn FormatReader>,
    params: AudioCodecParameters,
}

impl Container {
    pub fn open(source: impl MediaSource + 'static) -> Result<Self> {
        let stream = MediaSourceStream::new(Box::new(source), Default::default());
        let probe = symphonia::default::get_probe();
        let reader =
            probe.probe(&Default::default(), stream, Default::default(), Default::default());
        let reader = reader.map_err(|error| match error {
            Error::Unsupported(cause) if cause.contains("probe") => anyhow!("it is not {KINDS}"),
            error => explain(error),
        })?;
        let track =
            reader.default_track(TrackType::Audio).context("it has no audio track")?.clone();
        let params = track.codec_params.as_ref().and_then(|params| params.audio());
        Ok(Self { params: params.with_context(unknown_codec)?.clone(), track, reader })
    }

    pub fn rate_hz(&self) -> u32 {
        self.params.sample_rate.unwrap_or(0)
    }

    /// The text of the tag whose key ends so.
    pub fn tag(&mut self, key: &str) -> Option<String> {
        let mut metadata = self.reader.metadata();
        let tags = &metadata.skip_to_latest()?.media.tags;
        tags.iter().find(|tag| tag.raw.key.ends_with(key)).map(|tag| tag.raw.value.to_string())
    }

    /// The whole track, which must be as long as it says.
    pub fn stream(self) -> Result<Stream> {
        let frames = self.track.num_frames;
        self.trimmed(0, None).map(|stream| Stream { frames, ..stream })
    }

    /// The track without its first `skipped_frames`, and no more than `frames` of the rest.
    pub fn trimmed(self, skipped_frames: u64, frames: Option<u64>) -> Result<Stream> {
        let Self { track, mut reader, params } = self;
        let packets = std::iter::from_fn(move || reader.next_packet().map_err(explain).transpose());
        let own = packets.filter(move |it| it.as_ref().map_or(true, |it| it.track_id == track.id));
        Packets::start(&params, Box::new(own), skipped_frames, frames)
    }
}

struct Packets {
    packets: Box<dyn Iterator<Item = Result<Packet>>>,
    decoder: Box<dyn AudioDecoder>,
    /// The last packet's rate, speakers and samples, until they are passed on.
    rate_hz: u32,
    mask: u32,
    decoded: Audio,
    is_decoded_new: bool,
    empty_packets: u32,
    frames_to_skip: u64,
    frames_left: u64,
}

impl Packets {
    /// Takes the rate and the channels from the first packet, since headers can be wrong.
    fn start(
        params: &AudioCodecParameters,
        packets: Box<dyn Iterator<Item = Result<Packet>>>,
        frames_to_skip: u64,
        frames: Option<u64>,
    ) -> Result<Stream> {
        check_channels(params.channels.as_ref().map_or(1, Channels::count) as u64)?;
        let mut packets = Self {
            packets,
            decoder: make_decoder(params)?,
            rate_hz: 0,
            mask: 0,
            decoded: Vec::new(),
            is_decoded_new: true,
            empty_packets: 0,
            frames_to_skip,
            frames_left: frames.unwrap_or(u64::MAX),
        };
        ensure!(packets.decode_packet()?, "it holds no audio");
        let speakers =
            Speakers::from_mask(packets.mask, check_channels(packets.decoded.len() as u64)?);
        let rate_hz = check_rate(packets.rate_hz.into())?;
        Ok(Stream { rate_hz, speakers, frames: None, decoder: Box::new(packets) })
    }

    fn decode_packet(&mut self) -> Result<bool> {
        let Some(packet) = self.packets.next().transpose()? else { return Ok(false) };
        let decoded = self.decoder.decode(&packet).map_err(explain)?;
        let rate_hz = std::mem::replace(&mut self.rate_hz, decoded.spec().rate());
        ensure!(rate_hz == 0 || rate_hz == self.rate_hz, CHANGES);
        if let Channels::Positioned(positions) = decoded.spec().channels() {
            self.mask = Position::bits(positions) as u32;
        }
        decoded.copy_to_vecs_planar(&mut self.decoded);
        // The decoder takes whatever follows the first stream's end for padding, and drops it.
        self.empty_packets = if decoded.frames() == 0 { self.empty_packets + 1 } else { 0 };
        ensure!(self.empty_packets <= MOST_EMPTY_PACKETS, JOINED);
        Ok(true)
    }
}

impl Decoder for Packets {
    fn decode_more(&mut self, channels: &mut Audio) -> Result<bool> {
        if !std::mem::take(&mut self.is_decoded_new) && !self.decode_packet()? {
            return Ok(false);
        }
        ensure!(self.decoded.len() == channels.len(), CHANGES);
        let frames = self.decoded[0].len() as u64;
        let skipped = frames.min(self.frames_to_skip);
        let kept = (frames - skipped).min(self.frames_left);
        self.frames_to_skip -= skipped;
        self.frames_left -= kept;
        for (channel, decoded) in channels.iter_mut().zip(&self.decoded) {
            channel.extend(&decoded[skipped as usize..][..kept as usize]);
        }
        Ok(self.frames_left > 0)
    }
}

fn make_decoder(params: &AudioCodecParameters) -> Result<Box<dyn AudioDecoder>> {
    let decoder = symphonia::default::get_codecs().make_audio_decoder(params, &Default::default());
    decoder.map_err(|error| match error {
        Error::Unsupported(cause) if cause.starts_with("aac") => {
            anyhow!("of AAC, only plain mono and stereo (AAC-LC) are read; convert it to WAV first")
        }
        Error::Unsupported(_) => anyhow!(unknown_codec()),
        error => explain(error),
    })
}

fn unknown_codec() -> String {
    "its encoding is unknown; convert it to plain WAV or FLAC first".into()
}

pub fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is cut off")
        }
        Error::IoError(error) => anyhow!("it is damaged ({error})"),
        Error::DecodeError(cause) => anyhow!("it is damaged ({cause})"),
        Error::Unsupported(cause) => anyhow!("convert it to plain WAV or FLAC first ({cause})"),
        Error::ResetRequired => anyhow!(JOINED),
        error => anyhow!("{error}"),
    }
}
