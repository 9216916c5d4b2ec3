//! What a plugin may ask of this host. Nothing needs an answer: the host calls all the time, and
//! reads the latency after each activation.

use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_host::prelude::{HostExtensions, HostHandlers, MainThreadHandler};

pub(crate) struct Callbacks;

impl HostHandlers for Callbacks {
    type Shared<'a> = ();
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = ();

    fn declare_extensions(extensions: &mut HostExtensions<Self>, _: &()) {
        extensions.register::<HostLatency>();
    }
}

impl MainThreadHandler<'_> for Callbacks {}

impl HostLatencyImpl for Callbacks {
    fn changed(&self) {}
}
