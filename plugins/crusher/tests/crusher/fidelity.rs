//! The modulators and the converter, against the published vectors and against theory.

use crate::{play, raw_bits, sine_job, spectrum_of_sine, subject};
use bitloam_contract::measure::{Spectrum, level_db, peak, sine};
use bitloam_contract::{RATE_HZ, frames, run};
use bitloam_host::{Job, Lane, ParamId};
use serde_json::Value;

const ORDERS: [&str; 8] = ["1", "2", "3", "4", "5", "6", "7", "8"];

#[test]
fn orders_1_and_2_match_the_vectors_bit_for_bit() {
    let vectors: Value =
        serde_json::from_str(include_str!("../../../../shared/dsp/reference.json")).unwrap();
    let subject = subject();
    for case in vectors["delta_sigma"].as_array().unwrap() {
        let input: Vec<f32> = serde_json::from_value(case["input"].clone()).unwrap();
        for (order, rate) in
            [("1", "48000"), ("2", "48000"), ("1", "8000"), ("2", "44100"), ("2", "192000")]
        {
            // Silence is muted unless the idle noise is asked for.
            let idle = if input[0] == 0.0 { "run" } else { "mute" };
            let patch = subject.patch(&[
                ("order", order),
                ("clock", rate),
                ("output", "raw"),
                ("idle", idle),
            ]);
            let mut plugin = subject.load(&patch, subject.setup(rate.parse().unwrap()));
            let output = run(&mut plugin, Job::frames(input.len()).input(vec![input.clone()]));
            let bits = case[format!("order{order}")].as_str().unwrap().chars();
            let expected: Vec<f32> =
                bits.map(|bit| if bit == '1' { 0.25 } else { -0.25 }).collect();
            assert_eq!(output[1], expected, "{} at order {order} and {rate} Hz", case["name"]);
        }
    }
}

#[test]
fn noise_falls_with_the_order() {
    let sinads_db = ORDERS.map(|order| spectrum_of_sine(&[("order", order)]).sinad_db(1000.0));
    println!("SINAD by order: {sinads_db:.1?}");
    // Order 1 never forgets where its integrator stood. Over all starting values, the bare
    // recurrence gives 48.6 to 50.4 dB.
    assert!(
        (48.0..51.0).contains(&sinads_db[0]) && (sinads_db[1] - 70.0).abs() < 1.0,
        "{sinads_db:?}"
    );
    assert!(sinads_db.is_sorted() && sinads_db[7] >= 135.0, "{sinads_db:?}");
}

#[test]
fn the_response_is_flat_also_when_mixed_with_the_dry_signal() {
    let subject = subject();
    let tones_hz = [20.0, 100.0, 1000.0, 6000.0, 12_000.0, 17_000.0, 20_000.0];
    for (rate_hz, mix) in [(48_000.0, "100"), (48_000.0, "40"), (44_100.0, "40"), (96_000.0, "100")]
    {
        let length = (1.3 * rate_hz) as usize;
        let tones = tones_hz.map(|hz| sine(hz, 0.1, rate_hz, 2 * length));
        let input =
            (0..2 * length).map(|frame| tones.iter().map(|tone| tone[frame]).sum()).collect();
        let patch = subject.patch(&[("clock", "dsd64"), ("order", "8"), ("mix", mix)]);
        let output = run(
            &mut subject.load(&patch, subject.setup(rate_hz)),
            Job::frames(length).input(vec![input]),
        );
        let spectrum = Spectrum::of(&output[0][(0.3 * rate_hz) as usize..], rate_hz);
        let gains_db = tones_hz.map(|hz| 20.0 * (spectrum.amplitude(hz) / 0.1).log10());
        assert!(
            gains_db.iter().all(|gain| gain.abs() < 0.1),
            "{gains_db:.3?} at {rate_hz} Hz, {mix} %"
        );
    }
}

#[test]
fn an_impulse_peaks_where_the_latency_says() {
    let mut input = vec![0.0; 2000];
    input[1000] = 0.9;
    for order in ORDERS {
        for clock in ["705.6k", "1.234567M", "dsd64", "12.288M"] {
            let output = play(
                &[("order", order), ("clock", clock)],
                Job::frames(2000).input(vec![input.clone()]),
            );
            assert_eq!(output[1000], peak(&output), "order {order} at {clock}");
        }
    }
}

#[test]
fn every_order_recovers_from_any_overload() {
    let square = |period: usize| {
        (0..4800).map(|frame| if frame % period < period / 2 { 100.0 } else { -100.0 }).collect()
    };
    let overloads: [Vec<f32>; 4] = [vec![100.0; 4800], square(2), square(6), square(400)];
    for order in ORDERS {
        for clock in ["192k", "dsd64"] {
            let settings = [("order", order), ("clock", clock), ("dither", "20 %"), ("tone", "4k")];
            let sinad_after = |overload: &[f32]| {
                let input = [overload, &sine(1000.0, 0.5, RATE_HZ, frames(0.6))].concat();
                let output = play(&settings, Job::frames(frames(0.6)).input(vec![input]));
                let spectrum = Spectrum::of(&output[frames(0.5)..], RATE_HZ);
                10.0 * (spectrum.power(900.0..1100.0) / spectrum.power(1100.0..8000.0)).log10()
            };
            let usual_db = sinad_after(&[]);
            for overload in &overloads {
                let after_db = sinad_after(overload);
                assert!(
                    after_db > usual_db - 3.0,
                    "order {order} at {clock}: {after_db} dB, not {usual_db}"
                );
            }
        }
    }
}

#[test]
fn a_clock_sweep_leaves_the_tone_alone() {
    let sweep = Lane::gliding(ParamId::of("clock"), vec![(0, 0.82), (48_000, 1.0)]);
    let output = play(&[], sine_job(1000.0, 0.5, 48_000).automate(sweep));
    let spectrum = Spectrum::of(&output[24_000..], RATE_HZ);
    assert!(spectrum.sinad_db(1000.0) > 80.0, "{} dB", spectrum.sinad_db(1000.0));
}

#[test]
fn dither_breaks_up_the_idle_tone() {
    let idle = |dither| raw_bits(&[("order", "1"), ("dither", dither)], Job::frames(4800));
    let repeats = |bits: Vec<bool>| bits[10..].windows(2).filter(|pair| pair[0] == pair[1]).count();
    assert_eq!(repeats(idle("0")), 0);
    assert!(repeats(idle("100")) > 500);
}

#[test]
fn tone_is_three_decibels_down_at_its_corner() {
    let gain_db =
        |tone| 20.0 * (spectrum_of_sine(&[("tone", tone)]).amplitude(1000.0) / 0.501_187).log10();
    assert!((gain_db("1 kHz") + 3.01).abs() < 0.05 && (gain_db("250 Hz") + 48.2).abs() < 0.2);
}

#[test]
fn follow_gives_a_slow_stream_the_level_of_the_input() {
    for peak in [0.03, 0.3] {
        let output = play(
            &[("clock", "16k"), ("order", "1"), ("follow", "100")],
            sine_job(200.0, peak, 48_000),
        );
        assert!((level_db(&output[24_000..]) - 20.0 * peak.log10() + 3.01).abs() < 0.5);
    }
}

#[test]
fn idle_noise_fades_unless_it_is_wanted_and_the_stream_wakes_again() {
    let burst = sine(500.0, 0.5, RATE_HZ, frames(0.1));
    let input = [&burst[..], &vec![0.0; frames(1.4) + 13], &burst].concat();
    let job = |blocks: &[usize]| Job::frames(input.len()).input(vec![input.clone()]).blocks(blocks);
    let muted = play(&[("rot", "1 %")], job(&[512]));
    assert_eq!(peak(&muted[frames(0.3)..frames(1.49)]), 0.0);
    assert!((level_db(&muted[frames(1.5)..]) - level_db(&burst)).abs() < 0.3);
    assert_eq!(muted, play(&[("rot", "1 %")], job(&[7, 100])));
    assert!(
        level_db(&play(&[("rot", "1 %"), ("idle", "run")], job(&[512]))[frames(1.0)..frames(1.4)])
            > -40.0
    );
}
