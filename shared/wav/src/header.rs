//! Finds the audio in a WAV file, whatever its header has been through.
//!
//! Recorders and pipes leave lengths unset, editors add chunks and forget the total, and RF64 keeps
//! its lengths elsewhere. Decoders are strict about all that.

use std::io::{Cursor, Error, Read, Result, Seek, SeekFrom};

/// A writer that does not know the length yet puts down a number from here up.
const PLACEHOLDER_BYTES: u64 = 0x7FFF_0000;
const MAX_FORMAT_BYTES: u64 = 4096;

/// The two parts of a WAV file that its sound depends on.
#[derive(Clone, Debug)]
pub struct Header {
    /// The body of the format chunk.
    pub format: Vec<u8>,
    /// The length of the samples, all of which are there.
    pub data_bytes: u64,
}

/// Whether a file that starts with these twelve bytes is for [`seek_audio`].
pub fn is_wav(start: &[u8]) -> bool {
    let marked = [b"RIFF", b"RF64", b"BW64"].iter().any(|mark| start.starts_with(*mark));
    marked && start.get(8..12) == Some(b"WAVE")
}

/// Reads the header, and leaves the file at its first sample.
pub fn seek_audio(file: &mut (impl Read + Seek)) -> Result<Header> {
    let file_bytes = file.seek(SeekFrom::End(0))?;
    let declared_bytes = number(&read_at(file, 4, 4)?) + 8;
    let (mut format, mut data, mut long_length) = (None, None, None);
    let mut position = 12;
    while position + 8 <= file_bytes && (format.is_none() || data.is_none()) {
        let header = read_at(file, position, 8)?;
        let (body, mut length) = (position + 8, number(&header[4..]));
        match &header[..4] {
            b"ds64" => long_length = Some(number(&read_at(file, body + 8, 8)?)),
            b"fmt " => format = Some(read_at(file, body, length.min(MAX_FORMAT_BYTES))?),
            b"data" => {
                let present = file_bytes - body;
                let unset = (length == 0 && declared_bytes != file_bytes)
                    || (length >= PLACEHOLDER_BYTES && length > present && is_round(length));
                length = match long_length {
                    Some(length) if length > 0 => length,
                    _ if unset => present,
                    _ => length,
                };
                if length > present {
                    let cause = format!(
                        "it is cut off: {present} of its {length} bytes of audio are there"
                    );
                    return Err(Error::other(cause));
                }
                data = Some((body, length));
            }
            _ => {}
        }
        position = body + length.next_multiple_of(2);
    }
    let (format, (start, data_bytes)) = format.zip(data).ok_or_else(header_cut)?;
    file.seek(SeekFrom::Start(start))?;
    Ok(Header { format, data_bytes })
}

/// The same audio as a WAV stream with nothing but a format and data.
pub fn bare_stream(mut file: impl Read + Seek) -> Result<impl Read> {
    let Header { format, data_bytes } = seek_audio(&mut file)?;
    let mut header = b"RIFF\xFF\xFF\xFF\xFFWAVEfmt ".to_vec();
    header.extend((format.len() as u32).to_le_bytes());
    header.extend(&format);
    header.resize(header.len().next_multiple_of(2), 0);
    header.extend(b"data");
    header.extend(u32::try_from(data_bytes).unwrap_or(u32::MAX).to_le_bytes());
    Ok(Cursor::new(header).chain(file.take(data_bytes)))
}

fn header_cut() -> Error {
    Error::other("it is cut off or damaged before the audio starts")
}

/// Placeholders lie just under 2 or 4 GB. Any other length is a real one.
fn is_round(length: u64) -> bool {
    length == 1 << 31 || length & PLACEHOLDER_BYTES == PLACEHOLDER_BYTES
}

fn read_at(file: &mut (impl Read + Seek), position: u64, length: u64) -> Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(position))?;
    file.read_exact(&mut bytes).map_err(|_| header_cut())?;
    Ok(bytes)
}

pub(crate) fn number(little_endian: &[u8]) -> u64 {
    little_endian.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
