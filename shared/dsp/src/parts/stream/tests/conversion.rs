//! The way up to the clock and the way down again, against Fourier series.

use super::pieces;
use crate::grid_frames;
use crate::random::Random;
use crate::stream::*;
use std::f64::consts::{PI, TAU};

const RATES_HZ: [f64; 5] = [44_100.0, 48_000.0, 88_200.0, 192_000.0, 384_000.0];
/// None of this frequency's harmonics lies in the converter's transition, from 20 to 22 kHz.
const PATTERN_HZ: f64 = 4700.0;

/// The first four harmonics of a repeating staircase.
fn series(pattern: &[bool], cycles: f64) -> f64 {
    let steps = pattern.len() as f64;
    let share = |step: usize| {
        let harmonic = |number: f64| {
            let edge = |step: usize| (TAU * number * (cycles - step as f64 / steps)).sin();
            (edge(step) - edge(step + 1)) / (PI * number)
        };
        1.0 / steps + [1.0, 2.0, 3.0, 4.0].map(harmonic).iter().sum::<f64>()
    };
    pattern
        .iter()
        .enumerate()
        .map(|(step, &bit)| if bit { share(step) } else { -share(step) })
        .sum()
}

#[test]
fn a_pattern_at_any_clock_becomes_its_harmonics_below_20_khz() {
    let mut random = Random::new(5, 0);
    for (rate_hz, steps) in
        RATES_HZ.into_iter().flat_map(|rate| [2, 7, 37, 45, 601, 1300, 2614].map(|it| (rate, it)))
    {
        let pattern: Vec<bool> = (0..steps).map(|step| random.below(steps) > step).collect();
        let grid = Grid::new(rate_hz);
        let (mut clock, mut converter, mut ring) =
            (Clock::new(grid), Converter::new(grid), SpanRing::filled(0));
        clock.set_rate(PATTERN_HZ * steps as f64);
        let latency = converter.latency_frames();
        let mut output = vec![0.0; 2 * latency + 60];
        for piece in pieces(output.len() as u64, grid_frames(rate_hz), &mut random) {
            let output = &mut output[piece.start as usize..piece.end as usize];
            let span = clock.advance(output.len());
            for chunk in chunks(span.positions()) {
                ring.write(
                    chunk,
                    word_from_bus((chunk.position..).map(|at| pattern[at as usize % steps])),
                );
            }
            let level = Level { per_frame: &vec![1.0; output.len()], clean: 1.0 };
            converter.add_planes(
                &span,
                &[Plane { bits: ring.bits(), lag_bits: 0, weight: 2.0 }],
                level,
            );
            converter.finish(output);
        }
        for (frame, &sample) in output.iter().enumerate().skip(2 * latency + 10) {
            let error = f64::from(sample)
                - series(&pattern, (frame - latency) as f64 / rate_hz * PATTERN_HZ);
            assert!(error.abs() < 2e-5, "{error} with {steps} steps at {rate_hz} Hz");
        }
    }
}

#[test]
fn the_upsampler_finds_a_sine_at_the_time_of_each_bit() {
    let mut random = Random::new(6, 0);
    let sine = |seconds: f64| (TAU * 1000.0 * seconds).sin();
    for rate_hz in RATES_HZ.into_iter().chain([8000.0]) {
        for clock_hz in [4000.0, 48_000.0, 190_001.0, 2_822_400.0, MAX_CLOCK_HZ] {
            let grid = Grid::new(rate_hz);
            let (mut clock, mut upsampler) = (Clock::new(grid), Upsampler::new(grid));
            clock.set_rate(clock_hz);
            let late_s = upsampler.latency_frames() as f64 / rate_hz;
            for piece in pieces((0.007 * rate_hz) as u64, grid_frames(rate_hz), &mut random) {
                let input: Vec<f32> =
                    piece.map(|frame| sine(frame as f64 / rate_hz) as f32).collect();
                let span = clock.advance(input.len());
                for (&sample, position) in upsampler.run(&input, &span).iter().zip(span.positions())
                {
                    let seconds = position as f64 / clock_hz - late_s;
                    let error = f64::from(sample) - sine(seconds);
                    assert!(
                        seconds < late_s || error.abs() < 5e-4,
                        "{error} at {clock_hz} from {rate_hz} Hz"
                    );
                }
            }
        }
    }
}
