//! The buses of a VST3 plugin, and the speakers that the host has chosen for them.

use super::super::layouts::{self, BusLayout};
use super::wide_text;
use crate::process::Channels;
use crate::settings::Info;
use vst3::Steinberg::Vst::BusDirections_::{kInput, kOutput};
use vst3::Steinberg::Vst::MediaTypes_::{kAudio, kEvent};
use vst3::Steinberg::Vst::SpeakerArr::kStereo;
use vst3::Steinberg::Vst::*;

const MIDI_CHANNELS: u32 = 16;
const MOST_SIDECHAIN_CHANNELS: u32 = 2;

pub(super) struct Buses {
    layouts: &'static [BusLayout],
    /// An effect's main input and sidechain. An instrument has neither.
    inputs: Vec<SpeakerArrangement>,
    output: SpeakerArrangement,
}

impl Buses {
    pub fn new(info: &Info) -> Self {
        let inputs = if info.is_instrument { Vec::new() } else { vec![kStereo; 2] };
        Self { layouts: layouts::of(info), inputs, output: kStereo }
    }

    pub fn channels(&self) -> Channels {
        channels(&self.inputs, self.output)
    }

    pub fn arrangement(&self, direction: BusDirection, index: i32) -> Option<SpeakerArrangement> {
        match direction {
            _ if direction == kInput as BusDirection => self.inputs.get(index as usize).copied(),
            _ => (direction == kOutput as BusDirection && index == 0).then_some(self.output),
        }
    }

    pub fn describe(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: i32,
    ) -> Option<BusInfo> {
        let is_input = direction == kInput as BusDirection;
        let (name, channel_count) = if media == kAudio as MediaType {
            let name =
                if is_input { *["Input", "Sidechain"].get(index as usize)? } else { "Output" };
            (name, self.arrangement(direction, index)?.count_ones())
        } else {
            let has_notes = media == kEvent as MediaType && is_input && self.inputs.is_empty();
            (has_notes && index == 0).then_some(("Note Input", MIDI_CHANNELS))?
        };
        Some(BusInfo {
            mediaType: media,
            direction,
            channelCount: channel_count as i32,
            name: wide_text(name),
            busType: if index == 0 { BusTypes_::kMain } else { BusTypes_::kAux } as BusType,
            // The sidechain too: songs were saved in hosts that never switch it on themselves.
            flags: BusInfo_::BusFlags_::kDefaultActive as u32,
        })
    }

    /// Takes as much of the host's wish as it can, and says whether that was all. A sidechain that
    /// the host leaves out stays as it is.
    pub fn arrange(
        &mut self,
        inputs: &[SpeakerArrangement],
        outputs: &[SpeakerArrangement],
    ) -> bool {
        let &[output] = outputs else { return false };
        let is_offered =
            self.layouts.iter().any(|layout| layout.channels == channels(inputs, output));
        if !is_offered || inputs.len() > self.inputs.len() {
            return false;
        }
        self.output = output;
        self.inputs[..inputs.len()].copy_from_slice(inputs);
        let too_wide =
            self.inputs.get_mut(1).filter(|it| it.count_ones() > MOST_SIDECHAIN_CHANNELS);
        too_wide.map(|sidechain| *sidechain = kStereo).is_none()
    }
}

fn channels(inputs: &[SpeakerArrangement], output: SpeakerArrangement) -> Channels {
    let count = |speakers: &SpeakerArrangement| speakers.count_ones() as usize;
    Channels { inputs: inputs.first().map_or(0, count), outputs: count(&output) }
}
