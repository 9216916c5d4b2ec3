//! `bitloam render`. Everything that can be checked is checked before the first sample.

mod batch;
mod bounce;
mod interrupt;
mod material;
mod routing;
mod stream;
mod take;
mod target;

use crate::args::Render as Args;
use crate::automate::Automation;
use crate::{paths, plugins};
use anyhow::Result;
use bitloam_shell::{Patch, Preset, PresetFile, write_text_file};
use material::Material;
use std::path::Path;
use take::Recipe;
use target::Targets;

pub fn run(args: &Args) -> Result<()> {
    let info = plugins::find(&args.plugin)?;
    let patch = args.sound.patch(info)?;
    let automation = Automation::parse_all(info, &args.automate)?;
    let targets = Targets::plan(args)?;
    let preset = args.save_preset.as_deref().map(|path| (path, preset_text(path, &patch)));
    if let Some((path, text)) = &preset {
        paths::check_text_output(path, text, args.force)?;
    }
    let save_preset =
        || preset.iter().try_for_each(|(path, text)| write_text_file(path, text, true));
    let Some(targets) = targets else { return Ok(save_preset()?) };
    Material::check_kind(args, info)?;
    let recipe = Recipe { args, patch, automation };
    match targets {
        Targets::File(target) => {
            let take = recipe.render(&target)?;
            save_preset()?;
            take.finish()
        }
        Targets::Folder(folder, targets) => {
            batch::render(&recipe, folder, &targets)?;
            Ok(save_preset()?)
        }
    }
}

/// A preset that is replaced keeps its name, description and category, by which scripts and people know it.
fn preset_text(path: &Path, patch: &Patch) -> String {
    let replaced = path.is_file().then(|| PresetFile::read(patch.info(), path).ok()).flatten();
    let (name, description, category) = match replaced {
        Some(file) => (file.preset.name, file.preset.description, file.category),
        None => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            (stem.into(), String::new(), String::new())
        }
    };
    PresetFile::new(Preset { name, description, patch: patch.clone() }, &category).to_text()
}
