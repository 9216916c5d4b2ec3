//! Samples that are not compressed, in WAV, AIFF or CAF.

use super::bytes::{MAX_CHUNKS, Section};
use super::stream::{Decoder, JOINED, Stream};
use crate::audio::speakers::Speakers;
use crate::report;
use anyhow::{Result, ensure};
use bitloam_host::Audio;
use bitloam_wav::Encoding;
use std::io::{BufReader, Read};

const BLOCK_FRAMES: usize = 2048;
const READ_BYTES: usize = 1 << 16;
/// So little after the last chunk is a tag or padding.
const HARMLESS_BYTES: u64 = 4096;

struct Pcm {
    data: Box<dyn Read>,
    encoding: Encoding,
    bytes: Vec<u8>,
    interleaved: Vec<f32>,
}

/// The samples in `data`, which ends with them.
pub fn stream(
    data: impl Read + 'static,
    data_bytes: Option<u64>,
    encoding: Encoding,
    rate_hz: u32,
    speakers: Speakers,
) -> Stream {
    let frames = data_bytes.map(|bytes| bytes / (encoding.bytes() * speakers.channels()) as u64);
    let data = Box::new(BufReader::with_capacity(READ_BYTES, data));
    let pcm = Pcm { data, encoding, bytes: Vec::new(), interleaved: Vec::new() };
    Stream { rate_hz, speakers, frames, decoder: Box::new(pcm) }
}

impl Decoder for Pcm {
    fn decode_more(&mut self, channels: &mut Audio) -> Result<bool> {
        let block_bytes = BLOCK_FRAMES * channels.len() * self.encoding.bytes();
        self.bytes.clear();
        self.data.by_ref().take(block_bytes as u64).read_to_end(&mut self.bytes)?;
        if self.encoding == Encoding::FLOAT {
            deinterleave(self.bytes.as_chunks().0, channels, f32::from_le_bytes);
        } else {
            self.interleaved.resize(self.bytes.len() / self.encoding.bytes(), 0.0);
            let mut places = self.interleaved.iter_mut();
            self.encoding.decode(&self.bytes, move |sample| {
                places.next().into_iter().for_each(|place| *place = sample as f32);
            });
            deinterleave(&self.interleaved, channels, |sample| sample);
        }
        Ok(self.bytes.len() == block_bytes)
    }
}

/// Appends the whole frames.
pub fn deinterleave<T: Copy>(samples: &[T], channels: &mut Audio, level: impl Fn(T) -> f32) {
    // A stride that is known here can be taken with vectors.
    if let [left, right] = &mut channels[..] {
        let frames = samples.as_chunks::<2>().0;
        left.extend(frames.iter().map(|frame| level(frame[0])));
        return right.extend(frames.iter().map(|frame| level(frame[1])));
    }
    let frames = samples.chunks_exact(channels.len());
    for (index, channel) in channels.iter_mut().enumerate() {
        channel.extend(frames.clone().map(|frame| level(frame[index])));
    }
}

/// Looks at what follows the audio of a WAV or AIFF file, in case that is more audio.
pub fn check_rest(
    file: &mut Section,
    audio_end: u64,
    number: fn(&[u8]) -> u64,
    name: &str,
) -> Result<()> {
    let mut position = audio_end;
    for _ in 0..MAX_CHUNKS {
        // Not every writer pads a chunk to an even length.
        position += u64::from(position % 2 == 1 && file.bytes_at(position, 1)? == [0]);
        let Ok(head) = file.header_at::<8>(position) else { return Ok(()) };
        let (id, rest_bytes) = (&head[..4], file.length() - position);
        ensure!(![b"RIFF", b"RIFX", b"RF64", b"FORM"].iter().any(|mark| id == *mark), JOINED);
        let chunk_bytes = 8 + number(&head[4..]);
        if id.iter().all(|letter| (b' '..=b'~').contains(letter)) && chunk_bytes <= rest_bytes {
            position += chunk_bytes;
            continue;
        }
        let is_tag = id.starts_with(b"ID3") || id == b"APET";
        if rest_bytes > HARMLESS_BYTES && !is_tag {
            let what = format!("{rest_bytes} bytes after the end that its header gives");
            report::warning(format!("{name} has {what}, which are left out"));
        }
        break;
    }
    Ok(())
}
