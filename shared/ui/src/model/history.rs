//! Undo, redo and A/B, all as whole snapshots.

use std::mem;

use bitloam_shell::Patch;

pub(super) const MAX_STEPS: usize = 200;

/// A sound, and the name of the preset that it came from.
#[derive(Clone, PartialEq)]
pub(crate) struct Snapshot {
    pub patch: Patch,
    pub name: String,
}

#[derive(Default)]
struct Steps {
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
}

/// A and B each have steps of their own, so comparing them never costs an undo.
#[derive(Default)]
pub(crate) struct History {
    steps: Steps,
    other_side: Option<(Snapshot, Steps)>,
    pub is_on_b: bool,
}

impl History {
    /// Notes what there was before an edit.
    pub fn record(&mut self, before: Snapshot) {
        self.steps.redo.clear();
        if self.steps.undo.len() == MAX_STEPS {
            self.steps.undo.remove(0);
        }
        self.steps.undo.push(before);
    }

    pub fn can_undo(&self) -> bool {
        !self.steps.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.steps.redo.is_empty()
    }

    pub fn undo(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.steps.undo.pop().inspect(|_| self.steps.redo.push(present))
    }

    pub fn redo(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.steps.redo.pop().inspect(|_| self.steps.undo.push(present))
    }

    /// Goes to the other side, which starts as a copy of this one.
    pub fn switch(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.is_on_b = !self.is_on_b;
        let (snapshot, steps) = self.other_side.replace((present, mem::take(&mut self.steps)))?;
        self.steps = steps;
        Some(snapshot)
    }

    /// Overwrites the other side, where that can then be undone.
    pub fn copy_across(&mut self, present: Snapshot) {
        if let Some((snapshot, steps)) = &mut self.other_side {
            steps.redo.clear();
            steps.undo.push(mem::replace(snapshot, present));
        } else {
            self.other_side = Some((present, Steps::default()));
        }
    }
}
