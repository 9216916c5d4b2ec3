//! What the host hears from the window.

use std::sync::Arc;

use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use nice_plug_egui::baseview::{HandlerError, WindowSize, host};

use super::Shared;

struct Requests {
    host: Box<dyn HostCallbacks>,
    shared: Arc<Shared>,
}

struct Caller(Box<dyn HostMainThreadCaller>);

pub(super) fn adapt(host: HostMethods, shared: Arc<Shared>) -> host::Host {
    host::Host::new()
        .with_callbacks(Requests { host: host.callbacks, shared })
        .with_main_thread(Caller(host.main_thread_caller))
}

impl host::HostCallbacks for Requests {
    /// On X11 the window library takes every change of size for a request. JUCE hosts put the
    /// window back until they have answered, which would be a request too, and the two would never
    /// agree. So there only the sizes that the editor asked for are passed on.
    fn request_resize(&mut self, new: WindowSize) -> Result<(), HandlerError> {
        let size = match self.shared.geometry.take_asked() {
            _ if !cfg!(target_os = "linux") => new.physical.into(),
            Some(asked) => asked.into(),
            None => return Ok(()),
        };
        self.host.request_resize(size, new.scale_factor).map_err(HandlerError::from_boxed)
    }

    fn destroyed(&mut self) {
        self.host.destroyed();
    }
}

impl host::HostMainThreadCaller for Caller {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}
