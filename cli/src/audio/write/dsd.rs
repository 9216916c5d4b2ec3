//! DSF, whose bytes have their earliest bit lowest, and DSDIFF, whose bytes have it highest.

use super::kind::Kind;
use crate::audio::dsd::{DFF_SPEAKERS, DSF_BLOCK_BYTES, DSF_MASKS};
use crate::audio::speakers::Speakers;
use anyhow::{Context, Result, ensure};
use bitloam_dsp::crusher::Port;
use bitloam_dsp::stream::{DSD_SILENCE, low_bits};
use bitloam_host::Draft;
use std::io::{Seek, Write};

const BLOCK_BITS: u64 = 8 * DSF_BLOCK_BYTES as u64;
const DSF_HEADER_BYTES: u64 = 92;
const DFF_VERSION: u32 = 0x0105_0000;
/// Side and back surrounds are the same speakers to DSD.
const SIDES: u32 = 0x600;
const BACKS: u32 = 0x30;

/// Takes the streams from the outputs of some crushers' ports.
pub struct DsdWriter<'a> {
    draft: &'a mut Draft,
    ports: &'a [Port],
    kind: Kind,
    clock_hz: u32,
    channels: usize,
    mask: u32,
    bits: u64,
}

impl<'a> DsdWriter<'a> {
    /// Refuses what that kind of file cannot hold.
    pub fn check(kind: Kind, speakers: &Speakers) -> Result<()> {
        let fits = kind != Kind::Dsf || dsf_type(mask_of(speakers), speakers.channels()).is_some();
        ensure!(fits, "DSF has no layout for these {} channels; write .dff", speakers.channels());
        Ok(())
    }

    pub fn start(
        draft: &'a mut Draft,
        ports: &'a [Port],
        kind: Kind,
        clock_hz: u32,
        speakers: &Speakers,
    ) -> Result<Self> {
        let (channels, mask) = (speakers.channels(), mask_of(speakers));
        let writer = Self { draft, ports, kind, clock_hz, channels, mask, bits: 0 };
        let header = writer.header()?;
        writer.draft.writer.write_all(&header)?;
        Ok(writer)
    }

    /// Writes the whole blocks among the first `bits` of the streams.
    pub fn write_until(&mut self, bits: u64) -> Result<()> {
        while self.bits + BLOCK_BITS <= bits {
            self.write_block(BLOCK_BITS)?;
        }
        Ok(())
    }

    /// Ends the file after so many bits of each channel.
    pub fn finish(mut self, bits: u64) -> Result<()> {
        self.write_until(bits)?;
        if bits > self.bits {
            self.write_block(bits - self.bits)?;
        }
        let (header, is_odd) = (self.header()?, self.data_bytes() % 2 == 1);
        self.draft.writer.write_all(&[0][..usize::from(is_odd)])?;
        self.draft.writer.rewind()?;
        Ok(self.draft.writer.write_all(&header)?)
    }

    fn write_block(&mut self, bits: u64) -> Result<()> {
        // DSF counts its bits, and pads with zeros. DSDIFF counts bytes, so its last one is heard.
        let padding = if self.kind == Kind::Dsf { 0 } else { DSD_SILENCE };
        let mut channels = Vec::new();
        for port in self.ports {
            for queue in &mut port.queues().output {
                let count = bits.div_ceil(64) as usize;
                // In a shorter stream, a pair of channels has ended before the others.
                let present = queue.word_count().min(count);
                let words = queue.drain(present).chain(std::iter::repeat(DSD_SILENCE));
                let pad = |(word, index): (u64, u64)| {
                    let kept = low_bits(bits.saturating_sub(64 * index).min(64) as u32);
                    (word & kept | padding & !kept).to_le_bytes()
                };
                channels.push(words.zip(0..BLOCK_BITS / 64).flat_map(pad).collect::<Vec<u8>>());
            }
        }
        let bytes = match self.kind {
            Kind::Dsf => channels.concat(),
            _ => (0..bits.div_ceil(8) as usize)
                .flat_map(|at| channels.iter().map(move |channel| channel[at].reverse_bits()))
                .collect(),
        };
        self.bits += bits;
        Ok(self.draft.append(&bytes)?)
    }

    fn data_bytes(&self) -> u64 {
        let unit_bits = if self.kind == Kind::Dsf { BLOCK_BITS } else { 8 };
        self.bits.next_multiple_of(unit_bits) / 8 * self.channels as u64
    }

    fn header(&self) -> Result<Vec<u8>> {
        if self.kind == Kind::Dsf { self.dsf_header() } else { Ok(self.dff_header()) }
    }

    fn dsf_header(&self) -> Result<Vec<u8>> {
        let kind = dsf_type(self.mask, self.channels).context("DSF has no such layout")?;
        let (version, raw_dsd, bits_per_sample) = (1, 0, 1);
        let format = [version, raw_dsd, kind, self.channels as u32, self.clock_hz, bits_per_sample];
        let no_tags = 0;
        let parts: [&[u8]; 9] = [
            b"DSD ",
            &[28, DSF_HEADER_BYTES + self.data_bytes(), no_tags].map(u64::to_le_bytes).concat(),
            b"fmt ",
            &52u64.to_le_bytes(),
            &format.map(u32::to_le_bytes).concat(),
            &self.bits.to_le_bytes(),
            &(DSF_BLOCK_BYTES as u64).to_le_bytes(),
            b"data",
            &(12 + self.data_bytes()).to_le_bytes(),
        ];
        Ok(parts.concat())
    }

    fn dff_header(&self) -> Vec<u8> {
        let head = |id: &[u8], length: u64| [id, &length.to_be_bytes()].concat();
        let chunk = |id: &[u8], body: &[u8]| {
            [&head(id, body.len() as u64), body, &[0][..body.len() % 2]].concat()
        };
        let mut named = (0..DFF_SPEAKERS.len()).filter(|bit| self.mask >> bit & 1 == 1);
        let mut names = (self.channels as u16).to_be_bytes().to_vec();
        for channel in 0..self.channels {
            match (self.channels, named.next()) {
                (2, _) => names.extend([b"SLFT", b"SRGT"][channel]),
                (_, Some(bit)) => names.extend(DFF_SPEAKERS[bit]),
                _ => names.extend(format!("C{channel:03}").bytes()),
            }
        }
        let properties = [
            b"SND ".to_vec(),
            chunk(b"FS  ", &self.clock_hz.to_be_bytes()),
            chunk(b"CHNL", &names),
            chunk(b"CMPR", b"DSD \x0Enot compressed"),
        ];
        let form = [
            b"DSD ".to_vec(),
            chunk(b"FVER", &DFF_VERSION.to_be_bytes()),
            chunk(b"PROP", &properties.concat()),
            head(b"DSD ", self.data_bytes()),
        ]
        .concat();
        [head(b"FRM8", form.len() as u64 + self.data_bytes().next_multiple_of(2)), form].concat()
    }
}

/// The speakers as DSD knows them, or 0. Channels with no names are taken to be in the usual order.
fn mask_of(speakers: &Speakers) -> u32 {
    let mask = match speakers.channels() {
        count @ (1 | 2) => DSF_MASKS[count - 1],
        _ if speakers.is_surround() => speakers.mask(),
        count => Speakers::usual(count).mask(),
    };
    let mask = if mask & (SIDES | BACKS) == SIDES { mask ^ (SIDES | BACKS) } else { mask };
    if mask >> DFF_SPEAKERS.len() == 0 { mask } else { 0 }
}

fn dsf_type(mask: u32, channels: usize) -> Option<u32> {
    let is_it = |&known: &u32| known == mask && known.count_ones() as usize == channels;
    DSF_MASKS.iter().position(is_it).map(|index| index as u32 + 1)
}
