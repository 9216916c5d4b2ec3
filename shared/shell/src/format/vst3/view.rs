//! The editor, embedded in a VST3 host's window.

use super::super::editor::{Editor, Size, Window, parent_window};
use super::super::guard::shielded;
use super::edits::Edits;
use super::run_loop::Registration;
use super::{answer, verdict};
use crate::link::store::lock;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods, dpi};
use std::error::Error;
use std::ffi::{CStr, c_void};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr};
use std::sync::{Arc, Mutex};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else {
    kPlatformTypeX11EmbedWindowID
};

pub(super) struct View {
    editor: Arc<Editor>,
    edits: Arc<Edits>,
    frame: Arc<Frame>,
    /// Whether the editor's one window is this view's.
    is_attached: AtomicBool,
}

/// What a window needs to ask for another size. It holds no reference to the view, which owns it.
#[derive(Default)]
struct Frame {
    host: Mutex<Option<ComPtr<IPlugFrame>>>,
    /// Null once the view has gone.
    view: AtomicPtr<IPlugView>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

/// # Safety
/// Each is null, or ends with a zero.
pub(super) unsafe fn is_named(name: FIDString, wanted: FIDString) -> bool {
    // SAFETY: as the caller promises.
    !name.is_null() && unsafe { CStr::from_ptr(name) == CStr::from_ptr(wanted) }
}

impl View {
    pub fn create(editor: Arc<Editor>, edits: Arc<Edits>) -> Option<ComPtr<IPlugView>> {
        let frame = Arc::<Frame>::default();
        let view = Self { editor, edits, frame: frame.clone(), is_attached: false.into() };
        let view = ComWrapper::new(view).to_com_ptr::<IPlugView>()?;
        frame.view.store(view.as_ptr(), Relaxed);
        Some(view)
    }

    fn window(&self) -> Option<Arc<dyn Window>> {
        self.editor.window().filter(|_| self.is_attached.load(Relaxed))
    }

    /// Older hosts offer their run loop on the frame, and newer ones on their context too.
    fn join_run_loop(&self) {
        self.edits.set_registration(None);
        let frame = lock(&self.frame.host).clone();
        let run_loop = frame.and_then(|frame| frame.cast()).or_else(|| self.edits.run_loop());
        let (editor, edits) = (Arc::downgrade(&self.editor), Arc::downgrade(&self.edits));
        let serve = Arc::new(move || {
            edits.upgrade().inspect(|edits| edits.deliver());
            editor.upgrade().and_then(|editor| editor.window()).inspect(|window| window.serve());
            edits.upgrade().inspect(|edits| edits.serve_menu());
        });
        self.edits
            .set_registration(run_loop.and_then(|run_loop| Registration::new(run_loop, serve)));
        self.edits.set_view(self.frame.view.load(Relaxed));
        self.edits.wake();
    }

    /// Closing the window ends its gestures, which the host must still hear.
    fn detach(&self) -> bool {
        let was_attached = self.is_attached.swap(false, Relaxed);
        if was_attached {
            self.edits.set_view(null_mut());
            self.editor.close();
            self.edits.deliver();
            self.edits.set_registration(None);
        }
        was_attached
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.frame.view.store(null_mut(), Relaxed);
        shielded(false, || self.detach());
    }
}

struct Resizer(Arc<Frame>);

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: dpi::Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let (host, view) = (lock(&self.0.host).clone(), self.0.view.load(Relaxed));
        let host = host.filter(|_| !view.is_null()).ok_or("the view has no frame")?;
        // SAFETY: the frame is the host's, the view is alive, and this is the main thread.
        let result = unsafe { host.resizeView(view, &mut rect(Size::from_size(size, scale))) };
        if result == kResultOk { Ok(()) } else { Err("the host refuses the size".into()) }
    }

    /// VST3 has no way to say so.
    fn destroyed(&mut self) {}
}

struct Waker(Arc<Edits>);

impl HostMainThreadCaller for Waker {
    fn call_main_thread(&mut self) {
        self.0.wake();
    }
}

fn rect(size: Size) -> ViewRect {
    ViewRect { left: 0, top: 0, right: size.width as i32, bottom: size.height as i32 }
}

fn size_of(rect: &ViewRect) -> Size {
    let side = |from: i32, to: i32| to.saturating_sub(from).max(0) as u32;
    Size { width: side(rect.left, rect.right), height: side(rect.top, rect.bottom) }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: the host passes a name.
        verdict(unsafe { is_named(platform, PLATFORM) })
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: the host passes a name.
        let parent = parent_window(parent).filter(|_| unsafe { is_named(platform, PLATFORM) });
        let Some(parent) = parent else { return kInvalidArgument };
        shielded(kInternalError, || {
            let host = HostMethods {
                callbacks: Box::new(Resizer(self.frame.clone())),
                main_thread_caller: Box::new(Waker(self.edits.clone())),
            };
            if !self.editor.open(Some(parent), host) {
                return kResultFalse;
            }
            self.is_attached.store(true, Relaxed);
            self.join_run_loop();
            let is_shown = self.window().is_some_and(|window| window.set_visible(true));
            if !is_shown {
                self.detach();
            }
            verdict(is_shown)
        })
    }

    unsafe fn removed(&self) -> tresult {
        verdict(shielded(false, || self.detach()))
    }

    /// The window takes the mouse and the keys from the system itself.
    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, _: char16, _: i16, _: i16) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyUp(&self, _: char16, _: i16, _: i16) -> tresult {
        kResultFalse
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }

    unsafe fn getSize(&self, place: *mut ViewRect) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, shielded(None, || Some(rect(self.editor.size())))) }
    }

    unsafe fn onSize(&self, wanted: *mut ViewRect) -> tresult {
        // SAFETY: the host passes a size.
        let size =
            unsafe { wanted.as_ref() }.map(size_of).filter(|it| it.width > 0 && it.height > 0);
        let Some(size) = size else { return kInvalidArgument };
        verdict(shielded(false, || {
            self.window().map_or_else(|| size == self.editor.size(), |it| it.set_size(size))
        }))
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host passes its frame, or null.
        let frame = unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr());
        let _old_frame = std::mem::replace(&mut *lock(&self.frame.host), frame);
        if self.window().is_some() {
            shielded((), || self.join_run_loop());
        }
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        verdict(self.editor.resize_hint().can_resize)
    }

    unsafe fn checkSizeConstraint(&self, wanted: *mut ViewRect) -> tresult {
        // SAFETY: the host passes a size that may be changed.
        let Some(wanted) = (unsafe { wanted.as_mut() }) else { return kInvalidArgument };
        let Some(size) = shielded(None, || self.editor.nearest_size(size_of(wanted))) else {
            return kResultFalse;
        };
        wanted.right = wanted.left.saturating_add_unsigned(size.width);
        wanted.bottom = wanted.top.saturating_add_unsigned(size.height);
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        verdict(shielded(false, || self.editor.set_scale(scale.into())))
    }
}
