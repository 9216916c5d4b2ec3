//! Transposed grains are in tune, as loud as their source, and keep a drum together.

use super::grains::cloud;
use super::player::{Player, RATE_HZ, level_db, noise, roughest, sine};
use crate::granulator::Grains;
use crate::random::Random;
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

/// The first four harmonics of a saw, which is another wave when it is played backwards.
fn saw(hz: f64, rate_hz: f64, frames: usize) -> Vec<f32> {
    let partials =
        [1.0, 2.0, 3.0, 4.0].map(|number| (number as f32, sine(number * hz, rate_hz, frames)));
    (0..frames).map(|at| partials.iter().map(|(number, wave)| wave[at] / number).sum()).collect()
}

/// The top of a parabola through the three highest levels under a Gaussian window, where it is exact.
fn strongest_hz(samples: &[f32], rate_hz: f64) -> f64 {
    let length = samples.len() as f64;
    let window = |at: usize| (-50.0 * (at as f64 / length - 0.5).powi(2)).exp();
    let mut shaped: Vec<f64> =
        samples.iter().enumerate().map(|(at, &it)| f64::from(it) * window(at)).collect();
    let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = transform.make_output_vec();
    transform.process(&mut shaped, &mut bins).unwrap();
    let level = |bin: usize| bins[bin].norm().ln();
    let top = (1..bins.len() - 1).max_by(|&a, &b| level(a).total_cmp(&level(b))).unwrap();
    let [below, at, above] = [top - 1, top, top + 1].map(level);
    (top as f64 + 0.5 * (below - above) / (below - 2.0 * at + above)) * rate_hz / length
}

/// How many cents from its place a tone comes out, and how many dB louder, once grains have settled.
fn transposed(grains: Grains, hz: f64, is_saw: bool, rate_hz: f64) -> (f64, f64) {
    let settled = ((grains.tail_s().min(5.0 * grains.size_s + 0.4) + 0.1) * rate_hz) as usize;
    let ratio = (grains.pitch_semitones / 12.0).exp2();
    let heard_s = (4.0 * grains.size_s).max(100.0 / (hz * ratio)).max(0.3);
    let frames = settled + ((heard_s * rate_hz) as usize).next_power_of_two();
    let input = if is_saw { saw(hz, rate_hz, frames) } else { sine(hz, rate_hz, frames) };
    let mut player = Player::one_band(rate_hz, "1000:100", 1.0);
    player.settings.grains = grains;
    player.restart(false);
    let output = &player.run(&input)[settled..];
    let cents = 1200.0 * (strongest_hz(output, rate_hz) / (hz * ratio)).log2();
    (cents, level_db(output) - level_db(&input))
}

#[test]
fn b3_goes_down_an_octave_and_up_a_semitone_at_any_rate() {
    for rate_hz in [8_000.0, 44_100.0, 192_000.0] {
        for pitch_semitones in [-12.0, 1.0] {
            let grains = Grains { pitch_semitones, density: 3.0, ..Grains::UNMOVED };
            let (cents, gain_db) = transposed(grains, 246.94, false, rate_hz);
            assert!(cents.abs() < 0.1 && gain_db.abs() < 0.1, "{cents} cents, {gain_db} dB");
        }
    }
}

#[test]
fn a_steady_tone_is_in_tune_in_any_grain_of_three_periods() {
    let mut random = Random::new(18, 0);
    let (mut worst_cents, mut worst_db) = (0.0_f64, 0.0_f64);
    for case in 0..120 {
        let mut log_between = |low: f64, high: f64| random.between(low.ln(), high.ln()).exp();
        let hz = log_between(27.5, 4_200.0);
        let least_s = (3.0 / hz).max(0.001);
        let size_s = [least_s, log_between(least_s, 0.5)][random.below(2)];
        let pitches = [-24.0, 24.0, random.between(-24.0, 24.0), random.between(-1.0, 1.0)];
        let densities = [1.0, 8.0, random.between(1.5, 8.0)];
        let (pitch_semitones, density) = (pitches[random.below(4)], densities[random.below(3)]);
        let mut grains = Grains { pitch_semitones, size_s, density, ..Grains::UNMOVED };
        match case % 6 {
            0 => grains.scatter_s = 0.3,
            1 => grains.reverse = 1.0,
            2 => grains.reverse = 0.3,
            3 => grains.freeze = true,
            _ => {}
        }
        let (cents, gain_db) =
            transposed(grains, hz, hz < 1_000.0 && random.below(2) == 0, RATE_HZ);
        // Grains that do not overlap leave gaps, which are not made up for in full.
        let error_db = gain_db + if density == 1.0 { 2.36 } else { 0.0 };
        // Nor has a lone window a level of its own over a single period of the transposed tone.
        let periods = size_s * hz * (pitch_semitones / 12.0).exp2();
        let error_db = if density == 1.0 && periods < 2.0 { 0.0 } else { error_db };
        assert!(cents.abs() < 5.0 && error_db.abs() < 1.0, "{hz}, {grains:?}: {cents}, {error_db}");
        (worst_cents, worst_db) = (worst_cents.max(cents.abs()), worst_db.max(error_db.abs()));
    }
    println!("within {worst_cents:.2} cents and {worst_db:.2} dB");
}

#[test]
fn noise_and_a_chord_keep_their_level() {
    let notes = [220.0, 277.18, 329.63].map(|hz| saw(hz, RATE_HZ, 72_000));
    let chord = (0..72_000).map(|at| notes.iter().map(|note| note[at] / 3.0).sum()).collect();
    let dull = noise(72_000).windows(16).map(|it| it.iter().sum::<f32>() / 4.0).collect();
    for input in [chord, dull] as [Vec<f32>; 2] {
        for (pitch_semitones, size_s, density) in SETTINGS {
            let grains = Grains { pitch_semitones, size_s, density, ..Grains::UNMOVED };
            let gain_db = level_db(&cloud(grains).run(&input)[24_000..]) - level_db(&input);
            assert!(gain_db.abs() < 1.0, "{grains:?}: {gain_db} dB");
        }
    }
}

const SETTINGS: [(f64, f64, f64); 5] =
    [(-12.0, 0.08, 3.0), (-1.0, 0.08, 8.0), (1.0, 0.08, 3.0), (7.0, 0.2, 2.0), (12.0, 0.03, 8.0)];

/// Grains on a fixed beat, each read from its place by a straight line between frames.
fn unaligned(input: &[f32], grains: &Grains) -> Vec<f32> {
    let (speed, length) = ((grains.pitch_semitones / 12.0).exp2(), grains.size_s * RATE_HZ);
    let mut output = vec![0.0; input.len()];
    let starts = (0..).map(|grain| (f64::from(grain) * length / grains.density) as usize);
    for start in starts.take_while(|&start| start < input.len()) {
        for (age, sample) in output[start..].iter_mut().take(length as usize).enumerate() {
            let at = (start as f64 - 16.0 - (speed - 1.0).max(0.0) * length + speed * age as f64)
                .max(0.0);
            let (before, after) = (input[at as usize], input[at as usize + 1]);
            let rise = 1.0 - (2.0 * age as f32 / length as f32 - 1.0).abs();
            *sample +=
                (before + (after - before) * at.fract() as f32) * rise * rise * (3.0 - 2.0 * rise);
        }
    }
    output
}

#[test]
fn a_strike_over_a_bass_note_spreads_no_more_than_in_grains_on_a_fixed_beat() {
    const GAP: usize = 14_543;
    let mut input = sine(55.0, RATE_HZ, 13 * GAP);
    for (frame, sample) in input.iter_mut().enumerate().skip(GAP) {
        let time_s = (frame % GAP) as f64 / RATE_HZ;
        *sample += (0.5 * (TAU * 3_100.0 * time_s).sin() * (-time_s / 0.001).exp()) as f32;
    }
    // The mean of each strike's standard deviation in time. Second differences leave the bass out.
    let spread_ms = |output: &[f32]| {
        let deviation = |strike: &[f32]| {
            let powers = strike.windows(3).map(|x| f64::from(x[0] - 2.0 * x[1] + x[2]).powi(2));
            let moment = |power| {
                powers.clone().zip(0..).map(|(it, at)| it * f64::from(at).powi(power)).sum::<f64>()
            };
            (moment(2) / moment(0) - (moment(1) / moment(0)).powi(2)).sqrt() / 48.0
        };
        output[GAP..].chunks(GAP).map(deviation).sum::<f64>() / 12.0
    };
    for (pitch_semitones, size_s, density) in SETTINGS {
        let grains = Grains { pitch_semitones, size_s, density, ..Grains::UNMOVED };
        let (ours, plain) =
            (spread_ms(&cloud(grains).run(&input)), spread_ms(&unaligned(&input, &grains)));
        println!("{pitch_semitones} semitones: {ours:.2} ms, on a fixed beat {plain:.2} ms");
        // The copies lie at the same times, and only their shares of the level differ.
        assert!(ours < 1.06 * plain, "{grains:?}: {ours} ms, not {plain}");
    }
}

#[test]
fn a_sweep_of_pitch_through_zero_does_not_click() {
    let input = sine(110.0, RATE_HZ, 96_000);
    let mut player = cloud(Grains { scatter_s: 0.01, density: 4.0, ..Grains::UNMOVED });
    let mut output = Vec::new();
    for (step, part) in (-50..).zip(input.chunks(960)) {
        player.settings.grains.pitch_semitones = f64::from(step / 4) * 0.5;
        output.extend(player.run(part));
    }
    let roughness = roughest(&output[24_000..]) / roughest(&input);
    assert!(roughness < 5.0, "{roughness} times as rough as the sine");
}
