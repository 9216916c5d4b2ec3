//! One way from samples to heard bits. A change that would click crossfades between two lanes.

use super::{Operand, Settings};
use crate::random::Random;
use crate::stream::{
    BitDac, Chunk, Converter, Damage, DamageSettings, Damaged, Level, Logic, Modulator, Plane,
    RotKind, SILENCE, Span, SpanRing, StreamAdder,
};

const WORD_BITS: u64 = 32;

/// What each channel draws from the seed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Dither = 0xC0,
    SidechainDither,
    Damage,
    LoopDamage,
    Register,
}

pub(super) fn random(seed: u64, channel: usize, purpose: Purpose) -> Random {
    Random::new(seed, (channel as u64) << 8 | purpose as u64)
}

pub(super) fn damage_of(settings: &Settings) -> DamageSettings {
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
    pub modulator: Modulator,
    pub sidechain_modulator: Modulator,
    adder: StreamAdder,
    damage: Damage,
    pub heard: SpanRing,
    pub rotten: SpanRing,
}

impl Lane {
    pub fn new(route: Route, channel: usize) -> Self {
        let random = |purpose| random(route.seed, channel, purpose);
        Self {
            route,
            modulator: Modulator::new(route.order, random(Purpose::Dither)),
            sidechain_modulator: Modulator::new(route.order, random(Purpose::SidechainDither)),
            adder: StreamAdder::default(),
            damage: Damage::new(random(Purpose::Damage)),
            heard: SpanRing::filled(SILENCE),
            rotten: SpanRing::filled(0),
        }
    }

    /// Takes another route, and keeps whatever state that leaves valid.
    pub fn reroute(&mut self, route: Route, channel: usize) {
        if (route.order, route.seed) != (self.route.order, self.route.seed) {
            let fresh = Self::new(route, channel);
            (self.modulator, self.sidechain_modulator) =
                (fresh.modulator, fresh.sidechain_modulator);
            if route.seed != self.route.seed {
                self.damage = fresh.damage;
            }
        }
        self.route = route;
    }

    pub fn set(&mut self, settings: &Settings) {
        self.modulator.set(settings.clock_hz, settings.dither);
        if self.route.operand == Some(Operand::Sidechain) {
            self.sidechain_modulator.set(settings.clock_hz, settings.dither);
        }
        self.damage.set(&damage_of(settings));
    }

    /// Takes a chunk through the logic and the damage. A held loop has had its damage already:
    /// it stands in for the delayed stream where that is the operand, and else for the live one.
    #[inline]
    pub fn pass(&mut self, chunk: Chunk, live: u64, operand: u64, looped: Damaged) {
        let Route { logic, mask, rot_kind, .. } = self.route;
        let mut combine = |bits, operand| logic.apply(chunk, bits, operand, mask, &mut self.adder);
        let Damaged { bits, rotten } = match (self.route.looped_order, self.route.operand) {
            (None, _) => self.damage.apply(chunk, combine(live, operand), rot_kind),
            (_, Some(Operand::Delay)) => Damaged { bits: combine(looped.bits, live), ..looped },
            _ => Damaged { bits: combine(looped.bits, operand), ..looped },
        };
        self.heard.write(chunk, bits);
        self.rotten.write(chunk, rotten);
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
