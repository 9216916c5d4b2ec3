//! The `bitloam` command: hosts the real plugins, through CLAP, for batch work.

mod args;
mod audio;
mod automate;
mod completions;
mod describe;
mod export;
mod fit;
mod midi;
mod paths;
mod plugins;
#[cfg(test)]
mod properties;
mod quantity;
mod render;
mod report;
mod search;
mod sound;

use anyhow::Result;
use args::Command;
use clap::Parser;
use clap::error::ErrorKind;
use std::io::Write;
use std::process::ExitCode;

/// What programs return when their arguments make no sense.
const USAGE_FAILURE: u8 = 2;

fn main() -> ExitCode {
    audio::hush_decoder_panics();
    bitloam_dsp::pages::map_lazily();
    match Command::try_parse() {
        Ok(command) => match run(command) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                report::error(&error);
                ExitCode::FAILURE
            }
        },
        Err(help)
            if !help.use_stderr()
                || help.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            help.exit()
        }
        Err(error) => {
            let text = error.to_string();
            let is_cause = |part: &&str| {
                !part.starts_with("Usage:")
                    && !part.starts_with("For more")
                    && !part.contains("as a value")
            };
            let cause: Vec<_> = text.split("\n\n").take_while(is_cause).map(str::trim).collect();
            report::line(&cause.join("; "));
            USAGE_FAILURE.into()
        }
    }
}

fn run(command: Command) -> Result<()> {
    let text = match command {
        Command::List => describe::list(),
        Command::Params { plugin, json: false } => describe::table(plugins::find(&plugin)?),
        Command::Params { plugin, json: true } => describe::json(plugins::find(&plugin)?),
        Command::Presets { plugin } => describe::presets(plugins::find(&plugin)?),
        Command::Render(args) => return render::run(&args),
        Command::Fit(args) => fit::run(&args)?,
        Command::Export(args) => return print(&export::run(&args)?),
        Command::Search(args) => search::run(&args)?,
        Command::Completions { shell } => completions::script(shell),
    };
    print(text.as_bytes())
}

fn print(bytes: &[u8]) -> Result<()> {
    match std::io::stdout().write_all(bytes) {
        // A reader such as `head` has had enough.
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}
