//! Files that record what a release did. They are only ever added to.
//!
//! `BITLOAM_BLESS=1` adds what is missing. `BITLOAM_BLESS=ROW`, where the manual's table of
//! corrections has that row, also gives each sound that has changed a second one beside it.

use bitloam_shell::read_text_file;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Leaves room for a processor or a library that rounds a last bit differently.
const TOLERANCE_DB: f64 = 0.1;
const ADVICE: &str = "run the tests once with BITLOAM_BLESS=1";
const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/presets.md");
const CORRECTIONS_HEADING: &str = "## Corrections";

/// What `BITLOAM_BLESS` says.
pub fn blessing() -> Option<String> {
    std::env::var("BITLOAM_BLESS").ok()
}

/// A file's bytes. When blessing, one that is missing is made first.
pub fn kept(path: &Path, make: impl FnOnce() -> Vec<u8>) -> Vec<u8> {
    if blessing().is_some() && !path.exists() {
        append(path, &make());
    }
    std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}; {ADVICE}", path.display()))
}

/// Adds a line that a file lacks when blessing, and fails otherwise.
pub fn add_line(path: &Path, line: &str) {
    assert!(blessing().is_some(), "{} lacks this; {ADVICE}\n{line}", path.display());
    append(path, format!("{line}\n").as_bytes());
}

fn append(path: &Path, bytes: &[u8]) {
    static WRITING: Mutex<()> = Mutex::new(());
    let _turn = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    OpenOptions::new().create(true).append(true).open(path).unwrap().write_all(bytes).unwrap();
}

/// The names in the manual's table of corrections, oldest first.
fn corrections() -> Vec<String> {
    let manual = read_text_file(MANUAL.as_ref()).unwrap();
    let (_, section) = manual.split_once(CORRECTIONS_HEADING).expect("a table of corrections");
    let lines = section.lines().take_while(|line| !line.starts_with('#'));
    lines.filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0.into())).collect()
}

/// A file of fingerprints, `NAME | LEVELS` on each line, with those that correct it.
///
/// The sounds that the correction `ROW` changed in `sounds.txt` lie in `sounds.ROW.txt`.
pub struct Sounds {
    path: PathBuf,
    corrections: Vec<String>,
    blessing: Option<String>,
}

impl Sounds {
    /// The sounds in a file, which need not exist yet.
    pub fn in_file(path: PathBuf) -> Self {
        Self::with(path, corrections(), blessing())
    }

    /// The same under given corrections and a given blessing, for the tests of this module.
    pub fn with(path: PathBuf, corrections: Vec<String>, blessing: Option<String>) -> Self {
        Self { path, corrections, blessing }
    }

    /// The names that the file holds.
    pub fn names(&self) -> Vec<String> {
        read_sounds(&self.path).into_iter().map(|(name, _)| name).collect()
    }

    /// Compares a fingerprint with the latest that is kept under its name.
    pub fn check(&self, name: &str, levels_db: &[f64]) -> Result<(), String> {
        let corrected = |row: &String| self.path.with_extension(format!("{row}.txt"));
        let files = [self.path.clone()].into_iter().chain(self.corrections.iter().map(corrected));
        let find = |path: &Path| read_sounds(path).into_iter().find(|sound| sound.0 == name);
        let add = |path: &Path| {
            let columns: String = levels_db.iter().map(|db| format!("{db:7.2}")).collect();
            append(path, format!("{name} |{columns}\n").as_bytes());
        };
        let place = format!("{}: {name}", self.path.display());
        if levels_db.iter().all(|&level_db| level_db <= -50.0) {
            return Err(format!("{place} is next to silent"));
        }
        let Some((_, kept_db)) = files.filter_map(|path| find(&path)).next_back() else {
            return self
                .blessing
                .as_ref()
                .map(|_| add(&self.path))
                .ok_or(format!("{place}: {ADVICE}"));
        };
        assert_eq!(levels_db.len(), kept_db.len(), "{place}");
        let distances = levels_db.iter().zip(kept_db).map(|(now, kept)| (now - kept).abs());
        let apart_db = distances.fold(0.0, f64::max);
        if apart_db <= TOLERANCE_DB {
            return Ok(());
        }
        let row = self.blessing.as_ref().filter(|row| self.corrections.last() == Some(row));
        let file = row.map(corrected).filter(|path| find(path).is_none());
        file.map(|path| add(&path)).ok_or(format!("{place} is {apart_db:.2} dB off"))
    }
}

/// A file with no `|` holds one sound with no name.
fn read_sounds(path: &Path) -> Vec<(String, Vec<f64>)> {
    let Ok(text) = read_text_file(path) else { return Vec::new() };
    let levels = |text: &str| text.split_whitespace().map(|db| db.parse().unwrap()).collect();
    if !text.contains('|') {
        return vec![(String::new(), levels(&text))];
    }
    let lines = text.lines().filter_map(|line| line.split_once('|'));
    lines.map(|(name, rest)| (name.trim().into(), levels(rest))).collect()
}
