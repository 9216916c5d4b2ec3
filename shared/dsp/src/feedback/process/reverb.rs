//! A small reverb: a chain of all-passes, which smears the sound and loses none of it.

use super::Context;
use crate::feedback::hop::{Glide, HOP_FRAMES, Hop, log_between};

const STAGE_FRAMES: usize = 2048;
/// The stages' lengths in the largest room.
const LENGTHS: [f32; 5] = [1973.0, 1427.0, 1031.0, 683.0, 419.0];

/// The memory that an agent keeps in case it becomes a reverb.
#[derive(Clone, Debug)]
pub struct Room(Box<[[f32; STAGE_FRAMES]]>);

impl Room {
    pub fn new() -> Self {
        Self(vec![[crate::pages::filler(1.0); STAGE_FRAMES]; LENGTHS.len()].into())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Reverb {
    position: usize,
    diffusion: Glide,
    scale: Option<f32>,
}

impl Reverb {
    pub fn new(room: &mut Room) -> Self {
        room.0.as_flattened_mut().fill(0.0);
        Self { position: 0, diffusion: Glide::default(), scale: None }
    }

    pub fn run(&mut self, hop: &mut Hop, context: &Context, room: &mut Room) {
        let gains = self.diffusion.ramp(0.35 + 0.4 * context.control);
        // Each stage is a rotation, which stays lossless while its gain moves.
        let throughs = gains.map(|gain| (1.0 - gain * gain).sqrt());
        let scale = *self.scale.get_or_insert_with(|| log_between(0.15, 1.0, context.colour));
        for (stage, length) in room.0.iter_mut().zip(LENGTHS) {
            let start = self.position + STAGE_FRAMES - ((length * scale) as usize | 1);
            let past: Hop = match stage[start % STAGE_FRAMES..].first_chunk() {
                Some(unbroken) => *unbroken,
                None => std::array::from_fn(|frame| stage[(start + frame) % STAGE_FRAMES]),
            };
            let fresh = &mut stage[self.position..][..HOP_FRAMES];
            for frame in 0..HOP_FRAMES {
                fresh[frame] = throughs[frame] * hop[frame] + gains[frame] * past[frame];
                hop[frame] = throughs[frame] * past[frame] - gains[frame] * hop[frame];
            }
        }
        self.position = (self.position + HOP_FRAMES) % STAGE_FRAMES;
    }
}
