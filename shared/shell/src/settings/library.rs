//! The user's presets on disk, beside the built-in ones.

use super::error::InputError;
use super::info::Info;
use super::preset::Preset;
use super::text_file::{read_text_file, write_text_file};
use bitloam_dsp::quote;
use std::path::{Path, PathBuf};

/// Set this variable to keep user presets somewhere else.
const FOLDER_VARIABLE: &str = "BITLOAM_PRESETS";
/// Beside the plugins' own folders.
const FACTORY_COPIES_FOLDER: &str = "Factory";
const LONGEST_NAME_CHARS: usize = 200;
const LONGEST_STEM_CHARS: usize = 48;
/// Windows takes these for devices, also with a digit behind them.
const DEVICE_NAMES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// The presets of one plugin.
#[derive(Clone)]
pub struct Library {
    info: &'static Info,
    folder: Option<PathBuf>,
}

/// A preset, and where it is kept.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The preset.
    pub preset: Preset,
    /// Its file, unless it is built in.
    pub path: Option<PathBuf>,
}

/// All that a library holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The built-in presets in their order, then the user's by name.
    pub entries: Vec<Entry>,
    /// Why some files could not be read.
    pub errors: Vec<InputError>,
}

impl Library {
    /// The library in the system's usual folder, or in the one that `BITLOAM_PRESETS` names.
    pub fn usual(info: &'static Info) -> Self {
        let chosen = std::env::var_os(FOLDER_VARIABLE).filter(|root| !root.is_empty());
        let usual = || Some(dirs::data_dir()?.join("Bitloam").join("Presets"));
        Self {
            info,
            folder: chosen.map(PathBuf::from).or_else(usual).map(|at| at.join(info.about.id)),
        }
    }

    /// The library whose user presets lie in `folder`.
    pub fn in_folder(info: &'static Info, folder: PathBuf) -> Self {
        Self { info, folder: Some(folder) }
    }

    /// Where user presets lie, if the system has a place for them.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Reads every preset.
    pub fn list(&self) -> Listing {
        let factory = self.info.factory_presets().map(|read| (read, None));
        let files = self.folder.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let paths = files.map(|file| file.path()).filter(|path| is_preset_file(path));
        let user = paths.map(|path| (Preset::from_file(self.info, &path), Some(path)));
        let mut listing = Listing::default();
        for (read, path) in factory.chain(user) {
            match read {
                Ok(preset) => listing.entries.push(Entry { preset, path }),
                Err(error) => listing.errors.push(error),
            }
        }
        listing.entries.sort_by_cached_key(|entry| {
            entry.path.clone().map(|path| (entry.preset.name.to_lowercase(), path))
        });
        listing
    }

    /// The preset with a name, in any case. The user's own comes before a built-in one.
    pub fn find(&self, name: &str) -> Result<Entry, InputError> {
        let Listing { entries, .. } = self.list();
        let wanted = name.trim().to_lowercase();
        let found = entries.iter().rfind(|entry| {
            let names = [entry.preset.name.clone(), entry.preset.printable_name()];
            names.iter().any(|name| name.to_lowercase() == wanted)
        });
        let names = entries.iter().map(|entry| entry.preset.name.as_str());
        found.cloned().ok_or_else(|| InputError::unknown("preset", name, names))
    }

    /// Brings a folder of copies of the built-in presets up to date, for hosts that browse files.
    pub(crate) fn copy_factory_presets(&self) -> Option<PathBuf> {
        let folder = self.folder()?.with_file_name(FACTORY_COPIES_FOLDER).join(self.info.about.id);
        std::fs::create_dir_all(&folder).ok()?;
        for (preset, text) in self.info.factory_presets().zip(self.info.about.presets) {
            let path = folder.join(format!("{}.toml", safe_stem(&preset.ok()?.name)));
            if read_text_file(&path).as_deref() != Ok(text) {
                write_text_file(&path, text, true).ok()?;
            }
        }
        Some(folder)
    }

    /// Whether saving under this name would replace one of the user's presets.
    pub fn has_user_preset(&self, name: &str) -> bool {
        self.find(name).is_ok_and(|entry| entry.path.is_some())
    }

    /// Saves a preset. The user's preset of the same name is only replaced if `replace` is set.
    pub fn save(&self, preset: &Preset, replace: bool) -> Result<PathBuf, InputError> {
        let name = preset.name.trim();
        if !(1..=LONGEST_NAME_CHARS).contains(&name.chars().count())
            || name.contains(char::is_control)
        {
            let rule = format!("a name is one line of 1 to {LONGEST_NAME_CHARS} letters");
            return Err(InputError::new(rule));
        }
        let folder =
            self.folder().ok_or(InputError::new("this system has no folder for presets"))?;
        let existing = self.find(name).ok().and_then(|entry| entry.path);
        if existing.is_some() && !replace {
            return Err(InputError::new(format!("a preset named {} exists already", quote(name))));
        }
        std::fs::create_dir_all(folder)
            .map_err(|error| InputError::new(error).within(folder.display()))?;
        let path = existing.clone().unwrap_or_else(|| free_path(folder, name));
        write_text_file(&path, &preset.to_text(), existing.is_some())?;
        Ok(path)
    }
}

fn is_preset_file(path: &Path) -> bool {
    // macOS leaves hidden twins of files on foreign disks.
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden
        && path.is_file()
        && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"))
}

/// A file's name that is safe on every system. The true name is kept inside the file.
fn safe_stem(name: &str) -> String {
    let is_safe = |letter: char| letter.is_alphanumeric() || " -()".contains(letter);
    let letters = name.chars().map(|letter| if is_safe(letter) { letter } else { '_' });
    let mut stem = letters.take(LONGEST_STEM_CHARS).collect::<String>().trim().to_owned();
    if DEVICE_NAMES.contains(&stem.to_lowercase().trim_end_matches(char::is_numeric)) {
        stem.push('_');
    }
    stem
}

/// The path for a new file.
fn free_path(folder: &Path, name: &str) -> PathBuf {
    let stem = safe_stem(name);
    let mut path = folder.join(format!("{stem}.toml"));
    let mut copies = 1;
    while path.symlink_metadata().is_ok() {
        copies += 1;
        path = folder.join(format!("{stem} {copies}.toml"));
    }
    path
}
