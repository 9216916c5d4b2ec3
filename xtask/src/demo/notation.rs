//! Bars of music as text.
//!
//! A bar is a list of `KEYS:SIXTEENTHS`. The keys are names such as `Bb3` (`C4` is key 60), joined
//! by `+`, or `-` for a rest. An empty bar is a rest too.

use anyhow::{Context, Result, bail, ensure};

pub const STEPS_IN_A_BAR: u32 = 16;

#[derive(Debug, PartialEq)]
pub struct WrittenNote {
    /// Sixteenths since the first bar began.
    pub step: u32,
    pub steps: u32,
    pub key: u8,
}

pub fn read(bars: &[&str]) -> Result<Vec<WrittenNote>> {
    let mut notes = Vec::new();
    for (bar, index) in bars.iter().zip(0..).filter(|(bar, _)| !bar.is_empty()) {
        let mut step = index * STEPS_IN_A_BAR;
        for word in bar.split_whitespace() {
            let (keys, steps) =
                word.split_once(':').with_context(|| format!("{word} has no length"))?;
            let steps = steps.parse()?;
            for name in keys.split('+').filter(|name| *name != "-") {
                notes.push(WrittenNote { step, steps, key: key(name)? });
            }
            step += steps;
        }
        ensure!(step == (index + 1) * STEPS_IN_A_BAR, "bar {} is not 16 sixteenths", index + 1);
    }
    Ok(notes)
}

fn key(name: &str) -> Result<u8> {
    let (letter, shift, octave) = match *name.as_bytes() {
        [letter @ b'A'..=b'G', octave @ b'0'..=b'8'] => (letter, 0, octave),
        [letter @ b'A'..=b'G', b'#', octave @ b'0'..=b'8'] => (letter, 1, octave),
        [letter @ b'A'..=b'G', b'b', octave @ b'0'..=b'8'] => (letter, -1, octave),
        _ => bail!("{name} is not a key"),
    };
    let above_c = [9, 11, 0, 2, 4, 5, 7][usize::from(letter - b'A')];
    Ok((12 * (octave - b'0' + 1) + above_c).saturating_add_signed(shift))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chords_rests_and_accidentals_are_read() {
        let notes = read(&["", "A4:3 -:1 Bb3+C#4:12"]).unwrap();
        let notes: Vec<_> = notes.iter().map(|note| (note.step, note.steps, note.key)).collect();
        assert_eq!(notes, [(16, 3, 69), (20, 12, 58), (20, 12, 61)]);
    }

    #[test]
    fn a_short_bar_is_refused() {
        assert!(read(&["C4:16", "C4:15"]).unwrap_err().to_string().contains("bar 2"));
    }
}
