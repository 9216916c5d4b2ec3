//! The editor's window, on the framework's window library.
//!
//! The framework's own link from that library to egui throws dropped files away, and leaves no
//! moment outside a frame in which a host's menu could run its loop. So the link is made here.

mod canvas;
mod ending;
mod geometry;
mod handle;
mod input;
#[cfg(windows)]
mod keys;
mod open;
mod pace;
mod requests;
mod watcher;

use std::error::Error;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bitloam_shell::{Face, Remote};
use keyboard_types::NamedKey;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::gl::GlConfig;
use nice_plug_egui::baseview::{self, WindowSettings};
use nice_plug_egui::{Key, KeyCapture};

use self::geometry::Geometry;
use self::handle::{Handle, Window};
use self::open::OpenWindow;
use self::watcher::Watcher;
use crate::{App, View};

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
            geometry: Geometry::new(remote.clone()),
            remote,
            app: Mutex::new(None),
            openings: 0.into(),
            wants_frame: Arc::default(),
        };
        Some(Opener { new_app: App::new::<V>, shared: Arc::new(shared) })
    }

    fn expect_scale(opener: &Opener, scale: f64) {
        opener.shared.geometry.set_scale(scale);
    }
}

/// What opens an editor's windows.
pub struct Opener {
    new_app: fn(Remote) -> App,
    shared: Arc<Shared>,
}

struct Shared {
    /// Not connected to the host, and so safe to keep when a window has gone.
    remote: Remote,
    /// Made for the first window, so that an editor that is never opened costs nothing.
    app: Mutex<Option<App>>,
    geometry: Geometry,
    openings: AtomicU32,
    /// Any thread may set this, and the window's timer looks at it.
    wants_frame: Arc<AtomicBool>,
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
        let shared = self.shared.clone();
        lock(&shared.app).get_or_insert_with(|| (self.new_app)(shared.remote.clone()));
        let host = host.map(|host| requests::adapt(host, shared.clone()));
        let (life, _ending) = ending::pair();
        let watcher = Watcher::start(shared.remote.clone(), shared.wants_frame.clone())?;
        let points = shared.geometry.points();
        let [least, most] = Geometry::limits_at_any_zoom();
        // Given at once, the host's scale would shrink the contents instead of growing the window.
        let settings = WindowSettings::new()
            .with_title(shared.remote.info().about.name)
            .with_size(shared.geometry.zoomed(points))
            .with_min_size::<baseview::dpi::Size>(least)
            .with_max_size::<baseview::dpi::Size>(most)
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_gl_config(GlConfig::default());
        let remote = shared.remote.connected(host_context);
        let build = move |window| {
            life.tie_to_this_thread();
            OpenWindow::new(window, shared, remote, points, watcher)
        };
        let window =
            Window { inner: baseview::Window::create_with_host(settings, build, host)?, _ending };
        let handle = Handle { shared: self.shared.clone(), points };
        if let Some(scale) = fallback_scale {
            handle.set_fallback_scale_factor(scale, &window)?;
        }
        if parent.is_some() {
            handle.fit_to_parent(&window)?;
        }
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.shared.geometry.tell_size()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.shared.geometry.resize_hint()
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

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
