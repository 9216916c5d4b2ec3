//! Ends clean output at 20 kHz when the sample rate could hold more than 48 kHz does.

use super::GLIDE_S;
use crate::guard::is_silent;
use crate::math::{frames_from_seconds, kaiser, sinc};
use crate::ramp::Ramp;
use crate::{Frames, MAX_SPAN_FRAMES};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

const PASS_HZ: f64 = 20_000.0;
const STOP_HZ: f64 = 24_000.0;
const LATENCY_S: f64 = 0.000_75;
const REJECTION_DB: f64 = 92.0;
const LANES: usize = 16;

/// A linear-phase low-pass. Raw output is only delayed to match.
#[derive(Clone, Debug)]
pub(super) struct Ceiling {
    simd: Level,
    /// From the outermost tap to the middle one, which is halved since it is used twice.
    taps: Box<[f32]>,
    /// For each channel, twice the latency of old frames, then room for a span.
    pasts: Box<[Box<[f32]>]>,
    raw_share: Ramp,
    glide_frames: u32,
}

impl Ceiling {
    /// `None` at rates that need none.
    pub fn new(rate_hz: f64, channels: usize) -> Option<Self> {
        (rate_hz > 2.0 * STOP_HZ).then(|| {
            let reach = frames_from_seconds(LATENCY_S, rate_hz) as usize;
            let width = (PASS_HZ + STOP_HZ) / rate_hz;
            let tap = |distance: usize| {
                let window = kaiser(distance as f64 / reach as f64, REJECTION_DB);
                let uses = if distance == 0 { 2.0 } else { 1.0 };
                (width * sinc(width * distance as f64) * window / uses) as f32
            };
            Self {
                simd: crate::vectors::level(),
                taps: (0..=reach).rev().map(tap).collect(),
                pasts: vec![vec![0.0; 2 * reach + MAX_SPAN_FRAMES].into(); channels].into(),
                raw_share: Ramp::at(0.0),
                glide_frames: frames_from_seconds(GLIDE_S, rate_hz),
            }
        })
    }

    pub fn latency_frames(&self) -> usize {
        self.taps.len() - 1
    }

    pub fn restart(&mut self, is_raw: bool) {
        self.pasts.iter_mut().for_each(|past| past.fill(0.0));
        self.raw_share = Ramp::at(f32::from(is_raw));
    }

    pub fn run(&mut self, is_raw: bool, channels: &mut [Frames], frames: usize) {
        self.raw_share.aim(f32::from(is_raw), self.glide_frames);
        let reach = self.latency_frames();
        for (samples, past) in channels.iter_mut().zip(&mut self.pasts) {
            past[2 * reach..][..frames].copy_from_slice(&samples[..frames]);
            if is_silent(&past[..2 * reach + frames]) {
                continue;
            }
            dispatch!(self.simd, simd => filter(simd, &self.taps, past, samples, frames));
            let mut raw_share = self.raw_share;
            if !raw_share.rests_at(0.0) {
                for (sample, raw) in samples[..frames].iter_mut().zip(&past[reach..]) {
                    let share = raw_share.advance();
                    *sample = *sample * (1.0 - share) + raw * share;
                }
            }
            past.copy_within(frames..frames + 2 * reach, 0);
        }
        self.raw_share.skip(frames);
    }
}

#[inline(always)]
fn filter<S: Simd>(simd: S, taps: &[f32], past: &[f32], output: &mut Frames, frames: usize) {
    let last = 2 * (taps.len() - 1);
    for first in (0..frames).step_by(LANES) {
        let window = &past[first..][..last + LANES];
        let mut sum = f32x16::splat(simd, 0.0);
        for (index, &tap) in taps.iter().enumerate() {
            let early = f32x16::from_slice(simd, &window[index..][..LANES]);
            let late = f32x16::from_slice(simd, &window[last - index..][..LANES]);
            sum += (early + late) * tap;
        }
        sum.store_slice(&mut output[first..][..LANES]);
    }
}
