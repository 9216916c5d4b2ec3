//! Notes with memory that are worked out together.

use super::memory::{Twin, network_with_memory};
use super::*;
use crate::gates::inputs::Inputs;
use crate::gates::schedule::wire_of;
use crate::gates::sequential::{Evaluator, LANES};
use crate::gates::{RhythmSource, step_ceiling_hz};
use crate::vectors::every_level;

#[test]
fn each_lane_is_the_twin_with_its_own_paint_and_pace_on_every_processor() {
    let mut random = Random::new(21, 0);
    for (case, simd) in (0..48).zip(every_level().into_iter().cycle()) {
        let network = network_with_memory(&mut random);
        let gates = network.gates().len();
        let mut evaluator = Evaluator::new(gates);
        evaluator.simd = simd;
        evaluator.load(&network);
        let mut notes = Vec::new();
        for _ in 0..[4, 5, LANES][case % 3] {
            let (mut paint, mut forced) = (Paint::default(), vec![None; gates]);
            let (number, bit) =
                (random.below(gates), [None, Some(false), Some(true)][random.below(3)]);
            paint.set(number, bit);
            forced[number] = bit;
            evaluator.add_lane(&forced);
            notes.push((Twin::new(&network), paint, random.word() >> 33));
        }
        for _ in 0..4 {
            let counts = [(); LANES].map(|()| [0, 1, 32, random.below(32) as u32][random.below(4)]);
            for (lane, (.., count)) in notes.iter().enumerate() {
                evaluator.set_inputs(lane, &Inputs::default().words(*count, 32), 0);
            }
            evaluator.run(&counts);
            for (lane, (twin, paint, count)) in notes.iter_mut().enumerate() {
                for place in 0..counts[lane] {
                    let bit = |number| evaluator.word(lane, wire_of(number)) >> place & 1 == 1;
                    let bits: Vec<_> = (0..gates).map(bit).collect();
                    assert_eq!(bits, twin.step(&network, paint, *count), "{case}, lane {lane}");
                    *count += 1;
                }
            }
        }
    }
}

#[test]
fn announcing_the_voices_changes_no_sample() {
    const VOICES: usize = 19;
    let mut random = Random::new(22, 0);
    for case in 0..6 {
        let circuit =
            Circuit { network: network_with_memory(&mut random), paint: Paint::default() };
        let render = |announces: bool| {
            let (mut synth, song, mut heard) =
                (Synth::new(48_000.0, VOICES), Song::default(), vec![]);
            for span in 0..12 {
                let settings_of = |slot: usize| {
                    let note = 10.0 + 4.0 * slot as f64;
                    let pace =
                        Pace { clock_hz: 3e4, tune: Tune::Track, note, key: note, start: 0.0 };
                    let (damage, seed) = (((slot + span / 3) % 4) as f64 / 40.0, slot as u64);
                    let variation = u32::from(slot == span / 2);
                    let bend = Bend { variation, damage, seed, touch: None };
                    VoiceSettings { pace, bend, probe: None, spread: 0.5 }
                };
                let frame = 32 * span as u64;
                for slot in 0..VOICES {
                    let source = [RhythmSource::Key, RhythmSource::Fixed][slot % 2];
                    synth.set_rhythm(slot, Rhythm::new(source, 3, None), &song);
                    if announces {
                        synth.announce_voice(slot, &circuit, &settings_of(slot), &song, frame, 32);
                    }
                }
                for slot in 0..VOICES {
                    synth.add_voice(slot, &circuit, &settings_of(slot), &[1.0; 32], &song, frame);
                }
                let (mut left, mut right) = ([0.0; 32], [0.0; 32]);
                synth.finish(&mut left, &mut right);
                heard.extend(left.into_iter().chain(right));
            }
            heard
        };
        let alone = render(false);
        assert!(deviation(&alone) > 0.0 && render(true) == alone, "case {case}");
    }
}

#[test]
fn memory_keeps_its_ceiling_while_a_variation_waits() {
    let chain = r#",[["xor",0,{"was":1}]]"#.repeat(1999);
    let network: Network = format!(r#"[[["not_xor",{{"was":2000}},31]]{chain}]"#).parse().unwrap();
    let mut player = Player::new(&network, 48_000.0, 700_000.0, true);
    player.run(32);
    player.settings.bend.damage = 1e-6;
    player.run(32);
    player.settings.bend.variation = 1;
    player.run(64);
    let reading = player.synth.reading(0).unwrap();
    assert_eq!(reading.bend.variation, 0);
    assert!(reading.count as f64 <= step_ceiling_hz(&network, false) * 128.0 / 48_000.0 + 1.0);
}
