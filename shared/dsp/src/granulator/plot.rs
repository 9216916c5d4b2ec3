//! The paper's plot module: the last generations, each with the sound that passed through it.

use super::loudness::greater;
use crate::automaton::Row;

/// How many generations a [`Plot`] remembers.
pub const PLOTTED_GENERATIONS: usize = 128;
/// How many peaks it keeps of each.
pub const PEAKS_PER_GENERATION: usize = 8;

/// One row, and the waveform while it lasted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Generation {
    /// The cells.
    pub row: Row,
    /// The peaks before the filters, in equal steps of time.
    pub input_peaks: [f32; PEAKS_PER_GENERATION],
    /// The peaks after them.
    pub output_peaks: [f32; PEAKS_PER_GENERATION],
}

/// A record that stands still while there is no sound.
#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    generations: [Generation; PLOTTED_GENERATIONS],
    count: usize,
    is_newest_over: bool,
    phase: f32,
}

impl Default for Plot {
    fn default() -> Self {
        let generations = [Generation::default(); PLOTTED_GENERATIONS];
        Self { generations, count: 0, is_newest_over: true, phase: 0.0 }
    }
}

impl Plot {
    /// The generations that have sounded, from the present one back.
    pub fn newest_first(&self) -> impl Iterator<Item = &Generation> {
        let counts = (0..self.count).rev().take(PLOTTED_GENERATIONS);
        counts.map(|count| &self.generations[count % PLOTTED_GENERATIONS])
    }

    /// The share of the newest generation that has passed.
    pub fn phase(&self) -> f32 {
        self.phase
    }

    pub(super) fn end_generation(&mut self) {
        self.is_newest_over = true;
    }

    /// Adds frames whose first lies at `phase` of a generation of `period_frames`.
    pub(super) fn add(
        &mut self,
        row: &Row,
        (phase, period_frames): (f64, f64),
        input: &[f32],
        output: &[f32],
    ) {
        if std::mem::take(&mut self.is_newest_over) {
            self.generations[self.count % PLOTTED_GENERATIONS] = Generation::default();
            self.count += 1;
        }
        let newest = &mut self.generations[(self.count - 1) % PLOTTED_GENERATIONS];
        newest.row = *row;
        let step = (1.0 / period_frames) as f32;
        self.phase = phase as f32;
        for (input, output) in input.iter().zip(output) {
            let at = (self.phase * PEAKS_PER_GENERATION as f32) as usize;
            let at = at.min(PEAKS_PER_GENERATION - 1);
            newest.input_peaks[at] = greater(input.abs(), newest.input_peaks[at]);
            newest.output_peaks[at] = greater(output.abs(), newest.output_peaks[at]);
            self.phase += step;
        }
    }
}
