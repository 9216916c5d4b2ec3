//! Apple's tools for joining and signing code.

use crate::project;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Writes one file that holds the code for both processors.
pub fn join(parts: &[PathBuf], universal: &Path) -> Result<()> {
    std::fs::create_dir_all(universal.parent().context("a file has no folder")?)?;
    project::run(Command::new("lipo").arg("-create").args(parts).arg("-output").arg(universal))?;
    check_universal(universal)
}

pub fn check_universal(file: &Path) -> Result<()> {
    project::run(Command::new("lipo").arg(file).args(["-verify_arch", "arm64", "x86_64"]))
        .with_context(|| format!("{} is not built for both processors", file.display()))
}

/// Signs a bundle or a program with no identity, since Apple's processors run no unsigned code.
/// The signature seals every file of a bundle, so nothing may be written after it.
pub fn sign(code: &Path) -> Result<()> {
    project::run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(code))?;
    project::run(Command::new("codesign").args(["--verify", "--strict"]).arg(code))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A Mach-O object that has a header and nothing else.
    fn object(folder: &Path, processor: u32, variant: u32) -> PathBuf {
        let header = [0xFEED_FACF, processor, variant, 1, 0, 0, 0, 0];
        let path = folder.join(processor.to_string());
        std::fs::write(&path, header.map(u32::to_le_bytes).concat()).unwrap();
        path
    }

    #[test]
    #[cfg_attr(not(target_os = "macos"), ignore = "needs lipo")]
    fn lipo_joins_both_processors_and_one_alone_is_refused() {
        let scratch = tempfile::tempdir().unwrap();
        let parts =
            [object(scratch.path(), 0x0100_000C, 0), object(scratch.path(), 0x0100_0007, 3)];
        let universal = scratch.path().join("release/universal");
        join(&parts, &universal).unwrap();
        assert_eq!(std::fs::read(&universal).unwrap()[..8], [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 2]);
        assert!(join(&parts[..1], &universal).is_err());
    }
}
