//! The cost of a whole `bitloam render`: starting, reading, playing and writing.

use super::jobs::Job;
use super::measure::RATE_HZ;
use crate::project;
use crate::sound::Sound;
use anyhow::Result;
use bitloam_dsp::random::Random;
use bitloam_host::WavFile;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// As long as the Csound baseline's score.
const RENDER_S: f64 = 60.0;
const NOISE_PEAK: f64 = 0.25;

/// Where renders read and write.
pub struct Renders {
    noise: PathBuf,
    output: PathBuf,
}

impl Renders {
    pub fn in_folder(folder: &Path) -> Result<Self> {
        let noise = folder.join("noise.wav");
        let [left, right] = [0, 1].map(|side| {
            let mut random = Random::new(1, side);
            let sample = |_| random.between(-NOISE_PEAK, NOISE_PEAK) as f32;
            (0..(RENDER_S * RATE_HZ) as usize).map(sample).collect::<Vec<_>>()
        });
        let mut file = WavFile::create(&noise, 2, RATE_HZ as u32)?;
        file.write(&[&left[..], &right[..]])?;
        file.finish()?;
        Ok(Self { noise, output: folder.join("render.wav") })
    }

    /// The share of a core that `command` takes. A job with no keys is fed noise.
    pub fn cost(&self, command: &Path, job: &Job) -> Result<f64> {
        let mut render = Command::new(command);
        render.args(["render", job.plugin, &format!("--seconds={RENDER_S}")]);
        render.arg("--output").arg(&self.output).stdout(Stdio::null());
        let keys: Vec<_> = job.keys.iter().map(u8::to_string).collect();
        match keys.is_empty() {
            true => render.arg("--input").arg(&self.noise),
            false => render.args(["--note", &keys.join(",")]),
        };
        render.args(Sound::of(job.settings).arguments());
        // Freeing the last result is no part of the job.
        std::fs::remove_file(&self.output).ok();
        let before_s = children_cpu_s()?;
        project::run(&mut render)?;
        Ok((children_cpu_s()? - before_s) / RENDER_S)
    }
}

/// The least of each of two costs. Taking turns shows both the same machine, whose speed drifts.
pub fn least_by_turns(turns: u32, sides: [&dyn Fn() -> Result<f64>; 2]) -> Result<[f64; 2]> {
    (0..turns).try_fold([f64::INFINITY; 2], |[first, second], _| {
        Ok([first.min(sides[0]()?), second.min(sides[1]()?)])
    })
}

/// The user and system time of all children that have ended.
#[cfg(unix)]
fn children_cpu_s() -> Result<f64> {
    // SAFETY: zeros are a valid `rusage`, and the call only fills it in.
    let (status, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), usage)
    };
    anyhow::ensure!(status == 0, std::io::Error::last_os_error());
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(seconds(usage.ru_utime) + seconds(usage.ru_stime))
}

#[cfg(not(unix))]
fn children_cpu_s() -> Result<f64> {
    anyhow::bail!(
        "whole commands are only timed on Linux and macOS; choose other tables with --only"
    )
}
