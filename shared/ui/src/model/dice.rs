//! The dice. Settings drawn evenly are mostly silence or noise, so it breeds the factory presets.

use bitloam_dsp::random::Random;
use bitloam_shell::{Patch, common};

use super::Model;

/// How far a knob may move from the first parent towards the second.
const MAX_BLEND: f64 = 0.5;
/// The share of its travel by which a knob then strays.
const STRAY: f64 = 0.04;

/// Only a row of one cell can fail so often to be new.
const ROW_ATTEMPTS: usize = 64;

impl Model {
    /// A first row for an automaton, as digits below `states`, that is alive and not `present`.
    pub fn fresh_row(&self, cells: usize, states: u8, present: &str) -> String {
        let mut random = Random::new(self.fresh_seed(), 0);
        let mut digit = |_| char::from(b'0' + random.below(states.into()) as u8);
        let mut rows = (0..ROW_ATTEMPTS).map(|_| (0..cells).map(&mut digit).collect::<String>());
        let is_new = |row: &String| row != present && row.contains(|digit| digit != '0');
        rows.find(is_new).unwrap_or_else(|| "1".repeat(cells))
    }
}

/// One parent gives the modes, texts and routes, another pulls on the knobs, and the seed is new.
pub(crate) fn roll(parents: &[&Patch], random: &mut Random) -> Option<Patch> {
    let mut pick = || parents.get(random.below(parents.len())).copied();
    let (first, second) = (pick()?, pick()?);
    let mut child = first.clone();
    let own = first.info().about.params;
    for param in own.iter().filter(|param| param.range.is_continuous()) {
        let (from, to) = (first.position(param), second.position(param));
        let blend = random.between(0.0, MAX_BLEND) as f32;
        // What is off in either parent stays as it is, or every child would have everything on.
        if from > 0.0 && to > 0.0 {
            let stray = random.between(-STRAY, STRAY) as f32;
            child.set_position(param, from + (to - from) * blend + stray);
        }
    }
    child.set_position(&common::SEED, random.unit() as f32);
    Some(child)
}
