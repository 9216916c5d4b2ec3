//! Levels and settings that move.

use super::measure::*;
use crate::additive::{Mapping, Row, Rule, Settings, Spectrum, Voice};
use crate::automaton::Turn;
use crate::song::Period;
use realfft::num_complex::Complex64;
use std::f64::consts::TAU;

fn changing(cells: usize, note_hz: f64) -> Settings<'static> {
    let mut settings = organ(cells, note_hz);
    (settings.genes.rule, settings.genes.start) = (states("0020121303"), start(""));
    settings
}

#[test]
fn the_bank_matches_a_plain_sum_of_sines() {
    const PERIOD: usize = 1601;
    let organ = organ(100, 187.5);
    let tone = Spectrum { tilt_db: -2.0, spread: 0.7, ..organ.tone };
    let full = play(4096, |_| Settings { tone, ..organ });
    let cycles = |cell: usize, frame: usize| (cell + 1) as f64 * frame as f64 / 256.0;
    let period = Period::Seconds(PERIOD as f64 / RATE_HZ);
    let settings = Settings { tone, period, smooth: 0.5, ..changing(100, 0.0) };
    let mut rows = vec![Row::first(&settings.genes); 2];
    for last in 1..4 {
        rows.push(rows[last].clone());
        rows[last + 1].advance(&settings.genes, Turn::default());
    }
    // A spread that changes by next to nothing sends the same sound down the gliding path.
    for wobble in [0.0, 1e-7] {
        let played = play(4096, |frame| {
            let spread = tone.spread + wobble * (frame / 32 % 2) as f32;
            Settings { tone: Spectrum { spread, ..tone }, ..settings }
        });
        for (played, full) in played.iter().zip(&full) {
            let partials: Vec<_> =
                (0..100).map(|cell| partial(full, |at| cycles(cell, at))).collect();
            for (frame, &sample) in played.iter().enumerate() {
                let x = ((frame % PERIOD + 1) as f64 / 801.0).min(1.0);
                let eased = 10.0 * x.powi(3) - 15.0 * x.powi(4) + 6.0 * x.powi(5);
                let level = |row: usize, cell: usize| f64::from(rows[row].values()[cell]).powi(2);
                let sine = |cell: usize| {
                    let (from, to) = (level(frame / PERIOD, cell), level(frame / PERIOD + 1, cell));
                    (from + (to - from) * eased)
                        * (partials[cell] * Complex64::cis(TAU * cycles(cell, frame))).re
                };
                let error = f64::from(sample) - (0..100).map(sine).sum::<f64>();
                assert!(error.abs() < 1e-5, "frame {frame}, wobble {wobble}: {error}");
            }
        }
    }
}

#[test]
fn smoothing_removes_the_click_between_generations() {
    let splatter = |smooth| {
        let settings = Settings { smooth, ..changing(16, 100.0) };
        let [left, _] = play(48_000, |_| settings);
        db(loudest(&left, RATE_HZ, 2200.0..24_000.0) / rms(&left))
    };
    assert!(splatter(0.0) > -50.0, "{}", splatter(0.0));
    assert!(splatter(0.25) < -100.0, "{}", splatter(0.25));
}

#[test]
fn generations_leave_no_click_during_a_bend_either() {
    let base = changing(16, 0.0);
    let [left, _] = play(48_000, |frame| {
        let note_hz = 100.0 - frame as f64 / 2000.0;
        Settings { smooth: 0.25, tone: Spectrum { note_hz, ..base.tone }, ..base }
    });
    let splatter = db(loudest(&left, RATE_HZ, 2200.0..24_000.0) / rms(&left));
    assert!(splatter < -100.0, "{splatter}");
}

#[test]
fn changes_that_cannot_glide_are_crossfaded() {
    let before = changing(12, 100.0);
    let changes: [fn(&mut Settings); 6] = [
        |settings| settings.genes.cells = 5,
        |settings| settings.genes.seed = 2,
        |settings| settings.genes.start = start("3003"),
        |settings| settings.genes.rule = Rule::Elementary(30),
        |settings| settings.mapping = Mapping::Exponential,
        |settings| settings.wave = wave("1 1"),
    ];
    let [unchanged, _] = play(4096, |_| before);
    for (index, change) in changes.into_iter().enumerate() {
        let mut after = before;
        change(&mut after);
        let [left, _] = play(4096, |frame| if frame < 2048 { before } else { after });
        assert!(db(loudest(&left, RATE_HZ, 4000.0..24_000.0) / rms(&left)) < -80.0, "{index}");
        assert_eq!(left[..2048], unchanged[..2048]);
        // Once the fade is over, it is as if the note had begun that way.
        let [wanted, _] = play(4096, |_| after);
        assert!((rms(&left[2656..]) / rms(&wanted[2656..]) - 1.0).abs() < 0.05 || index == 4);
        assert_ne!(left[2656..], unchanged[2656..]);
    }
}

#[test]
fn samples_depend_on_neither_the_cuts_nor_earlier_notes() {
    let base = Settings { wave: saw(5), period: Period::Seconds(0.0037), ..changing(70, 220.0) };
    let settings_at = |frame: usize| {
        let mut settings = base;
        settings.genes.cells = 70 - frame / 1024 * 3;
        settings.tone.note_hz *= 1.0 + (frame.clamp(2000, 3000) - 2000) as f64 / 500.0;
        settings.tone.spread = (frame / 4096 % 2) as f32;
        settings
    };
    for rate_hz in [44_100.0, 192_000.0] {
        let mut voice = Voice::new(rate_hz);
        let whole = play_cut(&mut voice, (rate_hz, 12_000, 256), settings_at);
        for cut in [1, 7] {
            let other = changing(1024, 50.0 * cut as f64);
            play_cut(&mut voice, (rate_hz, 1001, 256), |_| other);
            voice.restart();
            assert!(play_cut(&mut voice, (rate_hz, 12_000, cut), settings_at) == whole);
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_samples() {
    let mut base = Settings { wave: saw(5), mapping: Mapping::Geometric, ..changing(300, 0.0) };
    (base.period, base.tone.spread, base.tone.tilt_db) = (Period::Seconds(0.011), 0.8, -2.0);
    let settings_at = |frame: usize| {
        let note_hz = 60.0 + frame.min(2000) as f64 / 50.0;
        Settings { tone: Spectrum { note_hz, stretch: 1.07, ..base.tone }, ..base }
    };
    let wanted = play(4096, settings_at);
    for level in crate::vectors::every_level() {
        let mut voice = Voice::with_simd(RATE_HZ, level);
        assert!(play_cut(&mut voice, (RATE_HZ, 4096, 256), settings_at) == wanted, "{level:?}");
    }
}

#[test]
fn added_cells_have_the_same_phases_with_any_vectors() {
    let settings_at = |frame: usize| organ(if frame < 1024 { 3 } else { 20 }, 220.0);
    let wanted = play(2048, settings_at);
    for level in crate::vectors::every_level() {
        let mut voice = Voice::with_simd(RATE_HZ, level);
        assert!(play_cut(&mut voice, (RATE_HZ, 2048, 256), settings_at) == wanted, "{level:?}");
    }
}

#[test]
fn extreme_settings_stay_finite_and_modest() {
    let base = Settings { wave: wave("1000000 -1000000"), ..organ(1024, 0.0) };
    for mapping in [Mapping::Additive, Mapping::Geometric, Mapping::Exponential] {
        let [left, _] = play(32 * 48, |frame| {
            let step = frame / 64;
            let (note_hz, stretch) =
                ([0.03, 20.0, 440.0, 3e6][step % 4], [0.01, 1.0, 4.0][step / 4 % 3]);
            let tone =
                Spectrum { note_hz, stretch, tilt_db: [-12.0, 12.0][step / 12], spread: 1.0 };
            Settings { mapping, tone, ..base }
        });
        assert!(left.iter().all(|sample| sample.abs() < 4.0), "{mapping:?}");
    }
}
