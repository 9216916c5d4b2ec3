//! WAV in all its forms, from a file or a pipe.

use super::bytes::{Pipe, Section, big_endian, little_endian};
use super::stream::{Stream, check_channels, check_rate};
use super::{packets, pcm};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result};
use bitloam_wav::{Contents, find_audio};
use std::io::{Cursor, Read, Seek};
use symphonia::core::io::ReadOnlySource;

pub fn open(mut file: Section, name: &str) -> Result<Stream> {
    let (mark, file_bytes) = (file.header_at(0)?, file.length());
    let contents = find_audio(&mut file, Some(file_bytes))?;
    let (start, data_bytes) = (file.stream_position()?, contents.data_bytes.unwrap_or(0));
    match &mark {
        b"riff" => {}
        b"RIFX" => pcm::check_rest(&mut file, start + data_bytes, big_endian, name)?,
        _ => pcm::check_rest(&mut file, start + data_bytes, little_endian, name)?,
    }
    let data = file.part(start, data_bytes)?;
    match contents.format.encoding {
        Some(_) => plain(data, &contents),
        None => compressed(data, &contents),
    }
}

pub fn open_pipe(mut pipe: Pipe) -> Result<Stream> {
    let contents = find_audio(&mut pipe, None)?;
    plain(pipe.take(contents.data_bytes.unwrap_or(u64::MAX)), &contents)
}

fn plain(data: impl Read + 'static, contents: &Contents) -> Result<Stream> {
    let format = contents.format;
    let encoding = format.encoding.context("compressed WAV is read only from a file")?;
    let speakers =
        Speakers::from_mask(format.speaker_mask, check_channels(format.channels as u64)?);
    Ok(pcm::stream(
        data,
        contents.data_bytes,
        encoding,
        check_rate(format.rate_hz.into())?,
        speakers,
    ))
}

/// The decoder is strict, so it gets a header with nothing but a format and data.
fn compressed(data: Section, contents: &Contents) -> Result<Stream> {
    const MP3_TAG: &[u8] = b"\x55\0";
    check_channels(contents.format.channels as u64)?;
    if contents.format_chunk.starts_with(MP3_TAG) {
        return packets::open_bare(data);
    }
    let length = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
    let mut header = b"RIFF\xFF\xFF\xFF\xFFWAVEfmt ".to_vec();
    header.extend(length(contents.format_chunk.len() as u64));
    header.extend(&contents.format_chunk);
    header.resize(header.len().next_multiple_of(2), 0);
    header.extend([*b"data", length(data.length())].as_flattened());
    packets::Container::open(ReadOnlySource::new(Cursor::new(header).chain(data)))?.stream()
}
