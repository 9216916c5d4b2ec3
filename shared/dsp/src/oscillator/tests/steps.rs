//! Live patterns against their plain twins.

use super::{RATE_HZ, Take, ensemble, largest_difference, live, plain, register};
use crate::oscillator::circuit::Circuit;
use crate::oscillator::short_delays::ShortDelays;
use crate::oscillator::{
    Ensemble, Feedback, MAX_DELAY_STEPS, Net, NodeGraph, Recipe, VoiceSettings,
};
use crate::random::Random;
use crate::stream::{BitDac, RAW_LEVEL};
use fearless_simd::dispatch;

/// Raw output at `stride` steps to the frame is every `stride`th state.
fn assert_plain(frames: usize, stride: usize, dac: BitDac, recipe: impl Fn(usize) -> Recipe) {
    let patch = |frame| live(recipe(frame), dac.offset, dac.size, RATE_HZ * stride as f64);
    let [heard, _] = Take::raw(frames).render(&mut ensemble(), patch);
    let states = plain::states(frames * stride, |step| recipe(step / stride / 32 * 32));
    let levels = states.iter().step_by(stride).map(|&state| dac.level(state) * RAW_LEVEL);
    let difference = largest_difference(&heard, &levels.collect::<Vec<_>>());
    assert!(difference < 1e-7, "{:?} through {dac:?} is off by {difference}", recipe(0));
}

#[test]
fn every_kind_steps_as_published() {
    let mut random = Random::new(1, 0);
    for case in 0..240 {
        let recipe = plain::recipe(case, &mut random);
        let offset = random.below(recipe.bits() as usize) as u32;
        let dac = BitDac { offset, size: 1 + random.below(16) as u32 };
        assert_plain(400, [1, 3, 8][case % 3], dac, |_| recipe);
    }
}

#[test]
fn a_register_that_goes_by_blocks_steps_as_published_also_after_new_taps() {
    for (width, taps) in [(15, 0x6000), (32, 0x8020_0003), (27, 0x0155_AA55)] {
        let recipe = |frame| register(Feedback::Linear, width, taps ^ (frame / 224) as u32, 5);
        assert_plain(640, 97, BitDac { offset: 0, size: 16 }, recipe);
    }
}

#[test]
fn short_delays_give_what_passes_over_whole_words_do_with_any_vectors() {
    let mut random = Random::new(4, 0);
    for seed in 0..200 {
        let net = Net::Random { nodes: 2 + random.below(15) as u32, seed };
        let graph = NodeGraph::new(net, [0; 4].map(|_| random.below(1 << (seed % 8)) as u32));
        let (circuit, nodes) = (Circuit::new(&graph), graph.nodes());
        let early = circuit.early.map(|steps| random.word() & steps);
        let plain = circuit.resolve(early, 64, |read| {
            let mut results = [0; _];
            for (index, node) in nodes.iter().enumerate() {
                results[index] = circuit.gate(index, read[node.inputs[0]], read[node.inputs[1]]);
            }
            results
        });
        let short = ShortDelays::new(&graph, &circuit);
        for level in crate::vectors::every_level() {
            let tuned =
                dispatch!(level, simd => short.resolve(simd, &circuit, &early, nodes.len(), 64));
            assert_eq!(tuned, plain, "{graph:?}");
        }
    }
}

#[test]
fn the_longest_delay_is_kept() {
    let recipe =
        Recipe::Network { net: Net::Ring4, delays: [MAX_DELAY_STEPS, 70_001, 131_072, 99] };
    assert_plain(2400, 256, BitDac { offset: 0, size: 4 }, |_| recipe);
}

#[test]
fn taps_delays_and_rules_change_without_a_restart() {
    let dac = BitDac { offset: 0, size: 8 };
    let turn = |frame: usize| (frame / 96) as u32;
    assert_plain(900, 1, dac, |frame| register(Feedback::Linear, 12, 0x829 ^ turn(frame), 77));
    for net in [Net::Ring4, Net::Cross2, Net::Nand2, Net::Random { nodes: 7, seed: 3 }] {
        assert_plain(900, 8, dac, |frame| Recipe::Network {
            net,
            delays: [3 + 150 * (turn(frame) % 3), 7, 80 - turn(frame), 5],
        });
    }
    assert_plain(900, 1, dac, |frame| Recipe::Automaton {
        rule: [30, 110, 45][turn(frame) as usize % 3],
        cells: 31,
        start: Some(1),
        seed: 0,
    });
}

#[test]
fn a_new_seed_restarts_a_register() {
    let patch = |seed| live(register(Feedback::Linear, 16, 0xB400, seed), 0, 16, RATE_HZ);
    let [changed, _] = Take::raw(640).render(&mut ensemble(), |at| patch(1 + at as u32 / 320));
    let [fresh, _] = Take::raw(320).render(&mut ensemble(), |_| patch(2));
    assert_eq!(changed[320..], fresh);
}

#[test]
fn a_frozen_automaton_starts_again_with_its_next_rule() {
    let patch = |rule| live(Recipe::Automaton { rule, cells: 13, start: None, seed: 4 }, 0, 8, 9e3);
    let [heard, _] = Take::raw(640).render(&mut ensemble(), |at| patch([0, 30][at.min(320) / 320]));
    assert!(heard[..320].iter().all(|&sample| sample == -RAW_LEVEL));
    assert!(heard[400..].iter().any(|&sample| sample > 0.0));
}

#[test]
fn neither_cuts_nor_earlier_notes_change_a_sample() {
    let (mut random, mut used) = (Random::new(2, 0), ensemble());
    for case in 0..12 {
        let patches: Vec<VoiceSettings> = (0..8)
            .map(|turn| VoiceSettings {
                in_tune: random.below(2) == 0,
                pitch_hz: random.between(30.0, 9000.0),
                ..live(
                    plain::recipe(case + turn / 2, &mut random),
                    0,
                    3,
                    10f64.powi(3 + case as i32 % 5),
                )
            })
            .collect();
        let patch = |frame: usize| patches[frame / 416 % patches.len()];
        let take = Take { stereo: 0.6, raw: case % 4 == 3, ..Take::clean(4000) };
        let whole = take.render(&mut ensemble(), patch);
        let cut = Take { block_frames: [1, 7, 33][case % 3], ..take }.render(&mut used, patch);
        assert!(whole == cut, "case {case}");
    }
}

#[test]
fn stereo_parts_the_channels_of_every_kind_and_keeps_their_level() {
    let power = |samples: &[f32]| samples.iter().map(|sample| sample * sample).sum::<f32>();
    for recipe in [
        register(Feedback::Linear, 7, 0x60, 1),
        register(Feedback::Carry, 20, 0xFFFF7, 1),
        Recipe::Network { net: Net::Cross2, delays: [13, 2, 0, 0] },
        Recipe::Automaton { rule: 30, cells: 11, start: None, seed: 1 },
    ] {
        for in_tune in [false, true] {
            let patch = |_| VoiceSettings { in_tune, ..live(recipe, 0, 2, 20_000.0) };
            let [mono, same] = Take::clean(32_000).render(&mut ensemble(), patch);
            let [left, right] =
                Take { stereo: 1.0, ..Take::clean(32_000) }.render(&mut ensemble(), patch);
            assert!(mono == same && mono == left);
            let shared: f32 = left.iter().zip(&right).map(|(left, right)| left * right).sum();
            assert!(shared.abs() < 0.2 * power(&left), "{recipe:?}");
            assert!((power(&right) / power(&left) - 1.0).abs() < 0.1, "{recipe:?}");
        }
    }
}

#[test]
fn voices_that_change_apart_take_turns_and_all_arrive() {
    let mut ensemble = Ensemble::new(RATE_HZ, 16);
    let recipe = |taps: usize| register(Feedback::Linear, 9, 0x100 + taps as u32, 1);
    for tick in 0..=16 {
        ensemble.begin(true, false, 0.0);
        for slot in 0..16 {
            let patch = live(recipe(if tick == 0 { 0 } else { 1 + slot }), 0, 1, RATE_HZ);
            ensemble.play(slot, &VoiceSettings { in_tune: true, ..patch }, &[1.0; 32]);
        }
        ensemble.finish(&mut [0.0; 32], &mut [0.0; 32]);
        let has_changed =
            |&slot: &usize| ensemble.snapshot(slot).unwrap().patch.recipe != recipe(0);
        assert_eq!((0..16).filter(has_changed).count(), tick);
    }
}
