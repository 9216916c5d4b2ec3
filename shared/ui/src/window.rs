//! The adapter to the plugin framework's windows.
//!
//! The framework's own editor fixes its size before a saved state is loaded, and never says that
//! it has closed. So each opening gets a new one, and the end of its window is the sign.

use std::error::Error;
use std::marker::PhantomData;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bitloam_shell::{Face, Remote};
use egui::Vec2;
use keyboard_types::NamedKey;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp,
    RepaintNotifier, create_egui_editor,
};

use crate::{App, DEFAULT_SIZE, MAX_SIZE, MIN_SIZE, View};

const POLL_INTERVAL: Duration = Duration::from_millis(16);

/// The face of a plugin whose view is `V`: `plugin!(effect Crusher, Editor<CrusherView>)`.
pub struct Editor<V>(PhantomData<V>);

impl<V: View> Editor<V> {
    /// The editor with no window, for tests to draw.
    pub fn app(remote: Remote) -> App {
        App::new::<V>(remote)
    }
}

impl<V: View> Face for Editor<V> {
    type Editor = Opener;

    fn editor(remote: Remote) -> Option<Opener> {
        let shared = Shared { app: Mutex::new(None), scale: Mutex::new(1.0) };
        Some(Opener { remote, new_app: App::new::<V>, shared: Arc::new(shared) })
    }
}

/// What opens an editor's windows.
pub struct Opener {
    remote: Remote,
    new_app: fn(Remote) -> App,
    shared: Arc<Shared>,
}

struct Shared {
    /// Made for the first window, so that an editor that is never opened costs nothing.
    app: Mutex<Option<App>>,
    /// Pixels to a point, in the latest window.
    scale: Mutex<f64>,
}

impl Opener {
    fn logical_size(&self) -> LogicalSize<f32> {
        let saved = self.remote.window_size().map(|size| Vec2::from(size.map(|side| side as f32)));
        logical(saved.unwrap_or(DEFAULT_SIZE).clamp(MIN_SIZE, MAX_SIZE))
    }
}

impl nice_plug::editor::Editor for Opener {
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        host_context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<EguiEditorHandle>, Box<dyn Error>> {
        lock(&self.shared.app).get_or_insert_with(|| (self.new_app)(self.remote.clone()));
        let repaint = RepaintNotifier::new();
        let window = OpenWindow {
            remote: self.remote.clone(),
            shared: self.shared.clone(),
            _watcher: Watcher::start(self.remote.clone(), repaint.clone())?,
        };
        let settings = EguiNiceSettings::new()
            .with_tile(self.remote.info().about.name)
            .with_resize_hint(self.resize_hint());
        let state = EguiEditorState::from_size(self.logical_size(), 1.0);
        let editor = create_egui_editor(state, repaint, settings, window).ok_or("no editor")?;
        editor.spawn(parent, wait_for_parent, fallback_scale, host_context, host)
    }

    fn size(&self) -> NativeSize<u32> {
        NativeSize::from_size(self.logical_size().into(), *lock(&self.shared.scale))
    }

    fn resize_hint(&self) -> ResizeHint {
        let (min, max) = (logical(MIN_SIZE), logical(MAX_SIZE));
        ResizeHint::resizable().with_min_max_logical_size(Some(min), Some(max))
    }
}

struct OpenWindow {
    /// Not connected to the host, and so safe to keep when the window has gone.
    remote: Remote,
    shared: Arc<Shared>,
    _watcher: Watcher,
}

impl NiceEguiApp for OpenWindow {
    fn build(
        &mut self,
        ctx: egui::Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        *lock(&self.shared.scale) = frame.baseview_window().size().scale_factor;
        frame.set_clear_color(crate::theme::BACKGROUND.into());
        if let Some(app) = &mut *lock(&self.shared.app) {
            app.desk.remote = self.remote.connected(host);
            app.desk.sound.take();
            app.desk.forget_listing();
            app.preparation()(&ctx);
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        if let Some(app) = &mut *lock(&self.shared.app) {
            app.show(ui);
        }
        frame.set_key_capture(key_capture(ui.ctx()));
    }

    fn resized(&mut self, size: WindowSize) {
        *lock(&self.shared.scale) = size.scale_factor;
        let points = [size.logical.width, size.logical.height];
        self.remote.set_window_size(points.map(|side| side.round() as u32));
    }
}

impl Drop for OpenWindow {
    fn drop(&mut self) {
        if let Some(app) = &mut *lock(&self.shared.app) {
            // A window may be closed in the middle of a drag.
            app.desk.finish_edit(None);
            app.desk.remote = self.remote.clone();
        }
    }
}

/// Keys are the host's, but for text, and for the arrows and Enter of a control that has the focus.
fn key_capture(ctx: &egui::Context) -> KeyCapture {
    use NamedKey::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter};
    if ctx.text_edit_focused() {
        KeyCapture::CaptureAll
    } else if ctx.memory(|memory| memory.focused().is_some()) {
        KeyCapture::CaptureKeys(
            [ArrowUp, ArrowDown, ArrowLeft, ArrowRight, Enter].map(Key::Named).into(),
        )
    } else {
        KeyCapture::IgnoreAll
    }
}

/// Asks for a frame when the plugin has something new to show, and at no other time.
struct Watcher(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Watcher {
    fn start(remote: Remote, repaint: RepaintNotifier) -> std::io::Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("bitloam editor".into()).spawn(move || {
            let _feed = remote.watch();
            let mut shown = remote.revision();
            while stopped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let latest = remote.revision();
                repaint.request_repaint_with(std::mem::replace(&mut shown, latest) != latest);
            }
        })?;
        Ok(Self(Some((stop, thread))))
    }
}

impl Drop for Watcher {
    /// Waits for the thread, since the host may unload this code next.
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            thread.join().ok();
        }
    }
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
