//! The whole network.

use super::{SECOND, SETTINGS, level_db, network, peak, play, sine};
use crate::feedback::stabiliser::CEILING;
use crate::feedback::{Design, Settings, Stability, Topology};

fn burst(t: f64) -> f64 {
    if t < 0.2 { sine(330.0, 0.2)(t) + sine(1_900.0, 0.1)(t) } else { 0.0 }
}

#[test]
fn a_low_feedback_dies_away_well_within_the_reported_tail() {
    let mut network = network("");
    for (seed, topology) in (0..28).zip(Topology::ALL.into_iter().cycle()) {
        let design = Design { seed, topology, agents: 3, ..SETTINGS.design };
        let settings = Settings { design, size_s: 0.1, feedback: 0.4, ..SETTINGS };
        let tail_s = network.tail_s(&settings).unwrap();
        let sound = play(&mut network, &settings, 0.25 + tail_s, burst);
        assert!(level_db(&sound[..SECOND]) > -60.0, "seed {seed} has no echo");
        let end = sound.iter().rposition(|&sample| sample != 0.0).unwrap();
        assert!(end < sound.len() - 1_000, "seed {seed} outlasts its tail");
        assert!(peak(&sound[end - SECOND / 4..]) < 1e-4, "seed {seed} is cut off");
    }
}

#[test]
fn each_echo_is_quieter_by_the_feedback() {
    let design = Design { agents: 2, topology: Topology::Diagonal, ..SETTINGS.design };
    let settings = Settings { design, size_s: 0.25, feedback: 0.5, adaptation: 0.0, ..SETTINGS };
    let genes = "all: process=plain setting=100 colour=0 term=1 octave=0 stabiliser=limiter";
    let sound =
        play(&mut network(genes), &settings, 1.0, |t| sine(500.0, f64::from(t < 0.2) * 0.2)(t));
    let levels: Vec<_> = sound.chunks(SECOND / 4).map(level_db).collect();
    assert!(levels[0] < -200.0 && (6.0..6.5).contains(&(levels[2] - levels[3])), "{levels:?}");
}

#[test]
fn every_stabiliser_holds_full_feedback_and_a_hot_input() {
    for stability in Stability::ALL {
        let design = Design { stability, topology: Topology::Full, ..SETTINGS.design };
        let settings = Settings { design, size_s: 0.02, feedback: 2.0, ..SETTINGS };
        let mut network = network("all: process=plain setting=100 colour=0");
        let sound = play(&mut network, &settings, 4.0, |t| 500.0 * burst(t));
        assert!(
            peak(&sound) < 4.0 * CEILING && level_db(&sound[3 * SECOND..]) > -45.0,
            "{stability:?}"
        );
        assert!(network.readings().iter().all(|reading| reading.level <= CEILING));
        assert_eq!(network.tail_s(&settings), None);
    }
}

#[test]
fn changes_of_seed_and_shape_crossfade() {
    let base = Settings { size_s: 0.05, feedback: 0.5, adaptation: 0.0, ..SETTINGS };
    let design = base.design;
    for changed in [
        Settings { design: Design { seed: 1, ..design }, ..base },
        Settings { design: Design { agents: 2, ..design }, ..base },
        Settings { design: Design { agents: 16, ..design }, ..base },
        Settings { design: Design { topology: Topology::Ring, ..design }, ..base },
        Settings { design: Design { stability: Stability::Rms, ..design }, ..base },
        Settings { size_s: 0.033, ..base },
    ] {
        let mut network = network("all: process=plain colour=0");
        let input = |t| sine(100.0, 0.2)(t + 0.0025);
        let mut sound = play(&mut network, &base, 1.0, input);
        sound.extend(play(&mut network, &changed, 1.0, input));
        let bends: Vec<_> =
            sound[SECOND / 2..].windows(3).map(|x| x[0] - 2.0 * x[1] + x[2]).collect();
        assert!(peak(&bends) < 1e-3, "{changed:?}: {}", peak(&bends));
        assert!(sound[SECOND..].chunks(480).all(|cycle| peak(cycle) > 0.002), "a gap");
        let change = (1..=480).map(|ago| sound[SECOND - ago] - sound[2 * SECOND - ago]);
        assert!(peak(&change.collect::<Vec<_>>()) > 1e-3, "{changed:?} does nothing");
    }
}

#[test]
fn listeners_steer_their_own_process_or_a_neighbours() {
    for (steers, steered) in [("previous", 5), ("self", 0), ("next", 1)] {
        let genes =
            "all: process=plain setting=50 depth=0; 1: listener=level join=off curve=linear";
        let mut network = network(&format!("{genes} depth=100 steers={steers}"));
        play(&mut network, &SETTINGS, 1.0, |t| sine(440.0, 0.2 * t * t)(t));
        for (agent, reading) in network.readings()[..6].iter().enumerate() {
            assert!(if agent == steered { reading.control > 0.6 } else { reading.control == 0.5 });
        }
    }
}

#[test]
fn two_listeners_join_by_fuzzy_logic() {
    // The sound swells, and its pitch rises with that or falls against it.
    let control = |join: &str, sweep_hz: f64| {
        let ears = "listener=level second=brightness curve=linear depth=100 steers=self";
        let mut network =
            network(&format!("all: process=plain setting=50 depth=0; 1: {ears} join={join}"));
        let glide =
            |t: f64| 0.2 * t * t * (std::f64::consts::TAU * (1500.0 + sweep_hz * t * t) * t).sin();
        play(
            &mut network,
            &Settings { size_s: 0.01, feedback: 0.0, response_s: 0.2, ..SETTINGS },
            2.0,
            glide,
        );
        network.readings()[0].control > 0.5
    };
    let truths = ["and", "or", "xor"].map(|join| [control(join, 300.0), control(join, -100.0)]);
    assert_eq!(truths, [[true, false], [true, true], [false, true]]);
}

#[test]
fn a_cleared_network_is_as_good_as_new() {
    let settings =
        |seed| Settings { design: Design { seed, ..SETTINGS.design }, excite: true, ..SETTINGS };
    let mut used = network("");
    for seed in 0..6 {
        let fresh = play(&mut network(""), &settings(seed), 1.5, burst);
        assert!(fresh == play(&mut used, &settings(seed), 1.5, burst), "seed {seed}");
        play(&mut used, &settings(seed + 9), 0.05, burst);
        used.clear();
    }
}
