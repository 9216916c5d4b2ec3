//! A CLAP host hears of each note's end, once, however it went.

use crate::{meter, on};
use bitloam_contract::{Settings, frames, run};
use bitloam_host::{Event, Job, Note, ParamId};

fn note(id: u32) -> Note {
    Note { id: Some(id), ..Note::key(40 + id as u8) }
}

/// The IDs that end in each tenth of a second, which starts with its events.
fn ends(settings: Settings, steps: &[&[Event]]) -> Vec<Vec<u32>> {
    let mut plugin = meter().with(settings);
    let play = |events: &&[Event]| {
        run(&mut plugin, Job::frames(frames(0.1)).events(events.iter().map(|event| event.at(0))));
        let ended = plugin.take_ended_notes();
        assert!(ended.iter().all(|&it| it == note(it.id.unwrap())), "{ended:?}");
        ended.iter().filter_map(|note| note.id).collect()
    };
    steps.iter().map(play).collect()
}

fn strike(id: u32) -> Event {
    Event::NoteOn(note(id), 1.0)
}

#[test]
fn a_note_ends_with_its_release_and_all_its_copies() {
    let settings = [("release", "150 ms"), ("unison", "4")];
    let steps: [&[Event]; 4] =
        [&[strike(1), strike(2)], &[Event::NoteOff(note(1))], &[], &[Event::Choke(note(2))]];
    assert_eq!(ends(&settings, &steps), [vec![], vec![], vec![1], vec![2]]);
}

#[test]
fn a_stolen_note_ends_but_not_one_that_mono_may_return_to() {
    let steps: [&[Event]; 3] = [&[strike(1), strike(2)], &[strike(3)], &[Event::NoteOff(note(2))]];
    assert_eq!(ends(&[("unison", "8")], &steps), [vec![], vec![1], vec![2]]);
    assert_eq!(ends(&[("voicing", "legato")], &steps), [vec![], vec![], vec![2]]);
}

#[test]
fn a_note_that_gets_no_voice_ends_at_once() {
    let even_keys_only = [("keymap", "2\n0\n127\n60\n60\n261.6\n2\n0\nx")];
    assert_eq!(ends(&even_keys_only, &[&[strike(1), strike(2)]]), [[1]]);
    assert_eq!(ends(&[("play", "transport")], &[&[strike(1)]]), [[1]]);
}

#[test]
fn a_note_s_modulation_stands_in_for_that_of_all_and_adapt_comes_on_top() {
    let knob = ParamId::of("knob");
    let events = [
        (0.0, on(30)),
        (0.0, strike(20)),
        (0.1, Event::Modulate(knob, 0.125)),
        (0.2, Event::ModulateNotes(note(20), knob, 0.5)),
        (0.3, meter().change("knob", "0")),
        (0.4, Event::NoteOff(note(20))),
    ];
    let route = [("adapt1_source", "velocity"), ("adapt1_target", "knob"), ("adapt1_depth", "10")];
    let at = crate::play_meter(
        bitloam_host::Format::Clap,
        &[&route[..], &[("knob", "25")]].concat(),
        &events,
    );
    for (seconds, shown) in
        [(0.09, 60.35), (0.19, 60.475), (0.21, 60.675), (0.29, 60.85), (0.39, 60.6), (0.5, 30.225)]
    {
        crate::assert_near(at(seconds).0, shown, if seconds == 0.21 { 0.02 } else { 1e-4 });
    }
}
