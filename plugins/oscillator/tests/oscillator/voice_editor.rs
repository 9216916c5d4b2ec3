//! The bottom row, which all instruments share.

use bitloam_contract::editor::{Subject, User};
use egui::{Pos2, vec2};

const WHOLE_TONES: &str = "Whole tones\n1\n200.0";

fn user(tab: &str, settings: &[(&str, &str)]) -> User {
    let mut user = User::new(Subject::of::<bitloam_oscillator::Parts, _>());
    settings.iter().for_each(|(id, typed)| user.given(id, typed));
    user.click(&format!("{tab} tab"));
    user
}

fn value(user: &User, id: &str) -> f64 {
    user.remote.values().get(user.remote.info().param(id).unwrap())
}

fn load(user: &mut User, field: &str, name: &str, bytes: &[u8]) {
    let path = user.folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    user.click(&format!("Load {field}"));
    user.enter("File name", path.to_str().unwrap());
}

#[test]
fn the_curve_peaks_at_the_cutoff_and_its_shadow_where_the_sweep_ends() {
    let settings =
        [("filter", "low24"), ("cutoff", "200"), ("resonance", "100 %"), ("sweep", "36")];
    let user = user("Filter", &settings);
    let rect = user.rect("Filter curve");
    let peak_hz = |curve: &Vec<Pos2>| {
        let top = curve.iter().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
        20.0 * 1000_f32.powf((top.x - rect.left()) / rect.width())
    };
    let peaks_hz: Vec<f32> = user.curves("Filter curve").iter().map(peak_hz).collect();
    assert_eq!(peaks_hz.len(), 2);
    for (peak_hz, hz) in peaks_hz.into_iter().zip([1600.0, 200.0]) {
        assert!((peak_hz / hz - 1.0).abs() < 0.05, "{peak_hz} Hz, not {hz}");
    }
}

#[test]
fn the_curve_drags_cutoff_and_resonance_as_one_step() {
    let mut user = user("Filter", &[("filter", "band")]);
    let (rect, before) = (user.rect("Filter curve"), user.remote.patch());
    user.drag(rect.center(), rect.center() + vec2(-rect.width() / 3.0, -30.0));
    assert!((value(&user, "cutoff") / 200.0 - 1.0).abs() < 0.05, "{}", user.setting("cutoff"));
    assert_eq!(user.setting("resonance"), "30 %");
    user.click("Undo");
    assert_eq!(user.remote.patch(), before);
}

#[test]
fn the_second_envelope_is_dragged_apart_from_the_first() {
    let mut user = user("Filter", &[]);
    let handle = user.rect("Decay 2 handle").center();
    user.drag(handle, handle + vec2(8.0, -30.0));
    assert!(value(&user, "decay2") > 0.5 && value(&user, "sustain2") > 0.3);
    assert!(user.gestures().iter().all(|(id, _)| ["decay2", "sustain2"].contains(id)));
}

#[test]
fn a_scale_is_loaded_however_it_was_saved_and_cleared() {
    let text = "! p.scl\n!\nP\u{e9}log\n 2\n 3/2\n 2/1\n";
    let latin_1: Vec<u8> = text.replace('\n', "\r\n").chars().map(|it| it as u8).collect();
    let mut user = user("Tuning", &[]);
    for bytes in [latin_1, format!("\u{feff}{text}").into_bytes()] {
        assert!(user.reads("Equal temperament") && !user.reads("+2"));
        load(&mut user, "tuning", "p.scl", &bytes);
        assert_eq!(user.remote.tuning().note(62), Some(72.0));
        assert!(user.reads("P\u{e9}log") && user.reads("+2") && user.has_marked_the_song());
        user.click("Clear tuning");
        assert_eq!(user.setting("tuning"), "");
    }
    user.click("Undo");
    assert!(user.reads("P\u{e9}log"));
}

#[test]
fn every_note_of_a_just_scale_shows_its_cents() {
    let ratios = "16/15 9/8 6/5 5/4 4/3 45/32 3/2 8/5 5/3 9/5 15/8 2/1".replace(' ', "\n");
    let user = user("Tuning", &[("tuning", &format!("Just\n12\n{ratios}"))]);
    for cents in ["+12", "+4", "+16", "−14", "−2", "−10", "+2", "+14", "−16", "+18", "−12"]
    {
        assert!(user.reads(cents), "{cents}");
    }
}

#[test]
fn a_keymap_is_known_by_what_it_does() {
    let mut user = user("Tuning", &[]);
    load(&mut user, "keymap", "odd.kbm", b"2\r\n0\r\n127\r\n61\r\n69\r\n432.0\r\n2\r\n0\r\nx\r\n");
    assert!(user.reads("Key 69 at 432.00 Hz, 64 silent"));
    user.click("Clear keymap");
    assert_eq!(user.remote.tuning().note(68), Some(68.0));
}

#[test]
fn a_bad_file_is_told_by_its_line_and_the_old_tuning_stays() {
    let mut user = user("Tuning", &[("tuning", WHOLE_TONES)]);
    let before = user.remote.patch();
    for (field, bytes, words) in [
        ("tuning", &b"\r\n2\r\n3/2\r\noctave\r\n"[..], "line 4: expected cents"),
        ("tuning", b"\r\n", "the file is empty"),
        ("keymap", b"! short\n12\n0\n", "line 3: the file ends here"),
    ] {
        load(&mut user, field, "bad", bytes);
        assert!(user.reads(words), "{words}");
        user.click("Cancel");
        assert_eq!(user.remote.patch(), before);
    }
}

#[test]
fn a_pattern_that_cannot_follow_the_tuning_says_so() {
    // An octave under the automaton's ceiling: note 81, which lies between keys 70 and 71.
    let fast = [("source", "automaton"), ("tune", "track"), ("clock", "768k")];
    for (settings, words) in [
        (&[("tune", "fixed")][..], "Fixed, which ignores the tuning"),
        (&[("width", "13")], "No cycle to tune"),
        (&fast, "From key 71 the clock's ceiling"),
        (&[&fast[..], &[("transpose", "-12")]].concat(), "From key 77 the clock's ceiling"),
    ] {
        let mut user = user("Voice", settings);
        assert!(!user.reads(words), "{settings:?}, with no tuning");
        user.given("tuning", WHOLE_TONES);
        assert!(user.reads(words), "{settings:?}");
    }
    for tune in ["cycle", "track"] {
        assert!(!user("Voice", &[("tuning", WHOLE_TONES), ("tune", tune)]).reads("the tuning"));
    }
}

#[test]
fn one_menu_sets_source_and_signal() {
    let mut user = user("Adapt", &[("adapt1_target", "tone"), ("adapt1_depth", "-50 %")]);
    let both = |user: &User| [user.setting("adapt1_source"), user.setting("adapt1_signal")];
    for (item, signal) in [("Envelope 2", "envelope2"), ("CC 119", "cc119"), ("Square", "square")] {
        user.pick("Adapt 1 source", item);
        assert_eq!(both(&user), ["off", signal]);
        assert!(user.reads(&format!("{item} → Tone")));
    }
    user.pick("Adapt 1 source", "Velocity");
    assert_eq!(both(&user), ["velocity", ""]);
    user.click("Undo");
    assert_eq!(both(&user), ["off", "square"]);
    user.pick("Adapt 1 source", "Off");
    assert_eq!(both(&user), ["off", ""]);
    assert!(!user.reads("→ Tone"));
}

#[test]
fn learning_takes_the_next_controller_and_only_that() {
    let mut user = user("Adapt", &[]);
    user.move_controller(21, 0.5);
    user.click("Learn a controller");
    user.rest(0.2);
    assert_eq!(user.setting("adapt1_signal"), "");
    user.move_controller(21, 0.6);
    user.move_controller(22, 0.6);
    assert_eq!(user.setting("adapt1_signal"), "cc21");

    for way_out in [&["Learn a controller"][..], &["Voice tab", "Adapt tab"]] {
        user.click("Learn a controller");
        way_out.iter().for_each(|name| user.click(name));
        user.move_controller(23, 0.1);
        assert_eq!(user.setting("adapt1_signal"), "cc21", "{way_out:?}");
    }
}

#[test]
fn vibrato_swings_round_the_note() {
    let mut user = User::new(Subject::of::<bitloam_oscillator::Parts, _>());
    let from_the_menu = |user: &mut User, entry| {
        user.click("Voice tab");
        user.press(user.rect("Fine").center(), egui::PointerButton::Secondary, 1);
        user.click(entry);
    };
    from_the_menu(&mut user, "Move with Adapt");
    // A quarter of the travel is 50 cents.
    assert_eq!([user.setting("adapt1_depth"), user.setting("fine")], ["25 %", "-25 ct"]);
    user.given("adapt1_depth", "-10 %");
    from_the_menu(&mut user, "Centre its swing on 0");
    assert_eq!(user.setting("fine"), "10 ct");
}
