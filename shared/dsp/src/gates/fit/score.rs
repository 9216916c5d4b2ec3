//! How near a network comes to a sound, at the best level and offset.

use crate::gates::Network;
use crate::math::log10;

/// An exact fit is reported as this, which is more than 24 bits can hold.
const EXACT_DB: f64 = 150.0;

/// The samples less their mean.
pub(super) fn centred(samples: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let mean = samples.clone().sum::<f64>() / samples.clone().count() as f64;
    samples.map(|sample| sample - mean).collect()
}

pub(super) fn energy(samples: &[f64]) -> f64 {
    samples.iter().map(|sample| sample * sample).sum()
}

/// The energy of the part of a centred sound that some codes follow. Codes that run against the
/// sound count for nothing.
pub(super) fn energy_matched(sound: &[f64], codes: &[u32]) -> f64 {
    let codes = centred(codes.iter().map(|&code| f64::from(code)));
    let product: f64 = sound.iter().zip(&codes).map(|(sample, code)| sample * code).sum();
    if product > 0.0 { product * product / energy(&codes) } else { 0.0 }
}

/// What a network plays at its first counts.
pub(super) fn codes(network: &Network, count: usize) -> Vec<u32> {
    let from = |first: usize| {
        let words = network.trace(std::array::from_fn(|lane| (first + lane) as u64));
        let bits = words[network.outputs()].to_vec();
        (0..64).map(move |lane| {
            bits.iter().rev().fold(0, |code, word| code << 1 | (word >> lane & 1) as u32)
        })
    };
    (0..count).step_by(64).flat_map(from).take(count).collect()
}

pub(super) fn signal_to_error_db(sound: &[f32], codes: &[u32]) -> f64 {
    let sound = centred(sound.iter().map(|&sample| f64::from(sample)));
    let error = (energy(&sound) - energy_matched(&sound, codes)).max(0.0);
    (10.0 * log10(energy(&sound) / error)).min(EXACT_DB)
}
