//! Finds where a drum or a pluck strikes.

use super::tape::Tape;
use crate::math::frames_from_seconds;

/// A strike is this many times steeper than anything just before it.
const LEAP: f32 = 2.5;
/// It may take this long to get there, or twice that.
const RISE_S: f64 = 0.002;
/// What came before is forgotten so slowly that the edges of a low saw are no strikes.
const MEMORY_S: f64 = 0.1;
/// This holds an edge of the lowest saw.
const RUN_UP_S: f64 = 0.04;
/// A slope of less than this, a frame at a time, is silence.
const LEAST_SLOPE: f32 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct OnsetDetector {
    rise_frames: u32,
    frames_left: u32,
    last: [f32; 2],
    /// The steepest slope of this rise time, of the one before, and of the fading past.
    steepest: [f32; 3],
}

impl OnsetDetector {
    pub fn new(rate_hz: f64) -> Self {
        let rise_frames = frames_from_seconds(RISE_S, rate_hz);
        Self { rise_frames, frames_left: rise_frames, last: [0.0; 2], steepest: [0.0; 3] }
    }

    /// One that has heard the end of the tape, or a sound that is under way would seem to strike.
    pub fn after(tape: &Tape, rate_hz: f64) -> Self {
        let mut detector = Self::new(rate_hz);
        let first = tape.head() - i64::from(frames_from_seconds(RUN_UP_S, rate_hz));
        for position in first.max(0)..tape.head() {
            detector.strikes((0..tape.sides()).map(|side| tape.window(side, position, 1)[0]));
        }
        detector
    }

    /// Takes the next frame, and returns whether a strike begins there.
    pub fn strikes(&mut self, sides: impl Iterator<Item = f32>) -> bool {
        let steps = self.last.iter_mut().zip(sides);
        let slope: f32 = steps.map(|(last, now)| (now - std::mem::replace(last, now)).abs()).sum();
        let [now, before, past] = &mut self.steepest;
        let limit = (LEAP * *past).max(LEAST_SLOPE);
        let strikes = slope > limit && now.max(*before) <= limit;
        *now = now.max(slope);
        self.frames_left -= 1;
        if self.frames_left == 0 {
            let faded = *past * (1.0 - RISE_S / MEMORY_S) as f32;
            self.steepest = [0.0, *now, faded.max(*before).max(LEAST_SLOPE / LEAP)];
            self.frames_left = self.rise_frames;
        }
        strikes
    }
}
