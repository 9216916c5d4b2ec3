//! The factory presets cover what people look for, and each plays well on what it is meant for.

use super::Faults;
use crate::measure::{lufs, true_peak_db};
use crate::{RATE_HZ, Subject, frames};
use bitloam_host::{Audio, Event, Job, Note, Timed, phrase};
use bitloam_shell::PresetFile;

const OF_INSTRUMENTS: &[&str] =
    &["Bass", "Lead", "Keys", "Pluck", "Pad", "Sequence", "Drum", "Texture"];
const OF_EFFECTS: &[&str] = &["Subtle", "Colour", "Rhythm", "Space", "Texture", "Destroyed"];

/// How many presets at the head of each list came with the first release, and so keep their sound.
const FIRST_RELEASED: &[(&str, usize)] = &[
    ("additive", 22),
    ("crusher", 20),
    ("feedback", 23),
    ("gates", 20),
    ("granulator", 20),
    ("oscillator", 18),
];

const USUAL_VELOCITY: f64 = 0.8;
const SOFT_VELOCITY: f64 = 0.3;
/// The least share of a sound's power that a gesture must change, beyond its level.
const LEAST_CHANGE: f64 = 0.002;

fn files(subject: &Subject) -> Vec<PresetFile> {
    let read = |text: &&str| PresetFile::from_text(subject.info, text).unwrap();
    subject.info.about.presets.iter().map(read).collect()
}

pub fn presets_cover_every_category(subject: &Subject) {
    let (mut faults, files) = (Faults::default(), files(subject));
    let (categories, fewest) =
        if subject.info.is_instrument { (OF_INSTRUMENTS, 40) } else { (OF_EFFECTS, 28) };
    faults.unless(files.len() >= fewest, format!("fewer than {fewest} presets"));
    for PresetFile { preset, category, .. } in &files {
        let fault = format!("{} is in '{category}', not one of {categories:?}", preset.name);
        faults.unless(categories.contains(&category.as_str()), fault);
    }
    for category in categories {
        faults.unless(files.iter().any(|it| it.category == *category), format!("no {category}"));
    }
    if let Some(filter) = subject.info.param("filter") {
        let is_on = |it: &&PresetFile| filter.show(it.preset.patch.position(filter)) != "off";
        faults.unless(files.iter().filter(is_on).count() >= 12, "fewer than 12 use the filter");
    }
}

pub fn later_presets_are_level_and_answer_the_player(subject: &Subject) {
    let mut faults = Faults::default();
    let released = FIRST_RELEASED.iter().find(|it| it.0 == subject.info.about.id);
    for PresetFile { preset, category, .. } in &files(subject)[released.map_or(0, |it| it.1)..] {
        let name = &preset.name;
        let play = |seconds, velocity, wheel| {
            let job = Job::frames(frames(seconds)).events([Event::Midi([0xB0, 1, wheel]).at(0)]);
            subject.render(&preset.patch, job.events(fitting_notes(category, velocity)))
        };
        let usual = match subject.info.is_instrument {
            true => play(phrase::SECONDS, USUAL_VELOCITY, 0),
            false => subject.render(&preset.patch, subject.music(phrase::SECONDS)),
        };
        let (loudness, peak_db) = (lufs(&usual, RATE_HZ), true_peak_db(&usual, RATE_HZ));
        faults.unless((-20.0..=-14.0).contains(&loudness), format!("{name}: {loudness:.1} LUFS"));
        faults.unless(peak_db < -1.0, format!("{name}: {peak_db:.1} dBTP"));
        if subject.info.is_instrument {
            for (gesture, velocity, wheel) in
                [("velocity", SOFT_VELOCITY, 0), ("the wheel", USUAL_VELOCITY, 127)]
            {
                let change = change_beyond_level(&usual, &play(1.0, velocity, wheel));
                faults.unless(change >= LEAST_CHANGE, format!("{name}: {gesture} does {change}"));
            }
        }
    }
}

/// Two bars of what a category is for.
fn fitting_notes(category: &str, velocity: f64) -> Vec<Timed> {
    // First sixteenth, length and key.
    let notes: Vec<(u8, u8, u8)> = match category {
        "Keys" | "Pluck" => {
            let struck = |timed: Timed| match timed.event {
                Event::NoteOn(note, _) => Event::NoteOn(note, velocity).at(timed.frame),
                _ => timed,
            };
            return phrase::notes(RATE_HZ).into_iter().map(struck).collect();
        }
        "Bass" | "Lead" => {
            vec![(0, 5, 57), (6, 3, 57), (10, 5, 60), (16, 5, 65), (22, 3, 64), (26, 5, 62)]
        }
        "Drum" => (0..8).map(|beat| (4 * beat, 2, 69)).collect(),
        _ => vec![(0, 32, 57), (0, 32, 64), (0, 32, 72)],
    };
    let frame = |step: u8| frames(f64::from(step) * 15.0 / phrase::TEMPO_BPM) as u64;
    let play = |(step, steps, key)| {
        let note = Note::key(key);
        [
            Event::NoteOn(note, velocity).at(frame(step)),
            Event::NoteOff(note).at(frame(step + steps)),
        ]
    };
    notes.into_iter().flat_map(play).collect()
}

/// The share of one sound's power that no gain on the other accounts for, while both last.
fn change_beyond_level(a: &Audio, b: &Audio) -> f64 {
    let pairs = || a.iter().zip(b).flat_map(|(a, b)| a.iter().zip(b));
    let sum = |term: fn(f64, f64) -> f64| -> f64 {
        pairs().map(|(&a, &b)| term(a.into(), b.into())).sum()
    };
    1.0 - sum(|a, b| a * b).powi(2) / (sum(|a, _| a * a) * sum(|_, b| b * b))
}
