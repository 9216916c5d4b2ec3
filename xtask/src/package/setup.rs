//! The Windows installer. `installer/setup.nsi` says what it does, and this gives it the files.

#[cfg(all(test, target_os = "linux"))]
mod tests;

use super::{INSTALLER, stage};
use crate::project;
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Where a package's folders go, in NSIS's words. All else goes into the program's own folder.
const PLACES: [(&str, &str); 3] =
    [("vst3", r"$COMMONFILES64\VST3"), ("clap", r"$COMMONFILES64\CLAP"), ("bin", "$INSTDIR")];

pub fn write(staged: &Path, version: &str, setup: &Path) -> Result<()> {
    let list = staged.with_added_extension("nsh");
    fs::write(&list, file_list(staged)?)?;
    let mut makensis = Command::new("makensis");
    makensis.args(["-V2", "-WX", "-INPUTCHARSET", "UTF8"]).arg(format!("-DVERSION={version}"));
    for (name, path) in [("STAGE", staged), ("FILE_LIST", &list), ("SETUP", setup)] {
        makensis.arg(format!("-D{name}={}", path.display()));
    }
    project::run(makensis.arg(project::root().join(INSTALLER).join("setup.nsi")))?;
    Ok(fs::remove_file(list)?)
}

/// Macros that name every file and folder, so that the uninstaller needs no wildcard.
fn file_list(staged: &Path) -> Result<String> {
    let (mut files, mut folders) = (String::new(), BTreeSet::new());
    let mut size_bytes = 0;
    for file in stage::files(staged)? {
        size_bytes += staged.join(&file).metadata()?.len();
        let (place, within) = PLACES
            .iter()
            .find_map(|(folder, place)| Some((*place, file.strip_prefix(folder).ok()?)))
            .unwrap_or(("$INSTDIR", &file));
        let mut folder = place.to_string();
        for part in within.parent().context("a file has no folder")? {
            folder += &format!(r"\{}", part.display());
            folders.insert(folder.clone());
        }
        let name = within.file_name().context("a file has no name")?.display();
        let source = file.display();
        files += &format!("!insertmacro ${{ACTION}} \"{folder}\" \"{name}\" \"{source}\"\n");
    }
    // In reverse order, whatever a folder holds comes before the folder.
    let folders: String = folders.iter().rev().map(|path| format!("RMDir \"{path}\"\n")).collect();
    Ok(format!(
        "!define SIZE_KIB {}\n\
         !macro EachFile ACTION\n{files}!macroend\n\
         !macro RemoveEmptyFolders\n{folders}!macroend\n",
        size_bytes.div_ceil(1024)
    ))
}
