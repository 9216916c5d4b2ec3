//! Folds a stream's channels into fewer.

use super::speakers::Speakers;
use anyhow::Result;
use bitloam_host::{Audio, Source};

/// A stream whose channels are weighted sums of another's.
pub struct Routed {
    source: Box<dyn Source>,
    /// For each channel, the source's channels in it and their gains.
    routes: Vec<Vec<(usize, f32)>>,
    input: Audio,
}

impl Routed {
    /// Folds a stream into mono or stereo, with no gain overall.
    pub fn fold(source: Box<dyn Source>, from: &Speakers, to: usize) -> Self {
        let sides = from.sides();
        let route = |side: usize| {
            let weights = sides.iter().map(|sides| if to == 1 { 1.0 } else { sides[side] });
            let total = weights.clone().sum::<f32>().max(f32::MIN_POSITIVE);
            weights.map(|weight| weight / total).enumerate().collect()
        };
        Self { source, routes: (0..to).map(route).collect(), input: Vec::new() }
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
