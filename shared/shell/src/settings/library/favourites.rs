//! The names that the user has starred, one a line in a file beside the presets.

use super::super::error::InputError;
use super::super::text_file::{read_text_file, write_text_file};
use super::{Library, checked_name};

const FILE: &str = "favourites.txt";

/// The names of the user's favourite presets, built in or not.
#[derive(Clone, Debug, Default)]
pub struct Favourites {
    names: Vec<String>,
}

impl Favourites {
    /// Whether a name is among them, in any case.
    pub fn contains(&self, name: &str) -> bool {
        let wanted = name.to_lowercase();
        self.names.iter().any(|name| name.to_lowercase() == wanted)
    }
}

impl Library {
    /// Reads the favourites.
    pub fn favourites(&self) -> Result<Favourites, InputError> {
        let path = self.folder().map(|folder| folder.join(FILE)).filter(|path| path.exists());
        let text = path.map(|path| read_text_file(&path)).transpose()?.unwrap_or_default();
        let names = text.lines().map(str::trim).filter(|name| !name.is_empty());
        Ok(Favourites { names: names.map(String::from).collect() })
    }

    /// Stars a name, or takes its star away.
    pub fn set_favourite(&self, name: &str, is_favourite: bool) -> Result<(), InputError> {
        let name = checked_name(name)?;
        // Read afresh, since another instance may have starred one.
        let Favourites { mut names } = self.favourites()?;
        names.retain(|other| other.to_lowercase() != name.to_lowercase());
        names.extend(is_favourite.then(|| name.to_owned()));
        let text: String = names.into_iter().map(|name| name + "\n").collect();
        write_text_file(&self.made_folder()?.join(FILE), &text, true)
    }
}
