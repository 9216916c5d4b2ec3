//! What the file chooser must know of each system's disks.

use std::fs::DirEntry;
use std::path::{Path, PathBuf};

/// Each drive's name, such as `C:`. Only Windows has folders that going up never reaches.
pub(super) fn drives() -> impl Iterator<Item = String> {
    // SAFETY: it takes nothing. It touches no disk, so a sleeping one cannot stall the window.
    #[cfg(windows)]
    let present = unsafe { windows_sys::Win32::Storage::FileSystem::GetLogicalDrives() };
    #[cfg(not(windows))]
    let present = 0_u32;
    let letters = ('A'..='Z').enumerate().filter(move |(bit, _)| present >> bit & 1 == 1);
    letters.map(|(_, letter)| format!("{letter}:"))
}

/// What a name or a whole path stands for, when it is typed in `folder`.
pub(super) fn typed_path(folder: &Path, typed: &str) -> PathBuf {
    let typed = typed.trim();
    if !cfg!(windows) {
        return folder.join(typed);
    }
    // Explorer copies a path with quotes around it, which no name may have.
    match typed.trim_matches('"') {
        // Alone, it would mean the host's working folder on that drive.
        drive if matches!(drive.as_bytes(), [_, b':']) => format!("{drive}\\").into(),
        path => folder.join(path),
    }
}

/// Whether the system's own file manager leaves it out.
pub(super) fn is_hidden(entry: &DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;
        use windows_sys::Win32::Storage::FileSystem::FILE_ATTRIBUTE_HIDDEN;
        if entry.metadata().is_ok_and(|it| it.file_attributes() & FILE_ATTRIBUTE_HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}
