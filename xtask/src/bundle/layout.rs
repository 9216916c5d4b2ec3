//! The files that make a plugin's library into its two bundles, on each system.

use super::identity::Identity;
use super::{info_plist, module_info};
use anyhow::{Context, Result, bail};
use std::fs;
use std::path::{Path, PathBuf};

const FORMATS: [&str; 2] = ["vst3", "clap"];

/// What bundles are built for, in the words of `std::env::consts`.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub os: &'a str,
    pub arch: &'a str,
}

impl System<'_> {
    pub const NATIVE: Self = Self { os: std::env::consts::OS, arch: std::env::consts::ARCH };

    pub fn is_mac(self) -> bool {
        self.os == "macos"
    }

    pub fn is_windows(self) -> bool {
        self.os == "windows"
    }

    /// The libraries of a plugin's VST3 and CLAP bundles, from the folder that holds both.
    pub fn libraries(self, name: &str) -> Result<[String; 2]> {
        let in_clap = if self.is_mac() { format!("/Contents/MacOS/{name}") } else { "".into() };
        let in_vst3 = self.vst3_library(name)?;
        Ok([format!("{name}.vst3/Contents/{in_vst3}"), format!("{name}.clap{in_clap}")])
    }

    /// Where hosts look for the library in a VST3 bundle's `Contents`.
    fn vst3_library(self, name: &str) -> Result<String> {
        Ok(match (self.os, self.arch) {
            ("macos", _) => format!("MacOS/{name}"),
            ("windows", "aarch64") => format!("arm64-win/{name}.vst3"),
            ("windows", arch) => format!("{arch}-win/{name}.vst3"),
            ("linux", "x86") => format!("i386-linux/{name}.so"),
            ("linux", arch) => format!("{arch}-linux/{name}.so"),
            (os, _) => bail!("VST3 has no bundles for {os}"),
        })
    }
}

/// Writes both bundles into `folder`, whole but not signed, and returns their paths.
pub fn write(
    plugin: &Identity,
    library: &Path,
    system: System,
    folder: &Path,
) -> Result<[PathBuf; 2]> {
    let name = &plugin.name;
    let bundles = FORMATS.map(|format| folder.join(format!("{name}.{format}")));
    // A host may have the old library loaded, so it is replaced and never written over.
    bundles.iter().try_for_each(|bundle| remove(bundle))?;
    let [vst3, _] = &bundles;

    system.libraries(name)?.iter().try_for_each(|path| copy(library, &folder.join(path)))?;
    fs::write(with_folder(&vst3.join(module_info::PATH))?, module_info::text(plugin))?;
    if system.is_mac() {
        for (bundle, format) in bundles.iter().zip(FORMATS) {
            fs::write(bundle.join("Contents/Info.plist"), info_plist::text(plugin, format))?;
            fs::write(bundle.join("Contents/PkgInfo"), info_plist::PKG_INFO)?;
        }
    }
    Ok(bundles)
}

fn remove(path: &Path) -> Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
    .with_context(|| format!("cannot replace {}", path.display()))
}

fn copy(source: &Path, copy: &Path) -> Result<()> {
    let copied = fs::copy(source, with_folder(copy)?);
    copied.map(drop).with_context(|| format!("cannot copy {}", source.display()))
}

/// Creates the folder that a file is to lie in.
fn with_folder(file: &Path) -> Result<&Path> {
    fs::create_dir_all(file.parent().context("a file has no folder")?)?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    const MODULE_INFO: &str = "Bitloam Gates.vst3/Contents/Resources/moduleinfo.json";

    /// The text of each file of the bundles, which are written over an older build.
    fn bundled(os: &str, arch: &str) -> BTreeMap<String, String> {
        let scratch = tempfile::tempdir().unwrap();
        let (library, folder) = (scratch.path().join("library"), scratch.path().join("bundled"));
        fs::write(&library, "code").unwrap();
        copy(&library, &folder.join("Bitloam Gates.vst3/Contents/stale")).unwrap();
        copy(&library, &folder.join("Bitloam Gates.clap")).unwrap();
        let plugin =
            Identity { word: "gates".into(), name: "Bitloam Gates".into(), is_instrument: true };
        let mut paths = write(&plugin, &library, System { os, arch }, &folder).unwrap().to_vec();
        let mut files = BTreeMap::new();
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else {
                let name = path.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
                files.insert(name, fs::read_to_string(path).unwrap());
            }
        }
        files
    }

    #[test]
    fn linux_and_windows_get_the_libraries_and_the_module_info() {
        for (os, arch, library) in [
            ("linux", "x86_64", "x86_64-linux/Bitloam Gates.so"),
            ("linux", "aarch64", "aarch64-linux/Bitloam Gates.so"),
            ("windows", "x86_64", "x86_64-win/Bitloam Gates.vst3"),
            ("windows", "aarch64", "arm64-win/Bitloam Gates.vst3"),
        ] {
            let files = bundled(os, arch);
            let library = format!("Bitloam Gates.vst3/Contents/{library}");
            let names: Vec<_> = files.keys().collect();
            assert_eq!(names, ["Bitloam Gates.clap", MODULE_INFO, &library]);
            assert_eq!(files[&library], "code");
        }
    }

    #[test]
    fn both_mac_bundles_carry_their_own_identifier_and_our_version() {
        let files = bundled("macos", "universal");
        for format in ["vst3", "clap"] {
            let file = |name: &str| &files[&format!("Bitloam Gates.{format}/Contents/{name}")];
            let value = |key: &str| {
                let (_, rest) = file("Info.plist").split_once(&format!(">{key}</key>")).unwrap();
                rest.trim_start().strip_prefix("<string>").unwrap().split('<').next().unwrap()
            };
            assert_eq!(value("CFBundleIdentifier"), format!("org.bitloam.gates.{format}"));
            assert_eq!(value("CFBundleName"), "Gates");
            assert_eq!(value("CFBundleVersion"), env!("CARGO_PKG_VERSION"));
            assert_eq!(value("CFBundleShortVersionString"), env!("CARGO_PKG_VERSION"));
            assert_eq!(file(&format!("MacOS/{}", value("CFBundleExecutable"))), "code");
            assert_eq!(file("PkgInfo"), "BNDL????");
        }
    }

    #[test]
    fn the_class_id_reads_the_same_on_every_system() {
        for os in ["linux", "windows", "macos"] {
            let info: serde_json::Value = bundled(os, "x86_64")[MODULE_INFO].parse().unwrap();
            assert_eq!(info["Classes"][0]["CID"], "4269746C6F616D2E67617465732E2E2E");
        }
    }
}
