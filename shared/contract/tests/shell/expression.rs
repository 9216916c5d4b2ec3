//! Each format's ways to shape a single note.

use crate::meter_in;
use bitloam_contract::{Settings, frames};
use bitloam_host::{Event, Expression, Format, Job, Note};

in_each_format!(
    brightness_is_slide,
    a_note_starts_with_its_own_tuning,
    expression_finds_a_note_by_its_id_after_many_others,
);

const NOTE: Note = Note { id: Some(1000), ..Note::key(60) };
const VST3_TUNING: u32 = 2;
const VST3_BRIGHTNESS: u32 = 5;

/// The newest sounding note plus its knob, after events that come 5 ms apart.
#[track_caller]
fn assert_shown(format: Format, settings: Settings, events: &[Event], expected: f32) {
    let (subject, step) = (meter_in(format), frames(0.005));
    let timed = events.iter().enumerate().map(|(index, event)| event.at((index * step) as u64));
    let job = Job::frames(events.len() * step + frames(0.5)).events(timed);
    let shown = *subject.render(&subject.patch(settings), job)[0].last().unwrap();
    assert!((shown - expected).abs() < 1e-3, "{shown} is not {expected}");
}

fn brightness_is_slide(format: Format) {
    let route = [("adapt1_source", "slide"), ("adapt1_target", "knob"), ("adapt1_depth", "100")];
    let events = [
        Event::NoteOn(NOTE, 1.0),
        Event::Expression(NOTE, Expression::Brightness, 0.25),
        Event::Expression(NOTE, Expression::Expression, 0.75),
    ];
    assert_shown(format, &route, &events, 60.25);
}

fn a_note_starts_with_its_own_tuning(format: Format) {
    assert_shown(format, &[], &[Event::TunedNoteOn(NOTE, 1.0, -37.0)], 59.63);
    assert_shown(format, &[], &[Event::TunedNoteOn(Note::key(60), 1.0, 50.0)], 60.5);
}

fn expression_finds_a_note_by_its_id_after_many_others(format: Format) {
    let others = (0..200).map(|id| Note { id: Some(id), ..Note::key(70 + id as u8 % 40) });
    let mut events = vec![Event::NoteOn(NOTE, 1.0)];
    events.extend(others.flat_map(|note| [Event::NoteOn(note, 1.0), Event::NoteOff(note)]));
    events.push(Event::Expression(NOTE, Expression::Tuning, 7.0));
    assert_shown(format, &[], &events, 67.0);
}

#[test]
fn vst3_maps_a_key_s_movements_to_expressions_that_it_offers() {
    let mut plugin = meter_in(Format::Vst3).create();
    let plugin = plugin.vst3().unwrap();
    let (mapping, offered) = (plugin.physical_mapping().unwrap(), plugin.note_expressions());
    assert_eq!(mapping[..2], [Some(VST3_TUNING), Some(VST3_BRIGHTNESS)]);
    assert!(mapping.iter().flatten().all(|id| offered.contains(id)), "{mapping:?} of {offered:?}");
}
