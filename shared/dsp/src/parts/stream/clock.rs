//! Where a stream's bits fall in the host's time, in exact fixed point.
//!
//! Each host frame is cut into a power of two of *cells*. Bit `k` holds from stream time `k`
//! until `k + 1`, and belongs to the cell in which it begins.

use std::ops::Range;

/// The fastest clock.
pub const MAX_CLOCK_HZ: f64 = 12_288_000.0;
/// The most bits that begin in one span, which lasts at most a millisecond.
pub const MAX_SPAN_BITS: usize = MAX_CLOCK_HZ as usize / 1000 + 2;
/// The most cells in one span, rounded up to whole vectors.
pub(super) const MAX_SPAN_CELLS: usize = 384;
/// The converter records so many cells at once, as a *bin*, where a frame has them.
pub(super) const MAX_CELLS_PER_BIN: usize = 2;
/// The most bins in one span: a bin to a frame, at the fastest rates.
pub(super) const MAX_SPAN_BINS: usize = crate::MAX_SPAN_FRAMES;

/// Cells this fast keep whatever folds back into the audio band 125 dB down.
const LOWEST_CELL_RATE_HZ: f64 = 176_400.0;
pub(super) const FRACTION_BITS: u32 = 40;
const ONE_BIT: u64 = 1 << FRACTION_BITS;
/// Steps are multiples of this, so that a clock of 32-bit words stays exact as well.
const WORD_BITS: u64 = 32;

/// A host's sample rate, and the finer grid of cells under it.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub(super) rate_hz: f64,
    pub(super) cells_per_frame: usize,
}

impl Grid {
    /// The grid for a host's rate, which must be at least 1 kHz.
    pub fn new(rate_hz: f64) -> Self {
        let cells = (LOWEST_CELL_RATE_HZ / rate_hz).ceil() as usize;
        Self { rate_hz, cells_per_frame: cells.next_power_of_two() }
    }

    pub(super) fn cell_rate_hz(self) -> f64 {
        self.rate_hz * self.cells_per_frame as f64
    }

    pub(super) fn cells_per_bin(self) -> usize {
        self.cells_per_frame.min(MAX_CELLS_PER_BIN)
    }
}

/// The running time of one stream. Its rate can change between any two frames.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    grid: Grid,
    whole: u64,
    fraction: u64,
    step: u64,
    /// What the step was worked out from.
    clock_hz: f64,
}

impl Clock {
    /// A clock at time zero that runs at 1 Hz.
    pub fn new(grid: Grid) -> Self {
        let mut clock = Self { grid, whole: 0, fraction: 0, step: 0, clock_hz: 0.0 };
        clock.set_rate(1.0);
        clock
    }

    /// Sets the bits per second, up to [`MAX_CLOCK_HZ`].
    #[inline]
    pub fn set_rate(&mut self, clock_hz: f64) {
        if std::mem::replace(&mut self.clock_hz, clock_hz) == clock_hz {
            return;
        }
        let bits_per_cell = clock_hz.min(MAX_CLOCK_HZ) / self.grid.cell_rate_hz();
        // Rounding up keeps a bit that begins exactly on a frame from slipping to the next.
        let step = (bits_per_cell * (ONE_BIT / WORD_BITS) as f64).ceil() as u64;
        self.step = step.max(1) * WORD_BITS;
    }

    /// Jumps to `fraction` (0..1) of the way through the bit at `position`.
    pub fn seek(&mut self, position: u64, fraction: f64) {
        self.whole = position;
        self.fraction = ((fraction * ONE_BIT as f64) as u64).min(ONE_BIT - 1);
    }

    /// The position of the present bit, and how far through it the clock is.
    pub fn time(&self) -> (u64, f64) {
        (self.whole, self.fraction as f64 / ONE_BIT as f64)
    }

    /// The position of the next bit to begin.
    #[inline]
    pub fn next_position(&self) -> u64 {
        self.whole + begun(self.fraction)
    }

    /// Moves on by `frames`, at most a millisecond's worth, and describes the time passed.
    #[inline]
    pub fn advance(&mut self, frames: usize) -> Span {
        let Self { whole, fraction, step, grid, .. } = *self;
        let span = Span { whole, fraction, step, frames, cells_per_frame: grid.cells_per_frame };
        let end = span.time_at(span.cells());
        self.whole += end >> FRACTION_BITS;
        self.fraction = end % ONE_BIT;
        span
    }
}

/// A few frames of a stream's time.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    whole: u64,
    fraction: u64,
    step: u64,
    pub(super) frames: usize,
    pub(super) cells_per_frame: usize,
}

impl Span {
    /// The positions of the bits that begin in this span. The one before still sounds at its start.
    #[inline]
    pub fn positions(&self) -> Range<u64> {
        self.whole + begun(self.fraction)..self.whole + begun(self.time_at(self.cells()))
    }

    /// The same time, counted in 32-bit words.
    pub fn in_words(&self) -> Self {
        Self {
            whole: self.whole / WORD_BITS,
            fraction: (self.whole % WORD_BITS * ONE_BIT + self.fraction) / WORD_BITS,
            step: self.step / WORD_BITS,
            ..*self
        }
    }

    /// The same time, with bins for cells.
    #[inline]
    pub(super) fn in_bins(&self) -> Self {
        if self.cells_per_frame < MAX_CELLS_PER_BIN {
            return *self;
        }
        let step = self.step * MAX_CELLS_PER_BIN as u64;
        Self { step, cells_per_frame: self.cells_per_frame / MAX_CELLS_PER_BIN, ..*self }
    }

    #[inline]
    pub(super) fn cells(&self) -> usize {
        self.frames * self.cells_per_frame
    }

    /// A whole position, the fixed-point time from there to a cell's start, and the time per cell.
    #[inline(always)]
    pub(super) fn timing_at(&self, cell: usize) -> (u64, u64, u64) {
        (self.whole, self.time_at(cell), self.step)
    }

    /// The most bits that begin in any cell.
    #[inline]
    pub(super) fn most_bits_per_cell(&self) -> u32 {
        begun(self.step) as u32
    }

    /// The factor that turns a wait in fixed-point bits into a share of a cell.
    #[inline]
    pub(super) fn wait_scale(&self) -> f32 {
        (1.0 / self.step as f64) as f32
    }

    /// The share of a cell between two of its bits. Capped, as a slow clock never has two.
    #[inline]
    pub(super) fn bit_spacing(&self) -> f64 {
        (ONE_BIT as f64 / self.step as f64).min(1.0)
    }

    /// The position of the bit that holds at the start of a frame.
    #[inline]
    pub fn held_at(&self, frame: usize) -> u64 {
        self.whole + (self.time_at(frame * self.cells_per_frame) >> FRACTION_BITS)
    }

    #[inline(always)]
    fn time_at(&self, cell: usize) -> u64 {
        self.fraction + self.step * cell as u64
    }
}

#[inline(always)]
fn begun(time: u64) -> u64 {
    (time + (ONE_BIT - 1)) >> FRACTION_BITS
}
