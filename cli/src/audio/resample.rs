//! A stream at another sample rate, with no delay and the same duration.

use anyhow::Result;
use bitloam_dsp::sinc::Sinc;
use bitloam_host::{Audio, Source};

const CHUNK_FRAMES: usize = 4096;

pub struct Resampled<S> {
    source: S,
    sinc: Sinc,
    /// So many frames of the input last as long as so many of the output, in lowest terms.
    ratio: (u64, u64),
    frames_in: u64,
    frames_out: u64,
    source_ended: bool,
    chunk: Audio,
    /// The input behind half a window of silence, less the frames that are done with.
    windows: Audio,
    frames_dropped: u64,
}

impl<S: Source> Resampled<S> {
    pub fn new(source: S, channels: usize, from_hz: u32, to_hz: u32) -> Self {
        let divisor = greatest_common_divisor(from_hz, to_hz);
        let sinc = Sinc::new(from_hz.into(), to_hz.into(), Some((to_hz / divisor) as usize));
        Self {
            source,
            ratio: ((from_hz / divisor).into(), (to_hz / divisor).into()),
            frames_in: 0,
            frames_out: 0,
            source_ended: false,
            chunk: Vec::new(),
            windows: vec![vec![0.0; sinc.taps() / 2 - 1]; channels],
            frames_dropped: 0,
            sinc,
        }
    }

    /// Where the window for a frame of the output starts in [`Self::windows`], and its phase.
    fn place(&self, frame: u64) -> (usize, u64) {
        let (frames_in, frames_out) = self.ratio;
        let place = frame * frames_in;
        ((place / frames_out - self.frames_dropped) as usize, place % frames_out)
    }

    fn read_chunk(&mut self) -> Result<()> {
        self.source.read(CHUNK_FRAMES, &mut self.chunk)?;
        let frames = self.chunk.first().map_or(0, Vec::len);
        (self.frames_in, self.source_ended) =
            (self.frames_in + frames as u64, frames < CHUNK_FRAMES);
        let silence =
            std::iter::repeat_n(&0.0, if self.source_ended { self.sinc.taps() } else { 0 });
        for (window, samples) in self.windows.iter_mut().zip(&self.chunk) {
            window.extend(samples.iter().chain(silence.clone()));
        }
        Ok(())
    }
}

impl<S: Source> Source for Resampled<S> {
    fn read(&mut self, frames: usize, block: &mut Audio) -> Result<()> {
        let mut end = self.frames_out + frames as u64;
        while !self.source_ended && self.windows[0].len() < self.place(end).0 + self.sinc.taps() {
            self.read_chunk()?;
        }
        if self.source_ended {
            end = end.min((self.frames_in * self.ratio.1).div_ceil(self.ratio.0));
        }
        block.resize(self.windows.len(), Vec::new());
        for (channel, window) in block.iter_mut().zip(&self.windows) {
            let places = (self.frames_out..end).map(|frame| self.place(frame));
            channel.clear();
            channel.extend(
                places.map(|(first, phase)| self.sinc.read(&window[first..], phase, self.ratio.1)),
            );
        }
        self.frames_out = end;
        let (done, _) = self.place(end);
        if done >= CHUNK_FRAMES {
            self.windows.iter_mut().for_each(|window| drop(window.drain(..done)));
            self.frames_dropped += done as u64;
        }
        Ok(())
    }
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bitloam_dsp::random::Random;
    use bitloam_host::Playback;
    use std::f64::consts::TAU;

    fn resampled(input: Vec<f32>, from_hz: u32, to_hz: u32, block_frames: usize) -> Vec<f32> {
        let mut stream = Resampled::new(Playback::once(vec![input]), 1, from_hz, to_hz);
        let (mut output, mut block) = (Vec::new(), Audio::new());
        loop {
            stream.read(block_frames, &mut block).unwrap();
            output.extend(&block[0]);
            if block[0].len() < block_frames {
                return output;
            }
        }
    }

    /// Half a second.
    fn sine(hz: f64, rate_hz: u32) -> Vec<f32> {
        let sample = |frame| (TAU * hz * f64::from(frame) / f64::from(rate_hz)).sin() as f32;
        (0..rate_hz / 2).map(sample).collect()
    }

    #[test]
    fn the_band_passes_and_nothing_folds_back_within_100_db() {
        for (from_hz, to_hz) in
            [(44_100, 48_000), (48_000, 44_100), (8000, 384_000), (192_000, 8000), (44_102, 48_000)]
        {
            let nyquist_hz = f64::from(from_hz.min(to_hz)) / 2.0;
            for share in [0.01, 0.5, 0.935, 1.005, 1.08]
                .into_iter()
                .filter(|&it| it < 1.0 || to_hz < from_hz)
            {
                let output = resampled(sine(share * nyquist_hz, from_hz), from_hz, to_hz, 511);
                let wanted = sine(if share < 1.0 { share * nyquist_hz } else { 0.0 }, to_hz);
                assert_eq!(output.len(), wanted.len());
                let middle = output.len() / 10..output.len() * 9 / 10;
                let error = middle.map(|at| (output[at] - wanted[at]).abs()).fold(0.0, f32::max);
                assert!(error < 1e-5, "{from_hz} to {to_hz} Hz, at {share} of the band: {error}");
            }
        }
    }

    #[test]
    fn every_system_and_block_size_gives_these_bits() {
        let mut random = Random::new(1, 0);
        let noise: Vec<f32> = (0..9001).map(|_| random.between(-1.0, 1.0) as f32).collect();
        for block_frames in [1, 512, 20_000] {
            let outputs = [44_100, 44_101, 96_000]
                .map(|hz| resampled(noise.clone(), hz, 48_000, block_frames));
            let mix = |hash: u64, sample: &f32| {
                (hash ^ u64::from(sample.to_bits())).wrapping_mul(0x100_0000_01B3)
            };
            assert_eq!(outputs.iter().flatten().fold(0, mix), 0xD338_7AD0_F987_E975);
        }
    }
}
