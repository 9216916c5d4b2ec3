//! `bitloam fit`.

use crate::args::Fit as Args;
use crate::audio::{AudioFile, Routed};
use crate::{paths, plugins, report};
use anyhow::{Context, Result, anyhow, ensure};
use bitloam_gates::FitOptions;
use bitloam_host::Source;
use bitloam_shell::{Info, Patch, Preset, write_text_file};
use std::ops::ControlFlow;

/// Returns the line that reports the fit.
pub fn run(args: &Args) -> Result<String> {
    let info = plugins::find(&args.plugin)?;
    let id = info.about.id;
    ensure!(id == bitloam_gates::info().about.id, "{id} cannot be fitted; only gates can");
    let is_toml = args.output.extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"));
    ensure!(is_toml, "a fit is saved as a preset, so the output's name must end in .toml");
    paths::check_apart(&args.output, [args.input.as_path()].into_iter())?;
    let options = options(info, args)?;

    let file = AudioFile::open(&args.input)?;
    let (rate_hz, speakers) = (file.rate_hz, file.speakers.clone());
    let mut mono = Vec::new();
    Routed::fold(file.at_rate(rate_hz, &[])?, &speakers, 1)
        .read(options.frames_to_read(rate_hz), &mut mono)?;

    let mut progress = report::Progress::new(&args.input.display().to_string(), Some(100));
    let fitted = options.fit(&mono[0], rate_hz, |share| {
        progress.show((share * 100.0) as u64);
        ControlFlow::Continue(())
    });
    drop(progress);
    let mixed = if speakers.channels() > 1 { " (mixed to mono)" } else { "" };
    let advice = if options.is_too_long(mono[0].len(), rate_hz) { " with --seconds" } else { "" };
    let fitted = fitted
        .map_err(|error| anyhow!("{error}{advice}"))
        .with_context(|| format!("cannot fit {}{mixed}", args.input.display()))?;

    let mut patch = Patch::new(info);
    fitted.apply_to(&mut patch)?;
    // With no name of its own, a preset goes by its file's.
    let text =
        Preset { name: String::new(), description: format!("A fit: {fitted}"), patch }.to_text();
    paths::check_text_output(&args.output, &text, args.force)?;
    write_text_file(&args.output, &text, true)?;
    Ok(format!("{fitted}, for {} samples at {} Hz{mixed}\n", fitted.sound.len(), fitted.clock_hz))
}

fn options(info: &Info, args: &Args) -> Result<FitOptions> {
    ensure!(args.seconds != Some(0.0), "--seconds must be more than 0");
    let clock = info.param("clock").context("the plugin has no clock")?;
    let position = args.clock.as_deref().map(|typed| clock.read(typed)).transpose()?;
    args.clock.iter().filter_map(|typed| clock.doubt(typed)).for_each(report::warning);
    let mut options = FitOptions::default();
    options.clock_hz = position.map(|position| clock.value_at(position) as u32);
    (options.max_gates, options.seconds) = (args.gates.into(), args.seconds);
    Ok(options)
}
