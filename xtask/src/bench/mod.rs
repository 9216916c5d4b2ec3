//! `cargo xtask bench`: the bundles through CLAP, and the whole command, at 48 kHz in stereo.
//!
//! Times are CPU times, and each is the best of several runs, so that other work on the machine
//! matters little.

mod baseline;
mod jobs;
mod measure;
mod networks;
mod render;
mod slow_blocks;
mod vectors;

use crate::bundle::Bundles;
use crate::project;
use crate::sound::Sound;
use crate::target::Target;
use anyhow::Result;
use clap::{Args, ValueEnum};
use measure::Meter;
use render::{Renders, least_by_turns};
use std::path::{Path, PathBuf};
use vectors::Vectors;

#[derive(Args)]
pub struct Options {
    /// The plugins to measure [default: all]
    plugins: Vec<String>,
    /// The tables to print [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Table>,
    /// The widest vectors that may be used
    #[arg(long, default_value = "widest")]
    vectors: Vectors,
    /// Also compares a few sounds with this other build of the `bitloam` command
    #[arg(long, value_name = "COMMAND")]
    against: Option<PathBuf>,
    /// How often each job runs; the best counts
    #[arg(long, default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    /// Load time, memory and idle cost
    Instance,
    /// Speed against the baselines
    Baselines,
    /// Speed against the build that --against names
    Against,
    /// Heavy jobs, and each plugin's costliest setting
    Costs,
    /// The cost of ten times the work
    Scaling,
    /// The slowest blocks
    Blocks,
}

pub fn run(bundles: &Bundles, options: &Options) -> Result<()> {
    let plugins = bundles.chosen(&options.plugins)?;
    let meter = Meter { bundles, runs: options.runs };
    // SAFETY: no plugin has been loaded, and nothing else here starts a thread.
    unsafe { options.vectors.hold() }?;
    println!("{} Vectors: {}.", measure::machine(), options.vectors.word());
    // Instances come first, while nothing is loaded and no memory has been freed.
    for &table in Table::value_variants() {
        if options.only.is_empty() || options.only.contains(&table) {
            match table {
                Table::Instance => instances(&meter, &plugins),
                Table::Baselines => baselines(options, &plugins),
                Table::Against => options
                    .against
                    .as_ref()
                    .map_or(Ok(()), |it| against(it, options.runs, &plugins)),
                Table::Costs => costs(&meter, &plugins),
                Table::Scaling => scaling(&meter, &plugins),
                Table::Blocks => blocks(&meter, &plugins),
            }?;
        }
    }
    Ok(())
}

fn instances(meter: &Meter, plugins: &[&str]) -> Result<()> {
    let footprints = plugins.iter().map(|plugin| meter.footprint(plugin));
    let footprints = footprints.collect::<Result<Vec<_>>>()?;
    let table = Printer::start(&[("Plugin", 10), ("First load", 10), ("Memory", 8), ("Idle", 9)]);
    for (plugin, footprint) in plugins.iter().zip(&footprints) {
        let memory =
            footprint.bytes.map_or("unknown".into(), |bytes| format!("{:.1} MB", bytes / 1e6));
        let load = format!("{:.0} ms", footprint.load_s * 1e3);
        table.row(&[plugin, &load, &memory, &percent(meter.idle(plugin)?)]);
    }
    Ok(())
}

fn baselines(options: &Options, plugins: &[&str]) -> Result<()> {
    let folder = project::output_folder("bench")?;
    let (command, renders) = (Target::native()?.build_command()?, Renders::in_folder(&folder)?);
    let table =
        Printer::start(&[("Job", 36), ("Bitloam", 8), ("Baseline", 22), ("Ratio", 6), ("Goal", 4)]);
    for (job, baseline, goal) in jobs::races().iter().filter(|it| plugins.contains(&it.0.plugin)) {
        let render = || renders.cost(&command, job);
        let (ours, theirs, ratio) = match baseline.missing_tool() {
            Some(tool) => (render()?, format!("needs {tool}"), String::new()),
            None => {
                let run_baseline = baseline.build(&folder, options.vectors)?;
                let [ours, theirs] = least_by_turns(options.runs, [&render, &run_baseline])?;
                let named = format!("{} {}", baseline.file(), percent(theirs));
                (ours, named, format!("{:.1}", theirs / ours))
            }
        };
        table.row(&[job.name, &percent(ours), &theirs, &ratio, &goal.to_string()]);
    }
    Ok(())
}

fn against(other: &Path, runs: u32, plugins: &[&str]) -> Result<()> {
    let renders = Renders::in_folder(&project::output_folder("bench")?)?;
    let command = Target::native()?.build_command()?;
    let table = Printer::start(&[("Plugin", 10), ("Job", 36), ("Cost", 8), ("Of the other", 12)]);
    for job in jobs::COMPARED.iter().filter(|job| plugins.contains(&job.plugin)) {
        let [ours, theirs] =
            least_by_turns(runs, [&|| renders.cost(&command, job), &|| renders.cost(other, job)])?;
        table.row(&[job.plugin, job.name, &percent(ours), &percent(ours / theirs)]);
    }
    Ok(())
}

/// Each round runs every job once, since a shared machine stays slow for longer than a job lasts.
fn costs(meter: &Meter, plugins: &[&str]) -> Result<()> {
    let heavy = jobs::heavy().into_iter().filter(|job| plugins.contains(&job.plugin));
    let light = plugins.iter().flat_map(|plugin| [jobs::usual(plugin), jobs::routed(plugin)]);
    let mut jobs: Vec<_> = light.chain(heavy).map(|job| (job, f64::INFINITY)).collect();
    jobs.sort_by_key(|(job, _)| plugins.iter().position(|&plugin| plugin == job.plugin));
    let once = Meter { runs: 1, ..*meter };
    for _ in 0..meter.runs {
        for (job, least) in &mut jobs {
            *least = least.min(once.cost(job)?);
        }
    }
    let table = Printer::start(&[("Plugin", 10), ("Job", 36), ("Cost", 8)]);
    jobs.iter().for_each(|(job, cost)| table.row(&[job.plugin, job.name, &percent(*cost)]));
    Ok(())
}

fn scaling(meter: &Meter, plugins: &[&str]) -> Result<()> {
    let table = Printer::start(&[("Plugin", 10), ("Ten times the", 36), ("Times the cost", 14)]);
    for &plugin in plugins {
        for (job, small, large) in jobs::tenfold().iter().filter(|(job, ..)| job.plugin == plugin) {
            let cost = |size| {
                meter.cost(&jobs::Job { settings: &format!("{} {size}", job.settings), ..*job })
            };
            table.row(&[plugin, job.name, &format!("{:.1}", cost(large)? / cost(small)?)]);
        }
        let time = |seconds| meter.time_s(&jobs::usual(plugin), seconds);
        let ratio = time(10.0 * measure::JOB_S)? / time(measure::JOB_S)?;
        table.row(&[plugin, "length", &format!("{ratio:.1}")]);
    }
    Ok(())
}

fn blocks(meter: &Meter, plugins: &[&str]) -> Result<()> {
    println!("\nShare of a 64-frame block's time that 99.9 % of blocks stay under:");
    let table = Printer::start(&[
        ("Plugin", 10),
        ("Median preset", 13),
        ("Slowest preset", 36),
        ("Full sweeps", 11),
    ]);
    for &plugin in plugins {
        let mut shares = Vec::new();
        for preset in Sound::presets(plugin)? {
            shares.push((
                slow_blocks::share(meter, plugin, &preset, slow_blocks::NEARBY)?,
                preset.name,
            ));
        }
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let median = shares.get(shares.len() / 2).map(|(share, _)| percent(*share));
        let slowest = shares.last().map(|(share, name)| format!("{} ({name})", percent(*share)));
        let swept = slow_blocks::share(meter, plugin, &Sound::default(), slow_blocks::EVERYWHERE)?;
        table.row(&[
            plugin,
            &median.unwrap_or_default(),
            &slowest.unwrap_or_default(),
            &percent(swept),
        ]);
    }
    Ok(())
}

fn percent(share: f64) -> String {
    let places = [0.1, 0.001].iter().filter(|&&limit| share.abs() < limit).count() + 1;
    format!("{:.places$} %", 100.0 * share)
}

/// Prints a Markdown table, each row as soon as it is known.
struct Printer {
    widths: Vec<usize>,
}

impl Printer {
    fn start(columns: &[(&str, usize)]) -> Self {
        let (titles, widths): (Vec<_>, Vec<_>) = columns.iter().copied().unzip();
        let printer = Self { widths };
        println!();
        printer.row(&titles);
        println!(
            "|{}",
            printer.widths.iter().map(|width| "-".repeat(width + 2) + "|").collect::<String>()
        );
        printer
    }

    fn row(&self, cells: &[&str]) {
        let padded =
            cells.iter().zip(&self.widths).map(|(cell, width)| format!(" {cell:width$} |"));
        println!("|{}", padded.collect::<String>());
    }
}
