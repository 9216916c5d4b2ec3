//! A value that moves to its target in a straight line, one frame at a time.

/// A linear ramp that lands exactly on its target.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ramp {
    target: f32,
    step: f32,
    frames_left: u32,
}

impl Ramp {
    /// A ramp at rest on `value`.
    pub const fn at(value: f32) -> Self {
        Self { target: value, step: 0.0, frames_left: 0 }
    }

    /// Heads for `target`, to arrive in `frames`. Repeating the current target changes nothing.
    #[inline]
    pub fn aim(&mut self, target: f32, frames: u32) {
        if target != self.target {
            let frames_left = frames.max(1);
            *self =
                Self { target, step: (target - self.value()) / frames_left as f32, frames_left };
        }
    }

    /// Jumps to the target.
    pub fn settle(&mut self) {
        self.frames_left = 0;
    }

    /// The value of the last frame.
    #[inline]
    pub fn value(&self) -> f32 {
        self.target - self.step * self.frames_left as f32
    }

    /// How many frames it still takes to arrive.
    pub(crate) fn frames_left(&self) -> u32 {
        self.frames_left
    }

    /// Whether it has arrived.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.frames_left == 0
    }

    /// Whether it has arrived, and on `value`.
    #[inline]
    pub fn rests_at(&self, value: f32) -> bool {
        self.is_settled() && self.target == value
    }

    /// Moves on one frame.
    #[inline]
    pub fn advance(&mut self) -> f32 {
        self.skip(1);
        self.value()
    }

    /// Moves on several frames.
    #[inline]
    pub fn skip(&mut self, frames: usize) {
        self.frames_left = self.frames_left.saturating_sub(frames as u32);
    }

    /// Multiplies samples by the next frames' values.
    #[inline]
    pub fn scale(&mut self, samples: &mut [f32]) {
        if !self.is_settled() {
            samples.iter_mut().for_each(|sample| *sample *= self.advance());
        } else if self.target != 1.0 {
            samples.iter_mut().for_each(|sample| *sample *= self.target);
        }
    }

    /// Writes the next frames' values.
    #[inline]
    pub fn fill(&mut self, values: &mut [f32]) {
        if self.is_settled() {
            values.fill(self.target);
        } else {
            values.fill_with(|| self.advance());
        }
    }
}
