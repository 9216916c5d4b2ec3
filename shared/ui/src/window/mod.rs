//! The adapter to the plugin framework's windows.
//!
//! The framework's own editor fixes its size before a saved state is loaded, and never says that
//! it has closed. So each opening gets a new one, and the end of its window is the sign.

mod ending;
mod handle;
#[cfg(windows)]
mod keys;
mod requests;
mod watcher;

use std::error::Error;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bitloam_shell::{Face, Remote};
use egui::Vec2;
use keyboard_types::NamedKey;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp, RepaintNotifier,
    create_egui_editor,
};

use self::ending::Life;
use self::handle::{Handle, Window};
use self::watcher::Watcher;
use crate::{App, DEFAULT_SIZE, MAX_SIZE, MIN_SIZE, View};

/// The face of a plugin whose view is `V`: `plugin!(effect Crusher, Editor<CrusherView>)`.
pub struct Editor<V>(PhantomData<V>);

impl<V: View> Editor<V> {
    /// The editor with no window, for tests to draw.
    #[doc(hidden)]
    pub fn app(remote: Remote) -> App {
        App::new::<V>(remote)
    }
}

impl<V: View> Face for Editor<V> {
    type Editor = Opener;

    fn editor(remote: Remote) -> Option<Opener> {
        let shared = Shared {
            app: Mutex::new(None),
            asked: Mutex::new(None),
            scale: Mutex::new(Scale { actual: 1.0, told: 1.0, suggested: None }),
        };
        Some(Opener { remote, new_app: App::new::<V>, shared: Arc::new(shared) })
    }

    fn expect_scale(opener: &Opener, scale: f64) {
        lock(&opener.shared.scale).actual = scale;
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
    /// A size in points that the editor has asked for, and of which the host has yet to hear.
    asked: Mutex<Option<Vec2>>,
    scale: Mutex<Scale>,
}

/// Pixels to a point.
struct Scale {
    /// In the latest window.
    actual: f64,
    /// In the size that the host was last given.
    told: f64,
    /// What the host last said.
    suggested: Option<f64>,
}

impl Opener {
    fn points(&self) -> Vec2 {
        let saved = self.remote.window_size().map(|size| Vec2::from(size.map(|side| side as f32)));
        saved.unwrap_or(DEFAULT_SIZE).clamp(MIN_SIZE, MAX_SIZE)
    }
}

impl nice_plug::editor::Editor for Opener {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        host_context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        lock(&self.shared.app).get_or_insert_with(|| (self.new_app)(self.remote.clone()));
        let host = host.map(|host| requests::filter(host, self.shared.clone()));
        let repaint = RepaintNotifier::new();
        let (life, _ending) = ending::pair();
        let window = OpenWindow {
            life: Some(life),
            remote: self.remote.clone(),
            shared: self.shared.clone(),
            opened_at: Some(self.points()),
            #[cfg(windows)]
            keys: None,
            _watcher: Watcher::start(self.remote.clone(), repaint.clone())?,
        };
        let settings = EguiNiceSettings::new()
            .with_tile(self.remote.info().about.name)
            .with_resize_hint(self.resize_hint());
        let (points, has_parent) = (self.points(), parent.is_some());
        let state = EguiEditorState::from_size(logical(points), 1.0);
        let editor = create_egui_editor(state, repaint, settings, window).ok_or("no editor")?;
        // Given at once, the host's scale would shrink the contents instead of growing the window.
        let SpawnedEditor { handle, window } =
            editor.spawn(parent, wait_for_parent, None, host_context, host)?;
        let window = Window { inner: window, _ending };
        let handle = Handle { inner: handle, shared: self.shared.clone(), points };
        if let Some(scale) = fallback_scale {
            handle.set_fallback_scale_factor(scale, &window)?;
        }
        if has_parent {
            handle.fit_to_parent(&window)?;
        }
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        let size = logical(self.points());
        let mut scale = lock(&self.shared.scale);
        scale.told = scale.actual;
        NativeSize::from_size(size.into(), scale.actual)
    }

    fn resize_hint(&self) -> ResizeHint {
        resize_hint()
    }
}

struct OpenWindow {
    /// Not connected to the host, and so safe to keep when the window has gone.
    remote: Remote,
    shared: Arc<Shared>,
    /// The size that it should have, until its first frame.
    opened_at: Option<Vec2>,
    #[cfg(windows)]
    keys: Option<keys::Keys>,
    /// Until the window is built.
    life: Option<Life>,
    _watcher: Watcher,
}

impl OpenWindow {
    /// A host asks for the size before there is a window to know the screen's scale. On X11 and Windows
    /// it is only sure to hear again if the window resizes itself, so that moves by a point and back.
    fn sizes_to_tell(&mut self, ctx: &egui::Context) -> Option<[Vec2; 2]> {
        let size = self.opened_at.take().unwrap_or(ctx.content_rect().size());
        let scale = &mut *lock(&self.shared.scale);
        let is_misinformed = std::mem::replace(&mut scale.told, scale.actual) != scale.actual;
        let step = if size.y < MAX_SIZE.y { Vec2::DOWN } else { Vec2::UP };
        (is_misinformed && !cfg!(target_os = "macos")).then_some([size + step, size])
    }
}

impl NiceEguiApp for OpenWindow {
    fn build(
        &mut self,
        ctx: egui::Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(life) = self.life.take() {
            life.tie_to_this_thread();
        }
        lock(&self.shared.scale).actual = frame.baseview_window().size().scale_factor;
        #[cfg(windows)]
        {
            self.keys = keys::Keys::share(frame);
        }
        frame.set_clear_color(crate::theme::BACKGROUND.into());
        if let Some(app) = &mut *lock(&self.shared.app) {
            app.model.remote = self.remote.connected(host);
            app.resizer = Default::default();
            app.model.sound.take();
            app.model.toast.take();
            app.model.forget_listing();
            app.preparation()(&ctx);
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let sizes = self.sizes_to_tell(ui.ctx());
        if let Some(app) = &mut *lock(&self.shared.app) {
            app.resizer.wanted.extend(sizes.into_iter().flatten());
            app.show(ui);
            if let Some(size) = app.resizer.asked.take() {
                *lock(&self.shared.asked) = Some(size);
            }
        }
        #[cfg(windows)]
        self.keys.iter().for_each(|keys| keys.capture(key_capture(ui.ctx())));
        frame.set_key_capture(key_capture(ui.ctx()));
    }

    fn resized(&mut self, size: WindowSize) {
        lock(&self.shared.scale).actual = size.scale_factor;
        let points = [size.logical.width, size.logical.height];
        self.remote.set_window_size(points.map(|side| side.round() as u32));
    }
}

impl Drop for OpenWindow {
    fn drop(&mut self) {
        if let Some(app) = &mut *lock(&self.shared.app) {
            // A window may be closed in the middle of a drag.
            app.model.finish_edit(None);
            app.model.remote = self.remote.clone();
        }
    }
}

/// Keys are the host's, but for text, and for the arrows and Enter of a control that has the focus.
#[doc(hidden)]
pub fn key_capture(ctx: &egui::Context) -> KeyCapture {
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

fn resize_hint() -> ResizeHint {
    ResizeHint::resizable()
        .with_min_max_logical_size(Some(logical(MIN_SIZE)), Some(logical(MAX_SIZE)))
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
