//! The feedback network and its parts.

mod bridge;
mod network;
mod overrides;
mod parts;
mod plan;
mod processes;
mod seeds;

use crate::feedback::hop::{HOP_FRAMES, RATE_HZ};
use crate::feedback::{Design, Network, Sequence, Settings, Stability, Topology};
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

const SECOND: usize = RATE_HZ as usize;

/// The plugin's defaults, but for the seed.
const SETTINGS: Settings = Settings {
    design: Design {
        seed: 0,
        agents: 6,
        topology: Topology::Random,
        sequence: Sequence::Primes,
        stability: Stability::Seeded,
    },
    size_s: 0.5,
    feedback: 0.7,
    input: 1.0,
    adaptation: 0.6,
    response_s: 1.0,
    excite: false,
    tone_hz: 20_000.0,
    transpose_semitones: 0.0,
    width: 1.0,
};

fn network(overrides: &str) -> Network {
    let mut network = Network::new();
    network.set_overrides(&overrides.parse().unwrap());
    network
}

/// Feeds both channels with a function of time, and gives the mean of the two outputs.
fn play(
    network: &mut Network,
    settings: &Settings,
    seconds: f64,
    input: impl Fn(f64) -> f64,
) -> Vec<f32> {
    let mut output = Vec::new();
    while output.len() < (seconds * RATE_HZ) as usize {
        let hop =
            std::array::from_fn(|frame| input((output.len() + frame) as f64 / RATE_HZ) as f32);
        let mut hops = [hop; 2];
        network.run(settings, &mut hops);
        output.extend((0..HOP_FRAMES).map(|frame| 0.5 * (hops[0][frame] + hops[1][frame])));
    }
    output
}

fn sine(hz: f64, gain: f64) -> impl Fn(f64) -> f64 + Copy {
    move |t| gain * (TAU * hz * t).sin()
}

fn peak(samples: &[f32]) -> f32 {
    assert!(samples.iter().all(|sample| sample.is_finite()));
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn level_db(samples: &[f32]) -> f64 {
    let energy: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    10.0 * (energy / samples.len() as f64 + 1e-30).log10()
}

/// The amplitude in each bin, with no window.
fn spectrum(samples: &[f32]) -> Vec<f32> {
    let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = transform.make_output_vec();
    transform.process(&mut samples.to_vec(), &mut bins).unwrap();
    bins.iter().map(|bin| 2.0 * bin.norm() / samples.len() as f32).collect()
}

fn strongest(values: &[f32]) -> usize {
    (0..values.len()).max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs())).unwrap()
}
