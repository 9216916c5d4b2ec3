//! The bank by blocks, against its plain twin: the same bank, frame by frame.

use crate::MAX_SPAN_FRAMES;
use crate::automaton::Row;
use crate::granulator::bank::{Bank, Left};
use crate::granulator::blocks::Response;
use crate::granulator::{Band, MAX_BANDS, Resonator};
use crate::random::Random;
use crate::vectors::every_level;
use fearless_simd::Level;

const TICK_FRAMES: usize = 32;
const FRAMES: usize = 3_000;

/// Noise through a bank whose rows, number of bands and tuning change at random.
fn play(simd: Level, outputs: usize, by_blocks: bool, longest_span: usize) -> Vec<f32> {
    let (mut bank, mut random) = (Bank::new(Response::all()), Random::new(outputs as u64, 0));
    bank.simd = simd;
    let mut noise = || (0..FRAMES).map(|_| random.between(-1.0, 1.0) as f32).collect::<Vec<_>>();
    let input = [noise(), noise()];
    let (mut heard, mut frame, mut row_frame, mut next_row_frame) = (Vec::new(), 0, 0, 0);
    while frame < FRAMES {
        let first = frame % TICK_FRAMES;
        if first == 0 {
            let is_swept = frame % (30 * TICK_FRAMES) == 0;
            for band in (0..MAX_BANDS).filter(|_| is_swept) {
                let [centre_hz, width_hz] = [(); 2].map(|()| random.between(0.0, 10.0).exp());
                let resonator = Resonator::new(Band::new(centre_hz + 20.0, width_hz), 48_000.0);
                bank.tune(band, &resonator, [(); 4].map(|()| random.unit()));
            }
            bank.begin_tick(TICK_FRAMES, is_swept || !by_blocks);
        }
        let left = |frames: usize| (1.0 - frames as f32 / 70.0).max(0.0);
        if frame == next_row_frame {
            let bands = [5, 32, 32, 128][random.below(4)];
            bank.open(&Row::random(bands, &mut random), bands, left(frame - row_frame));
            (row_frame, next_row_frame) = (frame, frame + 1 + random.below(200));
        }
        let end = (frame + longest_span.min(TICK_FRAMES - first)).min(next_row_frame).min(FRAMES);
        let gains: Vec<_> = (frame..end).map(|frame| left(frame + 1 - row_frame)).collect();
        let mut output = vec![[0.0; MAX_SPAN_FRAMES]; outputs];
        let lefts = Left { gains: &gains, tuning: &vec![0.0; gains.len()] };
        bank.run(first, input.each_ref().map(|side| &side[frame..end]), lefts, &mut output);
        heard.extend((0..gains.len()).flat_map(|at| output.iter().map(move |it| it[at])));
        frame = end;
    }
    heard
}

#[test]
fn blocks_sound_as_frames_do_however_they_are_cut_and_on_every_processor() {
    for outputs in [1, 2, 4] {
        let [plain, heard] = [false, true].map(|it| play(Level::new(), outputs, it, TICK_FRAMES));
        let level = (plain.iter().map(|it| it * it).sum::<f32>() / plain.len() as f32).sqrt();
        let error = plain.iter().zip(&heard).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error > 0.0 && error < 1e-5 * level, "{outputs} outputs: {error} in {level}");
        for (simd, longest_span) in every_level().into_iter().zip([1, 5, 19, TICK_FRAMES]) {
            assert!(play(simd, outputs, true, longest_span) == heard, "{outputs}, {simd:?}");
        }
    }
}

#[test]
fn the_lowest_and_narrowest_bands_keep_the_rounding_of_frames() {
    let play = |by_blocks: bool| {
        let (mut bank, mut output) = (Bank::new(Response::all()), [[0.0; MAX_SPAN_FRAMES]]);
        bank.tune(0, &Resonator::new(Band::new(20.0, 1.0), 192_000.0), [1.0; 4]);
        bank.open(&"1".parse().unwrap(), 1, 0.0);
        bank.begin_tick(128, !by_blocks);
        let left = Left { gains: &[0.0; 128], tuning: &[0.0; 128] };
        bank.run(0, [&[0.3; 128]; 2], left, &mut output);
        output
    };
    assert!(play(true) == play(false) && play(true)[0][127] > 0.0);
}
