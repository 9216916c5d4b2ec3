//! Ears are safe, and tails are true.

use super::Faults;
use crate::measure::{level_db, mean, peak, sine};
use crate::{RATE_HZ, Subject, changed, frames, run};
use bitloam_host::{BlockInput, Event, Job, Note, Plugin, Status, Tail};

/// -100 dBFS.
const SILENT: f32 = 1e-5;
/// Longer tails are not waited for.
const LONGEST_WAIT_S: f64 = 8.0;

/// +40 dB, DC, NaN, infinities and denormals, or else sixteen low notes.
fn abuse(subject: &Subject) -> Job<'static> {
    if subject.info.is_instrument {
        let keys: Vec<u8> = (36..52).collect();
        return Job::frames(frames(0.25))
            .hold(&keys)
            .events([Event::Midi([0xB0, 123, 0]).at(frames(0.2) as u64)]);
    }
    let mut input = sine(90.0, 100.0, RATE_HZ, frames(0.1));
    for level in [100.0, f32::NAN, f32::INFINITY, -f32::MAX, 1e-42] {
        input.extend(vec![level; frames(0.03)]);
    }
    Job::frames(input.len()).sidechain(vec![input.clone()]).input(vec![input])
}

fn tail_s(plugin: &mut Plugin) -> f64 {
    match plugin.processor().unwrap().tail() {
        Tail::Frames(frames) => frames as f64 / RATE_HZ,
        Tail::Endless => f64::INFINITY,
    }
}

pub fn clean_output_stays_within_full_scale(subject: &Subject) {
    let mut faults = Faults::default();
    for (name, patch) in subject.cases() {
        let mut patch = changed(patch, &[("output", "clean"), ("gain", "0 dB")]);
        if !subject.info.is_instrument {
            patch = changed(patch, &[("mix", "100 %")]);
        }
        for route in 1..=4 {
            let id = format!("adapt{route}_target");
            if ["gain", "mix", "output"]
                .contains(&patch.text(subject.info.text_field(&id).unwrap()))
            {
                patch = changed(patch, &[(&id, "")]);
            }
        }
        let highest = peak(&subject.render(&patch, abuse(subject)).concat());
        faults.unless(highest <= 1.0, format!("{name}: a peak of {highest}"));
    }
}

pub fn clean_output_has_no_dc(subject: &Subject) {
    let job = match subject.info.is_instrument {
        true => subject.tone(2.0, RATE_HZ),
        false => Job::frames(frames(2.0)).input(vec![vec![0.5; frames(2.1)]]),
    };
    let output = subject.render(&subject.steady_with(&[]), job);
    let offset = mean(&output[0][frames(1.0)..]);
    assert!(offset.abs() < 1e-3, "an offset of {offset}");
}

pub fn abuse_leaves_no_trace(subject: &Subject) {
    for patch in [subject.steady_with(&[]), subject.patch(&[])] {
        let mut plugin = subject.load(&patch, subject.setup(RATE_HZ));
        run(&mut plugin, abuse(subject).keep_latency());
        let wait_s = tail_s(&mut plugin) + 1.0;
        assert!(wait_s.is_finite(), "the tail should end");
        let level_after = |plugin: &mut Plugin| {
            run(plugin, Job::frames(frames(wait_s)));
            level_db(&run(plugin, subject.tone(0.5, RATE_HZ))[0])
        };
        let mut spared = subject.load(&patch, subject.setup(RATE_HZ));
        run(&mut spared, Job::frames(frames(0.25)).keep_latency());
        let (abused_db, spared_db) = (level_after(&mut plugin), level_after(&mut spared));
        assert!((abused_db - spared_db).abs() < 1.0, "{abused_db} dB, not {spared_db}");
    }
}

pub fn silence_gives_silence(subject: &Subject) {
    for patch in [subject.patch(&[]), subject.adapted(subject.patch(&[]))] {
        for level in [0.0, 1e-20, 1e-42] {
            let job = Job::frames(frames(0.3)).input(vec![vec![level; frames(0.3)]]);
            let highest = peak(&subject.render(&patch, job).concat());
            let allowed = if subject.info.is_instrument { 0.0 } else { level * 100.0 };
            assert!(highest <= allowed, "{level} gives {highest}");
        }
    }
}

pub fn the_reported_tail_covers_the_sound(subject: &Subject) {
    let mut faults = Faults::default();
    for (name, patch) in subject.cases() {
        let mut plugin = subject.load(&patch, subject.setup(RATE_HZ));
        let stop = Event::Midi([0xB0, 123, 0]).at(frames(0.3) as u64 - 1);
        run(&mut plugin, subject.music(0.3).events([stop]).keep_latency());
        let tail_s = tail_s(&mut plugin);
        if tail_s < LONGEST_WAIT_S {
            let song = bitloam_host::Transport::PLAYING.after(0.3);
            let rest = run(
                &mut plugin,
                Job::frames(frames(tail_s + 0.2)).transport(0, song).keep_latency(),
            );
            let left = rest.iter().map(|it| peak(&it[frames(tail_s)..])).fold(0.0, f32::max);
            let allowed = if subject.info.is_instrument { 0.0 } else { SILENT };
            faults.unless(left <= allowed, format!("{name}: {left} after a tail of {tail_s} s"));
        }
        let status = plugin
            .processor()
            .unwrap()
            .process(&BlockInput { frames: 64, ..BlockInput::default() });
        faults.unless(status.unwrap() == Status::Continue, format!("{name}: may be put to sleep"));
    }
    if subject.info.is_instrument {
        let mut plugin = subject.with(&[("release", "5 s")]);
        run(&mut plugin, Job::frames(512).hold(&[60]));
        assert_eq!(tail_s(&mut plugin), f64::INFINITY, "a held note has no end");
        run(&mut plugin, Job::frames(512).events([Event::NoteOff(Note::key(60)).at(0)]));
        assert!((5.0..6.0).contains(&tail_s(&mut plugin)));
    }
}
