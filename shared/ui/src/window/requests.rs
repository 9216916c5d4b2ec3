//! What the host hears of the window's size.

use std::error::Error;
use std::sync::Arc;

use nice_plug::editor::dpi::{PhysicalSize, Size};
use nice_plug::editor::{HostCallbacks, HostMethods};

use super::{Shared, lock};

/// Passes on only the sizes that the editor asked for.
///
/// On X11 the window library takes every change of size for a request. JUCE hosts put the window
/// back until they have answered, which would be a request too, and the two would never agree.
struct OwnRequests {
    host: Box<dyn HostCallbacks>,
    shared: Arc<Shared>,
}

pub(super) fn filter(mut host: HostMethods, shared: Arc<Shared>) -> HostMethods {
    if cfg!(target_os = "linux") {
        host.callbacks = Box::new(OwnRequests { host: host.callbacks, shared });
    }
    host
}

impl HostCallbacks for OwnRequests {
    fn request_resize(&mut self, _: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let Some(points) = lock(&self.shared.asked).take() else { return Ok(()) };
        let pixels = (points * scale as f32).round();
        let size = PhysicalSize { width: pixels.x as u32, height: pixels.y as u32 };
        self.host.request_resize(Size::Physical(size), scale)
    }

    fn destroyed(&mut self) {
        self.host.destroyed();
    }
}
