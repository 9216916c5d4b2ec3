//! DSF and uncompressed DSDIFF, as words with their earliest bit lowest.

use super::bytes::{HEADER_CUT, MAX_CHUNKS, Section, big_endian, little_endian};
use super::stream::{JOINED, check_channels, check_present};
use crate::audio::dsd::{DFF_SPEAKERS, DSD_CLOCKS_HZ, DSF_BLOCK_BYTES, DSF_MASKS};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, bail, ensure};
use bitloam_dsp::stream::{DSD_SILENCE, low_bits};
use std::io::Read;
use std::ops::Range;

pub struct DsdReader {
    pub clock_hz: u32,
    pub speakers: Speakers,
    /// The length of each channel.
    pub bits: u64,
    data: Section,
    /// How many bytes of a channel lie together.
    run_bytes: usize,
    is_highest_first: bool,
    bits_read: u64,
}

impl DsdReader {
    pub fn open_dsf(mut file: Section) -> Result<Self> {
        let header = file.header_at::<80>(0)?;
        let field = |at: usize, bytes: usize| little_endian(&header[at..at + bytes]);
        ensure!(header[28..32] == *b"fmt ", HEADER_CUT);
        ensure!(field(44, 4) == 0, "it is compressed; convert it to plain DSF first");
        let (channels, clock_hz) = (check_channels(field(52, 4))?, check_clock(field(56, 4))?);
        let (bits_per_sample, bits) = (field(60, 4), field(64, 8));
        let is_sound = matches!(bits_per_sample, 1 | 8) && field(72, 4) == DSF_BLOCK_BYTES as u64;
        ensure!(is_sound, "its format is damaged");
        let data_at = field(32, 8).saturating_add(28);
        ensure!(file.header_at::<12>(data_at)?.starts_with(b"data"), HEADER_CUT);
        ensure!(file.bytes_at(field(12, 8).max(1), 4)? != b"DSD ", JOINED);

        // The last channel's last block need not be filled up.
        let (bytes, data) = (bits.div_ceil(8), file.part(data_at + 12, u64::MAX)?);
        let needed =
            (bytes.next_multiple_of(DSF_BLOCK_BYTES as u64)).saturating_mul(channels as u64 - 1);
        check_present(needed.saturating_add(bytes), data.length())?;
        let mask = DSF_MASKS.get((field(48, 4) as usize).wrapping_sub(1)).copied().unwrap_or(0);
        let (speakers, is_highest_first) =
            (Speakers::from_mask(mask, channels), bits_per_sample == 8);
        Ok(Self {
            clock_hz,
            speakers,
            bits,
            data,
            run_bytes: DSF_BLOCK_BYTES,
            is_highest_first,
            bits_read: 0,
        })
    }

    pub fn open_dff(mut file: Section) -> Result<Self> {
        let header = file.header_at::<16>(0)?;
        ensure!(header.ends_with(b"DSD "), HEADER_CUT);
        let form_end = big_endian(&header[4..12]).saturating_add(12);
        ensure!(file.bytes_at(form_end, 4)? != b"FRM8", JOINED);
        let whole = 16..file.length();
        let is_packed = dff_chunk(&mut file, whole.clone(), b"DST ").is_ok();
        ensure!(!is_packed, "it is compressed as DST; convert it to plain DSDIFF or DSF first");
        let properties = dff_chunk(&mut file, whole.clone(), b"PROP")?;
        let mut property = |id| {
            let body = dff_chunk(&mut file, properties.start + 4..properties.end, id)?;
            file.bytes_at(body.start, (body.end - body.start).min(1024))
        };
        let clock_hz = check_clock(big_endian(&property(b"FS  ")?))?;
        let names = property(b"CHNL")?;
        let (count, names) = names.split_at_checked(2).context(HEADER_CUT)?;
        let channels = check_channels(big_endian(count))?;
        let bit = |name| DFF_SPEAKERS.iter().position(|&it| it == name).map_or(0, |at| 1 << at);
        let speakers = Speakers::listed(names.as_chunks().0.iter().map(bit), channels);

        let sound = dff_chunk(&mut file, whole, b"DSD ")?;
        let data = file.part(sound.start, sound.end - sound.start)?;
        check_present(sound.end - sound.start, data.length())?;
        let bits = data.length() / channels as u64 * 8;
        Ok(Self {
            clock_hz,
            speakers,
            bits,
            data,
            run_bytes: 1,
            is_highest_first: true,
            bits_read: 0,
        })
    }

    /// The frames of PCM that cover it.
    pub fn frames_at(&self, rate_hz: u32) -> u64 {
        (u128::from(self.bits) * u128::from(rate_hz)).div_ceil(self.clock_hz.into()) as u64
    }

    /// The next block of each channel. Silence follows the last bit.
    pub fn next_words(&mut self) -> Result<Vec<Vec<u64>>> {
        let (channels, mut bytes) = (self.speakers.channels(), Vec::new());
        self.data.by_ref().take((channels * DSF_BLOCK_BYTES) as u64).read_to_end(&mut bytes)?;
        bytes.resize(channels * DSF_BLOCK_BYTES, 0);
        let bits_left = self.bits.saturating_sub(self.bits_read);
        self.bits_read += 8 * DSF_BLOCK_BYTES as u64;
        let word = |channel: usize, index: usize| {
            let (first, step) = match self.run_bytes {
                1 => (8 * index * channels + channel, channels),
                run_bytes => (channel * run_bytes + 8 * index, 1),
            };
            let bytes = std::array::from_fn(|byte| bytes[first + byte * step]);
            let word = match self.is_highest_first {
                true => u64::from_be_bytes(bytes).reverse_bits(),
                false => u64::from_le_bytes(bytes),
            };
            let sounding = low_bits(bits_left.saturating_sub(64 * index as u64).min(64) as u32);
            word & sounding | DSD_SILENCE & !sounding
        };
        let words = |channel| (0..DSF_BLOCK_BYTES / 8).map(|index| word(channel, index)).collect();
        Ok((0..channels).map(words).collect())
    }
}

/// The body of the first chunk of a name.
fn dff_chunk(file: &mut Section, within: Range<u64>, id: &[u8; 4]) -> Result<Range<u64>> {
    let mut position = within.start;
    for _ in 0..MAX_CHUNKS {
        ensure!(position < within.end, HEADER_CUT);
        let head = file.header_at::<12>(position)?;
        let (body, length) = (position + 12, big_endian(&head[4..]));
        if head.starts_with(id) {
            return Ok(body..body.saturating_add(length));
        }
        position = body.saturating_add(length).saturating_add(length % 2);
    }
    bail!(HEADER_CUT)
}

fn check_clock(clock_hz: u64) -> Result<u32> {
    DSD_CLOCKS_HZ.into_iter().find(|&known| u64::from(known) == clock_hz).with_context(|| {
        format!("its clock of {clock_hz} Hz is not 64, 128 or 256 times 44.1 or 48 kHz")
    })
}
