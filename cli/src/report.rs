//! What the command says on standard error.

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use std::fmt::Display;
use std::io::Write;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// Work that is over sooner shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// They are drawn only on a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Says that the work has failed, and why.
pub fn error(error: &anyhow::Error) {
    line(&format!("error: {error:#}"));
}

/// Says something that does not stop the work.
pub fn warning(message: impl Display) {
    line(&format!("warning: {message}"));
}

/// Prints one line, whatever a file's name may hold.
pub fn line(message: &str) {
    // With nobody to read it, the work goes on all the same.
    BARS.suspend(|| _ = writeln!(std::io::stderr(), "{}", on_one_line(message)));
}

fn on_one_line(text: &str) -> String {
    let parts = text.split(char::is_control).map(str::trim).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join(" ")
}

/// Shows how far one file has come, until it is dropped.
pub struct Progress {
    name: String,
    expected_frames: Option<u64>,
    began: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(name: &str, expected_frames: Option<u64>) -> Self {
        Self { name: on_one_line(name), expected_frames, began: Instant::now(), bar: None }
    }

    pub fn show(&mut self, frames: u64) {
        if self.bar.is_none() && self.began.elapsed() > QUIET_TIME {
            let (bar, template) = match self.expected_frames {
                Some(all) => {
                    (ProgressBar::new(all), "{prefix} {wide_bar} {percent:>3} %, {eta} left")
                }
                None => (ProgressBar::no_length(), "{prefix} {spinner} {human_pos} frames"),
            };
            let style =
                ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
            let bar = bar.with_style(style).with_prefix(self.name.clone());
            self.bar = Some(BARS.add(bar.with_finish(ProgressFinish::AndClear)));
        }
        self.bar.iter().for_each(|bar| bar.set_position(frames));
    }
}
