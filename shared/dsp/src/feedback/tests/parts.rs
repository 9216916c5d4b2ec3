//! Oscillators and stabilisers by themselves.

use super::{SECOND, peak, spectrum};
use crate::feedback::hop::{HOP_FRAMES, Hop};
use crate::feedback::oscillator::{HarmonicOscillator, Quadrature, Wave};
use crate::feedback::stabiliser::{CEILING, LookAheadLimiter};
use crate::random::Random;

#[test]
fn the_limiter_never_passes_its_ceiling() {
    let (mut limiter, mut random) = (LookAheadLimiter::default(), Random::new(1, 0));
    let mut highest = 0.0f32;
    for _ in 0..20_000 {
        let scale = 10f64.powf(random.between(-2.0, 4.0) * random.unit().powi(20));
        let mut hop: Hop =
            std::array::from_fn(|_| (scale * random.between(-1.0, 1.0).powi(9)) as f32);
        limiter.run(&mut hop);
        highest = highest.max(peak(&hop));
    }
    assert!(highest <= CEILING && highest > 0.99 * CEILING, "{highest}");
}

#[test]
fn the_limiter_keeps_a_sine_pure() {
    for gain in [0.3, 4.0] {
        let mut limiter = LookAheadLimiter::default();
        let wave = super::sine(50.0, gain);
        let mut sound: Vec<_> = (0..2 * SECOND).map(|n| wave(n as f64 / 48e3) as f32).collect();
        sound.as_chunks_mut().0.iter_mut().for_each(|hop| limiter.run(hop));
        let bins = spectrum(&sound[SECOND..]);
        assert!((bins[50] - CEILING.min(gain as f32)).abs() < 1e-3 && peak(&bins[51..]) < 1e-4);
    }
}

#[test]
fn the_quadrature_oscillator_holds_its_level_and_phase_for_an_hour() {
    let mut oscillator = Quadrature::default();
    let mut last = oscillator.run(997.0);
    for _ in 1..3600 * SECOND / HOP_FRAMES {
        last = oscillator.run(997.0);
    }
    assert!(
        last[0].iter().zip(last[1]).all(|(cosine, sine)| (cosine.hypot(sine) - 1.0).abs() < 1e-6)
    );
    assert!(last[1][HOP_FRAMES - 1].abs() < 1e-5, "an hour is a whole number of turns");
}

#[test]
fn each_wave_has_only_the_harmonics_that_it_should() {
    let waves =
        [(Wave::Impulse, 1, 0), (Wave::Saw, 1, 1), (Wave::Square, 2, 1), (Wave::Triangle, 2, 2)];
    for (wave, stride, slope) in waves {
        for (hz, partials) in [(110, 1), (110, 7), (110, 32), (2_500, 32)] {
            let mut oscillator = HarmonicOscillator::default();
            let hops = std::iter::repeat_with(|| oscillator.run(wave, hz as f32, partials as f32));
            let bins = spectrum(&hops.skip(1).flatten().take(SECOND).collect::<Vec<_>>());
            for (bin, amplitude) in bins.iter().enumerate() {
                let number = bin / hz;
                let is_partial = bin % hz == 0 && number > 0 && (number - 1) % stride == 0;
                let is_wanted = is_partial && number <= stride * partials && bin <= 20_000;
                // The last partial below 20 kHz is on its way out.
                if is_wanted && bin + 2 * stride * hz > 20_000 {
                    continue;
                }
                let expected = if is_wanted { bins[hz] / (number as f32).powi(slope) } else { 0.0 };
                assert!((amplitude - expected).abs() < 1e-4, "{wave:?} {hz} {partials} at {bin}");
            }
        }
    }
}
