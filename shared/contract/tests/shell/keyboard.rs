//! Faults that players have met in other instruments, in both formats.

use crate::{assert_near, off, on, play_meter};
use bitloam_host::{Event, Expression, Format, Note};

in_each_format!(
    a_held_key_outlasts_pedalled_notes,
    a_note_of_no_length_sounds_and_ends,
    a_late_note_off_belongs_to_the_earlier_note,
    rpn_0_sets_the_bend_range,
    the_configuration_message_lays_out_a_zone,
    sostenuto_holds_only_what_was_down,
    two_ids_on_one_key_are_two_notes,
    a_note_takes_its_own_volume,
);

const FULL_BEND: Event = Event::Midi([0xE0, 127, 127]);

fn cc(channel: u8, number: u8, value: u8) -> Event {
    Event::Midi([0xB0 | channel, number, value])
}

/// The messages that set a registered parameter, `step_s` apart.
fn rpn(channel: u8, number: u8, data: u8, start_s: f64, step_s: f64) -> Vec<(f64, Event)> {
    let messages = [(101, 0), (100, number), (6, data), (38, 0), (101, 127), (100, 127)];
    let times_s = (0..).map(|step| start_s + step_s * f64::from(step));
    times_s.zip(messages.map(|(number, value)| cc(channel, number, value))).collect()
}

fn a_held_key_outlasts_pedalled_notes(format: Format) {
    // Only the bass has any level.
    let mut events = vec![(0.0, cc(0, 64, 127)), (0.0, on(36))];
    for index in 0..20 {
        let (note, start_s) = (Note::key(60 + index), 0.02 * f64::from(index + 1));
        events
            .extend([(start_s, Event::NoteOn(note, 0.01)), (start_s + 0.01, Event::NoteOff(note))]);
    }
    assert_near(play_meter(format, &[("velocity", "100")], &events)(0.9).1, 1.0015, 1e-4);
}

fn a_note_of_no_length_sounds_and_ends(format: Format) {
    for (attack, full_at_s) in [("0", 0.109), ("40 ms", 0.14)] {
        let at = play_meter(format, &[("attack", attack)], &[(0.1, on(60)), (0.1, off(60))]);
        assert_near(at(full_at_s).1, 1.0, 0.01);
        assert_eq!(at(full_at_s + 0.012).1, 0.0);
    }
}

fn a_late_note_off_belongs_to_the_earlier_note(format: Format) {
    let events = [(0.0, on(60)), (0.2, on(60)), (0.2, off(60)), (0.4, off(60))];
    for voicing in ["poly", "mono", "legato"] {
        let at = play_meter(format, &[("voicing", voicing)], &events);
        assert_eq!([0.1, 0.39, 0.45].map(|seconds| at(seconds).1), [1.0, 1.0, 0.0], "{voicing}");
    }
}

fn rpn_0_sets_the_bend_range(format: Format) {
    let knob = crate::meter_in(format).change("bend_range", "5");
    let later = [(0.1, on(60)), (0.1, FULL_BEND), (0.3, cc(0, 6, 1)), (0.5, knob)];
    for step_s in [0.0, 0.001] {
        let at = play_meter(format, &[], &[&rpn(0, 0, 12, 0.0, step_s)[..], &later].concat());
        assert_eq!([0.2, 0.4, 0.6].map(|seconds| at(seconds).0), [72.0, 72.0, 65.0], "{step_s}");
    }
    // Another channel's range, a fine tuning and an NRPN leave it alone.
    let nrpn = [(0.05, cc(0, 99, 0)), (0.05, cc(0, 98, 0)), (0.05, cc(0, 6, 9))];
    let others = [&rpn(1, 0, 12, 0.0, 0.0)[..], &rpn(0, 1, 64, 0.0, 0.0), &nrpn, &later[..2]];
    assert_eq!(play_meter(format, &[], &others.concat())(0.2).0, 62.0);
}

fn the_configuration_message_lays_out_a_zone(format: Format) {
    for (manager, member, outsider) in [(0, 3, 4), (15, 12, 11)] {
        let bent = |channel: u8| {
            [
                (0.1, Event::Midi([0x90 | channel, 40, 127])),
                (0.1, Event::Midi([0xE0 | channel, 127, 127])),
            ]
        };
        let zone = rpn(manager, 6, 3, 0.0, 0.001);
        let whole_zone = [(0.3, Event::Midi([0xE0 | manager, 0, 0]))];
        let narrower = rpn(member, 0, 12, 0.5, 0.001);
        let notes = |channel| {
            let at = play_meter(
                format,
                &[],
                &[&zone[..], &bent(channel), &whole_zone, &narrower].concat(),
            );
            [0.2, 0.4, 0.6].map(|seconds| at(seconds).0)
        };
        assert_eq!((notes(member), notes(outsider)), ([88.0, 86.0, 50.0], [42.0; 3]));
    }
}

fn sostenuto_holds_only_what_was_down(format: Format) {
    let events = [
        (0.0, on(48)),
        (0.1, cc(0, 66, 127)),
        (0.2, off(48)),
        (0.3, on(72)),
        (0.35, cc(0, 66, 100)),
        (0.4, off(72)),
        (0.6, cc(0, 66, 0)),
    ];
    let at = play_meter(format, &[], &events);
    assert_eq!(
        [0.25, 0.38, 0.5, 0.7].map(&at),
        [(48.0, 1.0), (72.0, 2.0), (48.0, 1.0), (0.0, 0.0)]
    );
}

fn two_ids_on_one_key_are_two_notes(format: Format) {
    let [first, second] = [1, 2].map(|id| Note { id: Some(id), ..Note::key(60) });
    let events = [
        (0.0, Event::NoteOn(first, 1.0)),
        (0.1, Event::NoteOn(second, 1.0)),
        (0.1, Event::Expression(first, Expression::Tuning, 7.0)),
        (0.3, Event::NoteOff(second)),
        (0.5, Event::NoteOff(first)),
    ];
    let at = play_meter(format, &[], &events);
    assert_eq!([0.2, 0.4, 0.6].map(|seconds| at(seconds).1), [2.0, 1.0, 0.0]);
    assert_near(at(0.4).0, 67.0, 1e-4);
}

fn a_note_takes_its_own_volume(format: Format) {
    let note = Note { id: Some(1), ..Note::key(60) };
    let volume = |ratio| Event::Expression(note, Expression::Volume, ratio);
    let events =
        [(0.0, Event::NoteOn(note, 1.0)), (0.0, volume(0.5)), (0.0, on(64)), (0.2, volume(3.0))];
    let at = play_meter(format, &[], &events);
    assert_eq!((at(0.0).1, at(0.3).1), (1.5, 4.0));
    assert_near(at(0.205).1, 2.75, 0.05);
}
