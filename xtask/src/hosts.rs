//! `cargo xtask hosts`: installs hosts that others wrote, and runs the checks in `xtask/hosts`.

use crate::bundle::Bundles;
use crate::project;
use crate::target::Target;
use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use std::path::{Path, PathBuf};
use std::process::Command;

const REQUIREMENTS: &str = "xtask/hosts/requirements.txt";
const ARDOUR_SCRIPTING: &str = "ardour7-lua";

#[derive(Args)]
pub struct Options {
    /// The plugins to try [default: all]
    plugins: Vec<String>,
    /// The hosts to try them in [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Host>,
    /// Compares with this `bitloam` command, and builds none
    #[arg(long, value_name = "FILE", value_parser = |path: &str| std::path::absolute(path))]
    command: Option<PathBuf>,
    /// Checks instead that frozen and held audio survives a saved Ardour session
    #[arg(long, conflicts_with_all = ["plugins", "only"])]
    held: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Host {
    Pedalboard,
    Dawdreamer,
    /// Ardour 7, from Debian's packages
    Ardour,
}

pub fn run(bundles: &Bundles, options: &Options) -> Result<()> {
    let plugins = bundles.chosen(&options.plugins)?;
    let hosts = if options.only.is_empty() { Host::value_variants() } else { &options.only };
    let folder = project::output_folder("hosts")?;
    if hosts.contains(&Host::Ardour) {
        install_ardour()?;
    }
    let mut check = Command::new(install_python_hosts(&folder.join("venv"))?);
    if options.held {
        check.arg("xtask/hosts/check_held.py");
    } else {
        let command =
            options.command.clone().map_or_else(|| Target::native()?.build_command(), Ok)?;
        check.args(["xtask/hosts/check.py", "--command"]).arg(command);
        for host in hosts.iter().filter_map(Host::to_possible_value) {
            check.args(["--host", host.get_name()]);
        }
    }
    check.arg("--work").arg(folder.join("work"));
    for plugin in plugins {
        check.args(["--plugin", plugin]).arg(bundles.path(plugin, "vst3")?);
    }
    project::run(&mut check)
}

/// Returns the virtual environment's interpreter.
fn install_python_hosts(venv: &Path) -> Result<PathBuf> {
    let python = venv.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (wanted, stamp) = (std::fs::read(REQUIREMENTS)?, venv.join("requirements.txt"));
    if !python.exists() || std::fs::read(&stamp).ok().as_ref() != Some(&wanted) {
        let system = if cfg!(windows) { "python" } else { "python3" };
        project::run(Command::new(system).args(["-m", "venv", "--clear"]).arg(venv))?;
        project::run(Command::new(&python).args([
            "-m",
            "pip",
            "install",
            "--quiet",
            "-r",
            REQUIREMENTS,
        ]))?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(python)
}

fn install_ardour() -> Result<()> {
    if project::is_installed(ARDOUR_SCRIPTING) {
        return Ok(());
    }
    let advice = "Ardour 7 is needed, as Debian 12 has it; or leave it out with --only pedalboard,dawdreamer";
    ensure!(project::is_installed("apt-get"), advice);
    let is_root = project::output(Command::new("id").arg("-u"))?.trim() == "0";
    for task in [&["update"][..], &["install", "--yes", "--no-install-recommends", "ardour"]] {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        project::run(command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]).args(task))
            .context(advice)?;
    }
    ensure!(project::is_installed(ARDOUR_SCRIPTING), advice);
    Ok(())
}
