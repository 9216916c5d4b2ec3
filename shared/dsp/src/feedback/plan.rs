//! A whole network on paper.

use super::genes::{Gene, Genome};
use super::seed::{Purpose, Temperament};
use super::topology::GainMatrix;
use super::{Design, MAX_AGENTS, Overrides};

const SHORTEST_DELAY_S: f64 = 0.001;
const LONGEST_DELAY_S: f64 = 4.0;

/// The agents and wiring that a design grows.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) temperament: Temperament,
    pub(super) wiring: GainMatrix,
    agents: usize,
    genomes: [Genome; MAX_AGENTS],
    /// Each delay as a share of the size.
    lengths: [f64; MAX_AGENTS],
}

impl Plan {
    /// Grows a plan, without allocating.
    pub fn new(design: &Design, overrides: &Overrides) -> Self {
        let agents = design.agents.clamp(2, MAX_AGENTS);
        let temperament = Temperament::new(design.seed);
        let genomes: [Genome; _] = std::array::from_fn(|agent| {
            let mut genome = temperament.grow(agent, design.stability);
            for gene in Gene::ALL {
                genome.set(gene, overrides.get(agent, gene).unwrap_or(genome[gene]));
            }
            genome
        });
        let lengths = genomes.map(|genome| {
            let term = design.sequence.term(genome[Gene::Term] as u64);
            term as f64 / (term.next_power_of_two() << genome[Gene::Octave]) as f64
        });
        let wiring = design.topology.wiring(agents, temperament.random(Purpose::Wiring, 0));
        Self { temperament, wiring, agents, genomes, lengths }
    }

    /// The genes of each agent.
    pub fn genomes(&self) -> &[Genome] {
        &self.genomes[..self.agents]
    }

    /// The gain from one agent into another, at 100 % feedback.
    pub fn link(&self, from: usize, to: usize) -> f32 {
        self.wiring[to][from]
    }

    /// An agent's delay: its term of the sequence, folded by octaves to between 1 ms and the size.
    pub fn delay_s(&self, agent: usize, size_s: f64) -> f64 {
        let mut delay_s = self.lengths[agent] * size_s.max(2.0 * SHORTEST_DELAY_S);
        while delay_s < SHORTEST_DELAY_S {
            delay_s *= 2.0;
        }
        // A size that follows a slow tempo can be longer than the lines.
        while delay_s > LONGEST_DELAY_S {
            delay_s /= 2.0;
        }
        delay_s
    }

    /// The longest that a sound can take to pass through one agent.
    pub(super) fn longest_pass_s(&self, size_s: f64) -> f64 {
        let passes = self.genomes().iter().enumerate();
        passes
            .map(|(agent, genome)| self.delay_s(agent, size_s) + genome.process().memory_s())
            .fold(0.0, f64::max)
    }
}
