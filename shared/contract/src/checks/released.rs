//! What users stored with a release opens whole and sounds the same.
//!
//! Each folder in a plugin's `tests/released` was written by one release. For each sound it has
//! the CLAP state, the VST3 state and the preset, and a fingerprint in `sounds.txt`.

use super::Faults;
use crate::fixtures::{Sounds, blessing, kept};
use crate::measure::fingerprint;
use crate::{RATE_HZ, Subject, run, saved_patch};
use bitloam_dsp::random::Random;
use bitloam_host::Plugin;
use bitloam_shell::{Patch, Preset};
use serde_json::Value;
use std::path::Path;

/// The files of the states, in the order of the subjects.
const STATE_KINDS: [&str; 2] = ["clap-state", "vst3-state"];
const SOUND_S: f64 = 1.0;
const PRESET_SOUNDS: usize = 4;
const RANDOM_SOUNDS: usize = 8;
/// The folder that blessing fills, if it is not there yet.
const NEWEST_FOLDER: &str = "format-1";

pub fn released_files_open_whole_and_sound_the_same(subjects @ [subject, _]: &[Subject; 2]) {
    let root = subject.folder.join("tests/released");
    if blessing().is_some() && !root.join(NEWEST_FOLDER).exists() {
        record(subjects, &root.join(NEWEST_FOLDER));
    }
    let mut faults = Faults::default();
    for folder in std::fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()) {
        let sounds = Sounds::in_file(folder.join("sounds.txt"));
        assert!(!sounds.names().is_empty(), "{} has no sounds", folder.display());
        for name in sounds.names() {
            let file = |kind: &str| folder.join(format!("{name}.{kind}"));
            let preset = Preset::from_file(subject.info, &file("toml")).unwrap();
            for (subject, kind) in subjects.iter().zip(STATE_KINDS) {
                let (state, mut plugin) = (std::fs::read(file(kind)).unwrap(), subject.with(&[]));
                plugin.load_state(&state).unwrap();
                assert_whole(subject, &state, &mut plugin, &name);
                assert_eq!(preset.patch, saved_patch(subject.info, &mut plugin), "{name}");
                faults.0.extend(sounds.check(&name, &listen(subject, &mut plugin)).err());
            }
        }
    }
}

fn listen(subject: &Subject, plugin: &mut Plugin) -> Vec<f64> {
    fingerprint(&run(plugin, subject.music(SOUND_S)))
}

/// Every stored setting comes back under its ID, and those that have joined since are at rest.
fn assert_whole(subject: &Subject, state: &[u8], plugin: &mut Plugin, name: &str) {
    let parse = |json: &[u8]| serde_json::from_slice::<Value>(json).unwrap();
    let json_start = state.windows(10).position(|bytes| bytes == br#"{"version""#).unwrap();
    let (stored, now) = (parse(&state[json_start..]), parse(&plugin.state_json().unwrap()));
    let mut expected = parse(&subject.patch(&[]).to_state_json());
    for part in ["params", "fields"] {
        for (id, value) in stored[part].as_object().unwrap() {
            expected[part][id] = value.clone();
        }
        for (id, value) in expected[part].as_object().unwrap() {
            assert!(id == "format" || now[part][id] == *value, "{name}: {id} is not {value}");
        }
    }
}

fn record(subjects @ [subject, _]: &[Subject; 2], folder: &Path) {
    let sounds = Sounds::in_file(folder.join("sounds.txt"));
    let mut random = Random::new(1, 0);
    for index in 0..PRESET_SOUNDS + RANDOM_SOUNDS {
        let is_random = index >= PRESET_SOUNDS;
        let name = format!("{}-{index:02}", if is_random { "random" } else { "preset" });
        let is_loud = |patch: &Patch| {
            let levels_db = listen(subject, &mut subject.load(patch, subject.setup(RATE_HZ)));
            levels_db.iter().filter(|&&level_db| level_db > -60.0).count() > levels_db.len() / 3
        };
        let draw = || draw_patch(subject, &mut random, is_random, index % 2 == 0);
        let patch = std::iter::repeat_with(draw).find(is_loud).unwrap();

        let mut state: Value = serde_json::from_slice(&patch.to_state_json()).unwrap();
        state["fields"]["preset"] = format!("Größe \"{name}\"").into();
        state["fields"]["window"] = "1210x690".into();
        for (subject, kind) in subjects.iter().zip(STATE_KINDS) {
            let mut plugin = subject.with(&[]);
            plugin.load_state_json(state.to_string().as_bytes()).unwrap();
            kept(&folder.join(format!("{name}.{kind}")), || plugin.save_state().unwrap());
            sounds.check(&name, &listen(subject, &mut plugin)).unwrap();
        }
        let preset = Preset { name: name.clone(), description: String::new(), patch };
        kept(&folder.join(format!("{name}.toml")), || preset.to_text().into());
    }
}

/// With `is_untransposed`, `pitch` is at rest, so that correcting it leaves these sounds alone.
fn draw_patch(
    subject: &Subject,
    random: &mut Random,
    is_random: bool,
    is_untransposed: bool,
) -> Patch {
    let (info, mut presets) = (subject.info, subject.presets());
    let mut patch = presets.swap_remove(random.below(presets.len())).patch;
    let is_free = |id: &str| id != "bypass" && !(is_untransposed && id == "pitch");
    if is_random {
        for param in info.params.iter().filter(|param| is_free(param.id)) {
            if random.below(4) != 0 {
                patch.set_position(param, random.unit() as f32);
            }
        }
    }
    let targets: Vec<_> = info.adapt_targets().filter(|param| is_free(param.id)).collect();
    for route in bitloam_shell::common::ROUTES {
        if is_random || !is_free(patch.text(&route.target)) {
            patch.set(route.target.id, targets[random.below(targets.len())].id).unwrap();
        }
    }
    if is_untransposed && info.param("pitch").is_some() {
        patch.set("pitch", "0").unwrap();
    }
    patch
}
