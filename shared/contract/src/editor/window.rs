//! The editor in a real X11 window, embedded through CLAP, while audio runs on another thread.

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use bitloam_host::{Block, Library, Plugin, Processor, Setup, Timed, Transport, phrase};
use bitloam_shell::Patch;
use bitloam_ui::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use egui::Vec2;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, ImageFormat, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::{Subject, User};

const BLOCK_FRAMES: usize = 480;
const PATIENCE: Duration = Duration::from_secs(30);

/// There is one pointer and one keyboard, so tests take turns.
fn take_turn() -> MutexGuard<'static, ()> {
    static DISPLAY: Mutex<()> = Mutex::new(());
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A host's window, which lasts as long as its connection.
struct Frame {
    x11: RustConnection,
    id: u32,
}

impl Frame {
    fn new(left: i16) -> Self {
        let (x11, screen) = x11rb::connect(None).expect("an X display: run under xvfb-run");
        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let (class, options) =
            (WindowClass::INPUT_OUTPUT, CreateWindowAux::new().background_pixel(0));
        x11.create_window(0, id, root, left, 0, 1, 1, 0, class, 0, &options).unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        Self { x11, id }
    }

    /// Returns once the editor has painted itself.
    fn open(&self, plugin: &mut Plugin, scale: f64) {
        // SAFETY: every test closes its editors before their frames go.
        unsafe { plugin.open_editor(self.id, scale) }.unwrap();
        self.settle(plugin);
    }

    fn resize(&self, plugin: &mut Plugin, size: Vec2) {
        plugin.resize_editor(size.x as u32, size.y as u32).unwrap();
        wait_until(plugin, "the new size", |plugin| size_of(plugin) == size);
        self.settle(plugin);
    }

    /// Fits the editor, and waits for its background to reach the far corner.
    fn settle(&self, plugin: &mut Plugin) {
        wait_until(plugin, "the editor to be painted", |plugin| {
            let (width, height) = plugin.editor_size().unwrap();
            let fit = ConfigureWindowAux::new().width(width).height(height);
            self.x11.configure_window(self.id, &fit).unwrap();
            let (x, y) = (width as i16 - 40, height as i16 - 2);
            let pixel = self.x11.get_image(ImageFormat::Z_PIXMAP, self.id, x, y, 1, 1, !0).unwrap();
            let [red, green, blue, _] = bitloam_ui::theme::BACKGROUND.to_array();
            let pixel = pixel.reply().expect("a display as large as the editor").data;
            pixel.iter().zip([blue, green, red]).all(|(shown, wanted)| shown.abs_diff(wanted) < 3)
        });
    }
}

/// Each open editor has a thread of this name, which goes when its window is taken down.
fn open_editors() -> usize {
    let threads = std::fs::read_dir("/proc/self/task").unwrap().flatten();
    let names =
        threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("comm")).ok());
    names.filter(|name| name.trim() == "bitloam editor").count()
}

fn size_of(plugin: &mut Plugin) -> Vec2 {
    let (width, height) = plugin.editor_size().unwrap();
    egui::vec2(width as f32, height as f32)
}

fn wait_until(plugin: &mut Plugin, what: &str, mut is_done: impl FnMut(&mut Plugin) -> bool) {
    let start = Instant::now();
    while !is_done(plugin) {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        plugin.idle();
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Runs a program to its end, serving the plugin meanwhile.
fn run(plugin: &mut Plugin, program: &str, arguments: &str, last: Option<&str>) {
    let started = Command::new(program).args(arguments.split_whitespace()).args(last).spawn();
    let mut child = started.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    wait_until(plugin, program, |_| child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success(), "{program} {arguments} failed");
}

fn start(subject: Subject, library: &Library) -> Plugin {
    let mut plugin = library.create(subject.info.about.clap_id).unwrap();
    plugin.activate(Setup::default()).unwrap();
    plugin
}

/// Loops the built-in phrase in real time, until `goes_on` says no. Returns the left channel.
fn perform(
    processor: &mut Processor,
    subject: Subject,
    mut goes_on: impl FnMut(usize) -> bool,
) -> Vec<f32> {
    let rate_hz = Setup::default().rate_hz;
    let audio = phrase::audio(rate_hz);
    let notes = if subject.info.is_instrument { phrase::notes(rate_hz) } else { Vec::new() };
    let mut heard = Vec::new();
    while goes_on(heard.len()) {
        let at = heard.len() % audio[0].len();
        let input: Vec<_> =
            audio.iter().map(|channel| channel[at..][..BLOCK_FRAMES].to_vec()).collect();
        let due =
            notes.iter().filter(|note| (at..at + BLOCK_FRAMES).contains(&(note.frame as usize)));
        let events: Vec<Timed> = due.map(|note| note.event.at(note.frame - at as u64)).collect();
        let transport = Some(Transport::PLAYING.after(heard.len() as f64 / rate_hz));
        let block = Block {
            frames: BLOCK_FRAMES,
            input: &input,
            sidechain: &[],
            events: &events,
            transport,
        };
        processor.process(&block).unwrap();
        heard.extend(&processor.output()[0]);
    }
    heard
}

/// Runs `main` while the phrase plays in real time.
fn with_sound(plugin: &mut Plugin, subject: Subject, main: impl FnOnce(&mut Plugin)) -> Vec<f32> {
    struct Stop<'a>(&'a AtomicBool);
    impl Drop for Stop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    let (stopped, start) = (AtomicBool::new(false), Instant::now());
    let in_time = |frames: usize| {
        let due = Duration::from_secs_f64(frames as f64 / Setup::default().rate_hz);
        std::thread::sleep(due.saturating_sub(start.elapsed()));
        !stopped.load(Ordering::Relaxed)
    };
    let main = |plugin: &mut Plugin| {
        // A failed assertion must stop the audio too.
        let _stop = Stop(&stopped);
        main(plugin);
    };
    plugin.in_parallel(|processor| perform(processor, subject, in_time), main).unwrap().0
}

/// Writes a picture of the editor to `EDITOR_PNG`, or else into a temporary folder.
///
/// `EDITOR_PRESET` names a factory preset, `EDITOR_SIZE` is `min` or `max`, `EDITOR_SCALE` is a
/// number, and `EDITOR_XDOTOOL` holds commands to run first, such as `mousemove 90 20 click 1`.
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
        let preset = presets.find(&name).unwrap_or_else(|mistake| panic!("{mistake}")).preset;
        let mut state: serde_json::Value =
            serde_json::from_slice(&preset.patch.to_state_json()).unwrap();
        state["fields"]["preset"] = preset.name.into();
        plugin.load_state_json(state.to_string().as_bytes()).unwrap();
    }
    frame.open(&mut plugin, scale);
    frame.resize(&mut plugin, size * scale as f32);
    with_sound(&mut plugin, subject, |plugin| {
        let commands = option("EDITOR_XDOTOOL").unwrap_or("mousemove 0 0".into());
        run(plugin, "xdotool", &format!("sleep 2 {commands} sleep 0.6"), None);
        run(plugin, "import", &format!("-silent -window {}", frame.id), Some(&path));
    });
    plugin.close_editor().unwrap();
}

/// Real key presses reach a knob's field, and the value reaches the host.
pub fn embedded_editor_takes_typing(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let value = User::new(subject).rect("Gain").center_bottom() - egui::vec2(0.0, 7.0);
    let (frame, mut plugin) = (Frame::new(0), start(subject, library));
    frame.open(&mut plugin, 1.0);
    with_sound(&mut plugin, subject, |plugin| {
        let (x, y) = (value.x as i32, value.y as i32);
        run(plugin, "xdotool", &format!("mousemove {x} {y} sleep 0.5 click 1 sleep 2"), None);
        run(plugin, "xdotool", "key minus 7 comma 5 space d b Return", None);
        let gain = bitloam_shell::common::GAIN;
        wait_until(plugin, "the typed gain", |plugin| {
            let patch =
                Patch::from_state_json(subject.info, &plugin.state_json().unwrap()).unwrap();
            gain.show(patch.position(&gain)) == "-7.5 dB"
        });
    });
    plugin.close_editor().unwrap();
}

/// With a second editor open beside it. The sound is that of a plugin whose editor never opened.
pub fn embedded_editors_reopen_while_audio_runs(subject: Subject, library: &Library) {
    let _turn = take_turn();
    let (frame, other_frame) = (Frame::new(0), Frame::new(DEFAULT_SIZE.x as i16));
    let (mut plugin, mut other) = (start(subject, library), start(subject, library));
    other_frame.open(&mut other, 1.0);
    let heard = with_sound(&mut plugin, subject, |plugin| {
        for _ in 0..20 {
            frame.open(plugin, 1.0);
            other.idle();
            plugin.close_editor().unwrap();
            assert_eq!(open_editors(), 1, "a closed editor's threads still run");
            frame.x11.clear_area(false, frame.id, 0, 0, 0, 0).unwrap().check().unwrap();
        }
    });
    other_frame.resize(&mut other, MIN_SIZE);
    other.close_editor().unwrap();
    let mut unseen = start(subject, library);
    let expected = perform(unseen.processor().unwrap(), subject, |frames| frames < heard.len());
    assert!(heard.iter().any(|&sample| sample != 0.0));
    assert!(heard == expected, "opening the editor changed the sound");
}

/// The size is kept in points: across a closing, in the saved state, and at another scale.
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
