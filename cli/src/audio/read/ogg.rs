//! Ogg's pages, as RFC 3533 has them. Other readers pass over damaged and missing ones in silence.

use super::bytes::{Section, little_endian};
use anyhow::{Result, ensure};
use std::io::{Read, Seek};
use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

const HEADER_BYTES: usize = 27;
/// A header packet can hold the cover's picture.
const MAX_PACKET_BYTES: usize = 32 << 20;

pub struct Page {
    pub serial: u64,
    pub number: u64,
    /// The frames up to the end of its last whole packet.
    pub position: i64,
    pub is_first: bool,
    pub is_last: bool,
    is_continued: bool,
    lengths: Vec<u8>,
    pub body: Vec<u8>,
}

pub enum Next {
    Page(Page),
    /// The file ends within a page.
    Cut,
    End,
}

/// Reads the next page, passing over whatever lies before it.
pub fn next_page(file: &mut Section) -> Result<Next> {
    if !file.find(|mark| mark == b"OggS")? {
        return Ok(Next::End);
    }
    let start = file.stream_position()?;
    let mut take = |count: usize| {
        let mut bytes = vec![0; count];
        file.read_exact(&mut bytes).ok().map(|()| bytes)
    };
    let Some(mut header) = take(HEADER_BYTES) else { return Ok(Next::Cut) };
    let Some(lengths) = take(header[26].into()) else { return Ok(Next::Cut) };
    let Some(body) = take(lengths.iter().map(|&it| usize::from(it)).sum()) else {
        return Ok(Next::Cut);
    };
    let (stated_sum, mut sum) = (little_endian(&header[22..26]), Crc32::new(0));
    header[22..26].fill(0);
    [&header, &lengths, &body].into_iter().for_each(|part| sum.process_buf_bytes(part));
    ensure!(stated_sum == u64::from(sum.crc()), "it is damaged, in the page at byte {start}");
    Ok(Next::Page(Page {
        serial: little_endian(&header[14..18]),
        number: little_endian(&header[18..22]),
        position: little_endian(&header[6..14]) as i64,
        is_continued: header[5] & 1 != 0,
        is_first: header[5] & 2 != 0,
        is_last: header[5] & 4 != 0,
        lengths,
        body,
    }))
}

impl Page {
    /// The packets that end on this page. `unfinished` carries one over from page to page; if it
    /// holds none, the end of a packet whose start was missed is dropped.
    pub fn packets(&self, unfinished: &mut Option<Vec<u8>>) -> Result<Vec<Vec<u8>>> {
        let mut packet = if self.is_continued { unfinished.take() } else { Some(Vec::new()) };
        let (mut packets, mut rest) = (Vec::new(), &self.body[..]);
        for &length in &self.lengths {
            let segment;
            (segment, rest) = rest.split_at(length.into());
            packet.iter_mut().for_each(|packet| packet.extend(segment));
            if length < u8::MAX {
                packets.extend(packet.replace(Vec::new()));
            }
        }
        let is_sound = packet.as_ref().is_none_or(|packet| packet.len() <= MAX_PACKET_BYTES);
        ensure!(is_sound, "it has a packet of over {} MB", MAX_PACKET_BYTES >> 20);
        *unfinished = packet.filter(|packet| !packet.is_empty());
        Ok(packets)
    }
}
