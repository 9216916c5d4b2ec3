//! The threads and descriptors that this process holds, as Linux lists them.

use std::path::PathBuf;
use std::time::{Duration, Instant};

/// How long a reading must stand before others are compared with it.
const CALM: Duration = Duration::from_millis(100);
const PATIENCE: Duration = Duration::from_secs(2);
/// The kernel's `PF_EXITING`, among a thread's flags.
const EXITING: u64 = 4;

/// Both are named, so that a failure says what was left.
#[derive(Debug, PartialEq)]
pub(super) struct Holdings {
    threads: Vec<String>,
    descriptors: Vec<PathBuf>,
}

impl Holdings {
    fn now() -> Self {
        Self { threads: threads(), descriptors: descriptors() }
    }

    /// Waits until nothing comes or goes. The graphics driver opens files for a moment on threads
    /// of its own, and a reading with one of those in it would never be met again.
    pub fn once_calm() -> Self {
        let (start, mut before) = (Instant::now(), Self::now());
        loop {
            std::thread::sleep(CALM);
            let after = Self::now();
            if after == before {
                return after;
            }
            assert!(start.elapsed() < PATIENCE, "never calm: {before:?}, then {after:?}");
            before = after;
        }
    }

    pub fn assert_regained(&self, when: &str) {
        let start = Instant::now();
        loop {
            let now = Self::now();
            if now == *self {
                return;
            }
            assert!(start.elapsed() < PATIENCE, "{when}: {now:?}, and before: {self:?}");
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

/// Each open editor has a thread of this name, which goes when its window is taken down.
pub(super) fn open_editors() -> usize {
    threads().iter().filter(|name| *name == "bitloam editor").count()
}

fn listed(folder: &str) -> impl Iterator<Item = PathBuf> {
    std::fs::read_dir(folder).unwrap().flatten().map(|entry| entry.path())
}

/// A thread that has been joined is still listed while the kernel clears it away, and is left out.
fn threads() -> Vec<String> {
    let name_if_running = |thread: PathBuf| {
        let status = std::fs::read_to_string(thread.join("stat")).ok()?;
        let (name, fields) = status.split_once('(')?.1.rsplit_once(')')?;
        let flags: u64 = fields.split_whitespace().nth(6).unwrap().parse().unwrap();
        (flags & EXITING == 0).then(|| name.to_owned())
    };
    let mut names: Vec<_> = listed("/proc/self/task").filter_map(name_if_running).collect();
    names.sort();
    names
}

/// The C library reads the list of processors when a new thread first allocates, and that thread
/// may be kept waiting in the middle.
fn descriptors() -> Vec<PathBuf> {
    let mut files: Vec<_> = listed("/proc/self/fd").flat_map(std::fs::read_link).collect();
    files.retain(|file| !file.starts_with("/sys/devices/system/cpu"));
    files.sort();
    files
}
