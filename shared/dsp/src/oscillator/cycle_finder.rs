//! Finds out, in a bounded number of steps, whether a pattern dies, soon repeats or runs on.

use super::Recipe;
use super::automaton::KEPT_ROWS;
use super::generator::Generator;
use crate::stream::{BitDac, low_bits};

/// The longest cycle that is found, and so played in tune.
pub const MAX_CYCLE_STEPS: usize = 4096;
/// After so many steps, look for a cycle up to so long. Most patterns are settled by the first look.
const LOOKS: [(u64, u64); 3] = [(256, 128), (2048, 1024), (12_288, MAX_CYCLE_STEPS as u64)];
/// A pattern with a longer memory has hardly begun by the last look, so its mean is unknown.
const LONGEST_AVERAGED_MEMORY_STEPS: u64 = 1024;

/// What becomes of a pattern, as heard through a DAC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// Its whole state comes to rest.
    Dies,
    /// It lives on, but the bits that are heard come to rest.
    Unheard,
    /// What is heard repeats after so many steps, and no fewer: 2..=4096.
    Repeats(usize),
    /// Its cycle is longer than that, or is slow to begin.
    RunsOn,
}

/// Studies one pattern at a time, and remembers the last.
pub struct CycleFinder {
    generator: Box<Generator>,
    subject: Option<Recipe>,
    /// The period of the whole state.
    period: Option<usize>,
    opening: [u64; KEPT_ROWS],
    states: Box<[u64]>,
    dac: Option<BitDac>,
    fate: Fate,
    mean: f32,
}

impl Default for CycleFinder {
    fn default() -> Self {
        Self {
            generator: Generator::new(),
            subject: None,
            period: None,
            opening: [0; _],
            states: vec![0; MAX_CYCLE_STEPS].into(),
            dac: None,
            fate: Fate::Dies,
            mean: 0.0,
        }
    }
}

impl CycleFinder {
    /// Studies a pattern. The answer depends on nothing else, and asking again is free.
    pub fn study(&mut self, recipe: Recipe, dac: BitDac) -> Fate {
        // Each is noted only once it is done, so that a panic leaves no false memory.
        if self.subject != Some(recipe) {
            (self.subject, self.dac) = (None, None);
            self.trace(recipe);
            self.subject = Some(recipe);
        }
        if self.dac != Some(dac) {
            self.dac = None;
            self.listen(dac);
            self.dac = Some(dac);
        }
        self.fate
    }

    /// The states of the last pattern's first steps.
    pub fn opening(&self) -> &[u64] {
        &self.opening
    }

    /// The states of the last pattern's whole cycle, or of a stretch of it if it runs on.
    pub fn states(&self) -> &[u64] {
        &self.states[..self.period.unwrap_or(MAX_CYCLE_STEPS)]
    }

    /// The mean of what is heard of the last pattern, or 0 if that is unknown.
    pub(super) fn mean(&self) -> f32 {
        self.mean
    }

    fn trace(&mut self, recipe: Recipe) {
        let generator = &mut *self.generator;
        generator.restart(recipe);
        generator.run_to(KEPT_ROWS as u64);
        generator.recall(&mut self.opening);
        let period = LOOKS.into_iter().find_map(|(end, longest)| {
            generator.run_to(end);
            generator.period(longest)
        });
        self.period = period.map(|period| period as usize);
        // A cycle is listed from a multiple of its length on, so it is in step with a fresh start.
        generator.run_to(generator.position().next_multiple_of(period.unwrap_or(1)));
        for states in self.states[..self.period.unwrap_or(MAX_CYCLE_STEPS)].chunks_mut(KEPT_ROWS) {
            generator.run_to(generator.position() + states.len() as u64);
            generator.recall(states);
        }
    }

    fn listen(&mut self, dac: BitDac) {
        let (states, window) = (self.states(), low_bits(dac.size) << dac.offset);
        let repeats_after = |&steps: &usize| {
            states.len().is_multiple_of(steps)
                && states.iter().zip(&states[steps..]).all(|(a, b)| (a ^ b) & window == 0)
        };
        let sum: u64 = states.iter().map(|state| (state & window) >> dac.offset).sum();
        let mean = sum as f64 / states.len() as f64 / low_bits(dac.size) as f64 * 2.0 - 1.0;
        let is_telling = self.generator.memory_steps() <= LONGEST_AVERAGED_MEMORY_STEPS;
        let is_outside = dac.offset >= self.generator.recipe().bits();
        self.fate = match self.period {
            Some(1) => Fate::Dies,
            Some(period) => match (1..=period / 2).find(repeats_after).unwrap_or(period) {
                1 => Fate::Unheard,
                steps => Fate::Repeats(steps),
            },
            None if is_outside || is_telling && repeats_after(&1) => Fate::Unheard,
            None => Fate::RunsOn,
        };
        self.mean = if is_telling || self.fate != Fate::RunsOn { mean as f32 } else { 0.0 };
    }
}
