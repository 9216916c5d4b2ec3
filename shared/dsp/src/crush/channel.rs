//! One channel of the crusher.

use super::hold::Hold;
use super::lane::{Lane, Purpose, Route, damage_of, random};
use super::{Operand, Settings};
use crate::register::Register;
use crate::stream::{BitLine, Chunk, Converter, Damage, Damaged, Grid, Span, Upsampler, chunks};

/// What all channels share during one run of frames.
pub(super) struct Run<'a> {
    pub span: &'a Span,
    pub settings: &'a Settings,
    pub hold: &'a Hold,
    pub register: &'a Register,
    /// The levels of the present lane, and of the one before it while that fades out.
    pub fades: &'a [&'a [f32]],
}

pub(super) struct Channel {
    index: usize,
    pub upsampler: Upsampler,
    pub sidechain_upsampler: Upsampler,
    /// The present lane, then the one before it.
    pub lanes: [Lane; 2],
    pub line: BitLine,
    loop_damage: Damage,
    register_state: u32,
    /// The register's bits for one word of the stream, and that word's number.
    register_word: (u64, u64),
    pub converter: Converter,
}

impl Channel {
    pub fn new(grid: Grid, index: usize) -> Self {
        Self {
            index,
            upsampler: Upsampler::new(grid),
            sidechain_upsampler: Upsampler::new(grid),
            lanes: [Lane::new(Route::default(), index); 2],
            line: BitLine::default(),
            loop_damage: Damage::new(random(0, index, Purpose::LoopDamage)),
            register_state: 1,
            register_word: (0, u64::MAX),
            converter: Converter::after_upsampler(grid),
        }
    }

    pub fn restart(&mut self, route: Route) {
        self.lanes[0] = Lane::new(route, self.index);
        self.reseed(route.seed);
    }

    fn reseed(&mut self, seed: u64) {
        self.loop_damage = Damage::new(random(seed, self.index, Purpose::LoopDamage));
        self.register_state = random(seed, self.index, Purpose::Register).word() as u32 | 1;
        self.register_word = (0, u64::MAX);
    }

    pub fn clear_filters(&mut self) {
        self.upsampler.clear();
        self.sidechain_upsampler.clear();
        self.converter.clear();
    }

    pub fn reroute(&mut self, route: Route) {
        self.lanes[1] = self.lanes[0];
        self.lanes[0].reroute(route, self.index);
        if route.seed != self.lanes[1].route.seed {
            self.reseed(route.seed);
        }
    }

    pub fn set(&mut self, settings: &Settings, lane_count: usize) {
        self.lanes[..lane_count].iter_mut().for_each(|lane| lane.set(settings));
        self.loop_damage.set(&damage_of(settings));
        self.converter.set_tone(settings.tone_hz);
        self.converter.set_raw(settings.raw);
    }

    pub fn render(&mut self, run: &Run, input: &[f32], sidechain: &[f32], output: &mut [f32]) {
        let lanes = &mut self.lanes[..run.fades.len()];
        let samples = self.upsampler.run(input, run.span);
        let sidechain = if lanes.iter().any(|lane| lane.route.operand == Some(Operand::Sidechain)) {
            self.sidechain_upsampler.run(sidechain, run.span)
        } else {
            self.sidechain_upsampler.skip(sidechain);
            &[]
        };
        let is_looping = lanes.iter().any(|lane| lane.route.looped_order.is_some());
        let holds_line = lanes[0].route.looped_order.is_some();
        let loop_bits = run.hold.length_bits(run.settings);
        let first = run.span.positions().start;
        for chunk in chunks(run.span.positions()) {
            let at = (chunk.position - first) as usize;
            let mut live = [0; 2];
            for (live, lane) in live.iter_mut().zip(&mut *lanes) {
                *live = lane.modulator.run(chunk, &samples[at..]);
            }
            let room = if holds_line { self.line.seam_room() } else { u64::MAX };
            self.line.record(live[0], room.min(chunk.count.into()) as u32);
            let looped = match is_looping {
                true => self.line.play_loop(
                    chunk,
                    loop_bits,
                    &mut self.loop_damage,
                    lanes[0].route.rot_kind,
                ),
                false => Damaged::default(),
            };
            for (live, lane) in live.into_iter().zip(&mut *lanes) {
                let operand = match lane.route.operand {
                    None => 0,
                    Some(Operand::Delay) => {
                        self.line.past(lane.route.delay_bits + u64::from(chunk.count))
                    }
                    Some(Operand::Sidechain) => {
                        lane.sidechain_modulator.run(chunk, &sidechain[at..])
                    }
                    Some(Operand::Register) => register_bits(
                        run.register,
                        &mut self.register_state,
                        &mut self.register_word,
                        chunk,
                    ),
                };
                lane.pass(chunk, live, operand, looped);
            }
        }
        for (lane, fade) in lanes.iter().zip(run.fades) {
            lane.decode(run.span, fade, &mut self.converter);
        }
        self.converter.finish(output);
    }
}

/// The register leaps a word at a time, so a word that is cut in two must be remembered.
fn register_bits(register: &Register, state: &mut u32, word: &mut (u64, u64), chunk: Chunk) -> u64 {
    if word.1 != chunk.position / 64 {
        *word = (register.leap(state), chunk.position / 64);
    }
    word.0 >> chunk.shift()
}
