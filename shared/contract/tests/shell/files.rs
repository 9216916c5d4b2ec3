//! Presets, states and text files, as people and accidents leave them.

use crate::probe;
use bitloam_shell::*;
use proptest::prelude::*;

fn preset(name: &str, knob: &str) -> Preset {
    let patch = probe().patch(&[("knob", knob), ("label", "é \"x\" \\\n[values]")]);
    Preset { name: name.into(), description: "Ünusual".into(), patch }
}

#[test]
fn a_preset_reads_the_same_however_it_was_saved() {
    let (preset, folder) = (preset("Café", "12.345 %"), tempfile::tempdir().unwrap());
    let windows = preset.to_text().replace('\n', "\r\n");
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{windows}").encode_utf16().flat_map(order).collect()
    };
    let forms: [Vec<u8>; 6] = [
        format!("\u{FEFF}{windows}\u{1A}").into(),
        preset.to_text().replace('\n', "\r").into(),
        windows.chars().map(|letter| letter as u8).collect(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ];
    for bytes in forms {
        let path = folder.path().join("é a.toml");
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Preset::from_file(probe().info, &path), Ok(preset.clone()));
    }
}

#[test]
fn a_preset_may_have_a_category() {
    let read = |line: &str| {
        let text = format!("format = 1\nplugin = 'probe'\n{line}\n[values]");
        PresetFile::from_text(probe().info, &text).map(|file| file.category)
    };
    assert_eq!(read("").unwrap(), "");
    assert_eq!(read(r#"category = " Deep\n bass ""#).unwrap(), "Deep bass");
    assert_eq!(read("category = 808").unwrap(), "808");
    assert!(read("category = ['Bass']").unwrap_err().to_string().contains("category"));

    let file = PresetFile::new(preset("A", "5"), "低音 \"x\"");
    assert_eq!(Preset::from_text(probe().info, &file.to_text()).as_ref(), Ok(&file.preset));
    assert!(!file.preset.to_text().contains("category"));
    assert_eq!(PresetFile::from_text(probe().info, &file.to_text()), Ok(file));
}

#[test]
fn a_bad_preset_is_refused_with_its_cause() {
    let head = "format = 1\nplugin = 'probe'\n";
    for (text, cause) in [
        (String::new(), "not a Bitloam preset"),
        (format!("{head}name = 'cut"), "line 3"),
        (head.into(), "cut short"),
        (head.replace('1', "3"), "newer Bitloam"),
        (head.replace("probe", "gates"), "made for 'gates'"),
        (format!("{head}[values]\nknbo = 1"), "did you mean 'knob'?"),
        (format!("{head}[values]\nknob = 101"), "outside 0 % to 100 %"),
        (format!("{head}[values]\nlabel = '{}'", "x".repeat(MAX_TEXT_BYTES + 1)), "limit of 1 MiB"),
        (" ".repeat((8 << 20) + 1), "limit of 8 MiB"),
    ] {
        let error = Preset::from_text(probe().info, &text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(decode_text(b"RIFF\x24\0\0\0WAVE").unwrap_err().to_string(), "not a text file");
}

#[test]
fn a_message_that_echoes_its_input_stays_one_short_line() {
    let state = format!(r#"{{"params": {{"knob": {{"\u001b{}": 1}}}}}}"#, "é".repeat(5000));
    let error = Patch::from_state_json(probe().info, state.as_bytes()).unwrap_err().to_string();
    assert!(error.len() <= 800 && !error.contains('\u{1B}') && error.contains("column"));
}

#[test]
#[cfg(unix)]
fn replacing_a_file_keeps_a_link_to_it_and_spares_one_that_is_read_only() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    write_text_file(&file, "first", false).unwrap();
    symlink(&file, &link).unwrap();
    write_text_file(&link, "second", true).unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
    let refusal = write_text_file(&file, "third", true).unwrap_err();
    assert!(refusal.to_string().ends_with("it is read-only"), "{refusal}");
    assert!(link.is_symlink() && read_text_file(&file).unwrap() == "second");
    std::fs::remove_file(&file).unwrap();
    assert!(write_text_file(&link, "fourth", true).is_err() && link.is_symlink());
}

#[test]
fn any_name_is_safe_and_nothing_is_overwritten_unasked() {
    let root = tempfile::tempdir().unwrap();
    let library = Library::in_folder(probe().info, root.path().join("presets"));
    let long = "ü".repeat(200);
    let names = [
        "../../up",
        "a/b",
        "a\\b",
        "a:b",
        "CON",
        "com1",
        "NUL.txt",
        "LPT¹",
        "end. .",
        ".",
        "🎛️ *?",
        "Half",
        &long,
    ];
    for name in names {
        let path = library.save(&preset(name, "1"), false).unwrap();
        assert_eq!(path.parent(), library.folder());
        assert!(library.save(&preset(&name.to_uppercase(), "2"), false).is_err());
        assert_eq!(library.find(name).unwrap().preset, preset(name, "1"));
        assert_eq!(library.save(&preset(name, "3"), true), Ok(path));
        assert_eq!(library.find(name).unwrap().preset, preset(name, "3"));
    }
    assert!(library.save(&preset(" ", "1"), true).is_err());
    std::fs::write(root.path().join("presets/broken.toml"), "?").unwrap();
    let listing = library.list();
    assert_eq!((listing.entries.len(), listing.mistakes.len()), (1 + names.len(), 1));
    assert!(listing.entries[0].path.is_none());
}

/// A good text with a few bytes spliced in.
fn spliced(good: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let filler = prop_oneof![
        prop::collection::vec(any::<u8>(), 0..4),
        "[-0-9e.\"'\\[\\]{}\n=:,]{0,6}".prop_map(Vec::from)
    ];
    prop::collection::vec((any::<prop::sample::Index>(), 0..20usize, filler), 1..4).prop_map(
        move |splices| {
            splices.into_iter().fold(good.clone(), |mut bytes, (at, length, filler)| {
                let at = at.index(bytes.len());
                bytes.splice(at..(at + length).min(bytes.len()), filler);
                bytes
            })
        },
    )
}

proptest! {
    #![proptest_config(bitloam_contract::seeded())]

    #[test]
    fn a_damaged_preset_is_refused_or_whole(bytes in spliced(preset("A", "5").to_text().into())) {
        if let Ok(read) = decode_text(&bytes).and_then(|text| Preset::from_text(probe().info, &text)) {
            prop_assert_eq!(Preset::from_text(probe().info, &read.to_text()), Ok(read));
        }
    }

    #[test]
    fn a_damaged_state_is_refused_or_whole(bytes in spliced(preset("A", "5").patch.to_state_json())) {
        if let Ok(read) = Patch::from_state_json(probe().info, &bytes) {
            prop_assert_eq!(Patch::from_state_json(probe().info, &read.to_state_json()), Ok(read));
        }
    }

    #[test]
    fn any_text_survives_a_preset_and_a_state(label in "(?s:.){0,40}") {
        let preset = Preset { patch: probe().patch(&[("label", &label)]), ..preset("A", "5") };
        let text = decode_text(preset.to_text().as_bytes());
        prop_assert_eq!(text.and_then(|text| Preset::from_text(probe().info, &text)), Ok(preset.clone()));
        prop_assert_eq!(Patch::from_state_json(probe().info, &preset.patch.to_state_json()), Ok(preset.patch));
    }
}
