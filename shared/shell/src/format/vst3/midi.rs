//! VST3 has no MIDI controllers, so an instrument has a hidden parameter for each on each channel.
//! Hosts have stored their numbers and their order.

use super::super::notes;
use super::wide_text;
use crate::process::voices::controller::{FINE_NRPN, FINE_RPN, RPN};
use crate::process::voices::{Event, Message};
use crate::settings::Info;
use std::sync::atomic::{AtomicU32, Ordering};
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kIsHidden, kIsReadOnly};
use vst3::Steinberg::Vst::{ParamID, ParameterInfo, kRootUnitId};

const CHANNELS: u32 = 16;
/// The 128 controllers, then these two.
const PER_CHANNEL: u32 = 130;
const PRESSURE: u8 = 128;
const BEND: u8 = 129;
const COUNT: u32 = CHANNELS * PER_CHANNEL;
const FIRST_NUMBER: ParamID = (1 << 31) - COUNT;

/// The channel and the controller of a parameter's number.
fn controller(number: ParamID) -> Option<(u8, u8)> {
    let index = number.checked_sub(FIRST_NUMBER).filter(|&index| index < COUNT)?;
    Some(((index / PER_CHANNEL) as u8, (index % PER_CHANNEL) as u8))
}

fn resting_value(index: u32) -> f32 {
    if index % PER_CHANNEL == u32::from(BEND) { 0.5 } else { 0.0 }
}

/// Queues lose the order of a frame's messages, which an RPN depends on. So they are read in turns.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    Select,
    Act,
    Deselect,
}

impl Turn {
    pub const ALL: [Self; 3] = [Self::Select, Self::Act, Self::Deselect];
}

/// Whether a parameter stands for a controller that chooses an RPN or an NRPN.
pub(super) fn is_selector(number: ParamID) -> bool {
    controller(number).is_some_and(|(_, controller)| (FINE_NRPN..=RPN).contains(&controller))
}

pub(super) fn event(number: ParamID, value: f32, turn: Turn) -> Option<Event> {
    let (channel, controller) = controller(number)?;
    let deselects = matches!(controller, FINE_RPN | RPN) && value * 127.0 > 126.5;
    let own_turn = match is_selector(number) {
        true if deselects => Turn::Deselect,
        true => Turn::Select,
        false => Turn::Act,
    };
    match controller {
        // Most hosts keep only a frame's last point, which is then the one that deselects.
        _ if deselects && turn == Turn::Select => {
            Some(Event::Channel(channel, Message::AssumeBendRange))
        }
        _ if turn != own_turn => None,
        PRESSURE => notes::channel_pressure(channel, value),
        BEND => notes::pitch_bend(channel, value),
        _ => notes::control_change(channel, controller, value),
    }
}

/// What the host has told the controller of each. Only what comes with a block is played.
pub(super) struct MidiValues(Box<[AtomicU32]>);

impl MidiValues {
    pub fn new(info: &Info) -> Self {
        let count = if info.is_instrument { COUNT } else { 0 };
        Self((0..count).map(|index| resting_value(index).to_bits().into()).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The number of the parameter that stands for a controller.
    pub fn number_of(&self, channel: u32, controller: u32) -> Option<ParamID> {
        (self.count() > 0 && channel < CHANNELS && controller < PER_CHANNEL)
            .then(|| FIRST_NUMBER + channel * PER_CHANNEL + controller)
    }

    fn cell(&self, number: ParamID) -> Option<&AtomicU32> {
        self.0.get(number.checked_sub(FIRST_NUMBER)? as usize)
    }

    pub fn get(&self, number: ParamID) -> Option<f32> {
        self.cell(number).map(|cell| f32::from_bits(cell.load(Ordering::Relaxed)))
    }

    /// Says whether there is such a parameter.
    pub fn set(&self, number: ParamID, value: f32) -> bool {
        self.cell(number).map(|cell| cell.store(value.to_bits(), Ordering::Relaxed)).is_some()
    }

    pub fn describe(&self, index: usize) -> Option<ParameterInfo> {
        let id = (index < self.count()).then(|| FIRST_NUMBER + index as u32)?;
        let title = wide_text(&match controller(id)? {
            (channel, PRESSURE) => format!("MIDI Ch. {} Channel Pressure", channel + 1),
            (channel, BEND) => format!("MIDI Ch. {} Pitch Bend", channel + 1),
            (channel, controller) => format!("MIDI Ch. {} CC {controller}", channel + 1),
        });
        Some(ParameterInfo {
            id,
            title,
            shortTitle: title,
            units: wide_text(""),
            stepCount: 0,
            defaultNormalizedValue: resting_value(index as u32).into(),
            unitId: kRootUnitId,
            flags: kIsReadOnly | kIsHidden,
        })
    }
}
