//! Decides when an open editor is fed.

use crate::monitor::Feed;
use crate::{Frames, TapFrame};
use std::ops::Range;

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
        output: &[&mut [f32]],
        span: Range<usize>,
        is_still: bool,
    ) -> bool {
        let counts = is_still && self.is_watched;
        self.still_frames = if counts { self.still_frames.saturating_add(span.len()) } else { 0 };
        if !self.is_watched || self.still_frames > self.linger_frames {
            return false;
        }
        let sides = [0, usize::from(output.len() > 1)];
        if let Ok(room) = feed.taps.write_chunk_uninit(span.len()) {
            room.fill_from_iter(span.clone().enumerate().map(|(frame, in_block)| TapFrame {
                input: sides.map(|side| dry[side][frame]),
                output: sides.map(|side| output[side][in_block]),
            }));
        }
        self.frames_since_picture += span.len();
        let is_due = self.frames_since_picture >= self.frames_per_picture;
        self.frames_since_picture %= self.frames_per_picture;
        is_due
    }
}
