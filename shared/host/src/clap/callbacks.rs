//! What a plugin may ask of this host. Most of it is only written down: the host calls all the
//! time, and reads the latency after each activation.

use super::menu::Menu;
use crate::journal::Journal;
use crate::{Thread, Told};
use clack_extensions::context_menu::{
    ContextMenuBuilder, ContextMenuTarget, HostContextMenu, HostContextMenuImpl,
};
use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::preset_discovery::prelude::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_host::prelude::{
    AudioProcessorHandler, ClapId, HostError, HostExtensions, HostHandlers, MainThreadHandler,
    SharedHandler,
};
use std::ffi::CStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone)]
pub(super) struct Callbacks {
    pub journal: Arc<Journal>,
    pub wants_callback: Arc<AtomicBool>,
    pub wants_flush: Arc<AtomicBool>,
    pub menu: Arc<Menu>,
}

impl HostHandlers for Callbacks {
    type Shared<'a> = Self;
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = Self;

    fn declare_extensions(extensions: &mut HostExtensions<Self>, _: &Self) {
        extensions.register::<HostLatency>().register::<HostGui>().register::<HostParams>();
        extensions.register::<HostState>().register::<HostTail>().register::<HostThreadCheck>();
        extensions.register::<HostPresetLoad>().register::<HostContextMenu>();
    }
}

impl SharedHandler<'_> for Callbacks {
    fn request_restart(&self) {
        self.journal.note(Told::Restart);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {
        self.wants_callback.store(true, Ordering::Release);
    }
}

impl MainThreadHandler<'_> for Callbacks {}

impl AudioProcessorHandler<'_> for Callbacks {}

impl HostLatencyImpl for Callbacks {
    fn changed(&self) {
        self.journal.note(Told::LatencyChanged);
    }
}

impl HostTailImpl for Callbacks {
    fn changed(&mut self) {
        self.journal.note(Told::TailChanged);
    }
}

impl HostStateImpl for Callbacks {
    fn mark_dirty(&self) {
        self.journal.note(Told::Dirty);
    }
}

impl HostParamsImplShared for Callbacks {
    fn request_flush(&self) {
        self.wants_flush.store(true, Ordering::Release);
    }
}

impl HostParamsImplMainThread for Callbacks {
    fn rescan(&self, flags: ParamRescanFlags) {
        if flags.contains(ParamRescanFlags::VALUES) {
            self.journal.note(Told::RescanValues);
        }
        if flags != ParamRescanFlags::VALUES {
            self.journal.note(Told::RescanInfo);
        }
    }

    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostThreadCheckImpl for Callbacks {
    fn is_main_thread(&self) -> bool {
        self.journal.thread() == Thread::Main
    }

    fn is_audio_thread(&self) -> bool {
        self.journal.thread() == Thread::Audio
    }
}

impl HostPresetLoadImpl for Callbacks {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, _: Option<&CStr>) {
        self.journal.note(Told::PresetError);
    }

    fn loaded(&self, _: Location, _: Option<&CStr>) {
        self.journal.note(Told::PresetLoaded);
    }
}

impl HostGuiImpl for Callbacks {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        self.journal.note(Told::Resize(size.width, size.height));
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _: bool) {}
}

/// The menu has no entries.
impl HostContextMenuImpl for Callbacks {
    fn populate(&self, _: ContextMenuTarget, _: &mut ContextMenuBuilder) -> Result<(), HostError> {
        Ok(())
    }

    fn perform(&self, _: ContextMenuTarget, _: ClapId) -> Result<(), HostError> {
        Err(HostError::Message("there is no such entry"))
    }

    fn can_popup(&self) -> bool {
        self.menu.is_offered()
    }

    fn popup(&self, target: ContextMenuTarget, _: i32, x: i32, y: i32) -> Result<(), HostError> {
        self.menu.pop_up(&self.journal, target, [x, y]);
        Ok(())
    }
}
