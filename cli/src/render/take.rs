//! From one input to one file.

use super::bounce::Bounce;
use super::interrupt;
use super::material::Material;
use super::routing::Routing;
use super::stream::{Settings, Stream};
use super::target::Target;
use crate::args::Render as Args;
use crate::audio::write::{DsdWriter, Kind, PcmWriter, Spec};
use crate::audio::{AudioFile, Speakers};
use crate::automate::Automation;
use crate::quantity::RATES_HZ;
use crate::{plugins, report};
use anyhow::{Context, Result, ensure};
use bitloam_dsp::crusher::Port;
use bitloam_host::{Draft, Plugin, Render, Setup};
use bitloam_shell::Patch;
use std::io::Write;

const DEFAULT_RATE_HZ: u32 = 48_000;

/// What all the files of one command have in common.
pub struct Recipe<'a> {
    pub args: &'a Args,
    pub patch: Patch,
    pub automation: Vec<Automation>,
}

/// A file that is written in full, but not yet in its place.
pub struct Take<'a> {
    draft: Draft,
    target: &'a Target<'a>,
    warnings: Vec<String>,
}

impl Take<'_> {
    pub fn finish(self) -> Result<()> {
        self.draft.finish().with_context(|| self.target.failure())?;
        let name = self.target.name();
        self.warnings.iter().for_each(|warning| report::warning(format_args!("{name}: {warning}")));
        Ok(())
    }
}

impl Recipe<'_> {
    pub fn render<'a>(&self, target: &'a Target) -> Result<Take<'a>> {
        let (args, info) = (self.args, self.patch.info());
        let input = target.input.map(AudioFile::open).transpose()?;
        let mut spec = self.spec(target.kind, input.as_ref())?;
        let (rate_hz, outputs) = (spec.rate_hz, spec.speakers.channels());
        let automation = self.automation.iter().collect();
        let mut settings = Settings { patch: self.patch.clone(), automation, warnings: Vec::new() };
        let stream = Stream::plan(&mut settings, input.as_ref(), outputs, target.kind.is_dsd())?;
        let Settings { mut patch, automation, mut warnings } = settings;
        automation.iter().for_each(|it| patch.set_position(it.param, it.start()));

        let exact_bits = stream.as_ref().and_then(|stream| stream.exact_bits(args.seconds));
        spec.exact_frames = match stream.as_ref().zip(exact_bits) {
            Some((stream, bits)) => Some(stream.frames_for(bits, rate_hz)),
            None => args.seconds.map(|seconds| (seconds * f64::from(rate_hz)).round() as u64),
        };
        let material = Material::new(args, info, input.as_ref(), rate_hz, spec.exact_frames)?;
        spec.expected_frames = material.expected_frames;
        warnings.extend(material.warning());
        match target.kind.is_dsd() {
            true => DsdWriter::check(target.kind, &spec.speakers),
            false => PcmWriter::check(&spec),
        }?;

        let library = plugins::library()?;
        let offers = library.create(info.about.clap_id)?.layouts();
        let inputs = input.as_ref().map_or(2, |file| file.speakers.channels());
        let routings = Routing::plan(info, &offers, inputs, outputs, args.sidechain.is_some())?;
        let port = |routing: &Routing| {
            Some(stream.as_ref()?.port(routing.layout.outputs, args.block, rate_hz))
        };
        let ports: Vec<Port> = routings.iter().filter_map(port).collect();
        let mut instances: Vec<Plugin> = Vec::new();
        for (index, routing) in routings.iter().enumerate() {
            let mut plugin = library.create(info.about.clap_id)?;
            plugin.load_state_json(&patch.to_state_json())?;
            let (layout, max_frames) = (routing.layout, args.block as usize);
            let setup = Setup { rate_hz: rate_hz.into(), max_frames, layout, offline: true };
            bitloam_crusher::with_port(ports.get(index).cloned(), || plugin.activate(setup))?;
            instances.push(plugin);
        }

        let mut renders = Vec::new();
        for (plugin, job) in instances.iter_mut().zip(material.jobs(input, &routings, &ports)?) {
            let mut job = job.blocks(&[args.block as usize]);
            for automation in &automation {
                job = job.automate(automation.lane(plugin, rate_hz.into()));
            }
            renders.push(Render::new(job, plugin)?);
        }
        interrupt::check()?;
        let mut draft = target.start_draft()?;
        let bounce = Bounce { renders, target, spec };
        match stream.filter(|_| target.kind.is_dsd()) {
            Some(stream) => bounce.write_dsd(&mut draft, &ports, &stream, exact_bits)?,
            None => warnings.extend(bounce.write_pcm(&mut draft)?),
        }
        // A full disk should show before a preset is saved.
        draft.writer.flush().with_context(|| target.failure())?;
        Ok(Take { draft, target, warnings })
    }

    /// What is to be written, but for its length.
    fn spec(&self, kind: Kind, input: Option<&AudioFile>) -> Result<Spec> {
        let args = self.args;
        ensure!(args.bits.is_none() || !kind.is_dsd(), "DSD has one bit, so it takes no --bits");
        let rate_hz = args.rate.or(input.map(|file| file.rate_hz)).unwrap_or(DEFAULT_RATE_HZ);
        ensure!(
            RATES_HZ.contains(&rate_hz),
            "the input's {rate_hz} Hz is outside 8 to 384 kHz; add --rate 48k"
        );
        let heard = input.map_or(Speakers::unknown(2), |file| file.speakers.clone());
        let outputs = args.channels.map_or(heard.channels(), usize::from);
        Ok(Spec {
            kind,
            bits: args.bits.unwrap_or(if kind == Kind::Wav { 32 } else { 24 }),
            rate_hz,
            speakers: if heard.channels() == outputs { heard } else { Speakers::unknown(outputs) },
            exact_frames: None,
            expected_frames: None,
            seed: self.patch.values().seed(),
        })
    }
}
