//! `bitloam export`.

use crate::args::Export as Args;
use crate::{paths, plugins, report};
use anyhow::{Context, Result, ensure};
use bitloam_gates::Format;
use bitloam_shell::{InputError, write_file};
use std::io::IsTerminal;

/// Returns what is to be printed, which is nothing if there is a file to write.
pub fn run(args: &Args) -> Result<Vec<u8>> {
    let info = plugins::find(&args.plugin)?;
    let format = format_of(args)?;
    let file = format.export_bytes(&args.sound.patch(info)?)?;
    if let Some(path) = &args.output {
        paths::check_apart(path, args.sound.files())?;
        paths::check_text_output(path, &file, args.force)?;
        write_file(path, &file, true)?;
    } else {
        let is_shown = format == Format::ScoreCard && std::io::stdout().is_terminal();
        ensure!(!is_shown, "WebAssembly is binary, so give -o FILE.wasm");
    }
    if let Some(warning) = format.warning(&file) {
        report::warning(warning);
    }
    Ok(if args.output.is_some() { Vec::new() } else { file })
}

fn format_of(args: &Args) -> Result<Format> {
    let named = |name: &str| {
        let is_named = |format: &Format| {
            [format.word(), format.extension()].iter().any(|it| it.eq_ignore_ascii_case(name))
        };
        Format::ALL_WITH_BINARY.iter().copied().find(is_named)
    };
    if let Some(word) = &args.format {
        let words = Format::ALL_WITH_BINARY.iter().map(|format| format.word());
        return Ok(named(word).ok_or_else(|| InputError::unknown("format", word, words))?);
    }
    let ending = args.output.as_ref().and_then(|path| path.extension()?.to_str());
    ending
        .and_then(named)
        .context("the file's name must end in .dsp, .wasm, .v, .c or .pd, or else give --format")
}
