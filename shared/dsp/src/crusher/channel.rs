//! One channel of the crusher.

use super::encoder::Encoder;
use super::hold::Hold;
use super::lane::{Lane, Purpose, Route, random};
use super::{Operand, Settings};
use crate::register::Register;
use crate::stream::{BitLine, Chunk, Converter, Grid, LoopHead, Span, chunks};

/// What all channels share during one run of frames.
pub(super) struct Run<'a> {
    pub span: &'a Span,
    pub settings: &'a Settings,
    pub encoder: &'a Encoder,
    pub hold: &'a Hold,
    pub register: &'a Register,
    /// The levels of the present lane, and of the one before it while that fades out.
    pub fades: &'a [&'a [f32]],
}

pub(super) struct Channel {
    index: usize,
    /// The present lane, then the one before it.
    pub lanes: [Lane; 2],
    pub line: BitLine,
    register_state: u32,
    /// The register's bits for one word of the stream, and that word's number.
    register_word: (u64, u64),
    pub converter: Converter,
}

impl Channel {
    pub fn new(grid: Grid, index: usize) -> Self {
        Self {
            index,
            lanes: [Lane::new(Route::default(), index); 2],
            line: BitLine::default(),
            register_state: 1,
            register_word: (0, u64::MAX),
            converter: Converter::after_upsampler(grid),
        }
    }

    pub fn restart(&mut self, route: Route, loop_bits: u64) {
        self.lanes[0] = Lane::new(route, self.index);
        self.lanes[0].head = self.line.loop_start(loop_bits);
        self.reseed(route.seed);
    }

    fn reseed(&mut self, seed: u64) {
        self.register_state = random(seed, self.index, Purpose::Register).word() as u32 | 1;
        self.register_word = (0, u64::MAX);
    }

    /// Starts a new lane, which reads the loop at `head` if one is given.
    pub fn reroute(&mut self, route: Route, head: Option<LoopHead>) {
        self.lanes[1] = self.lanes[0];
        self.lanes[1].wears_loop = head.is_some();
        self.lanes[0].head = head.unwrap_or(self.lanes[0].head);
        self.lanes[0].reroute(route, self.index);
        if route.seed != self.lanes[1].route.seed {
            self.reseed(route.seed);
        }
    }

    pub fn set(&mut self, settings: &Settings, lane_count: usize) {
        self.lanes[..lane_count].iter_mut().for_each(|lane| lane.set(settings));
        self.converter.set_tone(settings.tone_hz);
        self.converter.set_raw(settings.raw);
    }

    pub fn render(&mut self, run: &Run) {
        let lane = &mut self.lanes[0];
        if run.fades.len() == 1 && lane.route.mask == 0 && lane.route.looped_order.is_none() {
            // The usual case has a loop of its own, with nothing in it to decide.
            let mut words = run.encoder.input.words[0].iter().map(|words| words[self.index % 2]);
            let mut recorded = words.clone();
            self.line.record_chunks(run.span.positions(), || recorded.next().unwrap_or_default());
            lane.spoil(run.span, || words.next().unwrap_or_default());
        } else {
            self.run_lanes(run);
        }
        for (lane, fade) in self.lanes.iter().zip(run.fades) {
            lane.decode(run.span, fade, &mut self.converter);
        }
    }

    fn run_lanes(&mut self, run: &Run) {
        let lanes = &mut self.lanes[..run.fades.len()];
        let loop_bits = run.hold.length_bits(run.settings);
        for (at, chunk) in chunks(run.span.positions()).enumerate() {
            let mut is_recorded = false;
            // The older lane goes first, to read the loop before the newer one has worn it.
            for (age, lane) in lanes.iter_mut().enumerate().rev() {
                let live = run.encoder.input.words[age][at][self.index];
                let is_looping = lane.route.looped_order.is_some();
                if !is_looping && !std::mem::replace(&mut is_recorded, true) {
                    self.line.record(live, chunk.count);
                }
                let operand = match lane.route.operand {
                    None => 0,
                    // The loop is the past already, so the present takes the operand's place.
                    Some(Operand::Delay) if is_looping => live,
                    Some(Operand::Delay) => {
                        self.line.past(lane.route.delay_bits + u64::from(chunk.count))
                    }
                    Some(Operand::Sidechain) => run.encoder.sidechain.words[age][at][self.index],
                    Some(Operand::Register) => register_bits(
                        run.register,
                        &mut self.register_state,
                        &mut self.register_word,
                        chunk,
                    ),
                };
                match is_looping {
                    true => lane.pass_loop(chunk, &mut self.line, loop_bits, operand),
                    false => lane.pass(chunk, live, operand),
                }
            }
        }
    }
}

/// The register leaps a word at a time, so a word that is cut in two must be remembered.
fn register_bits(register: &Register, state: &mut u32, word: &mut (u64, u64), chunk: Chunk) -> u64 {
    if word.1 != chunk.position / 64 {
        *word = (register.leap(state), chunk.position / 64);
    }
    word.0 >> chunk.shift()
}
