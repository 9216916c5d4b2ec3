//! The host's own menu on a control.

use bitloam_host::{Library, ParamId, Plugin, Thread, Told};
use bitloam_shell::common::GAIN;
use egui::{PointerButton, Pos2, vec2};

use super::edits::click;
use super::stage::{start, take_turn, wait_until};
use super::x11::{Frame, run};
use super::{Subject, User};

const SCALE: f32 = 1.5;

fn menus(plugin: &mut Plugin) -> Vec<(Told, Thread)> {
    plugin.take_told().into_iter().filter(|it| matches!(it.0, Told::Menu(..))).collect()
}

/// Where Gain is in pixels, and the entry of its menu, which opens upwards and ends with it.
fn places(subject: Subject) -> [Pos2; 2] {
    let mut user = User::new(subject);
    let knob = user.rect("Gain").center();
    user.press(knob, PointerButton::Secondary, 1);
    assert!(user.find("Host menu…").is_none(), "there is no host");
    let reset = user.rect("Reset to default");
    [knob, Pos2::new(reset.center().x, knob.y) - vec2(0.0, 16.0)].map(|at| (at * SCALE).round())
}

/// It is asked for once, on the main thread, for that parameter and where the pointer is. The host
/// may call the plugin from the menu's loop, and close the editor. One with no menu is not asked.
pub fn embedded_editor_opens_the_hosts_menu(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let [knob, entry] = places(subject);
    let choose = |plugin: &mut Plugin| {
        let commands = format!("mousemove {} {} sleep 0.5 click 3 sleep 0.7", knob.x, knob.y);
        run(plugin, "xdotool", &commands, None);
        click(plugin, entry, 0.5);
    };
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    frame.open(&mut plugin, SCALE.into());
    choose(&mut plugin);
    assert_eq!(menus(&mut plugin), []);
    plugin.close_editor().unwrap();

    let wanted = Told::Menu(ParamId::of(GAIN.id), entry.x as i32, entry.y as i32);
    for closes_editor in [true, false] {
        plugin.offer_menu(closes_editor);
        frame.clear();
        frame.open(&mut plugin, SCALE.into());
        choose(&mut plugin);
        let mut told = Vec::new();
        wait_until(&mut plugin, "the menu", |plugin| {
            told.extend(menus(plugin));
            !told.is_empty()
        });
        assert_eq!(told, [(wanted, Thread::Main)]);
        wait_until(&mut plugin, "the window", |_| frame.children() == usize::from(!closes_editor));
        // VST3 refuses to remove a view twice.
        assert!(plugin.close_editor().is_ok() || closes_editor);
        assert_eq!(menus(&mut plugin), []);
    }
}
