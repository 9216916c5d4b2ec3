//! The entry point of a CLAP library, and its factory of plugins.

use super::super::guard::shielded;
use super::super::{Blueprint, Exportable, Parts, Plugin};
use super::discovery::{self, Provider};
use super::{c_str, lifecycle};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::factory::preset_discovery::{
    CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};
use std::ffi::{c_char, c_void};
use std::marker::PhantomData;
use std::ptr::{from_ref, null};
use std::sync::{Arc, OnceLock};

pub use clap_sys::entry::clap_plugin_entry;

/// Defines the static `clap_entry` for a list of plugin types.
#[macro_export]
macro_rules! export_clap {
    ($($plugin:ty),+ $(,)?) => {
        /// The entry point that CLAP hosts look for.
        #[unsafe(no_mangle)]
        #[used]
        #[allow(non_upper_case_globals)]
        pub static clap_entry: $crate::clap_export::clap_plugin_entry = {
            #[allow(unused_imports)]
            use $crate::clap_export::{ExportForeign as _, Factories, TypeOf};
            static FACTORIES: Factories = Factories::new(|| vec![$(TypeOf::<$plugin>::NEW.export()),+]);

            unsafe extern "C" fn get_factory(id: *const std::ffi::c_char) -> *const std::ffi::c_void {
                // SAFETY: the host passes an ID.
                unsafe { FACTORIES.get(id) }
            }
            $crate::clap_export::entry(get_factory)
        };
    };
}

/// Nothing is set up or taken down, so a host may call those two as often as it likes.
pub const fn entry(
    get_factory: unsafe extern "C" fn(*const c_char) -> *const c_void,
) -> clap_plugin_entry {
    extern "C" fn init(_: *const c_char) -> bool {
        true
    }
    extern "C" fn deinit() {}
    clap_plugin_entry {
        clap_version: clap_sys::version::CLAP_VERSION,
        init: Some(init),
        deinit: Some(deinit),
        get_factory: Some(get_factory),
    }
}

/// One plugin of a library.
pub struct Export {
    descriptor: PluginDescriptor,
    maker: Maker,
}

enum Maker {
    Ours(Blueprint),
    Framework(unsafe fn(*const clap_host) -> *const clap_plugin),
}

/// Picks how a type is exported: its own method comes before that of [`ExportForeign`].
pub struct TypeOf<T>(PhantomData<T>);

impl<T> TypeOf<T> {
    /// It holds nothing but the type.
    pub const NEW: Self = Self(PhantomData);
}

impl<P: Parts> TypeOf<Plugin<P>> {
    /// One of ours.
    pub fn export(self) -> Export {
        let maker = Maker::Ours(Plugin::<P>::blueprint());
        Export { descriptor: PluginDescriptor::for_plugin::<Plugin<P>>(), maker }
    }
}

/// A plugin that was written for the framework alone goes through the framework's wrapper.
pub trait ExportForeign {
    /// Any other.
    fn export(self) -> Export;
}

impl<T: ClapPlugin> ExportForeign for TypeOf<T> {
    fn export(self) -> Export {
        // SAFETY: the host is valid, and the wrapper frees itself when it is destroyed.
        let make = |host| unsafe {
            (*Arc::into_raw(Wrapper::<T>::new(host))).clap_plugin.as_ptr().cast_const()
        };
        Export { descriptor: PluginDescriptor::for_plugin::<T>(), maker: Maker::Framework(make) }
    }
}

/// The factories of one library.
pub struct Factories {
    list: fn() -> Vec<Export>,
    made: OnceLock<(PluginFactory, discovery::Factory)>,
}

/// What the host sees comes first, so that a pointer to it also leads to the rest.
#[repr(C)]
struct PluginFactory {
    raw: clap_plugin_factory,
    exports: Vec<Export>,
}

impl Factories {
    /// The list is made when a host first asks.
    pub const fn new(list: fn() -> Vec<Export>) -> Self {
        Self { list, made: OnceLock::new() }
    }

    /// # Safety
    /// `id` is null, or ends with a zero.
    pub unsafe fn get(&'static self, id: *const c_char) -> *const c_void {
        // SAFETY: as the caller promises.
        let Some(id) = (unsafe { c_str(id) }) else { return null() };
        shielded(null(), || {
            let (plugins, presets) = self.made.get_or_init(|| make_factories((self.list)()));
            if id == CLAP_PLUGIN_FACTORY_ID {
                from_ref(plugins).cast()
            } else if [CLAP_PRESET_DISCOVERY_FACTORY_ID, CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT]
                .contains(&id)
            {
                from_ref(presets).cast()
            } else {
                null()
            }
        })
    }
}

fn make_factories(exports: Vec<Export>) -> (PluginFactory, discovery::Factory) {
    let providers = exports.iter().filter_map(|export| match export.maker {
        Maker::Ours(blueprint) => Some(Provider::new((blueprint.info)())),
        Maker::Framework(_) => None,
    });
    let presets = discovery::Factory::new(providers.collect());
    let raw = clap_plugin_factory {
        get_plugin_count: Some(count),
        get_plugin_descriptor: Some(descriptor),
        create_plugin: Some(create),
    };
    (PluginFactory { raw, exports }, presets)
}

/// # Safety
/// `factory` is null, or came from [`Factories::get`].
unsafe fn exports(factory: *const clap_plugin_factory) -> &'static [Export] {
    // SAFETY: as the caller promises, it is the start of a static `PluginFactory`.
    unsafe { factory.cast::<PluginFactory>().as_ref() }.map_or(&[], |factory| &factory.exports)
}

unsafe extern "C" fn count(factory: *const clap_plugin_factory) -> u32 {
    // SAFETY: the host passes our factory.
    unsafe { exports(factory) }.len() as u32
}

unsafe extern "C" fn descriptor(
    factory: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    // SAFETY: the host passes our factory.
    let export = unsafe { exports(factory) }.get(index as usize);
    export.map_or(null(), |export| export.descriptor.clap_plugin_descriptor())
}

unsafe extern "C" fn create(
    factory: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes our factory, an ID, and itself, and outlives the plugin.
    shielded(null(), || unsafe {
        let export = exports(factory).iter().find(|it| Some(it.descriptor.clap_id()) == c_str(id));
        export.filter(|_| !host.is_null()).map_or(null(), |export| match export.maker {
            Maker::Ours(blueprint) => {
                lifecycle::create(blueprint, export.descriptor.clap_plugin_descriptor(), host)
            }
            Maker::Framework(make) => make(host),
        })
    })
}
