//! The folder in which a package is put together.

use super::INSTALLER;
use crate::bundle::{Bundles, System};
use crate::project;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Stage {
    pub folder: PathBuf,
}

impl Stage {
    /// A fresh folder with the bundles and, where there are any, the scripts that install them.
    pub fn new(bundles: &Bundles, system: System, name: &str) -> Result<Self> {
        let stage = Self { folder: project::output_folder("staging")?.join(name) };
        if stage.folder.exists() {
            fs::remove_dir_all(&stage.folder)?;
        }
        for plugin in bundles.plugins() {
            for format in ["vst3", "clap"] {
                stage.add(&bundles.path(plugin, format)?, format)?;
            }
        }
        if !system.is_windows() {
            for script in ["install.sh", "uninstall.sh"] {
                stage.add(&Path::new(INSTALLER).join(script), "")?;
            }
        }
        Ok(stage)
    }

    /// Copies a file, or a folder with all that it holds, and returns the copy's path.
    pub fn add(&self, source: &Path, subfolder: &str) -> Result<PathBuf> {
        copy_into(source, &self.folder.join(subfolder))
    }

    pub fn remove(self) -> Result<()> {
        Ok(fs::remove_dir_all(self.folder)?)
    }
}

/// Every file under a folder, in order, by its path from that folder.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let entry = entry?;
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            found.extend(files(&entry.path())?.iter().map(|file| name.join(file)));
        } else {
            found.push(name);
        }
    }
    found.sort();
    Ok(found)
}

fn copy_into(source: &Path, folder: &Path) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let copy = folder.join(source.file_name().context("a path to copy has no name")?);
    if source.is_dir() {
        for entry in fs::read_dir(source)? {
            copy_into(&entry?.path(), &copy)?;
        }
    } else {
        fs::copy(source, &copy).with_context(|| format!("cannot copy {}", source.display()))?;
    }
    Ok(copy)
}
