//! What the host hears of edits in an embedded editor, and on which thread.

use bitloam_host::{Format, Library, ParamId, Plugin, Thread, Told};
use bitloam_shell::Patch;
use bitloam_shell::common::{GAIN, ROUTES};
use egui::Pos2;

use super::stage::{Automation, start, take_turn, wait_until, with_sound};
use super::x11::{Frame, run};
use super::{Subject, User};
use crate::{changed, saved_patch};

pub(super) fn click(plugin: &mut Plugin, at: Pos2, wait_s: f32) {
    let (x, y) = (at.x as i32, at.y as i32);
    run(plugin, "xdotool", &format!("mousemove {x} {y} sleep 0.5 click 1 sleep {wait_s}"), None);
}

fn is_gesture(told: Told) -> bool {
    matches!(told, Told::BeginEdit(_) | Told::Edit(..) | Told::EndEdit(_))
}

/// Real key presses reach a knob's field, and the value reaches the host as one gesture. From then
/// on the plugin saves its own settings, and not the newer release's that it had refused.
pub fn embedded_editor_takes_typing(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let value = User::new(subject).rect("Gain").center_bottom() - egui::vec2(0.0, 7.0);
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    let mut newer: serde_json::Value =
        serde_json::from_slice(&plugin.state_json().unwrap()).unwrap();
    newer["fields"]["format"] = "3".into();
    let refusal = plugin.load_state_json(newer.to_string().as_bytes());
    frame.open(&mut plugin, 1.0);
    let (id, mut told) = (ParamId::of(GAIN.id), Vec::new());
    with_sound(&mut plugin, subject, Automation::Off, |plugin| {
        click(plugin, value, 2.0);
        run(plugin, "xdotool", "key minus 7 comma 5 space d b Return", None);
        wait_until(plugin, "the typed gain", |plugin| {
            told.extend(plugin.take_told().into_iter().filter(|it| is_gesture(it.0)));
            let patch = Patch::from_state_json(subject.info, &plugin.state_json().unwrap());
            patch.is_ok_and(|patch| GAIN.show(patch.position(&GAIN)) == "-7.5 dB")
                && told.last().is_some_and(|it| it.0 == Told::EndEdit(id))
        });
    });
    plugin.close_editor().unwrap();
    // CLAP's edits are events that come out of a block.
    let thread = if library.format() == Format::Clap { Thread::Audio } else { Thread::Main };
    let typed = Told::Edit(id, GAIN.read("-7.5 dB").unwrap().into());
    assert_eq!(told, [Told::BeginEdit(id), typed, Told::EndEdit(id)].map(|it| (it, thread)));
    assert!(refusal.is_err());
}

/// A route's target is a text field. No parameter moves, so the host has nothing to record.
pub fn embedded_text_edit_marks_the_song_as_changed(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let (route, mut user, mut clicks) = (&ROUTES[0], User::new(subject), Vec::new());
    let settings = [(route.source.id, "lfo"), (route.depth.id, "10 %")];
    settings.iter().for_each(|(id, typed)| user.given(id, typed));
    for name in ["Adapt tab", route.target.name] {
        let Some(widget) = user.find(name) else { continue };
        clicks.push(widget.rect.center());
        user.click(name);
    }
    let target = subject.info.adapt_targets().next().unwrap();
    clicks.push(user.rect(target.name).center());

    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    let before = changed(Patch::new(subject.info), &settings);
    plugin.load_state_json(&before.to_state_json()).unwrap();
    frame.open(&mut plugin, 1.0);
    assert!(plugin.take_told().iter().all(|it| it.0 != Told::Dirty), "nothing is edited yet");
    let (after, mut told) = (changed(before, &[(route.target.id, target.id)]), Vec::new());
    with_sound(&mut plugin, subject, Automation::Off, |plugin| {
        clicks.iter().for_each(|&at| click(plugin, at, 0.5));
        wait_until(plugin, "the new target", |it| saved_patch(subject.info, it) == after);
        wait_until(plugin, "news of the edit", |plugin| {
            told.extend(
                plugin.take_told().into_iter().filter(|it| it.0 == Told::Dirty || is_gesture(it.0)),
            );
            !told.is_empty()
        });
    });
    plugin.close_editor().unwrap();
    told.extend(plugin.take_told().into_iter().filter(|it| is_gesture(it.0)));
    assert!(told.iter().all(|&it| it == (Told::Dirty, Thread::Main)), "{told:?}");
}
