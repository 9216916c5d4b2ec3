//! Pressing Play: it sounds like a bounce, and does not click.

use super::Faults;
use crate::measure::{difference, level_db, peak, sharpest_corner, sine};
use crate::{RATE_HZ, Subject, frames, run};
use bitloam_host::{Audio, Event, Job, Note, Transport};

/// The old sound and the new crossfade within this.
const FADE_S: f64 = 0.02;

fn after_the_fade(sound: &Audio) -> Audio {
    sound.iter().map(|side| side[frames(FADE_S)..].to_vec()).collect()
}

pub fn playing_again_equals_a_bounce(subject: &Subject) {
    let mut faults = Faults::default();
    let music = || subject.music(0.3).keep_latency();
    for (name, patch) in subject.cases() {
        let bounce = subject.render(&patch, music());
        let mut plugin = subject.load(&patch, subject.setup(RATE_HZ));
        let elsewhere = Transport { position_beats: 13.3, ..Transport::PLAYING };
        let stop = frames(0.25) as u64;
        let releases = [57, 64, 72].map(|key| Event::NoteOff(Note::key(key)).at(stop));
        let is_on = |id| subject.info.param(id).is_some_and(|param| patch.values().is_on(param));
        // Twice, since two engines take turns.
        for _ in 0..2 {
            let rehearsal =
                subject.music(0.3).transport(0, elsewhere).transport(stop, Transport::STOPPED);
            run(&mut plugin, rehearsal.events(releases));
            if !is_on("hold") && !is_on("freeze") {
                let apart = difference(
                    &after_the_fade(&run(&mut plugin, music())),
                    &after_the_fade(&bounce),
                );
                faults.unless(apart == 0.0, format!("{name}: {apart} apart after stop and play"));
                run(&mut plugin, Job::frames(64).transport(0, Transport::STOPPED));
            }
        }
        plugin.processor().unwrap().reset();
        let apart = difference(&run(&mut plugin, music()), &bounce);
        faults.unless(apart == 0.0, format!("{name}: {apart} apart after a reset"));
    }
}

pub fn from_silence_there_is_no_fade(subject: &Subject) {
    let patch = subject.adapted(subject.patch(&[]));
    let mut plugin = subject.load(&patch, subject.setup(RATE_HZ));
    run(&mut plugin, Job::frames(frames(0.1)).transport(0, Transport::STOPPED));
    let music = || subject.music(0.1).keep_latency();
    assert_eq!(difference(&run(&mut plugin, music()), &subject.render(&patch, music())), 0.0);
}

/// The song stands still at first, and then starts or stops at each of these frames.
fn with_starts(job: Job<'static>, turns: &[u64]) -> Job<'static> {
    let states = [Transport::PLAYING, Transport::STOPPED].into_iter().cycle();
    let job = job.transport(0, Transport::STOPPED);
    turns.iter().zip(states).fold(job, |job, (&frame, state)| job.transport(frame, state))
}

pub fn starting_amid_sound_does_not_click(subject: &Subject) {
    let mut faults = Faults::default();
    let patch = subject.steady_with(&[]);
    // An instrument's note is held by the pedal alone.
    let pedalled = [Event::Midi([0xB0, 64, 127]).at(10), Event::NoteOff(Note::key(57)).at(20)];
    let tone = || {
        subject
            .tone(0.4, RATE_HZ)
            .events(pedalled.into_iter().filter(|_| subject.info.is_instrument))
    };
    for turns in [&[9600][..], &[9655], &[9709], &[9655, 9700, 9750], &[9655, 10_400, 10_500]] {
        let output = subject.render(&patch, with_starts(tone(), turns));
        let (sound, start) = (&output[0], turns[turns.len() - 1] as usize);
        let end = start + frames(FADE_S);
        // A bounce from here meets the input in mid-wave, and a delay repeats that edge.
        let input = sine(220.0, 0.25, RATE_HZ, 2 * end).split_off(start);
        let bounce = subject.render(&patch, Job::frames(frames(FADE_S)).input(vec![input]));
        let calm = [
            &sound[frames(0.1)..frames(0.19)],
            &sound[frames(0.35)..],
            &bounce[0][frames(0.003)..],
        ];
        let around = calm.map(sharpest_corner).into_iter().fold(0.0, f32::max);
        let during = sharpest_corner(&sound[frames(0.19)..end]);
        faults.unless(
            during <= 2.0 * around + 0.02 * peak(sound),
            format!("{turns:?}: a corner of {during}, amid {around}"),
        );
        let fall_db =
            level_db(&sound[frames(0.1)..frames(0.19)]) - level_db(&sound[frames(0.31)..]);
        faults.unless(fall_db < 6.0, format!("{turns:?}: the sound falls by {fall_db} dB"));
        let cut = subject.render(&patch, with_starts(tone(), turns).blocks(&[1, 0, 7, 500]));
        faults.unless(difference(&cut, &output) <= 1e-6, format!("{turns:?}: block size matters"));
    }
}

pub fn starting_leaves_the_dry_path_alone(subject: &Subject) {
    let input = vec![sine(997.0, 0.5, RATE_HZ, 9600), sine(61.0, 1e-8, RATE_HZ, 9600)];
    for settings in [[("mix", "0 %")], [("bypass", "on")]] {
        let job =
            with_starts(Job::frames(9000).input(input.clone()), &[1001, 1050, 1100, 4000, 4001]);
        let output = subject.render(&subject.patch(&settings), job);
        let passed: Audio = input.iter().map(|side| side[..9000].to_vec()).collect();
        assert_eq!(difference(&output, &passed), 0.0, "{settings:?}");
    }
}
