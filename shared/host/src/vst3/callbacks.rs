//! What a plugin may ask of this host.

use super::params::Table;
use crate::journal::Journal;
use crate::{ParamId, Told};
use std::ffi::c_void;
use std::sync::Arc;
use vst3::Class;
use vst3::Steinberg::Vst::RestartFlags_::{
    kIoChanged, kLatencyChanged, kParamValuesChanged, kReloadComponent,
};
use vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
    IHostApplication, IHostApplicationTrait, String128,
};
use vst3::Steinberg::{FIDString, TUID, kNotImplemented, kResultOk, tresult};

/// The context that a component is initialised with.
pub(super) struct Application;

impl Class for Application {
    type Interfaces = (IHostApplication,);
}

impl IHostApplicationTrait for Application {
    unsafe fn getName(&self, place: *mut String128) -> tresult {
        let mut name = [0; 128];
        name.iter_mut().zip("Bitloam".encode_utf16()).for_each(|(unit, letter)| *unit = letter);
        // SAFETY: the plugin passes room for the name.
        unsafe { place.write(name) };
        kResultOk
    }

    /// Messages are only needed between the halves of a split plugin.
    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

pub(super) struct Handler {
    pub journal: Arc<Journal>,
    pub table: Arc<Table>,
}

impl Handler {
    fn note(&self, told: Told) -> tresult {
        self.journal.note(told);
        kResultOk
    }
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.note(Told::BeginEdit(ParamId(id)))
    }

    unsafe fn performEdit(&self, id: u32, normalised: f64) -> tresult {
        self.table.post(ParamId(id), normalised);
        self.note(Told::Edit(ParamId(id), self.table.plain(ParamId(id), normalised)))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.note(Told::EndEdit(ParamId(id)))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        let restart = kReloadComponent | kIoChanged;
        for (bits, told) in [
            (restart, Told::Restart),
            (kLatencyChanged, Told::LatencyChanged),
            (kParamValuesChanged, Told::RescanValues),
            (!(restart | kLatencyChanged | kParamValuesChanged), Told::RescanInfo),
        ] {
            if flags & bits != 0 {
                self.note(told);
            }
        }
        kResultOk
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, is_dirty: u8) -> tresult {
        if is_dirty == 0 { kResultOk } else { self.note(Told::Dirty) }
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kResultOk
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kResultOk
    }
}
