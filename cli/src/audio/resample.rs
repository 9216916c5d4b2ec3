//! A stream at another sample rate, with no delay and the same duration.

use anyhow::Result;
use bitloam_host::{Audio, Source, take_frames};
use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

const CHUNK_FRAMES: usize = 2048;

pub struct Resampled<S> {
    source: S,
    resampler: Fft<f32>,
    ratio: (u64, u64),
    frames_in: u64,
    /// Counted with the resampler's delay, which is dropped.
    frames_out: u64,
    source_ended: bool,
    input: Audio,
    output: Audio,
    unread: Audio,
}

impl<S: Source> Resampled<S> {
    pub fn new(source: S, channels: usize, from_hz: u32, to_hz: u32) -> Result<Self> {
        let build = |chunk| {
            let (from, to, window) =
                (from_hz as usize, to_hz as usize, WindowFunction::BlackmanHarris2);
            Fft::new_custom(from, to, chunk, 1, channels, window, FixedSync::Both)
        };
        // The delay is half a chunk, so only chunks of even length make it whole frames.
        let resampler = build(2 * build(CHUNK_FRAMES / 2)?.input_frames_next())?;
        Ok(Self {
            source,
            ratio: (to_hz.into(), from_hz.into()),
            frames_in: 0,
            frames_out: 0,
            source_ended: false,
            input: Vec::new(),
            output: vec![vec![0.0; resampler.output_frames_max()]; channels],
            unread: vec![Vec::new(); channels],
            resampler,
        })
    }

    /// Where the output of all that has been read so far ends.
    fn end(&self) -> u64 {
        (self.frames_in * self.ratio.0).div_ceil(self.ratio.1)
            + self.resampler.output_delay() as u64
    }

    fn convert_chunk(&mut self) -> Result<()> {
        let (wanted, room) = (self.resampler.input_frames_next(), self.output[0].len());
        self.source.read(wanted, &mut self.input)?;
        self.frames_in += self.input[0].len() as u64;
        self.source_ended = self.input[0].len() < wanted;
        self.input.iter_mut().for_each(|channel| channel.resize(wanted, 0.0));

        let channels = self.output.len();
        let input = SequentialSliceOfVecs::new(&self.input[..], channels, wanted)?;
        let mut output = SequentialSliceOfVecs::new_mut(&mut self.output[..], channels, room)?;
        let (_, made) = self.resampler.process_into_buffer(&input, &mut output, None)?;

        let within = |frame: u64| frame.saturating_sub(self.frames_out).min(made as u64) as usize;
        let kept = within(self.resampler.output_delay() as u64)..within(self.end());
        for (queue, samples) in self.unread.iter_mut().zip(&self.output) {
            queue.extend(&samples[kept.clone()]);
        }
        self.frames_out += made as u64;
        Ok(())
    }
}

impl<S: Source> Source for Resampled<S> {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        while self.unread[0].len() < frames && !(self.source_ended && self.frames_out >= self.end())
        {
            self.convert_chunk()?;
        }
        take_frames(&mut self.unread, frames, block);
        Ok(())
    }
}
