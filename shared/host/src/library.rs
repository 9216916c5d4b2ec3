//! Where plugins come from: a file, or an entry point linked into this program.

use crate::backend::Instance;
use crate::journal::Journal;
use crate::vst3::{FactoryInfo, Module};
use crate::{Format, Plugin, clap, vst3};
use anyhow::{Context, Result, bail, ensure};
use clack_host::prelude::PluginEntry;
use std::ffi::c_void;
use std::path::Path;
use std::sync::Arc;

/// The `clap_entry` that a plugin exports.
pub type Entry = clack_host::entry::EntryDescriptor;

/// A loaded collection of plugins.
#[derive(Clone)]
pub struct Library {
    code: Code,
}

#[derive(Clone)]
enum Code {
    Clap(PluginEntry),
    Vst3(Arc<Module>),
}

impl Library {
    /// Loads a `.clap` file (a bundle on macOS), or a `.vst3` bundle.
    ///
    /// # Safety
    /// Loading runs the file's code, which must be a well-behaved plugin.
    pub unsafe fn from_file(path: &Path) -> Result<Self> {
        ensure!(path.exists(), "{} does not exist", path.display());
        let code = if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("vst3")) {
            // SAFETY: the caller vouches for the bundle.
            unsafe { Module::load(path) }.map(|module| Code::Vst3(Arc::new(module)))
        } else {
            // SAFETY: the caller vouches for the file.
            unsafe { PluginEntry::load(path) }.map(Code::Clap).map_err(Into::into)
        };
        Ok(Self { code: code.with_context(|| format!("cannot load {}", path.display()))? })
    }

    /// Opens a CLAP entry point of this program.
    ///
    /// # Safety
    /// The entry's functions must follow the CLAP specification.
    pub unsafe fn from_entry(entry: &'static Entry) -> Result<Self> {
        // SAFETY: the caller vouches for the entry.
        let entry = unsafe { PluginEntry::load_from_raw(entry, c"") };
        Ok(Self { code: Code::Clap(entry.context("cannot open the built-in plugins")?) })
    }

    /// Opens a VST3 factory of this program, and takes over the caller's reference to it.
    ///
    /// # Safety
    /// The pointer is null, or an `IPluginFactory` that follows the VST3 specification.
    pub unsafe fn from_vst3_factory(factory: *mut c_void) -> Result<Self> {
        // SAFETY: the caller vouches for the factory.
        Ok(Self { code: Code::Vst3(Arc::new(unsafe { Module::from_factory(factory) }?)) })
    }

    /// The format of its plugins.
    pub fn format(&self) -> Format {
        match self.code {
            Code::Clap(_) => Format::Clap,
            Code::Vst3(_) => Format::Vst3,
        }
    }

    /// The CLAP id or the VST3 class ID of each plugin here.
    pub fn ids(&self) -> Vec<String> {
        match &self.code {
            Code::Clap(entry) => {
                let Some(factory) = entry.get_plugin_factory() else { return Vec::new() };
                let ids = factory.plugin_descriptors().filter_map(|descriptor| descriptor.id());
                ids.map(|id| id.to_string_lossy().into_owned()).collect()
            }
            Code::Vst3(module) => module.plugins().map(|class| class.id.clone()).collect(),
        }
    }

    /// A new, inactive instance of one of [`Self::ids`]. The calling thread becomes its main thread.
    pub fn create(&self, id: &str) -> Result<Plugin> {
        let journal = Arc::new(Journal::new());
        let create = || -> Result<Box<dyn Instance>> {
            Ok(match &self.code {
                Code::Clap(entry) => Box::new(clap::Instance::new(entry, id, journal.clone())?),
                Code::Vst3(module) => Box::new(vst3::Instance::new(module, id, journal.clone())?),
            })
        };
        Ok(Plugin::new(create().with_context(|| format!("cannot create {id}"))?, journal))
    }

    /// What a VST3 library says of itself and its classes.
    pub fn vst3_info(&self) -> Option<&FactoryInfo> {
        match &self.code {
            Code::Clap(_) => None,
            Code::Vst3(module) => Some(&module.info),
        }
    }

    /// Indexes a CLAP library's presets, as a host's browser does.
    #[doc(hidden)]
    pub fn discover_presets(&self) -> Result<clap::Discovery> {
        let Code::Clap(entry) = &self.code else { bail!("only CLAP has preset discovery") };
        clap::discover(entry)
    }
}
