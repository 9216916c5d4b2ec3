//! Operations on packed words, against the vectors and against single bits.

use super::{pieces, unpack};
use crate::random::Random;
use crate::stream::*;

const LENGTH: u64 = 20_000;

fn pack(bits: &[bool], chunk: Chunk) -> u64 {
    // What lies beyond a chunk is unspecified, so it is filled with ones to show any leak.
    word_from_bus(bits[chunk.position as usize..][..chunk.count as usize].iter().copied())
        | !low_bits(chunk.count)
}

fn noise(random: &mut Random) -> Vec<bool> {
    (0..LENGTH).map(|_| random.word() & 1 == 1).collect()
}

/// Runs a stream's chunks, cut at random, through an operation.
fn in_chunks(seed: u64, mut operation: impl FnMut(Chunk) -> u64) -> Vec<bool> {
    let cuts = pieces(LENGTH, 150, &mut Random::new(seed, 9)).into_iter().flat_map(chunks);
    cuts.flat_map(|chunk| unpack(operation(chunk), chunk.count)).collect()
}

#[test]
fn bits_buses_and_words_convert() {
    assert_eq!(bus_from_word(0b1101), [true, false, true, true, false]);
    assert_eq!(word_from_bus(bus_from_word::<64>(0xDEAD_BEEF_0123_4567)), 0xDEAD_BEEF_0123_4567);
    assert_eq!([word_from_bit(false), word_from_bit(true)], [0, u64::MAX]);
    let levels =
        [0b00_000, 0b01_111, 0b11_000].map(|word| BitDac { offset: 3, size: 2 }.level(word));
    assert_eq!(levels, [-1.0, -1.0 / 3.0, 1.0]);
    assert_eq!(BitDac { offset: 0, size: 1 }.level(1), 1.0);
}

#[test]
fn the_stream_adder_matches_the_vector() {
    let vectors: serde_json::Value = serde_json::from_str(crate::testing::REFERENCE).unwrap();
    let word = |key: &str| {
        word_from_bus(vectors["stream_adder"][0][key].as_str().unwrap().chars().map(|it| it == '1'))
    };
    assert_eq!(StreamAdder::default().add(word("a"), word("b"), 64), word("out"));
}

#[test]
fn masked_logic_matches_its_twin() {
    let mut random = Random::new(1, 0);
    for logic in [Logic::Off, Logic::Not, Logic::And, Logic::Or, Logic::Xor, Logic::Mean] {
        let (a, b, mask) = (noise(&mut random), noise(&mut random), random.word() as u32);
        let mut kept = 0;
        let plain = (0..LENGTH as usize).map(|at| match logic {
            _ if mask >> (at % 32) & 1 == 0 => a[at],
            Logic::Off => a[at],
            Logic::Not => !a[at],
            Logic::And => a[at] & b[at],
            Logic::Or => a[at] | b[at],
            Logic::Xor => a[at] ^ b[at],
            Logic::Mean => {
                let sum = kept + u8::from(a[at]) + u8::from(b[at]);
                kept = sum % 2;
                sum >= 2
            }
        });
        let mut adder = StreamAdder::default();
        let tuned = in_chunks(0, |chunk| {
            logic.apply(chunk, pack(&a, chunk), pack(&b, chunk), mask, &mut adder)
        });
        assert!(plain.eq(tuned), "{logic:?}");
    }
}

#[test]
fn the_line_delays_and_loops() {
    let input = noise(&mut Random::new(2, 0));
    for delay in [1, 63, 64, 65, 5001] {
        let mut line = BitLine::default();
        let delayed = in_chunks(delay, |chunk| {
            line.record(pack(&input, chunk), chunk.count);
            line.past(delay + u64::from(chunk.count))
        });
        assert!(delayed[delay as usize..] == input[..(LENGTH - delay) as usize]);
        assert!(
            delayed[..delay as usize].windows(2).all(|pair| pair[0] != pair[1]),
            "silence first"
        );

        line.close_loop();
        let mut head = line.loop_start(delay);
        let invert = |_, bits: u64| Damaged { bits: !bits, rotten: 0 };
        let looped =
            in_chunks(3, |chunk| line.play_loop(chunk, &mut head, delay, true, invert).bits);
        let expected = (0..LENGTH)
            .map(|at| input[(LENGTH - delay + at % delay) as usize] ^ (at / delay % 2 == 0));
        assert!(expected.eq(looped), "a loop of {delay}");
    }
}

#[test]
fn damage_has_its_share_however_the_stream_is_cut() {
    let input = noise(&mut Random::new(3, 0));
    let damaged = |settings: DamageSettings, cuts| {
        let mut damage = Damage::new(Random::new(4, 0));
        damage.set(&settings);
        in_chunks(cuts, |chunk| damage.apply(chunk, pack(&input, chunk), RotKind::Flip).bits)
    };
    for rot_share in [0.0, 0.004, 0.03, 0.04, 0.5, 0.97, 1.0] {
        let settings = DamageSettings { rot_share, ..Default::default() };
        let flips = damaged(settings, 0).iter().zip(&input).filter(|(a, b)| a != b).count() as f64;
        let spread = (LENGTH as f64 * rot_share * (1.0 - rot_share)).sqrt();
        assert!(
            (flips - LENGTH as f64 * rot_share).abs() <= 4.0 * spread,
            "{flips} at {rot_share}"
        );
        for settings in [
            settings,
            DamageSettings {
                burst_bits: 10.0,
                jitter_chance: rot_share,
                slip_bits: 200,
                rot_share,
            },
        ] {
            assert!(damaged(settings, 1) == damaged(settings, 2), "{settings:?}");
        }
    }
}
