//! Growing and bending networks.

use super::*;
use crate::gates::{Bender, Touch};

/// A network without constants, so that forced gates stand out.
fn lattice(widths: &[usize]) -> Network {
    let gate = Gate { op: Op::from_table(6), operands: [0, 1] };
    Network::new(&widths.iter().map(|&width| vec![gate; width]).collect::<Vec<_>>()).unwrap()
}

fn forced(network: &Network, bend: Bend, bit: bool) -> Vec<usize> {
    let gates = Bender::default().bend(network, &Paint::default(), &bend).gates().to_vec();
    (0..gates.len()).filter(|&number| gates[number].op == Op::constant(bit)).collect()
}

/// How much the first 256 samples move, out of 0.25.
fn loudness(network: &Network) -> f32 {
    let samples = (0..4).flat_map(|part| {
        let words = network.trace(std::array::from_fn(|lane| 64 * part + lane as u64));
        let bits = words[network.outputs()].to_vec();
        (0..64).map(move |lane| {
            let value = bits.iter().rev().fold(0, |value, word| value << 1 | word >> lane & 1);
            value as f32 / ((1u64 << bits.len()) - 1) as f32 / 2.0
        })
    });
    deviation(&samples.collect::<Vec<_>>())
}

fn assert_variations_sound(network: &Network, variations: impl Iterator<Item = u32>) {
    let mut bender = Bender::default();
    for variation in variations {
        let varied = bender.vary(network, variation);
        let layers: Vec<_> =
            varied.layers().iter().map(|layer| varied.gates()[layer.clone()].to_vec()).collect();
        let reread = Network::new(&layers).unwrap();
        assert_eq!((reread.inputs(), reread.layers()), (network.inputs(), network.layers()));
        let level = loudness(varied);
        assert!(level > 0.03, "variation {variation} of {:?}: {level}", network.layers());
    }
}

#[test]
fn variations_keep_the_shape_and_sound_whatever_it_is() {
    let mut random = Random::new(3, 0);
    let mut shapes = vec![vec![1], vec![1; 4096], [vec![2; 500], vec![24]].concat()];
    shapes.extend((0..200).map(|_| random_widths(&mut random, 40, 20)));
    for widths in shapes {
        let network = Network::grown(1 + random.below(32), &widths, 0).unwrap();
        assert_variations_sound(&network, (0..10).map(|_| 1 + random.below(65_535) as u32));
    }
}

#[test]
fn every_variation_of_the_usual_shape_sounds() {
    assert_variations_sound(&Network::grown(16, &USUAL_WIDTHS, 0).unwrap(), 1..=65_535);
}

#[test]
fn a_mutation_changes_one_gate_and_the_sound() {
    let network = Network::grown(16, &USUAL_WIDTHS, 9).unwrap();
    let sound = |network: &Network| Player::new(network, 8000.0, 8000.0, true).play(4096);
    for seed in 0..20 {
        let mutant = network.mutated(seed);
        assert_eq!(mutant.gates().iter().zip(network.gates()).filter(|(a, b)| a != b).count(), 1);
        assert!(sound(&mutant) != sound(&network) && deviation(&sound(&mutant)) > 0.01);
    }
}

#[test]
fn damage_grows_gate_by_gate_in_an_order_drawn_from_the_seed() {
    let network = lattice(&[50, 40, 10]);
    let damaged = |damage, seed| forced(&network, Bend { damage, seed, ..Bend::default() }, false);
    let mut before = Vec::new();
    for percent in 0..=100 {
        let now = damaged(percent as f64 / 100.0, 1);
        assert!(now.len() == percent && before.iter().all(|number| now.contains(number)));
        before = now;
    }
    assert_ne!(damaged(0.2, 1), damaged(0.2, 2));
}

#[test]
fn a_finger_covers_the_cells_that_it_overlaps() {
    let network = lattice(&[10, 10, 10, 10, 4]);
    let touched = |x, y, size| {
        let touch = Some(Touch { bit: true, x, y, size });
        forced(&network, Bend { touch, ..Bend::default() }, true)
    };
    assert_eq!(touched(0.0, 0.0, 0.0), [0]);
    assert_eq!(touched(1.0, 1.0, 0.0), [43]);
    assert_eq!(touched(0.3, 0.55, 0.0), [15]);
    assert_eq!(touched(0.5, 0.55, 0.15), [15, 24, 25, 26, 35]);
    assert_eq!(touched(0.5, 0.5, 1.0).len(), 44);
}
