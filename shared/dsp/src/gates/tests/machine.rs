//! Compiled programs, against the interpreter.

use super::*;
use crate::gates::compiler::Compiler;
use crate::gates::inputs::{HighCounter, Inputs};
use crate::gates::machine::{BLOCK_COUNTS, Machine};
use crate::gates::program::Program;
use crate::stream::SpanRing;
use crate::vectors::every_level;

#[test]
fn any_number_of_blocks_is_the_interpreter_under_any_counters_on_every_processor() {
    let (mut random, mut program) = (Random::new(31, 0), Program::with_room());
    let (mut compiler, mut machine) = (Compiler::new(), Machine::new());
    for (case, simd) in (0..140).zip(every_level().into_iter().cycle()) {
        let network = match case % 3 {
            0 => blind_network(&mut random),
            _ => Network::grown(32, &[90, 60, 24], case).unwrap(),
        };
        compiler.compile(&network, network.outputs(), &mut program);
        let high = HighCounter {
            split: 1 + random.below(14) as u32,
            origin: u128::from(random.word()) << 32,
            per_position: u128::from(random.word()) << random.below(7),
        };
        let high = (case % 5 != 0).then_some(high);
        let inputs = Inputs { skipped_bits: random.below(4) as u32, high };
        let (first, mut rings) = (random.word() >> 30, [SpanRing::filled(0); 24]);
        machine.simd = simd;
        let end = machine.run(&program, first..first + 1 + case % 7, inputs, &mut rings);
        assert!(end > first + case % 7);
        for position in (first * BLOCK_COUNTS..end * BLOCK_COUNTS).step_by(23) {
            let shown = program.taps.iter().zip(&rings).filter(|(_, ring)| ring.bit(position));
            let sample = shown.fold(program.base, |sample, (tap, _)| sample + tap.weight);
            let bits = interpret(&network, &Paint::default(), inputs.count_at(position));
            let plain = bits[network.outputs()].iter().rev().fold(0, |sum, bit| sum << 1 | bit);
            assert_eq!(sample as u64, plain, "case {case}");
        }
    }
}

#[test]
fn a_network_with_too_many_wires_for_the_widest_steps_takes_narrower_ones() {
    // Each gate of the second layer reads the first from both ends, which keeps all of it alive.
    let xor = |x: usize, y: usize| Gate { op: Op::from_table(6), operands: [x as u16, y as u16] };
    let and = |x: usize, y: usize| Gate { op: Op::from_table(1), ..xor(x, y) };
    let mut layers = vec![(0..2040).map(|place| and(place % 7, 7 + place % 5)).collect::<Vec<_>>()];
    while layers[layers.len() - 1].len() > 24 {
        let before = layers[layers.len() - 1].len();
        layers.push((0..before / 2).map(|place| xor(place, before - 1 - place)).collect());
    }
    let network = Network::new(&layers).unwrap();
    let mut player = Player::new(&network, 8000.0, 640_000.0, true);
    for (frame, sample) in (0..).zip(player.play(100)) {
        assert!((sample - plain_sample(&network, &player.paint, 80 * frame)).abs() < 1e-6);
    }
}
