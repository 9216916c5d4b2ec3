//! What stays through presets and the dice.

use bitloam_shell::common::{BYPASS, GAIN, MIX, ROUTES, SEED};
use bitloam_shell::{HostlessPlugin, Patch};
use egui::PointerButton;

use super::{Subject, User, for_each_mode};

fn choose(user: &mut User, at: egui::Pos2, entry: &str) {
    user.press(at, PointerButton::Secondary, 1);
    user.click(entry);
}

/// From its own menu, and it shows. The bypass is no part of a preset.
pub fn every_control_can_be_locked(subject: Subject) {
    let info = subject.info;
    let params = info.params.iter().filter(|it| it.id != BYPASS.id).map(|it| (it.id, it.name));
    let mut unseen: Vec<_> = params.chain(info.texts.iter().map(|it| (it.id, it.name))).collect();
    let all = unseen.len();
    // These have no control but their source's.
    unseen.retain(|(id, _)| ROUTES.iter().all(|route| route.signal.id != *id));
    let mut user = User::new(subject);
    for_each_mode(&mut user, &mut |user, _| {
        let (before, widgets) = (user.remote.patch(), user.widgets());
        unseen.retain(|(id, name)| {
            let Some(control) = widgets.iter().find(|it| it.is_control_of(name)) else {
                return true;
            };
            choose(user, control.rect.center(), "Lock");
            assert!(user.find(&format!("{name} is locked")).is_some(), "{id}");
            false
        });
        assert_eq!(user.remote.patch(), before);
    });
    assert!(unseen.is_empty(), "{unseen:?}");
    assert_eq!(user.remote.locks().len(), all);

    user.remote.apply(&info.factory_presets().flatten().last().unwrap().patch);
    let before = user.remote.patch();
    for button in ["Next preset", "Dice"] {
        user.click(button);
        assert_eq!(user.remote.patch(), before, "{button}");
    }
    let gain = user.rect(GAIN.name).center();
    choose(&mut user, gain, "Unlock all");
    assert!(user.remote.locks().is_empty() && user.find("Gain is locked").is_none());
}

/// All else follows the preset, and the player's own edits and undo still move what is locked.
pub fn a_lock_holds_its_control_alone(subject: Subject) {
    let mut user = User::new(subject);
    user.given(SEED.id, "4321");
    user.has_marked_the_song();
    let seed = user.rect(SEED.name).center();
    choose(&mut user, seed, "Lock");
    assert!(user.has_marked_the_song());
    user.click("Next preset");
    let mut expected = subject.info.factory_presets().flatten().next().unwrap().patch;
    expected.set(SEED.id, "4321").unwrap();
    assert_eq!(user.remote.patch(), expected);

    user.enter(SEED.name, "77");
    assert_eq!(user.setting(SEED.id), "77");
    user.click("Undo");
    user.click("Dice");
    assert_eq!(user.setting(SEED.id), "4321");
    choose(&mut user, seed, "Unlock");
    user.click("Next preset");
    assert_ne!(user.setting(SEED.id), "4321");

    choose(&mut user, seed, "Lock");
    user.click("Seed is locked");
    assert!(user.remote.locks().is_empty() && user.find("Seed value").is_none());
}

/// A state with no locks, as all older ones are, opens with none and sets everything.
pub fn locks_are_saved_with_the_song(subject: Subject) {
    let [first, second] = [(); 2].map(|()| HostlessPlugin::new(subject.info, false));
    first.remote().set_all([(SEED.id, "4321")]).unwrap();
    for id in [SEED.id, ROUTES[0].target.id] {
        first.remote().set_lock(id, true);
    }
    assert!(second.load_state_json(&first.state_json()));
    assert_eq!(second.remote().locks(), ["adapt1_target", "seed"]);

    let mut state: serde_json::Value = serde_json::from_slice(&first.state_json()).unwrap();
    state["fields"]["locks"] = " gain\tunheard_of ".into();
    assert!(second.load_state_json(state.to_string().as_bytes()));
    assert_eq!(second.remote().locks(), ["gain"]);

    assert!(first.load_state_json(&Patch::new(subject.info).to_state_json()));
    assert!(first.remote().locks().is_empty());
    assert_eq!(first.remote().patch(), Patch::new(subject.info));
}

/// With no lock on them.
pub fn the_dice_keeps_gain_and_mix(subject: Subject) {
    let mut user = User::new(subject);
    let levels = [(GAIN.id, "-7.5 dB"), (MIX.id, "37 %")];
    let levels = &levels[..if subject.info.is_instrument { 1 } else { 2 }];
    levels.iter().for_each(|(id, typed)| user.given(id, typed));
    for _ in 0..3 {
        user.click("Dice");
        levels.iter().for_each(|(id, typed)| assert_eq!(user.setting(id), *typed));
    }
}
