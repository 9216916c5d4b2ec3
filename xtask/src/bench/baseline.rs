//! What a user would run today for the same job. The programs are in `xtask/peers`.

use super::vectors::Vectors;
use crate::project;
use anyhow::{Context, Result};
use std::path::Path;
use std::process::Command;

const PEERS: &str = "xtask/peers";
/// Unlike the plugins, the baselines may be tuned for this very processor.
const FLAGS: [&str; 3] = ["-O3", "-march=native", "-ffast-math"];
/// How much of its score Csound plays.
const CSOUND_S: f64 = 8.0;

#[derive(Clone, Copy)]
pub enum Baseline {
    /// A Faust program, its sample rate, and for how many seconds it runs.
    Faust(&'static str, u32, u32),
    /// A C program, likewise.
    C(&'static str, u32, u32),
    Csound(&'static str),
}

impl Baseline {
    pub fn file(self) -> &'static str {
        let (Self::Faust(file, ..) | Self::C(file, ..) | Self::Csound(file)) = self;
        file
    }

    pub fn missing_tool(self) -> Option<&'static str> {
        let tools: &[_] = match self {
            Self::Faust(..) => &["faust", "g++"],
            Self::C(..) => &["gcc"],
            Self::Csound(_) => &["csound"],
        };
        tools.iter().copied().find(|tool| !project::is_installed(tool))
    }

    /// Builds the program in `folder`, and returns what runs it once for its share of a core.
    pub fn build(self, folder: &Path, vectors: Vectors) -> Result<impl Fn() -> Result<f64>> {
        let source = Path::new(PEERS).join(self.file());
        let program = folder.join(self.file()).with_extension(std::env::consts::EXE_EXTENSION);
        let compile = |compiler, source: &Path| {
            let flags = FLAGS.into_iter().chain(vectors.compiler_flag());
            project::run(Command::new(compiler).args(flags).arg(source).arg("-o").arg(&program))
        };
        match self {
            Self::Faust(..) => {
                let (timer, translated) =
                    (format!("{PEERS}/faust_timer.cpp"), program.with_extension("cpp"));
                project::run(
                    Command::new("faust")
                        .args(["-double", "-a", &timer])
                        .arg(&source)
                        .arg("-o")
                        .arg(&translated),
                )?;
                compile("g++", &translated)?;
            }
            Self::C(..) => compile("gcc", &source)?,
            Self::Csound(_) => {}
        }
        Ok(move || match self {
            Self::Faust(_, rate_hz, seconds) | Self::C(_, rate_hz, seconds) => {
                let printed = project::output(
                    Command::new(&program)
                        .args([rate_hz, seconds].map(|number| number.to_string())),
                )?;
                Ok(printed.trim().parse::<f64>()? / 100.0)
            }
            Self::Csound(_) => csound_cost(&source),
        })
    }
}

/// Csound reports its own CPU time after starting up and after playing.
fn csound_cost(score: &Path) -> Result<f64> {
    let length = format!("--smacro:SECONDS={CSOUND_S}");
    let log = Command::new("csound").args(["-n", "-d", &length]).arg(score).output()?.stderr;
    let log = String::from_utf8_lossy(&log);
    let cpu_s = |line: &str| line.split_once("CPU: ")?.1.split_once('s')?.0.parse::<f64>().ok();
    let times: Vec<_> = log.lines().filter_map(cpu_s).collect();
    let [started, ended] =
        times.last_chunk().with_context(|| format!("csound reported no times:\n{log}"))?;
    Ok((ended - started) / CSOUND_S)
}
