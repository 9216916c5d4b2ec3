//! Picks some of a stream's channels, or folds them into fewer.

use anyhow::Result;
use bitloam_host::{Audio, Source};
use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

/// A stream whose channels are weighted sums of another's.
pub struct Routed {
    source: Box<dyn Source>,
    /// For each channel, the source's channels in it and their gains.
    routes: Vec<Vec<(usize, f32)>>,
    input: Audio,
}

impl Routed {
    pub fn pick(source: Box<dyn Source>, channels: Range<usize>) -> Self {
        let routes = channels.map(|channel| vec![(channel, 1.0)]).collect();
        Self { source, routes, input: Vec::new() }
    }

    /// Folds `from` channels into mono or stereo, with no gain overall.
    pub fn fold(source: Box<dyn Source>, from: usize, to: usize) -> Self {
        let route = |side: usize| {
            let weight = |channel| if to == 1 { 1.0 } else { speaker(channel, from)[side] };
            let total: f32 = (0..from).map(weight).sum();
            (0..from).map(|channel| (channel, weight(channel) / total)).collect()
        };
        Self { source, routes: (0..to).map(route).collect(), input: Vec::new() }
    }
}

/// A channel's share of left and right, with surround channels in their usual order.
fn speaker(channel: usize, channels: usize) -> [f32; 2] {
    let names: &[u8] = match channels {
        3 => b"LRC",
        5 => b"LRClr",
        6 => b"LRC-lr",
        7 => b"LRC-Clr",
        8 => b"LRC-lrlr",
        _ => b"LR",
    };
    match names[channel % names.len()] {
        b'L' => [1.0, 0.0],
        b'R' => [0.0, 1.0],
        b'C' => [FRAC_1_SQRT_2; 2],
        b'l' => [FRAC_1_SQRT_2, 0.0],
        b'r' => [0.0, FRAC_1_SQRT_2],
        _ => [0.0; 2],
    }
}

impl Source for Routed {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        self.source.read(frames, &mut self.input)?;
        block.resize(self.routes.len(), Vec::new());
        for (channel, route) in block.iter_mut().zip(&self.routes) {
            channel.clear();
            channel.resize(self.input[0].len(), -0.0);
            for &(from, gain) in route {
                channel
                    .iter_mut()
                    .zip(&self.input[from])
                    .for_each(|(sum, sample)| *sum += gain * sample);
            }
        }
        Ok(())
    }
}
