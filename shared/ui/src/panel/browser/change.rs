//! What the browser does to the library, and how each is taken back.

use std::path::PathBuf;

use bitloam_shell::{InputError, quote};

use crate::Model;

#[derive(Clone)]
pub(super) enum Change {
    Star { name: String, is_on: bool },
    Rename { path: PathBuf, from: String, to: String },
    Delete { path: PathBuf, name: String },
    Restore { path: PathBuf, name: String },
}

/// A change that has been made.
#[derive(Clone)]
pub(super) struct Done {
    pub news: String,
    pub way_back: Change,
}

impl Change {
    /// A star is its own news, and its own way back.
    pub fn make(self, model: &Model) -> Result<Option<Done>, InputError> {
        let library = &model.library;
        let (news, way_back) = match self {
            Self::Star { name, is_on } => {
                return library.set_favourite(&name, is_on).map(|()| None);
            }
            Self::Rename { path, from, to } => {
                let path = library.rename(&path, &to)?;
                if model.remote.preset_name() == from {
                    model.remote.set_preset_name(&to);
                }
                let news = format!("Renamed {} to {}.", quote(&from), quote(&to));
                (news, Self::Rename { path, from: to, to: from })
            }
            Self::Delete { path, name } => {
                let news = format!("Moved {} to Deleted.", quote(&name));
                (news, Self::Restore { path: library.delete(&path)?, name })
            }
            Self::Restore { path, name } => {
                let news = format!("{} is back.", quote(&name));
                (news, Self::Delete { path: library.restore(&path)?, name })
            }
        };
        Ok(Some(Done { news, way_back }))
    }
}
