//! The dice. Settings drawn evenly are mostly silence or noise, so it breeds the factory presets.

use bitloam_dsp::random::Random;
use bitloam_shell::{Patch, common};

/// How far a knob may move from the first parent towards the second.
const MAX_BLEND: f64 = 0.5;
/// The share of its travel by which a knob then strays.
const STRAY: f64 = 0.04;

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
