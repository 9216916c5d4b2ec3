//! `bitloam search`.

use crate::args::Search as Args;
use crate::{plugins, report};
use anyhow::{Result, ensure};

/// Returns the tables, one a line.
pub fn run(args: &Args) -> Result<String> {
    let patch = args.sound.patch(plugins::find(&args.plugin)?)?;
    let count = args.count.into();
    let tables = bitloam_additive::living_tables(&patch, [args.states, args.radius], count)?;
    ensure!(
        !tables.is_empty(),
        "no table that stays alive turned up; try more cells, or another first row"
    );
    if tables.len() < count {
        report::warning(format!("only {} of {count} turned up", tables.len()));
    }
    Ok(tables.iter().map(|table| format!("{table}\n")).collect())
}
