//! Pictures, audio and Adapt's readings on their way to the editor, without locks on the audio side.

use crate::settings::Info;
use crate::settings::routes::ROUTE_COUNT;
use std::any::Any;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

/// Enough for a slow editor frame at 192 kHz. Audio that finds no room is dropped.
const TAP_FRAMES: usize = 1 << 15;

/// One frame of audio for the editor. Mono is in both channels.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TapFrame {
    /// The input, delayed to line up with the output. Silent for instruments.
    pub input: [f32; 2],
    /// What the host receives.
    pub output: [f32; 2],
}

/// What one Adapt route is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteReading {
    /// What its source gives, 0..=1. A source that differs by voice shows the newest.
    pub source: f32,
    /// How far it moves its target's position.
    pub offset: f32,
    /// Its target's place in [`Info::params`], while it has both a source and a target.
    pub target: Option<usize>,
}

/// The keys whose notes sound, with bit `n` for key `n`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SoundingKeys {
    /// Those that a finger or a pedal holds.
    pub held: u128,
    /// Those in their release.
    pub fading: u128,
}

pub(crate) struct Snapshot {
    pub keys: SoundingKeys,
    pub picture: Box<dyn Any + Send>,
    pub routes: [RouteReading; ROUTE_COUNT],
    pub rate_hz: f64,
    blank_picture: fn() -> Box<dyn Any + Send>,
}

impl Snapshot {
    fn blank(blank_picture: fn() -> Box<dyn Any + Send>) -> Self {
        Self {
            picture: blank_picture(),
            keys: SoundingKeys::default(),
            routes: Default::default(),
            rate_hz: 48_000.0,
            blank_picture,
        }
    }
}

/// Only blank snapshots are ever cloned, to fill the triple buffer.
impl Clone for Snapshot {
    fn clone(&self) -> Self {
        Self::blank(self.blank_picture)
    }
}

/// The editor's end.
pub(crate) struct Monitor {
    pub snapshots: Mutex<triple_buffer::Output<Snapshot>>,
    pub taps: Mutex<rtrb::Consumer<TapFrame>>,
    pub watchers: AtomicU32,
    pub touches: AtomicU32,
    /// How often a MIDI controller has moved, and in the low byte which did last.
    controller_moves: AtomicU32,
}

/// The audio thread's end.
pub(crate) struct Feed {
    pub snapshots: triple_buffer::Input<Snapshot>,
    pub taps: rtrb::Producer<TapFrame>,
}

pub(crate) fn pair(info: &Info) -> (Monitor, Feed) {
    let (snapshots_in, snapshots) =
        triple_buffer::triple_buffer(&Snapshot::blank(info.engine.blank_picture));
    let (taps_in, taps) = rtrb::RingBuffer::new(TAP_FRAMES);
    let (watchers, touches, controller_moves) = Default::default();
    let monitor = Monitor {
        snapshots: snapshots.into(),
        taps: taps.into(),
        watchers,
        touches,
        controller_moves,
    };
    (monitor, Feed { snapshots: snapshots_in, taps: taps_in })
}

impl Monitor {
    /// Tells the editor that there is something new to show.
    pub fn touch(&self) {
        self.touches.fetch_add(1, Ordering::Release);
    }

    /// Takes note of a controller, unless it is part of another message.
    pub fn note_controller(&self, number: u8) {
        let (moves, last) = self.last_controller().unwrap_or_default();
        let is_fine_part = moves > 0 && last < 32 && number == last + 32;
        // Bank select, data entry and parameter numbers.
        if !is_fine_part && !matches!(number, 0 | 6 | 32 | 38 | 96..=101) {
            self.controller_moves.store((moves + 1) << 8 | u32::from(number), Ordering::Relaxed);
            self.touch();
        }
    }

    pub fn last_controller(&self) -> Option<(u32, u8)> {
        let moves = self.controller_moves.load(Ordering::Relaxed);
        (moves != 0).then_some((moves >> 8, moves as u8))
    }

    pub fn is_watched(&self) -> bool {
        self.watchers.load(Ordering::Relaxed) > 0
    }
}
