//! Taggers put an MP3's tags round any file, where they would pass for damage or for audio.

use super::bytes::{Section, little_endian};
use anyhow::Result;

const ID3V1_BYTES: u64 = 128;
const APE_FOOTER_BYTES: u64 = 32;
/// A file may have been tagged more than once.
const MOST_TAGS: usize = 8;

/// Leaves out ID3v2 tags at the start.
pub fn skip_leading(mut file: Section) -> Result<Section> {
    let mut start = 0;
    for _ in 0..MOST_TAGS {
        let [b'I', b'D', b'3', _, _, flags, ref size @ ..] = file.bytes_at(start, 10)?[..] else {
            break;
        };
        let size = size.iter().fold(0, |size, &byte| size << 7 | u64::from(byte & 0x7F));
        let has_footer = flags & 0x10 != 0;
        start += size + if has_footer { 20 } else { 10 };
    }
    file.part(start, u64::MAX)
}

/// Leaves out ID3v1, APE and Lyrics3 tags at the end.
pub fn cut_trailing(mut file: Section) -> Result<Section> {
    let mut end = file.length();
    for _ in 0..MOST_TAGS {
        let last = file.bytes_at(end.saturating_sub(ID3V1_BYTES), end.min(ID3V1_BYTES))?;
        match tag_bytes(&last).and_then(|bytes| end.checked_sub(bytes)) {
            Some(before) => end = before,
            None => break,
        }
    }
    file.part(0, end)
}

/// The length of the tag that ends with these bytes.
fn tag_bytes(last: &[u8]) -> Option<u64> {
    let footer: &[u8; APE_FOOTER_BYTES as usize] = last.last_chunk()?;
    if footer.starts_with(b"APETAGEX") {
        let has_header = footer[23] & 0x80 != 0;
        Some(little_endian(&footer[12..16]) + if has_header { APE_FOOTER_BYTES } else { 0 })
    } else if footer.ends_with(b"LYRICS200") {
        Some(str::from_utf8(&footer[17..23]).ok()?.parse::<u64>().ok()? + 15)
    } else {
        last.starts_with(b"TAG").then_some(ID3V1_BYTES)
    }
}
