//! An editor's hold on a running plugin.

use super::monitor::{RouteReading, SoundingKeys, TapFrame};
use super::mts::Mts;
use super::store::{Store, lock};
use crate::engine::Engine;
use crate::settings::Tuning;
use crate::settings::patch::nearest_position;
use crate::settings::routes::ROUTE_COUNT;
use crate::settings::{Info, InputError, Param, Patch, TextField, Values, common};
use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// One step of an edit, as a host records it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// The control is taken.
    Begin,
    /// It moves to a position.
    Move(f32),
    /// It is let go.
    End,
}

/// Tells a host of edits, on whichever thread they are made.
pub(crate) trait Reporter: Send + Sync {
    /// A step of an edit of the parameter at `index`.
    fn gesture(&self, index: usize, gesture: Gesture);
    /// Something that is saved, and is no parameter, has changed.
    fn mark_changed(&self);
    /// Whether the host can show a menu on a parameter.
    fn has_menu(&self) -> bool {
        false
    }
    /// Asks for it.
    fn show_menu(&self, _index: usize, _at: [i32; 2]) {}
}

/// Gives an open window its way to the host, from what the window was opened with.
pub(crate) type Connector = Arc<dyn Fn(&dyn Any) -> Option<Arc<dyn Reporter>> + Send + Sync>;

/// Reads and changes a plugin from any thread but the audio thread. Clones share the plugin.
#[derive(Clone)]
pub struct Remote {
    store: Arc<Store>,
    reporter: Option<Arc<dyn Reporter>>,
    connector: Connector,
}

/// While one of these lives, the plugin feeds pictures and audio to its editor. Its end lifts the
/// editor's key, since a window can close under a pressed button.
pub struct Watch(Arc<Store>);

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.keyboard.lift();
        self.0.monitor.watchers.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Remote {
    /// One whose edits reach nobody until it is [`Self::connected`].
    pub(crate) fn new(store: Arc<Store>, connector: Connector) -> Self {
        Self { store, reporter: None, connector }
    }

    pub(crate) fn reporting_to(store: Arc<Store>, reporter: Arc<dyn Reporter>) -> Self {
        Self {
            store,
            reporter: Some(reporter.clone()),
            connector: Arc::new(move |_| Some(reporter.clone())),
        }
    }

    pub(crate) fn disconnected(&self) -> Self {
        Self { reporter: None, ..self.clone() }
    }

    pub(crate) fn connected_through(&self, host: &dyn Any) -> Self {
        Self { reporter: (self.connector)(host), ..self.clone() }
    }

    /// The plugin's description.
    pub fn info(&self) -> &'static Info {
        self.store.info
    }

    /// A number that changes whenever there is something new to show. The audio thread cannot
    /// wake a window without a lock, so an editor polls this, which is cheap.
    pub fn revision(&self) -> u32 {
        self.store.monitor.touches.load(Ordering::Acquire).wrapping_add(self.store.param_changes())
    }

    /// Where a knob stands. It follows edits at once, even while the host is idle.
    pub fn position(&self, param: &Param) -> f32 {
        let Some(index) = self.info().index_of(param) else { return param.default_position() };
        self.store.position(index)
    }

    /// The values of all parameters, without Adapt.
    pub fn values(&self) -> Values {
        Values::at(self.info(), &self.positions())
    }

    fn positions(&self) -> Vec<f32> {
        self.info().params.iter().map(|param| self.position(param)).collect()
    }

    /// Takes one step of an edit.
    pub fn gesture(&self, param: &Param, mut gesture: Gesture) {
        let (Some(index), Some(reporter)) = (self.info().index_of(param), &self.reporter) else {
            return;
        };
        if let Gesture::Move(position) = &mut gesture {
            *position = nearest_position(param, *position);
            self.store.adopt_settings();
            self.store.note_edit(index, *position);
        }
        reporter.gesture(index, gesture);
    }

    /// Makes a whole edit.
    pub fn set_position(&self, param: &Param, position: f32) {
        for gesture in [Gesture::Begin, Gesture::Move(position), Gesture::End] {
            self.gesture(param, gesture);
        }
    }

    /// What a text field holds.
    pub fn text(&self, field: &TextField) -> String {
        let index = self.info().texts.iter().position(|known| known.id == field.id);
        index.map_or(field.default.into(), |index| self.store.main_state().texts[index].clone())
    }

    /// The text fields as the engine `E` has them.
    pub fn parsed_texts<E: Engine>(&self) -> Option<Arc<E::Texts>> {
        self.store.main_state().handed.texts.clone().downcast().ok()
    }

    /// Sets parameters and text fields from text, all or none.
    pub fn set_all<'a>(
        &self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), InputError> {
        let mut patch = self.patch();
        patch.set_all(settings)?;
        self.apply(&patch);
        Ok(())
    }

    /// Sets a text field. After an error the sound goes on as it was.
    pub fn set_text(&self, field: &TextField, text: &str) -> Result<(), InputError> {
        let mut patch = self.patch();
        patch.set(field.id, text)?;
        self.take_texts(&patch)
    }

    fn take_texts(&self, patch: &Patch) -> Result<(), InputError> {
        self.store.take_texts(patch).map(|()| self.mark_changed())
    }

    fn mark_changed(&self) {
        self.store.adopt_settings();
        self.reporter.iter().for_each(|reporter| reporter.mark_changed());
    }

    /// All settings as they are now.
    pub fn patch(&self) -> Patch {
        self.store.patch()
    }

    /// Takes all of a patch but its bypass, with one whole edit for each parameter that differs.
    pub fn apply(&self, patch: &Patch) {
        self.store.main_state().replacements += 1;
        let now = self.patch();
        let moved = (self.info().params.iter())
            .filter(|param| param.key != common::BYPASS.key)
            .filter(|param| {
                param.value_at(patch.position(param)) != param.value_at(now.position(param))
            });
        moved.for_each(|param| self.set_position(param, patch.position(param)));
        if patch.texts != now.texts {
            self.take_texts(patch).unwrap_or_else(|error| self.set_notice(Some(error)));
        }
    }

    /// The IDs of the parameters and text fields that presets leave alone.
    pub fn locks(&self) -> Vec<&'static str> {
        self.store.main_state().locks.ids()
    }

    /// Locks or frees the parameter or text field with an ID. Locks are saved with the project.
    pub fn set_lock(&self, id: &str, is_locked: bool) {
        self.store.main_state().locks.set(self.info(), id, is_locked);
        self.mark_changed();
    }

    /// A preset's settings, with those that are locked as they are now.
    pub fn keeping_locks(&self, wanted: &Patch) -> Patch {
        self.store.keeping_locks(wanted)
    }

    /// A number that changes whenever a whole patch or state is taken, from the editor or the host.
    pub fn replacements(&self) -> u64 {
        self.store.main_state().replacements
    }

    /// The name of the preset that was loaded last, or nothing.
    pub fn preset_name(&self) -> String {
        self.store.main_state().preset_name.clone()
    }

    /// Keeps a preset's name with the project.
    pub fn set_preset_name(&self, name: &str) {
        let before = std::mem::replace(&mut self.store.main_state().preset_name, name.into());
        if before != name {
            self.mark_changed();
        }
    }

    /// The window's size in points, as it was saved. It may be anything.
    pub fn window_size(&self) -> Option<[u32; 2]> {
        self.store.main_state().window_size
    }

    /// Keeps the window's size with the project.
    pub fn set_window_size(&self, size: [u32; 2]) {
        self.store.main_state().window_size = Some(size);
    }

    /// The editor's zoom, as it was saved. It may be anything.
    pub fn zoom_percent(&self) -> Option<u32> {
        self.store.main_state().zoom_percent
    }

    /// Keeps the editor's zoom with the project.
    pub fn set_zoom_percent(&self, percent: u32) {
        self.store.main_state().zoom_percent = Some(percent);
        self.store.monitor.touch();
    }

    /// Whether the host can show a menu of its own on a parameter.
    pub fn has_host_menu(&self) -> bool {
        self.reporter.as_ref().is_some_and(|reporter| reporter.has_menu())
    }

    /// Asks for that menu, at a place in the window in pixels, or on macOS in points. The host may
    /// run a loop inside this call, and draw or close the editor from it, so hold no lock.
    pub fn show_host_menu(&self, param: &Param, at: [i32; 2]) {
        if let (Some(index), Some(reporter)) = (self.info().index_of(param), &self.reporter) {
            reporter.show_menu(index, at);
        }
    }

    /// What the user should be told, such as why a saved state was refused.
    pub fn notice(&self) -> Option<InputError> {
        self.store.main_state().notice.clone()
    }

    /// Posts or dismisses the notice.
    pub fn set_notice(&self, notice: Option<InputError>) {
        self.store.main_state().notice = notice;
        self.store.monitor.touch();
    }

    /// Starts the feed of pictures and audio.
    pub fn watch(&self) -> Watch {
        self.drain_taps(&mut Vec::new());
        self.store.monitor.watchers.fetch_add(1, Ordering::Relaxed);
        Watch(self.store.clone())
    }

    /// The latest [`Engine::Picture`].
    pub fn picture<E: Engine>(&self) -> E::Picture {
        let mut snapshots = lock(&self.store.monitor.snapshots);
        snapshots.read().picture.downcast_ref().cloned().unwrap_or_default()
    }

    /// What the Adapt routes are doing.
    pub fn routes(&self) -> [RouteReading; ROUTE_COUNT] {
        lock(&self.store.monitor.snapshots).read().routes
    }

    /// Plays a key from the editor, in place of the one before. Velocity is from 1 to 127.
    pub fn press_key(&self, key: u8, velocity: u8) {
        self.store.keyboard.press(key, velocity);
    }

    /// Lets go of that key.
    pub fn lift_key(&self) {
        self.store.keyboard.lift();
    }

    /// The notes that sound, whoever plays them.
    pub fn sounding_keys(&self) -> SoundingKeys {
        lock(&self.store.monitor.snapshots).read().keys
    }

    /// The MIDI controller that moved last, behind a count that changes with each move.
    pub fn last_controller(&self) -> Option<(u32, u8)> {
        self.store.monitor.last_controller()
    }

    /// What the `tuning` and `keymap` fields say.
    pub fn tuning(&self) -> Tuning {
        self.store.main_state().handed.shell_texts.tuning.clone()
    }

    /// The pitches that an MTS-ESP master gives the first channel, if one is there to be followed.
    pub fn master_tuning(&self) -> Option<Tuning> {
        Mts::with_master().map(|master| Tuning::from_fn(|key| master.note(0, key)))
    }

    /// The sample rate of the taps.
    pub fn rate_hz(&self) -> f64 {
        lock(&self.store.monitor.snapshots).read().rate_hz
    }

    /// Appends the audio since the last call. It stops coming after a second of silence.
    pub fn drain_taps(&self, frames: &mut Vec<TapFrame>) {
        let mut taps = lock(&self.store.monitor.taps);
        let count = taps.slots();
        frames.extend(taps.read_chunk(count).into_iter().flatten());
    }
}
