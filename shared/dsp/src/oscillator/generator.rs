//! One running pattern, of whichever kind.

use super::automaton::Automaton;
use super::network::Network;
use super::shift::Shift;
use super::{MAX_NODES, Recipe};
use crate::stream::{BitDac, Converter, Level, Span};
use arrayvec::ArrayVec;
use std::ops::Range;

pub(super) struct Generator {
    recipe: Recipe,
    /// The position of the next step. Position 0 is the state after one step.
    position: u64,
    shift: Shift,
    network: Network,
    automaton: Automaton,
}

impl Generator {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            recipe: Recipe::default(),
            position: 0,
            shift: Shift::new(),
            network: Network::new(),
            automaton: Automaton::new(),
        })
    }

    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// Goes back to before the first step.
    pub fn restart(&mut self, recipe: Recipe) {
        self.position = 0;
        match recipe {
            Recipe::Register { .. } => self.shift.load(recipe.first_state()),
            Recipe::Network { .. } => self.network.forget(),
            Recipe::Automaton { .. } => self.automaton.load(recipe.first_state()),
        }
        self.rewire(recipe);
    }

    /// Carries on from the present state, with a recipe that the present one flows into.
    pub fn rewire(&mut self, recipe: Recipe) {
        self.recipe = recipe;
        match recipe {
            Recipe::Register { feedback, width, taps, .. } => {
                self.shift.rewire(feedback, width, taps, self.position);
            }
            Recipe::Network { net, delays } => {
                self.network.rewire(net, delays, self.position);
            }
            Recipe::Automaton { rule, cells, .. } => self.automaton.rewire(rule, cells),
        }
    }

    /// Whether it has frozen in a state that only a restart is sure to get it out of.
    pub fn is_frozen(&self) -> bool {
        matches!(self.recipe, Recipe::Automaton { .. }) && self.automaton.period(1).is_some()
    }

    /// Takes the steps before `end`.
    pub fn run_to(&mut self, end: u64) {
        let positions = self.claim(end);
        match self.recipe {
            Recipe::Register { .. } => self.shift.run(positions),
            Recipe::Network { .. } => self.network.run(positions),
            Recipe::Automaton { .. } => self.automaton.run(positions, |_| {}),
        }
    }

    fn claim(&mut self, end: u64) -> Range<u64> {
        std::mem::replace(&mut self.position, end)..end
    }

    /// Takes a span's steps, and adds them to a converter. `room` holds a span's values.
    pub fn play(
        &mut self,
        span: &Span,
        dac: BitDac,
        level: Level,
        converter: &mut Converter,
        room: &mut [f32],
    ) {
        let positions = self.claim(span.positions().end);
        match self.recipe {
            Recipe::Register { width, .. } => {
                self.shift.run(positions);
                converter.add_register(span, self.shift.stream(), width, dac, level);
            }
            Recipe::Network { .. } => {
                self.network.run(positions);
                let mut planes = ArrayVec::<_, MAX_NODES>::new();
                planes.extend(self.network.planes(dac));
                converter.add_planes(span, &planes, level);
            }
            Recipe::Automaton { .. } => {
                let values = &mut room[..=(positions.end - positions.start) as usize];
                self.automaton.list(positions, dac, values);
                converter.add_steps(span, values, level);
            }
        }
    }

    /// Writes the states of the last steps: at most as many as an automaton keeps, and were taken.
    pub fn recall(&self, words: &mut [u64]) {
        let start = self.position - words.len() as u64;
        let steps = words.iter_mut().zip(start..);
        match self.recipe {
            Recipe::Register { .. } => {
                steps.for_each(|(word, at)| *word = self.shift.state_before(at + 1).into());
            }
            Recipe::Network { .. } => self.network.words(start, words),
            Recipe::Automaton { .. } => {
                steps.for_each(|(word, at)| *word = self.automaton.row_at(at));
            }
        }
    }

    /// How many steps of its past decide its future.
    pub fn memory_steps(&self) -> u64 {
        match self.recipe {
            Recipe::Register { .. } => 64,
            Recipe::Network { .. } => self.network.memory_steps(),
            Recipe::Automaton { .. } => 1,
        }
    }

    /// The period of its state, if it has entered a cycle of at most `longest` steps.
    pub fn period(&self, longest: u64) -> Option<u64> {
        let end = self.position;
        let seen = longest.min(end.saturating_sub(self.memory_steps()));
        match self.recipe {
            Recipe::Register { .. } => (1..=seen).find(|&period| self.shift.repeats(end, period)),
            Recipe::Network { .. } => self.network.period(end, seen),
            Recipe::Automaton { .. } => self.automaton.period(longest),
        }
    }
}
