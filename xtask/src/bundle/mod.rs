//! The VST3 and CLAP bundles. `bundler.toml` lists them.

mod factory;
mod identity;
mod info_plist;
mod layout;
mod module_info;

use crate::project;
use anyhow::{Context, Result, ensure};
use bitloam_host::{Library, Plugin};
use identity::Identity;
use layout::System;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::Command;

const PACKAGE_PREFIX: &str = "bitloam-";

/// A folder of built plugins.
pub struct Bundles {
    pub folder: PathBuf,
    /// Each plugin's word, such as `crusher`, and its bundles' name.
    names: Vec<(String, String)>,
}

/// Builds every plugin in release mode.
pub fn build() -> Result<Bundles> {
    let target = project::target()?;
    let bundles = Bundles::in_folder(target.join("bundled"))?;
    let features =
        bundles.plugins().map(|plugin| format!("--features={PACKAGE_PREFIX}{plugin}/export"));
    project::run(
        project::cargo("build").args(["--release", "--workspace", "--lib"]).args(features),
    )?;
    for (word, name) in &bundles.names {
        let file = format!("{DLL_PREFIX}{PACKAGE_PREFIX}{word}{DLL_SUFFIX}").replace('-', "_");
        let library = target.join("release").join(file);
        let plugin = Identity::read(word, name)?;
        for bundle in layout::write(&plugin, &library, System::NATIVE, &bundles.folder)? {
            // Apple's processors run no unsigned code. The signature seals every file, so it is last.
            if System::NATIVE.is_mac() {
                project::run(
                    Command::new("codesign").args(["--force", "--sign", "-"]).arg(&bundle),
                )?;
            }
            eprintln!("Wrote {}", project::shown(&bundle));
        }
        factory::check_module_info(&bundles.path(word, "vst3")?)?;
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
