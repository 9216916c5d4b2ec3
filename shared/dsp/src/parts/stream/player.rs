//! A recorded stream, heard as PCM.

use super::{Clock, Converter, Grid, Level, Plane, SILENCE, SpanRing, WordQueue, chunks};
use crate::{MAX_SPAN_FRAMES, grid_frames};

/// Decodes one channel. All ones is full scale.
pub struct StreamPlayer {
    /// The words that are yet to be heard.
    pub queue: WordQueue,
    clock: Clock,
    ring: SpanRing,
    converter: Converter,
    span_frames: usize,
}

impl StreamPlayer {
    /// A player of a stream at `clock_hz`, for PCM at `rate_hz`.
    pub fn new(clock_hz: f64, rate_hz: f64) -> Self {
        let grid = Grid::new(rate_hz);
        let (mut clock, converter) = (Clock::new(grid), Converter::new(grid));
        clock.set_rate(clock_hz);
        let (queue, ring) = (WordQueue::default(), SpanRing::filled(SILENCE));
        Self { queue, clock, ring, converter, span_frames: grid_frames(rate_hz) }
    }

    /// How late the sound comes out.
    pub fn latency_frames(&self) -> usize {
        self.converter.latency_frames()
    }

    /// Writes the next frames.
    pub fn play(&mut self, output: &mut [f32]) {
        for output in output.chunks_mut(self.span_frames) {
            let span = self.clock.advance(output.len());
            chunks(span.positions())
                .for_each(|chunk| self.ring.write(chunk, self.queue.take(chunk)));
            let plane = Plane { bits: self.ring.bits(), lag_bits: 0, weight: 2.0 };
            let level = Level { per_frame: &[1.0; MAX_SPAN_FRAMES][..output.len()], clean: 1.0 };
            self.converter.add_planes(&span, &[plane], level);
            self.converter.finish(output);
        }
    }
}
