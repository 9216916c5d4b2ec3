//! Operations on packed words, against the vectors and against single bits.

use super::{pieces, unpack};
use crate::random::Random;
use crate::stream::chance::Chance;
use crate::stream::jitter::Jitter;
use crate::stream::*;
use crate::vectors::every_level;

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
fn a_span_is_recorded_as_its_chunks_are() {
    let mut random = Random::new(5, 0);
    let input = noise(&mut random);
    // A loop that was held leaves the line at another place in its word than the stream.
    for lead_bits in [1, 37, 64] {
        let mut line = BitLine::default();
        line.record(u64::MAX, lead_bits);
        for span in pieces(LENGTH, 400, &mut random) {
            let mut words = chunks(span.clone()).map(|chunk| pack(&input, chunk));
            line.record_chunks(span, || words.next().unwrap());
        }
        assert!(in_chunks(0, |chunk| line.past(LENGTH - chunk.position)) == input, "{lead_bits}");
        assert_eq!(line.past(LENGTH + 1) & 1, 1);
    }
}

#[test]
fn a_span_is_damaged_as_its_chunks_are() {
    let mut random = Random::new(6, 0);
    let input = noise(&mut random);
    let cases = [(0.0, 0.0), (0.004, 0.0), (0.3, 0.0), (0.3, 90.0), (0.9, 700.0), (1.0, 0.0)];
    for (index, (rot_share, burst_bits)) in cases.into_iter().enumerate() {
        let kind = [RotKind::Low, RotKind::Flip, RotKind::High][index % 3];
        let jitter_chance = [0.01, 0.0][index % 2];
        let mut damage = Damage::new(Random::new(4, 0));
        damage.set(&DamageSettings { rot_share, burst_bits, jitter_chance, slip_bits: 200 });
        let (mut twin, mut rings) = (damage, [SpanRing::filled(u64::MAX); 2]);
        for span in pieces(LENGTH, 900, &mut random) {
            let mut words = chunks(span.clone()).map(|chunk| pack(&input, chunk));
            damage.apply_to_span(span.clone(), || words.next().unwrap(), kind, rings.each_mut());
            for chunk in chunks(span) {
                let Damaged { bits, rotten } = twin.apply(chunk, pack(&input, chunk), kind);
                let own = |word: u64| word & low_bits(chunk.count);
                let written = rings.each_ref().map(|ring| own(ring.read(chunk.position)));
                assert_eq!(written, [bits, rotten].map(own), "case {index}, {chunk:?}");
            }
        }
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

#[test]
fn jitter_reads_each_bit_from_where_its_twin_does() {
    let input = noise(&mut Random::new(5, 0));
    let (picks, distances) = (Random::new(6, 0), Random::new(6, 1));
    for (chance, simd) in
        [0.004, 0.45, 0.9, 1.0].into_iter().flat_map(|it| every_level().map(|simd| (it, simd)))
    {
        let mut slips = Chance::new(picks);
        slips.set(chance, 0.0);
        let slips = in_chunks(2, |chunk| slips.pick(chunk));
        for slip_bits in [1, 3, 50, MAX_SLIP_BITS] {
            let mut jitter = Jitter::new(picks, distances);
            jitter.simd = simd;
            jitter.set(chance, slip_bits);
            let tuned = in_chunks(1, |chunk| {
                jitter.past.write(chunk, pack(&input, chunk));
                jitter.read(chunk)
            });
            let (mut distances, mut lag) = (distances, 0);
            let plain = (0..input.len()).map(|at| {
                if slips[at] {
                    let drawn = distances.below(slip_bits as usize);
                    lag = if drawn < lag { drawn } else { drawn + 1 };
                }
                at.checked_sub(lag).map_or((at + lag) % 2 == 1, |from| input[from])
            });
            assert!(plain.eq(tuned), "a chance of {chance}, slips of up to {slip_bits}");
        }
    }
}

#[test]
fn a_short_loop_rots_and_slips_as_it_does_pass_by_pass() {
    let (mut random, mut lines) = (Random::new(7, 0), [(); 2].map(|()| BitLine::default()));
    let mut short_chunks = 0;
    for case in 0..300 {
        let settings = DamageSettings {
            rot_share: [0.0, 0.003, 0.2, 1.0][random.below(4)],
            burst_bits: [0.0, 9.0][random.below(2)],
            jitter_chance: [0.0, 0.004, 0.4, 1.0][random.below(4)],
            slip_bits: [1, 9, 70, MAX_SLIP_BITS][random.below(4)],
        };
        let kind = [RotKind::Low, RotKind::Flip, RotKind::High][random.below(3)];
        // Some loops reach back into forgotten time, and each changes its length half way.
        let (phrase, known_bits) = (random.word(), 1 + random.below(64) as u32);
        let lengths = [(); 2].map(|()| 1 + random.below(66) as u64);
        let [plain, tuned] = [0, 1].map(|way| {
            let (line, mut damage) = (&mut lines[way], Damage::new(Random::new(case, 1)));
            damage.set(&settings);
            line.forget();
            line.record(phrase, known_bits);
            line.close_loop();
            let mut head = line.loop_start(lengths[0]);
            let cuts = pieces(2000, 150, &mut Random::new(case, 2)).into_iter().flat_map(chunks);
            let play = |chunk: Chunk| {
                let (length, keep) =
                    (lengths[chunk.position as usize / 1000], chunk.position < 1600);
                let short = (way == 1)
                    .then(|| {
                        line.play_short_loop(chunk, &mut head, length, keep, &mut damage, kind)
                    })
                    .flatten();
                short_chunks += usize::from(short.is_some());
                let Damaged { bits, rotten } = short.unwrap_or_else(|| {
                    line.play_loop(chunk, &mut head, length, keep, |part, bits| {
                        damage.apply(part, bits, kind)
                    })
                });
                (bits & low_bits(chunk.count), rotten, head, line.past(64))
            };
            cuts.map(play).collect::<Vec<_>>()
        });
        assert!(plain == tuned, "{settings:?}, {kind:?}, loops of {lengths:?}");
    }
    assert!(short_chunks > 10_000, "{short_chunks}");
}

#[test]
fn both_ways_cut_a_range_into_the_same_chunks() {
    for (start, length) in (0..130).flat_map(|start| (0..200).map(move |length| (start, length))) {
        let mut visited = Vec::new();
        for_each_chunk(start..start + length, |chunk| visited.push(chunk));
        assert!(chunks(start..start + length).eq(visited), "{length} from {start}");
    }
}
