//! Shift registers, Boolean networks and automata, and the voices that play them.

mod cycles;
mod forms;
mod own_output;
mod periods;
mod plain;
mod steps;

use crate::grid_frames;
use crate::oscillator::{Ensemble, Feedback, Recipe, VoiceSettings};
use crate::stream::BitDac;
use crate::testing::largest_difference;

const RATE_HZ: f64 = 48_000.0;

fn register(feedback: Feedback, width: u32, taps: u32, seed: u32) -> Recipe {
    Recipe::Register { feedback, width, taps, seed }
}

fn live(recipe: Recipe, offset: u32, size: u32, clock_hz: f64) -> VoiceSettings {
    VoiceSettings {
        recipe,
        dac: BitDac { offset, size },
        in_tune: false,
        pitch_hz: 440.0,
        clock_hz,
    }
}

/// One note at full gain.
#[derive(Clone, Copy)]
struct Take {
    frames: usize,
    raw: bool,
    stereo: f32,
    /// Spans also end at the multiples of this.
    block_frames: usize,
}

impl Take {
    fn clean(frames: usize) -> Self {
        Self { frames, raw: false, stereo: 0.0, block_frames: usize::MAX }
    }

    fn raw(frames: usize) -> Self {
        Self { raw: true, ..Self::clean(frames) }
    }

    /// Both channels without their latency. The patch is asked for by the frame of the last tick.
    fn render(
        self,
        ensemble: &mut Ensemble,
        patch: impl Fn(usize) -> VoiceSettings,
    ) -> [Vec<f32>; 2] {
        let (latency, grid) = (ensemble.latency_frames(), grid_frames(RATE_HZ));
        let (total, gains) = (self.frames + latency, vec![1.0; grid]);
        let (mut left, mut right, mut at) = (vec![0.0; total], vec![0.0; total], 0);
        ensemble.clear();
        ensemble.start(0);
        while at < total {
            let to_block_end = self.block_frames - at % self.block_frames;
            let frames = (grid - at % grid).min(to_block_end).min(total - at);
            ensemble.begin(at % grid == 0, self.raw, self.stereo);
            ensemble.play(0, &patch(at - at % grid), &gains[..frames]);
            ensemble.finish(&mut left[at..][..frames], &mut right[at..][..frames]);
            at += frames;
        }
        [left.split_off(latency), right.split_off(latency)]
    }
}

fn ensemble() -> Ensemble {
    Ensemble::new(RATE_HZ, 1)
}
