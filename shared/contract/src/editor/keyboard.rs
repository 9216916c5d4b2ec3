//! The keyboard in an instrument's editor.

use bitloam_shell::HostlessPlugin;
use egui::{Event, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Subject, User};

/// Of a piano's 52 white keys, middle C is the 24th.
const MIDDLE_C: f32 = 23.5;

fn place(user: &User, whites: f32, depth: f32) -> Pos2 {
    user.rect("Keyboard").lerp_inside(vec2(whites / 52.0, depth))
}

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    }
}

/// The keys that the plugin holds after a moment.
fn held(user: &mut User) -> Vec<u8> {
    user.rest(0.1);
    (0..128_u8).filter(|key| user.remote.sounding_keys().held >> key & 1 == 1).collect()
}

/// Effects have none.
pub fn the_keyboard_plays_and_shows_notes(subject: Subject) {
    let mut user = User::new(subject);
    assert_eq!(user.find("Keyboard").is_some(), subject.info.is_instrument);
    if !subject.info.is_instrument {
        return;
    }
    let lit = |user: &User| user.harness.get_by_label("Keyboard").accesskit_node().value();
    let middle_c = place(&user, MIDDLE_C, 0.8);
    user.move_to(middle_c);
    user.send(button(middle_c, true));
    assert_eq!(held(&mut user), [60]);
    assert!(!user.reads("−∞ dB"));
    for (whites, depth, key) in [(24.0, 0.3, 61), (0.2, 0.3, 21), (51.5, 0.9, 108)] {
        user.send(Event::PointerMoved(place(&user, whites, depth)));
        assert_eq!(held(&mut user), [key]);
    }

    user.set_key(40, true);
    assert_eq!(held(&mut user), [40, 108]);
    assert_eq!(lit(&user).unwrap(), "40 108");
    let outside = egui::pos2(-50.0, 5000.0);
    user.send(Event::PointerMoved(outside));
    user.send(button(outside, false));
    assert_eq!(held(&mut user), [40], "the host's note goes on");
    user.set_key(40, false);

    user.move_to(middle_c);
    user.send(button(middle_c, true));
    assert_eq!(held(&mut user), [60]);
    user.reopen();
    assert_eq!(held(&mut user), [0; 0], "after the window has closed");
    assert!(user.gestures().is_empty() && !user.has_marked_the_song());
    user.send(button(middle_c, false));

    user.given("velocity", "100 %");
    user.given("adapt1_source", "velocity");
    user.given("adapt1_target", "gain");
    user.given("adapt1_depth", "5 %");
    let [soft, hard] = [0.05, 0.95].map(|depth| {
        user.rest(0.1);
        // The whole click comes between two blocks.
        user.click_at(place(&user, MIDDLE_C, depth));
        assert_eq!(held(&mut user), [0; 0]);
        user.remote.routes()[0].source
    });
    assert!((0.25..0.35).contains(&soft) && hard > 0.9, "{soft}, {hard}");
    sounds_as_the_hosts_note(subject);
}

fn sounds_as_the_hosts_note(subject: Subject) {
    let render = |set_key: &dyn Fn(&mut HostlessPlugin, bool)| {
        let mut plugin = HostlessPlugin::new(subject.info, false);
        // A click from before the host played is not heard.
        plugin.remote().press_key(50, 127);
        plugin.remote().lift_key();
        [None, Some(true), Some(false)].map(|change| {
            change.into_iter().for_each(|is_down| set_key(&mut plugin, is_down));
            let [mut left, mut right] = [[0.0; 2400]; 2];
            plugin.process(&mut left, &mut right);
            left
        })
    };
    let from_editor = render(&|plugin, is_down| match is_down {
        true => plugin.remote().press_key(64, 127),
        false => plugin.remote().lift_key(),
    });
    assert!(from_editor[0] == [0.0; 2400] && from_editor[1] != [0.0; 2400]);
    assert!(from_editor == render(&|plugin, is_down| plugin.set_key(64, is_down)));
}
