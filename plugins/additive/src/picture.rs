//! What the editor is shown of the newest voice.

use bitloam_dsp::additive::{Settings, Voice};
use bitloam_dsp::automaton::MAX_CELLS;

/// Enough for the fastest pace to lose no row between two pictures.
const KEPT_ROWS: usize = 32;

#[derive(Clone)]
pub struct Picture {
    /// Whether the rest is of a voice that still sounds.
    pub is_sounding: bool,
    /// The pitch of the last note that was seen.
    pub note_hz: f64,
    /// The voice's own stretch, after Adapt.
    pub stretch: f64,
    /// How many rows have been recorded, over all notes.
    pub recorded: u64,
    /// How many rows the voice has played.
    pub generations: u64,
    rows: [[u8; MAX_CELLS]; KEPT_ROWS],
    amplitudes: [f32; MAX_CELLS],
    cells: usize,
    /// The number of the first row with that many cells.
    first_of_size: u64,
    gain: f32,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            is_sounding: false,
            note_hz: 440.0,
            stretch: 1.0,
            recorded: 0,
            first_of_size: 0,
            rows: [[0; MAX_CELLS]; KEPT_ROWS],
            amplitudes: [0.0; MAX_CELLS],
            cells: 0,
            generations: 0,
            gain: 0.0,
        }
    }
}

impl Picture {
    /// Records the voice's row if it is a new one. Called after every span.
    pub fn follow(&mut self, voice: &Voice, settings: &Settings, is_another: bool, gain: f32) {
        let values = voice.row().values();
        let is_resized = values.len() != self.cells;
        if is_resized {
            self.first_of_size = self.recorded;
        }
        if is_another || is_resized || voice.generations() != self.generations {
            let row = &mut self.rows[self.recorded as usize % KEPT_ROWS];
            row.iter_mut().zip(values).for_each(|(cell, value)| *cell = (value * 255.0) as u8);
            self.recorded += 1;
        }
        (self.cells, self.generations) = (values.len(), voice.generations());
        (self.note_hz, self.stretch, self.gain) =
            (settings.tone.note_hz, settings.tone.stretch, gain);
    }

    /// Takes the partials' amplitudes. Called once a picture.
    pub fn measure(&mut self, voice: Option<&Voice>) {
        self.is_sounding = voice.is_some();
        let amplitudes = voice.into_iter().flat_map(Voice::amplitudes);
        for (kept, amplitude) in self.amplitudes.iter_mut().zip(amplitudes) {
            *kept = amplitude * self.gain;
        }
    }

    /// The amplitude of each partial, while the voice sounds.
    pub fn amplitudes(&self) -> &[f32] {
        &self.amplitudes[..if self.is_sounding { self.cells } else { 0 }]
    }

    /// The rows from number `first` on, as far as they are still kept.
    pub fn rows_from(&self, first: u64) -> impl Iterator<Item = impl Iterator<Item = f32>> {
        let oldest = self.recorded.saturating_sub(KEPT_ROWS as u64).max(self.first_of_size);
        (first.max(oldest)..self.recorded).map(|number| {
            let row = &self.rows[number as usize % KEPT_ROWS][..self.cells];
            row.iter().map(|&cell| f32::from(cell) / 255.0)
        })
    }
}
