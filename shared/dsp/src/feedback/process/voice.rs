//! Processes that make a sound of their own, as loud as the one that they are fed.

use super::Context;
use crate::feedback::hop::{HOP_FRAMES, Hop, RATE_HZ, SILENCE, follow, log_between, power, ramp};
use crate::feedback::oscillator::{HarmonicOscillator, Wave};
use crate::filter::{Svf, SvfTuning};
use crate::listen::Lorenz;
use crate::random::Random;
use crate::stream::Modulator;

/// How much of an agent's input passes beside its voice. The two add up to 1.
const THROUGH: f32 = 0.15;

/// The input's RMS level.
#[derive(Clone, Copy, Debug, Default)]
struct Follower {
    power: f32,
    level: f32,
}

impl Follower {
    fn hear(&mut self, hop: &Hop) -> Hop {
        let before = self.level;
        self.level = follow(&mut self.power, power(hop), 0.012).sqrt();
        ramp(before, self.level)
    }

    /// Replaces most of `hop` with a `voice` whose power is 1.
    fn speak(&mut self, hop: &mut Hop, voice: &Hop) {
        let levels = self.hear(hop);
        for ((sample, voice), level) in hop.iter_mut().zip(voice).zip(levels) {
            *sample = THROUGH * *sample + (1.0 - THROUGH) * level * voice;
        }
    }
}

/// An oscillator on the seed's scale, with more partials as it grows louder.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oscillator {
    follower: Follower,
    oscillator: HarmonicOscillator,
}

impl Oscillator {
    pub fn run(&mut self, wave: Wave, hop: &mut Hop, context: &Context) {
        let opening = (8.0 * self.follower.level).min(1.0);
        let partials = 1.0 + 31.0 * context.colour * context.colour * opening;
        let voice = self.oscillator.run(wave, context.tuning.hz(context.control), partials);
        self.follower.speak(hop, &voice);
    }
}

/// One over the RMS of the Lorenz system's value about its middle.
const LORENZ_GAIN: f32 = 5.0;
const FASTEST_ORBIT_HZ: f32 = 2_400.0;

/// The Lorenz system as an oscillator, hurried and held back by the input.
#[derive(Clone, Copy, Debug)]
pub struct Attractor {
    follower: Follower,
    system: Lorenz,
}

impl Attractor {
    pub fn new(random: Random) -> Self {
        Self { follower: Follower::default(), system: Lorenz::new(random) }
    }

    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let orbits = context.tuning.hz(context.control).min(FASTEST_ORBIT_HZ) / RATE_HZ as f32;
        let coupling = context.colour / (self.follower.level + 1e-3);
        let voice = hop.map(|sample| {
            self.system.advance((orbits * (1.0 + (coupling * sample).clamp(-1.0, 1.0))).into());
            LORENZ_GAIN * (self.system.value() - 0.5)
        });
        self.follower.speak(hop, &voice);
    }
}

/// The stream's swing over the input's RMS level.
const HEADROOM: f32 = 1.2;

/// A first-order 1-bit modulator at a slow clock, and its decoder.
#[derive(Clone, Copy, Debug)]
pub struct OneBit {
    follower: Follower,
    modulator: Modulator,
    phase: f32,
    held: f32,
    decoder: Svf,
}

impl OneBit {
    pub fn new(random: Random) -> Self {
        let (follower, phase, held, decoder) = Default::default();
        Self { follower, modulator: Modulator::new(1, [random; 2]), phase, held, decoder }
    }

    pub fn run(&mut self, hop: &mut Hop, context: &Context) {
        let clock_hz = log_between(1_500.0, RATE_HZ as f32, context.control);
        let levels = self.follower.hear(hop);
        let scale = 1.0 / (HEADROOM * self.follower.level + 1e-9);
        let (mut taken, mut count, mut is_tick) = (SILENCE, 0, [false; HOP_FRAMES]);
        for (sample, is_tick) in hop.iter().zip(&mut is_tick) {
            self.phase += clock_hz / RATE_HZ as f32;
            *is_tick = self.phase >= 1.0;
            self.phase -= f32::from(*is_tick);
            taken[count] = sample * scale;
            count += usize::from(*is_tick);
        }
        let mut words = [[0; 2]];
        self.modulator.run(0..count as u64, [&taken; 2], &mut words);
        let [[mut bits, _]] = words;
        let corner_hz = clock_hz * log_between(0.04, 0.3, context.colour);
        let tuning = SvfTuning::new(corner_hz.into(), 0.7, RATE_HZ);
        for ((sample, level), is_tick) in hop.iter_mut().zip(levels).zip(is_tick) {
            if is_tick {
                self.held = (bits & 1) as f32 * 2.0 - 1.0;
                bits >>= 1;
            }
            *sample = self.decoder.step(&tuning, self.held * level).low;
        }
    }
}
