//! A VST3 plugin's set-up and its blocks.

use super::super::guard::shielded;
use super::component::Component;
use super::{answer, inputs, verdict};
use crate::link::store::lock;
use crate::process::{Buffers, Bus};
use std::sync::atomic::Ordering::Relaxed;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const SINGLE_PRECISION: i32 = SymbolicSampleSizes_::kSample32 as i32;

/// # Safety
/// `items` is null, or points to `count` of them.
unsafe fn list<'a, T>(items: *const T, count: i32) -> &'a [T] {
    if items.is_null() {
        return &[];
    }
    // SAFETY: as the caller promises.
    unsafe { std::slice::from_raw_parts(items, count.max(0) as usize) }
}

impl IAudioProcessorTrait for Component {
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        // SAFETY: the host passes so many of each.
        let (inputs, outputs) = unsafe { (list(inputs, input_count), list(outputs, output_count)) };
        verdict(lock(&self.buses).arrange(inputs, outputs))
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: i32,
        place: *mut SpeakerArrangement,
    ) -> tresult {
        // SAFETY: the host passes room for the answer.
        unsafe { answer(place, lock(&self.buses).arrangement(direction, index)) }
    }

    unsafe fn canProcessSampleSize(&self, size: i32) -> tresult {
        verdict(size == SINGLE_PRECISION)
    }

    unsafe fn getLatencySamples(&self) -> u32 {
        shielded(0, || self.instance.latency_frames())
    }

    /// A bounce is the same as playback, and any block will do, so only the rate matters.
    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host passes a set-up.
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let can_run = setup.symbolicSampleSize == SINGLE_PRECISION
            && self.instance.set_rate(setup.sampleRate);
        self.is_set_up.store(can_run, Relaxed);
        verdict(can_run)
    }

    /// Switching it off and on is how a VST3 host resets a plugin.
    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.is_processing.store(is_on != 0, Relaxed);
        self.is_playing_blocks.store(false, Relaxed);
        if is_on != 0 {
            self.instance.reset();
        }
        kResultOk
    }

    unsafe fn process(&self, block: *mut ProcessData) -> tresult {
        // SAFETY: the host passes a block whose buses and lists are as it says.
        shielded(kInternalError, || unsafe {
            let Some(block) = block.as_ref() else { return kInvalidArgument };
            let frames = block.numSamples.max(0) as usize;
            if frames > 0 && block.symbolicSampleSize != SINGLE_PRECISION {
                return kInvalidArgument;
            }
            let bus = |buses: *mut AudioBusBuffers, count: i32, index: usize| {
                let bus = list(buses, if frames > 0 { count } else { 0 }).get(index);
                bus.map_or(Bus::NONE, |it| {
                    Bus::from_raw(it.__field0.channelBuffers32, it.numChannels.max(0) as usize)
                })
            };
            let [input, mut sidechain] =
                [0, 1].map(|index| bus(block.inputs, block.numInputs, index));
            if !self.is_sidechain_on.load(Relaxed) {
                sidechain = Bus::NONE;
            }
            let buffers =
                Buffers::new(frames, input, sidechain, bus(block.outputs, block.numOutputs, 0));
            if let Some(output) = block.outputs.as_mut().filter(|_| block.numOutputs > 0) {
                output.silenceFlags = 0;
            }
            self.is_playing_blocks.fetch_or(frames > 0, Relaxed);
            self.instance.process(buffers, &|take| inputs::read(&self.instance, block, take));
            kResultOk
        })
    }

    unsafe fn getTailSamples(&self) -> u32 {
        shielded(kInfiniteTail, || {
            // Blocks keep it up to date, and some hosts ask from the audio thread then.
            if !self.is_playing_blocks.load(Relaxed) {
                self.instance.refresh();
            }
            self.instance.tail_frames()
        })
    }
}

impl IProcessContextRequirementsTrait for Component {
    unsafe fn getProcessContextRequirements(&self) -> u32 {
        use IProcessContextRequirements_::Flags_::*;
        (kNeedProjectTimeMusic
            | kNeedBarPositionMusic
            | kNeedTimeSignature
            | kNeedTempo
            | kNeedTransportState) as u32
    }
}
