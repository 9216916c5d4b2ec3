//! AIFF and AIFF-C.

use super::bytes::{HEADER_CUT, MAX_CHUNKS, Section, big_endian};
use super::stream::{Stream, check_channels, check_present, check_rate};
use super::{packets, pcm};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, bail};
use bitloam_shell::quote;
use bitloam_wav::{Encoding, SampleKind};
use std::ops::Range;

const MAX_HEADER_CHUNK_BYTES: u64 = 4096;

#[derive(Default)]
struct Chunks {
    common: Option<Vec<u8>>,
    layout: Vec<u8>,
    samples: Option<Range<u64>>,
    /// Where the sound chunk ends.
    sound_end: u64,
}

pub fn open(mut file: Section, name: &str) -> Result<Stream> {
    let is_aifc = file.header_at(8)? == *b"AIFC";
    let Chunks { common, layout, samples, sound_end } = read_chunks(&mut file)?;
    let common =
        common.filter(|it| it.len() >= if is_aifc { 22 } else { 18 }).context(HEADER_CUT)?;
    let channels = check_channels(big_endian(&common[..2]))?;
    let rate_hz = check_rate(extended_float(&common[8..18]))?;
    let samples = samples.context("it holds no audio")?;
    pcm::check_rest(&mut file, sound_end, big_endian, name)?;
    let data = file.part(samples.start, samples.end.saturating_sub(samples.start))?;

    let (data_bytes, speakers) = (data.length(), Speakers::from_core_audio(&layout, channels));
    let (bits, compression) =
        (big_endian(&common[6..8]), if is_aifc { &common[18..22] } else { b"NONE" });
    let bytes = bits.div_ceil(8) as usize;
    let (kind, bytes, is_big_endian) = match &compression.to_ascii_lowercase()[..] {
        b"none" | b"twos" => (SampleKind::Signed, bytes, true),
        b"sowt" => (SampleKind::Signed, bytes, false),
        b"raw " => (SampleKind::Unsigned, 1, true),
        b"in24" => (SampleKind::Signed, 3, true),
        b"42ni" => (SampleKind::Signed, 3, false),
        b"in32" => (SampleKind::Signed, 4, true),
        b"23ni" => (SampleKind::Signed, 4, false),
        b"fl32" => (SampleKind::Float, 4, true),
        b"fl64" => (SampleKind::Float, 8, true),
        b"alaw" => (SampleKind::ALaw, 1, true),
        b"ulaw" => (SampleKind::MuLaw, 1, true),
        b"ima4" => return packets::open_ima4(data, rate_hz, channels),
        _ => {
            let compression = quote(&String::from_utf8_lossy(compression));
            bail!("it is compressed as {compression}; convert it to plain AIFF first")
        }
    };
    let encoding = Encoding::new(kind, bytes, is_big_endian)
        .filter(|_| kind != SampleKind::Signed || bits <= 32);
    let encoding =
        encoding.with_context(|| format!("its header is damaged: a sample has {bits} bits"))?;
    Ok(pcm::stream(data, Some(data_bytes), encoding, rate_hz, speakers))
}

fn read_chunks(file: &mut Section) -> Result<Chunks> {
    let (mut chunks, mut position) = (Chunks::default(), 12);
    let is_total_right = big_endian(&file.header_at::<4>(4)?) + 8 == file.length();
    for _ in 0..MAX_CHUNKS {
        let Ok(head) = file.header_at::<8>(position) else { break };
        let (body, mut length) = (position + 8, big_endian(&head[4..]));
        let mut read_body = || file.bytes_at(body, length.min(MAX_HEADER_CHUNK_BYTES));
        match &head[..4] {
            b"COMM" if chunks.common.is_none() => chunks.common = Some(read_body()?),
            b"CHAN" => chunks.layout = read_body()?,
            b"SSND" if chunks.samples.is_none() => {
                let present = file.length() - body;
                if is_placeholder(length) && !is_total_right {
                    length = present;
                }
                check_present(length, present)?;
                let offset = big_endian(&file.header_at::<4>(body)?);
                (chunks.samples, chunks.sound_end) =
                    (Some(body + 8 + offset..body + length), body + length);
            }
            _ => {}
        }
        position = body + length.next_multiple_of(2);
    }
    Ok(chunks)
}

/// What programs put down for a length when they write to a pipe, or until they have finished.
fn is_placeholder(length: u64) -> bool {
    matches!(length, 0..=8 | 0x7EFF_0000..=0x7F00_FFFF | 0x7FFF_0000..=0x8000_0000 | 0xFFFF_0000..)
}

/// A float of 80 bits. A negative one comes out as huge.
fn extended_float(bytes: &[u8]) -> f64 {
    const BIAS: i32 = 16_383 + 63;
    big_endian(&bytes[2..]) as f64 * 2f64.powi(big_endian(&bytes[..2]) as i32 - BIAS)
}
