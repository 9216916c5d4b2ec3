//! FLAC, also several files joined into one. Every frame's checksum must hold.

use super::bytes::{HEADER_CUT, MAX_CHUNKS, Section, big_endian};
use super::pcm::deinterleave;
use super::stream::{CHANGES, Decoder, Stream, check_rate};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, anyhow, bail, ensure};
use bitloam_host::Audio;
use flac_codec::decode::{FlacSampleReader, FlacStreamReader, Metadata};
use flac_codec::stream::FrameHeader;
use std::cell::RefCell;
use std::io::{self, Chain, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

const COMMENT_BLOCK: u8 = 4;
const MAX_COMMENT_BYTES: u64 = 1 << 16;
/// A stretch of a live stream has a whole frame this near its start.
const MAX_SEARCH_BYTES: u64 = 1 << 18;
/// Each try may decode a frame, so a file of false starts would take long.
const MOST_TRIES: usize = 256;
const MASK_TAG: &[u8] = b"WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0X";

/// The decoder reads frames from the file, and we look at what lies between them.
#[derive(Clone)]
struct SharedFile(Rc<RefCell<Section>>);

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(buffer)
    }
}

/// One of the joined files.
struct Flac {
    file: SharedFile,
    reader: FlacSampleReader<Chain<Cursor<Vec<u8>>, SharedFile>>,
    speakers: Speakers,
    declared_frames: Option<u64>,
    decoded_frames: u64,
    /// Whether it was joined after its start. Such a recording also stops anywhere.
    is_live: bool,
}

pub fn open(file: Section) -> Result<Stream> {
    Flac::start(SharedFile(Rc::new(RefCell::new(file))))?.stream()
}

/// Where the first frame of a stream with no header lies, and the format that a header would give.
pub fn find_live(file: &mut Section) -> Result<Option<(u64, [u8; 34])>> {
    let bytes = file.bytes_at(0, MAX_SEARCH_BYTES)?;
    let starts = (0..bytes.len()).filter(|&at| matches!(bytes[at..], [0xFF, 0xF8 | 0xF9, ..]));
    let frame_at = |at: usize| {
        // The reader below would search on from a false start.
        FrameHeader::read_subset(&mut &bytes[at..]).ok()?;
        let mut rest = &bytes[at..];
        let mut reader = FlacStreamReader::new(&mut rest);
        let frame = reader.read().ok()?;
        let shape = u64::from(frame.sample_rate) << 44
            | u64::from(frame.channels - 1) << 41
            | u64::from(frame.bits_per_sample - 1) << 36;
        let mut format = [0; 34];
        format[..4].copy_from_slice(&[0, 16, 0xFF, 0xFF]);
        format[10..18].copy_from_slice(&shape.to_be_bytes());
        Some((at as u64, format))
    };
    Ok(starts.take(MOST_TRIES).find_map(frame_at))
}

pub fn open_live(file: Section, (start, format): (u64, [u8; 34])) -> Result<Stream> {
    let file = SharedFile(Rc::new(RefCell::new(file.part(start, u64::MAX)?)));
    Flac { is_live: true, ..Flac::with_format(file, format, None)? }.stream()
}

impl Flac {
    fn start(file: SharedFile) -> Result<Self> {
        let (format, mask) = read_blocks(&mut file.0.borrow_mut())?;
        Self::with_format(file, format, mask)
    }

    /// The decoder is shown only the stream's format, so that no tag or picture can upset it.
    fn with_format(file: SharedFile, mut format: [u8; 34], mask: Option<u32>) -> Result<Self> {
        let declared_frames = Some(big_endian(&format[13..18]) % (1 << 36)).filter(|&it| it > 0);
        // Nor does it learn the length, at which it would stop.
        format[13] &= 0xF0;
        format[14..18].fill(0);
        let header = Cursor::new([&b"fLaC\x80\0\0\x22"[..], &format].concat());
        let reader = FlacSampleReader::new(header.chain(file.clone())).map_err(explain)?;
        let channels = reader.channel_count().into();
        let speakers =
            mask.map_or(Speakers::usual(channels), |it| Speakers::from_mask(it, channels));
        Ok(Self { file, reader, speakers, declared_frames, decoded_frames: 0, is_live: false })
    }

    fn stream(self) -> Result<Stream> {
        let (rate_hz, frames) =
            (check_rate(self.reader.sample_rate().into())?, self.declared_frames);
        Ok(Stream { rate_hz, speakers: self.speakers.clone(), frames, decoder: Box::new(self) })
    }

    /// Goes on with the next file, if one follows.
    fn end_file(&mut self, next_bytes: &[u8]) -> Result<bool> {
        let is_tag =
            [&b"fLaC"[..], b"ID3", b"TAG", b"APET"].iter().any(|it| next_bytes.starts_with(it));
        let is_whole = self
            .declared_frames
            .map_or(is_tag || next_bytes.is_empty(), |it| self.decoded_frames >= it);
        ensure!(is_whole, "it is cut off or damaged after {:.2} seconds", self.seconds());
        if !self.file.0.borrow_mut().find(|mark| mark == b"fLaC")? {
            return Ok(false);
        }
        let next = Self::start(self.file.clone())?;
        let shape = |flac: &Self| (flac.reader.sample_rate(), flac.reader.channel_count());
        ensure!(shape(&next) == shape(self), CHANGES);
        *self = next;
        Ok(true)
    }

    fn seconds(&self) -> f64 {
        self.decoded_frames as f64 / f64::from(self.reader.sample_rate())
    }
}

impl Decoder for Flac {
    fn decode_more(&mut self, channels: &mut Audio) -> Result<bool> {
        let next_bytes = peek(&mut self.file.0.borrow_mut())?;
        if !matches!(next_bytes[..], [0xFF, 0xF8 | 0xF9, ..]) {
            return self.end_file(&next_bytes);
        }
        let (step, seconds) =
            (0.5f64.powi(self.reader.bits_per_sample() as i32 - 1), self.seconds());
        let samples = match self.reader.fill_buf() {
            Err(error) if self.is_live && is_cut(&error) => return Ok(false),
            Err(error) => bail!("{}, after {seconds:.2} seconds", explain(error)),
            Ok(samples) => samples,
        };
        ensure!(!samples.is_empty(), "it is cut off");
        deinterleave(samples, channels, |sample| (f64::from(sample) * step) as f32);
        let count = samples.len();
        self.reader.consume(count);
        self.decoded_frames += (count / channels.len()) as u64;
        Ok(true)
    }
}

fn peek(file: &mut Section) -> Result<Vec<u8>> {
    let position = file.stream_position()?;
    let bytes = file.bytes_at(position, 4)?;
    file.seek(SeekFrom::Start(position))?;
    Ok(bytes)
}

/// Returns the block with the stream's format, and any mask. Leaves the file at its first frame.
fn read_blocks(file: &mut Section) -> Result<([u8; 34], Option<u32>)> {
    let (mut format, mut mask, mut position) = (None, None, file.stream_position()? + 4);
    for _ in 0..MAX_CHUNKS {
        let [kind, length @ ..] = file.header_at::<4>(position)?;
        let (body, length) = (position + 4, big_endian(&length));
        match kind & 0x7F {
            0 => format = Some(file.header_at(body)?),
            COMMENT_BLOCK => mask = read_mask(&file.bytes_at(body, length.min(MAX_COMMENT_BYTES))?),
            _ => {}
        }
        position = body + length;
        if kind >= 0x80 {
            file.seek(SeekFrom::Start(position))?;
            return Ok((format.context(HEADER_CUT)?, mask));
        }
    }
    bail!(HEADER_CUT)
}

fn read_mask(comments: &[u8]) -> Option<u32> {
    let at = comments.windows(MASK_TAG.len()).position(|it| it.eq_ignore_ascii_case(MASK_TAG))?;
    // Each comment has its length before it.
    let length = super::bytes::little_endian(comments.get(at.checked_sub(4)?..at)?) as usize;
    let digits = comments[at..].get(MASK_TAG.len()..length)?;
    u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn is_cut(error: &flac_codec::Error) -> bool {
    matches!(error, flac_codec::Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof)
}

fn explain(error: flac_codec::Error) -> anyhow::Error {
    use flac_codec::Error::{BitsPerSampleMismatch, ChannelsMismatch, SampleRateMismatch};
    match error {
        _ if is_cut(&error) => anyhow!("it is cut off"),
        BitsPerSampleMismatch => anyhow!("its depth changes midway"),
        SampleRateMismatch | ChannelsMismatch => anyhow!(CHANGES),
        error => anyhow!("it is damaged ({error})"),
    }
}
