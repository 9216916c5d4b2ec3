//! Playing a voice, and measuring what comes out.

use crate::additive::{Genes, Mapping, Rule, Settings, Spectrum, Start, Voice, Wave};
use crate::automaton::Renewal;
use crate::grid_frames;
use crate::song::{Period, Song};
use realfft::{RealFftPlanner, num_complex::Complex64};
use std::f64::consts::TAU;

pub const RATE_HZ: f64 = 48_000.0;

pub fn start(text: &str) -> &'static Start {
    Box::leak(Box::new(text.parse().unwrap()))
}

pub fn wave(text: &str) -> &'static Wave {
    Box::leak(Box::new(text.parse().unwrap()))
}

pub fn saw(harmonics: usize) -> &'static Wave {
    wave(&(1..=harmonics).map(|number| format!("{} ", 1.0 / number as f64)).collect::<String>())
}

pub fn states(rule: &str) -> Rule<'static> {
    Rule::States(rule.parse().unwrap())
}

/// Harmonic sines whose cells are all fully alive, for ever.
pub fn organ(cells: usize, note_hz: f64) -> Settings<'static> {
    let (rule, start) = (Rule::Elementary(204), start(&"1".repeat(cells)));
    Settings {
        genes: Genes { rule, start, cells, seed: 1, renewal: Renewal::default() },
        period: Period::Seconds(0.1),
        smooth: 0.5,
        mapping: Mapping::Additive,
        tone: Spectrum { note_hz, stretch: 1.0, tilt_db: 0.0, spread: 0.0 },
        wave: wave("1"),
        raw: false,
    }
}

/// Plays on, asking for the settings at every tick, in spans of at most `cut` frames.
pub fn play_cut<'a>(
    voice: &mut Voice,
    (rate_hz, frames, cut): (f64, usize, usize),
    mut settings_at: impl FnMut(usize) -> Settings<'a>,
) -> [Vec<f32>; 2] {
    let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
    let grid = grid_frames(rate_hz);
    for (tick, (left, right)) in left.chunks_mut(grid).zip(right.chunks_mut(grid)).enumerate() {
        let settings = settings_at(tick * grid);
        for (left, right) in left.chunks_mut(cut).zip(right.chunks_mut(cut)) {
            voice.render(&settings, &Song::default(), left, right);
        }
    }
    [left, right]
}

pub fn play<'a>(frames: usize, settings_at: impl FnMut(usize) -> Settings<'a>) -> [Vec<f32>; 2] {
    play_cut(&mut Voice::new(RATE_HZ), (RATE_HZ, frames, 256), settings_at)
}

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

pub fn rms(samples: &[f32]) -> f64 {
    (samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / samples.len() as f64).sqrt()
}

/// A window whose side lobes lie 150 dB down and more, from six bins away.
fn window(frame: usize, frames: usize) -> f64 {
    (20.0 * ((1.0 - (2.0 * frame as f64 / frames as f64 - 1.0).powi(2)).sqrt() - 1.0)).exp()
}

/// The amplitude and phase of the sine whose phase, in cycles, follows `cycles_at`.
pub fn partial(samples: &[f32], cycles_at: impl Fn(usize) -> f64) -> Complex64 {
    let (mut sum, mut weights) = (Complex64::ZERO, 0.0);
    for (frame, &sample) in samples.iter().enumerate() {
        let weight = window(frame, samples.len());
        sum += Complex64::from_polar(weight * f64::from(sample), -TAU * cycles_at(frame));
        weights += weight;
    }
    sum * 2.0 / weights
}

/// What is left once sines at these multiples of a phase are taken away, in dB of the whole.
pub fn residue_db(samples: &[f32], ratios: &[f64], cycles_at: impl Fn(usize) -> f64) -> f64 {
    let mut rest = samples.to_vec();
    for ratio in ratios {
        let found = partial(samples, |frame| ratio * cycles_at(frame));
        for (frame, rest) in rest.iter_mut().enumerate() {
            *rest -= (found * Complex64::cis(TAU * ratio * cycles_at(frame))).re as f32;
        }
    }
    db(rms(&rest) / rms(samples))
}

/// The amplitude of the loudest line of a spectrogram within a band.
pub fn loudest(samples: &[f32], rate_hz: f64, band_hz: std::ops::Range<f64>) -> f64 {
    const FRAMES: usize = 1024;
    let transform = RealFftPlanner::new().plan_fft_forward(FRAMES);
    let weights: Vec<_> = (0..FRAMES).map(|frame| window(frame, FRAMES)).collect();
    let (mut bins, mut loudest) = (transform.make_output_vec(), 0f64);
    for slice in samples.windows(FRAMES).step_by(FRAMES / 8) {
        let mut input: Vec<_> =
            slice.iter().zip(&weights).map(|(&x, w)| f64::from(x) * w).collect();
        transform.process(&mut input, &mut bins).unwrap();
        for (index, bin) in bins.iter().enumerate() {
            if band_hz.contains(&(index as f64 * rate_hz / FRAMES as f64)) {
                loudest = loudest.max(bin.norm());
            }
        }
    }
    loudest * 2.0 / weights.iter().sum::<f64>()
}
