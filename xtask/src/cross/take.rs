//! The renders that every system makes.

use crate::project;
use crate::sound::{Sound, is_instrument};
use anyhow::{Context, Result};
use bitloam_host::{Audio, Job, Library, Setup, WavFile, phrase};
use std::fmt;
use std::path::Path;
use std::process::Command;

const SECONDS: u32 = 2;
const RATE_HZ: u32 = 48_000;
/// The input's rate and the render's: one pair that goes up, and one that goes down.
const OTHER_RATES_HZ: [(u32, u32); 2] = [(44_100, 48_000), (96_000, 44_100)];
/// One sound in so many is in the spread.
const SPREAD_STRIDE: usize = 5;

#[derive(Clone)]
pub struct Take {
    plugin: String,
    /// Empty for the defaults.
    preset: String,
    /// Without one, the built-in phrase is played.
    input_hz: Option<u32>,
    rate_hz: u32,
    /// Whether it is among the few that an emulated processor has time for.
    pub is_in_spread: bool,
}

impl Take {
    pub fn plain(plugin: &str, preset: &str) -> Self {
        let (plugin, preset) = (plugin.into(), preset.into());
        Self { plugin, preset, input_hz: None, rate_hz: RATE_HZ, is_in_spread: false }
    }

    /// Whether it needs nothing of the command but a host.
    pub fn is_plain(&self) -> bool {
        self.input_hz.is_none() && self.rate_hz == RATE_HZ
    }

    pub fn file_name(&self) -> String {
        format!("{}.wav", self.to_string().replace(|it: char| !it.is_alphanumeric(), "_"))
    }

    /// For `bitloam`, in a folder beside that of the inputs.
    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = vec![
            "render".into(),
            self.plugin.clone(),
            format!("--seconds={SECONDS}"),
            format!("--rate={}", self.rate_hz),
            format!("--output={}", self.file_name()),
        ];
        arguments.extend((!self.preset.is_empty()).then(|| format!("--preset={}", self.preset)));
        arguments.extend(self.input_hz.map(|hz| format!("--input=../inputs/{hz}.wav")));
        arguments
    }
}

impl fmt::Display for Take {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let preset = if self.preset.is_empty() { "defaults" } else { &self.preset };
        write!(out, "{} {preset}", self.plugin)?;
        match self.input_hz {
            Some(input_hz) => write!(out, " from {input_hz} to {} Hz", self.rate_hz),
            None if self.is_plain() => Ok(()),
            None => write!(out, " at {} Hz", self.rate_hz),
        }
    }
}

fn sounds(plugin: &str) -> Result<Vec<Sound>> {
    Ok([Sound::default()].into_iter().chain(Sound::presets(plugin)?).collect())
}

/// Every sound, and the spread again at other rates.
pub fn list(bitloam: &Path, plugins: &[&str]) -> Result<Vec<Take>> {
    let kinds = project::output(Command::new(bitloam).arg("list"))?;
    let mut takes = Vec::new();
    for plugin in plugins {
        let is_effect =
            kinds.lines().any(|line| line.split_whitespace().take(2).eq([*plugin, "effect"]));
        for (index, sound) in sounds(plugin)?.iter().enumerate() {
            let is_in_spread = index % SPREAD_STRIDE == 0;
            let take = Take { is_in_spread, ..Take::plain(plugin, &sound.name) };
            let other_rates = OTHER_RATES_HZ.map(|(input_hz, rate_hz)| Take {
                input_hz: is_effect.then_some(input_hz),
                rate_hz,
                is_in_spread: index == 0,
                ..take.clone()
            });
            takes.push(take);
            takes.extend(other_rates.into_iter().filter(|it| is_in_spread && !it.is_plain()));
        }
    }
    Ok(takes)
}

pub fn write_inputs(folder: &Path) -> Result<()> {
    OTHER_RATES_HZ.iter().try_for_each(|&(hz, _)| {
        save(&folder.join(format!("{hz}.wav")), &phrase::audio(hz.into()), hz)
    })
}

/// Makes a plugin's plain takes as a host would, from its `.clap` or its `.vst3`.
pub fn play_bundle(plugin: &str, bundle: &Path, folder: &Path) -> Result<()> {
    // SAFETY: the file is a build of our own plugin.
    let library = unsafe { Library::from_file(bundle) }?;
    let (id, rate_hz) = (library.ids().pop().context("a bundle has no plugin")?, RATE_HZ.into());
    let input = phrase::audio(rate_hz);
    for sound in sounds(plugin)? {
        let mut instance = library.create(&id)?;
        sound.apply(&mut instance)?;
        let job = Job::frames((SECONDS * RATE_HZ) as usize);
        let job = match is_instrument(&mut instance) {
            true => job.events(phrase::notes(rate_hz)),
            false => job.input(input.clone()),
        };
        instance.activate(Setup { rate_hz, offline: true, ..Setup::default() })?;
        let path = folder.join(Take::plain(plugin, &sound.name).file_name());
        save(&path, &job.render(&mut instance)?, RATE_HZ)?;
    }
    Ok(())
}

pub fn save(path: &Path, audio: &Audio, rate_hz: u32) -> Result<()> {
    let mut file = WavFile::create(path, audio.len(), rate_hz)?;
    file.write(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
    file.finish()
}
