//! Envelopes, voicings and expression, read straight off the voices.

use crate::{assert_near, meter, off, on, play_meter};
use bitloam_contract::Settings;
use bitloam_host::{Event, Expression, Format, Job, Note, Transport};

/// The note and the gain at a time in seconds.
fn play(settings: Settings, events: &[(f64, Event)]) -> impl Fn(f64) -> (f32, f32) + use<> {
    play_meter(Format::Clap, settings, events)
}

#[test]
fn the_envelope_keeps_its_times() {
    let shape =
        [("attack", "100 ms"), ("decay", "200 ms"), ("sustain", "40 %"), ("release", "300 ms")];
    let at = play(&shape, &[(0.0, on(60)), (0.5, off(60))]);
    for (seconds, level) in [(0.05, 0.5), (0.1, 1.0), (0.2, 0.475), (0.3, 0.4), (0.65, 0.05)] {
        assert_near(at(seconds).1, level, 1e-3);
    }
    assert!(at(0.79).1 > 0.0 && at(0.8001).1 == 0.0);
}

#[test]
fn velocity_counts_as_much_as_it_is_told_to() {
    for (sensitivity, level) in [("0", 1.0), ("50", 0.625), ("100", 0.25)] {
        let at = play(&[("velocity", sensitivity)], &[(0.0, Event::NoteOn(Note::key(60), 0.5))]);
        assert_eq!(at(0.1).1, level);
    }
}

#[test]
fn a_clap_note_with_no_velocity_is_the_softest_note() {
    assert_eq!(
        play(&[("velocity", "50")], &[(0.0, Event::NoteOn(Note::key(60), 0.0))])(0.1).1,
        0.5
    );
}

#[test]
fn sixteen_voices_sound_and_released_ones_are_stolen_first() {
    let mut events: Vec<_> = (40..56).map(|key| (0.0, on(key))).collect();
    events.extend([(0.1, off(50)), (0.2, on(80)), (0.4, on(81)), (0.6, off(40))]);
    let at = play(&[("release", "10 s")], &events);
    assert_eq!([0.05, 0.3, 0.5, 0.9].map(|seconds| at(seconds).1), [16.0; 4]);
}

#[test]
fn mono_strikes_again_and_legato_carries_on() {
    let events = [(0.0, on(60)), (0.3, on(72)), (0.6, off(72)), (0.85, off(60)), (0.86, on(48))];
    let [mono, legato] = ["mono", "legato"].map(|voicing| {
        play(
            &[("voicing", voicing), ("glide", "100 ms"), ("attack", "200 ms"), ("release", "1 s")],
            &events,
        )
    });
    for at in [&mono, &legato] {
        assert_eq!((at(0.0).0, at(0.41).0, at(0.71).0), (60.0, 72.0, 60.0));
        assert_near(at(0.35).0, 66.0, 0.1);
    }
    assert_near(mono(0.35).1, 0.25, 1e-3);
    assert_eq!(legato(0.35).1, 1.0);
    // Only mono glides from a note that has been let go.
    assert!(mono(0.87).0 > 58.0 && legato(0.87).0 == 48.0);
}

#[test]
fn a_bend_glides_to_the_end_of_its_range() {
    let at = play(&[("bend_range", "7")], &[(0.0, on(60)), (0.1, Event::Midi([0xE0, 0, 0]))]);
    assert_eq!((at(0.0999).0, at(0.111).0), (60.0, 53.0));
    assert!(at(0.1).0 < 60.0);
    assert_near(at(0.105).0, 56.5, 0.5);
}

#[test]
fn each_expression_reaches_adapt() {
    let member = Note { channel: Some(2), ..Note::key(60) };
    for (source, event, expected) in [
        ("wheel", Event::Midi([0xB0, 1, 127]), 1.0),
        ("pressure", Event::Midi([0xD2, 127, 0]), 1.0),
        ("pressure", Event::Midi([0xD3, 127, 0]), 0.0),
        ("pressure", Event::Midi([0xA2, 60, 127]), 1.0),
        ("slide", Event::Midi([0xB2, 74, 127]), 1.0),
        ("slide", Event::Expression(member, Expression::Brightness, 0.25), 0.25),
        ("velocity", off(1), 0.75),
        ("key", off(1), 60.0 / 127.0),
        ("envelope", off(1), 0.5),
    ] {
        let route = [("adapt1_source", source), ("adapt1_target", "knob"), ("adapt1_depth", "100")];
        let settings = [&route[..], &[("mpe", "on"), ("sustain", "50")]].concat();
        let at = play(&settings, &[(0.0, Event::NoteOn(member, 0.75)), (0.1, event)]);
        assert_near(at(0.5).0 - 60.0, expected, 1e-4);
    }
}

#[test]
fn a_route_to_gain_moves_each_voice_by_itself_and_once() {
    let route = [
        ("adapt1_source", "velocity"),
        ("adapt1_target", "gain"),
        ("adapt1_depth", "-50"),
        ("velocity", "0"),
    ];
    let at = play(
        &route,
        &[(0.0, Event::NoteOn(Note::key(60), 0.25)), (0.1, Event::NoteOn(Note::key(64), 0.5))],
    );
    let gain = |level_db: f32| 10f32.powf(level_db / 20.0);
    assert_near(at(0.5).1, gain(-9.0) + gain(-18.0), 1e-5);
}

#[test]
fn held_and_pedalled_notes_go_on_when_the_song_starts() {
    let pedal = |value| Event::Midi([0xB0, 64, value]);
    let tuning = Event::Expression(Note::key(60), Expression::Tuning, 0.25);
    let events = [
        (0, on(48)),
        (0, on(64)),
        (100, off(64)),
        (200, pedal(127)),
        (200, on(60)),
        (300, tuning),
        (400, off(60)),
        (4700, Event::Midi([0xE0, 127, 127])),
        (14_000, pedal(0)),
        (14_000, off(48)),
    ];
    let job = Job::frames(72_000).events(events.map(|(frame, event)| event.at(frame)));
    let job = job.transport(0, Transport::STOPPED).transport(4800, Transport::PLAYING);
    let output = meter().render(&meter().patch(&[("attack", "200 ms"), ("release", "1 s")]), job);
    let (notes, gains) = (&output[0], &output[1]);
    // The two attacks rise on, and the released note has gone.
    assert_near(gains[7200], (7200.0 + 7000.0) / 9600.0, 1e-3);
    assert!(gains[4000..9000].windows(2).all(|pair| (pair[1] - pair[0]).abs() < 3e-4));
    assert!(notes[4700..6000].is_sorted() && notes[4900] < 62.0 && notes[6000] == 62.25);
    assert_eq!((gains[13_000], gains[71_000]), (2.0, 0.0));
}

#[test]
fn a_note_that_comes_with_the_start_keeps_its_attack_under_the_fade() {
    let job = Job::frames(9600).events([on(60).at(0), off(60).at(4700), on(64).at(4800)]);
    let job = job.transport(0, Transport::STOPPED).transport(4800, Transport::PLAYING);
    let gains = meter().render(&meter().patch(&[("release", "10 s")]), job).remove(1);
    assert!(gains[4800] > 1.99 && gains[4800..].is_sorted_by(|a, b| a >= b) && gains[5760] == 1.0);
}

#[test]
fn a_note_keeps_its_frame_when_a_parameter_changes_there() {
    let (note, change) = (on(60).at(1001), meter().change("velocity", "10 %").at(1001));
    for events in [[note, change], [change, note]] {
        for block in [1, 512, 1001] {
            let job = Job::frames(2000).events(events).blocks(&[block]);
            let output = meter().render(&meter().patch(&[]), job);
            assert_eq!(output[0].iter().position(|&note| note == 60.0), Some(1001), "{block}");
        }
    }
}

#[test]
fn all_sound_off_cuts_the_transports_note_only_once_the_song_has_stopped() {
    let events = [2400, 9600].map(|frame| Event::Midi([0xB0, 120, 0]).at(frame));
    let job = Job::frames(12_000).events(events).transport(4800, Transport::STOPPED);
    let patch = meter().patch(&[("play", "transport"), ("release", "20 s")]);
    let gains = meter().render(&patch, job).remove(1);
    assert!(gains[9599] > 0.5 && gains[10_000] == 0.0);
}

#[test]
fn an_instrument_that_only_sums_keeps_its_released_parameters() {
    use bitloam_shell::{AsInstrument, HostlessPlugin, Info};
    let info = Box::leak(Box::new(Info::new::<AsInstrument<crate::toys::summer::Summer>>()));
    assert!(info.param("cutoff").is_none() && info.text_field("tuning").is_none());
    let (mut plugin, [mut left, mut right]) = (HostlessPlugin::new(info, false), [[0.0; 64]; 2]);
    plugin.set_key(60, true);
    plugin.process(&mut left, &mut right);
    assert_eq!((left[63], info.unlisted_read()), (1.0, None));
}

#[test]
fn glide_from_says_when_there_is_a_glide() {
    // Over a held key, over a ringing one, and after silence.
    let events = [
        (0.0, on(60)),
        (0.1, on(72)),
        (0.25, off(60)),
        (0.25, off(72)),
        (0.27, on(48)),
        (0.4, off(48)),
        (0.7, on(60)),
    ];
    for (voicing, glide_from, glides) in [
        ("mono", "sounding", [true, true, false]),
        ("mono", "always", [true, true, true]),
        ("mono", "held", [true, false, false]),
        ("legato", "sounding", [true, false, false]),
        ("legato", "always", [true, true, true]),
        ("legato", "held", [true, false, false]),
        ("poly", "always", [false; 3]),
    ] {
        let times = [("glide", "100 ms"), ("release", "100 ms")];
        let at = play(
            &[&times[..], &[("voicing", voicing), ("glide_from", glide_from)]].concat(),
            &events,
        );
        let halfway = [(0.15, 66.0, 72.0), (0.32, 60.0, 48.0), (0.75, 54.0, 60.0)];
        for ((seconds, between, key), glides) in halfway.into_iter().zip(glides) {
            assert_near(at(seconds).0, if glides { between } else { key }, 0.2);
        }
    }
}
