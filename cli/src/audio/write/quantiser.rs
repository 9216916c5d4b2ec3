//! From floats to whole numbers, with dither.

use bitloam_dsp::random::Random;

/// Sets the dither apart from whatever a plugin draws from the same seed.
const PURPOSE: u64 = 0xD17E;

pub struct Quantiser {
    random: Random,
    full_scale: f64,
    clipped_samples: u64,
    peak: f32,
}

impl Quantiser {
    pub fn new(bits: u32, seed: u64) -> Self {
        let full_scale = (1u64 << (bits - 1)) as f64;
        Self { random: Random::new(seed, PURPOSE), full_scale, clipped_samples: 0, peak: 0.0 }
    }

    /// Triangular dither of one step either way makes the error a steady noise, whatever the signal.
    pub fn whole(&mut self, sample: f32) -> i32 {
        self.clipped_samples += u64::from(sample.abs() > 1.0);
        self.peak = self.peak.max(sample.abs());
        let word = self.random.word();
        let dither =
            (f64::from(word as u32) - f64::from((word >> 32) as u32)) / (1u64 << 32) as f64;
        let level = (f64::from(sample) * self.full_scale + dither + 0.5).floor();
        level.clamp(-self.full_scale, self.full_scale - 1.0) as i32
    }

    /// What the user should know of any clipping.
    pub fn clipping(&self) -> Option<String> {
        let (count, peak_db) = (self.clipped_samples, 20.0 * self.peak.log10());
        (count > 0).then(|| {
            format!("{count} samples were clipped, by up to {peak_db:.1} dB; turn gain down")
        })
    }
}
