//! From a MIDI file's ticks to frames.

use super::tracks::Item;
use anyhow::{Result, ensure};
use bitloam_host::Transport;
use midly::Timing;

/// Follows a song's items in order.
#[derive(Clone)]
pub struct Clock {
    pub seconds: f64,
    timing: Timing,
    rate_hz: f64,
    /// Replaces the file's own tempos.
    tempo_bpm: Option<f64>,
    now: Transport,
    tick: u64,
}

impl Clock {
    pub fn start(timing: Timing, rate_hz: f64, tempo_bpm: Option<f64>) -> Result<Self> {
        let now = Transport { tempo_bpm: tempo_bpm.unwrap_or(120.0), ..Transport::PLAYING };
        let clock = Self { seconds: 0.0, timing, rate_hz, tempo_bpm, now, tick: 0 };
        ensure!(clock.ticks_per_s() > 0.0, "its header is damaged: a tick has no length");
        Ok(clock)
    }

    /// Moves on to a tick, and returns its frame.
    pub fn reach(&mut self, tick: u64) -> u64 {
        let elapsed_s = (tick - self.tick) as f64 / self.ticks_per_s();
        (self.seconds, self.tick, self.now) =
            (self.seconds + elapsed_s, tick, self.now.after(elapsed_s));
        // Far beyond what can be rendered, but safe to count on from.
        (self.seconds * self.rate_hz).round().min(1e15) as u64
    }

    /// Moves on to an item, heeds it, and returns its frame.
    pub fn pass(&mut self, tick: u64, item: Item) -> u64 {
        let frame = self.reach(tick);
        match item {
            Item::Message(_) => {}
            Item::Tempo(bpm) => self.now.tempo_bpm = self.tempo_bpm.unwrap_or(bpm),
            Item::Signature(beats, unit) => self.now.signature = (beats, unit),
        }
        frame
    }

    /// The transport at the frame that was last reached.
    pub fn transport(&self, frame: u64) -> Transport {
        self.now.after(frame as f64 / self.rate_hz - self.seconds)
    }

    fn ticks_per_s(&self) -> f64 {
        match self.timing {
            Timing::Metrical(per_beat) => f64::from(per_beat.as_int()) * self.now.tempo_bpm / 60.0,
            Timing::Timecode(fps, per_frame) => f64::from(fps.as_f32()) * f64::from(per_frame),
        }
    }
}
