//! What follows each instrument's own source: pan, unison, tunings, and a note's own values.

use super::Faults;
use crate::audible::{OF_THE_SHELL, Playing};
use crate::measure::{difference, level_db, peak};
use crate::{Settings, Subject, frames};
use bitloam_host::{Audio, Event, Expression, Format, Job, Note, ParamId};

const NOTE: Note = Note { id: Some(1), ..Note::key(57) };
const OTHER: Note = Note { id: Some(2), ..Note::key(66) };

fn play(subject: &Subject, settings: Settings, events: &[(f64, Event)]) -> Audio {
    let events = events.iter().map(|(seconds, event)| event.at(frames(*seconds) as u64));
    subject.render(&subject.steady_with(settings), Job::frames(frames(0.3)).events(events))
}

fn on(note: Note) -> (f64, Event) {
    (0.0, Event::NoteOn(note, 1.0))
}

/// A pan too slight to hear sets the voice apart, from its start or in its course.
pub fn a_voice_sounds_the_same_apart_and_in_the_sum(subject: &Subject) {
    for output in ["clean", "raw"] {
        // `tone` delays a voice, and with it the envelope of one that is summed first.
        let open = [("tone", "20 kHz")].into_iter().filter(|it| subject.info.param(it.0).is_some());
        let shape = [("output", output), ("attack", "50 ms"), ("release", "80 ms")];
        let settings: Vec<_> = shape.into_iter().chain(open).collect();
        let notes = [on(NOTE), on(OTHER), (0.15, Event::NoteOff(NOTE))];
        let summed = play(subject, &settings, &notes);
        for seconds in [0.0, 0.0213, 0.1001] {
            let pan = (seconds, Event::Expression(NOTE, Expression::Pan, 0.500_001));
            let apart =
                difference(&summed, &play(subject, &settings, &[&notes[..], &[pan]].concat()));
            assert!(
                apart > 0.0 && apart < 2e-3 * peak(&summed[0]),
                "{output}, {seconds} s: {apart}"
            );
        }
    }
}

pub fn each_note_has_its_own_volume_and_pan(subject: &Subject) {
    let quiet = [("velocity", "100 %")];
    let [first, second] = [NOTE, OTHER].map(|note| (0.0, Event::NoteOn(note, 0.5)));
    let said = |note, kind, value| (0.0, Event::Expression(note, kind, value));
    let both = [
        first,
        second,
        said(NOTE, Expression::Pan, 0.0),
        said(OTHER, Expression::Pan, 1.0),
        said(OTHER, Expression::Volume, 0.5),
    ];
    let both = play(subject, &quiet, &both);
    for (side, note, gain_db) in [(0, first, 3.01), (1, second, -3.01)] {
        let apart_db = level_db(&both[side]) - level_db(&play(subject, &quiet, &[note])[side]);
        assert!((apart_db - gain_db).abs() < 0.05, "side {side}: {apart_db} dB");
    }
}

pub fn unison_keeps_the_loudness(subject: &Subject) {
    let mut faults = Faults::default();
    let level = |settings: Settings| {
        level_db(
            &subject
                .render(&subject.patch(settings), Job::frames(frames(1.5)).hold(&[69]))
                .concat(),
        )
    };
    let single_db = level(&[]);
    for (count, detune, spread) in [
        ("2", "30", "0"),
        ("3", "0", "100"),
        ("8", "0", "0"),
        ("5", "12", "50"),
        ("8", "60", "100"),
    ] {
        let settings = [("unison", count), ("detune", detune), ("unison_spread", spread)];
        let apart_db = level(&settings) - single_db;
        faults.unless(apart_db.abs() < 2.0, format!("{settings:?}: {apart_db:.1} dB"));
    }
}

pub fn a_scale_tunes_as_transposing_does(subject: &Subject) {
    let scaled = play(subject, &[("tuning", "Wide steps\n1\n250.0")], &[on(Note::key(57))]);
    let shifted = play(subject, &[("transpose", "-4"), ("fine", "-50")], &[on(Note::key(57))]);
    assert!(difference(&scaled, &shifted) < 1e-6);
    assert!(difference(&scaled, &play(subject, &[], &[on(Note::key(57))])) > 1e-3);
}

/// Each parameter that CLAP's host is offered does to one note what its knob would, and leaves
/// another note alone.
pub fn one_note_takes_its_own_modulation(subject: &Subject) {
    let mut plugin = subject.with(&[]);
    let Some(clap) = plugin.clap() else { return assert_eq!(subject.format(), Format::Vst3) };
    assert_eq!(clap.voice_info().unwrap(), (16, true));
    let (offered, mut faults) = (clap.per_note_params().unwrap(), Faults::default());
    assert!(["cutoff", "resonance", "gain"].iter().all(|id| offered.contains(&ParamId::of(id))));
    for param in subject.info.params.iter().filter(|it| offered.contains(&ParamId::of(it.id))) {
        let mut lines = subject.audible.iter().chain(OF_THE_SHELL);
        let line = lines.find(|line| line.ids.split(' ').any(|id| id == param.id));
        // Raw output has no limiter, so its notes simply add.
        let settings = [line.map_or(&[][..], |line| line.settings), &[("output", "raw")]].concat();
        let (patch, id) = (subject.steady_with(&settings), ParamId::of(param.id));
        let from = patch.position(param);
        let Event::Param(_, start) = subject.move_to(param, from) else { unreachable!() };
        let to =
            if param.range.is_continuous() { (from - 0.25).abs() } else { f32::from(from < 0.5) };
        let Event::Param(_, end) = subject.move_to(param, to) else { unreachable!() };
        let render = |events: &[Event]| {
            let is_released = line.is_some_and(|line| matches!(line.playing, Playing::Released));
            let offs = [NOTE, OTHER].map(|note| Event::NoteOff(note).at(480));
            let events = events.iter().map(|event| event.at(0));
            let job = Job::frames(frames(0.05)).events(events);
            subject.render(&patch, job.events(offs.into_iter().filter(|_| is_released))).concat()
        };
        let [first, second] = [NOTE, OTHER].map(|note| Event::NoteOn(note, 0.7));
        let both = render(&[first, second, Event::ModulateNotes(NOTE, id, end - start)]);
        let (moved, alone) = (render(&[Event::Param(id, end), first]), render(&[second]));
        let sum: Vec<f32> = moved.iter().zip(alone).map(|(a, b)| a + b).collect();
        let apart = difference(&[both], std::slice::from_ref(&sum));
        faults.unless(apart < 1e-3 * peak(&sum), format!("{}: {apart} apart", param.id));
    }
}

pub fn repeated_notes_are_even_with_replace(subject: &Subject) {
    let starts = [0, 4811, 9677, 14_603, 19_401, 24_310];
    let levels_db = |restrike| {
        let strikes = starts.iter().flat_map(|&frame| {
            [
                Event::NoteOn(Note::key(57), 0.7).at(frame),
                Event::NoteOff(Note::key(57)).at(frame + 3600),
            ]
        });
        let patch = subject.steady_with(&[("restrike", restrike), ("release", "3 s")]);
        let output = subject.render(&patch, Job::frames(30_000).events(strikes));
        let levels = starts.map(|frame| level_db(&output[0][frame as usize + 600..][..2880]));
        levels.into_iter().fold(f64::MIN, f64::max) - levels.into_iter().fold(f64::MAX, f64::min)
    };
    assert!(levels_db("replace") < 0.1 && levels_db("layer") > 1.0);
}
