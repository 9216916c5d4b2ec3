//! Where a span lies.

/// A span's place on the control grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Time {
    /// Frames since the last restart.
    pub frame: u64,
    /// Controls take the value that their glide will have here, and so answer an event at once.
    pub next_tick: u64,
    pub on_tick: bool,
    pub rate_hz: f64,
}

impl Time {
    pub fn frames_to_tick(&self) -> u32 {
        (self.next_tick - self.frame) as u32
    }

    pub fn frames_in(&self, seconds: f64) -> u32 {
        (seconds * self.rate_hz + 0.5) as u32
    }
}
