//! Painting, probing and editing with the mouse.

use bitloam_contract::editor::{Subject, User};
use bitloam_dsp::gates::Network;
use bitloam_shell::Gesture;
use egui::{Event, Modifiers, PointerButton, Pos2, vec2};

/// Three columns of two rows: the counter, gates 1 and 2, gates 3 and 4.
const SMALL: &str = r#"[[["a",0,0],["xor",0,1]],[["and",0,1],["or",0,1]]]"#;

fn user() -> User {
    let mut user = User::new(Subject::of::<bitloam_gates::Parts, _>());
    user.given("network", SMALL);
    user
}

fn cell(user: &User, column: u8, row: u8) -> Pos2 {
    let share = vec2((f32::from(column) + 0.5) / 3.0, 0.8 - f32::from(row) / 2.0);
    user.rect("Circuit display").lerp_inside(share)
}

fn network(user: &User) -> Network {
    user.setting("network").parse::<Network>().unwrap()
}

#[test]
fn a_counter_that_cannot_follow_the_tuning_says_so() {
    let mut user = user();
    user.given("tuning", "Whole tones\n1\n200.0");
    assert!(!user.reads("the tuning"));
    for (tune, words) in [("fixed", "ignores the tuning"), ("tempo", "tuning to octaves")] {
        user.given("tune", tune);
        assert!(user.reads(words), "{tune}");
    }
}

fn button(user: &mut User, pos: Pos2, pressed: bool) {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    user.send(Event::PointerMoved(pos));
    user.send(Event::PointerButton { pos, button, pressed, modifiers });
}

#[test]
fn paint_lifts_with_the_button() {
    let mut user = user();
    user.given("paint", "4=1");
    let (from, to) = (cell(&user, 1, 0), cell(&user, 2, 0));
    button(&mut user, from, true);
    user.send(Event::PointerMoved(to));
    assert_eq!(user.setting("paint"), "1=0 3=0 4=1");
    button(&mut user, to, false);
    assert_eq!(user.setting("paint"), "4=1");
}

#[test]
fn latched_paint_stays_until_it_is_wiped_or_restored() {
    let mut user = user();
    user.click("Latch");
    user.click("Hold 1");
    user.drag(cell(&user, 1, 0), cell(&user, 1, 1));
    assert_eq!(user.setting("paint"), "1-2=1");
    user.press(cell(&user, 1, 0), PointerButton::Secondary, 1);
    assert_eq!(user.setting("paint"), "2=1");
    user.given("damage", "50%");
    user.click("Restore");
    assert_eq!([user.setting("paint"), user.setting("damage")], ["", "0 %"]);
    user.click("Undo");
    assert_eq!(user.setting("paint"), "2=1");
}

#[test]
fn the_finger_is_one_gesture_that_ends_with_touch_off() {
    let mut user = user();
    user.click("Finger");
    let middle = user.rect("Circuit display").center();
    user.drag(middle + vec2(-40.0, 40.0), middle + vec2(60.0, -90.0));
    let gestures = user.gestures();
    let of = |id| gestures.iter().filter(|it| it.0 == id).map(|it| it.1).collect::<Vec<_>>();
    assert_eq!(of("touch"), [Gesture::Begin, Gesture::Move(0.5), Gesture::Move(0.0), Gesture::End]);
    for id in ["touch_x", "touch_y"] {
        let [Gesture::Begin, Gesture::Move(from), .., Gesture::Move(to), Gesture::End] = of(id)[..]
        else {
            panic!("{:?}", of(id));
        };
        assert!(from < 0.5 && to > 0.5);
    }
}

#[test]
fn a_click_probes_a_gate_and_another_lifts_the_probe() {
    let mut user = user();
    user.click("Listen");
    user.click_at(cell(&user, 1, 1));
    assert_eq!(user.setting("probe"), "2");
    assert!(user.reads("Out") && !user.reads("Bit 0"));
    user.click_at(cell(&user, 1, 1));
    assert_eq!(user.setting("probe"), "0");
}

#[test]
fn gates_and_wires_are_edited_by_mouse() {
    let mut user = user();
    user.click("Edit");
    user.drag(cell(&user, 1, 0), cell(&user, 2, 1) + vec2(0.0, 20.0));
    user.pick("Gate function", "not_xor");
    user.drag(cell(&user, 0, 1), cell(&user, 2, 0));
    assert!(user.reads("from one layer to the next"));
    let expected = SMALL.replace(r#"["or",0,1]"#, r#"["not_xor",0,0]"#);
    assert_eq!(network(&user), expected.parse::<Network>().unwrap());
}

#[test]
fn randomise_and_mutate_keep_the_shape_and_are_undone() {
    let mut user = User::new(Subject::of::<bitloam_gates::Parts, _>());
    let original = network(&user);
    for (name, changed_gates) in [("Randomise", 200..=216), ("Mutate", 1..=1)] {
        user.click(name);
        let new = network(&user);
        assert_eq!((new.inputs(), new.layers()), (original.inputs(), original.layers()));
        let changed = new.gates().iter().zip(original.gates()).filter(|(a, b)| a != b).count();
        assert!(changed_gates.contains(&changed), "{name}: {changed}");
        user.click("Undo");
        assert_eq!(network(&user), original);
    }
}

#[test]
fn the_shape_form_grows_what_it_says() {
    let mut user = user();
    user.click("Shape…");
    user.send(egui::Event::Text("9".into()));
    user.enter("Wide layers", "3");
    user.enter("Output bits", "12");
    user.click("Grow a network of this shape");
    assert_eq!(network(&user).layers(), [0..2, 2..4, 4..6, 6..18]);
    assert_eq!(network(&user).inputs(), 9, "typing goes to the first figure");
}

#[test]
fn the_fit_panels_figures_take_the_gestures_of_any_other() {
    let mut user = user();
    user.click("Fit a sound");
    assert!(user.reads("Auto") && user.reads("All"));
    let at = user.rect("Length").center();
    user.scroll(at, -1.0);
    assert!(!user.reads("All"));
    user.press(at, egui::PointerButton::Primary, 2);
    assert!(user.reads("All"));
    user.enter("Sample rate", "4k");
    assert!(!user.reads("Auto"));
    user.enter("Sample rate", "auto");
    assert!(user.reads("Auto"));
}

#[test]
fn extreme_shapes_are_shown_in_every_view_with_their_ceiling() {
    let mut user = user();
    user.given("clock", "dsd64");
    for widths in [vec![1; 4096], vec![4072, 24]] {
        let network = Network::grown(32, &widths, 1).unwrap();
        user.given("network", &network.to_string());
        for view in ["Compact", "Square", "Full"] {
            user.click(view);
            user.click("Circuit display");
            assert!(user.reads("Over 705.6 kHz"));
        }
    }
}

#[test]
fn an_export_is_saved_where_the_user_says() {
    let mut user = user();
    let path = user.folder.path().join("my gates.v");
    user.pick("Export…", "Verilog…");
    user.enter("File name", path.to_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().contains("wire g0_1 = count[0] ^ count[1];"));

    let path = user.folder.path().join("card.wasm");
    user.pick("Export…", "ScoreCard WebAssembly…");
    user.enter("File name", path.to_str().unwrap());
    let card = bitloam_gates::Format::ScoreCard.export_bytes(&user.remote.patch());
    assert_eq!(std::fs::read(path).unwrap(), card.unwrap());
}
