//! Pitch, level and purity.

use super::measure::*;
use crate::additive::wave::MAX_SINES;
use crate::additive::{Mapping, Settings, Spectrum, Voice};
use std::f64::consts::TAU;

const FULL_RMS: f64 = 0.14;

/// Checks the partials of `samples` against frequencies and a tilt.
fn assert_true_partials(samples: &[f32], frequencies: &[f64], tilt_db: f64) {
    let shares: Vec<_> =
        frequencies.iter().map(|hz| 10f64.powf(tilt_db * hz.log2() / 20.0)).collect();
    let scale = FULL_RMS * (2.0 / shares.iter().map(|share| share * share).sum::<f64>()).sqrt();
    let half = samples.len() / 2;
    for (hz, share) in frequencies.iter().zip(shares) {
        let early = partial(&samples[..half], |frame| hz * frame as f64 / RATE_HZ);
        let late = partial(&samples[half..], |frame| hz * (half + frame) as f64 / RATE_HZ);
        let error_hz = (late / early).arg() / TAU * RATE_HZ / half as f64;
        let cents = 1200.0 * (1.0 + error_hz / hz).log2();
        let error_db = db(late.norm() / (share * scale));
        assert!(cents.abs() < 0.01 && error_db.abs() < 0.01, "{hz}: {cents} cents, {error_db} dB");
    }
}

#[test]
fn each_mapping_puts_its_partials_where_the_article_says() {
    type Formula = fn(f64) -> f64;
    let formulas: [(_, _, Formula); 3] = [
        (Mapping::Additive, 1.3, |i| (i + 1.0) * 1.3),
        (Mapping::Geometric, 1.21, |i| (i + 1.0).powf(1.21)),
        (Mapping::Exponential, 1.189, |i| 1.189f64.powf(i)),
    ];
    for (mapping, stretch, formula) in formulas {
        let organ = organ(24, 261.6);
        let settings =
            Settings { mapping, tone: Spectrum { stretch, tilt_db: -3.0, ..organ.tone }, ..organ };
        let frequencies: Vec<_> = (0..24).map(|cell| 261.6 * formula(f64::from(cell))).collect();
        assert_true_partials(&play(16_384, |_| settings)[0], &frequencies, -3.0);
        assert!((mapping.ratio(7, stretch) - formula(7.0)).abs() < 1e-12);
    }
}

#[test]
fn a_ten_minute_note_stays_true() {
    let (settings, mut voice) = (organ(8, 1234.5), Voice::new(RATE_HZ));
    for _ in 0..600 {
        play_cut(&mut voice, (RATE_HZ, 48_000, 256), |_| settings);
    }
    let [left, _] = play_cut(&mut voice, (RATE_HZ, 8192, 256), |_| settings);
    let frequencies: Vec<_> = (1..=8).map(|number| 1234.5 * f64::from(number)).collect();
    assert_true_partials(&left, &frequencies, 0.0);
}

#[test]
fn a_lone_sine_is_pure_at_any_pitch_and_rate() {
    for rate_hz in [8_000.0, 44_100.0, 384_000.0] {
        for share in [0.011, 0.13, 0.37, 0.61, 0.83, 0.93, 0.97] {
            let hz = share * f64::min(20_000.0, 0.475 * rate_hz);
            let (settings, frames) = (organ(1, hz), (12.0 * rate_hz / hz) as usize + 2048);
            let [left, _] =
                play_cut(&mut Voice::new(rate_hz), (rate_hz, frames, 256), |_| settings);
            let spurs = loudest(&left, rate_hz, 0.0..hz - rate_hz / 100.0).max(loudest(
                &left,
                rate_hz,
                hz + rate_hz / 100.0..rate_hz,
            ));
            let level = partial(&left, |frame| hz * frame as f64 / rate_hz).norm();
            assert!(db(spurs / level) < -96.0, "{hz} Hz at {rate_hz}: {}", db(spurs / level));
        }
    }
}

#[test]
fn a_bright_wave_has_its_harmonics_and_nothing_else() {
    let settings = Settings { wave: saw(256), ..organ(1, 997.0) };
    let [left, _] = play(2048, |_| settings);
    let cycles_at = |frame| 997.0 * frame as f64 / RATE_HZ;
    let ratios: Vec<_> = (1..=20).map(f64::from).collect();
    let residue = residue_db(&left, &ratios, cycles_at);
    assert!(residue < -100.0, "{residue}");
    // In sine phase, as a sawtooth is.
    let first = partial(&left, cycles_at);
    for number in 2..20 {
        let phase = f64::from(number) * (first.arg() + TAU / 4.0) - TAU / 4.0;
        let found = partial(&left, |frame| f64::from(number) * cycles_at(frame) + phase / TAU);
        assert!((found / first.norm() * f64::from(number) - 1.0).norm() < 1e-3, "{number}");
    }
}

#[test]
fn a_bend_is_a_smooth_sweep() {
    let hz_at = |frame: f64| 500.0 * (frame / RATE_HZ).exp2();
    let bright = Settings { wave: wave(&"1 ".repeat(30)), ..organ(1, 0.0) };
    let bent = |frame| Settings {
        tone: Spectrum { note_hz: hz_at(frame as f64), ..bright.tone },
        ..bright
    };
    let [left, _] = play(4096, bent);
    // The pitch arrives one tick after it was asked for, and a frame has the step before it.
    let cycles_at = |frame| hz_at(frame as f64 + 2048.0 - 32.5) / 2f64.ln();
    let ratios: Vec<_> = (1..=30).map(f64::from).collect();
    let residue = residue_db(&left[2048..], &ratios, cycles_at);
    assert!(residue < -90.0, "{residue}");
}

#[test]
fn nothing_folds_back_when_a_bend_crosses_the_nyquist_frequency() {
    for rate_hz in [44_100.0, 48_000.0] {
        let bright = Settings { wave: wave("1 1 1 1 1 1"), ..organ(2, 0.0) };
        let [left, _] = play_cut(&mut Voice::new(rate_hz), (rate_hz, 48_000, 256), |frame| {
            let note_hz = 6000.0 * (frame as f64 / 24_000.0).exp2();
            Settings { tone: Spectrum { note_hz, ..bright.tone }, ..bright }
        });
        let level = loudest(&left, rate_hz, 5000.0..20_000.0);
        for empty_hz in [0.0..5000.0, 21_000.0..rate_hz] {
            let spurs_db = db(loudest(&left, rate_hz, empty_hz.clone()) / level);
            assert!(spurs_db < -90.0, "{empty_hz:?} at {rate_hz}: {spurs_db}");
        }
        assert!(left[44_000..].iter().all(|&sample| sample == 0.0));
    }
}

#[test]
fn raw_sound_goes_on_to_the_nyquist_frequency() {
    let level = |hz, raw| rms(&play(2048, |_| Settings { raw, ..organ(1, hz) })[0]);
    assert!(level(22_000.0, true) > 0.1);
    assert_eq!((level(22_000.0, false), level(24_100.0, true)), (0.0, 0.0));
}

#[test]
fn the_level_is_the_same_for_any_number_of_cells_and_any_spread() {
    for (cells, note_hz) in [(4, 100.0), (64, 100.0), (1024, 100.0), (1024, 18.75), (1024, 800.0)] {
        for (tilt_db, spread) in [(0.0, 0.0), (-6.0, 1.0)] {
            let organ = organ(cells, note_hz);
            let [left, right] = play(7680, |_| Settings {
                tone: Spectrum { tilt_db, spread, ..organ.tone },
                ..organ
            });
            let level = rms(&left).hypot(rms(&right)) / 2f64.sqrt();
            assert!(db(level / FULL_RMS).abs() < 0.5, "{cells} cells at {note_hz}: {level}");
            assert_eq!(left == right, spread == 0.0);
        }
    }
}

#[test]
fn a_partial_is_as_loud_whatever_its_neighbours_do() {
    let full = organ(8, 400.0);
    let mut lone = full;
    lone.genes.start = start("001");
    let [full, lone] = [full, lone].map(|settings| {
        partial(&play(2048, |_| settings)[0], |frame| 1200.0 * frame as f64 / RATE_HZ)
    });
    assert!((full / lone - 1.0).norm() < 1e-4);
}

#[test]
fn many_cells_get_fewer_harmonics() {
    assert_eq!(saw(256).amplitudes_for(5).len(), 256);
    assert_eq!(saw(256).amplitudes_for(128).len(), MAX_SINES / 128);
    assert_eq!(wave("1 0 3 0 5").amplitudes_for(MAX_SINES / 2), [1.0, 0.0, 3.0, 0.0]);
}
