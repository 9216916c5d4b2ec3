//! Loading the plugin and measuring its sound.

use crate::subject;
use bitloam_contract::RATE_HZ;
use bitloam_host::{Audio, Job, Plugin};
use bitloam_shell::Patch;
use std::f64::consts::TAU;

/// Untilted, centred sines at full level from the first frame, with nothing revived.
pub fn plain(settings: &[(&str, &str)]) -> Patch {
    let mut patch = Patch::new(bitloam_additive::info());
    patch.set_all([("tilt", "0"), ("spread", "0"), ("attack", "0"), ("revive", "off")]).unwrap();
    patch.set_all(settings.iter().copied()).unwrap();
    patch
}

pub fn preset(name: &str) -> Patch {
    let mut presets = bitloam_additive::info().factory_presets().map(Result::unwrap);
    presets.find(|preset| preset.name == name).unwrap().patch
}

pub fn load(patch: &Patch) -> Plugin {
    subject().load(patch, subject().setup(RATE_HZ))
}

pub fn play(patch: &Patch, keys: &[u8], frames: usize) -> Audio {
    Job::frames(frames).hold(keys).render(&mut load(patch)).unwrap()
}

/// The amplitude at one frequency, through a window whose side lobes lie 150 dB down.
pub fn amplitude(samples: &[f32], hz: f64) -> f64 {
    let (mut real, mut imaginary, mut weights) = (0.0, 0.0, 0.0);
    for (frame, &sample) in samples.iter().enumerate() {
        let place = 2.0 * frame as f64 / samples.len() as f64 - 1.0;
        let weight = (20.0 * ((1.0 - place * place).sqrt() - 1.0)).exp();
        let (sine, cosine) = (TAU * hz * frame as f64 / RATE_HZ).sin_cos();
        real += weight * f64::from(sample) * cosine;
        imaginary += weight * f64::from(sample) * sine;
        weights += weight;
    }
    2.0 * real.hypot(imaginary) / weights
}

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

/// Reads a generation's states from the amplitudes of the harmonics of 440 Hz.
pub fn heard_row(samples: &[f32], cells: usize, top_state: f64) -> String {
    let full = 0.14 * (2.0 / cells as f64).sqrt();
    let state = |cell: usize| {
        let share = amplitude(samples, 440.0 * (cell + 1) as f64) / full;
        let state = (share.sqrt() * top_state).round();
        let is_true = match state {
            0.0 => db(share) < -90.0,
            _ => db(share / (state / top_state).powi(2)).abs() < 0.1,
        };
        assert!(is_true, "partial {cell} is at {share} of full");
        state.to_string()
    };
    (0..cells).map(state).collect()
}
