//! What a release fixes for good, and the manual's table of it.

use super::Faults;
use crate::fixtures::{Sounds, add_line, blessing, kept};
use crate::measure::fingerprint;
use crate::{Subject, changed, frames, run};
use bitloam_host::Audio;
use bitloam_shell::{Param, Preset, read_text_file};
use std::fmt::Write;
use std::path::PathBuf;

const TABLE_MARK: &str = "<!-- generated parameters -->\n";

fn pinned(subject: &Subject, file: &str) -> PathBuf {
    subject.folder.join("tests/pinned").join(file)
}

/// Settings are compared by ID, so that new ones can join anywhere. Layouts keep their order.
pub fn ids_ranges_and_choices_are_pinned(subject: &Subject, vst3_class_id: [u8; 16]) {
    let (info, about) = (subject.info, subject.info.about);
    let class = String::from_utf8_lossy(&vst3_class_id);
    let mut now = vec![format!("{} | {} | {} | {class}", about.id, about.name, about.clap_id)];
    for param in &info.params {
        let marks = [0.25, 0.75].map(|position| param.show(position)).join(", ");
        let default = param.show_exactly(param.default_position());
        now.push(format!("{} | {:?} | through {marks} | {default}", param.id, param.range));
    }
    now.extend(info.texts.iter().map(|field| format!("{} | text | {:?}", field.id, field.default)));
    now.extend(subject.with(&[]).layouts().iter().map(|layout| format!("layout | {layout}")));
    let path = pinned(subject, "parameters.txt");
    assert_lines_stay(&path, &now);
    let is_layout = |line: &&str| line.starts_with("layout |");
    let kept = read_text_file(&path).unwrap();
    assert!(kept.lines().filter(is_layout).eq(now.iter().map(String::as_str).filter(is_layout)));

    // pedalboard makes its keys from these.
    let names = info.params.iter().map(|param| format!("{} | {}", param.id, param.name));
    assert_lines_stay(&pinned(subject, "names.txt"), &names.collect::<Vec<_>>());
}

/// Every kept line is still true, and every true line is kept.
fn assert_lines_stay(path: &std::path::Path, now: &[String]) {
    let kept = read_text_file(path).unwrap_or_default();
    for line in kept.lines() {
        assert!(now.iter().any(|it| it == line), "this was released, and has changed:\n{line}");
    }
    for line in now.iter().filter(|line| kept.lines().all(|it| it != *line)) {
        add_line(path, line);
    }
}

pub fn a_saved_state_and_preset_sound_the_same(subject: &Subject) {
    let [.., for_state, for_preset] = &subject.presets()[..] else { panic!("too few presets") };
    let compare = |file: &str, sound: Audio| {
        Sounds::in_file(pinned(subject, file)).check("", &fingerprint(&sound)).unwrap();
    };
    let busy = || changed(subject.adapted(for_state.patch.clone()), &[("seed", "4242")]);
    let state = kept(&pinned(subject, "state.json"), || busy().to_state_json());
    let mut plugin = subject.with(&[]);
    plugin.load_state_json(&state).unwrap();
    compare("state-sound.txt", run(&mut plugin, subject.music(1.5)));

    let text = kept(&pinned(subject, "preset.toml"), || for_preset.to_text().into());
    let preset = Preset::from_text(subject.info, str::from_utf8(&text).unwrap()).unwrap();
    compare("preset-sound.txt", subject.render(&preset.patch, subject.music(1.5)));
}

/// Between them, the factory presets use every mode.
pub fn the_factory_presets_sound_the_same(subject: &Subject) {
    let mut faults = Faults::default();
    let sounds = Sounds::in_file(pinned(subject, "factory-sounds.txt"));
    for (name, patch) in subject.cases() {
        let sound = subject.render(&patch, subject.music(1.0));
        let ends = |side: &Vec<f32>| [&side[..frames(0.25)], &side[frames(0.75)..]].concat();
        let levels_db = fingerprint(&sound.iter().map(ends).collect::<Audio>());
        faults.0.extend(sounds.check(&name, &levels_db).err());
    }
    let presets = subject.presets();
    for name in sounds
        .names()
        .iter()
        .filter(|name| !["defaults", "Adapt", "Voice"].contains(&name.as_str()))
    {
        faults.unless(presets.iter().any(|it| it.name == *name), format!("{name} has gone"));
    }
}

pub fn the_manual_lists_the_parameters(subject: &Subject) {
    let info = subject.info;
    let mut table = String::from("| ID | Values | Default | What it does |\n|---|---|---|---|\n");
    for param in subject.params_outside_adapt() {
        let default = param.show(param.default_position());
        writeln!(table, "| `{}` | {} | {default} | {} |", param.id, values(param), param.tip)
            .unwrap();
    }
    for field in info.texts.iter().filter(|field| !field.id.starts_with("adapt")) {
        let default = match field.default.len() {
            0 => "empty".into(),
            1..=40 => format!("`{}`", field.default),
            _ => "built in".into(),
        };
        writeln!(table, "| `{}` | text | {default} | {} |", field.id, field.tip).unwrap();
    }
    let path = subject.folder.join(format!("../../docs/{}.md", info.about.id));
    let page = read_text_file(&path).unwrap();
    let [before, old, after] = page.split(TABLE_MARK).collect::<Vec<_>>()[..] else {
        panic!("the page needs the line {TABLE_MARK} before and after its table");
    };
    match blessing().is_some() {
        true => std::fs::write(path, [before, &table, after].join(TABLE_MARK)).unwrap(),
        false => assert_eq!(old, table, "run the tests once with BITLOAM_BLESS=1"),
    }
}

fn values(param: &Param) -> String {
    match param.range.words() {
        Some([_, "1/128 triplet", ..]) => {
            "`off`, or `1/128` to `8 bars`, also `dotted` or `triplet`".into()
        }
        Some(words) => format!("`{}`", words.join("` `")),
        None => format!("{} to {}", param.show(0.0), param.show(1.0)),
    }
}
