//! The editor's look and size in a real X11 window.

use std::time::{Duration, Instant};

use bitloam_host::Library;
use bitloam_ui::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};

use super::Subject;
use super::stage::{Automation, size_of, start, take_turn, wait_until, with_sound};
use super::x11::{Frame, run};

pub use super::edits::embedded_editor_takes_typing;
pub use super::removal::embedded_editors_reopen_while_audio_runs;

/// Writes a picture of the editor to `EDITOR_PNG`, or else into a temporary folder.
///
/// `EDITOR_PRESET` names a factory preset, `EDITOR_SIZE` is `min` or `max`, `EDITOR_SCALE` is a
/// number, and `EDITOR_XDOTOOL` holds commands to run first, such as `mousemove 90 20 click 1`.
/// `EDITOR_SECONDS` keeps the window open for so long, to be tried by hand.
pub fn screenshot(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let option = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let folder = tempfile::tempdir().unwrap();
    let path =
        option("EDITOR_PNG").unwrap_or(folder.path().join("editor.png").display().to_string());
    let scale = option("EDITOR_SCALE").map_or(1.0, |scale| scale.parse().expect("a scale"));
    let size = match option("EDITOR_SIZE").as_deref() {
        Some("min") => MIN_SIZE,
        Some("max") => MAX_SIZE,
        _ => DEFAULT_SIZE,
    };
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    if let Some(name) = option("EDITOR_PRESET") {
        let presets = bitloam_shell::Library::in_folder(subject.info, folder.path().into());
        let preset = presets.find(&name).unwrap_or_else(|error| panic!("{error}")).preset;
        let mut state: serde_json::Value =
            serde_json::from_slice(&preset.patch.to_state_json()).unwrap();
        state["fields"]["preset"] = preset.name.into();
        plugin.load_state_json(state.to_string().as_bytes()).unwrap();
    }
    frame.open(&mut plugin, scale);
    frame.resize(&mut plugin, size * scale as f32);
    with_sound(&mut plugin, subject, Automation::Off, |plugin| {
        let (opened, stay_s) = (Instant::now(), option("EDITOR_SECONDS"));
        let stay = Duration::from_secs(stay_s.map_or(0, |it| it.parse().expect("whole seconds")));
        while opened.elapsed() < stay {
            frame.fit(plugin);
            plugin.idle();
            std::thread::sleep(Duration::from_millis(10));
        }
        let commands = option("EDITOR_XDOTOOL").unwrap_or("mousemove 0 0".into());
        run(plugin, "xdotool", &format!("sleep 2 {commands} sleep 0.6"), None);
        run(plugin, "import", &format!("-silent -window {}", frame.id), Some(&path));
    });
    plugin.close_editor().unwrap();
}

/// A CLAP host may take its time between creating the editor and showing it.
pub fn embedded_editor_paints_when_it_is_shown_late(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    plugin.clap().unwrap().create_editor().unwrap();
    std::thread::sleep(Duration::from_millis(500));
    // SAFETY: the editor is closed before its frame goes.
    unsafe { plugin.clap().unwrap().show_editor(frame.id, 1.0) }.unwrap();
    frame.settle(&mut plugin);
    frame.resize(&mut plugin, MAX_SIZE);
    plugin.close_editor().unwrap();
}

/// The size is kept in points: across a closing, in the saved state, and at another scale,
/// which the host sets before it attaches the editor.
pub fn embedded_editor_scales_and_remembers_its_size(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let chosen = egui::vec2(1210.0, 690.0);
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    frame.open(&mut plugin, 1.0);
    assert_eq!(size_of(&mut plugin), DEFAULT_SIZE);
    plugin.resize_editor(10, 10).unwrap();
    wait_until(&mut plugin, "the least size", |plugin| size_of(plugin) == MIN_SIZE);
    frame.resize(&mut plugin, chosen);
    plugin.close_editor().unwrap();

    let mut restored = start(subject, library);
    restored.load_state(&plugin.save_state().unwrap()).unwrap();
    for scale in [1.0, 2.0, 2.0, 1.0] {
        for plugin in [&mut plugin, &mut restored] {
            frame.open(plugin, scale);
            assert_eq!(size_of(plugin), chosen * scale as f32, "at scale {scale}");
            plugin.close_editor().unwrap();
        }
    }
}
