//! The register and scale of a seed.

/// The pitches that oscillators, filters and bursts keep to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tuning {
    pub lowest_note: f32,
    pub span_semitones: f32,
    pub scale: u16,
}

impl Tuning {
    pub fn transposed(self, semitones: f32) -> Self {
        Self { lowest_note: self.lowest_note + semitones, ..self }
    }

    /// The pitch at a place in the register, which runs from 0 to 1.
    pub fn hz(self, place: f32) -> f32 {
        let mut semitones = place * self.span_semitones;
        if self.scale != 0 {
            let mut step = semitones as i32;
            while self.scale >> step.rem_euclid(12) & 1 == 0 {
                step -= 1;
            }
            semitones = step as f32;
        }
        (440.0 * libm::exp2f((self.lowest_note + semitones - 69.0) / 12.0)).clamp(8.0, 16_000.0)
    }
}
