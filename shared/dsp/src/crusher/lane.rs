//! One way from samples to heard bits. A change that would click crossfades between two lanes.

use super::{Operand, Settings};
use crate::random::Random;
use crate::stream::{
    BitDac, BitLine, Chunk, Converter, Damage, DamageSettings, Damaged, Level, Logic, LoopHead,
    Modulator, Plane, RotKind, SILENCE, Span, SpanRing, StreamAdder,
};

const WORD_BITS: u64 = 32;

/// What each channel draws from the seed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Dither = 0xC0,
    SidechainDither,
    Damage,
    Register,
}

pub(super) fn random(seed: u64, channel: usize, purpose: Purpose) -> Random {
    Random::new(seed, (channel as u64) << 8 | purpose as u64)
}

fn damage_of(settings: &Settings) -> DamageSettings {
    DamageSettings {
        rot_share: settings.rot_share,
        burst_bits: settings.burst_s * settings.clock_hz,
        jitter_chance: settings.jitter_chance,
        slip_bits: settings.slip_bits,
    }
}

/// The settings that cannot change smoothly. Those without effect are left at rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Route {
    pub order: u32,
    pub logic: Logic,
    pub operand: Option<Operand>,
    pub mask: u32,
    pub delay_bits: u64,
    /// The order that the held loop was recorded at, while that is heard.
    pub looped_order: Option<u32>,
    pub rot_kind: RotKind,
    pub dac: Option<BitDac>,
    pub seed: u64,
}

impl Route {
    pub fn new(settings: &Settings, looped_order: Option<u32>) -> Self {
        let Settings { order, logic, rot_kind, dac, seed, .. } = *settings;
        let operand = settings.heard_operand();
        let is_delayed = operand == Some(Operand::Delay) && looped_order.is_none();
        let delay_bits = if is_delayed { settings.delay_bits(settings.clock_hz) } else { 0 };
        let mask = if logic == Logic::Off { 0 } else { settings.mask };
        Self { order, logic, operand, mask, delay_bits, looped_order, rot_kind, dac, seed }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub route: Route,
    adder: StreamAdder,
    damage: Damage,
    pub head: LoopHead,
    /// Of two lanes at one place in the loop, only one may leave its damage there.
    pub wears_loop: bool,
    pub heard: SpanRing,
    pub rotten: SpanRing,
}

impl Lane {
    pub fn new(route: Route, channel: usize) -> Self {
        Self {
            route,
            adder: StreamAdder::default(),
            damage: Damage::new(random(route.seed, channel, Purpose::Damage)),
            head: LoopHead::default(),
            wears_loop: true,
            heard: SpanRing::filled(SILENCE),
            rotten: SpanRing::filled(0),
        }
    }

    /// Takes another route, and keeps whatever state that leaves valid.
    pub fn reroute(&mut self, route: Route, channel: usize) {
        if route.seed != self.route.seed {
            self.damage = Damage::new(random(route.seed, channel, Purpose::Damage));
        }
        self.route = route;
    }

    pub fn set(&mut self, settings: &Settings) {
        self.damage.set(&damage_of(settings));
    }

    /// Takes a chunk of the live stream through the logic and the damage.
    #[inline]
    pub fn pass(&mut self, chunk: Chunk, live: u64, operand: u64) {
        let bits = self.route.logic.apply(chunk, live, operand, self.route.mask, &mut self.adder);
        let Damaged { bits, rotten } = self.damage.apply(chunk, bits, self.route.rot_kind);
        self.heard.write(chunk, bits);
        self.rotten.write(chunk, rotten);
    }

    /// Takes a span's chunks through the damage alone.
    #[inline(always)]
    pub fn spoil(&mut self, span: &Span, next_bits: impl FnMut() -> u64) {
        let rings = [&mut self.heard, &mut self.rotten];
        self.damage.apply_to_span(span.positions(), next_bits, self.route.rot_kind, rings);
    }

    /// Takes a chunk of the held loop through the damage, which stays, and the logic, which does not.
    pub fn pass_loop(&mut self, chunk: Chunk, line: &mut BitLine, length_bits: u64, operand: u64) {
        let Route { logic, mask, rot_kind, .. } = self.route;
        let Self { head, damage, wears_loop, .. } = self;
        let looped = line
            .play_short_loop(chunk, head, length_bits, *wears_loop, damage, rot_kind)
            .unwrap_or_else(|| {
                let damage = |part, bits| damage.apply(part, bits, rot_kind);
                line.play_loop(chunk, head, length_bits, *wears_loop, damage)
            });
        self.heard.write(chunk, logic.apply(chunk, looped.bits, operand, mask, &mut self.adder));
        self.rotten.write(chunk, looped.rotten);
    }

    pub fn decode(&self, span: &Span, fade: &[f32], converter: &mut Converter) {
        let order = self.route.looped_order.unwrap_or(self.route.order);
        let level = Level { per_frame: fade, clean: Modulator::make_up_gain(order) };
        let bits = self.heard.bits();
        match self.route.dac {
            None => converter.add_planes(span, &[Plane { bits, lag_bits: 0, weight: 2.0 }], level),
            // A word is heard once all its bits have arrived.
            Some(dac) => {
                let word =
                    |index: u64| bits.read(index.wrapping_sub(1).wrapping_mul(WORD_BITS)) as u32;
                converter.add_values(
                    &span.in_words(),
                    |index| dac.level(word(index).into()),
                    level,
                );
            }
        }
    }
}
