//! A control value as a function of time, so that it cannot depend on how often it is read.

/// A straight line to a target.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Glide {
    target: f64,
    step: f64,
    end_frame: u64,
}

impl Glide {
    pub fn resting(value: f64) -> Self {
        Self { target: value, step: 0.0, end_frame: 0 }
    }

    /// Sets out at `frame`, to arrive `frames` later. Repeating the target changes nothing.
    pub fn aim(&mut self, target: f64, frame: u64, frames: u32) {
        if target != self.target {
            let step = (target - self.at(frame)) / f64::from(frames.max(1));
            *self = Self { target, step, end_frame: frame + u64::from(frames) };
        }
    }

    #[inline]
    pub fn at(&self, frame: u64) -> f64 {
        self.target - self.step * self.end_frame.saturating_sub(frame) as f64
    }

    /// Goes on as it was, where `frame` has become frame 0.
    pub fn count_from(&mut self, frame: u64) {
        self.end_frame = self.end_frame.saturating_sub(frame);
    }

    pub fn has_arrived(&self, frame: u64) -> bool {
        frame >= self.end_frame
    }
}
