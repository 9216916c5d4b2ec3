//! The short sounds with which an excited agent feeds itself.

use super::draw::{choose, spread};
use super::hop::{HOP_FRAMES, HOP_S, Hop, Phase, RATE_HZ, ramp, sine};
use crate::filter::{Svf, SvfTuning};
use crate::random::Random;

/// What a burst sounds like: a phase-modulated sine and a band of noise under one envelope.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Timbre {
    attack_s: f32,
    decay_s: f32,
    /// The modulator's frequency over the carrier's, and its depth in turns.
    ratio: f32,
    depth: f32,
    /// How far from its pitch it starts.
    sweep_octaves: f32,
    noise: f32,
    noise_quality: f32,
}

impl Timbre {
    /// A timbre to suit bursts that come about every `pulse_s`.
    pub fn new(random: &mut Random, pulse_s: f32) -> Self {
        let length_s = pulse_s * spread(random, 0.25, 1.2);
        let (depth, quality) = (spread(random, 0.1, 0.8), spread(random, 1.5, 25.0));
        let (ratio, clang) = (choose(random, &[1.0, 1.0, 2.0, 3.0]), spread(random, 1.2, 4.7));
        let sweep_octaves = choose(random, &[-1.0, 1.0]) * spread(random, 0.2, 1.5);
        let pluck = Self {
            attack_s: 0.002,
            decay_s: length_s,
            ratio,
            depth,
            sweep_octaves: 0.0,
            noise: 0.0,
            noise_quality: quality,
        };
        let swell = Self { attack_s: length_s.min(0.6), ..pluck };
        let bell = Self { ratio: clang, ..pluck };
        let ping = Self { depth: 0.0, ..pluck };
        let chirp = Self { sweep_octaves, attack_s: 0.01, depth: 0.2 * depth, ..pluck };
        let drum = Self { sweep_octaves: 0.7, decay_s: length_s.min(0.08), noise: 0.3, ..bell };
        let tick = Self { decay_s: 0.012, noise: 1.0, noise_quality: 1.5, ..pluck };
        let breath = Self { noise: 1.0, ..swell };
        choose(random, &[pluck, pluck, swell, swell, bell, ping, chirp, drum, tick, breath])
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Burst {
    timbre: Timbre,
    hz: f32,
    strength: f32,
    attack_left_s: f32,
    envelope: f32,
    depth: f32,
    sweep_octaves: f32,
    carrier: Phase,
    modulator: Phase,
    band: Svf,
}

impl Burst {
    /// Starts from wherever the last burst has got to, so as not to click.
    pub fn fire(&mut self, timbre: Timbre, hz: f32, strength: f32) {
        self.envelope *= self.strength / strength;
        (self.timbre, self.hz, self.strength) = (timbre, hz, strength);
        (self.attack_left_s, self.sweep_octaves) = (timbre.attack_s, timbre.sweep_octaves);
    }

    pub fn is_rising(&self) -> bool {
        self.attack_left_s > 0.0
    }

    pub fn add_to(&mut self, hop: &mut Hop, random: &mut Random) {
        let (timbre, before, depth_before) = (self.timbre, self.envelope, self.depth);
        if self.is_rising() {
            self.envelope += (1.0 - before) * (HOP_S / self.attack_left_s).min(1.0);
            self.attack_left_s -= HOP_S;
        } else if before > 1e-4 {
            self.envelope *= 1.0 - HOP_S / timbre.decay_s;
        } else {
            return;
        }
        self.sweep_octaves *= 1.0 - HOP_S / timbre.decay_s;
        let hz = (self.hz * libm::exp2f(self.sweep_octaves)).min(12_000.0);
        // High notes get less modulation, which would alias.
        self.depth = self.envelope * timbre.depth.min(1_500.0 / (hz * timbre.ratio));
        let depths = ramp(depth_before, self.depth);
        let (carrier, modulator) =
            (self.carrier.advance(hz), self.modulator.advance(hz * timbre.ratio));
        let mut sound: Hop = std::array::from_fn(|frame| {
            (1.0 - timbre.noise) * sine(carrier[frame] + depths[frame] * sine(modulator[frame]))
        });
        if timbre.noise > 0.0 {
            let centre_hz = (2.0 * hz).min(12_000.0);
            let tuning = SvfTuning::new(centre_hz.into(), timbre.noise_quality.into(), RATE_HZ);
            // Gives a band of any width about the power of the sine.
            let gain =
                timbre.noise * (0.4 * RATE_HZ as f32 / (centre_hz * timbre.noise_quality)).sqrt();
            for sample in &mut sound {
                *sample += gain * self.band.step(&tuning, random.between(-1.0, 1.0) as f32).band;
            }
        }
        let gains = ramp(before * self.strength, self.envelope * self.strength);
        (0..HOP_FRAMES).for_each(|frame| hop[frame] += gains[frame] * sound[frame]);
    }
}
