//! Carries frozen audio to another sample rate.

use crate::sinc::Sinc;

/// Places between two frames are rounded to one of this many.
const PLACES: u64 = 1 << 32;

/// The last frames of the input and of the result fall together, since grains count from there.
pub(super) fn resample(input: &[[f32; 2]], from_hz: f64, to_hz: f64) -> Vec<[f32; 2]> {
    let Some(last) = input.len().checked_sub(1) else { return Vec::new() };
    let (sinc, step) = (Sinc::new(from_hz, to_hz, None), from_hz / to_hz);
    let half = sinc.taps() / 2;
    let sides = [0, 1].map(|side| {
        // The phrase ends in mid-sound. Turned about its last frame, it goes on without a corner.
        let turned = |back: usize| 2.0 * input[last][side] - input[last.saturating_sub(back)][side];
        let samples = input.iter().map(|frame| frame[side]).chain((1..=half).map(turned));
        std::iter::repeat_n(0.0, half - 1).chain(samples).collect::<Vec<f32>>()
    });
    let frame_at = |frames_back: usize| {
        let place = ((last as f64 - frames_back as f64 * step) * PLACES as f64) as u64;
        let first = (place / PLACES) as usize;
        sides.each_ref().map(|side| sinc.read(&side[first..], place % PLACES, PLACES))
    };
    (0..=(last as f64 / step) as usize).rev().map(frame_at).collect()
}
