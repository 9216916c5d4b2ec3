//! The installer and the uninstaller, run on small packages in a scratch Wine prefix.

use super::*;
use crate::cross::wine;
use std::collections::BTreeMap;
use std::io::Read;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use tempfile::TempDir;

const EXIT_IN_USE: i32 = 32;
const APP_KEY: &str = r"HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\Bitloam";
const UNINSTALLER: &str = "Bitloam/uninstall.exe";

/// A file's path in a package, and its path under `Program Files`.
type Placed = (&'static str, &'static str);
const CLAP: Placed = ("clap/Bitloam A.clap", "Common Files/CLAP/Bitloam A.clap");
const VST3: Placed = (
    "vst3/Bitloam A.vst3/Contents/x86_64-win/Bitloam A.vst3",
    "Common Files/VST3/Bitloam A.vst3/Contents/x86_64-win/Bitloam A.vst3",
);
const COMMAND: Placed = ("bin/bitloam.exe", "Bitloam/bitloam.exe");
const MANUAL: Placed = ("docs/images/a.png", "Bitloam/docs/images/a.png");
const DROPPED: Placed = ("clap/Bitloam Old.clap", "Common Files/CLAP/Bitloam Old.clap");
const FIRST: [Placed; 5] = [CLAP, VST3, COMMAND, MANUAL, DROPPED];
const SECOND: [Placed; 4] = [CLAP, VST3, COMMAND, MANUAL];

/// Loads a plugin, says so, and keeps it until its input is closed.
const HOST_SOURCE: &str = "#include <stdio.h>\n#include <windows.h>\n\
    int main(int count, char **words) {\
        putchar(LoadLibraryA(words[1]) ? 'y' : 'n'); fflush(stdout); getchar();\
    }";

type Contents = BTreeMap<PathBuf, Vec<u8>>;

struct Machine(TempDir);

impl Machine {
    fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        assert_eq!(machine.run(&["wineboot", "--init"]), 0);
        machine.compile("host.exe", HOST_SOURCE, &[]);
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn program_file(&self, name: &str) -> PathBuf {
        self.path("prefix/drive_c/Program Files").join(name)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = wine::in_prefix(Command::new(program), &self.path("prefix"));
        command.env("HOME", self.0.path()).current_dir(self.0.path());
        command
    }

    fn run(&self, words: &[&str]) -> i32 {
        let status = self.command("wine").args(words).status().expect("wine is installed");
        status.code().unwrap()
    }

    fn compile(&self, name: &str, source: &str, flags: &[&str]) -> Vec<u8> {
        fs::write(self.path("source.c"), source).unwrap();
        let mut gcc = self.command("x86_64-w64-mingw32-gcc");
        project::run(gcc.args(["source.c", "-o", name]).args(flags)).unwrap();
        fs::read(self.path(name)).unwrap()
    }

    /// Writes `VERSION.exe`, and returns what it should install. Each file is a real DLL.
    fn package(&self, version: &str, files: &[Placed]) -> Contents {
        let dll = self.compile("a.dll", &format!("char version[] = \"{version}\";"), &["-shared"]);
        let staged = self.path("Zoë's package").join(version);
        files.iter().for_each(|(file, _)| put(&staged.join(file), &dll));
        write(&staged, version, &self.path(&format!("{version}.exe"))).unwrap();
        files.iter().map(|(_, place)| (self.program_file(place), dll.clone())).collect()
    }

    fn host(&self, (_, plugin): Placed) -> Child {
        let mut wine = self.command("wine");
        wine.arg("host.exe").arg(format!(r"C:\Program Files\{}", plugin.replace('/', r"\")));
        let mut host = wine.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut answer = [0];
        host.stdout.as_mut().unwrap().read_exact(&mut answer).unwrap();
        assert_eq!(&answer, b"y");
        host
    }

    /// The programs and the users' files, but for the uninstaller and what is temporary.
    fn contents(&self) -> Contents {
        let mut found = Contents::new();
        for folder in [self.program_file(""), self.path("prefix/drive_c/users")] {
            let files = plain_files(&folder).into_iter();
            found.extend(files.map(|path| (path.clone(), fs::read(path).unwrap())));
        }
        found.remove(&self.program_file(UNINSTALLER));
        found
    }

    #[track_caller]
    fn assert_holds(&self, parts: &[&Contents]) {
        let expected: Contents = parts.iter().flat_map(|&part| part.clone()).collect();
        let found = self.contents();
        assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()));
        assert!(found == expected, "a file has other bytes");
    }

    /// A value of our entry in Apps & Features.
    fn listed(&self, name: &str) -> Option<String> {
        let query = self.command("wine").args(["reg", "query", APP_KEY, "/v", name]).output();
        let text = String::from_utf8(query.unwrap().stdout).unwrap();
        Some(text.split_once("REG_SZ")?.1.trim().into())
    }

    /// Runs what Windows would, and waits for the copy that the uninstaller starts of itself.
    fn uninstall(&self) {
        fs::write(self.path("remove.bat"), self.listed("QuietUninstallString").unwrap()).unwrap();
        assert_eq!(self.run(&["cmd", "/c", "remove.bat"]), 0);
        project::run(self.command("wineserver").arg("--wait")).unwrap();
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.command("wineserver").arg("--kill").status().ok();
    }
}

/// Follows no links, since Wine links a user's Documents and the like to the home folder.
fn plain_files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.is_symlink() && !path.ends_with("Temp"));
    paths.flat_map(|path| if path.is_dir() { plain_files(&path) } else { vec![path] }).collect()
}

fn put(path: &Path, bytes: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

#[test]
#[ignore = "needs Wine, NSIS and MinGW"]
fn setup_installs_upgrades_and_removes_only_its_own_files() {
    let machine = Machine::new();
    let (first, second) = (machine.package("1.0.0", &FIRST), machine.package("2.0.0", &SECOND));
    for user in machine.path("prefix/drive_c/users").read_dir().unwrap() {
        put(&user.unwrap().path().join("AppData/Roaming/Bitloam/Presets/a/Zoë.json"), b"mine");
    }
    put(&machine.program_file("Common Files/CLAP/Other.clap"), b"theirs");
    let mut theirs = machine.contents();

    assert_eq!(machine.run(&["1.0.0.exe", "/S"]), 0);
    machine.assert_holds(&[&theirs, &first]);
    assert_eq!(machine.listed("DisplayVersion").unwrap(), "1.0.0");

    for file in ["Common Files/VST3/Bitloam A.vst3/mine.txt", "Bitloam/docs/mine.txt"] {
        put(&machine.program_file(file), b"mine");
        theirs.insert(machine.program_file(file), b"mine".into());
    }
    assert_eq!(machine.run(&["2.0.0.exe", "/S"]), 0);
    machine.assert_holds(&[&theirs, &second]);
    assert_eq!(machine.listed("DisplayVersion").unwrap(), "2.0.0");

    machine.uninstall();
    machine.assert_holds(&[&theirs]);
    assert_eq!(machine.listed("DisplayVersion"), None);
    for gone in [UNINSTALLER, "Bitloam/docs/images", "Common Files/VST3/Bitloam A.vst3/Contents"] {
        assert!(!machine.program_file(gone).exists(), "{gone} is left");
    }
}

#[test]
#[ignore = "needs Wine, NSIS and MinGW"]
fn setup_changes_nothing_while_a_plugin_is_loaded() {
    let machine = Machine::new();
    let (first, _) = (machine.package("1.0.0", &FIRST), machine.package("2.0.0", &SECOND));
    let theirs = machine.contents();
    assert_eq!(machine.run(&["1.0.0.exe", "/S"]), 0);
    let in_place = r"C:\Program Files\Bitloam\uninstall.exe";

    for plugin in [VST3, DROPPED] {
        let mut host = machine.host(plugin);
        assert_eq!(machine.run(&["2.0.0.exe", "/S"]), EXIT_IN_USE);
        assert_eq!(machine.run(&[in_place, "/S", r"_?=C:\Bitloam"]), EXIT_IN_USE);
        machine.assert_holds(&[&theirs, &first]);
        assert_eq!(machine.listed("DisplayVersion").unwrap(), "1.0.0");
        host.wait().unwrap();
    }
    machine.uninstall();
    machine.assert_holds(&[&theirs]);
    assert!(!machine.program_file("Bitloam").exists());
}
