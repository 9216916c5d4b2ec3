//! Brings the host's channels into the shape that engines expect.

use super::buffers::Buffers;
use super::output::MOST_CHANNELS;
use crate::engine::Setup;
use bitloam_dsp::Frames;
use bitloam_dsp::guard::is_silent;
use std::ops::Range;

/// +42 dB. Nothing that an engine does with this can overflow.
const LOUDEST: f32 = 128.0;
/// Far enough above the denormals that ordinary gains do not lead into them.
const QUIETEST: f32 = 1e-30;

/// How many channels the host has on its main ports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Channels {
    pub inputs: usize,
    pub outputs: usize,
}

pub(super) struct Ports {
    pub channels: Channels,
    pub setup: Setup,
    pub dry: [Frames; MOST_CHANNELS],
    pub input: [Frames; 2],
    pub sidechain: [Frames; 2],
    pub wet: [Frames; MOST_CHANNELS],
    /// Whether `dry`, `input` and `sidechain` hold nothing but zeros. An idle track leaves them so.
    pub is_blank: bool,
}

impl Ports {
    pub fn new(channels: Channels, rate_hz: f64) -> Self {
        let setup = match channels.inputs {
            0 => Setup { rate_hz, inputs: 0, outputs: 2 },
            _ => Setup { rate_hz, inputs: channels.outputs.min(2), outputs: channels.outputs },
        };
        let silence = [0.0; _];
        Self {
            channels,
            setup,
            dry: [silence; _],
            input: [silence; _],
            sidechain: [silence; _],
            wet: [silence; _],
            is_blank: false,
        }
    }

    /// Looks at a whole block, before any of it is overwritten.
    pub fn is_silent(&self, buffers: &Buffers) -> bool {
        let inputs = (0..self.channels.inputs).map_while(|channel| buffers.input(channel));
        let sidechain = (0..self.setup.inputs).map_while(|channel| buffers.sidechain(channel));
        inputs.chain(sidechain).all(|channel| channel.chunks(128).all(is_silent))
    }

    /// Mono fills both sides of stereo, and the rear of four channels joins the front.
    pub fn read(&mut self, buffers: &Buffers, span: Range<usize>, is_block_silent: bool) {
        if is_block_silent && self.is_blank {
            return;
        }
        let frames = span.len();
        self.is_blank = is_block_silent;
        if is_block_silent {
            let used = self.setup.inputs;
            let dry = self.dry[..self.channels.outputs].iter_mut();
            return dry
                .chain(&mut self.input[..used])
                .chain(&mut self.sidechain[..used])
                .for_each(|it| it.fill(0.0));
        }
        let main = |index: usize| buffers.input(index).filter(|_| index < self.channels.inputs);
        for (index, dry) in self.dry[..self.channels.outputs].iter_mut().enumerate() {
            let source = main(index).or(main(0).filter(|_| index == 1));
            clean(source.and_then(|source| source.get(span.clone())), &mut dry[..frames]);
        }
        for index in 0..self.setup.inputs {
            let input = &mut self.input[index][..frames];
            input.copy_from_slice(&self.dry[index][..frames]);
            if self.channels.inputs == MOST_CHANNELS {
                for (input, rear) in input.iter_mut().zip(&self.dry[index + 2]) {
                    *input = (*input + rear).clamp(-LOUDEST, LOUDEST);
                }
            }
            let source = buffers.sidechain(index).or(buffers.sidechain(0));
            clean(source.and_then(|it| it.get(span.clone())), &mut self.sidechain[index][..frames]);
        }
    }

    /// Folds an instrument down for a mono track, and says whether the engine's output was finite.
    pub fn finish_wet(&mut self, frames: usize) -> bool {
        if self.channels.outputs < self.setup.outputs {
            let [left, right, ..] = &mut self.wet;
            left[..frames]
                .iter_mut()
                .zip(right)
                .for_each(|(left, right)| *left = 0.5 * (*left + *right));
        }
        let is_finite =
            |wet: &Frames| wet[..frames].iter().fold(true, |all, it| all & (it.abs() < 1e20));
        self.wet[..self.channels.outputs].iter().all(is_finite)
    }
}

fn clean(source: Option<&[f32]>, cleaned: &mut [f32]) {
    let Some(source) = source else { return cleaned.fill(0.0) };
    for (cleaned, &sample) in cleaned.iter_mut().zip(source) {
        let is_sound = (sample.abs() >= QUIETEST) & (sample.abs() <= f32::MAX);
        *cleaned = if is_sound { sample.clamp(-LOUDEST, LOUDEST) } else { 0.0 };
    }
}
