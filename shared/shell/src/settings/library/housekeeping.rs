//! Renaming and deleting the user's presets. Neither loses anything.

use super::super::error::InputError;
use super::super::preset::{PresetFile, with_name};
use super::super::text_file::{read_text_file, write_text_file};
use super::{ENDING, Library, Listing, checked_name, free_path, name_is_taken, safe_stem};
use std::path::{Path, PathBuf};

/// Neither hosts nor the library list a file with this ending.
const DELETED_ENDING: &str = "deleted";

impl Library {
    /// Gives one of the user's presets, and its file, a name that no other of theirs has. A star
    /// goes with it. Returns the new path.
    pub fn rename(&self, path: &Path, name: &str) -> Result<PathBuf, InputError> {
        let name = checked_name(name)?;
        if self.user_path(name).is_some_and(|other| other != path) {
            return Err(name_is_taken(name));
        }
        let mut file = PresetFile::read(self.info, path)?;
        let old_name = std::mem::replace(&mut file.preset.name, name.into());
        let text = with_name(&read_text_file(path)?, name).unwrap_or_else(|| file.to_text());
        write_text_file(path, &text, true)?;
        // From here on the preset has its name, whatever becomes of the star and the file's name.
        if self.favourites().is_ok_and(|favourites| favourites.contains(&old_name)) {
            _ = self.set_favourite(&old_name, self.find(&old_name).is_ok());
            _ = self.set_favourite(name, true);
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_fitting = stem.to_lowercase() == safe_stem(name).to_lowercase();
        let moved = (!is_fitting).then(|| self.move_file(path, name, ENDING).ok()).flatten();
        Ok(moved.unwrap_or_else(|| path.into()))
    }

    /// Moves one of the user's presets to those that are [deleted](Self::deleted). Returns its path there.
    pub fn delete(&self, path: &Path) -> Result<PathBuf, InputError> {
        let name = PresetFile::read(self.info, path)?.preset.name;
        self.move_file(path, &name, DELETED_ENDING)
    }

    /// The presets that have been deleted, by name.
    pub fn deleted(&self) -> Listing {
        Listing::of(self.read_files(DELETED_ENDING))
    }

    /// Puts a deleted preset back, unless its name has been taken since. Returns its path.
    pub fn restore(&self, path: &Path) -> Result<PathBuf, InputError> {
        let name = PresetFile::read(self.info, path)?.preset.name;
        if self.has_user_preset(&name) {
            return Err(InputError::new(format!("{}; rename that first", name_is_taken(&name))));
        }
        self.move_file(path, &name, ENDING)
    }

    fn move_file(&self, from: &Path, name: &str, ending: &str) -> Result<PathBuf, InputError> {
        let to = free_path(self.made_folder()?, name, ending);
        std::fs::rename(from, &to).map_err(|error| {
            InputError::new(error).within(format!("cannot move {}", from.display()))
        })?;
        Ok(to)
    }
}
