//! Memory gates and `was`, against a plain twin that goes one gate and one count at a time.

use super::*;
use crate::gates::{Bender, Element, Function, Memory, Operand, Simulator, step_ceiling_hz};

/// Each gate's value and its operand `b` at the count before.
pub struct Twin(Vec<(bool, bool)>);

impl Twin {
    pub fn new(network: &Network) -> Self {
        Self(vec![(false, false); network.gates().len()])
    }

    pub fn step(&mut self, network: &Network, paint: &Paint, count: u64) -> Vec<bool> {
        let mut before: Vec<bool> = (0..32).map(|bit| count >> bit & 1 == 1).collect();
        let mut now = Vec::new();
        for layer in network.layers() {
            for number in layer.clone() {
                let (element, (last, last_b)) = (network.element(number), self.0[number]);
                let [a, b] = element.operands.map(|operand| match operand {
                    Operand::Place(place) => before[place as usize],
                    Operand::Was(gate) => self.0[gate as usize].0,
                });
                let value = match element.function {
                    Function::Logic(op) => op.table() >> (3 - 2 * a as u8 - b as u8) & 1 == 1,
                    Function::Memory(Memory::Latch) if b => a,
                    Function::Memory(Memory::FlipFlop) if b && !last_b => a,
                    Function::Memory(Memory::Toggle) if b && !last_b && a => !last,
                    Function::Memory(Memory::SetReset) if a || b => !b,
                    Function::Memory(_) => last,
                };
                let forced = paint.forced().iter().find(|(painted, _)| *painted == number);
                now.push((forced.map_or(value, |&(_, bit)| bit), b));
            }
            before = now[layer.clone()].iter().map(|&(value, _)| value).collect();
        }
        self.0 = now;
        self.0.iter().map(|&(value, _)| value).collect()
    }

    /// The raw output at the next count.
    pub fn sample(&mut self, player: &Player, count: u64) -> f32 {
        let heard = player.settings.probe.map_or(player.network.outputs(), |it| it..it + 1);
        let bits = &self.step(&player.network, &player.paint, count)[heard];
        let value = bits.iter().rev().fold(0, |value, &bit| value << 1 | u32::from(bit));
        (f64::from(value) / f64::from((1 << bits.len()) - 1) * 2.0 - 1.0) as f32 * 0.25
    }
}

/// Up to a third of the gates have memory, and up to a third of the operands are `was`.
pub fn network_with_memory(random: &mut Random) -> Network {
    let mut layers = blind_network(random).to_elements();
    let (gates, [rarity, was_rarity]) =
        (layers.concat().len(), [(); 2].map(|()| 3 + random.below(20)));
    for element in layers[0].iter_mut().filter(|_| gates % 4 != 0) {
        element.operands = [(); 2].map(|()| Operand::Place(random.below(9) as u16));
    }
    for (number, Element { function, operands }) in layers.iter_mut().flatten().enumerate() {
        if number == 0 || random.below(rarity) == 0 {
            *function = Function::Memory(Memory::ALL[random.below(4)]);
        }
        for operand in operands {
            if random.below(was_rarity) == 0 {
                *operand = Operand::Was(random.below(gates) as u16);
            }
        }
    }
    Network::from_elements(&layers).unwrap()
}

fn samples(text: &str, count: usize) -> String {
    Simulator::new(&text.parse().unwrap()).samples(count).iter().map(u32::to_string).collect()
}

#[test]
fn each_kind_does_what_its_table_says() {
    // Bit 0 is 0101…, bit 1 is 0011…, and bit 2 is 00001111….
    assert_eq!(samples(r#"[[["latch",0,1]]]"#, 12), "000111011101");
    assert_eq!(samples(r#"[[["flip_flop",2,1]]]"#, 12), "000000111100");
    assert_eq!(samples(r#"[[["toggle",2,0]]]"#, 16), "0000011000000110");
    assert_eq!(samples(r#"[[["set_reset",0,2]]]"#, 12), "011100000111");
    assert_eq!(samples(r#"[[["not_a",{"was":1},0]]]"#, 6), "101010");
    assert_eq!(samples(r#"[[["one",0,0]],[["toggle",0,0]]]"#, 4), "1111", "a first 1 is a rise");
    assert_eq!(samples(r#"[[["not_or",{"was":1},{"was":2}],["a",{"was":1},0]]]"#, 7), "1201201");
}

#[test]
fn the_simulator_is_the_twin_at_every_gate() {
    let mut random = Random::new(11, 0);
    for case in 0..150 {
        let (network, first) = (network_with_memory(&mut random), random.word() >> 33);
        assert_eq!(network.to_string().parse().as_ref(), Ok(&network));
        let (mut twin, mut simulator) = (Twin::new(&network), Simulator::new(&network));
        for first in (first..).step_by(64).take(5) {
            let words = simulator.run(first);
            for lane in 0..64 {
                let bits: Vec<_> = words.iter().map(|word| word >> lane & 1 == 1).collect();
                assert_eq!(bits, twin.step(&network, &Paint::default(), first + lane), "{case}");
            }
        }
    }
}

#[test]
fn raw_output_is_the_twin_through_paint_and_probes_however_it_is_cut() {
    let mut random = Random::new(12, 0);
    for case in 0..100 {
        let network = network_with_memory(&mut random);
        let mut player = Player::new(&network, 8000.0, 8000.0, true);
        player.longest_span = [1, 3, 256][case % 3];
        // The second note shows that the first leaves nothing behind.
        for _ in 0..2 {
            let (mut twin, mut heard, mut expected) =
                (Twin::new(&network), Vec::<f32>::new(), vec![]);
            player.synth.restart();
            for _ in 0..5 {
                let (frames, gates) = (1 + random.below(200), network.gates().len());
                let counts = heard.len() as u64..(heard.len() + frames) as u64;
                expected.extend(counts.map(|count| twin.sample(&player, count)));
                heard.extend(&player.run(frames)[0]);
                player.paint = Paint::default();
                player.paint.set(random.below(gates), Some(random.below(2) == 1));
                player.settings.probe = Some(random.below(2 * gates)).filter(|&it| it < gates);
                player.synth.forget_circuit();
            }
            let heard = heard.iter().skip(player.synth.latency_frames());
            assert!(heard.zip(&expected).all(|(heard, expected)| heard == expected), "{case}");
        }
    }
}

/// Counts to three, whatever the counter's bits are.
const BY_THREE: &str = r#"[[["not_or",{"was":1},{"was":2}],["a",{"was":1},0]]]"#;

#[test]
fn a_counter_over_the_ceiling_drops_by_octaves_and_misses_no_count() {
    let network: Network = BY_THREE.parse().unwrap();
    assert_eq!(step_ceiling_hz(&network, false), 2_048_000.0);
    for (clock_hz, counts_per_frame) in [(1_920_000.0, 40), (2_112_000.0, 22), (12_288_000.0, 32)] {
        let heard = Player::new(&network, 48_000.0, clock_hz, true).play(500);
        for (frame, sample) in heard.into_iter().enumerate() {
            let expected = [1.0, 2.0, 0.0][frame * counts_per_frame % 3] / 6.0 - 0.25;
            assert!((sample - expected).abs() < 1e-6, "{clock_hz} Hz, frame {frame}");
        }
    }
}

#[test]
fn a_song_that_wavers_costs_no_count_and_one_that_jumps_empties_the_memory() {
    let network: Network = BY_THREE.parse().unwrap();
    let count_at = |player: &Player| player.synth.reading(0).unwrap().count;
    let third = |player: &Player| {
        let mut simulator = Simulator::resume(&network, player.synth.memory(0).clone());
        u64::from(simulator.run(0)[0].trailing_zeros())
    };
    let mut player = Player::new(&network, 48_000.0, 7040.0, true);
    player.settings.pace.tune = Tune::Tempo;
    for step in 0..50 {
        player.song.position_beats = [0.0, 0.002, -0.001][step % 3];
        player.run(320);
        assert_eq!((count_at(&player) + third(&player)) % 3, 0, "step {step}");
    }
    for (tune, position_beats) in [(Tune::Tempo, 5.0), (Tune::Tempo, 6.0), (Tune::Track, 7.0)] {
        let mut player = Player::new(&network, 8192.0, 8192.0, true);
        player.settings.pace.tune = tune;
        player.run(63);
        (player.song.position_beats, player.song.jumped) = (position_beats, true);
        player.run(30);
        // 31 counts have begun since the jump, or else 93 since the start.
        assert_eq!(third(&player), if tune == Tune::Tempo { 2 } else { 0 });
    }
}

#[test]
fn clean_output_does_not_depend_on_the_spans() {
    let mut random = Random::new(13, 0);
    for case in 0..12 {
        let network = network_with_memory(&mut random);
        let render = |longest_span| {
            let mut player = Player::new(&network, 44_100.0, [7040.0, 2e6][case % 2], false);
            player.settings.pace.tune = [Tune::Tempo, Tune::Track, Tune::Track][case % 3];
            (player.longest_span, player.settings.spread) = (longest_span, 0.5);
            let bend_more = |step: u32| {
                player.settings.bend.damage = f64::from(step % 4) / 50.0;
                player.settings.bend.variation = u32::from(step == 5);
                player.settings.pace.note = 69.0 + 3.0 * f64::from(step);
                player.run(101)
            };
            (0..12).map(bend_more).collect::<Vec<_>>()
        };
        assert!(render(256) == render(3), "case {case}");
    }
}

#[test]
fn a_mutant_keeps_its_memory_and_a_variation_has_none() {
    let text = r#"[[["one",0,0],["a",3,3],["a",5,9]],[["toggle",0,1],["flip_flop",2,1]]]"#;
    let network: Network = text.parse().unwrap();
    let sound = |network: &Network| Simulator::new(network).samples(16_384);
    for mutant in (0..10).map(|seed| network.mutated(seed)) {
        assert_eq!((0..5).filter(|&it| mutant.element(it) != network.element(it)).count(), 1);
        assert!(mutant.has_memory() && sound(&mutant) != sound(&network));
    }
    assert!(!Bender::default().vary(&network, 1).has_memory());
}

#[test]
fn a_faulty_was_is_refused_with_its_place_and_cause() {
    for (operand, cause) in [
        (r#"{"was":0}"#, "gates count from 1"),
        (r#"{"was":3}"#, "was 3 is out of range: the gates end at 2"),
        (r#"{"was":-1}"#, "out of range"),
        (r#"{"was":1.5}"#, "a whole number"),
        (r#"{"is":1}"#, r#"expected "was""#),
        (r#"{was:1}"#, r#"expected "was""#),
        (r#"{"was" 1}"#, "a colon"),
        (r#"{"was":1"#, "expected }"),
    ] {
        let text = format!(r#"[[["a",0,0]],[["latch",0,{operand}]]]"#);
        let message = text.parse::<Network>().unwrap_err().to_string();
        assert!(message.starts_with("layer 1, gate 0: ") && message.contains(cause), "{message}");
    }
    let loose: Network = "[[[\"Flip_Flop\", { \"WAS\" :\r\n1.0, }, 2]]]".parse().unwrap();
    assert_eq!(loose.to_string(), r#"[[["flip_flop",{"was":1},2]]]"#);
}
