//! The level after the decoder: a gate for idle noise, and a follower of the input's loudness.

use super::Channels;
use crate::math::{exp, frames_from_seconds, pow};
use crate::ramp::Ramp;

/// -120 dBFS. Anything quieter is silence.
const SOUND: f32 = 1e-6;
/// Long enough for the lowest `tone` to ring out.
pub(super) const GATE_HOLD_S: f64 = 0.06;
pub(super) const GATE_FADE_S: f64 = 0.1;
const FOLLOW_S: f64 = 0.04;
/// +12 dB. More would only bring up the noise of a signal that the logic has cancelled.
const MOST_POWER_GAIN: f64 = 16.0;
const QUIETEST_POWER: f64 = 1e-12;

/// Whether any channel has sound at a frame.
#[inline]
pub(super) fn has_sound(channels: &Channels, frame: usize) -> bool {
    channels.iter().any(|channel| channel[frame].abs() > SOUND)
}

/// Whether there is no sound in any of the first `frames`.
#[inline]
pub(super) fn is_quiet(channels: &Channels, frames: usize) -> bool {
    channels
        .iter()
        .all(|it| it[..frames].iter().fold(true, |quiet, it| quiet & (it.abs() <= SOUND)))
}

/// Opens as soon as a sound is at the input, which the latency puts well ahead of its output.
pub(super) struct NoiseGate {
    level: Ramp,
    opening_frames: u32,
    closing_frames: u32,
    /// Since the last sound at the input.
    pub silent_frames: u64,
}

impl NoiseGate {
    pub fn new(rate_hz: f64, opening_frames: usize) -> Self {
        Self {
            level: Ramp::at(0.0),
            opening_frames: opening_frames as u32,
            closing_frames: frames_from_seconds(GATE_FADE_S, rate_hz),
            silent_frames: u64::MAX / 2,
        }
    }

    pub fn is_shut(&self) -> bool {
        self.level.rests_at(0.0)
    }

    /// Gates the output. It stays open for `hold_frames` after a sound, which may be for ever.
    pub fn run(&mut self, is_sound: impl Fn(usize) -> bool, hold_frames: u64, gains: &mut [f32]) {
        let frames = gains.len();
        if self.level.rests_at(1.0) && self.silent_frames + frames as u64 <= hold_frames {
            let since_sound = (0..frames).rev().position(is_sound);
            self.silent_frames =
                since_sound.map_or(self.silent_frames + frames as u64, |it| it as u64);
            return gains.fill(1.0);
        }
        for (frame, gain) in gains.iter_mut().enumerate() {
            self.silent_frames = if is_sound(frame) { 0 } else { self.silent_frames + 1 };
            match self.silent_frames <= hold_frames {
                true => self.level.aim(1.0, self.opening_frames),
                false => self.level.aim(0.0, self.closing_frames),
            }
            *gain = self.level.advance();
        }
    }
}

/// A slow 1-bit stream is as loud whatever it carries. This gives it the input's dynamics back.
pub(super) struct Follower {
    smoothing: f64,
    input_power: f64,
    output_power: f64,
    /// The output's DC, which the guard will remove and so must not count.
    offsets: [f64; 2],
    gain: Ramp,
}

impl Follower {
    pub fn new(rate_hz: f64) -> Self {
        let smoothing = 1.0 - exp(-1.0 / (FOLLOW_S * rate_hz));
        Self {
            smoothing,
            input_power: 0.0,
            output_power: 0.0,
            offsets: [0.0; 2],
            gain: Ramp::at(1.0),
        }
    }

    pub fn tick(&mut self, amount: f64, tick_frames: u32) {
        let ratio = (self.input_power + QUIETEST_POWER) / (self.output_power + QUIETEST_POWER);
        let gain = if amount == 0.0 { 1.0 } else { pow(ratio.min(MOST_POWER_GAIN), 0.5 * amount) };
        self.gain.aim(gain as f32, tick_frames);
    }

    pub fn hear(&mut self, input: &Channels, output: &Channels, frames: std::ops::Range<usize>) {
        for frame in frames {
            let (mut input_power, mut output_power) = (0.0, 0.0);
            for ((input, output), offset) in input.iter().zip(output).zip(&mut self.offsets) {
                let swing = f64::from(output[frame]) - *offset;
                *offset += self.smoothing * swing;
                input_power += f64::from(input[frame] * input[frame]);
                output_power += swing * swing;
            }
            self.input_power += self.smoothing * (input_power - self.input_power);
            self.output_power += self.smoothing * (output_power - self.output_power);
        }
    }

    pub fn scale(&mut self, gains: &mut [f32]) {
        if !self.gain.rests_at(1.0) {
            gains.iter_mut().for_each(|gain| *gain *= self.gain.advance());
        }
    }
}
