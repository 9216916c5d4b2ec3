//! What a release fixes for good, and the manual's table of it.
//!
//! With `BITLOAM_BLESS=1` these write the files that they otherwise compare. After a release, a
//! pinned line may be added but never changed.

use crate::measure::fingerprint;
use crate::{Subject, changed, frames, run};
use bitloam_host::Audio;
use bitloam_shell::{Param, Patch, Preset};
use std::fmt::Write;
use std::path::Path;

/// Leaves room for a processor or a library that rounds a last bit differently.
const TOLERANCE_DB: f64 = 0.1;
const TABLE_MARK: &str = "<!-- generated parameters -->\n";

fn is_blessing() -> bool {
    std::env::var_os("BITLOAM_BLESS").is_some()
}

fn read(path: &Path) -> String {
    bitloam_shell::read_text_file(path).expect("run the tests once with BITLOAM_BLESS=1")
}

/// The pinned text, which is first replaced by `now` when blessing.
fn pinned(subject: &Subject, file: &str, now: &str) -> String {
    let folder = subject.folder.join("tests/pinned");
    if is_blessing() {
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join(file), now).unwrap();
    }
    read(&folder.join(file))
}

pub fn ids_ranges_and_choices_are_pinned(subject: &Subject, vst3_class_id: [u8; 16]) {
    let (info, about) = (subject.info, subject.info.about);
    let class = String::from_utf8_lossy(&vst3_class_id);
    let mut now = format!("{} | {} | {} | {class}\n", about.id, about.name, about.clap_id);
    for param in &info.params {
        let marks = [0.25, 0.75].map(|position| param.show(position)).join(", ");
        let default = param.show_exactly(param.default_position());
        writeln!(now, "{} | {:?} | through {marks} | {default}", param.id, param.range).unwrap();
    }
    for field in &info.texts {
        writeln!(now, "{} | text | {:?}", field.id, field.default).unwrap();
    }
    for layout in subject.with(&[]).layouts() {
        writeln!(now, "layout | {layout}").unwrap();
    }
    let pinned = pinned(subject, "parameters.txt", &now);
    now.lines().zip(pinned.lines()).for_each(|(now, pinned)| assert_eq!(now, pinned));
    assert_eq!(now.lines().count(), pinned.lines().count());
}

pub fn a_saved_state_and_preset_sound_the_same(subject: &Subject) {
    let [.., for_state, for_preset] = &subject.presets()[..] else { panic!("too few presets") };
    let busy = changed(subject.adapted(for_state.patch.clone()), &[("seed", "4242")]);
    let state = pinned(subject, "state.json", str::from_utf8(&busy.to_state_json()).unwrap());
    let mut plugin = subject.with(&[]);
    plugin.load_state_json(state.as_bytes()).unwrap();
    compare(subject, "state-sound.txt", &run(&mut plugin, subject.music(1.5)));

    let preset =
        Preset::from_text(subject.info, &pinned(subject, "preset.toml", &for_preset.to_text()));
    compare(
        subject,
        "preset-sound.txt",
        &subject.render(&preset.unwrap().patch, subject.music(1.5)),
    );
}

/// Between them, the factory presets use every mode.
pub fn the_factory_presets_sound_the_same(subject: &Subject) {
    let line = |(name, patch): (String, Patch)| {
        let sound = subject.render(&patch, subject.music(1.0));
        let ends = |side: &Vec<f32>| [&side[..frames(0.25)], &side[frames(0.75)..]].concat();
        format!("{name} |{}", columns(&fingerprint(&sound.iter().map(ends).collect::<Audio>())))
    };
    let now: String = subject.cases().into_iter().map(line).collect();
    let pinned = pinned(subject, "factory-sounds.txt", &now);
    assert_eq!(now.lines().count(), pinned.lines().count());
    for (now, pinned) in now.lines().zip(pinned.lines()) {
        let [(name, now), (pinned_name, pinned)] =
            [now, pinned].map(|it| it.split_once('|').unwrap());
        assert_eq!(name, pinned_name);
        assert_close(name, now, pinned);
    }
}

fn compare(subject: &Subject, file: &str, sound: &Audio) {
    let now: String = fingerprint(sound).chunks(8).map(columns).collect();
    assert_close(file, &now, &pinned(subject, file, &now));
}

fn columns(levels_db: &[f64]) -> String {
    levels_db.iter().map(|db| format!("{db:7.2}")).collect::<String>() + "\n"
}

fn assert_close(name: &str, now: &str, pinned: &str) {
    let [now, pinned]: [Vec<f64>; 2] =
        [now, pinned].map(|text| text.split_whitespace().map(|db| db.parse().unwrap()).collect());
    assert!(now.iter().any(|&level_db| level_db > -50.0), "{name} is next to silent");
    assert_eq!(now.len(), pinned.len());
    let apart_db =
        now.iter().zip(pinned).map(|(now, pinned)| (now - pinned).abs()).fold(0.0, f64::max);
    assert!(apart_db <= TOLERANCE_DB, "{name} is {apart_db} dB off");
}

pub fn the_manual_lists_the_parameters(subject: &Subject) {
    let info = subject.info;
    let mut table = String::from("| ID | Values | Default | What it does |\n|---|---|---|---|\n");
    for param in subject.params_outside_adapt() {
        let default = param.show(param.default_position());
        writeln!(table, "| `{}` | {} | {default} | {} |", param.id, values(param), param.tip)
            .unwrap();
    }
    for field in info.about.texts {
        let default = match field.default.len() {
            0 => "empty".into(),
            1..=40 => format!("`{}`", field.default),
            _ => "built in".into(),
        };
        writeln!(table, "| `{}` | text | {default} | {} |", field.id, field.tip).unwrap();
    }
    let path = subject.folder.join(format!("../../docs/{}.md", info.about.id));
    let page = read(&path);
    let [before, old, after] = page.split(TABLE_MARK).collect::<Vec<_>>()[..] else {
        panic!("the page needs the line {TABLE_MARK} before and after its table");
    };
    match is_blessing() {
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
