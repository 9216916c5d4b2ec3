//! `cargo xtask demo`: music from the built `.clap` files.

mod band;
mod notation;
mod scenes;
mod score;

use crate::bundle::Bundles;
use crate::project;
use anyhow::Result;
use bitloam_host::{Audio, WavFile, phrase};
use std::path::Path;

const RATE_HZ: u32 = 48_000;
const RATE: f64 = RATE_HZ as f64;

pub fn run(bundles: &Bundles) -> Result<()> {
    let folder = project::output_folder("demo")?;
    println!();
    let (piece, level) = band::render(bundles)?;
    save(&folder.join("together.wav"), &piece, &format!("all six in one piece, {level}"))?;
    save(&folder.join("dry.wav"), &phrase::audio(RATE), "what the effects below are fed")?;
    for plugin in bundles.plugins() {
        let (piece, names) = scenes::render(bundles, plugin)?;
        save(&folder.join(format!("{plugin}.wav")), &piece, &names)?;
    }
    println!("\nThe VST3 and CLAP bundles are in {}.", project::shown(&bundles.folder));
    println!("To copy them into your plugin folders, run: cargo xtask install");
    Ok(())
}

fn save(path: &Path, audio: &Audio, contents: &str) -> Result<()> {
    let mut file = WavFile::create(path, audio.len(), RATE_HZ)?;
    file.write(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
    file.finish()?;
    println!("{:27} {contents}", project::shown(path).to_string());
    Ok(())
}
