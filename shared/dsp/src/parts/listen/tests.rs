//! The listeners, on signals whose answers are known.

use crate::listen::{Curve, Feature, Listener, Lorenz, Mapping};
use crate::random::Random;
use std::f64::consts::TAU;

const RATE_HZ: f64 = 48_000.0;

fn signal(rate_hz: f64, seconds: f64, mut at: impl FnMut(f64) -> f64) -> Vec<f32> {
    (0..(seconds * rate_hz) as usize).map(|frame| at(frame as f64 / rate_hz) as f32).collect()
}

fn tones(partials: &[(f64, f64)]) -> Vec<f32> {
    signal(RATE_HZ, 2.0, |t| partials.iter().map(|(hz, gain)| gain * (TAU * hz * t).sin()).sum())
}

/// Noise between two frequencies, as a function of time: the same sound at any rate.
fn band(low_hz: f64, high_hz: f64) -> impl Fn(f64) -> f64 {
    let mut random = Random::new(low_hz as u64, 0);
    let step_hz = (high_hz - low_hz) / 40.0;
    let partial = |index| (low_hz + (f64::from(index) + random.unit()) * step_hz, random.unit());
    let partials: Vec<_> = (0..40).map(partial).collect();
    move |t| partials.iter().map(|(hz, phase)| 0.02 * (TAU * (hz * t + phase)).sin()).sum()
}

/// The mean value over the last quarter of the sound.
fn heard_at(rate_hz: f64, feature: Feature, response_s: f64, sound: &[f32]) -> f64 {
    let mut listener = Listener::new(rate_hz);
    listener.set(feature, response_s);
    let (early, late) = sound.split_at(sound.len() / 4 * 3);
    listener.hear(early);
    let values = late.chunks(64).map(|chunk| {
        listener.hear(chunk);
        f64::from(listener.value())
    });
    values.sum::<f64>() / late.chunks(64).len() as f64
}

fn heard(feature: Feature, sound: &[f32]) -> f64 {
    heard_at(RATE_HZ, feature, 0.5, sound)
}

#[track_caller]
fn assert_frequency(value: f64, expected_hz: f64) {
    let hz = 20.0 * 1000f64.powf(value);
    assert!((hz / expected_hz - 1.0).abs() < 0.05, "{hz} Hz for {expected_hz} Hz");
}

#[test]
fn level_spans_sixty_decibels() {
    for (gain, expected) in [(1.0, 1.0), (0.1, 2.0 / 3.0), (0.01, 1.0 / 3.0), (0.0, 0.0)] {
        assert!((heard(Feature::Level, &tones(&[(440.0, gain)])) - expected).abs() < 0.005);
    }
}

#[test]
fn a_sine_is_its_own_brightness_and_lowest_and_highest_partial() {
    for hz in [30.0, 110.0, 1_000.0, 7_000.0, 17_000.0] {
        for feature in [Feature::Brightness, Feature::Lowest, Feature::Highest] {
            for (gain, response_s) in [(0.5, 0.5), (0.002, 0.05)] {
                assert_frequency(heard_at(RATE_HZ, feature, response_s, &tones(&[(hz, gain)])), hz);
            }
        }
    }
}

#[test]
fn brightness_balances_two_bands_of_noise() {
    let (low, high) = (band(380.0, 620.0), band(1_520.0, 2_480.0));
    let sound = signal(RATE_HZ, 6.0, |t| low(t) + high(t));
    // The upper band is the lower one two octaves up, so the balance is one octave up.
    assert_frequency(heard_at(RATE_HZ, Feature::Brightness, 2.0, &sound), 990.0);
}

#[test]
fn lowest_and_highest_find_weak_outer_partials() {
    let sound = tones(&[(150.0, 0.1), (700.0, 0.4), (1_100.0, 0.3), (5_000.0, 0.05)]);
    assert_frequency(heard(Feature::Lowest, &sound), 150.0);
    assert_frequency(heard(Feature::Highest, &sound), 5_000.0);
}

#[test]
fn noisiness_orders_sine_mixture_and_noise() {
    for hz in [220.0, 1_000.0, 4_000.0] {
        let [sine, mixture, noise] = [(0.3, 0.0), (0.3, 0.3), (0.0, 0.3)].map(|(sine, noise)| {
            let mut random = Random::new(1, 0);
            let at = |t: f64| sine * (TAU * hz * t).sin() + noise * random.between(-1.0, 1.0);
            heard(Feature::Noisiness, &signal(RATE_HZ, 2.0, at))
        });
        assert!(sine < 0.02 && noise > 0.8, "{sine} {noise}");
        assert!(sine + 0.02 < mixture && mixture + 0.02 < noise, "{hz}: {sine} {mixture} {noise}");
    }
}

#[test]
fn roughness_peaks_for_beats_between_30_and_70_hz() {
    let rough = |beat| heard(Feature::Roughness, &tones(&[(1e3, 0.2), (1e3 + beat, 0.2)]));
    let peak = rough(48.0);
    assert!(peak > 0.85 && rough(30.0) > 0.4 && rough(70.0) > 0.4, "{peak}");
    assert!(rough(30.0) < peak && rough(70.0) < peak);
    for beat_hz in [0.0, 4.0, 10.0, 200.0, 500.0] {
        assert!(rough(beat_hz) < 0.2, "{beat_hz} Hz: {}", rough(beat_hz));
    }
    assert!(heard(Feature::Roughness, &tones(&[(40.0, 0.5)])) < 0.05);
}

#[test]
fn spread_follows_the_distance_between_two_partials() {
    for ratio in [1.0, 1.5, 2.0, 3.0] {
        let sound = tones(&[(600.0 / ratio, 0.2), (600.0 * ratio, 0.2)]);
        let expected = 1.0 - 1.0 / (2.0 * f64::ln(ratio)).cosh();
        assert!((heard(Feature::Spread, &sound) - expected).abs() < 0.03, "{ratio}");
    }
}

/// Notes of a fifth of a second, at a random pitch and level whenever `is_busy`.
fn scene(rate_hz: f64, is_busy: impl Fn(f64) -> bool) -> Vec<f32> {
    signal(rate_hz, 8.0, |t| {
        let mut note = Random::new(if is_busy(t) { (t * 5.0) as u64 } else { 0 }, 1);
        note.between(0.02, 0.5) * (TAU * note.between(7.0, 11.5).exp2() * t).sin()
    })
}

#[test]
fn high_level_measures_tell_a_steady_tone_from_a_changing_scene() {
    let steady = scene(RATE_HZ, |_| false);
    let busy = scene(RATE_HZ, |_| true);
    let fitful = scene(RATE_HZ, |t| t % 2.0 < 0.7);
    let measure = |feature, sound: &[f32]| heard_at(RATE_HZ, feature, 1.0, sound);
    for feature in [Feature::Dynamicity, Feature::Heterogeneity, Feature::Complexity] {
        assert!(measure(feature, &steady) < 0.02, "{feature:?}");
        assert!(measure(feature, &fitful) > 0.3, "{feature:?}");
    }
    assert!(measure(Feature::Heterogeneity, &busy) > measure(Feature::Heterogeneity, &fitful));
    assert!(measure(Feature::Complexity, &busy) < measure(Feature::Complexity, &fitful));
}

#[test]
fn answers_do_not_depend_on_the_sample_rate() {
    let noise = band(200.0, 1_200.0);
    let sound = |rate_hz| signal(rate_hz, 1.5, |t| noise(t) * (1.1 + (TAU * 1.5 * t).sin()));
    let reference = sound(RATE_HZ);
    for rate_hz in [8_000.0, 44_100.0, 96_000.0, 384_000.0] {
        let sound = sound(rate_hz);
        for feature in Feature::ALL {
            let error = heard_at(rate_hz, feature, 0.5, &sound) - heard(feature, &reference);
            assert!(error.abs() < 0.05, "{feature:?} at {rate_hz}: {error}");
        }
    }
}

#[test]
fn answers_do_not_depend_on_cuts_or_on_what_was_cleared() {
    let mut random = Random::new(2, 0);
    let sound = signal(RATE_HZ, 0.5, |t| random.between(-t, t));
    for (feature, rate_hz) in Feature::ALL.into_iter().flat_map(|f| [(f, 48e3), (f, 192e3)]) {
        let mut listener = Listener::new(rate_hz);
        listener.set(feature, 0.05);
        listener.hear(&sound);
        let whole = listener.value();
        listener.hear(&[100.0; 77]);
        listener.clear();
        sound.chunks(7).for_each(|chunk| listener.hear(chunk));
        assert!(whole > 0.0 && listener.value() == whole, "{feature:?}");
    }
}

#[test]
fn curves_stay_in_range_and_hysteresis_remembers() {
    for (curve, at_half) in Curve::ALL.into_iter().zip([0.5, 0.125, 0.809, 1.0, 0.0]) {
        let mut mapping = Mapping::default();
        assert!((mapping.apply(curve, 0.5) - at_half).abs() < 0.001, "{curve:?}");
        assert!((-5..25).all(|x| (0.0..=1.0).contains(&mapping.apply(curve, x as f32 / 20.0))));
    }
    let mut mapping = Mapping::default();
    let path = [0.5, 0.8, 0.5, 0.2, 0.5].map(|value| mapping.apply(Curve::Hysteresis, value));
    assert_eq!(path, [0.0, 1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn the_lorenz_system_keeps_changing_sides_at_any_step() {
    for (seed, orbits) in [0.001, 0.03, 0.5].into_iter().enumerate() {
        let mut system = Lorenz::new(Random::new(seed as u64, 0));
        let changes = (0..(400.0 / orbits) as usize).filter(|_| {
            let before = system.value() > 0.5;
            system.advance(orbits);
            before != (system.value() > 0.5)
        });
        assert!((100..250).contains(&changes.count()), "{orbits}");
    }
}

#[test]
fn listeners_hear_together_exactly_what_they_hear_alone() {
    let mut random = Random::new(1, 0);
    for simd in crate::vectors::every_level() {
        let mut alone = vec![Listener::new(RATE_HZ); 21];
        let mut together = alone.clone();
        for hop in 0..1500 {
            // Each has silences of its own, and all change their feature now and then.
            let sounds: Vec<[f32; 32]> = (0..alone.len())
                .map(|index| {
                    let gain = if (hop / 100 + index) % 15 < 9 { 1e-6 } else { 0.3 };
                    std::array::from_fn(|_| (gain * random.between(-1.0, 1.0)) as f32)
                })
                .collect();
            for listeners in [&mut alone, &mut together] {
                for (index, listener) in listeners.iter_mut().enumerate() {
                    listener.set(Feature::ALL[(index + hop / 400) % Feature::ALL.len()], 0.1);
                }
            }
            alone.iter_mut().zip(&sounds).for_each(|(listener, sound)| listener.hear(sound));
            Listener::hear_together(simd, together.iter_mut().zip(&sounds));
            assert!(
                alone.iter().map(Listener::value).eq(together.iter().map(Listener::value)),
                "hop {hop}"
            );
        }
    }
}

#[test]
fn the_scale_spans_a_ratio_of_a_thousand() {
    assert_eq!(super::SCALE_NEPERS, crate::math::ln(1000.0));
}
