//! Processes that colour the sound as it passes.

use super::Context;
use crate::feedback::hop::{Glide, Hop, Phase, RATE_HZ, log_between, sine};
use crate::feedback::oscillator::Quadrature;
use crate::filter::{Svf, SvfTuning};
use std::f32::consts::FRAC_1_SQRT_2;

/// A clean echo, with a gain and a low cut.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plain {
    low: f32,
    gain: Glide,
}

impl Plain {
    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let share = 0.25 * context.colour * context.colour;
        for sample in hop.iter_mut() {
            let step = share * (*sample - self.low);
            *sample -= self.low + 0.5 * step;
            self.low += step;
        }
        self.gain.scale(hop, context.control);
    }
}

/// A state-variable filter: a low-pass, then an ever narrower band, then a high-pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Filter {
    filter: Svf,
    corner_hz: Glide,
}

impl Filter {
    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let corner_hz = self.corner_hz.step(context.tuning.hz(0.2 + 1.3 * context.control)).1;
        let band = (1.0 - 2.0 * (context.colour - 0.5).abs()).min(0.5) * 2.0;
        let narrowness = (1.0 - 4.0 * (context.colour - 0.5).abs()).max(0.0);
        let quality = log_between(FRAC_1_SQRT_2, 8.0, narrowness);
        let tuning = SvfTuning::new(corner_hz.into(), quality.into(), RATE_HZ);
        let (low, high) = if context.colour < 0.5 { (1.0 - band, 0.0) } else { (0.0, 1.0 - band) };
        for sample in hop {
            let parts = self.filter.step(&tuning, *sample);
            *sample = low * parts.low + band / quality * parts.band + high * parts.high;
        }
    }
}

/// A waveshaper whose last output moves its own curve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shaper {
    memory: f32,
    drive: Glide,
}

impl Shaper {
    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let drives = self.drive.ramp(log_between(0.2, 4.0, context.control));
        let recursion = 3.0 * context.colour;
        for (sample, drive) in hop.iter_mut().zip(drives) {
            let memory = self.memory;
            self.memory = *sample * sine(0.25 + drive * (*sample + recursion * memory));
            // The mean of two outputs stills the recursion's ringing at the Nyquist frequency.
            self.memory = 0.5 * (self.memory + memory);
            *sample = self.memory;
        }
    }
}

/// Two chains of all-passes, 90° apart within 0.7° from 25 Hz to 20 kHz: an elliptic half-band
/// design, turned by a quarter of the sample rate.
const HILBERT: [[f32; 2]; 4] = [
    [0.156_317_1, 0.467_645_4],
    [0.721_715_2, 0.868_490_5],
    [0.940_885_65, 0.974_263_8],
    [0.989_515_8, 0.997_186_7],
];
const WIDEST_SHIFT_HZ: f32 = 400.0;

/// A single-sideband frequency shifter. The colour lets in the other sideband.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shifter {
    /// The signals before and after each section, two frames ago: even and odd, in both chains.
    past: [[f32; 4]; 5],
    last_input: f32,
    carrier: Quadrature,
}

impl Shifter {
    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let offset = 2.0 * context.control - 1.0;
        let shift_hz = offset * (0.5 + WIDEST_SHIFT_HZ * offset * offset * offset * offset);
        let [cosines, sines] = self.carrier.run(shift_hz.into());
        let single = 1.0 - context.colour * context.colour;
        for (index, [even, odd]) in hop.as_chunks_mut().0.iter_mut().enumerate() {
            let mut lanes = [*even, self.last_input, *odd, *even];
            self.last_input = *odd;
            for (section, gains) in HILBERT.iter().enumerate() {
                let before = std::mem::replace(&mut self.past[section], lanes);
                let after = self.past[section + 1];
                lanes = std::array::from_fn(|n| gains[n % 2] * (lanes[n] + after[n]) - before[n]);
            }
            self.past[4] = lanes;
            *even = lanes[0] * cosines[2 * index] - single * lanes[1] * sines[2 * index];
            *odd = lanes[2] * cosines[2 * index + 1] - single * lanes[3] * sines[2 * index + 1];
        }
    }
}

/// A one-pole low-pass whose pole swings at an audible rate, pushed by its own output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pole {
    phase: Phase,
    memory: f32,
}

impl Pole {
    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let hz = context.tuning.hz(1.5 * context.control - 0.5);
        let (swing, push) = (0.6 + 0.399 * context.colour, self.memory);
        let poles = self.phase.advance(hz).map(|phase| {
            let opening = 0.5 + 0.5 * sine(phase + 0.3 * push);
            swing * (1.0 - opening * opening * opening * opening)
        });
        for (sample, pole) in hop.iter_mut().zip(poles) {
            self.memory = *sample * (1.0 - pole) + pole * self.memory;
            *sample = self.memory;
        }
    }
}
