//! What a design grows into.

use super::SETTINGS;
use crate::feedback::{Design, Gene, GeneRange, Overrides, Plan, Sequence, Stability, Topology};
use std::collections::HashSet;

fn plan(design: Design) -> Plan {
    Plan::new(&design, &Overrides::default())
}

#[test]
fn delays_are_the_terms_of_the_sequence_folded_by_octaves() {
    let terms: [[u32; 6]; 9] = [
        [2, 3, 5, 7, 11, 13],
        [1, 2, 3, 5, 8, 13],
        [1, 2, 5, 14, 42, 132],
        [1, 3, 6, 10, 15, 21],
        [1, 4, 9, 16, 25, 36],
        [1, 5, 12, 22, 35, 51],
        [1, 6, 15, 28, 45, 66],
        [2, 4, 7, 11, 16, 22],
        [1, 5, 15, 34, 65, 111],
    ];
    let overrides = "1:term=1;2:term=2;3:term=3;4:term=4;5:term=5;6:term=6 octave=11;7:term=24";
    for (sequence, terms) in Sequence::ALL.into_iter().zip(terms) {
        let plan = Plan::new(&Design { sequence, ..SETTINGS.design }, &overrides.parse().unwrap());
        for size_s in [0.002, 0.3, 4.0, 64.0] {
            for (agent, term) in terms.into_iter().enumerate() {
                let delay_s = plan.delay_s(agent, size_s);
                assert!((0.001..=size_s.min(4.0)).contains(&delay_s));
                let octaves = (delay_s / size_s / f64::from(term)).log2();
                assert!((octaves - octaves.round()).abs() < 1e-9, "{sequence:?} {term}");
            }
        }
    }
}

#[test]
fn topologies_have_their_shape_and_rows_of_unit_energy() {
    for (topology, agents) in Topology::ALL.into_iter().flat_map(|t| [2, 5, 16].map(|n| (t, n))) {
        let plan = plan(Design { topology, agents, ..SETTINGS.design });
        let is_triangular = matches!(topology, Topology::Lower | Topology::Upper);
        for (to, from) in (0..agents).flat_map(|to| (0..agents).map(move |from| (to, from))) {
            let is_linked = plan.link(from, to) != 0.0;
            let expected = match topology {
                Topology::Full => true,
                Topology::Diagonal => from == to,
                Topology::Ring => to == (from + 1) % agents,
                Topology::AntiDiagonal => from + to == agents - 1,
                Topology::Lower => from <= to,
                Topology::Upper => from >= to,
                Topology::Random => is_linked,
            };
            assert_eq!(is_linked, expected, "{topology:?}");
            let product: f32 = (0..agents).map(|k| plan.link(k, to) * plan.link(k, from)).sum();
            if from == to || !is_triangular {
                assert!((product - f32::from(from == to)).abs() < 1e-5, "{topology:?}");
            }
        }
    }
}

#[test]
fn seeds_use_every_choice_and_stay_in_range() {
    let plans: Vec<_> =
        (0..200).map(|seed| plan(Design { seed, agents: 16, ..SETTINGS.design })).collect();
    for gene in Gene::ALL {
        let seen: HashSet<_> =
            plans.iter().flat_map(Plan::genomes).map(|genome| genome[gene]).collect();
        let (low, high) = gene.range().limits();
        assert!(seen.iter().all(|value| (low..=high).contains(value)), "{gene:?}");
        if let GeneRange::Words(words) = gene.range() {
            assert_eq!(seen.len(), words.len(), "{gene:?}");
        }
    }
}

#[test]
fn the_number_of_agents_and_the_stabiliser_change_nothing_else() {
    let large = plan(Design { agents: 16, stability: Stability::Peak, ..SETTINGS.design });
    for (small, large) in plan(SETTINGS.design).genomes().iter().zip(large.genomes()) {
        assert_eq!(Gene::Stabiliser.format(large[Gene::Stabiliser]), "peak");
        assert!(
            Gene::ALL.iter().all(|&gene| gene == Gene::Stabiliser || small[gene] == large[gene])
        );
    }
}

#[test]
fn what_every_seed_grows_is_fixed() {
    let mut digest = 0u64;
    for seed in (0..65_536).step_by(257) {
        let plan = plan(Design { seed, agents: 16, ..SETTINGS.design });
        for (agent, genome) in plan.genomes().iter().enumerate() {
            let genes = Gene::ALL.iter().map(|&gene| genome[gene] as u64);
            let links = (0..16).map(|from| plan.link(from, agent).to_bits().into());
            digest = genes.chain(links).fold(digest, |sum, x| sum.wrapping_mul(1_000_003) ^ x);
        }
    }
    assert_eq!(digest, 1_791_245_683_166_939_862);
}
