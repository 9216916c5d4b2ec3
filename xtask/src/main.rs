//! `cargo xtask`: builds, tests, measures and packages Bitloam.

mod bench;
mod bundle;
mod cross;
mod demo;
mod hosts;
mod mac;
mod notices;
mod package;
mod project;
mod released;
mod screenshots;
mod sound;
mod target;

use anyhow::Result;
use bundle::Bundles;
use clap::{Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;

/// Builds, tests, measures and packages Bitloam.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Args {
    #[command(subcommand)]
    task: Task,
    /// Uses the bundles in this folder, and builds none
    #[arg(long, global = true, value_name = "FOLDER")]
    bundles: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Task {
    /// Builds the VST3 and CLAP bundles into target/bundled
    Bundle,
    /// Builds the bundles, and bounces a piece for all six, and one for each, into target/demo
    Demo,
    /// Builds the bundles, and copies them into your plugin folders
    Install {
        /// Also replaces files that the installer did not put there
        #[arg(long)]
        force: bool,
    },
    /// Removes what was installed. Your presets stay
    Uninstall,
    /// Runs the tests
    Test {
        /// Passed on to `cargo test`
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        args: Vec<String>,
    },
    /// Compiles the plugins and the command of each release against today's shared crates
    Released,
    /// Measures speed, slow blocks, memory and load time
    Bench(bench::Options),
    /// Plays the VST3 bundles in pedalboard, DawDreamer and Ardour, which it installs
    Hosts(hosts::Options),
    /// Checks under Wine and qemu that Windows and ARM give the samples that Linux gives
    Cross(cross::Options),
    /// Pictures the editors for the manual, on Linux
    Screenshots(screenshots::Options),
    /// Writes an archive with the plugins, the command and an installer into target/package
    Package {
        /// Builds for another system, such as x86_64-pc-windows-gnu, aarch64-unknown-linux-gnu or,
        /// on a Mac, universal-apple-darwin
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
    },
}

fn main() -> ExitCode {
    match run(Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: Args) -> Result<()> {
    let folder = args.bundles.map(std::path::absolute).transpose()?;
    std::env::set_current_dir(project::root())?;
    let bundles = || folder.clone().map_or_else(bundle::build, Bundles::in_folder);
    match args.task {
        Task::Bundle => bundles().map(drop),
        Task::Demo => demo::run(&bundles()?),
        Task::Install { force } => package::install(&bundles()?, force),
        Task::Uninstall => package::uninstall(),
        Task::Test { args } => {
            project::run(project::cargo("test").args(["--workspace", "--no-fail-fast"]).args(args))
        }
        Task::Released => released::run(),
        Task::Bench(options) => bench::run(&bundles()?, &options),
        Task::Hosts(options) => hosts::run(&bundles()?, &options),
        Task::Cross(options) => cross::run(folder, &options),
        Task::Screenshots(options) => screenshots::run(&options),
        Task::Package { target } => package::write(target.as_deref(), folder),
    }
}
