//! Decides when an open editor is fed.

use crate::link::monitor::{Feed, TapFrame};
use bitloam_dsp::Frames;

const PICTURES_PER_S: f64 = 60.0;
/// Feeding goes on this long after all has gone still, so that displays can fall to rest.
const LINGER_S: f64 = 1.0;

pub(super) struct Viewer {
    pub is_watched: bool,
    frames_per_picture: usize,
    linger_frames: usize,
    frames_since_picture: usize,
    still_frames: usize,
}

impl Viewer {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            is_watched: false,
            frames_per_picture: (rate_hz / PICTURES_PER_S) as usize,
            linger_frames: (rate_hz * LINGER_S) as usize,
            frames_since_picture: 0,
            still_frames: 0,
        }
    }

    /// Passes a span on, and says whether a picture is due.
    pub fn feed(
        &mut self,
        feed: &mut Feed,
        dry: &[Frames],
        output: &[Frames],
        frames: usize,
        is_still: bool,
    ) -> bool {
        let counts = is_still && self.is_watched;
        self.still_frames = if counts { self.still_frames.saturating_add(frames) } else { 0 };
        if !self.is_watched || self.still_frames > self.linger_frames {
            return false;
        }
        let sides = [0, usize::from(output.len() > 1)];
        if let Ok(room) = feed.taps.write_chunk_uninit(frames) {
            room.fill_from_iter((0..frames).map(|frame| TapFrame {
                input: sides.map(|side| dry[side][frame]),
                output: sides.map(|side| output[side][frame]),
            }));
        }
        self.frames_since_picture += frames;
        let is_due = self.frames_since_picture >= self.frames_per_picture;
        self.frames_since_picture %= self.frames_per_picture;
        is_due
    }
}
