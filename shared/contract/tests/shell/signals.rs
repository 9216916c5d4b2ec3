//! The sources that a route's `_signal` names.

use crate::{assert_near, meter, off, on, play_meter, probe};
use bitloam_contract::{Settings, frames};
use bitloam_host::{Event, Format, Job, Transport};
use bitloam_shell::HostlessPlugin;

in_each_format!(any_controller_moves_its_target, an_mpe_note_has_its_own_controllers);

const ROUTE: Settings = &[("adapt1_target", "knob"), ("adapt1_depth", "100 %")];

fn routed(signal: &'static str, more: Settings<'static>) -> Vec<(&'static str, &'static str)> {
    [ROUTE, &[("adapt1_signal", signal)], more].concat()
}

/// The knob in the middle of each sixteenth, from a beat of the song on.
fn sixteenths(signal: &'static str, more: Settings<'static>, position_beats: f64) -> Vec<f32> {
    let job =
        Job::frames(frames(4.0)).transport(0, Transport { position_beats, ..Transport::PLAYING });
    let output = probe().render(&probe().patch(&routed(signal, more)), job);
    output[0].chunks(frames(0.125)).map(|step| step[step.len() / 2]).collect()
}

#[test]
fn saw_and_square_turn_with_the_song_and_replace_the_source() {
    let quarters = &[("adapt1_sync", "1/4"), ("adapt1_source", "level")];
    for (value, expected) in
        sixteenths("saw", quarters, 0.25).into_iter().zip([0.375, 0.625, 0.875, 0.125])
    {
        assert_near(value, expected, 2e-3);
    }
    assert_eq!(sixteenths(" Square", quarters, 0.25)[..4], [1.0, 0.0, 0.0, 1.0]);
}

#[test]
fn the_rungler_shifts_three_bits_round_a_loop() {
    let steps = |more, beats| {
        sixteenths("rungler", more, beats)
            .into_iter()
            .map(|it| (7.0 * it).round() as u8)
            .collect::<Vec<_>>()
    };
    let usual = steps(&[("adapt1_sync", "1/16")], 0.0);
    assert!(usual.windows(2).all(|pair| pair[0] & 3 == pair[1] >> 1), "{usual:?}");
    assert!(usual[..16] == usual[16..] && usual[..8] != usual[8..16]);
    assert_eq!(steps(&[("adapt1_sync", "1/16")], -1.0)[4..], usual[..28]);
    assert_ne!(steps(&[("adapt1_sync", "1/16"), ("seed", "2")], 0.0), usual);
}

#[test]
fn the_second_envelope_keeps_its_own_times() {
    let shape = &[
        ("attack2", "100 ms"),
        ("decay2", "200 ms"),
        ("sustain2", "40"),
        ("release2", "300 ms"),
        ("release", "5 s"),
    ];
    let at =
        play_meter(Format::Clap, &routed("envelope2", shape), &[(0.0, on(60)), (0.5, off(60))]);
    for (seconds, level) in
        [(0.05, 0.5), (0.1, 1.0), (0.2, 0.475), (0.4, 0.4), (0.65, 0.05), (0.9, 0.0)]
    {
        assert_near(at(seconds).0 - 60.0, level, 0.01);
    }
}

#[test]
fn chance_gives_each_note_one_value_from_the_seed() {
    let events: Vec<_> = (0..40).map(|index| (0.025 * f64::from(index), on(0))).collect();
    let draws = |more| {
        let at = play_meter(Format::Clap, &routed("chance", more), &events);
        assert!(events.iter().all(|(start_s, _)| at(*start_s).0 == at(start_s + 0.024).0));
        events.iter().map(|(start_s, _)| at(*start_s).0).collect::<Vec<_>>()
    };
    let usual = draws(&[]);
    let in_quarter = |quarter| usual.iter().filter(|&&it| (4.0 * it) as u32 == quarter).count();
    assert!((0..4).all(|quarter| in_quarter(quarter) >= 4), "{usual:?}");
    assert!(draws(&[]) == usual && draws(&[("seed", "2")]) != usual);
}

fn any_controller_moves_its_target(format: Format) {
    let events = [
        (0.0, Event::Midi([0xB5, 21, 127])),
        (0.1, on(60)),
        (0.2, Event::Midi([0xB0, 22, 0])),
        (0.3, Event::Midi([0xB0, 21, 0])),
    ];
    let at = play_meter(format, &routed("CC 21", &[]), &events);
    assert_eq!([0.1, 0.25, 0.32].map(|seconds| at(seconds).0), [61.0, 61.0, 60.0]);
    assert_near(at(0.305).0, 60.5, 0.1);
}

fn an_mpe_note_has_its_own_controllers(format: Format) {
    let events = [
        (0.0, Event::Midi([0x91, 60, 127])),
        (0.1, Event::Midi([0xB2, 11, 127])),
        (0.2, Event::Midi([0x92, 70, 127])),
    ];
    let at = play_meter(format, &routed("cc11", &[("mpe", "on")]), &events);
    assert_eq!((at(0.15).0, at(0.25).0), (60.0, 71.0));
}

#[test]
fn learning_hears_knobs_and_not_the_parts_of_other_messages() {
    let mut plugin = HostlessPlugin::new(meter().info, false);
    let mut turn = |numbers: &[u8]| {
        numbers.iter().for_each(|&number| plugin.set_controller(number, 0.5));
        plugin.process(&mut [0.0; 8], &mut [0.0; 8]);
        plugin.remote().last_controller()
    };
    assert_eq!(
        [turn(&[0, 32, 101, 100, 6]), turn(&[21, 53]), turn(&[21]), turn(&[74])],
        [None, Some((1, 21)), Some((2, 21)), Some((3, 74))]
    );
}

#[test]
fn a_wrong_signal_is_named() {
    let refusal = |subject: bitloam_contract::Subject, text| {
        subject.patch(&[]).set("adapt2_signal", text).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(meter(), "rungle"),
        "adapt2_signal: unknown signal 'rungle'; did you mean 'rungler'?"
    );
    assert_eq!(refusal(meter(), "cc120"), "adapt2_signal: controllers go from cc0 to cc119");
    assert_eq!(refusal(probe(), "chance"), "adapt2_signal: only instruments have 'chance'");
}
