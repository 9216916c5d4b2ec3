//! The VST3 entry points. They hand out the framework's own wrapper, with a guard in front.
//!
//! A host may pass null for the channels of a bus that is switched off, or leave the bus out. Hosts
//! built on JUCE do so for an unused sidechain, and nice-plug 0.4 would read from it and crash.

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0 as Channels, IAudioProcessor, IAudioProcessorVtbl,
    ProcessData,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    kInvalidArgument, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};
use nice_plug::wrapper::vst3::{PluginInfo, Wrapper};
use std::ffi::c_void;
use std::marker::PhantomData;
use std::ptr::null_mut;
use std::sync::OnceLock;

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
pub fn vst3_factory<P: Vst3Plugin>() -> *mut c_void {
    let factory = Factory::<P> { info: PluginInfo::for_plugin::<P>(), plugin: PhantomData };
    let pointer = ComWrapper::new(factory).to_com_ptr::<IPluginFactory>();
    pointer.map_or(null_mut(), |pointer| pointer.into_raw().cast())
}

struct Factory<P> {
    info: PluginInfo,
    plugin: PhantomData<fn() -> P>,
}

impl<P: Vst3Plugin> Class for Factory<P> {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Answers a question about the class at `index`, of which there is one.
///
/// # Safety
/// `place` is null, or may be written to.
unsafe fn answer<T>(index: i32, place: *mut T, value: T) -> tresult {
    if index != 0 || place.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: as the caller promises.
    unsafe { place.write(value) };
    kResultOk
}

impl<P: Vst3Plugin> IPluginFactoryTrait for Factory<P> {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(0, place, self.info.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, index: i32, place: *mut PClassInfo) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(index, place, self.info.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        place: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: a class ID is 16 bytes.
        let is_ours = unsafe { class.cast::<[u8; 16]>().as_ref() } == Some(self.info.cid);
        if !is_ours || interface.is_null() || place.is_null() {
            return kInvalidArgument;
        }
        let instance = ComWrapper::new(Wrapper::<P>::new());
        let Some(processor) = instance.as_com_ref::<IAudioProcessor>() else {
            return kInvalidArgument;
        };
        let this = processor.as_ptr();
        // SAFETY: nothing else knows the instance yet, and the new table only forwards to the old.
        // Asking for the interface gives the host a reference of its own.
        unsafe {
            let original = *(*this).vtbl;
            let guarded = IAudioProcessorVtbl { process, ..original };
            (*this).vtbl =
                std::ptr::from_ref(TABLES.get_or_init(|| Tables { guarded, original })).cast();
            (original.base.queryInterface)(this.cast(), interface.cast(), place)
        }
    }
}

impl<P: Vst3Plugin> IPluginFactory2Trait for Factory<P> {
    unsafe fn getClassInfo2(&self, index: i32, place: *mut PClassInfo2) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(index, place, self.info.create_class_info_2()) }
    }
}

impl<P: Vst3Plugin> IPluginFactory3Trait for Factory<P> {
    unsafe fn getClassInfoUnicode(&self, index: i32, place: *mut PClassInfoW) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(index, place, self.info.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

/// The methods that the host sees come first, so that a pointer to them also leads to the others.
#[repr(C)]
struct Tables {
    guarded: IAudioProcessorVtbl,
    original: IAudioProcessorVtbl,
}

/// One will do, since a library holds one plugin.
static TABLES: OnceLock<Tables> = OnceLock::new();

const NO_BUS: AudioBusBuffers = AudioBusBuffers {
    numChannels: 0,
    silenceFlags: 0,
    __field0: Channels { channelBuffers32: null_mut() },
};

/// # Safety
/// `this` comes from the factory, and `data` from a host that follows the specification.
unsafe extern "system" fn process(this: *mut IAudioProcessor, data: *mut ProcessData) -> tresult {
    // SAFETY: as the caller promises. Only a copy of the host's description is changed.
    unsafe {
        let Some(mut data) = data.as_ref().copied() else { return kInvalidArgument };
        let mut inputs = [0, 1].map(|index| usable_bus(data.inputs, data.numInputs, index));
        let mut output = usable_bus(data.outputs, data.numOutputs, 0);
        if inputs[0].numChannels == 0 {
            // The framework works in place, and would take what lies in the output for the input.
            for &channel in channels(&output) {
                channel.write_bytes(0, data.numSamples.max(0) as usize);
            }
        }
        (data.inputs, data.outputs) = (inputs.as_mut_ptr(), &raw mut output);
        ((*(*this).vtbl.cast::<Tables>()).original.process)(this, &raw mut data)
    }
}

/// The bus at `index`, or one without channels if any of it is missing.
///
/// # Safety
/// `buses` is null, or points to `count` buses.
unsafe fn usable_bus(buses: *const AudioBusBuffers, count: i32, index: i32) -> AudioBusBuffers {
    if buses.is_null() || index >= count {
        return NO_BUS;
    }
    // SAFETY: the index is in range, and the host has described the bus.
    unsafe {
        let bus = *buses.offset(index as isize);
        let channels = channels(&bus);
        if channels.is_empty() || channels.contains(&null_mut()) { NO_BUS } else { bus }
    }
}

/// # Safety
/// The bus's list is null, or as long as the bus says.
unsafe fn channels(bus: &AudioBusBuffers) -> &[*mut f32] {
    // SAFETY: as the caller promises. The plugins only accept 32-bit samples.
    unsafe {
        let list = bus.__field0.channelBuffers32;
        if list.is_null() {
            &[]
        } else {
            std::slice::from_raw_parts(list, bus.numChannels.max(0) as usize)
        }
    }
}
