//! Stopwatches and scales.

use super::jobs::Job;
use crate::bundle::Bundles;
use crate::sound::{Sound, is_instrument};
use anyhow::{Result, ensure};
use bitloam_host::{self as host, Audio, Playback, Plugin, Setup, phrase};
use cpu_time::ThreadTime;
use std::sync::LazyLock;

pub const RATE_HZ: f64 = 48_000.0;
/// How much audio a job renders in one run.
pub const JOB_S: f64 = phrase::SECONDS;
/// Played before the clock starts, so that notes have begun and memory has been touched.
const WARM_UP_S: f64 = 0.5;
/// Memory is weighed over several instances, since the allocator grows in steps.
const WEIGHED_INSTANCES: usize = 8;

pub static PHRASE: LazyLock<Audio> = LazyLock::new(|| phrase::audio(RATE_HZ));

pub struct Meter<'a> {
    pub bundles: &'a Bundles,
    pub runs: u32,
}

pub struct Footprint {
    /// From opening the file to the end of the first block.
    pub load_s: f64,
    /// What one more instance reserves, touched or not.
    pub bytes: Option<f64>,
    /// Freeing these would let the next plugin reuse their memory unseen.
    _instances: Vec<Plugin>,
}

impl Meter<'_> {
    /// An active instance with a sound.
    pub fn start(&self, plugin: &str, sound: &Sound) -> Result<Plugin> {
        let mut plugin = self.bundles.load(plugin)?;
        sound.apply(&mut plugin)?;
        // Hosts take the first layout, which gives an effect its sidechain.
        let layout = plugin.layouts()[0];
        plugin.activate(Setup { rate_hz: RATE_HZ, max_frames: 512, layout, offline: false })?;
        Ok(plugin)
    }

    /// The share of a core that a job takes, in blocks of 512 frames.
    pub fn cost(&self, job: &Job) -> Result<f64> {
        Ok(self.time_s(job, JOB_S)? / JOB_S)
    }

    /// The CPU time for so many seconds of a job.
    pub fn time_s(&self, job: &Job, seconds: f64) -> Result<f64> {
        self.best(|| {
            let mut plugin = self.start(job.plugin, &Sound::of(job.settings))?;
            let (mut warm_up, mut timed) = (lasting(WARM_UP_S), lasting(seconds));
            if is_instrument(&mut plugin) {
                warm_up = warm_up.hold(job.keys);
            } else {
                warm_up = warm_up.input(PHRASE.clone());
                timed = timed.input_from(Playback::looped(PHRASE.clone()));
                if job.settings.contains("=sidechain") {
                    timed = timed.sidechain_from(Playback::looped(PHRASE.clone()));
                }
            }
            warm_up.render(&mut plugin)?;
            let (time_s, sounded) = time(timed, &mut plugin)?;
            ensure!(
                sounded,
                "{}, {}: the job is silent, so its time means nothing",
                job.plugin,
                job.name
            );
            Ok(time_s)
        })
    }

    /// The share of a core that the default sound takes, a minute after the last note or input.
    pub fn idle(&self, plugin: &str) -> Result<f64> {
        let mut plugin = self.start(plugin, &Sound::default())?;
        let played = match is_instrument(&mut plugin) {
            true => lasting(60.0).events(phrase::notes(RATE_HZ)),
            false => lasting(60.0).input(PHRASE.clone()),
        };
        time(played, &mut plugin)?;
        self.best(|| Ok(time(lasting(20.0), &mut plugin)?.0 / 20.0))
    }

    pub fn footprint(&self, plugin: &str) -> Result<Footprint> {
        let start = || {
            let mut plugin = self.start(plugin, &Sound::default())?;
            host::Job::frames(64).render(&mut plugin).map(|_| plugin)
        };
        let clock = ThreadTime::try_now()?;
        let mut instances = vec![start()?];
        let (load_s, before) = (clock.try_elapsed()?.as_secs_f64(), reserved_bytes());
        for _ in 0..WEIGHED_INSTANCES {
            instances.push(start()?);
        }
        let bytes = reserved_bytes()
            .zip(before)
            .map(|(after, before)| (after - before) / WEIGHED_INSTANCES as f64);
        Ok(Footprint { load_s, bytes, _instances: instances })
    }

    fn best(&self, mut run: impl FnMut() -> Result<f64>) -> Result<f64> {
        (0..self.runs).try_fold(f64::INFINITY, |best, _| Ok(best.min(run()?)))
    }
}

fn lasting(seconds: f64) -> host::Job<'static> {
    host::Job::frames((seconds * RATE_HZ) as usize).keep_latency()
}

/// The CPU time of a render, and whether it made any sound.
fn time(job: host::Job, plugin: &mut Plugin) -> Result<(f64, bool)> {
    let (clock, mut sounded) = (ThreadTime::try_now()?, false);
    job.stream(plugin, |block| {
        sounded |= block[0].first().is_some_and(|&sample| sample != 0.0);
        Ok(())
    })?;
    Ok((clock.try_elapsed()?.as_secs_f64(), sounded))
}

fn reserved_bytes() -> Option<f64> {
    let kibibytes: f64 =
        linux_fact("/proc/self/status", "VmData")?.strip_suffix(" kB")?.parse().ok()?;
    Some(1024.0 * kibibytes)
}

pub fn machine() -> String {
    let processor =
        linux_fact("/proc/cpuinfo", "model name").unwrap_or(std::env::consts::ARCH.into());
    format!("{processor}, {}. Costs are shares of one core at 48 kHz.", std::env::consts::OS)
}

fn linux_fact(file: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.lines().find_map(|line| line.strip_prefix(name)?.split_once(':'))?.1.trim().into())
}
