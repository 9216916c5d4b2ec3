//! Wine, with a Windows of its own under `target`.

use crate::project;
use crate::target::Target;
use anyhow::Result;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Debian's `wine` is a script, which complains at each start if there is no 32-bit Wine.
const DEBIAN_LOADER: &str = "/usr/lib/wine/wine64";
/// Rust's library takes its random numbers from this DLL, which Wine 8 lacks.
const RANDOM_DLL: &str = "drive_c/windows/system32/bcryptprimitives.dll";
const RANDOM_SOURCE: &str = "xtask/src/cross/process_prng.c";

pub struct Wine {
    pub target: Target,
    prefix: PathBuf,
}

impl Wine {
    pub fn start() -> Result<Self> {
        project::require("wine", "wine wine64")?;
        let target = Target::new(super::WINDOWS)?;
        let wine = Self { target, prefix: project::output_folder("cross/prefix")? };
        let dll = wine.prefix.join(RANDOM_DLL);
        if !dll.exists() {
            project::run(wine.command("wineboot").arg("--init"))?;
            wine.wait_for_end()?;
        }
        if !dll.exists() {
            let mut gcc = Command::new("x86_64-w64-mingw32-gcc");
            project::run(gcc.args(["-shared", RANDOM_SOURCE, "-ladvapi32", "-o"]).arg(dll))?;
        }
        Ok(wine)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = self.with_settings(Command::new(loader()));
        command.arg(program);
        command
    }

    /// A cargo command that builds for Windows, and runs here what it has built.
    pub fn cargo(&self, task: &str) -> Result<Command> {
        let mut cargo = self.with_settings(self.target.cargo(task)?);
        cargo.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", loader());
        Ok(cargo)
    }

    /// Sets the scale of the screen, for the programs that start afterwards.
    pub fn set_scale(&self, percent: u32) -> Result<()> {
        // Without the second, Wine does not let a program choose how it is scaled.
        for (name, value) in [("LogPixels", 96 * percent / 100), ("DpiScalingVer", 0x1018)] {
            let mut reg = self.command("reg");
            reg.args(["add", r"HKCU\Control Panel\Desktop", "/v", name, "/t", "REG_DWORD", "/f"]);
            project::output(reg.arg("/d").arg(value.to_string()))?;
        }
        self.wait_for_end()
    }

    fn with_settings(&self, command: Command) -> Command {
        in_prefix(command, &self.prefix)
    }

    /// Wine keeps its display and its scale until its last program has ended.
    fn wait_for_end(&self) -> Result<()> {
        project::run(self.with_settings(Command::new("wineserver")).arg("--wait"))
    }
}

/// A command that runs in the Windows at `prefix`, with no display, and leaves the user's alone.
pub fn in_prefix(mut command: Command, prefix: &Path) -> Command {
    command.env("WINEPREFIX", prefix).env("WINEDEBUG", "-all");
    // Wine would offer to download two of these, and the third writes to the user's menus.
    command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
    // In another locale Wine cannot make a file whose name is not ASCII.
    command.env("LC_ALL", "C.UTF-8").env_remove("DISPLAY");
    command
}

fn loader() -> &'static str {
    if Path::new(DEBIAN_LOADER).exists() { DEBIAN_LOADER } else { "wine" }
}

/// An absolute path as a Windows program sees it.
pub fn path(absolute: &Path) -> OsString {
    let mut path = OsString::from("Z:");
    path.push(absolute);
    path
}
