//! The sixteen MIDI channels: their controllers, their bend ranges, and MPE's zones.

use super::event::Message;
use super::event::controller::*;
use crate::settings::Values;
use crate::settings::common::{BEND_RANGE, MPE, MPE_RANGE};
use crate::settings::routes::ROUTE_COUNT;
use crate::settings::signal::CONTROLLER_COUNT;

/// The channels that speak for the lower and for the upper zone.
const MANAGERS: [u8; 2] = [0, 15];
const MOST_MEMBERS: u8 = 15;
const NO_RPN: [u8; 2] = [127, 127];
const BEND_RANGE_RPN: [u8; 2] = [0, 0];
const ZONE_RPN: [u8; 2] = [0, 6];
const WIDEST_BEND_SEMITONES: u8 = 96;
/// Data that is no bend range, such as a tuning's, lies round 64.
const WIDEST_ASSUMED_SEMITONES: u8 = 48;
/// The bend ranges that a zone begins with.
const MANAGER_SEMITONES: f64 = 2.0;
const MEMBER_SEMITONES: f64 = 48.0;

type Controllers = [f32; CONTROLLER_COUNT as usize];

/// The controller that each Adapt route follows, if any.
pub(super) type Watched = [Option<u8>; ROUTE_COUNT];

#[derive(Clone, Copy)]
struct Channel {
    bend: f32,
    pressure: f32,
    controllers: Controllers,
    rpn: [u8; 2],
    assumes_bend_range: bool,
    /// In semitones. It stands in for the knob.
    bend_range: Option<f64>,
}

const AT_REST: Channel = Channel {
    bend: 0.0,
    pressure: 0.0,
    controllers: [0.0; _],
    rpn: NO_RPN,
    assumes_bend_range: false,
    bend_range: None,
};

#[derive(Clone, Copy, Default)]
struct Zone {
    members: u8,
    bend_range: Option<f64>,
}

/// What reaches a note from its channel, and from the manager of the zone that it lies in.
pub(super) struct Gestures {
    pub own_bend: f32,
    pub zone_bend: f32,
    pub wheel: f32,
    pub pressure: f32,
    pub slide: f32,
    pub is_pedal_down: bool,
    pub is_sostenuto_down: bool,
    pub watched: [f32; ROUTE_COUNT],
    pub ranges: BendRanges,
}

/// In semitones, where MIDI has set them.
#[derive(Clone, Copy, Default)]
pub(super) struct BendRanges {
    pub is_zone_member: bool,
    pub own: Option<f64>,
    pub zone: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Channels {
    all: [Channel; 16],
    zones: [Zone; 2],
    /// From any channel that is no single note's, since a box of knobs seldom shares the keys' own.
    latest: Controllers,
    /// `mpe`, `bend_range` and `mpe_range`, as they were last seen.
    knobs: [Option<f64>; 3],
}

impl Channels {
    pub fn new() -> Self {
        Self { all: [AT_REST; _], zones: Default::default(), latest: [0.0; _], knobs: [None; _] }
    }

    /// A knob that has moved takes over from what MIDI has said.
    pub fn follow_knobs(&mut self, values: &Values) {
        let now = [MPE, BEND_RANGE, MPE_RANGE].map(|param| Some(values.get(&param)));
        let before = std::mem::replace(&mut self.knobs, now);
        let [has_mpe_moved, has_range_moved, has_mpe_range_moved] =
            std::array::from_fn(|knob| now[knob] != before[knob]);
        if has_mpe_moved {
            self.zones[0].members = if values.is_on(&MPE) { MOST_MEMBERS } else { 0 };
            self.zones[1].members = 0;
        }
        if has_range_moved {
            self.all.iter_mut().for_each(|channel| channel.bend_range = None);
        }
        if has_mpe_range_moved {
            self.zones.iter_mut().for_each(|zone| zone.bend_range = None);
        }
    }

    /// The zone that a channel is a member of.
    fn zone_of(&self, channel: u8) -> Option<usize> {
        (0..2).find(|&zone| {
            (1..=self.zones[zone].members).contains(&channel.abs_diff(MANAGERS[zone]))
        })
    }

    pub fn is_zone_member(&self, channel: u8) -> bool {
        self.zone_of(channel).is_some()
    }

    /// Whether what is said on one channel holds for the notes of another.
    pub fn speaks_for(&self, channel: u8, other: u8) -> bool {
        channel == other || self.zone_of(other).is_some_and(|zone| MANAGERS[zone] == channel)
    }

    pub fn is_sostenuto_down(&self, channel: u8) -> bool {
        self.all[usize::from(channel)].controllers[usize::from(SOSTENUTO)] >= 0.5
    }

    pub fn take(&mut self, number: u8, message: Message) {
        let channel = &mut self.all[usize::from(number)];
        match message {
            Message::Bend(bend) => channel.bend = bend,
            Message::Pressure(pressure) => channel.pressure = pressure,
            Message::Controller(controller, value) => self.control(number, controller, value),
            Message::AssumeBendRange => channel.assumes_bend_range = channel.rpn == NO_RPN,
            // As MIDI recommends, the bend range and the controllers of sound and mix stay.
            Message::ResetControllers => {
                (channel.bend, channel.pressure, channel.rpn) = (0.0, 0.0, NO_RPN);
                for controller in [WHEEL, PEDAL, SOSTENUTO, SLIDE] {
                    self.control(number, controller, 0.0);
                }
            }
        }
    }

    fn control(&mut self, number: u8, controller: u8, value: f32) {
        if !self.is_zone_member(number) {
            self.latest[usize::from(controller)] = value;
        }
        let (channel, data) = (&mut self.all[usize::from(number)], (value * 127.0).round() as u8);
        channel.controllers[usize::from(controller)] = value;
        channel.assumes_bend_range &= match controller {
            DATA => data <= WIDEST_ASSUMED_SEMITONES,
            other => !(FINE_NRPN..=RPN).contains(&other),
        };
        match (controller, if channel.assumes_bend_range { BEND_RANGE_RPN } else { channel.rpn }) {
            (RPN, _) => channel.rpn[0] = data,
            (FINE_RPN, _) => channel.rpn[1] = data,
            (NRPN | FINE_NRPN, _) => channel.rpn = NO_RPN,
            (DATA, ZONE_RPN) => self.lay_out_zone(number, data.min(MOST_MEMBERS)),
            (DATA, BEND_RANGE_RPN) => {
                *self.bend_range(number) = Some(data.min(WIDEST_BEND_SEMITONES).into());
            }
            (FINE_DATA, BEND_RANGE_RPN) => {
                if let Some(semitones) = self.bend_range(number) {
                    *semitones = semitones.floor() + f64::from(data.min(99)) / 100.0;
                }
            }
            _ => {}
        }
    }

    /// A zone's members have one between them.
    fn bend_range(&mut self, channel: u8) -> &mut Option<f64> {
        match self.zone_of(channel) {
            Some(zone) => &mut self.zones[zone].bend_range,
            None => &mut self.all[usize::from(channel)].bend_range,
        }
    }

    /// MPE's configuration message. The other zone shrinks to make room.
    fn lay_out_zone(&mut self, manager: u8, members: u8) {
        let Some(zone) = MANAGERS.iter().position(|&it| it == manager) else { return };
        let is_on = members > 0;
        self.zones[zone] = Zone { members, bend_range: is_on.then_some(MEMBER_SEMITONES) };
        self.all[usize::from(manager)].bend_range = is_on.then_some(MANAGER_SEMITONES);
        if is_on {
            let other = &mut self.zones[1 - zone].members;
            *other = (*other).min((MOST_MEMBERS - 1).saturating_sub(members));
        }
    }

    /// What the routes' controllers give where no note has its own.
    pub fn latest(&self, watched: Watched) -> [f32; ROUTE_COUNT] {
        watched.map(|number| number.map_or(0.0, |number| self.latest[usize::from(number)]))
    }

    pub fn gestures(&self, channel: u8, watched: Watched) -> Gestures {
        let (own, zone) = (&self.all[usize::from(channel)], self.zone_of(channel));
        let manager = zone.map_or(&AT_REST, |zone| &self.all[usize::from(MANAGERS[zone])]);
        let higher = |number: u8| {
            own.controllers[usize::from(number)].max(manager.controllers[usize::from(number)])
        };
        let mut values = self.latest(watched);
        for (value, number) in values.iter_mut().zip(watched).filter(|_| zone.is_some()) {
            *value = value.max(number.map_or(0.0, higher));
        }
        Gestures {
            own_bend: own.bend,
            zone_bend: manager.bend,
            wheel: higher(WHEEL),
            pressure: own.pressure.max(manager.pressure),
            slide: higher(SLIDE),
            is_pedal_down: higher(PEDAL) >= 0.5,
            is_sostenuto_down: higher(SOSTENUTO) >= 0.5,
            watched: values,
            ranges: BendRanges {
                is_zone_member: zone.is_some(),
                own: zone.map_or(own.bend_range, |zone| self.zones[zone].bend_range),
                zone: manager.bend_range,
            },
        }
    }
}
