//! The frame around a view, with the run loop that a host lends to plugins on Linux.

use super::Module;
use crate::Told;
use crate::journal::{Journal, lock};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use vst3::Steinberg::Linux::{
    IEventHandler, IEventHandlerTrait, IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait,
};
use vst3::Steinberg::{
    IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewTrait, ViewRect, kInvalidArgument, kResultOk,
    tresult,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

/// The host's run loop, which can outlive the plugin.
#[derive(Clone)]
pub struct RunLoop {
    pub(super) frame: ComWrapper<Frame>,
    /// Last, since the handlers' code lies in it.
    _module: Arc<Module>,
}

pub(super) struct Frame {
    journal: Arc<Journal>,
    handlers: Mutex<Vec<Handler>>,
}

#[derive(Clone)]
enum Handler {
    Descriptor(ComPtr<IEventHandler>, i32),
    Timer(ComPtr<ITimerHandler>, Duration, Instant),
}

impl Handler {
    /// One object may be registered as both kinds.
    fn identity(&self) -> (bool, usize) {
        match self {
            Self::Descriptor(handler, _) => (false, handler.as_ptr().addr()),
            Self::Timer(handler, ..) => (true, handler.as_ptr().addr()),
        }
    }

    fn take_turn(&mut self) -> bool {
        match self {
            Self::Descriptor(_, descriptor) => is_readable(*descriptor),
            Self::Timer(_, period, last) => {
                let is_due = last.elapsed() >= *period;
                *last = if is_due { Instant::now() } else { *last };
                is_due
            }
        }
    }
}

impl RunLoop {
    pub(super) fn new(journal: Arc<Journal>, module: Arc<Module>) -> Self {
        Self {
            frame: ComWrapper::new(Frame { journal, handlers: Mutex::default() }),
            _module: module,
        }
    }

    /// How many timers and descriptors are registered.
    pub fn handlers(&self) -> usize {
        lock(&self.frame.handlers).len()
    }

    /// Calls each handler that is due, once.
    pub fn serve(&self) {
        let handlers = &self.frame.handlers;
        let due: Vec<Handler> =
            lock(handlers).iter_mut().filter_map(|it| it.take_turn().then(|| it.clone())).collect();
        for handler in due {
            // One handler may take another out.
            if lock(handlers).iter().all(|it| it.identity() != handler.identity()) {
                continue;
            }
            // SAFETY: the handler is registered, and this holds a reference to it.
            unsafe {
                match &handler {
                    Handler::Descriptor(handler, descriptor) => handler.onFDIsSet(*descriptor),
                    Handler::Timer(handler, ..) => handler.onTimer(),
                }
            }
        }
    }
}

#[cfg(unix)]
fn is_readable(descriptor: i32) -> bool {
    let mut watched = libc::pollfd { fd: descriptor, events: libc::POLLIN, revents: 0 };
    // SAFETY: the list has one entry, as its count says.
    unsafe { libc::poll(&mut watched, 1, 0) > 0 && watched.revents & libc::POLLIN != 0 }
}

#[cfg(not(unix))]
fn is_readable(_: i32) -> bool {
    false
}

impl Frame {
    fn register(&self, handler: Option<Handler>) -> tresult {
        let Some(handler) = handler else { return kInvalidArgument };
        lock(&self.handlers).push(handler);
        self.journal.note(Told::Registered);
        kResultOk
    }

    fn unregister(&self, identity: (bool, usize)) -> tresult {
        // They are released outside the lock, since a release may call back.
        let gone: Vec<_> =
            lock(&self.handlers).extract_if(.., |it| it.identity() == identity).collect();
        gone.iter().for_each(|_| self.journal.note(Told::Unregistered));
        if gone.is_empty() { kInvalidArgument } else { kResultOk }
    }
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: the plugin passes its view and a rectangle, or null.
        unsafe {
            let Some((view, &rect)) = ComRef::from_raw(view).zip(size.as_ref()) else {
                return kInvalidArgument;
            };
            let (width, height) = super::size_of(rect);
            self.journal.note(Told::Resize(width, height));
            view.onSize(size)
        }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, descriptor: i32) -> tresult {
        // SAFETY: the plugin passes a handler, or null.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.register(handler.map(|it| Handler::Descriptor(it.to_com_ptr(), descriptor)))
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.unregister((false, handler.addr()))
    }

    unsafe fn registerTimer(&self, handler: *mut ITimerHandler, period_ms: u64) -> tresult {
        // SAFETY: the plugin passes a handler, or null.
        let (handler, period) =
            (unsafe { ComRef::from_raw(handler) }, Duration::from_millis(period_ms));
        self.register(handler.map(|it| Handler::Timer(it.to_com_ptr(), period, Instant::now())))
    }

    unsafe fn unregisterTimer(&self, handler: *mut ITimerHandler) -> tresult {
        self.unregister((true, handler.addr()))
    }
}
