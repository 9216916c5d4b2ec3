//! What a new user would stumble over, in any editor.

use bitloam_shell::Patch;
use bitloam_shell::common::{GAIN, ROUTES};
use egui::accesskit::Role;

use super::{Subject, User, for_each_mode};

/// The defaults are loaded over the defaults, so no field's text changes.
pub fn refused_text_goes_with_the_sound(subject: Subject) {
    let mut tried = std::collections::BTreeSet::new();
    for_each_mode(&mut User::new(subject), &mut |user, _| {
        for field in subject.info.about.texts {
            let is_shown = user.find(field.name).is_some_and(|it| it.role == Role::TextInput);
            if is_shown && tried.insert(field.id) {
                user.enter(field.name, "?!");
                assert!(user.reads("not accepted"), "{}", field.id);
                user.remote.apply(&user.remote.patch());
                user.look();
                assert!(!user.reads("not accepted") && !user.reads("?!"), "{}", field.id);

                user.enter(field.name, "?!");
                let before = user.remote.patch();
                user.click("Next preset");
                user.click("Undo");
                assert_eq!(user.remote.patch(), before);
                assert!(!user.reads("not accepted"), "{} after a preset", field.id);
            }
        }
    });
    assert!(!tried.is_empty());
}

/// Whichever of source and target is chosen first.
pub fn a_route_from_the_panel_moves_its_target(subject: Subject) {
    let (route, mut user) = (&ROUTES[0], User::new(subject));
    if subject.info.is_instrument {
        user.click("Adapt tab");
    }
    let assert_moves = |user: &mut User, depth: &str| {
        assert_eq!(user.setting(route.depth.id), depth);
        user.play(0.15);
        assert_ne!(user.remote.routes()[0].offset, 0.0);
    };
    user.remote.set_position(&GAIN, 0.5);
    user.pick(route.source.name, "LFO");
    user.pick(route.target.name, GAIN.name);
    assert_moves(&mut user, "25 %");

    user.remote.apply(&Patch::new(subject.info));
    user.remote.set_position(&GAIN, 0.9);
    user.look();
    user.pick(route.target.name, GAIN.name);
    assert_moves(&mut user, "-25 %");

    user.given(route.depth.id, "7 %");
    user.pick(route.source.name, "Lorenz");
    assert_eq!(user.setting(route.depth.id), "7 %");
}

/// By the name that the host has for it, whatever its caption.
pub fn every_tip_names_its_automation_lane(subject: Subject) {
    let mut unseen: Vec<_> = subject.info.params.iter().collect();
    for_each_mode(&mut User::new(subject), &mut |user, _| {
        let widgets = user.widgets();
        unseen.retain(|param| {
            let Some(control) = widgets.iter().find(|it| it.is_control_of(param.name)) else {
                return true;
            };
            user.point_at(control.rect.center());
            assert!(user.reads(&format!("Automation lane: “{}”", param.name)), "{}", param.id);
            false
        });
    });
    assert!(unseen.is_empty(), "{unseen:?}");
}
