//! What every instrument does with notes, pedals and bends.

use crate::measure::{difference, level_db, peak, sharpest_corner};
use crate::{Settings, Subject, frames};
use bitloam_host::{Audio, Event, Expression, Job, Note, Timed, Transport};

const LENGTH_S: f64 = 0.4;

fn play(subject: &Subject, settings: Settings, events: &[(f64, Event)]) -> Audio {
    let settings =
        [&[("release", "30 ms"), ("sustain", "100 %"), ("voicing", "poly")], settings].concat();
    let events = events.iter().map(|(seconds, event)| event.at(frames(*seconds) as u64));
    subject.render(&subject.steady_with(&settings), Job::frames(frames(LENGTH_S)).events(events))
}

fn on(key: u8) -> Event {
    Event::Midi([0x90, key, 127])
}

fn off(key: u8) -> Event {
    Event::Midi([0x80, key, 0])
}

fn cc(channel: u8, number: u8, value: u8) -> Event {
    Event::Midi([0xB0 | channel, number, value])
}

fn peak_from(audio: &Audio, seconds: f64) -> f32 {
    peak(&audio[0][frames(seconds)..])
}

pub fn notes_start_at_their_own_sample(subject: &Subject) {
    let onset = |frame: u64| {
        let job = Job::frames(2400).events([on(69).at(frame)]).keep_latency();
        let output = subject.render(&subject.steady_with(&[("attack", "0")]), job);
        assert_eq!(peak(&output[0][..frame as usize]), 0.0);
        output[0].iter().position(|sample| sample.abs() > 1e-3).unwrap() - frame as usize
    };
    let delays = [960, 961, 977, 991].map(onset);
    assert!(delays.iter().all(|&delay| delay == delays[0] && delay < 192), "{delays:?}");
}

pub fn every_way_to_end_a_note_ends_it(subject: &Subject) {
    let ended_by = |event| play(subject, &[], &[(0.0, on(60)), (0.1, event)]);
    let usual = ended_by(off(60));
    assert!(peak_from(&usual, 0.1) > 0.001 && peak_from(&usual, 0.2) == 0.0);
    let can_be_sent = |event: &Event| event.exists_in(subject.format());
    let any_key = Note { key: None, ..Note::key(0) };
    for event in [
        cc(0, 123, 0),
        Event::Midi([0x90, 60, 0]),
        Event::NoteOff(Note::default()),
        Event::NoteOff(any_key),
    ]
    .into_iter()
    .filter(can_be_sent)
    {
        assert_eq!(difference(&ended_by(event), &usual), 0.0, "{event:?}");
    }
    for event in [cc(0, 120, 0), Event::Choke(Note::key(60))].into_iter().filter(can_be_sent) {
        let cut = play(
            subject,
            &[("release", "10 s")],
            &[(0.0, cc(0, 64, 127)), (0.0, on(60)), (0.1, event)],
        );
        assert_eq!(peak_from(&cut, 0.135), 0.0, "{event:?}");
    }
    let held = play(subject, &[], &[(0.0, on(60))]);
    for event in [off(61), Event::Midi([0x81, 60, 0]), cc(1, 123, 0)] {
        assert_eq!(difference(&ended_by(event), &held), 0.0, "{event:?}");
    }
}

pub fn the_pedal_neither_cuts_nor_sticks(subject: &Subject) {
    let (down, up) = (cc(0, 64, 127), cc(0, 64, 0));
    let same = |events: &[(f64, Event)], plain: &[(f64, Event)]| {
        assert_eq!(
            difference(&play(subject, &[], events), &play(subject, &[], plain)),
            0.0,
            "{events:?}"
        );
    };
    let plain = [(0.0, on(60)), (0.2, off(60))];
    same(&[(0.0, on(60)), (0.05, down), (0.1, off(60)), (0.2, up)], &plain);
    same(&[(0.0, down), (0.0, on(60)), (0.1, up), (0.2, off(60))], &plain);
    same(&[(0.0, cc(3, 64, 127)), (0.0, on(60)), (0.2, off(60))], &plain);
    same(&[(0.0, down), (0.0, on(60)), (0.1, off(60)), (0.2, cc(0, 123, 0))], &plain);
    let twice = [(0.0, on(60)), (0.05, on(60)), (0.2, off(60))];
    same(
        &[(0.0, down), (0.0, on(60)), (0.02, off(60)), (0.05, on(60)), (0.1, up), (0.2, off(60))],
        &twice,
    );
    let struck_twice = play(subject, &[], &twice);
    assert!(peak_from(&struck_twice, 0.18) > 0.001 && peak_from(&struck_twice, 0.3) == 0.0);
}

pub fn stealing_is_smooth_and_leaves_nothing(subject: &Subject) {
    // The oldest note is the only loud one, so its theft cannot hide among the others.
    let quiet =
        (0..16).map(|index| (0.01 + 0.006 * f64::from(index), Event::Midi([0x90, 70 + index, 1])));
    let events: Vec<_> = [(0.0, on(45))].into_iter().chain(quiet).collect();
    let output = play(subject, &[("velocity", "100 %")], &events);
    let before = &output[0][frames(0.03)..frames(0.095)];
    let during = sharpest_corner(&output[0][frames(0.095)..frames(0.13)]);
    assert!(during < 1.5 * sharpest_corner(before) + 0.01 * peak(before), "a corner of {during}");
    assert!(
        level_db(&output[0][frames(0.15)..]) < level_db(before) - 30.0,
        "the 17th note stole none"
    );

    let flood = (0..200).flat_map(|index| {
        let (key, start_s) = (20 + index % 100, f64::from(index / 50) * 0.003);
        [(start_s, on(key)), (0.1, off(key))]
    });
    let output = play(subject, &[], &flood.collect::<Vec<_>>());
    assert!(peak_from(&output, 0.05) > 0.001 && peak_from(&output, 0.2) == 0.0);
}

pub fn every_way_to_tune_a_note_agrees(subject: &Subject) {
    let usual = play(subject, &[("transpose", "12")], &[(0.0, on(57))]);
    assert!(difference(&usual, &play(subject, &[], &[(0.0, on(57))])) > 0.001);
    let note = Note { id: Some(7), ..Note::key(57) };
    let ways: [(Settings, &[Event]); 5] = [
        (&[("transpose", "11"), ("fine", "100")], &[on(57)]),
        (&[("bend_range", "12")], &[Event::Midi([0xE0, 127, 127]), on(57)]),
        (&[("transpose", "12")], &[Event::Midi([0xE0, 0, 64]), Event::Midi([0xE5, 0, 0]), on(57)]),
        (&[], &[Event::NoteOn(note, 1.0), Event::Expression(note, Expression::Tuning, 12.0)]),
        (
            &[("mpe", "on"), ("mpe_range", "14"), ("bend_range", "2")],
            &[
                Event::Midi([0xE0, 0, 0]),
                Event::Midi([0xE4, 127, 127]),
                Event::Midi([0x94, 57, 127]),
            ],
        ),
    ];
    for (settings, events) in ways {
        let events: Vec<_> = events.iter().map(|&event| (0.0, event)).collect();
        assert_eq!(difference(&play(subject, settings, &events), &usual), 0.0, "{events:?}");
    }
}

pub fn the_transport_can_play_note_69(subject: &Subject) {
    let render = |play: &str, events: Vec<Timed>| {
        let job = Job::frames(frames(LENGTH_S)).events(events).transport(4800, Transport::STOPPED);
        subject.render(&subject.steady_with(&[("play", play), ("release", "30 ms")]), job)
    };
    let by_transport = render("transport", Vec::new());
    assert!(peak_from(&by_transport, 0.0) > 0.001 && peak_from(&by_transport, 0.2) == 0.0);
    assert_eq!(by_transport, render("notes", vec![on(69).at(0), off(69).at(4800)]));
}
