//! `cargo xtask released`: what is public stays.
//!
//! A release's plugins and command are programs written against the public items of `shared/`, so
//! they must compile against it for ever.

use crate::project;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use toml::{Table, Value};

/// The commit of each release, oldest first. This list only grows.
const COMMITS: [&str; 1] = ["44ce5b4a875d8402d7a588b0ebb480c2195c242a"];

/// What `cargo check` is asked for. The plugins' tests are left out: they are written against
/// `shared/contract`, which is free to change. The command's tests also switch on the features that
/// Clippy has built the dependencies with, so that none is built again.
const TARGETS: [&str; 5] = ["--workspace", "--lib", "--bins", "--test", "cli"];

pub fn run() -> Result<()> {
    let target = project::target()?;
    for commit in COMMITS {
        let workspace = scratch_workspace(commit)?;
        // The only feature is each plugin's `export`.
        for features in [None, Some("--all-features")] {
            let mut check = project::cargo("check");
            check.arg("--quiet").args(TARGETS).args(features).arg("--target-dir").arg(&target);
            project::run(check.current_dir(&workspace)).with_context(|| {
                format!("the programs of release {commit:.7} no longer compile against shared/")
            })?;
        }
        println!("The plugins and the command of release {commit:.7} compile against shared/.");
    }
    Ok(())
}

/// A workspace of the commit's programs, with today's `shared/`, lock file and profiles.
fn scratch_workspace(commit: &str) -> Result<PathBuf> {
    ensure!(
        is_in_clone(commit)?,
        "this clone lacks release {commit:.7}; fetch it with: git fetch origin {commit}"
    );
    let workspace = project::output_folder("released")?.join(commit);
    if workspace.exists() {
        fs::remove_dir_all(&workspace)?;
    }
    // Cargo knows a member by its path from the workspace's root. Without a folder of their own, the
    // old programs would pass for today's in the target folder that they share.
    let sources = workspace.join(commit);
    fs::create_dir_all(&sources)?;
    let mut archive = Command::new("git");
    archive.args(["archive", "--output"]).arg(sources.join("sources.tar"));
    project::run(archive.args([commit, "Cargo.toml", "plugins", "cli"]))?;
    project::run(Command::new("tar").args(["-xf", "sources.tar"]).current_dir(&sources))?;

    let old_manifest = sources.join("Cargo.toml");
    let manifest = manifest(commit, &old_manifest)?;
    fs::remove_file(old_manifest)?;
    fs::write(workspace.join("Cargo.toml"), manifest.to_string())?;
    fs::copy("Cargo.lock", workspace.join("Cargo.lock"))?;
    Ok(workspace)
}

fn is_in_clone(commit: &str) -> Result<bool> {
    let mut git = Command::new("git");
    git.args(["cat-file", "-e", commit]).stderr(Stdio::null());
    Ok(git.status().context("cannot run git")?.success())
}

fn manifest(commit: &str, old_manifest: &Path) -> Result<Table> {
    let read = |path: &Path| -> Result<Table> { Ok(fs::read_to_string(path)?.parse()?) };
    let (mut manifest, today) = (read(old_manifest)?, read("Cargo.toml".as_ref())?);
    manifest["profile"] = today["profile"].clone();
    let workspace = &mut manifest["workspace"];
    workspace["members"] = vec![format!("{commit}/plugins/*"), format!("{commit}/cli")].into();
    workspace["lints"] = toml::toml! { rust.deprecated = "allow" }.into();
    let dependencies = workspace["dependencies"].as_table_mut().context("no dependencies")?;
    for (_, dependency) in dependencies.iter_mut() {
        if let Some(Value::String(path)) = dependency.get_mut("path") {
            let home = if path.starts_with("shared/") { project::root() } else { commit.into() };
            *path = home.join(&path).to_string_lossy().into();
        }
    }
    Ok(manifest)
}
