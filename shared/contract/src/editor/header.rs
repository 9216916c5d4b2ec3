//! The header works with this plugin's presets.

use bitloam_shell::Patch;

use super::controls::count_gestures;
use super::{Subject, User};

/// The arrows step through every preset with one gesture a parameter, and undo walks back.
pub fn presets_are_browsed_and_undone(subject: Subject) {
    let mut user = User::new(subject);
    let presets: Vec<_> = subject.info.factory_presets().flatten().collect();
    for preset in &presets {
        user.click("Next preset");
        assert_eq!(user.remote.patch(), preset.patch);
        assert!(user.reads(&preset.name) && !user.reads(" *"), "{} is not shown", preset.name);
        assert!(count_gestures(&user).values().all(|&count| count == 1));
    }
    for preset in presets.iter().rev().skip(1) {
        user.click("Undo");
        assert_eq!(user.remote.patch(), preset.patch);
        assert_eq!(user.remote.preset_name(), preset.name);
    }
    user.click("Undo");
    assert_eq!(user.remote.patch(), Patch::new(subject.info));
    user.click("Redo");
    assert_eq!(user.remote.patch(), presets[0].patch);

    user.pick("Presets", &presets[2].name);
    assert_eq!(user.remote.patch(), presets[2].patch);
}

/// Each throw is new, and is heard.
pub fn the_dice_gives_sounds(subject: Subject) {
    const THROWS: usize = 6;
    let mut heard = 0;
    let mut thrown = vec![Patch::new(subject.info)];
    for throw in 0..THROWS {
        let mut user = User::new(subject);
        user.harness.state_mut().seed_dice(throw as u64);
        user.click("Dice");
        assert!(!thrown.contains(&user.remote.patch()));
        thrown.push(user.remote.patch());
        user.play(0.6);
        heard += usize::from(!user.reads("−∞ dB"));
    }
    assert_eq!(heard, THROWS);
}
