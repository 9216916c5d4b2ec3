//! The audio thread's calls.

use super::events::Input;
use super::{check, lend};
use crate::backend::{self, Call};
use crate::bars::Bar;
use crate::{Event, Setup, Status, Tail, Transport};
use anyhow::Result;
use std::ptr::null_mut;
use vst3::ComPtr;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::ProcessModes_::{kOffline, kRealtime};
use vst3::Steinberg::Vst::SymbolicSampleSizes_::kSample32;
use vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0 as Channels, IAudioProcessor, IAudioProcessorTrait,
    ProcessContext, ProcessData, kInfiniteTail,
};
use vst3::Steinberg::kNotImplemented;

/// A main input and a sidechain.
const MOST_INPUTS: usize = 2;
const MOST_CHANNELS: usize = 4;

pub(super) struct Renderer {
    pub plugin: ComPtr<IAudioProcessor>,
    pub input: Input,
    pub setup: Setup,
    /// The width of each input bus, whether or not it is switched on.
    pub input_channels: Vec<usize>,
}

impl Renderer {
    /// A call with no audio, which is how VST3 flushes.
    fn bare_data(&self) -> ProcessData {
        ProcessData {
            processMode: mode(self.setup),
            symbolicSampleSize: kSample32 as i32,
            numSamples: 0,
            numInputs: 0,
            numOutputs: 0,
            inputs: null_mut(),
            outputs: null_mut(),
            inputParameterChanges: lend(&self.input.changes),
            outputParameterChanges: null_mut(),
            inputEvents: lend(&self.input.events),
            outputEvents: null_mut(),
            processContext: null_mut(),
        }
    }

    fn set_processing(&self, is_on: bool) -> Result<()> {
        // SAFETY: the plugin is active.
        let result = unsafe { self.plugin.setProcessing(is_on.into()) };
        if result == kNotImplemented { Ok(()) } else { check(result, "setProcessing") }
    }
}

impl backend::Renderer for Renderer {
    fn start(&mut self) -> Result<()> {
        self.set_processing(true)?;
        if self.input.table.has_posts() { self.flush(&[]) } else { Ok(()) }
    }

    fn stop(&mut self) {
        _ = self.set_processing(false);
    }

    fn reset(&mut self, is_started: bool) {
        _ = self.set_processing(!is_started).and(self.set_processing(is_started));
    }

    fn process(&mut self, call: Call) -> Result<Status> {
        self.input.fill(call.events.iter().copied())?;
        // The channels of a bus that is switched off stay null.
        let mut input_lists = [[null_mut(); MOST_CHANNELS]; MOST_INPUTS];
        input_lists.iter_mut().zip(call.inputs).for_each(|(list, port)| point_at(list, port));
        let mut widths = self.input_channels.iter().copied();
        let mut inputs = input_lists.each_mut().map(|list| bus(list, widths.next().unwrap_or(0)));
        let mut output_list = [null_mut(); MOST_CHANNELS];
        point_at(&mut output_list, call.output);
        let mut output = bus(&mut output_list, call.output.len());
        let mut context = call.song.map(|(song, bar)| context(song, bar, self.setup.rate_hz));
        let input_count = self.input_channels.len().min(MOST_INPUTS);
        let mut data = ProcessData {
            numSamples: call.frames as i32,
            numInputs: input_count as i32,
            numOutputs: 1,
            inputs: if input_count == 0 { null_mut() } else { inputs.as_mut_ptr() },
            outputs: &raw mut output,
            processContext: context.as_mut().map_or(null_mut(), std::ptr::from_mut),
            ..self.bare_data()
        };
        // SAFETY: the plugin is processing, and all that the data points to outlives the call.
        check(unsafe { self.plugin.process(&mut data) }, "process")?;
        Ok(Status::Continue)
    }

    fn flush(&mut self, changes: &[Event]) -> Result<()> {
        self.input.fill(changes.iter().map(|change| change.at(0)))?;
        // SAFETY: the plugin is active, and the lists outlive the call.
        check(unsafe { self.plugin.process(&mut self.bare_data()) }, "process")
    }

    fn tail(&mut self) -> Tail {
        tail(&self.plugin)
    }
}

pub(super) fn tail(plugin: &ComPtr<IAudioProcessor>) -> Tail {
    // SAFETY: the call takes no arguments, and the plugin is alive.
    let frames = unsafe { plugin.getTailSamples() };
    if frames == kInfiniteTail { Tail::Endless } else { Tail::Frames(frames) }
}

pub(super) fn mode(setup: Setup) -> i32 {
    (if setup.offline { kOffline } else { kRealtime }) as i32
}

fn point_at(list: &mut [*mut f32], channels: &mut [Vec<f32>]) {
    list.iter_mut().zip(channels).for_each(|(pointer, channel)| *pointer = channel.as_mut_ptr());
}

fn bus(list: &mut [*mut f32], channels: usize) -> AudioBusBuffers {
    AudioBusBuffers {
        numChannels: channels.min(list.len()) as i32,
        silenceFlags: 0,
        __field0: Channels { channelBuffers32: list.as_mut_ptr() },
    }
}

fn context(song: Transport, bar: Bar, rate_hz: f64) -> ProcessContext {
    let valid = kTempoValid | kTimeSigValid | kProjectTimeMusicValid | kBarPositionValid;
    let seconds = song.position_beats * 60.0 / song.tempo_bpm;
    ProcessContext {
        state: (if song.playing { valid | kPlaying } else { valid }) as u32,
        sampleRate: rate_hz,
        projectTimeSamples: if seconds.is_finite() {
            (seconds * rate_hz).round() as i64
        } else {
            0
        },
        projectTimeMusic: song.position_beats,
        barPositionMusic: bar.start_beats,
        tempo: song.tempo_bpm,
        timeSigNumerator: song.signature.0.into(),
        timeSigDenominator: song.signature.1.into(),
        // SAFETY: the rest are plain numbers, none of which is marked as valid.
        ..unsafe { std::mem::zeroed() }
    }
}
