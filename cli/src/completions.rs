//! `bitloam completions`.

use crate::args::Command;
use crate::plugins;
use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;

pub fn script(shell: Shell) -> String {
    // The parser itself takes any name, so as to accept a plugin's other names and suggest one.
    let offer_plugins = |arg: Arg| match arg.get_id() == "plugin" {
        true => {
            arg.value_parser(PossibleValuesParser::new(plugins::all().iter().map(|it| it.about.id)))
        }
        false => arg,
    };
    let mut command = Command::command().mut_subcommands(|it| it.mut_args(offer_plugins));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "bitloam", &mut script);
    String::from_utf8_lossy(&script).into()
}
