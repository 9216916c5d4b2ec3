//! Each process alone: one audible agent, with no feedback and no steering.

use super::{SECOND, SETTINGS, level_db, network, peak, play, sine, spectrum, strongest};
use crate::feedback::{Design, Gene, GeneRange, Settings};
use crate::random::Random;

const ALONE: Settings = Settings {
    design: Design { agents: 2, ..SETTINGS.design },
    size_s: 0.01,
    feedback: 0.0,
    adaptation: 0.0,
    ..SETTINGS
};

fn through(genes: &str, seconds: f64, input: impl Fn(f64) -> f64) -> Vec<f32> {
    let overrides =
        format!("all: level=0 damping=0 pan=0 term=1 stabiliser=limiter; 1: level=100 {genes}");
    play(&mut network(&overrides), &ALONE, seconds, input)
}

/// One bin for each Hz, once things have settled.
fn bins(genes: &str, hz: f64) -> Vec<f32> {
    spectrum(&through(genes, 1.5, sine(hz, 0.2))[SECOND / 2..])
}

fn noise(t: f64) -> f64 {
    Random::new((t * 6_000.0) as u64, 0).between(-0.2, 0.2)
}

#[test]
fn no_process_adds_energy_and_both_controls_of_each_do_something() {
    let GeneRange::Words(processes) = Gene::Process.range() else { unreachable!() };
    let plain_db = level_db(&through("process=plain setting=100 colour=0", 0.7, noise));
    for process in processes {
        let [base, others @ ..] = [(25, 0), (90, 0), (25, 90)].map(|(setting, colour)| {
            through(&format!("process={process} setting={setting} colour={colour}"), 2.5, noise)
        });
        for other in others {
            let gain_db = level_db(&other).max(level_db(&base)) - plain_db;
            assert!((-20.0..1.0).contains(&gain_db), "{process}: {gain_db} dB");
            let change: Vec<_> = base.iter().zip(&other).map(|(a, b)| a - b).collect();
            assert!(level_db(&change) > level_db(&base) - 20.0, "{process}");
        }
    }
}

#[test]
fn an_echo_comes_after_exactly_its_delay_with_any_stabiliser() {
    for stabiliser in ["soft", "cubic", "fold", "limiter", "rms", "peak"] {
        let genes = format!("process=plain setting=100 colour=0 stabiliser={stabiliser}");
        let echo = through(&genes, 0.1, |t| if t == 0.0 { 0.1 } else { 0.0 });
        assert_eq!(strongest(&echo), 480, "{stabiliser}");
    }
}

#[test]
fn the_shifter_moves_one_sideband_and_the_colour_lets_in_the_other() {
    // A full shift is 400.5 Hz.
    for (setting, wanted, mirror) in [(100, 1_401, 600), (0, 600, 1_401)] {
        let single = bins(&format!("process=shifter setting={setting} colour=0"), 1_000.5);
        assert!(strongest(&single) == wanted && single[mirror] < 0.01 * single[wanted]);
        let double = bins(&format!("process=shifter setting={setting} colour=100"), 1_000.5);
        assert!(double[mirror] > 0.7 * double[wanted]);
    }
}

#[test]
fn replaying_processes_give_the_pitch_that_they_should() {
    for (genes, expected_hz) in [
        ("process=pitch setting=100 colour=100", 1_200),
        ("process=pitch setting=0 colour=100", 300),
        ("process=pitch setting=80 colour=100", 900),
        ("process=stretch setting=30 colour=100", 600),
        ("process=sampler setting=100 colour=0", 600),
        ("process=sampler setting=100 colour=50", 300),
        ("process=bit setting=100 colour=0", 600),
    ] {
        assert!(strongest(&bins(genes, 600.0)).abs_diff(expected_hz) < 8, "{genes}");
    }
}

#[test]
fn grains_of_a_sine_join_without_a_seam() {
    let bins = bins("process=grains setting=0 colour=50", 500.0);
    assert!(bins[500] > 0.05 && peak(&bins[1_000..]) < 1e-3 * bins[500]);
}

#[test]
fn the_stretcher_and_the_reverb_draw_a_short_sound_out() {
    let burst = |t| if t < 0.1 { noise(t) } else { 0.0 };
    for genes in ["process=stretch setting=25 colour=20", "process=reverb setting=100 colour=100"] {
        assert!(level_db(&through(genes, 0.35, burst)[SECOND / 4..]) > -45.0, "{genes}");
    }
}

#[test]
fn the_filter_goes_from_low_pass_to_high_pass() {
    let gain =
        |colour, hz| bins(&format!("process=filter setting=40 colour={colour}"), hz)[hz as usize];
    assert!(gain(0, 50.0) > 10.0 * gain(0, 9_000.0) && gain(100, 9_000.0) > 10.0 * gain(100, 50.0));
}
