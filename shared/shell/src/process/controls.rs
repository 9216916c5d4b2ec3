//! The audio thread's copy of the parameters, gliding to where the host has put them.

use crate::Values;
use crate::glide::{Glide, Time};
use crate::store::Store;

const GLIDE_S: f64 = 0.02;

pub(crate) struct Controls {
    seen_changes: u32,
    targets: Box<[f32]>,
    glides: Box<[Glide]>,
    /// The parameters that are on their way, each once.
    moving: Vec<usize>,
    pub positions: Box<[f64]>,
    pub values: Values,
}

impl Controls {
    pub fn new(store: &Store) -> Self {
        let seen_changes = store.param_changes();
        let targets: Box<[f32]> = store.params.iter().map(|param| param.heard()).collect();
        Self {
            seen_changes,
            glides: targets.iter().map(|&target| Glide::resting(target.into())).collect(),
            moving: Vec::with_capacity(targets.len()),
            positions: targets.iter().map(|&target| target.into()).collect(),
            values: Values::at(store.info, &targets),
            targets,
        }
    }

    /// Takes up what the host has changed, and says whether there was anything.
    pub fn follow(&mut self, store: &Store, time: Time) -> bool {
        let changes = store.param_changes();
        if std::mem::replace(&mut self.seen_changes, changes) == changes {
            return false;
        }
        let mut any = false;
        for (index, (host, param)) in store.params.iter().zip(&store.info.params).enumerate() {
            let target = host.heard();
            if std::mem::replace(&mut self.targets[index], target) != target {
                let frames = if param.range.is_continuous() { time.frames_in(GLIDE_S) } else { 0 };
                self.glides[index].aim(target.into(), time.frame, frames);
                if !self.moving.contains(&index) {
                    self.moving.push(index);
                }
                any = true;
            }
        }
        any
    }

    /// Ends all glides at the next [`Self::step`], and forgets the frames that they counted in.
    pub fn settle(&mut self) {
        for (glide, &target) in self.glides.iter_mut().zip(&self.targets) {
            *glide = Glide::resting(target.into());
        }
    }

    /// Brings the values up to date, and says whether any has moved.
    pub fn step(&mut self, store: &Store, time: Time) -> bool {
        let any = !self.moving.is_empty();
        self.moving.retain(|&index| {
            let (glide, param) = (&self.glides[index], &store.info.params[index]);
            let has_arrived = glide.has_arrived(time.next_tick);
            self.positions[index] = glide.at(time.next_tick);
            self.values.by_index[index] = match has_arrived {
                true => param.value_at(self.targets[index]),
                false => param.range.value_at(self.positions[index]),
            };
            !has_arrived
        });
        any
    }
}
