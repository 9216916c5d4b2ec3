//! Where plugins come from: a `.clap` file, or an entry point linked into this program.

use crate::Plugin;
use anyhow::{Context, Result, ensure};
use clack_host::prelude::PluginEntry;
use std::path::Path;

/// The `clap_entry` that a plugin exports.
pub type Entry = clack_host::entry::EntryDescriptor;

/// A loaded collection of plugins.
#[derive(Clone)]
pub struct Library {
    entry: PluginEntry,
}

impl Library {
    /// Loads a `.clap` file, or a bundle on macOS.
    ///
    /// # Safety
    /// Loading runs the file's code, which must be a well-behaved CLAP plugin.
    pub unsafe fn from_file(path: &Path) -> Result<Self> {
        ensure!(path.exists(), "{} does not exist", path.display());
        // SAFETY: the caller vouches for the file.
        let entry = unsafe { PluginEntry::load(path) };
        Ok(Self { entry: entry.with_context(|| format!("cannot load {}", path.display()))? })
    }

    /// Opens an entry point of this program.
    ///
    /// # Safety
    /// The entry's functions must follow the CLAP specification.
    pub unsafe fn from_entry(entry: &'static Entry) -> Result<Self> {
        // SAFETY: the caller vouches for the entry.
        let entry = unsafe { PluginEntry::load_from_raw(entry, c"") };
        Ok(Self { entry: entry.context("cannot open the built-in plugins")? })
    }

    /// The CLAP id of each plugin here.
    pub fn ids(&self) -> Vec<String> {
        let Some(factory) = self.entry.get_plugin_factory() else { return Vec::new() };
        let ids = factory.plugin_descriptors().filter_map(|descriptor| descriptor.id());
        ids.map(|id| id.to_string_lossy().into_owned()).collect()
    }

    /// A new, inactive instance. The calling thread becomes its main thread.
    pub fn create(&self, clap_id: &str) -> Result<Plugin> {
        Plugin::new(&self.entry, clap_id).with_context(|| format!("cannot create {clap_id}"))
    }
}
