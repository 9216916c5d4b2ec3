//! What is the oscillator's own in its editor.

use bitloam_contract::editor::{Subject, User};
use egui::vec2;

fn user(settings: &[(&str, &str)]) -> User {
    let mut user = User::new(Subject::of::<bitloam_oscillator::Parts, _>());
    settings.iter().for_each(|(id, typed)| user.given(id, typed));
    user
}

#[test]
fn taps_are_clicked_under_the_twist() {
    let mut user = user(&[("twist", "2")]);
    user.click("Tap 0");
    assert_eq!((user.setting("taps"), user.setting("twist")), ("0x15".into(), "2".into()));
    user.click("Maximal");
    assert_eq!((user.setting("taps"), user.setting("twist")), ("maximal".into(), "0".into()));
    assert!(user.reads("31 steps, in tune"));
    user.click("Undo");
    assert_eq!(user.setting("taps"), "0x15");
}

#[test]
fn a_drag_across_the_rows_places_the_window() {
    let mut user = user(&[("width", "12")]);
    let above = |user: &User, tap| user.rect(tap).center_top() - vec2(0.0, 80.0);
    user.drag(above(&user, "Tap 9"), above(&user, "Tap 3"));
    assert_eq!(
        (user.setting("dac_offset"), user.setting("dac_size")),
        ("3".into(), "7 bits".into())
    );
}

#[test]
fn the_rule_is_clicked_and_the_start_is_painted() {
    let mut user = user(&[("source", "automaton")]);
    user.click("Neighbourhood 110");
    assert_eq!(user.setting("rule"), "94");
    user.click("One cell");
    let row = user.rect("Start cells");
    user.drag(row.lerp_inside(vec2(0.02, 0.5)), row.lerp_inside(vec2(0.22, 0.5)));
    assert_eq!(user.setting("start"), "11100100000");
    user.click("From seed");
    assert_eq!(user.setting("start"), "");
}

#[test]
fn a_node_drags_its_delay() {
    let mut user = user(&[("source", "network")]);
    let node = user.rect("Node 3").center();
    user.drag(node, node - vec2(0.0, 60.0));
    assert_eq!(user.setting("delay3"), "44 steps");
    assert!(user.gestures().iter().all(|(id, _)| *id == "delay3"));
}

#[test]
fn silence_long_cycles_and_ceilings_are_explained() {
    for (settings, words) in [
        (&[("source", "automaton"), ("rule", "0")][..], "dies out"),
        (&[("width", "1")], "has died"),
        (&[("dac_offset", "5")], "beyond the last bit"),
        (&[("source", "automaton"), ("rule", "51"), ("dac_size", "1")], "2 steps"),
        (&[("source", "automaton"), ("rule", "108"), ("start", "00011100000")], "stand still"),
        (&[("width", "13")], "the clock tracks the key"),
        (
            &[("source", "automaton"), ("tune", "track"), ("clock", "dsd128")],
            "ceiling of 1.536 MHz",
        ),
    ] {
        let mut user = user(settings);
        assert!(user.reads(words), "{settings:?}");
        user.given("transpose", "12");
        user.play(0.2);
        assert!(user.reads(words), "{settings:?}, while playing");
    }
    assert!(!user(&[]).reads("Silent"));
}

#[test]
fn the_wheel_moves_the_slowest_clocks() {
    let mut user = user(&[("tune", "fixed"), ("clock", "1 Hz")]);
    for (notches, clock) in [(1.0, "2 Hz"), (1.0, "3 Hz"), (-1.0, "2 Hz")] {
        user.scroll(user.rect("Clock").center(), notches);
        assert_eq!(user.setting("clock"), clock);
    }
}
