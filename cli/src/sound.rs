//! From `--preset` and `--set` to a patch.

use crate::args::{Sound, assignment};
use crate::report;
use anyhow::Result;
use bitloam_shell::{Info, InputError, Library, Patch, Preset, read_text_file};
use std::borrow::Cow;
use std::path::Path;

impl Sound {
    pub fn patch(&self, info: &'static Info) -> Result<Patch> {
        let mut patch = match &self.preset {
            Some(name) => find_preset(info, name)?.patch,
            None => Patch::new(info),
        };
        let mut settings = Vec::new();
        for text in &self.set {
            let (id, value) = assignment("--set", text)?;
            settings.push((id, value_or_file(value)?));
        }
        patch.set_all(settings.iter().map(|(id, value)| (*id, value.as_ref())))?;
        let doubts = settings.iter().filter_map(|(id, value)| info.param(id)?.doubt(value));
        doubts.for_each(report::warning);
        Ok(patch)
    }

    /// The files that [`Self::patch`] may read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.preset.as_deref().into_iter().chain(files_in(&self.set))
    }
}

/// The files that some `ID=@FILE` options name.
pub fn files_in(assignments: &[String]) -> impl Iterator<Item = &Path> + Clone {
    assignments.iter().filter_map(|text| text.split_once('=')?.1.strip_prefix('@')).map(Path::new)
}

/// The value itself, or the text of the file that follows an `@`.
pub fn value_or_file(value: &str) -> Result<Cow<'_, str>, InputError> {
    let Some(path) = value.strip_prefix('@') else { return Ok(value.into()) };
    let text = read_text_file(path.as_ref())?;
    // Some fields may be empty, but an empty file is more likely one that failed to save.
    if text.trim().is_empty() {
        Err(InputError::new("it is empty").within(path))
    } else {
        Ok(text.into())
    }
}

/// A preset's name wins over a file's, so that what lies in the folder cannot change a script.
fn find_preset(info: &'static Info, name: &Path) -> Result<Preset, InputError> {
    let is_path = name.exists()
        || name.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"))
        || name.components().count() > 1;
    let library = Library::usual(info);
    match library.find(&name.to_string_lossy()) {
        Ok(entry) => {
            entry.path.iter().for_each(|path| warn_of_doubts(info, path));
            Ok(entry.preset)
        }
        Err(_) if is_path => Preset::from_file(info, name).inspect(|_| warn_of_doubts(info, name)),
        Err(unknown) => match library.list().mistakes.first() {
            Some(unread) => Err(InputError::new(format!("{unknown} (not readable: {unread})"))),
            None => Err(unknown),
        },
    }
}

fn warn_of_doubts(info: &Info, preset: &Path) {
    // A pipe has been read once, and would not open again.
    let text = preset.is_file().then(|| read_text_file(preset).ok()).flatten();
    for doubt in Preset::doubts(info, &text.unwrap_or_default()) {
        report::warning(format_args!("{}: {doubt}", preset.display()));
    }
}
