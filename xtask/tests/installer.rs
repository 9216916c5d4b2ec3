//! The installer and the uninstaller, run on a small package under a scratch home.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

const FILES: [&str; 4] = [
    "vst3/Bitloam A.vst3/Contents/x/Bitloam A.so",
    "vst3/Bitloam A.vst3/Contents/Resources/moduleinfo.json",
    "clap/Bitloam A.clap",
    "bin/bitloam",
];

struct Machine {
    package: PathBuf,
    home: PathBuf,
    _folder: TempDir,
}

impl Machine {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (package, home) =
            (folder.path().join("my package"), folder.path().join("Zoë's $home *"));
        FILES.iter().for_each(|file| write(&package.join(file), "first"));
        for script in ["install.sh", "uninstall.sh"] {
            fs::copy(Path::new("installer").join(script), package.join(script)).unwrap();
        }
        fs::create_dir(&home).unwrap();
        Self { package, home, _folder: folder }
    }

    fn run(&self, script: &str, args: &[&str]) -> Output {
        let mut command = Command::new("sh");
        command.arg(self.package.join(script)).args(args).env("HOME", &self.home);
        let (stand_ins, path) = (self.package.join("stand-ins"), std::env::var("PATH").unwrap());
        command.env("PATH", format!("{}:{path}", stand_ins.display()));
        command.env_remove("XDG_DATA_HOME").output().unwrap()
    }

    /// Puts a shell script in the place of one of the system's programs.
    fn stand_in(&self, program: &str, script: &str) {
        let path = self.package.join("stand-ins").join(program);
        write(&path, &format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn succeed(&self, script: &str, args: &[&str]) {
        let output = self.run(script, args);
        assert!(output.status.success(), "{output:?}");
    }

    /// Every path under the home folder, with the text of those that are files.
    fn contents(&self) -> BTreeMap<PathBuf, Option<String>> {
        let (mut found, mut folders) = (BTreeMap::new(), vec![self.home.clone()]);
        while let Some(folder) = folders.pop() {
            for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                found.insert(path.clone(), fs::read_to_string(&path).ok());
                folders.extend(path.is_dir().then_some(path));
            }
        }
        found
    }

    fn count(&self, text: &str) -> usize {
        self.contents().values().filter(|held| held.as_deref() == Some(text)).count()
    }
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

#[test]
fn installing_twice_and_uninstalling_leaves_the_home_as_it_was() {
    let machine = Machine::new();
    write(&machine.home.join(".local/bin/bitloam.new"), "theirs");
    fs::create_dir(machine.home.join(".clap")).unwrap();
    let before = machine.contents();

    machine.succeed("install.sh", &[]);
    assert_eq!(machine.count("first"), FILES.len());
    FILES.iter().for_each(|file| write(&machine.package.join(file), "second"));
    machine.succeed("install.sh", &[]);
    assert_eq!((machine.count("first"), machine.count("second")), (0, FILES.len()));

    machine.succeed("uninstall.sh", &[]);
    assert_eq!(machine.contents(), before);
    machine.succeed("uninstall.sh", &[]);
}

#[test]
fn what_the_user_adds_to_our_folders_stays() {
    let machine = Machine::new();
    machine.succeed("install.sh", &[]);
    let folders: Vec<_> = machine.contents().into_keys().filter(|path| path.is_dir()).collect();
    folders.iter().for_each(|folder| write(&folder.join("mine"), "theirs"));
    machine.succeed("uninstall.sh", &[]);
    assert_eq!((machine.count("theirs"), machine.count("first")), (folders.len(), 0));
}

#[test]
fn a_link_that_has_taken_the_place_of_our_folder_stays() {
    let machine = Machine::new();
    machine.succeed("install.sh", &[]);
    let folder = machine.contents().into_keys().rfind(|path| path.is_dir()).unwrap();
    fs::remove_dir_all(&folder).unwrap();
    std::os::unix::fs::symlink("a drive that is not mounted", &folder).unwrap();
    machine.succeed("uninstall.sh", &[]);
    assert!(folder.is_symlink());
}

#[test]
fn a_file_that_is_not_ours_stops_the_installer_unless_forced() {
    let machine = Machine::new();
    write(&machine.home.join(".local/bin/bitloam"), "theirs");
    let before = machine.contents();
    let refusal = machine.run("install.sh", &[]);
    assert!(
        !refusal.status.success() && String::from_utf8_lossy(&refusal.stderr).contains("--force")
    );
    assert_eq!(machine.contents(), before);
    machine.succeed("install.sh", &["--force"]);
    assert_eq!((machine.count("theirs"), machine.count("first")), (0, FILES.len()));
}

#[test]
fn an_upgrade_removes_what_a_bundle_no_longer_has() {
    let machine = Machine::new();
    let dropped = machine.package.join("vst3/Bitloam A.vst3/Contents/Resources/old");
    write(&dropped, "dropped");
    machine.succeed("install.sh", &[]);
    assert_eq!(machine.count("dropped"), 1);
    fs::remove_file(dropped).unwrap();
    machine.succeed("install.sh", &[]);
    assert_eq!((machine.count("dropped"), machine.count("first")), (0, FILES.len()));
}

#[test]
fn a_mac_gets_its_own_folders_no_quarantine_and_none_of_finders_files() {
    let machine = Machine::new();
    machine.stand_in("uname", "echo Darwin");
    machine.stand_in("xattr", r#"[ "$1 $2" = "-d com.apple.quarantine" ] && printf free >"$3""#);
    let plugins = machine.home.join("Library/Audio/Plug-Ins");
    write(&plugins.join("VST3/.DS_Store"), "theirs");
    for file in ["vst3/.DS_Store", "vst3/Bitloam A.vst3/Contents/._Info.plist"] {
        write(&machine.package.join(file), "Finder's");
    }
    let before = machine.contents();

    machine.succeed("install.sh", &[]);
    for file in ["VST3/Bitloam A.vst3/Contents/x/Bitloam A.so", "CLAP/Bitloam A.clap"] {
        assert_eq!(fs::read_to_string(plugins.join(file)).unwrap(), "free");
    }
    assert!(!plugins.join("VST3/Bitloam A.vst3/Contents/._Info.plist").exists());
    machine.succeed("uninstall.sh", &[]);
    assert_eq!(machine.contents(), before);
}
