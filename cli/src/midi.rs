//! Standard MIDI files, as events and a tempo map in frames.

use anyhow::{Context, Result, anyhow, bail, ensure};
use bitloam_host::{Event, Timed, Transport};
use midly::{EventIter, Format, Header, MetaMessage, Timing, TrackEventKind};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

const MAX_FILE_BYTES: u64 = 16 << 20;
/// RMID and MacBinary files wrap the song in a header of their own.
const MAX_WRAPPER_BYTES: usize = 1024;
const SUSTAIN_PEDAL: u8 = 64;

/// What a file plays.
pub struct Song {
    pub events: Vec<Timed>,
    pub transport: Vec<(u64, Transport)>,
}

enum Item {
    Message([u8; 3]),
    Tempo(f64),
    Signature(u16, u16),
    End,
}

impl Song {
    /// Reads a file. A `tempo_bpm` replaces the file's own tempos.
    pub fn read(path: &Path, rate_hz: f64, tempo_bpm: Option<f64>) -> Result<Self> {
        let read = || {
            ensure!(!path.is_dir(), "it is a folder");
            let mut bytes = Vec::new();
            std::fs::File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
            Self::parse(&bytes, rate_hz, tempo_bpm)
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn parse(bytes: &[u8], rate_hz: f64, tempo_bpm: Option<f64>) -> Result<Self> {
        ensure!(!bytes.is_empty(), "it is empty");
        let start = bytes.windows(4).take(MAX_WRAPPER_BYTES).position(|mark| mark == b"MThd");
        let song = &bytes[start.context("it is not a MIDI file")?..];
        ensure!(
            bytes.len() as u64 <= MAX_FILE_BYTES,
            "it is larger than {} MB",
            MAX_FILE_BYTES >> 20
        );
        let (header, items) = items_of(song)?;
        let song = Self::schedule(header.timing, items, rate_hz, tempo_bpm)?;
        let sounds = |timed: &Timed| matches!(timed.event, Event::Midi([0x90..0xA0, _, 1..=127]));
        ensure!(song.events.iter().any(sounds), "it has no notes");
        Ok(song)
    }

    fn schedule(
        timing: Timing,
        items: Vec<(u64, Item)>,
        rate_hz: f64,
        tempo_bpm: Option<f64>,
    ) -> Result<Self> {
        let mut now = Transport { tempo_bpm: tempo_bpm.unwrap_or(120.0), ..Transport::PLAYING };
        let mut song = Self { events: Vec::new(), transport: vec![(0, now)] };
        let (mut seconds, mut last_tick) = (0.0, 0);
        let mut releases = BTreeSet::new();
        for (tick, item) in items {
            let ticks_per_s = match timing {
                Timing::Metrical(per_beat) => f64::from(per_beat.as_int()) * now.tempo_bpm / 60.0,
                Timing::Timecode(fps, per_frame) => f64::from(fps.as_f32()) * f64::from(per_frame),
            };
            ensure!(ticks_per_s > 0.0, "its header is damaged: a tick has no length");
            let elapsed_s = (tick - last_tick) as f64 / ticks_per_s;
            (seconds, last_tick, now) = (seconds + elapsed_s, tick, now.after(elapsed_s));
            // Far beyond what can be rendered, but safe to count on from.
            let frame = (seconds * rate_hz).round().min(1e15) as u64;
            match item {
                Item::Message(message) => {
                    track_releases(&mut releases, message);
                    song.events.push(Event::Midi(message).at(frame));
                    continue;
                }
                Item::End => {
                    song.events.extend(releases.iter().map(|&off| Event::Midi(off).at(frame)));
                    continue;
                }
                Item::Tempo(bpm) => now.tempo_bpm = tempo_bpm.unwrap_or(bpm),
                Item::Signature(beats, unit) => now.signature = (beats, unit),
            }
            song.transport.push((frame, now.after(frame as f64 / rate_hz - seconds)));
        }
        Ok(song)
    }
}

/// Keeps the messages that would let go of every key and pedal that is down.
fn track_releases(releases: &mut BTreeSet<[u8; 3]>, [status, number, value]: [u8; 3]) {
    let (release, down) = match status & 0xF0 {
        0x80 | 0x90 => ([0x80 | status & 0x0F, number, 0], status >= 0x90 && value > 0),
        0xB0 if number == SUSTAIN_PEDAL => ([status, number, 0], value >= 64),
        _ => return,
    };
    if down {
        releases.insert(release);
    } else {
        releases.remove(&release);
    }
}

/// The items of all tracks by tick, with one `End`.
fn items_of(song: &[u8]) -> Result<(Header, Vec<(u64, Item)>)> {
    let (header, _) =
        midly::parse(song).map_err(|_| anyhow!("its header is cut off or damaged"))?;
    let declared = song.get(10..12).map_or(0, |count| u16::from_be_bytes([count[0], count[1]]));
    let (mut items, mut end, mut tracks, mut rest) = (Vec::new(), 0, 0, song);
    // The parser's own list of tracks would hide that one is cut short.
    while let Some(([id @ .., a, b, c, d], body)) = rest.split_first_chunk::<8>() {
        let length = u32::from_be_bytes([*a, *b, *c, *d]) as usize;
        let (chunk, after) = body.split_at(length.min(body.len()));
        if id == b"MTrk" {
            tracks += 1;
            let start = if header.format == Format::Sequential { end } else { 0 };
            let track = read_track(chunk, chunk.len() == length, start, &mut items);
            end = end.max(track.with_context(|| format!("track {tracks}"))?);
        }
        rest = after;
    }
    ensure!(
        tracks >= u32::from(declared),
        "it is cut off: {tracks} of its {declared} tracks are there"
    );
    items.sort_by_key(|&(tick, _)| tick);
    items.push((end, Item::End));
    Ok((header, items))
}

/// Returns the tick at which the track ends.
fn read_track(
    chunk: &[u8],
    whole: bool,
    mut tick: u64,
    items: &mut Vec<(u64, Item)>,
) -> Result<u64> {
    let mut events = EventIter::new(chunk);
    while !events.unread().is_empty() {
        let status = events.running_status();
        let Some(Ok(event)) = events.next() else {
            bail!(if whole { "it is damaged" } else { "it is cut off" })
        };
        // Old sequencers carry the running status across other events, against the standard.
        *events.running_status_mut() = events.running_status().or(status);
        tick += u64::from(event.delta.as_int());
        let item = match event.kind {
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
            TrackEventKind::Meta(MetaMessage::EndOfTrack) => return Ok(tick),
            _ => continue,
        };
        items.push((tick, item));
    }
    ensure!(whole, "it is cut off");
    Ok(tick)
}
