//! Signals, a renderer and measures.

use crate::granulator::{Granulator, Normalise, Settings, Texts};
use crate::random::Random;
use crate::song::Song;
use crate::{MAX_SPAN_FRAMES, grid_frames};
use std::f64::consts::TAU;

pub const RATE_HZ: f64 = 48_000.0;

pub fn noise(frames: usize) -> Vec<f32> {
    let mut random = Random::new(3, 0);
    (0..frames).map(|_| random.between(-0.2, 0.2) as f32).collect()
}

pub fn sine(hz: f64, rate_hz: f64, frames: usize) -> Vec<f32> {
    (0..frames).map(|frame| 0.25 * (TAU * hz * frame as f64 / rate_hz).sin() as f32).collect()
}

pub fn level_db(samples: &[f32]) -> f64 {
    let energy: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    10.0 * (energy / samples.len() as f64).log10()
}

pub fn peak(samples: &[f32]) -> f32 {
    assert!(samples.iter().all(|sample| sample.is_finite()));
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// The greatest second difference, which a click raises far above that of a low sine.
pub fn roughest(samples: &[f32]) -> f32 {
    samples.windows(3).fold(0.0, |most, x| (x[0] - 2.0 * x[1] + x[2]).abs().max(most))
}

pub struct Player {
    pub granulator: Granulator,
    pub settings: Settings,
    pub texts: Texts,
    pub span: usize,
    outputs: usize,
}

impl Player {
    pub fn new(rate_hz: f64, outputs: usize, settings: Settings, texts: Texts) -> Self {
        let mut granulator = Granulator::new(rate_hz, outputs.min(2), outputs);
        granulator.restart(&settings, &texts, false);
        Self { granulator, settings, texts, span: grid_frames(rate_hz), outputs }
    }

    /// One band that stays open.
    pub fn one_band(rate_hz: f64, band: &str, floor: f64) -> Self {
        let mut settings = Settings { rule: 204, floor, ..Settings::PAPER };
        settings.layout.spacing = crate::granulator::Spacing::Custom;
        let texts = Texts { start: "1".parse().unwrap(), bands: band.parse().unwrap() };
        Self::new(rate_hz, 1, settings, texts)
    }

    pub fn loud(outputs: usize) -> Self {
        let settings = Settings { rule: 30, normalise: Normalise::Loudness, ..Settings::PAPER };
        Self::new(RATE_HZ, outputs, settings, Texts::default())
    }

    /// Feeds the same samples to each input.
    pub fn channels(&mut self, samples: &[f32]) -> Vec<Vec<f32>> {
        let mut channels = vec![Vec::new(); self.outputs];
        let (mut input, mut output) = ([[0.0; MAX_SPAN_FRAMES]; 2], [[0.0; MAX_SPAN_FRAMES]; 4]);
        self.granulator.set(&self.settings, &self.texts);
        for span in samples.chunks(self.span) {
            input.iter_mut().for_each(|side| side[..span.len()].copy_from_slice(span));
            let (input, output) = (&input[..self.outputs.min(2)], &mut output[..self.outputs]);
            self.granulator.render(&Song::default(), input, output, span.len(), None);
            for (channel, output) in channels.iter_mut().zip(output) {
                channel.extend(&output[..span.len()]);
            }
        }
        channels
    }

    pub fn run(&mut self, samples: &[f32]) -> Vec<f32> {
        self.channels(samples).swap_remove(0)
    }

    pub fn restart(&mut self, keeps_frozen: bool) {
        self.granulator.restart(&self.settings, &self.texts, keeps_frozen);
    }
}
