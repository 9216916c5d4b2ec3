//! Standard MIDI files, as a tempo map and a stream of events.

mod clock;
mod tracks;

use anyhow::{Context, Result, ensure};
use bitloam_host::{Event, Timed, Transport};
use clock::Clock;
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;
use tracks::{Item, Tracks};

const MAX_FILE_BYTES: u64 = 16 << 20;
/// The tempo map is held whole, and so are the events of a block. These bound their memory.
const MAX_TEMPO_CHANGES: usize = 250_000;
const MAX_EVENTS_PER_S: u32 = 100_000;
/// RMID and MacBinary files wrap the song in a header of their own.
const MAX_WRAPPER_BYTES: usize = 1024;
const SUSTAIN_PEDAL: u8 = 64;

/// What a file plays.
pub struct Song {
    pub transport: Vec<(u64, Transport)>,
    /// To the end of its longest track, with any rest before that.
    pub frames: u64,
    pub has_notes: bool,
    bytes: Vec<u8>,
    start: Clock,
    /// The messages that let go of what is still down at the end.
    releases: BTreeSet<[u8; 3]>,
}

impl Song {
    /// Reads a file. A `tempo_bpm` replaces the file's own tempos.
    pub fn read(path: &Path, rate_hz: f64, tempo_bpm: Option<f64>) -> Result<Self> {
        let read = || {
            ensure!(!path.is_dir(), "it is a folder");
            let mut bytes = Vec::new();
            std::fs::File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
            Self::parse(bytes, rate_hz, tempo_bpm)
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn parse(mut bytes: Vec<u8>, rate_hz: f64, tempo_bpm: Option<f64>) -> Result<Self> {
        ensure!(!bytes.is_empty(), "it is empty");
        let start = bytes.windows(4).take(MAX_WRAPPER_BYTES).position(|mark| mark == b"MThd");
        let start = start.context("it is not a MIDI file")?;
        ensure!(
            bytes.len() as u64 <= MAX_FILE_BYTES,
            "it is larger than {} MB",
            MAX_FILE_BYTES >> 20
        );
        bytes.drain(..start);
        let mut tracks = Tracks::check(&bytes)?;
        let start = Clock::start(tracks.timing, rate_hz, tempo_bpm)?;
        let (mut clock, mut transport) = (start.clone(), vec![(0, start.transport(0))]);
        let (mut releases, mut has_notes) = (BTreeSet::new(), false);
        let (mut second, mut events_in_second) = (0, 0);
        for (tick, item) in &mut tracks {
            let frame = clock.pass(tick, item);
            let Item::Message(message) = item else {
                ensure!(
                    transport.len() <= MAX_TEMPO_CHANGES,
                    "it changes its tempo or its time signature over {MAX_TEMPO_CHANGES} times"
                );
                transport.push((frame, clock.transport(frame)));
                continue;
            };
            has_notes |= matches!(message, [0x90..0xA0, _, 1..=127]);
            track_releases(&mut releases, message);
            let is_same_second = std::mem::replace(&mut second, clock.seconds as u64) == second;
            events_in_second = if is_same_second { events_in_second + 1 } else { 1 };
            ensure!(
                events_in_second <= MAX_EVENTS_PER_S,
                "it has over {MAX_EVENTS_PER_S} events in one second"
            );
        }
        let frames = clock.reach(tracks.end_tick);
        ensure!(has_notes || frames > 0, "it has no notes");
        Ok(Self { transport, frames, has_notes, bytes, start, releases })
    }

    /// Reads the events as they are asked for.
    pub fn events(&self) -> Result<impl Iterator<Item = Timed>> {
        let mut clock = self.start.clone();
        let played = Tracks::check(&self.bytes)?.filter_map(move |(tick, item)| {
            let frame = clock.pass(tick, item);
            let Item::Message(message) = item else { return None };
            Some(Event::Midi(message).at(frame))
        });
        Ok(played.chain(self.releases.iter().map(|&off| Event::Midi(off).at(self.frames))))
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
