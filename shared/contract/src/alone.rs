//! Tests that need a process to themselves: to count its threads, to trace it, or to give it a
//! folder of presets that is not the user's.

use std::process::Command;

const MARK: &str = "BITLOAM_TEST_ALONE";

/// Runs the calling test again in a child, behind `launcher` if that names a program. Only the
/// child runs `body`. Returns whether this is the parent.
pub fn alone(launcher: &[&str], body: impl FnOnce()) -> bool {
    if std::env::var_os(MARK).is_some() {
        body();
        return false;
    }
    let (program, folder) = (std::env::current_exe().unwrap(), tempfile::tempdir().unwrap());
    let mut words = launcher.iter().map(Into::into).chain([program.into_os_string()]);
    let mut command = Command::new(words.next().unwrap());
    let test = std::thread::current().name().expect("a test's own thread").to_owned();
    command.args(words).args(["--exact", &test, "--include-ignored", "--nocapture"]);
    command.env(MARK, "1").env("BITLOAM_PRESETS", folder.path().join("Klänge 音色"));
    let child = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [said, complaint] = [&child.stdout, &child.stderr].map(|it| String::from_utf8_lossy(it));
    let has_passed = child.status.success() && said.contains("ok. 1 passed");
    assert!(has_passed, "{}\n{said}\n{complaint}", child.status);
    true
}
