//! The crusher's editor, and through it the parts that all editors share.

use bitloam_contract::editor::{Subject, User};
use bitloam_shell::{Library, Patch};
use bitloam_ui::{DEFAULT_SIZE, MAX_SIZE};
use egui::{Event, Key, Modifiers, PointerButton, vec2};

fn user() -> User {
    User::new(Subject::of::<bitloam_crusher::Parts, _>())
}

#[test]
fn the_bit_stream_drags_clock_and_rot_as_one_step() {
    let mut user = user();
    let middle = user.rect("Bit stream display").center();
    user.drag(middle, middle + vec2(-150.0, -200.0));
    let patch = user.remote.patch().values();
    let value = |id| patch.get(bitloam_crusher::info().param(id).unwrap());
    assert!(value("clock") < 200_000.0 && value("rot") > 1e-3);
    user.click("Undo");
    assert_eq!(user.remote.patch(), Patch::new(bitloam_crusher::info()));
    user.click("DSD64");
    assert_eq!(user.setting("clock"), "2.8224 MHz");
}

#[test]
fn the_mask_is_painted_by_mouse_and_marks_the_project_as_changed() {
    let mut user = user();
    user.given("mask", "0");
    let row = user.rect("Mask bits");
    let bit = |index: f32| row.lerp_inside(vec2((index + 0.5) / 32.0, 0.5));
    user.click_at(bit(31.0));
    assert_eq!(user.setting("mask"), "0x80000000");
    user.has_marked_the_song();
    user.drag(bit(0.0), bit(11.0));
    assert!(user.has_marked_the_song() && user.gestures().is_empty());
    assert_eq!(user.setting("mask"), "0x80000FFF");
    user.click("Undo");
    assert_eq!(user.setting("mask"), "0x80000000");
}

#[test]
fn refused_text_stays_in_its_field_with_the_reason() {
    let mut user = user();
    user.enter("Mask", "0xZZ");
    assert_eq!(user.setting("mask"), "0xFFFFFFFF");
    assert!(user.reads("cannot read '0xZZ'"));
    user.type_text("0xF0");
    user.key(Key::Enter);
    assert_eq!(user.setting("mask"), "0xF0");
    assert!(!user.reads("0xZZ"));

    user.enter("Tone", "bright");
    assert!(user.reads("cannot read 'bright'"));
    user.key(Key::Escape);
    assert!(user.reads("20 kHz") && !user.reads("bright"));
}

#[test]
fn opening_a_value_and_leaving_it_does_not_round_it() {
    let mut user = user();
    user.given("tone", "1234.56 Hz");
    let before = user.remote.patch();
    user.click_at(user.rect("Tone").center_bottom() - vec2(0.0, 7.0));
    assert!(user.harness.ctx.text_edit_focused());
    user.key(Key::Enter);
    assert!(!user.harness.ctx.text_edit_focused());
    assert_eq!(user.remote.patch(), before);
}

#[test]
fn a_drag_goes_on_below_the_window() {
    let mut user = user();
    let middle = user.rect("Mix").center();
    user.drag(middle, middle + vec2(0.0, 165.0));
    assert_eq!(user.setting("mix"), "25 %");
}

#[test]
fn shift_makes_a_drag_ten_times_finer() {
    let mut user = user();
    let middle = user.rect("Dither").center();
    user.drag(middle, middle - vec2(0.0, 110.0));
    assert_eq!(user.setting("dither"), "50 %");
    user.send(Event::ModifiersChanged(Modifiers::SHIFT));
    user.drag(middle, middle - vec2(0.0, 110.0));
    assert_eq!(user.setting("dither"), "55 %");
}

#[test]
fn keys_are_only_all_captured_in_a_text_field() {
    let mut user = user();
    let captured = |user: &User| format!("{:?}", bitloam_ui::key_capture(&user.harness.ctx));
    assert_eq!(captured(&user), "IgnoreAll");
    user.click("Mask");
    assert_eq!(captured(&user), "CaptureAll");
    user.click("Drive");
    assert!(captured(&user).starts_with("CaptureKeys([Named(ArrowUp)"));
    user.click_at(egui::pos2(4.0, 300.0));
    assert_eq!(captured(&user), "IgnoreAll");
}

#[test]
fn the_space_bar_is_left_to_the_host() {
    let mut user = user();
    for _ in 0..30 {
        user.key(Key::Tab);
        if !user.harness.ctx.text_edit_focused() {
            user.key(Key::Space);
        }
    }
    assert_eq!(user.gestures(), []);
}

#[test]
fn a_and_b_keep_their_own_sounds_and_undo_steps() {
    let mut user = user();
    user.enter("Drive", "3");
    user.click("Sound B");
    assert_eq!(user.setting("drive"), "3 dB");
    user.enter("Drive", "9");
    user.click("Sound A");
    assert_eq!(user.setting("drive"), "3 dB");
    user.click("Undo");
    assert_eq!(user.setting("drive"), "0 dB");
    user.click("Copy A to B");
    user.click("Sound B");
    assert_eq!(user.setting("drive"), "0 dB");
    user.click("Undo");
    assert_eq!(user.setting("drive"), "9 dB");
}

#[test]
fn saving_a_preset_never_overwrites_silently() {
    let mut user = user();
    let library = Library::in_folder(bitloam_crusher::info(), user.folder.path().into());
    let saved = || library.find("../Müde: 1").unwrap().preset.patch;
    user.click("Save");
    user.enter("Name", "../Müde: 1");
    let first = user.remote.patch();
    assert_eq!(saved(), first);

    user.enter("Drive", "9");
    assert!(user.reads("../Müde: 1 *"));
    user.click("Save");
    user.enter("Name", "../müde: 1");
    assert!(user.reads("already"));
    user.click("Name");
    user.key(Key::Enter);
    assert_eq!(saved(), first);
    user.click("Replace");
    assert_eq!(saved(), user.remote.patch());
    assert_ne!(saved(), first);
}

#[test]
fn text_is_loaded_and_saved_through_the_chooser() {
    let mut user = user();
    let folder = user.folder.path().to_owned();
    std::fs::write(folder.join("good.txt"), b"\xEF\xBB\xBF0x0F0F\r\n").unwrap();
    std::fs::write(folder.join("bad.txt"), "sixteen").unwrap();
    user.pick("Mask options", "Load from a file…");
    user.enter("File name", folder.to_str().unwrap());
    user.pick("bad.txt", "Open");
    assert!(user.reads("cannot read 'sixteen'"));
    user.press(user.rect("good.txt").center(), PointerButton::Primary, 2);
    assert_eq!(user.setting("mask"), "0x0F0F");

    user.pick("Mask options", "Save to a file…");
    user.pick("bad.txt", "Save file");
    assert_eq!(std::fs::read_to_string(folder.join("bad.txt")).unwrap(), "sixteen");
    user.click("Replace");
    assert_eq!(std::fs::read_to_string(folder.join("bad.txt")).unwrap(), "0x0F0F");
}

#[test]
fn a_knobs_menu_makes_an_adapt_route_that_leaves_its_value_alone() {
    let mut user = user();
    user.press(user.rect("Dither").center(), PointerButton::Secondary, 1);
    user.click("Move with Adapt");
    user.play(0.5);
    assert!(user.reads("Level → Dither"));
    assert!(user.remote.routes()[0].offset > 0.01);
    assert_eq!(user.setting("dither"), "0 %");
    user.pick("Adapt 1 target", "Tone");
    assert_eq!(user.setting("adapt1_target"), "tone");
}

#[test]
fn an_effect_offers_no_source_that_needs_a_voice() {
    let mut user = user();
    user.press(user.rect("Dither").center(), PointerButton::Secondary, 1);
    user.click("Move with Adapt");
    user.click("Adapt 1 source");
    assert!(user.find("Random").is_some() && user.find("Envelope").is_none());
    assert!(["Saw", "Square", "Rungler"].iter().all(|name| user.find(name).is_some()));
    let of_instruments = ["Envelope 2", "Chance", "CC 1", "Learn a controller"];
    assert!(of_instruments.iter().all(|name| user.find(name).is_none()));
}

#[test]
fn the_corner_resizes_the_window_within_its_limits() {
    let mut user = user();
    let corner = user.rect("Window size").center();
    user.drag(corner, corner + vec2(100.0, 4000.0));
    user.harness.run_steps(8);
    assert_eq!(user.harness.ctx.content_rect().size(), vec2(DEFAULT_SIZE.x + 100.0, MAX_SIZE.y));
}

#[test]
fn pasted_line_ends_become_plain_ones_or_spaces() {
    let mut user = user();
    user.click("Save");
    user.enter("Name", "Cell\r\nA1\r\n");
    let library = Library::in_folder(bitloam_crusher::info(), user.folder.path().into());
    assert!(library.has_user_preset("Cell A1"));

    user.pick("Mask options", "Edit in a larger field…");
    user.click("Text");
    user.type_text("0xF0\r\n0F");
    assert!(user.reads("0xF0\n0F"));
}

#[cfg(windows)]
#[test]
fn the_chooser_knows_drives_quotes_devices_and_hidden_files() {
    use std::os::windows::fs::OpenOptionsExt;
    const HIDDEN: u32 = 2;
    let mut user = user();
    let folder = user.folder.path().to_str().unwrap().to_owned();
    std::fs::write(format!(r"{folder}\mäsk.txt"), "0x0F0F\r\n").unwrap();
    let mut hidden = std::fs::File::options();
    hidden.write(true).create(true).attributes(HIDDEN);
    hidden.open(format!(r"{folder}\desktop.ini")).unwrap();
    let (drive, top) = (&folder[..2], folder.split('\\').nth(1).unwrap());
    let is_at_root = |user: &User| {
        user.widgets().iter().any(|it| it.name == format!("{drive}\\")) && user.find(top).is_some()
    };

    user.pick("Mask options", "Load from a file…");
    user.enter("File name", drive);
    assert!(is_at_root(&user));
    user.enter("File name", &folder);
    assert!(user.find("mäsk.txt").is_some() && user.find("desktop.ini").is_none());
    user.click(drive);
    assert!(is_at_root(&user));
    user.enter("File name", "NUL");
    assert!(user.reads("for a device"));
    user.enter("File name", &format!(r#""{folder}\mäsk.txt""#));
    assert_eq!(user.setting("mask"), "0x0F0F");

    // Windows drops the dot, so this is the same file.
    user.pick("Mask options", "Save to a file…");
    user.enter("File name", "MÄSK.txt.");
    assert!(user.reads("already"));
}

#[test]
fn a_plain_caption_leads_to_the_hosts_name() {
    let mut user = user();
    assert!(user.reads("With") && !user.reads("Operand"));
    user.point_at(user.rect("Operand").center());
    assert!(user.reads("Automation lane: “Operand”, under Logic"));
}

#[test]
fn a_double_click_resets_a_figure_and_takes_typing_until_the_pointer_leaves() {
    let mut user = user();
    let seed = user.rect("Seed").center();
    user.given("seed", "77");
    user.press(seed, PointerButton::Primary, 2);
    assert_eq!(user.setting("seed"), "1");
    user.type_text("42");
    user.key(egui::Key::Enter);
    assert_eq!(user.setting("seed"), "42");

    user.press(seed, PointerButton::Primary, 2);
    user.move_to(seed - vec2(0.0, 200.0));
    user.look();
    assert_eq!(user.setting("seed"), "1");
    assert!(!user.harness.ctx.text_edit_focused(), "the keys are the host's again");
}

#[test]
fn a_routes_time_can_be_typed_as_a_rate() {
    let mut user = user();
    user.enter("Adapt 1 time", "8 Hz");
    assert_eq!(user.setting("adapt1_time"), "125 ms");
}

#[test]
fn a_new_route_turns_up_a_control_that_stands_high() {
    let mut user = user();
    user.given("rot", "5%");
    user.pick("Adapt 1 target", "Rot");
    assert_eq!(user.setting("adapt1_depth"), "25 %");
}

#[test]
fn the_star_marks_edits_of_a_throw_and_not_locks() {
    let mut user = user();
    user.given("mix", "37%");
    user.remote.set_lock("mix", true);
    for button in ["Next preset", "Dice"] {
        user.click(button);
        assert!(!user.reads(" *"), "{button}");
        user.given("dither", "13%");
        assert!(user.reads(" *"), "{button}");
    }
}

#[test]
fn the_first_preset_is_offered_a_name_without_a_number() {
    let mut user = user();
    user.click("Save");
    assert!(user.reads("My sound") && !user.reads("My sound 2"));
}
