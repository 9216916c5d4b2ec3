//! An elementary automaton that chops the sound: a rhythm when slow, a timbre when fast.

use super::{Context, pick};
use crate::automaton::Rule;
use crate::feedback::hop::{HOP_S, Hop, combine, follow, log_between, ramp};
use crate::random::Random;

const CELLS: u32 = 16;
const ALL_CELLS: u64 = (1 << CELLS) - 1;
const RULES: [u8; 8] = [30, 45, 54, 73, 90, 105, 110, 150];

/// Reads the row cell by cell, then steps it.
#[derive(Clone, Copy, Debug)]
pub struct Chopper {
    row: u64,
    /// In cells.
    position: f32,
    gain: f32,
}

impl Chopper {
    pub fn new(mut random: Random) -> Self {
        Self { row: random.word() & ALL_CELLS | 1, position: 0.0, gain: 1.0 }
    }

    pub fn run(&mut self, hop: &mut Hop, context: &mut Context) {
        // Rates are octaves apart, so that steering does not lose the beat.
        let octave = (context.control * 5.99) as u32;
        self.position += HOP_S * (4 << octave) as f32;
        if self.position >= CELLS as f32 {
            self.position -= CELLS as f32;
            let next = Rule::new(pick(RULES, context.colour)).step_ring(self.row, CELLS);
            let is_stuck = next == self.row || next.count_ones() < 3;
            self.row = if is_stuck { context.random.word() & ALL_CELLS } else { next };
        }
        let (before, cell) = (self.gain, self.row >> self.position as u32 & 1);
        follow(&mut self.gain, cell as f32, log_between(0.004, 0.001, context.control));
        combine(hop, &ramp(before, self.gain), |sample, gain| sample * gain);
    }
}
