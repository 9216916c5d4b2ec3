//! The audio thread's copy of the parameters, gliding to where the host has put them.

use super::glide::Glide;
use super::time::Time;
use crate::settings::{Info, Values};

const GLIDE_S: f64 = 0.02;

pub(crate) struct Controls {
    info: &'static Info,
    targets: Box<[f32]>,
    glides: Box<[Glide]>,
    /// The parameters that are on their way, each once.
    moving: Vec<usize>,
    pub positions: Box<[f64]>,
    pub values: Values,
}

impl Controls {
    pub fn new(info: &'static Info, targets: &[f32]) -> Self {
        Self {
            info,
            targets: targets.into(),
            glides: targets.iter().map(|&target| Glide::resting(target.into())).collect(),
            moving: Vec::with_capacity(targets.len()),
            positions: targets.iter().map(|&target| target.into()).collect(),
            values: Values::at(info, targets),
        }
    }

    /// How long a parameter takes to reach a new position.
    pub fn glide_frames(&self, index: usize, time: Time) -> u32 {
        if self.info.params[index].range.is_continuous() { time.frames_in(GLIDE_S) } else { 0 }
    }

    /// Sets a parameter on its way.
    pub fn aim(&mut self, index: usize, target: f32, time: Time) {
        let frames = self.glide_frames(index, time);
        self.targets[index] = target;
        self.glides[index].aim(target.into(), time.frame, frames);
        if !self.moving.contains(&index) {
            self.moving.push(index);
        }
    }

    /// Puts every parameter on its target, and forgets the frames that the glides counted in.
    pub fn settle(&mut self, targets: &[f32]) {
        for (index, &target) in targets.iter().enumerate() {
            if self.targets[index] != target || self.moving.contains(&index) {
                self.values.by_index[index] = self.info.params[index].value_at(target);
            }
            (self.targets[index], self.positions[index]) = (target, target.into());
            self.glides[index] = Glide::resting(target.into());
        }
        self.moving.clear();
    }

    /// Brings the values up to date, and says whether any has moved.
    pub fn step(&mut self, time: Time) -> bool {
        let any = !self.moving.is_empty();
        self.moving.retain(|&index| {
            let (glide, param) = (&self.glides[index], &self.info.params[index]);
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
