//! From an agent's sound to a push on a process.

use super::genes::{Gene, Genome};
use super::hop::{HOP_S, RATE_HZ};
use crate::listen::{Listener, Mapping};

/// How many response times it takes to get used to a sound.
const HABIT_RESPONSES: f64 = 3.0;
/// Changes much smaller than this are not magnified.
const LEAST_RANGE: f64 = 0.04;

/// A listener that gets used to what it hears, and reports how the present differs from that.
/// Whatever the sound settles on thus becomes the middle, and small changes start to steer.
#[derive(Clone, Debug)]
struct Ear {
    listener: Listener,
    usual: f64,
    deviation: f64,
    /// Hops heard so far: a young mean must not be dragged down by the silence before it.
    age: f64,
}

impl Ear {
    fn new() -> Self {
        Self { listener: Listener::new(RATE_HZ), usual: 0.0, deviation: 0.0, age: 0.0 }
    }

    fn clear(&mut self) {
        self.listener.clear();
        (self.usual, self.deviation, self.age) = Default::default();
    }

    fn report(&mut self, response_s: f64) -> f32 {
        self.age += 1.0;
        let share = (f64::from(HOP_S) / (HABIT_RESPONSES * response_s)).max(1.0 / self.age);
        // The offsets keep both means clear of subnormal numbers.
        let novelty = f64::from(self.listener.value()) + 1e-9 - self.usual;
        self.usual += share * novelty;
        self.deviation += share * (novelty.abs() + 1e-9 - self.deviation);
        (0.5 + novelty / (4.0 * self.deviation + LEAST_RANGE)).clamp(0.0, 1.0) as f32
    }
}

/// One or two ears, and the curve after them.
#[derive(Clone, Debug)]
pub(super) struct Steering {
    ears: [Ear; 2],
    mapping: Mapping,
}

impl Steering {
    pub fn new() -> Self {
        Self { ears: [Ear::new(), Ear::new()], mapping: Mapping::default() }
    }

    pub fn clear(&mut self) {
        self.ears.iter_mut().for_each(Ear::clear);
        self.mapping = Mapping::default();
    }

    /// The listeners that are in use, ready for the next hop.
    #[inline]
    pub fn listeners(
        &mut self,
        genome: &Genome,
        response_s: f64,
    ) -> impl Iterator<Item = &mut Listener> {
        let ears = &mut self.ears[..if genome[Gene::Join] == 0 { 1 } else { 2 }];
        for (ear, gene) in ears.iter_mut().zip([Gene::Listener, Gene::Second]) {
            ear.listener.set(genome.feature(gene), response_s);
        }
        ears.iter_mut().map(|ear| &mut ear.listener)
    }

    /// The mapped value, in 0..1, once they have heard that hop.
    pub fn report(&mut self, genome: &Genome, response_s: f64) -> f32 {
        let mut ask = |ear: usize| self.ears[ear].report(response_s);
        let first = ask(0);
        // Zadeh's fuzzy and, or and xor. The xor is doubled about 0.5, where it rests.
        let joined = match genome[Gene::Join] {
            0 => first,
            1 => first.min(ask(1)),
            2 => first.max(ask(1)),
            _ => {
                let second = ask(1);
                2.0 * first.min(1.0 - second).max(second.min(1.0 - first)) - 0.5
            }
        };
        self.mapping.apply(genome.curve(), joined)
    }
}
