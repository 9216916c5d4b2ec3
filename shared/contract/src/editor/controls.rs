//! Every setting can be reached, and every edit is one gesture.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use bitloam_shell::common::ROUTES;
use bitloam_shell::{Gesture, Param};
use bitloam_ui::{MIN_SIZE, spelled};
use egui::accesskit::Role;
use egui::{Key, PointerButton, ViewportId, vec2};

use super::{Subject, User, for_each_mode};

/// The host is idle throughout, so the controls must follow the mouse with no help from it.
pub fn every_setting_is_reached_and_edited_in_one_gesture(subject: Subject) {
    let info = subject.info;
    let names =
        info.params.iter().map(|param| param.name).chain(info.texts.iter().map(|it| it.name));
    let mut unseen: BTreeSet<_> = names.collect();
    assert_eq!(unseen.len(), info.params.len() + info.texts.len(), "two settings share a name");
    for_each_mode(&mut User::with(subject, MIN_SIZE, true), &mut |user, _| {
        for field in &info.texts {
            if user.find(field.name).is_some() {
                unseen.remove(field.name);
            }
        }
        // A route's signal is in the menu of its source.
        for route in &ROUTES {
            if user.find(route.source.name).is_some() && unseen.remove(route.signal.name) {
                user.pick(route.source.name, "Rungler");
                assert_eq!(user.setting(route.signal.id), "rungler");
                user.given(route.signal.id, "");
            }
        }
        let widgets = user.widgets();
        for param in &info.params {
            let control = widgets.iter().find(|it| it.is_control_of(param.name));
            if let Some(control) = control.filter(|_| unseen.remove(param.name)) {
                let before = user.remote.patch();
                edit(user, param, control.role);
                user.remote.apply(&before);
                user.remote.set_position(param, before.position(param));
                user.gestures();
                user.look();
            }
        }
    });
    assert!(unseen.is_empty(), "no control is named {unseen:?}");
}

fn edit(user: &mut User, param: &Param, role: Role) {
    let words = param.range.words().unwrap_or_default();
    let other = words.iter().find(|word| **word != user.setting(param.id)).copied().unwrap_or("");
    match role {
        Role::Slider => return turn(user, param),
        Role::CheckBox => user.click(param.name),
        Role::ComboBox => user.pick(param.name, &spelled(other)),
        Role::RadioButton => user.click(&format!("{}: {}", param.name, spelled(other))),
        // A control of the plugin's own making is for its own tests to work.
        _ => return,
    }
    assert_eq!(user.setting(param.id), other, "{} after a click", param.id);
    assert_one_gesture(user, param, "a click");
}

fn turn(user: &mut User, param: &Param) {
    let middle = user.rect(param.name).center();
    let start = user.remote.position(param);
    let way = if start > 0.5 { -1.0 } else { 1.0 };
    let moved = |user: &User, from: f32| (user.remote.position(param) - from) * way;

    user.drag(middle, middle - vec2(0.0, 66.0 * way));
    assert!((0.1..0.51).contains(&moved(user, start)), "{} after a drag", param.id);
    assert_one_gesture(user, param, "a drag");

    let dragged = user.remote.position(param);
    user.scroll(middle, -way);
    assert!(moved(user, dragged) < 0.0, "{} after the wheel", param.id);
    assert_one_gesture(user, param, "the wheel");

    let scrolled = user.remote.position(param);
    user.key(if way > 0.0 { Key::ArrowUp } else { Key::ArrowDown });
    assert!(moved(user, scrolled) > 0.0, "{} after an arrow key", param.id);
    assert_one_gesture(user, param, "an arrow key");

    let typed = param.show(0.5 + way / 2.0);
    if typed != user.setting(param.id) {
        user.enter(param.name, &typed);
        assert_eq!(user.setting(param.id), typed, "{} after typing", param.id);
        assert_one_gesture(user, param, "typing");
    }

    user.press(middle, PointerButton::Primary, 2);
    let default = param.show(param.default_position());
    assert_eq!(user.setting(param.id), default, "{} after a double-click", param.id);
    assert_one_gesture(user, param, "a double-click");
}

fn assert_one_gesture(user: &User, param: &Param, action: &str) {
    let counts = count_gestures(user);
    assert_eq!(counts, [(param.id, 1)].into(), "the gestures of {action} on {}", param.id);
}

/// How often each parameter was taken and let go. Panics on a move outside a gesture.
pub(super) fn count_gestures(user: &User) -> BTreeMap<&'static str, usize> {
    let (mut held, mut counts) = (BTreeSet::new(), BTreeMap::new());
    for (id, gesture) in user.gestures() {
        match gesture {
            Gesture::Begin => assert!(held.insert(id), "{id} is taken twice"),
            Gesture::Move(_) => assert!(held.contains(id), "{id} moves outside a gesture"),
            Gesture::End => {
                assert!(held.remove(id), "{id} is let go without being taken");
                *counts.entry(id).or_default() += 1;
            }
        }
    }
    assert!(held.is_empty(), "{held:?} is never let go");
    counts
}

/// Drags across every picture and out of the window. At least one answers, and undo takes it back.
pub fn touching_the_pictures_leaves_no_gesture_open(subject: Subject) {
    let mut user = User::new(subject);
    let (mut touched, mut answered) = (BTreeSet::new(), false);
    for_each_mode(&mut user, &mut |user, _| {
        user.play(0.05);
        for picture in user.widgets().into_iter().filter(|widget| widget.role == Role::Canvas) {
            if !touched.insert(picture.name.clone()) {
                continue;
            }
            let rect = picture.rect;
            let strokes = [
                (rect.lerp_inside(vec2(0.3, 0.6)), rect.lerp_inside(vec2(0.7, 0.3))),
                (rect.center(), egui::pos2(-50.0, 5000.0)),
                (rect.center(), egui::pos2(5000.0, -50.0)),
            ];
            for (from, to) in strokes {
                let before = user.remote.patch();
                user.has_marked_the_song();
                user.drag(from, to);
                let counts = count_gestures(user);
                assert!(counts.values().all(|&count| count == 1), "{}: {counts:?}", picture.name);
                answered |= picture.name.ends_with(" display")
                    && (!counts.is_empty() || user.has_marked_the_song());
                if user.remote.patch() != before {
                    user.click("Undo");
                    count_gestures(user);
                    assert_eq!(user.remote.patch(), before, "undoing a drag on {}", picture.name);
                }
            }
        }
    });
    assert!(answered, "no display can be touched");
}

/// Neither while the host runs on silence, nor once it has stopped in the middle of a sound.
pub fn an_idle_editor_does_not_repaint(subject: Subject) {
    let assert_at_rest = |user: &User, when: &str| {
        let delay = user.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay;
        assert_eq!(delay, Duration::MAX, "{when}: {:?}", user.harness.ctx.repaint_causes());
    };
    let mut user = User::new(subject);
    user.rest(2.5);
    let revision = user.remote.revision();
    user.rest(0.5);
    assert_eq!(user.remote.revision(), revision, "the plugin goes on waking its editor");
    assert_at_rest(&user, "on silence");

    user.play(0.5);
    assert_ne!(user.remote.revision(), revision, "sound does not wake the editor");
    assert!(!user.reads("−∞ dB"), "the meter does not move");
    user.harness.run_steps(80);
    assert_at_rest(&user, "four seconds after the host stopped");
    assert!(user.reads("−∞ dB"), "the meter does not fall");
}
