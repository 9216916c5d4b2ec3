//! The tuned modulators against bit-by-bit twins.

use super::loop_filter;
use crate::random::Random;
use crate::stream::tests::{pieces, unpack};
use crate::stream::{MAX_CLOCK_HZ, MAX_SPAN_BITS, Modulation, Modulator, Relay, SpanWords, chunks};
use crate::vectors::every_level;
use fearless_simd::Level;
use loop_filter::LoopFilter;
use realfft::RealFftPlanner;
use std::f64::consts::{PI, TAU};

const CLOCK_HZ: f64 = 2_822_400.0;
const SLOW_CLOCK_HZ: f64 = 1_000_000.0;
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
    input.truncate(LENGTH);
    input
}

fn modulator(order: u32, clock_hz: f64, dither: f64, seed: u64, simd: Level) -> Modulator {
    let mut modulator = Modulator::new(order, [Random::new(seed, 0), Random::new(seed, 1)]);
    modulator.set(clock_hz, dither);
    Modulator { simd, ..modulator }
}

type Stereo<T> = [Vec<T>; 2];

/// Runs one modulator, or two side by side, over spans of up to `longest` bits.
fn tuned<const N: usize>(
    mut modulators: [Modulator; N],
    inputs: [&Stereo<f32>; N],
    longest: usize,
    random: &mut Random,
) -> [Stereo<bool>; N] {
    let (mut bits, mut relay) = (inputs.map(|_| Stereo::default()), Relay::default());
    for piece in pieces(inputs[0][0].len() as u64, longest, random) {
        let mut words: [SpanWords; N] = [[[0; 2]; _]; _];
        let all = modulators.iter_mut().zip(inputs).zip(&mut words);
        let mut all = all.map(|((modulator, input), words)| {
            let samples = input.each_ref().map(|it| &it[piece.start as usize..piece.end as usize]);
            Modulation { modulator, samples, words }
        });
        match (all.next().unwrap(), all.next()) {
            (only, None) => only.run(piece.clone(), &mut relay),
            (one, Some(other)) => one.run_beside(other, piece.clone(), &mut relay),
        }
        for (bits, words) in bits.iter_mut().zip(&words) {
            for (chunk, &words) in chunks(piece.clone()).zip(words) {
                bits.iter_mut()
                    .zip(words)
                    .for_each(|(bits, word)| bits.extend(unpack(word, chunk.count)));
            }
        }
    }
    bits
}

/// The dither of slow clocks, which takes a random word for each bit.
fn plain_dither(peak: f64, mut random: Random) -> impl FnMut() -> f64 {
    move || f64::from(random.word() as i32) / 2f64.powi(31) * peak
}

fn plain_low(order: u32, input: &[f32], mut dither: impl FnMut() -> f64) -> Vec<bool> {
    let (mut a, mut b, mut y) = (0f64, 0f64, 0f64);
    let step = |&x: &f32| {
        a = (a + f64::from(x).clamp(-1.0, 1.0) - y).clamp(-16.0, 16.0);
        b = (b + a - 2.0 * y).clamp(-16.0, 16.0);
        let bit = if order == 1 { a + dither() > 0.0 } else { b + dither() >= 0.0 };
        y = if bit { 1.0 } else { -1.0 };
        bit
    };
    input.iter().map(step).collect()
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

fn plain_high(order: usize, input: &[f32], mut dither: impl FnMut() -> f64) -> Vec<bool> {
    let (filter, mut sums) = (design(order), vec![0.0; order]);
    let step = |&x: &f32| {
        let x = 0.5 * f64::from(x).clamp(-1.0, 1.0);
        let drive =
            (0..order).rev().fold(x + dither(), |drive, at| drive + filter.weights[at] * sums[at]);
        integrate(&filter, &mut sums, x - drive.signum());
        if drive.abs() > 6.0 {
            sums.fill(0.0);
        }
        drive.is_sign_positive()
    };
    input.iter().map(step).collect()
}

/// Clocks up to [`CLOCK_HZ`] share their loop filter.
fn plain(order: u32, dither: f64, seed: u64, inputs: &Stereo<f32>) -> Stereo<bool> {
    [0, 1].map(|side| {
        let noise = Random::new(seed, side as u64);
        match order {
            ..3 => plain_low(order, &inputs[side], plain_dither(dither, noise)),
            _ => plain_high(order as usize, &inputs[side], plain_dither(0.25 * dither, noise)),
        }
    })
}

#[test]
fn every_order_matches_its_twin_alone_and_beside_another() {
    for (order, (seed, simd)) in
        (1..=8).flat_map(|order| (0..).zip(every_level()).map(move |it| (order, it)))
    {
        let random = &mut Random::new(seed, order.into());
        let [one, two] = &[(); 2].map(|()| [rough_input(random), rough_input(random)]);
        for (clock_hz, dither) in [(SLOW_CLOCK_HZ, 0.0), (CLOCK_HZ, 0.0), (CLOCK_HZ, 0.5)] {
            let pair = [1, 2].map(|seed| modulator(order, clock_hz, dither, seed, simd));
            let wanted = [plain(order, dither, 1, one), plain(order, dither, 2, two)];
            let case = format!("order {order}, seed {seed}, {clock_hz} Hz, dither {dither}");
            assert!(tuned([pair[0]], [one], 700, random) == wanted[..1], "{case}");
            assert!(tuned(pair, [one, two], 700, random) == wanted, "{case}");
        }
        let dithered = [modulator(order, MAX_CLOCK_HZ, 0.5, 1, simd)];
        assert!(tuned(dithered, [one], 700, random) == tuned(dithered, [one], 9, random));
    }
}

#[test]
fn the_relay_matches_the_plain_recurrence_from_silence_to_overload() {
    let cut = |sample: &f32| (sample * 2f32.powi(26)).trunc() / 2f32.powi(26);
    for (seed, simd) in (0..).zip(every_level()) {
        let random = &mut Random::new(seed, 0);
        for peak in [0.0, 1e-7, 1e-3, 0.3, 0.8, 0.95, 1.5] {
            let inputs = [3e-4, 7e-3].map(|step| {
                // The first sample leaves a state from which guesses often stay wrong in silence.
                let first = random.between(-1.0, 1.0) as f32;
                let sine = (1..2 * LENGTH).map(|at| (peak * (step * at as f64).sin()) as f32);
                [first].into_iter().chain(sine).collect::<Vec<_>>()
            });
            let wanted =
                plain(2, 0.0, 0, &inputs.each_ref().map(|it| it.iter().map(cut).collect()));
            for longest in [400, 3000, MAX_SPAN_BITS] {
                let relay = modulator(2, CLOCK_HZ, 0.0, 0, simd);
                let [bits] = tuned([relay], [&inputs], longest, random);
                assert!(bits == wanted, "peak {peak}, seed {seed}, spans up to {longest}");
            }
        }
    }
}

const WINDOW_BITS: usize = 4096;

/// The level of what a modulator has added to its input, in each of the eight octaves below
/// half the clock, and in all that lies under them.
fn noise_levels_db(order: u32, inputs: &Stereo<f32>, bits: &Stereo<bool>) -> Vec<f64> {
    let transform = RealFftPlanner::new().plan_fft_forward(WINDOW_BITS);
    let (depth, mut powers) = (1.0 / f64::from(Modulator::make_up_gain(order)), [0.0; 9]);
    // Steep enough to keep the noise of order 8 out of the audio band.
    let window: Vec<_> =
        (0..WINDOW_BITS).map(|at| (PI * at as f64 / WINDOW_BITS as f64).sin().powi(4)).collect();
    let mut bins = transform.make_output_vec();
    for (input, bits) in inputs.iter().zip(bits) {
        for start in (0..input.len() - WINDOW_BITS).step_by(WINDOW_BITS / 4) {
            let error = |at: usize| 2.0 * f64::from(bits[at]) - 1.0 - depth * f64::from(input[at]);
            let mut part: Vec<_> =
                window.iter().zip(start..).map(|(gain, at)| gain * error(at)).collect();
            transform.process(&mut part, &mut bins).unwrap();
            for (number, bin) in bins.iter().enumerate() {
                powers[(number.clamp(4, WINDOW_BITS / 2 - 1).ilog2() - 2) as usize] +=
                    bin.norm_sqr();
            }
        }
    }
    powers.iter().map(|power| 10.0 * (power + 1e-9).log10()).collect()
}

#[test]
fn fast_clocks_keep_the_spectrum_of_the_noise_within_half_a_decibel() {
    const LENGTH: usize = 1 << 21;
    let random = &mut Random::new(1, 0);
    let corners: Vec<_> = (0..LENGTH / 29).map(|_| random.between(-0.25, 0.25)).collect();
    let noise = |at: usize| {
        corners[at / 59] + (corners[at / 59 + 1] - corners[at / 59]) * (at % 59) as f64 / 59.0
    };
    let sine = |at: usize| 0.5 * (TAU * at as f64 / 2831.3).sin();
    // From rest, a high order can alternate ones and zeros for as long as its dither happens to
    // let it. A short sound ends that.
    let silence = |at: usize| if at % LENGTH < 2000 { sine(at) } else { 0.0 };
    let signals: [(_, &dyn Fn(usize) -> f64); 3] =
        [("silence", &silence), ("a sine", &sine), ("noise", &noise)];
    let dithered = (1..=8).map(|order| (order, MAX_CLOCK_HZ, 0.5));
    for (name, signal) in signals {
        let inputs =
            [0, LENGTH].map(|first| (first..first + LENGTH).map(|at| signal(at) as f32).collect());
        for (order, clock_hz, dither) in dithered.clone().chain([(2, CLOCK_HZ, 0.0)]) {
            let fast = modulator(order, clock_hz, dither, 1, Level::new());
            let mut exact = Modulator { is_relay: false, ..fast };
            exact.dither.is_thrifty = false;
            let [wanted, found] = [exact, fast].map(|modulator| {
                noise_levels_db(order, &inputs, &tuned([modulator], [&inputs], 4000, random)[0])
            });
            let worst_db = wanted.iter().zip(found).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            println!("order {order}, dither {dither}, {name}: {worst_db:.2} dB");
            assert!(
                worst_db > 0.0 && worst_db < 0.5,
                "order {order}, dither {dither}, {name}: {worst_db} dB"
            );
        }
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
