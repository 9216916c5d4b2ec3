//! What can be clicked and drawn in this editor alone.

use bitloam_contract::editor::{Subject, User};
use egui::{PointerButton, Pos2, vec2};

fn user(settings: &[(&str, &str)]) -> User {
    let mut user = User::new(Subject::of::<bitloam_additive::Parts, _>());
    settings.iter().for_each(|(id, typed)| user.given(id, typed));
    user
}

/// A place on a display, by shares from the left and from the bottom.
fn place(user: &User, title: &str, x: f32, y: f32) -> Pos2 {
    user.rect(&format!("{title} display")).lerp_inside(vec2(x, 1.0 - y))
}

fn stroke(user: &mut User, title: &str, from: (f32, f32), to: (f32, f32)) {
    user.drag(place(user, title, from.0, from.1), place(user, title, to.0, to.1));
}

#[test]
fn a_digit_of_the_rule_is_clicked_up_and_down() {
    let mut user = user(&[("rule", "0020121303")]);
    user.click("Sum 2");
    user.click("Sum 9");
    assert_eq!(user.setting("rule"), "0030121300");
    user.press(user.rect("Sum 0").center(), PointerButton::Secondary, 1);
    assert_eq!(user.setting("rule"), "3030121300");
}

#[test]
fn an_outcome_of_an_elementary_rule_is_switched() {
    let mut user = user(&[("kind", "elementary"), ("wolfram", "30")]);
    user.click("Neighbourhood 110");
    user.click("Neighbourhood 010");
    assert_eq!(user.setting("wolfram"), "90");
}

#[test]
fn the_first_row_is_drawn_and_undone_in_one_step() {
    let mut user = user(&[("cells", "8")]);
    user.click("Clear");
    stroke(&mut user, "First row", (0.36, 0.33), (0.55, 0.98));
    assert_eq!(user.setting("start"), "00123000");
    user.click("Undo");
    assert_eq!(user.setting("start"), "0");
    user.click("Middle");
    assert_eq!(user.setting("start"), "00003");
}

#[test]
fn drawing_on_a_curve_keeps_the_rest_of_it() {
    let mut user = user(&[("kind", "continuous"), ("curve", "0 1 0")]);
    stroke(&mut user, "Rule", (0.85, 0.5), (0.99, 0.5));
    let kept = "0 0.125 0.25 0.375 0.5 0.625 0.75 0.875 1 0.875 0.75 0.625 0.5 0.375";
    assert_eq!(user.setting("curve"), format!("{kept} 0.5 0.5 0.5"));
}

#[test]
fn harmonics_are_drawn_picked_and_shown_with_their_ceiling() {
    // The most cells that have room for the square's 32 harmonics.
    let mut user = user(&[("cells", "40")]);
    stroke(&mut user, "Wave", (0.14, 0.5), (0.22, 0.5));
    assert_eq!(user.setting("wave"), "1 0 0.5 0.5");
    user.click("Square");
    assert!(user.setting("wave").starts_with("1 0 0.3333 0 0.2 0"));
    assert!(!user.reads("have room"));
    user.given("cells", "128");
    assert!(user.reads("10 of 32 harmonics"));
}

#[test]
fn the_dice_changes_the_rule_of_each_kind_or_says_why_not() {
    for (kind, id, dull) in [
        ("states", "rule", "0000000000"),
        ("continuous", "curve", "0 0"),
        ("elementary", "wolfram", "0"),
    ] {
        let mut user = user(&[("kind", kind), (id, dull)]);
        user.click("New rule");
        assert_ne!(user.setting(id), dull);
    }
    let mut user = user(&[("start", "0"), ("rule", "0000000000")]);
    user.click("New rule");
    assert!(user.reads("No rule that stays alive") && user.setting("rule") == "0000000000");
}

#[test]
fn a_typing_mistake_is_explained_and_changes_nothing() {
    let errors = [
        ("states", "Rule", "rule", "0124", "ten digits from 0 to 3"),
        ("continuous", "Curve", "curve", "0 7", "numbers from 0 to 1"),
        ("states", "First row", "start", "019", "digits from 0 to 3"),
        ("states", "Wave", "wave", "saw", "harmonic amplitudes"),
    ];
    for (kind, name, id, typed, expected) in errors {
        let mut user = user(&[("kind", kind)]);
        let before = user.setting(id);
        user.enter(name, typed);
        assert!(user.reads(expected), "{id}");
        assert_eq!(user.setting(id), before);
    }
}

#[test]
fn the_display_follows_a_note_and_previews_an_edit_made_after_it() {
    let mut user = user(&[("period", "110ms"), ("release", "10ms")]);
    assert!(user.reads("Play a note"));
    user.play(1.0);
    assert!(user.reads("Generation 10") || user.reads("Generation 9"));
    assert!(user.reads("220 Hz") && !user.reads("Play a note"));
    user.rest(0.5);
    assert!(user.reads("Play a note") && !user.reads("What a note will play"));
    user.click("Middle");
    assert!(user.reads("What a note will play"));
}

#[test]
fn a_single_cycle_file_becomes_the_wave_and_another_file_is_refused() {
    let mut user = user(&[]);
    let [cycle, other] = ["é cycle.wav", "notes.wav"].map(|name| user.folder.path().join(name));
    let angles = (0..600).map(|frame| std::f32::consts::TAU * frame as f32 / 600.0);
    let samples: Vec<_> =
        angles.map(|angle| 0.5 * angle.sin() + 0.25 * (2.0 * angle).cos()).collect();
    let mut file = bitloam_host::WavFile::create(&cycle, 1, 44_100).unwrap();
    file.write(&[&samples]).unwrap();
    file.finish().unwrap();
    std::fs::write(&other, "not sound").unwrap();

    user.click("WAV…");
    user.enter("File name", other.to_str().unwrap());
    assert!(user.reads("expected a WAV file") && user.setting("wave") == "1");
    user.enter("File name", cycle.to_str().unwrap());
    assert_eq!(user.setting("wave"), "1 0.5");

    user.click("Undo");
    user.drop_files(&[&other]);
    assert!(user.reads("expected a WAV file") && user.setting("wave") == "1");
    user.drop_files(&[&cycle]);
    assert_eq!(user.setting("wave"), "1 0.5");
}

#[test]
fn the_rule_grows_into_a_table_that_is_drawn_on_and_put_away() {
    let mut user = user(&[("rule", "0003333000")]);
    user.enter("States", "2");
    assert_eq!(user.setting("table"), "2 1 0110");
    user.enter("Radius", "2");
    assert_eq!(user.setting("table"), "2 2 011110");
    stroke(&mut user, "Rule", (0.3, 0.42), (0.4, 0.42));
    stroke(&mut user, "Rule", (0.9, 0.98), (0.95, 0.98));
    assert_eq!(user.setting("table"), "2 2 000111");
    user.enter("Table", "2 2 0011");
    assert!(user.reads("6 digits") && user.setting("table") == "2 2 000111");
    user.key(egui::Key::Escape);
    user.click("Ten digits");
    assert!(user.setting("table").is_empty() && user.setting("rule") == "0003333000");
}

#[test]
fn the_first_row_has_the_states_of_the_table_and_loses_them_with_it() {
    let mut user = user(&[("cells", "8"), ("table", "9 1 0123456787654321012345678")]);
    user.click("Lowest");
    stroke(&mut user, "First row", (0.4, 0.62), (0.45, 0.62));
    assert_eq!(user.setting("start"), "80050000");
    user.click("Ten digits");
    assert_eq!([user.setting("start"), user.setting("table")], ["30030000", ""]);
    user.click("Undo");
    assert!(user.setting("start") == "80050000" && user.setting("table").starts_with("9 1 "));
}

#[test]
fn the_dice_keeps_the_shape_of_a_table() {
    let dead = format!("6 4 {}", "0".repeat(46));
    let mut user = user(&[("table", &dead)]);
    user.click("New rule");
    assert!(user.setting("table").starts_with("6 4 0") && user.setting("table") != dead);
}

#[test]
fn random_gives_a_new_row_of_the_kinds_states_each_time() {
    for (kind, top) in [("states", '3'), ("continuous", '3'), ("elementary", '1')] {
        let mut user = user(&[("kind", kind), ("cells", "128")]);
        for _ in 0..3 {
            let before = user.setting("start");
            user.click("Random");
            let row = user.setting("start");
            assert!(row != before && row.len() == 128 && row.chars().max() == Some(top), "{row}");
        }
        user.click("From seed");
        assert_eq!((user.setting("start"), user.gestures()), (String::new(), Vec::new()));
    }
}

#[test]
fn a_locked_row_holds_back_only_the_text_that_it_cannot_go_with() {
    let mut user = user(&[("table", "6 1 0123450123450123"), ("start", "505"), ("wave", "1 0.5")]);
    user.pick("First row options", "Lock");
    user.click("Next preset");
    let preset = user.remote.info().factory_presets().flatten().next().unwrap().patch;
    let mut expected = preset.clone();
    expected.set_all([("table", "6 1 0123450123450123"), ("start", "505")]).unwrap();
    assert!(preset.clone().set("start", "505").is_err());
    assert_eq!(user.remote.patch(), expected);
}
