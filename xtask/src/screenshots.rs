//! The manual's pictures: each editor in a real window, with sound running.

use crate::project;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

/// One picture of an editor.
#[derive(Clone, Copy)]
struct Shot<'a> {
    plugin: &'a str,
    /// What its file's name has after the plugin's.
    suffix: &'a str,
    preset: &'a str,
    /// Where the mouse clicks first, in a window of the usual size.
    clicks: &'a [(u32, u32)],
    /// A test, and the file that it leaves in `target/tmp`, whose path is typed after the clicks.
    opens: Option<(&'a str, &'a str)>,
}

const fn plain<'a>(plugin: &'a str, preset: &'a str) -> Shot<'a> {
    Shot { plugin, suffix: "", preset, clicks: &[], opens: None }
}

const FILTER_TAB: (u32, u32) = (86, 630);
const TUNING_TAB: (u32, u32) = (245, 630);
const PRESET_NAME: (u32, u32) = (400, 24);
const WIRE_BUTTON: (u32, u32) = (333, 63);
const ZOOM_OUT_BUTTON: (u32, u32) = (1036, 63);
const EXPORT_BUTTON: (u32, u32) = (499, 586);
/// Fit a sound, Open WAV, and the chooser's field.
const TO_A_FILE_TO_FIT: &[(u32, u32)] = &[(1040, 359), (980, 63), (500, 527)];

/// The preset that shows each editor best, and the features that have a picture of their own. Any
/// other plugin is shown with its defaults.
const SHOTS: &[Shot] = &[
    plain("crusher", "Disintegration Loop"),
    plain("oscillator", "Rule 110 Harpsichord"),
    Shot { suffix: "-filter", clicks: &[FILTER_TAB], ..plain("oscillator", "Acid Register") },
    Shot { suffix: "-presets", clicks: &[PRESET_NAME], ..plain("oscillator", "Console Bass") },
    plain("gates", "Burnt Board"),
    Shot { suffix: "-rhythm", clicks: &[ZOOM_OUT_BUTTON; 6], ..plain("gates", "Chord Chopper") },
    Shot { suffix: "-memory", clicks: &[ZOOM_OUT_BUTTON], ..plain("gates", "Five-Step Sequencer") },
    Shot {
        suffix: "-composing",
        clicks: &[WIRE_BUTTON, (645, 248)],
        ..plain("gates", "Breadboard")
    },
    Shot { suffix: "-tuning", clicks: &[TUNING_TAB], ..plain("additive", "Just Harp") },
    Shot { suffix: "-table", ..plain("additive", "Tidal Bands") },
    Shot { suffix: "-export", clicks: &[EXPORT_BUTTON], ..plain("gates", "Glitchgate") },
    Shot {
        suffix: "-fit",
        clicks: TO_A_FILE_TO_FIT,
        opens: Some(("fitted_presets", "fitted-kick.wav")),
        ..plain("gates", "Fitted Kick")
    },
    plain("granulator", "Sierpinski"),
    plain("feedback", "Lorenz Weather"),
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
    for plugin in if options.plugins.is_empty() { &known } else { &options.plugins } {
        let mut shots: Vec<_> = SHOTS.iter().filter(|it| it.plugin == plugin).copied().collect();
        if shots.iter().all(|shot| !shot.suffix.is_empty()) {
            shots.push(plain(plugin, ""));
        }
        shots.into_iter().try_for_each(|shot| take(shot, &options.folder))?;
    }
    Ok(())
}

fn take(Shot { plugin, suffix, preset, clicks, opens }: Shot, folder: &Path) -> Result<()> {
    let name = format!("{plugin}{suffix}.png");
    let picture = project::output_folder("screenshots")?.join(&name);
    let click = |(x, y): &(u32, u32)| format!("mousemove {x} {y} sleep 0.4 click 1 sleep 0.4 ");
    let mut commands: String = clicks.iter().map(click).collect();
    if let Some((test, file)) = opens {
        let filter = ["--quiet", "--workspace", "--test", plugin, "--", test];
        project::run(project::cargo("test").args(filter))?;
        let path = project::output_folder("tmp")?.join(file).display().to_string();
        // The commands are parted at spaces.
        let keys = path.replace(' ', " key space type --args 1 ");
        commands += &format!("type --args 1 {keys} key Return ");
    }
    // The wait is long enough for the scrolling pictures to fill.
    commands += "mousemove 0 0 sleep 12";
    let cargo = project::cargo("test");
    project::run(
        Command::new("xvfb-run")
            .args(["--auto-servernum", "--server-args=-screen 0 1920x1280x24 -noreset"])
            .arg(cargo.get_program())
            .args(cargo.get_args())
            .args(["--quiet", "--workspace", "--test", plugin])
            .args(["--", "--ignored", "--exact", "editor_contract::screenshot"])
            .env("BITLOAM_PRESETS", project::output_folder("no-presets")?)
            .env("EDITOR_PNG", &picture)
            .env("EDITOR_PRESET", preset)
            .env("EDITOR_XDOTOOL", commands),
    )?;
    ensure!(picture.exists(), "{plugin} lacks editor_tests!");
    // A palette makes the file a third of the size.
    let shrink = ["-strip", "+dither", "-colors", "255"];
    project::run(Command::new("mogrify").args(shrink).arg(&picture))?;
    let path = std::path::absolute(folder.join(name))?;
    std::fs::copy(&picture, &path)?;
    println!("{}", project::shown(&path));
    Ok(())
}
