//! The factory presets are named, usable and different.

use super::Faults;
use crate::measure::{fingerprint, lufs, peak};
use crate::{RATE_HZ, Subject};
use bitloam_shell::Preset;

/// The least mean distance between two presets' octave levels.
const UNLIKE_DB: f64 = 1.0;
/// Longer lists, of keys, scales and note lengths, are not modes.
const MOST_MODES: usize = 9;

pub fn presets_are_named_and_use_every_mode(subject: &Subject) {
    let mut faults = Faults::default();
    let presets = subject.presets();
    let files = std::fs::read_dir(subject.folder.join("presets")).unwrap().count();
    faults.unless(files == presets.len(), "a preset's file is not listed");
    for (index, preset) in presets.iter().enumerate() {
        let Preset { name, description, .. } = preset;
        let is_described = !name.is_empty() && (15..=120).contains(&description.len());
        faults
            .unless(is_described, format!("'{name}' needs a name and a line of 15 to 120 letters"));
        faults.unless(
            presets[..index].iter().all(|other| other.name != *name),
            format!("two are named {name}"),
        );
        let saved = Preset::from_text(subject.info, &preset.to_text());
        faults.unless(saved.as_ref() == Ok(preset), format!("{name} changes when it is saved"));
    }
    for param in subject.info.about.params {
        let modes = param.range.words().filter(|words| words.len() <= MOST_MODES).unwrap_or(&[]);
        for mode in modes {
            let is_used =
                presets.iter().any(|preset| param.show(preset.patch.position(param)) == *mode);
            faults.unless(is_used, format!("no preset has {}={mode}", param.id));
        }
    }
}

pub fn presets_are_usable_and_unlike(subject: &Subject) {
    let mut faults = Faults::default();
    let mut prints: Vec<(String, Vec<f64>)> = Vec::new();
    let fresh = ("the default".into(), subject.patch(&[]));
    let presets = subject.presets().into_iter().map(|preset| (preset.name, preset.patch));
    for (name, patch) in presets.chain([fresh]) {
        let output = subject.render(&patch, subject.music(4.0));
        let (loudness, highest) = (lufs(&output, RATE_HZ), peak(&output.concat()));
        faults.unless((-26.0..=-10.0).contains(&loudness), format!("{name}: {loudness:.1} LUFS"));
        faults.unless(highest <= 1.0, format!("{name}: a peak of {highest}"));
        let print = fingerprint(&output);
        for (other, other_print) in prints.iter().filter(|_| name != "the default") {
            let apart: f64 = print.iter().zip(other_print).map(|(a, b)| (a - b).abs()).sum();
            let apart_db = apart / print.len() as f64;
            faults
                .unless(apart_db >= UNLIKE_DB, format!("{name} is {apart_db:.2} dB from {other}"));
        }
        prints.push((name, print));
    }
}
