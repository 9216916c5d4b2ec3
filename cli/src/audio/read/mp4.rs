//! M4A, and the sound of MP4 and QuickTime films.
//!
//! An AAC encoder adds samples at both ends. The edit list or iTunes' tag says how many, and the
//! decoder heeds neither.

use super::bytes::{MAX_CHUNKS, Section, big_endian};
use super::packets::Container;
use super::stream::Stream;
use anyhow::Result;
use std::ops::Range;

/// The part of a track that is played, in its own ticks.
struct Edit {
    ticks_per_s: u64,
    start: u64,
    length: Option<u64>,
}

pub fn open(mut file: Section) -> Result<Stream> {
    let edits = read_edits(&mut file).unwrap_or_default();
    let mut container = Container::open(file.part(0, u64::MAX)?)?;
    if let Some((skipped, frames)) = container.tag("iTunSMPB").and_then(|it| read_itunes(&it)) {
        return container.trimmed(skipped, Some(frames).filter(|&frames| frames > 0));
    }
    let (id, rate_hz) = (container.track.id, container.rate_hz());
    let Some((_, edit)) = edits.iter().find(|(track, _)| *track == u64::from(id)) else {
        return container.trimmed(0, None);
    };
    let frames = |ticks: u64| scale(ticks, rate_hz.into(), edit.ticks_per_s);
    container.trimmed(frames(edit.start), edit.length.map(frames))
}

/// The tag is numbers in hex: 0, the samples before, those after, and those of the sound.
fn read_itunes(tag: &str) -> Option<(u64, u64)> {
    let mut numbers = tag.split_whitespace().map(|word| u64::from_str_radix(word, 16).ok());
    numbers.nth(1)?.zip(numbers.nth(1)?)
}

/// Each track's ID and edit. What is damaged here is left to the decoder to name.
fn read_edits(file: &mut Section) -> Option<Vec<(u64, Edit)>> {
    let movie = child(file, 0..file.length(), &[b"moov"])?;
    let (film_ticks_per_s, _) = timing(file, movie.clone(), &[b"mvhd"])?;
    let tracks = children(file, movie, b"trak");
    let mut edit_of = |track: Range<u64>| {
        let (id, _) = timing(file, track.clone(), &[b"tkhd"])?;
        let (ticks_per_s, total) = timing(file, track.clone(), &[b"mdia", b"mdhd"])?;
        let (length, start) = played_part(file, track).unwrap_or_default();
        let (length, rest) =
            (scale(length, ticks_per_s, film_ticks_per_s), total.saturating_sub(start));
        // The film's ticks are coarse, and the track's own length is exact.
        let is_cut =
            length > 0 && length.saturating_add(scale(1, ticks_per_s, film_ticks_per_s)) < rest;
        let length = Some(if is_cut { length } else { rest }).filter(|&length| length > 0);
        let is_in_fragments = child(file, 0..file.length(), &[b"moof"]).is_some();
        Some((id, Edit { ticks_per_s, start, length: length.filter(|_| !is_in_fragments) }))
    };
    Some(tracks.into_iter().take(64).filter_map(&mut edit_of).collect())
}

/// The length in the film's ticks and the start in the track's, if a single part is played.
fn played_part(file: &mut Section, track: Range<u64>) -> Option<(u64, u64)> {
    let list = child(file, track, &[b"edts", b"elst"])?;
    let list = file.bytes_at(list.start, (list.end - list.start).min(256)).ok()?;
    let bytes = if *list.first()? == 1 { 8 } else { 4 };
    let entries = list.get(8..)?.chunks_exact(2 * bytes + 4);
    let is_gap = |entry: &&[u8]| entry[bytes] >= 0x80;
    let [entry] = entries.filter(|entry| !is_gap(entry)).collect::<Vec<_>>()[..] else {
        return None;
    };
    Some((big_endian(&entry[..bytes]), big_endian(&entry[bytes..2 * bytes])))
}

/// The two numbers that follow a header's dates: a scale or an ID, and a duration.
fn timing(file: &mut Section, within: Range<u64>, path: &[&[u8; 4]]) -> Option<(u64, u64)> {
    let start = child(file, within, path)?.start;
    let header = file.header_at::<32>(start).ok()?;
    let (at, bytes) = if header[0] == 1 { (20, 8) } else { (12, 4) };
    Some((big_endian(&header[at..at + 4]), big_endian(&header[at + 4..][..bytes])))
}

fn child(file: &mut Section, within: Range<u64>, path: &[&[u8; 4]]) -> Option<Range<u64>> {
    path.iter().try_fold(within, |within, name| children(file, within, name).into_iter().next())
}

/// The bodies of the boxes of a name.
fn children(file: &mut Section, within: Range<u64>, name: &[u8; 4]) -> Vec<Range<u64>> {
    let (mut found, mut position) = (Vec::new(), within.start);
    for _ in 0..MAX_CHUNKS {
        let Ok(head) = file.header_at::<16>(position) else { break };
        let (head_bytes, length) = match big_endian(&head[..4]) {
            0 => (8, within.end - position),
            1 => (16, big_endian(&head[8..])),
            length => (8, length),
        };
        if length < head_bytes || length > within.end - position {
            break;
        }
        if head[4..8] == *name {
            found.push(position + head_bytes..position + length);
        }
        position += length;
    }
    found
}

fn scale(count: u64, times: u64, over: u64) -> u64 {
    (u128::from(count) * u128::from(times) / u128::from(over.max(1))).try_into().unwrap_or(u64::MAX)
}
