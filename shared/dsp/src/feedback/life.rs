//! What `excite` does to one agent: two negative feedback loops.
//!
//! - A quiet agent fires bursts and raises its own feedback, and a loud one does neither.
//! - An agent that has played for long tires and rests, so that the agents take turns.

use super::burst::Burst;
use super::draw::spread;
use super::exciter::Mood;
use super::hop::{HOP_S, Hop, follow};
use super::seed::Habits;
use super::tuning::Tuning;
use crate::random::Random;

/// The power at which an agent is content.
const CONTENT_POWER: f32 = 0.12 * 0.12;
const BURST_STRENGTH: f32 = 0.3;
const RESTING_GAIN: f32 = 0.25;

/// One agent's urge to sound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Life {
    habits: Habits,
    random: Random,
    burst: Burst,
    /// Progress towards the next chance of a burst, which comes at 1.
    charge: f32,
    haste: f32,
    /// The network's clock at the last hop.
    clock: f64,
    /// Runs from 0 to 1 while playing, and back while resting.
    fatigue: f32,
    is_resting: bool,
    boost: f32,
    gain: f32,
    is_roused: bool,
}

impl Life {
    pub fn new(habits: Habits, mut random: Random) -> Self {
        let (fatigue, is_resting) = (random.unit() as f32, random.below(2) == 0);
        let (burst, charge, clock, is_roused) = Default::default();
        let (haste, boost, gain) = (1.0, 1.0, 1.0);
        Self {
            habits,
            random,
            burst,
            charge,
            haste,
            clock,
            fatigue,
            is_resting,
            boost,
            gain,
            is_roused,
        }
    }

    pub fn adopt(&mut self, habits: Habits) {
        self.habits = habits;
    }

    pub fn is_resting(&self) -> bool {
        self.is_resting
    }

    /// The factor on the agent's feedback.
    pub fn gain(&self) -> f32 {
        self.gain
    }

    pub fn rouse(&mut self) {
        (self.is_resting, self.is_roused) = (false, true);
        self.fatigue = self.fatigue.min(0.7);
    }

    /// Lets go, when `excite` is off.
    pub fn relax(&mut self) {
        self.gain = if (self.gain - 1.0).abs() < 1e-3 { 1.0 } else { 0.98 * self.gain + 0.02 };
    }

    /// Moves on a hop, given the agent's recent power and how it is being steered.
    pub fn live(&mut self, power: f32, steering: f32, mood: Mood, tuning: Tuning, size_s: f32) {
        let habits = self.habits;
        let content = CONTENT_POWER * mood.energy * mood.energy;
        let hunger = (content - power) / (content + power);
        self.fatigue += HOP_S
            * if self.is_resting {
                -1.0 / habits.rest_s
            } else {
                (1.0 - 0.4 * hunger) / habits.stamina_s
            };
        if !(0.0..1.0).contains(&self.fatigue) {
            self.is_resting = self.fatigue > 0.5;
        }
        self.boost = (self.boost * (1.0 + hunger * HOP_S)).clamp(0.7, habits.vigour);
        follow(&mut self.gain, if self.is_resting { RESTING_GAIN } else { self.boost }, 0.25);

        let is_due = if habits.is_metric { self.keep_time(mood, size_s) } else { self.drift(mood) };
        self.clock = mood.clock;
        let is_willing = is_due && !self.is_resting && self.random.unit() as f32 <= 0.3 + hunger;
        if (std::mem::take(&mut self.is_roused) || is_willing) && !self.burst.is_rising() {
            let place = habits.place + steering + self.random.between(-0.1, 0.1) as f32;
            self.burst.fire(
                habits.timbre,
                tuning.hz(place.clamp(0.0, 1.0)),
                BURST_STRENGTH * mood.energy,
            );
        }
    }

    /// Whether a pulse falls in this hop. Pulses are an octave of the size apart, and counted
    /// from the network's clock, so that they keep to the song when the size is synced.
    fn keep_time(&mut self, mood: Mood, size_s: f32) -> bool {
        // Dropping the mantissa leaves the power of two below.
        let sizes = f32::from_bits((1.5 * self.habits.pulse_s / size_s).to_bits() & 0x7F80_0000);
        let period = f64::from(sizes * self.habits.pulses / mood.pace);
        let [before, now] = [self.clock, mood.clock].map(|clock| (clock / period).floor());
        now == before + 1.0
    }

    /// Whether the next of a row of uneven pulses falls in this hop.
    fn drift(&mut self, mood: Mood) -> bool {
        self.charge += HOP_S * self.haste * mood.pace / (self.habits.pulses * self.habits.pulse_s);
        let is_due = self.charge >= 1.0;
        if is_due {
            (self.charge, self.haste) = (0.0, spread(&mut self.random, 0.5, 3.0));
        }
        is_due
    }

    pub fn add_burst(&mut self, hop: &mut Hop) {
        self.burst.add_to(hop, &mut self.random);
    }
}
