//! `cargo xtask cross`: the other systems give the samples that Linux gives on x86-64.

mod compare;
mod suite;
mod take;
pub mod wine;

use crate::bundle::{self, Bundles, System};
use crate::project;
use crate::target::Target;
use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use std::path::{Path, PathBuf};
use std::process::Command;
use take::Take;
use wine::Wine;

const WINDOWS: &str = "x86_64-pc-windows-gnu";
const ARM: &str = "aarch64-unknown-linux-gnu";
/// Where Debian keeps the C library for ARM.
const ARM_LIBRARIES: &str = "/usr/aarch64-linux-gnu";
const FORMATS: [&str; 2] = ["clap", "vst3"];

#[derive(Args)]
pub struct Options {
    /// The plugins to try [default: all]
    plugins: Vec<String>,
    /// Tries one of the other systems alone
    #[arg(long)]
    only: Option<Runner>,
    /// Compares with this Linux `bitloam` command, and builds none
    #[arg(long, value_name = "FILE", value_parser = |path: &str| std::path::absolute(path))]
    command: Option<PathBuf>,
    /// Under Wine, tries the plugins and the command of this unpacked package, and builds none
    #[arg(long, value_name = "FOLDER", value_parser = |path: &str| std::path::absolute(path))]
    package: Option<PathBuf>,
    /// Runs the tests under Wine instead. What follows `--` goes on to `cargo test`
    #[arg(long, conflicts_with_all = ["plugins", "only", "command", "package"])]
    tests: bool,
    /// Plays each editor in a window under Wine instead, and pictures it in target/cross/editors
    #[arg(long, conflicts_with_all = ["only", "command", "tests"])]
    editors: bool,
    #[arg(last = true, requires = "tests", hide = true)]
    test_args: Vec<String>,
    /// The half that runs under Wine: plays the bundles into this folder
    #[arg(long, hide = true)]
    play_into: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Runner {
    /// Windows on x86-64
    Wine,
    /// Linux on ARM
    Qemu,
}

/// `bundles` stands in for the Windows bundles.
pub fn run(bundles: Option<PathBuf>, options: &Options) -> Result<()> {
    let given = bundles.or_else(|| options.package.clone());
    let listed = Bundles::in_folder(given.clone().unwrap_or_default())?;
    let plugins = listed.chosen(&options.plugins)?;
    if let Some(folder) = &options.play_into {
        return play_bundles(&listed, &plugins, folder);
    }
    let System { os, arch } = System::NATIVE;
    ensure!((os, arch) == ("linux", "x86_64"), "this task runs on Linux on x86-64");
    if options.tests {
        return suite::run_tests(&options.test_args);
    }
    if options.editors {
        return suite::play_editors(&plugins, given.as_deref());
    }

    // Every tool is looked for before the first long build.
    let wants = |runner| options.only.is_none_or(|only| only == runner);
    let arm = wants(Runner::Qemu)
        .then(|| project::require("qemu-aarch64", "qemu-user").and_then(|()| Target::new(ARM)));
    let arm = arm.transpose()?;
    let wine = wants(Runner::Wine).then(Wine::start).transpose()?;

    let linux = options.command.clone().map_or_else(|| Target::native()?.build_command(), Ok)?;
    let mut takes = take::list(&linux, &plugins)?;
    takes.retain(|take| wine.is_some() || take.is_in_spread);
    take::write_inputs(&fresh_folder("inputs")?)?;
    let reference = render("linux", &takes, || Command::new(&linux))?;
    let mut faults = 0;
    let mut check = |title: &str, takes: &[Take], folder: &Path| {
        faults += compare::report(title, takes, &reference, folder);
    };
    if let Some(wine) = &wine {
        let command = match &options.package {
            Some(package) => package.join("bin/bitloam.exe"),
            None => wine.target.build_command()?,
        };
        ensure!(command.is_file(), "{} does not exist", command.display());
        check("Wine, bitloam.exe", &takes, &render("wine", &takes, || wine.command(&command))?);

        let bundles = given.map_or_else(|| bundle::build_for(&wine.target), Bundles::in_folder)?;
        let folder = play_under_wine(wine, &bundles, &plugins)?;
        let plain: Vec<_> = takes.iter().filter(|take| take.is_plain()).cloned().collect();
        for format in FORMATS {
            check(&format!("Wine, the .{format} files"), &plain, &folder.join(format));
        }
    }
    if let Some(arm) = &arm {
        let command = arm.build_command()?;
        let qemu = || {
            let mut qemu = Command::new("qemu-aarch64");
            qemu.args(["-L", ARM_LIBRARIES]).arg(&command);
            qemu
        };
        takes.retain(|take| take.is_in_spread);
        check("qemu, bitloam for aarch64", &takes, &render("qemu", &takes, qemu)?);
    }
    ensure!(faults == 0, "{faults} renders fail; the files are in target/cross");
    Ok(())
}

/// Empty, so that no earlier run's file can pass for this one's.
fn fresh_folder(name: &str) -> Result<PathBuf> {
    let name = format!("cross/{name}");
    std::fs::remove_dir_all(project::output_folder(&name)?)?;
    project::output_folder(&name)
}

/// Returns the folder of the renders.
fn render(system: &str, takes: &[Take], bitloam: impl Fn() -> Command) -> Result<PathBuf> {
    let folder = fresh_folder(system)?;
    for take in takes {
        // The user's presets could shadow the factory's.
        let mut command = bitloam();
        command.current_dir(&folder).env("BITLOAM_PRESETS", "none").args(take.arguments());
        project::run(&mut command).with_context(|| format!("{system} cannot render {take}"))?;
    }
    Ok(folder)
}

/// Only a Windows program can load the Windows bundles, so this one is built for Windows too.
fn play_under_wine(wine: &Wine, bundles: &Bundles, plugins: &[&str]) -> Result<PathBuf> {
    let folder = fresh_folder("wine-bundles")?;
    let mut xtask = wine.cargo("run")?;
    xtask.args(["--release", "--bin", "xtask", "--", "cross"]).args(plugins);
    xtask.arg("--bundles").arg(wine::path(&bundles.folder));
    project::run(xtask.arg("--play-into").arg(wine::path(&folder)))?;
    Ok(folder)
}

fn play_bundles(bundles: &Bundles, plugins: &[&str], folder: &Path) -> Result<()> {
    for format in FORMATS {
        std::fs::create_dir_all(folder.join(format))?;
        // A package has a folder for each format.
        let own = Some(bundles.folder.join(format)).filter(|own| own.is_dir());
        let bundles = Bundles::in_folder(own.unwrap_or(bundles.folder.clone()))?;
        for plugin in plugins {
            take::play_bundle(plugin, &bundles.path(plugin, format)?, &folder.join(format))?;
        }
    }
    Ok(())
}
