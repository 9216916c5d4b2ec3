//! What keeps ears and loudspeakers safe: a DC blocker and a limiter, with no latency.

use crate::Frames;
use crate::math::{exp, frames_from_seconds};
use std::f64::consts::TAU;

/// Low enough to cost under 0.1 dB at 20 Hz, high enough to forget a step within a second.
const DC_CORNER_HZ: f64 = 2.5;
/// After this much exact silence the blocker lets go, so that silence in gives zeros out.
const LET_GO_AFTER_S: f64 = 0.002;
const LET_GO_OVER_S: f64 = 0.01;
/// -1 dBFS, rounded up: nothing below it is touched.
const KNEE: f32 = 0.892;
/// A hair under full scale, so that rounding cannot carry a sample past it.
const CEILING: f32 = 0.999;
const HOLD_S: f64 = 0.025;
const RELEASE_S: f64 = 0.05;

/// How long the guard can sound after its input has become exact zeros.
pub const GUARD_TAIL_S: f64 = LET_GO_AFTER_S + LET_GO_OVER_S + 0.001;

/// Removes DC from one channel.
#[derive(Clone, Copy, Debug)]
pub struct DcBlocker {
    offset: f64,
    rate: f64,
    silent_frames: u32,
    patience_frames: u32,
    gone_frames: u32,
}

impl DcBlocker {
    /// A blocker at rest.
    pub fn new(rate_hz: f64) -> Self {
        let patience_frames = frames_from_seconds(LET_GO_AFTER_S, rate_hz);
        let gone_frames = patience_frames + frames_from_seconds(LET_GO_OVER_S, rate_hz);
        let rate = 1.0 - exp(-TAU * DC_CORNER_HZ / rate_hz);
        Self { offset: 0.0, rate, silent_frames: gone_frames, patience_frames, gone_frames }
    }

    /// Filters `samples` in place.
    pub fn run(&mut self, samples: &mut [f32]) {
        if self.silent_frames == self.gone_frames && is_silent(samples) {
            return;
        }
        for sample in samples {
            if *sample != 0.0 {
                self.silent_frames = 0;
            } else if self.silent_frames < self.gone_frames {
                if self.silent_frames >= self.patience_frames {
                    self.offset -= self.offset / f64::from(self.gone_frames - self.silent_frames);
                }
                self.silent_frames += 1;
            }
            *sample = self.filter(*sample);
        }
    }

    /// Runs each blocker on its channel. Two at a time cost no more than one, since each sample has
    /// to wait for the one before.
    pub fn run_each(blockers: &mut [Self], channels: &mut [Frames], frames: usize) {
        let has_zero =
            |side: &Frames| side[..frames].iter().fold(false, |any, &it| any | (it == 0.0));
        for pair in blockers.chunks_mut(2).zip(channels.chunks_mut(2)) {
            match pair {
                ([first, second], [left, right])
                    if frames > 0 && !has_zero(left) && !has_zero(right) =>
                {
                    (first.silent_frames, second.silent_frames) = (0, 0);
                    for (left, right) in left[..frames].iter_mut().zip(right) {
                        (*left, *right) = (first.filter(*left), second.filter(*right));
                    }
                }
                (blockers, sides) => {
                    blockers
                        .iter_mut()
                        .zip(sides)
                        .for_each(|(it, side)| it.run(&mut side[..frames]));
                }
            }
        }
    }

    #[inline(always)]
    fn filter(&mut self, sample: f32) -> f32 {
        let centred = f64::from(sample) - self.offset;
        let change = self.rate * centred;
        self.offset += change;
        // Half of the change makes the gain exactly 1 at high frequencies.
        (centred - 0.5 * change) as f32
    }
}

/// Whether every sample is exactly zero.
#[inline]
pub fn is_silent(samples: &[f32]) -> bool {
    samples.iter().fold(true, |silent, &sample| silent & (sample == 0.0))
}

/// A peak limiter with a soft knee from -1 dBFS to full scale.
#[derive(Clone, Copy, Debug)]
pub struct Limiter {
    peak: f32,
    hold_left: u32,
    hold_frames: u32,
    release: f32,
}

impl Limiter {
    /// A limiter at rest.
    pub fn new(rate_hz: f64) -> Self {
        let release = exp(-1.0 / (RELEASE_S * rate_hz)) as f32;
        Self { peak: 0.0, hold_left: 0, hold_frames: frames_from_seconds(HOLD_S, rate_hz), release }
    }

    /// Limits the first `frames` of all channels by one gain, which keeps the stereo image.
    pub fn run<const N: usize>(&mut self, channels: &mut [[f32; N]], frames: usize) {
        let is_low = |channel: &[f32; N]| {
            channel[..frames].iter().fold(true, |low, sample| low & (sample.abs() <= KNEE))
        };
        if self.peak <= KNEE && channels.iter().all(is_low) {
            return;
        }
        for frame in 0..frames {
            let level = channels.iter().fold(0.0, |level, channel| channel[frame].abs().max(level));
            let gain = self.gain_for(level);
            channels.iter_mut().for_each(|channel| channel[frame] *= gain);
        }
    }

    fn gain_for(&mut self, level: f32) -> f32 {
        if self.hold_left > 0 {
            self.hold_left -= 1;
        } else {
            self.peak *= self.release;
        }
        // Peaks that nearly match renew the hold, or a steady tone would make the gain ripple.
        if level > KNEE && level > 0.98 * self.peak {
            self.peak = self.peak.max(level);
            self.hold_left = self.hold_frames;
        }
        if self.peak <= KNEE {
            self.peak = 0.0;
            return 1.0;
        }
        let (over, room) = (self.peak - KNEE, CEILING - KNEE);
        (KNEE + room * over / (over + room)) / self.peak
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn blockers_give_together_what_they_give_alone() {
        let mut random = Random::new(1, 0);
        let (mut together, mut alone) =
            ([DcBlocker::new(8_000.0); 3], [DcBlocker::new(8_000.0); 3]);
        for span in 0..6_000 {
            // Each channel has gaps of its own, long enough for its blocker to let go.
            let mut channels: [Frames; 3] = [700, 1_000, 1_300].map(|spans| {
                let level = f64::from(span / spans % 2);
                std::array::from_fn(|_| (level * random.unit()) as f32)
            });
            let (frames, mut wanted) = (random.below(channels[0].len() + 1), channels);
            DcBlocker::run_each(&mut together, &mut channels, frames);
            alone.iter_mut().zip(&mut wanted).for_each(|(it, side)| it.run(&mut side[..frames]));
            assert_eq!(channels, wanted, "span {span}");
        }
    }
}
