//! The filter bank.

use super::player::{Player, RATE_HZ, level_db, noise, peak, roughest, sine};
use crate::granulator::{Band, Normalise, Resonator, Settings, Spacing, Texts};
use crate::song::Period;
use std::f64::consts::TAU;

#[test]
fn a_band_is_at_1_in_its_centre_and_at_the_floor_far_away() {
    for (rate_hz, band, centre_hz) in [(384e3, "20:8", 20.0), (44_100.0, "22000:50", 22e3)] {
        let frames = rate_hz as usize;
        for (hz, expected_db) in [(centre_hz, 0.0), (2_000.0, -20.0)] {
            let mut player = Player::one_band(rate_hz, band, 0.1);
            let input = sine(hz, rate_hz, frames);
            let gain_db = level_db(&player.run(&input)[frames / 2..]) - level_db(&input);
            assert!((gain_db - expected_db).abs() < 0.05, "{band} at {hz} Hz: {gain_db} dB");
        }
    }
}

#[test]
fn the_drawn_response_is_the_one_that_is_heard() {
    let resonator = Resonator::new(Band::new(1_000.0, 300.0), RATE_HZ);
    for hz in [200.0, 860.0, 1_000.0, 9_000.0] {
        let input = sine(hz, RATE_HZ, 9_600);
        let output = Player::one_band(RATE_HZ, "1000:300", 0.0).run(&input);
        let (sin, cos) = (TAU * hz / RATE_HZ).sin_cos();
        let (real, imaginary) = resonator.response(cos, sin);
        let heard_db = level_db(&output[4_800..]) - level_db(&input);
        assert!((heard_db - 20.0 * real.hypot(imaginary).log10()).abs() < 0.02, "{hz} Hz");
    }
}

#[test]
fn a_ringing_band_never_grows_however_it_is_swept() {
    for (rate_hz, from, to) in [(48e3, 23_900.0, 20.0), (384e3, 20.0, 20e3), (8e3, 3_900.0, 9e3)] {
        let mut player = Player::one_band(rate_hz, &format!("{from}:4"), 0.0);
        let mut before = peak(&player.run(&sine(from, rate_hz, rate_hz as usize / 2)));
        assert!(before > 0.2);
        for (hz, width_hz) in [(to, 1.0), (from, 2.0), (to, 24e3), (from, 1.0)] {
            player.texts.bands = [Band::new(hz, width_hz)].into_iter().collect();
            let ringing = peak(&player.run(&vec![0.0; rate_hz as usize / 10]));
            assert!(ringing <= before * 1.05, "{rate_hz}: {ringing} after {before}");
            before = before.max(ringing);
        }
    }
}

#[test]
fn changes_of_layout_do_not_click() {
    let texts = Texts { start: "1".repeat(128).parse().unwrap(), ..Texts::default() };
    let mut player = Player::new(RATE_HZ, 2, Settings { rule: 255, ..Settings::PAPER }, texts);
    let changes: [fn(&mut Settings); 7] = [
        |_| {},
        |settings| settings.layout.cells = 100,
        |settings| settings.layout.cells = 5,
        |settings| settings.layout.spacing = Spacing::Harmonic,
        |settings| settings.normalise = Normalise::Loudness,
        |settings| settings.layout.low_hz = 400.0,
        |settings| settings.layout.spacing = Spacing::Linear,
    ];
    let input = sine(220.0, RATE_HZ, 7 * 6_001);
    let mut output = Vec::new();
    for (change, input) in changes.into_iter().zip(input.chunks(6_001)) {
        change(&mut player.settings);
        output.extend(player.run(input));
    }
    let roughness = roughest(&output[100..]) / roughest(&input);
    assert!(roughness < 8.0, "{roughness} times as rough as the sine");
}

#[test]
fn every_rule_is_bounded_and_none_stays_silent_when_revived() {
    let input = noise(4_800);
    let mut player = Player::loud(1);
    (player.settings.period, player.settings.renewal.revive) = (Period::Seconds(0.002), true);
    for rule in 0..=255 {
        for normalise in [Normalise::Paper, Normalise::Loudness] {
            (player.settings.rule, player.settings.normalise) = (rule, normalise);
            player.restart(false);
            let output = player.run(&input);
            // The make-up gain lifts no peak more than 9 dB above the input's.
            assert!(peak(&output) < 0.2 * 2.83 && peak(&output[4_320..]) > 1e-3, "rule {rule}");
        }
    }
}

#[test]
fn loudness_follows_the_input_whatever_the_bank() {
    let change_db = |input: &[f32], (cells, bandwidth, floor)| {
        let mut player = Player::loud(2);
        (player.settings.layout.cells, player.settings.layout.bandwidth) = (cells, bandwidth);
        (player.settings.floor, player.settings.renewal.revive) = (floor, true);
        player.restart(false);
        level_db(&player.run(input)) - level_db(input)
    };
    let flat = noise(4 * 72_000);
    let peaky: Vec<f32> = flat.chunks(4).map(|four| four.iter().sum()).collect();
    for bank in [(32, 1.0, 0.0), (8, 0.1, 0.0), (128, 4.0, 0.0), (64, 1.0, 0.5)] {
        let change_db = change_db(&peaky, bank);
        assert!(change_db.abs() < 1.5, "{bank:?}: {change_db} dB");
    }
    // With so little room between level and peaks, the limit on peaks begins to hold the gain down.
    assert!(change_db(&flat[..72_000], (32, 1.0, 0.0)).abs() < 3.0);
}

#[test]
fn the_first_row_comes_from_the_first_sound() {
    let first_row = |delay: usize, sample: f32, seed: u64| {
        let mut player = Player::loud(1);
        player.settings.seed = seed;
        player.run(&vec![0.0; delay]);
        assert!(player.granulator.first_row().is_dead());
        player.run(&[sample, 0.5]);
        *player.granulator.first_row()
    };
    assert_eq!(first_row(0, 0.1, 1), first_row(9_999, 0.1, 2));
    assert_ne!(first_row(0, 0.1, 1), first_row(0, 0.2, 1));
}

#[test]
fn spread_moves_power_to_all_four_outputs_and_keeps_its_sum() {
    let input = noise(24_000);
    let powers = |spread: f64| {
        let mut settings = Settings { rule: 204, spread, ..Settings::PAPER };
        (settings.layout.spacing, settings.layout.bandwidth) = (Spacing::Linear, 0.05);
        let texts = Texts { start: "1".repeat(32).parse().unwrap(), ..Texts::default() };
        let channels = Player::new(RATE_HZ, 4, settings, texts).channels(&input);
        channels.iter().map(|channel| 10f64.powf(level_db(channel) / 10.0)).collect::<Vec<_>>()
    };
    let (narrow, wide) = (powers(0.0), powers(1.0));
    assert_eq!(narrow, [narrow[0], narrow[0], 0.0, 0.0]);
    let total: f64 = wide.iter().sum();
    assert!((total / (2.0 * narrow[0]) - 1.0).abs() < 0.1);
    assert!(wide.iter().all(|power| (0.17..0.33).contains(&(power / total))), "{wide:?}");
}

#[test]
fn the_tail_ends_in_exact_zeros() {
    for band in ["100:5", "100:3000"] {
        let mut player = Player::one_band(RATE_HZ, band, 0.0);
        player.run(&sine(100.0, RATE_HZ, 10_000));
        let tail = player.run(&vec![0.0; (player.granulator.tail_s() * RATE_HZ) as usize]);
        assert!(peak(&tail[tail.len() / 2..]) > 0.0, "{band} is reported far too long");
        assert_eq!(peak(&player.run(&[0.0; 1_000])), 0.0);
    }
}

#[test]
fn clean_output_ends_at_20_khz_and_raw_output_does_not() {
    let gain_db = |hz: f64, is_raw: bool| {
        let mut player = Player::one_band(96e3, "1000:10", 1.0);
        player.settings.is_raw = is_raw;
        let input = sine(hz, 96e3, 9_600);
        level_db(&player.run(&input)[4_800..]) - level_db(&input)
    };
    assert!(gain_db(20e3, false).abs() < 0.01);
    assert!(gain_db(24e3, false) < -85.0);
    assert!(gain_db(30e3, true).abs() < 0.01);
}
