//! The samples of a single-cycle WAV file.
//!
//! Such files come with loop points, chunks of odd length and totals that were never filled in, so
//! this asks for nothing but a format and data.

use super::Wave;

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xFFFE;
/// A writer that does not know the length yet puts down a number from here up.
const PLACEHOLDER_BYTES: usize = 0x7FFF_0000;
const DAMAGED: &str = "expected a WAV file, but this one is cut off or damaged";

/// The mean of the channels, for each frame.
pub(super) fn cycle(file: &[u8]) -> Result<Vec<f32>, String> {
    if !file.starts_with(b"RIFF") || file.get(8..12) != Some(b"WAVE") {
        return Err("expected a WAV file, but this is none".into());
    }
    let (format, _) = chunk(file, b"fmt ").filter(|(body, _)| body.len() >= 16).ok_or(DAMAGED)?;
    let (data, declared_bytes) = chunk(file, b"data").ok_or(DAMAGED)?;
    let field = |at: usize| format.get(at..at + 2).map_or(0, number);
    let encoding = if field(0) == EXTENSIBLE { field(24) } else { field(0) };
    let (channels, frame_bytes) = (field(2) as usize, field(12) as usize);
    let sample_bytes = frame_bytes.checked_div(channels).ok_or(DAMAGED)?;
    let sample: fn(&[u8]) -> f64 = match (encoding, sample_bytes) {
        (INTEGER, 1) => |bytes| f64::from(bytes[0]) / 128.0 - 1.0,
        (INTEGER, 2..=4) => {
            |bytes| (number(bytes) << (64 - 8 * bytes.len())) as i64 as f64 / i64::MAX as f64
        }
        (FLOAT, 4) => |bytes| f32::from_bits(number(bytes) as u32).into(),
        (FLOAT, 8) => |bytes| f64::from_bits(number(bytes)),
        _ => return Err("expected plain PCM or float samples, but these are compressed".into()),
    };
    if data.len() / frame_bytes > Wave::MAX_CYCLE_FRAMES {
        return Err("expected one cycle of up to 16,384 samples, but the sound is longer".into());
    }
    if (data.len() + 1..PLACEHOLDER_BYTES).contains(&declared_bytes) {
        return Err(DAMAGED.into());
    }
    let mean =
        |frame: &[u8]| frame.chunks_exact(sample_bytes).map(sample).sum::<f64>() / channels as f64;
    Ok(data.chunks_exact(frame_bytes).map(|frame| mean(frame) as f32).collect())
}

/// As much of a chunk as is there, and the length that it claims.
fn chunk<'a>(file: &'a [u8], name: &[u8; 4]) -> Option<(&'a [u8], usize)> {
    let mut rest = file.get(12..)?;
    loop {
        let (header, body) = rest.split_at_checked(8)?;
        let length = number(&header[4..]) as usize;
        if header.starts_with(name) {
            return Some((body.get(..length).filter(|_| length > 0).unwrap_or(body), length));
        }
        rest = body.get(length.checked_next_multiple_of(2)?..)?;
    }
}

fn number(little_endian: &[u8]) -> u64 {
    little_endian.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
