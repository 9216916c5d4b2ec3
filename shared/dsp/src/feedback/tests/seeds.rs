//! Excited networks, left alone.

use super::{SECOND, SETTINGS, level_db, network, peak, play};
use crate::feedback::hop::RATE_HZ;
use crate::feedback::{Design, Settings};
use crate::listen::{Feature, Listener};
use std::ops::Range;

fn deviation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt()
}

/// Judges the last 20 seconds of each seed, second by second.
fn check_seeds(seeds: Range<u64>, seconds: usize) {
    let mut network = network("");
    let (mut changing, mut faintest_db, mut registers) = (0, 0.0f64, Vec::new());
    for seed in seeds.clone() {
        network.clear();
        let settings =
            Settings { design: Design { seed, ..SETTINGS.design }, excite: true, ..SETTINGS };
        let sound = play(&mut network, &settings, seconds as f64, |_| 0.0);
        assert!(peak(&sound) < 2.0, "seed {seed}");
        let mut listener = Listener::new(RATE_HZ);
        listener.set(Feature::Brightness, 1.0);
        let judge = |second| {
            listener.hear(second);
            (level_db(second), f64::from(listener.value()) * 1000f64.log2())
        };
        let (levels, octaves): (Vec<_>, Vec<_>) =
            sound.chunks(SECOND).map(judge).skip(seconds - 20).unzip();
        faintest_db = levels.iter().fold(faintest_db, |faintest, level| level.min(faintest));
        assert!(faintest_db > -45.0, "seed {seed} falls to {faintest_db} dB");
        changing += usize::from(deviation(&levels) >= 2.0 || deviation(&octaves) >= 0.1);
        registers.push(octaves.iter().sum::<f64>() / 20.0);
    }
    let variety = deviation(&registers);
    println!("{changing} changing, faintest {faintest_db:.1} dB, registers ±{variety:.2} octaves");
    assert!(changing * 5 >= seeds.count() * 4 && variety > 0.5);
}

#[test]
fn a_few_seeds_stay_alive_keep_changing_and_differ() {
    check_seeds(0..8, 22);
}

#[test]
#[ignore = "renders over four hours of sound"]
fn two_hundred_seeds_are_alive_and_changing_after_a_minute() {
    check_seeds(0..200, 80);
}

#[test]
fn what_a_seed_plays_is_fixed() {
    let (mut network, mut digest) = (network(""), 0u64);
    for seed in 0..12 {
        let design = Design { seed, ..SETTINGS.design };
        let sound =
            play(&mut network, &Settings { design, excite: true, ..SETTINGS }, 2.0, |_| 0.0);
        digest = sound
            .iter()
            .fold(digest, |sum, x| sum.wrapping_mul(1_000_003) ^ u64::from(x.to_bits()));
    }
    assert_eq!(digest, 12_446_048_767_837_599_127);
}
