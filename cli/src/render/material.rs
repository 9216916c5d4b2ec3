//! What is played through the plugin: files, held keys or the built-in phrase.

use super::routing::Routing;
use crate::args::Render as Args;
use crate::audio::AudioFile;
use crate::midi::Song;
use anyhow::{Result, ensure};
use bitloam_host::{Event, Job, Note, Playback, Source, Timed, Transport, phrase};
use bitloam_shell::Info;

/// How long `--note` holds its keys when no length is given.
const HOLD_S: f64 = 2.0;

pub struct Material<'a> {
    /// The length, short of any tail, if it is known beforehand.
    pub expected_frames: Option<u64>,
    args: &'a Args,
    is_instrument: bool,
    rate_hz: u32,
    exact_frames: Option<u64>,
    song: Option<Song>,
}

impl<'a> Material<'a> {
    /// Refuses what the plugin would ignore.
    pub fn check_kind(args: &Args, info: &Info) -> Result<()> {
        let id = info.about.id;
        if info.is_instrument {
            ensure!(
                args.input.is_none(),
                "{id} is an instrument: it takes --midi or --note, not -i"
            );
        } else {
            let has_notes = args.midi.is_some() || !args.note.is_empty();
            ensure!(!has_notes, "{id} is an effect: it takes -i, not --midi or --note");
        }
        Ok(())
    }

    pub fn new(
        args: &'a Args,
        info: &Info,
        input: Option<&AudioFile>,
        rate_hz: u32,
    ) -> Result<Self> {
        let rate = f64::from(rate_hz);
        let exact_frames = args.seconds.map(|seconds| (seconds * rate).round() as u64);
        ensure!(exact_frames != Some(0), "--seconds is too short for a single sample");
        let song =
            args.midi.as_deref().map(|path| Song::read(path, rate, args.tempo)).transpose()?;
        let of_input = || {
            let file = input?;
            Some((file.frames? as f64 * rate / f64::from(file.rate_hz)) as u64)
        };
        let of_song = || Some(song.as_ref()?.events.last()?.frame);
        let expected_frames = exact_frames.or_else(of_input).or_else(of_song);
        Ok(Self {
            expected_frames,
            args,
            is_instrument: info.is_instrument,
            rate_hz,
            exact_frames,
            song,
        })
    }

    /// The job for one instance. Each reads the files for itself.
    pub fn job(&self, routing: &Routing) -> Result<Job<'static>> {
        let mut job =
            self.exact_frames.map_or_else(Job::with_tail, |frames| Job::frames(frames as usize));
        if let Some(tempo_bpm) = self.args.tempo {
            job = job.transport(0, Transport { tempo_bpm, ..Transport::PLAYING });
        }
        if let Some(path) = &self.args.sidechain {
            let file = AudioFile::open(path)?;
            let channels = file.channels;
            job = job.sidechain_from(routing.sidechain(file.at_rate(self.rate_hz)?, channels));
        }
        if let Some(song) = &self.song {
            job = song.transport.iter().fold(job, |job, &(frame, now)| job.transport(frame, now));
            return Ok(job.events(song.events.iter().copied()));
        }
        Ok(match self.is_instrument {
            false => job.input_from(routing.input(self.audio()?)),
            true if self.args.note.is_empty() => job.events(self.phrase_notes()),
            true => job.hold(&self.args.note).events(self.releases()),
        })
    }

    fn audio(&self) -> Result<Box<dyn Source>> {
        let phrase = || phrase::audio(self.rate_hz.into());
        match &self.args.input {
            Some(path) => AudioFile::open(path)?.at_rate(self.rate_hz),
            None if self.exact_frames.is_some() => Ok(Box::new(Playback::looped(phrase()))),
            None => Ok(Box::new(Playback::once(phrase()))),
        }
    }

    fn phrase_notes(&self) -> Vec<Timed> {
        // Notes keep to the beat by being laid out for another rate.
        let rate_hz = f64::from(self.rate_hz) * phrase::TEMPO_BPM
            / self.args.tempo.unwrap_or(phrase::TEMPO_BPM);
        let (notes, length) = (phrase::notes(rate_hz), phrase::SECONDS * rate_hz);
        let rounds = self.exact_frames.map_or(1, |frames| (frames as f64 / length).ceil() as u64);
        let starts = (0..rounds).map(|round| (round as f64 * length).round() as u64);
        starts
            .flat_map(|start| notes.iter().map(move |timed| timed.event.at(start + timed.frame)))
            .collect()
    }

    fn releases(&self) -> impl Iterator<Item = Timed> {
        let frame = (HOLD_S * f64::from(self.rate_hz)) as u64;
        let keys = self.args.note.iter().filter(|_| self.exact_frames.is_none());
        keys.map(move |&key| Event::NoteOff(Note::key(key)).at(frame))
    }
}
