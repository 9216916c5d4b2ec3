//! One note: a counter, a program, and the recent past of each of its taps.

use super::bend::Bend;
use super::counter::Counter;
use super::inputs::Inputs;
use super::machine::{BLOCK_COUNTS, Machine};
use super::network::MAX_OUTPUT_BITS;
use super::output::Output;
use super::program::{HeardWire, Program};
use super::sequential::MemoryState;
use super::settings::SPREAD_TAPS;
use crate::stream::{
    Converter, Level, Plane, RAW_LEVEL, SLOW_CLOCK_HZ, Span, SpanRing, chunks, word_from_bit,
};
use arrayvec::ArrayVec;
use std::ops::Range;

/// A counter that follows the song is put right at every tick. Memory takes a correction of up to so
/// many counts without missing or repeating one.
const SLIP_COUNTS: u64 = 256;
/// Raw samples are put together as whole numbers up to this clock, the fastest that can equal a
/// host's rate. Sums of planes would round the last of 24 bits.
const EXACT_UP_TO_HZ: f64 = SLOW_CLOCK_HZ;

/// All that a display needs to work out what a voice's gates are doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// Where the counter stands.
    pub count: u64,
    /// Counts per second, before any ceiling.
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
    /// The span that it has been announced for, until that is heard.
    pub span: Option<Span>,
    pub rings: Box<[SpanRing; MAX_OUTPUT_BITS]>,
    /// The blocks that the rings hold, and what the counter's bits were in them.
    held: Option<(Range<u64>, Inputs)>,
    pub memory: Box<MemoryState>,
    /// The first position that the memory has not been through, unless it is empty.
    memory_end: Option<u64>,
    is_program_new: bool,
}

impl Voice {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            counter: Counter::new(rate_hz),
            program: Program::with_room(),
            recipe: None,
            rests_until: 0,
            span: None,
            rings: Box::new([SpanRing::filled(0); _]),
            held: None,
            memory: Box::default(),
            memory_end: None,
            is_program_new: false,
        }
    }

    pub fn start(&mut self) {
        self.counter.restart();
        (self.recipe, self.rests_until, self.span) = (None, 0, None);
        self.clear_memory();
    }

    fn clear_memory(&mut self) {
        if self.memory_end.take().is_some() {
            *self.memory = MemoryState::default();
        }
    }

    pub fn load(&mut self, program: &Program, recipe: Recipe) {
        self.program.copy_from(program);
        (self.recipe, self.held, self.is_program_new) = (Some(recipe), None, true);
        if !program.has_memory() {
            self.clear_memory();
        }
    }

    /// Works out whatever the rings lack of the span's steps and the one before them, for a
    /// program without memory.
    pub fn compute(&mut self, machine: &mut Machine, span: &Span) {
        let (positions, inputs) =
            (span.positions().start - 1..span.positions().end, self.counter.inputs());
        let needed = positions.start / BLOCK_COUNTS..positions.end.div_ceil(BLOCK_COUNTS);
        let held = self.held.as_ref().filter(|(blocks, _)| blocks.contains(&needed.start));
        let missing = match held {
            Some((blocks, old))
                if needed.end <= blocks.end && old.agrees_with(&inputs, positions) =>
            {
                return;
            }
            // Two blocks at once cost less, and the second is likely to be of use.
            Some((blocks, old)) if *old == inputs => blocks.end..needed.end.max(blocks.end + 2),
            _ => needed.clone(),
        };
        let end = machine.run(&self.program, missing, inputs, &mut *self.rings);
        self.held = Some((needed.start..end, inputs));
    }

    /// The positions that the memory must go through next, and whether its program is new. It takes
    /// each count once, and never ahead, so that a bend meets it where it is.
    pub fn next_stretch(&mut self, span: &Span) -> (Range<u64>, bool) {
        let positions = span.positions();
        if self.counter.has_jumped {
            self.clear_memory();
        }
        let resumed = self.memory_end.filter(|end| end.abs_diff(positions.start) <= SLIP_COUNTS);
        // A note that follows the song comes in amid a count, which is then its first.
        let first = resumed.unwrap_or(span.held_at(0));
        self.memory_end = Some(first.max(positions.end));
        let is_program_new = std::mem::take(&mut self.is_program_new);
        if is_program_new || resumed.is_none() {
            for (tap, ring) in self.program.taps.iter().zip(&mut *self.rings) {
                let word = word_from_bit(self.memory.value(tap.wire));
                chunks(first.min(positions.start) - 1..first)
                    .for_each(|chunk| ring.write(chunk, word));
            }
        }
        (first..positions.end, is_program_new)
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
        let mut planes = ArrayVec::<_, { MAX_OUTPUT_BITS + 1 }>::new();
        let rings = taps.iter().zip(&*self.rings).map(|(tap, ring)| (ring, weight(tap)));
        for (ring, weight) in rings.chain((lift != 0.0).then_some((&ONES, lift))) {
            planes.push(Plane { bits: ring.bits(), lag_bits: 0, weight });
        }
        outlet.converter.set_offset(1.0 - lift - mean(taps, weight));
        outlet.converter.add_planes(outlet.span, &planes, outlet.level);
    }
}

fn mean(taps: &[HeardWire], weight: impl Fn(&HeardWire) -> f32) -> f32 {
    taps.iter().map(|tap| weight(tap) * tap.duty).sum()
}
