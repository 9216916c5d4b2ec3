//! An agent's memory, and the tap that reads it a delay later.

use super::hop::{HOP_FRAMES, Hop, SILENCE, blend};

/// 5.46 s: the longest delay, and the further past that some processes replay.
const LINE_FRAMES: usize = 1 << 18;
const TAP_FADE_HOPS: u32 = 32;

/// A ring of samples. Positions count from its start, before which lies silence.
#[derive(Clone, Debug)]
pub(super) struct Line {
    samples: Box<[f32]>,
    end: i64,
}

impl Line {
    pub fn new() -> Self {
        Self { samples: vec![crate::pages::filler(1.0); LINE_FRAMES].into(), end: 0 }
    }

    pub fn clear(&mut self) {
        self.end = 0;
    }

    #[inline]
    pub fn push(&mut self, hop: &Hop) {
        self.samples[self.end as usize % LINE_FRAMES..][..HOP_FRAMES].copy_from_slice(hop);
        self.end += HOP_FRAMES as i64;
    }

    /// The sample so many frames before the next hop's first, at least 1.
    #[inline]
    pub fn ago(&self, frames: i32) -> f32 {
        let position = self.end - i64::from(frames);
        if position < 0 { 0.0 } else { self.samples[position as usize % LINE_FRAMES] }
    }

    /// The signal `fraction` of a frame earlier than [`Self::ago`], on a cubic through four.
    #[inline]
    pub fn between(&self, frames: i32, fraction: f32) -> f32 {
        let (a, b) = (self.ago(frames - 1), self.ago(frames));
        let (c, d) = (self.ago(frames + 1), self.ago(frames + 2));
        let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + fraction * (3.0 * (b - c) + d - a);
        b + 0.5 * fraction * (c - a + fraction * bend)
    }

    /// The next hop, delayed by at least a hop.
    #[inline]
    pub fn delayed(&self, frames: i32) -> Hop {
        let start = usize::try_from(self.end - i64::from(frames)).ok();
        match start.and_then(|start| self.samples[start % LINE_FRAMES..].first_chunk()) {
            Some(hop) => *hop,
            None if i64::from(frames) >= self.end + HOP_FRAMES as i64 => SILENCE,
            None => std::array::from_fn(|frame| self.ago(frames - frame as i32)),
        }
    }
}

/// A delay that changes by crossfading, so that it neither clicks nor bends the pitch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct DelayTap {
    frames: Option<i32>,
    old_frames: i32,
    hops_left: u32,
}

impl DelayTap {
    #[inline]
    pub fn read(&mut self, line: &Line, wanted_frames: i32) -> Hop {
        let frames = self.frames.get_or_insert(wanted_frames);
        if self.hops_left == 0 && *frames != wanted_frames {
            self.old_frames = std::mem::replace(frames, wanted_frames);
            self.hops_left = TAP_FADE_HOPS;
        }
        let mut hop = line.delayed(*frames);
        if self.hops_left > 0 {
            let share = |hops| hops as f32 / TAP_FADE_HOPS as f32;
            let old = line.delayed(self.old_frames);
            blend(&mut hop, &old, share(self.hops_left), share(self.hops_left - 1));
            self.hops_left -= 1;
        }
        hop
    }
}
