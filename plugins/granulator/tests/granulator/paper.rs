//! The plugin against a plain double-precision model of the paper's equations 4 to 8.

use crate::plugin;
use bitloam_dsp::random::Random;
use bitloam_host::{ChannelLayout, Job};
use std::f64::consts::TAU;

const CELLS: usize = 32;
const START: &str = "01101001000111010110000101110011";

/// Equation 4 as it is printed, with `G = 1`.
fn filtered(input: &[f32], (centre, width): (f64, f64), g0: f64) -> Vec<f64> {
    let (g, gb_squared) = (1.0, (1.0 + g0 * g0) / 2.0);
    let beta = ((gb_squared - g0 * g0) / (g * g - gb_squared)).sqrt() * (width / 2.0).tan();
    let b = [g0 + g * beta, -2.0 * g0 * centre.cos(), g0 - g * beta].map(|b| b / (1.0 + beta));
    let a = [-2.0 * centre.cos(), 1.0 - beta].map(|a| a / (1.0 + beta));
    let (mut x, mut y) = ([0.0; 3], [0.0; 2]);
    let step = |&sample: &f32| {
        x = [sample.into(), x[0], x[1]];
        y = [b[0] * x[0] + b[1] * x[1] + b[2] * x[2] - a[0] * y[0] - a[1] * y[1], y[0]];
        y[0]
    };
    input.iter().map(step).collect()
}

/// Equations 5 to 8, for a window of `w` samples.
fn model(bands: &[Vec<f64>], rule: u8, w: usize) -> Vec<f64> {
    let mut cells: Vec<u8> = START.bytes().map(|digit| digit - b'0').collect();
    let mut gains: Vec<f64> = cells.iter().map(|&cell| cell.into()).collect();
    let mut deltas = [0.0; CELLS];
    let epsilon = 1.0 / (w as f64 / 4.0);
    let sample = |t: usize| {
        if t > 0 && t.is_multiple_of(w) {
            let padded = [&[0], &cells[..], &[0]].concat();
            for (i, near) in padded.windows(3).enumerate() {
                cells[i] = rule >> (4 * near[0] + 2 * near[1] + near[2]) & 1;
                deltas[i] = (f64::from(cells[i]) - f64::from(near[1])) * epsilon;
            }
        }
        for (gain, delta) in gains.iter_mut().zip(deltas) {
            *gain = (*gain + delta).clamp(0.0, 1.0);
        }
        let sum: f64 = gains.iter().zip(bands).map(|(gain, band)| gain * band[t]).sum();
        sum / gains.iter().sum::<f64>().max(1.0)
    };
    (0..bands[0].len()).map(sample).collect()
}

#[test]
fn the_plugin_matches_the_papers_equations() {
    let band_hz = |i: usize| ((30.0 * 1.23_f64.powi(i as i32)).round(), 4.0 + (i * i) as f64);
    let pairs = (0..CELLS).map(band_hz).map(|(centre, width)| format!("{centre}:{width} "));
    let pairs: String = pairs.collect();
    // Rule 8 dies out, where equation 8 as printed divides by zero.
    for (rate_hz, rule, floor) in
        [(48e3, 102, 0.0), (44.1e3, 30, 0.2), (192e3, 90, 0.0), (48e3, 8, 0.5)]
    {
        let mut random = Random::new(1, 0);
        let input: Vec<f32> = (0..48_000).map(|_| random.between(-0.5, 0.5) as f32).collect();
        let (rule_text, floor_text) = (rule.to_string(), format!("{}%", floor * 100.0));
        let settings = [
            ("rule", &*rule_text),
            ("floor", &floor_text),
            ("start", START),
            ("bands", &pairs),
            ("spacing", "custom"),
            ("grain", "40ms"),
            ("normalise", "paper"),
            ("revive", "off"),
            ("spread", "0"),
            ("output", "raw"),
        ];
        let job = Job::frames(input.len()).input(vec![input.clone()]);
        let output = job.render(&mut plugin(rate_hz, ChannelLayout::STEREO, &settings)).unwrap();
        let angles = |(centre, width)| (TAU * centre / rate_hz, TAU * width / rate_hz);
        let bands = (0..CELLS).map(|i| filtered(&input, angles(band_hz(i)), floor));
        let expected = model(&bands.collect::<Vec<_>>(), rule, (0.04 * rate_hz).round() as usize);
        for side in output {
            let errors = side.iter().zip(&expected).map(|(&x, y)| (f64::from(x) - y).powi(2));
            let energy: f64 = expected.iter().map(|y| y * y).sum();
            let error_db = 10.0 * (errors.sum::<f64>() / energy).log10();
            println!("rule {rule} at {rate_hz} Hz: {error_db:.1} dB");
            assert!(error_db < -80.0);
        }
    }
}
