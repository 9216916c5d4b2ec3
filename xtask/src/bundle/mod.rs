//! The VST3 and CLAP bundles. `bundler.toml` lists them.

mod factory;
mod identity;
mod info_plist;
mod layout;
mod module_info;

use crate::target::Target;
use crate::{mac, project};
use anyhow::{Context, Result, ensure};
use bitloam_host::{Library, Plugin};
use identity::Identity;
pub use layout::System;
use std::path::PathBuf;

const PACKAGE_PREFIX: &str = "bitloam-";

/// A folder of built plugins.
pub struct Bundles {
    pub folder: PathBuf,
    /// Each plugin's word, such as `crusher`, and its bundles' name.
    names: Vec<(String, String)>,
}

/// Builds every plugin in release mode, for this machine.
pub fn build() -> Result<Bundles> {
    build_for(&Target::native()?)
}

pub fn build_for(target: &Target) -> Result<Bundles> {
    let bundles = Bundles::in_folder(target.bundles_folder()?)?;
    let features =
        bundles.plugins().map(|plugin| format!("--features={PACKAGE_PREFIX}{plugin}/export"));
    let mut cargo = target.cargo("build")?;
    project::run(cargo.args(["--release", "--workspace", "--lib"]).args(features))?;
    for (word, name) in &bundles.names {
        let library = target.library(&format!("{PACKAGE_PREFIX}{word}"))?;
        let plugin = Identity::read(word, name)?;
        for bundle in layout::write(&plugin, &library, target.system(), &bundles.folder)? {
            if target.system().is_mac() {
                mac::sign(&bundle)?;
            }
            eprintln!("Wrote {}", project::shown(&bundle));
        }
        if target.runs_here() {
            factory::check_module_info(&bundles.path(word, "vst3")?)?;
        }
    }
    Ok(bundles)
}

impl Bundles {
    pub fn in_folder(folder: PathBuf) -> Result<Self> {
        let table: toml::Table = std::fs::read_to_string("bundler.toml")?.parse()?;
        let name = |(package, entry): (&String, &toml::Value)| {
            let plugin = package.strip_prefix(PACKAGE_PREFIX)?;
            Some((plugin.into(), entry.get("name")?.as_str()?.into()))
        };
        let names = table.iter().map(name).collect::<Option<_>>();
        Ok(Self { folder, names: names.context("bundler.toml has an entry without a name")? })
    }

    pub fn plugins(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|(plugin, _)| plugin.as_str())
    }

    /// The plugins that were asked for, or all if none was.
    pub fn chosen<'a>(&'a self, wanted: &'a [String]) -> Result<Vec<&'a str>> {
        for plugin in wanted {
            self.name(plugin)?;
        }
        Ok(self
            .plugins()
            .filter(|plugin| wanted.is_empty() || wanted.iter().any(|it| it == plugin))
            .collect())
    }

    /// A plugin's bundle in a format, `clap` or `vst3`.
    pub fn path(&self, plugin: &str, format: &str) -> Result<PathBuf> {
        let name = self.name(plugin)?;
        let path = self.folder.join(format!("{name}.{format}"));
        ensure!(path.exists(), "{} has not been built", path.display());
        Ok(path)
    }

    /// The library in each bundle. Fails if the bundles are laid out for another system.
    pub fn libraries(&self, system: System) -> Result<Vec<PathBuf>> {
        let mut libraries = Vec::new();
        for (_, name) in &self.names {
            for library in system.libraries(name)?.map(|path| self.folder.join(path)) {
                ensure!(library.is_file(), "{} has not been built", library.display());
                libraries.push(library);
            }
        }
        Ok(libraries)
    }

    /// A new instance from the plugin's `.clap` file.
    pub fn load(&self, plugin: &str) -> Result<Plugin> {
        // SAFETY: the file is a build of our own plugin.
        let library = unsafe { Library::from_file(&self.path(plugin, "clap")?) }?;
        library.create(&format!("org.bitloam.{plugin}"))
    }

    fn name(&self, plugin: &str) -> Result<&str> {
        let known = || self.plugins().collect::<Vec<_>>().join(", ");
        let entry = self.names.iter().find(|(word, _)| word == plugin);
        let (_, name) =
            entry.with_context(|| format!("there is no plugin {plugin}, only {}", known()))?;
        Ok(name)
    }
}
