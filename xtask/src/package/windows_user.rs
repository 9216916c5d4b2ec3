//! `install` and `uninstall` on Windows. They keep to the user's own plugin folders, so that a
//! checkout needs neither an administrator nor NSIS.

use super::stage;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const PLACES: [(&str, &str); 2] = [("vst3", "VST3"), ("clap", "CLAP")];
const IN_USE_ADVICE: &str = "close any host that has the plugin loaded";

pub fn programs_folder() -> Result<PathBuf> {
    let data = std::env::var_os("LOCALAPPDATA").context("LOCALAPPDATA is not set")?;
    Ok(Path::new(&data).join("Programs"))
}

pub fn install(staged: &Path, programs: &Path, force: bool) -> Result<()> {
    let mut record = Record::read(programs)?;
    let common = programs.join("Common");
    let mut copies = Vec::new();
    for (format, place) in PLACES {
        for file in stage::files(&staged.join(format))? {
            let copy = common.join(place).join(&file);
            ensure!(
                force || !copy.exists() || record.paths.contains(&copy),
                "{} exists already; add --force to replace it. Nothing was installed",
                copy.display()
            );
            copies.push((staged.join(format).join(file), copy));
        }
    }
    record.add(&record.file.clone())?;
    for (source, copy) in copies {
        record.add(&copy)?;
        fs::copy(source, &copy)
            .with_context(|| format!("cannot write {}; {IN_USE_ADVICE}", copy.display()))?;
    }
    let common = common.display();
    println!("Installed the plugins under {common}. Have your host scan for plugins again.");
    Ok(())
}

pub fn uninstall(programs: &Path) -> Result<()> {
    let record = Record::read(programs)?;
    if record.paths.is_empty() {
        println!("Bitloam is not installed for this user.");
        return Ok(());
    }
    for file in record.paths.iter().filter(|path| path.is_file() && **path != record.file) {
        fs::remove_file(file)
            .with_context(|| format!("cannot remove {}; {IN_USE_ADVICE}", file.display()))?;
    }
    fs::remove_file(&record.file)?;
    // In reverse order, whatever a folder holds comes before the folder.
    for folder in record.paths.iter().rev().filter(|path| !path.is_symlink()) {
        // A folder stays if anything else lies in it.
        fs::remove_dir(folder).ok();
    }
    println!("Removed Bitloam. Your presets are still there.");
    Ok(())
}

/// Every file and folder that `install` has made, so that nothing else is ever removed.
struct Record {
    file: PathBuf,
    paths: BTreeSet<PathBuf>,
}

impl Record {
    fn read(programs: &Path) -> Result<Self> {
        let file = programs.join("Bitloam").join("installed.txt");
        let text = if file.exists() { fs::read_to_string(&file)? } else { String::new() };
        // Earlier versions began the file with a byte order mark.
        let paths = text.trim_start_matches('\u{FEFF}').lines().map(PathBuf::from).collect();
        Ok(Self { file, paths })
    }

    /// Notes a file that is about to be written, and makes the folders that it needs.
    fn add(&mut self, file: &Path) -> Result<()> {
        let missing = file.ancestors().skip(1).take_while(|folder| !folder.exists());
        self.paths.extend(missing.chain([file]).map(PathBuf::from));
        fs::create_dir_all(file.parent().context("a file has no folder")?)?;
        let lines = self.paths.iter().map(|path| format!("{}\n", path.display()));
        Ok(fs::write(&self.file, lines.collect::<String>())?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tempfile::TempDir;

    const CLAP: &str = "Common/CLAP/Bitloam A.clap";
    const VST3: &str = "Common/VST3/Bitloam A.vst3/Contents/x86_64-win/Bitloam A.vst3";

    fn write(path: &Path, text: &str) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn staged(text: &str) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        write(&folder.path().join(CLAP.replace("Common/CLAP", "clap")), text);
        write(&folder.path().join(VST3.replace("Common/VST3", "vst3")), text);
        folder
    }

    #[test]
    fn installing_twice_and_uninstalling_leaves_nothing() {
        let home = tempfile::tempdir().unwrap();
        let programs = home.path().join("Zoë").join("Programs");
        for text in ["first", "second"] {
            install(staged(text).path(), &programs, false).unwrap();
            for file in [CLAP, VST3] {
                assert_eq!(fs::read_to_string(programs.join(file)).unwrap(), text);
            }
        }
        uninstall(&programs).unwrap();
        assert_eq!(home.path().read_dir().unwrap().count(), 0);
        uninstall(&programs).unwrap();
    }

    #[test]
    fn the_files_of_others_stay_and_are_replaced_only_by_force() {
        let home = tempfile::tempdir().unwrap();
        let programs = home.path();
        write(&programs.join(CLAP), "theirs");
        assert!(install(staged("ours").path(), programs, false).is_err());
        assert_eq!(stage::files(programs).unwrap(), [Path::new(CLAP)]);

        install(staged("ours").path(), programs, true).unwrap();
        write(&programs.join("Common/VST3/Other.vst3"), "theirs");
        uninstall(programs).unwrap();
        assert_eq!(stage::files(programs).unwrap(), [Path::new("Common/VST3/Other.vst3")]);
    }

    #[test]
    fn the_record_of_an_earlier_version_is_understood() {
        let home = tempfile::tempdir().unwrap();
        let clap = home.path().join(CLAP);
        write(&clap, "ours");
        let record = format!("\u{FEFF}{}\r\n", clap.display());
        write(&home.path().join("Bitloam/installed.txt"), &record);
        uninstall(home.path()).unwrap();
        assert!(stage::files(home.path()).unwrap().is_empty());
    }
}
