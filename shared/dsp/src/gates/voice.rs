//! One note: a counter, a program, and the recent past of each of its taps.

use super::bend::Bend;
use super::counter::Counter;
use super::network::MAX_OUTPUT_BITS;
use super::output::Output;
use super::program::{BLOCK_COUNTS, HeardWire, Machine, Program};
use super::settings::SPREAD_TAPS;
use crate::stream::{
    Chunk, Converter, Grid, Level, Plane, RAW_LEVEL, SLOW_CLOCK_HZ, Span, SpanRing,
};
use std::ops::Range;

/// Raw samples are put together as whole numbers up to this clock, the fastest that can equal a
/// host's rate. Sums of planes would round the last of 24 bits.
const EXACT_UP_TO_HZ: f64 = SLOW_CLOCK_HZ;

/// All that a display needs to work out what a voice's gates are doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// Where the counter stands.
    pub count: u64,
    /// Counts per second.
    pub rate_hz: f64,
    /// The bend that is heard.
    pub bend: Bend,
}

/// What a program was made from, besides the circuit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Recipe {
    pub bend: Bend,
    pub probe: Option<usize>,
}

/// Where one span of a voice goes.
struct Outlet<'a> {
    converter: &'a mut Converter,
    span: &'a Span,
    level: Level<'a>,
    /// Whether the output is raw, or still fading from that.
    is_raw_heard: bool,
}

pub(super) struct Voice {
    pub counter: Counter,
    pub program: Program,
    pub recipe: Option<Recipe>,
    /// The frame until which the program stays as it is.
    pub rests_until: u64,
    rings: Box<[SpanRing; MAX_OUTPUT_BITS]>,
    /// The blocks that the rings hold, and how many bits the counter skipped in them.
    held: Option<(Range<u64>, u32)>,
}

impl Voice {
    pub fn new(grid: Grid) -> Self {
        Self {
            counter: Counter::new(grid),
            program: Program::with_room(),
            recipe: None,
            rests_until: 0,
            rings: Box::new([SpanRing::filled(0); _]),
            held: None,
        }
    }

    pub fn load(&mut self, program: &Program, recipe: Recipe) {
        self.program.copy_from(program);
        (self.recipe, self.held) = (Some(recipe), None);
    }

    /// Works out whatever the rings lack of the span's steps and the one before them.
    pub fn compute(&mut self, machine: &mut Machine, span: &Span) {
        let (positions, skipped_bits) = (span.positions(), self.counter.skipped_bits);
        let needed = (positions.start - 1) / BLOCK_COUNTS..positions.end.div_ceil(BLOCK_COUNTS);
        let first_missing = match &self.held {
            Some((held, skipped)) if *skipped == skipped_bits && held.contains(&needed.start) => {
                held.end
            }
            _ => needed.start,
        };
        if first_missing < needed.end {
            let rings = &mut *self.rings;
            machine.run(
                &self.program,
                first_missing..needed.end,
                skipped_bits,
                #[inline(always)]
                |block, tap, bits| {
                    for (index, &word) in bits.0.iter().enumerate() {
                        let position = block * BLOCK_COUNTS + 64 * index as u64;
                        rings[tap].write(Chunk { position, count: 64 }, word);
                    }
                },
            );
            self.held = Some((needed, skipped_bits));
        }
    }

    /// Adds a span that has been computed, with a gain for each frame.
    pub fn add_to(
        &self,
        output: &mut Output,
        span: &Span,
        gains: &[f32],
        spread: f32,
        is_raw_heard: bool,
    ) {
        let level = Level { per_frame: gains, clean: RAW_LEVEL };
        self.add_middle(Outlet { converter: &mut output.middle, span, level, is_raw_heard });
        if spread > 0.0 && self.program.full_scale > 1 {
            self.add_side(Outlet { converter: output.side(), span, level, is_raw_heard }, spread);
        }
    }

    /// Adds the network's own samples. Clean output loses their mean, which an envelope would turn
    /// into a thump.
    fn add_middle(&self, outlet: Outlet) {
        let Program { taps, base, full_scale, .. } = &self.program;
        let value = |sample: i32| (f64::from(sample) / f64::from(*full_scale) * 2.0 - 1.0) as f32;
        let weight = |tap: &HeardWire| tap.weight as f32 * self.program.step();
        if outlet.is_raw_heard && self.counter.rate_hz <= EXACT_UP_TO_HZ {
            let value_at = |position| {
                let part = |(tap, ring): (&HeardWire, &SpanRing)| {
                    tap.weight * i32::from(ring.bit(position))
                };
                value(base + taps.iter().zip(&*self.rings).map(part).sum::<i32>())
            };
            outlet.converter.set_offset(-value(*base) - mean(taps, weight));
            outlet.converter.add_values(outlet.span, value_at, outlet.level);
        } else {
            self.add_taps(outlet, taps, weight, value(*base));
        }
    }

    /// Adds half the difference of the channels.
    fn add_side(&self, outlet: Outlet, spread: f32) {
        let taps = &self.program.taps[..self.program.taps.len().min(SPREAD_TAPS)];
        let weight = |tap: &HeardWire| tap.side_weight * spread * self.program.step();
        self.add_taps(outlet, taps, weight, -mean(taps, weight));
    }

    /// `raw_rest` is the raw value when every tap is 0.
    fn add_taps(
        &self,
        outlet: Outlet,
        taps: &[HeardWire],
        weight: impl Fn(&HeardWire) -> f32,
        raw_rest: f32,
    ) {
        static ONES: SpanRing = SpanRing::filled(u64::MAX);
        // Planes count from -1. Only raw output needs a further plane to start from elsewhere.
        let lift = if outlet.is_raw_heard { 1.0 + raw_rest } else { 0.0 };
        let mut planes =
            [Plane { bits: ONES.bits(), lag_bits: 0, weight: lift }; MAX_OUTPUT_BITS + 1];
        for ((plane, tap), ring) in planes.iter_mut().zip(taps).zip(&*self.rings) {
            *plane = Plane { bits: ring.bits(), lag_bits: 0, weight: weight(tap) };
        }
        let planes = &planes[..taps.len() + usize::from(lift != 0.0)];
        outlet.converter.set_offset(1.0 - lift - mean(taps, weight));
        outlet.converter.add_planes(outlet.span, planes, outlet.level);
    }
}

fn mean(taps: &[HeardWire], weight: impl Fn(&HeardWire) -> f32) -> f32 {
    taps.iter().map(|tap| weight(tap) * tap.duty).sum()
}
