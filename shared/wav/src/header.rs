//! Finds the audio in a WAV file, whatever its header has been through.
//!
//! Recorders and pipes leave lengths unset, editors add chunks and forget the total, lengths wrap
//! at 4 GB, and RF64 keeps them elsewhere. Decoders are strict about all that.

use crate::format::{Format, number};
use std::io::{Error, Read, Result, Seek, SeekFrom};

/// A writer that does not know the length yet puts down a number just under 2 or 4 GB.
const PLACEHOLDER_BITS: u64 = 0x7FFF_0000;
/// More than this after the audio is audio too.
const MAX_TRAILER_BYTES: u64 = 16 << 20;
const MAX_FORMAT_BYTES: u64 = 4096;
const MAX_CHUNKS: usize = 10_000;
const WAVE64_START: &[u8] = b"riff\x2E\x91\xCF\x11\xA5\xD6\x28\xDB";

/// The two parts of a WAV file that its sound depends on.
#[derive(Clone, Debug)]
pub struct Header {
    /// The body of the format chunk.
    pub format: Vec<u8>,
    /// The length of the samples, all of which are there.
    pub data_bytes: u64,
}

/// What a header says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contents {
    /// What the samples are.
    pub format: Format,
    /// The body of the format chunk, for a decoder of compressed samples.
    pub format_chunk: Vec<u8>,
    /// The length of the samples. In a pipe, they may simply go on until it ends.
    pub data_bytes: Option<u64>,
}

/// Whether a file that starts with these twelve bytes is for [`find_audio`].
pub fn is_wav(start: &[u8]) -> bool {
    let marked = [b"RIFF", b"RIFX", b"RF64", b"BW64"].iter().any(|mark| start.starts_with(*mark));
    marked && start.get(8..12) == Some(b"WAVE") || start.starts_with(WAVE64_START)
}

/// Reads the header, and leaves the file at its first sample.
pub fn seek_audio(file: &mut (impl Read + Seek)) -> Result<Header> {
    let file_bytes = file.seek(SeekFrom::End(0))?;
    let (format, data_bytes, _) = walk_chunks(file, Some(file_bytes))?;
    Ok(Header { format, data_bytes: data_bytes.unwrap_or(0) })
}

/// Reads the header, and leaves the file at its first sample. A pipe has no `file_bytes`, and is
/// only asked to go forwards.
pub fn find_audio(file: &mut (impl Read + Seek), file_bytes: Option<u64>) -> Result<Contents> {
    let (format_chunk, data_bytes, is_big_endian) = walk_chunks(file, file_bytes)?;
    Ok(Contents { format: Format::read(&format_chunk, is_big_endian)?, format_chunk, data_bytes })
}

/// Returns the format chunk, the length of the samples, and whether the file is big-endian.
fn walk_chunks(
    file: &mut (impl Read + Seek),
    file_bytes: Option<u64>,
) -> Result<(Vec<u8>, Option<u64>, bool)> {
    let start = read_at(file, 0, 12)?;
    let (is_wave64, is_big_endian) = (start == WAVE64_START, start.starts_with(b"RIFX"));
    let is_total_right = Some(number(&start[4..8], is_big_endian) + 8) == file_bytes;
    // Wave64's names are GUIDs that start with the usual four letters.
    let (mut position, name_bytes, head_bytes, alignment) =
        if is_wave64 { (40, 16, 24, 8) } else { (12, 4, 8, 2) };
    let (mut format, mut data, mut long_length) = (None, None, None);
    for _ in 0..MAX_CHUNKS {
        let head = read_at(file, position, head_bytes)?;
        let body = position + head_bytes;
        let stated = number(&head[name_bytes..], is_big_endian);
        let mut length = if is_wave64 { stated.saturating_sub(head_bytes) } else { stated };
        match &head[..4] {
            b"ds64" => long_length = Some(number(&read_at(file, body + 8, 8)?, false)),
            b"fmt " => format = Some(read_at(file, body, length.min(MAX_FORMAT_BYTES))?),
            b"data" => {
                let present = file_bytes.map(|bytes| bytes.saturating_sub(body));
                let declared = match long_length.filter(|&length| length > 0) {
                    Some(length) => Some(length),
                    None if length == 0 && !is_total_right => None,
                    None if is_wave64 => Some(length).filter(|&length| length < 1 << 62),
                    None => short_length(length, present),
                };
                if let Some((declared, present)) = declared.zip(present)
                    && declared > present
                {
                    let cause = format!("{present} of its {declared} bytes of audio are there");
                    return Err(Error::other(format!("it is cut off: {cause}")));
                }
                data = Some((body, declared.or(present)));
                length = declared.or(present).unwrap_or(u64::MAX);
            }
            _ => {}
        }
        if let Some((start, data_bytes)) = data
            && let Some(format) = format.take()
        {
            file.seek(SeekFrom::Start(start))?;
            return Ok((format, data_bytes, is_big_endian));
        }
        position = (length.checked_next_multiple_of(alignment))
            .and_then(|length| body.checked_add(length))
            .filter(|&next| next <= file_bytes.unwrap_or(u32::MAX.into()))
            .ok_or_else(header_cut)?;
    }
    Err(header_cut())
}

/// What a length of 32 bits means, given the bytes that follow it.
fn short_length(length: u64, present: Option<u64>) -> Option<u64> {
    let is_round = length == 1 << 31 || length & PLACEHOLDER_BITS == PLACEHOLDER_BITS;
    match present.and_then(|present| present.checked_sub(length)) {
        Some(spare) if !is_round => Some(length + (spare >> 32 << 32)),
        Some(..=MAX_TRAILER_BYTES) => Some(length),
        _ => Some(length).filter(|_| !is_round),
    }
}

fn header_cut() -> Error {
    Error::other("it is cut off or damaged before the audio starts")
}

fn read_at(file: &mut (impl Read + Seek), position: u64, length: u64) -> Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(&mut bytes).map_err(|_| header_cut())?;
    Ok(bytes)
}
