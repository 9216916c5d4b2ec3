//! Checks that keep an output from destroying anything.

use anyhow::{Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Refuses an output that is one of the `others` under any name.
pub fn check_apart<'a>(output: &Path, others: impl Iterator<Item = &'a Path>) -> Result<()> {
    check_not_among(output, &others.map(identity).collect())
}

/// Refuses an output whose [`identity`] is one of these.
pub fn check_not_among(output: &Path, identities: &HashSet<PathBuf>) -> Result<()> {
    ensure!(
        !identities.contains(&identity(output)),
        "the output {} is also an input or another output; choose a new name",
        output.display()
    );
    Ok(())
}

/// Refuses to replace other contents without `force`, and a place where no file can be.
pub fn check_text_output(path: &Path, contents: impl AsRef<[u8]>, force: bool) -> Result<()> {
    bitloam_shell::check_not_a_device(path)?;
    let (name, contents) = (path.display(), contents.as_ref());
    ensure!(
        resolve(path).parent().is_some_and(Path::is_dir),
        "cannot write {name}: its folder does not exist"
    );
    let Ok(existing) = path.metadata() else { return Ok(()) };
    ensure!(existing.is_file(), "cannot write {name}: it is not a file");
    ensure!(!existing.permissions().readonly(), "cannot write {name}: it is read-only");
    let is_same = || {
        existing.len() == contents.len() as u64
            && std::fs::read(path).is_ok_and(|old| old == contents)
    };
    ensure!(force || is_same(), "{name} exists already; add --force to replace it");
    Ok(())
}

/// What two names of one file have in common. Windows and macOS usually ignore their case.
pub fn identity(path: &Path) -> PathBuf {
    let path = resolve(path);
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path }
}

/// The path without links or dots, also for a file that is yet to be written.
fn resolve(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or(path)
}
