//! When the delay line loops, and how much of its phrase is left.

use super::Settings;
use crate::math::{exp, ln};
use crate::phrase::Origin;
use crate::stream::RotKind;

/// -80 dB. Below this nothing of a phrase can be heard under the noise that has replaced it.
const GONE: f64 = 1e-4;

/// What `hold` is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum HoldPhase {
    /// It is off.
    #[default]
    Off,
    /// It found the line silent, and waits for a phrase.
    Waiting,
    /// It is taking in the phrase, with so many frames to go.
    Filling(u64),
    /// It loops.
    Looping,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hold {
    pub phase: HoldPhase,
    /// The loop keeps its bits when the clock changes, and so changes pitch like a tape.
    clock_hz: f64,
    order: u32,
    log_level: f64,
    was_awaited: bool,
}

impl Hold {
    pub fn looping(clock_hz: f64, order: u32) -> Self {
        Self { phase: HoldPhase::Looping, clock_hz, order, ..Self::default() }
    }

    /// How the loop came about, and its clock and order.
    pub fn capture(&self) -> (Origin, f64, u32) {
        let origin = if self.was_awaited { Origin::Awaited } else { Origin::Caught };
        (origin, self.clock_hz, self.order)
    }

    /// Moves on at one frame. `silent_frames` is how long the stream has carried no sound.
    pub fn decide(&mut self, settings: &Settings, silent_frames: u64, rate_hz: f64) {
        let length_frames = (settings.delay_s * rate_hz).round() as u64;
        let was_awaited = self.phase != HoldPhase::Off;
        let capture = Self { was_awaited, ..Self::looping(settings.clock_hz, settings.order) };
        match self.phase {
            _ if !settings.hold => self.phase = HoldPhase::Off,
            HoldPhase::Off if silent_frames > length_frames => self.phase = HoldPhase::Waiting,
            HoldPhase::Off | HoldPhase::Filling(0) => *self = capture,
            _ => {}
        }
    }

    /// A sound has reached the input, and will be in the stream in `lead_frames`.
    pub fn hear_sound(&mut self, settings: &Settings, lead_frames: u64, rate_hz: f64) {
        if self.phase == HoldPhase::Waiting {
            self.phase =
                HoldPhase::Filling(lead_frames + (settings.delay_s * rate_hz).round() as u64);
        }
    }

    pub fn pass_frames(&mut self, frames: usize) {
        if let HoldPhase::Filling(left) = &mut self.phase {
            *left = left.saturating_sub(frames as u64);
        }
    }

    /// Each pass through rot scales the phrase by 1 - 2p for flips, and by 1 - p for the others.
    pub fn age(&mut self, settings: &Settings, seconds: f64) {
        if self.phase == HoldPhase::Looping {
            let harm = if settings.rot_kind == RotKind::Flip { 2.0 } else { 1.0 };
            let passes = seconds * settings.clock_hz / self.length_bits(settings) as f64;
            self.log_level += passes * ln((1.0 - harm * settings.rot_share).abs().max(GONE));
        }
    }

    /// How much of the phrase is expected to be left, 0..=1.
    pub fn level(&self) -> f64 {
        exp(self.log_level)
    }

    pub fn is_audible(&self) -> bool {
        self.phase == HoldPhase::Looping && self.level() > GONE
    }

    pub fn looped_order(&self) -> Option<u32> {
        (self.phase == HoldPhase::Looping).then_some(self.order)
    }

    pub fn length_bits(&self, settings: &Settings) -> u64 {
        settings.delay_bits(self.clock_hz)
    }
}
