//! The system that a build is for, and what cargo must be told to build for it.

use crate::bundle::System;
use crate::{mac, project};
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Stands for both of Apple's processors, joined in one file.
pub const UNIVERSAL_MAC: &str = "universal-apple-darwin";
const MAC_TRIPLES: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];

pub struct Target {
    name: String,
    os: String,
    arch: String,
    /// Two for a universal Mac build, and otherwise one.
    triples: Vec<String>,
    is_native: bool,
    std_from_source: bool,
    /// Cargo's settings, as environment variables.
    settings: Vec<(String, String)>,
}

impl Target {
    pub fn native() -> Result<Self> {
        Self::new(&host_triple()?)
    }

    /// Fails with what to install if this machine cannot build for the triple.
    pub fn new(name: &str) -> Result<Self> {
        let is_universal = name == UNIVERSAL_MAC;
        let triples = if is_universal { &MAC_TRIPLES[..] } else { &[name] };
        let cfg = rustc_print("cfg", triples[0]).ok().with_context(|| {
            format!("there is no target {name}; `rustc --print target-list` names them")
        })?;
        let mut target = Self {
            name: name.into(),
            os: cfg_value(&cfg, "target_os").into(),
            arch: if is_universal { "universal" } else { cfg_value(&cfg, "target_arch") }.into(),
            triples: triples.iter().map(|&triple| triple.into()).collect(),
            is_native: name == host_triple()?,
            std_from_source: false,
            settings: Vec::new(),
        };
        if !target.is_native {
            target.find_linker()?;
            target.find_std()?;
        }
        if let Some(flags) = rust_flags(name) {
            target.settings.push((target.setting_name("RUSTFLAGS"), flags.into()));
        }
        Ok(target)
    }

    pub fn system(&self) -> System<'_> {
        System { os: &self.os, arch: &self.arch }
    }

    pub fn triples(&self) -> &[String] {
        &self.triples
    }

    /// Whether this process can load the target's libraries.
    pub fn runs_here(&self) -> bool {
        self.is_native || self.name == UNIVERSAL_MAC
    }

    /// `cargo build`, `cargo test` or the like, for this target.
    pub fn cargo(&self, task: &str) -> Result<Command> {
        let mut cargo = project::cargo(task);
        cargo.envs(self.settings.iter().cloned());
        if self.is_named_to_cargo() {
            cargo.args(self.triples.iter().map(|triple| format!("--target={triple}")));
        }
        if self.std_from_source {
            cargo.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std");
            cargo.arg("--target-dir").arg(self.build_folder()?);
        }
        Ok(cargo)
    }

    /// Where `bundle::build_for` puts the bundles.
    pub fn bundles_folder(&self) -> Result<PathBuf> {
        let target = project::target()?;
        Ok(if self.is_native { target } else { target.join(&self.name) }.join("bundled"))
    }

    /// Builds the `bitloam` command in release mode.
    pub fn build_command(&self) -> Result<PathBuf> {
        // With `--workspace` the dependencies get the features that the bundles' build gives them.
        project::run(self.cargo("build")?.args(["--release", "--workspace", "--bin", "bitloam"]))?;
        self.released_file(if self.system().is_windows() { "bitloam.exe" } else { "bitloam" })
    }

    /// The library that a release build has made of a package.
    pub fn library(&self, package: &str) -> Result<PathBuf> {
        let stem = package.replace('-', "_");
        self.released_file(&match self.os.as_str() {
            "windows" => format!("{stem}.dll"),
            "macos" => format!("lib{stem}.dylib"),
            _ => format!("lib{stem}.so"),
        })
    }

    fn released_file(&self, file: &str) -> Result<PathBuf> {
        let folder = self.build_folder()?;
        if !self.is_named_to_cargo() {
            return Ok(folder.join("release").join(file));
        }
        let path = |triple: &String| folder.join(triple).join("release").join(file);
        if self.name == UNIVERSAL_MAC {
            mac::join(&self.triples.iter().map(path).collect::<Vec<_>>(), &path(&self.name))?;
        }
        Ok(path(&self.name))
    }

    /// Without `--target`, flags would reach the build scripts too, and all would be built again.
    fn is_named_to_cargo(&self) -> bool {
        !self.is_native || !self.settings.is_empty()
    }

    /// `RUSTC_BOOTSTRAP` makes cargo rebuild the macros and all above them, so it is kept apart.
    fn build_folder(&self) -> Result<PathBuf> {
        let target = project::target()?;
        Ok(if self.std_from_source { target.join("with-std") } else { target })
    }

    fn setting_name(&self, key: &str) -> String {
        format!("CARGO_TARGET_{}_{key}", self.name.to_uppercase().replace(['-', '.'], "_"))
    }

    fn find_linker(&mut self) -> Result<()> {
        let setting = self.setting_name("LINKER");
        if std::env::var_os(&setting).is_some() {
            return Ok(());
        }
        let (linker, packages) = match self.name.as_str() {
            "x86_64-pc-windows-gnu" => ("x86_64-w64-mingw32-gcc", "gcc-mingw-w64-x86-64-win32"),
            "aarch64-unknown-linux-gnu" => {
                ("aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu libc6-dev-arm64-cross")
            }
            name if self.system().is_mac() && !System::NATIVE.is_mac() => {
                bail!("{name} needs Apple's frameworks: build it on a Mac")
            }
            name if name.ends_with("-msvc") && !System::NATIVE.is_windows() => {
                bail!("{name} needs Microsoft's linker: use x86_64-pc-windows-gnu here")
            }
            _ => return Ok(()),
        };
        project::require(linker, packages)?;
        // Debian's compiler only recommends the C library. It echoes a name that it cannot find.
        let library = project::output(Command::new(linker).arg("-print-file-name=libm.a"))?;
        ensure!(
            Path::new(library.trim()).is_absolute(),
            "{linker} has no C library: install it (on Debian: apt-get install {packages})"
        );
        self.settings.push((setting, linker.into()));
        Ok(())
    }

    fn find_std(&mut self) -> Result<()> {
        for triple in &self.triples {
            if !Path::new(&rustc_print("target-libdir", triple)?).is_dir() {
                let sysroot = PathBuf::from(rustc_print("sysroot", triple)?);
                ensure!(
                    sysroot.join("lib/rustlib/src/rust/library").is_dir(),
                    "Rust's library for {triple} is missing: run `rustup target add {triple}`"
                );
                self.std_from_source = true;
            }
        }
        Ok(())
    }
}

fn rust_flags(triple: &str) -> Option<&'static str> {
    if triple.ends_with("-windows-gnu") {
        // A library with no entry point would export every symbol, which is more than a DLL can.
        Some("-Clink-arg=-Wl,--exclude-all-symbols")
    } else if triple.ends_with("-windows-msvc") {
        // Windows does not come with vcruntime140.dll.
        Some("-Ctarget-feature=+crt-static")
    } else {
        None
    }
}

fn host_triple() -> Result<String> {
    Ok(project::output(Command::new("rustc").args(["--print", "host-tuple"]))?.trim().into())
}

fn rustc_print(what: &str, triple: &str) -> Result<String> {
    let mut rustc = Command::new("rustc");
    rustc.args(["--print", what, "--target", triple]).stderr(Stdio::null());
    let output = rustc.output().context("cannot run rustc")?;
    ensure!(output.status.success(), "rustc cannot print the {what} of {triple}");
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

fn cfg_value<'a>(cfg: &'a str, key: &str) -> &'a str {
    let value = cfg.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
    value.unwrap_or_default().trim_matches('"')
}
