//! The tuned modulators against bit-by-bit twins.

use super::loop_filter;
use crate::random::Random;
use crate::stream::tests::{pieces, unpack};
use crate::stream::{Modulator, SpanWords, chunks};
use loop_filter::LoopFilter;
use std::f64::consts::{PI, TAU};

const CLOCK_HZ: f64 = 2_822_400.0;
const LENGTH: usize = 30_000;

/// Stretches of noise around levels of which some overload, on a grid that doubles hold exactly.
fn rough_input(random: &mut Random) -> Vec<f32> {
    let mut input = Vec::new();
    while input.len() < LENGTH {
        let (level, noise) = (random.between(-1.3, 1.3), random.unit().powi(4));
        let sample =
            |random: &mut Random| ((level + noise * random.between(-1.0, 1.0)) * 1048576.0).round();
        input.extend((0..random.below(900)).map(|_| sample(random) as f32 / 1048576.0));
    }
    input
}

fn tuned(order: u32, dither: f64, inputs: &[Vec<f32>; 2], random: &mut Random) -> [Vec<bool>; 2] {
    let mut modulator = Modulator::new(order, [Random::new(1, 0), Random::new(1, 1)]);
    modulator.set(CLOCK_HZ, dither);
    let (mut bits, mut words): ([Vec<bool>; 2], SpanWords) = (Default::default(), [[0; 2]; _]);
    for piece in pieces(LENGTH as u64, 700, random) {
        modulator.run(
            piece.clone(),
            inputs.each_ref().map(|it| &it[piece.start as usize..]),
            &mut words,
        );
        for (chunk, words) in chunks(piece).zip(words) {
            bits.iter_mut()
                .zip(words)
                .for_each(|(bits, word)| bits.extend(unpack(word, chunk.count)));
        }
    }
    bits
}

fn plain_low(order: u32, input: &[f32]) -> Vec<bool> {
    let (mut a, mut b, mut y) = (0f64, 0f64, 0f64);
    let step = |&x: &f32| {
        a = (a + f64::from(x).clamp(-1.0, 1.0) - y).clamp(-16.0, 16.0);
        b = (b + a - 2.0 * y).clamp(-16.0, 16.0);
        let bit = if order == 1 { a > 0.0 } else { b >= 0.0 };
        y = if bit { 1.0 } else { -1.0 };
        bit
    };
    input[..LENGTH].iter().map(step).collect()
}

/// One step of the loop filter: each section feeds the next with its last integrator.
fn integrate(filter: &LoopFilter, sums: &mut [f64], error: f64) {
    let (before, odd) = (sums.to_vec(), sums.len() % 2);
    let feed = |at: usize| if at == 0 { error } else { before[at - 1] };
    sums[0] = before[0] + error;
    for at in (odd..sums.len()).step_by(2) {
        sums[at + 1] = before[at + 1] + before[at];
        sums[at] = before[at] - filter.feedback[at / 2] * sums[at + 1] + feed(at);
    }
}

fn design(order: usize) -> LoopFilter {
    let mut filter = LoopFilter::of_order(order);
    filter.tune(CLOCK_HZ);
    filter
}

fn plain_high(order: usize, input: &[f32]) -> Vec<bool> {
    let (filter, mut sums) = (design(order), vec![0.0; order]);
    let step = |&x: &f32| {
        let x = 0.5 * f64::from(x).clamp(-1.0, 1.0);
        let drive = (0..order).rev().fold(x, |drive, at| drive + filter.weights[at] * sums[at]);
        integrate(&filter, &mut sums, x - drive.signum());
        if drive.abs() > 6.0 {
            sums.fill(0.0);
        }
        drive.is_sign_positive()
    };
    input[..LENGTH].iter().map(step).collect()
}

#[test]
fn every_order_matches_its_twin_on_random_input() {
    for (order, seed) in (1..=8).flat_map(|order| (0..4).map(move |seed| (order, seed))) {
        let mut random = Random::new(seed, order.into());
        let inputs = [rough_input(&mut random), rough_input(&mut random)];
        let plain = inputs.each_ref().map(|it| {
            if order < 3 { plain_low(order, it) } else { plain_high(order as usize, it) }
        });
        assert!(tuned(order, 0.0, &inputs, &mut random) == plain, "order {order}, seed {seed}");
        let dithered = tuned(order, 0.5, &inputs, &mut random);
        assert!(dithered != plain && dithered == tuned(order, 0.5, &inputs, &mut random));
    }
}

#[test]
fn the_noise_transfer_has_its_zeros_and_its_gain_where_the_design_says() {
    // The positive roots of the Legendre polynomials, from tables.
    let roots: [&[f64]; 6] = [
        &[0.774_596_669],
        &[0.339_981_044, 0.861_136_312],
        &[0.538_469_310, 0.906_179_846],
        &[0.238_619_186, 0.661_209_386, 0.932_469_514],
        &[0.405_845_151, 0.741_531_186, 0.949_107_912],
        &[0.183_434_642, 0.525_532_410, 0.796_666_477, 0.960_289_856],
    ];
    for (order, roots) in (3..).zip(roots) {
        // The response of the loop, with the comparator taken as linear, to one unit of noise.
        let (filter, mut sums) = (design(order), vec![0.0; order]);
        let step = |at| {
            let drive: f64 =
                sums.iter().zip(filter.weights).map(|(sum, weight)| sum * weight).sum();
            let output = drive + f64::from(at == 0);
            integrate(&filter, &mut sums, -output);
            output
        };
        let response: Vec<f64> = (0..4000).map(step).collect();
        let gain = |angle: f64| {
            let part = |wave: fn(f64) -> f64| {
                response
                    .iter()
                    .zip(0..)
                    .map(|(it, at)| it * wave(angle * f64::from(at)))
                    .sum::<f64>()
            };
            part(f64::cos).hypot(part(f64::sin))
        };
        let band = TAU * 20_000.0 / CLOCK_HZ;
        assert!((gain(PI) - 1.45).abs() < 0.01, "order {order}");
        assert!(roots.iter().all(|root| gain(root * band) < 1e-5 * gain(band)), "order {order}");
    }
}
