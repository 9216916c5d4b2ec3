//! The manual: its examples run, its links lead somewhere, and its figures are true.

use crate::sandbox::{Sandbox, distance, peak, sine};
use std::fs;
use std::path::{Path, PathBuf};

/// Each page's path and text.
fn pages() -> Vec<(PathBuf, String)> {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let docs = checkout.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.is_file()).chain([checkout.join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// A page's examples follow on from each other. Lines for a shell, with pipes, are left out.
#[test]
fn the_examples_run() {
    let mut count = 0;
    for (_, text) in pages() {
        let sandbox = Sandbox::new();
        let examples = text.lines().filter_map(|line| line.trim_start().strip_prefix("bitloam "));
        for example in examples.filter(|line| !line.contains(['|', '>'])) {
            let unquoted = example.split('"').enumerate().map(|(place, part)| match place % 2 {
                0 => part.into(),
                _ => part.replace(' ', "~"),
            });
            let output = sandbox.run(&unquoted.collect::<String>());
            assert!(
                output.status.success(),
                "{example}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            count += 1;
        }
    }
    assert!(count > 10, "only {count} examples were found");
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor_of = |heading: &str| -> String {
        let kept = heading.trim_start_matches('#').trim().replace(' ', "-").to_lowercase();
        kept.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
    };
    for (page, text) in pages() {
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = |text: String| {
                text.lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
            };
            let is_there = anchor.is_empty() && target.exists()
                || fs::read_to_string(target).is_ok_and(has_heading);
            assert!(is_there, "{}: {link}", page.display());
        }
    }
}

#[test]
fn each_plugin_has_its_first_sound() {
    let (_, page) = pages().into_iter().find(|it| it.0.ends_with("getting-started.md")).unwrap();
    let sandbox = Sandbox::new();
    for plugin in sandbox.print("list").lines().map(|line| line.split(' ').next().unwrap()) {
        let row = page.lines().find(|line| line.contains(&format!("]({plugin}.md) |"))).unwrap();
        let preset = row.split('*').nth(1).unwrap().replace(' ', "~");
        let take = sandbox.render(&format!("{plugin} --preset {preset} --seconds 1"));
        assert!(peak(&take.channels[0]) > 0.02, "{preset}");
    }
}

/// From the first rise through zero to the last, at 48 kHz.
fn pitch_hz(samples: &[f32]) -> f64 {
    let rises = samples.windows(2).enumerate().filter(|(_, it)| it[0] < 0.0 && it[1] >= 0.0);
    let times: Vec<_> =
        rises.map(|(at, it)| at as f64 + f64::from(it[0] / (it[0] - it[1]))).collect();
    48_000.0 * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

#[test]
fn the_oscillators_right_side_is_six_cents_sharp() {
    let line = "oscillator --note 69 --seconds 1 --set width=2 --set tone=400 --set stereo=100%";
    let sides = Sandbox::new().render(line).channels;
    let cents = 1200.0 * (pitch_hz(&sides[1][9600..]) / pitch_hz(&sides[0][9600..])).log2();
    assert!((cents - 6.0).abs() < 0.5, "{cents}");
}

/// Such a wave is its own opposite half a period later.
#[test]
fn a_maximal_carry_register_has_only_odd_harmonics() {
    let line = "oscillator --note 69 --seconds 1 --rate 44000 --set sustain=100% --set source=fcsr";
    let wave = &Sandbox::new().render(line).channels[0][40_000..];
    let opposite: Vec<_> = wave[50..].iter().map(|sample| -sample).collect();
    assert!(distance(wave, &opposite) < 1e-3 * peak(wave));
}

#[test]
fn a_lower_clock_slows_a_held_loop_like_a_tape() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("tone.wav", 48_000, &[sine(400.0, 0.5, 48_000, 24_000)]);
    let line = "crusher -i tone.wav --seconds 1.5 --set tone=1k --automate hold=0:off,0.4:on \
        --automate clock=0.5:dsd128,0.5:dsd64";
    let hz = pitch_hz(&sandbox.render(line).channels[0][48_000..]);
    assert!((hz - 200.0).abs() < 4.0, "{hz}");
}
