//! `bitloam render`. Everything that can be checked is checked before the first sample.

mod bounce;
mod material;
mod routing;

use crate::args::{RATES_HZ, Render as Args};
use crate::audio::AudioFile;
use crate::automate::Automation;
use crate::sound::files_in;
use crate::{paths, plugins};
use anyhow::{Result, ensure};
use bitloam_host::{Render, Setup, WavFile};
use bitloam_shell::{Patch, Preset, check_not_a_device, write_text_file};
use material::Material;
use routing::Routing;
use std::path::Path;

const DEFAULT_RATE_HZ: u32 = 48_000;
const OTHER_ENDINGS: [&str; 10] =
    ["aac", "aif", "aiff", "flac", "m4a", "mid", "mp3", "ogg", "opus", "toml"];

pub fn run(args: &Args) -> Result<()> {
    let info = plugins::find(&args.plugin)?;
    let patch = args.sound.patch(info)?;
    let automation = Automation::parse_all(info, &args.automate)?;
    check_paths(args)?;
    let preset = args.save_preset.as_deref().map(|path| (path, preset_text(path, &patch)));
    if let Some((path, text)) = &preset {
        paths::check_text_output(path, text, args.force)?;
    }
    let output =
        args.output.as_deref().map(|path| render(args, patch, &automation, path)).transpose()?;
    if let Some((path, text)) = &preset {
        write_text_file(path, text, true)?;
    }
    output.map_or(Ok(()), WavFile::finish)
}

fn check_paths(args: &Args) -> Result<()> {
    let media = [&args.input, &args.sidechain, &args.midi].into_iter().filter_map(Option::as_deref);
    media.clone().chain(args.output.as_deref()).try_for_each(check_not_a_device)?;
    let values = media.chain(files_in(&args.sound.set)).chain(files_in(&args.automate));
    if let Some(preset) = &args.save_preset {
        // A preset may be loaded, changed and saved in place.
        paths::check_apart(preset, values.clone().chain(args.output.as_deref()))?;
    }
    let Some(output) = &args.output else { return Ok(()) };
    paths::check_apart(output, values.chain(args.sound.preset.as_deref()))?;
    let ending = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ensure!(
        !OTHER_ENDINGS.contains(&ending.as_str()),
        "the output is WAV, so its name cannot end in .{ending}"
    );
    Ok(())
}

/// A preset that is replaced keeps its name and description, by which scripts and people know it.
fn preset_text(path: &Path, patch: &Patch) -> String {
    let replaced = path.is_file().then(|| Preset::from_file(patch.info(), path).ok()).flatten();
    let (name, description) = match replaced {
        Some(preset) => (preset.name, preset.description),
        None => (path.file_stem().unwrap_or_default().to_string_lossy().into(), String::new()),
    };
    Preset { name, description, patch: patch.clone() }.to_text()
}

/// Returns the file written in full, but not yet in its place.
fn render(
    args: &Args,
    mut patch: Patch,
    automation: &[Automation],
    path: &Path,
) -> Result<WavFile> {
    let info = patch.info();
    Material::check_kind(args, info)?;
    let input = args.input.as_deref().map(AudioFile::open).transpose()?;
    let rate_hz = args.rate.or(input.as_ref().map(|file| file.rate_hz)).unwrap_or(DEFAULT_RATE_HZ);
    ensure!(
        RATES_HZ.contains(&rate_hz),
        "the input's {rate_hz} Hz is outside 8 to 384 kHz; add --rate 48k"
    );
    let material = Material::new(args, info, input.as_ref(), rate_hz)?;

    let inputs = input.as_ref().map_or(2, |file| file.channels);
    let outputs = args.channels.map_or(inputs, usize::from);
    let max_frames = WavFile::max_frames(outputs);
    ensure!(
        material.expected_frames.is_none_or(|frames| frames <= max_frames),
        "too long: a WAV file holds 4 GB, which is {} seconds here; give fewer --seconds",
        max_frames / u64::from(rate_hz)
    );

    for automation in automation {
        patch.set_position(automation.param, automation.start());
    }
    let library = plugins::library()?;
    let offers = library.create(info.about.clap_id)?.layouts();
    let routings = Routing::plan(info, &offers, inputs, outputs, args.sidechain.is_some())?;
    let mut instances = Vec::new();
    for routing in &routings {
        let mut plugin = library.create(info.about.clap_id)?;
        plugin.load_state_json(&patch.to_state_json())?;
        let (layout, max_frames) = (routing.layout, args.block as usize);
        plugin.activate(Setup { rate_hz: rate_hz.into(), max_frames, layout, offline: true })?;
        instances.push(plugin);
    }

    let mut renders = Vec::new();
    for (plugin, routing) in instances.iter_mut().zip(&routings) {
        let mut job = material.job(routing)?.blocks(&[args.block as usize]);
        for automation in automation {
            job = job.automate(automation.lane(plugin, rate_hz.into()));
        }
        renders.push(Render::new(job, plugin)?);
    }
    bounce::write(
        &mut renders,
        || WavFile::create(path, outputs, rate_hz),
        material.expected_frames,
    )
}
