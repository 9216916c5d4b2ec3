//! The one converter from streams at any clock to PCM at any rate.
//!
//! A stream is a staircase in continuous time. Each bin of two cells records that staircase
//! exactly, as its first seven moments ([`bins`]). Those give, for each cell, its
//! convolution with a B-spline of order 7 ([`spline`]), which a fixed low-pass brings down to the
//! host's rate ([`lowpass`]). Only the first step knows the clock, so a clock can sweep freely with
//! a fixed latency and a flat response, and any number of streams share the other two.

mod bins;
mod borders;
mod halver;
mod listing;
mod lookup;
mod lowpass;
mod narrow;
mod spline;
mod staircase;
mod steps;
mod survey;
mod tables;
mod tone;

#[cfg(test)]
mod tests;

use super::clock::MAX_SPAN_CELLS;
use super::{BitDac, Bits, Grid, Span};
use crate::MAX_SPAN_FRAMES;
use crate::filter::FixedDelay;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use bins::Bins;
use lowpass::Lowpass;
use narrow::NarrowShares;
use spline::Spline;
use staircase::{NarrowWindow, Staircase, Window};
use steps::Steps;
use tables::Tables;
use tone::ToneFilter;

pub use steps::OVERLAP_STEPS;
pub use tone::TOP_TONE_HZ;

/// The swing of a raw stream and of one voice: room for chords, and mercy for the ears.
pub const RAW_LEVEL: f32 = 0.25;
const OUTPUT_FADE_S: f64 = 0.01;
/// The fastest clock of 32-bit words. A span of it fits on the stack, where no panic can lose it.
pub const SLOW_CLOCK_HZ: f64 = 384_000.0;
/// A millisecond's values, the one before them, and what rounding can add.
const MAX_SLOW_VALUES: usize = SLOW_CLOCK_HZ as usize / 1000 + 3;

/// One bit of a multi-bit value, as a stream.
#[derive(Clone, Copy, Debug)]
pub struct Plane<'a> {
    /// The stream. It must hold the span's bits and the one before them.
    pub bits: Bits<'a>,
    /// How far back in the stream this plane reads.
    pub lag_bits: u64,
    /// What a one adds to a value that starts from -1. A lone plane has 2.
    pub weight: f32,
}

/// How loud a stream joins the output.
#[derive(Clone, Copy, Debug)]
pub struct Level<'a> {
    /// A gain for each frame of the span.
    pub per_frame: &'a [f32],
    /// A further gain for clean output. Raw output always has [`RAW_LEVEL`] here.
    pub clean: f32,
}

/// One output channel. For each span, add any number of streams and then [`Self::finish`].
#[derive(Clone)]
pub struct Converter {
    simd: fearless_simd::Level,
    grid: Grid,
    tables: &'static Tables,
    /// Empty unless they have been asked for.
    narrow_tables: &'static [NarrowShares],
    bins: Box<Bins>,
    offset: f32,
    spline: Spline,
    tone: ToneFilter,
    lowpass: Lowpass,
    smooth: [f32; MAX_SPAN_CELLS],
    held: [f32; MAX_SPAN_FRAMES],
    held_delay: FixedDelay,
    /// How long until the delay holds nothing but zeros, and may rest.
    held_frames_left: usize,
    raw_share: Ramp,
    /// Frames since anything was added.
    idle_frames: usize,
    added: bool,
}

impl Converter {
    /// A converter that is flat to 20 kHz where the host's rate allows.
    pub fn new(grid: Grid) -> Self {
        Self::with_lowpass(grid, Lowpass::new(grid, spline::ORDER, false))
    }

    /// A converter that also undoes the slight droop of an [`Upsampler`](super::Upsampler).
    pub fn after_upsampler(grid: Grid) -> Self {
        // A modulated stream is never silent. A held note can be, and there the halver would change
        // how the tone's ringing underflows: see `tone`.
        Self::with_lowpass(grid, Lowpass::new(grid, spline::ORDER + 2, true))
    }

    /// Makes [`Self::add_register`] quicker, for a megabyte of tables that all converters share.
    pub fn for_registers(self) -> Self {
        Self { narrow_tables: NarrowShares::shared(), ..self }
    }

    fn with_lowpass(grid: Grid, lowpass: Lowpass) -> Self {
        Self {
            simd: crate::vectors::level(),
            grid,
            tables: Tables::shared(),
            narrow_tables: &[],
            bins: Box::default(),
            offset: 0.0,
            spline: Spline::new(grid.cells_per_bin()),
            tone: ToneFilter::new(grid),
            held_delay: FixedDelay::new(lowpass.latency_frames()),
            lowpass,
            smooth: [0.0; _],
            held: [0.0; _],
            held_frames_left: 0,
            raw_share: Ramp::at(0.0),
            idle_frames: usize::MAX,
            added: false,
        }
    }

    /// The delay of clean and raw output alike: under 2 ms.
    pub fn latency_frames(&self) -> usize {
        self.lowpass.latency_frames()
    }

    /// How long the output can sound after the last stream has ended.
    pub fn tail_frames(&self) -> usize {
        let ringing_frames = (self.tone.ringing_s() * self.grid.rate_hz) as usize;
        2 * self.latency_frames() + 2 * spline::ORDER + ringing_frames
    }

    /// Crossfades to raw output (held values, sampled with all their aliasing) or back to clean.
    pub fn set_raw(&mut self, raw: bool) {
        self.raw_share.aim(f32::from(raw), frames_from_seconds(OUTPUT_FADE_S, self.grid.rate_hz));
    }

    /// Sets the corner of a four-pole low-pass on clean output. [`TOP_TONE_HZ`] takes it out.
    pub fn set_tone(&mut self, tone_hz: f64) {
        self.tone.set(tone_hz);
    }

    /// Forgets the past, and ends all fades.
    pub fn clear(&mut self) {
        self.bins.clear();
        // A panic may have left a span unfinished.
        (self.held, self.added) = ([0.0; _], false);
        self.idle_frames = usize::MAX;
        self.tone.clear();
        self.lowpass.clear();
        self.held_delay.fill(0.0);
        self.raw_share.settle();
    }

    /// Forgets the past, and goes on with the tone and the fades of another converter on the same
    /// grid. A stream can then move from that one to this, and their sum has no seam.
    pub fn clear_like(&mut self, other: &Self) {
        self.clear();
        self.tone.clear_like(&other.tone);
        self.raw_share = other.raw_share;
    }

    /// Moves the clean values of the streams added from now on, to take out a mean that is known
    /// and would otherwise thump as their gain changes. Raw output is left as it is.
    pub fn set_offset(&mut self, offset: f32) {
        self.offset = offset;
    }

    /// Adds a stream whose value is -1 plus the weights of the planes that show a one.
    pub fn add_planes(&mut self, span: &Span, planes: &[Plane], level: Level) {
        self.add(span, planes, level);
    }

    /// Adds a shift register of `width` bits, heard through a DAC. The stream is what was shifted
    /// in, and must hold the span's bits and `width` before them.
    pub fn add_register(&mut self, span: &Span, bits: Bits, width: u32, dac: BitDac, level: Level) {
        let plane = Plane { bits, lag_bits: dac.offset.into(), weight: dac.weight(0) };
        match dac.size.min(width.saturating_sub(dac.offset)) {
            0 => self.add_planes(span, &[], level),
            1 => self.add_planes(span, &[plane], level),
            size => {
                let window = Window::new(bits, dac, size);
                let most_bits = span.in_bins().most_bits_per_cell();
                match NarrowShares::pick(self.narrow_tables, size, most_bits) {
                    Some(shares) => self.add(span, &NarrowWindow(&window, shares), level),
                    None => self.add(span, &window, level),
                }
            }
        }
    }

    /// Adds a stream of listed values: the one before the span's positions, then one for each.
    /// It is the cheaper way for slow, wide values.
    pub fn add_steps(&mut self, span: &Span, values: &[f32], level: Level) {
        self.add(span, &Steps::starting_at(span.positions().start.wrapping_sub(1), values), level);
    }

    /// Adds a stream that goes round a cycle of values, at whose start position 0 lies. The cycle
    /// must have at least [`OVERLAP_STEPS`], and `values` must go on for so many into its next turn.
    pub fn add_cycle(&mut self, span: &Span, values: &[f32], level: Level) {
        self.add(span, &Steps::in_cycle(span, values), level);
    }

    /// [`Self::add_steps`], with a function that gives the value at each position. The clock
    /// must not be over [`SLOW_CLOCK_HZ`].
    pub fn add_values(&mut self, span: &Span, value_at: impl Fn(u64) -> f32, level: Level) {
        let (mut values, positions) = ([0.0; MAX_SLOW_VALUES], span.positions());
        let listed = &mut values[..=(positions.end - positions.start) as usize];
        for (value, next) in listed.iter_mut().zip(positions.start..) {
            *value = value_at(next.wrapping_sub(1));
        }
        self.add_steps(span, listed, level);
    }

    fn add(&mut self, span: &Span, stream: &(impl Staircase + ?Sized), level: Level) {
        self.added = true;
        if !self.raw_share.rests_at(0.0) {
            for (frame, (held, gain)) in self.held.iter_mut().zip(level.per_frame).enumerate() {
                *held += stream.value_at(span.held_at(frame)) * gain * RAW_LEVEL;
            }
        }
        if !self.raw_share.rests_at(1.0) {
            self.bins.add(self.simd, self.tables, &span.in_bins(), stream, level, self.offset);
        }
    }

    /// Ends the span, and writes its frames.
    pub fn finish(&mut self, output: &mut [f32]) {
        let frames = output.len();
        let was_added = std::mem::take(&mut self.added);
        let tail_left = self.tail_frames().saturating_sub(self.idle_frames);
        let sounding_frames = if was_added { frames } else { tail_left.min(frames) };
        self.idle_frames = if was_added { 0 } else { self.idle_frames.saturating_add(frames) };
        if sounding_frames == 0 {
            self.raw_share.skip(frames);
            self.tone.rest(frames * self.grid.cells_per_frame);
            return output.fill(0.0);
        }
        let cell_count = frames * self.grid.cells_per_frame;
        let bin_count = cell_count / self.grid.cells_per_bin();
        self.spline.run(self.simd, &self.bins, &mut self.smooth, bin_count);
        self.bins.retire(bin_count);
        let (smooth, held) = (&mut self.smooth[..cell_count], &mut self.held[..frames]);
        if !self.raw_share.rests_at(0.0) {
            self.held_frames_left = frames + self.lowpass.latency_frames();
            for (cells, held) in smooth.chunks_exact_mut(self.grid.cells_per_frame).zip(&mut *held)
            {
                let share = self.raw_share.advance();
                *held *= share;
                cells.iter_mut().for_each(|cell| *cell *= 1.0 - share);
            }
        }
        self.tone.run(self.simd, smooth);
        self.lowpass.run(self.simd, smooth, output);
        if self.held_frames_left > 0 {
            self.held_frames_left = self.held_frames_left.saturating_sub(frames);
            self.held_delay.run(held);
            for (output, held) in output.iter_mut().zip(held) {
                *output += std::mem::take(held);
            }
        }
        // The tone never quite dies away, and its end must not depend on where a span does.
        output[sounding_frames..].fill(0.0);
        if !was_added && tail_left <= frames {
            self.tone.rest(0);
            self.lowpass.clear();
        }
    }
}
