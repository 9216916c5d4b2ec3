//! Files that appear whole or not at all.

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

const BUFFER_BYTES: usize = 1 << 17;

/// A file being written. Until [`Self::finish`], whatever is at its path stays as it was.
pub struct Draft {
    /// Takes the bytes.
    pub writer: BufWriter<File>,
    /// The draft and where it belongs. A pipe or a device, such as `/dev/null`, is written directly.
    place: Option<(TempPath, PathBuf)>,
}

impl Draft {
    /// Starts a draft beside `path`.
    pub fn create(path: &Path) -> Result<Self> {
        if let Ok(existing) = path.metadata() {
            ensure!(!existing.is_dir(), "it is a folder");
            ensure!(!existing.permissions().readonly(), "it is read-only");
            if !existing.is_file() {
                return Ok(Self::direct(File::options().write(true).open(path)?));
            }
        }
        // Writing through a link keeps the link.
        let path = if path.is_symlink() { path.canonicalize() } else { std::path::absolute(path) }?;
        let folder = path.parent().context("it has no folder")?;
        ensure!(folder.is_dir(), "the folder {} does not exist", folder.display());
        // Unlike a plain temporary file, this one gets the user's usual permissions.
        let create = |draft: &Path| File::create_new(draft);
        let (file, draft) =
            tempfile::Builder::new().prefix(".bitloam-").make_in(folder, create)?.into_parts();
        Ok(Self { place: Some((draft, path)), ..Self::direct(file) })
    }

    /// Writes straight to a pipe or a device.
    pub fn direct(file: File) -> Self {
        Self { writer: BufWriter::with_capacity(BUFFER_BYTES, file), place: None }
    }

    /// Writes on at the end. The buffer goes out only when it is full, since the system takes whole
    /// pages for a third less work.
    pub fn append(&mut self, mut bytes: &[u8]) -> std::io::Result<()> {
        while !bytes.is_empty() {
            let room = BUFFER_BYTES - self.writer.buffer().len() % BUFFER_BYTES;
            let (fitting, rest) = bytes.split_at(room.min(bytes.len()));
            self.writer.write_all(fitting)?;
            bytes = rest;
        }
        Ok(())
    }

    /// Whether what has been written is gone, and cannot be read or changed.
    pub fn is_direct(&self) -> bool {
        self.place.is_none()
    }

    /// Moves the file into place.
    pub fn finish(mut self) -> Result<()> {
        self.writer.flush()?;
        let Some((draft, path)) = self.place else { return Ok(()) };
        self.writer.get_ref().sync_all()?;
        drop(self.writer);
        Ok(draft.persist(path).map_err(|failure| failure.error)?)
    }
}
