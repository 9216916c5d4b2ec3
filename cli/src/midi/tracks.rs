//! The tracks of a MIDI file, read side by side in order of time.

use anyhow::{Context, Result, anyhow, bail, ensure};
use midly::{EventIter, Format, MetaMessage, Timing, TrackEventKind};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// As many as a header can count.
const MAX_TRACKS: usize = u16::MAX as usize;

#[derive(Clone, Copy)]
pub enum Item {
    Message([u8; 3]),
    Tempo(f64),
    Signature(u16, u16),
}

/// Gives each item with its tick. Those at one tick come in the order of their tracks.
pub struct Tracks<'a> {
    pub timing: Timing,
    pub end_tick: u64,
    tracks: Vec<(Track<'a>, Option<Item>)>,
    /// The tick of each track's next item, and the track's index.
    next_ticks: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Tracks<'a> {
    /// Reads every track through once, so that any fault shows now.
    pub fn check(song: &'a [u8]) -> Result<Self> {
        let (header, _) =
            midly::parse(song).map_err(|_| anyhow!("its header is cut off or damaged"))?;
        let declared = song.get(10..12).map_or(0, |count| u16::from_be_bytes([count[0], count[1]]));
        let mut all = Self {
            timing: header.timing,
            end_tick: 0,
            tracks: Vec::new(),
            next_ticks: BinaryHeap::new(),
        };
        let mut rest = song;
        // The parser's own list of tracks would hide that one is cut short.
        while let Some(([id @ .., a, b, c, d], body)) = rest.split_first_chunk::<8>() {
            let length = u32::from_be_bytes([*a, *b, *c, *d]) as usize;
            let (chunk, after) = body.split_at(length.min(body.len()));
            if id == b"MTrk" {
                let index = all.tracks.len();
                ensure!(index < MAX_TRACKS, "it has more than {MAX_TRACKS} tracks");
                let tick = if header.format == Format::Sequential { all.end_tick } else { 0 };
                let track =
                    Track { events: EventIter::new(chunk), is_whole: chunk.len() == length, tick };
                let end_tick =
                    track.clone().end_tick().with_context(|| format!("track {}", index + 1))?;
                all.end_tick = all.end_tick.max(end_tick);
                all.tracks.push((track, None));
                all.advance(index);
            }
            rest = after;
        }
        let found = all.tracks.len();
        ensure!(
            found >= declared.into(),
            "it is cut off: {found} of its {declared} tracks are there"
        );
        Ok(all)
    }

    fn advance(&mut self, index: usize) {
        let (track, waiting) = &mut self.tracks[index];
        *waiting = track.next_item().ok().flatten();
        self.next_ticks.extend(waiting.map(|_| Reverse((track.tick, index))));
    }
}

impl Iterator for Tracks<'_> {
    type Item = (u64, Item);

    fn next(&mut self) -> Option<(u64, Item)> {
        let Reverse((tick, index)) = self.next_ticks.pop()?;
        let item = self.tracks[index].1?;
        self.advance(index);
        Some((tick, item))
    }
}

#[derive(Clone)]
struct Track<'a> {
    events: EventIter<'a>,
    is_whole: bool,
    tick: u64,
}

impl Track<'_> {
    fn end_tick(mut self) -> Result<u64> {
        while self.next_item()?.is_some() {}
        Ok(self.tick)
    }

    fn next_item(&mut self) -> Result<Option<Item>> {
        let events = &mut self.events;
        while !events.unread().is_empty() {
            let status = events.running_status();
            let Some(Ok(event)) = events.next() else {
                bail!(if self.is_whole { "it is damaged" } else { "it is cut off" })
            };
            // Old sequencers carry the running status across other events, against the standard.
            *events.running_status_mut() = events.running_status().or(status);
            self.tick += u64::from(event.delta.as_int());
            return Ok(Some(match event.kind {
                TrackEventKind::Midi { channel, message } => {
                    let mut bytes = [0; 3];
                    midly::live::LiveEvent::Midi { channel, message }.write_std(&mut bytes[..])?;
                    Item::Message(bytes)
                }
                TrackEventKind::Meta(MetaMessage::Tempo(beat_us)) if beat_us > 0 => {
                    Item::Tempo(60e6 / f64::from(beat_us.as_int()))
                }
                TrackEventKind::Meta(MetaMessage::TimeSignature(beats @ 1.., power @ ..8, ..)) => {
                    Item::Signature(beats.into(), 1 << power)
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => return Ok(None),
                _ => continue,
            }));
        }
        ensure!(self.is_whole, "it is cut off");
        Ok(None)
    }
}
