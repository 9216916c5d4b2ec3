//! Pinned agents: those of which the seed chooses nothing.

use crate::params::{AGENTS, OVERRIDES};
use bitloam_dsp::feedback::{Gene, Overrides};
use bitloam_shell::Patch;

pub fn is_pinned(overrides: &Overrides, agent: usize) -> bool {
    Gene::ALL.into_iter().all(|gene| overrides.get(agent, gene).is_some())
}

/// Copies the pinned agents of `present` into `thrown`, which grows until it has room for them.
pub fn keep(present: &Patch, thrown: &mut Patch) {
    let read = |patch: &Patch| patch.text(&OVERRIDES).parse::<Overrides>().unwrap_or_default();
    let agents = |patch: &Patch| patch.values().get(&AGENTS) as usize;
    let (old, mut new) = (read(present), read(thrown));
    let pinned: Vec<_> = (0..agents(present)).filter(|&agent| is_pinned(&old, agent)).collect();
    let Some(&last) = pinned.last() else { return };
    for agent in pinned {
        Gene::ALL.into_iter().for_each(|gene| new.set(agent, gene, old.get(agent, gene)));
    }
    if thrown.set(OVERRIDES.id, &new.to_string()).is_ok() {
        thrown.set_position(&AGENTS, AGENTS.position_of(agents(thrown).max(last + 1) as f64));
    }
}
