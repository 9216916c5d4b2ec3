//! The voices' filter against the textbook, at rest and under sweeps.

use crate::{meter, off, on};
use bitloam_contract::measure::{Spectrum, peak, power_db};
use bitloam_contract::{RATE_HZ, Settings, frames, run};
use bitloam_host::Job;
use std::f64::consts::{PI, TAU};

const MODES: [&str; 6] = ["low12", "low24", "high12", "high24", "band", "notch"];

fn impulse_response(settings: Settings, key: u8, rate_hz: f64) -> Vec<f32> {
    let patch = meter().patch(&[&[("show", "jumps")], settings].concat());
    let job = Job::frames((0.4 * rate_hz) as usize).hold(&[key]);
    run(&mut meter().load(&patch, meter().setup(rate_hz)), job).remove(0)
}

fn measured_db(response: &[f32], hz: f64, rate_hz: f64) -> f64 {
    let (sin, cos) = (TAU * hz / rate_hz).sin_cos();
    let turn =
        |(x, y): (f64, f64), &it: &f32| (x * cos - y * sin + f64::from(it), x * sin + y * cos);
    let (x, y) = response.iter().fold((0.0, 0.0), turn);
    power_db(x * x + y * y)
}

/// The analogue prototype, at a frequency that the bilinear transform has warped.
fn theory_db(mode: &str, hz: f64, cutoff_hz: f64, resonance: f64, rate_hz: f64) -> f64 {
    let w = (PI * hz / rate_hz).tan() / (PI * cutoff_hz / rate_hz).tan();
    let poles = |q: f64| (1.0 - w * w).powi(2) + (w / q).powi(2);
    let butterworth_q = |angle: f64| 0.5 / angle.cos();
    let q = butterworth_q(PI / 4.0) * 16f64.powf(resonance);
    let four_poles = poles(butterworth_q(PI / 8.0))
        * poles(butterworth_q(3.0 * PI / 8.0) * 16f64.powf(resonance));
    power_db(match mode {
        "low12" => 1.0 / poles(q),
        "low24" => 1.0 / four_poles,
        "high12" => w.powi(4) / poles(q),
        "high24" => w.powi(8) / four_poles,
        "band" => (w / q).powi(2) / poles(q),
        _ => (1.0 - w * w).powi(2) / poles(q),
    })
}

#[test]
fn each_response_is_the_textbook_s() {
    let mut worst_db = 0.0f64;
    for (rate_hz, mode) in
        [44_100.0, 192_000.0].into_iter().flat_map(|rate| MODES.map(|mode| (rate, mode)))
    {
        for (cutoff_hz, resonance) in
            [(20.0, 0.0), (200.0, 1.0), (1000.0, 0.0), (5000.0, 0.5), (20_000.0, 1.0)]
        {
            let (cutoff, percent) = (cutoff_hz.to_string(), (100.0 * resonance).to_string());
            let settings = [("filter", mode), ("cutoff", &cutoff), ("resonance", &percent)];
            let response = impulse_response(&settings, 40, rate_hz);
            let ratios = [0.1, 0.5, 0.9, 1.0, 1.05, 2.0, 8.0];
            for hz in ratios.map(|ratio| ratio * cutoff_hz).into_iter().filter(|&hz| hz <= 21_000.0)
            {
                let theory_db = theory_db(mode, hz, cutoff_hz, resonance, rate_hz).max(-90.0);
                let error_db = (measured_db(&response, hz, rate_hz).max(-90.0) - theory_db).abs();
                assert!(error_db < 0.05, "{settings:?} at {hz} of {rate_hz} Hz: {error_db} dB");
                worst_db = worst_db.max(error_db);
            }
        }
    }
    println!("at worst {worst_db} dB");
}

#[test]
fn the_drawn_curve_is_the_measured_one() {
    for mode in MODES {
        let settings = [("filter", mode), ("cutoff", "1500"), ("resonance", "60")];
        let (filter, response) =
            (meter().patch(&settings).values().filter(), impulse_response(&settings, 69, RATE_HZ));
        for hz in [200.0, 1400.0, 9000.0] {
            let drawn_db = 20.0 * filter.gain_at(hz, RATE_HZ).log10();
            assert!((drawn_db - measured_db(&response, hz, RATE_HZ)).abs() < 0.01, "{mode}, {hz}");
        }
    }
}

#[test]
fn the_cutoff_follows_the_note_the_envelope_and_each_voice_s_route() {
    let route = [("adapt1_source", "key"), ("adapt1_target", "cutoff"), ("adapt1_depth", "10")];
    let cases: [(Settings, u8, f64); 5] = [
        (&[("key_track", "100")], 81, 2000.0),
        (&[("key_track", "200"), ("transpose", "-6")], 69, 500.0),
        (&[("key_track", "50")], 45, 500.0),
        (&[("sweep", "-24"), ("attack2", "0"), ("sustain2", "100")], 60, 250.0),
        (&route, 127, 1000.0 * 1000f64.powf(0.1)),
    ];
    for (settings, key, cutoff_hz) in cases {
        let settings = [&[("filter", "low24"), ("cutoff", "1000")], settings].concat();
        let level_db = measured_db(&impulse_response(&settings, key, RATE_HZ), cutoff_hz, RATE_HZ);
        assert!((level_db + 3.01).abs() < 0.02, "{settings:?}: {level_db} dB");
    }
}

/// A sine of 220 Hz through a filter at full resonance.
fn swept(mode: &str, settings: Settings, job: Job) -> Vec<f32> {
    let settings = [&[("filter", mode), ("resonance", "100")], settings].concat();
    meter().render(&meter().patch(&settings), job.hold(&[57])).remove(0)
}

#[test]
fn the_fastest_sweeps_stay_bounded() {
    // The peak at rest is 11.3.
    let route = [
        ("cutoff", "20"),
        ("adapt1_target", "cutoff"),
        ("adapt1_depth", "100"),
        ("adapt1_time", "10 ms"),
    ];
    for mode in MODES {
        for signal in ["square", "saw", "rungler"] {
            let settings = [&route[..], &[("adapt1_signal", signal)]].concat();
            let highest = peak(&swept(mode, &settings, Job::frames(frames(2.0))));
            assert!(highest > 0.01 && highest < 12.0, "{mode}, {signal}: {highest}");
        }
        let snap = [
            ("cutoff", "20"),
            ("sweep", "96"),
            ("attack2", "0"),
            ("decay2", "1 ms"),
            ("voicing", "mono"),
        ];
        let strikes = (1..90).flat_map(|it| [off(57).at(487 * it), on(57).at(487 * it)]);
        assert!(
            peak(&swept(mode, &snap, Job::frames(frames(1.0)).events(strikes))) < 12.0,
            "{mode}"
        );
    }
}

/// A cutoff that moved in steps would put images of the tone round each multiple of the control rate.
#[test]
fn the_fastest_lfo_leaves_no_zipper_noise() {
    let route = [
        ("cutoff", "100"),
        ("adapt1_source", "lfo"),
        ("adapt1_target", "cutoff"),
        ("adapt1_depth", "30"),
        ("adapt1_time", "10 ms"),
    ];
    for mode in MODES {
        let spectrum =
            Spectrum::of(&swept(mode, &route, Job::frames(frames(1.0)))[9600..], RATE_HZ);
        let noise_db = power_db(spectrum.power(2600.0..24_000.0) / spectrum.power(0.0..2600.0));
        println!("{mode}: {noise_db:.1} dB");
        assert!(noise_db < -60.0, "{mode}: {noise_db} dB");
    }
}
