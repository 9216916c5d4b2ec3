//! An editor on a running plugin, with no window, driven through its accessible names.

use bitloam_shell::{Gesture, HostlessPlugin, Info, Library, Parts, Remote, Watch};
use bitloam_ui::{App, DEFAULT_SIZE, Editor, View};
use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::NodeT;
use tempfile::TempDir;

const RATE_HZ: usize = 48_000;
const FRAME_SECONDS: f32 = 0.05;
const BLOCK_FRAMES: usize = RATE_HZ / 20;

/// A plugin and its editor.
#[derive(Clone, Copy)]
pub struct Subject {
    /// The plugin's description.
    pub info: &'static Info,
    new_app: fn(Remote) -> App,
}

impl Subject {
    /// `Subject::of::<bitloam_crusher::Parts, _>()`.
    pub fn of<P: Parts<Face = Editor<V>>, V: View>() -> Self {
        Self { info: P::info(), new_app: Editor::<V>::app }
    }
}

/// Something on the screen that has an accessible name.
#[derive(Clone, Debug)]
pub struct Widget {
    /// Its name. A control has that of its parameter; a display is "Title display".
    pub name: String,
    /// What kind of thing it is.
    pub role: Role,
    /// Where it is.
    pub rect: Rect,
}

impl Widget {
    /// Whether it is the control of the setting with this name, or one word of it.
    pub fn is_control_of(&self, name: &str) -> bool {
        self.name.split(": ").next() == Some(name) && self.role != Role::Label
    }
}

/// A person at an editor. Every action ends with the editor drawn again.
pub struct User {
    /// The editor.
    pub harness: Harness<'static, App>,
    /// The plugin, from behind the editor's back.
    pub remote: Remote,
    /// Where user presets are saved.
    pub folder: TempDir,
    plugin: HostlessPlugin,
    frames_played: usize,
    watch: Watch,
}

impl User {
    /// Opens the editor at its usual size.
    pub fn new(subject: Subject) -> Self {
        Self::with(subject, DEFAULT_SIZE, false)
    }

    /// With `is_host_idle` the host never passes an edit back to the plugin.
    pub fn with(subject: Subject, size: Vec2, is_host_idle: bool) -> Self {
        let plugin = HostlessPlugin::new(subject.info, is_host_idle);
        let (remote, folder) = (plugin.remote(), TempDir::new().expect("a temporary folder"));
        let mut app = (subject.new_app)(remote.clone());
        app.use_library(Library::in_folder(subject.info, folder.path().into()));
        let harness = Harness::builder()
            .with_size(size)
            .with_step_dt(FRAME_SECONDS)
            .with_context_setup(app.preparation())
            .build_ui_state(|ui, app: &mut App| app.show(ui), app);
        Self { harness, watch: remote.watch(), remote, folder, plugin, frames_played: 0 }
    }

    /// Sets a parameter or a text field as a host would, leaving no gesture on record.
    pub fn given(&mut self, id: &str, typed: &str) {
        self.remote.set_all([(id, typed)]).unwrap_or_else(|error| panic!("{error}"));
        self.gestures();
        self.look();
    }

    /// A parameter's value as it is shown, or what a text field holds.
    pub fn setting(&self, id: &str) -> String {
        let info = self.remote.info();
        match (info.param(id), info.text_field(id)) {
            (Some(param), _) => param.show(self.remote.position(param)),
            (_, Some(field)) => self.remote.text(field),
            _ => panic!("{}", info.unknown_id(id)),
        }
    }

    /// The gestures that the host has seen since the last call, each with its parameter's ID.
    pub fn gestures(&self) -> Vec<(&'static str, Gesture)> {
        self.plugin.take_gestures()
    }

    /// Whether the host has been told, since the last call, that the song has changed.
    pub fn has_marked_the_song(&self) -> bool {
        self.plugin.take_changed_mark()
    }

    /// Runs the plugin on a held note and a saw wave, drawing twenty times a second.
    pub fn play(&mut self, seconds: f32) {
        self.plugin.set_key(57, true);
        self.run(seconds, |frame| (frame % 218) as f32 / 436.0 - 0.25);
        self.plugin.set_key(57, false);
    }

    /// Presses or lifts a key from the host's side.
    pub fn set_key(&mut self, key: u8, is_down: bool) {
        self.plugin.set_key(key, is_down);
    }

    /// Does to the plugin what closing the window and opening it again does.
    pub fn reopen(&mut self) {
        self.watch = self.remote.watch();
    }

    /// Moves a MIDI controller, and runs the plugin for a moment.
    pub fn move_controller(&mut self, number: u8, value: f32) {
        self.plugin.set_controller(number, value);
        self.rest(3.0 * FRAME_SECONDS);
    }

    /// Runs the plugin on silence, with no key down.
    pub fn rest(&mut self, seconds: f32) {
        self.run(seconds, |_| 0.0);
    }

    fn run(&mut self, seconds: f32, input: impl Fn(usize) -> f32) {
        for _ in 0..(seconds / FRAME_SECONDS).round() as usize {
            let mut left: Vec<f32> =
                (self.frames_played..).take(BLOCK_FRAMES).map(&input).collect();
            let mut right = left.clone();
            self.plugin.process(&mut left, &mut right);
            self.frames_played += BLOCK_FRAMES;
            self.harness.step();
        }
    }

    /// Draws until a change has shown and a popup has found its size.
    pub fn look(&mut self) {
        self.harness.run_steps(3);
    }

    /// Everything that has a name.
    pub fn widgets(&self) -> Vec<Widget> {
        let describe = |node: egui_kittest::Node| {
            let inner = node.accesskit_node();
            let name =
                inner.label().or_else(|| inner.value().filter(|_| inner.role() == Role::Label))?;
            inner.bounding_box().map(|_| Widget { name, role: inner.role(), rect: node.rect() })
        };
        self.harness.root().children_recursive().filter_map(describe).collect()
    }

    /// The topmost thing of that name, captions aside.
    pub fn find(&self, name: &str) -> Option<Widget> {
        self.widgets().into_iter().rfind(|widget| widget.name == name && widget.role != Role::Label)
    }

    /// Where the thing of that name is.
    pub fn rect(&self, name: &str) -> Rect {
        let names = || self.widgets().into_iter().map(|widget| widget.name).collect::<Vec<_>>();
        self.find(name).unwrap_or_else(|| panic!("no {name:?} among {:?}", names())).rect
    }

    /// Whether some text in the window contains `words`.
    pub fn reads(&self, words: &str) -> bool {
        super::painted::texts(self.harness.output()).iter().any(|text| text.words.contains(words))
    }

    /// The curves that are drawn on the thing of that name, from back to front.
    pub fn curves(&self, name: &str) -> Vec<Vec<Pos2>> {
        super::painted::lines(self.harness.output(), self.rect(name))
    }

    /// Clicks the middle of the thing of that name.
    pub fn click(&mut self, name: &str) {
        self.click_at(self.rect(name).center());
    }

    /// Clicks, long enough after the last click not to make a double one.
    pub fn click_at(&mut self, at: Pos2) {
        self.press(at, PointerButton::Primary, 1);
    }

    /// Clicks a button so many times in quick succession.
    pub fn press(&mut self, at: Pos2, button: PointerButton, times: usize) {
        self.move_to(at);
        for pressed in [true, false].repeat(times) {
            self.send(Event::PointerButton {
                pos: at,
                button,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.look();
    }

    /// Drags in a straight line.
    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.move_to(from);
        self.send(Event::PointerButton { pos: from, button, pressed: true, modifiers });
        for step in 1..=4 {
            let at = from.lerp(to, step as f32 / 4.0);
            // As a real window does, when the pointer crosses its edge.
            if !self.harness.ctx.content_rect().contains(at) {
                self.send(Event::PointerGone);
            }
            self.send(Event::PointerMoved(at));
        }
        self.send(Event::PointerButton { pos: to, button, pressed: false, modifiers });
        self.look();
    }

    /// Turns the wheel by so many notches upwards.
    pub fn scroll(&mut self, at: Pos2, notches: f32) {
        self.move_to(at);
        self.send(Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            delta: egui::vec2(0.0, notches),
            modifiers: Modifiers::NONE,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        });
        self.look();
    }

    /// Presses and lifts a key.
    pub fn key(&mut self, key: Key) {
        self.harness.key_press(key);
        self.look();
    }

    /// Replaces what the focused field holds.
    pub fn type_text(&mut self, text: &str) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.send(Event::Text(text.into()));
    }

    /// Types into the text field or the knob of that name, and presses Enter.
    pub fn enter(&mut self, name: &str, text: &str) {
        // A knob's value is at its foot.
        self.click_at(self.rect(name).center_bottom() - egui::vec2(0.0, 7.0));
        self.type_text(text);
        self.key(Key::Enter);
    }

    /// Picks an item from the menu of that name.
    pub fn pick(&mut self, menu: &str, item: &str) {
        let before = self.widgets();
        self.click(menu);
        let is_new = |it: &Widget| !before.iter().any(|old| old.rect == it.rect);
        let entry = self.widgets().into_iter().find(|it| it.name == item && is_new(it));
        self.click_at(entry.map_or_else(|| self.rect(item), |entry| entry.rect).center());
    }

    /// Rests the pointer somewhere until a tip shows.
    pub fn point_at(&mut self, at: Pos2) {
        self.send(Event::PointerGone);
        self.move_to(at);
        let now = self.harness.ctx.input(|input| input.time);
        self.harness.input_mut().time = Some(now + 1.0);
        self.harness.step();
        self.harness.input_mut().time = None;
        self.look();
    }

    /// Sends one event, in a frame of its own.
    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    /// Moves the pointer. A hand takes a second to get anywhere.
    pub fn move_to(&mut self, at: Pos2) {
        let now = self.harness.ctx.input(|input| input.time);
        self.harness.input_mut().time = Some(now + 1.0);
        self.send(Event::PointerMoved(at));
        self.harness.input_mut().time = None;
    }
}
