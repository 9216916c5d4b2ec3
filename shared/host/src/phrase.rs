//! Two bars of music to try a plugin with: as audio for effects, and as notes for instruments.

use crate::{Audio, Event, Note, Timed};
use bitloam_dsp::math::{exp, hz_from_note, sin};
use bitloam_dsp::random::Random;
use std::f64::consts::TAU;

/// The length of the phrase, which loops.
pub const SECONDS: f64 = 4.0;
/// Its tempo.
pub const TEMPO_BPM: f64 = 120.0;
/// A sixteenth note.
const STEP_S: f64 = 15.0 / TEMPO_BPM;
/// Brings the mix to -18 LUFS.
const LEVEL: f64 = 0.288;

/// First step, length in steps and key of each note.
type Part = &'static [(u8, u8, u8)];

const BASS: Part = &[(0, 5, 33), (6, 3, 33), (10, 5, 36), (16, 5, 29), (22, 3, 29), (26, 5, 31)];
#[rustfmt::skip]
const KEYS: Part = &[
    (0, 6, 57), (0, 6, 60), (0, 6, 64), (6, 2, 69), (8, 2, 67), (10, 4, 72), (14, 2, 71),
    (16, 6, 53), (16, 6, 60), (16, 6, 69), (22, 2, 65), (24, 2, 64), (26, 5, 55), (26, 5, 62),
    (26, 5, 71),
];
const KICKS: &[u8] = &[0, 6, 10, 16, 22, 26];
const SNARES: &[u8] = &[4, 12, 20, 28];

/// The keyboard part.
pub fn notes(rate_hz: f64) -> Vec<Timed> {
    let frame = |step: u8| (f64::from(step) * STEP_S * rate_hz).round() as u64;
    let play = |&(step, steps, key): &(u8, u8, u8)| {
        let note = Note::key(key);
        [Event::NoteOn(note, 0.8).at(frame(step)), Event::NoteOff(note).at(frame(step + steps))]
    };
    let mut events: Vec<_> = KEYS.iter().flat_map(play).collect();
    events.sort_by_key(|timed| timed.frame);
    events
}

/// Drums, bass and keyboard in stereo, near -18 LUFS.
pub fn audio(rate_hz: f64) -> Audio {
    let mut mix = Mix { rate_hz, audio: vec![vec![0.0; (SECONDS * rate_hz).round() as usize]; 2] };
    let mut random = Random::new(0, 0);
    for &step in KICKS {
        let sweep = |time_s: f64| 50.0 * time_s + 3.0 * (1.0 - exp(-35.0 * time_s));
        mix.add(step, 2, 0.0, |time_s| 1.1 * sin(TAU * sweep(time_s)) * exp(-14.0 * time_s));
    }
    for &step in SNARES {
        mix.add(step, 2, 0.1, |time_s| {
            let shell = sin(TAU * 190.0 * time_s) * exp(-30.0 * time_s);
            0.6 * shell + 0.7 * random.between(-1.0, 1.0) * exp(-22.0 * time_s)
        });
    }
    for step in (0..32).step_by(2) {
        let (level, mut last) = (if step % 4 == 2 { 0.18 } else { 0.1 }, 0.0);
        mix.add(step, 1, -0.4, |time_s| {
            let noise = random.between(-1.0, 1.0);
            level * (noise - std::mem::replace(&mut last, noise)) * exp(-60.0 * time_s)
        });
    }
    for &(step, steps, key) in BASS {
        mix.add(step, steps, 0.0, string(key, 0.4, rate_hz));
    }
    for &(step, steps, key) in KEYS {
        mix.add(step, steps, (f64::from(key) - 63.0) / 16.0, string(key, 0.3, rate_hz));
    }
    mix.audio
}

/// A plucked string: each harmonic is weaker than the one below, and dies sooner.
fn string(key: u8, level: f64, rate_hz: f64) -> impl FnMut(f64) -> f64 {
    let hz = hz_from_note(key.into());
    let harmonics = (0.45 * rate_hz / hz).min(12.0) as u32;
    move |time_s| {
        // The sine of each multiple of an angle follows from the two before it.
        let angle = TAU * hz * time_s;
        let twice_cosine = 2.0 * sin(angle + TAU / 4.0);
        let (mut sines, damping) = ((0.0, sin(angle)), exp(-1.5 * time_s));
        let (mut sum, mut amplitude) = (0.0, level);
        for harmonic in 1..=harmonics {
            amplitude *= damping;
            sum += amplitude * sines.1 / f64::from(harmonic);
            sines = (sines.1, twice_cosine * sines.1 - sines.0);
        }
        sum
    }
}

struct Mix {
    rate_hz: f64,
    audio: Audio,
}

impl Mix {
    /// Adds a sound, given as a function of time, with its edges rounded off.
    fn add(&mut self, step: u8, steps: u8, pan: f64, mut sound: impl FnMut(f64) -> f64) {
        let start = (f64::from(step) * STEP_S * self.rate_hz) as usize;
        let length_s = f64::from(steps) * STEP_S;
        let gains = [1.0 - pan, 1.0 + pan].map(|share| LEVEL * share.sqrt());
        for frame in 0..(length_s * self.rate_hz) as usize {
            let time_s = frame as f64 / self.rate_hz;
            let edge = (time_s / 0.001).min((length_s - time_s) / 0.03).min(1.0);
            let sample = edge * sound(time_s);
            for (channel, gain) in self.audio.iter_mut().zip(gains) {
                channel[start + frame] += (gain * sample) as f32;
            }
        }
    }
}
