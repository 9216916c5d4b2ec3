//! Apple's Core Audio Format.

use super::bytes::{HEADER_CUT, MAX_CHUNKS, Section, big_endian};
use super::stream::{Stream, check_channels, check_present, check_rate};
use super::{packets, pcm};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, bail, ensure};
use bitloam_shell::quote;
use bitloam_wav::{Encoding, SampleKind};

const MAX_LAYOUT_BYTES: u64 = 4096;
/// The audio follows a count of edits.
const EDIT_COUNT_BYTES: u64 = 4;
const FLOAT_FLAG: u64 = 1;
const LITTLE_ENDIAN_FLAG: u64 = 2;

pub fn open(mut file: Section) -> Result<Stream> {
    ensure!(file.header_at(8)? == *b"desc", HEADER_CUT);
    let description = file.header_at::<32>(20)?;
    let field = |at: usize| big_endian(&description[at..at + 4]);
    let rate_hz = check_rate(f64::from_bits(big_endian(&description[..8])))?;
    let (flags, frame_bytes, channels) = (field(12), field(16), check_channels(field(24))?);
    let (start, data_bytes, layout) = find_data(&mut file)?;
    let kind = match &description[8..12] {
        b"lpcm" if flags & FLOAT_FLAG != 0 => SampleKind::Float,
        b"lpcm" => SampleKind::Signed,
        b"alaw" => SampleKind::ALaw,
        b"ulaw" => SampleKind::MuLaw,
        b"ima4" => return packets::open_ima4(file.part(start, data_bytes)?, rate_hz, channels),
        b"alac" | b"aac " | b".mp3" => return open_packets(file),
        other => {
            let compression = quote(&String::from_utf8_lossy(other));
            bail!("it is compressed as {compression}; convert it to plain CAF first")
        }
    };
    let encoding =
        Encoding::new(kind, frame_bytes as usize / channels, flags & LITTLE_ENDIAN_FLAG == 0)
            .filter(|encoding| (encoding.bytes() * channels) as u64 == frame_bytes)
            .context("its format is damaged")?;
    let speakers = Speakers::from_core_audio(&layout, channels);
    Ok(pcm::stream(file.part(start, data_bytes)?, Some(data_bytes), encoding, rate_hz, speakers))
}

/// Returns the start and the length of the audio, and the channel layout.
fn find_data(file: &mut Section) -> Result<(u64, u64, Vec<u8>)> {
    let (mut data, mut layout, mut position) = (None, Vec::new(), 8);
    for _ in 0..MAX_CHUNKS {
        let Ok(head) = file.header_at::<12>(position) else { break };
        let (body, stated) = (position + 12, big_endian(&head[4..]));
        let present = file.length() - body;
        // A recorder that has not finished leaves the length at -1.
        let length = if stated == u64::MAX { present } else { stated };
        match &head[..4] {
            b"chan" => layout = file.bytes_at(body, length.min(MAX_LAYOUT_BYTES))?,
            b"data" if data.is_none() => {
                check_present(length, present)?;
                data = Some((body + EDIT_COUNT_BYTES, length.saturating_sub(EDIT_COUNT_BYTES)));
            }
            b"caff" => bail!(super::stream::JOINED),
            _ => {}
        }
        position = body.saturating_add(length);
    }
    data.map(|(start, length)| (start, length, layout)).context(HEADER_CUT)
}

fn open_packets(file: Section) -> Result<Stream> {
    let container = packets::Container::open(file.part(0, u64::MAX)?)?;
    let (delay, frames) = (container.track.delay.unwrap_or(0), container.track.num_frames);
    let is_padded = container.track.padding.is_some_and(|padding| padding > 0);
    // FFmpeg counts a short last packet as a whole one, so the count is only trusted to trim.
    container.trimmed(delay.into(), frames.filter(|_| is_padded))
}
