//! What `fit` promises, judged by playing its presets through the plugin.

use crate::sandbox::{Sandbox, sine};
use std::fs;

/// A dying tone and its inharmonic overtone.
fn hit(rate_hz: u32, frames: usize) -> Vec<f32> {
    let [low, high] = [97.0, 1371.0].map(|hz| sine(hz, 0.4, rate_hz, frames));
    let level = |frame: usize| (-12.0 * frame as f32 / rate_hz as f32).exp();
    (0..frames).map(|frame| (low[frame] + high[frame]) * level(frame)).collect()
}

/// At the best level and offset, from the correlation.
fn signal_to_error_db(wanted: &[f32], played: &[f32]) -> f64 {
    assert_eq!(wanted.len(), played.len());
    let [wanted, played] = [wanted, played].map(|samples| {
        let mean = samples.iter().map(|&it| f64::from(it)).sum::<f64>() / samples.len() as f64;
        samples.iter().map(|&it| f64::from(it) - mean).collect::<Vec<_>>()
    });
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let shared = dot(&wanted, &played).max(0.0).powi(2);
    -10.0 * (1.0 - shared / dot(&wanted, &wanted) / dot(&played, &played)).log10()
}

fn played(sandbox: &Sandbox, rate_hz: u32, frames: usize) -> Vec<f32> {
    let seconds = frames as f64 / f64::from(rate_hz);
    let line = format!("--note 69 --rate {rate_hz} --seconds {seconds} --set output=raw");
    sandbox.render(&format!("gates --preset fit.toml {line}")).channels.remove(0)
}

#[test]
fn note_69_plays_the_sound_as_closely_as_is_reported_and_the_same_every_time() {
    let (sandbox, sound) = (Sandbox::new(), hit(8000, 2048));
    sandbox.put_audio("hit.wav", 8000, std::slice::from_ref(&sound));
    let report = sandbox.print("fit gates -i hit.wav -o fit.toml");
    let words: Vec<_> = report.split(' ').collect();
    let (reported_db, gates): (f64, usize) = (words[0].parse().unwrap(), words[7].parse().unwrap());
    assert!(reported_db > 45.0 && report.ends_with("for 2048 samples at 8000 Hz\n"), "{report}");
    assert!((signal_to_error_db(&sound, &played(&sandbox, 8000, 2048)) - reported_db).abs() < 0.06);
    let preset = fs::read_to_string(sandbox.path("fit.toml")).unwrap();
    assert_eq!(preset.matches("[\"").count() + preset.matches("[\\\"").count(), gates);

    sandbox.print("fit gates -i hit.wav -o again.toml");
    assert_eq!(fs::read_to_string(sandbox.path("again.toml")).unwrap(), preset);
}

#[test]
fn a_stereo_file_is_mixed_cut_and_brought_to_the_clock() {
    let (sandbox, sound) = (Sandbox::new(), hit(44_100, 30_000));
    let other = sine(500.0, 0.2, 44_100, 30_000);
    let side = |sign: f32| sound.iter().zip(&other).map(|(a, b)| a + sign * b).collect();
    sandbox.put_audio("hit.wav", 44_100, &[side(1.0), side(-1.0)]);
    let report =
        sandbox.print("fit gates -i hit.wav -o fit.toml --clock 12k --seconds 50ms --gates 1500");
    assert!(report.ends_with("600 samples at 12000 Hz (mixed to mono)\n"), "{report}");
    // The cut rings in the filter.
    assert!(signal_to_error_db(&hit(12_000, 500), &played(&sandbox, 12_000, 500)) > 40.0);
}

#[test]
fn a_single_cycle_of_any_length_loops_at_its_own_pitch() {
    let sandbox = Sandbox::new();
    let wave = |rate_hz, frames| {
        let [low, high] = [80.0, 8000.0].map(|hz| sine(hz, 0.4, rate_hz, frames));
        low.iter().zip(high).map(|(low, high)| low + high).collect::<Vec<_>>()
    };
    sandbox.put_audio("cycle.wav", 48_000, &[wave(48_000, 600)]);
    let report = sandbox.print("fit gates -i cycle.wav -o fit.toml");
    assert!(report.ends_with("1024 samples at 81920 Hz\n"), "{report}");
    assert_eq!(sandbox.print("fit gates -i cycle.wav -o fit.toml --seconds 1"), report);
    assert!(signal_to_error_db(&wave(81_920, 5120), &played(&sandbox, 81_920, 5120)) > 50.0);
}

#[test]
fn what_cannot_be_fitted_is_refused_and_one_gate_is_not() {
    let sandbox = Sandbox::new();
    let tone = sine(125.0, 0.5, 8000, 70_000);
    sandbox.put_audio("long.wav", 8000, std::slice::from_ref(&tone));
    sandbox.put_audio("level.wav", 44_100, &[vec![0.1; 9000]]);
    sandbox.put_audio("opposed.wav", 8000, &[tone[..99].into(), sine(125.0, -0.5, 8000, 99)]);
    sandbox.put_audio("nan.wav", 8000, &[vec![0.1, f32::NAN, 0.2]]);
    sandbox.put_audio("empty.wav", 8000, &[vec![]]);
    sandbox.put("kept.toml", "mine");
    for (line, cause) in [
        ("gates -i long.wav -o a.toml", "holds 8.192 seconds, so take fewer with --seconds"),
        ("gates -i long.wav -o a.toml --seconds 2 --clock 48k", "holds 1.365 seconds"),
        ("gates -i long.wav -o a.toml --seconds 5ms --clock 100", "too short"),
        ("gates -i long.wav -o a.toml --seconds 0", "more than 0"),
        ("gates -i long.wav -o a.toml --clock 5", "100 Hz"),
        ("gates -i long.wav -o a.toml --gates 0", "1..=4096"),
        ("gates -i long.wav -o a.wav", "must end in .toml"),
        ("gates -i long.wav -o kept.toml --seconds 0.01", "--force"),
        ("gates -i level.wav -o a.toml", "it is silent"),
        ("gates -i opposed.wav -o a.toml", "(mixed to mono): it is silent"),
        ("gates -i nan.wav -o a.toml", "not a number"),
        ("gates -i empty.wav -o a.toml", "empty.wav"),
        ("gates -i none.wav -o a.toml", "cannot read none.wav"),
        ("crusher -i long.wav -o a.toml", "only gates"),
    ] {
        sandbox.refuses(&format!("fit {line}"), cause);
    }
    // A square in step with a sine has 8/π² of its power.
    let report =
        sandbox.print("fit gates -i long.wav -o kept.toml --seconds 1.024 --gates 1 --force");
    assert!(report.starts_with("7.2 dB of signal to error with 1 gate,"), "{report}");
}
