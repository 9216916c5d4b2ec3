//! The archive for musicians. `install` runs the same installer, which alone knows the folders.

use crate::bundle::Bundles;
use crate::{notices, project};
use anyhow::{Context, Result};
use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const SCRIPTS: &str = "xtask/installer";
const SCRIPT_ENDING: &str = if cfg!(windows) { "ps1" } else { "sh" };

pub fn archive(bundles: &Bundles) -> Result<()> {
    let name = format!("bitloam-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION"));
    let staged = stage(bundles, &name)?;
    let command = project::build_command()?;
    copy_into(&command, &staged.join("bin"))?;
    for file in ["LICENSE-MIT", "LICENSE-APACHE", "xtask/installer/README.txt", "docs"] {
        copy_into(file.as_ref(), &staged)?;
    }
    fs::write(staged.join("THIRD-PARTY.txt"), notices::text(bundles)?)?;

    let (mut tar, ending) = archiver();
    let archive = project::output_folder("package")?.join(format!("{name}.{ending}"));
    project::run(tar.arg("-acf").arg(&archive).arg("-C").arg(staging_folder()?).arg(&name))?;
    fs::remove_dir_all(staged)?;
    println!("Wrote {}", project::shown(&archive));
    Ok(())
}

pub fn install(bundles: &Bundles, force: bool) -> Result<()> {
    let staged = stage(bundles, "install")?;
    let force = force.then_some(if cfg!(windows) { "-Force" } else { "--force" });
    project::run(script(&staged, "install").args(force))?;
    Ok(fs::remove_dir_all(staged)?)
}

pub fn uninstall() -> Result<()> {
    project::run(&mut script(SCRIPTS.as_ref(), "uninstall"))
}

fn staging_folder() -> Result<PathBuf> {
    project::output_folder("staging")
}

/// A fresh folder with the bundles and the scripts that install them.
fn stage(bundles: &Bundles, name: &str) -> Result<PathBuf> {
    let staged = staging_folder()?.join(name);
    if staged.exists() {
        fs::remove_dir_all(&staged)?;
    }
    for plugin in bundles.plugins() {
        for format in ["vst3", "clap"] {
            copy_into(&bundles.path(plugin, format)?, &staged.join(format))?;
        }
    }
    for name in ["install", "uninstall"] {
        copy_into(&script_path(SCRIPTS.as_ref(), name), &staged)?;
    }
    Ok(staged)
}

fn script_path(folder: &Path, name: &str) -> PathBuf {
    folder.join(name).with_extension(SCRIPT_ENDING)
}

fn script(folder: &Path, name: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "powershell" } else { "sh" });
    if cfg!(windows) {
        command.args(["-NoProfile", "-ExecutionPolicy", "Bypass", "-File"]);
    }
    command.arg(script_path(folder, name));
    command
}

/// Every system has a `tar`. Windows' own, unlike Git's, writes the zip files that people expect.
fn archiver() -> (Command, &'static str) {
    if let Some(windows) = std::env::var_os("SystemRoot").filter(|_| cfg!(windows)) {
        return (Command::new(Path::new(&windows).join("System32/tar.exe")), "zip");
    }
    let mut tar = Command::new("tar");
    if cfg!(target_os = "linux") {
        tar.args(["--owner=0", "--group=0", "--sort=name"]);
    }
    (tar, "tar.gz")
}

/// Copies a file, or a folder with all that it holds.
fn copy_into(source: &Path, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let copy = folder.join(source.file_name().context("a path to copy has no name")?);
    if source.is_dir() {
        return fs::read_dir(source)?.try_for_each(|entry| copy_into(&entry?.path(), &copy));
    }
    fs::copy(source, copy).map(drop).with_context(|| format!("cannot copy {}", source.display()))
}
