//! Fits, judged by playing their text gate by gate.

use super::coder::{self, Coding};
use super::planes::Blocking;
use super::{Fit, FitError, MAX_FIT_SAMPLES, decoder, fit, score};
use crate::gates::Network;
use crate::math::{exp, sin};
use crate::random::Random;
use std::f64::consts::TAU;
use std::ops::ControlFlow;

fn fitted(sound: &[f32], max_gates: usize) -> Result<Fit, FitError> {
    fit(sound, max_gates, |_| ControlFlow::Continue(()))
}

fn noise(length: usize, seed: u64) -> Vec<f32> {
    let mut random = Random::new(seed, 0);
    (0..length).map(|_| (0..4).map(|_| random.between(-0.25, 0.25)).sum::<f64>() as f32).collect()
}

fn snare(length: usize) -> Vec<f32> {
    let sample = |(at, noise): (usize, f32)| {
        let time_s = at as f64 / 8000.0;
        ((f64::from(noise) + 0.6 * sin(TAU * 185.0 * time_s)) * exp(-14.0 * time_s)) as f32
    };
    noise(length, 1).into_iter().enumerate().map(sample).collect()
}

/// One count at a time, through the text that a user would get.
fn played(network: &Network, length: usize) -> Vec<f64> {
    let network: Network = network.to_string().parse().unwrap();
    let sample = |count: usize| {
        let mut bits: Vec<_> = (0..32).map(|bit| count >> bit & 1 == 1).collect();
        for layer in network.layers() {
            let gates = network.gates()[layer.clone()].iter();
            let bit = |place: u16| bits[usize::from(place)];
            bits =
                gates.map(|it| it.op.of_bits(bit(it.operands[0]), bit(it.operands[1]))).collect();
        }
        bits.iter().rev().fold(0.0, |sum, &bit| 2.0 * sum + f64::from(u8::from(bit)))
    };
    (0..length).map(sample).collect()
}

/// By the residue of a straight line through the pairs.
fn measured_db(sound: &[f32], network: &Network) -> f64 {
    let wanted: Vec<_> = sound.iter().map(|&sample| f64::from(sample)).collect();
    let [wanted, played] = [wanted, played(network, sound.len())].map(|samples| {
        let mean = samples.iter().sum::<f64>() / samples.len() as f64;
        samples.iter().map(|sample| sample - mean).collect::<Vec<_>>()
    });
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let gain = dot(&wanted, &played) / dot(&played, &played);
    assert!(gain > 0.0, "the sound is upside down, or the network is silent");
    let error: Vec<_> = wanted.iter().zip(&played).map(|(a, b)| a - gain * b).collect();
    10.0 * (dot(&wanted, &wanted) / dot(&error, &error)).log10()
}

#[test]
fn a_hit_and_a_cycle_come_near_and_the_report_is_true() {
    // Steady noise is the hardest sound there is.
    for (sound, least_db) in [(noise(2048, 2), 45.0), (noise(256, 3), 85.0)] {
        let fit = fitted(&sound, 4096).unwrap();
        let measured_db = measured_db(&sound, &fit.network);
        assert!(measured_db > least_db, "{measured_db} dB");
        assert!((measured_db - fit.signal_to_error_db).abs() < 0.01);
    }
}

#[test]
fn every_budget_is_kept_and_more_gates_come_nearer() {
    let (sound, mut last_db) = (snare(700), 0.0);
    for max_gates in [1, 30, 100, 300, 1000] {
        let fit = fitted(&sound, max_gates).unwrap();
        let measured_db = measured_db(&sound, &fit.network);
        assert!(fit.network.gates().len() <= max_gates && measured_db > last_db, "{max_gates}");
        last_db = measured_db;
    }
    for max_gates in 2..30 {
        assert!(fitted(&sound, max_gates).unwrap().network.gates().len() <= max_gates);
    }
}

#[test]
fn the_decoder_plays_exactly_what_the_coder_chose() {
    let sounds = [snare(256), (0..256).map(|at| (at / 24 % 3) as f32 - 1.0).collect()];
    for (sound, block_bits) in
        sounds.iter().flat_map(|sound| (2..=5).map(move |bits| (sound, bits)))
    {
        for (held_bits, step) in [(0, 0.001), (0, 0.3), (2, 0.02), (1, 3.0)] {
            let held: Vec<_> = sound.iter().map(|&sample| f64::from(sample)).collect();
            let coding =
                Coding { blocking: Blocking { held_bits, block_bits }, step, gate_price: 0.05 };
            let (planes, codes) = coder::code(&held, coding, 4096).unwrap();
            let played = score::codes(&decoder::network(&planes).unwrap(), 256 << held_bits);
            // Leaving out an empty plane moves every code alike.
            let offset = |count: usize| codes[count >> held_bits] - played[count];
            assert!((0..played.len()).all(|count| offset(count) == offset(0)), "{coding:?}");
        }
    }
}

#[test]
fn a_square_wave_is_one_gate_and_silence_follows_a_sound() {
    let square: Vec<_> = (0..512).map(|at| if at & 16 == 0 { 0.7 } else { -0.1 }).collect();
    let fit = fitted(&square, 4096).unwrap();
    assert!(fit.network.gates().len() == 1 && fit.signal_to_error_db > 120.0);

    let network = fitted(&snare(300), 1000).unwrap().network;
    let (played, middle) = (played(&network, 1024), f64::from(1 << (network.outputs().len() - 1)));
    assert!(played[304..512].iter().all(|&code| code == middle));
    assert_eq!(played[..512], played[512..]);
}

#[test]
fn odd_sounds_are_fitted_or_refused() {
    for sound in [&[0.0, 1.0][..], &[1e-40, 0.0, -1e-40], &[3e38, -3e38, 0.0, 1.0, 2e38]] {
        assert!(fitted(sound, 4096).unwrap().signal_to_error_db > 60.0, "{sound:?}");
    }
    assert_eq!(fitted(&[], 9), Err(FitError::Silent));
    assert_eq!(fitted(&[0.25; 99], 9), Err(FitError::Silent));
    assert_eq!(fitted(&[0.0, f32::NAN], 9), Err(FitError::NotFinite));
    assert_eq!(fitted(&noise(MAX_FIT_SAMPLES + 1, 1), 9), Err(FitError::TooLong));
}

#[test]
fn progress_rises_and_a_fit_stops_when_it_is_told() {
    let mut shares = Vec::new();
    let result = fit(&snare(512), 500, |share| {
        shares.push(share);
        if share < 0.9 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(result, Err(FitError::Cancelled));
    assert!(shares.is_sorted() && shares.len() > 50 && shares[shares.len() - 2] < 0.9);
}
