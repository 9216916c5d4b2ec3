//! `bitloam export`.

use crate::args::Export as Args;
use crate::{paths, plugins};
use anyhow::{Context, Result};
use bitloam_gates::Format;
use bitloam_shell::{InputError, write_text_file};

/// Returns what is to be printed, which is nothing if there is a file to write.
pub fn run(args: &Args) -> Result<String> {
    let info = plugins::find(&args.plugin)?;
    let text = format_of(args)?.export(&args.sound.patch(info)?)?;
    let Some(path) = &args.output else { return Ok(text) };
    paths::check_apart(path, args.sound.files())?;
    paths::check_text_output(path, &text, args.force)?;
    write_text_file(path, &text, true)?;
    Ok(String::new())
}

fn format_of(args: &Args) -> Result<Format> {
    let named = |name: &str| {
        let is_named = |format: &Format| {
            [format.word(), format.extension()].iter().any(|it| it.eq_ignore_ascii_case(name))
        };
        Format::ALL.iter().copied().find(is_named)
    };
    if let Some(word) = &args.format {
        let words = Format::ALL.iter().map(|format| format.word());
        return Ok(named(word).ok_or_else(|| InputError::unknown("format", word, words))?);
    }
    let ending = args.output.as_ref().and_then(|path| path.extension()?.to_str());
    ending
        .and_then(named)
        .context("the file's name must end in .v, .c or .pd, or else give --format")
}
