//! The entry points of a VST3 library, and its factory.

use super::super::guard::shielded;
use super::super::{Blueprint, Exportable};
use super::answer;
use super::component::Component;
use crate::link::store::lock;
use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::PluginInfo;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::Mutex;
use vst3::Steinberg::Vst::IComponent;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

/// Defines the entry points of a VST3 library that holds one plugin.
#[doc(hidden)]
#[macro_export]
macro_rules! export_vst3 {
    ($plugin:ty) => {
        #[unsafe(no_mangle)]
        extern "system" fn GetPluginFactory() -> *mut std::ffi::c_void {
            $crate::vst3_factory::<$plugin>()
        }

        #[cfg(all(unix, not(target_os = "macos")))]
        $crate::export_vst3!(@nothing_to_do ModuleEntry(_: *mut std::ffi::c_void), ModuleExit());
        #[cfg(target_os = "macos")]
        $crate::export_vst3!(@nothing_to_do bundleEntry(_: *mut std::ffi::c_void), bundleExit());
        #[cfg(windows)]
        $crate::export_vst3!(@nothing_to_do InitDll(), ExitDll());
    };
    (@nothing_to_do $($name:ident $arguments:tt),+) => {$(
        #[unsafe(no_mangle)]
        extern "system" fn $name $arguments -> bool {
            true
        }
    )+};
}

/// A new `IPluginFactory`, which the host comes to own.
#[doc(hidden)]
pub fn vst3_factory<P: Vst3Plugin + Exportable>() -> *mut c_void {
    let factory = Factory {
        info: PluginInfo::for_plugin::<P>(),
        blueprint: P::blueprint(),
        run_loop: None.into(),
    };
    let pointer = ComWrapper::new(factory).to_com_ptr::<IPluginFactory>();
    pointer.map_or(null_mut(), |pointer| pointer.into_raw().cast())
}

struct Factory {
    info: PluginInfo,
    blueprint: Blueprint,
    run_loop: Mutex<Option<ComPtr<Linux::IRunLoop>>>,
}

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, Some(self.info.create_factory_info())) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, index: i32, place: *mut PClassInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, (index == 0).then(|| self.info.create_class_info())) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        place: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: a class ID is 16 bytes, and the host passes room for the answer. Asking the new
        // object for the interface gives the host a reference of its own.
        shielded(kInternalError, || unsafe {
            if interface.is_null() || answer(place, Some(null_mut())) != kResultOk {
                return kInvalidArgument;
            }
            if class.cast::<[u8; 16]>().as_ref() != Some(self.info.cid) {
                return kNoInterface;
            }
            let instance = ComWrapper::new(Component::new(self.blueprint));
            instance.edits.offer_run_loop(lock(&self.run_loop).clone());
            let Some(component) = instance.as_com_ref::<IComponent>() else { return kNoInterface };
            let this = component.as_ptr().cast::<FUnknown>();
            ((*(*this).vtbl).queryInterface)(this, interface.cast(), place)
        })
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, place: *mut PClassInfo2) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, (index == 0).then(|| self.info.create_class_info_2())) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, place: *mut PClassInfoW) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, (index == 0).then(|| self.info.create_class_info_unicode())) }
    }

    unsafe fn setHostContext(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host passes itself, or null.
        *lock(&self.run_loop) = unsafe { ComRef::from_raw(context) }.and_then(|it| it.cast());
        kResultOk
    }
}
