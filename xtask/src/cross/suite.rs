//! The workspace's tests under Wine: the usual ones, and those that open an editor.

use super::wine::{self, Wine};
use crate::project;
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

const SCALES_PERCENT: [u32; 3] = [100, 150, 200];

/// These need a display too: the host's probe plugin makes a hidden window.
pub fn run_tests(args: &[String]) -> Result<()> {
    project::require("xvfb-run", "xvfb")?;
    let mut cargo = Wine::start()?.cargo("test")?;
    project::run(&mut on_a_display(cargo.args(["--workspace", "--no-fail-fast"]).args(args)))
}

/// Without `bundles`, each test plays the plugin that is linked into it.
pub fn play_editors(plugins: &[&str], bundles: Option<&Path>) -> Result<()> {
    project::require("xvfb-run", "xvfb libgl1-mesa-dri")?;
    let (wine, pictures) = (Wine::start()?, super::fresh_folder("editors")?);
    let mut chosen = plugins;
    for percent in SCALES_PERCENT {
        wine.set_scale(percent)?;
        let mut cargo = wine.cargo("test")?;
        cargo.args(["--workspace", "--no-fail-fast"]);
        cargo.args(chosen.iter().map(|plugin| format!("--test={plugin}")));
        cargo.args(["--", "--ignored", "win32_"]);
        cargo.env("EDITOR_PICTURES", wine::path(&pictures));
        cargo.envs(bundles.map(|folder| ("BITLOAM_BUNDLES", wine::path(folder))));
        let outcome = project::run(&mut on_a_display(&cargo));
        outcome.with_context(|| format!("an editor fails at {percent} %"))?;
        for plugin in chosen {
            let picture = pictures.join(format!("{plugin}-clap-{percent}.bmp"));
            ensure!(picture.exists(), "{plugin} was not pictured at {percent} %");
        }
        // All editors share the code that scales them.
        chosen = &plugins[..1];
    }
    println!("The pictures are in {}", project::shown(&pictures));
    Ok(())
}

fn on_a_display(command: &Command) -> Command {
    let mut xvfb = Command::new("xvfb-run");
    xvfb.args(["--auto-servernum", "--server-args=-screen 0 2560x1600x24 -noreset"]);
    xvfb.arg(command.get_program()).args(command.get_args());
    xvfb.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    xvfb
}
