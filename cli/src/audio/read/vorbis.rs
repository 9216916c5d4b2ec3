//! Ogg Vorbis: a file, a chain of them, or a stretch of a live stream.

use super::bytes::{HEADER_CUT, Section};
use super::ogg::{Next, Page, next_page};
use super::packets::{Container, explain};
use super::stream::{CHANGES, Decoder, Stream, check_channels, check_rate};
use crate::audio::speakers::Speakers;
use crate::report;
use anyhow::{Context, Result, anyhow, bail, ensure};
use bitloam_host::Audio;
use lewton::audio::{PreviousWindowRight, read_audio_packet_generic};
use lewton::header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup};
use symphonia::core::codecs::audio::well_known::CODEC_ID_VORBIS;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

const MARK: &[u8] = b"\x01vorbis";
/// For 3 to 8 channels, the one of Vorbis that each of WAV's is.
const CHANNEL_ORDERS: [&[usize]; 6] = [
    &[0, 2, 1],
    &[0, 1, 2, 3],
    &[0, 2, 1, 3, 4],
    &[0, 2, 1, 5, 3, 4],
    &[0, 2, 1, 6, 5, 3, 4],
    &[0, 2, 1, 7, 5, 6, 3, 4],
];

struct Chain {
    file: Section,
    name: String,
    link: Link,
}

/// One logical stream.
struct Link {
    serial: u64,
    ident: IdentHeader,
    codec: Codec,
    unfinished: Option<Vec<u8>>,
    /// Packets of audio that share a page with the headers.
    early_packets: Vec<Vec<u8>>,
    /// The number of the last page of audio, and the position at its end.
    last_page: Option<(u64, i64)>,
    /// Whether it was joined after its start. Such a recording also stops anywhere.
    is_live: bool,
    has_ended: bool,
}

enum Codec {
    Stereo(Box<dyn AudioDecoder>),
    /// Symphonia undoes the coupling of several pairs of channels in the wrong order.
    Surround(SetupHeader, PreviousWindowRight),
}

pub fn open(mut file: Section, name: &str) -> Result<Stream> {
    let first = loop {
        match next_page(&mut file)? {
            Next::Page(page) if page.body.starts_with(MARK) => break page,
            Next::Page(page) if page.body.starts_with(b"OpusHead") => {
                bail!("it is Opus; convert it to WAV or FLAC first")
            }
            Next::Page(page) if page.is_first => {}
            _ => return Container::open(file.part(0, u64::MAX)?)?.stream(),
        }
    };
    let link = Link::start(first, &mut file)?;
    let rate_hz = check_rate(link.ident.audio_sample_rate.into())?;
    let speakers = Speakers::usual(link.ident.audio_channels.into());
    Ok(Stream {
        rate_hz,
        speakers,
        frames: None,
        decoder: Box::new(Chain { file, name: name.into(), link }),
    })
}

impl Decoder for Chain {
    fn decode_more(&mut self, channels: &mut Audio) -> Result<bool> {
        match next_page(&mut self.file)? {
            Next::Page(page) if page.is_first && page.body.starts_with(MARK) => {
                let next = Link::start(page, &mut self.file)?;
                let shape = |link: &Link| (link.ident.audio_sample_rate, link.ident.audio_channels);
                ensure!(shape(&next) == shape(&self.link), CHANGES);
                self.link = Link { is_live: self.link.is_live, ..next };
            }
            Next::Page(page) if page.serial == self.link.serial => {
                self.link.decode(&page, channels)?
            }
            Next::Page(page) => {
                let is_other_audio =
                    page.body.starts_with(b"OpusHead") || page.body.starts_with(b"\x7FFLAC");
                ensure!(!(page.is_first && is_other_audio), super::stream::JOINED);
            }
            Next::Cut if !self.link.is_live => bail!("it is cut off"),
            Next::Cut | Next::End => {
                if !self.link.has_ended && !self.link.is_live {
                    report::warning(format!("{} has no end mark, so it may be cut off", self.name));
                }
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Link {
    /// Reads the three headers.
    fn start(first: Page, file: &mut Section) -> Result<Self> {
        let (serial, mut unfinished) = (first.serial, None);
        let mut packets = first.packets(&mut unfinished)?;
        while packets.len() < 3 {
            let Next::Page(page) = next_page(file)? else { bail!(HEADER_CUT) };
            if page.serial == serial {
                packets.extend(page.packets(&mut unfinished)?);
            }
        }
        let early_packets = packets.split_off(3);
        let ident = read_header_ident(&packets[0]).context("its header is damaged")?;
        let codec = Codec::new(&ident, &packets[0], &packets[2])?;
        Ok(Self {
            serial,
            ident,
            codec,
            unfinished,
            early_packets,
            last_page: None,
            is_live: false,
            has_ended: false,
        })
    }

    fn decode(&mut self, page: &Page, channels: &mut Audio) -> Result<()> {
        let follows = self.last_page.is_none_or(|(number, _)| page.number == number + 1);
        ensure!(follows, "it is damaged: pages are missing before page {}", page.number);
        let before = channels[0].len();
        let packets =
            [std::mem::take(&mut self.early_packets), page.packets(&mut self.unfinished)?];
        for packet in packets.into_iter().flatten().filter(|packet| !packet.is_empty()) {
            let decoded = self.codec.decode(&self.ident, packet)?;
            let order = CHANNEL_ORDERS.get(channels.len().wrapping_sub(3));
            for (index, channel) in channels.iter_mut().enumerate() {
                channel.extend(&decoded[order.map_or(index, |order| order[index])]);
            }
        }
        let frames = (channels[0].len() - before) as i64;
        let start = match self.last_page {
            Some((_, position)) => position,
            None if page.is_last => 0,
            None => page.position.saturating_sub(frames),
        };
        self.is_live |= self.last_page.is_none() && start > 0;
        // The last page says where the encoder's padding starts.
        if page.is_last {
            let kept = page.position.saturating_sub(start).clamp(0, frames) as usize;
            channels.iter_mut().for_each(|channel| channel.truncate(before + kept));
        }
        let has_position = page.position != -1;
        self.last_page = Some((page.number, if has_position { page.position } else { start }));
        self.has_ended = page.is_last;
        Ok(())
    }
}

impl Codec {
    fn new(ident: &IdentHeader, ident_packet: &[u8], setup_packet: &[u8]) -> Result<Self> {
        let channels = check_channels(ident.audio_channels.into())?;
        let mut params = AudioCodecParameters::new();
        params
            .for_codec(CODEC_ID_VORBIS)
            .with_extra_data([ident_packet, setup_packet].concat().into());
        // It reads the headers in any case, since only it refuses codebooks of an absurd size.
        match symphonia::default::get_codecs().make_audio_decoder(&params, &Default::default()) {
            Ok(decoder) if channels <= 2 => return Ok(Self::Stereo(decoder)),
            Err(error) if !error.to_string().contains("channel map") => return Err(explain(error)),
            _ => {}
        }
        let sizes = (ident.blocksize_0, ident.blocksize_1);
        let setup = read_header_setup(setup_packet, ident.audio_channels, sizes);
        Ok(Self::Surround(setup.context("its header is damaged")?, PreviousWindowRight::new()))
    }

    fn decode(&mut self, ident: &IdentHeader, packet: Vec<u8>) -> Result<Audio> {
        match self {
            Self::Stereo(decoder) => {
                let (packet, mut decoded) =
                    (Packet::new(0, 0.into(), 0u64.into(), packet), Vec::new());
                decoder.decode(&packet).map_err(explain)?.copy_to_vecs_planar(&mut decoded);
                Ok(decoded)
            }
            Self::Surround(setup, window) => {
                read_audio_packet_generic(ident, setup, &packet, window)
                    .map_err(|cause| anyhow!("it is damaged ({cause})"))
            }
        }
    }
}
