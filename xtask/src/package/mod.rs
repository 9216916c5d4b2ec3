//! What musicians download, and `install`, which puts the same files in place from a checkout.

mod imports;
mod setup;
mod stage;
mod windows_user;

use crate::bundle::{self, Bundles, System};
use crate::target::{Target, UNIVERSAL_MAC};
use crate::{mac, notices, project};
use anyhow::{Context, Result};
use stage::Stage;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const INSTALLER: &str = "xtask/installer";

/// Without a triple, the package is for this system. `built` holds bundles to use as they are.
pub fn write(triple: Option<&str>, built: Option<PathBuf>) -> Result<()> {
    let target = match triple {
        Some(triple) => Target::new(triple)?,
        None if System::NATIVE.is_mac() && built.is_none() => widest_mac_target()?,
        None => Target::native()?,
    };
    let system = target.system();
    // Tools are looked for first, since the build takes minutes.
    let (mut archiver, ending) = archiver(system)?;
    let has_setup = system.is_windows() && can_write_setup(triple.is_some())?;

    let bundles = built.map_or_else(|| bundle::build_for(&target), Bundles::in_folder)?;
    let mut programs = bundles.libraries(system)?;
    let command = target.build_command()?;
    programs.push(command.clone());
    if system.is_windows() {
        programs.iter().try_for_each(|program| imports::check(program))?;
    } else if triple == Some(UNIVERSAL_MAC) {
        programs.iter().try_for_each(|program| mac::check_universal(program))?;
    }

    let name = format!("bitloam-{}-{}-{}", env!("CARGO_PKG_VERSION"), system.os, system.arch);
    let stage = Stage::new(&bundles, system, &name)?;
    let command = stage.add(&command, "bin")?;
    if system.is_mac() {
        mac::sign(&command)?;
    }
    for file in ["LICENSE-MIT", "LICENSE-APACHE", "xtask/installer/README.txt", "docs"] {
        stage.add(file.as_ref(), "")?;
    }
    fs::write(stage.folder.join("THIRD-PARTY.txt"), notices::text(&bundles, target.triples())?)?;

    let packages = project::output_folder("package")?;
    let archive = packages.join(format!("{name}.{ending}"));
    // `zip` would add to an old archive.
    if archive.exists() {
        fs::remove_file(&archive)?;
    }
    let parent = stage.folder.parent().context("the stage has no parent")?;
    project::run(archiver.arg(&archive).arg(&name).current_dir(parent))?;
    println!("Wrote {}", project::shown(&archive));
    if has_setup {
        let file = packages.join(format!("{name}-setup.exe"));
        setup::write(&stage.folder, env!("CARGO_PKG_VERSION"), &file)?;
        println!("Wrote {}", project::shown(&file));
    }
    stage.remove()
}

pub fn install(bundles: &Bundles, force: bool) -> Result<()> {
    let stage = Stage::new(bundles, System::NATIVE, "install")?;
    if System::NATIVE.is_windows() {
        windows_user::install(&stage.folder, &windows_user::programs_folder()?, force)?;
    } else {
        let script = stage.folder.join("install.sh");
        project::run(Command::new("sh").arg(script).args(force.then_some("--force")))?;
    }
    stage.remove()
}

pub fn uninstall() -> Result<()> {
    if System::NATIVE.is_windows() {
        return windows_user::uninstall(&windows_user::programs_folder()?);
    }
    project::run(Command::new("sh").arg(Path::new(INSTALLER).join("uninstall.sh")))
}

fn widest_mac_target() -> Result<Target> {
    Target::new(UNIVERSAL_MAC).or_else(|reason| {
        eprintln!("warning: the package is for this Mac's processor alone. {reason}");
        Target::native()
    })
}

/// A package that was not asked for by its triple can do without the installer.
fn can_write_setup(is_required: bool) -> Result<bool> {
    match project::require("makensis", "nsis") {
        Err(reason) if !is_required => {
            eprintln!("warning: there will be no installer. {reason}");
            Ok(false)
        }
        found => found.map(|()| true),
    }
}

/// A command that lacks only the archive and the folder to put in it, and the archive's ending.
fn archiver(system: System) -> Result<(Command, &'static str)> {
    let ending = if system.is_windows() { "zip" } else { "tar.gz" };
    // Windows' own `tar`, unlike Git's, writes zip files too.
    if let Some(windows) = std::env::var_os("SystemRoot").filter(|_| cfg!(windows)) {
        let mut tar = Command::new(Path::new(&windows).join("System32/tar.exe"));
        tar.arg("-acf");
        return Ok((tar, ending));
    }
    let program = if system.is_windows() { "zip" } else { "tar" };
    project::require(program, program)?;
    let mut command = Command::new(program);
    if system.is_windows() {
        command.args(["-q", "-r", "-X"]);
    } else if System::NATIVE.is_mac() {
        // Apple's `tar` would add `._` files, which break the seal of a signed bundle.
        command.env("COPYFILE_DISABLE", "1").arg("-czf");
    } else {
        command.args(["--owner=0", "--group=0", "--sort=name", "-czf"]);
    }
    Ok((command, ending))
}
