//! Routes move the sound by the right amount, smoothly, and never the stored value.

use crate::probe;
use crate::toys::{COUNT, KNOB};
use bitloam_contract::measure::{difference, sine};
use bitloam_contract::{RATE_HZ, Settings, frames, run};
use bitloam_host::{Job, ParamId, Transport};
use std::f64::consts::TAU;

const ROUTE: Settings = &[("adapt1_target", "knob"), ("adapt1_depth", "100 %")];

fn knob(settings: Settings, job: Job) -> Vec<f32> {
    probe().render(&probe().patch(&[ROUTE, settings].concat()), job).remove(0)
}

#[test]
fn a_synced_lfo_is_locked_to_the_song() {
    let song = Transport { position_beats: 7.25, tempo_bpm: 90.0, ..Transport::PLAYING };
    let settings = [
        ("adapt1_source", "lfo"),
        ("adapt1_sync", "1/4 dotted"),
        ("knob", "80"),
        ("adapt1_depth", "-50"),
    ];
    for (frame, value) in
        knob(&settings, Job::frames(48_000).transport(0, song)).into_iter().enumerate().step_by(32)
    {
        let cycles = (7.25 + 1.5 * frame as f64 / RATE_HZ) / 1.5;
        assert!((f64::from(value) - (0.8 - 0.25 * (1.0 - (TAU * cycles).cos()))).abs() < 1e-5);
    }
}

#[test]
fn a_listener_hears_the_signal_that_it_is_pointed_at() {
    let tone = |hz| vec![sine(hz, 0.5, RATE_HZ, 48_000)];
    for (from, hz) in [("input", 200.0), ("sidechain", 2000.0)] {
        let job = Job::frames(48_000).input(tone(200.0)).sidechain(tone(2000.0));
        let value = knob(&[("adapt1_source", "brightness"), ("adapt1_from", from)], job)[47_000];
        assert!((20.0 * 1000f32.powf(value) / hz - 1.0).abs() < 0.05, "{from} gives {value}");
    }
    let level = |from| {
        let settings = [
            ("adapt1_source", "level"),
            ("adapt1_from", from),
            ("knob", "10"),
            ("adapt1_depth", "10"),
        ];
        knob(&settings, Job::frames(24_000))[23_000]
    };
    assert!(level("input") == 0.1 && level("output") > 0.12);
}

#[test]
fn wandering_sources_follow_the_seed_and_roam() {
    for source in ["random", "lorenz"] {
        let [first, again, other] = ["1", "1", "2"].map(|seed| {
            knob(
                &[("adapt1_source", source), ("adapt1_time", "30 ms"), ("seed", seed)],
                Job::frames(48_000),
            )
        });
        assert!(first == again && first != other);
        assert!(first.iter().any(|&it| it < 0.25) && first.iter().any(|&it| it > 0.75), "{source}");
    }
}

#[test]
fn a_route_fades_in_and_out_and_leaves_the_stored_value() {
    let probe = probe();
    let mut plugin =
        probe.with(&[ROUTE, &[("knob", "10 %"), ("adapt1_time", "60 s"), ("seed", "3")]].concat());
    let switches = [("random", 4800), ("lorenz", 9600), ("off", 14_400)];
    let events = switches.map(|(source, frame)| probe.change("adapt1_source", source).at(frame));
    let output = run(&mut plugin, Job::frames(frames(0.4)).events(events)).remove(0);
    assert!(output[9000] > 0.15 && output[14_000] > 0.15 && output[17_000] == 0.1);
    assert!(difference(&[output[1..].to_vec()], &[output[..output.len() - 1].to_vec()]) < 0.04);
    assert_eq!(plugin.value(ParamId::of("knob")), Some(KNOB.read("10").unwrap().into()));
}

#[test]
fn a_bad_target_is_refused_with_the_nearest_good_one() {
    let refusal = |target| probe().patch(&[]).set("adapt2_target", target).unwrap_err().to_string();
    assert_eq!(refusal("gian"), "adapt2_target: unknown target 'gian'; did you mean 'gain'?");
    assert_eq!(refusal("bypass"), "adapt2_target: Adapt cannot move 'bypass'");
}

#[test]
fn a_count_is_moved_alike_from_anywhere_within_its_step() {
    let route = [("adapt1_source", "lfo"), ("adapt1_target", "count"), ("count", "1")];
    let typed = probe().patch(&[ROUTE, &route].concat());
    let mut dragged = typed.clone();
    dragged.set_position(&COUNT, typed.position(&COUNT) + 0.01);
    assert!(dragged == typed && dragged.position(&COUNT) != typed.position(&COUNT));
    let [typed, dragged] = [typed, dragged].map(|it| probe().render(&it, Job::frames(6000)));
    assert!(typed[0][5999] > 0.9 && difference(&typed, &dragged) == 0.0);
}
