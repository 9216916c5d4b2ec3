//! The way to and from the host's rate.

use super::{SECOND, SETTINGS, network, peak, play, sine, spectrum};
use crate::feedback::resampler::Resampler;
use crate::feedback::{Bridge, Settings};
use crate::random::Random;
use crate::vectors::every_level;

const ECHO: &str = "all: process=plain setting=100 colour=0 stabiliser=limiter pan=0";

/// The left output, and the latency.
fn render(
    rate_hz: f64,
    settings: &Settings,
    is_raw: bool,
    spans: &[usize],
    input: impl Fn(f64) -> f64,
) -> (Vec<f32>, usize) {
    let (mut bridge, mut network) = (Bridge::new(rate_hz), network(ECHO));
    let mut left: Vec<_> =
        (0..rate_hz as usize).map(|n| input(n as f64 / rate_hz) as f32).collect();
    let (mut right, mut start) = (left.clone(), 0);
    for span in spans.iter().cycle() {
        let range = start..left.len().min(start + span);
        start = range.end;
        bridge.run(&mut network, settings, is_raw, [&mut left[range.clone()], &mut right[range]]);
        if start == left.len() {
            break;
        }
    }
    (left, bridge.latency_frames())
}

/// A smooth pip of 1 kHz.
fn pip(t: f64) -> f64 {
    sine(1_000.0, 0.2)(t) * (-((t - 0.1) / 0.005).powi(2)).exp()
}

#[test]
fn every_rate_gives_the_same_sound_at_the_reported_latency() {
    let settings = Settings { size_s: 0.02, feedback: 0.3, adaptation: 0.0, ..SETTINGS };
    let direct = play(&mut network(ECHO), &settings, 0.3, pip);
    for rate_hz in [8_000, 11_025, 44_100, 44_101, 48_000, 96_000, 384_000] {
        let (sound, latency) = render(rate_hz as f64, &settings, false, &[8], pip);
        assert!(latency * 200 <= rate_hz, "over 5 ms at {rate_hz}");
        let errors = (0..rate_hz / 4).map(|frame| {
            let time = (frame * SECOND) as f64 / rate_hz as f64;
            let (before, after) = (direct[time as usize], direct[time as usize + 1]);
            sound[frame + latency] - before - (after - before) * time.fract() as f32
        });
        assert!(peak(&errors.collect::<Vec<_>>()) < 0.004 * peak(&direct), "{rate_hz}");
    }
}

#[test]
fn cuts_do_not_change_a_sample_even_through_sleep() {
    let settings = Settings { size_s: 0.004, feedback: 0.3, ..SETTINGS };
    for (rate_hz, is_raw) in [(8_000.0, false), (44_100.0, true), (192_000.0, false)] {
        let input = |t: f64| pip(t % 0.8);
        let (whole, _) = render(rate_hz, &settings, is_raw, &[256], input);
        assert!(
            whole[(0.8 * rate_hz) as usize] == 0.0
                && peak(&whole[(0.8 * rate_hz) as usize..]) > 0.01
        );
        assert!(whole == render(rate_hz, &settings, is_raw, &[1, 0, 7, 33], input).0);
    }
}

#[test]
fn clean_output_has_no_images_and_raw_output_has() {
    let settings = Settings { size_s: 0.002, feedback: 0.0, adaptation: 0.0, ..SETTINGS };
    let [clean, raw] = [false, true].map(|is_raw| {
        let (sound, _) = render(192_000.0, &settings, is_raw, &[128], sine(3_000.0, 0.2));
        let bins = spectrum(&sound[96_000..]);
        peak(&bins[10_000..]) / bins[1_500]
    });
    assert!(clean < 1e-5 && raw > 0.03, "{clean} {raw}");
}

#[test]
fn a_resampler_gives_the_same_frames_in_batches_as_one_by_one_with_any_vectors() {
    let mut random = Random::new(1, 0);
    for (from_hz, to_hz) in [(48_000, 48_000), (44_100, 48_000), (48_000, 44_101), (96_000, 48_000)]
    {
        let mut resampler = Resampler::new(from_hz, to_hz);
        for _ in 0..40 {
            let input = [(); 2].map(|()| [(); 77].map(|()| random.between(-1.0, 1.0) as f32));
            resampler.push([&input[0], &input[1]]);
            let (count, mut wanted) = (1 + random.below(32), [[0.0; 32]; 2]);
            let first = resampler.outputs_ready() - count as i64;
            for at in 0..count {
                resampler.filter(first + at as i64, wanted.each_mut().map(|it| &mut it[at..=at]));
            }
            for simd in every_level() {
                let mut batch = [[0.0; 32]; 2];
                resampler.simd = simd;
                resampler.filter(first, batch.each_mut().map(|it| &mut it[..count]));
                assert_eq!(batch, wanted, "from {from_hz} to {to_hz} Hz");
            }
        }
    }
}
