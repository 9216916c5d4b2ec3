//! The samples of a single-cycle WAV file.

use super::Wave;
use crate::riff::{self, Audio, number};
use std::io::{self, Read, Seek};

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
const EXTENSIBLE: u64 = 0xFFFE;
const DAMAGED: &str = "expected a WAV file, but its format is damaged";

/// The mean of the channels, for each frame.
pub(super) fn cycle(mut file: impl Read + Seek) -> Result<Vec<f32>, String> {
    let unreadable = |error: io::Error| format!("expected a WAV file, but {error}");
    let mut start = Vec::new();
    file.by_ref().take(12).read_to_end(&mut start).map_err(unreadable)?;
    if !riff::is_wav(&start) {
        return Err("expected a WAV file, but this is none".into());
    }
    let Audio { format, data_bytes } = riff::seek_audio(&mut file).map_err(unreadable)?;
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
    if data_bytes / frame_bytes as u64 > Wave::MAX_CYCLE_FRAMES as u64 {
        return Err("expected one cycle of up to 16,384 samples, but the sound is longer".into());
    }
    let mut data = Vec::new();
    file.take(data_bytes).read_to_end(&mut data).map_err(unreadable)?;
    let mean =
        |frame: &[u8]| frame.chunks_exact(sample_bytes).map(sample).sum::<f64>() / channels as f64;
    Ok(data.chunks_exact(frame_bytes).map(|frame| mean(frame) as f32).collect())
}
