//! What is played through the plugin: files, held keys or the built-in phrase.

use super::routing::Routing;
use crate::args::Render as Args;
use crate::audio::{AudioFile, Speakers, Tee};
use crate::midi::Song;
use anyhow::{Result, ensure};
use bitloam_dsp::crusher::Port;
use bitloam_host::{Event, Job, Note, Playback, Timed, Transport, phrase};
use bitloam_shell::Info;

/// How long `--note` holds its keys when no length is given.
const HOLD_S: f64 = 2.0;
/// A song that claims more is damaged, and would fill the disk.
const LONGEST_SONG_H: u64 = 24;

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
                args.inputs()?.is_empty(),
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
        exact_frames: Option<u64>,
    ) -> Result<Self> {
        let rate = f64::from(rate_hz);
        ensure!(exact_frames != Some(0), "--seconds is too short for a single sample");
        let song =
            args.midi.as_deref().map(|path| Song::read(path, rate, args.tempo)).transpose()?;
        let of_input = || {
            let file = input?;
            Some((file.frames? as f64 * rate / f64::from(file.rate_hz)) as u64)
        };
        let of_song = song.as_ref().map(|song| song.frames).filter(|_| exact_frames.is_none());
        ensure!(
            of_song.is_none_or(|frames| frames <= LONGEST_SONG_H * 3600 * u64::from(rate_hz)),
            "the song is too long, at over {LONGEST_SONG_H} hours; give --seconds"
        );
        let expected_frames = exact_frames.or_else(of_input).or(of_song);
        Ok(Self {
            expected_frames,
            args,
            is_instrument: info.is_instrument,
            rate_hz,
            exact_frames,
            song,
        })
    }

    pub fn warning(&self) -> Option<String> {
        self.song.as_ref().filter(|song| !song.has_notes).map(|_| "the song has no notes".into())
    }

    /// A job for each instance. A DSD input's bits go to the `ports`.
    pub fn jobs(
        &self,
        input: Option<AudioFile>,
        routings: &[Routing],
        ports: &[Port],
    ) -> Result<Vec<Job<'_>>> {
        let share = |file: AudioFile, ports| -> Result<_> {
            let speakers = file.speakers.clone();
            Ok((Tee::new(file.at_rate(self.rate_hz, ports)?), speakers))
        };
        let input = input.map(|file| share(file, ports)).transpose()?;
        let input = input.or_else(|| (!self.is_instrument).then(|| self.phrase_audio()));
        let sidechain =
            self.args.sidechain.as_deref().map(|path| share(AudioFile::open(path)?, &[]));
        let sidechain = sidechain.transpose()?;
        let job = |routing: &Routing| {
            let mut job = self
                .exact_frames
                .map_or_else(Job::with_tail, |frames| Job::frames(frames as usize));
            if let Some(tempo_bpm) = self.args.tempo {
                job = job.transport(0, Transport { tempo_bpm, ..Transport::PLAYING });
            }
            if let Some((file, speakers)) = &sidechain {
                job = job.sidechain_from(routing.whole(file, speakers));
            }
            Ok(match (&input, &self.song) {
                (Some((file, speakers)), _) => job.input_from(routing.input(file, speakers)),
                (_, Some(song)) => {
                    job = song
                        .transport
                        .iter()
                        .fold(job, |job, &(frame, now)| job.transport(frame, now));
                    job.events_from(song.events()?).at_least(song.frames)
                }
                _ if self.args.note.is_empty() => job.events(self.phrase_notes()),
                _ => job.hold(&self.args.note).events(self.releases()),
            })
        };
        routings.iter().map(job).collect()
    }

    fn phrase_audio(&self) -> (Tee, Speakers) {
        let audio = phrase::audio(self.rate_hz.into());
        let speakers = Speakers::unknown(audio.len());
        let play = if self.exact_frames.is_some() { Playback::looped } else { Playback::once };
        (Tee::new(Box::new(play(audio))), speakers)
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
