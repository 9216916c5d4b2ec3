//! Files, the clipboard and dialogs.

use std::path::Path;

use bitloam_shell::{InputError, MAX_TEXT_BYTES, TextField, read_text_file, write_file};
use copypasta::{ClipboardContext, ClipboardProvider};

use super::Model;
use crate::paste::with_plain_line_ends;

/// What is done with a chosen file. An error is shown in the chooser, which stays open.
pub(crate) type FileAction = Box<dyn FnMut(&Model, &Path) -> Result<(), InputError> + Send>;

/// A dialog that is asked for.
pub(crate) enum Request {
    OpenFile { title: String, extensions: Vec<String>, action: FileAction },
    SaveFile { title: String, name: String, action: FileAction },
    SavePreset,
    EditText(TextField),
}

impl Model {
    /// Asks for a file with one of `extensions` (or any, if there are none) and hands it to `read`.
    /// An error is shown in the chooser, which stays open.
    pub fn open_file(
        &self,
        title: &str,
        extensions: &[&str],
        read: impl FnMut(&Self, &Path) -> Result<(), InputError> + Send + 'static,
    ) {
        let extensions = extensions.iter().map(ToString::to_string).collect();
        self.ask(Request::OpenFile { title: title.into(), extensions, action: Box::new(read) });
    }

    /// Asks where to write `text`, suggesting `name`. A file is only replaced after a warning.
    pub fn save_file(&self, title: &str, name: &str, text: String) {
        self.save_bytes(title, name, text.into());
    }

    /// The same for a file that need not be text.
    pub fn save_bytes(&self, title: &str, name: &str, bytes: Vec<u8>) {
        let write = move |model: &Self, path: &Path| {
            write_file(path, &bytes, true)?;
            model.notify(format!("Saved {}", path.file_name().unwrap_or_default().display()));
            Ok(())
        };
        self.ask(Request::SaveFile {
            title: title.into(),
            name: name.into(),
            action: Box::new(write),
        });
    }

    /// Sets a text field from a file that is not empty. An error names the file.
    pub fn fill_from_file(&self, field: &TextField, path: &Path) -> Result<(), InputError> {
        let text = read_text_file(path)?;
        let taken = match text.trim().is_empty() {
            true => Err(InputError::new("the file is empty")),
            false => self.try_text(field, &text),
        };
        taken.map_err(|error| error.within(path.display()))
    }

    /// Opens a text field in a large dialog.
    pub(crate) fn edit_text(&self, field: &TextField) {
        self.ask(Request::EditText(*field));
    }

    /// Sets a text field from the clipboard. If that fails the user is told why.
    pub(crate) fn paste_text(&self, field: &TextField) {
        match self.clipboard_text() {
            Ok(text) => self.set_text(field, &text),
            Err(error) => self.remote.set_notice(Some(error)),
        }
    }

    /// The window only pastes on a key press, and a host may keep those to itself.
    pub(crate) fn clipboard_text(&self) -> Result<String, InputError> {
        let pasted = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
        match pasted {
            Ok(text) if text.trim().is_empty() => {
                Err(InputError::new("the clipboard holds no text"))
            }
            Ok(text) if text.len() > MAX_TEXT_BYTES => Err(InputError::new(format!(
                "the clipboard holds over {} MiB",
                MAX_TEXT_BYTES >> 20
            ))),
            Ok(text) => Ok(with_plain_line_ends(&text)),
            Err(error) => Err(InputError::new(error).within("cannot paste")),
        }
    }

    pub(crate) fn ask(&self, request: Request) {
        self.request.replace(Some(request));
    }
}
