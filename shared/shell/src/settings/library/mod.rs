//! The user's presets on disk, beside the built-in ones.

mod favourites;
mod housekeeping;

pub use self::favourites::Favourites;
use super::error::InputError;
use super::info::Info;
use super::preset::{Preset, PresetFile};
use super::text_file::{read_text_file, write_text_file};
use bitloam_dsp::quote;
use std::path::{Path, PathBuf};

/// Set this variable to keep user presets somewhere else.
const FOLDER_VARIABLE: &str = "BITLOAM_PRESETS";
/// Beside the plugins' own folders.
const FACTORY_COPIES_FOLDER: &str = "Factory";
const ENDING: &str = "toml";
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
    pub mistakes: Vec<InputError>,
    categories: Vec<String>,
}

/// What reading a preset gave, and its file unless it is built in.
type Reading = (Result<PresetFile, InputError>, Option<PathBuf>);

impl Listing {
    /// The category of the entry at `index`. It is empty if there is none.
    pub fn category(&self, index: usize) -> &str {
        self.categories.get(index).map_or("", String::as_str)
    }

    fn of(readings: impl Iterator<Item = Reading>) -> Self {
        let (mut found, mut errors) = (Vec::new(), Vec::new());
        for (read, path) in readings {
            match read {
                Ok(file) => found.push((Entry { preset: file.preset, path }, file.category)),
                Err(error) => errors.push(error),
            }
        }
        found.sort_by_cached_key(|(entry, _)| {
            entry.path.clone().map(|path| (entry.preset.name.to_lowercase(), path))
        });
        let (entries, categories) = found.into_iter().unzip();
        Self { entries, mistakes: errors, categories }
    }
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
        let texts = self.info.about.presets.iter();
        let factory = texts.map(|text| (PresetFile::from_text(self.info, text), None));
        Listing::of(factory.chain(self.read_files(ENDING)))
    }

    fn read_files(&self, ending: &'static str) -> impl Iterator<Item = Reading> {
        let files = self.folder.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let paths = files.map(|file| file.path()).filter(move |path| is_listed(path, ending));
        paths.map(|path| (PresetFile::read(self.info, &path), Some(path)))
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
        self.user_path(name).is_some()
    }

    fn user_path(&self, name: &str) -> Option<PathBuf> {
        self.find(name).ok()?.path
    }

    /// Saves a preset. The user's preset of the same name is only replaced if `replace` is set, and
    /// then keeps its category.
    pub fn save(&self, preset: &Preset, replace: bool) -> Result<PathBuf, InputError> {
        let old = self.user_path(&preset.name).and_then(|it| PresetFile::read(self.info, &it).ok());
        let category = old.map(|file| file.category).unwrap_or_default();
        self.save_file(&PresetFile::new(preset.clone(), &category), replace)
    }

    /// The same, with a category.
    pub fn save_file(&self, file: &PresetFile, replace: bool) -> Result<PathBuf, InputError> {
        let name = checked_name(&file.preset.name)?;
        let existing = self.user_path(name);
        if existing.is_some() && !replace {
            return Err(name_is_taken(name));
        }
        let folder = self.made_folder()?;
        let path = existing.clone().unwrap_or_else(|| free_path(folder, name, ENDING));
        write_text_file(&path, &file.to_text(), existing.is_some())?;
        Ok(path)
    }

    fn made_folder(&self) -> Result<&Path, InputError> {
        let folder =
            self.folder().ok_or(InputError::new("this system has no folder for presets"))?;
        std::fs::create_dir_all(folder)
            .map_err(|error| InputError::new(error).within(folder.display()))?;
        Ok(folder)
    }
}

fn checked_name(name: &str) -> Result<&str, InputError> {
    let name = name.trim();
    if !(1..=LONGEST_NAME_CHARS).contains(&name.chars().count()) || name.contains(char::is_control)
    {
        let rule = format!("a name is one line of 1 to {LONGEST_NAME_CHARS} letters");
        return Err(InputError::new(rule));
    }
    Ok(name)
}

fn name_is_taken(name: &str) -> InputError {
    InputError::new(format!("a preset named {} exists already", quote(name)))
}

fn is_listed(path: &Path, ending: &str) -> bool {
    // macOS leaves hidden twins of files on foreign disks.
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden
        && path.is_file()
        && path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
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
fn free_path(folder: &Path, name: &str, ending: &str) -> PathBuf {
    let stem = safe_stem(name);
    let mut path = folder.join(format!("{stem}.{ending}"));
    let mut copies = 1;
    while path.symlink_metadata().is_ok() {
        copies += 1;
        path = folder.join(format!("{stem} {copies}.{ending}"));
    }
    path
}
