//! A place in a Linux host's run loop, by which the editor's thread reaches the main thread.

pub(super) const HAS_RUN_LOOP: bool = cfg!(all(unix, not(target_os = "macos")));

#[cfg(all(unix, not(target_os = "macos")))]
pub(super) use with_socket::Registration;
#[cfg(not(all(unix, not(target_os = "macos"))))]
pub(super) use without::Registration;

#[cfg(all(unix, not(target_os = "macos")))]
mod with_socket {
    use crate::format::guard::shielded;
    use std::io::{Read, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::net::UnixStream;
    use std::sync::Arc;
    use vst3::Steinberg::Linux::*;
    use vst3::Steinberg::kResultOk;
    use vst3::{Class, ComPtr, ComWrapper};

    /// Dropping it, on the main thread, takes the handler out of the loop and closes the socket.
    pub struct Registration {
        run_loop: ComPtr<IRunLoop>,
        handler: ComPtr<IEventHandler>,
        /// The end that the host watches, and the end that wakes it.
        socket: Arc<[UnixStream; 2]>,
    }

    /// A host may hold on to this, so it owns nothing that must go.
    struct Handler {
        socket: std::sync::Weak<[UnixStream; 2]>,
        serve: Arc<dyn Fn() + Send + Sync>,
    }

    impl Class for Handler {
        type Interfaces = (IEventHandler,);
    }

    impl IEventHandlerTrait for Handler {
        unsafe fn onFDIsSet(&self, _: FileDescriptor) {
            let Some(socket) = self.socket.upgrade() else { return };
            while (&socket[0]).read(&mut [0; 256]).is_ok_and(|count| count > 0) {}
            // Serving may close the view, and the host may then release this handler.
            let serve = self.serve.clone();
            shielded((), || serve());
        }
    }

    impl Registration {
        pub fn new(run_loop: ComPtr<IRunLoop>, serve: Arc<dyn Fn() + Send + Sync>) -> Option<Self> {
            let socket = Arc::new(<[_; 2]>::from(UnixStream::pair().ok()?));
            socket.iter().try_for_each(|end| end.set_nonblocking(true)).ok()?;
            let handler = Handler { socket: Arc::downgrade(&socket), serve };
            let handler = ComWrapper::new(handler).to_com_ptr::<IEventHandler>()?;
            // SAFETY: the handler and the socket live until they are unregistered.
            let result =
                unsafe { run_loop.registerEventHandler(handler.as_ptr(), socket[0].as_raw_fd()) };
            (result == kResultOk).then(|| Self { run_loop, handler, socket })
        }

        /// A socket that is full will wake the host anyway.
        pub fn wake(&self) {
            _ = (&self.socket[1]).write(&[0]);
        }
    }

    impl Drop for Registration {
        fn drop(&mut self) {
            // SAFETY: this handler was registered there.
            unsafe { self.run_loop.unregisterEventHandler(self.handler.as_ptr()) };
        }
    }
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
mod without {
    use std::sync::Arc;
    use vst3::ComPtr;
    use vst3::Steinberg::Linux::IRunLoop;

    pub enum Registration {}

    impl Registration {
        pub fn new(_: ComPtr<IRunLoop>, _: Arc<dyn Fn() + Send + Sync>) -> Option<Self> {
            None
        }

        pub fn wake(&self) {
            match *self {}
        }
    }
}
