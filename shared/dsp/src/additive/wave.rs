//! The waveform of every oscillator, as amplitudes of harmonics.

use super::text::{read_numbers, write_numbers};
use crate::math::{cos, sin};
use std::io::{Read, Seek};
use std::{f64::consts::TAU, fmt, str::FromStr};

/// The most sines in one voice. It bounds the cost of a note, whatever the settings.
pub const MAX_SINES: usize = 1280;

/// Amplitudes of harmonics 1, 2, 3 and so on, in sine phase. At least one is not zero.
#[derive(Clone, Debug)]
pub struct Wave {
    count: usize,
    amplitudes: [f32; Self::MAX_HARMONICS],
}

impl Wave {
    /// The most harmonics in a wave.
    pub(crate) const MAX_HARMONICS: usize = 256;
    /// The longest cycle that [`Self::from_wav`] takes.
    const MAX_CYCLE_FRAMES: usize = 16_384;

    /// The amplitudes as they were written. Only their proportions matter.
    pub fn amplitudes(&self) -> &[f32] {
        &self.amplitudes[..self.count]
    }

    /// The lowest harmonics, as many as fit into a note's 1,280 sines with this many cells. Those that
    /// are zero take no room.
    pub fn amplitudes_for(&self, cells: usize) -> &[f32] {
        let mut sounding = (0..self.count).filter(|&index| self.amplitudes[index] != 0.0);
        &self.amplitudes
            [..sounding.nth(MAX_SINES / cells.clamp(1, MAX_SINES)).unwrap_or(self.count)]
    }

    /// The magnitudes in a WAV file that holds one cycle, to four decimals of the strongest.
    pub fn from_wav(file: impl Read + Seek) -> Result<Self, String> {
        match bitloam_wav::read_mono(file, Self::MAX_CYCLE_FRAMES) {
            Ok(sound) => Self::from_cycle(&sound.samples),
            Err(bitloam_wav::Error::TooLong { .. }) => {
                Err("expected one cycle of up to 16,384 samples, but the sound is longer".into())
            }
            Err(error) => Err(error.to_string()),
        }
    }

    fn from_cycle(cycle: &[f32]) -> Result<Self, String> {
        let frames = cycle.len();
        if frames < 3 {
            return Err(format!("expected one cycle of at least 3 samples, but found {frames}"));
        }
        if !cycle.iter().all(|sample| sample.is_finite()) {
            return Err("expected one cycle of sound, but a sample is not a number".into());
        }
        let angles = (0..frames).map(|frame| TAU * frame as f64 / frames as f64);
        let circle: Vec<_> = angles.map(|angle| (cos(angle), sin(angle))).collect();
        let magnitude = |harmonic: usize| {
            let (mut real, mut imaginary) = (0.0, 0.0);
            for (frame, &sample) in cycle.iter().enumerate() {
                let (cosine, sine) = circle[frame * harmonic % frames];
                real += f64::from(sample) * cosine;
                imaginary += f64::from(sample) * sine;
            }
            (real * real + imaginary * imaginary).sqrt() * 2.0 / frames as f64
        };
        let magnitudes: Vec<_> =
            (1..=Self::MAX_HARMONICS.min((frames - 1) / 2)).map(magnitude).collect();
        let strongest = magnitudes.iter().copied().fold(0.0, f64::max);
        if strongest < 1e-6 {
            return Err("expected one cycle of sound, but it is silent".into());
        }
        let mut amplitudes = [0.0; Self::MAX_HARMONICS];
        for (amplitude, magnitude) in amplitudes.iter_mut().zip(magnitudes) {
            *amplitude = ((magnitude / strongest * 1e4).round() / 1e4) as f32;
        }
        Ok(Self::trimmed(amplitudes))
    }

    /// A wave without the harmonics at its end that are silent.
    fn trimmed(mut amplitudes: [f32; Self::MAX_HARMONICS]) -> Self {
        for amplitude in amplitudes.iter_mut().filter(|amplitude| amplitude.abs() < 1e-9) {
            *amplitude = 0.0;
        }
        let last = amplitudes.iter().rposition(|&amplitude| amplitude != 0.0);
        Self { count: last.map_or(0, |last| last + 1), amplitudes }
    }
}

/// A sine.
impl Default for Wave {
    fn default() -> Self {
        Self::trimmed(std::array::from_fn(|index| f32::from(u8::from(index == 0))))
    }
}

impl PartialEq for Wave {
    fn eq(&self, other: &Self) -> bool {
        // Every span asks this, and a loop with no way out can use vectors.
        let pairs = self.amplitudes().iter().zip(other.amplitudes());
        pairs.fold(self.count == other.count, |is_same, (ours, theirs)| is_same & (ours == theirs))
    }
}

impl FromStr for Wave {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "1 to 256 harmonic amplitudes within ±1,000,000, such as 2 1 3";
        let mut amplitudes = [0.0; Self::MAX_HARMONICS];
        read_numbers(text, &mut amplitudes, -1e6..=1e6, EXPECTED)?;
        let wave = Some(Self::trimmed(amplitudes)).filter(|wave| wave.count > 0);
        wave.ok_or_else(|| format!("expected {EXPECTED}, but there is none other than 0"))
    }
}

impl fmt::Display for Wave {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_numbers(formatter, self.amplitudes())
    }
}
