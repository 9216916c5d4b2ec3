//! What `excite` does to the whole network.
//!
//! The exciter rouses an agent when the mix grows faint, and evens out its level. It also listens
//! to the mix's heterogeneity, and changes the mood sooner the less there is to hear: that is what
//! gives a seed sections, where the agents alone would give it one texture.

use super::draw::{choose, spread};
use super::hop::{HOP_FRAMES, HOP_S, Hop, RATE_HZ, follow, power};
use super::seed::{Purpose, Temperament};
use crate::listen::{Feature, Listener};
use crate::random::Random;

/// The output power below which an agent is roused, and the one that the lift leans towards.
const FAINT_POWER: f32 = 0.014 * 0.014;
const USUAL_POWER: f32 = 0.13 * 0.13;
const ROUSE_EVERY_S: f32 = 0.25;

/// What the agents share for one section.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mood {
    /// Added to every push, as far as the adaptation allows.
    pub lean: f32,
    /// Factors on the rate of the bursts, and on the level that agents seek.
    pub pace: f32,
    pub energy: f32,
    /// The time, in sizes.
    pub clock: f64,
}

impl Mood {
    const CALM: Self = Self { lean: 0.0, pace: 1.0, energy: 1.0, clock: 0.0 };
}

#[derive(Clone, Debug)]
pub(super) struct Exciter {
    listener: Listener,
    random: Random,
    power: f32,
    slow_power: f32,
    wait_s: f32,
    turn: usize,
    /// Brings the next mood when it reaches 1.
    boredom: f32,
    aim: Mood,
    pub mood: Mood,
}

impl Exciter {
    pub fn new() -> Self {
        let mut listener = Listener::new(RATE_HZ);
        listener.set(Feature::Heterogeneity, 6.0);
        Self {
            listener,
            random: Random::new(0, 0),
            power: 0.0,
            slow_power: 0.4 * USUAL_POWER,
            wait_s: 0.0,
            turn: 0,
            boredom: 0.0,
            aim: Mood::CALM,
            mood: Mood::CALM,
        }
    }

    pub fn restart(&mut self, temperament: &Temperament) {
        *self = Self { random: temperament.random(Purpose::Moods, 0), ..Self::new() };
    }

    /// Hears the mix, and names an agent to rouse if it has grown faint.
    pub fn watch(
        &mut self,
        mix: &[Hop; 2],
        temperament: &Temperament,
        agents: usize,
    ) -> Option<usize> {
        self.listener.hear(&std::array::from_fn::<_, HOP_FRAMES, _>(|n| mix[0][n] + mix[1][n]));
        self.boredom += HOP_S * (1.5 - self.listener.value()) / temperament.patience_s;
        if self.boredom >= 1.0 {
            let random = &mut self.random;
            self.boredom = random.between(-0.5, 0.5) as f32;
            self.aim = Mood {
                lean: (0.15 + 0.35 * random.unit() as f32)
                    .copysign(0.2 - self.aim.lean - 0.4 * random.unit() as f32),
                pace: choose(random, &[0.25, 0.5, 1.0, 1.0, 2.0]),
                energy: spread(random, 0.35, 1.5),
                ..self.aim
            };
            // Some sections break in, and others creep.
            if random.below(2) == 0 {
                self.mood = self.aim;
            }
        }
        self.mood.pace = self.aim.pace;
        follow(&mut self.mood.lean, self.aim.lean, 0.4 * temperament.patience_s);
        follow(&mut self.mood.energy, self.aim.energy, 0.4 * temperament.patience_s);

        let power = 0.5 * (power(&mix[0]) + power(&mix[1]));
        follow(&mut self.slow_power, power, 12.0);
        self.wait_s = (self.wait_s - HOP_S).max(0.0);
        let is_faint =
            follow(&mut self.power, power, 0.1) * self.lift() * self.lift() < FAINT_POWER;
        (is_faint && self.wait_s == 0.0).then(|| {
            (self.wait_s, self.turn) = (ROUSE_EVERY_S, (self.turn + 1) % agents);
            self.turn
        })
    }

    /// A slow gain that halves the distance in decibels to the usual level.
    pub fn lift(&self) -> f32 {
        (USUAL_POWER / (self.slow_power + 1e-9)).sqrt().sqrt().clamp(0.5, 2.5)
    }
}
