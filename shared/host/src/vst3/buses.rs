//! Agreeing on the channels.

use super::{Instance, ask, check};
use crate::ChannelLayout;
use crate::backend::Ports;
use anyhow::{Context, Result, ensure};
use vst3::Steinberg::Vst::BusDirections_::{kInput, kOutput};
use vst3::Steinberg::Vst::BusTypes_::kMain;
use vst3::Steinberg::Vst::MediaTypes_::{kAudio, kEvent};
use vst3::Steinberg::Vst::SpeakerArr::{k40Music, kMono, kStereo};
use vst3::Steinberg::Vst::{IAudioProcessorTrait, IComponentTrait};

/// The usual speakers for each number of channels, the commonest first.
const SPEAKERS: [(usize, u64); 3] = [(2, kStereo), (1, kMono), (4, k40Music)];

/// An audio bus, as the plugin describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bus {
    /// From `getBusArrangement`: one bit for each speaker.
    pub speakers: u64,
    /// From `getBusInfo`.
    pub channels: usize,
    /// Whether it is a main bus, and not a sidechain.
    pub is_main: bool,
}

impl Instance {
    /// The audio inputs.
    pub fn inputs(&self) -> Vec<Bus> {
        self.buses(kInput as i32)
    }

    /// The audio outputs.
    pub fn outputs(&self) -> Vec<Bus> {
        self.buses(kOutput as i32)
    }

    /// Asks an inactive plugin for these speakers on each bus. Hosts differ in whether they pass
    /// an empty list of inputs or null, which is `None` here.
    pub fn arrange(&mut self, inputs: Option<&[u64]>, outputs: &[u64]) -> Result<()> {
        let (mut inputs, mut outputs) = (inputs.map(<[_]>::to_vec), outputs.to_vec());
        let counts = [inputs.as_ref().map_or(0, Vec::len) as i32, outputs.len() as i32];
        let inputs = inputs.as_mut().map_or(std::ptr::null_mut(), Vec::as_mut_ptr);
        // SAFETY: each list is as long as its count, and outlives the call.
        let result = unsafe {
            self.processor.setBusArrangements(inputs, counts[0], outputs.as_mut_ptr(), counts[1])
        };
        check(result, "setBusArrangements")
    }

    fn buses(&self, direction: i32) -> Vec<Bus> {
        // SAFETY: the component is initialised, and the answers are plain C data.
        unsafe {
            let describe = |index| {
                let info =
                    ask(|it| self.component.getBusInfo(kAudio as i32, direction, index, it))?;
                Some(Bus {
                    speakers: ask(|it| self.processor.getBusArrangement(direction, index, it))?,
                    channels: info.channelCount as usize,
                    is_main: info.busType == kMain as i32,
                })
            };
            (0..self.component.getBusCount(kAudio as i32, direction)).filter_map(describe).collect()
        }
    }

    /// Arranges the buses, and switches on those that are fed.
    pub(super) fn connect(&mut self, mut layout: ChannelLayout) -> Result<Ports> {
        let speakers = |channels: usize| {
            let usual = SPEAKERS.iter().find(|it| it.0 == channels);
            usual.map(|it| it.1).context("no speakers are known for that")
        };
        let bus_count = self.inputs().len();
        ensure!(bus_count > 1 || !layout.sidechain, "it has no sidechain");
        layout.inputs = if bus_count == 0 { 0 } else { layout.inputs };
        let widths = [layout.inputs, layout.inputs.min(2)].into_iter().take(bus_count);
        let mut input_channels: Vec<usize> = widths.collect();
        let inputs: Vec<u64> =
            input_channels.iter().copied().map(speakers).collect::<Result<_>>()?;
        self.arrange(Some(&inputs), &[speakers(layout.outputs)?])?;
        input_channels.truncate(1 + usize::from(layout.sidechain));
        // SAFETY: the component is inactive, and each index is below the count that it gave.
        unsafe {
            for (kind, direction, used) in
                [(kAudio, kInput, input_channels.len()), (kAudio, kOutput, 1), (kEvent, kInput, 1)]
            {
                let (kind, direction) = (kind as i32, direction as i32);
                for index in 0..self.component.getBusCount(kind, direction) {
                    let is_on = (index as usize) < used;
                    check(
                        self.component.activateBus(kind, direction, index, is_on.into()),
                        "activateBus",
                    )?;
                }
            }
        }
        Ok(Ports { layout, input_channels })
    }

    /// VST3 has no list of layouts, so each is tried in turn.
    pub(super) fn try_layouts(&mut self) -> Vec<ChannelLayout> {
        let mut accepted = Vec::new();
        for sidechain in [true, false] {
            for (outputs, _) in SPEAKERS {
                for (inputs, _) in SPEAKERS {
                    let layout = self
                        .connect(ChannelLayout { inputs, outputs, sidechain })
                        .map(|it| it.layout);
                    accepted.extend(layout.ok().filter(|layout| !accepted.contains(layout)));
                }
            }
        }
        accepted
    }
}
