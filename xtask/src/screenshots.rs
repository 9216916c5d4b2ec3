//! The manual's pictures: each editor in a real window, with sound running.

use crate::project;
use anyhow::{Result, ensure};
use std::path::PathBuf;
use std::process::Command;

/// The preset that shows each editor best. Any other plugin is shown with its defaults.
const PRESETS: [(&str, &str); 5] = [
    ("crusher", "Disintegration Loop"),
    ("oscillator", "Rule 110 Harpsichord"),
    ("gates", "Burnt Board"),
    ("granulator", "Sierpinski"),
    ("feedback", "Lorenz Weather"),
];

#[derive(clap::Args)]
pub struct Options {
    /// The plugins to picture; all of them if none is named
    plugins: Vec<String>,
    /// Where the pictures go
    #[arg(long, default_value = "docs/images")]
    folder: PathBuf,
}

/// The pictures are taken by each plugin's `screenshot` test, which has the host and the window.
pub fn run(options: &Options) -> Result<()> {
    for program in ["xvfb-run", "xdotool", "import", "mogrify"] {
        let advice = "on Debian, install xvfb, xdotool, imagemagick and libgl1-mesa-dri";
        ensure!(project::is_installed(program), "{program} is missing: {advice}");
    }
    let folders = std::fs::read_dir("plugins")?.flatten().filter(|entry| entry.path().is_dir());
    let mut known: Vec<_> = folders.map(|it| it.file_name().display().to_string()).collect();
    known.sort();
    for plugin in &options.plugins {
        ensure!(known.contains(plugin), "no plugin {plugin}; there are {}", known.join(", "));
    }
    std::fs::create_dir_all(&options.folder)?;
    let taken = project::output_folder("screenshots")?;
    for plugin in if options.plugins.is_empty() { &known } else { &options.plugins } {
        let path = std::path::absolute(options.folder.join(format!("{plugin}.png")))?;
        let preset = PRESETS.iter().find(|(name, _)| name == plugin).map_or("", |entry| entry.1);
        let picture = taken.join(format!("{plugin}.png"));
        let cargo = project::cargo("test");
        project::run(
            Command::new("xvfb-run")
                .args(["--auto-servernum", "--server-args=-screen 0 1920x1280x24 -noreset"])
                .arg(cargo.get_program())
                .args(cargo.get_args())
                .args(["--quiet", "--workspace", "--test", plugin])
                .args(["--", "--ignored", "--exact", "editor_contract::screenshot"])
                .env("EDITOR_PNG", &picture)
                .env("EDITOR_PRESET", preset)
                // Long enough for the scrolling pictures to fill.
                .env("EDITOR_XDOTOOL", "mousemove 0 0 sleep 12"),
        )?;
        ensure!(picture.exists(), "{plugin} lacks editor_tests!");
        // A palette makes the file a third of the size.
        let shrink = ["-strip", "+dither", "-colors", "255"];
        project::run(Command::new("mogrify").args(shrink).arg(&picture))?;
        std::fs::copy(&picture, &path)?;
        println!("{}", project::shown(&path));
    }
    Ok(())
}
